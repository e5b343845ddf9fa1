import { isFilled, type Row, type Stored } from '../csv/rows.ts';
import { ifMissing } from '../csv/values.ts';
import { quote } from '../text/cursor.ts';
import { type Archive, damaged, type XmlListener } from './archive.ts';
import { type Content, dated, numberContent } from './numbers.ts';
import { isTrue, RichText, type Sheet, unescaped, type Workbook } from './workbook.ts';

type Attributes = Parameters<XmlListener['open']>[1];
type Cell = readonly [text: string, stored?: Stored | undefined];

/** Columns count from 0, and rows from 1. */
interface Merge {
  readonly range: string;
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
  cell?: Cell;
}

const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const MAX_COLUMNS = 16_384;
const MERGE = /<(?:[\w.-]+:)?mergeCell\s[^<>]*?\bref\s*=\s*["'](([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+))["']/g;

function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) > 64; at++) column = column * 26 + (reference.charCodeAt(at) % 32);
  return column - 1;
}

/** They are listed after the rows, so they take a pass of their own, which needs no parser. The topmost comes last. */
async function mergesIn(archive: Archive, path: string): Promise<Merge[]> {
  const merges: Merge[] = [];
  let rest = '';
  for await (const chunk of archive.text(path)) {
    const text = rest + chunk;
    const cut = text.lastIndexOf('>') + 1;
    rest = text.slice(cut).slice(-1000);
    if (text.includes('mergeCell'))
      for (const [, range, left, top, right, bottom] of text.slice(0, cut).matchAll(MERGE))
        merges.push({
          range: range!,
          left: columnOf(left!),
          right: columnOf(right!),
          top: Number(top),
          bottom: Number(bottom),
        });
  }
  return merges.sort((a, b) => b.top - a.top);
}

const typed = ([text, value]: Content): Cell => [text, { value }];

/** Turns a sheet's XML into rows like those of CSV. */
export class SheetRows implements XmlListener {
  readonly #workbook: Workbook;
  readonly #rich = new RichText();
  readonly #hidden: number[] = [];
  readonly #wide: Merge[] = [];
  #zeroLine: number | undefined;
  #ahead: Merge[] = [];
  #merges: Merge[] = [];
  #rows: Row[] = [];
  #cells: (Cell | undefined)[] = [];
  #line = 0;
  #column = -1;
  #isHidden = false;
  #cell: Attributes | undefined;
  #element: string | undefined;
  #value: string | undefined;
  #formula: string | undefined;

  constructor(workbook: Workbook) {
    this.#workbook = workbook;
  }

  /** The rows that hold something, a chunk's worth at a time. */
  async *read(archive: Archive, { path }: Sheet): AsyncGenerator<readonly Row[]> {
    this.#ahead = await mergesIn(archive, path);
    for await (const _ of archive.stream(path, this)) yield this.#rows.splice(0);
  }

  /** About the rows under the header, once all are read. */
  warnings(headerLine: number): string[] {
    const warnings: string[] = [];
    const hidden = this.#hidden.filter((line) => line > headerLine);
    const rows = hidden.length === 1 ? `Line ${hidden[0]} is` : `${hidden.length} rows, from line ${hidden[0]} on, are`;
    if (hidden.length > 0) warnings.push(`${rows} hidden or filtered out in the sheet, and imported all the same.`);
    const wide = this.#wide.find(({ top }) => top > headerLine);
    if (wide) warnings.push(`The value of cells merged across columns, as in ${wide.range}, went to the first column.`);
    if (this.#zeroLine !== undefined)
      warnings.push(
        `Line ${this.#zeroLine}: A formula gives 0, but may never have been calculated. ` +
          'To be sure, open the workbook in a spreadsheet program and save it.',
      );
    return warnings;
  }

  open(name: string, attributes: Attributes): void {
    this.#element = name;
    if (name === 'row') {
      this.#line = attributes.r === undefined ? this.#line + 1 : Number(attributes.r);
      if (!Number.isInteger(this.#line)) throw damaged('a row has no valid number');
      [this.#cells, this.#column, this.#isHidden] = [[], -1, isTrue(attributes.hidden)];
    } else if (name === 'c') {
      if (this.#cell) throw this.#damaged('another cell in it');
      this.#column = attributes.r === undefined ? this.#column + 1 : columnOf(attributes.r);
      if (this.#column < 0 || this.#column >= MAX_COLUMNS) throw this.#damaged('no valid column');
      [this.#cell, this.#value, this.#formula] = [attributes, undefined, undefined];
    } else if (name === 'v') this.#value = '';
    else if (name === 'f') this.#formula = '';
    else if (this.#cell) this.#rich.open(name);
  }

  text(text: string): void {
    if (this.#element === 'v') this.#value += text;
    else if (this.#element === 'f') this.#formula += text;
    else this.#rich.text(text);
  }

  close(name: string): void {
    this.#element = undefined;
    if (name === 'row') this.#endRow();
    else if (name === 'c') {
      const cell = this.#content(this.#cell!);
      if (isFilled(cell[0])) this.#cells[this.#column] = cell;
      this.#cell = undefined;
    } else this.#rich.close(name);
  }

  #damaged(problem: string): Error {
    return damaged(`a cell on line ${this.#line} has ${problem}`);
  }

  #content({ t: type = 'n', s: style = '0' }: Attributes): Cell {
    const { strings, formats, epoch, isUncalculated } = this.#workbook;
    const inline = this.#rich.take();
    const value = this.#value?.trim() ?? '';
    const isText = type === 'str' || type === 'inlineStr';
    if (inline !== '' || (isText && this.#value !== undefined)) return [(inline || unescaped(value)).trim()];
    if (value === '' && this.#formula === undefined) return [''];
    if (value === '') {
      const text = `=${this.#formula}`;
      const fix = 'Open the workbook in a spreadsheet program and save it.';
      return [text, { fault: `The formula ${quote(text)} has never been calculated. ${fix}` }];
    }
    if (type === 's') {
      const text = strings[Number(value)];
      if (text === undefined) throw this.#damaged('a string that the workbook lacks');
      return [text.trim()];
    }
    if (type === 'b') return [isTrue(value) ? 'TRUE' : 'FALSE'];
    if (type === 'e') return [value, { fault: `The cell has the error ${value}. Correct it. ${ifMissing(value)}` }];
    const format = formats[Number(style)];
    if (type === 'd') {
      const [, day, time = '00:00:00'] = /^(\d{4}-\d\d-\d\d)(?:T(.+?)(?:\.0+)?Z?)?$/.exec(value) ?? [];
      return typed(
        day === undefined ? [value, value] : format?.kind === 'time' ? [time, time] : dated(day, time, format),
      );
    }
    if (!NUMBER.test(value) || !Number.isFinite(Number(value)))
      return [value, { fault: `The cell should hold a number, but has ${quote(value)}. ${ifMissing(value)}` }];
    if (isUncalculated && this.#formula !== undefined && value === '0') this.#zeroLine ??= this.#line;
    return typed(numberContent(value, format, epoch));
  }

  /** A merged cell shows its first value on each of its rows, and hides any other. */
  #merge(): void {
    const [cells, line] = [this.#cells, this.#line];
    while ((this.#ahead.at(-1)?.top ?? Infinity) <= line) this.#merges.push(this.#ahead.pop()!);
    this.#merges = this.#merges.filter(({ bottom }) => bottom >= line);
    for (const merge of this.#merges) {
      const { left, right, top } = merge;
      const first = top === line ? cells[left] : undefined;
      if (first) merge.cell = first;
      if (first && right > left) this.#wide.push(merge);
      cells.fill(undefined, top === line ? left + 1 : left, right + 1);
    }
    // A row with nothing of its own would only repeat values, perhaps without their id.
    if (cells.some(Boolean)) for (const { left, cell } of this.#merges) if (cell) cells[left] = cell;
  }

  #endRow(): void {
    this.#merge();
    const cells = Array.from(this.#cells);
    if (!cells.some(Boolean)) return;
    if (this.#isHidden) this.#hidden.push(this.#line);
    const [texts, stored] = [cells.map((cell) => cell?.[0] ?? ''), cells.map((cell) => cell?.[1])];
    this.#rows.push({ line: this.#line, cells: texts, stored });
  }
}
