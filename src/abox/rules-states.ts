// The facts as a rule's body sees them: before a write, or now.
import { concatenated, memo } from '../logic/collections.ts';
import type { PredicateId } from '../logic/facts.ts';
import { blank, termKey } from '../logic/terms.ts';
import { UNKNOWN_VALUE } from '../logic/values/datatypes.ts';
import type { ConceptId } from '../reasoner/saturation/concept-table.ts';
import type { RoleId } from '../reasoner/saturation/roles.ts';
import type { Reach } from '../rewriting/algebra.ts';
import type { Typing } from './deriver.ts';
import type { EqualNames } from './equality-names.ts';
import type { FactGraph, Node } from './graph.ts';
import { done, runNow, type Task, wait } from './tasks.ts';
import { reversed, Walk } from './walk.ts';

type Step = readonly [Node, PredicateId];

/** The paths of stored edges that a role holds along. Those of a simple role have one step. */
export interface Paths {
  readonly steps: Reach['steps'];
  readonly first: readonly number[];
  readonly last: readonly number[];
  readonly isComposite: boolean;
}

/** It starts the label of a blank node, or the text of an unknown value, that no variable of a rule may stand for. */
export const UNNAMED = '(unnamed)';

const UNNAMED_KEYS = [termKey(blank(UNNAMED)), termKey({ kind: 'literal', value: UNNAMED, datatype: UNKNOWN_VALUE })];

export abstract class State {
  protected readonly graph: FactGraph;
  protected readonly typing: Typing;
  protected readonly names: EqualNames;
  readonly #paths = new Map<string, Paths>();
  /** How many predicates had been made when the paths were worked out. */
  #made = 0;

  constructor(graph: FactGraph, typing: Typing, names: EqualNames) {
    this.graph = graph;
    this.typing = typing;
    this.names = names;
  }

  /** The representative of a loaded node. */
  abstract find(node: Node): Node;
  /** Of a loaded node. */
  abstract isIn(node: Node, concept: ConceptId): boolean;
  abstract differ(a: Node, b: Node): Task<boolean>;
  protected abstract objects(node: Node, id: PredicateId): Iterable<Node>;

  load(nodes: Iterable<Node>): Task<void> {
    return this.names.load(nodes);
  }

  /** The facts of an alias have copies about its representative. */
  admits(node: Node): boolean {
    return this.find(node) === node && !UNNAMED_KEYS.some((start) => node.key.startsWith(start));
  }

  pathsOf(role: RoleId, isBackwards = false): Paths {
    const { catalogue } = this.graph;
    if (this.#made < (this.#made = catalogue.made.length)) this.#paths.clear();
    return memo(this.#paths, `${role} ${isBackwards}`, (): Paths => {
      if (isBackwards) {
        const { steps, first, last, isComposite } = this.pathsOf(role);
        return { steps: reversed(steps), first: last, last: first, isComposite };
      }
      const { chains, roles } = catalogue.form;
      if (chains.isComposite(role)) {
        const { transitions, finals } = chains.automaton(role);
        const steps = transitions.flat().map((step) => ({ ...step, predicates: catalogue.along(step.role) }));
        return { steps, first: [0], last: [...finals], isComposite: true };
      }
      const predicates = catalogue.properties.filter((edge) => roles.implies(edge.role, role)).map(({ id }) => id);
      return { steps: [{ from: 0, predicates, to: 1 }], first: [0], last: [1], isComposite: false };
    });
  }

  /** Reads as far as the paths lead from these places on them. */
  *walk({ steps }: Paths, starts: Iterable<readonly [Node, state: number]>): Task<Walk<Node>> {
    const walk = this.#walk(steps);
    for (const [node, state] of starts) walk.add(node, state);
    return yield* walk.finish((wanted) => this.#follow(wanted));
  }

  /** Gives the ends of the paths from each of the nodes. */
  *ends(paths: Paths, nodes: ReadonlySet<Node>): Task<(node: Node) => ReadonlySet<Node>> {
    const { steps, first, last, isComposite } = paths;
    const { predicates } = steps[0] ?? { predicates: [] };
    const startsAt = (node: Node): [Node, number][] => first.map((state) => [node, state]);
    if (isComposite) yield* this.walk(paths, [...nodes].flatMap(startsAt));
    else if (this.graph.source)
      yield* this.#follow([...nodes].flatMap((node) => predicates.map((id) => [node, id] as const)));
    const known = new Map<Node, ReadonlySet<Node>>();
    return (node) =>
      memo(known, node, () => {
        const walk =
          isComposite &&
          runNow(
            startsAt(node)
              .reduce((one, start) => one.add(...start), this.#walk(steps))
              .finish(),
          );
        const found = new Set<Node>();
        for (const ends of walk ? last.map((state) => walk.in(state)) : predicates.map((id) => this.objects(node, id)))
          for (const end of ends) if (this.admits(end)) found.add(end);
        return found;
      });
  }

  /** The nodes at which a path may start. */
  *starts({ steps, first }: Paths): Task<Node[]> {
    const ids = steps.filter(({ from }) => first.includes(from)).flatMap(({ predicates }) => predicates);
    return yield* this.#subjects(ids, (node) => ids.some((id) => node.added?.has(id)));
  }

  *members(concept: ConceptId): Task<Node[]> {
    const { saturation } = this.typing;
    const { catalogue } = this.graph;
    // Each class name of an individual follows from one of its stored predicates.
    const shows = (id: PredicateId): boolean => saturation.context(catalogue.concepts(id)).subsumers.has(concept);
    const nodes = yield* this.#subjects(this.graph.storedPredicates.filter(shows), (node) => !!node.stored);
    return nodes.filter((node) => this.isIn(node, concept));
  }

  *#subjects(ids: readonly PredicateId[], isCandidate: (node: Node) => boolean): Task<Node[]> {
    const { graph } = this;
    const { source } = graph;
    const known = new Set(source ? graph.storedPredicates : []);
    const stored = ids.filter((id) => known.has(id));
    const keys =
      stored.length > 0 ? concatenated(yield* wait(Promise.all(stored.map((id) => source!.subjects(id))))) : [];
    const nodes = [...new Set([...graph.nodes.values().filter(isCandidate), ...keys.map((key) => graph.node(key))])];
    yield* this.load(nodes);
    return nodes.filter((node) => !node.isValue && this.admits(node));
  }

  #walk(steps: Reach['steps']): Walk<Node> {
    return new Walk<Node>(steps, (node, id) => this.objects(node, id));
  }

  #follow(wanted: readonly Step[]): Task<void> {
    return this.graph.catalogue.same ? this.names.follow(wanted) : this.graph.follow(wanted);
  }
}

/** As the source has them. It may take more individuals for different than were. */
export class FormerState extends State {
  find(node: Node): Node {
    const { same } = this.graph.catalogue;
    return (same && node.followed?.get(-same)?.[0]) || node;
  }

  isIn(node: Node, concept: ConceptId): boolean {
    return node.stored!.size > 0 && this.typing.formerContextOf(node).subsumers.has(concept);
  }

  differ(a: Node, b: Node): Task<boolean> {
    return done(a !== b);
  }

  protected objects(node: Node, id: PredicateId): Iterable<Node> {
    return node.followed?.get(id) ?? [];
  }
}

export class PresentState extends State {
  find(node: Node): Node {
    return this.names.find(node);
  }

  isIn(node: Node, concept: ConceptId): boolean {
    const { typing } = this;
    if (node.isValue || !typing.contextOf(node).subsumers.has(concept)) return false;
    return !typing.saturation.context([]).subsumers.has(concept) || typing.exists(node);
  }

  differ(a: Node, b: Node): Task<boolean> {
    return this.names.differ(a, b);
  }

  protected objects(node: Node, id: PredicateId): Iterable<Node> {
    return this.graph.neighbours(node, id);
  }
}
