import { Budget } from '../logic/budget.ts';
import type { PredicateId, StoredFact } from '../logic/facts.ts';
import { termFromKey } from '../logic/terms.ts';
import type { RoleId } from '../reasoner/saturation/roles.ts';
import type { FactGraph, Node } from './graph.ts';
import { type Task, together } from './tasks.ts';
import { reversed, Walk } from './walk.ts';

const MAX_STEPS = 20_000_000;
const MAX_EDGES = 3_000_000;

/**
 * The changes to the edges that chains imply between named individuals. Each individual whose paths cross a changed
 * edge gets its own worked out afresh, so a retraction needs no case of its own.
 *
 *     r₁(a₀, a₁)  …  rₙ(aₙ₋₁, aₙ)   r₁ ∘ … ∘ rₙ ⊑ s  ⟹  s(a₀, aₙ)
 */
export function* chainedEdges(graph: FactGraph): Task<{ added: StoredFact[]; removed: StoredFact[] }> {
  const { catalogue } = graph;
  const { chains, roles } = catalogue.form;
  const ofValues =
    chains.heads.length > 0
      ? catalogue.properties.filter(({ predicate }) => predicate.holds === 'values' && predicate.derived !== 'chained')
      : [];
  const [added, removed]: [StoredFact[], StoredFact[]] = [[], []];
  const work = new Budget(MAX_STEPS, 'The property chains have too many paths through these facts.');
  const edges = new Budget(MAX_EDGES, `The property chains would imply more than ${MAX_EDGES} facts in one write.`);
  const changed = [...graph.nodes.values()].filter((node) => node.added ?? node.removed);
  const follow = graph.follow.bind(graph);
  const neighbours = (node: Node, id: PredicateId): Iterable<Node> => {
    const found = graph.neighbours(node, id);
    work.spend(found.size);
    return found;
  };

  for (const head of chains.heads) {
    const { transitions, finals } = chains.automaton(head);
    // A mixed property's value can end a path, but cannot be the subject of an edge.
    const along = (role: RoleId): PredicateId[] => [
      ...catalogue.along(role),
      ...(roles.role(head).inverse
        ? []
        : ofValues.filter((edge) => roles.implies(edge.role, role)).map(({ id }) => id)),
    ];
    const steps = transitions.flat().map(({ from, role, to }) => ({ from, predicates: along(role), to }));
    const crossing = new Walk(reversed(steps), neighbours);
    for (const node of changed)
      for (const { from, predicates } of steps)
        if (predicates.some((id) => node.added?.get(id)?.size || node.removed?.get(id)?.size)) crossing.add(node, from);
    const starts = [...(yield* crossing.finish(follow)).in(0)];
    if (starts.length === 0) continue;

    const chained = catalogue.edge('chained', head);
    const stored = catalogue.properties
      .filter(({ predicate, role }) => predicate.derived === 'chained' && role === head)
      .map(({ id }) => id);
    const ahead = starts.reduce((walk, start) => walk.add(start, 0), new Walk(steps, neighbours));
    if (graph.source)
      yield* together([
        ahead.finish(follow),
        follow(starts.flatMap((start) => stored.map((id) => [start, id] as const))),
      ]);

    const direct = along(head);
    for (const start of starts) {
      const walk = yield* new Walk(steps, neighbours).add(start, 0).finish();
      const ends = new Set([...finals].flatMap((state) => [...walk.in(state)]));
      for (const id of direct) for (const end of graph.neighbours(start, id)) ends.delete(end);
      const before = new Set(stored.flatMap((id) => [...graph.neighbours(start, id)]));
      const edgeTo = ({ key, isValue }: Node): StoredFact => [
        isValue ? catalogue.edge('chained', head, termFromKey(key)) : chained,
        start.key,
        key,
      ];
      const fresh = ends.difference(before);
      edges.spend(fresh.size);
      for (const end of fresh) added.push(edgeTo(end));
      for (const end of before.difference(ends)) removed.push(edgeTo(end));
    }
  }
  return { added, removed };
}
