export type Enough<T> = (subset: readonly T[]) => boolean;

/**
 * A minimal subset that is `enough`, given that all the items are and that more never hurts. It prefers the early ones
 * (Junker's QuickXplain).
 */
export function minimise<T>(items: readonly T[], enough: Enough<T>): readonly T[] {
  const needed = (given: readonly T[], candidates: readonly T[], grew: boolean): readonly T[] => {
    if (grew && enough(given)) return [];
    if (candidates.length <= 1) return candidates;
    const [first, second] = [candidates.slice(0, candidates.length >> 1), candidates.slice(candidates.length >> 1)];
    const fromSecond = needed([...given, ...first], second, true);
    return [...needed([...given, ...fromSecond], first, fromSecond.length > 0), ...fromSecond];
  };
  return needed([], items, true);
}

export interface Found<T> {
  readonly found: readonly T[];
  /** Whether there may be more. */
  readonly isCut: boolean;
}

/** A start of the list that is enough, if the whole is. What matters tends to come first, and small tests are quick. */
function enoughOf<T>(items: readonly T[], enough: Enough<T>): readonly T[] | undefined {
  for (let length = 64; length <= items.length / 4; length *= 2)
    if (enough(items.slice(0, length))) return items.slice(0, length);
  return enough(items) ? items : undefined;
}

// These bound the search for further subsets, which is exponential when there are none left.
const TESTS_PER_SUBSET = 100;
const ITEMS_TESTED_PER_SUBSET = 15_000;

/**
 * Up to `limit` minimal subsets, found by leaving out each member of a known one in turn (Reiter's hitting sets).
 * Unless it `seeksMore`, it stops at the limit without looking for one more.
 */
export function minimalSubsets<T>(
  items: readonly T[],
  enough: Enough<T>,
  limit: number,
  seeksMore = true,
): Found<readonly T[]> {
  const found: (readonly T[])[] = [];
  const omissions: ReadonlySet<T>[] = [new Set()];
  const fatal: ReadonlySet<T>[] = [];
  const numbers = new Map(items.map((item, at) => [item, at]));
  const tried = new Set<string>();
  for (const omitted of omissions) {
    const key = [...omitted]
      .map((item) => numbers.get(item)!)
      .sort((a, b) => a - b)
      .join();
    if (tried.size === tried.add(key).size || fatal.some((set) => set.isSubsetOf(omitted))) continue;
    const cost = fatal.length * Math.max(1 / TESTS_PER_SUBSET, items.length / ITEMS_TESTED_PER_SUBSET);
    if (cost > limit + 1 || tried.size > (limit + 1) * TESTS_PER_SUBSET ** 2) return { found, isCut: true };
    let subset = found.find((known) => !known.some((item) => omitted.has(item)));
    if (!subset) {
      const rest = enoughOf(
        items.filter((item) => !omitted.has(item)),
        enough,
      );
      if (!rest) {
        fatal.push(omitted);
        continue;
      }
      if (found.length === limit) return { found, isCut: true };
      found.push((subset = minimise(rest, enough)));
    }
    if (found.length === limit && !seeksMore) return { found, isCut: true };
    for (const item of subset) omissions.push(new Set([...omitted, item]));
  }
  return { found, isCut: false };
}
