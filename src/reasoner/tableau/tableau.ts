import type { Budget } from '../../logic/budget.ts';
import { Blocking } from './blocking.ts';
import { complement, type ConceptId, type Entry } from './concepts.ts';
import { generate, rivals } from './counting.ts';
import { type Because, choice, union, unionOf } from './dependencies.ts';
import { applyRules } from './dl-safe.ts';
import { type Checkpoint, Graph, isIndividual } from './graph.ts';
import { applyKeys } from './keys.ts';
import { checkLoops } from './loops.ts';
import type { Node } from './node.ts';
import { narrow, propagate, refuted } from './rules.ts';
import type { Terminology } from './terminology.ts';
import { checkValues } from './values.ts';

/** A point to come back to: a choice, with what holds if it fails, or else a supposition. */
interface Level {
  readonly checkpoint: Checkpoint;
  readonly otherwise?: (because: Because) => void;
}

/** Changes the graph, giving the reason for all that it adds. */
export type Supposal = (because: Because) => void;

/** What makes an operand of a union less attractive at a root. */
export type Aversion = (node: Node, operand: ConceptId) => number;

/** Operands that add the least to a model are tried first. */
const COSTS: Partial<Record<Entry['kind'], number>> = { name: 1, nominal: 1, and: 1, atMost: 0.5, self: 1, atLeast: 2 };

/** How many edges the search for the nodes around a supposition follows. */
const NEARBY = 400;

/**
 * Searches for a model of SROIQ(D) axioms and facts (Horrocks, Kutz and Sattler, 2006). Facts go into `graph`, and
 * `start` then derives all that needs no choice. Each `suppose` extends that, or the last model, to a model.
 */
export class Tableau {
  readonly graph: Graph;
  aversion: Aversion | undefined;
  readonly #blocking: Blocking;
  readonly #levels: Level[] = [];
  /** The levels of the suppositions that stand. */
  readonly #suppositions: number[] = [];
  readonly #failures = new Map<ConceptId, number>();
  /** While no choice may be made, the nodes that need one. */
  #deferred: Set<Node> | undefined;

  constructor(terminology: Terminology, budget: Budget) {
    this.graph = new Graph(terminology, budget);
    this.#blocking = new Blocking(this.graph);
  }

  /** Takes in what was added to the graph while no supposition stood. False if that gives a clash. */
  start(): boolean {
    const { graph } = this;
    const deferred = (this.#deferred = new Set());
    do propagate(graph);
    while (graph.clash === undefined && (this.#step() || this.#blocking.reconsider()));
    this.#deferred = undefined;
    for (const node of [...deferred].reverse()) graph.schedule(node);
    return graph.clash === undefined;
  }

  /** Adds what is known to follow, while no supposition stands. */
  learn(key: string, concept: ConceptId): void {
    this.graph.add(this.graph.root(key)[0], concept, null);
    propagate(this.graph);
  }

  /** How many suppositions stand. */
  get depth(): number {
    return this.#suppositions.length;
  }

  /** The nodes whose labels have grown with the last supposition. */
  get labelled(): Node[] {
    return this.graph.labelledSince(this.#levels[this.#suppositions.at(-1)! - 1]!.checkpoint);
  }

  /** Takes back all but so many suppositions, with their models. */
  retreat(depth = 0): void {
    const [level] = this.#suppositions.splice(depth);
    if (level !== undefined) this.graph.restore(this.#levels.splice(level - 1)[0]!.checkpoint);
  }

  /**
   * Whether there is a model of the facts with the supposal. If so, the graph has one until the next call. Earlier
   * suppositions stay in it as long as they are not in the way. The nodes `around` some roots are expanded first.
   */
  suppose(supposal: Supposal, around: readonly string[] = []): boolean {
    const { graph } = this;
    if (!graph.terminology.optimisations.modelReuse) this.retreat();
    for (;;) {
      const { depth } = this;
      const level = this.#levels.push({ checkpoint: graph.checkpoint() });
      this.#suppositions.push(level);
      let clash: Because | undefined = null;
      try {
        for (const key of around) this.#focus(graph.root(key)[0]);
        supposal(choice(level));
        clash = this.#search(level);
        if (clash === undefined) return true;
      } finally {
        if (clash !== undefined) this.retreat(depth);
      }
      if (clash === null || (clash.level === level && clash.rest === null)) return false;
      this.retreat();
    }
  }

  /** Whether something with this reason follows from the facts and the last supposition alone. */
  isCertain(because: Because | undefined): boolean {
    return because === null || (because?.rest === null && because.level === this.#suppositions.at(-1));
  }

  #focus(start: Node): void {
    const near = new Set([start]);
    let left = NEARBY;
    for (const node of near)
      if (node.edges.length <= left) {
        left -= node.edges.length;
        for (const { to } of node.edges) if (!to.isGone) near.add(to);
      }
    this.graph.budget.spend(near.size >> 1);
    for (const node of [...near].reverse())
      if (node.metUnions < node.unions.length || node.isCrowded) this.graph.schedule(node);
  }

  /** Undefined if it has found a model, and otherwise why there is none. The levels up to `floor` stay. */
  #search(floor: number): Because | undefined {
    const { graph } = this;
    for (;;) {
      propagate(graph);
      if (graph.clash === undefined) {
        if (this.#step() || this.#blocking.reconsider() || applyKeys(graph) || applyRules(graph)) continue;
        checkLoops(graph);
        if (graph.clash === undefined) return undefined;
      }
      const clash = graph.terminology.optimisations.backjumping ? graph.clash : this.#everyLevel();
      if (clash === null || clash.level <= floor) return clash;
      // The choices since the latest one that the clash rests on are of no account.
      const { checkpoint, otherwise } = this.#levels.splice(clash.level - 1)[0]!;
      graph.restore(checkpoint);
      otherwise!(clash.rest);
    }
  }

  #everyLevel(): Because {
    return this.#levels.reduce((rest: Because, _, at) => ({ level: at + 1, rest }), null);
  }

  #choose(first: Supposal, otherwise: Supposal): void {
    this.graph.budget.spend(4);
    first(choice(this.#levels.push({ checkpoint: this.graph.checkpoint(), otherwise })));
  }

  /** Applies one rule that makes nodes or a choice, depth first. False if none is left. */
  #step(): boolean {
    const { graph } = this;
    for (;;) {
      if (graph.current && !graph.current.isGone && this.#expand(graph.current)) return true;
      graph.current = undefined;
      if (!graph.agenda) return false;
      const { node, rest } = graph.agenda;
      graph.agenda = rest;
      graph.budget.spend();
      if (!node.isGone && !this.#blocking.spares(node)) graph.current = node;
    }
  }

  #expand(node: Node): boolean {
    const { graph } = this;
    let hasGrown = false;
    let at = node.metExistentials;
    while (at < node.existentials.length && !hasGrown) hasGrown = generate(graph, node, node.existentials[at++]!);
    graph.set(node, 'metExistentials', at);
    if (hasGrown) return true;

    const isMet = (concept: ConceptId): boolean =>
      graph.entries[concept]!.operands.some((operand) => graph.holds(node, operand) !== undefined);
    for (at = node.metUnions; at < node.unions.length && isMet(node.unions[at]!);) at++;
    graph.set(node, 'metUnions', at);
    if (this.#deferred) {
      if (at < node.unions.length || node.isCrowded || node.edges.some(({ to }) => to.range)) this.#deferred.add(node);
      return false;
    }
    if (at < node.unions.length) {
      if (narrow(graph, node, node.unions[at]!)) this.#split(node, node.unions[at]!);
      return true;
    }
    if (node.isCrowded) {
      const pair = rivals(graph, node);
      if (pair) this.#mergeOrNot(node, pair);
      else graph.set(node, 'isCrowded', false);
      return true;
    }
    checkValues(graph, node);
    return graph.clash !== undefined;
  }

  /** (C ⊔ D)(x)  ⟹  C(x)  or else  ¬C(x) */
  #split(node: Node, concept: ConceptId): void {
    const { graph } = this;
    const { operands } = graph.entries[concept]!;
    // What fails of one named individual is due to its facts, and says nothing of the next.
    const failures = node.key !== undefined && isIndividual(node.key) ? undefined : this.#failures;
    let [best, least] = [-1, Infinity];
    graph.budget.spend(operands.length >> 1);
    for (const operand of operands) {
      if (refuted(graph, node, operand) !== undefined) continue;
      const cost =
        (COSTS[graph.entries[operand]!.kind] ?? 0) +
        Math.log2(1 + (failures?.get(operand) ?? 0)) +
        (this.aversion && !node.parent ? this.aversion(node, operand) : 0);
      if (cost < least) [best, least] = [operand, cost];
    }
    const { concepts, optimisations } = graph.terminology;
    const own = node.label.get(concept)!;
    this.#choose(
      (because) => graph.add(node, best, because),
      (because) => {
        failures?.set(best, (failures.get(best) ?? 0) + 1);
        if (optimisations.semanticBranching) return graph.add(node, complement(best), because);
        const others = operands.filter((operand) => operand !== best && refuted(graph, node, operand) === undefined);
        const reasons = unionOf(operands.map((operand) => refuted(graph, node, operand) ?? null));
        const rest = concepts.or(others);
        graph.add(node, rest, union(union(because, own), reasons));
        // What is left of the union takes its place.
        graph.set(node, 'metUnions', node.metUnions + 1);
      },
    );
  }

  /** (≤n r.C)(x) with more than n such neighbours, among them y and z  ⟹  y = z  or else  y ≠ z */
  #mergeOrNot(node: Node, pair: readonly Node[]): void {
    const { graph } = this;
    this.#choose(
      (because) => graph.merge(pair[0]!, pair[1]!, because),
      (because) => {
        const group = graph.newGroup();
        for (const one of pair) graph.join(one, group, because);
        graph.counting.add(node);
      },
    );
  }
}
