import type { PredicateId } from '../logic/facts.ts';
import { type Iri, OWL_NOTHING, OWL_THING } from '../logic/terms.ts';
import type { Read } from '../sql/core/statement.ts';
import { type SQL, sql } from './drizzle.cjs';
import { readJson } from './facts.ts';
import { each, int, ints } from './orm.ts';
import { classes, facts, terms } from './tables.ts';

/** The names to search: those of the stored taxonomy with some more, a list, or the subjects of some predicates. */
export type Among =
  | { readonly classesAnd: readonly Iri[] }
  | { readonly listed: readonly Iri[] }
  | { readonly subjectsOf: readonly PredicateId[] };

export interface Wanted {
  readonly text: string;
  /** What an IRI has to start with. The text is looked for in the rest, and without it in the IRI's last part. */
  readonly namespace: Iri | undefined;
  readonly labels: readonly PredicateId[];
  readonly limit: number;
}

/** A lower rank is a better match. */
export type Hit = readonly [rank: number, iri: Iri, label: string | null];

const INNER_MATCH = 1_000_000;

/** LIKE ignores case only in ASCII, while GLOB's sets take any script. */
const globOf = (text: string): string =>
  text.replaceAll(/./gsu, (character) => {
    const cases = new Set([character, character.toLowerCase(), character.toUpperCase()]);
    const set = [...cases].filter(({ length }) => length === character.length);
    return set.length > 1 || '*?['.includes(character) ? `[${set.join('')}]` : character;
  });

/** Wider than the GLOB and quicker, so it goes first. */
const likeOf = (text: string): string => `%${text.replaceAll(/[^ -~]|%/gu, '_')}%`;

function namesOf(kb: SQL, among: Among): SQL {
  const list = (iris: readonly Iri[]): SQL => sql`SELECT value AS iri FROM ${each(iris)}`;
  if ('listed' in among) return list(among.listed);
  if ('classesAnd' in among)
    return sql`SELECT iri FROM ${classes} WHERE kb = ${kb} AND iri NOT IN (${OWL_THING}, ${OWL_NOTHING})
      UNION ALL ${list(among.classesAnd)}`;
  // The key of a value or a blank node does not start with a letter.
  return sql`SELECT key AS iri FROM ${terms} t WHERE kb = ${kb} AND key >= 'A' AND key NOT GLOB '_*'
    AND EXISTS (SELECT 1 FROM ${facts} WHERE p IN ${ints(among.subjectsOf)} AND s = t.id)`;
}

export function readHits(id: number, among: Among, { text, namespace, labels, limit }: Wanted): Read<Hit[]> {
  const [start, inside] = [`${globOf(text)}*`, `*${globOf(text)}*`];
  const names = namesOf(int(id), among);
  const untilLastPart = sql`rtrim(iri, replace(replace(replace(iri, '#', ''), '/', ''), ':', ''))`;
  const head = namespace === undefined ? untilLastPart : sql`${namespace}`;
  return readJson(sql`WITH found(iri, text, label) AS (
      SELECT iri, substr(iri, length(${head}) + 1), NULL FROM (${names})
        WHERE iri LIKE ${likeOf(text)} AND instr(iri, ${namespace ?? ''}) = 1
      UNION ALL SELECT s.key, substr(o.key, instr(substr(o.key, 2), '"') + 2), 1
        FROM ${facts} f CROSS JOIN ${terms} o ON o.id = f.o CROSS JOIN ${terms} s ON s.id = f.s
        WHERE f.p IN ${ints(labels)} AND o.key LIKE ${likeOf(text)} AND EXISTS (SELECT 1 FROM (${names}) WHERE iri = s.key))
    SELECT json_group_array(json_array(rank, iri, label)) FROM (
      SELECT min(length(text) + iif(text GLOB ${start}, 0, ${int(INNER_MATCH)})) AS rank, iri, iif(label, text, NULL) AS label
      FROM found WHERE text GLOB ${inside} GROUP BY iri ORDER BY rank, iri LIMIT ${int(limit)})`);
}
