import { append } from '../logic/collections.ts';
import type { StoredFact } from '../logic/facts.ts';
import { type Form, IMPLIED, NO_GRAPH } from '../logic/forms.ts';
import { isText, isValue, type Literal, termFromKey } from '../logic/terms.ts';
import { orderOf } from '../logic/values/literals.ts';
import { type SQL, sql } from './drizzle.cjs';
import { build, each, int, MAX_ARGUMENT, type Step } from './orm.ts';
import { slots, staged, stagedForms, terms } from './tables.ts';

/** Two slots fit in an integer that V8 does not box. */
const SLOT_BITS = 15;
const SLOTS = 2 ** SLOT_BITS;
const MAX_FACTS = 25_000;

/** As the origin of a staged form, it stands for that of the write. */
export const OWN_ORIGIN = -1;

/** By predicate, the slots of subject and object as one number. Slot 0 is the object of a class fact. */
type Pairs = Map<number, number[]>;

const joinTerms = (pair: SQL): SQL => sql`CROSS JOIN ${slots} s ON s.slot = ${pair} >> ${int(SLOT_BITS)}
  CROSS JOIN ${slots} o ON o.slot = ${pair} & ${int(SLOTS - 1)}`;

/** Selects (p, s, o), while `slots` is filled. */
function rowsOf(pairs: Iterable<[number, number[]]>): SQL {
  const groups = Object.fromEntries([...pairs].map(([p, some]) => [p, some.toSorted((a, b) => a - b)]));
  return sql`SELECT CAST(g.key AS INTEGER) AS p, s.term AS s, o.term AS o
    FROM ${each(groups)} g CROSS JOIN json_each(g.value) j ${joinTerms(sql`j.value`)}`;
}

/** Facts on their way to the database, with each term once. */
export class Chunk {
  readonly #slots = new Map<string, number>();
  readonly #plain: Pairs = new Map();
  /** They get a form only if nothing else asserts them, and most are asserted. */
  readonly #implied: Pairs = new Map();
  readonly #forms: [predicate: number, pair: number, graph: string, spelling: string, origin: number][] = [];
  readonly #formed: ReadonlySet<number>;
  #count = 0;
  #size = 0;

  /** `formed` are the predicates of the whole write that have facts with other forms than the plain one. */
  constructor(formed: ReadonlySet<number>) {
    this.#formed = formed;
  }

  get isFull(): boolean {
    return this.#count >= MAX_FACTS || this.#slots.size + 2 >= SLOTS || this.#size >= MAX_ARGUMENT;
  }

  /** Takes the keys of the terms. */
  add(predicate: number, subject: string, object?: string | null, form?: Form): void {
    const pair = (this.#slot(subject) << SLOT_BITS) | (object ? this.#slot(object) : 0);
    this.#count++;
    if (!form || form === IMPLIED) return append(form ? this.#implied : this.#plain, predicate, pair);
    this.#forms.push([predicate, pair, form.graph, form.spelling, form.origin ?? OWN_ORIGIN]);
    this.#size += form.graph.length + form.spelling.length + 16;
  }

  /** Each fact's predicate number, and the keys of its terms. */
  *facts(): Generator<StoredFact> {
    const keys = [null, ...this.#slots.keys()];
    const factOf = (p: number, pair: number): StoredFact => [p, keys[pair >> SLOT_BITS]!, keys[pair % SLOTS] ?? null];
    for (const [predicate, pairs] of [...this.#plain, ...this.#implied])
      for (const pair of pairs) yield factOf(predicate, pair);
    for (const [predicate, pair] of this.#forms) yield factOf(predicate, pair);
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
    const ranked = keys.filter(mayHaveRank).flatMap(rankRow);
    // Individuals get neighbouring ids, which makes a long list of them a third quicker to read.
    const valuesFirst = keys.filter(isValue).concat(keys.filter((key) => !isValue(key)));
    // The keys of strings show their family, and are their own rank.
    const family = sql`CASE substr(value, 1, 2) WHEN '""' THEN 'string'
      WHEN '"@' THEN substr(value, 2, instr(substr(value, 2), '"') - 1) END`;
    return [
      sql`INSERT OR IGNORE INTO ${terms} (kb, key, family, rank)
        SELECT ${int(kb)}, value ->> 0, value ->> 1, value ->> 2 FROM ${each(ranked)} WHERE ${isOpen}`,
      sql`INSERT OR IGNORE INTO ${terms} (kb, key, family) SELECT ${int(kb)}, value, ${family} FROM ${each(valuesFirst)} WHERE ${isOpen}`,
      sql`INSERT INTO ${slots} SELECT 0, 0 UNION ALL
        SELECT j.key + 1, t.id FROM ${each(keys)} j CROSS JOIN ${terms} t ON t.kb = ${int(kb)} AND t.key = j.value`,
      ...this.#stagingSteps(int(staging), isOpen),
      build.delete(slots),
    ];
  }

  /** A fact that comes both plainly and otherwise gets a row for its plain form too, whichever comes first. */
  #stagingSteps(staging: SQL, isOpen: SQL): Step[] {
    const stage = (rows: SQL): SQL =>
      sql`INSERT OR IGNORE INTO ${staged} SELECT ${staging}, p, s, o FROM (${rows}) WHERE ${isOpen}`;
    const give = (rows: SQL, form: SQL, condition: SQL): SQL =>
      sql`INSERT OR IGNORE INTO ${stagedForms} SELECT ${staging}, p, s, o, ${form} FROM (${rows}) r WHERE ${isOpen} AND ${condition}`;
    const [isStaged, hasForm] = [staged, stagedForms].map(
      (table) => sql`EXISTS (SELECT 1 FROM ${table} x WHERE (x.staging, x.p, x.s, x.o) = (${staging}, r.p, r.s, r.o))`,
    );
    const plain = sql`'', '', ${int(OWN_ORIGIN)}`;
    const steps = [stage(rowsOf(this.#plain))];
    if (this.#forms.length > 0) {
      const rows = sql`SELECT j.value ->> 0 AS p, s.term AS s, o.term AS o, j.value AS form
        FROM ${each(this.#forms)} j ${joinTerms(sql`(j.value ->> 1)`)}`;
      steps.push(
        give(rows, plain, sql`${isStaged} AND NOT ${hasForm}`),
        give(rows, sql`form ->> 2, form ->> 3, form ->> 4`, sql`1`),
        stage(rows),
      );
    }
    const doubtful = [...this.#plain].filter(([predicate]) => this.#formed.has(predicate));
    if (doubtful.length > 0) steps.push(give(rowsOf(doubtful), plain, hasForm!));
    if (this.#implied.size === 0) return steps;
    const implied = rowsOf(this.#implied);
    return [...steps, give(implied, sql`${NO_GRAPH}, '', ${int(OWN_ORIGIN)}`, sql`NOT ${isStaged}`), stage(implied)];
  }
}

/** A value that is no string. */
const mayHaveRank = (key: string): boolean => isValue(key) && !isText(key);

function rankRow(key: string): [key: string, family: string, rank: string][] {
  const order = orderOf(termFromKey(key) as Literal);
  return order ? [[key, order.family, order.rank]] : [];
}
