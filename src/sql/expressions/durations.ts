// Sums and differences of dates, times and durations, as in XPath. No zone counts as UTC.
import {
  clockOf,
  hasPlainYear,
  localOf,
  minutesOf,
  type Moment,
  momentOf,
  OUTSIDE_YEARS,
  timeZone,
  zoneOf,
} from './dates.ts';
import { type Fixed, fixedOf, fixedText, fractionOf, fractionText, UNIT } from './decimals.ts';
import { datatypeOf, mayBe, refuse, type Row, tagOf, type Value } from './row.ts';

const MOMENTS: readonly Moment[] = ['#dateTime', '#date', '#time'];
const DAY = 86_400;

const TOO_LONG = refuse('Arithmetic on a duration of over 12 digits in one unit, or on over 18 digits after the point');

/** The seconds are `Fixed`. All three parts have its sign, and are null for what is no duration. */
interface Duration extends Fixed {
  readonly months: string;
}

const fits = (text: string): string =>
  `${text} NOT GLOB '*${'[0-9]'.repeat(13)}[YD]*' AND ${text} NOT GLOB '*.${'[0-9]'.repeat(19)}*'`;

/** Of a canonical text. */
function partsOf(row: Row, text: string, direction = 1): Duration {
  const mark = `instr(${text} || 'T', 'T')`;
  const [date, time] = [row.let(`substr(${text}, 1, ${mark})`), row.let(`substr(${text}, ${mark})`)];
  const numeral = (part: string, unit: string): string => {
    const head = row.let(`substr(${part}, 1, max(instr(${part}, '${unit}') - 1, 0))`);
    return row.let(`substr(${head}, length(rtrim(${head}, '0123456789.')) + 1)`);
  };
  const count = (part: string, unit: string): string => `CAST(${numeral(part, unit)} AS INTEGER)`;
  const signed = (sql: string): string => row.let(`(${sql}) * iif(${text} GLOB '-*', ${-direction}, ${direction})`);
  const seconds = numeral(time, 'S');
  return {
    months: signed(`${count(date, 'Y')} * 12 + ${count(date, 'M')}`),
    whole: signed(
      `${count(date, 'D')} * ${DAY} + ${count(time, 'H')} * 3600 + ${count(time, 'M')} * 60 + ${count(time, 'S')}`,
    ),
    fraction: signed(fractionOf(`substr(${seconds}, instr(${seconds} || '.', '.') + 1)`)),
  };
}

const durationOf = (row: Row, { type, text }: Value, direction = 1): Duration =>
  partsOf(row, row.let(`iif(${type} = '#duration', iif(${fits(text)}, ${text}, ${TOO_LONG}), NULL)`), direction);

/** Its months, or else its seconds. Null for a huge one. */
export function durationNumeral(row: Row, { type, text }: Value): string {
  const duration = partsOf(row, row.let(`iif(${type} = '#duration' AND ${fits(text)}, ${text}, NULL)`));
  return `iif(${duration.months} = 0, ${fixedText(row, duration)}, CAST(${duration.months} AS TEXT))`;
}

/** An error if the months and the seconds differ in sign. `type` is the SQL for the start of its key as written. */
function toDuration(row: Row, months: string, seconds: Fixed, type: string): Value {
  const [total, numeral] = [row.let(months), fixedText(row, seconds)];
  const sign = row.let(`iif(${numeral} GLOB '-*', -1, ${numeral} != '0')`);
  const { whole, fraction } = fixedOf(row, row.typed('', `ltrim(${numeral}, '-')`));
  const part = (count: string, unit: string): string => `iif(${count} = 0, '', (${count}) || '${unit}')`;
  const last = `iif(${fraction} = 0, ${part(`${whole} % 60`, 'S')}, (${whole} % 60) || ${fractionText(fraction)} || 'S')`;
  const time = row.let(`${part(`${whole} / 3600 % 24`, 'H')} || ${part(`${whole} / 60 % 60`, 'M')} || ${last}`);
  const date = `${part(`abs(${total}) / 12`, 'Y')} || ${part(`abs(${total}) % 12`, 'M')} || ${part(`${whole} / ${DAY}`, 'D')}`;
  const value = row.typed(
    '#duration',
    `CASE WHEN ${total} = 0 AND ${sign} = 0 THEN 'PT0S' WHEN ${total} * ${sign} >= 0 ` +
      `THEN iif(${total} + ${sign} < 0, '-P', 'P') || ${date} || iif(${time} = '', '', 'T' || ${time}) END`,
  );
  const tag = row.let(type);
  return row.spelled(
    value,
    `${tag} || iif(${value.text} = 'PT0S' AND ${tag} GLOB '*#yearMonth*', 'P0M', ${value.text})`,
  );
}

const DAY_TIME = tagOf('#dayTimeDuration');

/** TIMEZONE. */
export function offsetOf(row: Row, value: Value): Value {
  const zone = row.let(`nullif(${timeZone(row, value).text}, '')`);
  return toDuration(row, '0', { whole: `${minutesOf(zone)} * 60`, fraction: '0' }, DAY_TIME);
}

/** Null unless `applies`, and it has one of the types. */
function readingOf(
  row: Row,
  value: Value,
  types: readonly Moment[],
  applies: string,
): { clock: string; zone: string; fraction: string } {
  const any = row.let(`iif(${applies}, ${clockOf(row, value, types)}, NULL)`);
  const clock = row.let(
    `CASE WHEN NOT ${hasPlainYear(any)} THEN ${OUTSIDE_YEARS} WHEN length(rtrim(${any}, '0')) > 38 THEN ${TOO_LONG} ELSE ${any} END`,
  );
  return { clock, zone: zoneOf(row, localOf(row, value).text), fraction: fractionOf(`substr(${clock}, 21)`) };
}

function between(row: Row, left: Value, right: Value, types: readonly Moment[]): Value {
  const [a, b] = [left, right].map((value) => {
    const { clock, zone, fraction } = readingOf(row, value, types, `${left.type} = ${right.type}`);
    return { whole: `unixepoch(substr(${clock}, 1, 19) || ${zone})`, fraction };
  }) as [Fixed, Fixed];
  return toDuration(
    row,
    '0',
    { whole: `${a.whole} - ${b.whole}`, fraction: `${a.fraction} - ${b.fraction}` },
    DAY_TIME,
  );
}

/** Months come first, and a day that the new month lacks becomes its last. The zone stays. */
function shifted(row: Row, value: Value, type: Moment, by: Duration): Value {
  const applies = type === '#time' ? `${by.months} = 0` : `${by.months} IS NOT NULL`;
  const { clock, zone, fraction } = readingOf(row, value, [type], applies);
  const months = row.let(`substr(${clock}, 1, 4) * 12 + substr(${clock}, 6, 2) - 1 + ${by.months}`);
  const month = row.let(`printf('%04d-%02d-', ${months} / 12, ${months} % 12 + 1)`);
  const last = `iif(${months} % 12 = 11, '31', strftime('%d', ${month} || '01', '+1 month', '-1 day'))`;
  const rest = row.let(`${fraction} + ${by.fraction}`);
  const carry = `((${rest} >= ${UNIT}) - (${rest} < 0))`;
  const start = `unixepoch(${month} || min(substr(${clock}, 9, 2), ${last}) || substr(${clock}, 11, 9))`;
  const seconds = `${start} + ${by.whole}${type === '#time' ? ` % ${DAY}` : ''} + ${carry}`;
  const format = { '#dateTime': '%Y-%m-%dT%H:%M:%S', '#date': '%Y-%m-%d', '#time': '%H:%M:%S' }[type];
  const local = `coalesce(strftime('${format}', ${seconds}, 'unixepoch'), ${OUTSIDE_YEARS})`;
  const places = type === '#date' ? "''" : fractionText(`${rest} - ${carry} * ${UNIT}`);
  return momentOf(row, type, row.let(`iif(${clock} IS NULL, NULL, ${local} || ${places} || ${zone})`));
}

/** One value for each pair of types that the operands may have. All but one at most are errors. */
export function temporalSums(row: Row, operator: '+' | '-', left: Value, right: Value): Value[] {
  const direction = operator === '+' ? 1 : -1;
  const momentsIn = (value: Value): Moment[] => MOMENTS.filter((type) => mayBe(value, type));
  const moved = (moment: Value, duration: Value): Value[] =>
    mayBe(duration, '#duration')
      ? momentsIn(moment).map((type) => shifted(row, moment, type, durationOf(row, duration, direction)))
      : [];
  const sums = [...moved(left, right), ...(operator === '+' ? moved(right, left) : [])];
  const shared = momentsIn(left).filter((type) => mayBe(right, type));
  if (operator === '-' && shared.length > 0) sums.push(between(row, left, right, shared));
  if (mayBe(left, '#duration') && mayBe(right, '#duration')) {
    const [a, b] = [durationOf(row, left), durationOf(row, right, direction)];
    const [first, second] = [left, right].map((value) => row.asWritten(value).type);
    const type = `iif(${first} = ${second}, '"' || ${datatypeOf(first!)} || '"', ${tagOf('#duration')})`;
    const seconds = { whole: `${a.whole} + ${b.whole}`, fraction: `${a.fraction} + ${b.fraction}` };
    sums.push(toDuration(row, `${a.months} + ${b.months}`, seconds, type));
  }
  return sums;
}
