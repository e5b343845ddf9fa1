import { eachCharacter, type Row, zeros } from './row.ts';

/** A number as ±0.DIGITS × 10^exponent, with no zero at either end of the digits. Zero has none. */
export interface Numeral {
  readonly negative: string;
  readonly digits: string;
  readonly exponent: string;
}

/** Of a well-formed numeral, with or without a sign, a point and an exponent. */
export function numeralOf(row: Row, text: string): Numeral {
  const mark = row.let(`instr(upper(${text}) || 'E', 'E')`);
  const mantissa = row.let(`ltrim(substr(${text}, 1, ${mark} - 1), '+-')`);
  const significant = row.let(`ltrim(replace(${mantissa}, '.', ''), '0')`);
  const places = `max(length(${mantissa}) - instr(${mantissa} || '.', '.'), 0)`;
  return {
    negative: row.let(`${text} GLOB '-*'`),
    digits: row.let(`rtrim(${significant}, '0')`),
    exponent: row.let(`length(${significant}) - ${places} + CAST(substr(${text}, ${mark} + 1) AS INTEGER)`),
  };
}

/** Without a sign or an exponent. */
export const positional = ({ digits, exponent }: Numeral): string =>
  `CASE WHEN ${digits} = '' THEN '0' WHEN ${exponent} <= 0 THEN '0.' || ${zeros(`-${exponent}`)} || ${digits} ` +
  `WHEN ${exponent} < length(${digits}) THEN substr(${digits}, 1, ${exponent}) || '.' || substr(${digits}, ${exponent} + 1) ` +
  `ELSE ${digits} || ${zeros(`${exponent} - length(${digits})`)} END`;

/** The canonical form of an exact number. */
export const decimalText = (numeral: Numeral): string =>
  `iif(${numeral.negative} AND ${numeral.digits} != '', '-', '') || ${positional(numeral)}`;

/** `numeralRank` in SQL. */
export function rankOf({ negative, digits, exponent }: Numeral): string {
  const complement = eachCharacter(digits, (digit) => `9 - ${digit}`);
  return (
    `CASE WHEN ${digits} = '' THEN 'O' WHEN ${negative} THEN printf('N%04d%s~', 5000 - ${exponent}, ${complement}) ` +
    `WHEN NOT ${negative} THEN printf('P%04d%s', 5000 + ${exponent}, ${digits}) END`
  );
}
