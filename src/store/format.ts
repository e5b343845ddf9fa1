import { OntoliteError } from '../logic/errors.ts';
import type { Database } from './database.ts';
import { sql } from './drizzle.cjs';
import { MIGRATIONS } from './migrations.generated.ts';
import { toStatement } from './orm.ts';

/** The format that this code reads and writes. */
export const FORMAT = MIGRATIONS.length;

/** It has a row for each migration that was applied. */
export const LEDGER = 'ontolite_migrations';

export const STORED_FORMAT = sql.raw(`(SELECT max(version) FROM ${LEDGER})`);

export function refuseNewer(format: number, known = FORMAT): void {
  if (format > known)
    throw new OntoliteError(
      'UNAVAILABLE',
      `The database has format ${format}, and this Ontolite reads up to ${known}. Upgrade Ontolite.`,
    );
}

/** 0 for a database without Ontolite's tables. It fails if a later Ontolite has migrated the database. */
export async function checkFormat(database: Database, known = FORMAT): Promise<number> {
  try {
    const [rows] = await database.batch([toStatement(sql`SELECT ${STORED_FORMAT}`)], 'read');
    const format = rows![0]![0] as number;
    refuseNewer(format, known);
    return format;
  } catch (error) {
    if (error instanceof Error && error.message.includes('no such table')) return 0;
    throw error;
  }
}
