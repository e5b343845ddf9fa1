import { OWL_RATIONAL } from '../../logic/values/decimals.ts';
import { type Fixed, fixedOf, fixedText, productOf, quotient, UNIT } from './decimals.ts';
import { INFINITY, isNegative, realOf, realText, toFloat } from './floats.ts';
import { listOf, mayBe, refuse, type Row, tagOf, type Value } from './row.ts';

const EXACT_TYPES = ['#integer', '#decimal', OWL_RATIONAL];
export const FLOATING_TYPES = ['#float', '#double'];
export const NUMBER_TYPES = [...EXACT_TYPES, ...FLOATING_TYPES];

/** An operation is carried out in the last of these that one of its operands is in. */
export const [EXACT, FLOAT, DOUBLE] = [1, 2, 3];

const TOO_LONG = refuse(
  'Arithmetic on a fraction, on over 18 digits before or after the point, or with a divisor of over 17 digits',
);

/** Null for what is no number. */
export const precisionOf = (row: Row, { type }: Value): string =>
  row.let(
    `CASE WHEN ${type} IN ${listOf(EXACT_TYPES)} THEN ${EXACT} WHEN ${type} = '#float' THEN ${FLOAT} WHEN ${type} = '#double' THEN ${DOUBLE} END`,
  );

export const mayFloat = (...values: readonly Value[]): boolean =>
  values.some((value) => mayBe(value, ...FLOATING_TYPES));

/** Whether an exact number counts as an xsd:decimal, which a whole one is only if it was written so. */
export function isDecimal({ type, written }: Value): string {
  const bySpelling = written ? ` OR coalesce(instr(${written}, ${tagOf('#decimal')}) = 1, 0)` : '';
  return `(${type} = '#decimal'${bySpelling})`;
}

/** The number, as an xsd:decimal where the condition holds. */
export const decimalIf = (row: Row, condition: string, value: Value): Value => ({
  ...value,
  written: row.let(`iif(${value.type} = '#integer' AND (${condition}), ${tagOf('#decimal')} || ${value.text}, NULL)`),
});

/** The number as an operand in that precision. */
export function operand(row: Row, value: Value, precision: string): string {
  const real = row.let(`iif(${precision} IS NULL, NULL, ${realOf(value.text)})`);
  return row.let(`iif(${precision} = ${FLOAT} OR ${value.type} = '#float', ${toFloat(real)}, ${real})`);
}

/** The result in the given precision. `real` is left out where no operand can be a floating-point number. */
export function numberOf(row: Row, precision: string, exact: Fixed, real?: string): Value {
  const exactText = row.let(`iif(${precision} = ${EXACT}, coalesce(${fixedText(row, exact)}, ${TOO_LONG}), NULL)`);
  const exactType = `iif(instr(${exactText}, '.'), '#decimal', '#integer')`;
  if (real === undefined) return { ...row.literal(exactType, exactText), types: ['#integer', '#decimal'] };
  const wide = row.let(`iif(${precision} > ${EXACT}, ${real}, NULL)`);
  const rounded = row.let(`iif(${precision} = ${FLOAT}, ${toFloat(wide)}, ${wide})`);
  const value = row.literal(
    `CASE ${precision} WHEN ${EXACT} THEN ${exactType} WHEN ${FLOAT} THEN '#float' WHEN ${DOUBLE} THEN '#double' END`,
    `coalesce(${exactText}, ${realText(row, rounded, `${precision} = ${FLOAT}`)})`,
  );
  return { ...value, types: NUMBER_TYPES };
}

export function arithmetic(row: Row, operator: '+' | '-' | '*' | '/', left: Value, right: Value): Value {
  const widest = `max(${precisionOf(row, left)}, ${precisionOf(row, right)})`;
  const precision = row.let(operator === '/' ? `nullif(${widest}, iif(${right.text} = '0', ${EXACT}, 0))` : widest);
  const [a, b] = [fixedOf(row, left), fixedOf(row, right)];
  const [x, y] = [operand(row, left, precision), operand(row, right, precision)];
  let exact: Fixed = {
    whole: `${a.whole} ${operator} ${b.whole}`,
    fraction: `${a.fraction} ${operator} ${b.fraction}`,
  };
  let real = `${x} ${operator} ${y}`;
  if (operator === '*') exact = productOf(row, a, b);
  if (operator === '/') {
    exact = quotient(row, left, right, `${precision} = ${EXACT}`);
    real = `iif(${y} = 0, ${x} * iif(${isNegative(y)}, -${INFINITY}, ${INFINITY}), ${real})`;
  }
  const result = numberOf(row, precision, exact, mayFloat(left, right) ? real : undefined);
  return decimalIf(row, operator === '/' ? '1' : `${isDecimal(left)} OR ${isDecimal(right)}`, result);
}

/** A change of sign needs only the lexical form. */
export function signed(row: Row, operator: '+' | '-' | 'ABS', value: Value): Value {
  const { type, text } = value;
  const unsigned = `ltrim(${text}, '-')`;
  const keepsSign = `${text} = 'NaN' OR ${text} = '0' AND ${type} = '#integer'`;
  const negated = `iif(${text} GLOB '-*' OR ${keepsSign}, ${unsigned}, '-' || ${text})`;
  const result = { '+': text, '-': negated, ABS: unsigned }[operator];
  const number = row.literal(type, `iif(${type} IN ${listOf(NUMBER_TYPES)}, ${result}, NULL)`);
  return decimalIf(row, isDecimal(value), { ...number, types: value.types ?? NUMBER_TYPES });
}

/** Halves round up, towards positive infinity. */
export function rounded(row: Row, name: 'ROUND' | 'CEIL' | 'FLOOR', value: Value): Value {
  const step = (rest: string, half: string): string =>
    ({ ROUND: `+ (${rest} >= ${half}) - (${rest} < -${half})`, CEIL: `+ (${rest} > 0)`, FLOOR: `- (${rest} < 0)` })[
      name
    ];
  const precision = precisionOf(row, value);
  const { whole, fraction } = fixedOf(row, value);
  const x = operand(row, value, precision);
  const integer = row.let(`CAST(${x} AS INTEGER) ${step(`${x} - CAST(${x} AS INTEGER)`, '0.5')}`);
  const real = `CASE WHEN abs(${x}) >= ${2 ** 52} THEN ${x} WHEN ${integer} = 0 THEN ${x} * 0.0 ELSE ${integer} * 1.0 END`;
  const exact = { whole: `${whole} ${step(fraction, `${UNIT} / 2`)}`, fraction: '0' };
  return decimalIf(row, isDecimal(value), numberOf(row, precision, exact, mayFloat(value) ? real : undefined));
}
