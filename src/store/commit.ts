import type { PredicateId, StoredFact } from '../logic/facts.ts';
import type { Iri } from '../logic/terms.ts';
import type { TaxonomyChange } from '../reasoner/taxonomy/taxonomy.ts';
import type { Constraint } from '../rewriting/constraints.ts';
import type { Read } from '../sql/core/statement.ts';
import type { AxiomRow } from '../theory/tbox.ts';
import { ChangeRecorder, type LogEntry } from './change-recorder.ts';
import { checkSteps, type ConstraintCheck, hasCertainClash, storeConstraints } from './checks.ts';
import type { Chunk } from './chunk.ts';
import type { Database } from './database.ts';
import {
  axiomOriginSteps,
  type DocumentChange,
  documentSteps,
  isFrom,
  originOf,
  outdateHoldings,
  release,
} from './documents.ts';
import { and, eq, inArray, type SQL, sql } from './drizzle.cjs';
import { sizeOfFact, storedAmong } from './facts.ts';
import { type FormChange, FormSteps } from './form-steps.ts';
import { FORMAT, STORED_FORMAT } from './format.ts';
import { abortIf, build, Deferred, each, inRuns, int, ints, type Step, toStatement } from './orm.ts';
import { clearStaging, collectTerms, DROPPED, INLINE, RETRACTED, stage, stagingIsOpen } from './staging.ts';
import type { Header } from './state.ts';
import { axioms, factOrigins, facts, kbs, metadata, predicates, staged, tally } from './tables.ts';
import { taxonomySteps } from './taxonomy.ts';

export interface Additions {
  readonly staging: number;
  /** Those that are not staged yet. */
  readonly chunks: readonly Chunk[];
  /** By the write's own number for the predicate. Null leaves its facts out. */
  readonly predicates: readonly (PredicateId | null)[];
}

/** Texts with consecutive ids, which fit in one argument. */
export interface TextRun {
  readonly firstId: number;
  readonly count: number;
  readonly areMappings: boolean;
  readonly texts: () => readonly string[];
}

/** One write, planned on what `header` describes. */
export interface Commit {
  readonly header: Header;
  /** The plan also depends on the facts, so any write in between makes it stale. */
  readonly needsRevision: boolean;
  readonly document: DocumentChange | undefined;
  readonly log: LogEntry;
  readonly axioms: {
    readonly added: readonly TextRun[];
    readonly removed: readonly number[];
    /** New texts for rows that stay, which are not counted. */
    readonly rewritten: readonly AxiomRow[];
    /** All that the write asserts, new or not. */
    readonly asserted: readonly number[];
    readonly respelled: readonly (readonly [from: number, to: number])[];
    readonly size: number;
  };
  readonly metadata: {
    readonly added: readonly string[];
    readonly removed: readonly string[];
    /** Added under other origins than the write's. */
    readonly adopted: readonly (readonly [triples: string, origin: number])[];
  };
  readonly forms: FormChange;
  /** Whether it may change the triples that are no facts of `facts`. */
  readonly touchesSchema: boolean;
  /** It works out anew all that is derived, after a migration. */
  readonly isRereading: boolean;
  /** All of them, if any changed. */
  readonly prefixes: ReadonlyMap<string, Iri> | undefined;
  /** If it changes. */
  readonly uniqueNames: boolean | undefined;
  readonly newPredicates: readonly (readonly [id: PredicateId, name: string, shape: string, derived: string | null])[];
  readonly asserted: Additions;
  readonly retracted: readonly StoredFact[];
  readonly derived: {
    readonly added: Additions;
    readonly removed: readonly StoredFact[];
    /** Predicates that lose all their facts. */
    readonly dropped: readonly PredicateId[];
  };
  readonly taxonomy: TaxonomyChange | undefined;
  readonly hasModel: boolean;
  readonly hasSkipped: boolean;
  readonly hasMappings: boolean;
  readonly constraints: readonly Constraint[];
  readonly rules: readonly ConstraintCheck[];
  readonly tightened: readonly Constraint[] | undefined;
  readonly isProperty: (predicate: PredicateId) => boolean;
  /** The predicate from representatives to their aliases, if any names are equal or were before. */
  readonly same: PredicateId | undefined;
}

export interface Tally {
  readonly added: number;
  readonly removed: number;
}

const count = (column: keyof Tally): SQL => sql`INSERT INTO ${tally} (${sql.raw(column)}) VALUES (changes())`;

function axiomSteps({ header, document, axioms: { added, removed, rewritten, asserted, respelled } }: Commit): Step[] {
  const kb = int(header.id);
  return [
    ...inRuns(removed, () => 0).flatMap((run) => [
      build.delete(axioms).where(and(eq(axioms.kb, kb), inArray(axioms.id, sql`(SELECT value FROM ${each(run)})`))),
      count('removed'),
    ]),
    ...added.flatMap(({ firstId, texts }) => [
      sql`INSERT INTO ${axioms} SELECT ${kb}, key + CAST(${firstId} AS INTEGER), value FROM json_each(${new Deferred(() => JSON.stringify(texts()))})`,
      count('added'),
    ]),
    ...inRuns(rewritten, ([, text]) => text.length).map(
      (run) => sql`INSERT OR REPLACE INTO ${axioms} SELECT ${kb}, value ->> 0, value ->> 1 FROM ${each(run)}`,
    ),
    ...axiomOriginSteps(
      header.id,
      originOf(document?.action === 'remove' ? undefined : document),
      asserted,
      removed,
      respelled,
    ),
  ];
}

/** A statement has a row for each origin, so the tally takes the difference in distinct ones. */
function metadataSteps({ header, document, metadata: { added, removed, adopted } }: Commit): Step[] {
  const own = sql`FROM ${metadata} WHERE kb = ${int(header.id)}`;
  const lengthOf = ({ length }: string): number => length;
  const replaces = document && document.action !== 'add';
  if (added.length + removed.length + adopted.length === 0 && !replaces) return [];
  const note = (column: keyof Tally, sign: number): SQL =>
    sql`INSERT INTO ${tally} (${sql.raw(column)}) SELECT ${int(sign)} * count(DISTINCT triples) ${own}`;
  const [origin, OUTGOING] = [originOf(document), int(-1)];
  return [
    ...(replaces
      ? [sql`UPDATE ${metadata} SET origin = ${OUTGOING} WHERE kb = ${int(header.id)} AND origin = ${origin}`]
      : []),
    note('added', -1),
    ...inRuns(added, lengthOf).map(
      (run) => sql`INSERT OR IGNORE INTO ${metadata} SELECT ${int(header.id)}, value, ${origin} FROM ${each(run)}`,
    ),
    ...inRuns(adopted, ([{ length }]) => length).map(
      (run) =>
        sql`INSERT OR IGNORE INTO ${metadata} SELECT ${int(header.id)}, value ->> 0, value ->> 1 FROM ${each(run)}`,
    ),
    note('added', 1),
    note('removed', 1),
    sql`DELETE ${own} AND origin = ${OUTGOING}`,
    ...inRuns(removed, lengthOf).map((run) => sql`DELETE ${own} AND triples IN (SELECT value FROM ${each(run)})`),
    note('removed', -1),
  ];
}

const REMOVED = sql`SELECT p, s, o FROM ${staged} WHERE staging = ${int(RETRACTED)}`;

function retractionSteps({ header, document, asserted, retracted, derived }: Commit, log: ChangeRecorder): Step[] {
  const released =
    document &&
    document.action !== 'add' &&
    release(header.id, document.id, stagedFacts(asserted.staging, asserted.predicates));
  const mark = (some: readonly StoredFact[]): Step[] =>
    inRuns(some, sizeOfFact).map(
      (run) => sql`INSERT OR IGNORE INTO ${staged} SELECT ${int(RETRACTED)}, * FROM (${storedAmong(header.id, run)})`,
    );
  return [
    ...mark(retracted),
    ...(released
      ? [
          ...log.facts('left', released.shared),
          ...released.steps,
          sql`INSERT INTO ${staged} SELECT ${int(RETRACTED)}, * FROM (${released.orphans})`,
        ]
      : []),
    sql`INSERT INTO ${tally} (removed) SELECT count(*) FROM (${REMOVED})`,
    ...log.facts('removed', REMOVED),
    ...mark(derived.removed),
    ...[facts, factOrigins].map((table) => sql`DELETE FROM ${table} WHERE (p, s, o) IN (${REMOVED})`),
    sql`DELETE FROM ${facts} WHERE (p, s, o) IN (SELECT -p, o, s FROM (${REMOVED}))`,
    sql`UPDATE ${predicates} SET facts = facts - changed.n
      FROM (SELECT p, count(*) AS n FROM (${REMOVED}) GROUP BY p) changed WHERE id = changed.p`,
  ];
}

function predicateSteps({ header, newPredicates, derived: { dropped } }: Commit): Step[] {
  return [
    ...inRuns(dropped, () => 0).flatMap((run) => [
      sql`INSERT OR IGNORE INTO ${staged} SELECT ${int(DROPPED)}, 0, s, 0 FROM ${facts}
        WHERE p IN ${ints(run.flatMap((id) => [id, -id]))}`,
      sql`DELETE FROM ${facts} WHERE p IN ${ints(run.flatMap((id) => [id, -id]))}`,
      sql`DELETE FROM ${predicates} WHERE id IN ${ints(run)}`,
    ]),
    ...inRuns(newPredicates, ([, name, shape]) => name.length + shape.length).map(
      (run) => sql`INSERT INTO ${predicates} (id, kb, name, shape, derived)
        SELECT value ->> 0, ${int(header.id)}, value ->> 1, value ->> 2, value ->> 3 FROM ${each(run)}`,
    ),
  ];
}

/** Selects (p, s, o) from the staged facts, and `own`, the write's number for p. */
const stagedFacts = (staging: number, ids: readonly (PredicateId | null)[]): SQL =>
  sql`SELECT m.value AS p, t.s, t.o, t.p AS own FROM ${each(ids)} m
    CROSS JOIN ${staged} t ON t.staging = ${int(staging)} AND t.p = m.key WHERE m.value IS NOT NULL`;

function additionSteps(
  { header, document, newPredicates, asserted }: Commit,
  additions: Additions,
  log: ChangeRecorder,
): Step[] {
  const { staging, predicates: ids } = additions;
  const origin = originOf(additions === asserted ? document : undefined);
  const isNew = new Set(newPredicates.map(([id]) => id));
  const added = stagedFacts(staging, ids);
  const mayExist = stagedFacts(
    staging,
    ids.map((id) => (id === null || isNew.has(id) ? null : id)),
  );
  const existing = sql`FROM (${mayExist}) n CROSS JOIN ${facts} f ON f.p = n.p AND f.s = n.s AND f.o = n.o`;
  const replaced = additions === asserted && document && document.id;
  return [
    ...(replaced ? log.facts('joined', sql`SELECT n.* ${existing} WHERE NOT ${isFrom(replaced)}`) : []),
    sql`INSERT OR IGNORE INTO ${factOrigins} SELECT n.p, n.s, n.o, ${origin} ${existing} WHERE f.origin != ${origin}`,
    outdateHoldings(header.id, sql`changes() > 0`),
    sql`DELETE FROM ${staged} WHERE staging = ${int(staging)} AND (p, s, o) IN (SELECT n.own, n.s, n.o ${existing})`,
    sql`INSERT INTO ${facts} SELECT p, s, o, ${origin} FROM (${added})`,
    ...(additions === asserted ? [count('added'), ...log.facts('added', added)] : []),
    // Inserting in key order is many times faster, and so is a sort that its first column decides.
    sql`INSERT INTO ${facts} (p, s, o) SELECT -p, o, s FROM (${added}) WHERE o != 0 ORDER BY o - (own << 40), s`,
    sql`UPDATE ${predicates} SET facts = facts + (SELECT count(*) FROM ${staged} WHERE staging = ${int(staging)} AND p = m.key)
      FROM ${each(ids)} m WHERE ${predicates.id} = m.value`,
  ];
}

const additionsOf = ({ asserted, derived }: Commit): Additions[] =>
  [asserted, derived.added].filter((additions) => additions.predicates.length > 0);

const removesFacts = ({ retracted, derived, document }: Commit): boolean =>
  retracted.length + derived.removed.length > 0 || (document?.action ?? 'add') !== 'add';

/** Drops the predicates that have no facts left, and counts those again that have doubled or halved. */
function upkeepSteps(id: number): Step[] {
  const kb = int(id);
  const distinct = (p: SQL): SQL => sql`(SELECT count(*) FROM (SELECT DISTINCT s FROM ${facts} WHERE p = ${p}))`;
  return [
    build.delete(predicates).where(and(eq(predicates.kb, kb), eq(predicates.facts, int(0)))),
    sql`UPDATE ${kbs} SET schema_revision = schema_revision + 1 WHERE id = ${kb} AND changes() > 0`,
    sql`UPDATE ${predicates} SET analysed = facts, subjects = ${distinct(sql`id`)}, objects = ${distinct(sql`-id`)}
      WHERE kb = ${kb} AND (facts > 2 * analysed OR 2 * facts < analysed)`,
    sql`UPDATE ${kbs} SET statistics_revision = statistics_revision + 1 WHERE id = ${kb} AND changes() > 0`,
  ];
}

export const changesAxioms = ({ axioms: { added, removed, rewritten }, uniqueNames }: Commit): boolean =>
  uniqueNames !== undefined || added.length + removed.length + rewritten.length > 0;

/** Everything up to and including the consistency check. */
function changeSteps(commit: Commit): Step[] {
  const { header, prefixes, constraints, tightened, isProperty, hasModel, hasSkipped } = commit;
  const additions = additionsOf(commit);
  const isThisKb = eq(kbs.id, int(header.id));
  const openClasses = commit.taxonomy ? (commit.taxonomy.doubt ?? null) : header.openClasses;
  const isCurrent = and(
    isThisKb,
    sql`${STORED_FORMAT} = ${int(FORMAT)}`,
    eq(kbs.schemaRevision, int(header.schemaRevision)),
    commit.needsRevision ? eq(kbs.revision, int(header.revision)) : undefined,
    ...additions.map(({ staging }) => (staging > INLINE ? stagingIsOpen(staging) : undefined)),
  );
  const added = additions.map(({ staging, predicates: ids }) => stagedFacts(staging, ids));
  const removed = removesFacts(commit) ? REMOVED : undefined;
  const changesConstraints = tightened !== undefined || commit.newPredicates.length > 0;
  const log = new ChangeRecorder(commit);
  const forms = new FormSteps(commit, log);
  const isRevision = sql`(${int(prefixes || changesAxioms(commit) ? 1 : 0)} OR (SELECT total(added + removed + reformed) > 0 FROM ${tally}))`;
  return [
    abortIf('stale', sql`NOT EXISTS (SELECT 1 FROM ${kbs} WHERE ${isCurrent})`),
    ...log.open(),
    ...additions.flatMap(({ staging, chunks }) => chunks.flatMap((chunk) => stage(chunk, header.id, staging))),
    ...forms.open(),
    ...(commit.document ? documentSteps(header.id, commit.document) : []),
    ...axiomSteps(commit),
    ...metadataSteps(commit),
    ...(commit.taxonomy ? taxonomySteps(header.id, commit.taxonomy) : []),
    ...predicateSteps(commit),
    ...(removed ? retractionSteps(commit, log) : []),
    ...additions.flatMap((one) => additionSteps(commit, one, log)),
    ...forms.close(),
    ...log.close(isRevision),
    ...forms.finish(),
    ...(changesConstraints ? storeConstraints(header.id, constraints) : []),
    ...checkSteps({
      kb: header.id,
      constraints,
      rules: commit.rules,
      isProperty,
      same: commit.same,
      added,
      removed,
      tightened,
    }),
    build
      .update(kbs)
      .set({
        revision: sql`revision + ${isRevision}`,
        ...((prefixes || changesConstraints || commit.touchesSchema || changesAxioms(commit)) && {
          schemaRevision: header.schemaRevision + 1,
          hasModel,
          hasSkipped,
          hasMappings: commit.hasMappings,
        }),
        ...(openClasses !== header.openClasses && { schemaRevision: header.schemaRevision + 1, openClasses }),
        ...(changesAxioms(commit) && { tboxRevision: header.tboxRevision + 1, tboxSize: commit.axioms.size }),
        ...(commit.isRereading && { reasonedAt: FORMAT }),
        ...(commit.uniqueNames !== undefined && { uniqueNames: commit.uniqueNames }),
        ...(prefixes && { prefixes: JSON.stringify([...prefixes]) }),
      })
      .where(isThisKb),
  ];
}

function cleanUpSteps(commit: Commit): Step[] {
  const { id } = commit.header;
  const additions = additionsOf(commit);
  return [
    ...additions.flatMap(({ staging, predicates: ids }) => [
      ...(ids.includes(null) ? [collectTerms(id, staging)] : []),
      ...clearStaging(staging),
    ]),
    ...(removesFacts(commit) ? [collectTerms(id, RETRACTED), ...clearStaging(RETRACTED)] : []),
    ...(commit.derived.dropped.length > 0 ? [collectTerms(id, DROPPED), ...clearStaging(DROPPED)] : []),
    ...(removesFacts(commit) || additions.length > 0 ? upkeepSteps(id) : []),
  ];
}

/**
 * Runs the write as one batch, and then `reads` in the same transaction. A trial undoes it all afterwards. Throws a
 * `GuardFailure` if the plan is stale, or if `mustBeConsistent` and the result is not.
 */
export async function runCommit<T extends readonly unknown[]>(
  database: Database,
  commit: Commit,
  {
    trial,
    mustBeConsistent,
    reads,
  }: { trial: boolean; mustBeConsistent: boolean; reads: { readonly [K in keyof T]: Read<T[K]> } },
): Promise<[Tally, T]> {
  const before: Step[] = [
    ...(trial ? [sql`SAVEPOINT trial`] : []),
    ...changeSteps(commit),
    ...(mustBeConsistent ? [abortIf('inconsistent', hasCertainClash(commit.header.id))] : []),
    ...(trial ? [] : cleanUpSteps(commit)),
  ];
  const steps = [
    ...before,
    sql`SELECT total(added), total(removed) FROM ${tally}`,
    ...reads.map((read) => read.statement),
    trial ? sql`ROLLBACK TO trial` : build.delete(tally),
  ];
  const results = await database.batch(steps.map(toStatement), 'write');
  const totals = results[before.length]![0]!;
  return [
    { added: totals[0] as number, removed: totals[1] as number },
    reads.map((read, at) => read.decode(results[before.length + 1 + at]!)) as unknown as T,
  ];
}
