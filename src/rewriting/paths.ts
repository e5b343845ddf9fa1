import { memo, reachable } from '../logic/collections.ts';
import type { Context, Link } from '../reasoner/saturation/context.ts';
import type { NormalForm } from '../reasoner/saturation/normal-form.ts';
import type { RoleId } from '../reasoner/saturation/roles.ts';

/** Follows the paths that imply a composite role down the anonymous part of the canonical model. */
export class Paths {
  readonly #form: NormalForm;
  readonly #ends = new Map<string, readonly Context[]>();

  constructor(form: NormalForm) {
    this.#form = form;
  }

  /** Where the paths of the role end that take the link in `state` of its automaton. */
  through({ role: first, target }: Link, role: RoleId, state: number): readonly Context[] {
    return memo(this.#ends, `${first} ${target.id} ${role} ${state}`, () => {
      const { roles, chains } = this.#form;
      const { transitions, finals } = chains.automaton(role);
      const seen = new Map<string, readonly [Context, number]>();
      const move = (from: number, along: RoleId, context: Context): void => {
        for (const { role: letter, to } of transitions[from]!)
          if (roles.implies(along, letter) && !seen.has(`${context.id} ${to}`))
            seen.set(`${context.id} ${to}`, [context, to]);
      };
      move(state, first, target);
      for (const [context, at] of seen.values()) {
        for (const link of context.links.values()) move(at, link.role, link.target);
        for (const loop of context.loops) for (const along of [loop, loop + 1]) move(at, along, context);
      }
      return [...new Set([...seen.values()].flatMap(([context, at]) => (finals.has(at) ? context : [])))];
    });
  }

  /** The descendants that an element of the context reaches by the role. */
  below(context: Context, role: RoleId): Set<Context> {
    const { transitions } = this.#form.chains.automaton(role);
    const loopsAlong = (letter: RoleId): boolean => context.loops.includes(letter & ~1);
    const states = reachable([0], (state) =>
      transitions[state]!.filter((step) => loopsAlong(step.role)).map(({ to }) => to),
    );
    return new Set(
      [...states].flatMap((state) => [...context.links.values()].flatMap((link) => this.through(link, role, state))),
    );
  }
}
