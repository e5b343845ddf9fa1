// One statement reads a field for all its parents, and cuts each parent's page in the database.
import type { Incompleteness } from '../../logic/incompleteness.ts';
import type { Iri } from '../../logic/terms.ts';
import type { Gap } from '../../theory/gaps.ts';
import type { Theory } from '../../theory/theory.ts';
import type { Dataset } from '../core/emitter.ts';
import { isBeyond, orderBy, type Sort } from '../core/sorted-query.ts';
import { jsonOf, type Read, type SqlStatement } from '../core/statement.ts';
import { Tables } from '../core/tables.ts';
import type { Plan } from '../plan/plan.ts';
import { contextFor, emit } from './compile.ts';
import { EntailedGraph } from './entailed.ts';
import { usesOf } from './names.ts';
import { decoded } from './results.ts';
import { Translator } from './translator.ts';
import { NODE, PARENT, PARENTS, type Selection, selectOf } from './typed-patterns.ts';

/** What a node is sorted by: two texts for each ordering, and last its key. */
export type Position = readonly string[];

export interface Bounds {
  readonly after?: Position | undefined;
  readonly before?: Position | undefined;
}

export interface Slice extends Bounds {
  /** For each parent. */
  readonly size: number;
  readonly fromEnd: boolean;
}

export type Counts = readonly [all: number, upToAfter: number, fromBefore: number];

export const positionLength = ({ order }: Selection): number => 2 * order.length + 1;

/** No term holds a NUL, so no other argument is equal to this. */
const PARENTS_ARGUMENT = '\0parents';

/** The sort key of an unbound variable. */
const UNBOUND = "'0'";

export class CompiledSelection {
  readonly names: readonly Iri[];
  readonly incompleteness: readonly Incompleteness[];
  readonly gaps: readonly Gap[];
  readonly #parent: string;
  readonly #sorts: readonly Sort[];
  readonly #table: string;
  /** The common tables. */
  readonly #start: SqlStatement;

  constructor(selection: Selection, theory: Theory, dataset: Dataset) {
    const [select, tables, context] = [selectOf(selection), new Tables(dataset), contextFor(theory, dataset)];
    const given = selection.from === 'parents' ? NODE : PARENT;
    const parents: Plan = {
      kind: 'table',
      size: 'listed',
      terms: [given],
      select: () => `SELECT value AS c0 FROM json_each(${tables.text(PARENTS_ARGUMENT)})`,
    };
    const translator = new Translator(context, {
      bindings: new Map(),
      oneName: true,
      given: new Map([[PARENTS, parents]]),
    });
    const plan = translator.select(select, new EntailedGraph(context, false), { isOutermost: true });
    const { table, order } = decoded(tables, emit(tables, context, plan), select.variables);
    this.names = [...usesOf({ form: 'SELECT', select }).keys()];
    this.incompleteness = [...context.findings.incompleteness];
    this.gaps = context.findings.gaps;
    this.#parent = selection.from === 'all' ? "''" : tables.column(given.name);
    this.#sorts = [
      // Nodes without a value come last, in either direction.
      ...(order?.sorts ?? []).flatMap((sort) => [
        { sql: `iif(${sort.sql} = ${UNBOUND}, '1', '0')`, descending: false },
        sort,
      ]),
      { sql: tables.column(NODE.name), descending: false },
    ];
    this.#table = table;
    const { sql, args } = tables.statement(table);
    this.#start = { sql: sql.slice(0, -table.length), args };
  }

  /** At most `limit` rows in all. A parent's are numbered from the end that its slice starts at. */
  nodes(parents: readonly string[], slice: Slice, limit: number): Read<[parent: string, number, ...Position][]> {
    return this.#read(parents, slice, (isAfter, isBefore) => {
      const order = orderBy(this.#sorts.map((sort) => ({ ...sort, descending: sort.descending !== slice.fromEnd })));
      const within = `SELECT * FROM ${this.#table} WHERE ${isAfter} AND ${isBefore}`;
      // With one parent, SQLite need not sort more than the page.
      const rows = parents.length === 1 ? `${within} ${order} LIMIT ${slice.size}` : within;
      const numbered = `SELECT *, row_number() OVER (PARTITION BY ${this.#parent} ${order}) AS place FROM (${rows})`;
      const cells = [this.#parent, 'place', ...this.#sorts.map(({ sql }) => sql)].join(', ');
      return `SELECT json_group_array(json_array(${cells}))
        FROM (SELECT * FROM (${numbered}) WHERE place <= ${slice.size} LIMIT ${limit})`;
    });
  }

  counts(parents: readonly string[], bounds: Bounds): Read<[parent: string, ...Counts][]> {
    return this.#read(
      parents,
      bounds,
      (isAfter, isBefore) => `SELECT json_group_array(json_array(parent, nodes, earlier, later)) FROM (
        SELECT ${this.#parent} AS parent, count(*) AS nodes, sum(NOT ${isAfter}) AS earlier, sum(NOT ${isBefore}) AS later
        FROM ${this.#table} GROUP BY 1)`,
    );
  }

  #read<T>(parents: readonly string[], bounds: Bounds, write: (isAfter: string, isBefore: string) => string): Read<T> {
    const args = this.#start.args.map((one) => (one === PARENTS_ARGUMENT ? JSON.stringify(parents) : one));
    const beyond = (position: Position | undefined, backwards: boolean): string =>
      position
        ? isBeyond(
            this.#sorts,
            position.map((part) => `?${args.push(part)}`),
            backwards,
          )
        : '1';
    const sql = this.#start.sql + write(beyond(bounds.after, false), beyond(bounds.before, true));
    return { statement: { sql, args }, decode: jsonOf<T> };
  }
}
