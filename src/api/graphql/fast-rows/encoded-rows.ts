// From the database's JSON to the response's, without making a string for each cell and a list for each row. For
// 75,000 IRIs that takes 5 ms in place of 46.
import type { Names } from '../../../formats/common/document.ts';
import { abbreviated, type Namespace, namespacesOf, NO_NAMES } from '../../../formats/text/names.ts';
import { shortForm } from '../../../kb/read/answers.ts';

const [QUOTE, COMMA, LESS, GREATER, OPEN, BACKSLASH, CLOSE, UNDERSCORE] = [34, 44, 60, 62, 91, 92, 93, 95];
const MAX_BYTES_PER_UNIT = 3;
/** The most that stands between the texts of two cells, as in `>"],["<`. */
const PUNCTUATION = 7;
/** What that adds to the `","` between two keys. */
const GROWTH = 4;

const encoder = new TextEncoder();

/** A JSON array of term keys, and how far it has been read. */
interface Column {
  readonly text: string;
  /** Where its bytes are in the buffer, if each of its characters is one. */
  readonly offset: number | undefined;
  at: number;
}

/** Where the JSON string ends whose text starts at `from`. */
function closingQuote(text: string, from: number): number {
  for (let quote = text.indexOf('"', from); ; quote = text.indexOf('"', quote + 1)) {
    let before = quote - 1;
    while (text.charCodeAt(before) === BACKSLASH) before--;
    if ((quote - before) % 2 === 1) return quote;
  }
}

/**
 * Copying within a buffer is the quickest way to copy, so the columns are put in the buffer of the rows. The first ends
 * where the rows are expected to end, and is overwritten as it is read.
 */
class RowWriter {
  readonly #columns: readonly Column[];
  readonly #namespaces: readonly Namespace[];
  #bytes: Uint8Array;
  #end = 0;

  constructor(texts: readonly string[], count: number, names: Names) {
    const size = texts.reduce((sum, { length }) => sum + length, 0);
    let end = size - texts[0]!.length + GROWTH * count * texts.length + 2 * PUNCTUATION;
    this.#bytes = new Uint8Array(end + size + PUNCTUATION);
    this.#namespaces = namespacesOf(names);
    this.#columns = texts.map((text) => {
      const offset = end;
      const { read } = encoder.encodeInto(text, this.#bytes.subarray(offset, (end += text.length)));
      return { text, offset: read === text.length ? offset : undefined, at: 1 };
    });
  }

  rows(count: number): Uint8Array {
    this.#mark(OPEN);
    for (let row = 0; row < count; row++) {
      if (row > 0) this.#mark(COMMA);
      let before = OPEN;
      for (const column of this.#columns) {
        this.#mark(before);
        this.#mark(QUOTE);
        this.#cell(column);
        this.#mark(QUOTE);
        before = COMMA;
      }
      this.#mark(CLOSE);
    }
    this.#mark(CLOSE);
    return this.#bytes.subarray(0, this.#end);
  }

  /** Only a value has characters that JSON escapes. Without its first backslash it is a key, and they stay escaped. */
  #cell(column: Column): void {
    const { text } = column;
    const from = column.at + 1;
    const to = closingQuote(text, from);
    column.at = to + 2;
    const first = text.charCodeAt(from);
    if (first === BACKSLASH || first === UNDERSCORE)
      return this.#write(shortForm(text.slice(first === BACKSLASH ? from + 1 : from, to), NO_NAMES));
    const name = abbreviated(text, from, to, this.#namespaces);
    if (name !== undefined) return this.#write(name);
    this.#mark(LESS);
    this.#copy(column, from, to);
    this.#mark(GREATER);
  }

  #copy({ text, offset }: Column, from: number, to: number): void {
    if (offset === undefined || offset + from < this.#end) return this.#write(text.slice(from, to));
    this.#reserve(to - from);
    this.#bytes.copyWithin(this.#end, offset + from, offset + to);
    this.#end += to - from;
  }

  /** There is always room for the marks between two texts. */
  #mark(code: number): void {
    this.#bytes[this.#end++] = code;
  }

  #write(text: string): void {
    this.#reserve(MAX_BYTES_PER_UNIT * text.length);
    const bytes = this.#bytes;
    let at = 0;
    for (let code; at < text.length && (code = text.charCodeAt(at)) < 0x80; at++) bytes[this.#end + at] = code;
    this.#end += at;
    if (at < text.length) this.#end += encoder.encodeInto(text.slice(at), bytes.subarray(this.#end)).written;
  }

  #reserve(size: number): void {
    if (this.#end + size + PUNCTUATION <= this.#bytes.length) return;
    const larger = new Uint8Array(Math.ceil(1.5 * (this.#end + size + PUNCTUATION)));
    larger.set(this.#bytes);
    this.#bytes = larger;
  }
}

/** The first rows in their short form, as JSON in UTF-8. Each column is a JSON array of keys, as SQLite writes it. */
export const encodeRows = (columns: readonly string[], count: number, names: Names): Uint8Array =>
  new RowWriter(columns, count, names).rows(count);
