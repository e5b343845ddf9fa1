import type { CsvOptions } from '../common/csv-options.ts';

/** A cell's lexical form under each of two conventions, where it has one. */
export type Readings = readonly [first: string | undefined, second: string | undefined];

/** A choice that a column makes once for all its cells. */
export interface Convention {
  readonly option: keyof CsvOptions;
  readonly values: readonly [string, string];
  readonly descriptions: readonly [string, string];
}

export const DECIMAL_SEPARATOR: Convention = {
  option: 'decimalSeparator',
  values: ['POINT', 'COMMA'],
  descriptions: ['with a decimal point', 'with a decimal comma'],
};

export const DATE_ORDER: Convention = {
  option: 'dateOrder',
  values: ['DAY_FIRST', 'MONTH_FIRST'],
  descriptions: ['with the day first', 'with the month first'],
};

export const either = (lexical: string): Readings => [lexical, lexical];

/** Full-width forms, the minus sign and unusual spaces, as ASCII. Not NFKC, which would make 102 of 10². */
export const toAscii = (text: string): string =>
  text
    .replaceAll(/[！-～]/g, (character) => character.normalize('NFKC'))
    .replaceAll('−', '-')
    .replaceAll(/\s+/g, ' ');

/** Digits are grouped in threes, or as in India. */
const numeral = (decimal: string, thousands: string): RegExp =>
  new RegExp(
    String.raw`^(?<sign>[+-]?)(?<whole>\d*|[1-9]\d{0,2}(?<mark>[${thousands} '’])\d{3}(?:\k<mark>\d{3})*` +
      String.raw`|[1-9]\d?(?:[${thousands}]\d\d)+[${thousands}]\d{3})` +
      String.raw`(?:[${decimal}](?<fraction>\d*))?(?:e(?<exponent>[+-]?\d{1,3}))?$`,
    'i',
  );

const NUMERALS = [numeral('.', ','), numeral(',', '.')] as const;

function plainNumber(text: string, pattern: RegExp): string | undefined {
  const { sign = '', whole = '', fraction = '', exponent = '0' } = pattern.exec(text)?.groups ?? {};
  const digits = whole.replaceAll(/\D/g, '') + fraction;
  if (digits === '') return undefined;
  const point = digits.length - fraction.length + Number(exponent);
  if (point <= 0) return `${sign}0.${'0'.repeat(-point)}${digits}`;
  return (
    sign + (point >= digits.length ? digits.padEnd(point, '0') : `${digits.slice(0, point)}.${digits.slice(point)}`)
  );
}

export const readNumber = (text: string): Readings =>
  /^\d+$/.test(text) ? either(text) : [plainNumber(text, NUMERALS[0]), plainNumber(text, NUMERALS[1])];

export function readBoolean(text: string): Readings {
  if (/^(?:true|yes)$/i.test(text)) return either('true');
  return either(/^(?:false|no)$/i.test(text) ? 'false' : text);
}

const twoDigits = (number: string | number): string => String(number).padStart(2, '0');

function clockTime(text: string): string {
  const [, hour, minute, second = ':00', half, zone = ''] =
    /^(\d\d?)(:\d\d)(:\d\d(?:[.,]\d+)?)? ?(?:([ap])m)? ?(Z|UTC|[+-]\d\d:\d\d)?$/i.exec(text) ?? [];
  if (hour === undefined || (half && Number(hour) > 12)) return text;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  return twoDigits(hours) + minute + second.replace(',', '.') + zone.replace(/utc|z/i, 'Z');
}

export const readTime = (text: string): Readings => either(clockTime(text));

const MONTHS = 'january february march april may june july august september october november december'.split(' ');

function isoDate(year: string, month: string, day: string): string | undefined {
  const number = /\d/.test(month)
    ? Number(month)
    : MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1;
  return number >= 1 && number <= 12 ? `${year}-${twoDigits(number)}-${twoDigits(day)}` : undefined;
}

/** A year has four digits: nothing tells the century of 31/12/24. */
function calendarDate(text: string): Readings {
  const [, a = '', b = '', c = ''] =
    /^(\d+|[a-z]{3,})(?:[-/ ]|\. ?)(\d\d?|[a-z]{3,})(?:[-/ ]|[.,] ?)(\d+)$/i.exec(text) ?? [];
  if (/^\d{4}$/.test(a)) return either(isoDate(a, b, c) ?? text);
  if (c.length !== 4) return either(text);
  if (/\D/.test(b)) return either(isoDate(c, b, a) ?? text);
  return /\D/.test(a) ? either(isoDate(c, a, b) ?? text) : [isoDate(c, b, a), isoDate(c, a, b)];
}

/** Spreadsheets give a date the time of midnight. */
export const readDate = (text: string): Readings => calendarDate(text.replace(/[ T]0?0:00(?::00(?:\.0+)?)?$/, ''));

export function readDateTime(text: string): Readings {
  const [, date, time] = /^(.+?\d)(?:T|,? )(\d\d?:.+)$/.exec(text) ?? [];
  if (date === undefined || time === undefined) return either(text);
  const [first, second] = calendarDate(date).map((day) => day && `${day}T${clockTime(time)}`);
  return [first, second];
}
