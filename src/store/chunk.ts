import { append } from '../logic/collections.ts';
import type { StoredFact } from '../logic/facts.ts';
import { isText, isValue, type Literal, termFromKey } from '../logic/terms.ts';
import { orderOf } from '../logic/values/literals.ts';
import { type SQL, sql } from './drizzle.cjs';
import { build, each, int, MAX_ARGUMENT, type Step } from './orm.ts';
import { slots, staged, terms } from './tables.ts';

/** Two slots fit in an integer that V8 does not box. */
const SLOT_BITS = 15;
const SLOTS = 2 ** SLOT_BITS;
const MAX_FACTS = 25_000;

/** Facts on their way to the database, with each term once. */
export class Chunk {
  readonly #slots = new Map<string, number>();
  /** By predicate, the slots of subject and object as one number. Slot 0 is the object of a class fact. */
  readonly #pairs = new Map<number, number[]>();
  #count = 0;
  #size = 0;

  get isFull(): boolean {
    return this.#count >= MAX_FACTS || this.#slots.size + 2 >= SLOTS || this.#size >= MAX_ARGUMENT;
  }

  /** Takes the keys of the terms. */
  add(predicate: number, subject: string, object?: string | null): void {
    append(this.#pairs, predicate, (this.#slot(subject) << SLOT_BITS) | (object ? this.#slot(object) : 0));
    this.#count++;
  }

  /** Each fact's predicate number, and the keys of its terms. */
  *facts(): Generator<StoredFact> {
    const keys = [null, ...this.#slots.keys()];
    for (const [predicate, pairs] of this.#pairs)
      for (const pair of pairs) yield [predicate, keys[pair >> SLOT_BITS]!, keys[pair % SLOTS] ?? null];
  }

  #slot(key: string): number {
    let slot = this.#slots.get(key);
    if (slot === undefined) {
      this.#slots.set(key, (slot = this.#slots.size + 1));
      this.#size += key.length;
    }
    return slot;
  }

  /** Stores the terms, and stages the facts, if `isOpen` holds. */
  steps(kb: number, staging: number, isOpen: SQL): Step[] {
    const keys = [...this.#slots.keys()];
    const [bits, mask] = [int(SLOT_BITS), int(SLOTS - 1)];
    const ranked = keys.filter(mayHaveRank).flatMap(rankRow);
    // Individuals get neighbouring ids, which makes a long list of them a third quicker to read.
    const valuesFirst = keys.filter(isValue).concat(keys.filter((key) => !isValue(key)));
    const groups = Object.fromEntries([...this.#pairs].map(([p, pairs]) => [p, pairs.toSorted((a, b) => a - b)]));
    // The keys of strings show their family, and are their own rank.
    const family = sql`CASE substr(value, 1, 2) WHEN '""' THEN 'string'
      WHEN '"@' THEN substr(value, 2, instr(substr(value, 2), '"') - 1) END`;
    return [
      sql`INSERT OR IGNORE INTO ${terms} (kb, key, family, rank)
        SELECT ${int(kb)}, value ->> 0, value ->> 1, value ->> 2 FROM ${each(ranked)} WHERE ${isOpen}`,
      sql`INSERT OR IGNORE INTO ${terms} (kb, key, family) SELECT ${int(kb)}, value, ${family} FROM ${each(valuesFirst)} WHERE ${isOpen}`,
      sql`INSERT INTO ${slots} SELECT 0, 0 UNION ALL
        SELECT j.key + 1, t.id FROM ${each(keys)} j CROSS JOIN ${terms} t ON t.kb = ${int(kb)} AND t.key = j.value`,
      sql`INSERT OR IGNORE INTO ${staged} SELECT ${int(staging)}, CAST(g.key AS INTEGER), s.term, o.term
        FROM ${each(groups)} g CROSS JOIN json_each(g.value) j
        CROSS JOIN ${slots} s ON s.slot = j.value >> ${bits}
        CROSS JOIN ${slots} o ON o.slot = j.value & ${mask} WHERE ${isOpen}`,
      build.delete(slots),
    ];
  }
}

/** A value that is no string. */
const mayHaveRank = (key: string): boolean => isValue(key) && !isText(key);

function rankRow(key: string): [key: string, family: string, rank: string][] {
  const order = orderOf(termFromKey(key) as Literal);
  return order ? [[key, order.family, order.rank]] : [];
}
