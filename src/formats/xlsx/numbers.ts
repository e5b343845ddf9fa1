import { readNumber } from '../csv/spellings.ts';

/** What a cell's format makes of its number. Rounding, grouping and units only change how it looks. */
export type NumberFormat =
  | { readonly kind: 'number' | 'date' | 'dateTime' | 'time' | 'duration' }
  /** A code with leading zeros, such as 00000-0000. The digits go in the places of the zeros. */
  | { readonly kind: 'code'; readonly pattern: string };

/** As text, and in the form of XML Schema. */
export type Content = readonly [text: string, value: string];

const DAY = 86_400_000;
const SIGNIFICANT_DIGITS = 15;

/** The formats that a file need not spell out (ECMA-376, 18.8.30). From 27 on, most are East Asian or Thai. */
const BUILT_IN: readonly (readonly [first: number, last: number, kind: 'date' | 'dateTime' | 'time' | 'duration'])[] = [
  [14, 17, 'date'],
  [18, 21, 'time'],
  [22, 22, 'dateTime'],
  [27, 31, 'date'],
  [32, 35, 'time'],
  [36, 36, 'date'],
  [45, 45, 'time'],
  [46, 46, 'duration'],
  [47, 47, 'time'],
  [50, 58, 'date'],
  [71, 74, 'date'],
  [75, 76, 'time'],
  [77, 77, 'dateTime'],
  [78, 78, 'time'],
  [79, 79, 'duration'],
  [80, 80, 'time'],
  [81, 81, 'date'],
];

export function numberFormat(id: number, code: string | undefined): NumberFormat {
  if (code === undefined) return { kind: BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2] ?? 'number' };
  const pattern = code.replaceAll(/\\(?=[ ./-])|"(?=[ ./-]")|(?<="[ ./-])"/g, '');
  if (/^0+(?:[ /-]0+)+$|^00+$/.test(pattern)) return { kind: 'code', pattern };
  const bare = code.replaceAll(/"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]|general/gi, '').split(';')[0]!;
  if (bare.includes('[')) return { kind: 'duration' };
  // Places for digits make it a number whatever letters stand by, except for the fraction of a second.
  if (/[0#?]/.test(bare.replace(/s[.,]0+/i, 's'))) return { kind: 'number' };
  const hasTime = /[hs]/i.test(bare);
  // "m" is a minute beside hours or seconds, and otherwise a month.
  const hasDate = /[yd]|mmm/i.test(bare) || (!hasTime && /m/i.test(bare));
  return { kind: hasDate ? (hasTime ? 'dateTime' : 'date') : hasTime ? 'time' : 'number' };
}

function decimal(stored: string): string {
  // Other producers than Excel write all the digits of a long integer.
  if (/^-?\d+$/.test(stored)) return stored;
  const rounded = Number(Number(stored).toPrecision(SIGNIFICANT_DIGITS));
  // The exponent shows that digits were lost, so a column of integers refuses it.
  if (Math.abs(rounded) >= 10 ** SIGNIFICANT_DIGITS) return rounded.toExponential().toUpperCase();
  const text = String(rounded);
  return text.includes('e') ? readNumber(text)[0]! : text;
}

function padded(digits: string, pattern: string): string {
  const left = Array.from(digits);
  const places = Array.from(pattern).toReversed();
  const filled = places.map((place) => (place === '0' ? (left.pop() ?? '0') : place));
  return left.join('') + filled.toReversed().join('');
}

const clock = (milliseconds: number): string =>
  new Date(milliseconds)
    .toISOString()
    .slice(11, -1)
    .replace(/\.?0{1,3}$/, (zeros, at: number) => (at < 8 ? zeros : ''));

/** Undefined outside the years that Excel shows. */
function calendarDay(days: number, epoch: 1900 | 1904): string | undefined {
  // Excel takes 1900 for a leap year.
  if (epoch === 1900 && days === 60) return '1900-02-29';
  const first = epoch === 1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days > 0 && days < 60 ? 31 : 30);
  const date = new Date(first + days * DAY);
  const year = date.getUTCFullYear();
  return year >= 1 && year <= 9999 ? date.toISOString().slice(0, 10) : undefined;
}

export const dated = (day: string, time: string, format: NumberFormat | undefined): Content => [
  format?.kind !== 'dateTime' && time === '00:00:00' ? day : `${day}T${time}`,
  `${day}T${time}`,
];

const same = (text: string): Content => [text, text];

/** `stored` is a finite number. Dates and times are counted in days. */
export function numberContent(stored: string, format: NumberFormat | undefined, epoch: 1900 | 1904): Content {
  const number = decimal(stored);
  if (format === undefined || format.kind === 'number') return same(number);
  if (format.kind === 'code') return [/^\d+$/.test(number) ? padded(number, format.pattern) : number, number];
  const milliseconds = Math.round(Number(stored) * DAY);
  if (!Number.isSafeInteger(milliseconds)) return same(number);
  if (format.kind === 'duration') {
    const length = Math.abs(milliseconds);
    const [hours, minutes] = [Math.floor(length / 3_600_000), Math.floor(length / 60_000) % 60];
    return same(`${milliseconds < 0 ? '-' : ''}PT${hours}H${minutes}M${(length % 60_000) / 1000}S`);
  }
  const days = Math.floor(milliseconds / DAY);
  const time = clock(milliseconds - days * DAY);
  if (format.kind === 'time' && days === 0) return same(time);
  const day = calendarDay(days, epoch);
  return day === undefined ? same(number) : dated(day, time, format);
}
