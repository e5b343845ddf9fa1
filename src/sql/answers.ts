import type { Block } from '../rewriting/algebra.ts';
import type { Slot } from '../rewriting/flatten.ts';
import { columnsOf, type Dataset, Emitter } from './core/emitter.ts';
import { PagePlans, streamedPage } from './core/pages.ts';
import { filledIn, type SqlStatement, type SqlValue, TERMS } from './core/statement.ts';
import { sortedPage } from './core/stream.ts';
import { keysOf, readsMapped } from './mapped/unfolder.ts';

/** A row's place in the order: the ids of its terms or, where some are mapped, their keys. */
export type Position = readonly (number | string)[];

export interface AnswerPage {
  /** The key of each term. */
  readonly rows: readonly (readonly string[])[];
  readonly hasMore: boolean;
  readonly length: number;
  /** The rows in another form, without making them twice. */
  readonly mapKeys: <T>(convert: (key: string) => T) => T[][];
  /** For each variable, a JSON array that starts with the keys of the rows. Only where the database gave just that. */
  readonly columns?: readonly string[] | undefined;
  readonly positionAt: (row: number) => Position | undefined;
}

/** An item of a JSON array of `total` integers. The last two, which cursors are made of, are found without parsing. */
function idReader(json: string, total: number): (row: number) => number {
  let ids: number[] | undefined;
  return (row) =>
    row < total - 2
      ? (ids ??= JSON.parse(json) as number[])[row]!
      : Number(
          json
            .slice(-48)
            .match(/-?\d+/g)!
            .at(row - total),
        );
}

/** A rewritten query in SQL. Answers come in the order of their positions, which no write changes. */
export class CompiledQuery {
  readonly positionType: 'number' | 'string';
  readonly #emitter: Emitter;
  readonly #columns: readonly string[];
  /** Every answer, perhaps more than once. */
  readonly #matches: string;
  readonly #pages: PagePlans;
  /** For a first page and for a later one, of the size that was last asked for. */
  readonly #templates: { readonly first: number; readonly statement: SqlStatement }[] = [];

  constructor(blocks: readonly Block[], width: number, dataset: Dataset) {
    this.#emitter = new Emitter(dataset);
    this.#columns = Array.from({ length: width }, (_, at) => `c${at}`);
    const isMapped = blocks.some(({ body }) => readsMapped(body, dataset.mapped));
    this.positionType = isMapped ? 'string' : 'number';
    const emitter = this.#emitter;
    const matches = isMapped ? [] : blocks.map((block) => emitter.matches(block));
    this.#pages = new PagePlans(blocks, { emitter, matches });
    const selects = isMapped ? blocks.map((block) => keysOf(emitter, block)) : matches.map(({ sql }) => sql);
    this.#matches = selects.join('\nUNION ALL\n') || `SELECT ${columnsOf(this.#columns.map(() => '0'))} WHERE 0`;
  }

  /** JSON, since libSQL returns that several times faster than rows. It has an extra row if there is one. */
  page(first: number, after?: Position): SqlStatement {
    const isLater = after !== undefined;
    let known = this.#templates[Number(isLater)];
    if (known?.first !== first)
      known = this.#templates[Number(isLater)] = { first, statement: this.#page(first, isLater) };
    return after ? filledIn(known.statement, after) : known.statement;
  }

  #page(first: number, isLater: boolean): SqlStatement {
    const columns = this.#columns.join(', ');
    if (columns === '')
      return this.#statement(`SELECT iif(EXISTS (${this.#matches})${isLater ? ' AND 0' : ''}, '[[]]', '[]')`);
    const places = ({ parameters }: Emitter): string[] => this.#columns.map((_, at) => parameters.blank(at));
    if (this.positionType === 'string') {
      const later = isLater ? ` WHERE (${columns}) > (${places(this.#emitter).join(', ')})` : '';
      return this.#statement(
        `SELECT json_group_array(json_array(${columns})) FROM (SELECT DISTINCT ${columns} FROM (\n${this.#matches}\nLIMIT -1 OFFSET 0)` +
          `${later} ORDER BY ${columns} LIMIT ${first === Infinity ? -1 : first + 1})`,
      );
    }
    // One array for each column is quicker to make and to parse than one for each row.
    const arrays = [...this.#columns.map((column) => `${column}_term.key`), ...this.#columns].map(
      (value) => `json_group_array(${value})`,
    );
    const joins = this.#columns.map((column) => `LEFT JOIN ${TERMS} ${column}_term ON ${column}_term.id = ${column}`);
    const plan = this.#pages.streaming(first, isLater);
    const emitter = plan?.emitter ?? this.#emitter;
    // libSQL binds a number as a real.
    const after = isLater ? places(emitter).map((place) => `CAST(${place} AS INTEGER)`) : undefined;
    const { tables, select } = plan
      ? streamedPage(plan, this.#columns, first + 1, after)
      : { tables: [], select: sortedPage(this.#matches, this.#columns, first + 1, after) };
    return this.#statement(
      `SELECT ${arrays.join(', ')}, count(*) FROM (${select})\n${joins.join('\n')}`,
      tables,
      emitter,
    );
  }

  count(): SqlStatement {
    return this.#statement(`SELECT count(*) FROM (SELECT DISTINCT * FROM (${this.#matches}))`);
  }

  decode(result: ArrayLike<SqlValue>, first: number): AnswerPage {
    const width = this.#columns.length;
    if (this.positionType === 'string' || width === 0) {
      const rows = JSON.parse(result[0] as string) as string[][];
      const hasMore = rows.length > first;
      if (hasMore) rows.length = first;
      return {
        rows,
        hasMore,
        length: rows.length,
        mapKeys: (convert) => rows.map((row) => row.map(convert)),
        positionAt: (row) => rows[row],
      };
    }
    const total = result[2 * width] as number;
    const columns = this.#columns.map((_, at) => result[at] as string);
    const ids = this.#columns.map((_, at) => result[width + at] as string);
    const idsAt = ids.map((json) => idReader(json, total));
    const { constants } = this.#emitter;
    const length = Math.min(total, first);
    let parsed: (Slot | null)[][] | undefined;
    function mapKeys<T>(convert: (key: string) => T): T[][] {
      const keys = (parsed ??= columns.map((json) => JSON.parse(json) as (Slot | null)[]));
      const rows: T[][] = [];
      let row = 0;
      const cell = (column: readonly (Slot | null)[], at: number): T =>
        convert(column[row] ?? constants[-1 - idsAt[at]!(row)]!);
      for (; row < length; row++) rows.push(keys.map(cell));
      return rows;
    }
    let rows: string[][] | undefined;
    return {
      get rows(): string[][] {
        return (rows ??= mapKeys((key) => key));
      },
      hasMore: total > first,
      // A term that only the query names has a negative id, and no key.
      columns: ids.some((json) => json.includes('-')) ? undefined : columns,
      length,
      mapKeys,
      positionAt: (row) => (row >= 0 && row < length ? idsAt.map((idAt) => idAt(row)) : undefined),
    };
  }

  #statement(sql: string, tables: readonly string[] = [], emitter = this.#emitter): SqlStatement {
    this.#emitter.refuseAbsurdCost();
    return emitter.parameters.statement(emitter.prologueWith(tables) + sql);
  }
}
