import { memo } from '../../logic/collections.ts';
import type { PredicateId } from '../../logic/facts.ts';
import { type Formula, partsOf, type Scan, variablesOf } from '../../rewriting/algebra.ts';
import { isVariable, type Slot } from '../../rewriting/flatten.ts';
import { extentOf } from './within.ts';

export interface PredicateStatistics {
  readonly facts: number;
  readonly subjects: number;
  /** Zero for a class. */
  readonly objects: number;
}

export type Statistics = (predicate: PredicateId) => PredicateStatistics;

/** For each bound variable, about how many values it ranges over. */
export type Domains = ReadonlyMap<Slot, number>;

/** What joining a formula does to each row so far. */
interface Effect {
  readonly factor: number;
  /** Index look-ups. */
  readonly probes: number;
  readonly binds: readonly (readonly [Slot, number])[];
}

/** One loop of a select, or one of its conditions. */
export interface Step {
  readonly parts: readonly Formula[];
  readonly isTest: boolean;
}

export interface Estimate {
  /** In rows read. */
  readonly cost: number;
  readonly answers: number;
}

const NOT_YET: Effect = { factor: Infinity, probes: 0, binds: [] };
/** A table has no index, so it has to drive the join. */
const TABLE_FIRST = 1e-9;
const COMPARISON_SELECTIVITY = 0.3;
/** Low, since the index of ranks is read only if the range proves narrow. */
const RANGE_SELECTIVITY = 0.1;
/** A look-up costs about as much as reading this many rows in order. */
const PROBE_COST = 4;

/** Orders joins by estimates from per-predicate counts. SQLite's own planner sees one table, and cannot. */
export class JoinOrder {
  readonly #statistics: Statistics;
  readonly #totals = new Map<Scan, PredicateStatistics>();
  readonly #unions = new Map<Formula, Map<string, Effect>>();

  constructor(statistics: Statistics) {
    this.#statistics = statistics;
  }

  /** Tries each part as the first, or each of `starts` if there are any, and goes on greedily. */
  of(parts: readonly Formula[], bound: Domains, starts: readonly Formula[] = []): readonly Formula[] {
    if (parts.length <= 1) return parts;
    const plans = (starts.length > 0 ? starts : parts).map((first) => this.#greedy(parts, bound, first));
    return plans.reduce((best, plan) => (plan.cost < best.cost ? plan : best)).order;
  }

  /** About how many rows loops in this order read, and how many answers they give. A test stops at its first match. */
  estimate(steps: readonly Step[], head: readonly Slot[]): Estimate {
    const domains = new Map<Slot, number>();
    let [rows, cost] = [1, 0];
    for (const { parts, isTest } of steps) {
      const step = this.#greedy(parts, domains);
      cost += (rows * step.cost) / (isTest ? Math.max(1, step.factor) : 1);
      rows *= isTest ? Math.min(1, step.factor) : step.factor;
      if (!isTest) for (const [slot, size] of step.binds) domains.set(slot, size);
    }
    return {
      cost,
      answers: Math.min(
        rows,
        head.reduce((all, slot) => all * (domains.get(slot) ?? 1), 1),
      ),
    };
  }

  #greedy(parts: readonly Formula[], bound: Domains, first?: Formula): { order: Formula[]; cost: number } & Effect {
    const domains = new Map(bound);
    const left = new Set(parts);
    const order: Formula[] = [];
    let [factor, cost, probes] = [1, 0, 0];
    while (left.size > 0) {
      const candidates = first && order.length === 0 ? [first] : [...left];
      const [next, effect] = candidates
        .map((part) => [part, this.#effect(part, domains)] as const)
        .reduce((best, other) => (other[1].factor < best[1].factor ? other : best));
      probes += factor * effect.probes;
      cost += factor * (PROBE_COST * effect.probes + effect.factor);
      factor *= effect.factor;
      for (const [slot, size] of effect.binds) domains.set(slot, size);
      left.delete(next);
      order.push(next);
    }
    const binds = [...domains].filter(([slot]) => !bound.has(slot));
    return { order, cost: Number.isNaN(cost) ? Infinity : cost, factor, probes, binds };
  }

  #effect(formula: Formula, domains: Domains): Effect {
    const sizeOf = (slot: Slot): number | undefined => (isVariable(slot) ? domains.get(slot) : 1);
    switch (formula.kind) {
      case 'scan':
        return this.#scan(formula, sizeOf(formula.subject), formula.object ? sizeOf(formula.object) : undefined);
      case 'table':
        return {
          factor: TABLE_FIRST,
          probes: 0,
          binds: formula.slots.filter((slot) => !sizeOf(slot)).map((slot) => [slot, 1]),
        };
      case 'reach': {
        const found = formula.steps
          .flatMap(({ predicates }) => predicates)
          .reduce((sum, id) => sum + this.#statistics(id).subjects, 1);
        return sizeOf(formula.subject)
          ? { factor: COMPARISON_SELECTIVITY, probes: 1, binds: [] }
          : { factor: found, probes: 1, binds: [[formula.subject, found]] };
      }
      case 'within': {
        if (sizeOf(formula.slot)) return { factor: COMPARISON_SELECTIVITY, probes: 1, binds: [] };
        const values = formula.predicates.reduce((sum, id) => sum + this.#statistics(id).objects, 0);
        const found = Math.max(1, values * RANGE_SELECTIVITY);
        return extentOf(formula) ? { factor: found, probes: 1, binds: [[formula.slot, found]] } : NOT_YET;
      }
      case 'join':
        return this.#greedy(formula.parts, domains);
      case 'union': {
        const key = [...variablesOf(formula)].filter((slot) => domains.has(slot)).join();
        return memo(
          memo(this.#unions, formula, () => new Map<string, Effect>()),
          key,
          () => {
            const effects = formula.branches.map((branch) => this.#greedy(partsOf(branch), domains));
            const sum = (field: 'factor' | 'probes'): number => effects.reduce((total, one) => total + one[field], 0);
            return { factor: sum('factor'), probes: sum('probes'), binds: effects.flatMap(({ binds }) => binds) };
          },
        );
      }
      default: {
        const [left, right] = [sizeOf(formula.left), sizeOf(formula.right)];
        if (left && right) return { factor: COMPARISON_SELECTIVITY, probes: 1, binds: [] };
        const size = left ?? right;
        if (formula.kind === 'compare' || !size) return NOT_YET;
        return { factor: 1, probes: 0, binds: [[left ? formula.right : formula.left, size]] };
      }
    }
  }

  /** Assumes that the smaller of two sets of values lies within the larger. */
  #scan(scan: Scan, from: number | undefined, to: number | undefined): Effect {
    const { facts, subjects, objects } = this.#total(scan);
    const probes = scan.predicates.size;
    const binds: [Slot, number][] = from ? [] : [[scan.subject, subjects]];
    if (scan.object === undefined) return { factor: from ? Math.min(1, subjects / from) : subjects, probes, binds };
    if (!to) binds.push([scan.object, objects]);
    const factor = facts / (from ? Math.max(from, subjects) : 1) / (to ? Math.max(to, objects) : 1);
    return { factor, probes, binds };
  }

  #total(scan: Scan): PredicateStatistics {
    return memo(this.#totals, scan, () => {
      const all = [...scan.predicates].map(this.#statistics);
      // Predicates that imply the same atom overlap: this is between their largest count and the sum of all.
      const distinct = (field: 'subjects' | 'objects'): number =>
        Math.sqrt(all.reduce((sum, one) => sum + one[field] ** 2, 0)) || 1;
      return {
        facts: all.reduce((sum, { facts }) => sum + facts, 0) || 1,
        subjects: distinct('subjects'),
        objects: distinct('objects'),
      };
    });
  }
}
