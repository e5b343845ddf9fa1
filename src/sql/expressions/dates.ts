import { decimalText, numeralOf } from './numerals.ts';
import { listOf, refuse, type Row, type Value } from './row.ts';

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

const zoneOf = (row: Row, text: string): string =>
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

const hasPlainYear = (text: string): string => `${text} GLOB '[0-9][0-9][0-9][0-9]-*'`;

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
  const moment = padded(row, value, types);
  const start = `instr(${moment}, 'T') + ${offset}`;
  if (name !== 'YEAR' && name !== 'SECONDS') return row.integer(`CAST(substr(${moment}, ${start}, 2) AS INTEGER)`);
  const numeral = row.let(name === 'YEAR' ? `substr(${moment}, 1, ${start} - 7)` : `substr(${moment}, ${start})`);
  const text = row.let(decimalText(numeralOf(row, numeral)));
  return { ...row.literal(`iif(instr(${text}, '.'), '#decimal', '#integer')`, text), types: ['#integer', '#decimal'] };
}

export const timeZone = (row: Row, { type, text }: Value): Value =>
  row.typed('', `iif(${type} IN ${listOf(MOMENT_TYPES)}, ${zoneOf(row, text)}, NULL)`);

const trimmed = (fraction: string): string => `rtrim(rtrim(${fraction}, '0'), '.')`;

/** SQLite reads the clock once for a statement that returns one row. */
export const now = (row: Row): Value =>
  row.typed(
    '#dateTime',
    `strftime('%Y-%m-%dT%H:%M:%S', 'now') || ${trimmed("substr(strftime('%f', 'now'), 3)")} || 'Z'`,
  );

const DAY = String.raw`-?([1-9]\d\d\d+|0\d\d\d)-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])`;
const TIME = String.raw`T(([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?|24:00:00(\.0+)?)`;
const ZONE = String.raw`(Z|(\+|-)((0\d|1[0-3]):[0-5]\d|14:00))?`;

/** The canonical form of an xsd:date or xsd:dateTime, or null if the text is none. */
export function readMoment(row: Row, type: '#date' | '#dateTime', text: string): string {
  const pattern = row.tables.text(`^${DAY}${type === '#date' ? '' : TIME}${ZONE}$`);
  const [day, zone] = [`substr(${text}, 1, 10)`, zoneOf(row, text)];
  const inUtc = `strftime('%Y-%m-%dT%H:%M:%S', substr(${text}, 1, 19) || ${zone}, '+0 days')`;
  const fraction = trimmed(`substr(${withoutZone(row, text)}, 20)`);
  const moved = (days: string, sign: string): string =>
    `date(${day}, '${days} days') || '${sign}' || strftime('%H:%M', '2000-01-01T00:00+' || substr(${zone}, 2))`;
  const canonical = row.let(
    type === '#dateTime'
      ? `${inUtc} || ${fraction} || iif(${zone} = '', '', 'Z')`
      : `CASE WHEN ${zone} IN ('+00:00', '-00:00') THEN ${day} || 'Z' WHEN ${zone} GLOB '+*' AND ${zone} > '+12:00' THEN ${moved('-1', '-')} ` +
          `WHEN ${zone} GLOB '-*' AND ${zone} >= '-12:00' THEN ${moved('+1', '+')} ELSE ${text} END`,
  );
  return (
    `CASE WHEN ${text} IS NULL OR NOT ${text} REGEXP ${pattern} THEN NULL WHEN NOT coalesce(${hasPlainYear(text)} AND ${hasPlainYear(canonical)}, 0) ` +
    `THEN ${refuse('Making a date outside the years 0 to 9999')} WHEN date(${day}, '+0 days') = ${day} THEN ${canonical} END`
  );
}

/** The lexical form of a date as a date and time, or the reverse. */
export function converted(row: Row, to: '#date' | '#dateTime', { text }: Value): string {
  const local =
    to === '#date' ? `substr(${text}, 1, instr(${text}, 'T') - 1)` : `${withoutZone(row, text)} || 'T00:00:00'`;
  return `${local} || ${zoneOf(row, text)}`;
}
