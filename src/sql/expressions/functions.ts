import { OntoliteError } from '../../logic/errors.ts';
import { isOperator } from '../../logic/queries.ts';
import { RDF_LANG_STRING, termKey, XSD, XSD_STRING } from '../../logic/terms.ts';
import { chain } from '../core/statement.ts';
import type { Tables } from '../core/tables.ts';
import { arithmetic, NUMBER_TYPES, rounded, signed } from './arithmetic.ts';
import { castTo, truthOf, withDatatype } from './casts.ts';
import { HASH_FUNCTIONS } from './computed.ts';
import { field, FIELD_NAMES, timeZone } from './dates.ts';
import { offsetOf, temporalSums } from './durations.ts';
import { compare, type Distinctness, isBlankNode, isOnlyItself, isOpaque, mayBeOpaque } from './order.ts';
import { PER_RUN_FUNCTIONS } from './per-run.ts';
import { REGEX_FUNCTIONS } from './regex.ts';
import { datatypeOf, ERROR, type Implementation, listOf, type Row, type Value } from './row.ts';
import { isIri, STRING_FUNCTIONS } from './strings.ts';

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
function among(row: Row, [value, ...list]: readonly Value[], distinctness: Distinctness): Value {
  const isListed = (one: Value): boolean =>
    !!one.constant && one.constant.kind !== 'blank' && isOnlyItself(one) && !mayBeOpaque(one);
  const listed = list.filter(isListed);
  const tests = list.filter((one) => !isListed(one)).map((one) => compare(row, '=', value!, one, distinctness));
  if (listed.length > 0) {
    const hasLiteral = listed.some(({ types }) => types!.some((type) => type !== '@'));
    const doubts = [
      distinctness.blankNodes ? '0' : isBlankNode(value!),
      hasLiteral && !distinctness.opaqueLiterals ? isOpaque(value!) : '0',
    ];
    const keys = row.tables.each(listed.map(({ constant }) => termKey(constant!)));
    tests.push(`iif(${doubts.join(' OR ')}, NULL, ${value!.key} IN (SELECT value FROM ${keys}))`);
  }
  return row.boolean(chain('OR', tests));
}

/** The value of the first case whose condition holds. */
function oneOf(row: Row, cases: readonly (readonly [condition: string, value: Value])[]): Value {
  const values = cases.map(([, value]) => value);
  const pick = (part: (value: Value) => string): string =>
    row.let(`CASE ${cases.map(([condition, value]) => `WHEN ${condition} THEN ${part(value)}`).join(' ')} END`);
  return {
    ...row.term(pick(({ key }) => key)),
    written: values.some(({ written }) => written) ? pick(({ written }) => written ?? 'NULL') : undefined,
    types: values.every(({ types }) => types) ? values.flatMap(({ types }) => types!) : undefined,
  };
}

/** The first that is no error. */
function firstOf(row: Row, values: readonly Value[]): Value {
  if (values.length <= 1) return values[0] ?? ERROR;
  return oneOf(
    row,
    values.map((value) => [`${value.key} IS NOT NULL`, value]),
  );
}

const FUNCTIONS: Readonly<Record<string, Implementation>> = {
  ...STRING_FUNCTIONS,
  ...REGEX_FUNCTIONS,
  ...HASH_FUNCTIONS,
  ...PER_RUN_FUNCTIONS,
  ...family(
    ['+', '-'],
    (name) =>
      (row, [a, b]) =>
        b ? firstOf(row, [arithmetic(row, name, a!, b), ...temporalSums(row, name, a!, b)]) : signed(row, name, a!),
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
  ABS: (row, [value]) => signed(row, 'ABS', value!),
  TZ: (row, [value]) => timeZone(row, value!),
  TIMEZONE: (row, [value]) => offsetOf(row, value!),
  BOUND: (row, [value]) => row.boolean(`${value!.cell ?? value!.key} IS NOT NULL`),
  IF: (row, [test, yes, no]) =>
    oneOf(row, [
      [truthOf(row, test!), yes!],
      [`NOT ${truthOf(row, test!)}`, no!],
    ]),
  COALESCE: firstOf,
  SAMETERM: (row, [a, b]) => row.boolean(`${row.asWritten(a!).key} = ${row.asWritten(b!).key}`),
  ISIRI: (row, [value]) => row.boolean(isIri(value!)),
  ISBLANK: (row, [value]) => row.boolean(isBlankNode(value!)),
  ISLITERAL: (row, [value]) => row.boolean(`${value!.key} GLOB '"*'`),
  ISNUMERIC: (row, [value]) =>
    row.boolean(`iif(${value!.key} IS NULL, NULL, coalesce(${value!.type} IN ${listOf(NUMBER_TYPES)}, 0))`),
  DATATYPE(row, [value]) {
    const { type } = row.asWritten(value!);
    const iri = `CASE WHEN ${type} = '' THEN '${XSD_STRING}' WHEN ${type} GLOB '@*' THEN '${RDF_LANG_STRING}' ELSE ${datatypeOf(type)} END`;
    return { ...ERROR, key: row.let(iri) };
  },
  STRDT: withDatatype,
};

/** An operator, a function or a cast, on its arguments. */
export function apply(row: Row<Tables>, name: string, args: readonly Value[], distinctness: Distinctness): Value {
  if (name === 'IN') return among(row, args, distinctness);
  if (isOperator(name)) return row.boolean(compare(row, name, args[0]!, args[1]!, distinctness));
  const implementation = name.startsWith(XSD) ? castTo(name.slice(XSD.length)) : FUNCTIONS[name];
  if (implementation) return implementation(row, args);
  throw new OntoliteError('UNSUPPORTED', `The function ${name} is not supported in SPARQL queries.`);
}
