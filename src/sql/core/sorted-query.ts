import { type AnswerPage, CompiledQuery } from './compiled-query.ts';
import { jsonOf, type Parameters, type Read, type SqlRow, type SqlStatement } from './statement.ts';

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
  /** Has each row once. */
  readonly table: string;
  /** They hold term keys. */
  readonly columns: readonly string[];
  readonly sorts: readonly Sort[];
  readonly parameters: Parameters;
  /** Puts the common tables before a select. */
  readonly statement: (select: string) => SqlStatement;
  readonly canonical?: (key: string) => string;
}

/** Pages through rows of keys by sorting them. A position is what a row is sorted by, and then its keys. */
export class SortedQuery extends CompiledQuery {
  readonly positionTypes: readonly 'string'[];
  readonly #rows: SortedRows;

  constructor(rows: SortedRows) {
    super();
    this.#rows = rows;
    this.positionTypes = [...rows.sorts, ...rows.columns].map(() => 'string');
  }

  /** It has a row if the query has one. */
  exists(): SqlStatement {
    return this.#rows.statement(`SELECT 1 FROM ${this.#rows.table} LIMIT 1`);
  }

  count(): Read<number> {
    return { statement: this.#rows.statement(`SELECT count(*) FROM ${this.#rows.table}`), decode: jsonOf };
  }

  protected selectPage(limit: number, isLater: boolean): SqlStatement {
    const { table, columns, sorts, parameters, statement } = this.#rows;
    if (columns.length === 0)
      return statement(`SELECT iif(EXISTS (SELECT 1 FROM ${table})${isLater ? ' AND 0' : ''}, '[[]]', '[]')`);
    const order = totalOrder(sorts, columns);
    const rest = isLater
      ? ` WHERE ${isBeyond(
          order,
          order.map((_, at) => parameters.blank(at)),
        )}`
      : '';
    const page = `SELECT * FROM ${table}${rest} ${orderBy(order)} LIMIT ${limit === Infinity ? -1 : limit}`;
    const cells = [...columns, ...sorts.map(({ sql }) => sql)];
    return statement(`SELECT json_group_array(json_array(${cells.join(', ')})) FROM (${page})`);
  }

  protected decode(result: SqlRow, first: number): AnswerPage {
    const { columns, canonical = (key): string => key } = this.#rows;
    const width = columns.length;
    const all = JSON.parse(result[0] as string) as (string | null)[][];
    const page = all.slice(0, first);
    return {
      length: page.length,
      hasMore: all.length > first,
      rows: (convert) =>
        page.map((row) => row.slice(0, width).map((key) => (key === null ? null : convert(canonical(key))))),
      positionAt: (at) => page[at] && [...page[at].slice(width), ...page[at].slice(0, width)].map((cell) => cell ?? ''),
    };
  }
}
