import { memo } from '../logic/collections.ts';
import type { Block } from '../rewriting/algebra.ts';
import { type AnswerPage, CompiledQuery, type Position } from './core/compiled-query.ts';
import { columnsOf, type Dataset, Emitter } from './core/emitter.ts';
import { PagePlans, streamedPage } from './core/pages.ts';
import { SortedQuery } from './core/sorted-query.ts';
import { jsonOf, type Read, type SqlRow, type SqlStatement, TERMS } from './core/statement.ts';
import { sortedPage } from './core/stream.ts';
import { keysOf, readsMapped } from './mapped/unfolder.ts';

const unionOf = (selects: readonly string[], columns: readonly string[]): string =>
  selects.join('\nUNION ALL\n') || `SELECT ${columnsOf(columns.map(() => '0'))} WHERE 0`;

function statementOf(emitter: Emitter, sql: string, tables: readonly string[] = []): SqlStatement {
  return emitter.parameters.statement(emitter.prologueWith(tables) + sql);
}

/** Pages through stored facts in the order of their ids, which are the position. */
class IndexedQuery extends CompiledQuery {
  readonly positionTypes: readonly 'number'[];
  readonly #emitter: Emitter;
  readonly #columns: readonly string[];
  /** Every answer, perhaps more than once. */
  readonly #matches: string;
  readonly #pages: PagePlans;

  constructor(blocks: readonly Block[], columns: readonly string[], emitter: Emitter) {
    super();
    const matches = blocks.map((block) => emitter.matches(block));
    this.positionTypes = columns.map(() => 'number');
    this.#emitter = emitter;
    this.#columns = columns;
    this.#pages = new PagePlans(blocks, { emitter, matches });
    this.#matches = unionOf(
      matches.map(({ sql }) => sql),
      columns,
    );
  }

  count(): Read<number> {
    this.#emitter.refuseAbsurdCost();
    const statement = statementOf(this.#emitter, `SELECT count(*) FROM (SELECT DISTINCT * FROM (${this.#matches}))`);
    return { statement, decode: jsonOf };
  }

  /** One array for each column is quicker to make and to parse than one for each row. */
  protected selectPage(limit: number, isLater: boolean): SqlStatement {
    this.#emitter.refuseAbsurdCost();
    const columns = this.#columns;
    const arrays = [...columns.map((column) => `${column}_term.key`), ...columns].map(
      (value) => `json_group_array(${value})`,
    );
    const joins = columns.map((column) => `LEFT JOIN ${TERMS} ${column}_term ON ${column}_term.id = ${column}`);
    const plan = this.#pages.streaming(limit - 1, isLater);
    const emitter = plan?.emitter ?? this.#emitter;
    // libSQL binds a number as a real.
    const after = isLater ? columns.map((_, at) => `CAST(${emitter.parameters.blank(at)} AS INTEGER)`) : undefined;
    const { tables, select } = plan
      ? streamedPage(plan, columns, limit, after)
      : { tables: [], select: sortedPage(this.#matches, columns, limit, after) };
    return statementOf(emitter, `SELECT ${arrays.join(', ')}, count(*) FROM (${select})\n${joins.join('\n')}`, tables);
  }

  protected decode(result: SqlRow, first: number): AnswerPage {
    const width = this.#columns.length;
    const total = result[2 * width] as number;
    const length = Math.min(total, first);
    const columns = this.#columns.map((_, at) => result[at] as string);
    const ids = this.#columns.map((_, at) => result[width + at] as string);
    const parsed = new Map<string, unknown[]>();
    const itemsOf = <T>(json: string): T[] => memo(parsed, json, () => JSON.parse(json) as T[]) as T[];
    const { constants } = this.#emitter;
    return {
      length,
      hasMore: total > first,
      rows(convert) {
        const keys = columns.map(itemsOf<string | null>);
        return Array.from({ length }, (_, row) =>
          keys.map((column, at) => convert(column[row] ?? constants[-1 - itemsOf<number>(ids[at]!)[row]!]!)),
        );
      },
      // A term that only the query names has a negative id, and no key.
      columns: ids.some((json) => json.includes('-')) ? undefined : columns,
      positionAt: (row): Position | undefined =>
        row >= 0 && row < length ? ids.map((json) => itemsOf<number>(json)[row]!) : undefined,
    };
  }
}

/** The answers to a rewritten query. A mapped term has no id, and a Boolean query nothing to order. */
export function compileBlocks(blocks: readonly Block[], width: number, dataset: Dataset): CompiledQuery {
  const emitter = new Emitter(dataset);
  const columns = Array.from({ length: width }, (_, at) => `c${at}`);
  const isMapped = blocks.some(({ body }) => readsMapped(body, dataset.mapped));
  if (width > 0 && !isMapped) return new IndexedQuery(blocks, columns, emitter);
  const matches = unionOf(
    blocks.map((block) => (isMapped ? keysOf(emitter, block) : emitter.block(block))),
    columns,
  );
  return new SortedQuery({
    table: width === 0 ? `(${matches}\nLIMIT 1)` : `(SELECT DISTINCT * FROM (\n${matches}\nLIMIT -1 OFFSET 0))`,
    columns,
    sorts: [],
    parameters: emitter.parameters,
    statement(select) {
      emitter.refuseAbsurdCost();
      return statementOf(emitter, select);
    },
  });
}
