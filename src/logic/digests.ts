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
  /** The first position with each digest. */
  readonly #positions: ForkableMap<number, number>;
  /** Odd, and secret, so that no input can crowd the map: V8 hashes numbers without a seed. */
  readonly #multiplier: number;
  /** The few whose digest was taken, by their key. */
  readonly #others: ForkableMap<string, number>;

  /** `start` is the index of the list's first axioms. Metadata is left out. */
  constructor(axioms: readonly Axiom[], start?: AxiomIndex) {
    this.#axioms = axioms;
    this.#positions = start ? start.#positions.fork() : new ForkableMap();
    this.#multiplier = start ? start.#multiplier : (Math.random() * 2 ** 32) | 1;
    this.#others = start ? start.#others.fork() : new ForkableMap();
    this.repeats = new Set(start?.repeats);
    for (let at = start ? start.#axioms.length : 0; at < axioms.length; at++)
      if (axioms[at]!.kind !== 'metadata') this.#add(axioms[at]!, at);
  }

  /** That of the first one that says the same. */
  positionOf(axiom: Axiom): number | undefined {
    const position = this.#positions.get(this.#digestOf(axiom));
    if (position === undefined) return undefined;
    const key = statementKey(axiom);
    return statementKey(this.#axioms[position]!) === key ? position : this.#others.get(key);
  }

  #add(axiom: Axiom, position: number): void {
    const digest = this.#digestOf(axiom);
    if (this.#positions.get(digest) === undefined) this.#positions.set(digest, position);
    else if (this.positionOf(axiom) === undefined) this.#others.set(statementKey(axiom), position);
    else this.repeats.add(position);
  }

  /** Of 31 bits, which V8 stores without an object on every platform. */
  #digestOf(axiom: Axiom): number {
    return Math.imul(axiomDigest(axiom), this.#multiplier) >> 1;
  }
}
