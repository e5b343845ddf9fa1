import { Budget } from '../logic/budget.ts';
import { exceeded, limits } from '../logic/limits.ts';
import { solutionsOf } from '../logic/built-ins/built-ins.ts';
import { COMPARISONS } from '../logic/rules.ts';
import { hasDatatype, type Literal, termFromKey, termKey } from '../logic/terms.ts';
import { UNKNOWN_VALUE } from '../logic/values/datatypes.ts';
import { compareValues } from '../logic/values/literals.ts';
import type { FactGraph, Node } from './graph.ts';
import { type Condition, type Place, type Program, testsDifference } from './rules-programs.ts';
import type { State } from './rules-states.ts';
import type { Task } from './tasks.ts';

/** By place, the nodes that the terms of a rule stand for. */
export type Row = readonly (Node | undefined)[];

/** Where matching starts: nodes for some places, which may be known to meet a condition. */
export interface Seeds {
  readonly places: readonly Place[];
  readonly tuples: Iterable<readonly Node[]>;
  readonly known?: Condition;
}

export const EVERYWHERE: Seeds = { places: [], tuples: [[]] };

/** So many rows share their reads. */
const BATCH = 5000;

const valueOf = (node: Node | undefined): Literal | undefined =>
  node?.isValue && !hasDatatype(node.key, UNKNOWN_VALUE) ? (termFromKey(node.key) as Literal) : undefined;

/** Undefined if a place has another node already. */
function filled(row: Row, places: readonly Place[], nodes: readonly Node[]): Row | undefined {
  const more = row.slice();
  return places.every((place, at) => (more[place] ??= nodes[at]) === nodes[at]) ? more : undefined;
}

/** Matches the bodies of rules, a condition at a time for a batch of rows. */
export class Matcher {
  readonly state: State;
  readonly #graph: FactGraph;
  readonly #budget: Budget;

  constructor(graph: FactGraph, state: State, budget: Budget) {
    this.state = state;
    this.#graph = graph;
    this.#budget = budget;
  }

  /** Calls `take` with each match. */
  *match(program: Program, { places, tuples, known }: Seeds, take: (row: Row) => void): Task<void> {
    const constants = program.constants.map((key) => (key === undefined ? undefined : this.#graph.node(key)));
    if (this.#graph.catalogue.same) yield* this.state.load(constants.filter((node) => !!node));
    const start = constants.map((node) => node && this.state.find(node));
    const rows = Iterator.from(tuples).flatMap((nodes) => [filled(start, places, nodes)].filter((row) => !!row));
    yield* this.#go(program.plan(places, known), rows, take);
  }

  *#go(plan: readonly Condition[], rows: Iterable<Row>, take: (row: Row) => void): Task<void> {
    const [condition, ...rest] = plan;
    const scans = new Map<Condition, readonly Node[]>();
    let batch: Row[] = [];
    for (const row of rows) {
      this.#budget.spend();
      if (!condition) take(row);
      else if (batch.push(row) === BATCH) {
        yield* this.#go(rest, yield* this.#extend(condition, batch, scans), take);
        batch = [];
      }
    }
    if (batch.length > 0) yield* this.#go(rest, yield* this.#extend(condition!, batch, scans), take);
  }

  /** The rows all have the same places filled. */
  *#extend(condition: Condition, rows: readonly Row[], scans: Map<Condition, readonly Node[]>): Task<Iterable<Row>> {
    const { state } = this;
    const [from, to] = condition.places as [Place, Place];
    const column = (place: Place): Set<Node> => new Set(rows.map((row) => row[place]!));
    const withEach = (place: Place, nodesOf: (row: Row) => Iterable<Node>): Iterable<Row> =>
      rows.values().flatMap((row) => Iterator.from(nodesOf(row)).map((node) => row.with(place, node)));
    switch (condition.kind) {
      case 'class':
        if (!rows[0]![from]) {
          if (!scans.has(condition)) scans.set(condition, yield* state.members(condition.concept));
          return withEach(from, () => scans.get(condition)!);
        }
        yield* state.load(column(from));
        return rows.filter((row) => state.isIn(row[from]!, condition.concept));
      case 'edge': {
        const isBackwards = !rows[0]![from] && !!rows[0]![to];
        const [paths, start, end] = [
          state.pathsOf(condition.role, isBackwards),
          ...(isBackwards ? [to, from] : [from, to]),
        ] as const;
        if (!rows[0]![start!]) {
          if (!scans.has(condition)) scans.set(condition, yield* state.starts(paths));
          const endsOf = yield* state.ends(paths, new Set(scans.get(condition)));
          const pairs = scans.get(condition)!.flatMap((node) => [...endsOf(node)].map((other) => [node, other]));
          return rows.values().flatMap((row) =>
            pairs
              .values()
              .map((pair) => filled(row, condition.places, pair))
              .filter((one) => !!one),
          );
        }
        const endsOf = yield* state.ends(paths, column(start!));
        if (rows[0]![end!]) return rows.filter((row) => endsOf(row[start!]!).has(row[end!]!));
        return withEach(end!, (row) => endsOf(row[start!]!));
      }
      case 'range':
        return rows.filter((row) => [valueOf(row[from])].some((value) => value && condition.values.has(value)));
      case 'same':
        return rows.map((row) => filled(row, [from, to], Array(2).fill(row[from] ?? row[to]))).filter((row) => !!row);
      default:
        return yield* this.#compare(condition, rows);
    }
  }

  /** A built-in, or a difference. Between individuals, only equality and its opposite can hold. */
  *#compare(condition: Condition, rows: readonly Row[]): Task<Row[]> {
    const found: Row[] = [];
    const isEquation = condition.kind === 'builtIn' && condition.iri === COMPARISONS['='];
    for (const row of rows) {
      const nodes = condition.places.map((place) => row[place]);
      const [a, b] = nodes;
      if (nodes.every((node) => !node || node.isValue)) found.push(...this.#solve(condition, row, nodes));
      else if (isEquation) found.push(...[filled(row, condition.places, Array(2).fill(a ?? b))].filter((one) => !!one));
      else if (testsDifference(condition) && (a!.isValue || b!.isValue || (yield* this.state.differ(a!, b!))))
        found.push(row);
    }
    return found;
  }

  /** A value that it gives is that very term. One that it is given only has to be equal, as 1 and 1e0 are. */
  #solve(condition: Condition, row: Row, nodes: Row): Row[] {
    const values = nodes.map(valueOf);
    if (nodes.some((node, at) => node && !values[at])) return [];
    if (condition.kind !== 'builtIn') return nodes[0] === nodes[1] ? [] : [row];
    const { builtIn, mode, places, gives } = condition;
    this.#budget.spend(mode === 'test' ? 2 : 10);
    return solutionsOf(builtIn, mode, values).flatMap((solution) => {
      const more = row.slice();
      const fits = places.every((place, at) => {
        const value = solution[at]!;
        if (!gives.includes(place)) return value === values[at] || compareValues('=', value, values[at]!);
        this.#budget.spend(value.value.length >> 6);
        return (more[place] ??= this.#graph.node(termKey(value))).key === termKey(value);
      });
      return fits ? [more] : [];
    });
  }
}

export const stepBudget = (): Budget => {
  const { message } = exceeded(
    'ruleSteps',
    (most) => `Applying the rules to these facts takes more than ${most} steps.`,
  );
  return new Budget(limits.ruleSteps, message);
};
