// Finds what a stored conclusion of a rule rests on.
import type { StoredFact } from '../logic/facts.ts';
import type { Saturation } from '../reasoner/saturation/saturation.ts';
import type { FactGraph, Node } from './graph.ts';
import { Materializer } from './materializer.ts';
import type { Task } from './tasks.ts';
import { Matcher, type Row, stepBudget } from './rules-matcher.ts';
import { programsOf, testsDifference } from './rules-programs.ts';
import { PresentState } from './rules-states.ts';

/** Edges, and individuals whose classes count. */
export interface Premises {
  readonly facts: StoredFact[];
  readonly individuals: Node[];
}

/** The graph of a refused write lacks its new types, so an individual may be in any class. */
class Unsettled extends PresentState {
  override isIn(node: Node): boolean {
    return !node.isValue;
  }
}

/** Those of up to `most` matches of each rule that concludes the fact. */
export function premiseFinder(
  graph: FactGraph,
  saturation: Saturation,
  most: number,
): (fact: StoredFact) => Task<Premises> {
  const typing = new Materializer(graph, saturation);
  const hasChanges = graph.nodes.values().some((node) => node.added);
  const state = new (hasChanges ? Unsettled : PresentState)(graph, typing, typing.names);
  const matcher = new Matcher(graph, state, stepBudget());
  return function* (fact) {
    const predicate = graph.catalogue.get(fact[0]);
    const ends = fact[0] > 0 ? graph.endsOf(fact) : graph.endsOf(fact).reverse();
    // What made two names equal now holds of their representative.
    const isEquation = predicate.derived === 'same';
    if (isEquation) ends.fill(ends[0]!);
    const premises: Premises = { facts: [], individuals: [] };
    for (const program of programsOf(saturation)) {
      const { name, places } = program.head;
      if (name !== (isEquation ? undefined : predicate.name) || places.length !== ends.length) continue;
      const rows: Row[] = [];
      yield* matcher.match(program, { places, tuples: [ends] }, (row) => rows.length < most && rows.push(row));
      if (rows.length > 0)
        premises.individuals.push(...program.constants.flatMap((key) => (key ? graph.node(key) : [])));
      for (const row of rows)
        for (const condition of program.conditions) {
          const [from, to] = condition.places.map((place) => row[place]!);
          if (condition.kind === 'class' || testsDifference(condition)) premises.individuals.push(from!, to ?? from!);
          if (condition.kind !== 'edge') continue;
          const [forwards, backwards] = [state.pathsOf(condition.role), state.pathsOf(condition.role, true)];
          const after = yield* state.walk(forwards, [[from!, 0]]);
          const before =
            forwards.isComposite &&
            (yield* state.walk(
              backwards,
              forwards.last.map((last) => [to!, last]),
            ));
          for (const step of forwards.steps)
            for (const node of after.in(step.from))
              for (const id of step.predicates)
                for (const end of graph.neighbours(node, id))
                  if (before ? before.in(step.to).has(end) : end === to) premises.facts.push([id, node.key, end.key]);
        }
    }
    // An edge that an axiom or a merger gives is found from its ends.
    const isGiven = ([id]: StoredFact): boolean => (graph.catalogue.get(id).derived ?? 'concluded') !== 'concluded';
    premises.individuals.push(...premises.facts.filter(isGiven).flatMap((one) => graph.endsOf(one)));
    return premises;
  };
}
