import { type Literal, XSD } from '../terms.ts';
import { type Day, dayNumber, dayOfNumber, daysInMonth, nextDay, previousDay } from './calendar.ts';
import { exactLiteral, floor, type Fraction, fraction as ratio, minus, over, whole } from './fractions.ts';
import { numeralRank, trimTrailingZeros } from './ranks.ts';
import { literalsOf, type Reader } from './reader.ts';

/** XML Schema's seven-property model. A datatype that lacks a field takes it from 1972-12-01T00:00:00. */
export interface Moment extends Day {
  /** Since midnight. */
  readonly minutes: number;
  readonly second: number;
  /** The digits after the point, with no zero at the end. */
  readonly fraction: string;
  /** In minutes ahead of UTC. */
  readonly zone: number | undefined;
}

interface Format {
  /** `Y`, `M`, `D` and `t` stand for the year, the month, the day and the time of day. */
  readonly layout: string;
  readonly pattern: RegExp;
  readonly example: string;
  /** Picks one among the ways in which different zones write the same instant. */
  readonly normalize: (moment: Moment, zone: number) => Moment;
}

const HOUR = 60;
const DAY = 24 * HOUR;
const FIELD = /[YMDt]/g;
const FIELD_PATTERNS: Readonly<Record<string, string>> = {
  Y: String.raw`(?<year>-?(?:[1-9]\d{3,}|0\d{3}))`,
  M: String.raw`(?<month>\d\d)`,
  D: String.raw`(?<day>\d\d)`,
  t: String.raw`(?<hour>\d\d):(?<minute>\d\d):(?<second>\d\d)(?:\.(?<fraction>\d+))?`,
};

function inUtc(moment: Moment, zone: number): Moment {
  const minutes = moment.minutes - zone;
  if (minutes < 0) return { ...moment, ...previousDay(moment), minutes: minutes + DAY, zone: 0 };
  if (minutes >= DAY) return { ...moment, ...nextDay(moment), minutes: minutes - DAY, zone: 0 };
  return { ...moment, minutes, zone: 0 };
}

/** Times do not wrap at midnight, so one that UTC puts on another day takes the nearest whole-hour zone that does not. */
function nearestUtc(moment: Moment, zone: number): Moment {
  const minutes = moment.minutes - zone;
  const hour = Math.floor(minutes / HOUR);
  const nearest = (Math.min(Math.max(hour, 0), 23) - hour) * HOUR;
  return { ...moment, minutes: minutes + nearest, zone: nearest };
}

/** A day in +13:00 starts when the day before it does in -11:00. The zone goes into -11:59 to +12:00 if it can. */
const centered =
  (kept?: 'year' | 'month') =>
  (moment: Moment, zone: number): Moment => {
    let moved = moment;
    if (zone > DAY / 2) moved = { ...moment, ...previousDay(moment), zone: zone - DAY };
    else if (zone <= -DAY / 2) moved = { ...moment, ...nextDay(moment), zone: zone + DAY };
    return kept === undefined || moved[kept] === moment[kept] ? moved : moment;
  };

function format(layout: string, example: string, normalize: Format['normalize'] = (moment) => moment): Format {
  const fields = layout.replace(FIELD, (field) => FIELD_PATTERNS[field] ?? field);
  return { layout, example, normalize, pattern: new RegExp(String.raw`^${fields}(?<zone>Z|[+-]\d\d:\d\d)?$`) };
}

const FORMATS = {
  dateTime: format('Y-M-DTt', '2024-02-29T13:30:00Z', inUtc),
  date: format('Y-M-D', '2024-02-29', centered()),
  time: format('t', '13:30:00', nearestUtc),
  gYearMonth: format('Y-M', '2024-02'),
  gYear: format('Y', '2024'),
  gMonthDay: format('--M-D', '--02-29', centered('year')),
  gMonth: format('--M', '--02'),
  gDay: format('---D', '---29', centered('month')),
};

export type DateType = keyof typeof FORMATS;
export const DATE_TYPES = Object.keys(FORMATS) as readonly DateType[];

function parseZone(text: string): number | string {
  if (text === 'Z') return 0;
  const minutes = Number(text.slice(4));
  const offset = Number(text.slice(1, 3)) * HOUR + minutes;
  if (minutes >= HOUR || offset > 14 * HOUR) return 'a time zone lies between -14:00 and +14:00';
  return text[0] === '-' ? -offset : offset;
}

function parse(type: DateType, lexical: string): Moment | string {
  const fields = FORMATS[type].pattern.exec(lexical)?.groups;
  if (!fields) return `expected the form ${FORMATS[type].example}`;

  const [year, month, day] = [BigInt(fields.year ?? 1972), Number(fields.month ?? 12), Number(fields.day ?? 1)];
  if (month < 1 || month > 12) return `there is no month ${month}`;
  if (day < 1 || day > daysInMonth(year, month)) return `the month has no day ${day}`;

  const [hour, minute, second] = [Number(fields.hour ?? 0), Number(fields.minute ?? 0), Number(fields.second ?? 0)];
  const fraction = trimTrailingZeros(fields.fraction ?? '');
  const endOfDay = hour === 24 && minute === 0 && second === 0 && fraction === '';
  if (!endOfDay && (hour > 23 || minute > 59 || second > 59)) return 'there is no such time of day';

  const zone = fields.zone === undefined ? undefined : parseZone(fields.zone);
  if (typeof zone === 'string') return zone;
  const moment = { year, month, day, minutes: endOfDay ? 0 : hour * HOUR + minute, second, fraction, zone };
  return endOfDay && type === 'dateTime' ? { ...moment, ...nextDay(moment) } : moment;
}

const pad = (value: number | bigint, width = 2): string => String(value).padStart(width, '0');
const clock = (minutes: number): string => `${pad(Math.floor(minutes / HOUR))}:${pad(minutes % HOUR)}`;

function write(layout: string, { year, month, day, minutes, second, fraction, zone }: Moment): string {
  const fields = layout.replace(FIELD, (field) => {
    if (field === 'Y') return year < 0n ? `-${pad(-year, 4)}` : pad(year, 4);
    if (field === 't') return `${clock(minutes)}:${pad(second)}${fraction && `.${fraction}`}`;
    return pad(field === 'M' ? month : day);
  });
  if (zone === undefined) return fields;
  return zone === 0 ? `${fields}Z` : `${fields}${zone < 0 ? '-' : '+'}${clock(Math.abs(zone))}`;
}

export function dateReader(type: DateType, needsZone = false): Reader {
  const { layout, normalize } = FORMATS[type];
  const make = literalsOf(type);
  return (lexical) => {
    const moment = parse(type, lexical);
    if (typeof moment === 'string') return moment;
    if (moment.zone !== undefined) return make(write(layout, normalize(moment, moment.zone)));
    return needsZone ? 'expected a time zone, such as Z or +01:00' : make(write(layout, moment));
  };
}

export const dateTypeOf = ({ datatype }: Literal): DateType | undefined =>
  DATE_TYPES.find((type) => datatype === XSD + type);

/** Of a well-formed value. */
export function momentOf(type: DateType, lexical: string): Moment {
  const moment = parse(type, lexical);
  if (typeof moment === 'string') throw new Error(`${lexical} is no canonical xsd:${type}: ${moment}.`);
  return moment;
}

/** With the fields that the datatype has. */
export const dateLiteral = (type: DateType, moment: Moment): Literal =>
  dateReader(type)(write(FORMATS[type].layout, moment)) as Literal;

/** The seconds since 0000-01-01T00:00:00Z, times ten for each digit of the fraction. No zone counts as UTC. */
function scaledSeconds(moment: Moment): bigint {
  const { minutes, second, fraction, zone = 0 } = moment;
  const seconds = dayNumber(moment) * 86_400n + BigInt((minutes - zone) * 60 + second);
  return seconds * 10n ** BigInt(fraction.length) + BigInt(fraction);
}

export const instantOf = (moment: Moment): Fraction =>
  ratio(scaledSeconds(moment), 10n ** BigInt(moment.fraction.length));

/** The inverse of `instantOf`, for an instant with a finite decimal form. */
export function momentAt(instant: Fraction, zone: number | undefined): Moment {
  const local = minus(instant, whole(-60 * (zone ?? 0)));
  const day = floor(over(local, whole(86_400)));
  const [seconds = '', fraction = ''] = exactLiteral(minus(local, whole(day * 86_400n))).value.split('.');
  return {
    ...dayOfNumber(day),
    minutes: Math.floor(Number(seconds) / 60),
    second: Number(seconds) % 60,
    fraction,
    zone,
  };
}

/** The rank of the instant at which a well-formed value starts. */
export function dateRank(type: DateType, lexical: string): string {
  const moment = momentOf(type, lexical);
  return numeralRank(`${scaledSeconds(moment)}E-${moment.fraction.length}`);
}
