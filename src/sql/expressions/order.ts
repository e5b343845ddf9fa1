// `compareValues` on term keys. Ranks are computed from the lexical form, so that a term need not be stored.
import type { Operator } from '../../logic/queries.ts';
import { OWL_RATIONAL } from '../../logic/values/decimals.ts';
import { DURATION_FAMILIES, orderOf, ZERO_FAMILY } from '../../logic/values/literals.ts';
import { TERMS } from '../core/statement.ts';
import { RANKS } from '../core/tables.ts';
import { FLOATING_TYPES, NUMBER_TYPES } from './arithmetic.ts';
import { MOMENT_TYPES, secondsOf } from './dates.ts';
import { durationNumeral } from './durations.ts';
import { numeralOf, rankOf } from './numerals.ts';
import { listOf, mayBe, refuse, type Row, type Value } from './row.ts';

const NUMBERS = listOf(NUMBER_TYPES);
const DURATIONS = listOf(DURATION_FAMILIES);

const isNotANumber = ({ type, text }: Value): string => `(${text} IS 'NaN' AND ${type} IN ${listOf(FLOATING_TYPES)})`;
export const isBlankNode = ({ key }: Value): string => `${key} GLOB '_*'`;

/** Null for a term without order. */
function familyOf(row: Row, { type, text, constant, cell, isStored }: Value): string {
  if (isStored) return row.let(`(SELECT family FROM ${TERMS} WHERE id = ${cell})`);
  if (constant) {
    const order = constant.kind === 'literal' && orderOf(constant);
    return order ? row.tables.text(order.family) : 'NULL';
  }
  const duration =
    `CASE WHEN ${text} = 'PT0S' THEN '${ZERO_FAMILY}' WHEN ${text} NOT GLOB '*[DT]*' THEN 'yearMonthDuration' ` +
    `WHEN substr(${text}, 1, instr(${text} || 'T', 'T')) NOT GLOB '*[YM]*' THEN 'dayTimeDuration' END`;
  return row.let(
    `CASE WHEN ${type} IS NULL THEN NULL WHEN ${type} = '' THEN 'string' WHEN ${type} GLOB '@*' THEN ${type} ` +
      `WHEN ${type} IN ${NUMBERS} THEN iif(${text} = 'NaN', NULL, 'number') WHEN ${type} = '#duration' THEN ${duration} ` +
      `WHEN ${type} IN ${listOf([...MOMENT_TYPES, '#boolean'])} THEN substr(${type}, 2) END`,
  );
}

/** Right where the value is of a family that `other` may be of. */
function rankAgainst(row: Row, value: Value, other: Value): string {
  const { key, type, text, constant, cell, isStored } = value;
  if (isStored) return row.let(`(SELECT coalesce(rank, key) FROM ${TERMS} WHERE id = ${cell})`);
  if (constant) {
    const order = constant.kind === 'literal' && orderOf(constant);
    return order ? row.tables.text(order.rank) : 'NULL';
  }
  const bothMayBe = (...types: string[]): boolean => mayBe(value, ...types) && mayBe(other, ...types);
  const moments = MOMENT_TYPES.filter((one) => bothMayBe(one));
  const numbers = bothMayBe(...NUMBER_TYPES) ? NUMBER_TYPES : [];
  const ranked = [...moments, ...numbers, ...(bothMayBe('#duration') ? ['#duration'] : [])];
  const simple = `CASE WHEN ${type} = '#boolean' THEN upper(substr(${text}, 1, 1)) ELSE ${key} END`;
  if (ranked.length === 0) return row.let(simple);

  const isNumeral = `${type} IN ${listOf(numbers.filter((one) => one !== OWL_RATIONAL))}`;
  const seconds = moments.length > 0 ? secondsOf(row, value, moments) : 'NULL';
  const length = bothMayBe('#duration') ? durationNumeral(row, value) : 'NULL';
  const numeral = row.let(`iif(${isNumeral}, ${text}, coalesce(${seconds}, ${length}))`);
  const computed = row.let(
    `CASE ${numeral} WHEN 'INF' THEN 'Z' WHEN '-INF' THEN 'A' WHEN 'NaN' THEN '' ELSE ${rankOf(numeralOf(row, numeral))} END`,
  );
  const found = [
    computed,
    `(SELECT rank FROM ${TERMS} WHERE kb = ${row.tables.kb} AND key = ${key})`,
    `(SELECT rank FROM ${RANKS} WHERE key = ${key})`,
    refuse(
      'Comparing a fraction, a huge duration or a year outside 0 to 9999 that is neither stored nor written in the query',
    ),
  ];
  const isRanked = `${type} IN ${listOf(ranked)} AND ${familyOf(row, value)} IS NOT NULL`;
  return row.let(`iif(${isRanked}, coalesce(${found.join(', ')}), ${simple})`);
}

/** Null where the two are not of one family. */
function byRank(row: Row, operator: Operator, left: Value, right: Value): string {
  const [a, b] = [familyOf(row, left), familyOf(row, right)];
  const zero = ` OR '${ZERO_FAMILY}' IN (${a}, ${b}) AND ${a} IN ${DURATIONS} AND ${b} IN ${DURATIONS}`;
  const comparable = `${a} = ${b}${mayBe(left, '#duration') && mayBe(right, '#duration') ? zero : ''}`;
  return `iif(${comparable}, ${rankAgainst(row, left, right)} ${operator} ${rankAgainst(row, right, left)}, NULL)`;
}

/** Whether no other term is equal to it. */
export const isOnlyItself = (value: Value): boolean => !mayBe(value, ...NUMBER_TYPES, ...MOMENT_TYPES);

/** The types whose values we know, besides strings with a language. */
export const KNOWN_TYPES = ['', '#boolean', '#duration', '#anyURI', '#hexBinary', '#base64Binary'].concat(
  NUMBER_TYPES,
  MOMENT_TYPES,
);

export const mayBeOpaque = ({ types }: Pick<Value, 'types'>): boolean =>
  !types || types.some((type) => type !== '@' && !KNOWN_TYPES.includes(type));

/** Of a term that is bound: whether it is an ill-typed literal, or one of a datatype that we do not know. */
export const isOpaque = (value: Value): string =>
  mayBeOpaque(value) ? `coalesce(${value.type} NOT IN ${listOf(KNOWN_TYPES)} AND ${value.type} NOT GLOB '@*', 0)` : '0';

/** Whether a term of these kinds is unequal to each other term. If not, comparing the two is an error. */
export interface Distinctness {
  readonly blankNodes: boolean;
  /** Against IRIs and strings with a language, they always are. */
  readonly opaqueLiterals: boolean;
}

/** That of rules and constraints. */
export const BY_VALUE: Distinctness = { blankNodes: false, opaqueLiterals: true };

function equal(row: Row, left: Value, right: Value, { blankNodes, opaqueLiterals }: Distinctness): string {
  const isSimple = isOnlyItself(left) || isOnlyItself(right);
  const sides = [left, right];
  const doubts = blankNodes ? [] : sides.map(isBlankNode);
  if (!opaqueLiterals && sides.some(mayBeOpaque) && sides.every(({ types }) => types?.length !== 0))
    doubts.push(
      `(${sides.map(isOpaque).join(' OR ')}) AND ${sides.map(({ type }) => `${type} NOT GLOB '@*'`).join(' AND ')}`,
    );
  const isSame = left.cell && right.cell && blankNodes ? `${left.cell} = ${right.cell}` : `${left.key} = ${right.key}`;
  if (isSimple && doubts.length === 0) return row.let(isSame);
  return row.let(
    `CASE ${isSame} WHEN 1 THEN ${isSimple ? 1 : `NOT ${isNotANumber(left)}`} WHEN 0 THEN ` +
      `iif(${doubts.join(' OR ') || 0}, NULL, ${isSimple ? 0 : `coalesce(${byRank(row, '=', left, right)}, 0)`}) END`,
  );
}

/** 1, 0 or null. */
export function compare(row: Row, operator: Operator, left: Value, right: Value, distinctness = BY_VALUE): string {
  if (operator === '=') return equal(row, left, right, distinctness);
  if (operator === '!=') return row.let(`NOT ${equal(row, left, right, distinctness)}`);
  const areNumbers = `${left.type} IN ${NUMBERS} AND ${right.type} IN ${NUMBERS}`;
  return row.let(`coalesce(${byRank(row, operator, left, right)}, iif(${areNumbers}, 0, NULL))`);
}

/** Text in the order of ORDER BY: unbound, blank nodes, IRIs, then values by family. With `tiesByKey`, the key follows its first tab. */
export function sortKey(row: Row, value: Value, tiesByKey = false): string {
  const { key } = value;
  const kind = `CASE substr(${key}, 1, 1) WHEN '_' THEN '1' WHEN '"' THEN '4' ELSE '2' END`;
  if (value.types?.every((type) => type === '' || type === '@'))
    return row.let(`coalesce(${kind} || char(9) || ${key}, '0')`);
  const [family, rank] = [familyOf(row, value), rankAgainst(row, value, value)];
  const group = `iif(${family} IN ${DURATIONS}, 'duration', ${family})`;
  const ranked = `'3' || ${group} || ' ' || ${rank} || char(9)${tiesByKey ? ` || ${key}` : ''}`;
  return row.let(`coalesce(iif(${rank} = ${key}, NULL, ${ranked}), ${kind} || char(9) || ${key}, '0')`);
}
