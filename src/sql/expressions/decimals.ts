// Exact numbers in fixed point, since SQLite's own are binary or of 64 bits.
import type { Row, Value } from './row.ts';

const PLACES = 18;
const ZEROS = '0'.repeat(PLACES);
export const UNIT = `1${ZEROS}`;
/** The square root of `UNIT`. Products of numbers below it fit in 64 bits. */
export const LIMB = '1000000000';
/** Of a quotient, and so the most that a divisor needs. One more digit still fits in 64 bits. */
const SIGNIFICANT = 17;

/** whole + fraction / UNIT. `whole` is null for a number that does not fit. */
export interface Fixed {
  readonly whole: string;
  readonly fraction: string;
}

const pointIn = (text: string): string => `instr(${text} || '.', '.')`;
const placesIn = (text: string): string => `max(length(${text}) - ${pointIn(text)}, 0)`;
const signOf = (text: string): string => `iif(${text} GLOB '-*', -1, 1)`;

/** The digits after a point, as a `fraction`. */
export const fractionOf = (digits: string): string => `CAST(substr(${digits} || '${ZEROS}', 1, ${PLACES}) AS INTEGER)`;

/** A `fraction` that is not negative, from its point on. Empty for zero. */
export const fractionText = (fraction: string): string =>
  `rtrim(rtrim(printf('.%0${PLACES}d', ${fraction}), '0'), '.')`;

/** Both parts have the number's sign. */
export function fixedOf(row: Row, { text }: Value): Fixed {
  const fits = `${pointIn(`ltrim(${text}, '-')`)} <= ${PLACES + 1} AND ${placesIn(text)} <= ${PLACES} AND NOT instr(${text}, '/')`;
  return {
    whole: row.let(`iif(${fits}, CAST(${text} AS INTEGER), NULL)`),
    fraction: row.let(`${fractionOf(`substr(${text}, ${pointIn(text)} + 1)`)} * ${signOf(text)}`),
  };
}

/** The canonical form, or null if it does not fit. The parts may differ in sign, and the fraction may exceed `UNIT`. */
export function fixedText(row: Row, sum: Fixed): string {
  const units = row.let(`${sum.whole} + (${sum.fraction}) / ${UNIT}`);
  const rest = row.let(`(${sum.fraction}) % ${UNIT}`);
  const borrow = `((${units} < 0 AND ${rest} > 0) - (${units} > 0 AND ${rest} < 0))`;
  const [whole, fraction] = [row.let(`${units} + ${borrow}`), row.let(`${rest} - ${borrow} * ${UNIT}`)];
  const places = fractionText(`abs(${fraction})`);
  const text = `iif(${whole} < 0 OR ${fraction} < 0, '-', '') || abs(${whole}) || ${places}`;
  return row.let(`iif(${whole} > -${UNIT} AND ${whole} < ${UNIT}, ${text}, NULL)`);
}

/** Long multiplication in base `LIMB`. What lies beyond the last place is cut off. */
export function productOf(row: Row, left: Fixed, right: Fixed): Fixed {
  const limbsOf = ({ whole, fraction }: Fixed): string[] =>
    [fraction, whole].flatMap((part) => [`${part} % ${LIMB}`, `${part} / ${LIMB}`]).map((limb) => row.let(limb));
  const [a, b] = [limbsOf(left), limbsOf(right)];
  const column = (at: number): string =>
    `(${a.flatMap((limb, i) => (b[at - i] ? `${limb} * ${b[at - i]}` : [])).join(' + ')})`;
  const low = row.let(`${column(2)} + (${column(1)} + ${column(0)} / ${LIMB}) / ${LIMB}`);
  const high = row.let(`${column(3)} + ${low} / ${LIMB}`);
  return {
    whole: `${high} / ${LIMB} + ${column(4)} + ${column(5)} * ${LIMB} + ${column(6)} * ${UNIT}`,
    fraction: `${high} % ${LIMB} * ${LIMB} + ${low} % ${LIMB}`,
  };
}

/** Long division, by as many digits at a time as 64 bits allow. `applies` says where both are exact numbers. */
export function quotient(row: Row, left: Value, right: Value, applies: string): Fixed {
  const digitsOf = ({ text }: Value): string => `replace(ltrim(${text}, '-'), '.', '')`;
  const divisor = row.let(`trim(${digitsOf(right)}, '0')`);
  const dropped = `(length(${digitsOf(right)}) - length(rtrim(${digitsOf(right)}, '0')))`;
  const shift = row.let(`${PLACES} - ${placesIn(left.text)} + ${placesIn(right.text)} - ${dropped}`);
  const dividend = row.let(`substr(${digitsOf(left)} || '${ZEROS}${ZEROS}', 1, length(${digitsOf(left)}) + ${shift})`);
  const fits = `${fixedOf(row, left).whole} + ${fixedOf(row, right).whole} IS NOT NULL`;
  const [step, by] = [`${PLACES} - length(${divisor})`, `CAST(${divisor} AS INTEGER)`];
  const part = `CAST(carry || substr(rest, 1, ${step}) AS INTEGER)`;
  const division =
    `WITH RECURSIVE division(rest, carry, done) AS (SELECT ${dividend}, 0, '' UNION ALL ` +
    `SELECT substr(rest, ${step} + 1), ${part} % ${by}, done || printf('%0*d', min(length(rest), ${step}), ${part} / ${by}) ` +
    `FROM division WHERE rest != '') SELECT ltrim(done, '0') FROM division WHERE rest = ''`;
  const all = row.let(
    `iif(${applies} AND ${fits} AND length(${divisor}) BETWEEN 1 AND ${SIGNIFICANT}, (${division}), NULL)`,
  );
  const kept = `substr(${all}, 1, max(${SIGNIFICANT}, length(${all}) - ${PLACES}))`;
  const cut = row.let(`'${ZEROS}' || substr(${kept} || '${ZEROS}', 1, length(${all}))`);
  const sign = `${signOf(left.text)} * ${signOf(right.text)}`;
  return {
    whole: `CAST(substr(${cut}, 1, length(${cut}) - ${PLACES}) AS INTEGER) * ${sign}`,
    fraction: `CAST(substr(${cut}, -${PLACES}) AS INTEGER) * ${sign}`,
  };
}
