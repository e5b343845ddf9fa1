import { pipeline } from 'node:stream/promises';
import { OntoliteError } from '../logic/errors.ts';
import { hasCode } from '../store/database.ts';
import { about } from './about.ts';

/** Control characters, and the marks that reorder a line. */
const UNPRINTABLE = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

const escape = (character: string): string =>
  ({ '\n': '\\n', '\r': '\\r', '\t': '\\t' })[character] ??
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** One line that a terminal shows and does not obey. The escapes are those of JSON. */
export const printable = (text: string): string => text.replaceAll(UNPRINTABLE, escape);

export const say = (line: string): void => console.log(printable(line));

/** Goes to standard error, so that standard output holds only the result. */
export const remark = (line: string): void => console.error(printable(line));

export const warn = (warning: string): void => remark(`Warning: ${warning}`);

/** As `toLocaleString` would, which first loads 8 MB. */
export const grouped = (count: number): string => String(count).replaceAll(/\B(?=(?:\d{3})+$)/g, ',');

export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Writes to standard output as fast as it is read. A file or a pipe gets the text unchanged. */
export async function print(chunks: Iterable<string> | AsyncIterable<string>): Promise<void> {
  async function* shown(): AsyncGenerator<string> {
    for await (const chunk of chunks) yield process.stdout.isTTY ? chunk.split('\n').map(printable).join('\n') : chunk;
  }
  try {
    await pipeline(shown, process.stdout, { end: false });
  } catch (error) {
    // The reader, such as `head`, has all that it wants.
    if (hasCode(error, /^EPIPE$/)) return;
    throw error instanceof OntoliteError ? error : about('standard output', error);
  }
}
