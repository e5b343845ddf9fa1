import { append, memo, reachable } from '../../logic/collections.ts';
import { and, type Concept, isNothing, isThing, not, type Role, role } from '../../logic/concepts.ts';
import type { RuleAtom } from '../../logic/rules.ts';
import type { Axiom } from '../../logic/statements.ts';
import { type Iri, OWL_THING, OWL_TOP_OBJECT_PROPERTY } from '../../logic/terms.ts';
import type { KindOf } from '../../logic/uses.ts';
import { inclusionsOf, roleInclusionsOf } from '../tableau/inclusions.ts';
import { comparedBy, disjointIn, minimumsIn, Reach } from './reach.ts';

type Guards = Iri[] | undefined;

const isPresent = (iri: Iri, signature: ReadonlySet<Iri>): boolean =>
  signature.has(iri) || iri === OWL_TOP_OBJECT_PROPERTY;

/** Of an intersection, any will do. A definition ends in its most specific conjunct, as a rule. */
const anyOf = (guards: readonly Guards[]): Guards => guards.findLast(Boolean);

const everyOf = (guards: readonly Guards[]): Guards => (guards.every(Boolean) ? (guards as Iri[][]).flat() : undefined);

/** The class, or unless `isPositive` its complement, is empty while these names are. Undefined if it need not be. */
function guardsOf(concept: Concept, isPositive: boolean, signature: ReadonlySet<Iri>): Guards {
  switch (concept.kind) {
    case 'class':
      if (isThing(concept) || isNothing(concept)) return isNothing(concept) === isPositive ? [] : undefined;
      return isPositive && !signature.has(concept.iri) ? [concept.iri] : undefined;
    case 'and':
    case 'or':
      return ((concept.kind === 'and') === isPositive ? anyOf : everyOf)(
        concept.operands.map((operand) => guardsOf(operand, isPositive, signature)),
      );
    case 'not':
      return guardsOf(concept.operand, !isPositive, signature);
    case 'oneOf':
      return undefined;
    case 'self':
    case 'hasValue':
      return isPositive && !isPresent(concept.role.iri, signature) ? [concept.role.iri] : undefined;
    default:
      return (isPositive ? anyOf : everyOf)(
        minimumsIn(concept).map(({ count, role, filler, isNegated }) => {
          if (count === 0) return isPositive ? undefined : [];
          if (isPositive === isNegated) return undefined;
          return anyOf([
            isPresent(role.iri, signature) ? undefined : [role.iri],
            filler && guardsOf(filler, true, signature),
          ]);
        }),
      );
  }
}

/**
 * Names of which one has to have instances before the axiom says anything, if only those of the signature have any.
 * Undefined if it may say something already.
 */
function guardsOfAxiom(axiom: Axiom, signature: ReadonlySet<Iri>): Guards {
  const ofRole = ({ iri }: Role): Guards => (isPresent(iri, signature) ? undefined : [iri]);
  const ofClass = (concept: Concept): Guards => guardsOf(concept, true, signature);
  const allButOne = (guards: readonly Guards[]): Guards =>
    guards.filter((some) => !some).length > 1 ? undefined : guards.flatMap((some) => some ?? []);
  const ofAtom = (atom: RuleAtom): Guards =>
    atom.kind === 'classAtom'
      ? ofClass(atom.concept)
      : atom.kind === 'propertyAtom'
        ? ofRole(role(atom.property))
        : undefined;
  const compared = comparedBy(axiom).map(ofRole);
  return everyOf([
    ...inclusionsOf(axiom).map(([sub, sup]) => ofClass(and([not(sup), sub]))),
    ...roleInclusionsOf(axiom).map((one) => anyOf(('chain' in one ? one.chain : [one.sub]).map(ofRole))),
    allButOne(disjointIn(axiom).map(ofClass)),
    axiom.kind === 'rule' ? anyOf(axiom.body.map(ofAtom)) : [],
    axiom.kind === 'key' ? anyOf([...compared, ofClass(axiom.concept)]) : allButOne(compared),
  ]);
}

/** Finds ⊥-locality modules among any axioms of OWL 2 (Cuenca Grau, Horrocks, Kazakov and Sattler, 2008). */
export class Locality {
  /** Those that need no name are under owl:Thing. */
  readonly #byGuard = new Map<Iri, Axiom[]>();
  readonly #reaches = new Map<Axiom, Reach>();
  readonly #kindOf: KindOf;

  constructor(axioms: readonly Axiom[], kindOf: KindOf) {
    this.#kindOf = kindOf;
    const nothing = new Set<Iri>();
    for (const axiom of axioms)
      for (const guard of new Set(guardsOfAxiom(axiom, nothing) ?? [OWL_THING])) append(this.#byGuard, guard, axiom);
  }

  /** The axioms that can say anything while only these names, and what follows from them, have instances. */
  module(names: Iterable<Iri>): Reach[] {
    const signature = new Set([OWL_THING, ...names]);
    const module = new Map<Axiom, Reach>();
    const waiting = new Map<Iri, Set<Axiom>>();
    for (const iri of signature)
      for (const axiom of [...(this.#byGuard.get(iri) ?? []), ...(waiting.get(iri) ?? [])]) {
        if (module.has(axiom)) continue;
        const guards = guardsOfAxiom(axiom, signature);
        for (const guard of guards ?? []) memo(waiting, guard, () => new Set()).add(axiom);
        if (guards) continue;
        const reach = memo(this.#reaches, axiom, () => new Reach(axiom, this.#kindOf));
        module.set(axiom, reach);
        for (const conclusion of reach.conclusions) signature.add(conclusion);
      }
    return [...module.values()];
  }

  /** At least the names whose modules have one of these axioms. With owl:Thing, that is all. */
  leadingTo(isWanted: (axiom: Axiom) => boolean): Set<Iri> {
    const [starts, earlier] = [new Set<Iri>(), new Map<Iri, Iri[]>()];
    for (const [guard, axioms] of this.#byGuard)
      for (const axiom of axioms)
        if (isWanted(axiom)) starts.add(guard);
        else for (const conclusion of new Reach(axiom, this.#kindOf).conclusions) append(earlier, conclusion, guard);
    return reachable(starts, (iri) => earlier.get(iri));
  }
}

/** Whether the axiom may say something although no name has instances. */
export const isUnguarded = (axiom: Axiom): boolean => !guardsOfAxiom(axiom, new Set());
