import { isAnyValue, isThing, role, type Role } from '../logic/concepts.ts';
import { incomplete, type Incompleteness } from '../logic/incompleteness.ts';
import type { Axiom } from '../logic/statements.ts';
import type { KindOf } from '../logic/uses.ts';
import { isPlainInclusion, type Part, walk } from './fragment/support.ts';
import { Chains } from './saturation/chains.ts';
import { inverse, RoleHierarchy, type RoleId } from './saturation/roles.ts';
import { ValueCases } from './value-cases.ts';

/** Limits on how axioms combine. Each axiom involved would be supported alone. */
export class Restrictions {
  /** Axioms that cannot be kept. */
  readonly dropped = new Map<Part, Incompleteness>();
  /** Axioms that are used, although not all their consequences are found. */
  readonly weakened = new Map<Part, Incompleteness>();
  readonly values: ValueCases;
  readonly #roles: RoleHierarchy;

  constructor(parts: readonly Part[], kindOf: KindOf) {
    // A plain inclusion matters only to functionality and keys.
    const special = parts.filter(({ axiom }) => !isPlainInclusion(axiom));
    this.#roles = new RoleHierarchy(special.map(({ axiom }) => axiom));
    this.#checkChains(special);
    this.#checkFunctionality(parts);
    for (const [part, cause] of mergingKeys(parts, this.#roles))
      if (!this.dropped.has(part)) this.weakened.set(part, cause);
    this.values = new ValueCases(
      special.map(({ axiom }) => axiom),
      this.#roles,
      kindOf,
    );
    const doubts = this.values.doubts(true);
    for (const part of special) if (doubts.has(part.axiom)) this.weakened.set(part, doubts.get(part.axiom)!);
  }

  /** As OWL 2 demands, chains are regular, and a role that they imply is never tested for a loop or against another. */
  #checkChains(parts: readonly Part[]): void {
    const roles = this.#roles;
    const all = parts.filter(({ axiom }) => axiom.kind === 'propertyChain');
    if (all.length === 0) return;
    const chainsOf = (some: readonly Part[]): Chains =>
      new Chains(
        roles,
        some.map(({ axiom }) => axiom),
      );
    const kept = chainsOf(all).isRegular ? all : [];
    for (const part of kept === all ? [] : all)
      if (chainsOf([...kept, part]).isRegular) kept.push(part);
      else this.dropped.set(part, IRREGULAR);

    const chains = chainsOf(kept);
    const requireSimple = (part: Part, tested: Role): void => {
      if (!chains.isComposite(roles.id(tested))) return;
      const culprit = kept.find((chain) => chainsOf([chain]).isComposite(roles.id(tested)))!.origin;
      this.weakened.set(part, { ...NOT_SIMPLE, culprit });
    };
    for (const part of parts) {
      if (part.axiom.kind === 'disjointProperties') for (const tested of part.axiom.roles) requireSimple(part, tested);
      walk(
        part.axiom,
        (concept, positive) => concept.kind === 'self' && !positive && requireSimple(part, concept.role),
      );
    }
  }

  /**
   * Functionality or a key stays a mere constraint as long as no axiom gives the property's one neighbour more to be. An
   * equivalent property is only another name for it.
   */
  #checkFunctionality(parts: readonly Part[]): void {
    const functional = parts.filter(({ axiom }) => axiom.kind === 'functional' || axiom.kind === 'key');
    if (functional.length === 0) return;
    const roles = this.#roles;
    const specialised = new Map<RoleId, [how: string, by: Axiom]>();
    const mark = (id: RoleId, how: string, by: Axiom): void => {
      for (const sup of roles.supers(id)) if (!specialised.has(sup >> 1)) specialised.set(sup >> 1, [how, by]);
    };
    for (const { axiom, origin } of parts) {
      if (axiom.kind === 'subPropertyOf' && !roles.implies(roles.id(axiom.sup), roles.id(axiom.sub)))
        mark(roles.id(axiom.sup), 'subProperty', origin);
      if (axiom.kind === 'propertyChain') mark(roles.id(axiom.sup), 'chain', origin);
      walk(axiom, (concept, positive) => {
        if (!positive) return;
        if (concept.kind === 'self') mark(roles.id(concept.role), 'reflexive', origin);
        else if (concept.kind === 'some' && !isThing(concept.filler)) mark(roles.id(concept.role), 'qualified', origin);
        else if (concept.kind === 'dataSome' && !isAnyValue(concept.range))
          mark(roles.id(role(concept.property)), 'qualified', origin);
      });
    }
    for (const part of functional) {
      const { axiom } = part;
      const limited = axiom.kind === 'key' ? axiom.paths.flat() : axiom.kind === 'functional' ? [axiom.role] : [];
      const found = limited.map((one) => specialised.get(roles.id(one) >> 1)).find(Boolean);
      if (found)
        this.dropped.set(part, { code: 'SPECIALIZED_PROPERTY', scope: 'merging', detail: found[0], culprit: found[1] });
    }
  }
}

const IRREGULAR = incomplete('IRREGULAR_CHAIN', 'connected');

export const NOT_SIMPLE = incomplete('NOT_SIMPLE', 'connected');

/**
 * The keys that may hold between individuals that an existential implies, which only merging them would satisfy. A key
 * with a path of one step is safe (Calvanese and others, 2008), unless an axiom gives the value at a path's end.
 */
function mergingKeys(parts: readonly Part[], roles: RoleHierarchy): Map<Part, Incompleteness> {
  const found = new Map<Part, Incompleteness>();
  if (!parts.some(({ axiom }) => axiom.kind === 'key')) return found;
  const generated: [RoleId, Axiom][] = [];
  const given: [RoleId, Axiom][] = [];
  for (const { axiom, origin } of parts)
    walk(axiom, (concept, positive) => {
      if (positive && concept.kind === 'some') generated.push([roles.id(concept.role), origin]);
      if (positive && concept.kind === 'hasValue') given.push([roles.id(concept.role), origin]);
    });
  for (const part of generated.length > 0 ? parts : []) {
    if (part.axiom.kind !== 'key') continue;
    const { paths } = part.axiom;
    const steps = paths.flat().map((step) => roles.id(step));
    const isStep = (id: RoleId): boolean => steps.some((step) => roles.implies(id, step));
    const climbing = paths.some(({ length }) => length === 1) ? [] : generated.filter(([id]) => isStep(inverse(id)));
    const [, culprit] = climbing[0] ?? given.find(([id]) => isStep(id)) ?? [];
    if (culprit) found.set(part, { code: 'MERGING_KEY', scope: 'merging', culprit, isTolerated: true });
  }
  return found;
}
