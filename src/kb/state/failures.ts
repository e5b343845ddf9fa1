import type { CheckedMapping } from '../../logic/mappings.ts';
import { type Database, hasCode } from '../../store/database.ts';

/** A table or a column may have been dropped since its mapping was checked. Then the error names the mapping. */
export async function explainFailure(
  error: unknown,
  database: Database,
  mappings: readonly CheckedMapping[],
): Promise<never> {
  if (mappings.length === 0 || !hasCode(error, /^SQL/)) throw error;
  const { findBroken } = await import('../../store/sources/check.ts');
  throw (await findBroken(database, mappings)) ?? error;
}
