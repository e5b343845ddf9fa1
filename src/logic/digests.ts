import { ForkableMap } from './forkable-map.ts';
import { statementKey } from './identity.ts';
import type { Axiom } from './statements.ts';
import { isReserved } from './terms.ts';
import { usesIn } from './uses.ts';

/** FNV-1a. It tells texts apart that differ by accident, and no others. */
export function digestOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

const BY_NAMES = new Set<Axiom['kind']>(['subClassOf', 'equivalentClasses', 'disjointClasses', 'declaration']);

/** The same for axioms with the same key. For the commonest it needs no key, as every spelling has the same names. */
function axiomDigest(axiom: Axiom): number {
  if (!BY_NAMES.has(axiom.kind)) return digestOf(statementKey(axiom)) | 0;
  let sum = 0;
  usesIn(axiom, (iri) => {
    if (isReserved(iri)) return;
    const digest = digestOf(iri);
    sum = (sum + Math.imul(digest ^ (digest >>> 15), 0x85ebca6b)) | 0;
  });
  return sum;
}

/** Finds an axiom in a list by any of its spellings. It keeps neither the axioms' long keys nor an object for each. */
export class AxiomIndex {
  /** The positions of those that say what an earlier one does. */
  readonly repeats: Set<number>;
  readonly #axioms: readonly Axiom[];
  /** A hash table, with a digest and a position counted from 1 in each slot. It is at most three quarters full. */
  readonly #table: Int32Array;
  /** Odd, and secret, so that no input can crowd the table. */
  readonly #multiplier: number;
  /** The few whose digest was taken, by their key. */
  readonly #others: ForkableMap<string, number>;

  /** `start` is the index of the list's first axioms. Metadata is left out. */
  constructor(axioms: readonly Axiom[], start?: AxiomIndex) {
    const size = 2 * 2 ** Math.ceil(Math.log2((axioms.length + 3) / 0.75));
    const copied = start && start.#table.length === size ? start : undefined;
    this.#axioms = axioms;
    this.#table = copied ? copied.#table.slice() : new Int32Array(size);
    this.#multiplier = copied ? copied.#multiplier : (Math.random() * 2 ** 32) | 1;
    this.#others = copied ? copied.#others.fork() : new ForkableMap();
    this.repeats = new Set(copied?.repeats);
    for (let at = copied ? copied.#axioms.length : 0; at < axioms.length; at++)
      if (axioms[at]!.kind !== 'metadata') this.#add(axioms[at]!, at);
  }

  /** That of the first one that says the same. */
  positionOf(axiom: Axiom): number | undefined {
    const position = this.#table[this.#slotOf(axiomDigest(axiom)) + 1]! - 1;
    if (position < 0) return undefined;
    const key = statementKey(axiom);
    return statementKey(this.#axioms[position]!) === key ? position : this.#others.get(key);
  }

  #add(axiom: Axiom, position: number): void {
    const digest = axiomDigest(axiom);
    const slot = this.#slotOf(digest);
    if (this.#table[slot + 1] === 0) {
      this.#table[slot] = digest;
      this.#table[slot + 1] = position + 1;
    } else if (this.positionOf(axiom) === undefined) this.#others.set(statementKey(axiom), position);
    else this.repeats.add(position);
  }

  /** Where the digest is, or belongs. */
  #slotOf(digest: number): number {
    const table = this.#table;
    let slot = (Math.imul(digest, this.#multiplier) >>> (Math.clz32(table.length) + 1)) & ~1;
    while (table[slot + 1] !== 0 && table[slot] !== digest) slot = (slot + 2) % table.length;
    return slot;
  }
}
