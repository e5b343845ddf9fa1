import { memo } from '../logic/collections.ts';
import { role } from '../logic/concepts.ts';
import type { PredicateId } from '../logic/facts.ts';
import type { Iri } from '../logic/terms.ts';
import { ValueSet } from '../logic/values/sets/value-set.ts';
import type { ConceptId, Description } from '../reasoner/saturation/concept-table.ts';
import type { Context, Link } from '../reasoner/saturation/context.ts';
import { type NormalForm, TOP } from '../reasoner/saturation/normal-form.ts';
import type { RoleId } from '../reasoner/saturation/roles.ts';
import type { Saturation } from '../reasoner/saturation/saturation.ts';
import { Paths } from './paths.ts';

/** A set of facts that all say the same about their subjects. */
export interface Predicate {
  readonly id: PredicateId;
  /** The property's IRI, or the `conceptKey` of the class. */
  readonly name: Iri;
  readonly holds: 'class' | 'individuals' | 'values';
  /** Where the objects lie, if they are values. */
  readonly values?: ValueSet | undefined;
  readonly isAnnotation?: boolean;
  /**
   * Unless its facts are asserted: stored types, whose name is a list of `Description`s; edges that one individual's
   * type implies; edges that follow by chains; copies about the representatives of equal names; or the edges from each
   * representative to its aliases.
   */
  readonly derived?:
    'type' | 'implied' | 'chained' | 'merged' | 'same' | 'concluded' | 'proved' | 'equated' | undefined;
}

/** Reasoning by cases finds facts and equal names. To all other reasoning they are given, as asserted facts are. */
export const isProved = ({ derived }: Predicate): boolean => derived === 'proved' || derived === 'equated';

export const isGiven = (predicate: Predicate): boolean => !predicate.derived || isProved(predicate);

export const directionsOf = ({ id, holds }: Predicate): PredicateId[] => (holds === 'individuals' ? [id, -id] : [id]);

/** What a fact of the predicate, read in the direction of `id`, puts its subject in. Undefined for a foreign type. */
export function conceptsOf(
  { name, holds, values, derived }: Predicate,
  id: PredicateId,
  form: NormalForm,
): ConceptId[] | undefined {
  if (derived === 'type') {
    const concepts = (JSON.parse(name) as Description[]).map((description) => form.concepts.resolve(description));
    return concepts.every((concept) => concept !== undefined) ? concepts : undefined;
  }
  if (holds === 'class') return [form.named(name)];
  return [
    form.exists(form.roles.id(role(name, id < 0)), holds === 'values' ? form.range(values ?? ValueSet.ALL) : TOP),
  ];
}

/** A predicate in one direction. */
export interface DirectedPredicate {
  readonly id: PredicateId;
  readonly predicate: Predicate;
  readonly role: RoleId | undefined;
  /** What a fact shows about its subject. Annotations show nothing, and values are not individuals. */
  readonly context: Context | undefined;
}

/** A link, and the contexts of sources that have it. */
export interface Generator extends Link {
  readonly owners: Context[];
  /** Otherwise it only stands for the object of a stored fact. */
  isGenerated: boolean;
}

/** Tells which predicates an atom has to read, with every hierarchy, inverse, domain and range behind it. */
export class PredicateIndex {
  readonly saturation: Saturation;
  readonly all: readonly DirectedPredicate[];
  /** What holds of every individual. */
  readonly top: Context;
  readonly paths: Paths;
  /** The predicate from representatives to their aliases, if any names are equal. It is not among `all`. */
  readonly same: PredicateId | undefined;
  #generators: readonly Generator[] | undefined;

  constructor(saturation: Saturation, all: readonly DirectedPredicate[], same?: PredicateId) {
    this.same = same;
    this.saturation = saturation;
    this.all = all;
    this.top = saturation.context([]);
    this.paths = new Paths(saturation.form);
  }

  /** The predicates whose subjects pass the test. */
  where(test: (context: Context) => boolean): PredicateId[] {
    return this.all.filter(({ context }) => context?.satisfiable && test(context)).map(({ id }) => id);
  }

  /** The predicates whose facts are in the role. */
  along(role: RoleId, skipsChained = false): PredicateId[] {
    return this.#below(role)
      .filter(({ predicate }) => !skipsChained || predicate.derived !== 'chained')
      .map(({ id }) => id);
  }

  /** Those among them that hold values. */
  attributes(role: RoleId): Predicate[] {
    return this.#below(role).flatMap(({ predicate }) => (predicate.holds === 'values' ? predicate : []));
  }

  #below(role: RoleId): DirectedPredicate[] {
    const { roles } = this.saturation.form;
    return this.all.filter((source) => source.role !== undefined && roles.implies(source.role, role));
  }

  /** The distinct first steps from a named individual into the anonymous part of the canonical model. */
  get generators(): readonly Generator[] {
    if (!this.#generators) {
      const byLink = new Map<string, Generator>();
      for (const context of new Set([this.top, ...this.all.map((source) => source.context)]))
        for (const [existential, link] of context?.satisfiable ? context.links : []) {
          const generator = memo(byLink, `${link.role} ${link.target.id}`, () => ({
            ...link,
            owners: [],
            isGenerated: false,
          }));
          generator.owners.push(context!);
          generator.isGenerated ||= this.saturation.form.generating.has(existential);
        }
      this.#generators = [...byLink.values()];
    }
    return this.#generators;
  }
}

export function indexPredicates(saturation: Saturation, predicates: readonly Predicate[]): PredicateIndex {
  const { form } = saturation;
  const same = predicates.find(({ derived }) => derived === 'same');
  const all = predicates
    .filter((predicate) => predicate !== same && predicate.derived !== 'equated')
    .flatMap((predicate) =>
      directionsOf(predicate).map((id) => ({
        id,
        predicate,
        role: predicate.holds === 'class' ? undefined : form.roles.id(role(predicate.name, id < 0)),
        context: predicate.isAnnotation ? undefined : saturation.context(conceptsOf(predicate, id, form) ?? []),
      })),
    );
  return new PredicateIndex(saturation, all, same?.id);
}
