// Terms as JSON. No value loses a digit, a datatype or a language on its way in or out.
import {
  GraphQLBoolean,
  GraphQLID,
  GraphQLInt,
  GraphQLScalarType,
  GraphQLString,
  Kind,
  valueFromASTUntyped,
} from 'graphql';
import type { Names } from '../../formats/common/document.ts';
import { isFullIri, resolveName } from '../../formats/text/names.ts';
import { readTerm } from '../../kb/state/edit.ts';
import type { Range } from '../../kb/typed/model.ts';
import { invalidInput } from '../../logic/errors.ts';
import { isBlank, type Term, termKey, XSD, XSD_STRING } from '../../logic/terms.ts';
import { regionsOf } from '../../logic/values/datatypes.ts';
import { literal } from '../../logic/values/literals.ts';
import { ValueSet } from '../../logic/values/sets/value-set.ts';

export interface Scalar {
  readonly type: GraphQLScalarType;
  /** Whether `contains` and `startsWith` apply. */
  readonly isText?: boolean;
  read(input: unknown, names: Names): Term;
  write(term: Term, names: Names): unknown;
}

/** A number as it stands in the document, where it may have more digits than a double. */
class Numeral {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** Resolvers check the input, since they know the datatype and the prefixes. */
const scalarType = (name: string, description: string): GraphQLScalarType =>
  new GraphQLScalarType({
    name,
    description,
    parseValue: (value) => value,
    parseLiteral: (node, variables) =>
      node.kind === Kind.INT || node.kind === Kind.FLOAT
        ? new Numeral(node.value)
        : valueFromASTUntyped(node, variables),
  });

/** A decimal has no exponent, and JSON gives small numbers one. */
function withoutExponent(numeral: string): string {
  const [, sign, whole, fraction = '', exponent] = /^(-?)(\d+)(?:\.(\d+))?e([+-]?\d{1,3})$/i.exec(numeral) ?? [];
  if (whole === undefined) return numeral;
  const point = whole.length + Number(exponent);
  const digits = '0'.repeat(Math.max(1 - point, 0)) + (whole + fraction).padEnd(point, '0');
  return `${sign}${digits.slice(0, Math.max(point, 1))}.${digits.slice(Math.max(point, 1))}`.replace(/\.$/, '');
}

function lexicalOf(input: unknown, isExact: boolean): string {
  if (typeof input === 'string') return input;
  if (typeof input === 'boolean') return String(input);
  if (typeof input !== 'number' && !(input instanceof Numeral)) throw invalidInput('Expected a string or a number.');
  if (isExact && typeof input === 'number' && Math.abs(input) > Number.MAX_SAFE_INTEGER)
    throw invalidInput(`${input} may have lost digits as a JSON number. Pass it as a string.`);
  const numeral = typeof input === 'number' ? String(input) : input.text;
  return isExact ? withoutExponent(numeral) : numeral;
}

const exactly = (lexical: string): number | undefined =>
  String(Number(lexical)) === lexical && Math.abs(Number(lexical)) <= Number.MAX_SAFE_INTEGER
    ? Number(lexical)
    : undefined;

/** An IRI that could be taken for a prefixed name gets brackets, so that every id reads back as itself. */
export const idOf = (key: string, names: Names): string => (isBlank(key) || isFullIri(key, names) ? key : `<${key}>`);

export const ID: Scalar = {
  type: GraphQLID,
  read: (input, names) => resolveName(input as string, names),
  write: (term, names) => idOf(termKey(term), names),
};

function readObject(input: object, names: Names): Term {
  const { id, value, datatype, language, ...others } = input as Record<string, string | undefined>;
  const isWellFormed =
    Object.keys(others).length === 0 && Object.values(input).every((part) => typeof part === 'string');
  if (isWellFormed && value !== undefined && id === undefined)
    return readTerm({ literal: { value, datatype, language } }, names);
  if (isWellFormed && id !== undefined && Object.keys(input).length === 1) return resolveName(id, names);
  throw invalidInput('An object for a value has the strings "value" and "datatype", "value" and "language", or "id".');
}

export const VALUE: Scalar = {
  type: scalarType(
    '_Value',
    'A string, a Boolean or an exact number, or else `{value, datatype}`, `{value, language}` or `{id}`.',
  ),
  isText: true,
  read(input, names) {
    if (typeof input === 'string') return literal(input);
    if (typeof input === 'object' && !(input instanceof Numeral)) return readObject(input!, names);
    return literal(lexicalOf(input, true), XSD + (typeof input === 'boolean' ? 'boolean' : 'decimal'));
  },
  write(term, names) {
    if (term.kind !== 'literal') return { id: ID.write(term, names) };
    const { value, datatype, language } = term;
    if (language !== undefined) return { value, language };
    if (datatype === XSD_STRING) return value;
    if (datatype === `${XSD}boolean`) return value === 'true';
    const isDecimal = datatype === `${XSD}integer` || datatype === `${XSD}decimal`;
    return (isDecimal ? exactly(value) : undefined) ?? { value, datatype: idOf(datatype, names) };
  },
};

function typed(datatype: string, type: GraphQLScalarType, write = (lexical: string): unknown => lexical): Scalar {
  const isExact = datatype !== 'double' && datatype !== 'float';
  return {
    type,
    isText: type === GraphQLString,
    read: (input) => literal(lexicalOf(input, isExact), XSD + datatype),
    write: ({ value }) => write(value),
  };
}

function lexical(datatype: string, name: string): [string, Scalar] {
  return [datatype, typed(datatype, scalarType(name, `An xsd:${datatype}, as a string.`))];
}

function floating(datatype: string, name: string): [string, Scalar] {
  const type = scalarType(name, `An xsd:${datatype}: a number, or "INF", "-INF" or "NaN".`);
  return [datatype, typed(datatype, type, (text) => (Number.isFinite(Number(text)) ? Number(text) : text))];
}

export const STRING: Scalar = typed('string', GraphQLString);

const INTEGER = scalarType('_Integer', 'A whole number of any size: a number up to 2^53 - 1, and a string beyond.');

/** The narrowest first. */
const BY_DATATYPE: readonly (readonly [string, Scalar])[] = [
  ['string', STRING],
  ['boolean', typed('boolean', GraphQLBoolean, (text) => text === 'true')],
  ['int', typed('integer', GraphQLInt, Number)],
  ['integer', typed('integer', INTEGER, (text) => exactly(text) ?? text)],
  lexical('decimal', '_Decimal'),
  floating('double', '_Double'),
  floating('float', '_Float'),
  lexical('date', '_Date'),
  lexical('dateTime', '_DateTime'),
  lexical('time', '_Time'),
  lexical('duration', '_Duration'),
  lexical('anyURI', '_URI'),
];

const BY_VALUES = BY_DATATYPE.map(
  ([datatype, scalar]) => [ValueSet.ofRegions(regionsOf(XSD + datatype)!), scalar] as const,
);

/** What stands for a member of the range in an input. */
export function scalarOf(range: Range): Scalar {
  if (range.kind === 'class') return ID;
  if (range.kind !== 'values') return VALUE;
  return BY_VALUES.find(([values]) => range.values.isSubsetOf(values))?.[1] ?? VALUE;
}
