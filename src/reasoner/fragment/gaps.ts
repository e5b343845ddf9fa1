import { Partition } from '../../logic/collections.ts';
import type { Axiom } from '../../logic/statements.ts';
import type { Iri } from '../../logic/terms.ts';
import { builtInKind, usesIn } from '../../logic/uses.ts';
import type { Loss } from './horn.ts';

/** An axiom that is left out, whole or in part. */
export interface Gap {
  readonly axiom: Axiom;
  readonly losses: readonly Loss[];
}

function ownNames(axiom: Axiom): Iri[] {
  const names: Iri[] = [];
  usesIn(axiom, (iri) => builtInKind(iri) || names.push(iri));
  return names;
}

/**
 * Tells which gaps could change a result. Sets of axioms that share no name, name no individual and merge none have
 * independent models, so a gap among one set says nothing about the names of another.
 */
export class Gaps {
  readonly all: readonly Gap[];
  readonly #axioms: readonly Axiom[];
  #partition: Partition<Iri> | undefined;

  constructor(gaps: readonly Gap[], axioms: readonly Axiom[]) {
    this.all = gaps;
    this.#axioms = gaps.length > 0 ? axioms : [];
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
  affecting(names: Iterable<Iri>, blankNodes = false): Gap[] {
    const components = new Set([...names].map((iri) => this.#connected.find(iri)));
    return this.all.filter(({ axiom, losses }) => {
      if (losses.some(({ reach }) => reach === 'everything' || (reach === 'merging' && blankNodes))) return true;
      const [name] = ownNames(axiom);
      return name === undefined || components.has(this.#connected.find(name));
    });
  }
}
