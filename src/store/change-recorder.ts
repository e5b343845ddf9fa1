import type { Iri } from '../logic/terms.ts';
import { PREDICATES_PER_KB } from './catalog.ts';
import type { Commit } from './commit.ts';
import { NOW, originOf } from './documents.ts';
import { type SQL, sql } from './drizzle.cjs';
import { changedStatements, changes } from './history-tables.ts';
import { abortIf, each, inRuns, int, type Step } from './orm.ts';
import {
  axiomOrigins,
  axioms,
  documents,
  factOrigins,
  facts,
  kbs,
  metadata,
  predicates,
  tally,
  terms,
} from './tables.ts';

export type Action = typeof changedStatements.$inferSelect.action;

/** What the change log needs to know of a write, besides its statements. */
export interface LogEntry {
  readonly author: string;
  readonly isListed: boolean;
  readonly isMaterialization: boolean;
  readonly reverts: number | undefined;
  readonly earlierPrefixes: ReadonlyMap<string, Iri>;
}

const IS_MAPPING = sql`substr(a.text, 1, 2) = '{"'`;

/** The shape and name of the axiom `a`. A mapping is the same one whether or not it is materialized. */
const AXIOM = sql`iif(${IS_MAPPING}, 'mapping', 'axiom') AS shape, iif(${IS_MAPPING}, a.text ->> 'mapping', a.text) AS name`;

/** Selects the shape and name of each axiom, mapping and piece of metadata that a document has. */
export const textsOf = (kb: number, document: number): SQL =>
  sql`SELECT ${AXIOM} FROM ${axiomOrigins} x CROSS JOIN ${axioms} a ON a.kb = x.kb AND a.id = x.axiom
      WHERE x.kb = ${int(kb)} AND x.origin = ${int(document)}
    UNION ALL SELECT 'metadata', triples FROM ${metadata} WHERE kb = ${int(kb)} AND origin = ${int(document)}`;

/** Selects the shape, name, subject and object that the log has for rows (p, s, o, graph, spelling, origin) of forms. */
export function loggedForms(kb: number, rows: SQL): SQL {
  const isAxiom = sql`r.p = ${int(kb * PREDICATES_PER_KB)}`;
  return sql`SELECT coalesce(q.shape, 'axiom') AS shape, coalesce(q.name, a.text) AS name, coalesce(s.key, '') AS subject,
      json_array(coalesce(o.key, ''), r.graph, r.spelling, r.origin) AS object
    FROM (${rows}) r LEFT JOIN ${predicates} q ON q.id = r.p
    LEFT JOIN ${axioms} a ON ${isAxiom} AND a.kb = ${int(kb)} AND a.id = r.s
    LEFT JOIN ${terms} s ON NOT ${isAxiom} AND s.id = r.s LEFT JOIN ${terms} o ON o.id = r.o
    WHERE q.id IS NOT NULL OR a.id IS NOT NULL`;
}

const lengthOf = ({ length }: string): number => length;

/** The steps that log a write. They go in its own batch, before the revision moves. */
export class ChangeRecorder {
  readonly #commit: Commit;
  readonly #kb: SQL;
  readonly #revision: SQL;
  /** A condition on the rows of this write. */
  readonly #isOwn: SQL;
  /** The id of the document that is replaced or removed, if what it had is to be logged. */
  readonly #outgoing: number | undefined;

  constructor(commit: Commit) {
    const { header, document, log } = commit;
    this.#commit = commit;
    this.#kb = int(header.id);
    this.#revision = sql`(SELECT revision + 1 FROM ${kbs} WHERE id = ${this.#kb})`;
    this.#isOwn = sql`kb = ${this.#kb} AND revision = ${this.#revision}`;
    this.#outgoing = document && document.action !== 'add' && log.isListed ? document.id : undefined;
  }

  /** Before anything has changed. */
  open(): Step[] {
    const { header, document, log, axioms: edit, metadata: texts } = this.#commit;
    const [kb, reverts] = [this.#kb, log.reverts === undefined ? undefined : int(log.reverts)];
    const rows = sql`FROM ${metadata} WHERE kb = ${kb} AND triples`;
    const origins = sql`(SELECT json_group_array(origin) FROM ${axiomOrigins} WHERE kb = a.kb AND axiom = a.id)`;
    return [
      // The change may have been pruned while its statements were being read.
      ...(reverts
        ? [abortIf('stale', sql`NOT EXISTS (SELECT 1 FROM ${changes} WHERE kb = ${kb} AND revision = ${reverts})`)]
        : []),
      sql`INSERT INTO ${changes} (kb, revision, made_at, author, action, is_materialization, is_listed, reverts, earlier_name)
        VALUES (${kb}, ${this.#revision}, ${NOW}, ${log.author}, ${document?.action ?? 'update'},
          ${int(Number(log.isMaterialization))}, ${int(Number(log.isListed))}, ${reverts ?? sql`NULL`},
          (SELECT name FROM ${documents} WHERE id = ${int(document?.id ?? 0)}))`,
      ...inRuns(edit.removed, () => 0).map((run) =>
        this.#texts('removed', sql`SELECT ${AXIOM}, ${origins} AS origins ${this.#axiomsAmong(run)}`, sql`origins`),
      ),
      ...inRuns(texts.removed, lengthOf).map((run) =>
        this.#texts(
          'removed',
          sql`SELECT 'metadata' AS shape, triples AS name, json_group_array(origin) AS origins
            ${rows} IN (SELECT value FROM ${each(run)}) GROUP BY triples`,
          sql`origins`,
        ),
      ),
      ...inRuns(log.isListed ? texts.added : [], lengthOf).map((run) =>
        this.#texts(
          'added',
          sql`SELECT 'metadata' AS shape, value AS name FROM ${each(run)} WHERE NOT EXISTS (SELECT 1 ${rows} = value)`,
        ),
      ),
      ...(this.#outgoing ? [this.#texts('left', textsOf(header.id, this.#outgoing))] : []),
      ...this.#prefixes(),
      ...this.#setting(),
    ];
  }

  /** `rows` selects (p, s, o), while the predicates and terms are still there. */
  facts(action: Action, rows: SQL): Step[] {
    const { log, document } = this.#commit;
    if (!log.isListed || (!this.#outgoing && (action === 'joined' || action === 'left'))) return [];
    const isIt = sql`(x.p, x.s, x.o) = (r.p, r.s, r.o)`;
    const origins =
      action === 'removed' && !document
        ? sql`(SELECT json_group_array(origin) FROM (SELECT origin FROM ${facts} x WHERE ${isIt}
            UNION ALL SELECT origin FROM ${factOrigins} x WHERE ${isIt}))`
        : sql`NULL`;
    return [
      sql`INSERT OR IGNORE INTO ${changedStatements}
        SELECT ${this.#kb}, ${this.#revision}, ${action}, q.shape, q.name, s.key, coalesce(o.key, ''), ${origins}
        FROM (${rows}) r CROSS JOIN ${predicates} q ON q.id = r.p CROSS JOIN ${terms} s ON s.id = r.s
        LEFT JOIN ${terms} o ON o.id = r.o`,
    ];
  }

  /** While their statements are there. */
  forms(action: 'formed' | 'unformed', rows: SQL): Step[] {
    const { log, header } = this.#commit;
    if (!log.isListed) return [];
    return [
      sql`INSERT OR IGNORE INTO ${changedStatements}
        SELECT ${this.#kb}, ${this.#revision}, ${action}, *, NULL FROM (${loggedForms(header.id, rows)})`,
    ];
  }

  /** After the last change. `isRevision` tells whether there was any. */
  close(isRevision: SQL): Step[] {
    const { document, log, axioms: edit } = this.#commit;
    const name = sql`coalesce((SELECT name FROM ${documents} WHERE id = ${originOf(document)}), earlier_name)`;
    return [
      ...edit.added
        .filter(({ areMappings }) => log.isListed || areMappings)
        .map(({ firstId, count }) =>
          this.#texts(
            'added',
            sql`SELECT ${AXIOM} FROM ${axioms} a
              WHERE kb = ${this.#kb} AND id BETWEEN ${int(firstId)} AND ${int(firstId + count - 1)}`,
          ),
        ),
      ...(this.#outgoing ? this.#keepDifference(this.#outgoing) : []),
      ...(log.reverts === undefined ? [] : this.#restoreOrigins(log.reverts)),
      sql`UPDATE ${changes} SET (added, removed) = (SELECT total(added), total(removed) FROM ${tally})
        ${document ? sql`, document = ${originOf(document)}, document_name = ${name}` : sql``} WHERE ${this.#isOwn}`,
      ...[changes, changedStatements].map(
        (table) => sql`DELETE FROM ${table} WHERE ${this.#isOwn} AND NOT ${isRevision}`,
      ),
    ];
  }

  #axiomsAmong(ids: readonly number[]): SQL {
    return sql`FROM ${each(ids)} j CROSS JOIN ${axioms} a ON a.kb = ${this.#kb} AND a.id = j.value`;
  }

  #texts(action: Action, rows: SQL, origins = sql`NULL`): SQL {
    return sql`INSERT OR IGNORE INTO ${changedStatements}
      SELECT ${this.#kb}, ${this.#revision}, ${action}, shape, name, '', '', ${origins} FROM (${rows})`;
  }

  #setting(): Step[] {
    const { uniqueNames } = this.#commit;
    if (uniqueNames === undefined) return [];
    return [
      sql`INSERT INTO ${changedStatements}
        VALUES (${this.#kb}, ${this.#revision}, 'added', 'setting', 'uniqueNames', ${String(uniqueNames)}, '', NULL)`,
    ];
  }

  #prefixes(): Step[] {
    const [before, after] = [this.#commit.log.earlierPrefixes, this.#commit.prefixes];
    if (!after) return [];
    const only = (action: Action, some: typeof before, others: typeof before): string[][] =>
      [...some].filter(([prefix, iri]) => others.get(prefix) !== iri).map((pair) => [action, ...pair]);
    return [
      sql`INSERT INTO ${changedStatements}
        SELECT ${this.#kb}, ${this.#revision}, value ->> 0, 'prefix', value ->> 1, value ->> 2, '', NULL
        FROM ${each([...only('added', after, before), ...only('removed', before, after)])}`,
    ];
  }

  /** All the document's texts were logged as having left it. Those that it still has did not. */
  #keepDifference(document: number): Step[] {
    const held = textsOf(this.#commit.header.id, document);
    const left = sql`FROM ${changedStatements} WHERE ${this.#isOwn} AND action = 'left'`;
    const texts = sql`SELECT shape, name ${left} AND shape IN ('axiom', 'mapping', 'metadata')`;
    return [
      this.#texts('joined', sql`${held} EXCEPT ${texts}`),
      sql`DELETE ${left} AND (shape, name) IN (SELECT * FROM (${held}))`,
      this.#texts(
        'removed',
        sql`SELECT shape, name ${left} AND shape = 'metadata'
          AND NOT EXISTS (SELECT 1 FROM ${metadata} m WHERE m.kb = ${this.#kb} AND m.triples = name)`,
      ),
    ];
  }

  /** A statement that a revert brings back belongs to its documents again, as far as they are still there. */
  #restoreOrigins(reverted: number): Step[] {
    const kb = this.#kb;
    const back = sql`SELECT c.shape, c.name, c.subject, c.object, j.value AS origin
      FROM ${changedStatements} c CROSS JOIN json_each(c.origins) j
      WHERE c.kb = ${kb} AND c.revision = ${int(reverted)} AND c.action = 'removed'
        AND (j.value = 0 OR j.value IN (SELECT id FROM ${documents}))
        AND EXISTS (SELECT 1 FROM ${changedStatements} n WHERE ${this.#isOwn} AND n.action = 'added'
          AND (n.shape, n.name, n.subject, n.object) = (c.shape, c.name, c.subject, c.object))`;
    const named = (table: SQL): SQL => sql`WITH b AS MATERIALIZED (${back}), t AS MATERIALIZED (${table})`;
    const idOf = (key: SQL): SQL => sql`(SELECT id FROM ${terms} WHERE kb = ${kb} AND key = ${key})`;
    const ofFacts = sql`${named(sql`SELECT * FROM ${predicates} WHERE kb = ${kb} AND derived IS NULL`)}
      SELECT t.id AS p, ${idOf(sql`b.subject`)} AS s, coalesce(${idOf(sql`b.object`)}, 0) AS o, b.origin
      FROM b JOIN t USING (shape, name)`;
    const first = sql`SELECT p, s, o, min(origin) AS origin FROM (${ofFacts}) GROUP BY p, s, o`;
    const ofAxioms = sql`${named(sql`SELECT a.id, ${AXIOM} FROM ${axioms} a WHERE kb = ${kb}`)}
      SELECT t.id, b.origin FROM b JOIN t USING (shape, name)`;
    const ofMetadata = sql`FROM (${back}) WHERE shape = 'metadata'`;
    return [
      sql`INSERT INTO ${factOrigins} SELECT * FROM (${ofFacts}) EXCEPT ${first}`,
      sql`UPDATE ${facts} AS f SET origin = r.origin FROM (${first}) r WHERE (f.p, f.s, f.o) = (r.p, r.s, r.o)`,
      sql`DELETE FROM ${axiomOrigins} WHERE kb = ${kb} AND axiom IN (SELECT id FROM (${ofAxioms}))`,
      sql`INSERT INTO ${axiomOrigins} SELECT ${kb}, * FROM (${ofAxioms})`,
      sql`DELETE FROM ${metadata} WHERE kb = ${kb} AND triples IN (SELECT name ${ofMetadata})`,
      sql`INSERT INTO ${metadata} SELECT ${kb}, name, origin ${ofMetadata}`,
    ];
  }
}
