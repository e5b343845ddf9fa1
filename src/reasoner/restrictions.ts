import { isAnyValue, isThing, role, type Role } from '../logic/concepts.ts';
import { incomplete, type Incompleteness } from '../logic/incompleteness.ts';
import type { Axiom } from '../logic/statements.ts';
import type { KindOf } from '../logic/uses.ts';
import { NOT_COUNTABLE } from './fragment/horn.ts';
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
  /** Axioms that are beyond DL-Lite only because a property is functional. */
  readonly merging = new Set<Part>();
  readonly values: ValueCases;
  readonly #roles: RoleHierarchy;

  constructor(parts: readonly Part[], kindOf: KindOf) {
    // A plain inclusion matters only to functionality and keys.
    const special = parts.filter(({ axiom }) => !isPlainInclusion(axiom));
    this.#roles = new RoleHierarchy(special.map(({ axiom }) => axiom));
    this.#checkChains(special);
    this.#checkFunctionality(parts);
    for (const [part, cause] of mergingKeys(parts, this.#roles)) this.weakened.set(part, cause);
    this.values = new ValueCases(
      special.map(({ axiom }) => axiom),
      this.#roles,
      kindOf,
    );
    const doubts = this.values.doubts(true);
    for (const part of special) if (doubts.has(part.axiom)) this.weakened.set(part, doubts.get(part.axiom)!);
  }

  /** As OWL 2 demands, chains are regular, and a role that they imply is never counted, or tested for a loop or against another. */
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
    const requireSimple = (part: Part, tested: Role, into = this.weakened, cause = NOT_SIMPLE): void => {
      if (!chains.isComposite(roles.id(tested))) return;
      const culprit = kept.find((chain) => chainsOf([chain]).isComposite(roles.id(tested)))!.origin;
      into.set(part, { ...cause, culprit });
    };
    for (const part of parts) {
      if (part.axiom.kind === 'disjointProperties') for (const tested of part.axiom.roles) requireSimple(part, tested);
      if (part.axiom.kind === 'functional') requireSimple(part, part.axiom.role, this.dropped, NOT_COUNTABLE);
      walk(part.axiom, (concept, positive) => {
        if (concept.kind === 'self' && !positive) requireSimple(part, concept.role);
        if (concept.kind === 'cardinality' && concept.bound === 'max')
          requireSimple(part, concept.role, this.weakened, NOT_COUNTABLE);
      });
    }
  }

  /** Finds the existentials that a functional property makes say something of a named neighbour. */
  #checkFunctionality(parts: readonly Part[]): void {
    const roles = this.#roles;
    for (const part of roles.functional.size > 0 ? parts : [])
      walk(part.axiom, (concept, positive) => {
        if (!positive || !['some', 'dataSome', 'self'].includes(concept.kind)) return;
        const id = roles.id(concept.kind === 'dataSome' ? role(concept.property) : (concept as { role: Role }).role);
        const isBare =
          concept.kind === 'some' ? isThing(concept.filler) : 'range' in concept && isAnyValue(concept.range);
        const supers = (concept.kind === 'self' ? [id, inverse(id)] : [id]).flatMap((one) =>
          roles.functionalSupers(one),
        );
        if (supers.some((sup) => !isBare || !roles.implies(sup, id))) this.merging.add(part);
      });
  }
}

const IRREGULAR = incomplete('IRREGULAR_CHAIN', 'connected');

export const NOT_SIMPLE = incomplete('NOT_SIMPLE', 'connected');

/**
 * The keys with paths that may hold between individuals that an existential implies. OWL's own keys, whose paths have one
 * step, are not about those. Any other with such a path is safe (Calvanese and others, 2008), unless an axiom gives the
 * value at a path's end, or says more of a step's other end than that it exists.
 */
function mergingKeys(parts: readonly Part[], roles: RoleHierarchy): Map<Part, Incompleteness> {
  const found = new Map<Part, Incompleteness>();
  if (!parts.some(({ axiom }) => axiom.kind === 'key')) return found;
  const generated: [RoleId, Axiom, isQualified: boolean][] = [];
  const given: [RoleId, Axiom][] = [];
  for (const { axiom, origin } of parts)
    walk(axiom, (concept, positive) => {
      if (positive && concept.kind === 'some')
        generated.push([roles.id(concept.role), origin, !isThing(concept.filler)]);
      if (positive && concept.kind === 'hasValue') given.push([roles.id(concept.role), origin]);
    });
  for (const part of generated.length > 0 ? parts : []) {
    if (part.axiom.kind !== 'key') continue;
    const { paths } = part.axiom;
    if (paths.every(({ length }) => length === 1)) continue;
    const steps = paths.flat().map((step) => roles.id(step));
    const isStep = (id: RoleId): boolean => steps.some((step) => roles.implies(id, step));
    const isSafe = (id: RoleId): boolean =>
      paths.some(({ length }) => length === 1) &&
      steps.every((step) => !roles.implies(id, step) || roles.implies(step, id));
    const climbing = generated.filter(
      ([id, , isQualified]) => isStep(inverse(id)) && (isQualified || !isSafe(inverse(id))),
    );
    const [, culprit] = climbing[0] ?? given.find(([id]) => isStep(id)) ?? [];
    if (culprit) found.set(part, { code: 'MERGING_KEY', scope: 'merging', culprit, isTolerated: true });
  }
  return found;
}
