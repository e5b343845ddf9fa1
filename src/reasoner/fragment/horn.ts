import {
  and,
  type Bound,
  type Concept,
  type DataRange,
  isAnyValue,
  isNothing,
  isThing,
  not,
  NOTHING,
  or,
  role as roleOf,
  some,
  THING,
} from '../../logic/concepts.ts';
import { incomplete, type Incompleteness } from '../../logic/incompleteness.ts';
import { type Iri, OWL_TOP_DATA_PROPERTY, OWL_TOP_OBJECT_PROPERTY } from '../../logic/terms.ts';
import { type Definitions, valuesIn } from '../../logic/values/sets/ranges.ts';
import { ValueSet } from '../../logic/values/sets/value-set.ts';
import { expanded, valuesOf, widened } from './data-ranges.ts';

const UNION = incomplete('UNION_ON_RIGHT', 'connected');
const NEGATION = incomplete('COMPLEMENT_ON_LEFT', 'connected');
const UNIVERSAL = incomplete('ONLY_ON_LEFT', 'connected');
const AT_LEAST = incomplete('MINIMUM', 'connected');
const AT_MOST = incomplete('MAXIMUM', 'merging');
const HAS_VALUE: Incompleteness = { code: 'NOMINAL', scope: 'connected', isTolerated: true };
const ONE_OF: Incompleteness = { code: 'NOMINAL', scope: 'everything', isTolerated: true };
export const NOT_COUNTABLE = incomplete('SPECIALIZED_PROPERTY', 'merging');
export const DATA_RANGE = incomplete('DATA_RANGE', 'connected');
export const TOP_PROPERTY = incomplete('TOP_PROPERTY', 'everything');

export const isTopProperty = (iri: Iri): boolean => iri === OWL_TOP_OBJECT_PROPERTY || iri === OWL_TOP_DATA_PROPERTY;

export type Counted = Extract<Concept, { bound: Bound }>;

export const atLeastOne = (concept: Counted): Concept =>
  concept.kind === 'cardinality'
    ? some(concept.role, concept.filler)
    : { kind: 'dataSome', property: concept.property, range: concept.range };

/** The same class without a number restriction at the top, where there is one. */
function withoutCounting(concept: Counted): Concept | undefined {
  if (concept.count === 0) return concept.bound === 'min' ? THING : not(atLeastOne(concept));
  return concept.count === 1 && concept.bound === 'min' ? atLeastOne(concept) : undefined;
}

/** ¬C with the negation moved inwards by one step, where it can be. */
function complementOf(concept: Concept): Concept | undefined {
  switch (concept.kind) {
    case 'class':
      return isThing(concept) ? NOTHING : isNothing(concept) ? THING : undefined;
    case 'not':
      return concept.operand;
    case 'and':
      return or(concept.operands.map(not));
    case 'or':
      return and(concept.operands.map(not));
    case 'some':
      return { ...concept, kind: 'only', filler: not(concept.filler) };
    case 'only':
      return some(concept.role, not(concept.filler));
    case 'dataOnly':
      return { ...concept, kind: 'dataSome', range: { kind: 'dataNot', operand: concept.range } };
    case 'cardinality':
    case 'dataCardinality': {
      const plain = withoutCounting(concept);
      if (plain) return not(plain);
      const fewer: Concept = { ...concept, bound: 'max', count: concept.count - 1 };
      const more: Concept = { ...concept, bound: 'min', count: concept.count + 1 };
      return { min: fewer, max: more, exactly: or([fewer, more]) }[concept.bound];
    }
    default:
      return undefined;
  }
}

/** Whether the class is its own Horn part on either side. Most are, and so need no copy. */
export function isPlain(concept: Concept): boolean {
  if (concept.kind === 'class') return !isThing(concept) && !isNothing(concept);
  if (concept.kind === 'and') return concept.operands.length > 1 && concept.operands.every(isPlain);
  return concept.kind === 'some' && !isTopProperty(concept.role.iri) && isPlain(concept.filler);
}

export type { Definitions };

/**
 * Finds the Horn part of a class expression. Where something has to go, a right side gets weaker and a left side
 * stronger, so what remains of an inclusion still follows from it.
 */
export class HornPart {
  readonly leftOut = new Set<Incompleteness>();
  readonly #definitions: Definitions;

  /** `definitions` are those of the user's datatypes, and have no cycle. */
  constructor(definitions: Definitions) {
    this.#definitions = definitions;
  }

  /** In the result, `not` holds a left side, and `or` is an implication: all its operands but the last are `not`. */
  right(concept: Concept): Concept {
    if (isPlain(concept)) return concept;
    switch (concept.kind) {
      case 'class':
        return concept;
      case 'self':
        return isTopProperty(concept.role.iri) ? THING : concept;
      case 'and':
        return and(concept.operands.map((operand) => this.right(operand)).filter((operand) => !isThing(operand)));
      case 'or':
        return this.#implication(concept.operands);
      case 'not':
        return this.#negation(concept.operand);
      case 'some': {
        const { role, filler } = concept;
        const [value, ...others] = filler.kind === 'oneOf' ? filler.individuals : [];
        return value && others.length === 0
          ? this.right({ kind: 'hasValue', role, value })
          : some(role, this.right(filler));
      }
      case 'only':
        if (isTopProperty(concept.role.iri)) return this.#lose(TOP_PROPERTY, THING);
        return isNothing(concept.filler) ? not(some(concept.role)) : { ...concept, filler: this.right(concept.filler) };
      case 'dataSome': {
        const range = this.range(concept.range);
        const [value] = valuesOf(range).members(1) ?? [];
        return value ? { kind: 'hasValue', role: roleOf(concept.property), value } : { ...concept, range };
      }
      case 'dataOnly': {
        const range = this.range(concept.range);
        if (ValueSet.ALL.isSubsetOf(valuesOf(range))) return THING;
        return isTopProperty(concept.property) ? this.#lose(TOP_PROPERTY, THING) : { ...concept, range };
      }
      case 'hasValue':
        return concept.value.kind === 'literal' ? concept : this.#lose(HAS_VALUE, concept);
      case 'oneOf':
        if (concept.individuals.length === 0) return NOTHING;
        return this.#lose(ONE_OF, concept.individuals.length === 1 ? concept : THING);
      case 'cardinality':
      case 'dataCardinality': {
        const plain = withoutCounting(concept);
        if (plain) return this.right(plain);
        if (concept.bound === 'exactly')
          return this.right(and((['min', 'max'] as const).map((bound) => ({ ...concept, bound }))));
        if (isTopProperty(concept.kind === 'cardinality' ? concept.role.iri : concept.property))
          return this.#lose(TOP_PROPERTY, concept.bound === 'min' ? this.right(atLeastOne(concept)) : THING);
        return concept.bound === 'min' ? this.#atLeast(concept) : this.#atMost(concept);
      }
    }
  }

  /** The result is made of names, `and`, `or`, `some`, `dataSome`, `self`, `hasValue` and `oneOf`. */
  left(concept: Concept): Concept {
    if (isPlain(concept)) return concept;
    switch (concept.kind) {
      case 'class':
        return concept;
      case 'self':
        return isTopProperty(concept.role.iri) ? THING : concept;
      case 'and': {
        const operands = concept.operands.map((operand) => this.left(operand));
        return operands.some(isNothing) ? NOTHING : and(operands.filter((operand) => !isThing(operand)));
      }
      case 'or':
        return or(concept.operands.map((operand) => this.left(operand)).filter((operand) => !isNothing(operand)));
      case 'not': {
        const complement = complementOf(concept.operand);
        return complement ? this.left(complement) : this.#lose(NEGATION, NOTHING);
      }
      case 'some': {
        const filler = this.left(concept.filler);
        if (isTopProperty(concept.role.iri)) return isThing(filler) ? THING : this.#lose(TOP_PROPERTY, filler);
        return isNothing(filler) ? NOTHING : some(concept.role, filler);
      }
      case 'dataSome': {
        if (isTopProperty(concept.property)) return this.#lose(TOP_PROPERTY, NOTHING);
        const range = expanded(concept.range, this.#definitions);
        return valuesIn(range) ? { ...concept, range } : this.#lose(DATA_RANGE, NOTHING);
      }
      case 'only':
        return isThing(concept.filler) ? THING : this.#lose(UNIVERSAL, NOTHING);
      case 'dataOnly':
        return isAnyValue(concept.range) ? THING : this.#lose(UNIVERSAL, NOTHING);
      case 'hasValue':
        return isTopProperty(concept.role.iri) ? THING : concept;
      case 'oneOf':
        return concept.individuals.length === 0 ? NOTHING : concept;
      case 'cardinality':
      case 'dataCardinality': {
        const plain = withoutCounting(concept);
        return plain ? this.left(plain) : this.#lose(concept.bound === 'min' ? AT_LEAST : AT_MOST, NOTHING);
      }
    }
  }

  /** A supported range that includes the given one. */
  range(range: DataRange): DataRange {
    const whole = expanded(range, this.#definitions);
    return valuesIn(whole) ? whole : this.#lose(DATA_RANGE, widened(whole));
  }

  /** The class as a left side, if nothing of it is lost. */
  exactLeft(concept: Concept): Concept | undefined {
    const trial = new HornPart(this.#definitions);
    const left = trial.left(concept);
    return trial.leftOut.size === 0 ? left : undefined;
  }

  /** `some` stands beside it, for all that looks only at which individuals are implied. */
  #atLeast(concept: Counted): Concept {
    const counted: Concept =
      concept.kind === 'cardinality'
        ? { ...concept, filler: this.right(concept.filler) }
        : { ...concept, range: this.range(concept.range) };
    return and([this.right(atLeastOne(concept)), counted]);
  }

  /** What is counted is a left side. */
  #atMost(concept: Counted): Concept {
    if (concept.count > 1) return this.#lose(AT_MOST, THING);
    if (concept.kind === 'dataCardinality') {
      const tested = this.exactLeft(atLeastOne(concept));
      return tested?.kind === 'dataSome' ? { ...concept, range: tested.range } : this.#lose(AT_MOST, THING);
    }
    const filler = this.exactLeft(concept.filler) ?? this.#lose(AT_MOST, this.left(concept.filler));
    return isNothing(filler) ? THING : { ...concept, filler };
  }

  #negation(operand: Concept): Concept {
    const complement = this.exactLeft(operand) ? undefined : complementOf(operand);
    if (complement) return this.right(complement);
    const left = this.left(operand);
    return isNothing(left) ? THING : not(left);
  }

  /** ¬L₁ ⊔ … ⊔ ¬Lₙ ⊔ R says that L₁ ⊓ … ⊓ Lₙ implies R. */
  #implication(disjuncts: readonly Concept[]): Concept {
    const conditions: Concept[] = [];
    const conclusions: Concept[] = [];
    for (const disjunct of disjuncts) {
      const condition = this.exactLeft(not(disjunct));
      if (condition) conditions.push(condition);
      else conclusions.push(disjunct);
    }
    if (conclusions.length > 1) {
      // What the branches would have lost still decides the scope.
      for (const conclusion of conclusions) this.right(conclusion);
      return this.#lose(UNION, THING);
    }
    return conclusions[0] ? or([...conditions.map(not), this.right(conclusions[0])]) : not(and(conditions));
  }

  #lose<T>(lost: Incompleteness, kept: T): T {
    this.leftOut.add(lost);
    return kept;
  }
}
