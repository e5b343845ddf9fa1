/** The value for `key`, made and kept on first use. */
export function memo<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}

/** Everything that `next` leads to from `starts`, themselves included, nearest first. */
export function reachable<T>(starts: Iterable<T>, next: (item: T) => Iterable<T> | undefined): Set<T> {
  const found = new Set(starts);
  for (const item of found) for (const other of next(item) ?? []) found.add(other);
  return found;
}

/** In V8, `flat` and `flatMap` take several times as long. */
export function concatenated<T>(lists: readonly (readonly T[])[]): T[] {
  const all: T[] = [];
  for (const list of lists) for (const item of list) all.push(item);
  return all;
}

export const startsWith = <T>(list: readonly T[], start: readonly T[]): boolean =>
  start.length <= list.length && start.every((item, at) => item === list[at]);

/** The first item for each key. */
export function distinctBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[] {
  const first = new Map<unknown, T>();
  for (const item of items) memo(first, keyOf(item), () => item);
  return [...first.values()];
}

/** Union-find. Whatever was never joined is a group of its own. */
export class Partition<T> {
  readonly #parents: Map<T, T>;

  constructor(copied?: Partition<T>) {
    this.#parents = new Map(copied && copied.#parents);
  }

  find(item: T): T {
    let root = item;
    for (let parent; (parent = this.#parents.get(root)) !== undefined;) root = parent;
    for (let at = item; at !== root;) {
      const parent = this.#parents.get(at)!;
      this.#parents.set(at, root);
      at = parent;
    }
    return root;
  }

  /** The group keeps the representative of `kept`. */
  join(kept: T, other: T): void {
    const [root, absorbed] = [this.find(kept), this.find(other)];
    if (root !== absorbed) this.#parents.set(absorbed, root);
  }
}

/** Groups the items that are linked, directly or through others, by a shared key. */
export function connectedGroups<T>(items: readonly T[], keysOf: (item: T) => Iterable<unknown>): T[][] {
  const groups = new Partition<number>();
  const firstWith = new Map<unknown, number>();
  items.forEach((item, index) => {
    for (const key of keysOf(item)) {
      const first = memo(firstWith, key, () => index);
      groups.join(first, index);
    }
  });
  return [...Map.groupBy(items, (_, index) => groups.find(index)).values()];
}
