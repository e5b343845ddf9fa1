import type { Literal } from '../terms.ts';
import { exactLiteral, type Fraction, parseNumeral } from './fractions.ts';
import { numeralRank, trimTrailingZeros } from './ranks.ts';
import { literalsOf, type Reader } from './reader.ts';

interface Duration {
  readonly sign: string;
  readonly months: bigint;
  readonly seconds: bigint;
  /** The digits after the point, with no zero at the end. */
  readonly fraction: string;
}

const DURATION =
  /^(-?)P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(?=\.?\d)(\d*)(?:\.(\d*))?S)?)?$/;

export const DURATION_TYPES = {
  duration: { shape: /^/, example: 'P1Y2M3DT4H5M6S' },
  dayTimeDuration: { shape: /^[^YM]*(?:T|$)/, example: 'P3DT4H5M6S' },
  yearMonthDuration: { shape: /^[^DT]*$/, example: 'P1Y2M' },
};

export const ZERO_DURATION = 'PT0S';

function parse(lexical: string): Duration | undefined {
  const match = DURATION.exec(lexical);
  if (!match) return undefined;
  const [, sign = '', years = 0, months = 0, days = 0, hours = 0, minutes = 0, seconds = 0, fraction = ''] = match;
  return {
    sign,
    months: BigInt(years) * 12n + BigInt(months),
    seconds: ((BigInt(days) * 24n + BigInt(hours)) * 60n + BigInt(minutes)) * 60n + BigInt(seconds),
    fraction: trimTrailingZeros(fraction),
  };
}

const part = (count: bigint, unit: string): string => (count === 0n ? '' : `${count}${unit}`);

function write({ sign, months, seconds, fraction }: Duration): string {
  const date = part(months / 12n, 'Y') + part(months % 12n, 'M') + part(seconds / 86_400n, 'D');
  const last = fraction === '' ? part(seconds % 60n, 'S') : `${seconds % 60n}.${fraction}S`;
  const time = part((seconds / 3600n) % 24n, 'H') + part((seconds / 60n) % 60n, 'M') + last;
  return date === '' && time === '' ? ZERO_DURATION : `${sign}P${date}${time && `T${time}`}`;
}

const make = literalsOf('duration');

export const durationReader =
  ({ shape, example }: (typeof DURATION_TYPES)['duration']): Reader =>
  (lexical) => {
    const duration = shape.test(lexical) ? parse(lexical) : undefined;
    return duration ? make(write(duration)) : `expected the form ${example}`;
  };

/** Of a canonical duration. Zero belongs to both subtypes, and counts here as a day-time duration. */
export function narrowestDurationType(lexical: string): keyof typeof DURATION_TYPES {
  if (DURATION_TYPES.dayTimeDuration.shape.test(lexical)) return 'dayTimeDuration';
  return DURATION_TYPES.yearMonthDuration.shape.test(lexical) ? 'yearMonthDuration' : 'duration';
}

/** The rank of the months of a year-month duration, or of the seconds of a day-time duration. */
export function durationRank(lexical: string): string {
  const duration = parse(lexical);
  if (!duration) throw new Error(`${lexical} is no canonical xsd:duration.`);
  const { sign, months, seconds, fraction } = duration;
  return numeralRank(months === 0n ? `${sign}${seconds}.${fraction}` : `${sign}${months}`);
}

/** The two parts of a duration, which have the same sign. */
export interface Span {
  readonly months: bigint;
  readonly seconds: Fraction;
}

/** Of a canonical duration. */
export function spanOf(lexical: string): Span {
  const { sign, months, seconds, fraction } = parse(lexical)!;
  return { months: sign ? -months : months, seconds: parseNumeral(`${sign}${seconds}.${fraction}`) };
}

/** The seconds have a finite decimal form. */
export function durationLiteral({ months, seconds }: Span): Literal {
  const [units = '', fraction = ''] = exactLiteral(seconds).value.replace('-', '').split('.');
  const sign = months < 0n || seconds.numerator < 0n ? '-' : '';
  return make(write({ sign, months: months < 0n ? -months : months, seconds: BigInt(units), fraction }));
}
