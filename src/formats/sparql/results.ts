// The W3C formats for the results of SPARQL queries.
import { OntoliteError } from '../../logic/errors.ts';
import type { SparqlQuery } from '../../logic/sparql.ts';
import { type Individual, type Term, termFromKey, XSD, XSD_STRING } from '../../logic/terms.ts';
import type { Names } from '../common/document.ts';
import type { Description } from '../rdf/describe.ts';
import { labelOf, nTriplesSerializer, type Serializer, turtleSerializer } from '../rdf/serialize.ts';
import { printTerm } from '../rdf/triples.ts';
import { csvLines } from './csv.ts';

export interface SparqlResults {
  readonly form: SparqlQuery['form'];
  readonly variables: readonly string[];
  /** The key of each term, or null for an unbound variable. */
  readonly rows: readonly (readonly (string | null)[])[];
  readonly names: Names;
}

type Writer = (results: SparqlResults) => string | Promise<string>;

function termOf(key: string | null): Term | null {
  const term = key === null ? null : termFromKey(key);
  return term?.kind === 'blank' ? { ...term, value: labelOf(term.value) } : term;
}

const bindingsOf = (variables: readonly string[], row: readonly (string | null)[]): [string, Term][] =>
  row.flatMap((key, at) => (key === null ? [] : [[variables[at]!, termOf(key)!]]));

const TYPES = { iri: 'uri', blank: 'bnode', literal: 'literal' };

function attributesOf(term: Term): Record<string, string> {
  if (term.kind !== 'literal' || term.datatype === XSD_STRING) return {};
  return term.language === undefined ? { datatype: term.datatype } : { 'xml:lang': term.language };
}

const json: Writer = ({ form, variables, rows }) => {
  if (form === 'ASK') return JSON.stringify({ head: {}, boolean: rows.length > 0 });
  const solutions = rows.map((row) => {
    const bindings = bindingsOf(variables, row);
    return JSON.stringify(
      Object.fromEntries(
        bindings.map(([name, term]) => [name, { type: TYPES[term.kind], value: term.value, ...attributesOf(term) }]),
      ),
    );
  });
  return `{"head":{"vars":${JSON.stringify(variables)}},"results":{"bindings":[${solutions.join(',\n')}]}}`;
};

function escapeXml(text: string): string {
  // oxlint-disable-next-line no-control-regex
  if (/[\u0000-\u0008\u000b\u000c\u000e-\u001f\ufffe\uffff]/.test(text))
    throw new OntoliteError('UNSUPPORTED', 'A value has a control character that XML cannot hold. Ask for JSON.');
  return text.replace(/[&<>"\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

const xml: Writer = ({ form, variables, rows }) => {
  const binding = ([name, term]: [string, Term]): string => {
    const attributes = Object.entries(attributesOf(term)).map(([key, value]) => ` ${key}="${escapeXml(value)}"`);
    const element = TYPES[term.kind];
    return `<binding name="${escapeXml(name)}"><${element}${attributes.join('')}>${escapeXml(term.value)}</${element}></binding>`;
  };
  const head = variables.map((name) => `<variable name="${escapeXml(name)}"/>`).join('');
  const results = rows.map((row) => `<result>${bindingsOf(variables, row).map(binding).join('')}</result>\n`);
  const body = form === 'ASK' ? `<boolean>${rows.length > 0}</boolean>` : `<results>\n${results.join('')}</results>`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n<sparql xmlns="http://www.w3.org/2005/sparql-results#">\n<head>${head}</head>\n${body}\n</sparql>\n`;
};

const csv: Writer = ({ variables, rows }) => {
  const terms = rows.map((row) => row.map(termOf));
  const cells = terms.map((row) => row.map((term) => term && (term.kind === 'blank' ? '_:' : '') + term.value));
  return csvLines([variables, ...cells], [[], ...terms], '\r\n');
};

/** Those that Turtle reads back as the same term. */
const BARE_NUMERALS: Readonly<Record<string, RegExp>> = {
  [`${XSD}integer`]: /^-?\d+$/,
  [`${XSD}decimal`]: /^-?\d*\.\d+$/,
};

/** A spreadsheet takes the quotes off a string. It has no formula left to run if the first character is escaped. */
function tsvCell(term: Term | null): string {
  if (!term) return '';
  if (term.kind === 'literal' && BARE_NUMERALS[term.datatype]?.test(term.value)) return term.value;
  return printTerm(term)
    .replaceAll('\t', String.raw`\t`)
    .replace(/^"([=+@-])/, (_, first: string) => `"\\u00${first.charCodeAt(0).toString(16).toUpperCase()}`);
}

const tsv: Writer = ({ variables, rows }) =>
  [variables.map((name) => `?${name}`), ...rows.map((row) => row.map(termOf).map(tsvCell))]
    .map((row) => `${row.join('\t')}\n`)
    .join('');

const graph =
  (open: (names: Names) => Serializer | Promise<Serializer>): Writer =>
  async ({ rows, names }) => {
    const descriptions = [...Map.groupBy(rows, ([subject]) => subject!)].map(([subject, triples]): Description => ({
      kind: 'description',
      subject: termFromKey(subject) as Individual,
      pairs: triples.map(([, predicate, object]) => [predicate!, termFromKey(object!)]),
    }));
    const serializer = await open(names);
    return serializer.header + serializer.write(descriptions) + (serializer.footer ?? '');
  };

const BOOLEAN = {
  'application/sparql-results+json': json,
  'application/sparql-results+xml': xml,
  'application/json': json,
  'application/xml': xml,
};

/** For each form of query, its writers by media type. The first is the default. */
export const RESULT_WRITERS: Readonly<Record<SparqlQuery['form'], Readonly<Record<string, Writer>>>> = {
  ASK: BOOLEAN,
  SELECT: { ...BOOLEAN, 'text/csv': csv, 'text/tab-separated-values': tsv },
  CONSTRUCT: {
    'text/turtle': graph(turtleSerializer),
    'application/n-triples': graph(() => nTriplesSerializer('n')),
    'application/rdf+xml': graph(async (names) => (await import('../rdf/xml-serializer.ts')).xmlSerializer(names)),
    'application/ld+json': graph(async (names) =>
      (await import('../rdf/json-ld-serializer.ts')).jsonLdSerializer(names),
    ),
  },
};
