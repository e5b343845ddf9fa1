import type { Database } from './database.ts';
import { eq, sql } from './drizzle.cjs';
import { FORMAT } from './format.ts';
import * as historyTables from './history-tables.ts';
import { build, int, runStep, type Step, toStatement } from './orm.ts';
import * as tables from './tables.ts';

const { facts, kbs, staged, stagedForms, stagings } = tables;

export const DEFAULT_KB = 'default';
export const DEFAULT_BASE = 'http://example.org/kb#';

export type InconsistencyPolicy = typeof kbs.$inferSelect.policy;

/** Each knowledge base numbers its predicates within a range of this size, so `facts` needs no column for it. */
export const PREDICATES_PER_KB = 2 ** 20;

/** It names only the columns that the format has. */
export function insertDefaultKb(format = FORMAT): Step {
  const [column, value] = format > 1 ? [sql`, reasoned_at`, sql`, ${int(format)}`] : [sql``, sql``];
  return sql`INSERT INTO ${kbs} (name, base, policy${column}) VALUES (${DEFAULT_KB}, ${DEFAULT_BASE}, 'REJECT'${value})`;
}

/** False if the name is taken. */
export async function createKb(
  database: Database,
  values: { name: string; base: string; policy: InconsistencyPolicy; uniqueNames: boolean },
): Promise<boolean> {
  const insertion = build
    .insert(kbs)
    .values({ ...values, reasonedAt: FORMAT })
    .onConflictDoNothing()
    .returning({ id: kbs.id });
  return (await runStep(database, insertion, 'write')).length > 0;
}

export async function listKbs(database: Database): Promise<string[]> {
  const rows = await runStep(database, build.select({ name: kbs.name }).from(kbs).orderBy(kbs.name), 'read');
  return rows.map((row) => row[0] as string);
}

/** Those that have not been reasoned about since the last migration. */
export async function listOutdated(database: Database): Promise<string[]> {
  const rows = await runStep(
    database,
    sql`SELECT name FROM ${kbs} WHERE reasoned_at < ${int(FORMAT)} ORDER BY name`,
    'read',
  );
  return rows.map((row) => row[0] as string);
}

/** False if there was none. The default one comes back empty. */
export async function dropKb(database: Database, name: string): Promise<boolean> {
  const id = sql`(SELECT id FROM ${kbs} WHERE name = ${name})`;
  const [low, high] = [sql`${id} * ${PREDICATES_PER_KB}`, sql`(${id} + 1) * ${PREDICATES_PER_KB}`];
  const owned = Object.values({ ...tables, ...historyTables }).filter((table) => 'kb' in table);
  const steps: Step[] = [
    build.select({ id: kbs.id }).from(kbs).where(eq(kbs.name, name)),
    ...[facts, tables.factOrigins, tables.forms].map(
      (table) => sql`DELETE FROM ${table} WHERE p >= ${low} AND p < ${high}`,
    ),
    sql`DELETE FROM ${facts} WHERE p < -(${low}) AND p > -(${high})`,
    ...[staged, stagedForms].map(
      (table) => sql`DELETE FROM ${table} WHERE staging IN (SELECT id FROM ${stagings} WHERE kb = ${id})`,
    ),
    ...owned.map((table) => build.delete(table).where(eq(table.kb, id))),
    build.delete(kbs).where(eq(kbs.name, name)),
    ...(name === DEFAULT_KB ? [insertDefaultKb()] : []),
  ];
  const [found] = await database.batch(steps.map(toStatement), 'write');
  return found!.length > 0;
}
