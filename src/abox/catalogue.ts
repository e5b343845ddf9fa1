import { memo } from '../logic/collections.ts';
import { role } from '../logic/concepts.ts';
import { type PredicateId, type StoredFact, toStored } from '../logic/facts.ts';
import { nameOf } from '../logic/identity.ts';
import type { Fact } from '../logic/statements.ts';
import { type Iri, OWL_SAME_AS, type Term, termFromKey } from '../logic/terms.ts';
import { regionOf, UNKNOWN_VALUE } from '../logic/values/datatypes.ts';
import { ValueSet } from '../logic/values/sets/value-set.ts';
import type { ConceptId } from '../reasoner/saturation/concept-table.ts';
import type { NormalForm } from '../reasoner/saturation/normal-form.ts';
import type { RoleId } from '../reasoner/saturation/roles.ts';
import type { Assertion } from '../reasoner/tableau/problem.ts';
import { conceptsOf, directionsOf, type Predicate } from '../rewriting/predicate-index.ts';

type Kind = Omit<Predicate, 'id'>;

const keyOf = ({ derived, holds, values, name }: Kind): string => `${derived} ${holds} ${values?.key} ${name}`;

function holding(object: Term | undefined): Pick<Kind, 'holds' | 'values'> {
  if (object?.kind !== 'literal') return { holds: 'individuals' };
  return {
    holds: 'values',
    values: object.datatype === UNKNOWN_VALUE ? undefined : ValueSet.ofRegions([regionOf(object)]),
  };
}

/** The predicates of some facts, and what each means. It makes more as they are needed. */
export class Catalogue {
  readonly form: NormalForm;
  readonly made: Predicate[] = [];
  /** The predicate from representatives to their aliases, if there may be any. */
  same: PredicateId | undefined;
  /** That of the names which reasoning by cases has found to be equal, if there may be any. */
  equated: PredicateId | undefined;
  readonly #byId = new Map<PredicateId, Predicate>();
  readonly #byKind = new Map<string, Predicate>();
  readonly #concepts = new Map<PredicateId, readonly ConceptId[]>();
  readonly #roles = new Map<PredicateId, RoleId>();
  readonly #nextId: () => PredicateId;

  /** Without `nextId`, what it makes is not to be stored, and has ids below those of any stored predicate. */
  constructor(form: NormalForm, nextId = (): PredicateId => this.made.length + 1) {
    this.form = form;
    this.#nextId = nextId;
  }

  add(predicate: Predicate): Predicate {
    this.#byId.set(predicate.id, predicate);
    this.#byKind.set(keyOf(predicate), predicate);
    if (predicate.derived === 'same') this.same = predicate.id;
    if (predicate.derived === 'equated') this.equated = predicate.id;
    return predicate;
  }

  /** `id` may be negative, as in all that follows. */
  get(id: PredicateId): Predicate {
    return this.#byId.get(Math.abs(id))!;
  }

  has(id: PredicateId): boolean {
    return this.#byId.has(Math.abs(id));
  }

  /** Annotations are only carried between equal names. */
  isLogical(id: PredicateId): boolean {
    const { isAnnotation, derived } = this.get(id);
    return !isAnnotation && derived !== 'same' && derived !== 'equated';
  }

  /** The properties, in each direction in which they lead from an individual. */
  get properties(): { id: PredicateId; predicate: Predicate; role: RoleId }[] {
    return [...this.#byId.values()]
      .filter(({ id, holds }) => holds !== 'class' && this.isLogical(id))
      .flatMap((predicate) => directionsOf(predicate).map((id) => ({ id, predicate, role: this.role(id)! })));
  }

  /** The asserted and implied properties between individuals that are in the role. */
  along(sup: RoleId): PredicateId[] {
    return this.properties
      .filter(({ predicate: { holds, derived } }) => holds === 'individuals' && derived !== 'chained')
      .filter((edge) => this.form.roles.implies(edge.role, sup))
      .map(({ id }) => id);
  }

  /** None for a stored type that the normal form has no use for. */
  concepts(id: PredicateId): readonly ConceptId[] {
    return memo(this.#concepts, id, () => (this.isLogical(id) && conceptsOf(this.get(id), id, this.form)) || []);
  }

  /** Undefined for a class or a type. */
  role(id: PredicateId): RoleId | undefined {
    const { holds, name } = this.get(id);
    return holds === 'class' ? undefined : memo(this.#roles, id, () => this.form.roles.id(role(name, id < 0)));
  }

  file(fact: Fact): StoredFact {
    const kind = fact.kind === 'classFact' ? ({ holds: 'class' } as const) : holding(fact.object);
    return toStored(this.#find({ name: nameOf(fact), ...kind }), fact);
  }

  type(concepts: readonly ConceptId[]): PredicateId {
    const descriptions = concepts.map((concept) => JSON.stringify(this.form.concepts.describe(concept)));
    return this.#find({ derived: 'type', name: `[${descriptions.sort().join()}]`, holds: 'class' });
  }

  edge(derived: 'implied' | 'chained', along: RoleId, object?: Term): PredicateId {
    const { iri, inverse } = this.form.roles.role(along);
    return this.#find({ derived, name: iri, ...holding(object) }) * (inverse ? -1 : 1);
  }

  /** For what rules conclude of a class, or of a property with such an object. */
  concluded(name: Iri, object: Term | undefined): PredicateId {
    return this.#find({ derived: 'concluded', name, ...(object ? holding(object) : { holds: 'class' }) });
  }

  /** For the copies of a predicate's facts, or for what merging says of a class. */
  merged(of: PredicateId | Iri): PredicateId {
    if (typeof of === 'string') return this.#find({ derived: 'merged', name: of, holds: 'class' });
    const { name, holds, values, isAnnotation = false } = this.get(of);
    return this.#find({ derived: 'merged', name, holds, values, isAnnotation }) * Math.sign(of);
  }

  proved([name, subject, object]: Assertion): StoredFact {
    const kind = object === null ? ({ holds: 'class' } as const) : holding(termFromKey(object));
    return [this.#find({ derived: name === OWL_SAME_AS ? 'equated' : 'proved', name, ...kind }), subject, object];
  }

  makeSame(): PredicateId {
    return this.#find({ derived: 'same', name: OWL_SAME_AS, holds: 'individuals' });
  }

  #find(kind: Kind): PredicateId {
    const known = this.#byKind.get(keyOf(kind));
    if (!known) this.made.push(this.add({ ...kind, id: this.#nextId() }));
    return (known ?? this.made.at(-1)!).id;
  }
}
