import { memo } from '../logic/collections.ts';
import type { PredicateId, StoredFact } from '../logic/facts.ts';
import type { Code } from '../logic/sentences.ts';
import type { Slice } from '../reasoner/cases/slice.ts';
import { type Assertion, ELSEWHERE, type Facts, mostFacts } from '../reasoner/tableau/problem.ts';
import { isProved, type Predicate } from '../rewriting/predicate-index.ts';
import type { FactGraph, Node } from './graph.ts';
import { type Task, wait } from './tasks.ts';

const UNDECIDED = '(undecided) ';

/** The name, which is no IRI, of the proved class of the individuals for which reasoning by cases gave up. */
export const undecided = (code: Code): string => UNDECIDED + code;

export const doubtOf = ({ derived, name }: Predicate): Code | undefined =>
  derived === 'proved' && name.startsWith(UNDECIDED) ? (name.slice(UNDECIDED.length) as Code) : undefined;

/** Individuals that no edge leaves along which anything but a domain or a range could pass (Wandelt and Möller, 2012). */
export interface Island extends Facts {
  /** With those that no statement names any more. */
  readonly members: readonly Node[];
  /** What is stored of them as proved. */
  readonly proved: readonly StoredFact[];
  /** If so, it has not been read in full. */
  readonly doubt: Code | undefined;
}

export interface Walk {
  /** It follows all the edges that the slice reads. */
  readonly isWide?: boolean;
  /** Whether it stays out of individuals that were given up on for that reason, having read so many facts. */
  readonly avoids?: (doubt: Code, facts: number) => boolean;
  /** Otherwise it stops when the island is too large to reason with. */
  readonly goesOn?: boolean;
}

/** What to do with the facts of a predicate. */
interface Use {
  readonly predicate: Predicate;
  readonly isRead: boolean;
  readonly isCrossed: boolean;
}

/** Reads the islands of a graph's asserted facts, for a slice of the axioms. */
export class Islands {
  readonly graph: FactGraph;
  readonly slice: Slice;
  readonly #named: ReadonlySet<string>;
  readonly #uses = new Map<PredicateId, Use>();
  /** The predicates that lead from a value to the individuals that have it in a key. */
  readonly #keyed: readonly PredicateId[];

  constructor(graph: FactGraph, slice: Slice) {
    this.graph = graph;
    this.slice = slice;
    this.#named = new Set(slice.individuals);
    this.#keyed = graph.catalogue.properties.flatMap(({ id, predicate: { holds, derived, name } }) =>
      holds === 'values' && !derived && slice.isKeyed(name) ? -id : [],
    );
  }

  #use(id: PredicateId): Use {
    return memo(this.#uses, id, () => {
      const predicate = this.graph.catalogue.get(id);
      const { derived, name, holds, isAnnotation } = predicate;
      const isRead = !derived && !isAnnotation && this.slice.reads(name);
      return { predicate, isRead, isCrossed: isRead && holds !== 'class' && this.slice.crosses(name) };
    });
  }

  /** The islands of the seeds, as one. */
  *around(seeds: Iterable<Node>, { isWide = false, avoids, goesOn = false }: Walk = {}): Task<Island> {
    const graph = this.graph;
    const { identities } = this.slice.terminology;
    const island = { members: [] as Node[], assertions: [] as Assertion[], proved: [] as StoredFact[] };
    const individuals = new Set<string>();
    const seen = new Set(seeds);
    let doubt: Code | undefined;
    let count = 0;
    for (let wave = [...seen]; wave.length > 0 && (goesOn || count <= mostFacts());) {
      const next: Node[] = [];
      const reach = (node: Node): void => {
        if (!seen.has(node)) next.push(node);
        seen.add(node);
      };
      const steps: [Node, PredicateId][] = [];
      yield* graph.load(wave);
      for (const node of wave) {
        if (node.isValue) {
          for (const id of this.#keyed) steps.push([node, id]);
          continue;
        }
        const held = [...graph.signature(node).keys()];
        const old =
          avoids && held.map((id) => doubtOf(this.#use(id).predicate)).find((code) => code && avoids(code, count));
        doubt ??= old;
        if (old) continue;
        island.members.push(node);
        const { key } = node;
        const names = identities.statedSame(key);
        if (names.length > 1) for (const name of key === names[0] ? names : [names[0]!]) reach(graph.node(name));
        if (names.length > 1 || this.#named.has(key)) individuals.add(names[0]!);
        for (const id of held) {
          const { predicate, isRead, isCrossed } = this.#use(id);
          const { derived, name, holds, isAnnotation } = predicate;
          if (!derived && !isAnnotation) individuals.add(names[0]!);
          if (derived === 'proved' && holds === 'class') island.proved.push([id, key, null]);
          else if (isProved(predicate) || isCrossed || (isWide && isRead && holds !== 'class')) steps.push([node, id]);
          else if (isRead) {
            count++;
            island.assertions.push(
              holds === 'class' ? [name, key, null] : id > 0 ? [name, key, ELSEWHERE] : [name, ELSEWHERE, key],
            );
          }
        }
      }
      yield* graph.follow(steps);
      for (const [node, id] of steps) {
        const { derived, name } = this.#use(id).predicate;
        for (const other of graph.neighbours(node, id)) {
          if (!other.isValue || this.#keyed.includes(-id)) reach(other);
          if (id < 0) continue;
          if (derived) island.proved.push([id, node.key, other.key]);
          else if (++count <= mostFacts()) island.assertions.push([name, node.key, other.key]);
        }
      }
      wave = next;
    }
    return { ...island, individuals: [...individuals], doubt: count > mostFacts() ? 'TOO_MANY_FACTS' : doubt };
  }

  /** All the individuals that the slice can say anything of. */
  *everyone(): Task<Node[]> {
    const [graph, slice] = [this.graph, this.slice];
    const matters = (one: Predicate): boolean =>
      isProved(one) || this.#use(one.id).isRead || (slice.isOfAll && !one.derived && !one.isAnnotation);
    const predicates = graph.storedPredicates.filter((id) => id > 0 && matters(graph.catalogue.get(id)));
    const stored = graph.source ? yield* wait(graph.source.individuals(predicates)) : [];
    for (const key of [...stored, ...slice.individuals, ...slice.terminology.identities.sets.flat()]) graph.node(key);
    return [...graph.nodes.values()].filter(({ isValue }) => !isValue);
  }

  /** What a question about the individuals has to know of the facts. Otherwise why it cannot. */
  *factsAround(individuals: readonly string[], walk?: Walk): Task<Island | Code> {
    const own = individuals.map((key) => this.graph.node(key));
    const island = yield* this.around(this.slice.isGlobal ? yield* this.everyone() : own, walk);
    return island.doubt ?? island;
  }

  /** The asserted facts that the island was read from. One edge stands for all those that do not matter further. */
  *factsOf({ members }: Island, isWide = false): Task<StoredFact[]> {
    const graph = this.graph;
    const held = members.flatMap((node) =>
      [...graph.signature(node).keys()].filter((id) => this.#use(id).isRead).map((id) => [node, id] as const),
    );
    yield* graph.findOthers(held);
    return held.flatMap(([node, id]): StoredFact[] => {
      const { predicate, isCrossed } = this.#use(id);
      if (predicate.holds === 'class') return [[id, node.key, null]];
      if (!isCrossed && !isWide) return [[id, node.key, graph.witness(node, id)!.key]];
      return id < 0 ? [] : [...graph.neighbours(node, id)].map(({ key }) => [id, node.key, key]);
    });
  }

  /** Each island that has one of the seeds. All of them are one if the slice `isGlobal`. */
  *each(seeds: readonly Node[], walk: Walk, visit: (island: Island) => void): Task<void> {
    const graph = this.graph;
    if (this.slice.isGlobal) return visit(yield* this.around(seeds, walk));
    // Reading them together shares the round trips.
    if (graph.source && seeds.length > 1) yield* this.around(seeds, walk);
    const done = new Set<Node>();
    for (const seed of seeds) {
      if (done.has(seed)) continue;
      const island = yield* this.around([seed], walk);
      for (const member of island.members) done.add(member);
      visit(island);
    }
  }
}
