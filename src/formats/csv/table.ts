import { namedClass } from '../../logic/concepts.ts';
import { invalidInput, OntoliteError, within } from '../../logic/errors.ts';
import { classFact, type Fact, propertyFact } from '../../logic/statements.ts';
import { blank, type Individual, type Iri, RDF_TYPE } from '../../logic/terms.ts';
import { option } from '../common/csv-options.ts';
import type { Names, ReadOptions } from '../common/document.ts';
import { quote } from '../text/cursor.ts';
import { namesOf, resolveLabel } from '../text/labels.ts';
import { printName } from '../text/names.ts';
import { type Headers, iriOf } from './headers.ts';
import { Lookalikes } from './lookalikes.ts';
import { isFilled, type Row } from './rows.ts';
import { ValueColumn } from './values.ts';

type Column = (subject: Individual, text: string, line: number, value?: string) => void;

const OTHER_HEADER = `If the header is on another line, give it in ${option('headerLine')}.`;

/** Turns the rows under a header into facts. A column is looked at when its first filled cell comes. */
export class Table {
  readonly #options: ReadOptions;
  readonly #names: Names;
  readonly #headers: Headers;
  readonly #header: Row;
  readonly #delimiter: string | undefined;
  readonly #id: number;
  readonly #missing: ReadonlySet<string>;
  readonly #class: Iri | undefined;
  readonly #columns: Column[] = [];
  readonly #taken = new Map<Iri, number>();
  readonly #values: ValueColumn[] = [];
  readonly #untyped: Iri[] = [];
  readonly #warnings: string[] = [];
  readonly #lookalikes = new Lookalikes();
  readonly #withoutFacts = { count: 0, line: 0 };
  #facts: Fact[] = [];
  #last: Row | undefined;

  constructor(header: Row, delimiter: string | undefined, headers: Headers, options: ReadOptions) {
    this.#options = options;
    this.#names = namesOf(options);
    this.#headers = headers;
    this.#header = { ...header, cells: header.cells.map((cell) => cell.trim()) };
    this.#delimiter = delimiter;
    this.#id = this.#findId();
    this.#missing = new Set(options.csv?.missing?.map((mark) => mark.trim()));
    const name = options.csv?.class?.trim();
    if (name === '') throw invalidInput(`Give a name in ${option('class')}, or leave it out.`);
    this.#class = name === undefined ? undefined : within('csv.class', () => iriOf(name, this.#names));
  }

  #findId(): number {
    const { cells, line } = this.#header;
    const wanted = this.#options.csv?.idColumn ?? undefined;
    const exact = cells.indexOf(wanted ?? 'id');
    const found = exact >= 0 ? exact : cells.findIndex(this.#headers.isId);
    if (found >= 0) return found;
    const first = cells.findIndex((cell) => isFilled(cell) && cell !== 'rdf:type');
    if (wanted === undefined && first >= 0) return first;
    const all = cells.filter(isFilled).slice(0, 20).map(quote).join(', ');
    const message = `Line ${line}: There is no column ${quote(wanted ?? 'id')}. Give one of ${all} in ${option('idColumn')}.`;
    throw new OntoliteError('INVALID_INPUT', message, { line });
  }

  add(row: Row): void {
    const { line } = row;
    if (
      row.cells.every((cell, at) => cell.trim() === (this.#header.cells[at] ?? '')) &&
      row.cells.filter(isFilled).length > 1
    )
      return void this.#warnings.push(`Line ${line} repeats the header, and was left out.`);
    // An id is never missing: NA is Namibia too.
    const cells =
      this.#missing.size === 0
        ? row.cells
        : row.cells.map((cell, at) => (at !== this.#id && this.#missing.has(cell.trim()) ? '' : cell));
    if (!cells.some(isFilled)) return;
    for (const [index, stored] of row.stored?.entries() ?? [])
      if (stored?.fault && isFilled(cells[index]!))
        this.#at(line, index, () => {
          throw invalidInput(stored.fault!);
        });
    const subject = this.#at(line, this.#id, () => {
      const id = cells[this.#id];
      if (id) return this.#individual(id, line);
      const fix = `Fill it in, remove the row, or name another column in ${option('idColumn')}.`;
      throw invalidInput(`The row with ${quote(cells.find(isFilled)!)} has no id. ${fix}`);
    });
    if (this.#class) this.#facts.push(classFact(namedClass(this.#class), subject));
    else if (cells.filter(isFilled).length === 1 && this.#withoutFacts.count++ === 0) this.#withoutFacts.line = line;
    for (const [index, text] of cells.entries())
      if (isFilled(text) && index !== this.#id)
        (this.#columns[index] ??= this.#open(index, text, line))(subject, text, line, row.stored?.[index]?.value);
    this.#last = row;
  }

  /** The facts since the last call. */
  take(): Fact[] {
    const facts = this.#facts;
    this.#facts = [];
    return facts;
  }

  /** Gives the warnings. The last facts can be taken after it. */
  finish(): string[] {
    for (const column of this.#values) column.finish();
    const warnings = [...this.#warnings, ...this.#lookalikes.warnings];
    const last = this.#last;
    const id = last?.cells[this.#id] ?? '';
    if (!last) warnings.push('The table has no rows under its header.');
    else if (/^(?:(?:grand |sub)?totals?|sum|summe|gesamt):?$/i.test(id))
      warnings.push(`Line ${last.line} looks like a row of totals, but was read as the individual ${quote(id)}.`);
    const { count, line } = this.#withoutFacts;
    if (count > 0) {
      const rows = count === 1 ? `Line ${line} has` : `${count} rows, from line ${line} on, have`;
      warnings.push(`${rows} only an id, which gives no fact without ${option('class')}.`);
    }
    const untyped = this.#untyped.map((iri) => printName(iri, this.#names));
    if (untyped.length > 0)
      warnings.push(
        `No range is known for ${untyped.join(', ')}, so the cells were read as strings. For other values or ` +
          `individuals, assert a range before the import, such as "${untyped[0]} Range xsd:integer".`,
      );
    return warnings;
  }

  #at<T>(line: number, index: number, read: () => T): T {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof OntoliteError)) throw error;
      const [column, name] = [index + 1, this.#header.cells[index]];
      const place = `Line ${line}, column ${column}${name ? ` (${quote(name)})` : ''}`;
      throw new OntoliteError(error.code, `${place}: ${error.message}`, { line, column });
    }
  }

  #individual(text: string, line: number): Individual {
    this.#lookalikes.add(text.trim(), line);
    const term = resolveLabel(text.trim(), this.#names);
    return term.kind === 'blank' ? blank(this.#options.blankPrefix + term.value) : term;
  }

  #propertyOf(index: number): Iri {
    const name = this.#header.cells[index]!;
    const { iri, isRespelled } = this.#headers.property(name);
    const twin = name === this.#header.cells[this.#id] ? this.#id : this.#taken.get(iri);
    if (twin !== undefined)
      throw invalidInput(
        `Column ${twin + 1} has the same name. Rename one of them; for several values, repeat the id on more rows.`,
      );
    const kind = this.#options.kindOf(iri);
    if (kind === 'class' || kind === 'datatype')
      throw invalidInput(`This is a ${kind}, not a property. Rename the column.`);
    if (isRespelled) this.#warnings.push(`The column ${quote(name)} was read as ${printName(iri, this.#names)}.`);
    this.#taken.set(iri, index);
    return iri;
  }

  #open(index: number, first: string, firstLine: number): Column {
    const header = this.#header;
    if (!header.cells[index])
      this.#at(firstLine, index, () => {
        const quoting = this.#delimiter && `, or put a cell that holds ${quote(this.#delimiter)} between quotes`;
        const fix = `Name the column on line ${header.line}${quoting ?? ''}.`;
        throw new OntoliteError('SYNTAX_ERROR', `${quote(first)} has no header above it. ${fix} ${OTHER_HEADER}`);
      });
    const property = this.#at(header.line, index, () => this.#propertyOf(index));
    const kind = this.#options.kindOf(property);
    const each =
      (fact: (subject: Individual, text: string, line: number) => Fact): Column =>
      (subject, text, line) =>
        void this.#facts.push(this.#at(line, index, () => fact(subject, text, line)));
    if (property === RDF_TYPE) return each((subject, text) => classFact(namedClass(iriOf(text, this.#names)), subject));
    if (kind === 'objectProperty')
      return each((subject, text, line) => propertyFact(property, subject, this.#individual(text, line)));

    const ranges = this.#options.properties?.datatypesOf(property, this.#class) ?? [];
    if (ranges.length === 0 && kind !== 'annotationProperty') this.#untyped.push(property);
    const values = new ValueColumn(ranges, this.#delimiter, this.#options.csv ?? {});
    this.#values.push(values);
    return (subject, text, line, stored) =>
      values.add({
        text,
        stored,
        line,
        at: (read) => this.#at(line, index, read),
        give: (value) => this.#facts.push(propertyFact(property, subject, value)),
      });
  }
}
