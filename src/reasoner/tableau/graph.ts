import type { Budget } from '../../logic/budget.ts';
import { memo } from '../../logic/collections.ts';
import { exceeded, limits } from '../../logic/limits.ts';
import type { Code } from '../../logic/sentences.ts';
import type { Axiom } from '../../logic/statements.ts';
import { type Literal, termKey } from '../../logic/terms.ts';
import { ValueSet } from '../../logic/values/sets/value-set.ts';
import { inverse, type RoleId } from '../saturation/roles.ts';
import { BOTTOM, complement, type ConceptId, type Entry, TOP } from './concepts.ts';
import { type Because, union } from './dependencies.ts';
import { Node, type Stack } from './node.ts';
import type { Terminology } from './terminology.ts';

/** What a node costs, in steps. */
const NODE = 8;

/** Otherwise the reasoner has made the root up. */
export const isIndividual = (key: string): boolean => key[0] !== '(';

export interface Checkpoint {
  readonly trail: number;
  readonly current: Node | undefined;
  readonly agenda: Stack;
  readonly changed: Stack;
}

/** A completion graph, with the work that is left to do on it. Every change can be undone. */
export class Graph {
  readonly terminology: Terminology;
  readonly entries: readonly Entry[];
  readonly budget: Budget;
  readonly nodes: Node[] = [];
  readonly roots = new Map<string, Node>();
  /** Undefined while there is no clash. */
  clash: Because | undefined;
  /** Why a model that was found may not be one. */
  readonly doubts = new Set<Code>();
  /** New members of labels that no rule has seen, each a node followed by a concept. */
  readonly news: (Node | ConceptId)[] = [];
  /** The nodes whose maximums have to be checked. */
  readonly counting = new Set<Node>();
  /** The node that is being expanded, and those that wait for it. */
  current: Node | undefined;
  agenda: Stack = null;
  /** Since blocking was last checked. */
  changed: Stack = null;
  /** Counts the merges, undone or not. */
  mergers = 0;
  /** The labels' `noLoop` concepts. */
  readonly loopless: (readonly [Node, ConceptId])[] = [];
  /** What the top property has given every individual. */
  readonly #global: (readonly [ConceptId, Because])[] = [];
  /** Ways to undo a change. For a label that is a concept followed by its node. Undefined before any checkpoint. */
  #trail: (Node | ConceptId | (() => void))[] | undefined;
  readonly #differences = new Map<Axiom, number>();
  #groups = 0;

  constructor(terminology: Terminology, budget: Budget) {
    this.terminology = terminology;
    this.entries = terminology.concepts.entries;
    this.budget = budget;
  }

  checkpoint(): Checkpoint {
    const { current, agenda, changed } = this;
    return { trail: (this.#trail ??= []).length, current, agenda, changed };
  }

  restore({ trail: length, current, agenda, changed }: Checkpoint): void {
    const trail = this.#trail!;
    while (trail.length > length) {
      const last = trail.pop() as Node | (() => void);
      if (typeof last === 'function') last();
      else {
        const concept = trail.pop() as ConceptId;
        last.label.delete(concept);
        this.#listOf(last, concept)?.pop();
      }
    }
    this.news.length = 0;
    this.counting.clear();
    this.clash = undefined;
    this.current = current;
    this.agenda = agenda;
    this.changed = changed;
  }

  labelledSince({ trail }: Checkpoint): Node[] {
    return [...new Set(this.#trail!.slice(trail).filter((change) => change instanceof Node))];
  }

  onUndo(undo: () => void): void {
    this.#trail?.push(undo);
  }

  set<K extends keyof Node>(node: Node, field: K, value: Node[K]): void {
    const old = node[field];
    if (old === value) return;
    node[field] = value;
    this.#trail?.push(() => (node[field] = old));
  }

  push<T>(list: T[], item: T): void {
    list.push(item);
    this.#trail?.push(() => list.pop());
  }

  fail(because: Because): void {
    if (this.clash === undefined) this.clash = because;
  }

  doubt(code: Code): void {
    if (this.doubts.has(code)) return;
    this.doubts.add(code);
    this.onUndo(() => this.doubts.delete(code));
  }

  schedule(node: Node): void {
    if (node !== this.current && node !== this.agenda?.node) this.agenda = { node, rest: this.agenda };
  }

  touch(node: Node): void {
    if (node !== this.changed?.node) this.changed = { node, rest: this.changed };
  }

  #make(parent?: Node, core?: ConceptId): Node {
    this.budget.spend(NODE);
    if (this.nodes.length >= limits.caseNodes)
      throw exceeded('caseNodes', (most) => `A model may have ${most} elements.`);
    const node = new Node(this.nodes.length, parent, core);
    this.push(this.nodes, node);
    return node;
  }

  /** An individual below the parent, or without one a root. */
  individual(parent?: Node, core?: ConceptId): Node {
    const node = this.#make(parent, core);
    for (const concept of this.terminology.universal) this.add(node, concept, null);
    for (const [concept, because] of this.#global) this.add(node, concept, because);
    return node;
  }

  value(parent: Node, literal?: Literal): Node {
    const node = this.#make(parent);
    node.range = { values: literal ? ValueSet.of([literal]) : ValueSet.ALL, because: null };
    node.literal = literal;
    return node;
  }

  /** The node that the key stands for by now, and why. It is made if there is none. */
  root(key: string): [Node, Because] {
    let node = this.roots.get(key) ?? this.#makeRoot(key);
    let because: Because = null;
    for (; node.merged; node = node.merged.to) because = union(because, node.merged.because);
    return [node, because];
  }

  /** Those that stand for the root by now. */
  keysOf(root: Node): string[] {
    return [root.key!, ...(root.absorbed ?? [])];
  }

  hasName(node: Node): boolean {
    return !node.parent && this.keysOf(node).some(isIndividual);
  }

  #makeRoot(key: string): Node {
    const { concepts, identities } = this.terminology;
    const names = identities.statedSame(key);
    if (names[0] !== key) return this.roots.get(names[0]!) ?? this.#makeRoot(names[0]!);
    const node = this.individual();
    node.key = key;
    this.roots.set(key, node);
    this.onUndo(() => this.roots.delete(key));
    this.add(node, concepts.findNominal(key) ?? TOP, null);
    const name = isIndividual(key) ? identities.uniqueName(key) : undefined;
    if (name !== undefined) node.uniqueName = { name, because: null };
    for (const axiom of names.flatMap((one) => identities.differencesOf(one)))
      this.join(
        node,
        memo(this.#differences, axiom, () => this.newGroup()),
        null,
      );
    return node;
  }

  #listOf(node: Node, concept: ConceptId): ConceptId[] | undefined {
    switch (this.entries[concept]!.kind) {
      case 'atLeast':
        return node.existentials;
      case 'or':
        return node.unions;
      case 'all':
        return node.universals;
      case 'atMost':
        return node.maximums;
      default:
        return undefined;
    }
  }

  /** C(x)   ¬C(x)  ⟹  clash */
  add(node: Node, concept: ConceptId, because: Because): void {
    if (concept === TOP || this.clash !== undefined || node.label.has(concept)) return;
    const opposed = concept === BOTTOM ? null : node.label.get(complement(concept));
    if (opposed !== undefined) return this.fail(union(because, opposed));
    node.label.set(concept, because);
    this.#listOf(node, concept)?.push(concept);
    this.#trail?.push(concept, node);
    this.news.push(node, concept);
    this.touch(node);
  }

  addEverywhere(concept: ConceptId, because: Because): void {
    if (this.#global.some(([known]) => known === concept)) return;
    this.budget.spend(this.nodes.length);
    this.push(this.#global, [concept, because] as const);
    for (const node of this.nodes) if (!node.isGone && !node.range) this.add(node, concept, because);
  }

  /** Why the node is known to be in the concept. Undefined if it is not. */
  holds(node: Node, concept: ConceptId): Because | undefined {
    if (concept === TOP) return null;
    const because = node.label.get(concept);
    if (because !== undefined || !node.range) return because;
    const { values } = this.entries[concept]!;
    if (!values) return undefined;
    if (node.literal) return values.has(node.literal) ? null : undefined;
    return node.range.values.isSubsetOf(values) ? node.range.because : undefined;
  }

  /** r(x, y)   r ⊑ s   ∃s ⊑ C  ⟹  C(x)        r(x, y)   r ⊑ s   (∀s.C)(x)  ⟹  C(y) */
  link(from: Node, role: RoleId, to: Node, because: Because): void {
    const { terminology } = this;
    const { roles, concepts } = terminology;
    const others = from.edgesTo(to);
    this.budget.spend(2 + from.universals.length + to.universals.length);
    if (others.some((edge) => edge.role === role)) return;
    from.edges.push({ role, to, because });
    to.edges.push({ role: inverse(role), to: from, because });
    this.onUndo(() => {
      from.edges.pop();
      to.edges.pop();
    });
    this.#leave(from, role, to, because);
    this.#leave(to, inverse(role), from, because);
    if (from === to) for (const sup of roles.supers(role)) this.add(from, concepts.findSelf(sup) ?? TOP, because);
    if (roles.sides(role).length === 0) return;
    const all = from.edgesTo(to);
    const rival = all.find((edge) => roles.exclude([role, edge.role]));
    if (rival) this.fail(union(because, rival.because));
    else if (to.range) this.schedule(from);
  }

  #leave(from: Node, role: RoleId, to: Node, because: Because): void {
    const { terminology } = this;
    for (const concept of terminology.domainOf(role)) this.add(from, concept, because);
    for (const concept of from.universals) {
      const universal = this.entries[concept]!;
      if (terminology.implies(role, universal.role))
        this.add(to, universal.filler, union(because, from.label.get(concept)!));
    }
    if (from.maximums.length > 0) this.counting.add(from);
    if (from.parent === to) this.touch(from);
  }

  newGroup(): number {
    return ++this.#groups;
  }

  /** To be in one group twice is to differ from oneself. */
  join(node: Node, group: number, because: Because): void {
    const groups = (node.groups ??= new Map());
    if (groups.has(group)) return this.fail(union(because, groups.get(group)));
    groups.set(group, because);
    this.onUndo(() => groups.delete(group));
    if (node.range) this.schedule(node.parent!);
  }

  /** Why the nodes are known to differ. Undefined if they are not. */
  apart(a: Node, b: Node): Because | undefined {
    if (a.uniqueName && b.uniqueName && a.uniqueName.name !== b.uniqueName.name)
      return union(a.uniqueName.because, b.uniqueName.because);
    if (a.groups && b.groups)
      for (const [group, because] of a.groups) if (b.groups.has(group)) return union(because, b.groups.get(group)!);
    if (a.literal && b.literal) return termKey(a.literal) === termKey(b.literal) ? undefined : null;
    return a.range && b.range && a.range.values.intersection(b.range.values).isEmpty
      ? union(a.range.because, b.range.because)
      : undefined;
  }

  /** The older stays, and a root or a given value before any other. The other's tree is pruned, and grows anew. */
  merge(a: Node, b: Node, because: Because): void {
    if (a === b) return;
    const precedence = ({ parent, literal }: Node): number => Number(!parent || !!literal);
    const [kept, gone] = (precedence(a) - precedence(b) || b.id - a.id) > 0 ? [a, b] : [b, a];
    const differ = this.apart(a, b);
    if (differ !== undefined) return this.fail(union(because, differ));
    this.budget.spend(gone.label.size + gone.edges.length);
    const edges = gone.edges.filter(({ to }) => !to.isGone && (to.parent !== gone || to.literal));
    this.mergers++;
    this.#prune(gone);
    this.set(gone, 'merged', { to: kept, because });
    if (gone.uniqueName && !kept.uniqueName)
      this.set(kept, 'uniqueName', { ...gone.uniqueName, because: union(because, gone.uniqueName.because) });
    if (!gone.parent) for (const key of this.keysOf(gone)) this.push((kept.absorbed ??= []), key);
    for (const [concept, own] of gone.label) this.add(kept, concept, union(because, own));
    for (const [group, own] of gone.groups ?? []) this.join(kept, group, union(because, own));
    for (const { role, to, because: own } of edges) {
      const end = to === gone ? kept : to.parent === gone ? this.value(kept, to.literal) : to;
      this.link(kept, role, end, union(because, own));
      if (end.maximums.length > 0) this.counting.add(end);
    }
  }

  #prune(top: Node): void {
    for (const pruned = [top]; pruned.length > 0;) {
      const node = pruned.pop()!;
      this.set(node, 'isGone', true);
      this.touch(node);
      for (const child of node.children) pruned.push(child);
    }
  }
}
