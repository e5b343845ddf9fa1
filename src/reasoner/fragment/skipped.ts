import { concatenated, Partition } from '../../logic/collections.ts';
import type { Incompleteness } from '../../logic/incompleteness.ts';
import type { Axiom } from '../../logic/statements.ts';
import type { Iri } from '../../logic/terms.ts';
import { builtInKind, namesUsedIn } from '../../logic/uses.ts';

const ownNames = (axiom: Axiom): Iri[] => namesUsedIn(axiom, (iri) => !builtInKind(iri));

/**
 * The axioms that are left out, whole or in part, and which of them could change a result. Sets of axioms that share no
 * name, name no individual and merge none have independent models, so one set says nothing about the names of another.
 */
export class SkippedAxioms {
  readonly byAxiom: ReadonlyMap<Axiom, readonly Incompleteness[]>;
  readonly #axioms: readonly Axiom[];
  #partition: Partition<Iri> | undefined;

  /** Each cause names one of the `axioms`. */
  constructor(causes: readonly Incompleteness[], axioms: readonly Axiom[]) {
    this.byAxiom = Map.groupBy(causes, ({ axiom }) => axiom!);
    this.#axioms = causes.length > 0 ? axioms : [];
  }

  get all(): Incompleteness[] {
    return concatenated([...this.byAxiom.values()]);
  }

  get #connected(): Partition<Iri> {
    if (this.#partition) return this.#partition;
    const partition = new Partition<Iri>();
    for (const axiom of this.#axioms) {
      const names = ownNames(axiom);
      for (const iri of names) partition.join(names[0]!, iri);
    }
    return (this.#partition = partition);
  }

  /** `blankNodes` says whether the result is about facts, some of which have blank nodes. */
  affecting(names: Iterable<Iri>, blankNodes = false): Incompleteness[] {
    const components = new Set([...names].map((iri) => this.#connected.find(iri)));
    return [...this.byAxiom].flatMap(([axiom, causes]) => {
      if (causes.some(({ scope }) => scope === 'everything' || (scope === 'merging' && blankNodes))) return causes;
      const [name] = ownNames(axiom);
      return name === undefined || components.has(this.#connected.find(name)) ? causes : [];
    });
  }
}
