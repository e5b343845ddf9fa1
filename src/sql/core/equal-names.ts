// `same` is the predicate from each representative of equal names to its aliases.
import type { PredicateId } from '../../logic/facts.ts';
import { FACTS } from './statement.ts';

/** The stored table, which a common table of the same name may hide. */
const rowsOf = (same: PredicateId, id: string, table = `main.${FACTS}`): string =>
  `FROM ${table} same_name WHERE same_name.p = ${same} AND same_name.s = ${id}`;

export const isRepresentative = (same: PredicateId, id: string): string => `NOT EXISTS (SELECT 1 ${rowsOf(-same, id)})`;

/** Of a row with the columns s and o. */
export const isAboutRepresentatives = (same: PredicateId, row: string): string =>
  `${isRepresentative(same, `${row}.s`)} AND (${row}.o = 0 OR ${isRepresentative(same, `${row}.o`)})`;

export const representativeOf = (same: PredicateId, id: string, table?: string): string =>
  `coalesce((SELECT same_name.o ${rowsOf(-same, id, table)}), ${id})`;

/** A table whose `value` is each name of a representative. */
export const everyNameOf = (same: PredicateId, id: string, table?: string): string =>
  `json_each(coalesce((SELECT json_insert(json_group_array(same_name.o), '$[#]', same_name.s) ${rowsOf(same, id, table)} GROUP BY same_name.s), json_array(${id})))`;

/** A common table that stands in for the facts. It leaves out those of aliases, whose representatives have copies. */
export const factsOfRepresentatives = (same: PredicateId): string =>
  `${FACTS} AS NOT MATERIALIZED (SELECT p, s, o FROM main.${FACTS} stored
    WHERE ${isAboutRepresentatives(same, 'stored')})`;
