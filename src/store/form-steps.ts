import type { PredicateId, StoredFact } from '../logic/facts.ts';
import { type Form, FORM_FLAGS, NO_GRAPH } from '../logic/forms.ts';
import { PREDICATES_PER_KB } from './catalog.ts';
import type { ChangeRecorder } from './change-recorder.ts';
import { OWN_ORIGIN } from './chunk.ts';
import type { Commit } from './commit.ts';
import { originOf, outdateHoldings } from './documents.ts';
import { type SQL, sql } from './drizzle.cjs';
import { idOf, sizeOfFact, storedAmong } from './facts.ts';
import { graphKey } from './forms.ts';
import { each, inRuns, int, type Step } from './orm.ts';
import { INCOMING_FORMS, INLINE, OUTGOING_FORMS } from './staging.ts';
import {
  axiomOrigins,
  factOrigins,
  facts,
  forms,
  graphs,
  kbs,
  predicates,
  staged,
  stagedForms,
  tally,
} from './tables.ts';

/** What a write does to forms, besides those that are staged with its facts and those that go with their statements. */
export interface FormChange {
  /** The predicates that may have rows in `forms`. */
  readonly stored: ReadonlySet<PredicateId>;
  /** Whether any fact was staged with a form. */
  readonly areStaged: boolean;
  /** Whether any of those names its origin. */
  readonly haveOrigins: boolean;
  /** Of axioms, by id. */
  readonly added: readonly (readonly [axiom: number, form: Form])[];
  /** The axioms that were there before, and are asserted again with no form given. */
  readonly repeated: readonly number[];
  /** Of statements that keep another. One without an origin goes from all. */
  readonly removed: readonly (readonly [of: StoredFact | number, form: Form])[];
}

const sizeOfForm = ([, { graph, spelling }]: readonly [unknown, Form]): number => graph.length + spelling.length + 16;

const isSame = (a: string, b: string): SQL => sql.raw(`(${a}.p, ${a}.s, ${a}.o) = (${b}.p, ${b}.s, ${b}.o)`);

const [INCOMING, OUTGOING] = [INCOMING_FORMS, OUTGOING_FORMS].map(
  (staging) => sql`(SELECT * FROM ${stagedForms} WHERE staging = ${int(staging)})`,
) as [SQL, SQL];

/** The steps that keep `forms` in line with a write. One that has nothing to do with any form has none. */
export class FormSteps {
  readonly #commit: Commit;
  readonly #log: ChangeRecorder;
  readonly #kb: number;
  /** The `p` of axioms. */
  readonly #axioms: SQL;
  /** The id of the document that is replaced or removed. */
  readonly #released: number | undefined;
  /** Selects the forms that the write brings. */
  readonly #incoming: SQL[] = [];
  readonly #plainSteps: Step[];
  readonly #outgoing: SQL[];

  constructor(commit: Commit, log: ChangeRecorder) {
    const { header, document } = commit;
    this.#commit = commit;
    this.#log = log;
    this.#kb = header.id;
    this.#axioms = int(header.id * PREDICATES_PER_KB);
    this.#released = document && document.action !== 'add' ? document.id : undefined;
    this.#plainSteps = [...this.#stageOfFacts(), ...this.#stageOfAxioms()];
    this.#outgoing = this.#selectOutgoing();
  }

  /** After the facts are staged, and before any statement or origin changes. */
  open(): Step[] {
    const { respelled } = this.#commit.axioms;
    const outgoing = this.#outgoing.map(
      (rows) => sql`INSERT OR IGNORE INTO ${stagedForms}
        SELECT ${int(OUTGOING_FORMS)}, p, s, o, ${graphKey('f')}, spelling, origin FROM (${rows}) f`,
    );
    const renaming = inRuns(respelled, () => 0).map(
      (run) =>
        sql`UPDATE ${forms} SET s = j.value ->> 1 FROM ${each(run)} j WHERE p = ${this.#axioms} AND s = j.value ->> 0`,
    );
    return [
      ...renaming,
      ...this.#plainSteps,
      ...this.#incoming.flatMap((rows) => this.#spellOutPlain(rows)),
      ...outgoing,
      ...(outgoing.length > 0
        ? [
            ...this.#log.forms('unformed', sql`SELECT * FROM ${OUTGOING}`),
            sql`DELETE FROM ${forms} WHERE (p, s, o, g, spelling, origin) IN
              (SELECT p, s, o, ${this.#graphId('r')}, spelling, origin FROM ${OUTGOING} r)`,
          ]
        : []),
    ];
  }

  /** After the statements have changed. */
  close(): Step[] {
    const isStored = sql`SELECT 1 FROM ${forms} f WHERE ${isSame('f', 'r')} AND f.g = ${this.#graphId('r')} AND f.spelling = r.spelling`;
    const isOutgoing = sql`SELECT 1 FROM ${OUTGOING} x WHERE ${isSame('x', 'r')} AND (x.graph, x.spelling) = (r.graph, r.spelling)`;
    const note = (rows: SQL): SQL => sql`INSERT INTO ${tally} (reformed) SELECT EXISTS (${rows})`;
    const revision = sql`(SELECT revision + 1 FROM ${kbs} WHERE id = ${int(this.#kb)})`;
    const origin = sql`iif(origin = ${int(OWN_ORIGIN)}, ${originOf(this.#commit.document)}, origin)`;
    const additions = this.#incoming.flatMap((staged) => {
      const rows = sql`SELECT p, s, o, graph, spelling, ${origin} AS origin FROM (${staged})`;
      return [
        sql`INSERT OR IGNORE INTO ${graphs} (kb, key) SELECT ${int(this.#kb)}, graph FROM (${staged}) WHERE graph NOT IN ('', ${NO_GRAPH})`,
        note(sql`SELECT 1 FROM (${staged}) r WHERE NOT EXISTS (${isStored}) AND NOT EXISTS (${isOutgoing})`),
        ...this.#log.forms(
          'formed',
          sql`SELECT * FROM (${rows}) r WHERE NOT EXISTS (${isStored} AND f.origin = r.origin)`,
        ),
        sql`INSERT OR IGNORE INTO ${forms} SELECT p, s, o, ${this.#graphId('r')}, spelling, origin, ${revision} FROM (${rows}) r`,
      ];
    });
    const losses = [
      note(sql`SELECT 1 FROM ${OUTGOING} r WHERE NOT EXISTS (${isStored})`),
      sql`DELETE FROM ${graphs} WHERE kb = ${int(this.#kb)} AND key IN (SELECT graph FROM ${OUTGOING})
        AND NOT EXISTS (SELECT 1 FROM ${forms} WHERE g = ${graphs.id} AND g > 0)`,
    ];
    return [...additions, ...this.#flagSteps(), ...(this.#outgoing.length > 0 ? losses : [])];
  }

  /** After the log has restored the origins that it knows. */
  finish(): Step[] {
    if (this.#incoming.length + this.#outgoing.length === 0) return [];
    const { removed, added, haveOrigins } = this.#commit.forms;
    const movesOrigins = removed.length > 0 || haveOrigins || added.some(([, { origin }]) => origin !== undefined);
    const touched = sql.join(
      [...this.#incoming, sql`SELECT * FROM ${OUTGOING}`].map((rows) => sql`SELECT p, s, o FROM (${rows})`),
      sql` UNION `,
    );
    return [
      ...(movesOrigins ? this.#copyOrigins(touched) : []),
      sql`DELETE FROM ${stagedForms} WHERE staging <= ${int(INLINE)}`,
    ];
  }

  #graphId(row: string): SQL {
    const key = sql.raw(`${row}.graph`);
    return sql`CASE ${key} WHEN '' THEN 0 WHEN ${NO_GRAPH} THEN -1
      ELSE (SELECT id FROM ${graphs} WHERE kb = ${int(this.#kb)} AND key = ${key}) END`;
  }

  /** A fact that has rows needs one for its plain form as well. */
  #stageOfFacts(): Step[] {
    const { asserted, forms: change } = this.#commit;
    const staging = int(asserted.staging);
    const withRows = asserted.predicates.map((id) => (id !== null && change.stored.has(id) ? id : null));
    const mayHaveRows = withRows.some((id) => id !== null);
    if (change.areStaged || mayHaveRows)
      this.#incoming
        .push(sql`SELECT m.value AS p, t.s, t.o, t.graph, t.spelling, t.origin FROM ${each(asserted.predicates)} m
        CROSS JOIN ${stagedForms} t ON t.staging = ${staging} AND t.p = m.key WHERE m.value IS NOT NULL`);
    if (!mayHaveRows) return [];
    return [
      sql`INSERT INTO ${stagedForms} SELECT t.*, '', '', ${int(OWN_ORIGIN)} FROM ${each(withRows)} m
        CROSS JOIN ${staged} t ON t.staging = ${staging} AND t.p = m.key
        WHERE m.value IS NOT NULL AND EXISTS (SELECT 1 FROM ${forms} f WHERE (f.p, f.s, f.o) = (m.value, t.s, t.o))
          AND NOT EXISTS (SELECT 1 FROM ${stagedForms} x WHERE x.staging = t.staging AND ${isSame('x', 't')})`,
    ];
  }

  #stageOfAxioms(): Step[] {
    const { added, repeated } = this.#commit.forms;
    if (added.length + repeated.length > 0) this.#incoming.push(sql`SELECT * FROM ${INCOMING}`);
    const insert = sql`INSERT OR IGNORE INTO ${stagedForms} SELECT ${int(INCOMING_FORMS)}, ${this.#axioms}`;
    return [
      ...inRuns(added, sizeOfForm).map((run) => {
        const rows = run.map(([id, { graph, spelling, origin }]) => [id, graph, spelling, origin ?? OWN_ORIGIN]);
        return sql`${insert}, value ->> 0, 0, value ->> 1, value ->> 2, value ->> 3 FROM ${each(rows)}`;
      }),
      ...inRuns(repeated, () => 0).map(
        (run) => sql`${insert}, value, 0, '', '', ${int(OWN_ORIGIN)} FROM ${each(run)}
          WHERE EXISTS (SELECT 1 FROM ${forms} WHERE p = ${this.#axioms} AND s = value)`,
      ),
    ];
  }

  /** Gives rows to the plain form of the statements that are about to get their first. */
  #spellOutPlain(incoming: SQL): Step[] {
    const { respelled } = this.#commit.axioms;
    const earlierId = sql`coalesce((SELECT value ->> 0 FROM ${each(respelled)} WHERE value ->> 1 = r.s), r.s)`;
    const origins = sql`SELECT r.*, f.origin FROM first r CROSS JOIN ${facts} f ON ${isSame('f', 'r')}
      UNION ALL SELECT r.*, f.origin FROM first r CROSS JOIN ${factOrigins} f ON ${isSame('f', 'r')}
      UNION ALL SELECT r.*, a.origin FROM first r CROSS JOIN ${axiomOrigins} a
        ON r.p = ${this.#axioms} AND a.kb = ${int(this.#kb)} AND a.axiom = ${earlierId}`;
    return [
      sql`INSERT OR IGNORE INTO ${forms} WITH first AS MATERIALIZED (SELECT p, s, o FROM (${incoming}) r
          WHERE (p = ${this.#axioms} OR EXISTS (SELECT 1 FROM ${facts} f WHERE ${isSame('f', 'r')}))
            AND NOT EXISTS (SELECT 1 FROM ${forms} f WHERE ${isSame('f', 'r')}))
        SELECT p, s, o, 0, '', origin, 0 FROM (${origins})`,
    ];
  }

  /** Each selects rows of `forms`. */
  #selectOutgoing(): SQL[] {
    const { axioms, retracted, forms: change } = this.#commit;
    const kb = this.#kb;
    const ofFacts = inRuns(
      retracted.filter(([id]) => change.stored.has(id)),
      sizeOfFact,
    ).map((run) => sql`SELECT f.* FROM (${storedAmong(kb, run)}) r CROSS JOIN ${forms} f ON ${isSame('f', 'r')}`);
    const ofAxioms = inRuns(axioms.removed, () => 0).map(
      (run) => sql`SELECT f.* FROM ${each(run)} j CROSS JOIN ${forms} f ON f.p = ${this.#axioms} AND f.s = j.value`,
    );
    const singled = inRuns(
      change.removed,
      (one) => sizeOfForm(one) + (typeof one[0] === 'number' ? 0 : sizeOfFact(one[0])),
    ).map((run) => {
      const rows = run.map(([of, { graph, spelling, origin }]) => [
        graph,
        spelling,
        origin,
        ...(typeof of === 'number' ? [null, of] : of),
      ]);
      const wanted = sql`SELECT value ->> 0 AS graph, value ->> 1 AS spelling, value ->> 2 AS origin,
        coalesce(value ->> 3, ${this.#axioms}) AS p, iif(value ->> 3, ${idOf(kb, sql`value ->> 4`)}, value ->> 4) AS s,
        coalesce(${idOf(kb, sql`value ->> 5`)}, 0) AS o FROM ${each(rows)}`;
      return sql`SELECT f.* FROM (${wanted}) r CROSS JOIN ${forms} f ON ${isSame('f', 'r')}
        AND f.g = ${this.#graphId('r')} AND f.spelling = r.spelling AND f.origin = coalesce(r.origin, f.origin)`;
    });
    return [...ofFacts, ...ofAxioms, ...singled, ...(this.#released ? [this.#ofDocument(this.#released)] : [])];
  }

  /** Those that the document no longer has. */
  #ofDocument(document: number): SQL {
    const { asserted } = this.#commit;
    const numbers = sql`SELECT value AS p, ${int(asserted.staging)} AS staging, key AS number FROM ${each(asserted.predicates)}
      UNION ALL SELECT ${this.#axioms}, ${int(INCOMING_FORMS)}, ${this.#axioms}`;
    return sql`WITH numbers AS MATERIALIZED (${numbers}) SELECT f.* FROM ${forms} f LEFT JOIN numbers n USING (p)
      WHERE f.p >= ${this.#axioms} AND f.p < ${this.#axioms} + ${int(PREDICATES_PER_KB)} AND f.origin = ${int(document)}
        AND NOT EXISTS (SELECT 1 FROM ${stagedForms} x
          WHERE (x.staging, x.p, x.s, x.o, x.graph, x.spelling) = (n.staging, n.number, f.s, f.o, ${graphKey('f')}, f.spelling))`;
  }

  /** Plans rely on the flags, so the schema moves with them. */
  #flagSteps(): Step[] {
    const { asserted, forms: change } = this.#commit;
    if (!change.areStaged) return [];
    const flags = sql`SELECT m.value AS id, ${int(FORM_FLAGS.any)} + ${int(FORM_FLAGS.spelled)} * max(t.spelling != '')
        + ${int(FORM_FLAGS.inGraphs)} * max(t.graph != '') AS flags
      FROM ${each(asserted.predicates)} m CROSS JOIN ${stagedForms} t ON t.staging = ${int(asserted.staging)} AND t.p = m.key GROUP BY m.key`;
    return [
      sql`UPDATE ${predicates} AS q SET forms = forms | n.flags FROM (${flags}) n WHERE q.id = n.id AND forms != forms | n.flags`,
      outdateHoldings(this.#kb, sql`changes() > 0`),
    ];
  }

  /** A statement with rows has the origins that they name. */
  #copyOrigins(touched: SQL): Step[] {
    const kb = int(this.#kb);
    const rows = sql`SELECT DISTINCT f.p, f.s, f.o, f.origin FROM (${touched}) r CROSS JOIN ${forms} f ON ${isSame('f', 'r')}`;
    const [ofFacts, ofAxioms] = [
      sql`FROM (${rows}) WHERE p != ${this.#axioms}`,
      sql`FROM (${rows}) WHERE p = ${this.#axioms}`,
    ];
    const first = sql`SELECT p, s, o, min(origin) AS origin ${ofFacts} GROUP BY p, s, o`;
    return [
      sql`DELETE FROM ${factOrigins} WHERE (p, s, o) IN (SELECT p, s, o ${ofFacts})`,
      sql`INSERT INTO ${factOrigins} SELECT * ${ofFacts} EXCEPT ${first}`,
      sql`UPDATE ${facts} AS f SET origin = r.origin FROM (${first}) r WHERE ${isSame('f', 'r')}`,
      sql`DELETE FROM ${axiomOrigins} WHERE kb = ${kb} AND axiom IN (SELECT s ${ofAxioms})`,
      sql`INSERT INTO ${axiomOrigins} SELECT ${kb}, s, origin ${ofAxioms}`,
      outdateHoldings(this.#kb, sql`(SELECT total(added + removed + reformed) = 0 FROM ${tally})`),
    ];
  }
}
