import { type Literal, XSD } from '../terms.ts';
import { greatestCommonDivisor, OWL_RATIONAL, readRational } from './decimals.ts';

/** An exact number, in lowest terms. Only the denominator of an infinity is zero, and none is negative. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export const whole = (number: bigint | number): Fraction => ({ numerator: BigInt(number), denominator: 1n });

export const INFINITY: Fraction = { numerator: 1n, denominator: 0n };

/** `denominator` is not zero. */
export function fraction(numerator: bigint, denominator: bigint): Fraction {
  const size = (number: bigint): bigint => (number < 0n ? -number : number);
  const divisor = greatestCommonDivisor(size(numerator), size(denominator)) * (denominator < 0n ? -1n : 1n);
  return { numerator: numerator / divisor, denominator: denominator / divisor };
}

export const negative = ({ numerator, denominator }: Fraction): Fraction => ({ numerator: -numerator, denominator });

export const plus = (a: Fraction, b: Fraction): Fraction =>
  fraction(a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator);

export const minus = (a: Fraction, b: Fraction): Fraction => plus(a, negative(b));

export const times = (a: Fraction, b: Fraction): Fraction =>
  fraction(a.numerator * b.numerator, a.denominator * b.denominator);

export const over = (a: Fraction, b: Fraction): Fraction =>
  fraction(a.numerator * b.denominator, a.denominator * b.numerator);

export function floor({ numerator, denominator }: Fraction): bigint {
  const quotient = numerator / denominator;
  return quotient * denominator > numerator ? quotient - 1n : quotient;
}

export function compareFractions(a: Fraction, b: Fraction): number {
  const isSimple = a.denominator === b.denominator;
  const difference = isSimple ? a.numerator - b.numerator : a.numerator * b.denominator - b.numerator * a.denominator;
  return Math.sign(Number(difference));
}

export const fractionText = ({ numerator, denominator }: Fraction): string =>
  denominator === 1n ? String(numerator) : `${numerator}/${denominator}`;

/** Reads the canonical form of any number but NaN. */
export function parseNumeral(numeral: string): Fraction {
  if (/^-?\d+$/.test(numeral)) return whole(BigInt(numeral));
  if (numeral.endsWith('INF')) return numeral === 'INF' ? INFINITY : negative(INFINITY);
  const [above = '', below] = numeral.split('/');
  if (below !== undefined) return fraction(BigInt(above), BigInt(below));
  const [mantissa = '', power = '0'] = numeral.split('E');
  const [units = '', places = ''] = mantissa.split('.');
  const exponent = BigInt(power) - BigInt(places.length);
  const digits = BigInt(units + places);
  return exponent < 0n ? fraction(digits, 10n ** -exponent) : whole(digits * 10n ** exponent);
}

const EXACT_TYPES = [`${XSD}integer`, `${XSD}decimal`, OWL_RATIONAL];
const FLOATING_TYPES = [`${XSD}double`, `${XSD}float`];

export const isExact = ({ datatype }: Literal): boolean => EXACT_TYPES.includes(datatype);
export const isFloating = ({ datatype }: Literal): boolean => FLOATING_TYPES.includes(datatype);

/** Of a finite one. */
export const exactLiteral = ({ numerator, denominator }: Fraction): Literal =>
  readRational(`${numerator}/${denominator}`) as Literal;
