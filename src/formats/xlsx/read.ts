import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import { option } from '../common/csv-options.ts';
import { peek } from '../common/decode.ts';
import { type DocumentPart, factsPart, type ReadOptions } from '../common/document.ts';
import { Headers } from '../csv/headers.ts';
import { findHeader, LINES_SEEN } from '../csv/layout.ts';
import { readTable } from '../csv/read.ts';
import { quote } from '../text/cursor.ts';
import { Archive } from './archive.ts';
import { SheetRows } from './sheet.ts';
import { readWorkbook, type Sheet, type Workbook } from './workbook.ts';

const namesOf = (sheets: readonly Sheet[]): string => sheets.map(({ name }) => quote(name)).join(', ');

function chosen({ sheets }: Workbook, wanted: string | undefined): Sheet {
  if (sheets.length === 0) throw invalidInput('The workbook has no sheet with cells.');
  if (wanted === undefined) return sheets.find(({ isHidden }) => !isHidden) ?? sheets[0]!;
  const sheet =
    sheets.find(({ name }) => name === wanted) ??
    sheets.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase());
  if (sheet) return sheet;
  throw invalidInput(`There is no sheet ${quote(wanted)}. Give one of ${namesOf(sheets)} in ${option('sheet')}.`);
}

async function* readSheet(
  archive: Archive,
  workbook: Workbook,
  sheet: Sheet,
  options: ReadOptions,
): AsyncGenerator<DocumentPart> {
  const headers = new Headers(options);
  const csv = options.csv ?? {};
  const rows = new SheetRows(workbook);
  const source = rows.read(archive, sheet);
  try {
    const [head, all] = await peek(
      source,
      (chunks) => chunks.flat().filter(({ line }) => line >= (csv.headerLine ?? 1)).length >= LINES_SEEN,
    );
    const layout = findHeader(head.flat(), csv, headers);
    yield* readTable(all, layout, headers, options);
    yield factsPart([], rows.warnings(layout.headerLine));
  } finally {
    await source.return(undefined);
  }
}

/** Reads one sheet of an Excel workbook as CSV is read. */
export async function* readXlsx(bytes: AsyncIterable<Uint8Array>, options: ReadOptions): AsyncGenerator<DocumentPart> {
  const archive = await Archive.open(bytes);
  const workbook = await readWorkbook(archive);
  const wanted = options.csv?.sheet ?? undefined;
  const sheet = chosen(workbook, wanted);
  const others = wanted === undefined ? workbook.sheets.filter((other) => other !== sheet) : [];
  const choice =
    others.length > 0
      ? ` To read ${others.length > 1 ? 'one of ' : ''}${namesOf(others)}, set ${option('sheet')}.`
      : '';
  try {
    yield* readSheet(archive, workbook, sheet, options);
  } catch (error) {
    if (!(error instanceof OntoliteError) || error.details.line === undefined) throw error;
    throw new OntoliteError(error.code, `In the sheet ${quote(sheet.name)}: ${error.message}${choice}`, error.details);
  }
  if (choice) yield factsPart([], [`Only the sheet ${quote(sheet.name)} was read.${choice}`]);
}
