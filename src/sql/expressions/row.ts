import { Budget } from '../../logic/budget.ts';
import { memo, reachable } from '../../logic/collections.ts';
import { type Term, termKey, XSD, XSD_STRING } from '../../logic/terms.ts';
import { REFUSAL, TERMS } from '../core/statement.ts';
import type { Tables } from '../core/tables.ts';

/** What a row needs of its statement. */
type RowTables = Pick<Tables, 'kb' | 'text' | 'each' | 'keyOf' | 'stream'>;

/** SQL for the parts of a term. All are null where the expression is an error or the variable is unbound. */
export interface Value {
  /** A value's key, type and text are canonical. */
  readonly key: string;
  /** Its key as written, or null where that is `key`. */
  readonly written?: string | undefined;
  /** Its id, or its key if it is not in the dictionary. */
  readonly cell?: string | undefined;
  /** Whether it always is in the dictionary. */
  readonly isStored?: boolean;
  /** Of a literal: empty for a plain string, `@` and the language, `#` and the name of an XSD type, or else an IRI. */
  readonly type: string;
  /** Of a literal: its lexical form. */
  readonly text: string;
  /** The types that it can have, if they are known. `@` stands for any language. */
  readonly types?: readonly string[] | undefined;
  readonly constant?: Term;
  /** Of a boolean: 1 or 0. */
  readonly truth?: string;
}

export const ERROR: Value = { key: 'NULL', type: 'NULL', text: 'NULL', types: [] };

const XSD_STEM = XSD.slice(0, -1);
const COLUMN = /\br\.([vwx]\d+)\b/g;
const IS_SHORT = /^(?:r\.[vwx]\d+|\?\d+|-?\d+|NULL|'[^']*')$/;
/** SQLite allows a table 2,000 columns. */
const MAX_STEPS_AT_ONCE = 1000;

export const mayBe = ({ types }: Value, ...wanted: readonly string[]): boolean =>
  !types || wanted.some((type) => types.includes(type));

/** For our own constants only. */
export const listOf = (texts: readonly string[]): string => `(${texts.map((text) => `'${text}'`).join(', ')})`;

/** Fails the statement where it is evaluated. SELECT has no RAISE, but the error for a bad JSON path quotes the path. */
export const refuse = (what: string): string => `json_extract('0', '${REFUSAL}${what};')`;

function typeOf(term: Term): string | undefined {
  if (term.kind !== 'literal') return undefined;
  if (term.language !== undefined) return `@${term.language}`;
  if (term.datatype === XSD_STRING) return '';
  return term.datatype.startsWith(XSD) ? term.datatype.slice(XSD_STEM.length) : term.datatype;
}

export const typesOfTerm = (term: Term): string[] =>
  term.kind !== 'literal' ? [] : [term.language === undefined ? typeOf(term)! : '@'];

export const datatypeOf = (type: string): string => `iif(${type} GLOB '#*', '${XSD_STEM}', '') || ${type}`;

/** Of a cell, which is an id or a key. */
export const keyOfCell = (cell: string): string => `coalesce((SELECT key FROM ${TERMS} WHERE id = ${cell}), ${cell})`;

export const cellOfKey = (kb: number, key: string): string =>
  `coalesce((SELECT id FROM ${TERMS} WHERE kb = ${kb} AND key = ${key}), ${key})`;

/** The start of the keys of one of our own types. */
export const tagOf = (type: string): string => `'"${type && XSD_STEM + type}"'`;

const columnsIn = (sql: string): string[] => [...sql.matchAll(COLUMN)].map(([, column]) => column!);

/**
 * Computes on each row of a table, which it calls `r`. SQL has no `let`, so each named step is a column of a further
 * table. That keeps expressions shallow, and their text linear. Steps that nothing uses are left out.
 */
export class Row<T extends RowTables = RowTables> {
  readonly tables: T;
  readonly #columns: readonly string[];
  readonly #table: string;
  readonly #names = new Map<string, string>();
  readonly #steps = new Map<string, { sql: string; reads: string[]; level: number }>();

  /** Only `number` needs the table's columns. */
  constructor(tables: T, table: string, columns: readonly string[] = []) {
    this.#columns = columns;
    this.tables = tables;
    this.#table = table;
  }

  let(sql: string): string {
    if (IS_SHORT.test(sql)) return sql;
    return memo(this.#names, sql, () => {
      const [column, reads] = [`x${this.#steps.size}`, columnsIn(sql)];
      const level = reads.reduce((most, read) => Math.max(most, this.#levelOf(read)), 0) + 1;
      this.#steps.set(column, { sql, reads, level });
      return `r.${column}`;
    });
  }

  /** From 1, and the same in each statement that has the table. */
  get number(): string {
    const order = this.#columns.map((column) => `r.${column}`).join(', ');
    return this.let(`row_number() OVER (${order && `ORDER BY ${order}`})`);
  }

  /** The parts of the term as it was written. */
  asWritten(value: Value): Value {
    return value.written ? this.term(`coalesce(${value.written}, ${value.key})`) : value;
  }

  /** The value, with the key that it is written as. */
  spelled(value: Value, key: string): Value {
    return { ...value, written: this.let(`iif(${value.key} IS NULL, NULL, nullif(${key}, ${value.key}))`) };
  }

  /** `types` are those that it can have. If that is just one of our own, its text starts at a known place. */
  term(sql: string, types?: readonly string[]): Value {
    const key = this.let(sql);
    const [only] = types ?? [];
    if (types?.length === 1 && /^(?:#[A-Za-z0-9]+)?$/.test(only!)) {
      const ifLiteral = (part: string): string => this.let(`iif(${key} GLOB '"*', ${part}, NULL)`);
      return {
        key,
        types,
        type: ifLiteral(`'${only}'`),
        text: ifLiteral(`substr(${key}, ${tagOf(only!).length - 1})`),
      };
    }
    const end = `instr(substr(${key}, 2), '"')`;
    const start = `iif(${key} GLOB '"${XSD}*', ${XSD.length + 1}, 2)`;
    return {
      key,
      types,
      type: this.let(`iif(${key} GLOB '"*', substr(substr(${key}, 1, ${end}), ${start}), NULL)`),
      text: this.let(`iif(${key} GLOB '"*', substr(${key}, ${end} + 2), NULL)`),
    };
  }

  constant(term: Term): Value {
    const { tables } = this;
    const [key, type] = [tables.text(tables.keyOf(term)), typeOf(term)];
    const common = { key, cell: cellOfKey(tables.kb, key), constant: term };
    if (type === undefined || term.kind !== 'literal') return { ...ERROR, ...common };
    const written = term.written && tables.text(termKey(term.written));
    return { ...common, written, type: tables.text(type), text: tables.text(term.value), types: typesOfTerm(term) };
  }

  /** An error if either part is null. */
  literal(typeSql: string, textSql: string): Value {
    const [type, text] = [this.let(typeSql), this.let(textSql)];
    return {
      key: this.let(`'"' || ${datatypeOf(type)} || '"' || ${text}`),
      type: this.let(`iif(${text} IS NULL, NULL, ${type})`),
      text: this.let(`iif(${type} IS NULL, NULL, ${text})`),
    };
  }

  /** A literal of one of our own types. */
  typed(type: string, sql: string): Value {
    const text = this.let(sql);
    return {
      key: this.let(`${tagOf(type)} || ${text}`),
      type: this.let(`iif(${text} IS NULL, NULL, '${type}')`),
      text,
      types: [type],
    };
  }

  integer(sql: string): Value {
    return this.typed('#integer', `CAST(${sql} AS TEXT)`);
  }

  boolean(sql: string): Value {
    const truth = this.let(sql);
    return { ...this.typed('#boolean', `CASE ${truth} WHEN 1 THEN 'true' WHEN 0 THEN 'false' END`), truth };
  }

  /** `SELECT columns FROM … r rest`, over the tables that compute the steps which those two use. */
  select(columns: string, rest = ''): string {
    let live = new Set(columnsIn(`${columns} ${rest}`));
    const used = [...reachable(live, (column) => this.#steps.get(column)?.reads)];
    const levels = Map.groupBy(used, (column) => this.#levelOf(column));
    const lists: string[] = [];
    for (let level = Math.max(0, ...levels.keys()); level > 0; level--) {
      const isOwn = (column: string): boolean => this.#levelOf(column) === level;
      const outputs = [...live];
      new Budget(MAX_STEPS_AT_ONCE, 'The expressions of this query are too large.').spend(outputs.length);
      lists.unshift(outputs.map((one) => (isOwn(one) ? `${this.#steps.get(one)!.sql} AS ${one}` : one)).join(', '));
      live = new Set(outputs.flatMap((one) => (isOwn(one) ? this.#steps.get(one)!.reads : [one])));
    }
    const table = lists.reduce((from, list) => this.tables.stream(`SELECT ${list} FROM ${from} r`), this.#table);
    return `SELECT ${columns} FROM ${table} r${rest && ` ${rest}`}`;
  }

  #levelOf(column: string): number {
    return this.#steps.get(column)?.level ?? 0;
  }
}

/** A function of SPARQL. */
export type Implementation = (row: Row<Tables>, args: readonly Value[]) => Value;

export const zeros = (count: string): string => `substr(hex(zeroblob(${count})), 1, max(${count}, 0))`;

/** Finding the nth character takes time in n, so the whole is quadratic. */
const MAX_MAPPED = 20_000;

/** The text, which is not empty, with `map` put for each character. */
export function eachCharacter(text: string, map: (character: string) => string): string {
  const positions = `json_each('[' || replace(hex(zeroblob(length(${text}) - 1)), '00', '0,') || '0]')`;
  const mapped = `(SELECT group_concat(${map(`substr(${text}, key + 1, 1)`)}, '') FROM ${positions})`;
  return `iif(length(${text}) > ${MAX_MAPPED}, ${refuse('Changing each character of a text of over 20,000')}, ${mapped})`;
}
