import { memo } from '../logic/collections.ts';
import { role, type Role } from '../logic/concepts.ts';
import { incomplete, type Incompleteness } from '../logic/incompleteness.ts';
import { type Iri, isReserved } from '../logic/terms.ts';
import type { Ontology } from '../reasoner/ontology.ts';
import { PropertyTests } from '../reasoner/taxonomy/by-cases.ts';
import { mayMissInclusions } from '../rewriting/incompleteness.ts';
import { chainsIn } from '../abox/cases-of-facts.ts';

interface Around {
  readonly ontology: Ontology;
  readonly properties: readonly Iri[];
  readonly factNames: readonly Iri[];
  isAnnotation(iri: Iri): boolean;
}

/** What the complete reasoner adds to the hierarchy of properties. It reads no facts. */
export class PropertyCases {
  readonly #theory: Around;
  readonly #doubted: ReadonlySet<Iri>;
  readonly #above = new Map<Iri, readonly Role[] | false>();
  #tests: PropertyTests | undefined;

  constructor(theory: Around) {
    const { cases, saturation } = theory.ontology;
    const mayMiss = mayMissInclusions(saturation.form);
    const isDoubted = (iri: Iri): boolean =>
      !theory.isAnnotation(iri) && !isReserved(iri) && (cases.affects(iri) || mayMiss(iri));
    this.#theory = theory;
    this.#doubted = new Set(theory.properties.filter(isDoubted));
  }

  /** Undefined if saturation is complete for the property. */
  testsFor(iri: Iri): PropertyTests | undefined {
    if (!this.#doubted.has(iri)) return undefined;
    const { ontology } = this.#theory;
    const slice = this.#tests ? undefined : ontology.cases.slice(this.#doubted, { doubted: chainsIn(ontology) });
    return (this.#tests ??= slice && new PropertyTests(slice, [...this.#doubted]));
  }

  /** Further roles above the property, or false if it is empty. */
  above(iri: Iri): readonly Role[] | false {
    return memo(this.#above, iri, () => this.testsFor(iri)?.above(role(iri)) ?? []);
  }

  /** Why something may be missing above the property, or with none given above any. */
  incompleteness(iri?: Iri): Incompleteness[] {
    const { ontology, factNames } = this.#theory;
    const asked = iri === undefined ? [...this.#doubted] : [iri];
    for (const one of asked) this.above(one);
    const restsOnFacts = factNames.length > 0 && !!ontology.cases.slice(asked)?.isGlobal;
    return [...(this.#tests?.doubts ?? []), ...(restsOnFacts ? (['PROPERTIES_BY_FACTS'] as const) : [])].map((code) =>
      incomplete(code),
    );
  }
}
