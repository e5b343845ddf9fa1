import { concatenated } from '../logic/collections.ts';
import type { SqlRow, SqlStatement, SqlValue } from '../sql/core/statement.ts';
import type { Database, GuardReason, Mode } from './database.ts';
import { drizzle, type Query, type SQL, sql, SQLiteAsyncDialect } from './drizzle.cjs';
import { guard } from './tables.ts';

/** Builds queries that become part of a batch. */
export const build = drizzle(() => Promise.reject(new Error('This query was meant for a batch.')));

const dialect = new SQLiteAsyncDialect();

export type Step = SQL | { toSQL(): Query } | SqlStatement;

/** An argument that is made when its statement is sent, so that a large write need not hold them all. */
export class Deferred {
  readonly make: () => string;

  constructor(make: () => string) {
    this.make = make;
  }
}

export function toStatement(step: Step): SqlStatement {
  if ('args' in step) return step;
  const { sql, params } = 'toSQL' in step ? step.toSQL() : dialect.sqlToQuery(step);
  if (!params.some((param) => param instanceof Deferred)) return { sql, args: params as SqlValue[] };
  return {
    sql,
    get args(): SqlValue[] {
      return params.map((param) => (param instanceof Deferred ? param.make() : (param as SqlValue)));
    },
  };
}

/** Runs one step by itself. Drizzle's own way of running it would hide the code of a failure. */
export async function runStep(database: Database, step: Step, mode: Mode): Promise<SqlRow[]> {
  return (await database.batch([toStatement(step)], mode))[0]!;
}

/** One of our own whole numbers, written out, since libSQL would bind it as a real. */
export const int = (value: number): SQL => sql.raw(String(Math.trunc(value)));

export const ints = (values: Iterable<number>): SQL => sql.raw(`(${[...values].map(Math.trunc).join(', ')})`);

/** A table of the array's items or the object's members, with the columns `key` and `value`. */
export const each = (items: readonly unknown[] | Readonly<Record<string, unknown>>): SQL =>
  sql`json_each(${JSON.stringify(items)})`;

export const abortIf = (reason: GuardReason, condition: SQL): SQL =>
  sql`INSERT INTO ${guard} SELECT ${reason} WHERE ${condition}`;

/** In characters, each of up to three bytes. A libSQL server takes 5,000,000 bytes in an argument. */
export const MAX_ARGUMENT = 600_000;

/** Splits items into runs whose JSON fits in one argument. */
export function inRuns<T>(items: Iterable<T>, sizeOf: (item: T) => number): T[][] {
  const runs: T[][] = [];
  let room = 0;
  for (const item of items) {
    const size = sizeOf(item) + 16;
    if (size > room) {
      runs.push([]);
      room = MAX_ARGUMENT;
    }
    runs.at(-1)!.push(item);
    room -= size;
  }
  return runs;
}

/** Reads for one run of the items after another, and joins the results. */
export async function mapRuns<T, R>(
  items: readonly T[],
  sizeOf: (item: T) => number,
  read: (run: T[]) => Promise<R[]>,
): Promise<R[]> {
  const results: R[][] = [];
  for (const run of inRuns(items, sizeOf)) results.push(await read(run));
  return concatenated(results);
}
