/** The choices that something rests on, by their levels, latest first. Null if it rests on none. */
export type Because = { readonly level: number; readonly rest: Because } | null;

export const choice = (level: number): Because => ({ level, rest: null });

/** It shares as much as it can with the two, and is one of them if that includes the other. */
export function union(a: Because, b: Because): Because {
  if (a === null || a === b) return b;
  if (b === null) return a;
  const levels: number[] = [];
  let [isA, isB] = [true, true];
  let [x, y]: Because[] = [a, b];
  while (x && y && x !== y) {
    const level = Math.max(x.level, y.level);
    levels.push(level);
    if (x.level === level) x = x.rest;
    else isA = false;
    if (y.level === level) y = y.rest;
    else isB = false;
  }
  if (isA && (x === y || !y)) return a;
  if (isB && (x === y || !x)) return b;
  return levels.reduceRight((rest: Because, level) => ({ level, rest }), x ?? y ?? null);
}

export function unionOf(all: Iterable<Because>): Because {
  let sum: Because = null;
  for (const one of all) sum = union(sum, one);
  return sum;
}
