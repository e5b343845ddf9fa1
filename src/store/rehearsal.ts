import type { SqlRow, SqlStatement } from '../sql/core/statement.ts';
import { type Column, type Database, GuardFailure, type Mode } from './database.ts';
import { eq } from './drizzle.cjs';
import { build, toStatement } from './orm.ts';
import { kbs } from './tables.ts';

const [START, UNDO] = [
  { sql: 'SAVEPOINT rehearsal', args: [] },
  { sql: 'ROLLBACK TO rehearsal', args: [] },
];

/** Another write has got in, so what was rehearsed no longer applies. */
export class Overtaken extends Error {}

/**
 * A database as it would be after the writes made through this, none of which is kept. A Worker cannot hold a
 * transaction open, so each batch repeats those writes, and then undoes them.
 */
export class Rehearsal implements Database {
  readonly #database: Database;
  #writes: readonly SqlStatement[];

  /** The knowledge base accepts contradictions meanwhile, since later writes may mend them. */
  constructor(database: Database, kb: number) {
    this.#database = database;
    this.#writes = [toStatement(build.update(kbs).set({ policy: 'ACCEPT' }).where(eq(kbs.id, kb)))];
  }

  async batch(statements: readonly SqlStatement[], mode: Mode): Promise<SqlRow[][]> {
    const earlier = this.#writes;
    const results = await this.#database
      .batch([START, ...earlier, ...statements, UNDO], 'write')
      .catch((error: unknown) => {
        throw error instanceof GuardFailure && error.reason === 'stale' ? new Overtaken() : error;
      });
    if (mode !== 'read') this.#writes = [...this.#writes, ...statements];
    return results.slice(earlier.length + 1, -1);
  }

  describe(queries: readonly string[]): Promise<Column[][]> {
    return this.#database.describe(queries);
  }

  close(): void {}
}
