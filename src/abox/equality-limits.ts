import { memo } from '../logic/collections.ts';
import type { PredicateId, StoredFact } from '../logic/facts.ts';
import { hasDatatype, isBlank, termFromKey } from '../logic/terms.ts';
import { UNKNOWN_VALUE } from '../logic/values/datatypes.ts';
import type { ConceptId } from '../reasoner/saturation/concept-table.ts';
import type { Context } from '../reasoner/saturation/context.ts';
import { countedBy } from '../reasoner/saturation/counting.ts';
import type { AtMostOne } from '../reasoner/saturation/limits.ts';
import { BOTTOM, type NormalForm } from '../reasoner/saturation/normal-form.ts';
import type { Deriver, Typing } from './deriver.ts';
import type { EqualNames } from './equality-names.ts';
import type { FactGraph, Node } from './graph.ts';
import type { Task } from './tasks.ts';

/** A restriction at a node, and the node's predicates that it counts. */
interface Count {
  readonly node: Node;
  readonly limit: AtMostOne;
  readonly along: readonly PredicateId[];
}

const isIn = ({ subsumers }: Context, concept: ConceptId | undefined): boolean =>
  concept === undefined || subsumers.has(concept);

const stepsOf = (counts: readonly Count[]): (readonly [Node, PredicateId])[] =>
  counts.flatMap(({ node, along }) => along.map((id) => [node, id] as const));

/** Applies functional properties and maximums of one to the named neighbours of individuals. */
export class AtMostOneRule implements Deriver {
  readonly #graph: FactGraph;
  readonly #form: NormalForm;
  readonly #typing: Typing;
  readonly #names: EqualNames;
  readonly #leavesNamed: boolean;
  /** Forgotten nodes that have lost what a neighbour's restriction tests for or gives. */
  readonly #asking = new Set<Node>();
  readonly #existentials = new Map<Context, Map<AtMostOne, readonly ConceptId[]>>();

  /** If it `leavesNamed`, two unique names of a functional property are left for a check of the constraint to find. */
  constructor(graph: FactGraph, typing: Typing, names: EqualNames, leavesNamed: boolean) {
    this.#graph = graph;
    this.#form = graph.catalogue.form;
    this.#typing = typing;
    this.#names = names;
    this.#leavesNamed = leavesNamed;
  }

  #limitsOn(id: PredicateId): readonly AtMostOne[] {
    const role = this.#graph.catalogue.isLogical(id) ? this.#graph.catalogue.role(id) : undefined;
    return role === undefined ? [] : this.#form.limits.on(role);
  }

  /** Those that the node has, or with `sign` -1 those that its neighbours may have. */
  #countsAt(node: Node, sign = 1): Count[] {
    const pairs = [...this.#graph.signature(node).keys()].flatMap((id) =>
      this.#limitsOn(sign * id).map((limit) => ({ id, limit })),
    );
    return [...Map.groupBy(pairs, ({ limit }) => limit)].map(([limit, ids]) => ({
      node,
      limit,
      along: ids.map(({ id }) => id),
    }));
  }

  /** The existentials that a neighbour has to satisfy, if the restriction counts it. */
  #demands(limit: AtMostOne, context: Context): readonly ConceptId[] {
    if (!this.#form.counts) return [];
    return memo(
      memo(this.#existentials, context, () => new Map<AtMostOne, readonly ConceptId[]>()),
      limit,
      () =>
        countedBy(limit, context, this.#form).flatMap(({ existential: id }) =>
          this.#form.generating.has(id) ? id : [],
        ),
    );
  }

  *doubt(forgotten: readonly Node[], lost: readonly StoredFact[]): Task<void> {
    const [graph, typing, names] = [this.#graph, this.#typing, this.#names];
    for (const fact of lost) {
      const [subject, object] = graph.endsOf(fact);
      for (const [id, from, to] of object
        ? [[fact[0], subject!, object] as const, [-fact[0], object, subject!] as const]
        : [])
        if (this.#limitsOn(id).some(({ concept }) => isIn(typing.formerContextOf(from), concept))) this.#part(from, to);
    }
    if (!this.#form.counts) return;
    const [weakened, uncounted]: [Count[], Count[]] = [[], []];
    for (const node of forgotten.filter((one) => !names.isAlias(one))) {
      const [former, now] = [typing.formerContextOf(node), typing.contextOf(node)];
      const isLost = (concept: ConceptId | undefined): boolean => isIn(former, concept) && !isIn(now, concept);
      const demandsLess = (limit: AtMostOne): boolean =>
        this.#demands(limit, former).some((id) => !this.#demands(limit, now).includes(id));
      weakened.push(...this.#countsAt(node).filter(({ limit }) => isLost(limit.concept) || demandsLess(limit)));
      uncounted.push(...this.#countsAt(node, -1).filter(({ limit }) => isLost(limit.filler)));
      if (former.concepts.some((concept) => isLost(concept) && this.#form.isDemanded(concept))) this.#asking.add(node);
    }
    yield* names.follow(stepsOf([...weakened, ...uncounted]));
    for (const { node, along } of weakened) for (const other of names.neighbours(node, along)) this.#part(node, other);
    for (const { node, along } of uncounted) {
      this.#asking.add(node);
      for (const other of names.neighbours(node, along)) this.#part(other, node);
    }
  }

  /** Takes back what followed from the node's counting its neighbour. */
  #part(node: Node, neighbour: Node): void {
    const graph = this.#graph;
    this.#names.suspect(neighbour);
    if (!this.#form.counts) return;
    this.#typing.forget(neighbour);
    for (const id of node.stored!.keys()) {
      const role = graph.catalogue.role(id);
      const isImplied = graph.catalogue.get(id).derived === 'implied' && this.#form.limits.count(role!);
      if (isImplied && !node.removed?.get(id)?.has(neighbour)) graph.remove([id, node.key, neighbour.key]);
    }
  }

  *derive(changed: readonly Node[]): Task<void> {
    const [typing, names] = [this.#typing, this.#names];
    const nodes = changed.filter((node) => !node.isValue && !names.isAlias(node));
    const asked = (this.#form.counts ? nodes : []).flatMap((node) => {
      const isAsking = this.#asking.has(node);
      const isNew = (filler: ConceptId | undefined): boolean =>
        isIn(typing.contextOf(node), filler) && (isAsking || !isIn(typing.formerContextOf(node), filler));
      return this.#countsAt(node, -1).filter(({ limit }) => isNew(limit.filler));
    });
    yield* names.follow(stepsOf(asked));

    const hasChanged = ({ node, along }: Count): boolean =>
      this.#form.counts || along.some((id) => node.added?.has(id)) || !!node.removed;
    const counts = [...new Set([...nodes, ...asked.flatMap(({ node, along }) => names.neighbours(node, along))])]
      .flatMap((node) => this.#countsAt(node))
      .filter((count) => isIn(typing.contextOf(count.node), count.limit.concept) && hasChanged(count))
      // A check finds two values of a functional property.
      .filter(({ along }) => this.#form.counts || along.some((id) => this.#graph.catalogue.get(id).holds !== 'values'));
    yield* names.follow(stepsOf(counts));
    for (const count of counts) this.#apply(count);
  }

  #apply({ node, limit, along }: Count): void {
    const typing = this.#typing;
    const context = typing.contextOf(node);
    const itself = context.loops.includes(limit.role & ~1) ? [node] : [];
    const counted = [...new Set([...this.#names.neighbours(node, along), ...itself])].filter((other) =>
      isIn(typing.contextOf(other), limit.filler),
    );
    const individuals = counted.filter(({ isValue }) => !isValue);
    const isFunctional = limit.concept === undefined;
    // a ∈ ≤1 r.B   r(a, b)   r(a, c)   B(b)   B(c)  ⟹  b = c
    if (!isFunctional || !this.#leavesNamed || individuals.filter(({ key }) => !isBlank(key)).length < 2)
      for (const other of individuals) this.#names.equate(individuals[0]!, other);
    const values = counted.filter(({ isValue, key }) => isValue && !hasDatatype(key, UNKNOWN_VALUE));
    if (!isFunctional && values.length > 1) typing.give(node, BOTTOM);
    for (const existential of this.#demands(limit, context))
      for (const other of counted) this.#satisfy(node, limit, existential, other);
  }

  /** a ∈ ≤1 r.B ⊓ ∃s.C   s ⊑ r   C ⊑ B   r(a, b)   B(b)  ⟹  s(a, b)   C(b) */
  #satisfy(node: Node, limit: AtMostOne, existential: ConceptId, other: Node): void {
    const [graph, typing] = [this.#graph, this.#typing];
    const { role, filler } = this.#form.entry(existential).successor!;
    if (!other.isValue) typing.give(other, filler);
    else if (!typing.saturation.transient([...typing.contextOf(other).core, filler]).satisfiable)
      typing.give(node, BOTTOM);
    if (this.#form.roles.implies(limit.role, role)) return;
    const id = graph.catalogue.edge('implied', role, other.isValue ? termFromKey(other.key) : undefined);
    graph.add([id, node.key, other.key]);
  }
}
