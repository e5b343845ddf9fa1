// XPath's arithmetic on dates and durations, and SWRL's built-ins that put them together and take them apart.
import { type Literal, XSD, XSD_STRING } from '../terms.ts';
import { daysInMonth } from '../values/calendar.ts';
import { dateLiteral, dateReader, type DateType, instantOf, type Moment, momentAt, momentOf } from '../values/dates.ts';
import { durationLiteral, type Span, spanOf } from '../values/durations.ts';
import {
  compareFractions,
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
import { plainString } from '../values/strings.ts';
import { type BuiltIn, type BuiltIns, computing } from './built-in.ts';
import { asDecimal, rounded } from './numbers.ts';

type Unit = 'YearMonth' | 'DayTime';

const numberIn = (value: Literal): Fraction | undefined =>
  (isExact(value) || isFloating(value)) && !/INF|NaN/.test(value.value) ? parseNumeral(value.value) : undefined;

const momentIn = (type: DateType, { value, datatype }: Literal): Moment | undefined =>
  datatype === XSD + type ? momentOf(type, value) : undefined;

/** The months or the seconds of a duration that has only those. */
function lengthIn(unit: Unit, { value, datatype }: Literal): Fraction | undefined {
  if (datatype !== `${XSD}duration`) return undefined;
  const { months, seconds } = spanOf(value);
  if (unit === 'DayTime') return months === 0n ? seconds : undefined;
  return seconds.numerator === 0n ? whole(months) : undefined;
}

const spanning = (unit: Unit, length: Fraction): Span =>
  unit === 'DayTime' ? { months: 0n, seconds: asDecimal(length) } : { months: rounded(length), seconds: whole(0) };

const duration = (unit: Unit, length: Fraction | undefined): Literal | undefined =>
  length && durationLiteral(spanning(unit, length));

/** A day that the month lacks becomes its last. */
function later(moment: Moment, { months, seconds }: Span): Moment {
  const count = moment.year * 12n + BigInt(moment.month - 1) + months;
  const year = floor(fraction(count, 12n));
  const month = Number(count - year * 12n) + 1;
  const moved = { ...moment, year, month, day: Math.min(moment.day, daysInMonth(year, month)) };
  return momentAt(plus(instantOf(moved), seconds), moment.zone);
}

function wholeMonths(from: Moment, to: Moment): bigint {
  if (compareFractions(instantOf(from), instantOf(to)) > 0) return -wholeMonths(to, from);
  let months = (to.year - from.year) * 12n + BigInt(to.month - from.month) + 1n;
  while (compareFractions(instantOf(later(from, { months, seconds: whole(0) })), instantOf(to)) > 0) months--;
  return months;
}

const shifting = (unit: Unit, type: DateType, sign: bigint): BuiltIn =>
  computing(2, 2, (date, by) => {
    const [moment, length] = [momentIn(type, date), lengthIn(unit, by)];
    return moment && length && dateLiteral(type, later(moment, spanning(unit, times(length, whole(sign)))));
  });

const between = (unit: Unit, type: DateType): BuiltIn =>
  computing(2, 2, (...dates) => {
    const [to, from] = dates.map((date) => momentIn(type, date));
    if (!from || !to) return undefined;
    return duration(unit, unit === 'DayTime' ? minus(instantOf(to), instantOf(from)) : whole(wholeMonths(from, to)));
  });

const summing = (unit: Unit, most: number, sign: (length: Fraction) => Fraction): BuiltIn =>
  computing(2, most, (...inputs) => {
    const lengths = inputs.map((input) => lengthIn(unit, input));
    return duration(
      unit,
      lengths.reduce((a, b) => a && b && plus(a, sign(b))),
    );
  });

const scaling = (unit: Unit, divides: boolean): BuiltIn =>
  computing(2, 2, (input, by) => {
    const [length, factor] = [lengthIn(unit, input), numberIn(by)];
    if (!length || !factor || (divides && factor.numerator === 0n)) return undefined;
    return duration(unit, (divides ? over : times)(length, factor));
  });

/** `sizes` are those of its fields, in months or in seconds. */
function durationFields(unit: Unit, sizes: readonly bigint[]): BuiltIn {
  const compute = (...fields: Literal[]): Literal | undefined => {
    const lengths = fields.map(numberIn).map((field, at) => field && times(field, whole(sizes[at]!)));
    return duration(
      unit,
      lengths.reduce((a, b) => a && b && plus(a, b)),
    );
  };
  const split = (value: Literal): Literal[] | undefined => {
    let left = lengthIn(unit, value);
    if (!left) return undefined;
    return sizes.map((size) => {
      const field = size === 1n ? left! : whole(left!.numerator / (left!.denominator * size));
      left = minus(left!, times(field, whole(size)));
      return exactLiteral(field);
    });
  };
  return { ...computing(sizes.length, sizes.length, compute), split };
}

const FIELD = /(^-?\d{4,}|[\d.]{2,})/g;

/** `layout` has a `#` for each field. A zone, such as "+01:00" or "", may follow the fields. */
function dateFields(type: DateType, layout: string): BuiltIn {
  const count = layout.split('#').length - 1;
  const compute = (...fields: Literal[]): Literal | undefined => {
    const [zone = plainString('')] = fields.splice(count);
    if (zone.datatype !== XSD_STRING || !fields.every(isExact)) return undefined;
    const digits = fields.map(({ value }, at) =>
      value.replace(/\d+/, (units) => units.padStart(at === 0 && type !== 'time' ? 4 : 2, '0')),
    );
    const value = dateReader(type)(layout.replace(/#/g, () => digits.shift()!) + zone.value);
    return typeof value === 'string' ? undefined : value;
  };
  const split = ({ value, datatype }: Literal): Literal[] | undefined => {
    if (datatype !== XSD + type) return undefined;
    const [zone = ''] = /(?:Z|[+-]\d\d:\d\d)$/.exec(value) ?? [];
    const fields = value.match(FIELD)!.slice(0, count);
    return [...fields.map((field) => exactLiteral(parseNumeral(field))), plainString(zone)];
  };
  return { ...computing(count, count + 1, compute), split };
}

function arithmeticOf(unit: Unit): [string, BuiltIn][] {
  const types: Record<string, DateType> = {
    DateTime: 'dateTime',
    Date: 'date',
    ...(unit === 'DayTime' && { Time: 'time' }),
  };
  return [
    [`add${unit}Durations`, summing(unit, Infinity, (length) => length)],
    [`subtract${unit}Durations`, summing(unit, 2, negative)],
    // The specification has one of each pair in the plural, and tools differ.
    ...['', 's'].flatMap((plural): [string, BuiltIn][] => [
      [`multiply${unit}Duration${plural}`, scaling(unit, false)],
      [`divide${unit}Duration${plural}`, scaling(unit, true)],
    ]),
    [`subtractDateTimesYielding${unit}Duration`, between(unit, 'dateTime')],
    ...Object.entries(types).flatMap(([name, type]): [string, BuiltIn][] => [
      [`add${unit}DurationTo${name}`, shifting(unit, type, 1n)],
      [`subtract${unit}DurationFrom${name}`, shifting(unit, type, -1n)],
    ]),
  ];
}

export const DATES: BuiltIns = {
  yearMonthDuration: durationFields('YearMonth', [12n, 1n]),
  dayTimeDuration: durationFields('DayTime', [86_400n, 3600n, 60n, 1n]),
  dateTime: dateFields('dateTime', '#-#-#T#:#:#'),
  date: dateFields('date', '#-#-#'),
  time: dateFields('time', '#:#:#'),
  subtractDates: between('DayTime', 'date'),
  subtractTimes: between('DayTime', 'time'),
  ...Object.fromEntries([...arithmeticOf('YearMonth'), ...arithmeticOf('DayTime')]),
};
