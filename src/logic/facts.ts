/** Positive. Its negation stands for the same facts read from object to subject. */
export type PredicateId = number;

/** With the keys of its terms. A class fact has no object. */
export type StoredFact = readonly [predicate: PredicateId, subject: string, object: string | null];
