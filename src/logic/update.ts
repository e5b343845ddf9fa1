// SPARQL 1.1 Update. Every operation is a case of DELETE … INSERT … WHERE, or a test of whether a graph exists.
import type { QueryTerm } from './queries.ts';
import type { DatasetOptions, Pattern } from './sparql.ts';
import type { Iri } from './terms.ts';

/** Without a graph, it is in the default one. A made-up variable stands for a new blank node. */
export type QuadTemplate = readonly [subject: QueryTerm, predicate: QueryTerm, object: QueryTerm, graph?: QueryTerm];

export interface Modification {
  readonly kind: 'modify';
  readonly remove: readonly QuadTemplate[];
  readonly add: readonly QuadTemplate[];
  /** Without one, the templates are taken once. */
  readonly where?: Pattern;
  /** What the operation itself says of the triples to match. */
  readonly dataset?: DatasetOptions;
  /** Of WITH: the default graph to match, which leaves the named ones as they are. */
  readonly within?: Iri;
}

/** Unless the graph's existence is as expected, the request fails, or if it `isSilent` the modifications are left out. */
export interface GraphCondition {
  readonly kind: 'condition';
  readonly graph: Iri;
  readonly exists: boolean;
  readonly isSilent: boolean;
  readonly modifications: readonly Modification[];
}

export type UpdateOperation = Modification | GraphCondition;
