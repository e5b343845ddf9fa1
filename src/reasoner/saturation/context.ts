import { ValueSet } from '../../logic/values/sets/value-set.ts';
import type { ConceptId } from './concept-table.ts';
import type { RoleId } from './roles.ts';

/** An anonymous successor that every instance of a context has. */
export interface Link {
  readonly role: RoleId;
  readonly target: Context;
}

/** A link with the existential concept that gives it. Contexts share one wherever its target cannot depend on them. */
export interface Successor extends Link {
  readonly existential: ConceptId;
  /** Those of all the existentials that it has been merged with, if there are any. */
  readonly fillers?: readonly ConceptId[] | undefined;
  /** What a context gains by it, once the target is complete. */
  gains: readonly ConceptId[] | undefined;
}

// Most contexts have none, and there are many contexts.
const NO_LOOPS: readonly RoleId[] = [];

/** All that follows for an individual, or a value, from being in each concept of `core`. */
export class Context {
  readonly id: number;
  readonly core: readonly ConceptId[];
  /** The subsumers, in the order in which they were found. */
  concepts: ConceptId[] = [];
  successors: Successor[] = [];
  /** The subsumers that are fillers of left-hand existentials. */
  fillers: ConceptId[] = [];
  satisfiable = true;
  isValue = false;
  /** The properties that relate the individual to itself, with all their super-properties. */
  loops: readonly RoleId[] = NO_LOOPS;
  /** For each disjointness group that the context is in, its side. */
  sides: Map<number, number> | undefined;
  /** For a value, where it may lie. */
  values = ValueSet.ALL;
  /** Undefined once nothing more can follow. */
  work: Work | undefined;
  #subsumers: ReadonlySet<ConceptId> | undefined;
  #links: ReadonlyMap<ConceptId, Link> | undefined;

  constructor(id: number, core: readonly ConceptId[], given: ConceptId[]) {
    this.id = id;
    this.core = core;
    this.work = { inbox: given, varying: undefined, predecessors: undefined };
  }

  /** Of a complete context. Classification asks for none, and so is spared a set for each class. */
  get subsumers(): ReadonlySet<ConceptId> {
    return (this.#subsumers ??= new Set(this.concepts));
  }

  /** Of a complete context, by the existential concept that gives each. */
  get links(): ReadonlyMap<ConceptId, Link> {
    return (this.#links ??= new Map(
      this.successors.map(({ existential, role, target }) => [existential, { role, target }]),
    ));
  }

  has(concept: ConceptId): boolean {
    return this.subsumers.has(concept) || !this.satisfiable;
  }
}

/** The contexts that have a link of one role to this one, and what each of them gains by it. */
export interface Predecessors {
  readonly role: RoleId;
  readonly contexts: Context[];
  readonly gains: ConceptId[];
}

interface Work {
  /** What has been derived for it while another context had the turn. It is queued exactly if there is something. */
  inbox: ConceptId[] | undefined;
  /** The links whose target a later subsumer may change, by their existential. */
  varying: Map<ConceptId, Successor> | undefined;
  predecessors: Map<RoleId, Predecessors> | undefined;
  /** What merging has made of the role and the filler of an existential. */
  merged?: Map<ConceptId, { readonly role: RoleId; readonly fillers: readonly ConceptId[] }>;
}
