import { limits } from '../../logic/limits.ts';
import type { Iri } from '../../logic/terms.ts';
import { complement, type ConceptId } from './concepts.ts';
import type { Because } from './dependencies.ts';
import type { Problem } from './problem.ts';

/** The models of earlier tests block the nodes of later ones, until there are this many more nodes. */
const MAX_KEPT_NODES = 10_000;

/** Tests classes against one problem. */
export class Subsumers {
  readonly #problem: Problem;
  readonly #nodes: number;
  #tests = 0;

  constructor(problem: Problem) {
    this.#problem = problem;
    this.#nodes = problem.tableau.graph.nodes.length;
  }

  /** Whether the concepts can have a common instance. If so, the class names that it has in one model, and why. */
  instance(...concepts: ConceptId[]): Map<Iri, boolean> | false | undefined {
    const { tableau } = this.#problem;
    const { graph } = tableau;
    if (graph.nodes.length > Math.min(2 * this.#nodes + MAX_KEPT_NODES, limits.caseNodes / 2)) tableau.retreat();
    const key = `(test ${this.#tests++})`;
    const found = this.#problem.allows((because) => {
      const [node] = graph.root(key);
      for (const concept of concepts) graph.add(node, concept, because);
    });
    if (!found) return found;
    const [node, merged] = graph.root(key);
    const isCertain = (because: Because): boolean => tableau.isCertain(because) && tableau.isCertain(merged);
    const names = new Map<Iri, boolean>();
    for (const [concept, because] of node.label) {
      const entry = graph.entries[concept]!;
      if (entry.kind === 'name' && entry.key !== undefined) names.set(entry.key, isCertain(because));
    }
    return names;
  }

  /**
   * The names above the concept, added to the `known` ones, or false if it is unsatisfiable. Only those in one model's
   * label are possible. Each is tested, and a counter-model rules out the others that it lacks (Glimm, Horrocks, Motik,
   * Shearer and Stoilos, 2012). `above` gives what is known to be above a name.
   */
  of(
    concept: ConceptId,
    known: Set<Iri>,
    above: (iri: Iri) => Iterable<Iri> = () => [],
    isWanted = (iri: Iri): boolean => iri[0] !== '(',
  ): Set<Iri> | false {
    const { tableau } = this.#problem;
    const { concepts } = tableau.graph.terminology;
    const names = this.instance(concept);
    if (!names) return names ?? known;
    const learn = (iri: Iri): void => {
      for (const sup of [iri, ...above(iri)]) known.add(sup);
    };
    for (const [iri, isCertain] of names) if (isCertain && !known.has(iri)) learn(iri);
    const possible = new Set(names.keys().filter(isWanted)).difference(known);
    tableau.aversion = (_, operand) => (possible.has(concepts.entries[operand]!.key!) ? 100 : 0);
    for (const iri of possible) {
      if (known.has(iri)) continue;
      const others = this.instance(concept, complement(concepts.named(iri)));
      if (others === false) learn(iri);
      else if (others) for (const other of possible) if (!others.has(other)) possible.delete(other);
    }
    tableau.aversion = undefined;
    return known;
  }
}
