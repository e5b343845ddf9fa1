import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import { type Iri, type Literal, OWL, RDF, XSD, XSD_STRING } from '../../logic/terms.ts';
import { regionOf, regionsOf } from '../../logic/values/datatypes.ts';
import { literal } from '../../logic/values/literals.ts';
import { type CsvOptions, option } from '../common/csv-options.ts';
import { quote } from '../text/cursor.ts';
import { NO_NAMES, printName } from '../text/names.ts';
import * as spell from './spellings.ts';

export interface Cell {
  readonly text: string;
  /** A workbook's number or time, which follows no convention of its column. */
  readonly stored: string | undefined;
  readonly line: number;
  /** Runs `read`, and says in any error where the cell is. */
  readonly at: <T>(read: () => T) => T;
  /** Takes the value, which may be known only after later rows. */
  readonly give: (value: Literal) => void;
}

interface Spelling {
  readonly read: (text: string) => spell.Readings;
  readonly convention?: spell.Convention;
  readonly example?: string;
}

/** So many cells may wait for one that settles their column. */
const MAX_WAITING = 10_000;

const NUMBER: Spelling = { read: spell.readNumber, convention: spell.DECIMAL_SEPARATOR, example: '1234.5' };
const DATE_TIME: Spelling = { read: spell.readDateTime, convention: spell.DATE_ORDER, example: '2024-12-31 14:30' };

const SPELLINGS: ReadonlyMap<Iri, Spelling> = new Map([
  [`${XSD}double`, NUMBER],
  [`${XSD}float`, NUMBER],
  [`${XSD}boolean`, { read: spell.readBoolean }],
  [`${XSD}date`, { read: spell.readDate, convention: spell.DATE_ORDER, example: '2024-12-31' }],
  [`${XSD}dateTime`, DATE_TIME],
  [`${XSD}dateTimeStamp`, { ...DATE_TIME, example: '2024-12-31 14:30Z' }],
  [`${XSD}time`, { read: spell.readTime }],
]);

/** Ranges whose own lexical forms are of no use in a cell. */
const WRITTEN_AS: ReadonlyMap<Iri, Iri> = new Map([
  [`${RDF}PlainLiteral`, XSD_STRING],
  [`${OWL}real`, `${XSD}decimal`],
  [`${OWL}rational`, `${XSD}decimal`],
]);

export const ifMissing = (text: string): string =>
  `If ${quote(text)} marks a missing value, name it in ${option('missing')}.`;

/** Turns the cells of one column into values of its property's range. */
export class ValueColumn {
  readonly #ranges: readonly Iri[];
  readonly #datatype: Iri;
  readonly #spelling: Spelling | undefined;
  readonly #isInteger: boolean;
  /** The convention if no cell shows one. */
  readonly #presumed: 0 | undefined;
  #settled: { readonly choice: number; readonly by: string } | undefined;
  #waiting: (readonly [Cell, spell.Readings])[] = [];

  /** A value must be in all the `ranges`, of which none is rdfs:Literal. */
  constructor(ranges: readonly Iri[], delimiter: string | undefined, options: CsvOptions) {
    const [narrowest = XSD_STRING] = ranges.toSorted((a, b) => regionsOf(a)!.size - regionsOf(b)!.size);
    const regions = regionsOf(narrowest)!;
    const isNumber = regions.isSubsetOf(regionsOf(`${OWL}real`)!);
    this.#ranges = ranges;
    this.#datatype = WRITTEN_AS.get(narrowest) ?? narrowest;
    this.#isInteger = isNumber && !regions.has('decimal');
    this.#spelling = isNumber ? { ...NUMBER, ...(this.#isInteger && { example: '1234' }) } : SPELLINGS.get(narrowest);
    // Where the comma is the decimal separator, spreadsheets put something else between cells.
    if (this.#spelling?.read === spell.readNumber && !this.#isInteger && delimiter === ',') this.#presumed = 0;
    const convention = this.#spelling?.convention;
    const choice = convention?.values.findIndex((value) => value === options[convention.option]) ?? -1;
    if (convention && choice >= 0) this.#settled = { choice, by: option(convention.option) };
  }

  add(cell: Cell): void {
    if (!this.#spelling)
      return this.#give(cell, this.#datatype === XSD_STRING ? cell.text : (cell.stored ?? cell.text.trim()));
    const text = cell.stored ?? spell.toAscii(cell.text.trim());
    const readings = this.#spelling.read(text);
    const [first, second] = readings;
    if (this.#isInteger && /\de[+-]?\d+$/i.test(text))
      this.#fail(cell, 'may have been rounded by a spreadsheet. Write out all its digits.');
    if (first === second || cell.stored !== undefined) return this.#give(cell, first ?? text);
    if (!this.#settled && (first === undefined || second === undefined))
      this.#settle(first === undefined ? 1 : 0, `${quote(cell.text)} on line ${cell.line}`);
    if (this.#settled) return this.#choose(cell, readings);
    if (this.#waiting.push([cell, readings]) >= MAX_WAITING) this.finish();
  }

  /** Gives the cells that still wait, or fails for them. */
  finish(): void {
    const [cell, readings] = this.#waiting[0] ?? [];
    if (!cell || !readings) return;
    if (this.#presumed !== undefined && this.#waiting.every(([{ text }]) => !text.includes(',')))
      return this.#settle(this.#presumed, `${quote(cell.text)} on line ${cell.line}`);
    const convention = this.#spelling!.convention!;
    const meanings = readings.map((reading, at) => `${reading} ${convention.descriptions[at]}`).join(' and ');
    const fix = `Set ${option(convention.option)} to ${convention.values.join(' or ')}.`;
    this.#fail(cell, `is ambiguous: it is ${meanings}, and no cell of the column shows which is meant. ${fix}`);
  }

  #settle(choice: number, by: string): void {
    this.#settled = { choice, by };
    for (const [cell, readings] of this.#waiting) this.#choose(cell, readings);
    this.#waiting = [];
  }

  #choose(cell: Cell, readings: spell.Readings): void {
    const { choice, by } = this.#settled!;
    const lexical = readings[choice];
    if (lexical !== undefined) return this.#give(cell, lexical);
    const { descriptions } = this.#spelling!.convention!;
    const clash = `is written ${descriptions[1 - choice]}, but the column is read ${descriptions[choice]} because of ${by}.`;
    this.#fail(cell, `${clash} Write all its cells in one way.`);
  }

  #fail(cell: Cell, problem: string): never {
    return cell.at(() => {
      throw invalidInput(`${quote(cell.text)} ${problem}`);
    });
  }

  #give(cell: Cell, lexical: string): void {
    cell.give(cell.at(() => this.#value(cell.text, lexical)));
  }

  #value(text: string, lexical: string): Literal {
    const example = this.#spelling?.example;
    const fix = (): string =>
      `Correct the cell${example ? ` to a form such as ${example}` : ''}, or leave it empty. ${ifMissing(text)}`;
    const isFraction = /^[+-]?\d+\/\d+$/.test(lexical) && this.#ranges.every((one) => regionsOf(one)!.has('rational'));
    let value: Literal;
    try {
      const whole = this.#isInteger ? lexical.replace(/\.0+$/, '') : lexical;
      value = literal(whole, isFraction && this.#spelling ? `${OWL}rational` : this.#datatype);
    } catch (error) {
      if (!(error instanceof OntoliteError) || error.code !== 'INVALID_INPUT') throw error;
      throw invalidInput(`${lexical === text ? '' : `The cell is ${quote(text)}. `}${error.message} ${fix()}`);
    }
    const region = this.#ranges.length > 1 ? regionOf(value) : undefined;
    const missed = region && this.#ranges.find((range) => !regionsOf(range)!.has(region));
    if (missed) throw invalidInput(`${quote(text)} is not a valid ${printName(missed, NO_NAMES)}. ${fix()}`);
    return value;
  }
}
