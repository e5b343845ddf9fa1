import type { PredicateId, StoredFact } from '../logic/facts.ts';
import { type Constraint, predicatesIn } from '../rewriting/constraints.ts';
import { isRepresentative } from '../sql/core/equal-names.ts';
import { CLASHES, jsonOf, type Read, type SqlStatement, TYPES } from '../sql/core/statement.ts';
import { eq, type SQL, sql } from './drizzle.cjs';
import { readJson } from './facts.ts';
import { build, each, inRuns, int, ints, type Step, toStatement } from './orm.ts';
import { clashes, constraints, facts, terms, touched } from './tables.ts';
import type { Witness } from './witnesses.ts';

/** Selects that have a row if a rule is violated: `all` in any way, and `fresh` with a new fact. Undefined never has. */
interface Probes {
  readonly all: SqlStatement | undefined;
  readonly fresh?: SqlStatement | undefined;
}

export interface ConstraintCheck {
  readonly id: number;
  /** Otherwise removing a fact can violate it, and adding one can mend it. */
  readonly isMonotone: boolean;
  readonly certain: Probes;
  /** Violated unless a blank node is merged. */
  readonly possible?: Probes;
}

export interface Check {
  readonly rules: readonly ConstraintCheck[];
  readonly kb: number;
  /** All that hold after the write. */
  readonly constraints: readonly Constraint[];
  readonly isProperty: (predicate: PredicateId) => boolean;
  /** The predicate from representatives to their aliases, if any names are equal or were before. */
  readonly same: PredicateId | undefined;
  /** Together they select (p, s, o) for each new fact. */
  readonly added: readonly SQL[];
  readonly removed: SQL | undefined;
  /** If the axioms changed, the constraints that the facts from before have not been held against. */
  readonly tightened: readonly Constraint[] | undefined;
}

export function storeConstraints(kb: number, all: readonly Constraint[]): Step[] {
  const rows = all.flatMap(({ kind, sides }, number) =>
    sides.flatMap((members, side) => members.map((p) => [kind, p, number, side])),
  );
  return [
    build.delete(constraints).where(eq(constraints.kb, int(kb))),
    ...inRuns(rows, () => 32).map(
      (run) => sql`INSERT INTO ${constraints}
        SELECT ${int(kb)}, value ->> 0, value ->> 1, value ->> 2, value ->> 3 FROM ${each(run)}`,
    ),
  ];
}

const touch = (select: SQL): SQL => sql`INSERT OR IGNORE INTO ${touched} (s, o) ${select}`;

/** Notes what the facts put at risk. */
function touchAll(rows: SQL, among: readonly Constraint[], hasBothDirections: boolean): SQL[] {
  const ofIndividuals = [...predicatesIn(among, 'subject', 'functional')];
  const seeds: [SQL, number[]][] = [
    [sql`s, 0`, ofIndividuals.filter((p) => hasBothDirections || p > 0)],
    [sql`o, 0`, hasBothDirections ? [] : ofIndividuals.filter((p) => p < 0).map((p) => -p)],
    [sql`s, o`, [...predicatesIn(among, 'pair')].filter((p) => p > 0)],
  ];
  const loops = predicatesIn(among, 'loop');
  return [
    ...seeds
      .filter(([, ids]) => ids.length > 0)
      .map(([columns, ids]) => sql`SELECT ${columns} FROM (${rows}) WHERE p IN ${ints(ids)}`),
    ...(loops.size > 0 ? [sql`SELECT s, o FROM (${rows}) WHERE p IN ${ints(loops)} AND s = o`] : []),
  ].map(touch);
}

/** For each kind of constraint, selects (certain, s, o) for what is touched and violates one. */
function violations({ kb, constraints: all, isProperty, same }: Check): Record<Constraint['kind'], SQL> {
  const of = (kind: Constraint['kind']): SQL => sql`c.kb = ${int(kb)} AND c.kind = ${kind}`;
  const properties = [...predicatesIn(all, 'subject')].filter(isProperty);
  const held = sql`SELECT t.s, f.p FROM ${touched} t
      CROSS JOIN ${facts} f INDEXED BY ${sql.raw(TYPES)} ON f.s = t.s AND f.o = 0 WHERE t.o = 0
    UNION ALL SELECT t.s, j.value FROM ${each(properties)} j CROSS JOIN ${touched} t
      WHERE t.o = 0 AND EXISTS (SELECT 1 FROM ${facts} WHERE p = j.value AND s = t.s)`;
  const pairs = sql`${constraints} c CROSS JOIN ${touched} t ON t.o > 0
    CROSS JOIN ${facts} f ON f.p = c.p AND f.s = t.s AND f.o = t.o`;
  const counts = same ? sql`AND ${sql.raw(isRepresentative(same, 'f.o'))}` : sql``;
  const namedFillers = sql`SELECT count(DISTINCT f.o) FROM ${constraints} c
    CROSS JOIN ${facts} f ON f.p = c.p AND f.s = crowded.s CROSS JOIN ${terms} filler ON filler.id = f.o
    WHERE ${of('functional')} AND c.number = crowded.number AND filler.key NOT GLOB '_*' ${counts}`;
  return {
    subject: sql`SELECT 1, h.s, 0 FROM (${held}) h CROSS JOIN ${constraints} c ON ${of('subject')} AND c.p = h.p
      GROUP BY h.s, c.number HAVING min(c.side) < max(c.side)`,
    pair: sql`SELECT 1, t.s, t.o FROM ${pairs} WHERE ${of('pair')}
      GROUP BY t.s, t.o, c.number HAVING min(c.side) < max(c.side)`,
    loop: sql`SELECT 1, t.s, t.o FROM ${pairs} WHERE ${of('loop')} AND t.s = t.o`,
    functional: sql`SELECT (${namedFillers}) > 1, s, 0 FROM (
      SELECT t.s, c.number FROM ${constraints} c CROSS JOIN ${touched} t ON t.o = 0
      CROSS JOIN ${facts} f ON f.p = c.p AND f.s = t.s WHERE ${of('functional')} ${counts}
      GROUP BY t.s, c.number HAVING min(f.o) < max(f.o)) crowded`,
  };
}

function ruleSteps({ kb, rules, removed, tightened }: Check): Step[] {
  const around = (before: string, probe: SqlStatement | undefined, after = ''): SqlStatement => ({
    sql: `${before} EXISTS (${probe?.sql ?? 'SELECT 1 WHERE 0'})${after}`,
    args: probe?.args ?? [],
  });
  const steps = rules.flatMap(({ id, isMonotone, certain, possible }) =>
    [possible, certain].flatMap((probes, isCertain) => {
      if (!probes) return [];
      const isRow = `kb = ${kb} AND certain = ${isCertain} AND s = ${-id}`;
      const record = (probe: SqlStatement | undefined): SqlStatement[] =>
        probe ? [around(`INSERT OR IGNORE INTO ${CLASHES} SELECT ${kb}, ${isCertain}, ${-id}, 0 WHERE`, probe)] : [];
      if (tightened) return record(probes.all);
      if (!isMonotone) return [{ sql: `DELETE FROM ${CLASHES} WHERE ${isRow}`, args: [] }, ...record(probes.all)];
      // The CASE keeps the whole query from running unless the rule was violated.
      const mend = around(`DELETE FROM ${CLASHES} WHERE ${isRow} AND CASE WHEN o = 0 THEN NOT`, probes.all, ' END');
      return [...(removed ? [mend] : []), ...record(probes.fresh)];
    }),
  );
  return tightened
    ? [sql`DELETE FROM ${clashes} WHERE kb = ${int(kb)} AND certain IN (0, 1) AND s < 0`, ...steps]
    : steps;
}

/** Brings `clashes` up to date, looking only at what the write touches. */
export const checkSteps = (check: Check): Step[] => [...constraintSteps(check), ...ruleSteps(check)];

/** The read, or undefined, and at no cost, if the rule is not violated. */
export const ifViolated = <T>(kb: number, id: number, { statement, decode }: Read<T>): Read<T | undefined> => ({
  statement: {
    ...statement,
    sql: `SELECT (${statement.sql}) FROM ${CLASHES} WHERE kb = ${kb} AND certain = 1 AND s = ${-id}`,
  },
  decode: (rows) => (rows.length > 0 ? decode(rows) : undefined),
});

/** The ids of the violated rules. */
export const readViolated = (kb: number): Read<number[]> =>
  readJson(sql`SELECT json_group_array(-s) FROM ${clashes} WHERE kb = ${int(kb)} AND certain = 1 AND s < 0`);

function constraintSteps(check: Check): Step[] {
  const { added, removed, tightened } = check;
  const kb = int(check.kb);
  const known = sql`FROM ${clashes} WHERE kb = ${kb} AND certain IN (0, 1) AND s > 0`;
  const seeds = [
    ...added.flatMap((rows) => touchAll(rows, check.constraints, false)),
    ...(tightened ? [...touchAll(sql`SELECT * FROM ${facts}`, tightened, true), touch(sql`SELECT s, o ${known}`)] : []),
    // Equal names count as one object, so merging them can mend, and parting them can violate.
    ...(check.same ? [touch(sql`SELECT s, o ${known}`)] : []),
    ...(check.same && removed
      ? [
          ...touchAll(removed, check.constraints, false),
          touch(sql`SELECT o, 0 FROM (${removed}) WHERE p = ${int(check.same)}`),
        ]
      : []),
    // Any other retraction can only mend.
    ...(removed
      ? [
          touch(sql`SELECT s, o ${known} AND (s, o) IN (WITH gone AS (${removed}) SELECT * FROM (
            SELECT s, 0 FROM gone UNION ALL SELECT o, 0 FROM gone UNION ALL SELECT s, o FROM gone UNION ALL SELECT o, s FROM gone))`),
        ]
      : []),
  ];
  if (seeds.length === 0) return [];
  const selects = violations(check);
  return [
    ...seeds,
    sql`DELETE ${known} AND (s, o) IN (SELECT s, o FROM ${touched})`,
    ...[...new Set(check.constraints.map(({ kind }) => kind))].map(
      (kind) => sql`INSERT OR IGNORE INTO ${clashes} SELECT ${kb}, * FROM (${selects[kind]})`,
    ),
    build.delete(touched),
  ];
}

export const hasCertainClash = (kb: number): SQL =>
  sql`EXISTS (SELECT 1 FROM ${clashes} WHERE kb = ${int(kb)} AND certain = 1)`;

/** For some clashes, enough of the facts around each to hold its conflicts. Named objects come before blank ones. */
export function readSuspects(kb: number, count: number): Read<Witness[]> {
  // A pair may be listed both ways round.
  const some = sql`SELECT s, o FROM ${clashes} WHERE kb = ${int(kb)} AND certain = 1 AND s > 0 LIMIT ${int(2 * count)}`;
  const objects = sql`SELECT g.o FROM ${facts} g LEFT JOIN ${terms} t ON t.id = g.o
    WHERE g.p = c.p AND g.s = k.s AND (k.o = 0 OR g.o = k.o) ORDER BY t.key GLOB '_*' LIMIT ${int(count + 1)}`;
  return {
    statement: toStatement(sql`SELECT json_group_array(json_array(k.s, k.o, f.p, s.key, o.key))
      FROM (${some}) k CROSS JOIN (SELECT DISTINCT p FROM ${constraints} WHERE kb = ${int(kb)}) c
      CROSS JOIN ${facts} f ON f.p = c.p AND f.s = k.s AND f.o IN (${objects})
      CROSS JOIN ${terms} s ON s.id = f.s LEFT JOIN ${terms} o ON o.id = f.o`),
    decode: (rows) => {
      const found = jsonOf<[s: number, o: number, ...StoredFact][]>(rows);
      return [...Map.groupBy(found, ([s, o]) => `${s} ${o}`).values()].map((group) => ({
        facts: group.map(([, , ...fact]) => fact),
        individuals: [],
      }));
    },
  };
}
