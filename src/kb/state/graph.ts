import { append, memo } from '../../logic/collections.ts';
import type { PredicateId, StoredFact } from '../../logic/facts.ts';
import { isValue } from '../../logic/terms.ts';
import { directionsOf } from '../../rewriting/predicate-index.ts';
import { readOtherObjects, readSignatures } from '../../store/facts.ts';
import { inRuns } from '../../store/orm.ts';
import type { StoredPredicate } from '../../theory/predicates.ts';
import { Lookahead } from './lookahead.ts';
import { pagesOf } from './ranges.ts';
import type { View } from './session.ts';

type Edges = Map<PredicateId, Set<Node>>;

/** An individual or a value. */
export class Node {
  readonly key: string;
  /** The predicates that it has in the database, each with whether it is its own object. Undefined until read. */
  stored: Map<PredicateId, boolean> | undefined;
  /** Its stored objects, for the predicates that have been followed. */
  followed: Map<PredicateId, Node[]> | undefined;
  added: Edges | undefined;
  removed: Edges | undefined;
  /** For a predicate, a stored object that is not removed, or null. */
  others: Map<PredicateId, Node | null> | undefined;

  constructor(key: string) {
    this.key = key;
  }

  get isValue(): boolean {
    return isValue(this.key);
  }
}

/** The object of a class fact. */
const NONE = new Node('');

const NODES_AT_ONCE = 2000;

/** The facts as they will be after a write: its changes over the database, of which only what is asked for is read. */
export class Graph {
  readonly nodes = new Map<string, Node>();
  readonly #view: View;
  /** The predicates whose stored facts count. */
  readonly #stored: ReadonlyMap<PredicateId, StoredPredicate>;
  readonly #lookahead: Lookahead;

  constructor(view: View, stored: readonly StoredPredicate[]) {
    this.#view = view;
    this.#lookahead = new Lookahead(view);
    this.#stored = new Map(stored.map((predicate) => [predicate.id, predicate]));
  }

  node(key: string): Node {
    let node = this.nodes.get(key);
    if (!node) this.nodes.set(key, (node = new Node(key)));
    return node;
  }

  /** Unless `isNeeded`, it only matters that the subject and the object have some such fact. */
  add([id, subject, object]: StoredFact, isNeeded = true): void {
    this.#change('added', 'removed', id, this.node(subject), object === null ? NONE : this.node(object), isNeeded);
  }

  remove([id, subject, object]: StoredFact): void {
    this.#change('removed', 'added', id, this.node(subject), object === null ? NONE : this.node(object), true);
  }

  #change(
    into: 'added' | 'removed',
    from: 'added' | 'removed',
    id: PredicateId,
    subject: Node,
    object: Node,
    isNeeded: boolean,
  ): void {
    const note = (node: Node, along: PredicateId, other: Node): void => {
      const objects = memo((node[into] ??= new Map()), along, () => new Set<Node>());
      if (isNeeded || objects.size === 0 || other === node) objects.add(other);
      node[from]?.get(along)?.delete(other);
      if (into === 'removed') node.others?.delete(along);
    };
    note(subject, id, object);
    if (object !== NONE && (isNeeded || !object.isValue)) note(object, -id, subject);
  }

  /** Reads what `signature` needs. */
  async load(nodes: Iterable<Node>): Promise<void> {
    const all = [...new Set(nodes)];
    const unread = all.filter((node) => !node.stored);
    for (const node of unread) node.stored = new Map();
    if (this.#stored.size === 0) return;
    const { id: kb } = this.#view.snapshot.header;
    const properties = [...this.#stored.values()]
      .filter(({ holds, derived }) => holds !== 'class' && derived !== 'chained')
      .flatMap(directionsOf);
    const individuals = unread.filter(({ isValue }) => !isValue);
    for (let at = 0; at < individuals.length; at += NODES_AT_ONCE) {
      const run = individuals.slice(at, at + NODES_AT_ONCE);
      const rows = await this.#view.fetch(
        readSignatures(
          kb,
          run.map(({ key }) => key),
          properties,
        ),
      );
      for (const [index, id, loops] of rows)
        if (this.#stored.has(Math.abs(id))) run[index]!.stored!.set(id, loops === 1);
    }
    await this.findOthers(all.flatMap((node) => [...(node.removed?.keys() ?? [])].map((id) => [node, id] as const)));
  }

  async findOthers(wanted: readonly (readonly [Node, PredicateId])[]): Promise<void> {
    const open = wanted
      .filter(
        ([node, id]) =>
          node.stored!.has(id) && !node.others?.has(id) && this.#stored.get(Math.abs(id))!.holds !== 'class',
      )
      .map(([node, id]) => [id, node.key, [...(node.removed?.get(id) ?? [])].map(({ key }) => key)] as const);
    for (const run of inRuns(open, ([, key, gone]) => key.length + gone.join().length)) {
      const found = await this.#view.fetch(readOtherObjects(this.#view.snapshot.header.id, run));
      run.forEach(([id, key], at) =>
        (this.node(key).others ??= new Map()).set(id, found[at] ? this.node(found[at]) : null),
      );
    }
  }

  /** The predicates that a loaded node has after the changes, each with whether it is its own object. */
  signature(node: Node): Map<PredicateId, boolean> {
    const signature = new Map<PredicateId, boolean>();
    for (const [id, loops] of node.stored!) {
      const removed = node.removed?.get(id);
      if (!removed?.size || node.others?.get(id)) signature.set(id, loops && !removed?.has(node));
    }
    for (const [id, objects] of node.added ?? [])
      if (objects.size > 0) signature.set(id, signature.get(id) || objects.has(node));
    return signature;
  }

  /** One object, if the node has any. It needs `findOthers`. */
  witness(node: Node, id: PredicateId): Node | undefined {
    return node.added?.get(id)?.values().next().value ?? node.others?.get(id) ?? undefined;
  }

  /** Reads what `neighbours` needs. */
  async follow(wanted: Iterable<readonly [Node, PredicateId]>): Promise<void> {
    const byPredicate = new Map<PredicateId, Node[]>();
    for (const [node, id] of wanted) {
      const predicate = this.#stored.get(Math.abs(id));
      if (!predicate || node.followed?.has(id)) continue;
      if (node.stored && !node.isValue && predicate.derived !== 'chained' && !node.stored.has(id)) continue;
      (node.followed ??= new Map()).set(id, []);
      append(byPredicate, id, node);
    }
    if (byPredicate.size === 0) return;
    const frontier = new Set<string>();
    const read = async (predicate: PredicateId, nodes: readonly Node[]): Promise<void> => {
      for (const run of inRuns(nodes, ({ key }) => key.length))
        for await (const page of pagesOf(this.#view, { predicate, subjects: run.map(({ key }) => key) }))
          for (const [, subject, object] of page) {
            this.node(subject).followed!.get(predicate)!.push(this.node(object!));
            frontier.add(object!);
          }
    };
    await Promise.all([...byPredicate].map(([predicate, nodes]) => read(predicate, nodes)));
    await this.#readAhead([...byPredicate.keys()], [...frontier]);
  }

  async #readAhead(used: readonly PredicateId[], frontier: readonly string[]): Promise<void> {
    const isStep = (id: PredicateId): boolean => this.#stored.get(Math.abs(id))!.derived !== 'chained';
    const { along, facts } = await this.#lookahead.after(used.filter(isStep), frontier);
    const found: Node[] = [];
    for (const [subject, edges] of facts) {
      const followed = (this.node(subject).followed ??= new Map());
      for (const id of along) followed.set(id, []);
      for (const [id, , object] of edges) {
        followed.get(id)!.push(this.node(object!));
        found.push(this.node(subject), this.node(object!));
      }
    }
    await this.load(found.filter(({ stored }) => !stored));
  }

  neighbours(node: Node, id: PredicateId): Iterable<Node> {
    const [stored, added, removed] = [node.followed?.get(id), node.added?.get(id), node.removed?.get(id)];
    if (!stored) return added ?? [];
    return new Set([...stored.filter((other) => !removed?.has(other)), ...(added ?? [])]);
  }
}
