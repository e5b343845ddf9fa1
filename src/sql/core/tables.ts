import { Budget } from '../../logic/budget.ts';
import { memo, reachable } from '../../logic/collections.ts';
import { OntoliteError } from '../../logic/errors.ts';
import { type Term, termKey } from '../../logic/terms.ts';
import { orderOf } from '../../logic/values/literals.ts';
import { type Dataset, Emitter } from './emitter.ts';
import { inArguments, itemsOf, newSeed, SEED } from './elsewhere.ts';
import type { Request, SqlStatement } from './statement.ts';

const TOO_LARGE = 'The SQL for this query would be too large. Split the query up.';
const MAX_WEIGHT = 3_000_000;
/** SQLite recurses into each table that another reads. */
const MAX_DEPTH = 500;
const MAX_PARAMETERS = 30_000;
const MAX_COLUMNS = 900;
const MAX_COMPOUND = 400;
const REFERENCE = /\bontolite_q\d+\b/g;

/** The ranks of the query's own values, which need not be in the dictionary. */
export const RANKS = 'ontolite_ranks';

interface Table {
  readonly definition: string;
  readonly reads: readonly string[];
  /** SQLite copies a table's text into each place that names it. This is the length of all the copies. */
  readonly weight: number;
  readonly depth: number;
}

/** One statement in the making: a flat chain of common tables, since the parser allows little nesting. */
export class Tables {
  readonly kb: number;
  readonly emitter: Emitter;
  readonly #tables = new Map<string, Table>();
  readonly #columns = new Map<string, string>();
  readonly #ranks = new Map<string, string>();
  readonly #requests = new Map<string, Request>();
  readonly #length = new Budget(MAX_WEIGHT, TOO_LARGE);
  #one: string | undefined;
  #made = 0;

  constructor(dataset: Dataset) {
    this.kb = dataset.kb;
    this.emitter = new Emitter(dataset);
  }

  text(value: string): string {
    return this.emitter.parameters.text(value);
  }

  /** A table with a row for each item, in the column `value`. */
  each(items: readonly unknown[]): string {
    return itemsOf(inArguments(items).map((json) => this.text(json)));
  }

  /** A parameter for a JSON array that is made anew for each run. */
  perRun(rows: Request['rows'], inputs?: Request['inputs']): string {
    // No term starts with a NUL, so no other argument is equal to this.
    const placeholder = `\0request ${this.#requests.size}`;
    this.#requests.set(placeholder, { rows, inputs });
    return this.text(placeholder);
  }

  /** A parameter for a JSON array of random numbers. */
  seed(): string {
    this.#requests.set(SEED, { rows: newSeed });
    return this.text(SEED);
  }

  get isRandom(): boolean {
    return this.#requests.has(SEED);
  }

  /** As `each`, for the items that the process makes from the distinct texts in the column `input` of the select. */
  elsewhere(select: string, rows: Request['rows']): string {
    const all = this.stream(`SELECT DISTINCT input FROM ${this.stream(select)} WHERE input IS NOT NULL`);
    const inputs: Request['inputs'] = (limit, offset) =>
      this.statement(
        `SELECT json_group_array(input || '') FROM (SELECT * FROM ${all} LIMIT ${limit} OFFSET ${offset})`,
      );
    return itemsOf([this.perRun(rows, inputs)]);
  }

  /** The term's key, for a term that may end up in a column. */
  keyOf(term: Term): string {
    const key = termKey(term);
    const rank = term.kind === 'literal' ? orderOf(term)?.rank : undefined;
    if (rank !== undefined && rank !== key) this.#ranks.set(key, rank);
    return key;
  }

  /** A variable has the same column in every table. */
  column(variable: string): string {
    if (this.#columns.size > MAX_COLUMNS) throw new OntoliteError('LIMIT_EXCEEDED', TOO_LARGE);
    return memo(this.#columns, variable, () => `v${this.#columns.size}`);
  }

  /** Holds the key of its value as written, or null if that is the canonical one. */
  spelling(variable: string): string {
    return this.column(variable).replace('v', 'w');
  }

  freshVariable(): string {
    return `#sql${this.#made++}`;
  }

  /** A table that is computed once, and can be indexed. `select` is given its name, so that it can recurse. */
  store(select: string | ((self: string) => string)): string {
    return this.#add((self) => `MATERIALIZED (${typeof select === 'string' ? select : select(self)})`);
  }

  /**
   * A table whose rows pass straight to its reader, if it has only one. OFFSET stops SQLite from copying its
   * expressions into that.
   */
  stream(select: string, limit = -1, offset = 0): string {
    return this.#add(() => `(${select} LIMIT ${limit} OFFSET ${offset})`);
  }

  /**
   * `FROM` for a join in which SQLite indexes the right table. It does so only if it expects many rows on both sides,
   * and knows nothing of ours. So each is paired with the one row of a recursive table, which it takes to be huge.
   */
  indexedJoin(left: string | undefined, operator: 'CROSS' | 'LEFT', right: string): string {
    const one = (this.#one ??= this.store((self) => `SELECT 1 AS one UNION ALL SELECT 1 FROM ${self} WHERE 0`));
    const padded = this.store(`SELECT t.* FROM ${one} CROSS JOIN ${right} t`);
    return `${left ? `${left} r CROSS JOIN ` : ''}${one} ${operator} JOIN ${padded} s`;
  }

  /** All the rows of at least one select. */
  unionAll(selects: readonly string[]): string {
    if (selects.length <= MAX_COMPOUND) return selects.join('\nUNION ALL ');
    const first = this.stream(this.unionAll(selects.slice(0, MAX_COMPOUND)));
    return this.unionAll([`SELECT * FROM ${first}`, ...selects.slice(MAX_COMPOUND)]);
  }

  weightOf(sql: string): number {
    return this.#readBy(sql).reduce((sum, name) => sum + this.#tables.get(name)!.weight, sql.length);
  }

  /** The select, after just the tables and with just the parameters that it needs. */
  statement(select: string): SqlStatement {
    this.emitter.refuseAbsurdCost();
    const used = reachable(this.#readBy(select), (name) => this.#tables.get(name)!.reads);
    const definitions = [...this.#tables].flatMap(([name, { definition }]) => (used.has(name) ? definition : []));
    if ([...definitions, select].some((sql) => sql.includes(RANKS))) {
      const ranks = `SELECT value ->> 0, value ->> 1 FROM ${this.each([...this.#ranks])}`;
      definitions.unshift(`${RANKS}(key, rank) AS MATERIALIZED (${ranks})`);
    }
    const { prologue } = this.emitter;
    const start =
      definitions.length === 0 ? prologue : prologue === '' ? 'WITH RECURSIVE ' : `${prologue.trimEnd()},\n`;
    const result = this.emitter.parameters.statement(`${start}${definitions.join(',\n')}\n${select}`);
    new Budget(MAX_PARAMETERS, TOO_LARGE).spend(result.args.length);
    return this.#requests.size > 0 ? { ...result, requests: this.#requests } : result;
  }

  #readBy(sql: string): string[] {
    return (sql.match(REFERENCE) ?? []).filter((name) => this.#tables.has(name));
  }

  #add(write: (self: string) => string): string {
    const name = `ontolite_q${this.#made++}`;
    const definition = `${name} AS ${write(name)}`;
    const reads = this.#readBy(definition);
    const depth = reads.reduce((most, other) => Math.max(most, this.#tables.get(other)!.depth), 0) + 1;
    const weight = this.weightOf(definition);
    this.#length.spend(definition.length);
    if (weight > MAX_WEIGHT || depth > MAX_DEPTH) throw new OntoliteError('LIMIT_EXCEEDED', TOO_LARGE);
    this.#tables.set(name, { definition, reads, weight, depth });
    return name;
  }
}
