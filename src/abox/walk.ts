import { memo } from '../logic/collections.ts';
import type { PredicateId } from '../logic/facts.ts';
import type { Reach } from '../rewriting/algebra.ts';
import type { Task } from './tasks.ts';

type Steps = Reach['steps'];

export const reversed = (steps: Steps): Steps =>
  steps.map(({ from, predicates, to }) => ({ from: to, predicates: predicates.map((id) => -id), to: from }));

/** Runs an automaton along edges, breadth first: the pairs of a node and a state that it comes to. */
export class Walk<N> {
  readonly #steps: Steps;
  readonly #neighbours: (node: N, id: PredicateId) => Iterable<N>;
  readonly #seen: Set<N>[] = [];
  #wave: (readonly [N, number])[] = [];

  constructor(steps: Steps, neighbours: (node: N, id: PredicateId) => Iterable<N>) {
    this.#steps = steps;
    this.#neighbours = neighbours;
  }

  add(node: N, state: number): this {
    const seen = (this.#seen[state] ??= new Set());
    if (seen.size < seen.add(node).size) this.#wave.push([node, state]);
    return this;
  }

  in(state: number): ReadonlySet<N> {
    return this.#seen[state] ?? new Set();
  }

  /** `read` is told, a step at a time, whose neighbours are needed next. */
  *finish(read?: (wanted: (readonly [N, PredicateId])[]) => Task<void>): Task<this> {
    const leaving = memo(byState, this.#steps, () => Map.groupBy(this.#steps, ({ from }) => from));
    for (let wave; (wave = this.#wave).length > 0;) {
      this.#wave = [];
      if (read)
        yield* read(
          wave.flatMap(([node, state]) =>
            (leaving.get(state) ?? []).flatMap(({ predicates }) => predicates.map((id) => [node, id] as const)),
          ),
        );
      for (const [node, state] of wave)
        for (const { predicates, to } of leaving.get(state) ?? [])
          for (const id of predicates) for (const neighbour of this.#neighbours(node, id)) this.add(neighbour, to);
    }
    return this;
  }
}

const byState = new WeakMap<Steps, Map<number, Steps>>();
