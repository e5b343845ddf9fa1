import { startsWith } from '../../logic/collections.ts';
import { type AnswerPage, CompiledQuery, type Position } from './compiled-query.ts';
import { newSeed, SEED_LENGTH, seeded } from './elsewhere.ts';
import { chain, jsonOf, type Parameters, type Read, type SqlRow, type SqlStatement } from './statement.ts';

export interface Sort {
  /** Text that is never null. */
  readonly sql: string;
  readonly descending: boolean;
}

export const orderBy = (sorts: readonly Sort[]): string =>
  sorts.length > 0
    ? `ORDER BY ${sorts.map(({ sql, descending }) => (descending ? `${sql} DESC` : sql)).join(', ')}`
    : '';

/** The keys break every tie, so that LIMIT and the pages always cut in the same place. */
export const totalOrder = (sorts: readonly Sort[], columns: readonly string[]): Sort[] => [
  ...sorts,
  ...columns.map((column) => ({ sql: `coalesce(${column}, '')`, descending: false })),
];

/** Whether a row comes after a position, or `backwards` before it. `places` is the SQL for the position's parts. */
export function isBeyond(sorts: readonly Sort[], places: readonly string[], backwards = false): string {
  const cases = sorts.map(
    ({ sql, descending }, at) =>
      `WHEN ${sql} != ${places[at]} THEN ${sql} ${descending === backwards ? '>' : '<'} ${places[at]}`,
  );
  return `CASE ${cases.join(' ')} ELSE 0 END`;
}

interface SortedRows {
  readonly table: string;
  /** Otherwise the table has each row once. */
  readonly hasDuplicates?: boolean;
  /** Then a position ends in the seed, so that all pages have the same random values. */
  readonly isRandom?: boolean;
  /** They tell the rows apart, and hold term keys unless `keys` is given. */
  readonly columns: readonly string[];
  /** What to give for each row of a page, where the columns may hold ids. */
  readonly keys?: readonly string[] | undefined;
  readonly sorts: readonly Sort[];
  readonly parameters: Parameters;
  /** Puts the common tables before a select. */
  readonly statement: (select: string) => SqlStatement;
  readonly canonical?: ((key: string) => string) | undefined;
}

/** SQLite gives a function at most 127 arguments. */
const MAX_CELLS = 120;

function arrayOf(cells: readonly string[]): string {
  if (cells.length <= MAX_CELLS) return `json_array(${cells.join(', ')})`;
  return `json_array(${arrayOf(cells.slice(0, MAX_CELLS))}, ${arrayOf(cells.slice(MAX_CELLS))})`;
}

type Cells = (string | number | null)[];

/**
 * Pages through rows by sorting them. A position is what a row is sorted by, then its columns, and among duplicates
 * how many have been given.
 */
export class SortedQuery extends CompiledQuery {
  readonly positionTypes: readonly ('string' | 'number')[];
  readonly #rows: SortedRows;
  #only: { readonly first: number; readonly statement: SqlStatement } | undefined;

  constructor(rows: SortedRows) {
    super();
    this.#rows = rows;
    const parts = [...rows.sorts, ...rows.columns].map(() => 'string' as const);
    const numbers = Number(!!rows.hasDuplicates) + (rows.isRandom ? SEED_LENGTH : 0);
    this.positionTypes = [...parts, ...Array.from({ length: numbers }, () => 'number' as const)];
  }

  override page(first: number, after?: Position): Read<AnswerPage> {
    if (!this.#rows.isRandom) return super.page(first, after);
    const seed = (after?.slice(-SEED_LENGTH) as number[] | undefined) ?? newSeed();
    const { statement, decode } = super.page(first, after?.slice(0, -SEED_LENGTH));
    return {
      statement: seeded(statement, seed),
      decode(rows): AnswerPage {
        const page = decode(rows);
        return { ...page, positionAt: (row) => page.positionAt(row)?.concat(seed) };
      },
    };
  }

  /** It has a row if the query has one. */
  exists(): SqlStatement {
    return this.#rows.statement(`SELECT 1 FROM ${this.#rows.table} LIMIT 1`);
  }

  count(): Read<number> {
    return { statement: this.#rows.statement(`SELECT count(*) FROM ${this.#rows.table}`), decode: jsonOf };
  }

  /** One array for each column is quicker to make and to parse than one for each row. */
  override onlyPage(first: number): Read<AnswerPage> {
    const { table, columns, keys = columns, sorts, hasDuplicates, statement, canonical } = this.#rows;
    if (columns.length === 0 && !hasDuplicates) return this.page(first);
    if (this.#only?.first !== first) {
      const order = sorts.length > 0 ? orderBy(totalOrder(sorts, columns)) : '';
      const arrays = ['count(*)', ...keys.map((key) => `json_group_array(${key})`)].join(', ');
      this.#only = {
        first,
        statement: statement(`SELECT ${arrays} FROM (SELECT * FROM ${table} ${order} LIMIT ${first + 1})`),
      };
    }
    const decode = ([result]: readonly SqlRow[]): AnswerPage => {
      const length = Math.min(result![0] as number, first);
      return {
        length,
        hasMore: length < (result![0] as number),
        rows<T>(convert: (key: string) => T): (T | null)[][] {
          const arrays = keys.map((_, at) => JSON.parse(result![at + 1] as string) as (string | null)[]);
          const cellOf = (key: string | null): T | null => (key === null ? null : convert(canonical?.(key) ?? key));
          return Array.from({ length }, (_, row) => arrays.map((array) => cellOf(array[row]!)));
        },
        positionAt: () => undefined,
      };
    };
    return { statement: this.#only.statement, decode };
  }

  protected selectPage(limit: number, isLater: boolean): SqlStatement {
    const { table, columns, keys, sorts, parameters, statement, hasDuplicates } = this.#rows;
    if (columns.length === 0 && !hasDuplicates)
      return statement(`SELECT iif(EXISTS (SELECT 1 FROM ${table})${isLater ? ' AND 0' : ''}, '[[]]', '[]')`);
    const order = totalOrder(sorts, columns);
    let rest = `SELECT * FROM ${table}`;
    if (isLater) {
      const places = order.map((_, at) => {
        const place = parameters.blank(at);
        return keys && at >= sorts.length ? `iif(${place} GLOB '[0-9]*', CAST(${place} AS INTEGER), ${place})` : place;
      });
      const isSame = chain(
        'AND',
        order.map(({ sql }, at) => `${sql} = ${places[at]}`),
      );
      const twins = `${rest} WHERE ${isSame} LIMIT -1 OFFSET CAST(${parameters.blank(order.length)} AS INTEGER)`;
      rest += ` WHERE ${order.length > 0 ? isBeyond(order, places) : 0}`;
      if (hasDuplicates) rest = `SELECT * FROM (SELECT * FROM (${twins}) UNION ALL ${rest})`;
    }
    const cells = arrayOf([...(keys ?? []), ...columns, ...sorts.map(({ sql }) => sql)]);
    const page = `${rest} ${orderBy(order)} LIMIT ${limit === Infinity ? -1 : limit}`;
    return statement(`SELECT json_group_array(${cells}) FROM (${page})`);
  }

  protected decode(result: SqlRow, first: number, after?: Position): AnswerPage {
    const { columns, keys, hasDuplicates, canonical = (key): string => key } = this.#rows;
    const [width, start] = [(keys ?? columns).length, keys?.length ?? 0];
    const all = JSON.parse(result[0] as string) as Cells[];
    const page = all.slice(0, first).map((row) => (Array.isArray(row[0]) ? row.flat(Infinity) : row));
    const placeOf = (row: Cells): string[] =>
      [...row.slice(start + columns.length), ...row.slice(start, start + columns.length)].map((cell) =>
        String(cell ?? ''),
      );
    return {
      length: page.length,
      hasMore: all.length > first,
      rows: (convert) =>
        page.map((row) => row.slice(0, width).map((key) => (key === null ? null : convert(canonical(key as string))))),
      positionAt(at): Position | undefined {
        const place = page[at] && placeOf(page[at]);
        if (!place || !hasDuplicates) return place;
        const twins = page.slice(0, at + 1).filter((row) => startsWith(placeOf(row), place)).length;
        return [...place, twins + (after && startsWith(after, place) ? (after.at(-1) as number) : 0)];
      },
    };
  }
}
