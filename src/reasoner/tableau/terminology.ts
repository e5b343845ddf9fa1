import { memo } from '../../logic/collections.ts';
import { type Concept, inverseOf, type Role, role as roleOf } from '../../logic/concepts.ts';
import type { Rule } from '../../logic/rules.ts';
import type { Axiom } from '../../logic/statements.ts';
import { OWL_BOTTOM_DATA_PROPERTY, OWL_BOTTOM_OBJECT_PROPERTY, OWL_TOP_OBJECT_PROPERTY } from '../../logic/terms.ts';
import type { Identities } from '../fragment/identities.ts';
import type { HornAxiom, Surroundings } from '../fragment/support.ts';
import { Chains } from '../saturation/chains.ts';
import { inverse, RoleHierarchy, type RoleId } from '../saturation/roles.ts';
import { Absorption } from './absorption.ts';
import { BOTTOM, complement, type ConceptId, Concepts, TOP } from './concepts.ts';
import { inclusionsOf, roleInclusionsOf } from './inclusions.ts';

/** None changes a result. Tests switch each off to show that. */
export const OPTIMISATIONS = {
  absorption: true,
  /** A union with one operand left open takes that at once. */
  propagation: true,
  backjumping: true,
  /** After an operand has failed, its complement holds. */
  semanticBranching: true,
  /** Otherwise only an ancestor blocks. */
  anywhereBlocking: true,
  /** Otherwise a blocker has the very same label. */
  subsetBlocking: true,
  /** A test extends the last model before it starts afresh. */
  modelReuse: true,
};

export type Optimisations = Readonly<typeof OPTIMISATIONS>;

export interface Setting extends Surroundings {
  readonly identities: Identities;
  readonly optimisations?: Optimisations;
}

/** Named individuals in the class that share a neighbour along each of the roles are the same. */
export interface Key {
  readonly concept: ConceptId;
  readonly roles: readonly RoleId[];
}

/** Up to this many, disjoint classes exclude each other directly. */
const FEW = 24;

/** Axioms in the form that the tableau's rules read. Identities are not among them, and all must be ones that `obstacleIn` has no objection to. */
export class Terminology {
  readonly roles: RoleHierarchy;
  readonly chains: Chains;
  readonly concepts: Concepts;
  readonly identities: Identities;
  readonly optimisations: Optimisations;
  readonly keys: Key[] = [];
  readonly rules: Rule[] = [];
  readonly #signs = new Map<Concept, ConceptId>();
  readonly #setting: Setting;
  readonly #absorption: Absorption;
  readonly #top: RoleId;
  readonly #domains: (readonly ConceptId[] | undefined)[] = [];
  readonly #supers: (Uint8Array | undefined)[] = [];

  constructor(axioms: readonly Axiom[], setting: Setting) {
    this.#setting = setting;
    this.identities = setting.identities;
    this.optimisations = setting.optimisations ?? OPTIMISATIONS;
    const apart = axioms.flatMap(disjointRolesOf);
    const rbox: HornAxiom[] = [
      ...axioms.flatMap(roleInclusionsOf),
      ...apart.map((roles) => ({ kind: 'disjointProperties' as const, roles })),
    ];
    const roles = (this.roles = new RoleHierarchy(rbox));
    this.chains = new Chains(roles, rbox);
    this.#top = roles.id(roleOf(OWL_TOP_OBJECT_PROPERTY));
    const concepts = (this.concepts = new Concepts(roles, this.chains, setting));
    this.#absorption = new Absorption(concepts, this, this.optimisations.absorption);

    for (const iri of [OWL_BOTTOM_OBJECT_PROPERTY, OWL_BOTTOM_DATA_PROPERTY])
      for (const isInverse of [false, true]) this.#absorption.range(roles.id(roleOf(iri, isInverse)), BOTTOM);
    for (const some of apart) this.#separate(some.map((one) => roles.id(one)));
    for (const axiom of axioms) this.#add(axiom);
  }

  get universal(): readonly ConceptId[] {
    return this.#absorption.universal;
  }

  /** What the start of an edge of the role is in. */
  domainOf(role: RoleId): readonly ConceptId[] {
    return (this.#domains[role] ??= [...this.roles.supers(role)].flatMap(
      (sup) => this.#absorption.domains.get(sup) ?? [],
    ));
  }

  /** As `roles.implies`, for the inner loops. */
  implies(sub: RoleId, sup: RoleId): boolean {
    let supers = this.#supers[sub];
    if (!supers) {
      const all = this.roles.supers(sub);
      supers = this.#supers[sub] = new Uint8Array(Math.max(...all) + 1);
      for (const one of all) supers[one] = 1;
    }
    return sup < supers.length && supers[sup] === 1;
  }

  holdsValues(role: RoleId): boolean {
    return this.#setting.kindOf(this.roles.role(role).iri) === 'dataProperty';
  }

  isUniversal(role: RoleId): boolean {
    return this.implies(this.#top, role) || this.implies(inverse(this.#top), role);
  }

  #add(axiom: Axiom): void {
    const { concepts } = this;
    for (const [sub, sup] of inclusionsOf(axiom)) this.#absorption.include(concepts.of(sub), concepts.of(sup));
    if (axiom.kind === 'disjointClasses' || axiom.kind === 'disjointUnion')
      this.#disjoin(axiom.concepts.map((concept) => concepts.of(concept)));
    else if (axiom.kind === 'key')
      this.keys.push({ concept: this.signOf(axiom.concept), roles: axiom.paths.map(([step]) => this.roles.id(step!)) });
    else if (axiom.kind === 'rule') {
      this.rules.push(axiom);
      for (const atom of axiom.body) if (atom.kind === 'classAtom') this.signOf(atom.concept);
    }
  }

  /** A name that the label of each instance of the class has. The class has to be one that a key or a rule tests for. */
  signOf(concept: Concept): ConceptId {
    return memo(this.#signs, concept, () => {
      if (concept.kind === 'class') return this.concepts.of(concept);
      const sign = this.concepts.fresh();
      this.#absorption.include(this.concepts.of(concept), sign);
      return sign;
    });
  }

  /** Many classes get the binary digits of their positions instead, so that any two differ in one. */
  #disjoin(classes: readonly ConceptId[]): void {
    const { concepts } = this;
    const isName = (concept: ConceptId): boolean => concepts.entries[concept]!.kind === 'name';
    const digits = Array.from({ length: classes.length > FEW ? Math.ceil(Math.log2(classes.length)) : 0 }, () =>
      concepts.fresh(),
    );
    classes.forEach((one, at) => {
      digits.forEach((digit, place) => this.#absorption.include(one, digit ^ ((at >> place) & 1)));
      classes.slice(0, digits.length > 0 ? 0 : at).forEach((other) => {
        if (isName(one)) this.#absorption.include(one, complement(other));
        if (isName(other) || !isName(one)) this.#absorption.include(other, complement(one));
      });
    });
  }

  /** Edges show a pair that is in two simple roles. For other roles, r and s share one if r ∘ s⁻ has a loop. */
  #separate(roles: readonly RoleId[]): void {
    const { concepts, chains } = this;
    roles.forEach((one, at) =>
      roles.slice(0, at).forEach((other) => {
        if (this.isUniversal(one)) this.#absorption.range(other, BOTTOM);
        else if (this.isUniversal(other)) this.#absorption.range(one, BOTTOM);
        else if (chains.isComposite(one) || chains.isComposite(other))
          this.#absorption.include(concepts.atLeast(1, one, TOP), concepts.noLoop([one, inverse(other)]));
      }),
    );
  }
}

function disjointRolesOf(axiom: Axiom): (readonly Role[])[] {
  if (axiom.kind === 'disjointProperties') return [axiom.roles];
  const isAsymmetry = axiom.kind === 'characteristic' && axiom.characteristic === 'asymmetric';
  return isAsymmetry ? [[axiom.role, inverseOf(axiom.role)]] : [];
}
