import { insertDefaultKb } from './catalog.ts';
import type { Database } from './database.ts';
import { sql } from './drizzle.cjs';
import { checkFormat, LEDGER } from './format.ts';
import { MIGRATIONS } from './migrations.generated.ts';
import { int, type Step, toStatement } from './orm.ts';

export const migrationSteps = (from: number, to: number, migrations = MIGRATIONS): Step[] => [
  sql`CREATE TABLE IF NOT EXISTS ${sql.raw(LEDGER)} (version integer PRIMARY KEY)`,
  ...migrations
    .slice(from, to)
    .flatMap((statements, at) => [
      sql`INSERT INTO ${sql.raw(LEDGER)} VALUES (${int(from + at + 1)})`,
      ...statements.map((text) => sql.raw(text)),
    ]),
];

/** Brings the database to the current format in one transaction, and tells which format it had: 0 if it was new. */
export async function migrate(database: Database, migrations = MIGRATIONS): Promise<{ from: number; to: number }> {
  const to = migrations.length;
  // Reading first lets a replica, or a token that may only read, open a database that is up to date.
  const from = await checkFormat(database, to);
  if (from === to) return { from, to };
  const steps = [...migrationSteps(from, to, migrations), ...(from === 0 ? [insertDefaultKb(to)] : [])];
  try {
    await database.batch(steps.map(toStatement), 'write');
    return { from, to };
  } catch (error) {
    // The ledger's key lets only one of several starting servers through.
    if ((await checkFormat(database, to)) === to) return { from: to, to };
    throw error;
  }
}
