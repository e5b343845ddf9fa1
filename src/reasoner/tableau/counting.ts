// Number restrictions.
import type { ConceptId } from './concepts.ts';
import { type Because, union, unionOf } from './dependencies.ts';
import type { Graph } from './graph.ts';
import type { Node } from './node.ts';

/** The node's neighbours that the restriction is about, each with why it is one. */
function counted(graph: Graph, node: Node, restriction: ConceptId): Map<Node, Because> {
  const { role, filler } = graph.entries[restriction]!;
  const found = new Map<Node, Because>();
  graph.budget.spend(1 + (node.edges.length >> 3));
  for (const { role: along, to, because } of node.edges) {
    if (!graph.terminology.implies(along, role) || to.isGone || found.has(to)) continue;
    const own = graph.holds(to, filler);
    if (own !== undefined) found.set(to, union(because, own));
  }
  return found;
}

/** A node in another tree that points to a root. It may stand for many elements of the model, or for none. */
const isStray = (root: Node, neighbour: Node): boolean =>
  !root.parent && !!neighbour.parent && neighbour.parent !== root;

/** Up to `most` nodes that are known to differ, and two that are not, if it came across any. */
function clique(
  graph: Graph,
  nodes: readonly Node[],
  most: number,
): { members: Node[]; because: Because; pair?: Node[] } {
  const byGroup = new Map<number, Node[]>();
  for (const node of nodes)
    for (const group of node.groups?.keys() ?? []) {
      const members = byGroup.get(group) ?? [];
      byGroup.set(group, members);
      if (members.push(node) === most)
        return { members, because: unionOf(members.map((one) => one.groups!.get(group)!)) };
    }
  const members: Node[] = [];
  let because: Because = null;
  let pair: Node[] | undefined;
  for (const node of nodes) {
    graph.budget.spend(1 + (members.length >> 1));
    const reasons = members.map((member) => graph.apart(member, node));
    const alike = reasons.indexOf(undefined);
    if (alike >= 0) pair ??= [members[alike]!, node];
    else {
      because = union(because, unionOf(reasons as Because[]));
      if (members.push(node) === most) break;
    }
  }
  return { members, because, ...(pair && { pair }) };
}

/** A definition gives an individual the existentials that it was recognised by, and which the facts already satisfy. */
export function isShown(graph: Graph, node: Node, existential: ConceptId): boolean {
  const { sign } = graph.entries[existential]!;
  return sign !== undefined && !node.parent && node.label.get(sign) === null;
}

/** (≥n r.C)(x)  ⟹  r(x, yᵢ), C(yᵢ) for n new nodes that differ, unless x has such. It says whether it made any. */
export function generate(graph: Graph, node: Node, concept: ConceptId): boolean {
  const { count, role, filler } = graph.entries[concept]!;
  const { terminology } = graph;
  if (isShown(graph, node, concept)) return false;
  if (count === 1 && terminology.isUniversal(role)) return false;
  const present = [...counted(graph, node, concept).keys()].filter((other) => !isStray(node, other));
  if (present.length >= count && (count === 1 || clique(graph, present, count).members.length === count)) return false;
  const because = node.label.get(concept)!;
  const group = count > 1 ? graph.newGroup() : undefined;
  const holdsValues = terminology.holdsValues(role);
  for (let made = 0; made < count && graph.clash === undefined; made++) {
    const child = holdsValues ? graph.value(node) : graph.individual(node, concept);
    graph.add(child, filler, because);
    graph.link(node, role, child, because);
    if (group !== undefined) graph.join(child, group, because);
  }
  return true;
}

/**
 * Applies what needs no choice, and otherwise gives two neighbours that are either the same or not.
 *
 *     (≤n r.C)(x)   r(x, yᵢ), C(yᵢ) for n + 1 nodes that differ  ⟹  clash
 *     (≤1 r.C)(x)   r(x, y), C(y)   r(x, z), C(z)  ⟹  y = z
 *
 * A root's n neighbours get names, and a stray node has to be one of them. That is the NI rule of Motik, Shearer and
 * Horrocks (2009), and keeps the copies of a blocker from being too many.
 *
 *     (≤n r.C)(a)   r(a, y), C(y) for a stray y  ⟹  {a₁, …, aₙ}(y)
 */
function enforce(graph: Graph, node: Node, concept: ConceptId): Node[] | undefined {
  const { concepts } = graph.terminology;
  const { count } = graph.entries[concept]!;
  const because = node.label.get(concept)!;
  const neighbours = counted(graph, node, concept);
  for (const [other, own] of neighbours) {
    if (!isStray(node, other)) continue;
    graph.budget.spend(count);
    const names = Array.from({ length: count }, (_, at) => concepts.nominal(`(${at} ${concept} ${node.key})`));
    graph.add(other, concepts.or(names), union(because, own));
    neighbours.delete(other);
  }
  if (neighbours.size <= count) return undefined;
  const nodes = [...neighbours.keys()];
  const reasonFor = (some: readonly Node[]): Because =>
    union(because, unionOf(some.map((one) => neighbours.get(one)!)));
  if (count === 1) {
    const [first, second] = nodes as [Node, Node];
    graph.merge(first, second, reasonFor([first, second]));
    graph.counting.add(node);
    return undefined;
  }
  const { members, because: apart, pair } = clique(graph, nodes, count + 1);
  if (members.length <= count) return pair;
  graph.fail(union(apart, reasonFor(members)));
  return undefined;
}

export function checkMaximums(graph: Graph, node: Node): void {
  for (const concept of node.maximums) {
    if (node.isGone || graph.clash !== undefined) return;
    if (!enforce(graph, node, concept)) continue;
    graph.set(node, 'isCrowded', true);
    graph.schedule(node);
  }
}

/** Two neighbours of which it has to be decided whether they are the same, if the node has too many. */
export function rivals(graph: Graph, node: Node): Node[] | undefined {
  for (const concept of node.maximums) {
    const pair = node.isGone || graph.clash !== undefined ? undefined : enforce(graph, node, concept);
    if (pair) return pair;
  }
  return undefined;
}
