import type { PredicateId } from '../logic/facts.ts';
import type { Iri } from '../logic/terms.ts';
import type { Read } from '../sql/core/statement.ts';
import { sql } from './drizzle.cjs';
import { readJson } from './facts.ts';
import { each, int, ints } from './orm.ts';
import { facts, terms } from './tables.ts';

/**
 * The names that have one of the texts as a value, in any language. A string's key starts with its language, so `tags`
 * hops from one language to the next along the dictionary's index.
 */
export function readBearers(
  id: number,
  predicates: readonly PredicateId[],
  texts: readonly string[],
  most: number,
): Read<[label: string, iris: Iri[]][]> {
  const kb = int(id);
  return readJson(sql`WITH RECURSIVE tags(tag) AS (
      SELECT '""' UNION ALL
      SELECT (SELECT substr(key, 1, instr(substr(key, 2), '"') + 1) FROM ${terms}
        WHERE kb = ${kb} AND key > max('"@', substr(tag, 1, length(tag) - 1) || '#') AND key < '"A' ORDER BY key LIMIT 1)
      FROM tags WHERE tag IS NOT NULL)
    SELECT json_group_array(json_array(label.value, json((SELECT json_group_array(key) FROM (
      SELECT DISTINCT s.key FROM tags CROSS JOIN ${terms} o ON o.kb = ${kb} AND o.key = tag || label.value
        CROSS JOIN ${facts} f ON f.p IN ${ints(predicates.map((predicate) => -predicate))} AND f.s = o.id
        CROSS JOIN ${terms} s ON s.id = f.o WHERE s.key NOT GLOB '_*' LIMIT ${int(most)})))))
    FROM ${each(texts)} label`);
}

/** Values that may be what was meant by the text: those that share most of its three-letter pieces come first. */
export function readSimilar(predicates: readonly PredicateId[], text: string, most: number): Read<string[]> {
  const letters = Array.from(text).slice(0, 40);
  const pieces = Array.from({ length: Math.max(letters.length - 2, 1) }, (_, at) => letters.slice(at, at + 3).join(''));
  const shared = sql.join(
    pieces.map((piece) => sql`(label LIKE ${`%${piece.replaceAll(/[^ -~]|%/gu, '_')}%`})`),
    sql` + `,
  );
  return readJson(sql`SELECT json_group_array(label) FROM (
    SELECT label FROM (SELECT substr(o.key, instr(substr(o.key, 2), '"') + 2) AS label
      FROM ${facts} f CROSS JOIN ${terms} o ON o.id = f.o WHERE f.p IN ${ints(predicates)})
    WHERE length(label) < ${int(2 * text.length + 40)}
    ORDER BY ${shared} DESC, abs(length(label) - ${int(text.length)}) LIMIT ${int(most)})`);
}
