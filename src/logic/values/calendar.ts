/** A day of the proleptic Gregorian calendar, in which year 0 is 1 BCE. */
export interface Day {
  readonly year: bigint;
  readonly month: number;
  readonly day: number;
}

const isLeapYear = (year: bigint): boolean => year % 4n === 0n && (year % 100n !== 0n || year % 400n === 0n);

export function daysInMonth(year: bigint, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return [4, 6, 9, 11].includes(month) ? 30 : 31;
}

export function nextDay({ year, month, day }: Day): Day {
  if (day < daysInMonth(year, month)) return { year, month, day: day + 1 };
  return month < 12 ? { year, month: month + 1, day: 1 } : { year: year + 1n, month: 1, day: 1 };
}

export function previousDay({ year, month, day }: Day): Day {
  if (day > 1) return { year, month, day: day - 1 };
  if (month > 1) return { year, month: month - 1, day: daysInMonth(year, month - 1) };
  return { year: year - 1n, month: 12, day: 31 };
}

const DAYS_IN_400_YEARS = 146_097n;
const MILLISECONDS_IN_DAY = 86_400_000;

/** Counts from 0000-01-01. The calendar repeats every 400 years, so `Date` only ever sees 2000 to 2399. */
export function dayNumber({ year, month, day }: Day): bigint {
  const yearOfCycle = ((year % 400n) + 400n) % 400n;
  const elapsed = Date.UTC(2000 + Number(yearOfCycle), month - 1, day) - Date.UTC(2000, 0, 1);
  return ((year - yearOfCycle) / 400n) * DAYS_IN_400_YEARS + BigInt(elapsed / MILLISECONDS_IN_DAY);
}

/** The inverse of `dayNumber`. */
export function dayOfNumber(number: bigint): Day {
  const dayOfCycle = ((number % DAYS_IN_400_YEARS) + DAYS_IN_400_YEARS) % DAYS_IN_400_YEARS;
  const date = new Date(Date.UTC(2000, 0, 1 + Number(dayOfCycle)));
  const year = ((number - dayOfCycle) / DAYS_IN_400_YEARS) * 400n + BigInt(date.getUTCFullYear() - 2000);
  return { year, month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}
