import { invalidInput, OntoliteError } from '../errors.ts';
import type { Operator } from '../queries.ts';
import {
  type Iri,
  isAbsoluteIri,
  type Literal,
  OWL,
  RDF,
  RDF_LANG_STRING,
  RDFS,
  type Term,
  termFromKey,
  termKey,
  XSD,
  XSD_STRING,
} from '../terms.ts';
import { DATE_TYPES, dateRank } from './dates.ts';
import { OWL_RATIONAL } from './decimals.ts';
import { durationRank, narrowestDurationType, ZERO_DURATION } from './durations.ts';
import { READERS } from './lexical.ts';
import { fractionRank, numeralRank } from './ranks.ts';
import { plainString, taggedString } from './strings.ts';
import { readXmlLiteral, XML_LITERAL } from './xml.ts';

const MAX_BYTES = 1_000_000;

/** A UTF-16 code unit takes one to three bytes, so most text need not be encoded to tell. */
const isTooLong = (text: string): boolean =>
  text.length * 3 > MAX_BYTES && (text.length > MAX_BYTES || new TextEncoder().encode(text).length > MAX_BYTES);

const quote = (text: string): string => JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);

function abbreviate(datatype: Iri): string {
  for (const [prefix, namespace] of Object.entries({ xsd: XSD, owl: OWL, rdf: RDF, rdfs: RDFS })) {
    if (datatype.startsWith(namespace)) return `${prefix}:${datatype.slice(namespace.length)}`;
  }
  return `<${datatype}>`;
}

function read(lexical: string, datatype: Iri, language: string | undefined): Literal | string {
  // libSQL would cut the text at a NUL, and UTF-8 has no form for half a surrogate pair.
  if (lexical.includes('\0')) return 'it holds the character NUL';
  if (!lexical.isWellFormed()) return 'it holds half of a surrogate pair';
  if (language) {
    return datatype === RDF_LANG_STRING ? taggedString(lexical, language) : 'only rdf:langString takes a language tag';
  }
  if (datatype === XSD_STRING) return plainString(lexical);
  if (datatype === XML_LITERAL) return readXmlLiteral(lexical);
  const reader = READERS.get(datatype);
  if (reader) return reader(lexical);
  return isAbsoluteIri(datatype) ? { kind: 'literal', value: lexical, datatype } : 'the datatype is no absolute IRI';
}

function withWritten(canonical: Literal, lexical: string, datatype: Iri): Literal {
  if (canonical.value === lexical && canonical.datatype === datatype) return canonical;
  const written: Literal = { kind: 'literal', value: lexical, datatype };
  return Object.defineProperty({ ...canonical }, 'written', { value: written });
}

/** The canonical term for a key as it was written. An ill-typed literal has no value, and stays as it is. */
export function fromWrittenKey(key: string): Term {
  const term = termFromKey(key);
  if (term.kind !== 'literal' || term.language !== undefined) return term;
  const result = read(term.value, term.datatype, undefined);
  return typeof result === 'string' ? term : withWritten(result, term.value, term.datatype);
}

/**
 * The one literal that stands for the value, so that equal values are equal terms. An empty language is none, as in
 * RDF/JS. An unknown datatype is opaque: its lexical form is kept.
 */
export function literal(lexical: string, datatype?: Iri, language?: string): Literal {
  if (isTooLong(lexical)) {
    throw new OntoliteError('LIMIT_EXCEEDED', `The value ${quote(lexical)} is longer than 1,000,000 bytes.`);
  }
  const type = datatype ?? (language ? RDF_LANG_STRING : XSD_STRING);
  const result = read(lexical, type, language);
  if (typeof result !== 'string') return withWritten(result, lexical, type);
  const value = language ? `${quote(lexical)} with the language ${quote(language)}` : quote(lexical);
  throw invalidInput(`${value} is not a valid ${abbreviate(type)}: ${result}.`);
}

/** Values of one family compare as the UTF-8 bytes of their ranks do. Both are stored: see values/ranks.ts. */
export interface Order {
  readonly family: string;
  readonly rank: string;
}

type Ordering = (lexical: string) => Order | undefined;

const numberOrder: Ordering = (lexical) =>
  lexical === 'NaN' ? undefined : { family: 'number', rank: numeralRank(lexical) };

/** Zero is both a day-time and a year-month duration, so it is a family of its own that compares with each. */
export const ZERO_FAMILY = 'zeroDuration';
export const DURATION_FAMILIES: readonly string[] = ['dayTimeDuration', 'yearMonthDuration', ZERO_FAMILY];

export function comparableFamilies(family: string): readonly string[] {
  if (family === ZERO_FAMILY) return DURATION_FAMILIES;
  return DURATION_FAMILIES.includes(family) ? [family, ZERO_FAMILY] : [family];
}

const durationOrder: Ordering = (lexical) => {
  const family = lexical === ZERO_DURATION ? ZERO_FAMILY : narrowestDurationType(lexical);
  return family === 'duration' ? undefined : { family, rank: durationRank(lexical) };
};

const ORDERINGS: ReadonlyMap<Iri, Ordering> = new Map([
  ...['integer', 'decimal', 'double', 'float'].map((type): [Iri, Ordering] => [XSD + type, numberOrder]),
  [OWL_RATIONAL, (lexical) => ({ family: 'number', rank: fractionRank(lexical) })],
  ...DATE_TYPES.map((family): [Iri, Ordering] => [
    XSD + family,
    (lexical) => ({ family, rank: dateRank(family, lexical) }),
  ]),
  [`${XSD}duration`, durationOrder],
  [`${XSD}boolean`, (lexical) => ({ family: 'boolean', rank: lexical === 'true' ? 'T' : 'F' })],
]);

/** Undefined for a value without order. The rank of a string is its key, so that it need not be stored twice. */
export function orderOf(value: Literal): Order | undefined {
  if (value.language !== undefined) return { family: `@${value.language}`, rank: termKey(value) };
  if (value.datatype === XSD_STRING) return { family: 'string', rank: termKey(value) };
  return ORDERINGS.get(value.datatype)?.(value.value);
}

/** JavaScript's own order is by UTF-16 code unit, which puts U+10000 before U+FFFF. */
function compareCodePoints(left: string, right: string): number {
  let index = 0;
  while (index < left.length && left[index] === right[index]) index++;
  return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1);
}

/** Negative, zero or positive; NaN when the two cannot be compared, which makes every inequality false. */
function difference(left: Term, right: Term): number {
  if (left.kind !== 'literal' || right.kind !== 'literal') return NaN;
  const [first, second] = [orderOf(left), orderOf(right)];
  return first && second && comparableFamilies(first.family).includes(second.family)
    ? compareCodePoints(first.rank, second.rank)
    : NaN;
}

const isNotANumber = (term: Term): boolean =>
  term.kind === 'literal' && term.value === 'NaN' && ORDERINGS.get(term.datatype) === numberOrder;

const areEqual = (left: Term, right: Term): boolean =>
  termKey(left) === termKey(right) ? !isNotANumber(left) : difference(left, right) === 0;

/** Whether the comparison certainly holds. A blank node may be anything, so it is never known to differ. */
export function compareValues(operator: Operator, left: Term, right: Term): boolean {
  switch (operator) {
    case '=':
      return areEqual(left, right);
    case '!=':
      return left.kind !== 'blank' && right.kind !== 'blank' && !areEqual(left, right);
    case '<':
      return difference(left, right) < 0;
    case '<=':
      return difference(left, right) <= 0;
    case '>':
      return difference(left, right) > 0;
    case '>=':
      return difference(left, right) >= 0;
  }
}
