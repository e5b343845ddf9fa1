import { OntoliteError } from '../../logic/errors.ts';
import { option } from '../common/csv-options.ts';
import { peek } from '../common/decode.ts';
import type { DocumentPart, ReadOptions } from '../common/document.ts';
import { countLineBreaks, quote } from '../text/cursor.ts';
import { Headers } from './headers.ts';
import { findLayout, LINES_SEEN } from './layout.ts';
import { isFilled, readRows, type Row } from './rows.ts';
import { Table } from './table.ts';

const MAX_START = 1_000_000;
const FENCE = '```';

const part = (facts: DocumentPart['facts'], warnings: readonly string[] = []): DocumentPart => ({
  facts,
  axioms: [],
  prefixes: new Map(),
  warnings,
});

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
export async function* readCsv(chunks: AsyncIterable<string>, options: ReadOptions): AsyncGenerator<DocumentPart> {
  // Without the ranges, every number would pass for a string.
  if (!options.properties) throw new OntoliteError('UNSUPPORTED', 'CSV can be imported, but not used here.');
  const csv = options.csv ?? {};
  const headers = new Headers(options);
  const [start, text] = await startOf(chunks, LINES_SEEN + Math.max(csv.headerLine ?? 1, 1));
  const { delimiter, headerLine, title } = findLayout(start, csv, headers);
  const isFenced = title.some((line) => line.startsWith(FENCE));
  const hasData = ({ cells }: Row): boolean => cells.some(isFilled) && !(isFenced && cells.join('') === FENCE);
  let table: Table | undefined;
  for await (const rows of readRows(text, delimiter, headerLine)) {
    for (const row of rows.filter(hasData))
      if (table) table.add(row);
      else table = new Table(row, delimiter, headers, options);
    if (table) yield part(table.take());
  }
  const warnings = table?.finish() ?? ['The table is empty.'];
  if (title.length > 0 && typeof csv.headerLine !== 'number')
    warnings.unshift(
      `Line ${headerLine} was taken as the header, and what is above it as a title: ${quote(title.join(' '))}. ` +
        `If that is wrong, set ${option('headerLine')}.`,
    );
  yield part(table?.take() ?? [], warnings);
}
