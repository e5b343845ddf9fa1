import type { Graph, Node } from '../kb/state/graph.ts';
import { append, memo } from '../logic/collections.ts';
import type { PredicateId, StoredFact } from '../logic/facts.ts';
import { termFromKey, termKey } from '../logic/terms.ts';
import type { ConceptId } from '../reasoner/saturation/concept-table.ts';
import type { Context } from '../reasoner/saturation/context.ts';
import { TOP } from '../reasoner/saturation/normal-form.ts';
import { inverse, type RoleId } from '../reasoner/saturation/roles.ts';
import type { Saturation } from '../reasoner/saturation/saturation.ts';
import type { Catalogue } from './catalogue.ts';
import { impliedEdges, typesToStore } from './implied.ts';

interface State {
  /** What it was in before the write. */
  readonly old: Context;
  context: Context;
  /** What its neighbours from before the write are known to have taken into account. */
  told: readonly Context[];
}

/**
 * Keeps the stored types true to the facts, by delete and rederive (Gupta, Mumick and Subrahmanian, 1993). Whatever
 * may rest on a retracted fact is forgotten first, so conclusions that only support each other do not come back.
 */
export class Materializer {
  readonly #graph: Graph;
  readonly #catalogue: Catalogue;
  readonly #saturation: Saturation;
  readonly #states = new Map<Node, State>();
  readonly #forgotten = new Set<Node>();
  readonly #changed = new Set<Node>();
  readonly #contexts = new Map<string, Context>();
  readonly #gains = new Map<Context, Map<RoleId, readonly ConceptId[]>>();
  /** Properties that relate everything to itself, and that no chain needs as edges. */
  readonly #idleLoops: ReadonlySet<RoleId>;

  constructor(graph: Graph, catalogue: Catalogue, saturation: Saturation, isLetter: (role: RoleId) => boolean) {
    this.#graph = graph;
    this.#catalogue = catalogue;
    this.#saturation = saturation;
    this.#idleLoops = new Set(saturation.context([]).loops.filter((loop) => !isLetter(loop)));
  }

  /** Brings the implied edges in the graph up to date, and gives the changes to the types. */
  async run(): Promise<{ added: StoredFact[]; removed: StoredFact[] }> {
    const touched = [...this.#graph.nodes.values()];
    await this.#graph.load(touched);
    await this.#forget(touched.filter(({ removed }) => removed));
    const news = new Map<Node, ConceptId[]>([...touched, ...this.#forgotten].map((node) => [node, []]));
    await this.#recall(news);
    await this.#spread(news);
    return this.#differences();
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
    if (this.#saturation.form.nominals.has(node.key)) return true;
    return this.#graph
      .signature(node)
      .keys()
      .some((id) => !this.#catalogue.get(id).derived);
  }

  async #forget(seeds: readonly Node[]): Promise<void> {
    const graph = this.#graph;
    const isAsserted = ([id]: readonly [PredicateId, boolean]): boolean => !this.#catalogue.get(id).derived;
    for (let wave = seeds; wave.length > 0;) {
      await graph.load(wave);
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
      await graph.follow(doubted);
      const neighbours = doubted.flatMap(([node, id]) => node.followed?.get(id) ?? []);
      await graph.load(neighbours);
      wave = [...next, ...neighbours.filter((node) => ![...node.stored!].every(isAsserted))].filter(
        (node) => !this.#forgotten.has(node),
      );
    }
    await graph.load(this.#forgotten);
  }

  /** Asks the neighbours of each forgotten node for what it used to get from them. */
  async #recall(news: Map<Node, ConceptId[]>): Promise<void> {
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
    await graph.follow(asked);
    await graph.load(asked.flatMap(([node, id]) => [...graph.neighbours(node, id)]));
    for (const [node, id] of asked)
      for (const neighbour of graph.neighbours(node, id))
        news.get(node)!.push(...this.#gainsAlong(-id, this.#state(neighbour).context));
  }

  /** r(a, b)   A(b)   ∃r.A ⊑ C  ⟹  C(a) */
  async #spread(first: Map<Node, ConceptId[]>): Promise<void> {
    const graph = this.#graph;
    const isType = (id: PredicateId): boolean => this.#catalogue.get(id).derived === 'type';
    const reshaped = new Set(first.keys());
    for (let news = first; news.size > 0;) {
      await graph.load(news.keys());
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
      await graph.follow(wide);
      for (const [node, id] of offers) {
        const gains = this.#gainsAlong(id, this.#state(node).context);
        for (const neighbour of graph.neighbours(node, id))
          for (const gain of gains)
            if (!this.#states.get(neighbour)?.context.subsumers.has(gain)) append(next, neighbour, gain);
      }
      news = next;
    }
  }

  #differences(): { added: StoredFact[]; removed: StoredFact[] } {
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
