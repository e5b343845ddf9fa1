// What the target syntax and R2RML agree on.
import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import type { TermMap, TripleMap } from '../../logic/mappings.ts';
import { type Iri, isAbsoluteIri, named, RDF_LANG_STRING, RDF_TYPE } from '../../logic/terms.ts';
import { literal } from '../../logic/values/literals.ts';
import { notAnIri } from '../rdf/syntax.ts';
import { quote } from '../text/cursor.ts';

/** Each column stands between two texts. */
export interface Template {
  readonly texts: readonly string[];
  readonly columns: readonly string[];
}

export interface LiteralTag {
  readonly datatype?: Iri;
  readonly language?: string;
}

const SCHEME = /^[A-Za-z][A-Za-z0-9+.-]*:/;
// BCP 47 has no language with a code of more than three letters, so `english` is a mistake.
const LANGUAGE = /^(?:[a-z]{2,3}|[ix](?=-))(?:-[a-z0-9]{1,8})*$/i;

export const isOneColumn = ({ texts }: Template): boolean => texts.length === 2 && texts.join('') === '';

export const behind = (start: string, { texts, columns }: Template): Template => ({
  texts: texts.with(0, start + texts[0]!),
  columns,
});

export const joinTemplate = (
  { texts, columns }: Template,
  printText: (text: string) => string,
  printColumn: (column: string) => string,
): string => texts.map((text, at) => (at === 0 ? '' : `{${printColumn(columns[at - 1]!)}}`) + printText(text)).join('');

const show = (template: Template): string => joinTemplate(template, String, String);

export function iriMap(written: Template, base: Iri): TermMap {
  const isAbsolute = SCHEME.test(written.texts[0]!);
  if (!isAbsolute && SCHEME.test(written.texts.join('x'))) {
    throw new OntoliteError(
      'UNSUPPORTED',
      `In ${quote(show(written))}, the scheme of the IRI depends on a column. Build the whole IRI in the source.`,
    );
  }
  const template = isAbsolute ? written : behind(base, written);
  if (!isAbsoluteIri(template.texts.join('x'))) throw invalidInput(`${notAnIri(show(template))}.`);
  if (template.columns.length === 0) return { kind: 'constant', term: named(template.texts[0]!) };
  return { kind: 'template', type: 'iri', ...template };
}

/** A label without columns stays a template, so that it meets the labels that other templates give. */
export const blankMap = (template: Template): TermMap =>
  isOneColumn(template)
    ? { kind: 'column', type: 'blank', column: template.columns[0]! }
    : { kind: 'template', type: 'blank', ...template };

function checkTag({ datatype, language }: LiteralTag): LiteralTag {
  if (datatype === RDF_LANG_STRING) throw invalidInput('Give the language, and not the datatype rdf:langString.');
  if (language === undefined) return datatype === undefined ? {} : { datatype };
  if (datatype !== undefined) throw invalidInput('A value cannot have both a datatype and a language.');
  if (!LANGUAGE.test(language)) throw invalidInput(`${quote(language)} is not a language tag, such as fr or en-GB.`);
  return { language: language.toLowerCase() };
}

export const valueMap = (column: string, tag: LiteralTag): TermMap => ({
  kind: 'column',
  type: 'literal',
  column,
  ...checkTag(tag),
});

export function literalMap(template: Template, tag: LiteralTag): TermMap {
  const { datatype, language } = tag;
  if (template.columns.length === 0) {
    if (datatype !== undefined) checkTag(tag);
    return { kind: 'constant', term: literal(template.texts[0]!, datatype, language) };
  }
  if (isOneColumn(template) && (datatype ?? language) !== undefined) return valueMap(template.columns[0]!, tag);
  return { kind: 'template', type: 'literal', ...template, ...checkTag(tag) };
}

export const typeOf = (map: TermMap): 'iri' | 'blank' | 'literal' =>
  map.kind === 'constant' ? map.term.kind : map.type;

function constantIri(map: TermMap, what: 'predicate' | 'class'): Iri {
  if (typeOf(map) !== 'iri') throw invalidInput(`A ${what} must be an IRI.`);
  if (map.kind === 'constant') return map.term.value;
  throw new OntoliteError(
    'UNSUPPORTED',
    `A ${what} cannot depend on a column. Write one mapping for each ${what}, and pick its rows with WHERE.`,
  );
}

export const predicateOf = (map: TermMap): Iri => constantIri(map, 'predicate');

export function tripleMap(subject: TermMap, predicate: Iri, object: TermMap): TripleMap {
  if (predicate === RDF_TYPE) constantIri(object, 'class');
  return { subject, predicate, object };
}

/** A name in any of SQLite's three kinds of quotes. */
export const DELIMITED = '"(?:[^"]|"")*"|`(?:[^`]|``)*`|\\[[^\\]]*\\]';
const IS_DELIMITED = new RegExp(`^(?:${DELIMITED})$`);

export const delimit = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export function undelimit(written: string): string {
  const name = written.trim();
  if (!IS_DELIMITED.test(name)) return name;
  const mark = name[0]!;
  return mark === '[' ? name.slice(1, -1) : name.slice(1, -1).replaceAll(mark + mark, mark);
}
