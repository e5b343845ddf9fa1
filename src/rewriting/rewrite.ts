import { Budget } from '../logic/budget.ts';
import { connectedGroups, memo, reachable } from '../logic/collections.ts';
import { role } from '../logic/concepts.ts';
import { limits } from '../logic/limits.ts';
import type { Operator } from '../logic/queries.ts';
import { termFromKey } from '../logic/terms.ts';
import { compareValues } from '../logic/values/literals.ts';
import { valuesOf } from '../reasoner/fragment/data-ranges.ts';
import type { Context } from '../reasoner/saturation/context.ts';
import type { RoleId } from '../reasoner/saturation/roles.ts';
import { type Block, everyIndividual, FALSE, type Formula, join, scan, TRUE, union } from './algebra.ts';
import { individualsCompared, namesToldApart, sameIndividual } from './equality.ts';
import {
  type FlatAtom,
  type FlatComparison,
  type FlatQuery,
  individualsIn,
  isVariable,
  type Slot,
  slotsOf,
} from './flatten.ts';
import type { PredicateIndex } from './predicate-index.ts';
import { scanWithin } from './ranges.ts';
import { type Approach, type TreeWitness, treeWitnesses } from './tree-witnesses.ts';

/** Decides a comparison between two constants. */
export type Comparer = (operator: Operator, left: Slot, right: Slot) => boolean;

export const compareKeys: Comparer = (operator, left, right) =>
  compareValues(operator, termFromKey(left), termFromKey(right));

function compare(comparison: FlatComparison): Formula {
  const { operator, left, right } = comparison;
  if (isVariable(left) || isVariable(right)) return { kind: 'compare', ...comparison };
  return compareKeys(operator, left, right) ? TRUE : FALSE;
}

/** Rewrites one conjunctive query. Witnesses that share no atom stay factored, so the result stays small. */
class Rewriter {
  readonly #query: FlatQuery;
  readonly #index: PredicateIndex;
  readonly #budget: Budget;
  readonly #witnesses: readonly TreeWitness[];
  /** All slots, those nearest to the named ones first. */
  readonly #outwards: readonly Slot[];
  readonly #formulas = new Map<FlatAtom | TreeWitness | string, Formula>();

  constructor(query: FlatQuery, index: PredicateIndex, budget: Budget) {
    this.#query = query;
    this.#index = index;
    this.#budget = budget;
    this.#witnesses = treeWitnesses(query, index, budget);
    const slots = query.atoms.flatMap(slotsOf);
    const named = slots.filter((slot) => !this.#witnesses.some(({ interior }) => interior.has(slot)));
    const adjacent = (slot: Slot): Slot[] =>
      query.atoms
        .map(slotsOf)
        .filter((ends) => ends.includes(slot))
        .flat();
    this.#outwards = [...reachable(named, adjacent), ...slots];
  }

  block(): Block {
    const { head, atoms, comparisons, naming } = this.#query;
    const body = join([
      this.#conjunction(atoms, this.#witnesses),
      ...comparisons.map((one, at) => individualsCompared(one, at, this.#query, this.#index) ?? compare(one)),
    ]);
    return {
      head,
      body,
      individuals: [...new Set([...individualsIn(atoms), ...namesToldApart(this.#query, this.#index)])],
      ...(naming && { naming }),
    };
  }

  #conjunction(atoms: readonly FlatAtom[], witnesses: readonly TreeWitness[]): Formula {
    const covering = (atom: FlatAtom): TreeWitness[] => witnesses.filter((witness) => witness.atoms.includes(atom));
    this.#budget.spend(1 + witnesses.length);
    return join(
      connectedGroups(atoms, covering).map((cluster) => {
        const own = [...new Set(cluster.flatMap(covering))];
        return own.length === 0 ? this.#atom(cluster[0]!) : this.#cases(cluster, own);
      }),
    );
  }

  /** One variable is either named, or inside exactly one of its witnesses. */
  #cases(atoms: readonly FlatAtom[], witnesses: readonly TreeWitness[]): Formula {
    const key = witnesses.map((witness) => this.#witnesses.indexOf(witness)).join();
    return memo(this.#formulas, key, () => {
      const variable = this.#outwards.find((slot) => witnesses.some(({ interior }) => interior.has(slot)))!;
      const inside = witnesses.filter(({ interior }) => interior.has(variable));
      const others = witnesses.filter((witness) => !inside.includes(witness));
      const anonymous = inside.map((witness) => {
        const isLeft = (atom: FlatAtom): boolean => !witness.atoms.includes(atom);
        const compatible = others.filter((other) => other.atoms.every(isLeft));
        return join([this.#witness(witness), this.#conjunction(atoms.filter(isLeft), compatible)]);
      });
      return union([this.#conjunction(atoms, others), ...anonymous]);
    });
  }

  #atom(atom: FlatAtom): Formula {
    return memo(this.#formulas, atom, () => {
      const { form } = this.#index.saturation;
      const { iri, subject, object, range } = atom;
      if (object === undefined) {
        const concept = form.named(iri);
        return this.#oneIndividual([subject], (context) => context.subsumers.has(concept));
      }
      const id = form.roles.id(role(iri));
      if (range) return scanWithin(this.#index.attributes(id), valuesOf(range), subject, object);
      const loop = this.#oneIndividual([subject, object], (context) => context.loops.includes(id));
      return union([scan(this.#index.along(id), subject, object), loop]);
    });
  }

  #witness(witness: TreeWitness): Formula {
    return memo(this.#formulas, witness, () => {
      const test = (context: Context): boolean => witness.contexts.has(context);
      const { roots, approaches } = witness;
      if (roots.length > 0)
        return union([
          this.#oneIndividual(roots, test),
          ...[...approaches].map(([along, ends]) => this.#approach(roots, along, ends)),
        ]);
      // Every model has an individual, even where no fact names one.
      return test(this.#index.top) ? TRUE : this.#oneIndividual([`?#w${this.#witnesses.indexOf(witness)}`], test);
    });
  }

  #approach(roots: readonly Slot[], along: RoleId, ends: Approach): Formula {
    const index = this.#index;
    const { transitions } = index.saturation.form.chains.automaton(along);
    const steps = transitions
      .flat()
      .map(({ from, role, to }) => ({ from, to, predicates: index.along(role, true) }))
      .filter(({ predicates }) => predicates.length > 0);
    const next = (state: number): number[] => steps.filter(({ from }) => from === state).map(({ to }) => to);
    const seeds = [...reachable(next(0), next)]
      .map((state) => ({
        state,
        predicates: index.where((context) => !!(ends.get(state)?.has(context) || ends.get(state)?.has(index.top))),
      }))
      .filter(({ predicates }) => predicates.length > 0);
    // Loops are not stored for an individual that only the query names.
    const below = ({ loops }: Context): number[] => [
      ...reachable([0], (state) =>
        transitions[state]!.filter(({ role }) => loops.includes(role & ~1)).map(({ to }) => to),
      ),
    ];
    const here = this.#oneIndividual(roots, (context) => below(context).some((state) => ends.get(state)?.has(context)));
    if (seeds.length === 0) return here;
    return union([here, this.#allEqual(roots, (subject) => ({ kind: 'reach', subject, steps, seeds }))]);
  }

  /** The slots are all one, and it satisfies the formula. */
  #allEqual(slots: readonly Slot[], formula: (slot: Slot) => Formula): Formula {
    const first = slots.find((slot) => !isVariable(slot)) ?? slots[0]!;
    return join([formula(first), ...slots.map((slot) => sameIndividual(slot, first, this.#index))]);
  }

  /** The slots are all the same individual, and its context passes the test. */
  #oneIndividual(slots: readonly Slot[], test: (context: Context) => boolean): Formula {
    const index = this.#index;
    if (test(index.top))
      return this.#allEqual(slots, (slot) =>
        everyIndividual(
          index.where(() => true),
          slot,
        ),
      );
    return this.#allEqual(slots, (slot) => scan(index.where(test), slot));
  }
}

/** Blocks over the stored facts whose answers, together, are the certain answers to the queries. */
export function rewrite(queries: readonly FlatQuery[], index: PredicateIndex): Block[] {
  const budget = new Budget(
    limits.rewritingSteps,
    'The query has too many ways to match unnamed individuals. Select more of its variables.',
  );
  return queries.map((query) => new Rewriter(query, index, budget).block()).filter(({ body }) => body !== FALSE);
}
