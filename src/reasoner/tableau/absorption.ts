import { append, memo } from '../../logic/collections.ts';
import { inverse, type RoleId } from '../saturation/roles.ts';
import { BOTTOM, complement, type ConceptId, type Concepts, TOP } from './concepts.ts';

interface RoleKinds {
  holdsValues(role: RoleId): boolean;
  isUniversal(role: RoleId): boolean;
}

/**
 * Turns inclusions into rules that fire only where their left side may hold (Steigmiller, Glimm and Liebig, 2014).
 * Otherwise each would put a union on every node. A name then holds of a node exactly if its label has it.
 */
export class Absorption {
  /** What every individual is in. */
  readonly universal: ConceptId[] = [];
  /** What the start of an edge of the role is in. */
  readonly domains = new Map<RoleId, ConceptId[]>();
  readonly #concepts: Concepts;
  readonly #roles: RoleKinds;
  readonly #isOn: boolean;
  readonly #triggers = new Map<ConceptId, ConceptId>();

  constructor(concepts: Concepts, roles: RoleKinds, isOn: boolean) {
    this.#concepts = concepts;
    this.#roles = roles;
    this.#isOn = isOn;
  }

  /** ⊤ ⊑ ∀r.C */
  range(role: RoleId, filler: ConceptId): void {
    for (const [step, next] of this.#concepts.firstSteps(role, filler))
      if (this.#roles.isUniversal(step)) this.universal.push(next);
      else append(this.domains, inverse(step), next);
  }

  /** sub ⊑ sup */
  include(sub: ConceptId, sup: ConceptId): void {
    if (sub === BOTTOM || sup === TOP) return;
    const concepts = this.#concepts;
    const [left, right] = [concepts.entries[sub]!, concepts.entries[sup]!];
    if (left.kind === 'or') return left.operands.forEach((operand) => this.include(operand, sup));
    if (sub === TOP && right.kind === 'and') return right.operands.forEach((operand) => this.include(sub, operand));
    if (sub === TOP && (right.kind === 'all' || right.kind === 'paths')) return this.range(right.role, right.filler);
    if (left.kind === 'atLeast' && left.count === 1 && left.filler === TOP) return this.range(inverse(left.role), sup);
    if (!this.#isOn) return this.#imply(TOP, concepts.or([complement(sub), sup]));
    if (right.kind === 'and' && this.#isExact(sub)) return right.operands.forEach((one) => this.include(sub, one));

    // The inclusion fails where all of these hold.
    const isOpened = sub === TOP || right.kind === 'or';
    const conditions = [...concepts.conjuncts(sub), ...(isOpened ? concepts.conjuncts(complement(sup)) : [])];
    const rest = conditions.filter((condition) => !this.#isExact(condition));
    this.#imply(this.#allOf(conditions), concepts.or([...rest.map(complement), isOpened ? BOTTOM : sup]));
  }

  #imply(trigger: ConceptId, concept: ConceptId): void {
    if (concept === TOP) return;
    if (trigger === TOP) this.universal.push(concept);
    else (this.#concepts.entries[trigger]!.implies ??= []).push(concept);
  }

  /** Whether the concept's trigger says all that the concept does. */
  #isExact(concept: ConceptId): boolean {
    const { kind, operands, count, role, filler } = this.#concepts.entries[concept]!;
    if (kind === 'and' || kind === 'or') return operands.every((operand) => this.#isExact(operand));
    if (kind === 'atLeast') return count === 1 && this.#isExact(filler);
    if (kind === 'self') return this.#seesLoop(concept, role);
    return kind === 'name' || kind === 'nominal';
  }

  #seesLoop(self: ConceptId, role: RoleId): boolean {
    return this.#concepts.entries[complement(self)]!.kind === 'notSelf' && !this.#roles.isUniversal(role);
  }

  /**
   * Something that rules put into the label of each instance of the concept, or else ⊤.
   *
   *     C ⊔ D:  T(C) ⊑ T, T(D) ⊑ T        C ⊓ D:  T(C) ⊓ T(D) ⊑ T        ≥n r.C:  T(C) ⊑ ∀r⁻.T
   */
  #trigger(concept: ConceptId): ConceptId {
    const concepts = this.#concepts;
    const { kind, operands, role, filler } = concepts.entries[concept]!;
    if (kind === 'name' || kind === 'nominal') return concept;
    if (kind === 'self') return this.#seesLoop(concept, role) ? concept : this.#having(role, TOP);
    if (kind === 'atLeast') {
      const having = this.#having(role, this.#roles.holdsValues(role) ? TOP : this.#trigger(filler));
      if (this.#isExact(concept)) concepts.entries[concept]!.sign = having;
      return having;
    }
    if (kind === 'and') return this.#allOf(operands);
    if (kind !== 'or') return TOP;
    return memo(this.#triggers, concept, () => {
      const triggers = operands.map((operand) => this.#trigger(operand));
      if (triggers.includes(TOP)) return TOP;
      const either = concepts.fresh();
      for (const trigger of triggers) this.#imply(trigger, either);
      return either;
    });
  }

  #having(role: RoleId, trigger: ConceptId): ConceptId {
    const concepts = this.#concepts;
    return memo(this.#triggers, concepts.atLeast(1, role, trigger), () => {
      const having = concepts.fresh();
      if (trigger === TOP) this.range(inverse(role), having);
      else this.#imply(trigger, concepts.all(inverse(role), having));
      return having;
    });
  }

  #allOf(conditions: readonly ConceptId[]): ConceptId {
    const { entries } = this.#concepts;
    return conditions
      .map((condition) => this.#trigger(condition))
      .reduce((a, b) => {
        if (a === TOP || b === TOP || a === b) return a === TOP ? b : a;
        const both = memo((entries[a]!.conjunctions ??= new Map()), b, () => this.#concepts.fresh());
        (entries[b]!.conjunctions ??= new Map()).set(a, both);
        return both;
      }, TOP);
  }
}
