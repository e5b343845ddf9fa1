import { append } from '../../logic/collections.ts';
import { termKey } from '../../logic/terms.ts';
import { complement } from './concepts.ts';
import { type Because, union, unionOf } from './dependencies.ts';
import type { Graph } from './graph.ts';
import type { Node } from './node.ts';

/** Why two values of one individual must differ, apart from where they lie. Undefined if they need not. */
function mustDiffer(graph: Graph, a: Node, b: Node): Because | undefined {
  for (const [group, because] of a.groups ?? []) if (b.groups?.has(group)) return union(because, b.groups.get(group)!);
  for (const one of a.edges)
    for (const other of b.edges)
      if (graph.terminology.roles.exclude([one.role, other.role])) return union(one.because, other.because);
  for (const [concept, because] of a.label)
    if (graph.entries[concept]!.kind !== 'range' && b.label.has(complement(concept)))
      return union(because, b.label.get(complement(concept))!);
  return undefined;
}

/** More nodes in one group than there are values for them is a clash that no search has to find. */
function checkGroups(graph: Graph, nodes: readonly Node[]): void {
  const byGroup = new Map<number, Node[]>();
  for (const node of nodes) for (const group of node.groups?.keys() ?? []) append(byGroup, group, node);
  for (const [group, members] of byGroup) {
    const sets = new Map(members.map(({ range }) => [range!.values.key, range!.values]));
    if (([...sets.values()].reduce((a, b) => a.union(b)).size ?? Infinity) < members.length)
      graph.fail(unionOf(members.map((node) => union(node.groups!.get(group)!, node.range!.because))));
  }
}

/** It is a clash if the individual's values cannot be picked so that those differ that must (Motik and Horrocks, 2008). */
export function checkValues(graph: Graph, owner: Node): void {
  const { roles } = graph.terminology;
  const isBound = ({ groups, edges, label }: Node): boolean =>
    !!groups?.size ||
    edges.some(({ role }) => roles.sides(role).length > 0) ||
    label.keys().some((concept) => ['name', 'notName'].includes(graph.entries[concept]!.kind));
  if (!owner.edges.some(({ to }) => to.range)) return;
  const bound = owner.children.filter((child) => child.range && isBound(child));
  if (bound.length < 2) return;
  // One with a value for each node finds its own whatever the others take.
  const scarce = bound.filter(({ range }) => {
    const { size } = range!.values;
    if (size === undefined) graph.doubt('DATA_RANGE');
    return size !== undefined && size < bound.length;
  });
  checkGroups(graph, scarce);
  if (graph.clash !== undefined) return;

  graph.budget.spend(scarce.length ** 2);
  const listed = scarce.map((node) => ({ node, keys: node.range!.values.members(bound.length)?.map(termKey) }));
  const options = listed.filter(({ keys }) => keys).sort((a, b) => a.keys!.length - b.keys!.length);
  if (options.length < listed.length) graph.doubt('DATA_RANGE');
  let because = unionOf(scarce.map(({ range }) => range!.because));
  const earlier = options.map(({ node }, at) =>
    options.slice(0, at).flatMap((other, position) => {
      const reason = mustDiffer(graph, node, other.node);
      because = union(because, reason ?? null);
      return reason === undefined ? [] : position;
    }),
  );
  const picked = options.map(() => -1);
  for (let at = 0; at < options.length;) {
    if (at < 0) return graph.fail(because);
    graph.budget.spend(1 + earlier[at]!.length);
    const taken = new Set(earlier[at]!.map((other) => options[other]!.keys![picked[other]!]));
    const last = picked[at]!;
    picked[at] = options[at]!.keys!.findIndex((key, position) => position > last && !taken.has(key));
    at += picked[at]! < 0 ? -1 : 1;
  }
}
