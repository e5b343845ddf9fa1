import { OntoliteError } from '../../logic/errors.ts';
import { detach } from '../rdf/triples.ts';
import { type Archive, damaged, type XmlListener } from './archive.ts';
import { type NumberFormat, numberFormat } from './numbers.ts';

export interface Sheet {
  readonly name: string;
  readonly path: string;
  readonly isHidden: boolean;
}

/** What the sheets share. */
export interface Workbook {
  /** Without those that hold only a chart or macros. */
  readonly sheets: readonly Sheet[];
  readonly strings: readonly string[];
  /** By the index of a cell's style. */
  readonly formats: readonly NumberFormat[];
  readonly epoch: 1900 | 1904;
  /** Whether its producer asks for all formulas to be calculated when it is opened. */
  readonly isUncalculated: boolean;
}

interface Relationship {
  readonly id: string | undefined;
  /** The last segment of its IRI. */
  readonly type: string | undefined;
  readonly path: string;
}

export const isTrue = (attribute: string | undefined): boolean => attribute === '1' || attribute === 'true';

/** What XML cannot hold is written as in `_x000D_`. Line breaks become LF, as in CSV. */
export const unescaped = (text: string): string =>
  text
    .replaceAll(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
    .replaceAll(/\r\n?/g, '\n');

/** Joins the runs of a string, without the phonetic reading that Japanese text has beside it. */
export class RichText implements XmlListener {
  #text = '';
  #isInText = false;
  #isPhonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.#isPhonetic = true;
    this.#isInText = name === 't' && !this.#isPhonetic;
  }

  close(name: string): void {
    if (name === 'rPh') this.#isPhonetic = false;
    this.#isInText = false;
  }

  text(text: string): void {
    if (this.#isInText) this.#text += text;
  }

  take(): string {
    const text = this.#text;
    this.#text = '';
    return detach(unescaped(text));
  }
}

async function relationshipsOf(archive: Archive, part: string): Promise<Relationship[]> {
  const found: Relationship[] = [];
  await archive.read(part.replace(/[^/]*$/, '_rels/$&.rels'), {
    open(name, { Id: id, Type: type, Target: target = '' }) {
      if (name !== 'Relationship') return;
      const segments: string[] = /^[/\\]/.test(target) ? [] : part.split('/').slice(0, -1);
      for (const segment of target.split(/[/\\]/))
        if (segment === '..') segments.pop();
        else if (segment !== '' && segment !== '.') segments.push(segment);
      found.push({ id, type: type?.split('/').at(-1), path: segments.join('/') });
    },
  });
  return found;
}

async function readStrings(archive: Archive, path: string): Promise<string[]> {
  const strings: string[] = [];
  const rich = new RichText();
  await archive.read(path, {
    open: (name) => rich.open(name),
    text: (text) => rich.text(text),
    close: (name) => (name === 'si' ? void strings.push(rich.take()) : rich.close(name)),
  });
  return strings;
}

async function readFormats(archive: Archive, path: string): Promise<NumberFormat[]> {
  const codes = new Map<number, string | undefined>();
  const ids: number[] = [];
  // Named styles and conditional formats use the same elements in other lists.
  let list: string | undefined;
  await archive.read(path, {
    open(name, { numFmtId = '0', formatCode }) {
      if (name === 'numFmts' || name === 'cellXfs') list = name;
      else if (name === 'numFmt' && list === 'numFmts') codes.set(Number(numFmtId), formatCode);
      else if (name === 'xf' && list === 'cellXfs') ids.push(Number(numFmtId));
    },
    close(name) {
      if (name === list) list = undefined;
    },
  });
  return ids.map((id) => numberFormat(id, codes.get(id)));
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const roots = archive.has('_rels/.rels') ? await relationshipsOf(archive, '') : [];
  const main = roots.find(({ type }) => type === 'officeDocument')?.path ?? '';
  const unsupported = (what: string): OntoliteError =>
    new OntoliteError('UNSUPPORTED', `The file is ${what}. Save the table as .xlsx or as CSV.`);
  if (main.endsWith('.bin')) throw unsupported('a binary workbook (.xlsb)');
  if (main === '' || /^(?:word|ppt|visio)\//.test(main)) throw unsupported('a zip archive, but no Excel workbook');
  const parts = await relationshipsOf(archive, main);
  const sheets: Sheet[] = [];
  let [epoch, isUncalculated]: [Workbook['epoch'], boolean] = [1900, false];
  await archive.read(main, {
    open(element, attributes) {
      if (element === 'workbookPr' && isTrue(attributes.date1904)) epoch = 1904;
      if (element === 'calcPr') isUncalculated = isTrue(attributes.fullCalcOnLoad);
      if (element !== 'sheet') return;
      const name = unescaped(attributes.name ?? '');
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      const part = parts.find((one) => one.id === id);
      const isHidden = (attributes.state ?? 'visible') !== 'visible';
      if (!part && !isHidden) throw damaged(`it lacks the sheet ${JSON.stringify(name)}`);
      if (part?.type === 'worksheet') sheets.push({ name, path: part.path, isHidden });
    },
  });
  const [strings, styles] = ['sharedStrings', 'styles'].map(
    (wanted) => parts.find(({ type }) => type === wanted)?.path,
  );
  return {
    sheets,
    // Some producers name this part without writing it. A cell that needs it will show the lack.
    strings: strings !== undefined && archive.has(strings) ? await readStrings(archive, strings) : [],
    formats: styles === undefined ? [] : await readFormats(archive, styles),
    epoch,
    isUncalculated,
  };
}
