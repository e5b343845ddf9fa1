import { append, memo } from '../logic/collections.ts';
import type { PredicateId, StoredFact } from '../logic/facts.ts';
import { type Term, termFromKey, termKey } from '../logic/terms.ts';
import type { ConceptId } from '../reasoner/saturation/concept-table.ts';
import type { Context } from '../reasoner/saturation/context.ts';
import { TOP } from '../reasoner/saturation/normal-form.ts';
import { inverse, type RoleId } from '../reasoner/saturation/roles.ts';
import type { Saturation } from '../reasoner/saturation/saturation.ts';
import { isGiven } from '../rewriting/predicate-index.ts';
import type { Catalogue } from './catalogue.ts';
import type { Deriver, Typing } from './deriver.ts';
import { KeyRule } from './equality-keys.ts';
import { AtMostOneRule } from './equality-limits.ts';
import { EqualNames } from './equality-names.ts';
import { nominalRule } from './equality-nominals.ts';
import { equatedRule } from './equality-proved.ts';
import type { FactGraph, Node } from './graph.ts';
import { impliedEdges, typesToStore } from './implied.ts';
import { namesForRules } from './rules-programs.ts';
import { Rules } from './rules.ts';
import type { Task } from './tasks.ts';

interface State {
  /** What it was in before the write. */
  readonly old: Context;
  context: Context;
  /** What its neighbours from before the write are known to have taken into account. */
  told: readonly Context[];
}

interface Options {
  /** Where only a contradiction is looked for. Otherwise the constraints are checked afterwards, as after a write. */
  readonly stopsAtClash?: boolean;
  /** False if every individual has a unique name, so that a functional property or a key can merge none. */
  readonly mayMerge?: boolean;
}

/**
 * Works out what follows of named individuals: the context of each, the edges that contexts imply, and which are equal. It starts from
 * the changes in a graph, and goes only as far as they have effect. Removals are handled by delete and rederive (Gupta,
 * Mumick and Subrahmanian, 1993): whatever may rest on one is forgotten first, so conclusions that only support each
 * other do not come back.
 */
export class Materializer implements Typing {
  readonly saturation: Saturation;
  readonly names: EqualNames;
  readonly #graph: FactGraph;
  readonly #catalogue: Catalogue;
  readonly #derivers: readonly Deriver[];
  readonly #states = new Map<Node, State>();
  readonly #forgotten = new Set<Node>();
  readonly #changed = new Set<Node>();
  readonly #contexts = new Map<string, Context>();
  readonly #gains = new Map<Context, Map<RoleId, readonly ConceptId[]>>();
  /** Properties that relate everything to itself, and that no chain needs as edges. */
  readonly #idleLoops: ReadonlySet<RoleId>;
  readonly #assumed = new Map<Node, ConceptId>();
  /** What is still to be taken in: the gains of nodes, and which of them have new facts. */
  #news = new Map<Node, ConceptId[]>();
  readonly #reshaped = new Set<Node>();
  /** What is still to be forgotten, and the removed facts that no deriver has seen. Undefined once deriving has begun. */
  #losses: { nodes: Node[]; facts: StoredFact[] } | undefined = { nodes: [], facts: [] };
  readonly #stopsAtClash: boolean;
  #hasClash: boolean;

  constructor(graph: FactGraph, saturation: Saturation, { stopsAtClash = false, mayMerge = true }: Options = {}) {
    const top = saturation.context([]);
    this.#graph = graph;
    this.#catalogue = graph.catalogue;
    this.saturation = saturation;
    const names = (this.names = new EqualNames(graph));
    const { form } = saturation;
    const leavesNamed = form.identities.uniqueNames && !stopsAtClash;
    // Equal names come last, to carry out the merging and splitting that the others ask for.
    this.#derivers = [
      ...(form.counts || (mayMerge && form.limits.all.length > 0)
        ? [new AtMostOneRule(graph, this, names, leavesNamed)]
        : []),
      ...(mayMerge && form.keys.length > 0 ? [new KeyRule(graph, this, names, leavesNamed)] : []),
      ...(form.givesNominals ? [nominalRule(graph, this, names)] : []),
      ...(form.rules.length > 0 ? [new Rules(graph, this, names)] : []),
      ...(graph.catalogue.equated ? [equatedRule(graph, names, graph.catalogue.equated)] : []),
      names,
    ];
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
    const graph = this.#graph;
    graph.watcher = (side, fact) => {
      if (side === 'removed') this.#lose(fact);
      else for (const end of graph.endsOf(fact)) this.#touch(end);
    };
    for (const node of touched) this.#touch(node);
    yield* this.names.load(touched);
    if (this.#losses) yield* this.#forget(this.#losses);
    this.#losses = undefined;
    // The derivers get a turn even if no fact has changed, since an axiom may have.
    do {
      const changed = yield* this.#spread();
      if (this.#hasClash && this.#stopsAtClash) break;
      for (const deriver of this.#derivers) yield* deriver.derive(changed);
    } while (this.#news.size > 0);
    graph.watcher = undefined;
  }

  contextOf(node: Node): Context {
    return this.#state(node).context;
  }

  formerContextOf(node: Node): Context {
    return this.#state(node).old;
  }

  give(node: Node, concept: ConceptId): void {
    if (!this.#states.get(node)?.context.subsumers.has(concept)) append(this.#news, node, concept);
  }

  forget(node: Node): void {
    this.#losses!.nodes.push(node);
  }

  #touch(node: Node): void {
    this.#reshaped.add(node);
    memo(this.#news, node, () => []);
  }

  /** What is removed while deriving has only moved to a representative. */
  #lose(fact: StoredFact): void {
    this.#losses?.facts.push(fact);
    this.#losses?.nodes.push(...this.#graph.endsOf(fact));
  }

  #context(concepts: readonly ConceptId[]): Context {
    const core = [...new Set(concepts)].sort((a, b) => a - b);
    return memo(this.#contexts, core.join(), () => this.saturation.transient(core));
  }

  /** What the names and the facts of a node put it in. */
  #conceptsOf(names: readonly Node[], signature: Iterable<readonly [PredicateId, boolean]>): ConceptId[] {
    const { form } = this.saturation;
    const { isValue } = names[0]!;
    const concepts =
      form.nominals.size > 0 || isValue ? names.flatMap(({ key }) => form.ownConcepts(termFromKey(key))) : [];
    for (const [id, loops] of isValue ? [] : signature) {
      concepts.push(...this.#catalogue.concepts(id));
      if (loops && this.#catalogue.isLogical(id)) concepts.push(form.self(this.#catalogue.role(id)!));
    }
    return concepts;
  }

  #state(node: Node): State {
    return memo(this.#states, node, () => {
      const aliases = node.followed?.get(this.#catalogue.same!) ?? [];
      const old = this.#context(this.#conceptsOf([node, ...aliases], node.stored!));
      return { old, context: old, told: [old] };
    });
  }

  /** What a neighbour at the end of the predicate gains from a node in the context. */
  #gainsAlong(id: PredicateId, context: Context): readonly ConceptId[] {
    const role = this.#catalogue.role(id);
    // What an individual demands of its values is checked through their regions.
    if (role === undefined || (id > 0 && this.#catalogue.get(id).holds === 'values')) return [];
    const { form } = this.saturation;
    return memo(
      memo(this.#gains, context, () => new Map<RoleId, readonly ConceptId[]>()),
      role,
      () => (form.isQualified(inverse(role)) ? this.saturation.gains(inverse(role), context) : []),
    );
  }

  #exceeds(id: PredicateId, context: Context, other: Context): boolean {
    return (
      context !== other && this.#gainsAlong(id, context).some((gain) => !this.#gainsAlong(id, other).includes(gain))
    );
  }

  #implied(node: Node, context: Context): StoredFact[] {
    const keyOf = (term: Term): string => this.names.find(this.#graph.node(termKey(term))).key;
    return impliedEdges(context, this.saturation.form)
      .filter(([role, to]) => to || !this.#idleLoops.has(role))
      .map(([role, to]) => [this.#catalogue.edge('implied', role, to), node.key, to ? keyOf(to) : node.key]);
  }

  /** Nothing is stored of an individual that no statement names any more, whatever holds of all individuals. */
  exists(node: Node): boolean {
    if (node.isValue) return false;
    if (this.saturation.form.nominals.has(node.key) || this.#assumed.has(node)) return true;
    if (namesForRules(this.saturation).has(node.key)) return true;
    return this.#graph
      .signature(node)
      .keys()
      .some((id) => this.#catalogue.isLogical(id) && (this.#catalogue.get(id).derived ?? 'merged') === 'merged');
  }

  *#forget(losses: { nodes: Node[]; facts: StoredFact[] }): Task<void> {
    const graph = this.#graph;
    if (graph.source) for (const fact of graph.changes('removed', () => true)) this.#lose(fact);
    do {
      const [wave, lost] = [losses.nodes.splice(0), losses.facts.splice(0)];
      yield* this.names.load(wave);
      const nodes = [...new Set(wave)].filter((node) => !this.#forgotten.has(node) && !node.isValue);
      yield* this.#reset(nodes);
      for (const deriver of this.#derivers) yield* deriver.doubt(nodes, lost);
    } while (losses.nodes.length > 0);
    yield* graph.load(this.#forgotten);
    yield* this.#recall();
  }

  /** Leaves the nodes with what their asserted facts give, and doubts what their neighbours got from them. */
  *#reset(nodes: readonly Node[]): Task<void> {
    const graph = this.#graph;
    const isAsserted = ([id]: readonly [PredicateId, boolean]): boolean => isGiven(this.#catalogue.get(id));
    const doubted: [Node, PredicateId][] = [];
    for (const node of nodes) {
      this.#forgotten.add(node);
      this.#touch(node);
      const state = this.#state(node);
      state.context = this.#context(this.#conceptsOf([node], [...graph.signature(node)].filter(isAsserted)));
      state.told = [state.old, state.context];
      for (const id of node.stored!.keys()) if (this.#exceeds(id, state.old, state.context)) doubted.push([node, id]);
    }
    const implied = (): StoredFact[] => nodes.flatMap((node) => this.#implied(node, this.formerContextOf(node)));
    if (this.#catalogue.same) yield* this.names.load(implied().flatMap((fact) => graph.endsOf(fact)));
    for (const fact of implied()) graph.remove(fact);
    yield* graph.follow(doubted);
    const neighbours = doubted.flatMap(([node, id]) => node.followed?.get(id) ?? []);
    yield* this.names.load(neighbours);
    for (const node of neighbours) if (![...node.stored!].every(isAsserted)) this.forget(node);
  }

  /** Asks the neighbours of each forgotten node for what it used to get from them. */
  *#recall(): Task<void> {
    const graph = this.#graph;
    const { form } = this.saturation;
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
    yield* this.names.follow(asked);
    for (const [node, id] of asked)
      for (const neighbour of graph.neighbours(node, id))
        this.#news.get(node)!.push(...this.#gainsAlong(-id, this.#state(neighbour).context));
  }

  /** r(a, b)   A(b)   ∃r.A ⊑ C  ⟹  C(a). It gives the nodes that have changed. */
  *#spread(): Task<Node[]> {
    const graph = this.#graph;
    const isType = (id: PredicateId): boolean => this.#catalogue.get(id).derived === 'type';
    const changed = new Set<Node>();
    while (this.#news.size > 0) {
      const news = this.#news;
      this.#news = new Map();
      yield* this.names.load(news.keys());
      const wide: [Node, PredicateId][] = [];
      const offers: [Node, PredicateId][] = [];
      for (const [node, gains] of news) {
        const hasNewFacts = this.#reshaped.delete(node);
        if (this.#assumed.has(node)) gains.push(this.#assumed.get(node)!);
        if (this.names.isAlias(node)) {
          for (const gain of gains) this.give(this.names.find(node), gain);
          if (hasNewFacts) changed.add(node);
          continue;
        }
        const state = this.#state(node);
        const names = this.saturation.form.nominals.size > 0 ? this.names.namesOf(node) : [node];
        const signature = [...graph.signature(node)].filter(([id]) => !isType(id));
        const missing = [...gains, ...this.#conceptsOf(names, signature)].filter(
          (concept) => !state.context.subsumers.has(concept),
        );
        if (missing.length === 0 && !hasNewFacts) continue;
        if (missing.length > 0) state.context = this.#context([...state.context.core, ...missing]);
        changed.add(node);
        this.#hasClash ||= !state.context.satisfiable;
        if (this.#hasClash && this.#stopsAtClash) return [];
        for (const [id] of signature) {
          if (this.#gainsAlong(id, state.context).length === 0) continue;
          offers.push([node, id]);
          if (state.told.some((told) => this.#exceeds(id, state.context, told))) wide.push([node, id]);
        }
        state.told = [state.context];
        for (const fact of this.exists(node) ? this.#implied(node, state.context) : []) graph.add(fact);
      }
      yield* graph.follow(wide);
      for (const [node, id] of offers) {
        const gains = this.#gainsAlong(id, this.#state(node).context);
        for (const neighbour of graph.neighbours(node, id)) for (const gain of gains) this.give(neighbour, gain);
      }
    }
    for (const node of changed) this.#changed.add(node);
    return [...changed];
  }

  /** How the stored types have to change. */
  storedTypes(): { added: StoredFact[]; removed: StoredFact[] } {
    const [added, removed]: [StoredFact[], StoredFact[]] = [[], []];
    const isType = (id: PredicateId): boolean => this.#catalogue.get(id).derived === 'type';
    const known = new Map<string, readonly PredicateId[]>();
    for (const node of this.#changed) {
      if (node.isValue) continue;
      const stored = [...node.stored!.keys()].filter(isType);
      if (this.names.isAlias(node)) {
        for (const id of stored) removed.push([id, node.key, null]);
        continue;
      }
      const { context } = this.#state(node);
      const given = [...this.#graph.signature(node).keys()].filter(
        (id) => !isType(id) && this.#catalogue.isLogical(id),
      );
      let types = memo(known, `${context.id} ${given.sort((a, b) => a - b).join()}`, () =>
        typesToStore(
          context,
          given.flatMap((id) => this.#catalogue.concepts(id)),
          this.saturation,
        ).map((type) => this.#catalogue.type(type)),
      );
      // Queries see only what has a row, and an individual that only axioms name may have none.
      if (types.length + given.length === 0 && this.exists(node)) types = [this.#catalogue.type([TOP])];
      for (const id of types) if (!node.stored!.has(id)) added.push([id, node.key, null]);
      for (const id of stored) if (!types.includes(id)) removed.push([id, node.key, null]);
    }
    return { added, removed };
  }
}
