import { type Literal, OWL } from '../terms.ts';
import { trimTrailingZeros } from './ranks.ts';
import { literalsOf, type Reader } from './reader.ts';

export const OWL_RATIONAL = `${OWL}rational`;

/** Both ends are included, and a missing end is open. */
export interface Interval {
  readonly min?: bigint | undefined;
  readonly max?: bigint | undefined;
}

const signed = (bits: bigint): Interval => ({ min: -(2n ** (bits - 1n)), max: 2n ** (bits - 1n) - 1n });
const unsigned = (bits: bigint): Interval => ({ min: 0n, max: 2n ** bits - 1n });

export const INTEGER_TYPES: Readonly<Record<string, Interval>> = {
  integer: {},
  nonNegativeInteger: { min: 0n },
  positiveInteger: { min: 1n },
  nonPositiveInteger: { max: 0n },
  negativeInteger: { max: -1n },
  long: signed(64n),
  int: signed(32n),
  short: signed(16n),
  byte: signed(8n),
  unsignedLong: unsigned(64n),
  unsignedInt: unsigned(32n),
  unsignedShort: unsigned(16n),
  unsignedByte: unsigned(8n),
};

const integer = literalsOf('integer');
const decimal = literalsOf('decimal');

export const integerReader =
  ({ min, max }: Interval): Reader =>
  (lexical) => {
    if (!/^[+-]?\d+$/.test(lexical)) return 'expected a whole number, such as 42';
    const value = BigInt(lexical);
    if (min !== undefined && value < min) return `the least value is ${min}`;
    if (max !== undefined && value > max) return `the greatest value is ${max}`;
    return integer(String(value));
  };

function fromDigits(negative: boolean, whole: string, fraction: string): Literal {
  const units = whole.replace(/^0+/, '') || '0';
  const places = trimTrailingZeros(fraction);
  if (places === '') return integer(negative && units !== '0' ? `-${units}` : units);
  return decimal(`${negative ? '-' : ''}${units}.${places}`);
}

export const readDecimal: Reader = (lexical) => {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(lexical);
  if (!match) return 'expected a number without an exponent, such as 4.5';
  const [, sign, whole = '', fraction = ''] = match;
  return fromDigits(sign === '-', whole, fraction);
};

export function greatestCommonDivisor(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}

export const readRational: Reader = (lexical) => {
  const match = /^([+-]?)(\d+)\/(\d+)$/.exec(lexical);
  if (!match) return 'expected a fraction, such as 1/3';
  const [, sign, above = '', below = ''] = match;
  const [numerator, denominator] = [BigInt(above), BigInt(below)];
  if (denominator === 0n) return 'the denominator is zero';

  // A finite decimal form has no more places than the denominator has bits.
  const places = denominator.toString(2).length;
  const scaled = numerator * 10n ** BigInt(places);
  if (scaled % denominator === 0n) {
    const digits = String(scaled / denominator).padStart(places, '0');
    return fromDigits(sign === '-', digits.slice(0, -places), digits.slice(-places));
  }
  const divisor = greatestCommonDivisor(numerator, denominator);
  const value = `${sign === '-' ? '-' : ''}${numerator / divisor}/${denominator / divisor}`;
  return { kind: 'literal', value, datatype: OWL_RATIONAL };
};
