// Floating-point numbers as SQLite's reals, in which NaN is null.
import { numeralOf, positional } from './numerals.ts';
import type { Row } from './row.ts';

export const INFINITY = '9e999';

/** The lexical form of any number, as a real. */
export const realOf = (text: string): string =>
  `CASE WHEN ${text} = 'INF' THEN ${INFINITY} WHEN ${text} = '-INF' THEN -${INFINITY} WHEN instr(${text}, '/') ` +
  `THEN CAST(${text} AS REAL) / substr(${text}, instr(${text}, '/') + 1) WHEN ${text} != 'NaN' THEN CAST(${text} AS REAL) END`;

/** Also true of -0. */
export const isNegative = (real: string): string => `atan2(${real}, -1) < 0`;

/** Rounds to 32 bits: by Veltkamp's splitting, or below the normal range by adding a number whose last bit is 2^-149. */
export function toFloat(real: string): string {
  const [scaled, shift] = [`${real} * ${2 ** 29 + 1}`, 1.5 * 2 ** -97];
  return (
    `CASE WHEN abs(${real}) >= ${2 ** 128 - 2 ** 103} THEN ${real} * ${INFINITY} WHEN abs(${real}) <= ${2 ** -150} THEN ${real} * 0.0 ` +
    `WHEN abs(${real}) < ${2 ** -126} THEN ${real} + ${shift} - ${shift} ELSE ${scaled} - (${scaled} - ${real}) END`
  );
}

/** The canonical form: the fewest digits that read back the same, laid out as JavaScript does. */
export function realText(row: Row, real: string, isFloat: string): string {
  const printed = (places: string): string => `printf('%!.*e', ${places}, ${real})`;
  const shortest = (candidates: string, read: (text: string) => string): string =>
    `(SELECT numeral FROM (SELECT ${printed('value')} AS numeral FROM json_each('${candidates}')) WHERE ${read('CAST(numeral AS REAL)')} = ${real})`;
  const found = row.let(
    `CASE WHEN ${real} IS NULL THEN NULL WHEN ${isFloat} THEN ${shortest('[0,1,2,3,4,5,6,7,8]', toFloat)} ` +
      `ELSE coalesce(${shortest('[14,15]', (read) => read)}, ${printed('16')}) END`,
  );
  const numeral = numeralOf(row, found);
  const { digits, exponent } = numeral;
  const scientific = `rtrim(substr(${digits}, 1, 1) || '.' || substr(${digits}, 2), '.') || 'E' || (${exponent} - 1)`;
  const magnitude = row.let(
    `CASE WHEN abs(${real}) = ${INFINITY} THEN 'INF' WHEN ${exponent} BETWEEN -5 AND 21 THEN ${positional(numeral)} ELSE ${scientific} END`,
  );
  return `iif(${real} IS NULL, 'NaN', iif(${isNegative(real)}, '-', '') || ${magnitude})`;
}
