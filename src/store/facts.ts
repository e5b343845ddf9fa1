import type { PredicateId, StoredFact } from '../logic/facts.ts';
import { jsonOf, type Read, TYPES } from '../sql/core/statement.ts';
import { type SQL, sql } from './drizzle.cjs';
import { each, int, ints, toStatement } from './orm.ts';
import { facts, metadata, predicates, staged, terms } from './tables.ts';

export const readJson = <T>(query: SQL): Read<T> => ({ statement: toStatement(query), decode: jsonOf<T> });

export const sizeOfFact = ([, subject, object]: StoredFact): number => subject.length + (object?.length ?? 0);

export const idOf = (kb: number, key: SQL | string): SQL =>
  sql`(SELECT id FROM ${terms} WHERE kb = ${int(kb)} AND key = ${key})`;

/** Null for a term that no fact has. */
export const readTermIds = (kb: number, keys: readonly string[]): Read<(number | null)[]> =>
  readJson(sql`SELECT json_group_array(${idOf(kb, sql`j.value`)}) FROM ${each(keys)} j`);

/** Gives `StoredFact`s for a select of (p, s, o). */
const readFacts = (rows: SQL): Read<StoredFact[]> =>
  readJson(sql`SELECT json_group_array(json_array(f.p, s.key, o.key))
    FROM (${rows}) f LEFT JOIN ${terms} s ON s.id = f.s LEFT JOIN ${terms} o ON o.id = f.o`);

/** Selects (p, s, o) for those of the facts that are stored. */
export const storedAmong = (kb: number, wanted: readonly StoredFact[]): SQL =>
  sql`SELECT f.p, f.s, f.o FROM ${each(wanted)} j CROSS JOIN ${facts} f
    ON f.p = j.value ->> 0 AND f.s = ${idOf(kb, sql`j.value ->> 1`)}
    AND f.o = iif(j.value ->> 2 IS NULL, 0, ${idOf(kb, sql`j.value ->> 2`)})`;

/** For each predicate of the facts: how many of them are stored, and how many facts it has in all. */
export const readOverlap = (kb: number, wanted: readonly StoredFact[]): Read<[PredicateId, number, number][]> =>
  readJson(sql`SELECT json_group_array(json_array(p, found, (SELECT facts FROM ${predicates} WHERE id = p)))
    FROM (SELECT p, count(*) AS found FROM (${storedAmong(kb, wanted)}) GROUP BY p)`);

export const readSample = (predicate: PredicateId): Read<StoredFact[]> =>
  readFacts(sql`SELECT * FROM ${facts} WHERE p = ${int(predicate)} LIMIT 1`);

export function readEdges(
  kb: number,
  subjects: readonly string[],
  along: Iterable<PredicateId>,
  { object, limit }: { object?: string; limit: number },
): Read<StoredFact[]> {
  return readFacts(sql`SELECT f.* FROM ${each(subjects)} j CROSS JOIN ${facts} f
    ON f.p IN ${ints(along)} AND f.s = ${idOf(kb, sql`j.value`)}
    ${object === undefined ? sql`` : sql`AND f.o = ${idOf(kb, object)}`} LIMIT ${int(limit)}`);
}

/** The nearest facts on the paths from the subjects. Those of one subject come together, as the search is breadth first. */
export function readAhead(
  kb: number,
  subjects: readonly string[],
  along: readonly PredicateId[],
  limit: number,
): Read<StoredFact[]> {
  const next = sql`CROSS JOIN ${facts} f ON f.p IN ${ints(along)}`;
  return readFacts(sql`WITH RECURSIVE ahead(p, s, o) AS (
      SELECT f.p, f.s, f.o FROM ${each(subjects)} j ${next} AND f.s = ${idOf(kb, sql`j.value`)}
      UNION SELECT f.p, f.s, f.o FROM ahead ${next} AND f.s = ahead.o LIMIT ${int(limit)})
    SELECT * FROM ahead`);
}

/** Which predicates each individual is a subject of, and whether one of those facts has it as its object too. */
export function readSignatures(
  kb: number,
  individuals: readonly string[],
  properties: readonly PredicateId[],
): Read<[individual: number, predicate: PredicateId, loops: 0 | 1][]> {
  const known = sql`${each(individuals)} j CROSS JOIN ${terms} t ON t.kb = ${int(kb)} AND t.key = j.value`;
  const has = sql`SELECT 1 FROM ${facts} WHERE p = q.value AND s = t.id`;
  return readJson(sql`SELECT json_group_array(json_array(i, p, loops)) FROM (
    SELECT j.key AS i, f.p, 0 AS loops FROM ${known}
      CROSS JOIN ${facts} f INDEXED BY ${sql.raw(TYPES)} ON f.s = t.id AND f.o = 0
    UNION ALL SELECT j.key, q.value, EXISTS (${has} AND o = t.id) FROM ${known}
      CROSS JOIN ${each(properties)} q WHERE EXISTS (${has}))`);
}

/** A predicate whose facts belong to the numbered property, and whether they were asserted as such. */
export type PropertySource = readonly [property: number, predicate: PredicateId | 'self', asserted: 0 | 1];

/** An individual's values, in the order of property and object id. */
export function readValues(
  kb: number,
  subject: string,
  sources: readonly PropertySource[],
  { after, limit }: { after: readonly [property: number, object: number]; limit: number },
): Read<[property: number, object: number, key: string, asserted: 0 | 1][]> {
  const [self, listed] = [idOf(kb, subject), each(sources)];
  const values = sql`SELECT j.value ->> 0 AS property, f.o, j.value ->> 2 AS asserted
      FROM ${listed} j CROSS JOIN ${facts} f ON f.p = j.value ->> 1 AND f.s = ${self}
    UNION ALL SELECT value ->> 0, ${self}, 0 FROM ${listed} WHERE value ->> 1 = 'self'`;
  return readJson(sql`SELECT json_group_array(json_array(property, o, t.key, asserted)) FROM (
      SELECT property, o, max(asserted) AS asserted FROM (${values}) WHERE (property, o) > ${ints(after)}
      GROUP BY property, o ORDER BY property, o LIMIT ${int(limit)})
    LEFT JOIN ${terms} t ON t.id = o`);
}

export type Position = readonly [s: number, p: number, o: number];

export const START: Position = [0, 0, 0];

/** The facts after a position, in the order of their subjects, and the position to go on from unless they are the last. */
export function readFactsFrom(
  kb: number,
  along: Iterable<PredicateId>,
  from: Position,
  limit: number,
): Read<{ facts: StoredFact[]; next: Position | undefined }> {
  // Facts are keyed by predicate first, so a window of subjects bounds what has to be sorted.
  const window = sql`SELECT id FROM ${terms} WHERE +kb = ${int(kb)} AND id >= ${int(from[0])} ORDER BY id
    LIMIT ${int(Math.ceil(limit / 8))}`;
  const page = sql`SELECT * FROM ${facts} WHERE p IN ${ints(along)} AND s BETWEEN ${int(from[0])} AND (SELECT id FROM last)
    AND (+s, +p, +o) > ${ints(from)} ORDER BY s, p, o LIMIT ${int(limit)}`;
  return {
    statement: toStatement(sql`WITH last AS MATERIALIZED (SELECT max(id) AS id FROM (${window}))
      SELECT json_group_array(json_array(f.s, f.o, f.p, s.key, o.key)), (SELECT id FROM last)
      FROM (${page}) f LEFT JOIN ${terms} s ON s.id = f.s LEFT JOIN ${terms} o ON o.id = f.o`),
    decode: (result) => {
      const rows = jsonOf<[s: number, o: number, ...StoredFact][]>(result);
      const [last, windowEnd] = [rows.at(-1), result[0]![1] as number | null];
      const afterWindow: Position | undefined =
        windowEnd === null ? undefined : [windowEnd + 1, -Number.MAX_SAFE_INTEGER, 0];
      return {
        facts: rows.map(([, , ...fact]) => fact),
        next: last && rows.length === limit ? [last[0], last[2], last[1]] : afterWindow,
      };
    },
  };
}

export const readMetadata = (kb: number, after: string, limit: number): Read<string[]> =>
  readJson(sql`SELECT json_group_array(triples) FROM (
    SELECT DISTINCT triples FROM ${metadata} WHERE kb = ${int(kb)} AND triples > ${after} ORDER BY triples LIMIT ${int(limit)})`);

export const readFactCount = (among: Iterable<PredicateId>): Read<number> =>
  readJson(sql`SELECT coalesce(sum(facts), 0) FROM ${predicates} WHERE id IN ${ints(among)}`);

// Most queries come with this, so it is built once.
const UNKNOWN_TERMS = toStatement(sql`SELECT json_group_array(j.value) FROM json_each(?2) j
  WHERE NOT EXISTS (SELECT 1 FROM ${terms} t WHERE t.kb = ?1 AND t.key = j.value)`).sql;

export const readUnknownTerms = (kb: number, keys: readonly string[]): Read<string[]> => ({
  statement: { sql: UNKNOWN_TERMS, args: [kb, JSON.stringify(keys)] },
  decode: jsonOf,
});

/** For each [predicate, subject, objects], the key of an object that it has besides those, or null. */
export const readOtherObjects = (
  kb: number,
  wanted: readonly (readonly [PredicateId, string, readonly string[]])[],
): Read<(string | null)[]> => {
  // One list for all is indexed once. SQLite would read a list of each row's own again for each object.
  const known = wanted.flatMap(([, , objects], at) => objects.map((key) => `${at} ${key}`));
  return readJson(sql`SELECT json_group_array((
    SELECT t.key FROM ${facts} f CROSS JOIN ${terms} t ON t.id = f.o
    WHERE f.p = j.value ->> 0 AND f.s = ${idOf(kb, sql`j.value ->> 1`)}
      AND j.key || ' ' || t.key NOT IN (SELECT value FROM ${each(known)}) LIMIT 1))
    FROM ${each(wanted.map(([id, subject]) => [id, subject]))} j`);
};

/** The facts of one predicate: all that are stored, those of some subjects, those that a write has staged, or those `f` that meet a condition. */
export type FactRange =
  | { predicate: number; subjects?: readonly string[] }
  | { predicate: number; staging: number }
  | { predicate: number; where: SQL };

export type RangeRow = [s: number, o: number, subject: string, object: string | null];

/** In the order of the ids s and o. */
export function readRange(
  kb: number,
  range: FactRange,
  after: readonly [s: number, o: number],
  limit: number,
): Read<RangeRow[]> {
  const subjects = 'subjects' in range && range.subjects;
  const rows =
    'staging' in range
      ? sql`${staged} WHERE staging = ${int(range.staging)} AND`
      : sql`${facts} f WHERE ${'where' in range ? sql`${range.where} AND` : sql``}`;
  const position = subjects
    ? sql`s IN (SELECT ${idOf(kb, sql`j.value`)} FROM ${each(subjects)} j) AND (+s, +o) > ${ints(after)}`
    : sql`(s, o) > ${ints(after)}`;
  return readJson(sql`SELECT json_group_array(json_array(f.s, f.o, s.key, o.key))
    FROM (SELECT s, o FROM ${rows} p = ${int(range.predicate)} AND ${position} ORDER BY s, o LIMIT ${int(limit)}) f
    LEFT JOIN ${terms} s ON s.id = f.s LEFT JOIN ${terms} o ON o.id = f.o`);
}
