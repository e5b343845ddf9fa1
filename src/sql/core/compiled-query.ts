import { filledIn, type Read, type SqlRow, type SqlStatement } from './statement.ts';

/** A row's place in the order of the answers. */
export type Position = readonly (number | string)[];

export interface AnswerPage {
  readonly length: number;
  readonly hasMore: boolean;
  /** The key of each term, converted. An unbound variable is null. */
  readonly rows: <T>(convert: (key: string) => T) => (T | null)[][];
  /** For each variable, a JSON array that starts with the keys of the rows. Only where the database gave just that. */
  readonly columns?: readonly string[] | undefined;
  readonly positionAt: (row: number) => Position | undefined;
}

export const keysIn = (page: AnswerPage): (string | null)[][] => page.rows((key) => key);

/** A query in SQL. Its answers come in an order that no write changes, so a page can start after any of them. */
export abstract class CompiledQuery {
  /** Of the parts of a position. */
  abstract readonly positionTypes: readonly ('number' | 'string')[];
  /** For a first page and for a later one, of the size that was last asked for. */
  readonly #templates: { readonly first: number; readonly statement: SqlStatement }[] = [];

  page(first: number, after?: Position): Read<AnswerPage> {
    const isLater = after !== undefined;
    let known = this.#templates[Number(isLater)];
    if (known?.first !== first)
      known = this.#templates[Number(isLater)] = { first, statement: this.selectPage(first + 1, isLater) };
    return {
      statement: after ? filledIn(known.statement, after) : known.statement,
      decode: ([row]) => this.decode(row!, first, after),
    };
  }

  /** For a reader that wants no second page: in any order that the query allows, and without positions. */
  onlyPage(first: number): Read<AnswerPage> {
    return this.page(first);
  }

  abstract count(): Read<number>;

  /** One row of JSON, which libSQL returns several times faster than rows. The position is left in `blank` parameters. */
  protected abstract selectPage(limit: number, isLater: boolean): SqlStatement;

  protected abstract decode(result: SqlRow, first: number, after?: Position): AnswerPage;
}
