import { distinctBy } from '../logic/collections.ts';
import {
  type Concept,
  conceptsWithin,
  type DataRange,
  isAnyValue,
  isThing,
  role,
  type Role,
} from '../logic/concepts.ts';
import { OntoliteError } from '../logic/errors.ts';
import { sentenceOf } from '../logic/incompleteness.ts';
import { limits } from '../logic/limits.ts';
import type { Atom, Comparison, ConjunctiveQuery, Operator, QueryTerm } from '../logic/queries.ts';
import {
  type Iri,
  isValue,
  OWL_DIFFERENT_FROM,
  OWL_SAME_AS,
  OWL_THING,
  OWL_TOP_OBJECT_PROPERTY,
  termKey,
} from '../logic/terms.ts';
import type { KindOf } from '../logic/uses.ts';
import { HornPart, isTopProperty } from '../reasoner/fragment/horn.ts';
import type { Surroundings } from '../reasoner/fragment/support.ts';

/** `?name` for a variable, and the `termKey` of a constant. */
export type Slot = string;

export const isVariable = (slot: Slot): boolean => slot[0] === '?';
export const slotOf = (term: QueryTerm): Slot => (term.kind === 'variable' ? `?${term.name}` : termKey(term));

/** A class name on one slot, or a property on two. */
export interface FlatAtom {
  readonly iri: Iri;
  readonly subject: Slot;
  readonly object?: Slot;
  /** Where the object must lie. Such an object stands nowhere else. */
  readonly range?: DataRange;
}

export interface FlatComparison {
  readonly operator: Operator;
  readonly left: Slot;
  readonly right: Slot;
  readonly isCertain?: boolean;
}

/** A conjunctive query over names alone. */
export interface FlatQuery {
  readonly head: readonly Slot[];
  readonly atoms: readonly FlatAtom[];
  readonly comparisons: readonly FlatComparison[];
  readonly naming?: readonly ColumnNaming[];
}

/**
 * What a column gives where names are equal: `all` names of the individual, `one`, the constant `asGiven`, or the name in
 * the earlier column of this number.
 */
export type ColumnNaming = 'all' | 'one' | 'asGiven' | number;

export const slotsOf = ({ subject, object }: FlatAtom): Slot[] =>
  object === undefined ? [subject] : [subject, object];

/** The variables that may stand for something unnamed: those that are neither selected nor compared. */
export function existentialsOf({ head, atoms, comparisons }: FlatQuery): Slot[] {
  const named = new Set([...head, ...comparisons.flatMap(({ left, right }) => [left, right])]);
  return [...new Set(atoms.flatMap(slotsOf))].filter((slot) => isVariable(slot) && !named.has(slot));
}

export const individualsIn = (atoms: readonly FlatAtom[]): Slot[] =>
  [...new Set(atoms.flatMap(slotsOf))].filter((slot) => !isVariable(slot) && !isValue(slot));

/** SQLite unites at most 500 selects. */
const MAX_RULES = 256;

export function substitute(query: FlatQuery, replace: (slot: Slot) => Slot): FlatQuery {
  return {
    head: query.head.map(replace),
    atoms: query.atoms.map((atom) => ({
      ...atom,
      subject: replace(atom.subject),
      ...(atom.object !== undefined && { object: replace(atom.object) }),
    })),
    comparisons: query.comparisons.map((one) => ({ ...one, left: replace(one.left), right: replace(one.right) })),
  };
}

type Unfolded = FlatAtom & { readonly equals?: Slot };
type Alternatives = readonly (readonly Unfolded[])[];

export function checkRuleCount(count: number): void {
  if (count > MAX_RULES)
    throw new OntoliteError('LIMIT_EXCEEDED', `A query may have at most ${MAX_RULES} alternatives.`);
}

/** Multiplies out a conjunction of unions of conjunctions. */
export function product<T>(factors: readonly (readonly (readonly T[])[])[]): T[][] {
  let sofar: T[][] = [[]];
  for (const factor of factors) {
    checkRuleCount(sofar.length * factor.length);
    sofar = sofar.flatMap((atoms) => factor.map((more) => [...atoms, ...more]));
  }
  return sofar;
}

export const isIdentityProperty = (iri: Iri): boolean => iri === OWL_SAME_AS || iri === OWL_DIFFERENT_FROM;

/** owl:sameAs and owl:differentFrom compare two individuals. */
function comparisonsIn(atom: Atom): Comparison[] {
  if (atom.kind !== 'propertyAtom' || !isIdentityProperty(atom.property)) return [];
  return [
    { operator: atom.property === OWL_SAME_AS ? '=' : '!=', left: atom.subject, right: atom.object, isCertain: true },
  ];
}

/** Spells class expressions out as atoms, with new variables for their existentials. */
class Unfolding {
  #made = 0;
  readonly #around: Surroundings;

  constructor(around: Surroundings) {
    this.#around = around;
  }

  atom(atom: Atom): Alternatives {
    if (atom.kind === 'propertyAtom')
      return [this.#edge(role(atom.property), slotOf(atom.subject), slotOf(atom.object))];
    const horn = new HornPart(this.#around.definitions);
    if (conceptsWithin(atom.concept).some((part) => 'role' in part && isIdentityProperty(part.role.iri)))
      throw new OntoliteError('UNSUPPORTED', 'owl:sameAs and owl:differentFrom cannot stand in a class expression.');
    const concept = horn.left(atom.concept);
    const [cause] = horn.leftOut;
    if (cause) {
      const allowed = 'A query atom may combine names with "and", "or", "some", "value", "Self" and {…} only.';
      throw new OntoliteError('UNSUPPORTED', `${allowed} ${sentenceOf(cause)}`);
    }
    return this.#concept(concept, slotOf(atom.term));
  }

  #fresh(): Slot {
    return `?#f${this.#made++}`;
  }

  #edge({ iri, inverse }: Role, from: Slot, to: Slot): FlatAtom[] {
    if (iri === OWL_TOP_OBJECT_PROPERTY || isIdentityProperty(iri))
      return [from, to].map((subject) => ({ iri: OWL_THING, subject }));
    if (isTopProperty(iri)) throw new OntoliteError('UNSUPPORTED', 'owl:topDataProperty has infinitely many answers.');
    return [inverse ? { iri, subject: to, object: from } : { iri, subject: from, object: to }];
  }

  #concept(concept: Concept, subject: Slot): Alternatives {
    switch (concept.kind) {
      case 'class':
        return [[{ iri: concept.iri, subject }]];
      case 'and':
        return product(concept.operands.map((operand) => this.#concept(operand, subject)));
      case 'or':
        return concept.operands.flatMap((operand) => this.#concept(operand, subject));
      case 'hasValue':
        return [this.#edge(concept.role, subject, slotOf(concept.value))];
      case 'oneOf':
        return concept.individuals.map((individual) => [{ iri: OWL_THING, subject, equals: slotOf(individual) }]);
      case 'self':
        return [this.#edge(concept.role, subject, subject)];
      case 'some': {
        const object = this.#fresh();
        const filler = isThing(concept.filler) ? [[]] : this.#concept(concept.filler, object);
        return product([[this.#edge(concept.role, subject, object)], filler]);
      }
      case 'dataSome': {
        const { property, range } = concept;
        return [[{ iri: property, subject, object: this.#fresh(), ...(!isAnyValue(range) && { range }) }]];
      }
      default:
        throw new Error(`A ${concept.kind} expression reached a query.`);
    }
  }
}

/** Between individuals, `=` is identity. Written as one slot, it holds of anonymous individuals too. */
function unifyIndividuals(query: FlatQuery, kindOf: KindOf): FlatQuery {
  const isIndividual = (slot: Slot): boolean =>
    isVariable(slot)
      ? query.atoms.some(({ iri, subject, object }) => {
          const kind = kindOf(iri);
          return subject === slot || (object === slot && (kind === 'objectProperty' || kind === 'property'));
        })
      : !isValue(slot);
  const equation = query.comparisons.find(
    ({ operator, left, right }) =>
      operator === '=' && [left, right].some(isVariable) && [left, right].some(isIndividual),
  );
  if (!equation) return query;
  const [from, to] = isVariable(equation.left) ? [equation.left, equation.right] : [equation.right, equation.left];
  const rest = { ...query, comparisons: query.comparisons.filter((other) => other !== equation) };
  return unifyIndividuals(
    substitute(rest, (slot) => (slot === from ? to : slot)),
    kindOf,
  );
}

/** The rule as a union of flat queries, with `bindings` put for its variables. */
export function flatten(rule: ConjunctiveQuery, bindings: ReadonlyMap<Slot, Slot>, around: Surroundings): FlatQuery[] {
  const unfolding = new Unfolding(around);
  const head = rule.head.map(slotOf);
  const comparisons = [...rule.comparisons, ...rule.atoms.flatMap(comparisonsIn)].map((one) => ({
    ...one,
    left: slotOf(one.left),
    right: slotOf(one.right),
  }));
  return product(rule.atoms.map((atom) => unfolding.atom(atom))).map((atoms) => {
    if (Math.max(atoms.length, comparisons.length, head.length) > limits.queryAtoms)
      throw new OntoliteError(
        'LIMIT_EXCEEDED',
        `A rule may have at most ${limits.queryAtoms} atoms, comparisons and columns.`,
      );
    const equations = atoms.flatMap(({ subject, equals }): FlatComparison[] =>
      equals ? [{ operator: '=', left: subject, right: equals }] : [],
    );
    const bound = substitute(
      { head, atoms, comparisons: [...comparisons, ...equations] },
      (slot) => bindings.get(slot) ?? slot,
    );
    const query = unifyIndividuals(bound, around.kindOf);
    return { ...query, atoms: distinctBy(query.atoms, (atom) => JSON.stringify([atom.iri, ...slotsOf(atom)])) };
  });
}
