import { memo } from '../../logic/collections.ts';
import type { RoleId } from '../saturation/roles.ts';
import type { ConceptId } from './concepts.ts';
import type { Graph } from './graph.ts';
import type { Edge, Node } from './node.ts';

/**
 * Keeps the graph finite. A node is blocked by one that was expanded earlier, anywhere in the graph, if a copy of that
 * one's tree could take its place. So it looks at the two parents only as far as the labels' restrictions do, as the
 * optimised pairwise blocking of Horrocks and Sattler (2002) does.
 */
export class Blocking {
  readonly #graph: Graph;
  /** By their core, in the order of their ranks. */
  readonly #expanded = new Map<ConceptId, Node[]>();
  #ranks = 0;

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  /** Whether the node needs no expansion. Otherwise it counts as expanded from now on. */
  spares(node: Node): boolean {
    if (!node.parent) return false;
    if (!isPresent(node.parent)) return true;
    if (node.range || (node.rank < Infinity && !node.blocker)) return false;
    if (this.#block(node)) return true;
    if (node.rank < Infinity) return false;
    // Labels grow from below, so a cycle may show only in the ancestors.
    const ancestors: Node[] = [];
    for (let above = node.parent; above.parent; above = above.parent) ancestors.push(above);
    this.#graph.budget.spend(ancestors.length >> 2);
    if (ancestors.some(({ core }) => core === node.core) && ancestors.findLast((above) => this.#block(above)))
      return true;
    this.#graph.set(node, 'rank', this.#ranks++);
    this.#graph.push(
      memo(this.#expanded, node.core, () => []),
      node,
    );
    return false;
  }

  /** Schedules the blocked nodes that a change may have freed, and says whether there are any. */
  reconsider(): boolean {
    const graph = this.#graph;
    const [changed, doubted] = [new Set<Node>(), new Set<Node>()];
    for (; graph.changed; graph.changed = graph.changed.rest) changed.add(graph.changed.node);
    const doubt = (node: Node): void => {
      if (node.blocker) doubted.add(node);
      if (node.blocked) for (const other of node.blocked) if (other.blocker === node) doubted.add(other);
    };
    for (const node of changed) {
      graph.budget.spend(1 + (node.edges.length >> 3));
      doubt(node);
      for (const { to } of node.edges) if (to.parent === node) doubt(to);
    }
    for (const node of doubted) if (!node.isGone && !this.#fits(node.blocker!, node)) graph.schedule(node);
    return graph.agenda !== null;
  }

  #block(node: Node): boolean {
    const graph = this.#graph;
    const old = node.blocker;
    if (old && this.#fits(old, node)) return true;
    const blocker = this.#expanded.get(node.core)?.find((other) => other.rank < node.rank && this.#fits(other, node));
    graph.set(node, 'blocker', blocker);
    if (blocker) graph.push((blocker.blocked ??= []), node);
    // Its tree leaves the model, or comes back.
    if (node.rank < Infinity && !old !== !blocker)
      for (const tree = [node]; tree.length > 0;) {
        const member = tree.pop()!;
        graph.budget.spend();
        graph.touch(member);
        if (!blocker) graph.schedule(member);
        for (const child of member.children) tree.push(child);
      }
    return !!blocker;
  }

  #fits(blocker: Node, node: Node): boolean {
    const graph = this.#graph;
    const { terminology, entries } = graph;
    const { subsetBlocking, anywhereBlocking } = terminology.optimisations;
    graph.budget.spend();
    if (blocker.isGone || blocker.blocker || node.label.size > blocker.label.size) return false;
    if (!subsetBlocking && node.label.size < blocker.label.size) return false;
    for (const concept of node.label.keys()) if (!blocker.label.has(concept)) return false;
    graph.budget.spend(blocker.label.size >> 2);
    if (!isPresent(blocker) || !(anywhereBlocking || isAbove(blocker, node))) return false;

    // A copy that led to a name for no reason would join individuals by paths that then all have to be refuted.
    if (blocker.existentials.some((one) => entries[entries[one]!.filler]!.kind === 'nominal' && !node.label.has(one)))
      return false;

    const [parent, own] = [node.parent!, blocker.parent!];
    const [up, ownUp] = [node.edgesTo(parent), blocker.edgesTo(own)];
    const leads = (edges: readonly Edge[], role: RoleId): boolean =>
      edges.some((edge) => terminology.implies(edge.role, role));
    const counts = (edges: readonly Edge[], end: Node, restriction: ConceptId): boolean =>
      leads(edges, entries[restriction]!.role) && graph.holds(end, entries[restriction]!.filler) !== undefined;
    return (
      // The copy asks nothing new of the parent,
      blocker.universals.every((one) => !leads(up, entries[one]!.role) || counts(up, parent, one)) &&
      // can count on it as the blocker does on its own,
      blocker.existentials.every((one) => !counts(ownUp, own, one) || counts(up, parent, one)) &&
      blocker.maximums.every((one) => !counts(up, parent, one) || counts(ownUp, own, one)) &&
      // is counted by it as the node is,
      parent.maximums.every((one) => {
        const { role, filler } = entries[one]!;
        return !leads(up, role ^ 1) || node.label.has(filler) === blocker.label.has(filler);
      }) &&
      // and does not have it as a neighbour twice.
      (parent === own || !!parent.parent || blocker.edgesTo(parent).length === 0)
    );
  }
}

/** Whether neither it nor an ancestor is blocked. */
export function isPresent(node: Node): boolean {
  for (let at: Node | undefined = node; at; at = at.parent) if (at.blocker) return false;
  return true;
}

const isAbove = (above: Node, { parent }: Node): boolean => !!parent && (parent === above || isAbove(above, parent));
