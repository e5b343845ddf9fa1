import type { Literal } from '../../logic/terms.ts';
import type { ValueSet } from '../../logic/values/sets/value-set.ts';
import type { RoleId } from '../saturation/roles.ts';
import { type ConceptId, TOP } from './concepts.ts';
import type { Because } from './dependencies.ts';

/** Each is kept at both its ends, at the second under the inverse role. */
export interface Edge {
  readonly role: RoleId;
  readonly to: Node;
  readonly because: Because;
}

/** An element of the model being built: a root, which stands once, or an individual or value in a tree below one. */
export class Node {
  readonly id: number;
  /** Only a root has none. */
  readonly parent: Node | undefined;
  /** The existential that it was made for. */
  readonly core: ConceptId;
  /** Of a root: its individual's, or one that starts with a bracket. */
  key: string | undefined = undefined;
  readonly label = new Map<ConceptId, Because>();
  // The label's concepts of the kinds that are looked at again, in the order in which they came.
  readonly existentials: ConceptId[] = [];
  readonly unions: ConceptId[] = [];
  readonly universals: ConceptId[] = [];
  readonly maximums: ConceptId[] = [];
  /** How many of the existentials, and of the unions, are known to be satisfied. */
  metExistentials = 0;
  metUnions = 0;
  /** Whether it may have more neighbours than a maximum allows. */
  isCrowded = false;
  /** Those to nodes that are gone stay in the list. */
  readonly edges: Edge[] = [];
  /** The groups that it is in. The nodes of one group all differ. */
  groups: Map<number, Because> | undefined = undefined;
  /** Nodes with two different ones differ. */
  uniqueName: { readonly name: string; readonly because: Because } | undefined = undefined;
  /** It was merged into another node, or pruned with an ancestor that was. */
  isGone = false;
  merged: Pick<Edge, 'to' | 'because'> | undefined = undefined;
  /** The keys of the roots that were merged into it. */
  absorbed: string[] | undefined = undefined;

  /** Only a value has them: where it may lie, and why. */
  range: { readonly values: ValueSet; readonly because: Because } | undefined = undefined;
  /** If a fact gives the value. */
  literal: Literal | undefined = undefined;

  /** How many nodes were expanded before it, once it is. */
  rank = Infinity;
  /** The node that stands in for it. */
  blocker: Node | undefined = undefined;
  /** Those that it stands in for, or once did. */
  blocked: Node[] | undefined = undefined;

  constructor(id: number, parent?: Node, core = TOP) {
    this.id = id;
    this.parent = parent;
    this.core = core;
  }

  get children(): Node[] {
    const children = new Set<Node>();
    for (const { to } of this.edges) if (to.parent === this && !to.isGone) children.add(to);
    return [...children];
  }

  /** The edges to the other node, found from the end that has fewer. */
  edgesTo(other: Node): Edge[] {
    if (this.edges.length <= other.edges.length) return this.edges.filter(({ to }) => to === other);
    return other.edges
      .filter(({ to }) => to === this)
      .map(({ role, because }) => ({ role: role ^ 1, to: other, because }));
  }
}

/** A stack that a checkpoint can keep as it is. */
export type Stack = { readonly node: Node; readonly rest: Stack } | null;
