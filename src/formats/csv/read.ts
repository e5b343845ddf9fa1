import { OntoliteError } from '../../logic/errors.ts';
import { option } from '../common/csv-options.ts';
import { peek } from '../common/decode.ts';
import { type DocumentPart, factsPart, type ReadOptions } from '../common/document.ts';
import { countLineBreaks, quote } from '../text/cursor.ts';
import { Headers } from './headers.ts';
import { findLayout, type Layout, LINES_SEEN } from './layout.ts';
import { isFilled, readRows, type Row } from './rows.ts';
import { Table } from './table.ts';

const MAX_START = 1_000_000;
const FENCE = '```';

/** The first lines, and the whole text again. */
async function startOf(chunks: AsyncIterable<string>, lines: number): Promise<[string, AsyncGenerator<string>]> {
  let [breaks, length] = [0, 0];
  async function* counted(): AsyncGenerator<string> {
    for await (const chunk of chunks) {
      if (breaks < lines) [breaks, length] = [breaks + countLineBreaks(chunk), length + chunk.length];
      yield chunk;
    }
  }
  const [head, all] = await peek(counted(), () => breaks >= lines || length > MAX_START);
  return [head.join(''), all];
}

/** A row is an individual, and a column a property. */
export async function* readTable(
  chunks: AsyncIterable<readonly Row[]>,
  { delimiter, headerLine, title }: Layout,
  headers: Headers,
  options: ReadOptions,
): AsyncGenerator<DocumentPart> {
  // Without the ranges, every number would pass for a string.
  if (!options.properties)
    throw new OntoliteError('UNSUPPORTED', 'A workbook or CSV can be imported, but not used here.');
  const isFenced = title.some((line) => line.startsWith(FENCE));
  const hasData = ({ cells, line }: Row): boolean =>
    line >= headerLine && cells.some(isFilled) && !(isFenced && cells.join('') === FENCE);
  let table: Table | undefined;
  for await (const rows of chunks) {
    for (const row of rows.filter(hasData))
      if (table) table.add(row);
      else table = new Table(row, delimiter, headers, options);
    if (table) yield factsPart(table.take());
  }
  const warnings = table?.finish() ?? ['The table is empty.'];
  if (title.length > 0 && typeof options.csv?.headerLine !== 'number')
    warnings.unshift(
      `Line ${headerLine} was taken as the header, and what is above it as a title: ${quote(title.join(' '))}. ` +
        `If that is wrong, set ${option('headerLine')}.`,
    );
  yield factsPart(table?.take() ?? [], warnings);
}

export async function* readCsv(chunks: AsyncIterable<string>, options: ReadOptions): AsyncGenerator<DocumentPart> {
  const csv = options.csv ?? {};
  const headers = new Headers(options);
  const [start, text] = await startOf(chunks, LINES_SEEN + Math.max(csv.headerLine ?? 1, 1));
  const layout = findLayout(start, csv, headers);
  yield* readTable(readRows(text, layout.delimiter, layout.headerLine), layout, headers, options);
  if (typeof csv.sheet === 'string') yield factsPart([], [`CSV has no sheets, so ${option('sheet')} was not used.`]);
}
