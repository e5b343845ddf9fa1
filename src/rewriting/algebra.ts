import { memo } from '../logic/collections.ts';
import type { PredicateId } from '../logic/facts.ts';
import { isValue } from '../logic/terms.ts';
import type { Region } from '../logic/values/datatypes.ts';
import type { Portion } from '../logic/values/sets/value-set.ts';
import { type ColumnNaming, type FlatComparison, isVariable, type Slot } from './flatten.ts';

/** Some fact of one of the predicates has this subject and, if one is given, this object. */
export interface Scan {
  readonly kind: 'scan';
  readonly predicates: ReadonlySet<PredicateId>;
  readonly subject: Slot;
  readonly object?: Slot;
  /** It holds of every individual, even of one that no fact names. */
  readonly universal?: boolean;
  /** A variable for the id of the predicate that matches. */
  readonly which?: Slot;
}

/** The rows of a SELECT with the columns c0, c1, …, which has few of them. */
export interface Table {
  readonly kind: 'table';
  readonly sql: string;
  readonly slots: readonly Slot[];
}

/** A path of stored edges leads the automaton from state 0 at the subject to an individual that is a seed of its state. */
export interface Reach {
  readonly kind: 'reach';
  readonly subject: Slot;
  readonly steps: readonly {
    readonly from: number;
    readonly predicates: readonly PredicateId[];
    readonly to: number;
  }[];
  readonly seeds: readonly { readonly state: number; readonly predicates: readonly PredicateId[] }[];
}

export interface Equal {
  readonly kind: 'equal';
  readonly left: Slot;
  readonly right: Slot;
}

export interface Compare extends FlatComparison {
  readonly kind: 'compare';
  /** With `!=`: as for a functional property, 1 and 1e0 differ. */
  readonly byIdentity?: boolean;
}

/** The slot holds a value of one of the predicates, which is in the portion of its region. */
export interface Within {
  readonly kind: 'within';
  readonly slot: Slot;
  readonly predicates: readonly PredicateId[];
  /** That of the predicates, or any region of numbers if theirs are. */
  readonly region: Region;
  readonly portion: Portion;
}

export interface Join {
  readonly kind: 'join';
  readonly parts: readonly Formula[];
}

/** A variable that also stands outside the union is bound by each of its branches. */
export interface Union {
  readonly kind: 'union';
  readonly branches: readonly Formula[];
}

/** A positive existential formula over the stored facts. The constructors below keep it simplified. */
export type Formula = Scan | Table | Reach | Equal | Compare | Within | Join | Union;

/** One rule of a rewritten query. */
export interface Block {
  readonly head: readonly Slot[];
  readonly body: Formula;
  /** Those that the rule names. They count among all individuals, even if no fact names them. */
  readonly individuals: readonly Slot[];
  /** For each of the head. It matters where names are equal, and is `one` unless it is given. */
  readonly naming?: readonly ColumnNaming[];
}

export const TRUE: Formula = { kind: 'join', parts: [] };
export const FALSE: Formula = { kind: 'union', branches: [] };

export const partsOf = (formula: Formula): readonly Formula[] => (formula.kind === 'join' ? formula.parts : [formula]);

export const isUniversal = (part: Formula): part is Scan & { universal: true } =>
  part.kind === 'scan' && !!part.universal;

export const negated = (predicates: ReadonlySet<PredicateId>): Set<PredicateId> =>
  new Set([...predicates].map((id) => -id));

export function scan(predicates: readonly PredicateId[], subject: Slot, object?: Slot): Formula {
  if (predicates.length === 0 || isValue(subject)) return FALSE;
  return { kind: 'scan', predicates: new Set(predicates), subject, ...(object !== undefined && { object }) };
}

/** `predicates` are all those that show their subject to be an individual. */
export function everyIndividual(predicates: readonly PredicateId[], subject: Slot): Formula {
  if (!isVariable(subject)) return isValue(subject) ? FALSE : TRUE;
  return { kind: 'scan', predicates: new Set(predicates), subject, universal: true };
}

export function equal(left: Slot, right: Slot): Formula {
  if (left === right) return TRUE;
  return isVariable(left) || isVariable(right) ? { kind: 'equal', left, right } : FALSE;
}

function implies(premise: Formula, conclusion: Formula): boolean {
  if (premise.kind !== 'scan' || conclusion.kind !== 'scan' || (premise.universal && !conclusion.universal))
    return false;
  const matches = (subject: Slot | undefined, object: Slot | undefined, sign: number): boolean =>
    conclusion.subject === subject &&
    (conclusion.object === undefined || conclusion.object === object) &&
    premise.predicates.size <= conclusion.predicates.size &&
    [...premise.predicates].every((id) => conclusion.predicates.has(sign * id));
  return matches(premise.subject, premise.object, 1) || matches(premise.object, premise.subject, -1);
}

/** Leaves out each item that another, still present, makes redundant. */
export function without<T>(items: readonly T[], covers: (other: T, item: T) => boolean): T[] {
  const kept = new Set(items);
  for (const item of kept) if ([...kept].some((other) => other !== item && covers(other, item))) kept.delete(item);
  return [...kept];
}

export function join(formulas: readonly Formula[]): Formula {
  if (formulas.includes(FALSE)) return FALSE;
  const parts = without(formulas.flatMap(partsOf), implies);
  return parts.length > 1 ? { kind: 'join', parts } : (parts[0] ?? TRUE);
}

export function union(formulas: readonly Formula[]): Formula {
  if (formulas.includes(TRUE)) return TRUE;
  const bySubject = new Map<Slot, Scan>();
  const others: Formula[] = [];
  for (const branch of formulas.flatMap((formula) => (formula.kind === 'union' ? formula.branches : formula))) {
    if (branch.kind !== 'scan' || branch.object !== undefined) others.push(branch);
    else {
      const earlier = bySubject.get(branch.subject) ?? branch;
      const universal = !!(earlier.universal || branch.universal);
      bySubject.set(branch.subject, { ...branch, universal, predicates: earlier.predicates.union(branch.predicates) });
    }
  }
  const branches = without([...others, ...bySubject.values()], (other, branch) =>
    partsOf(branch).some((part) => implies(part, other)),
  );
  return branches.length > 1 ? { kind: 'union', branches } : (branches[0] ?? FALSE);
}

const variables = new WeakMap<Formula, ReadonlySet<Slot>>();

export function variablesOf(formula: Formula): ReadonlySet<Slot> {
  return memo(variables, formula, () => {
    if (formula.kind === 'join' || formula.kind === 'union') {
      const children = formula.kind === 'join' ? formula.parts : formula.branches;
      return new Set(children.flatMap((child) => [...variablesOf(child)]));
    }
    if (formula.kind === 'table') return new Set(formula.slots.filter(isVariable));
    if (formula.kind === 'within') return new Set([formula.slot].filter(isVariable));
    if (formula.kind === 'reach') return new Set([formula.subject].filter(isVariable));
    const slots =
      formula.kind === 'scan'
        ? [formula.subject, formula.object ?? '', formula.which ?? '']
        : [formula.left, formula.right];
    return new Set(slots.filter(isVariable));
  });
}

/** The formula multiplied out: joins without a union, of which it is the union. */
export function* conjunctionsOf(formula: Formula): Generator<readonly Formula[]> {
  if (formula.kind === 'union') for (const branch of formula.branches) yield* conjunctionsOf(branch);
  else if (formula.kind !== 'join') yield [formula];
  else if (formula.parts.length === 0) yield [];
  else
    for (const first of conjunctionsOf(formula.parts[0]!))
      for (const rest of conjunctionsOf({ kind: 'join', parts: formula.parts.slice(1) })) yield [...first, ...rest];
}

/**
 * The further ways that a conjunction can match, in which an individual that the query names stands in for a scan of
 * all individuals. It is among them, though it may be in no table.
 */
export function withNamedIndividuals(
  parts: readonly Formula[],
  individuals: readonly Slot[],
): IteratorObject<readonly Formula[], undefined> {
  const choices = parts.map((part): Formula => {
    if (!isUniversal(part)) return part;
    return { kind: 'union', branches: [part, ...individuals.map((individual) => equal(part.subject, individual))] };
  });
  // The first has each scan itself.
  return conjunctionsOf({ kind: 'join', parts: choices }).drop(1);
}

export function renamed(formula: Formula, to: (slot: Slot) => Slot): Formula {
  switch (formula.kind) {
    case 'scan':
      return {
        ...formula,
        subject: to(formula.subject),
        ...(formula.object !== undefined && { object: to(formula.object) }),
      };
    case 'table':
      return { ...formula, slots: formula.slots.map(to) };
    case 'reach':
      return { ...formula, subject: to(formula.subject) };
    case 'within':
      return { ...formula, slot: to(formula.slot) };
    case 'join':
      return { kind: 'join', parts: formula.parts.map((part) => renamed(part, to)) };
    case 'union':
      return { kind: 'union', branches: formula.branches.map((branch) => renamed(branch, to)) };
    default:
      return { ...formula, left: to(formula.left), right: to(formula.right) };
  }
}
