import { append, reachable } from '../../logic/collections.ts';
import { role } from '../../logic/concepts.ts';
import type { Axiom } from '../../logic/statements.ts';
import { type Iri, isReserved, OWL_TOP_OBJECT_PROPERTY } from '../../logic/terms.ts';
import { isPropertyKind } from '../../logic/uses.ts';
import { roleInclusionsOf } from '../tableau/inclusions.ts';
import { type Setting, Terminology } from '../tableau/terminology.ts';
import { isUnguarded } from './locality.ts';
import { EQUALITY, type Reach } from './reach.ts';

const SPARE_CONCEPTS = 20_000;

function indexBy(module: readonly Reach[], side: 'premises' | 'conclusions'): Map<Iri, Reach[]> {
  const index = new Map<Iri, Reach[]>();
  for (const reach of module) for (const name of reach[side]) append(index, name, reach);
  return index;
}

/**
 * Transitivity adds nothing to a domain or a range. If that is all that is read of the property, and its edges are not
 * open, leaving it out keeps it from joining islands.
 */
function withoutIdleTransitivity(reaches: readonly Reach[], open: ReadonlySet<Reach>): readonly Reach[] {
  if ([...open].some(({ conclusions }) => conclusions.has(EQUALITY))) return reaches;
  const isDoubted = (reach: Reach): boolean =>
    reach.axiom.kind === 'characteristic' && reach.axiom.characteristic === 'transitive' && !open.has(reach);
  const crossed = new Set(reaches.flatMap((reach) => (isDoubted(reach) ? [] : [...reach.crossed])));
  const byPremise = indexBy(
    reaches.filter(({ axiom }) => roleInclusionsOf(axiom).length > 0),
    'premises',
  );
  const above = (iri: Iri): Iri[] => (byPremise.get(iri) ?? []).flatMap(({ conclusions }) => [...conclusions]);
  return reaches.filter((reach) => !isDoubted(reach) || !reachable(reach.conclusions, above).isDisjointFrom(crossed));
}

/**
 * The part of a module that the tableau needs. A name is open if the seeds, which saturation does not take in full, can
 * lead to it. Saturation is complete for all other names. So the slice has the axioms that read an open name, and those
 * that lead to anything else that they read.
 */
export class Slice {
  readonly axioms: readonly Axiom[];
  /** All that it was cut from. */
  readonly module: ReadonlySet<Axiom>;
  /** Whether it may say something of an individual that has none of its names. */
  readonly isOfAll: boolean;
  /** The individuals that they name, each by the first of its names. */
  readonly individuals: readonly string[];
  /** Whether cases may make two individuals the same. Then every name is open. */
  readonly merges: boolean;
  /** The classes and properties that the axioms read, and the open ones. */
  readonly names: ReadonlySet<Iri>;
  readonly #open: ReadonlySet<Iri>;
  readonly #reaches: readonly Reach[];
  readonly #setting: Setting;
  #terminology: Terminology | undefined;
  #mostConcepts = 0;
  #isGlobal: boolean | undefined;
  #crossed: ReadonlySet<Iri> | undefined;
  #keyed: ReadonlySet<Iri> | undefined;

  constructor(module: readonly Reach[], seeds: readonly Reach[], setting: Setting) {
    const [byPremise, byConclusion] = [indexBy(module, 'premises'), indexBy(module, 'conclusions')];
    const onwards = reachable(seeds, ({ conclusions }) =>
      [...conclusions].flatMap((name) => byPremise.get(name) ?? []),
    );
    this.#open = new Set([...onwards].flatMap(({ conclusions }) => [...conclusions]));
    this.merges = this.#open.has(EQUALITY);
    const taken = reachable(
      [...onwards, ...(this.merges ? module : (byConclusion.get(EQUALITY) ?? []))],
      ({ premises }) =>
        [...premises].flatMap((name) => {
          const concluding = byConclusion.get(name) ?? [];
          byConclusion.delete(name);
          return concluding;
        }),
    );
    this.#reaches = withoutIdleTransitivity(
      [...new Set([...module.filter((reach) => taken.has(reach)), ...seeds])],
      onwards,
    );
    this.names = new Set(
      this.#reaches.flatMap(({ premises, conclusions }) => [
        ...premises,
        ...[...conclusions].filter((name) => this.isOpen(name)),
      ]),
    );
    this.#setting = setting;
    this.module = new Set(module.map(({ axiom }) => axiom));
    this.isOfAll = this.isUniversal || [...onwards].some(({ axiom }) => isUnguarded(axiom));
    this.axioms = this.#reaches.map(({ axiom }) => axiom);
    const named = this.#reaches.flatMap(({ individuals }) => individuals);
    this.individuals = [...new Set(named.map((key) => setting.identities.statedSame(key)[0]!))];
  }

  get terminology(): Terminology {
    // Each test may add concepts to it, and a slice serves many writes.
    if (!this.#terminology || this.#terminology.concepts.entries.length > this.#mostConcepts) {
      this.#terminology = new Terminology(this.axioms, this.#setting);
      this.#mostConcepts = 2 * this.#terminology.concepts.entries.length + SPARE_CONCEPTS;
    }
    return this.#terminology;
  }

  /** Whether the facts of any individual may bear on any other, and on the classes. */
  get isGlobal(): boolean {
    return (this.#isGlobal ??=
      this.isUniversal ||
      this.#reaches.some(({ isGlobal, required }) => isGlobal || required.some((iri) => this.isKeyed(iri))));
  }

  /** Whether it has the top property, which ties everything together. */
  get isUniversal(): boolean {
    return this.names.has(OWL_TOP_OBJECT_PROPERTY);
  }

  isProperty(name: Iri): boolean {
    const kind = this.#setting.kindOf(name);
    return isPropertyKind(kind) && kind !== 'annotationProperty' && !isReserved(name);
  }

  isOpen(name: Iri): boolean {
    return this.merges || this.#open.has(name);
  }

  /** Whether facts of the class or property matter. */
  reads(name: Iri): boolean {
    return this.merges || this.names.has(name);
  }

  /** Whether it matters where an edge of the property leads. */
  crosses(property: Iri): boolean {
    return this.#isWithin(property, (this.#crossed ??= new Set(this.#reaches.flatMap(({ crossed }) => [...crossed]))));
  }

  /** Whether a key compares the values of the property. */
  isKeyed(property: Iri): boolean {
    this.#keyed ??= new Set(
      this.axioms.flatMap((axiom) => (axiom.kind === 'key' ? axiom.paths.flat().map(({ iri }) => iri) : [])),
    );
    return this.#setting.kindOf(property) === 'dataProperty' && this.#isWithin(property, this.#keyed);
  }

  #isWithin(property: Iri, properties: ReadonlySet<Iri>): boolean {
    if (properties.size === 0) return false;
    const { roles } = this.terminology;
    return roles
      .supers(roles.id(role(property)))
      .values()
      .some((sup) => properties.has(roles.role(sup).iri));
  }
}
