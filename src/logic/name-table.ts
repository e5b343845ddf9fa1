/**
 * A map for names that a parser has cut from its input. V8 interns a string that is used as a property key. That frees
 * the text that it was cut from, and lets every later comparison of two names skip their long common start.
 */
export class NameTable<T> {
  size = 0;
  #entries = Object.create(null) as Record<string, T | undefined>;

  get(name: string): T | undefined {
    return this.#entries[name];
  }

  /** For a name that it does not have. */
  set(name: string, value: T): void {
    this.#entries[name] = value;
    this.size++;
  }

  clear(): void {
    this.#entries = Object.create(null) as Record<string, T | undefined>;
    this.size = 0;
  }
}
