import { memo } from '../../logic/collections.ts';
import type { ConceptId, Existential } from './concept-table.ts';
import { inverse, type RoleHierarchy, type RoleId } from './roles.ts';

/** concept ⊑ ≤1 role.filler. Without a concept it holds of everything, and without a filler all neighbours count. */
export interface AtMostOne {
  readonly concept?: ConceptId | undefined;
  readonly role: RoleId;
  readonly filler?: ConceptId | undefined;
}

/** Two instances of the concept that agree on each path are one. */
export interface Key {
  readonly concept: ConceptId;
  readonly paths: readonly (readonly RoleId[])[];
}

/** The functional properties and the maximums of one. It is asked only once all have been added. */
export class Limits {
  readonly all: AtMostOne[];
  /** The roles of ∃r.Self on right sides. */
  readonly loops: Set<RoleId>;
  readonly #roles: RoleHierarchy;
  readonly #byRole = new Map<RoleId, readonly AtMostOne[]>();

  constructor(roles: RoleHierarchy, start?: Limits) {
    this.#roles = roles;
    this.all = start?.all.slice() ?? [...roles.functional].map((role) => ({ role }));
    this.loops = new Set(start?.loops);
  }

  /** Those that count a neighbour along the role. */
  on(role: RoleId): readonly AtMostOne[] {
    return memo(this.#byRole, role, () => this.all.filter((limit) => this.#roles.implies(role, limit.role)));
  }

  /** Whether any counts the role, in either direction. */
  count(role: RoleId): boolean {
    return this.on(role).length + this.on(inverse(role)).length > 0;
  }

  /** Whether they can merge an unnamed individual in a way that ∀r.B for a functional r does not capture. */
  merge(generated: readonly Existential[]): boolean {
    const roles = this.#roles;
    const isBelowFunctional = (role: RoleId): boolean =>
      roles.functionalSupers(role).some((sup) => !roles.implies(sup, role));
    return (
      this.all.length > roles.functional.size ||
      generated.some(({ role, count }) => !!count || isBelowFunctional(role)) ||
      this.loops.values().some((role) => this.count(role))
    );
  }
}
