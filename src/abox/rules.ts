import { Budget } from '../logic/budget.ts';
import { exceeded, limits } from '../logic/limits.ts';
import { append, memo } from '../logic/collections.ts';
import type { PredicateId, StoredFact } from '../logic/facts.ts';
import { termFromKey } from '../logic/terms.ts';
import type { ConceptId } from '../reasoner/saturation/concept-table.ts';
import type { Context } from '../reasoner/saturation/context.ts';
import type { Deriver, Typing } from './deriver.ts';
import type { EqualNames } from './equality-names.ts';
import type { FactGraph, Node } from './graph.ts';
import { EVERYWHERE, Matcher, type Row, type Seeds, stepBudget } from './rules-matcher.ts';
import { type Condition, growingAmong, type Program, programsOf, testsDifference } from './rules-programs.ts';
import { FormerState, PresentState, type State } from './rules-states.ts';
import type { Task } from './tasks.ts';

/** What has come or gone. */
interface Changes {
  /** The two ends of each, by predicate. */
  readonly edges: ReadonlyMap<PredicateId, readonly (readonly Node[])[]>;
  readonly membersOf: (concept: ConceptId) => readonly Node[];
  /** Those that have joined or left a set of equal names. */
  readonly renamed: ReadonlySet<Node>;
}

/** The ends of some facts, by predicate. */
type Conclusions = Map<PredicateId, Map<Node, Set<Node | undefined>>>;

/** In steps. A fact stays in memory, and a match does not. */
const COST_OF_A_FACT = 16;
/** In values. One that is made from the last one takes a round of its own. */
const COST_OF_A_ROUND = 20;

/**
 * Applies DL-safe rules, semi-naively: after the first round, a match has to use something that has changed.
 *
 *     B₁σ … Bₙσ   H :- B₁, …, Bₙ  ⟹  Hσ
 *
 * A conclusion is taken back if any of its matches has lost a premise, and comes again if another is left.
 */
export class Rules implements Deriver {
  readonly #graph: FactGraph;
  readonly #typing: Typing;
  readonly #names: EqualNames;
  readonly #programs: readonly Program[];
  readonly #steps = stepBudget();
  readonly #former: Matcher;
  readonly #present: Matcher;
  /** For a node, contexts whose common classes the rules have been matched with. */
  readonly #seen = new Map<Node, readonly Context[]>();
  readonly #doubted: StoredFact[] = [];
  readonly #parted = new Set<Node>();
  readonly #stored = new WeakMap<readonly Node[], ReadonlySet<Node>>();
  /** Those that may make values without end. */
  readonly #growing: ReadonlySet<Program>;
  readonly #values = new Budget(
    limits.ruleValues,
    exceeded('ruleValues', () => 'A rule keeps making values from values that it has made. Give it a bound.').message,
  );

  constructor(graph: FactGraph, typing: Typing, names: EqualNames) {
    this.#graph = graph;
    this.#typing = typing;
    this.#names = names;
    this.#programs = programsOf(typing.saturation);
    this.#former = new Matcher(graph, new FormerState(graph, typing, names), this.#steps);
    this.#present = new Matcher(graph, new PresentState(graph, typing, names), this.#steps);
    this.#growing = growingAmong(this.#programs, typing.saturation.form.roles);
  }

  *doubt(forgotten: readonly Node[], lost: readonly StoredFact[]): Task<void> {
    if (!this.#graph.source) return;
    const typing = this.#typing;
    const universal = typing.saturation.context([]).subsumers;
    // What holds of every individual goes when the individual does.
    const isLost = (node: Node, concept: ConceptId): boolean =>
      typing.formerContextOf(node).subsumers.has(concept) &&
      (universal.has(concept) || !typing.contextOf(node).subsumers.has(concept));
    const changes = this.#changes(lost, (concept) => forgotten.filter((node) => isLost(node, concept)));
    for (const node of forgotten) this.#seen.set(node, [typing.formerContextOf(node), typing.contextOf(node)]);
    for (const node of changes.renamed) this.#parted.add(node);

    const found: Conclusions = new Map();
    for (const program of this.#programs)
      for (const seeds of yield* this.#seeds(program, changes, this.#former.state))
        yield* this.#former.match(program, seeds, (row) => {
          if (program.head.name === undefined) this.#names.suspect(row[program.head.places[0]!]!);
          else this.#note(program, row, found);
        });
    for (const fact of yield* this.#sift(found, true)) {
      this.#graph.remove(fact);
      this.#doubted.push(fact);
    }
  }

  *derive(changed: readonly Node[]): Task<void> {
    const [graph, typing, matcher] = [this.#graph, this.#typing, this.#present];
    const isFirst = !graph.additions && !graph.source;
    const added = graph.additions ?? (isFirst ? [] : [...graph.changes('added', ({ holds }) => holds !== 'class')]);
    graph.additions = [];
    const nodes = changed.filter((node) => !node.isValue && matcher.state.admits(node));
    const isNew = (node: Node, concept: ConceptId): boolean => {
      if (!matcher.state.isIn(node, concept)) return false;
      const seen = this.#seen.get(node) ?? (node.stored!.size > 0 ? [typing.formerContextOf(node)] : undefined);
      return this.#parted.has(node) || !seen?.every(({ subsumers }) => subsumers.has(concept));
    };
    const changes = this.#changes(added, (concept) => nodes.filter((node) => isNew(node, concept)), this.#parted);
    const doubted = Map.groupBy(this.#doubted.splice(0), ([id]) => graph.catalogue.get(id).name);

    const found: Conclusions = new Map();
    let hasGrown = false;
    for (const program of this.#programs) {
      const { name, places } = program.head;
      const again = (doubted.get(name ?? '') ?? []).map((fact) => graph.endsOf(fact));
      const tuples = again.filter(
        (ends) => ends.length === places.length && ends.every((end) => matcher.state.admits(end)),
      );
      const all = isFirst ? [EVERYWHERE] : yield* this.#seeds(program, changes, matcher.state);
      for (const seeds of tuples.length > 0 ? [...all, { places, tuples }] : all)
        yield* matcher.match(program, seeds, (row) => {
          const [a, b] = places.map((place) => row[place]!);
          if (this.#growing.has(program)) {
            this.#values.spend(1 + (b!.key.length >> 6) + (hasGrown ? 0 : COST_OF_A_ROUND));
            hasGrown = true;
          }
          if (name !== undefined) this.#note(program, row, found);
          else if (!a!.isValue && !b!.isValue) this.#names.equate(a!, b!);
        });
    }
    for (const node of nodes) this.#seen.set(node, [typing.contextOf(node)]);
    this.#parted.clear();
    for (const fact of yield* this.#sift(found, false)) {
      this.#steps.spend(COST_OF_A_FACT);
      graph.add(fact);
    }
  }

  #changes(facts: readonly StoredFact[], membersOf: Changes['membersOf'], parted: Iterable<Node> = []): Changes {
    const edges = new Map<PredicateId, Node[][]>();
    for (const fact of facts) {
      const ends = this.#graph.endsOf(fact);
      if (ends.length === 2) append(edges, Math.abs(fact[0]), fact[0] > 0 ? ends : ends.reverse());
    }
    const renamed = new Set([...parted, ...(edges.get(this.#graph.catalogue.same ?? 0) ?? []).flat()]);
    const members = new Map<ConceptId, readonly Node[]>();
    return { edges, renamed, membersOf: (concept) => memo(members, concept, () => membersOf(concept)) };
  }

  /** Every match that uses one of the changes starts from one of these. */
  *#seeds(program: Program, changes: Changes, state: State): Task<Seeds[]> {
    const { renamed } = changes;
    if (renamed.size > 0 && program.constants.some((key) => key && renamed.has(this.#graph.node(key))))
      return [EVERYWHERE];
    const all: Seeds[] = [];
    const add = (places: Seeds['places'], tuples: readonly (readonly Node[])[], known?: Condition): void => {
      const admitted = tuples.filter((nodes) => nodes.every((node) => state.admits(node)));
      if (admitted.length > 0) all.push({ places, tuples: admitted, ...(known && { known }) });
    };
    const singly = (nodes: Iterable<Node>): Node[][] => Array.from(nodes, (node) => [node]);
    for (const condition of program.conditions) {
      const { places } = condition;
      if (condition.kind === 'class') add(places, singly(changes.membersOf(condition.concept)), condition);
      else if (testsDifference(condition)) for (const place of places) add([place], singly(renamed));
      else if (condition.kind === 'edge' && changes.edges.size > 0) {
        const { steps, isComposite } = state.pathsOf(condition.role);
        const crossed = steps.flatMap(({ from, predicates }) =>
          predicates.flatMap((id) =>
            (changes.edges.get(Math.abs(id)) ?? []).map((ends) => ({ from, ends: id > 0 ? ends : ends.toReversed() })),
          ),
        );
        if (!isComposite)
          add(
            places,
            crossed.map(({ ends }) => ends),
            condition,
          );
        else {
          const starts = crossed.map(({ from, ends }) => [ends[0]!, from] as const);
          add(places.slice(0, 1), singly((yield* state.walk(state.pathsOf(condition.role, true), starts)).in(0)));
        }
      }
    }
    return all;
  }

  #note({ head: { name, places } }: Program, row: Row, found: Conclusions): void {
    const [subject, object] = places.map((place) => row[place]);
    if (subject!.isValue) return;
    const id = this.#graph.catalogue.concluded(name!, object && termFromKey(object.key));
    const subjects = memo(found, id, () => new Map<Node, Set<Node | undefined>>());
    memo(subjects, subject!, () => new Set()).add(object);
  }

  /** Those of the conclusions that the graph has, or those that it lacks. */
  *#sift(found: Conclusions, areThere: boolean): Task<StoredFact[]> {
    const graph = this.#graph;
    const all = [...found].flatMap(([id, subjects]) => [...subjects.keys()].map((node) => [node, id] as const));
    if (all.length === 0) return [];
    yield* graph.load(all.map(([node]) => node));
    yield* graph.follow(all.filter(([, id]) => graph.catalogue.get(id).holds !== 'class'));
    const isThere = (node: Node, id: PredicateId, object: Node | undefined): boolean => {
      if (!object) return graph.signature(node).has(id);
      const stored = node.followed?.get(id);
      if (node.added?.get(id)?.has(object)) return true;
      return (
        !!stored && memo(this.#stored, stored, () => new Set(stored)).has(object) && !node.removed?.get(id)?.has(object)
      );
    };
    return all.flatMap(([node, id]) =>
      [...found.get(id)!.get(node)!]
        .filter((object) => isThere(node, id, object) === areThere)
        .map((object): StoredFact => [id, node.key, object?.key ?? null]),
    );
  }
}
