import type { Deriver } from './deriver.ts';
import type { EqualNames } from './equality-names.ts';
import type { FactGraph } from './graph.ts';
import { done } from './tasks.ts';

/** Merges the individuals that reasoning by cases has found to be the same. `equated` is the predicate that says so. */
export const equatedRule = (graph: FactGraph, names: EqualNames, equated: number): Deriver => ({
  doubt(_forgotten, lost) {
    for (const fact of lost)
      if (Math.abs(fact[0]) === equated) for (const end of graph.endsOf(fact)) names.suspect(end);
    return done(undefined);
  },
  *derive(changed) {
    const steps = changed.flatMap((node) => (node.isValue ? [] : [equated, -equated].map((id) => [node, id] as const)));
    yield* graph.follow(steps);
    for (const [node, id] of steps) for (const other of graph.neighbours(node, id)) names.equate(node, other);
  },
});
