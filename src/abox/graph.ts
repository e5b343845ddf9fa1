import { append, concatenated, memo } from '../logic/collections.ts';
import { isMapped, type PredicateId, type StoredFact } from '../logic/facts.ts';
import { isValue } from '../logic/terms.ts';
import { directionsOf, type Predicate } from '../rewriting/predicate-index.ts';
import type { Catalogue } from './catalogue.ts';
import type { FactSource, Signature } from './fact-source.ts';
import { Lookahead } from './lookahead.ts';
import { type Task, wait } from './tasks.ts';

type Edges = Map<PredicateId, Set<Node>>;

/** An individual or a value. */
export class Node {
  readonly key: string;
  /** As the source has it. Undefined until read. */
  stored: Signature | undefined;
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

const NOBODY: ReadonlySet<Node> = new Set();

const keyOf = ({ key }: Node): string => key;

/**
 * Facts in memory: all there are, or else changes over a source, of which only what is asked for is read. The changes
 * are those of a write, or what a question supposes.
 */
export class FactGraph {
  readonly nodes = new Map<string, Node>();
  readonly catalogue: Catalogue;
  source: FactSource | undefined;
  /** Is told of each change. */
  watcher: ((side: 'added' | 'removed', fact: StoredFact) => void) | undefined;
  /** The facts that have been added since someone last set it. */
  additions: StoredFact[] | undefined;
  /** The predicates whose facts in the source count. */
  readonly #stored = new Map<PredicateId, Predicate>();
  readonly #lookahead = new Lookahead();

  constructor(catalogue: Catalogue) {
    this.catalogue = catalogue;
  }

  /** From now on, the facts that the source has of these predicates count too. */
  over(source: FactSource, predicates: readonly Predicate[]): this {
    this.source = source;
    for (const predicate of predicates) {
      this.#stored.set(predicate.id, predicate);
      this.catalogue.add(predicate);
    }
    for (const node of this.nodes.values()) node.stored = undefined;
    return this;
  }

  /** In each direction. */
  get storedPredicates(): PredicateId[] {
    return [...this.#stored.values()].flatMap(directionsOf);
  }

  node(key: string): Node {
    let node = this.nodes.get(key);
    if (!node) this.nodes.set(key, (node = new Node(key)));
    return node;
  }

  /** Unless `isNeeded`, it only matters that the subject and the object have some such fact. */
  add(fact: StoredFact, isNeeded = true): void {
    this.#change('added', 'removed', fact, isNeeded);
  }

  remove(fact: StoredFact): void {
    this.#change('removed', 'added', fact, true);
  }

  endsOf([, subject, object]: StoredFact): Node[] {
    return object === null ? [this.node(subject)] : [this.node(subject), this.node(object)];
  }

  #change(into: 'added' | 'removed', from: 'added' | 'removed', fact: StoredFact, isNeeded: boolean): void {
    const [id, subject, object] = [fact[0], this.node(fact[1]), fact[2] === null ? NONE : this.node(fact[2])];
    if (this.watcher && !subject[into]?.get(id)?.has(object)) this.watcher(into, fact);
    if (into === 'added' && this.additions && !subject.added?.get(id)?.has(object)) this.additions.push(fact);
    const note = (node: Node, along: PredicateId, other: Node): void => {
      const objects = memo((node[into] ??= new Map()), along, () => new Set<Node>());
      if (isNeeded || objects.size === 0 || other === node) objects.add(other);
      node[from]?.get(along)?.delete(other);
      if (into === 'removed') node.others?.delete(along);
    };
    note(subject, id, object);
    if (object !== NONE && (isNeeded || !object.isValue)) note(object, -id, subject);
  }

  /** Each once, from subject to object. */
  *changes(side: 'added' | 'removed', isWanted: (predicate: Predicate) => boolean): Generator<StoredFact> {
    for (const node of this.nodes.values())
      for (const [id, objects] of node[side] ?? [])
        if (id > 0 && isWanted(this.catalogue.get(id)))
          for (const object of objects) yield [id, node.key, object === NONE ? null : object.key];
  }

  /** With the node as their subject. */
  addedAt(node: Node, isWanted: (predicate: Predicate) => boolean): StoredFact[] {
    return [...(node.added ?? [])]
      .filter(([id]) => isWanted(this.catalogue.get(id)))
      .flatMap(([id, objects]) => [...objects].map((one): StoredFact => [id, node.key, one === NONE ? null : one.key]));
  }

  /** All that the individuals have after the changes, with them as the subjects. */
  *factsOf(nodes: readonly Node[], isWanted: (predicate: Predicate) => boolean): Task<StoredFact[]> {
    if (nodes.length === 0) return [];
    yield* this.load(nodes);
    const isClass = (id: PredicateId): boolean => this.catalogue.get(id).holds === 'class';
    const held = nodes.flatMap((node) =>
      [...this.signature(node).keys()]
        .filter((id) => isWanted(this.catalogue.get(id)))
        .map((id) => [node, id] as const),
    );
    yield* this.follow(held.filter(([, id]) => !isClass(id)));
    return held.flatMap(([node, id]): StoredFact[] =>
      isClass(id) ? [[id, node.key, null]] : [...this.neighbours(node, id)].map(({ key }) => [id, node.key, key]),
    );
  }

  /** Reads what `signature` needs. */
  *load(nodes: Iterable<Node>): Task<void> {
    const all = [...new Set(nodes)];
    const unread = all.filter((node) => !node.stored);
    for (const node of unread) if (!this.source || node.isValue) node.stored = new Map();
    if (!this.source) return;
    const properties = [...this.#stored.values()]
      .filter(({ holds, derived }) => holds !== 'class' && derived !== 'chained')
      .flatMap(directionsOf);
    const individuals = unread.filter(({ isValue }) => !isValue);
    const signatures = yield* wait(this.source.signatures(individuals.map(keyOf), properties));
    // Not before they have come, or a walk that runs meanwhile would take the nodes to have no edges.
    for (const [at, signature] of signatures.entries())
      individuals[at]!.stored ??= new Map([...signature].filter(([id]) => this.#stored.has(Math.abs(id))));
    yield* this.findOthers(all.flatMap((node) => [...(node.removed?.keys() ?? [])].map((id) => [node, id] as const)));
  }

  *findOthers(wanted: readonly (readonly [Node, PredicateId])[]): Task<void> {
    const open = wanted
      .filter(([node, id]) => node.stored!.has(id) && !node.others?.has(id) && this.catalogue.get(id).holds !== 'class')
      .map(([node, id]) => [id, node.key, [...(node.removed?.get(id) ?? [])].map(keyOf)] as const);
    if (open.length === 0) return;
    const found = yield* wait(this.source!.otherObjects(open));
    open.forEach(([id, key], at) =>
      (this.node(key).others ??= new Map()).set(id, found[at] ? this.node(found[at]) : null),
    );
  }

  /** Of a loaded node, after the changes. */
  signature(node: Node): Signature {
    const signature: Signature = new Map();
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
  *follow(wanted: Iterable<readonly [Node, PredicateId]>): Task<void> {
    const byPredicate = new Map<PredicateId, Node[]>();
    for (const [node, id] of wanted) {
      const predicate = this.#stored.get(Math.abs(id));
      if (!predicate || node.followed?.has(id)) continue;
      if (node.stored && !node.isValue && predicate.derived !== 'chained' && !node.stored.has(id)) continue;
      (node.followed ??= new Map()).set(id, []);
      append(byPredicate, id, node);
    }
    if (byPredicate.size === 0) return;
    const reads = [...byPredicate].map(([id, nodes]) => this.source!.allEdges(nodes.map(keyOf), id));
    const facts = concatenated(yield* wait(Promise.all(reads)));
    this.#take(facts);
    yield* this.#readAhead([...byPredicate.keys()], new Set(facts.map(([, , object]) => object!)));
  }

  #take(facts: readonly StoredFact[]): void {
    for (const [id, subject, object] of facts) this.node(subject).followed!.get(id)!.push(this.node(object!));
  }

  *#readAhead(used: readonly PredicateId[], frontier: ReadonlySet<string>): Task<void> {
    const steps = used.filter((id) => !isMapped(id) && this.catalogue.get(id).derived !== 'chained');
    const next = this.#lookahead.after(steps, frontier.size);
    if (!next) return;
    const facts = yield* wait(this.source!.ahead([...frontier], next.along, next.limit));
    for (const [, subject] of facts)
      for (const id of next.along) (this.node(subject).followed ??= new Map()).set(id, []);
    this.#take(facts);
    const found = facts.flatMap(([, subject, object]) => [this.node(subject), this.node(object!)]);
    yield* this.load(found.filter(({ stored }) => !stored));
  }

  neighbours(node: Node, id: PredicateId): ReadonlySet<Node> {
    const [stored, added, removed] = [node.followed?.get(id), node.added?.get(id), node.removed?.get(id)];
    if (!stored) return added ?? NOBODY;
    return new Set([...stored.filter((other) => !removed?.has(other)), ...(added ?? [])]);
  }
}
