// Reads of the state that a write would make.
import DataLoader from 'dataloader';
import type { Read, SqlStatement } from '../../sql/core/statement.ts';
import { type Commit, runCommit } from '../../store/commit.ts';
import type { Database } from '../../store/database.ts';
import { withRowsFromElsewhere } from '../state/elsewhere.ts';

/** Each round trip makes the write, reads, and undoes it. Reads that start together share one. */
export function afterTrial(database: Database, commit: Commit): ReturnType<typeof withRowsFromElsewhere> {
  const trials = new DataLoader(
    async (reads: readonly Read<unknown>[]) =>
      (await runCommit<unknown[]>(database, commit, { trial: true, mustBeConsistent: false, reads }))[1],
    { cache: false },
  );
  return withRowsFromElsewhere(<T>(one: Read<T>) => trials.load(one) as Promise<T>);
}

/**
 * With the rows from elsewhere that its constraints need, such as the matches of REGEX. If another write brings a
 * further text before this one is sent, the check fails as stale.
 */
export async function withRowsForChecks(database: Database, commit: Commit): Promise<Commit> {
  if (!commit.rules.some(({ certain }) => certain.all?.requests)) return commit;
  const { complete } = afterTrial(database, { ...commit, rules: [] });
  const supplied = (probe: SqlStatement | undefined): Promise<SqlStatement> | undefined => probe && complete(probe);
  const rules = commit.rules.map(async (rule) => ({
    ...rule,
    certain: { ...rule.certain, all: await supplied(rule.certain.all) },
  }));
  return { ...commit, rules: await Promise.all(rules) };
}
