import { append, memo } from '../logic/collections.ts';
import type { PredicateId, StoredFact } from '../logic/facts.ts';
import { termFromKey, termKey } from '../logic/terms.ts';
import type { ConceptId } from '../reasoner/saturation/concept-table.ts';
import type { Context } from '../reasoner/saturation/context.ts';
import { TOP } from '../reasoner/saturation/normal-form.ts';
import { inverse, type RoleId } from '../reasoner/saturation/roles.ts';
import type { Saturation } from '../reasoner/saturation/saturation.ts';
import type { Catalogue } from './catalogue.ts';
import type { FactGraph, Node } from './graph.ts';
import { impliedEdges, typesToStore } from './implied.ts';
import type { Task } from './tasks.ts';

interface State {
  /** What it was in before the write. */
  readonly old: Context;
  context: Context;
  /** What its neighbours from before the write are known to have taken into account. */
  told: readonly Context[];
}

/**
 * Works out what follows of named individuals: the context of each, and the edges that contexts imply. It starts from
 * the changes in a graph, and goes only as far as they have effect. Removals are handled by delete and rederive (Gupta,
 * Mumick and Subrahmanian, 1993): whatever may rest on one is forgotten first, so conclusions that only support each
 * other do not come back.
 */
export class Materializer {
  readonly #graph: FactGraph;
  readonly #catalogue: Catalogue;
  readonly #saturation: Saturation;
  readonly #states = new Map<Node, State>();
  readonly #forgotten = new Set<Node>();
  readonly #changed = new Set<Node>();
  readonly #contexts = new Map<string, Context>();
  readonly #gains = new Map<Context, Map<RoleId, readonly ConceptId[]>>();
  /** Properties that relate everything to itself, and that no chain needs as edges. */
  readonly #idleLoops: ReadonlySet<RoleId>;
  readonly #assumed = new Map<Node, ConceptId>();
  readonly #stopsAtClash: boolean;
  #hasClash: boolean;

  /** Where only a contradiction is looked for, it `stopsAtClash`. */
  constructor(graph: FactGraph, saturation: Saturation, { stopsAtClash = false } = {}) {
    const top = saturation.context([]);
    this.#graph = graph;
    this.#catalogue = graph.catalogue;
    this.#saturation = saturation;
    this.#idleLoops = new Set(top.loops.filter((loop) => !saturation.form.chains.isLetter(loop)));
    this.#stopsAtClash = stopsAtClash;
    this.#hasClash = !top.satisfiable;
  }

  /** Whether some individual's context has turned out to be unsatisfiable. */
  get hasClash(): boolean {
    return this.#hasClash;
  }

  /** Before `run`. */
  assume(individual: string, concept: ConceptId): void {
    this.#assumed.set(this.#graph.node(individual), concept);
  }

  /** Takes in the changes to the facts of these nodes, and brings the implied edges in the graph up to date. */
  *run(touched: readonly Node[] = [...this.#graph.nodes.values()]): Task<void> {
    yield* this.#graph.load(touched);
    yield* this.#forget(touched.filter(({ removed }) => removed));
    const news = new Map<Node, ConceptId[]>([...touched, ...this.#forgotten].map((node) => [node, []]));
    for (const [node, concept] of this.#assumed) news.get(node)?.push(concept);
    yield* this.#recall(news);
    yield* this.#spread(news);
  }

  contextOf(node: Node): Context {
    return this.#state(node).context;
  }

  #context(concepts: readonly ConceptId[]): Context {
    const core = [...new Set(concepts)].sort((a, b) => a - b);
    return memo(this.#contexts, core.join(), () => this.#saturation.transient(core));
  }

  #conceptsOf(node: Node, signature: Iterable<readonly [PredicateId, boolean]>): ConceptId[] {
    const { form } = this.#saturation;
    const concepts = form.nominals.size > 0 || node.isValue ? form.ownConcepts(termFromKey(node.key)) : [];
    for (const [id, loops] of node.isValue ? [] : signature) {
      concepts.push(...this.#catalogue.concepts(id));
      if (loops) concepts.push(form.self(this.#catalogue.role(id)!));
    }
    return concepts;
  }

  #state(node: Node): State {
    return memo(this.#states, node, () => {
      const old = this.#context(this.#conceptsOf(node, node.stored!));
      return { old, context: old, told: [old] };
    });
  }

  /** What a neighbour at the end of the predicate gains from a node in the context. */
  #gainsAlong(id: PredicateId, context: Context): readonly ConceptId[] {
    const role = this.#catalogue.role(id);
    // What an individual demands of its values is checked through their regions.
    if (role === undefined || (id > 0 && this.#catalogue.get(id).holds === 'values')) return [];
    const { form } = this.#saturation;
    return memo(
      memo(this.#gains, context, () => new Map<RoleId, readonly ConceptId[]>()),
      role,
      () => (form.isQualified(inverse(role)) ? this.#saturation.gains(inverse(role), context) : []),
    );
  }

  #exceeds(id: PredicateId, context: Context, other: Context): boolean {
    return (
      context !== other && this.#gainsAlong(id, context).some((gain) => !this.#gainsAlong(id, other).includes(gain))
    );
  }

  #implied(node: Node, context: Context): StoredFact[] {
    return impliedEdges(context, this.#saturation.form)
      .filter(([role, to]) => to || !this.#idleLoops.has(role))
      .map(([role, to]) => [this.#catalogue.edge('implied', role, to), node.key, to ? termKey(to) : node.key]);
  }

  /** Nothing is stored of an individual that no statement names any more, whatever holds of all individuals. */
  #exists(node: Node): boolean {
    if (node.isValue) return false;
    if (this.#saturation.form.nominals.has(node.key) || this.#assumed.has(node)) return true;
    return this.#graph
      .signature(node)
      .keys()
      .some((id) => !this.#catalogue.get(id).derived);
  }

  *#forget(seeds: readonly Node[]): Task<void> {
    const graph = this.#graph;
    const isAsserted = ([id]: readonly [PredicateId, boolean]): boolean => !this.#catalogue.get(id).derived;
    for (let wave = seeds; wave.length > 0;) {
      yield* graph.load(wave);
      const next: Node[] = [];
      const doubted: [Node, PredicateId][] = [];
      for (const node of wave) {
        if (this.#forgotten.has(node) || node.isValue) continue;
        this.#forgotten.add(node);
        const state = this.#state(node);
        state.context = this.#context(this.#conceptsOf(node, [...graph.signature(node)].filter(isAsserted)));
        state.told = [state.old, state.context];
        for (const fact of this.#implied(node, state.old)) {
          graph.remove(fact);
          next.push(graph.node(fact[2]!));
        }
        for (const id of node.stored!.keys()) if (this.#exceeds(id, state.old, state.context)) doubted.push([node, id]);
      }
      yield* graph.follow(doubted);
      const neighbours = doubted.flatMap(([node, id]) => node.followed?.get(id) ?? []);
      yield* graph.load(neighbours);
      wave = [...next, ...neighbours.filter((node) => ![...node.stored!].every(isAsserted))].filter(
        (node) => !this.#forgotten.has(node),
      );
    }
    yield* graph.load(this.#forgotten);
  }

  /** Asks the neighbours of each forgotten node for what it used to get from them. */
  *#recall(news: Map<Node, ConceptId[]>): Task<void> {
    const graph = this.#graph;
    const { form } = this.#saturation;
    const asked = [...this.#forgotten].flatMap((node) => {
      const { old, context } = this.#state(node);
      const lost = new Set(
        [...old.subsumers.difference(context.subsumers)].map((concept) => form.entry(concept).gainedAlong),
      );
      const mayRestore = (role: RoleId | undefined): boolean =>
        role !== undefined && form.isQualified(role) && !form.roles.supers(role).isDisjointFrom(lost);
      return [...graph.signature(node).keys()]
        .filter((id) => mayRestore(this.#catalogue.role(id)))
        .map((id) => [node, id] as const);
    });
    yield* graph.follow(asked);
    yield* graph.load(asked.flatMap(([node, id]) => [...graph.neighbours(node, id)]));
    for (const [node, id] of asked)
      for (const neighbour of graph.neighbours(node, id))
        news.get(node)!.push(...this.#gainsAlong(-id, this.#state(neighbour).context));
  }

  /** r(a, b)   A(b)   ∃r.A ⊑ C  ⟹  C(a) */
  *#spread(first: Map<Node, ConceptId[]>): Task<void> {
    const graph = this.#graph;
    const isType = (id: PredicateId): boolean => this.#catalogue.get(id).derived === 'type';
    const reshaped = new Set(first.keys());
    for (let news = first; news.size > 0;) {
      yield* graph.load(news.keys());
      const next = new Map<Node, ConceptId[]>();
      const wide: [Node, PredicateId][] = [];
      const offers: [Node, PredicateId][] = [];
      for (const [node, gains] of news) {
        const state = this.#state(node);
        const hasNewFacts = reshaped.delete(node);
        const signature = [...graph.signature(node)].filter(([id]) => !isType(id));
        const missing = [...gains, ...this.#conceptsOf(node, signature)].filter(
          (concept) => !state.context.subsumers.has(concept),
        );
        if (missing.length === 0 && !hasNewFacts) continue;
        if (missing.length > 0) state.context = this.#context([...state.context.core, ...missing]);
        this.#changed.add(node);
        this.#hasClash ||= !state.context.satisfiable;
        if (this.#hasClash && this.#stopsAtClash) return;
        for (const [id] of signature) {
          if (this.#gainsAlong(id, state.context).length === 0) continue;
          offers.push([node, id]);
          if (state.told.some((told) => this.#exceeds(id, state.context, told))) wide.push([node, id]);
        }
        state.told = [state.context];
        for (const fact of this.#exists(node) ? this.#implied(node, state.context) : []) {
          const other = graph.node(fact[2]!);
          if (node.added?.get(fact[0])?.has(other)) continue;
          graph.add(fact);
          for (const end of [node, other]) {
            reshaped.add(end);
            memo(next, end, () => []);
          }
        }
      }
      yield* graph.follow(wide);
      for (const [node, id] of offers) {
        const gains = this.#gainsAlong(id, this.#state(node).context);
        for (const neighbour of graph.neighbours(node, id))
          for (const gain of gains)
            if (!this.#states.get(neighbour)?.context.subsumers.has(gain)) append(next, neighbour, gain);
      }
      news = next;
    }
  }

  /** How the stored types have to change. */
  storedTypes(): { added: StoredFact[]; removed: StoredFact[] } {
    const [added, removed]: [StoredFact[], StoredFact[]] = [[], []];
    const isType = (id: PredicateId): boolean => this.#catalogue.get(id).derived === 'type';
    const known = new Map<string, readonly PredicateId[]>();
    for (const node of this.#changed) {
      if (node.isValue) continue;
      const { context } = this.#state(node);
      const given = [...this.#graph.signature(node).keys()].filter((id) => !isType(id));
      let types = memo(known, `${context.id} ${given.sort((a, b) => a - b).join()}`, () =>
        typesToStore(
          context,
          given.flatMap((id) => this.#catalogue.concepts(id)),
          this.#saturation,
        ).map((type) => this.#catalogue.type(type)),
      );
      // Queries see only what has a row, and an individual that only axioms name may have none.
      if (types.length + given.length === 0 && this.#exists(node)) types = [this.#catalogue.type([TOP])];
      for (const id of types) if (!node.stored!.has(id)) added.push([id, node.key, null]);
      for (const id of node.stored!.keys()) if (isType(id) && !types.includes(id)) removed.push([id, node.key, null]);
    }
    return { added, removed };
  }
}
