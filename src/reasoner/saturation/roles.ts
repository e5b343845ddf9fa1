import { append, memo, reachable } from '../../logic/collections.ts';
import type { Role } from '../../logic/concepts.ts';
import { type Iri, OWL_BOTTOM_DATA_PROPERTY, OWL_BOTTOM_OBJECT_PROPERTY } from '../../logic/terms.ts';
import type { HornAxiom } from '../fragment/support.ts';

/** Even for a property, and the next odd number for its inverse. */
export type RoleId = number;

export const inverse = (role: RoleId): RoleId => role ^ 1;

/** One side of a disjointness axiom. Two different sides of one group exclude each other. */
export interface Side {
  readonly group: number;
  readonly side: number;
}

/** What the axioms say about roles alone. */
export class RoleHierarchy {
  readonly #ids = new Map<Iri, RoleId>();
  readonly #iris: Iri[] = [];
  readonly #told = new Map<RoleId, RoleId[]>();
  readonly #supers = new Map<RoleId, ReadonlySet<RoleId>>();
  readonly #sides = new Map<RoleId, Side[]>();
  readonly functional = new Set<RoleId>();
  /** What each conjunction is made of. */
  readonly #parts = new Map<RoleId, readonly RoleId[]>();
  readonly #bottoms: readonly RoleId[];

  constructor(axioms: readonly HornAxiom[]) {
    this.#bottoms = [OWL_BOTTOM_OBJECT_PROPERTY, OWL_BOTTOM_DATA_PROPERTY].flatMap((iri) =>
      [false, true].map((inverse) => this.id({ iri, inverse })),
    );
    let group = 0;
    for (const axiom of axioms) {
      if (axiom.kind === 'subPropertyOf') {
        append(this.#told, this.id(axiom.sub), this.id(axiom.sup));
        append(this.#told, inverse(this.id(axiom.sub)), inverse(this.id(axiom.sup)));
      } else if (axiom.kind === 'disjointProperties') {
        axiom.roles.forEach((role, side) => {
          append(this.#sides, this.id(role), { group, side });
          append(this.#sides, inverse(this.id(role)), { group: group + 1, side });
        });
        group += 2;
      } else if (axiom.kind === 'functional') this.functional.add(this.id(axiom.role));
    }
  }

  id({ iri, inverse }: Role): RoleId {
    return memo(this.#ids, iri, () => 2 * (this.#iris.push(iri) - 1)) + Number(inverse);
  }

  role(id: RoleId): Role {
    return { iri: this.#iris[id >> 1]!, inverse: (id & 1) === 1 };
  }

  /** With the role itself. */
  supers(role: RoleId): ReadonlySet<RoleId> {
    return memo(this.#supers, role, () => reachable([role], (sub) => this.#told.get(sub)));
  }

  implies(sub: RoleId, sup: RoleId): boolean {
    return this.supers(sub).has(sup);
  }

  /** The sides of disjointness axioms that a pair in this role is on. */
  sides(role: RoleId): Side[] {
    return this.#sides.size === 0 ? [] : [...this.supers(role)].flatMap((sup) => this.#sides.get(sup) ?? []);
  }

  /** Whether no pair can be in all these roles. */
  exclude(roles: readonly RoleId[]): boolean {
    if (roles.some((role) => this.#bottoms.some((bottom) => this.implies(role, bottom)))) return true;
    const taken = new Map<number, number>();
    return roles.some((role) => this.sides(role).some(({ group, side }) => memo(taken, group, () => side) !== side));
  }

  /** The roles that are asserted functional and include this one, one for each group of equivalent ones. */
  functionalSupers(role: RoleId): RoleId[] {
    if (this.functional.size === 0) return [];
    const found = [...this.supers(role)].filter((sup) => this.functional.has(sup));
    return found.filter(
      (sup) => !found.some((other) => other < sup && this.implies(other, sup) && this.implies(sup, other)),
    );
  }

  isFunctional(role: RoleId): boolean {
    return this.functionalSupers(role).length > 0;
  }

  /** A role for the pairs that are in all of these. Only links between contexts have one. */
  conjunction(roles: readonly RoleId[]): RoleId {
    const all = [...new Set(roles.flatMap((role) => this.partsOf(role)))].sort((a, b) => a - b);
    const covers = (other: RoleId, role: RoleId): boolean =>
      this.implies(other, role) && (other < role || !this.implies(role, other));
    const parts = all.filter((role) => !all.some((other) => covers(other, role)));
    if (parts.length === 1) return parts[0]!;
    const id = this.id({ iri: `(and ${parts.join(' ')})`, inverse: false });
    for (const links of [this.#parts, this.#told]) links.set(id, parts).set(inverse(id), parts.map(inverse));
    return id;
  }

  partsOf(role: RoleId): readonly RoleId[] {
    return this.#parts.get(role) ?? [role];
  }
}
