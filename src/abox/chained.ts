import type { Graph, Node } from '../kb/state/graph.ts';
import { Budget } from '../logic/budget.ts';
import type { PredicateId, StoredFact } from '../logic/facts.ts';
import type { RoleId } from '../reasoner/saturation/roles.ts';
import type { Catalogue } from './catalogue.ts';

const MAX_STEPS = 20_000_000;
const MAX_EDGES = 3_000_000;

/** For each state, the predicates to follow and the state that each leads to. */
type Moves = readonly (readonly (readonly [PredicateId, number])[])[];

/** The pairs of a node and a state that a walk has come to. */
class Visits {
  readonly list: (readonly [Node, number])[] = [];
  readonly #seen: Set<Node>[] = [];

  add(node: Node, state: number): void {
    const seen = (this.#seen[state] ??= new Set());
    if (seen.size < seen.add(node).size) this.list.push([node, state]);
  }

  in(state: number): ReadonlySet<Node> {
    return this.#seen[state] ?? new Set();
  }
}

/**
 * Keeps the edges that chains imply between named individuals. Each individual whose paths cross a changed edge gets
 * its own worked out afresh, so a retraction needs no case of its own.
 */
export class Chaining {
  readonly added: StoredFact[] = [];
  readonly removed: StoredFact[] = [];
  readonly #graph: Graph;
  readonly #catalogue: Catalogue;
  readonly #steps = new Budget(MAX_STEPS, 'The property chains have too many paths through these facts.');
  readonly #edges = new Budget(MAX_EDGES, `The property chains would imply more than ${MAX_EDGES} facts in one write.`);

  constructor(graph: Graph, catalogue: Catalogue) {
    this.#graph = graph;
    this.#catalogue = catalogue;
  }

  async run(): Promise<void> {
    const changed = [...this.#graph.nodes.values()].filter(({ added, removed }) => added ?? removed);
    for (const head of this.#catalogue.form.chains.heads) await this.#update(head, changed);
  }

  async #update(head: RoleId, changed: readonly Node[]): Promise<void> {
    const graph = this.#graph;
    const { roles, chains } = this.#catalogue.form;
    const { transitions, finals } = chains.automaton(head);
    const { edges } = this.#catalogue;
    const along = (role: RoleId): PredicateId[] => edges.filter((id) => roles.implies(this.#catalogue.role(id)!, role));
    const steps = transitions.flat().flatMap(({ from, role, to }) => along(role).map((id) => ({ from, id, to })));
    const forwards: Moves = transitions.map((_, state) =>
      steps.filter(({ from }) => from === state).map(({ id, to }) => [id, to]),
    );
    const backwards: Moves = transitions.map((_, state) =>
      steps.filter(({ to }) => to === state).map(({ id, from }) => [-id, from]),
    );

    const crossing = new Visits();
    for (const node of changed)
      for (const { from, id } of steps)
        if (node.added?.get(id)?.size || node.removed?.get(id)?.size) crossing.add(node, from);
    await this.#explore(crossing, backwards);
    const sources = [...crossing.in(0)];
    if (sources.length === 0) return;

    const ahead = new Visits();
    for (const source of sources) ahead.add(source, 0);
    const chained = this.#catalogue.edge('chained', head);
    await Promise.all([this.#explore(ahead, forwards), graph.follow(sources.map((source) => [source, chained]))]);

    const direct = along(head);
    for (const source of sources) {
      const visits = new Visits();
      visits.add(source, 0);
      for (let at = 0; at < visits.list.length; at++) this.#advance(visits, visits.list[at]!, forwards);
      const ends = new Set([...finals].flatMap((state) => [...visits.in(state)]));
      for (const id of direct) for (const end of graph.neighbours(source, id)) ends.delete(end);
      const before = new Set(graph.neighbours(source, chained));
      const fresh = ends.difference(before);
      this.#edges.spend(fresh.size);
      for (const end of fresh) this.added.push([chained, source.key, end.key]);
      for (const end of before.difference(ends)) this.removed.push([chained, source.key, end.key]);
    }
  }

  /** Reads the edges a step at a time, for all the walk's visits together. */
  async #explore(visits: Visits, moves: Moves): Promise<void> {
    for (let done = 0; done < visits.list.length;) {
      const wave = visits.list.slice(done);
      done = visits.list.length;
      await this.#graph.follow(wave.flatMap(([node, state]) => moves[state]!.map(([id]) => [node, id] as const)));
      for (const visit of wave) this.#advance(visits, visit, moves);
    }
  }

  #advance(visits: Visits, [node, state]: readonly [Node, number], moves: Moves): void {
    for (const [id, next] of moves[state]!)
      for (const neighbour of this.#graph.neighbours(node, id)) {
        this.#steps.spend();
        visits.add(neighbour, next);
      }
  }
}
