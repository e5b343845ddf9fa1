import { memo } from '../../logic/collections.ts';
import type { Automaton } from '../saturation/automaton.ts';
import type { RoleId } from '../saturation/roles.ts';
import type { Graph } from './graph.ts';
import type { Edge, Node } from './node.ts';

/** So many roots are walked from at once, each as one bit. */
const AT_ONCE = 512;

/** Which paths count: those along stored edges, those that rest on no choice, or all that the model has. */
type Extent = 'plain' | 'certain' | 'possible';

/**
 * The paths of a role. A place is a node in a state of the role's automaton. A path comes to the place of a node in a
 * tree only from a root that the node points to, or from below. So it may go on upwards from each copy of that node.
 */
class Paths {
  readonly #graph: Graph;
  readonly #transitions: Automaton['transitions'];
  readonly #extent: Extent;
  readonly #own: ReadonlySet<Node>;
  readonly #returns = new Map<number, Set<number>>();
  readonly #visited = new Set<number>();
  readonly #next = new Map<number, number[]>();
  #hasGrown = false;

  constructor(graph: Graph, { transitions }: Automaton, extent: Extent, own: ReadonlySet<Node>) {
    this.#graph = graph;
    this.#transitions = transitions;
    this.#extent = extent;
    this.#own = own;
  }

  placeOf(node: Node, state: number): number {
    return node.id * this.#transitions.length + state;
  }

  /** One edge further, or by way of the tree below. */
  next(place: number): readonly number[] {
    return memo(this.#next, place, () => {
      const node = this.#graph.nodes[Math.floor(place / this.#transitions.length)]!;
      const state = place % this.#transitions.length;
      const isPossible = this.#extent === 'possible';
      const places = new Set<number>();
      for (const [{ to }, next] of node.parent ? [] : this.#moves(node, state))
        if (to.parent !== node && (this.#extent !== 'plain' || this.#own.has(to))) places.add(this.placeOf(to, next));
      const copies = isPossible
        ? (node.blocked ?? []).filter(({ blocker, isGone }) => blocker === node && !isGone)
        : [];
      for (const copy of node.parent ? [node, ...copies] : [])
        for (const [{ to }, next] of this.#moves(copy, state))
          if (to === copy.parent) places.add(this.placeOf(to, next));
      for (const found of this.#extent === 'plain' ? [] : this.#settled(node, state))
        if (found !== state) places.add(found < 0 ? ~found : this.placeOf(node, found));
      return [...places];
    });
  }

  /** For each place, the bits of the starts that reach it. */
  from(starts: readonly Node[]): Map<number, bigint> {
    const reached = new Map(starts.map((node, at) => [this.placeOf(node, 0), 1n << BigInt(at)]));
    const open = new Set(reached.keys());
    for (const place of open) {
      open.delete(place);
      const bits = reached.get(place)!;
      this.#graph.budget.spend(1 + this.next(place).length);
      for (const other of this.next(place)) {
        const old = reached.get(other) ?? 0n;
        if ((old | bits) === old) continue;
        reached.set(other, old | bits);
        open.add(other);
      }
    }
    return reached;
  }

  #moves(node: Node, state: number): (readonly [Edge, number])[] {
    const { terminology, budget } = this.#graph;
    const moves: [Edge, number][] = [];
    budget.spend(1 + ((node.edges.length * this.#transitions[state]!.length) >> 3));
    for (const { role, to } of this.#transitions[state]!)
      for (const edge of node.edges)
        if (
          terminology.implies(edge.role, role) &&
          !edge.to.isGone &&
          (edge.because === null || this.#extent === 'possible')
        )
          moves.push([edge, to]);
    return moves;
  }

  /** A blocker may lie below itself, so this goes round until nothing is added. */
  #settled(root: Node, state: number): ReadonlySet<number> {
    for (;;) {
      this.#hasGrown = false;
      const before = this.#visited.size;
      const states = this.#within(root, state);
      if (!this.#hasGrown) return states;
      for (const place of [...this.#visited].slice(before)) this.#visited.delete(place);
    }
  }

  /** The states in which a path can be back at the node from its tree, and as complements the places of roots that it can leave for. */
  #within(given: Node, start: number): ReadonlySet<number> {
    const node = (this.#extent === 'possible' && given.blocker) || given;
    const place = this.placeOf(node, start);
    const states = memo(this.#returns, place, () => new Set([start]));
    if (this.#visited.has(place)) return states;
    this.#visited.add(place);
    const { size } = states;
    for (const state of states)
      for (const [{ to }, next] of state < 0 ? [] : this.#moves(node, state)) {
        if (to === node.parent || (!node.parent && to.parent !== node)) continue;
        if (to === node) states.add(next);
        else if (to.parent !== node) states.add(~this.placeOf(to, next));
        else
          for (const below of this.#within(to, next))
            if (below < 0) states.add(below);
            else for (const [up, back] of this.#moves(to, below)) if (up.to === node) states.add(back);
      }
    this.#hasGrown ||= states.size > size;
    return states;
  }
}

export interface Detours {
  /** The pairs that are certainly in the role, and that no path of stored edges joins. */
  readonly certain: readonly (readonly [Node, Node])[];
  /** The roots from which the model may have yet other paths. */
  readonly doubtful: readonly Node[];
}

/**
 * Where the paths of a role lead by a detour: through the tree below a root, or along an edge that rests on a choice.
 * `own` are those of the `roots` whose names certainly stand for them.
 */
export function detoursOf(graph: Graph, role: RoleId, roots: readonly Node[], own: ReadonlySet<Node>): Detours {
  const automaton = graph.terminology.chains.automaton(role);
  const states = automaton.transitions.length;
  const [plain, firm, possible] = (['plain', 'certain', 'possible'] as const).map(
    (extent) => new Paths(graph, automaton, extent, own),
  ) as [Paths, Paths, Paths];
  const certain: [Node, Node][] = [];
  const doubtful = roots.filter((node) => !own.has(node));
  const hasDetour = (node: Node, state: number): boolean => {
    const place = plain.placeOf(node, state);
    return possible.next(place).length > plain.next(place).length;
  };
  const [all, named] = [[...own], new Set(roots)];
  if (!all.some((node) => automaton.transitions.some((_, state) => hasDetour(node, state))))
    return { certain, doubtful };

  for (let first = 0; first < all.length; first += AT_ONCE) {
    const starts = all.slice(first, first + AT_ONCE);
    const among = (bits: bigint): Node[] => (bits === 0n ? [] : starts.filter((_, at) => (bits >> BigInt(at)) & 1n));
    const [known, found, most] = [plain, firm, possible].map((paths) => paths.from(starts));
    const endingAt = (reached: ReadonlyMap<number, bigint>, node: Node): bigint =>
      [...automaton.finals].reduce((bits, state) => bits | (reached.get(plain.placeOf(node, state)) ?? 0n), 0n);
    let open = 0n;
    for (const id of new Set(most!.keys().map((place) => Math.floor(place / states)))) {
      const end = graph.nodes[id]!;
      if (!named.has(end)) continue;
      // Where a name stands for the end by a choice, no path to it is certain.
      const sure = own.has(end) ? endingAt(found!, end) : 0n;
      open |= endingAt(most!, end) & ~sure;
      for (const start of among(sure & ~endingAt(known!, end))) certain.push([start, end]);
    }
    doubtful.push(...among(open));
  }
  graph.budget.spend(certain.length);
  return { certain, doubtful };
}
