import { decimalIf } from './arithmetic.ts';
import { decimalText, numeralOf } from './numerals.ts';
import { listOf, refuse, type Row, tagOf, type Value } from './row.ts';

/** What each type needs before and after it to be a date and a time, as in logic/values/dates.ts. */
const PADDING: Readonly<Record<string, readonly [before: string, skipped: number, after: string]>> = {
  '#dateTime': ['', 0, ''],
  '#date': ['', 0, 'T00:00:00'],
  '#time': ['1972-12-01T', 0, ''],
  '#gYearMonth': ['', 0, '-01T00:00:00'],
  '#gYear': ['', 0, '-12-01T00:00:00'],
  '#gMonthDay': ['1972', 1, 'T00:00:00'],
  '#gMonth': ['1972', 1, '-01T00:00:00'],
  '#gDay': ['1972-12', 2, 'T00:00:00'],
};

export const MOMENT_TYPES = Object.keys(PADDING);

const SECONDS_BEFORE_1970 = 62_167_219_200;

export const zoneOf = (row: Row, text: string): string =>
  row.let(`CASE WHEN ${text} GLOB '*Z' THEN 'Z' WHEN ${text} GLOB '*[+-]??:??' THEN substr(${text}, -6) ELSE '' END`);

const withoutZone = (row: Row, text: string): string =>
  `substr(${text}, 1, length(${text}) - length(${zoneOf(row, text)}))`;

/** As an xsd:dateTime without its zone. Null unless it has one of the types. */
function padded(row: Row, { type, text }: Value, types: readonly string[]): string {
  const local = row.let(withoutZone(row, text));
  const cases = types.map((one) => {
    const [before, skipped, after] = PADDING[one]!;
    return `WHEN '${one}' THEN '${before}' || substr(${local}, ${skipped + 1}) || '${after}'`;
  });
  return row.let(`CASE ${type} ${cases.join(' ')} END`);
}

/** As it was written, and so in its own zone. */
export const localOf = (row: Row, value: Value): Value =>
  value.written ? { ...value, text: row.let(`trim(${row.asWritten(value).text}, char(32, 9, 10, 13))`) } : value;

/** What the clock and the calendar of its own zone show, as an xsd:dateTime without a zone. */
export function clockOf(row: Row, value: Value, types: readonly string[]): string {
  const moment = padded(row, localOf(row, value), types);
  if (!value.written) return moment;
  const nextDay = `date(substr(${moment}, 1, 10), '+' || (${value.type} = '#dateTime') || ' days') || 'T00:00:00'`;
  return row.let(`iif(instr(${moment}, 'T24'), ${nextDay}, ${moment})`);
}

export const hasPlainYear = (text: string): string => `${text} GLOB '[0-9][0-9][0-9][0-9]-*'`;

/** The numeral of the seconds since the year 0. Null outside the years that SQLite knows. */
export function secondsOf(row: Row, value: Value, types: readonly string[]): string {
  const moment = padded(row, value, types);
  const seconds = `unixepoch(substr(${moment}, 1, 19) || ${zoneOf(row, value.text)}) + ${SECONDS_BEFORE_1970}`;
  return `iif(${hasPlainYear(moment)}, (${seconds}) || substr(${moment}, 20), NULL)`;
}

/** The types that have each field, and where it starts, counted from the T. */
const FIELDS = {
  YEAR: [['#dateTime', '#date', '#gYearMonth', '#gYear'], 0],
  MONTH: [['#dateTime', '#date', '#gYearMonth', '#gMonthDay', '#gMonth'], -5],
  DAY: [['#dateTime', '#date', '#gMonthDay', '#gDay'], -2],
  HOURS: [['#dateTime', '#time'], 1],
  MINUTES: [['#dateTime', '#time'], 4],
  SECONDS: [['#dateTime', '#time'], 7],
} as const;

export const FIELD_NAMES = Object.keys(FIELDS) as readonly (keyof typeof FIELDS)[];

export function field(row: Row, name: keyof typeof FIELDS, value: Value): Value {
  const [types, offset] = FIELDS[name];
  const moment = clockOf(row, value, types);
  const start = `instr(${moment}, 'T') + ${offset}`;
  if (name !== 'YEAR' && name !== 'SECONDS') return row.integer(`CAST(substr(${moment}, ${start}, 2) AS INTEGER)`);
  const numeral = row.let(name === 'YEAR' ? `substr(${moment}, 1, ${start} - 7)` : `substr(${moment}, ${start})`);
  const text = row.let(decimalText(numeralOf(row, numeral)));
  const number = row.literal(`iif(instr(${text}, '.'), '#decimal', '#integer')`, text);
  return decimalIf(row, name === 'SECONDS' ? '1' : '0', { ...number, types: ['#integer', '#decimal'] });
}

/** TZ. */
export const timeZone = (row: Row, value: Value): Value =>
  row.typed('', `iif(${value.type} IN ${listOf(MOMENT_TYPES)}, ${zoneOf(row, localOf(row, value).text)}, NULL)`);

/** How far a zone is ahead of UTC. */
export const minutesOf = (zone: string): string =>
  `(substr(${zone}, 2, 2) * 60 + substr(${zone}, 5, 2)) * iif(${zone} GLOB '-*', -1, 1)`;

export type Moment = '#date' | '#dateTime' | '#time';

export const OUTSIDE_YEARS = refuse('Making a date outside the years 0 to 9999');

const TWO = '[0-9][0-9]';

function canonicalTime(row: Row, text: string, zone: string, fraction: string): string {
  // A time does not wrap at midnight: it takes the nearest whole-hour zone in which it stays within the day.
  const minutes = row.let(`substr(${text}, 1, 2) % 24 * 60 + substr(${text}, 4, 2) - ${minutesOf(zone)} + 1440`);
  const hour = row.let(`min(max(${minutes} / 60 - 24, 0), 23)`);
  const ahead = row.let(`${hour} - ${minutes} / 60 + 24`);
  const moved = `CASE WHEN ${zone} = '' THEN '' WHEN ${ahead} = 0 THEN 'Z' ELSE printf('%+03d:00', ${ahead}) END`;
  return `printf('%02d:%02d', ${hour}, ${minutes} % 60) || substr(${text}, 6, 3) || ${fraction} || ${moved}`;
}

/** The value of a well-formed text, or of null. */
export function momentOf(row: Row, type: Moment, text: string): Value {
  const [day, zone] = [`substr(${text}, 1, 10)`, zoneOf(row, text)];
  const fraction = `rtrim(rtrim(substr(${withoutZone(row, text)}, ${type === '#time' ? 9 : 20}), '0'), '.')`;
  const inUtc = `strftime('%Y-%m-%dT%H:%M:%S', substr(${text}, 1, 19) || ${zone}, '+0 days')`;
  const moved = (days: string, sign: string): string =>
    `date(${day}, '${days} days') || '${sign}' || strftime('%H:%M', '2000-01-01T00:00+' || substr(${zone}, 2))`;
  const canonical = row.let(
    type === '#time'
      ? canonicalTime(row, text, zone, fraction)
      : type === '#dateTime'
        ? `${inUtc} || ${fraction} || iif(${zone} = '', '', 'Z')`
        : `CASE WHEN ${zone} IN ('+00:00', '-00:00') THEN ${day} || 'Z' WHEN ${zone} GLOB '+*' AND ${zone} > '+12:00' THEN ${moved('-1', '-')} ` +
          `WHEN ${zone} GLOB '-*' AND ${zone} >= '-12:00' THEN ${moved('+1', '+')} ELSE ${text} END`,
  );
  const checked = `CASE WHEN ${text} IS NULL THEN NULL WHEN ${hasPlainYear(canonical)} THEN ${canonical} ELSE ${OUTSIDE_YEARS} END`;
  return row.spelled(row.typed(type, type === '#time' ? canonical : checked), `${tagOf(type)} || ${text}`);
}

/** An error if the text is not of the type. */
export function readMoment(row: Row, type: Moment, text: string): Value {
  const [zone, local] = [zoneOf(row, text), row.let(withoutZone(row, text))];
  const isZone = `(${zone} IN ('', 'Z') OR ${zone} GLOB '?${TWO}:[0-5][0-9]' AND substr(${zone}, 2) <= '14:00')`;
  const [day, time] = [`substr(${local}, 1, 10)`, row.let(type === '#time' ? local : `substr(${local}, 12)`)];
  const isDay = `${local} GLOB '${TWO}${TWO}-${TWO}-${TWO}${type === '#date' ? '' : 'T*'}' AND date(${day}, '+0 days') = ${day}`;
  const isTime =
    `${time} GLOB '${TWO}:[0-5][0-9]:[0-5][0-9]*' AND (${time} < '24' OR rtrim(${time}, '0.') = '24:00:') AND ` +
    `(length(${time}) = 8 OR substr(${time}, 9) GLOB '.?*' AND substr(${time}, 10) NOT GLOB '*[^0-9]*')`;
  const tests = [isZone, ...(type === '#time' ? [] : [isDay]), ...(type === '#date' ? [] : [isTime])];
  const isFar = ['-', '[1-9]'].map((start) => `${text} GLOB '${start}${TWO}${TWO}*-${TWO}-${TWO}*'`).join(' OR ');
  const far = type === '#time' ? '' : ` WHEN ${isFar} THEN ${OUTSIDE_YEARS}`;
  return momentOf(row, type, row.let(`CASE WHEN ${tests.join(' AND ')} THEN ${text}${far} END`));
}

/** The lexical form of a date and time as a date or a time, or of a date as a date and time. Null for any other. */
export function converted(row: Row, to: Moment, value: Value): string {
  const clock = clockOf(row, value, [to === '#dateTime' ? '#date' : '#dateTime']);
  const mark = `instr(${clock}, 'T')`;
  const local = {
    '#dateTime': clock,
    '#date': `substr(${clock}, 1, ${mark} - 1)`,
    '#time': `substr(${clock}, ${mark} + 1)`,
  };
  return `${local[to]} || ${zoneOf(row, localOf(row, value).text)}`;
}
