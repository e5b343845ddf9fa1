import { type Iri, OWL_NOTHING, OWL_THING } from '../logic/terms.ts';
import type { TaxonomyChange, TaxonomyRow } from '../reasoner/taxonomy/taxonomy.ts';
import type { Read } from '../sql/core/statement.ts';
import { eq, type SQL, sql } from './drizzle.cjs';
import { readJson } from './facts.ts';
import { build, Deferred, each, inRuns, int, type Step } from './orm.ts';
import { classes, subclasses } from './tables.ts';

/** Each row's class as `key`, with each of some of its columns as `value`. SQLite lets an object's keys repeat. */
function pairsIn(rows: readonly TaxonomyRow[], from: number, to: number): SQL {
  const json = (): string => {
    // No IRI has a character that JSON escapes.
    const pieces = ['{'];
    for (const row of rows)
      for (let at = from; at < Math.min(to, row.length); at++)
        pieces.push(pieces.length > 1 ? ',"' : '"', row[0], '":"', row[at]!, '"');
    pieces.push('}');
    return pieces.join('');
  };
  return sql`json_each(${new Deferred(json)})`;
}

export function taxonomySteps(id: number, { removed, added }: TaxonomyChange): Step[] {
  const kb = int(id);
  const lengthOf = (iris: readonly Iri[]): number =>
    iris.reduce((sum, { length }) => sum + iris[0]!.length + length + 6, 0);
  const deletions = removed
    ? inRuns(removed, ({ length }) => length).flatMap((run) => [
        sql`DELETE FROM ${classes} WHERE kb = ${kb} AND iri IN (SELECT value FROM ${each(run)})`,
        sql`DELETE FROM ${subclasses} WHERE kb = ${kb} AND child IN (SELECT value FROM ${each(run)})`,
      ])
    : [classes, subclasses].map((table) => build.delete(table).where(eq(table.kb, kb)));
  return [
    ...deletions,
    ...inRuns(added, lengthOf).flatMap((run) => [
      sql`INSERT INTO ${classes} SELECT ${kb}, key, value FROM ${pairsIn(run, 1, 2)}`,
      sql`INSERT INTO ${subclasses} SELECT ${kb}, key, value FROM ${pairsIn(run, 2, Infinity)}`,
    ]),
  ];
}

const stored = (kb: number, iri: SQL | Iri): SQL =>
  sql`(SELECT representative FROM ${classes} WHERE kb = ${int(kb)} AND iri = ${iri})`;

/** Null for a class that no axiom names. */
export const readRepresentatives = (kb: number, iris: readonly Iri[]): Read<(Iri | null)[]> =>
  readJson(sql`SELECT json_group_array(${stored(kb, sql`j.value`)}) FROM ${each(iris)} j`);

export type Relation = 'equivalents' | 'parents' | 'ancestors' | 'children' | 'descendants';

/** Some rows of a result that may be too large for one reply. */
export interface Slice {
  readonly offset: number;
  readonly limit: number;
}

const sliced = (rows: SQL, { offset, limit }: Slice): SQL => sql`(${rows} LIMIT ${int(limit)} OFFSET ${int(offset)})`;

/** Gives [index, member] for all the members of the groups that are so related to each class. */
export function readRelatives(
  id: number,
  iris: readonly Iri[],
  relation: Relation,
  slice: Slice,
): Read<[number, Iri][]> {
  const kb = int(id);
  const [near, far] =
    relation === 'parents' || relation === 'ancestors' ? [sql`child`, sql`parent`] : [sql`parent`, sql`child`];
  const step = (from: string): SQL =>
    sql`SELECT g.i, e.${far} FROM ${sql.raw(from)} g CROSS JOIN ${subclasses} e ON e.kb = ${kb} AND e.${near} = g.iri`;
  const isDirect = relation === 'parents' || relation === 'children';
  const related =
    relation === 'equivalents'
      ? sql`SELECT * FROM own`
      : isDirect
        ? step('own')
        : sql`${step('own')} UNION ${step('related')}`;
  const members = sql`SELECT * FROM related UNION ALL SELECT g.i, c.iri FROM related g
    CROSS JOIN ${classes} c ON c.kb = ${kb} AND c.representative = g.iri AND c.iri != c.representative ORDER BY 1, 2`;
  return readJson(sql`WITH RECURSIVE own(i, iri) AS (SELECT j.key, coalesce(${stored(id, sql`j.value`)}, j.value) FROM ${each(iris)} j),
      related(i, iri) AS (${related})
    SELECT json_group_array(json_array(i, iri)) FROM ${sliced(members, slice)}`);
}

/** The satisfiable classes, or only those without a satisfiable subclass. */
export function readSatisfiable(kb: number, onlyLeaves: boolean, slice: Slice): Read<Iri[]> {
  const hasSubclass = sql`EXISTS (SELECT 1 FROM ${subclasses} WHERE kb = c.kb AND parent = c.representative)`;
  const found = sql`SELECT iri FROM ${classes} c WHERE kb = ${int(kb)} AND representative != ${OWL_NOTHING}
    ${onlyLeaves ? sql`AND NOT ${hasSubclass}` : sql``} ORDER BY iri`;
  return readJson(sql`SELECT json_group_array(iri) FROM ${sliced(found, slice)}`);
}

/** Gives the rows as [iri, representative, parent], one for each parent, or with null if there is none. */
export function readTaxonomy(kb: number, slice: Slice): Read<[Iri, Iri, Iri | null][]> {
  const rows = sql`SELECT iri, representative, parent FROM ${classes} c
    LEFT JOIN ${subclasses} e ON e.kb = c.kb AND e.child = c.iri WHERE c.kb = ${int(kb)} ORDER BY iri, parent`;
  return readJson(sql`SELECT json_group_array(json_array(iri, representative, parent)) FROM ${sliced(rows, slice)}`);
}

/** In the order of their IRIs, together with `others`. */
export const readClasses = (kb: number, others: readonly Iri[], after: Iri, limit: number): Read<Iri[]> =>
  readJson(sql`SELECT json_group_array(iri) FROM (
    SELECT iri FROM ${classes} WHERE kb = ${int(kb)} AND iri > ${after} AND iri NOT IN (${OWL_THING}, ${OWL_NOTHING})
    UNION SELECT value FROM ${each(others)} WHERE value > ${after} ORDER BY 1 LIMIT ${int(limit)})`);

/** Null if no axiom names one of the two. */
export const readSubsumption = (kb: number, sub: Iri, sup: Iri): Read<[holds: 0 | 1 | null]> =>
  readJson(sql`WITH RECURSIVE above(iri) AS (SELECT ${stored(kb, sub)} UNION
      SELECT e.parent FROM above CROSS JOIN ${subclasses} e ON e.kb = ${int(kb)} AND e.child = above.iri)
    SELECT json_array(iif(${stored(kb, sup)} IS NULL, NULL, (SELECT max(iri IN (${OWL_NOTHING}, ${stored(kb, sup)})) FROM above)))`);
