import type { Fact } from './statements.ts';
import { termKey } from './terms.ts';

/** Positive. Its negation stands for the same facts read from object to subject. */
export type PredicateId = number;

/** With the keys of its terms. A class fact has no object. */
export type StoredFact = readonly [predicate: PredicateId, subject: string, object: string | null];

/** Above every stored predicate's id. */
export const FIRST_MAPPED = 2 ** 50;

export const isMapped = (id: PredicateId): boolean => Math.abs(id) >= FIRST_MAPPED;

export const toStored = (id: PredicateId, fact: Fact): StoredFact =>
  fact.kind === 'classFact' ? [id, termKey(fact.individual), null] : [id, termKey(fact.subject), termKey(fact.object)];
