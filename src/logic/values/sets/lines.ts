// Counts the values that lie on a line: numbers, dates and durations.
import { type Literal, XSD } from '../../terms.ts';
import { dayOfNumber } from '../calendar.ts';
import { integerBounds, type Region, regionOf } from '../datatypes.ts';
import { DATE_TYPES, dateLiteral, type DateType, momentAt } from '../dates.ts';
import { durationLiteral } from '../durations.ts';
import { readDouble, readFloat } from '../floats.ts';
import { compareFractions, exactLiteral, floor, type Fraction, fraction, over, whole } from '../fractions.ts';
import { literalsOf } from '../reader.ts';
import { measureOf } from './measures.ts';
import { type Cell, type Cut, isPast, passes, patternTest, type Stretch, type Test } from './shapes.ts';
import { ENDLESS, integerPast, listing, type Tally, total, UNCOUNTED } from './tally.ts';

/** Values that can be numbered in the order of their measures. A missing end is open. */
interface Sequence {
  readonly first?: bigint | undefined;
  readonly last?: bigint | undefined;
  readonly at: (number: bigint) => Literal;
  /** The number of the first value past the cut. */
  readonly past: (cut: Cut) => bigint;
}

function search(at: Sequence['at'], cut: Cut, low: bigint, high: bigint): bigint {
  while (low < high) {
    const middle = (low + high) >> 1n;
    if (isPast(measureOf(at(middle)), cut)) high = middle;
    else low = middle + 1n;
  }
  return low;
}

/** The bits of a float are in the order of its size. Negative zero is -1, and NaN comes after infinity. */
function floats(region: 'double' | 'float'): Sequence {
  const infinity = region === 'double' ? 0x7ffn << 52n : 0xffn << 23n;
  const at = (number: bigint): Literal => {
    const bits = number < 0n ? -number - 1n : number;
    const [size] =
      region === 'double'
        ? new Float64Array(BigUint64Array.of(bits).buffer)
        : new Float32Array(Uint32Array.of(Number(bits)).buffer);
    const numeral = `${number < 0n ? '-' : ''}${size === Infinity ? 'INF' : size}`;
    return (region === 'double' ? readDouble : readFloat)(numeral) as Literal;
  };
  const [first, last] = [-infinity - 1n, infinity + 1n];
  return { first, last, at, past: (cut) => search(at, cut, first, last + 1n) };
}

const SECONDS_IN_MONTH = 2_629_746n;

/** Of days, months or years. Each comes once without a zone, and else in each zone that is canonical, from the east. */
function periods(type: DateType, hasZone: boolean): Sequence {
  const [east, zones] = !hasZone ? [0, 1n] : type === 'date' ? [720, 1440n] : [840, 1681n];
  const months = type === 'gYear' ? 12n : 1n;
  const at = (number: bigint): Literal => {
    const period = floor(fraction(number, zones));
    const year = floor(fraction(period * months, 12n));
    const day =
      type === 'date' ? dayOfNumber(period) : { year, month: Number(period * months - year * 12n) + 1, day: 1 };
    const zone = hasZone ? east - Number(number - period * zones) : undefined;
    return dateLiteral(type, { ...day, minutes: 0, second: 0, fraction: '', zone });
  };
  const past = (cut: Cut): bigint => {
    const near = floor(over(cut.at, whole(type === 'date' ? 86_400n : months * SECONDS_IN_MONTH)));
    return search(at, cut, (near - 2n) * zones, (near + 3n) * zones);
  };
  return { at, past };
}

function sequencesOf(region: Region, zones: readonly boolean[]): Sequence[] | undefined {
  const bounds = integerBounds(region);
  if (bounds) return [{ first: bounds.min, last: bounds.max, at: (n) => exactLiteral(whole(n)), past: integerPast }];
  if (region === 'double' || region === 'float') return [floats(region)];
  if (region === 'date' || region === 'gYear' || region === 'gYearMonth')
    return zones.map((hasZone) => periods(region, hasZone));
  if (region !== 'yearMonthDuration') return undefined;
  const at = (months: bigint): Literal => durationLiteral({ months, seconds: whole(0) });
  return [
    { last: -1n, at, past: integerPast },
    { first: 1n, at, past: integerPast },
  ];
}

function countAlong(sequence: Sequence, [from, to]: Stretch): Tally {
  let { first, last } = sequence;
  const [start, end] = [from && sequence.past(from), to && sequence.past(to) - 1n];
  if (start !== undefined && (first === undefined || start > first)) first = start;
  if (end !== undefined && (last === undefined || end < last)) last = end;
  if (first === undefined || last === undefined) return ENDLESS;
  function* members(): Generator<Literal> {
    for (let number = first!; number <= last!; number++) yield sequence.at(number);
  }
  return { least: Math.min(Number.MAX_VALUE, Math.max(0, Number(last - first + 1n))), isExact: true, members };
}

/** For the regions that have values between any two: one with the measure, which may turn out to be of another region. */
const DENSE: Readonly<Record<Region, (measure: Fraction) => Literal>> = {
  decimal: exactLiteral,
  rational: exactLiteral,
  real: exactLiteral,
  dateTime: (instant) => dateLiteral('dateTime', momentAt(instant, undefined)),
  dateTimeStamp: (instant) => dateLiteral('dateTime', momentAt(instant, 0)),
  dayTimeDuration: (seconds) => durationLiteral({ months: 0n, seconds }),
};

const FIXED: Readonly<Record<Region, readonly Literal[]>> = {
  boolean: ['false', 'true'].map(literalsOf('boolean')),
  zeroDuration: [durationLiteral({ months: 0n, seconds: whole(0) })],
};

const ZONE = String.raw`.*(Z|[+\-]\d\d:\d\d)`;

export const zoneTest = (): Test => patternTest(ZONE);

export const isZoneTest = ({ key }: Test): boolean => key === JSON.stringify(ZONE);

const isWithin = (position: Fraction, [from, to]: Stretch): boolean =>
  (!from || isPast(position, from)) && !(to && isPast(position, to));

/** Times, and days and months that recur, are not counted. That there are some is shown by trying their ends. */
function countRecurring(type: DateType, { outcomes, stretch }: Cell): Tally {
  if (type === 'time' && !stretch[0] && !stretch[1]) return ENDLESS;
  const trials = [undefined, 0].flatMap((zone) =>
    [whole(0), ...stretch.flatMap((cut) => (cut ? [-1n, 0n, 1n].map((step) => whole(floor(cut.at) + step)) : []))].map(
      (instant) => dateLiteral(type, momentAt(instant, zone)),
    ),
  );
  const fitting = trials.filter(
    (value) => isWithin(measureOf(value), stretch) && outcomes.every(([test, is]) => passes(test, value) === is),
  );
  return { ...UNCOUNTED, least: new Set(fitting.map(({ value }) => value)).size };
}

/** For any region but those of texts and bytes. */
export function countOnLine(region: Region, cell: Cell): Tally {
  const { outcomes, stretch } = cell;
  const [from, to] = stretch;
  const zones = [false, true].filter((hasZone) => outcomes.every(([test, is]) => !isZoneTest(test) || is === hasZone));
  const sequences = sequencesOf(region, zones);
  if (sequences) return total(sequences.map((sequence) => countAlong(sequence, stretch)));
  const isPoint = from && to && compareFractions(from.at, to.at) === 0;
  const few = Object.hasOwn(FIXED, region) ? FIXED[region] : isPoint && DENSE[region] && [DENSE[region](from.at)];
  const isIn = (value: Literal): boolean =>
    regionOf(value) === region &&
    (value.datatype === `${XSD}boolean` || isWithin(measureOf(value), stretch)) &&
    outcomes.every(([test, isPassed]) => passes(test, value) === isPassed);
  if (few) return listing(few.filter(isIn));
  // Only limits on digits test a decimal, and between any two there are infinitely many that exceed them.
  if (DENSE[region]) return outcomes.some(([, isPassed]) => isPassed) ? UNCOUNTED : ENDLESS;
  const type = DATE_TYPES.find((one) => one === region);
  return type ? countRecurring(type, cell) : ENDLESS;
}
