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
  let sum = BY_NAMES.has(axiom.kind) ? 0 : digestOf(statementKey(axiom)) | 0;
  if (BY_NAMES.has(axiom.kind))
    usesIn(axiom, (iri) => {
      if (isReserved(iri)) return;
      const digest = digestOf(iri);
      sum = (sum + Math.imul(digest ^ (digest >>> 15), 0x85ebca6b)) | 0;
    });
  // An integer of 30 bits takes no memory of its own.
  return sum >>> 2;
}

/** Finds an item by any spelling of its axiom, without keeping the axioms' long keys. */
export class AxiomIndex<T> {
  readonly #axiomOf: (item: T) => Axiom;
  readonly #byDigest: ForkableMap<number, T>;
  /** The few whose digest was taken. */
  readonly #others: ForkableMap<string, T>;

  constructor(axiomOf: (item: T) => Axiom, copied?: AxiomIndex<T>) {
    this.#axiomOf = axiomOf;
    this.#byDigest = copied ? copied.#byDigest.fork() : new ForkableMap();
    this.#others = copied ? copied.#others.fork() : new ForkableMap();
  }

  /** False if an earlier item says the same. */
  add(item: T): boolean {
    const axiom = this.#axiomOf(item);
    const digest = axiomDigest(axiom);
    if (this.#byDigest.get(digest) === undefined) this.#byDigest.set(digest, item);
    else if (this.get(axiom) === undefined) this.#others.set(statementKey(axiom), item);
    else return false;
    return true;
  }

  get(axiom: Axiom): T | undefined {
    const item = this.#byDigest.get(axiomDigest(axiom));
    if (item === undefined) return undefined;
    const key = statementKey(axiom);
    return statementKey(this.#axiomOf(item)) === key ? item : this.#others.get(key);
  }
}
