import { invalidInput } from '../../logic/errors.ts';
import { SWRLB } from '../../logic/rules.ts';
import { blank, type Individual, type Iri, isAbsoluteIri, named, OWL, RDF, RDFS, XSD } from '../../logic/terms.ts';
import type { Names } from '../common/document.ts';
import { quote } from './cursor.ts';
import { isBlankLabel, isLocalName, isNumber, isPrefix, isWord } from './lexer.ts';
import { CLASS_KEYWORDS, TERM_WORDS } from './vocabulary.ts';

/** Text printed with these names means the same in every knowledge base. */
export const NO_NAMES: Names = { base: '', prefixes: new Map() };

/** Nothing overrides these, or text printed with `NO_NAMES` would depend on where it is read. */
export const STANDARD_PREFIXES: ReadonlyMap<string, Iri> = new Map(
  Object.entries({ rdf: RDF, rdfs: RDFS, owl: OWL, xsd: XSD }),
);

/** Schemes without `//`. Left out are those that are also common prefixes, such as `geo` and `data`. */
const FULL_IRI = /^(?:[a-z][a-z0-9+.-]*:\/\/|(?:urn|mailto|tag|tel|sms|sip|xmpp|did|doi|ark|file|jar|magnet):)/i;

export function namespaceOf(prefix: string, names: Names): Iri | undefined {
  if (prefix === '') return names.base || undefined;
  return STANDARD_PREFIXES.get(prefix) ?? names.prefixes.get(prefix) ?? (prefix === 'swrlb' ? SWRLB : undefined);
}

/** Whether the text is meant as an IRI without brackets, and not as a prefixed name. */
export function isFullIri(text: string, names: Names): boolean {
  if (!FULL_IRI.test(text)) return false;
  const colon = text.indexOf(':');
  return text.startsWith('//', colon + 1) || namespaceOf(text.slice(0, colon), names) === undefined;
}

export const unknownPrefix = (prefix: string): string =>
  prefix === ''
    ? 'There is no base IRI for this name. Write a full IRI between < and >.'
    : `The prefix ${quote(prefix)} is not declared. Declare it with "Prefix:", or write a full IRI between < and >.`;

function expand(text: string, names: Names): string {
  if (text.startsWith('<') && text.endsWith('>')) return text.slice(1, -1);
  if (isFullIri(text, names)) return text;
  const colon = text.indexOf(':');
  const prefix = text.slice(0, Math.max(colon, 0));
  const namespace = namespaceOf(prefix, names);
  if (namespace === undefined) throw invalidInput(`In ${quote(text)}: ${unknownPrefix(prefix)}`);
  return namespace + text.slice(colon + 1);
}

/** A name given by a program: nothing in it is a keyword, a comment or a value. */
export function resolveName(text: string, names: Names): Individual {
  if (text === '') throw invalidInput('A name cannot be empty.');
  if (text.startsWith('_:')) {
    if (isBlankLabel(text.slice(2))) return blank(text.slice(2));
    throw invalidInput(
      `${quote(text)} is not a valid blank node: a label has letters, digits, "_" and inner "-" or ".".`,
    );
  }
  const iri = expand(text, names);
  if (isAbsoluteIri(iri)) return named(iri);
  throw invalidInput(
    `${quote(text)} does not give a valid IRI, which starts with a scheme and holds no space, control character, ` +
      'half of a surrogate pair or any of <>"{}|^`\\.',
  );
}

/** The prefixes that can be written in this syntax, besides the predefined ones. */
export const writablePrefixes = (names: Names): [string, Iri][] =>
  [...names.prefixes].filter(
    ([prefix, iri]) => isPrefix(prefix) && !STANDARD_PREFIXES.has(prefix) && isAbsoluteIri(iri),
  );

export interface Namespace {
  readonly iri: Iri;
  readonly length: number;
  readonly lastCode: number;
  /** With its colon; empty for the base. */
  readonly prefix: string;
}

const toNamespace = (iri: Iri, prefix: string): Namespace => ({
  iri,
  prefix,
  length: iri.length,
  lastCode: iri.charCodeAt(iri.length - 1),
});

const prepared = new WeakMap<Names, readonly Namespace[]>();

/** Those that save the most characters come first. */
export function namespacesOf(names: Names): readonly Namespace[] {
  const known = prepared.get(names);
  if (known) return known;
  const saving = ({ iri, prefix }: Namespace): number => iri.length - prefix.length;
  const namespaces = [...STANDARD_PREFIXES, ...writablePrefixes(names)].map(([name, iri]) =>
    toNamespace(iri, `${name}:`),
  );
  if (names.base !== '') namespaces.unshift(toNamespace(names.base, ''));
  namespaces.sort((first, second) => saving(second) - saving(first));
  prepared.set(names, namespaces);
  return namespaces;
}

const isBareName = (text: string): boolean =>
  isWord(text) && !isNumber(text) && !TERM_WORDS.has(text) && !CLASS_KEYWORDS.has(text);

/** The IRI that is that part of the text, by a prefix or the base. Undefined if none fits. */
export function abbreviated(
  text: string,
  from: number,
  to: number,
  namespaces: readonly Namespace[],
): string | undefined {
  for (const { iri, prefix, length, lastCode } of namespaces) {
    const end = from + length;
    // Namespaces tend to start alike, so most are told apart by their end.
    if (end >= to || text.charCodeAt(end - 1) !== lastCode) continue;
    // In V8, comparing a slice is quicker than `startsWith` when the two share a long start.
    if (text.slice(from, end) !== iri) continue;
    const local = text.slice(end, to);
    if (prefix === '' && isBareName(local)) return local;
    if (isLocalName(local)) return (prefix || ':') + local;
  }
  return undefined;
}

/** The shortest form that reads back, on its own, as the IRI. */
export const printName = (iri: Iri, names: Names): string =>
  abbreviated(iri, 0, iri.length, namespacesOf(names)) ?? `<${iri}>`;
