import { type Individual, named } from '../../logic/terms.ts';
import type { Names, ReadOptions } from '../common/document.ts';
import { isPrefix } from './lexer.ts';
import { isFullIri, namespaceOf, resolveName } from './names.ts';

/** The names of a document whose bare names follow the import's base. */
export const namesOf = ({ names, base }: ReadOptions): Names => (base === undefined ? names : { ...names, base });

const percentEncoded = (text: string): string =>
  text.replaceAll(/[^\p{L}\p{M}\p{N}_.-]/gu, (character) =>
    Array.from(new TextEncoder().encode(character), (byte) => `%${byte.toString(16).padStart(2, '0')}`)
      .join('')
      .toUpperCase(),
  );

const NOT_IN_IRI = /[\p{Cc} <>"{}|^`\\]/u;

/** What people type in a cell or a box: a name as in a typed triple, or any other text, which is percent-encoded. */
export function resolveLabel(label: string, names: Names): Individual {
  if (/^<.*:.*>$|^_:/.test(label) || isFullIri(label, names)) return resolveName(label, names);
  const text = label.normalize('NFC').replaceAll(/\s+/g, ' ');
  const colon = text.indexOf(':');
  const prefix = text.slice(0, Math.max(colon, 0));
  const namespace = namespaceOf(prefix, names);
  const isPlain = !NOT_IN_IRI.test(text);
  // `foaf:name` without its prefix is a mistake, while `12:30` and `Note: old` are text.
  if (isPlain && (namespace !== undefined || (isPrefix(prefix) && /^\p{L}/u.test(prefix))))
    return resolveName(text, names);
  return named(
    namespace === undefined ? names.base + percentEncoded(text) : namespace + percentEncoded(text.slice(colon + 1)),
  );
}
