import { memo } from '../logic/collections.ts';
import { role } from '../logic/concepts.ts';
import type { PredicateId } from '../logic/facts.ts';
import type { Term } from '../logic/terms.ts';
import { regionOf } from '../logic/values/datatypes.ts';
import type { ConceptId } from '../reasoner/saturation/concept-table.ts';
import type { NormalForm } from '../reasoner/saturation/normal-form.ts';
import type { RoleId } from '../reasoner/saturation/roles.ts';
import { conceptsOf } from '../rewriting/predicate-index.ts';
import { type StoredPredicate, toPredicate } from '../theory/predicates.ts';

type Kind = NonNullable<StoredPredicate['derived']>;

/** The predicates that a derivation works with, and what each means. It makes derived ones as they are needed. */
export class Catalogue {
  readonly form: NormalForm;
  readonly made: StoredPredicate[] = [];
  readonly #byId = new Map<PredicateId, StoredPredicate>();
  readonly #derived = new Map<string, StoredPredicate>();
  readonly #concepts = new Map<PredicateId, readonly ConceptId[]>();
  readonly #roles = new Map<PredicateId, RoleId>();
  readonly #nextId: () => PredicateId;

  constructor(form: NormalForm, predicates: readonly StoredPredicate[], nextId: () => PredicateId) {
    this.form = form;
    this.#nextId = nextId;
    for (const predicate of predicates) this.#add(predicate);
  }

  with(predicates: readonly StoredPredicate[]): Catalogue {
    return new Catalogue(this.form, [...this.#byId.values(), ...predicates], this.#nextId);
  }

  /** `id` may be negative, as in all that follows. */
  get(id: PredicateId): StoredPredicate {
    return this.#byId.get(Math.abs(id))!;
  }

  has(id: PredicateId): boolean {
    return this.#byId.has(Math.abs(id));
  }

  /** The asserted and implied properties between individuals, in both directions. */
  get edges(): PredicateId[] {
    return [...this.#byId.values()]
      .filter(({ holds, derived }) => holds === 'individuals' && derived !== 'chained')
      .flatMap(({ id }) => [id, -id]);
  }

  concepts(id: PredicateId): readonly ConceptId[] {
    return memo(this.#concepts, id, () => conceptsOf(this.get(id), id, this.form)!);
  }

  /** Undefined for a class or a type. */
  role(id: PredicateId): RoleId | undefined {
    const { holds, name } = this.get(id);
    return holds === 'class' ? undefined : memo(this.#roles, id, () => this.form.roles.id(role(name, id < 0)));
  }

  type(concepts: readonly ConceptId[]): PredicateId {
    const descriptions = concepts.map((concept) => JSON.stringify(this.form.concepts.describe(concept)));
    return this.#find('type', `[${descriptions.sort().join()}]`, 'class');
  }

  edge(kind: 'implied' | 'chained', along: RoleId, object?: Term): PredicateId {
    const { iri, inverse } = this.form.roles.role(along);
    return this.#find(kind, iri, object?.kind === 'literal' ? regionOf(object) : 'individual') * (inverse ? -1 : 1);
  }

  #find(kind: Kind, text: string, shape: string): PredicateId {
    const known = this.#derived.get(`${kind} ${shape} ${text}`);
    if (known) return known.id;
    const predicate = toPredicate(this.#nextId(), text, shape, kind);
    this.made.push(predicate);
    this.#add(predicate);
    return predicate.id;
  }

  #add(predicate: StoredPredicate): void {
    const { id, derived, shape, text } = predicate;
    this.#byId.set(id, predicate);
    if (derived) this.#derived.set(`${derived} ${shape} ${text}`, predicate);
  }
}
