// OWL 2 forbids testing a role that chains imply for a loop, or against another role, since that is undecidable in
// general. Ontologies do it all the same, and the graph that was found mostly settles it.
import { reachable } from '../../logic/collections.ts';
import { inverse, type RoleId } from '../saturation/roles.ts';
import { isPresent } from './blocking.ts';
import { type Because, union } from './dependencies.ts';
import type { Graph } from './graph.ts';
import type { Edge, Node } from './node.ts';

interface Way {
  /** A blocked node and its blocker count as one. */
  readonly folds?: boolean;
  readonly takes?: (edge: Edge) => boolean;
}

/** Where the paths of the roles lead. */
export function ends(
  graph: Graph,
  start: Node,
  path: readonly RoleId[],
  { folds, takes }: Way = {},
): Map<Node, Because> {
  const { terminology } = graph;
  return path.reduce(
    (starts, role) => {
      const { transitions, finals } = terminology.chains.automaton(role);
      const reached = transitions.map(() => new Map<Node, Because>());
      const open: [Node, number][] = [];
      const reach = (node: Node, state: number, because: Because): void => {
        if (node.isGone || reached[state]!.has(node)) return;
        reached[state]!.set(node, because);
        open.push([node, state]);
      };
      for (const [node, because] of starts) reach(node, 0, because);
      for (const [node, state] of open) {
        const because = reached[state]!.get(node)!;
        graph.budget.spend(1 + ((node.edges.length * transitions[state]!.length) >> 3));
        for (const { role: step, to } of transitions[state]!)
          for (const edge of node.edges)
            if (terminology.implies(edge.role, step) && (!takes || takes(edge)))
              reach(edge.to, to, union(because, edge.because));
        if (folds) for (const twin of [node.blocker ?? node, ...(node.blocked ?? [])]) reach(twin, state, null);
      }
      return new Map([...finals].flatMap((state) => [...reached[state]!]));
    },
    new Map<Node, Because>([[start, null]]),
  );
}

/** The roles from each kind of unnamed individual to its parent, and those from any to a root. */
export function exitsOf(graph: Graph): Exits {
  const [up, over] = [new Map<string, RoleId[]>(), new Set<RoleId>()];
  graph.budget.spend(graph.nodes.length);
  for (const node of graph.nodes) {
    if (node.isGone || node.range || graph.hasName(node)) continue;
    const roles = node.edges.flatMap(({ role, to }) => (to === node.parent ? role : []));
    up.set(roles.join(), roles);
    for (const { role, to } of node.edges) if (!to.parent && to !== node.parent) over.add(role).add(inverse(role));
  }
  return { up: [...up.values()], over: [...over] };
}

export interface Exits {
  readonly up: readonly (readonly RoleId[])[];
  readonly over: readonly RoleId[];
}

/** Whether a path could go down an edge of a tree and come up it again, or leave the tree for a root. */
export function turns({ terminology }: Graph, path: readonly RoleId[], { up, over }: Exits, isLoop = false): boolean {
  const takes = (roles: readonly RoleId[], step: RoleId): boolean =>
    roles.some((role) => terminology.implies(role, step));
  const automata = path.map((role) => terminology.chains.automaton(role).transitions);
  const steps = automata.flat(2);
  if (steps.some(({ role }) => takes(over, role))) return true;
  return up.some((roles) => {
    const starts = steps.filter(({ role }) => takes(roles.map(inverse), role)).map(({ to }) => to);
    // A loop may start anywhere on its way, so its steps come in any order.
    if (isLoop) return starts.length > 0 && steps.some(({ role }) => takes(roles, role));
    const [transitions] = automata;
    const later = reachable(starts, (state) => transitions![state]!.map(({ to }) => to));
    return later.values().some((state) => transitions![state]!.some(({ role }) => takes(roles, role)));
  });
}

/** A path from a node back to itself, where its label forbids one, is a clash. */
export function checkLoops(graph: Graph): void {
  const turning = new Map<number, boolean>();
  for (const [node, concept] of graph.loopless) {
    if (node.isGone || !isPresent(node)) continue;
    const path = graph.entries[concept]!.operands;
    const because = ends(graph, node, path).get(node);
    if (because !== undefined) return graph.fail(union(because, node.label.get(concept)!));
    if (graph.doubts.has('NOT_SIMPLE') || !ends(graph, node, path, { folds: true }).has(node)) continue;
    if (!turning.has(concept)) turning.set(concept, turns(graph, path, exitsOf(graph), true));
    if (turning.get(concept)) graph.doubt('NOT_SIMPLE');
  }
}
