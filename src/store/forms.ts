import type { PredicateId, StoredFact } from '../logic/facts.ts';
import { NO_GRAPH } from '../logic/forms.ts';
import type { Read } from '../sql/core/statement.ts';
import { PREDICATES_PER_KB } from './catalog.ts';
import { type SQL, sql } from './drizzle.cjs';
import { idOf, readJson } from './facts.ts';
import { each, int } from './orm.ts';
import { forms, graphs, stagedForms, terms } from './tables.ts';

/** The `graph` of the form in a row of `forms`. */
export function graphKey(row: string): SQL {
  const id = sql.raw(`${row}.g`);
  return sql`CASE ${id} WHEN 0 THEN '' WHEN -1 THEN ${NO_GRAPH} ELSE (SELECT key FROM ${graphs} WHERE id = ${id}) END`;
}

export type FormRow = readonly [owner: number, graph: string, spelling: string, origin: number];

/** The rows of some facts, the earliest first. The owner is the fact's index. */
export const readFactForms = (
  kb: number,
  wanted: readonly StoredFact[],
  skip: number,
  limit: number,
): Read<FormRow[]> =>
  readJson(sql`SELECT json_group_array(json_array(i, ${graphKey('f')}, spelling, origin)) FROM (
    SELECT j.key AS i, f.* FROM ${each(wanted)} j CROSS JOIN ${forms} f ON f.p = j.value ->> 0
      AND f.s = ${idOf(kb, sql`j.value ->> 1`)} AND f.o = iif(j.value ->> 2 IS NULL, 0, ${idOf(kb, sql`j.value ->> 2`)})
    ORDER BY j.key, since, spelling, g, origin LIMIT ${int(limit)} OFFSET ${int(skip)}) f`);

/** The rows of all axioms. The owner is the axiom's id. */
export const readAxiomForms = (kb: number, skip: number, limit: number): Read<FormRow[]> =>
  readJson(sql`SELECT json_group_array(json_array(s, ${graphKey('f')}, spelling, origin)) FROM (
    SELECT * FROM ${forms} WHERE p = ${int(kb * PREDICATES_PER_KB)}
    ORDER BY s, o, g, spelling, origin LIMIT ${int(limit)} OFFSET ${int(skip)}) f`);

/** The forms that were staged under a write's own number for a predicate. */
export const readStagedForms = (
  staging: number,
  predicate: PredicateId,
  skip: number,
  limit: number,
): Read<[subject: string, object: string | null, graph: string, spelling: string][]> =>
  readJson(sql`SELECT json_group_array(json_array(s.key, o.key, graph, spelling)) FROM (
      SELECT * FROM ${stagedForms} WHERE staging = ${int(staging)} AND p = ${int(predicate)}
      ORDER BY s, o, graph, spelling, origin LIMIT ${int(limit)} OFFSET ${int(skip)}) f
    LEFT JOIN ${terms} s ON s.id = f.s LEFT JOIN ${terms} o ON o.id = f.o`);

/** The keys of the graphs that have a row in `forms`. */
export const readGraphs = (kb: number, after: string, limit: number): Read<string[]> =>
  readJson(sql`SELECT json_group_array(key) FROM (
    SELECT key FROM ${graphs} WHERE kb = ${int(kb)} AND key > ${after} ORDER BY key LIMIT ${int(limit)})`);
