// Rows from elsewhere: what SQL cannot compute the same way everywhere enters a statement as JSON parameters.
import { memo } from '../../logic/collections.ts';
import type { Request, SqlStatement, SqlValue } from './statement.ts';

/** A libSQL server takes 5 MB in an argument, and a character has up to three bytes. */
const MAX_ARGUMENT = 1_500_000;

/** JSON arrays that together have the items. There is at least one. */
export function inArguments(items: readonly unknown[]): string[] {
  const json = JSON.stringify(items);
  if (json.length <= MAX_ARGUMENT || items.length === 1) return [json];
  const size = Math.ceil(items.length / Math.ceil(json.length / MAX_ARGUMENT + 1));
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    inArguments(items.slice(at * size, (at + 1) * size)),
  ).flat();
}

/** A table with a row for each item of the parameters, in the column `value`. */
export function itemsOf(parameters: readonly string[]): string {
  const tables = parameters.map((parameter) => `json_each(${parameter})`);
  return tables.length === 1 ? tables[0]! : `(${tables.map((one) => `SELECT value FROM ${one}`).join(' UNION ALL ')})`;
}

/** Gives all the inputs of a request. Their statement may make requests in its turn. */
export type InputReader = (inputs: NonNullable<Request['inputs']>) => Promise<string[]>;

/** Meets each request once, so that statements which share one see the same rows. */
export class Supplier {
  readonly #read: InputReader;
  readonly #met = new Map<Request, Promise<string[]>>();

  constructor(read: InputReader) {
    this.#read = read;
  }

  async complete({ sql, args, requests }: SqlStatement): Promise<SqlStatement> {
    const supplied = await Promise.all(
      args.map(async (arg): Promise<SqlValue[]> => {
        const request = typeof arg === 'string' && requests?.get(arg);
        return request ? this.#meet(request) : [arg];
      }),
    );
    const all = supplied.map(([first = null]) => first);
    for (const [at, [, ...more]] of supplied.entries())
      if (more.length > 0)
        sql = sql.replaceAll(
          itemsOf([`?${at + 1}`]),
          itemsOf([`?${at + 1}`, ...more.map((one) => `?${all.push(one)}`)]),
        );
    return { sql, args: all };
  }

  #meet(request: Request): Promise<string[]> {
    return memo(this.#met, request, async () =>
      inArguments(await request.rows(request.inputs ? await this.#read(request.inputs) : [])),
    );
  }
}

/** The argument that stands in for the numbers that a run's random values are made from. */
export const SEED = '\0seed';
export const SEED_LENGTH = 8;

export const newSeed = (): number[] => [...crypto.getRandomValues(new Uint32Array(SEED_LENGTH))];

/** With the same random values each time that it is run. */
export function seeded(statement: SqlStatement, seed: readonly number[]): SqlStatement {
  const requests = new Map<string, Request>();
  for (const [argument, { inputs, rows }] of statement.requests ?? [])
    requests.set(argument, {
      inputs: inputs && ((limit, offset): SqlStatement => ({ ...inputs(limit, offset), requests })),
      rows: argument === SEED ? (): readonly number[] => seed : rows,
    });
  return { ...statement, requests };
}
