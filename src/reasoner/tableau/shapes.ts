import type { RoleId } from '../saturation/roles.ts';
import { isPresent } from './blocking.ts';
import type { ConceptId } from './concepts.ts';
import type { Graph } from './graph.ts';
import type { Edge, Node } from './node.ts';

/** What a query asks of the element that one of its variables stands for. */
export interface Shape {
  readonly classes: readonly ConceptId[];
  /** The other end of one that `isNamed` has to be a named individual or a known value. */
  readonly edges: readonly { readonly role: RoleId; readonly isNamed: boolean }[];
}

/** Whether the model may have an unnamed individual, or a value that no fact gives, of one of the shapes. */
export function hasUnnamed(graph: Graph, shapes: readonly Shape[]): boolean {
  const { terminology } = graph;
  const { chains } = terminology;
  // A value that can be any of many is in no answer.
  const isKnown = (node: Node): boolean =>
    node.range ? node.range.values.leastSize <= node.parent!.edges.length : graph.hasName(node);
  const fits = (node: Node, { classes, edges }: Shape): boolean => {
    const model = node.blocker ?? node;
    const own: readonly Edge[] = node.blocker
      ? [...node.edges, ...model.edges.filter(({ to }) => to !== model.parent)]
      : node.edges;
    return (
      classes.every((concept) => graph.holds(model, concept) !== undefined) &&
      edges.every(({ role, isNamed }) =>
        own.some(({ role: along, to }) => {
          if (to.isGone) return false;
          if (chains.isComposite(role)) return chains.isStep(along, role);
          return terminology.implies(along, role) && (!isNamed || isKnown(to));
        }),
      )
    );
  };
  graph.budget.spend(graph.nodes.length * shapes.length);
  return graph.nodes.some(
    (node) =>
      !node.isGone &&
      !node.literal &&
      !graph.hasName(node) &&
      (!node.parent || isPresent(node.parent)) &&
      shapes.some((shape) => fits(node, shape)),
  );
}
