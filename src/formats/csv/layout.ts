import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import { type CsvOptions, delimiterIn, DELIMITERS, option } from '../common/csv-options.ts';
import { quote } from '../text/cursor.ts';
import { SEPARATOR_LINE } from './detect.ts';
import { isFilled, type Row, splitRows } from './rows.ts';

export interface Layout {
  /** A sheet has none. */
  readonly delimiter?: string;
  readonly headerLine: number;
  /** The lines above the header that hold something. */
  readonly title: readonly string[];
}

/** What marks a row as the header. */
export interface Headings {
  readonly isId: (cell: string) => boolean;
  readonly isProperty: (cell: string) => boolean;
}

/** The layout is told from this many lines. */
export const LINES_SEEN = 100;

const filled = ({ cells }: Row): number => cells.filter(isFilled).length;
const hasContent = (row: Row): boolean => filled(row) > 0 && !/^#\s/.test(row.cells[0]!);

/** A row that cannot be read is left out, since it may be a title. */
function sample(lines: readonly string[], delimiter: string, from: number): Row[] {
  const rows: Row[] = [];
  for (let line = from; line <= lines.length && line < from + LINES_SEEN;) {
    const split = splitRows(lines.slice(line - 1, from - 1 + LINES_SEEN).join('\n'), delimiter, line);
    rows.push(...split.rows);
    line = split.next + 1;
    if (!split.fault) break;
  }
  return rows.filter(hasContent);
}

/** One way to read the file. */
interface Reading {
  readonly header: Row;
  /** A later row that may as well be the header. */
  readonly rival: Row | undefined;
  /** Compared item by item: the greater fits better. */
  readonly fit: readonly number[];
}

function readingOf(rows: readonly Row[], headings: Headings, isFixed: boolean): Reading {
  const hasId = (row: Row): boolean => row.cells.some(headings.isId);
  const isMarked = (row: Row): boolean => hasId(row) || (filled(row) > 1 && row.cells.some(headings.isProperty));
  const isWidest = (row: Row, at: number): boolean => rows.slice(0, at).every((above) => filled(above) < filled(row));
  const isTableFrom = (row: Row, at: number): boolean =>
    filled(row) > 1 && 2 * rows.slice(at).filter(({ cells }) => cells.length > 1).length > rows.length - at;
  const found = isFixed
    ? undefined
    : (rows.find((row, at) => isMarked(row) && isWidest(row, at)) ?? rows.find(isTableFrom));
  const header = found ?? rows[0]!;
  const table = rows.slice(rows.indexOf(header));
  const width = header.cells.length;
  const fitting = table.filter(({ cells }) => cells.length > 1 && cells.findLastIndex(isFilled) < width);
  const isSetOff = (row: Row, at: number): boolean => at > 0 && row.line > table[at - 1]!.line + 1;
  const rival = isFixed || isMarked(header) ? undefined : table.find((row, at) => hasId(row) && isSetOff(row, at));
  return { header, rival, fit: [Number(isMarked(header)), fitting.length, width] };
}

const compare = (a: Reading, b: Reading): number => b.fit.map((value, at) => value - a.fit[at]!).find(Boolean) ?? 0;

const noHeaderAt = (line: number): OntoliteError =>
  invalidInput(`There is no header on line ${line}. Check ${option('headerLine')}.`);

function refuseRival({ header: { line }, rival }: Reading): void {
  if (!rival) return;
  const message = `The header may be on line ${line} or on line ${rival.line}. Say which with ${option('headerLine')}.`;
  throw new OntoliteError('INVALID_INPUT', message, { line });
}

/** Finds the header among the first rows of a sheet. */
export function findHeader(start: readonly Row[], { headerLine: fixed }: CsvOptions, headings: Headings): Layout {
  if (typeof fixed === 'number') {
    if (!start.some(({ line }) => line === fixed)) throw noHeaderAt(fixed);
    return { headerLine: fixed, title: [] };
  }
  const rows = start.slice(0, LINES_SEEN).filter(hasContent);
  if (rows.length === 0) return { headerLine: 1, title: [] };
  // As a spreadsheet would save them as CSV.
  const length = Math.max(...rows.map(({ cells }) => cells.length));
  const padded = rows.map(({ line, cells }) => ({ line, cells: Array.from({ length }, (_, at) => cells[at] ?? '') }));
  const reading = readingOf(padded, headings, false);
  refuseRival(reading);
  const above = start.filter(({ line }) => line < reading.header.line);
  return { headerLine: reading.header.line, title: above.flatMap(({ cells }) => cells.filter(isFilled)) };
}

/** Finds the delimiter and the header in the start of a file. */
export function findLayout(start: string, options: CsvOptions, headings: Headings): Required<Layout> {
  const lines = start.split('\n');
  const declared = SEPARATOR_LINE.exec(start)?.[1];
  const top = declared === undefined ? 1 : 2;
  const fixed = options.headerLine ?? undefined;
  if (fixed !== undefined && !lines[fixed - 1]?.trim()) throw noHeaderAt(fixed);
  const given = delimiterIn(options) ?? declared;
  const [best, second] = (given === undefined ? DELIMITERS : [given])
    .map((delimiter) => ({ delimiter, rows: sample(lines, delimiter, fixed ?? top) }))
    .filter(({ rows }) => rows.length > 0)
    .map(({ delimiter, rows }) => ({ delimiter, ...readingOf(rows, headings, fixed !== undefined) }))
    .sort(compare);
  // Reading the rows will tell what is wrong with them.
  if (!best) return { delimiter: given ?? ',', headerLine: fixed ?? top, title: [] };
  const { delimiter, header } = best;
  const line = fixed ?? header.line;
  if (second && header.cells.length > 1 && compare(best, second) === 0) {
    const choice = `${quote(delimiter)} or by ${quote(second.delimiter)}`;
    const message = `Line ${line}: The cells may be separated by ${choice}. Say which with ${option('delimiter')}.`;
    throw new OntoliteError('INVALID_INPUT', message, { line });
  }
  refuseRival(best);
  const title = lines.slice(top - 1, line - 1).filter((text) => /[^\s",;|]/.test(text));
  return { delimiter, headerLine: line, title };
}
