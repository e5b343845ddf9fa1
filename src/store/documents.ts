import type { PredicateId, StoredFact } from '../logic/facts.ts';
import type { Read } from '../sql/core/statement.ts';
import { and, eq, type SQL, sql } from './drizzle.cjs';
import { idOf, readJson, storedAmong } from './facts.ts';
import { abortIf, build, each, inRuns, int, type Step } from './orm.ts';
import { axiomOrigins, documents, factOrigins, facts, kbs, metadata, predicates } from './tables.ts';

/** The origin of what was asserted by itself, and not by a document. */
export const DIRECT = 0;

/** What a write does to the list of documents. A statement stays for as long as it has an origin. */
export type DocumentChange =
  | {
      readonly action: 'add';
      /** Only for one that comes back. */
      readonly id?: number;
      readonly name: string | null;
      readonly isMaterialization?: boolean;
    }
  | {
      readonly action: 'replace';
      readonly id: number;
      readonly name: string | null;
      readonly isMaterialization?: boolean;
    }
  | { readonly action: 'remove'; readonly id: number };

export type DocumentRow = readonly [id: number, name: string | null, importedAt: string];

export const NOW = sql`strftime('%Y-%m-%dT%H:%M:%SZ')`;

/** The origin of the write's own statements. */
export function originOf(change: DocumentChange | undefined): SQL {
  return change && change.id === undefined ? sql`(SELECT max(id) FROM ${documents})` : int(change?.id ?? DIRECT);
}

/** Origins can change while the revision stays. A removal that was planned on the old ones must not go through. */
export const outdateHoldings = (kb: number, condition: SQL): Step =>
  sql`UPDATE ${kbs} SET schema_revision = schema_revision + 1 WHERE id = ${int(kb)} AND ${condition}`;

export function documentSteps(kb: number, change: DocumentChange): Step[] {
  if (change.action === 'add')
    return [
      ...(change.id ? [abortIf('stale', sql`EXISTS (SELECT 1 FROM ${documents} WHERE id = ${int(change.id)})`)] : []),
      build.insert(documents).values({
        id: change.id,
        kb,
        name: change.name,
        importedAt: NOW,
        isMaterialization: !!change.isMaterialization,
      }),
    ];
  const isIt = eq(documents.id, int(change.id));
  return [
    outdateHoldings(kb, sql`1`),
    change.action === 'remove'
      ? build.delete(documents).where(isIt)
      : build
          .update(documents)
          .set({
            importedAt: NOW,
            isMaterialization: !!change.isMaterialization,
            ...(change.name !== null && { name: change.name }),
          })
          .where(isIt),
    build.delete(axiomOrigins).where(and(eq(axiomOrigins.kb, int(kb)), eq(axiomOrigins.origin, int(change.id)))),
  ];
}

export function axiomOriginSteps(
  kb: number,
  origin: SQL,
  asserted: readonly number[],
  removed: readonly number[],
  respelled: readonly (readonly [from: number, to: number])[],
): Step[] {
  return [
    ...inRuns(respelled, () => 0).map(
      (run) => sql`INSERT INTO ${axiomOrigins} SELECT o.kb, j.value ->> 1, o.origin FROM ${each(run)} j
        CROSS JOIN ${axiomOrigins} o ON o.kb = ${int(kb)} AND o.axiom = j.value ->> 0`,
    ),
    ...inRuns(removed, () => 0).map(
      (run) => sql`DELETE FROM ${axiomOrigins} WHERE kb = ${int(kb)} AND axiom IN (SELECT value FROM ${each(run)})`,
    ),
    ...inRuns(asserted, () => 0).map(
      (run) => sql`INSERT OR IGNORE INTO ${axiomOrigins} SELECT ${int(kb)}, value, ${origin} FROM ${each(run)}`,
    ),
  ];
}

const ofKb = (kb: number): SQL => sql`p IN (SELECT id FROM ${predicates} WHERE kb = ${int(kb)} AND derived IS NULL)`;

const otherOrigins = (fact: string): SQL =>
  sql`FROM ${factOrigins} x WHERE (x.p, x.s, x.o) = ${sql.raw(`(${fact}.p, ${fact}.s, ${fact}.o)`)}`;

/** A condition on the facts `f`: that document has them. */
export const isFrom = (document: number): SQL =>
  sql`(f.origin = ${int(document)} OR EXISTS (SELECT 1 ${otherOrigins('f')} AND x.origin = ${int(document)}))`;

/** A condition on the facts `f`: they came from that document alone. */
export const isOnlyFrom = (document: number): SQL =>
  sql`f.origin = ${int(document)} AND NOT EXISTS (SELECT 1 ${otherOrigins('f')})`;

/**
 * Takes a document's name off its facts, except those that `kept` selects. `orphans` then selects the facts that have
 * no origin left. Before the steps, `shared` selects those that will stay for the sake of another origin.
 */
export function release(kb: number, document: number, kept: SQL): { steps: Step[]; orphans: SQL; shared: SQL } {
  // For each row that it misses, NOT IN would search the whole list for a NULL.
  const isDropped = sql`${ofKb(kb)} AND ((+p, +s, +o) IN (SELECT p, s, o FROM (${kept}))) IS NOT TRUE`;
  const own = sql`origin = ${int(document)} AND ${isDropped}`;
  return {
    steps: [
      sql`DELETE FROM ${factOrigins} WHERE ${own}`,
      sql`UPDATE ${facts} AS f SET origin = (SELECT min(x.origin) ${otherOrigins('f')}) WHERE ${own} AND EXISTS (SELECT 1 ${otherOrigins('f')})`,
      sql`DELETE FROM ${factOrigins} AS f WHERE ${ofKb(kb)}
        AND origin = (SELECT origin FROM ${facts} x WHERE (x.p, x.s, x.o) = (f.p, f.s, f.o))`,
    ],
    shared: sql`SELECT p, s, o FROM ${factOrigins} WHERE ${own} UNION ALL SELECT p, s, o FROM ${factOrigins} x
      WHERE ${isDropped} AND EXISTS (SELECT 1 FROM ${facts} f WHERE (f.p, f.s, f.o) = (x.p, x.s, x.o) AND f.origin = ${int(document)})`,
    orphans: sql`SELECT p, s, o FROM ${facts} WHERE ${own}`,
  };
}

const ROW = sql`json_array(id, name, imported_at)`;

export const readDocuments = (kb: number, after: number, limit: number): Read<DocumentRow[]> =>
  readJson(sql`SELECT json_group_array(${ROW}) FROM (
    SELECT * FROM ${documents} WHERE kb = ${int(kb)} AND id > ${int(after)} ORDER BY id LIMIT ${int(limit)})`);

/** The document that a write has just added or replaced, if any. */
export const readWritten = (change: DocumentChange | undefined): Read<DocumentRow[]> =>
  readJson(sql`SELECT json_group_array(${ROW}) FROM ${documents} WHERE id = ${originOf(change)}`);

/** What would go with a document: the ids of its own axioms, and the predicates that have no facts but its own. */
export const readHoldings = (
  kb: number,
  document: number,
): Read<{ exists: 0 | 1; axioms: number[]; predicates: PredicateId[] }> =>
  readJson(sql`SELECT json_object(
    'exists', EXISTS (SELECT 1 FROM ${documents} WHERE kb = ${int(kb)} AND id = ${int(document)}),
    'axioms', (SELECT json_group_array(axiom) FROM (SELECT axiom FROM ${axiomOrigins} WHERE kb = ${int(kb)}
      GROUP BY axiom HAVING count(*) = 1 AND min(origin) = ${int(document)})),
    'predicates', (SELECT json_group_array(id) FROM ${predicates} WHERE kb = ${int(kb)} AND derived IS NULL
      AND NOT EXISTS (SELECT 1 FROM ${facts} f WHERE f.p = id AND NOT (${isOnlyFrom(document)}))))`);

export const readDocumentSize = (kb: number, document: number): Read<number> => {
  const own = sql`origin = ${int(document)}`;
  return readJson(sql`SELECT (SELECT count(*) FROM ${axiomOrigins} WHERE kb = ${int(kb)} AND ${own})
    + (SELECT count(*) FROM ${metadata} WHERE kb = ${int(kb)} AND ${own})
    + (SELECT count(*) FROM ${facts} WHERE ${ofKb(kb)} AND ${own}) + (SELECT count(*) FROM ${factOrigins} WHERE ${ofKb(kb)} AND ${own})`);
};

const documentsAmong = (origins: SQL): Read<DocumentRow[]> =>
  readJson(sql`SELECT json_group_array(${ROW}) FROM ${documents} WHERE id IN (${origins})`);

export const readAxiomOrigins = (kb: number, axiom: number): Read<DocumentRow[]> =>
  documentsAmong(sql`SELECT origin FROM ${axiomOrigins} WHERE kb = ${int(kb)} AND axiom = ${int(axiom)}`);

export const readFactOrigins = (kb: number, fact: StoredFact): Read<DocumentRow[]> => {
  const isIt = sql`(p, s, o) IN (${storedAmong(kb, [fact])})`;
  return documentsAmong(
    sql`SELECT origin FROM ${facts} WHERE ${isIt} UNION SELECT origin FROM ${factOrigins} WHERE ${isIt}`,
  );
};

/** The id of the document with the facts that were copied from the mappings, if there is one. */
export const readMaterialization = (kb: number): Read<number[]> =>
  readJson(sql`SELECT json_group_array(id) FROM ${documents} WHERE kb = ${int(kb)} AND is_materialization`);

/** Gives [index, origin] for each origin of each of the facts. */
export function readOriginsOfFacts(kb: number, wanted: readonly StoredFact[]): Read<[number, number][]> {
  const rows = (table: SQL): SQL => sql`SELECT j.key AS i, f.origin FROM ${each(wanted)} j CROSS JOIN ${table} f
    ON f.p = j.value ->> 0 AND f.s = ${idOf(kb, sql`j.value ->> 1`)} AND f.o = coalesce(${idOf(kb, sql`j.value ->> 2`)}, 0)`;
  return readJson(
    sql`SELECT json_group_array(json_array(i, origin)) FROM (${rows(sql`${facts}`)} UNION ALL ${rows(sql`${factOrigins}`)})`,
  );
}

/** Gives [axiom, origin] for each origin of each of the axioms. */
export const readOriginsOfAxioms = (kb: number, ids: readonly number[]): Read<[number, number][]> =>
  readJson(sql`SELECT json_group_array(json_array(axiom, origin)) FROM ${axiomOrigins}
    WHERE kb = ${int(kb)} AND axiom IN (SELECT value FROM ${each(ids)})`);

/** Gives [triples, origin] for the metadata that has one of the texts in it. */
export const readMetadataWith = (
  kb: number,
  texts: readonly string[],
  skip: number,
  limit: number,
): Read<[string, number][]> =>
  readJson(sql`SELECT json_group_array(json_array(triples, origin)) FROM (SELECT * FROM ${metadata}
    WHERE kb = ${int(kb)} AND EXISTS (SELECT 1 FROM ${each(texts)} WHERE instr(triples, value))
    ORDER BY triples, origin LIMIT ${int(limit)} OFFSET ${int(skip)})`);
