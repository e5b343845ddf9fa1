import { append, memo } from '../logic/collections.ts';
import type { PredicateId, StoredFact } from '../logic/facts.ts';
import { isBlank } from '../logic/terms.ts';
import type { Key } from '../reasoner/saturation/limits.ts';
import { inverse, type RoleId } from '../reasoner/saturation/roles.ts';
import type { Deriver, Typing } from './deriver.ts';
import type { FactGraph, Node } from './graph.ts';
import type { Task } from './tasks.ts';
import type { EqualNames } from './equality-names.ts';

const backwards = (path: readonly RoleId[]): RoleId[] => path.map(inverse).reverse();

/** Merges the named instances of a class that agree on its key. */
export class KeyRule implements Deriver {
  readonly #graph: FactGraph;
  readonly #typing: Typing;
  readonly #names: EqualNames;
  readonly #leavesNamed: boolean;

  /** If it `leavesNamed`, two unique names with one key are left for a check of the constraint to find. */
  constructor(graph: FactGraph, typing: Typing, names: EqualNames, leavesNamed: boolean) {
    this.#graph = graph;
    this.#typing = typing;
    this.#names = names;
    this.#leavesNamed = leavesNamed;
  }

  #isStep(id: PredicateId, step: RoleId): boolean {
    const { catalogue } = this.#graph;
    const role = catalogue.isLogical(id) ? catalogue.role(id) : undefined;
    return role !== undefined && catalogue.get(id).derived !== 'chained' && catalogue.form.roles.implies(role, step);
  }

  /** Where the path leads from each of the nodes. */
  *#endsOf(starts: readonly Node[], path: readonly RoleId[]): Task<Node[][]> {
    let ends = starts.map((start) => [start]);
    for (const step of starts.length > 0 ? path : []) {
      const along = this.#graph.catalogue.properties
        .flatMap(({ id, predicate }) => (predicate.holds === 'values' ? [id, -id] : id))
        .filter((id) => this.#isStep(id, step));
      yield* this.#names.follow([...new Set(ends.flat())].flatMap((node) => along.map((id) => [node, id] as const)));
      const known = new Map<Node, Node[]>();
      const next = (node: Node): Node[] => {
        const loops = !node.isValue && this.#typing.contextOf(node).loops.includes(step & ~1);
        return [...this.#names.neighbours(node, along), ...(loops ? [node] : [])];
      };
      ends = ends.map((nodes) => [...new Set(nodes.flatMap((node) => memo(known, node, () => next(node))))]);
    }
    return ends;
  }

  /** The nodes from which a path of the key comes to one of these steps. */
  *#startsOf({ paths }: Key, steps: readonly (readonly [Node, PredicateId])[]): Task<Node[]> {
    const starts: Node[][] = [];
    for (const path of paths)
      for (const [at, step] of path.entries()) {
        const nodes = steps.filter(([, id]) => this.#isStep(id, step)).map(([node]) => this.#names.find(node));
        starts.push((yield* this.#endsOf([...new Set(nodes)], backwards(path.slice(0, at)))).flat());
      }
    return starts.flat();
  }

  *doubt(forgotten: readonly Node[], lost: readonly StoredFact[]): Task<void> {
    const typing = this.#typing;
    if (this.#graph.catalogue.same === undefined) return;
    const steps = lost.flatMap((fact) =>
      this.#graph.endsOf(fact).map((end, at) => [end, at ? -fact[0] : fact[0]] as const),
    );
    for (const key of this.#graph.catalogue.form.keys) {
      const hasLeft = (node: Node): boolean =>
        typing.formerContextOf(node).subsumers.has(key.concept) && !typing.contextOf(node).subsumers.has(key.concept);
      for (const node of [...forgotten.filter(hasLeft), ...(yield* this.#startsOf(key, steps))])
        this.#names.suspect(node);
    }
  }

  /** C(a)   C(b)   a and b reach the same end on each path  ⟹  a = b */
  *derive(changed: readonly Node[]): Task<void> {
    const typing = this.#typing;
    const steps = changed.flatMap((node) => [...(node.added?.keys() ?? [])].map((id) => [node, id] as const));
    for (const key of this.#graph.catalogue.form.keys) {
      const instancesAmong = (nodes: readonly Node[]): Node[] =>
        [...new Set(nodes)].filter(
          (node) => !this.#names.isAlias(node) && typing.contextOf(node).subsumers.has(key.concept),
        );
      const hasJoined = (node: Node): boolean =>
        !!node.removed || !typing.formerContextOf(node).subsumers.has(key.concept);
      const starts = instancesAmong([...changed.filter(hasJoined), ...(yield* this.#startsOf(key, steps))]);
      const [first = []] = key.paths;
      const ends = new Set((yield* this.#endsOf(starts, first)).flat());
      const rivals = instancesAmong((yield* this.#endsOf([...ends], backwards(first))).flat());
      for (const twins of yield* this.#groups(rivals, key))
        if (!this.#leavesNamed || twins.filter((node) => !isBlank(node.key)).length < 2)
          for (const twin of twins) this.#names.equate(twins[0]!, twin);
    }
  }

  /** The sets of two or more that share an end on each path. */
  *#groups(nodes: readonly Node[], { paths }: Key): Task<(readonly Node[])[]> {
    let groups = [nodes];
    for (const path of paths) {
      const members = [...new Set(groups.flat())];
      const ends = new Map((yield* this.#endsOf(members, path)).map((own, at) => [members[at]!, own]));
      groups = groups.flatMap((group) => {
        const byEnd = new Map<Node, Node[]>();
        for (const node of group) for (const end of ends.get(node)!) append(byEnd, end, node);
        return [...byEnd.values()].filter(({ length }) => length > 1);
      });
    }
    return groups;
  }
}
