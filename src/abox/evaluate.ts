import type { Budget } from '../logic/budget.ts';
import { append, memo } from '../logic/collections.ts';
import type { PredicateId, StoredFact } from '../logic/facts.ts';
import { type Literal, termFromKey } from '../logic/terms.ts';
import { isIn } from '../logic/values/sets/value-set.ts';
import type { Block, Formula, Reach } from '../rewriting/algebra.ts';
import { isVariable, type Slot } from '../rewriting/flatten.ts';
import type { Comparer } from '../rewriting/rewrite.ts';
import { runNow } from './tasks.ts';
import { reversed, Walk } from './walk.ts';

type Bindings = ReadonlyMap<Slot, Slot>;

interface Run {
  readonly individuals: readonly Slot[];
  readonly compare: Comparer;
  readonly budget: Budget;
}

/** A few facts in memory, by the keys of their terms, and the evaluation of rewritten queries on them. */
export class FactTable {
  readonly #objects = new Map<PredicateId, Map<Slot, Slot[]>>();

  constructor(facts: Iterable<StoredFact>) {
    for (const [predicate, subject, object] of facts) this.add(predicate, subject, object ?? '');
  }

  /** A class fact has no object. */
  add(predicate: PredicateId, subject: Slot, object = ''): void {
    const bySubject = memo(this.#objects, predicate, () => new Map<Slot, Slot[]>());
    append(bySubject, subject, object);
    if (object !== '' && predicate > 0) this.add(-predicate, object, subject);
  }

  objects(predicate: PredicateId, subject: Slot): readonly Slot[] {
    return this.#objects.get(predicate)?.get(subject) ?? [];
  }

  *[Symbol.iterator](): Generator<[predicate: PredicateId, subject: Slot, object: Slot]> {
    for (const [predicate, bySubject] of this.#objects)
      for (const [subject, objects] of bySubject)
        for (const object of new Set(objects)) yield [predicate, subject, object];
  }

  *answers({ head, body, individuals }: Block, compare: Comparer, budget: Budget): Generator<Slot[]> {
    const run = { individuals, compare, budget };
    for (const bindings of this.#solve([body], new Map(), run)) yield head.map((slot) => bindings.get(slot) ?? slot);
  }

  *#solve(goals: readonly Formula[], bindings: Bindings, run: Run): Generator<Bindings> {
    run.budget.spend();
    const valueOf = (slot: Slot | undefined): Slot | undefined =>
      slot !== undefined && isVariable(slot) ? bindings.get(slot) : slot;
    const cost = (goal: Formula): number => {
      if (goal.kind === 'join') return 0;
      if (goal.kind === 'compare') return valueOf(goal.left) && valueOf(goal.right) ? 0 : 9;
      if (goal.kind === 'within') return valueOf(goal.slot) ? 0 : 9;
      if (goal.kind === 'equal') return (valueOf(goal.left) ?? valueOf(goal.right)) ? 0 : 8;
      // A branch is finished before the next union is opened, or their choices would multiply.
      if (goal.kind !== 'scan') return 4;
      return (valueOf(goal.subject) ?? valueOf(goal.object)) ? (goal.object === undefined ? 1 : 2) : 3;
    };
    if (goals.length === 0) return yield bindings;
    const goal = goals.reduce((best, other) => (cost(other) < cost(best) ? other : best));
    const rest = goals.toSpliced(goals.indexOf(goal), 1);
    const given = (...pairs: (readonly [Slot | undefined, Slot])[]): Iterable<Bindings> => {
      const more = new Map(bindings);
      const fits = pairs.every(
        ([slot, value]) => slot === undefined || (isVariable(slot) ? memo(more, slot, () => value) : slot) === value,
      );
      return fits ? this.#solve(rest, more, run) : [];
    };

    switch (goal.kind) {
      case 'join':
        return yield* this.#solve([...goal.parts, ...rest], bindings, run);
      case 'union':
        for (const branch of goal.branches) yield* this.#solve([branch, ...rest], bindings, run);
        return;
      case 'compare': {
        const [left, right] = [valueOf(goal.left)!, valueOf(goal.right)!];
        return yield* (goal.byIdentity ? left !== right : run.compare(goal.operator, left, right)) ? given() : [];
      }
      case 'within':
        return yield* isIn(goal.portion, termFromKey(valueOf(goal.slot)!) as Literal) ? given() : [];
      case 'equal': {
        const value = (valueOf(goal.left) ?? valueOf(goal.right))!;
        return yield* given([goal.left, value], [goal.right, value]);
      }
      case 'reach':
        for (const subject of this.#reach(goal)) yield* given([goal.subject, subject]);
        return;
      case 'scan': {
        const backwards = !valueOf(goal.subject) && !!valueOf(goal.object);
        const [from, to] = backwards ? [goal.object!, goal.subject] : [goal.subject, goal.object];
        for (const subject of goal.universal ? run.individuals : []) yield* given([from, subject]);
        for (const predicate of goal.predicates) {
          const id = backwards ? -predicate : predicate;
          for (const subject of valueOf(from) ? [valueOf(from)!] : (this.#objects.get(id)?.keys() ?? []))
            for (const object of this.objects(id, subject)) yield* given([from, subject], [to, object]);
        }
        return;
      }
      case 'table':
        throw new Error('SQL reached a query in memory.');
    }
  }

  #reach({ seeds, steps }: Reach): ReadonlySet<Slot> {
    const walk = new Walk<Slot>(reversed(steps), (subject, id) => this.objects(id, subject));
    for (const { state, predicates } of seeds)
      for (const id of predicates) for (const subject of this.#objects.get(id)?.keys() ?? []) walk.add(subject, state);
    return runNow(walk.finish()).in(0);
  }
}
