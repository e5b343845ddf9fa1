// What an axiom reads and what it concludes, from the polarities of its names.
import { connectedGroups } from '../../logic/collections.ts';
import { type Concept, type DataRange, isAnyValue, isNothing, isThing, not, type Role } from '../../logic/concepts.ts';
import { argumentsOf, type Rule, type RuleAtom } from '../../logic/rules.ts';
import type { Axiom } from '../../logic/statements.ts';
import { type Iri, termKey } from '../../logic/terms.ts';
import type { KindOf } from '../../logic/uses.ts';
import { type Inclusion, inclusionsOf, roleInclusionsOf } from '../tableau/inclusions.ts';

/** The conclusion that two individuals are the same, after which anything may follow. It is no IRI. */
export const EQUALITY = '(equality)';

export const disjointIn = (axiom: Axiom): readonly Concept[] =>
  axiom.kind === 'disjointClasses' || axiom.kind === 'disjointUnion' ? axiom.concepts : [];

/** The roles whose pairs the axiom compares. */
export function comparedBy(axiom: Axiom): readonly Role[] {
  if (axiom.kind === 'key') return axiom.paths.flat();
  if (axiom.kind === 'disjointProperties') return axiom.roles;
  return axiom.kind === 'characteristic' && axiom.characteristic === 'asymmetric' ? [axiom.role, axiom.role] : [];
}

export class Reach {
  readonly axiom: Axiom;
  readonly premises = new Set<Iri>();
  readonly conclusions = new Set<Iri>();
  /** The properties along which it looks at a neighbour, or tells it something, beyond a domain or a range. */
  readonly crossed = new Set<Iri>();
  /** Those of which it requires edges. */
  readonly required: Iri[] = [];
  /** Those on which it puts a maximum. */
  readonly limited: Role[] = [];
  readonly ranges: DataRange[] = [];
  readonly individuals: string[] = [];
  /** Whether it leads to an individual by name, and so can tie together some that no facts connect. */
  isGlobal = false;
  readonly #kindOf: KindOf;

  constructor(axiom: Axiom, kindOf: KindOf) {
    this.axiom = axiom;
    this.#kindOf = kindOf;
    for (const inclusion of inclusionsOf(axiom)) this.#include(inclusion);
    for (const concept of disjointIn(axiom)) this.#visit(concept, false);
    for (const { sup, ...rest } of roleInclusionsOf(axiom)) {
      const steps = 'chain' in rest ? rest.chain : [rest.sub];
      for (const { iri } of steps) this.#read(iri, steps.length > 1);
      this.conclusions.add(sup.iri);
      // What limits the values of a property limits those of its sub-properties.
      if (kindOf(sup.iri) !== 'dataProperty') continue;
      this.premises.add(sup.iri);
      this.conclusions.add(steps[0]!.iri);
    }
    for (const { iri } of comparedBy(axiom)) this.#read(iri, true);
    if (axiom.kind === 'rule') this.#apply(axiom);
    if (axiom.kind !== 'key') return;
    this.#visit(axiom.concept, false);
    this.conclusions.add(EQUALITY);
  }

  #read(property: Iri, isCrossed: boolean): void {
    this.premises.add(property);
    if (isCrossed) this.crossed.add(property);
  }

  #apply({ body, head }: Rule): void {
    for (const atom of [...body, ...head]) {
      const isPositive = head.includes(atom);
      if (atom.kind === 'classAtom') this.#visit(atom.concept, isPositive);
      else if (atom.kind === 'propertyAtom') this.#edges({ iri: atom.property, inverse: false }, 1, isPositive);
      else if (atom.kind === 'same' ? isPositive : atom.kind === 'different' && !isPositive)
        this.conclusions.add(EQUALITY);
      for (const term of argumentsOf(atom))
        if (term.kind === 'iri' || term.kind === 'blank') this.individuals.push(termKey(term));
    }
    // It stays within an island if edges connect all its individuals.
    const individualsIn = (atom: RuleAtom): string[] => {
      const holdsValues = atom.kind === 'propertyAtom' && this.#kindOf(atom.property) === 'dataProperty';
      const terms =
        atom.kind === 'builtIn' || atom.kind === 'rangeAtom' ? [] : argumentsOf(atom).slice(0, holdsValues ? 1 : 2);
      return terms.map(({ kind, ...term }) => kind + JSON.stringify(term));
    };
    const edges = body.filter(({ kind }) => kind === 'propertyAtom').map(individualsIn);
    const all = [...body, ...head].flatMap(individualsIn).map((term) => [term]);
    this.isGlobal ||= connectedGroups([...edges, ...all], (terms) => terms).length > 1;
  }

  #include([sub, sup]: Inclusion): void {
    // A domain or a range needs only to know that there is an edge.
    if (sub.kind === 'some' && isThing(sub.filler)) this.#read(sub.role.iri, false);
    else if (sub.kind === 'dataSome' && isAnyValue(sub.range)) this.#read(sub.property, false);
    else this.#visit(sub, false);
    if (!isThing(sub) || sup.kind !== 'only') return this.#visit(sup, true);
    this.#read(sup.role.iri, false);
    this.#visit(sup.filler, true);
  }

  /** `isPositive` says that the class is asserted, and not tested for. */
  #visit(concept: Concept, isPositive: boolean): void {
    switch (concept.kind) {
      case 'class':
        if (!isThing(concept) && !isNothing(concept)) (isPositive ? this.conclusions : this.premises).add(concept.iri);
        return;
      case 'and':
      case 'or':
        return concept.operands.forEach((operand) => this.#visit(operand, isPositive));
      case 'not':
        return this.#visit(concept.operand, !isPositive);
      case 'oneOf':
        for (const individual of concept.individuals) this.individuals.push(termKey(individual));
        this.isGlobal ||= isPositive;
        if (isPositive) this.conclusions.add(EQUALITY);
        return;
      case 'self':
        return this.#edges(concept.role, 1, isPositive);
      case 'hasValue':
        if (concept.value.kind !== 'literal') {
          this.individuals.push(termKey(concept.value));
          this.isGlobal ||= isPositive;
        }
        return this.#edges(concept.role, 1, isPositive);
      default:
        if ('range' in concept) this.ranges.push(concept.range);
        for (const { count, role, filler, isNegated } of minimumsIn(concept)) {
          if (count === 0) continue;
          this.#edges(role, count, isPositive !== isNegated);
          if (filler) this.#visit(filler, isPositive !== isNegated);
        }
    }
  }

  #edges(role: Role, count: number, isPositive: boolean): void {
    const holdsValues = this.#kindOf(role.iri) === 'dataProperty';
    // To rule some values out is to say more about the unknown ones.
    if (isPositive || holdsValues) this.conclusions.add(role.iri);
    if (isPositive) return void this.required.push(role.iri);
    this.#read(role.iri, true);
    if (count > 1) this.limited.push(role);
    if (count > 1 && !holdsValues) this.conclusions.add(EQUALITY);
  }
}

interface Minimum {
  readonly count: number;
  readonly role: Role;
  /** A data range is left out. */
  readonly filler: Concept | undefined;
  readonly isNegated: boolean;
}

/** A restriction as a conjunction of ≥n r.C and ¬≥n r.C. */
export function minimumsIn(concept: Extract<Concept, { filler: Concept } | { range: DataRange }>): Minimum[] {
  const [role, filler] =
    'range' in concept ? [{ iri: concept.property, inverse: false }] : [concept.role, concept.filler];
  if (concept.kind === 'only' || concept.kind === 'dataOnly')
    return [{ count: 1, role, filler: filler && not(filler), isNegated: true }];
  if (!('bound' in concept)) return [{ count: 1, role, filler, isNegated: false }];
  const least = { count: concept.count, role, filler, isNegated: false };
  const most = { ...least, count: concept.count + 1, isNegated: true };
  return { min: [least], max: [most], exactly: [least, most] }[concept.bound];
}
