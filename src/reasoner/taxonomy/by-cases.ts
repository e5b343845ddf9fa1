import { reachable } from '../../logic/collections.ts';
import { type Concept, role, type Role } from '../../logic/concepts.ts';
import type { Code } from '../../logic/sentences.ts';
import type { Iri } from '../../logic/terms.ts';
import type { Slice } from '../cases/slice.ts';
import { inverse } from '../saturation/roles.ts';
import { complement } from '../tableau/concepts.ts';
import { budgetFor, type Facts, NO_FACTS, Problem } from '../tableau/problem.ts';
import { Subsumers } from '../tableau/subsumers.ts';

/** The names at or above each of some names. False for an unsatisfiable one. */
export interface Subsumptions {
  readonly above: ReadonlyMap<Iri, ReadonlySet<Iri> | false>;
  /** Why the tableau gave up on some, which may then have more. */
  readonly doubt: Code | undefined;
}

function problemOf(slice: Slice, facts: Facts): Problem {
  const individuals = [...facts.individuals, ...(slice.isGlobal ? slice.individuals : [])];
  return new Problem(slice.terminology, { ...facts, individuals }, budgetFor(facts));
}

/** What a hard test has left out must not break the order. */
function closed(above: Map<Iri, ReadonlySet<Iri> | false>, lower: (iri: Iri) => Iterable<Iri>): void {
  for (const [iri, own] of above) {
    const all = own && reachable(own, (sup) => above.get(sup) || lower(sup));
    above.set(iri, all && all.values().every((sup) => above.get(sup) !== false) && all);
  }
}

/** `lower` gives what saturation finds. Facts that contradict the axioms are left out. */
export function classifyByCases(
  slice: Slice,
  facts: Facts,
  classes: readonly Iri[],
  lower: (iri: Iri) => readonly Iri[] | undefined,
): Subsumptions {
  let problem = problemOf(slice, facts);
  if (problem.allows() === false) problem = problemOf(slice, NO_FACTS);
  const { concepts } = problem.tableau.graph.terminology;
  const subsumers = new Subsumers(problem);
  const above = new Map<Iri, ReadonlySet<Iri> | false>();
  const knownAbove = (iri: Iri): Iterable<Iri> => above.get(iri) || (lower(iri) ?? []);
  // A class comes after those above it, and starts from what was found of them.
  const ordered = classes
    .map((iri) => ({ iri, told: lower(iri) }))
    .sort((a, b) => (a.told?.length ?? 0) - (b.told?.length ?? 0));
  for (const { iri, told } of ordered) {
    const known = new Set(told);
    for (const sup of told ?? []) for (const higher of above.get(sup) || []) known.add(higher);
    const isEmpty = !told || told.some((sup) => above.get(sup) === false);
    above.set(iri, !isEmpty && subsumers.of(concepts.named(iri), known, knownAbove));
  }
  if (problem.doubts.size > 0) closed(above, knownAbove);
  return { above, doubt: [...problem.doubts][0] };
}

/** Places properties among roles, and their ends among classes. */
export class PropertyTests {
  readonly #slice: Slice;
  readonly #problem: Problem;
  readonly #subsumers: Subsumers;
  readonly #candidates: readonly Iri[];

  constructor(slice: Slice, properties: readonly Iri[]) {
    this.#slice = slice;
    this.#problem = problemOf(slice, NO_FACTS);
    this.#subsumers = new Subsumers(this.#problem);
    this.#candidates = [...new Set([...properties, ...slice.names])].filter((iri) => slice.isProperty(iri));
  }

  get doubts(): ReadonlySet<Code> {
    return this.#problem.doubts;
  }

  /** r ⊑ s holds if ∃r.∀s⁻.M ⊑ M does, for a name M that nothing else mentions. False if r is empty. */
  above(sub: Role): Role[] | false {
    const { terminology } = this.#problem.tableau.graph;
    const { concepts, roles } = terminology;
    const id = roles.id(sub);
    const holdsValues = terminology.holdsValues(id);
    const candidates = this.#candidates
      .flatMap((iri) => (holdsValues ? [role(iri)] : [role(iri), role(iri, true)]))
      .filter((sup) => terminology.holdsValues(roles.id(sup)) === holdsValues && !roles.implies(id, roles.id(sup)));
    const markOf = (sup: Role): string => `(above) ${roles.id(sup)}`;
    if (holdsValues) {
      // Two nodes can be one value, which a mark would not pass between.
      const mark = concepts.named('(mark)');
      const has = concepts.atLeast(1, id, mark);
      if (this.#subsumers.instance(has) === false) return false;
      const mayFollow = (sup: Role): boolean => this.#slice.isOpen(sup.iri);
      return candidates.filter(
        (sup) =>
          mayFollow(sup) && this.#subsumers.instance(has, concepts.all(roles.id(sup), complement(mark))) === false,
      );
    }
    const marks = candidates.map((sup) => concepts.all(inverse(roles.id(sup)), concepts.named(markOf(sup))));
    const found = this.#subsumers.of(concepts.atLeast(1, id, concepts.and(marks)), new Set(), undefined, (iri) =>
      iri.startsWith('(above)'),
    );
    return found && candidates.filter((sup) => found.has(markOf(sup)));
  }

  /** The names at or above the class, added to the `known` ones. */
  namesAbove(concept: Concept, known: Iterable<Iri>): ReadonlySet<Iri> | false {
    return this.#subsumers.of(this.#problem.tableau.graph.terminology.concepts.of(concept), new Set(known));
  }
}
