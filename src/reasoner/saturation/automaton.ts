import { Budget } from '../../logic/budget.ts';
import { append, distinctBy, memo, reachable } from '../../logic/collections.ts';
import type { RoleHierarchy, RoleId } from './roles.ts';

/** Follows one edge of the role or of a sub-role. */
export interface Transition {
  readonly from: number;
  readonly role: RoleId;
  readonly to: number;
}

/** Accepts paths of at least one edge. It starts in state 0. */
export interface Automaton {
  /** By the state that they leave. */
  readonly transitions: readonly (readonly Transition[])[];
  readonly finals: ReadonlySet<number>;
}

const MAX_STATES = 20_000;

/** Collects transitions, some of them empty, and makes a small automaton without empty ones. */
export class AutomatonBuilder {
  readonly start = 0;
  readonly end = 1;
  readonly #roles: RoleHierarchy;
  readonly #steps = new Map<number, Transition[]>();
  readonly #skips = new Map<number, number[]>();
  readonly #budget = new Budget(MAX_STATES, 'The property chains are nested too deeply to reason with.');
  #states = 2;

  constructor(roles: RoleHierarchy) {
    this.#roles = roles;
  }

  state(): number {
    this.#budget.spend();
    return this.#states++;
  }

  step(from: number, role: RoleId, to: number): void {
    append(this.#steps, from, { from, role, to });
  }

  skip(from: number, to: number): void {
    append(this.#skips, from, to);
  }

  /** Merges the states that behave alike, since the reasoner makes a concept for each state and filler. */
  finish(): Automaton {
    const closures = new Map<number, number[]>();
    const closure = (state: number): number[] =>
      memo(closures, state, () => [...reachable([state], (at) => this.#skips.get(at))]);
    const leaving = (state: number): Transition[] => closure(state).flatMap((at) => this.#steps.get(at) ?? []);
    const states = [...reachable([this.start], (state) => leaving(state).map(({ to }) => to))];
    const isFinal = (state: number): boolean => closure(state).includes(this.end);

    let blocks = new Map(states.map((state) => [state, 0]));
    const moves = (state: number): Transition[] =>
      distinctBy(
        leaving(state).map(({ role, to }) => ({ from: blocks.get(state)!, role, to: blocks.get(to)! })),
        ({ role, to }) => `${role} ${to}`,
      );
    for (let count = 0; ;) {
      const numbers = new Map<string, number>();
      const behaviour = (state: number): string =>
        `${isFinal(state)} ${moves(state)
          .map(({ role, to }) => `${role} ${to}`)
          .sort()
          .join()}`;
      blocks = new Map(states.map((state) => [state, memo(numbers, behaviour(state), () => numbers.size)]));
      if (numbers.size === count) break;
      count = numbers.size;
    }

    const isWithin = (a: Transition, b: Transition): boolean =>
      a !== b && a.to === b.to && this.#roles.implies(a.role, b.role);
    return {
      transitions: distinctBy(states, (state) => blocks.get(state))
        .map(moves)
        .map((all) => all.filter((one) => !all.some((other) => isWithin(one, other)))),
      finals: new Set(states.filter(isFinal).map((state) => blocks.get(state)!)),
    };
  }
}
