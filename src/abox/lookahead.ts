import type { PredicateId } from '../logic/facts.ts';

/** Most walks end within this many steps, and read nothing that they do not need. */
const PATIENT_STEPS = 3;
const FIRST_LIMIT = 16;
const GROWTH = 4;
const MAX_LIMIT = 8000;

/** Spares a long walk a round trip for each step, by reading ever further along the predicates that it keeps using. */
export class Lookahead {
  readonly #uses = new Map<PredicateId, number>();
  #steps = 0;
  #limit = FIRST_LIMIT;

  /** The walk has taken the predicates `used`, and come to so many individuals. Undefined if it need not read ahead. */
  after(used: Iterable<PredicateId>, frontier: number): { along: PredicateId[]; limit: number } | undefined {
    for (const id of used) this.#uses.set(id, (this.#uses.get(id) ?? 0) + 1);
    const along = [...this.#uses].filter(([, uses]) => uses > 1).map(([id]) => id);
    const limit = this.#limit;
    // A wide frontier makes good use of its round trips anyway.
    if (++this.#steps <= PATIENT_STEPS || along.length === 0 || frontier === 0 || frontier >= limit) return undefined;
    this.#limit = Math.min(GROWTH * limit, MAX_LIMIT);
    return { along, limit };
  }
}
