import type { PredicateId, StoredFact } from '../../logic/facts.ts';
import { TooLarge } from '../../store/database.ts';
import { readAhead } from '../../store/facts.ts';
import type { View } from './session.ts';

/** Most walks end within this many steps, and read nothing that they do not need. */
const PATIENT_STEPS = 3;
const FIRST_LIMIT = 16;
const GROWTH = 4;
const MAX_LIMIT = 8000;

/** Spares a long walk a round trip for each step, by reading ever further along the predicates that it keeps using. */
export class Lookahead {
  readonly #view: View;
  readonly #uses = new Map<PredicateId, number>();
  #steps = 0;
  #limit = FIRST_LIMIT;

  constructor(view: View) {
    this.#view = view;
  }

  /**
   * The walk has taken the predicates `used`, and come to `frontier`. This gives, for some individuals there or beyond,
   * all their facts of the predicates `along`: no more than `allowed` in all.
   */
  async after(
    used: Iterable<PredicateId>,
    frontier: readonly string[],
    allowed = Infinity,
  ): Promise<{ along: PredicateId[]; facts: Map<string, StoredFact[]> }> {
    for (const id of used) this.#uses.set(id, (this.#uses.get(id) ?? 0) + 1);
    const along = [...this.#uses].filter(([, uses]) => uses > 1).map(([id]) => id);
    const limit = Math.min(this.#limit, allowed);
    // A wide frontier makes good use of its round trips anyway.
    if (++this.#steps <= PATIENT_STEPS || along.length === 0 || frontier.length === 0 || frontier.length >= limit)
      return { along, facts: new Map() };
    this.#limit = Math.min(GROWTH * this.#limit, MAX_LIMIT);
    const read = readAhead(this.#view.snapshot.header.id, frontier, along, limit);
    const found = await this.#view.fetch(read).catch((error: unknown) => {
      if (!(error instanceof TooLarge)) throw error;
      this.#limit = FIRST_LIMIT;
      return [];
    });
    const facts = Map.groupBy(found, ([, subject]) => subject);
    if (found.length === limit) facts.delete(found.at(-1)![1]);
    return { along, facts };
  }
}
