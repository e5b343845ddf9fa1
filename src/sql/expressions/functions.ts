import { OntoliteError } from '../../logic/errors.ts';
import { RDF_LANG_STRING, termKey, XSD, XSD_STRING } from '../../logic/terms.ts';
import { chain } from '../core/statement.ts';
import { arithmetic, NUMBER_TYPES, rounded, signed } from './arithmetic.ts';
import { cast, truthOf, withDatatype } from './casts.ts';
import { field, FIELD_NAMES, now, timeZone } from './dates.ts';
import { compare, isBlankNode, isOnlyItself } from './order.ts';
import { datatypeOf, ERROR, listOf, type Row, type Value } from './row.ts';
import { type Implementation, STRING_FUNCTIONS } from './strings.ts';

const family = <N extends string>(
  names: readonly N[],
  make: (name: N) => Implementation,
): Record<string, Implementation> => Object.fromEntries(names.map((name) => [name, make(name)]));

/** SQL's null behaves in AND and OR as SPARQL's error does. */
const connective =
  (operator: 'AND' | 'OR'): Implementation =>
  (row, args) =>
    row.boolean(
      chain(
        operator,
        args.map((value) => truthOf(row, value)),
      ),
    );

/** A long list of IRIs or strings is one look-up. */
const among: Implementation = (row, [value, ...list]) => {
  const isListed = (one: Value): boolean => !!one.constant && one.constant.kind !== 'blank' && isOnlyItself(one);
  const keys = list.filter(isListed).map(({ constant }) => termKey(constant!));
  const tests = list.filter((one) => !isListed(one)).map((one) => compare(row, '=', value!, one));
  if (keys.length > 0)
    tests.push(`iif(${isBlankNode(value!)}, NULL, ${value!.key} IN (SELECT value FROM ${row.tables.each(keys)}))`);
  return row.boolean(chain('OR', tests));
};

/** The term of `sql`, which is the key of one of the values. */
function oneOf(row: Row, values: readonly Value[], sql: string): Value {
  const isKnown = values.every(({ types }) => types);
  return { ...row.term(sql), ...(isKnown && { types: values.flatMap(({ types }) => types!) }) };
}

const FUNCTIONS: Readonly<Record<string, Implementation>> = {
  ...STRING_FUNCTIONS,
  ...family(
    ['=', '!=', '<', '<=', '>', '>='],
    (name) =>
      (row, [a, b]) =>
        row.boolean(compare(row, name, a!, b!)),
  ),
  ...family(
    ['+', '-'],
    (name) =>
      (row, [a, b]) =>
        b ? arithmetic(row, name, a!, b) : signed(row, name, a!),
  ),
  ...family(
    ['*', '/'],
    (name) =>
      (row, [a, b]) =>
        arithmetic(row, name, a!, b!),
  ),
  ...family(
    ['ROUND', 'CEIL', 'FLOOR'],
    (name) =>
      (row, [value]) =>
        rounded(row, name, value!),
  ),
  ...family(
    FIELD_NAMES,
    (name) =>
      (row, [value]) =>
        field(row, name, value!),
  ),
  '&&': connective('AND'),
  '||': connective('OR'),
  '!': (row, [value]) => row.boolean(`NOT ${truthOf(row, value!)}`),
  IN: among,
  ABS: (row, [value]) => signed(row, 'ABS', value!),
  TZ: (row, [value]) => timeZone(row, value!),
  NOW: now,
  BOUND: (row, [value]) => row.boolean(`${value!.key} IS NOT NULL`),
  IF: (row, [test, yes, no]) =>
    oneOf(row, [yes!, no!], `CASE ${truthOf(row, test!)} WHEN 1 THEN ${yes!.key} WHEN 0 THEN ${no!.key} END`),
  COALESCE: (row, args) =>
    args.length === 0
      ? ERROR
      : oneOf(row, args, `CASE ${args.map(({ key }) => `WHEN ${key} IS NOT NULL THEN ${key}`).join(' ')} END`),
  SAMETERM: (row, [a, b]) => row.boolean(`${a!.key} = ${b!.key}`),
  ISIRI: (row, [value]) => row.boolean(`${value!.key} NOT GLOB '["_]*'`),
  ISBLANK: (row, [value]) => row.boolean(isBlankNode(value!)),
  ISLITERAL: (row, [value]) => row.boolean(`${value!.key} GLOB '"*'`),
  ISNUMERIC: (row, [value]) =>
    row.boolean(`iif(${value!.key} IS NULL, NULL, coalesce(${value!.type} IN ${listOf(NUMBER_TYPES)}, 0))`),
  DATATYPE(row, [value]) {
    const { type } = value!;
    const iri = `CASE WHEN ${type} = '' THEN '${XSD_STRING}' WHEN ${type} GLOB '@*' THEN '${RDF_LANG_STRING}' ELSE ${datatypeOf(type)} END`;
    return { ...ERROR, key: row.let(iri) };
  },
  STRDT: (row, [value, datatype]) => withDatatype(row, value!, datatype!),
};

/** An operator, a function or a cast, on its arguments. */
export function apply(row: Row, name: string, args: readonly Value[]): Value {
  const value = name.startsWith(XSD) ? cast(row, name.slice(XSD.length), args[0]!) : FUNCTIONS[name]?.(row, args);
  if (!value) throw new OntoliteError('UNSUPPORTED', `The function ${name} is not supported in SPARQL queries.`);
  return value;
}
