// This build needs none of Node's modules.
import { CsvError, type Options, parse } from 'csv-parse/browser/esm/sync';
import { OntoliteError } from '../../logic/errors.ts';

/** What a workbook knows of a cell besides its text: a number or time as XML Schema writes it, or why it has no value. */
export interface Stored {
  readonly value?: string;
  readonly fault?: string;
}

export interface Row {
  /** Where it starts: a quoted cell may hold line breaks. */
  readonly line: number;
  /** Without padding, unless that is inside quotes. A blank cell is empty. */
  readonly cells: readonly string[];
  readonly stored?: readonly (Stored | undefined)[];
}

interface Split {
  readonly rows: readonly Row[];
  /** The line after the last row. */
  readonly next: number;
  /** What stopped the reading there. */
  readonly fault?: CsvError;
}

/** Bounds what a quote that is never closed makes the reader hold. */
const MAX_ROW_LENGTH = 4_000_000;

export const isFilled = (cell: string): boolean => cell !== '';

/** The rows of whole lines, up to the first fault. */
export function splitRows(text: string, delimiter: string, firstLine: number): Split {
  const dialect: Options = { delimiter, record_delimiter: '\n', trim: true, relax_column_count: true };
  const rows: Row[] = [];
  let lines: string[] | undefined;
  let done = 0;
  function add(cells: string[]): null {
    const height = cells.reduce((sum, cell) => sum + (cell.includes('\n') ? cell.split('\n').length - 1 : 0), 1);
    // A stray quote, as in 5" nail, is text. In a row of several lines it may have swallowed other rows.
    if (height > 1) parse((lines ??= text.split('\n')).slice(done, done + height).join('\n'), dialect);
    rows.push({ line: firstLine + done, cells: cells.map((cell) => (cell.trim() === '' ? '' : cell)) });
    done += height;
    return null;
  }
  try {
    parse(text, { ...dialect, relax_quotes: true, on_record: add });
    return { rows, next: firstLine + done };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return { rows, next: firstLine + done, fault: error };
  }
}

function quotingError(fault: CsvError, line: number): OntoliteError {
  const column = Number(fault['column']) + 1;
  const problem = fault.code === 'CSV_QUOTE_NOT_CLOSED' ? 'A quote is never closed' : 'A quote is out of place';
  const fix = 'Put the whole cell between quotes, and double each quote inside it.';
  return new OntoliteError('SYNTAX_ERROR', `Line ${line}, column ${column}: ${problem}. ${fix}`, { line, column });
}

function afterLines(text: string, count: number): string {
  let at = 0;
  for (let passed = 0; passed < count; passed++) at = text.indexOf('\n', at) + 1;
  return text.slice(at);
}

/** The rows from `firstLine` on, a chunk's worth at a time. What is above need not be well-formed. */
export async function* readRows(
  chunks: AsyncIterable<string>,
  delimiter: string,
  firstLine: number,
): AsyncGenerator<readonly Row[]> {
  let [pending, line, retryAt] = ['', 1, 0];
  function* take(isLast: boolean): Generator<readonly Row[]> {
    for (; line < firstLine && pending.includes('\n'); line++) pending = afterLines(pending, 1);
    const { rows, next, fault } = splitRows(pending.slice(0, pending.lastIndexOf('\n') + 1), delimiter, line);
    yield rows;
    if (fault && (isLast || fault.code !== 'CSV_QUOTE_NOT_CLOSED')) throw quotingError(fault, next);
    [pending, line] = [afterLines(pending, next - line), next];
    // A row that was cut short is tried again once the text has doubled, which keeps reading linear.
    retryAt = Math.min(2 * pending.length, MAX_ROW_LENGTH);
    if (pending.length > MAX_ROW_LENGTH) {
      const message = `Line ${line}: A row may have at most 4,000,000 characters. Is a quote left open?`;
      throw new OntoliteError('LIMIT_EXCEEDED', message, { line });
    }
  }
  for await (const chunk of chunks) if ((pending += chunk).length > retryAt) yield* take(false);
  pending += '\n';
  yield* take(true);
}
