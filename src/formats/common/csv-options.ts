import { invalidInput } from '../../logic/errors.ts';

/** Each is worked out from the file if left out. */
export interface CsvOptions {
  readonly idColumn?: string | null | undefined;
  readonly class?: string | null | undefined;
  readonly delimiter?: string | null | undefined;
  readonly headerLine?: number | null | undefined;
  readonly decimalSeparator?: 'POINT' | 'COMMA' | null | undefined;
  readonly dateOrder?: 'DAY_FIRST' | 'MONTH_FIRST' | null | undefined;
  /** Of a workbook. */
  readonly sheet?: string | null | undefined;
  /** The marks for a missing value. There are none if it is left out. */
  readonly missing?: readonly string[] | null | undefined;
}

export const DELIMITERS: readonly string[] = [',', ';', '\t', '|'];

/** Names an option for users of the API and of the command line alike. */
export const option = (name: keyof CsvOptions): string =>
  `the CSV option "${name}" (--${name.replaceAll(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)})`;

export const hasOptions = (options: object | undefined): boolean =>
  Object.values(options ?? {})
    .flat()
    .some((value) => value !== undefined && value !== null);

export function delimiterIn({ delimiter }: CsvOptions): string | undefined {
  if (delimiter === undefined || delimiter === null) return undefined;
  if (/^(?:tab|\\t)$/i.test(delimiter)) return '\t';
  if (/^[^"\r\n]$/u.test(delimiter)) return delimiter;
  const message = `Give ${option('delimiter')} as "tab", or as one character that is no quote or line break.`;
  throw invalidInput(message);
}
