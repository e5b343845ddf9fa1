import type { ConceptId, Entry } from './concept-table.ts';

/** What a record holds, by the distance from its start. Its lists follow, and each of the `END`s says where one ends. */
export const [FLAGS, TOLD_END, CONJUNCTIONS_END, EXISTENTIALS_END, LISTS] = [0, 1, 2, 3, 4];

/** The flags: the entry has a successor, or something that only the entry itself has the details of. */
export const [HAS_SUCCESSOR, HAS_MORE] = [1, 2];

function withRoom(numbers: Int32Array, length: number): Int32Array {
  if (length <= numbers.length) return numbers;
  const larger = new Int32Array(Math.max(256, 2 * length));
  larger.set(numbers);
  return larger;
}

/**
 * The lists of the entries in one array, in the order of their first use. Saturation looks at entries millions of
 * times, and would spend most of that waiting for their scattered objects.
 */
export class PackedEntries {
  /** It is replaced as it grows, but what it held stays where it was. */
  records: Int32Array = new Int32Array();
  readonly #entries: readonly Entry[];
  /** 0 for a concept that has no record yet. */
  #starts: Int32Array = new Int32Array();
  #end = 1;

  constructor(entries: readonly Entry[]) {
    this.#entries = entries;
  }

  startOf(concept: ConceptId): number {
    return (concept < this.#starts.length && this.#starts[concept]!) || this.#pack(concept);
  }

  #pack(concept: ConceptId): number {
    const { told, conjunctions, existentials, successor, sides, loop, range } = this.#entries[concept]!;
    const start = this.#end;
    const size = LISTS + (told?.length ?? 0) + (conjunctions?.length ?? 0) + (existentials?.length ?? 0);
    const records = (this.records = withRoom(this.records, start + size));
    this.#starts = withRoom(this.#starts, concept + 1);
    this.#end += LISTS;
    records[start + FLAGS] = (successor ? HAS_SUCCESSOR : 0) | (sides || range || loop !== undefined ? HAS_MORE : 0);
    records[start + TOLD_END] = this.#append(told);
    records[start + CONJUNCTIONS_END] = this.#append(conjunctions);
    records[start + EXISTENTIALS_END] = this.#append(existentials);
    return (this.#starts[concept] = start);
  }

  #append(list: readonly number[] | undefined): number {
    if (list) for (const number of list) this.records[this.#end++] = number;
    return this.#end;
  }
}
