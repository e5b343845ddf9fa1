// What patterns are matched against.
import type { PredicateId } from '../../logic/facts.ts';
import type { Incompleteness } from '../../logic/incompleteness.ts';
import type { Atom, Comparison, QueryTerm, Variable } from '../../logic/queries.ts';
import type { Path, TriplePattern } from '../../logic/sparql.ts';
import type { Iri } from '../../logic/terms.ts';
import type { Block } from '../../rewriting/algebra.ts';
import type { IsAtom } from '../../rewriting/triple-patterns.ts';
import type { Gap } from '../../theory/gaps.ts';
import type { Theory } from '../../theory/theory.ts';
import type { Dataset } from '../core/emitter.ts';
import type { Distinctness } from '../expressions/order.ts';
import type { Plan } from '../plan/plan.ts';

/** The asserted triples that are not facts. Terms are given by their keys as written, and the default graph by ''. */
export interface AxiomTriples {
  readonly graphs: ReadonlySet<string>;
  match(subject?: string, predicate?: string, object?: string): readonly (readonly [string, string, string, string])[];
}

/** The facts, and what else was asserted as RDF. Constraints and the typed API go by value, and see none of that. */
export interface RdfDataset extends Dataset {
  /** The predicates that may have a fact with a spelling, and one that is not in the default graph. */
  readonly forms?:
    { readonly spelled: ReadonlySet<PredicateId>; readonly inGraphs: ReadonlySet<PredicateId> } | undefined;
  readonly axioms?: AxiomTriples | undefined;
}

/** What compiling a query finds out about it. */
export class Findings {
  /** Why its patterns may miss matches, whatever the facts are. */
  readonly incompleteness = new Set<Incompleteness>();
  /** The keys of the individuals that its atoms name. */
  readonly individuals = new Set<string>();
  readonly needingFacts = new Set<string>();
  /** Whether any class or property could change its result. */
  usesAllNames = false;
  /** Where reasoning by cases may find more matches. */
  readonly gaps: Gap[] = [];
  /** What it has found for each of them, if the query has been compiled before. */
  readonly fillings: readonly (readonly Block[])[];

  constructor(fillings: Findings['fillings'] = []) {
    this.fillings = fillings;
  }
}

/** What the parts of one query share. */
export interface Context {
  readonly theory: Theory;
  readonly dataset: RdfDataset;
  readonly findings: Findings;
  /** Whether two spellings of a value are two terms. */
  readonly byTerm: boolean;
  readonly distinctness: Distinctness;
  /** Whether something reads how the variable's values were written. */
  isSpelled(name: string): boolean;
  /** With `like`, for the values of that variable. */
  fresh(like?: QueryTerm): Variable;
}

/** A pattern for one triple. A variable matches any predicate but those left out. */
export interface Triple {
  readonly subject: QueryTerm;
  readonly predicate: Iri | Variable;
  readonly object: QueryTerm;
  readonly leftOut?: readonly Iri[];
}

/** A union of conjunctions, and what is asked of it. */
export interface Conjunctive {
  readonly alternatives: readonly (readonly Atom[])[];
  readonly comparisons: readonly Comparison[];
  readonly needed: ReadonlySet<string>;
  readonly isSet: boolean;
}

export interface Graph {
  /** If it stands for each named graph in turn, every plan on it has this variable for the name. */
  readonly variable?: string | undefined;
  /** Whether its patterns match one name for each set of equal ones. */
  readonly hasEqualNames?: boolean;
  /** One row for each graph that it stands for. */
  readonly names: Plan;
  readonly isAtom: IsAtom;
  conjunctive(query: Conjunctive): Plan;
  /** Each once. */
  triples(triple: Triple): Plan;
  /** Steps with the same closure as the link's triples, if there are fewer. */
  edges?(link: Iri, from: Variable, to: Variable): Plan | undefined;
  /** Its subjects and objects, perhaps with repeats. */
  nodes(node: Variable, path: Path): Plan;
  /** Steps among which are all those to a blank node. */
  links(from: Variable, to: Variable): Plan;
  /** Whether an individual that no fact names could stand at an end of the triple. */
  mayBeUnnamed?(triple: TriplePattern): boolean;
  /** The subjects and predicates of triples with any object, even an unnamed one. */
  withAnyObject?(subject: QueryTerm, predicate: Variable): Plan;
}
