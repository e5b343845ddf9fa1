import type { PredicateId, StoredFact } from '../logic/facts.ts';

/** The predicates that an individual is a subject of, each with whether it is its own object. */
export type Signature = Map<PredicateId, boolean>;

/** A predicate, a subject, and some objects to leave out. */
export type Besides = readonly [PredicateId, string, readonly string[]];

/** Facts that are not in memory, stored or mapped, read for a batch of individuals at a time. */
export interface FactSource {
  /** For each individual: its classes, and which of the `properties` it has. */
  readonly signatures: (individuals: readonly string[], properties: readonly PredicateId[]) => Promise<Signature[]>;
  /** The individuals that have a stored fact of one of the predicates, as subject or object. */
  readonly individuals: (predicates: readonly PredicateId[]) => Promise<string[]>;
  /** In one reply. */
  readonly edges: (
    subjects: readonly string[],
    along: readonly PredicateId[],
    options?: { readonly object?: string; readonly limit?: number },
  ) => Promise<StoredFact[]>;
  /** However many they are. */
  readonly allEdges: (subjects: readonly string[], along: PredicateId) => Promise<StoredFact[]>;
  /** All of them. Of a mapped predicate there are none. */
  readonly subjects: (along: PredicateId) => Promise<string[]>;
  /** For each, one more object if it has any. */
  readonly otherObjects: (wanted: readonly Besides[]) => Promise<(string | null)[]>;
  /** Up to `limit` facts on paths from the subjects. An individual that has any of them has all its own among them. */
  readonly ahead: (subjects: readonly string[], along: readonly PredicateId[], limit: number) => Promise<StoredFact[]>;
}
