// XPath's arithmetic. It is exact unless an operand is a float or a double.
import { OntoliteError } from '../errors.ts';
import { type Literal, XSD } from '../terms.ts';
import { OWL_RATIONAL } from '../values/decimals.ts';
import { readDouble, readFloat } from '../values/floats.ts';
import {
  exactLiteral,
  floor,
  type Fraction,
  fraction,
  isExact,
  isFloating,
  minus,
  negative,
  over,
  parseNumeral,
  plus,
  times,
  whole,
} from '../values/fractions.ts';
import { MAX_NUMERAL_LENGTH } from '../values/ranks.ts';
import { type BuiltIn, type BuiltIns, computing, integer, integerIn } from './built-in.ts';

/** Of a quotient that has no finite decimal form. */
const PLACES = 18n;
const HALF = fraction(1n, 2n);

export function toNumber({ value, datatype }: Literal): number {
  const [above = '', below = '1'] = value.replace('INF', 'Infinity').split('/');
  return datatype === `${XSD}float` ? Math.fround(Number(above)) : Number(above) / Number(below);
}

function floating(number: number, isSingle = false): Literal {
  const numeral = Object.is(number, -0) ? '-0' : String(number).replace('Infinity', 'INF');
  return (isSingle ? readFloat : readDouble)(numeral) as Literal;
}

export const rounded = (number: Fraction): bigint => floor(plus(number, HALF));

function toEven(number: Fraction, places = 0n): Fraction {
  const scale = places < 0n ? fraction(1n, 10n ** -places) : whole(10n ** places);
  const scaled = times(number, scale);
  const nearest = rounded(scaled);
  return over(whole(scaled.denominator === 2n && nearest % 2n !== 0n ? nearest - 1n : nearest), scale);
}

/** With a finite decimal form. */
export const asDecimal = (number: Fraction): Fraction =>
  exactLiteral(number).datatype === OWL_RATIONAL ? toEven(number, PLACES) : number;

const truncated = ({ numerator, denominator }: Fraction): Fraction => whole(numerator / denominator);

const areNumbers = (inputs: readonly Literal[]): boolean => inputs.every((one) => isExact(one) || isFloating(one));

/** `exactly` gives undefined where there is no result, and "floating" where it is not exact. */
const operation = (
  [least, most]: readonly [number, number],
  exactly: (...inputs: Fraction[]) => Fraction | 'floating' | undefined,
  roughly: (...inputs: number[]) => number,
): BuiltIn =>
  computing(least, most, (...inputs) => {
    if (!areNumbers(inputs)) return undefined;
    const exact = inputs.every(isExact) ? exactly(...inputs.map(({ value }) => parseNumeral(value))) : 'floating';
    if (exact === undefined) return undefined;
    const has = (datatype: string): boolean => inputs.some((input) => input.datatype === datatype);
    if (exact !== 'floating') return exactLiteral(has(OWL_RATIONAL) ? exact : asDecimal(exact));
    const isSingle = has(`${XSD}float`) && !has(`${XSD}double`);
    const numbers = inputs.map(toNumber);
    return floating(roughly(...(isSingle ? numbers.map(Math.fround) : numbers)), isSingle);
  });

const unary = (exactly: (input: Fraction) => Fraction | 'floating', roughly: (input: number) => number): BuiltIn =>
  operation([1, 1], exactly, roughly);

export const inexact = (roughly: (input: number) => number): BuiltIn => unary(() => 'floating', roughly);

const dividing =
  (divide: (a: Fraction, b: Fraction) => Fraction) =>
  (a: Fraction, b: Fraction): Fraction | undefined =>
    b.numerator === 0n ? undefined : divide(a, b);

function power({ numerator, denominator }: Fraction, exponent: Fraction): Fraction | 'floating' | undefined {
  if (exponent.denominator !== 1n) return 'floating';
  const count = exponent.numerator < 0n ? -exponent.numerator : exponent.numerator;
  const bits = [numerator, denominator].map((part) => BigInt((part < 0n ? -part : part).toString(2).length - 1));
  if (bits.some((size) => size * count > 4 * MAX_NUMERAL_LENGTH))
    throw new OntoliteError('LIMIT_EXCEEDED', `A rule makes a power of more than ${MAX_NUMERAL_LENGTH} digits.`);
  if (exponent.numerator >= 0n) return fraction(numerator ** count, denominator ** count);
  return numerator === 0n ? undefined : fraction(denominator ** count, numerator ** count);
}

export const NUMBERS: BuiltIns = {
  add: operation(
    [1, Infinity],
    (...terms) => terms.reduce(plus),
    (...terms) => terms.reduce((a, b) => a + b),
  ),
  multiply: operation(
    [1, Infinity],
    (...factors) => factors.reduce(times),
    (...factors) => factors.reduce((a, b) => a * b),
  ),
  subtract: operation([2, 2], minus, (a, b) => a - b),
  divide: operation([2, 2], dividing(over), (a, b) => a / b),
  integerDivide: computing(2, 2, (a, b) => {
    if (!areNumbers([a, b])) return undefined;
    if (!isExact(a) || !isExact(b)) {
      const quotient = Math.trunc(toNumber(a) / toNumber(b));
      return Number.isFinite(quotient) ? integer(BigInt(quotient)) : undefined;
    }
    return b.value === '0' ? undefined : exactLiteral(truncated(over(parseNumeral(a.value), parseNumeral(b.value))));
  }),
  mod: operation(
    [2, 2],
    dividing((a, b) => minus(a, times(b, truncated(over(a, b))))),
    (a, b) => a % b,
  ),
  pow: operation([2, 2], power, Math.pow),
  unaryPlus: computing(1, 1, (a) => (areNumbers([a]) ? a : undefined)),
  unaryMinus: unary(negative, (a) => -a),
  abs: unary((a) => (a.numerator < 0n ? negative(a) : a), Math.abs),
  ceiling: unary((a) => whole(-floor(negative(a))), Math.ceil),
  floor: unary((a) => whole(floor(a)), Math.floor),
  round: unary((a) => whole(rounded(a)), Math.round),
  roundHalfToEven: computing(1, 2, (a, given = integer(0)) => {
    const places = integerIn(given);
    if (!areNumbers([a]) || places === undefined || Math.abs(Number(places)) > MAX_NUMERAL_LENGTH) return undefined;
    if (/INF|NaN/.test(a.value)) return a;
    const result = exactLiteral(toEven(parseNumeral(a.value), places));
    return isExact(a) ? result : floating(Number(result.value), a.datatype === `${XSD}float`);
  }),
  sin: inexact(Math.sin),
  cos: inexact(Math.cos),
  tan: inexact(Math.tan),
};
