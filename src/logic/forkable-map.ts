const NOTHING: ReadonlyMap<never, never> = new Map<never, never>();

/** A fork copies its own entries while they are no more than this, or a sixteenth of those that it shares. */
const FEW = 256;

/** A map whose copies share most entries, so that an edit of a large ontology need not copy them. It holds no undefined. */
export class ForkableMap<K, V> {
  /** Never changed, since others may have it too. */
  #shared: ReadonlyMap<K, V> = NOTHING;
  #own = new Map<K, V>();
  /** How many of the shared keys it has no value of its own for. */
  #unshadowed = 0;

  get size(): number {
    return this.#unshadowed + this.#own.size;
  }

  get(key: K): V | undefined {
    return this.#own.get(key) ?? this.#shared.get(key);
  }

  set(key: K, value: V): void {
    if (this.#shared !== NOTHING && this.#shared.has(key) && !this.#own.has(key)) this.#unshadowed--;
    this.#own.set(key, value);
  }

  /** In the order in which the keys were first set. */
  forEach(visit: (value: V, key: K) => void): void {
    const [shared, own] = [this.#shared, this.#own];
    if (shared === NOTHING) return own.forEach(visit);
    const isUntouched = this.#unshadowed === shared.size;
    shared.forEach(isUntouched ? visit : (value, key) => visit(own.get(key) ?? value, key));
    own.forEach((value, key) => shared.has(key) || visit(value, key));
  }

  /** A copy. Later changes to either do not show in the other. */
  fork(): ForkableMap<K, V> {
    if (this.#own.size > Math.max(FEW, this.#shared.size / 16)) {
      const all = this.#shared === NOTHING ? this.#own : new Map([...this.#shared, ...this.#own]);
      [this.#shared, this.#own, this.#unshadowed] = [all, new Map(), all.size];
    }
    const copy = new ForkableMap<K, V>();
    [copy.#shared, copy.#own, copy.#unshadowed] = [this.#shared, new Map(this.#own), this.#unshadowed];
    return copy;
  }
}
