// Conditions on the values of one region: tests of their text, and intervals of their measure.
import { LRUCache } from 'lru-cache';
import type { RE2JS } from 're2js';
import { memo } from '../../collections.ts';
import { OntoliteError } from '../../errors.ts';
import type { Literal } from '../../terms.ts';
import { compareFractions, type Fraction, fractionText } from '../fractions.ts';
import { parseRegex, tooLarge } from '../regex/parse.ts';
import { automatonOf } from '../regex/regex.ts';

/** Of a value's canonical form, or of its language tag. */
export type Test =
  | { readonly key: string; readonly kind: 'pattern'; readonly regex: RE2JS }
  | { readonly key: string; readonly kind: 'language'; readonly range: string };

const patterns = new LRUCache<string, RE2JS>({ max: 200 });

export function compilePattern(pattern: string): RE2JS {
  return memo<string, RE2JS>(patterns, pattern, () => {
    const regex = automatonOf(parseRegex(pattern, '', true));
    if (!regex) throw tooLarge();
    return regex;
  });
}

export const patternTest = (pattern: string): Test => ({
  key: JSON.stringify(pattern),
  kind: 'pattern',
  regex: compilePattern(pattern),
});

export const languageTest = (range: string): Test => ({ key: `@${JSON.stringify(range)}`, kind: 'language', range });

/** Basic filtering, as in RFC 4647. Both are in lower case. */
export const isInLanguage = (tag: string, range: string): boolean => `${tag}-`.startsWith(`${range}-`);

export const passes = (test: Test, { value, language = '' }: Literal): boolean =>
  test.kind === 'pattern' ? test.regex.testExact(value) : isInLanguage(language, test.range);

/** A place on a line, just before or just after a number. */
export interface Cut {
  readonly at: Fraction;
  readonly isAfter: boolean;
}

/** A missing end is open. */
export type Stretch = readonly [from: Cut | undefined, to: Cut | undefined];

export const isPast = (position: Fraction, { at, isAfter }: Cut): boolean =>
  compareFractions(position, at) >= Number(isAfter);

const compareCuts = (a: Cut, b: Cut): number => compareFractions(a.at, b.at) || Number(a.isAfter) - Number(b.isAfter);

/** Each cut leads in or out. */
export interface Intervals {
  readonly key: string;
  readonly startsInside: boolean;
  readonly cuts: readonly Cut[];
}

export interface Choice {
  readonly key: string;
  readonly test: Test;
  readonly yes: Shape;
  readonly no: Shape;
}

/** A decision tree, whose tests come in the order of their keys. */
export type Shape = Intervals | Choice;

export const intervals = (startsInside: boolean, cuts: readonly Cut[] = []): Intervals => ({
  key: `${startsInside ? '+' : '-'}${cuts.map(({ at, isAfter }) => (isAfter ? '>' : '<') + fractionText(at)).join('')}`,
  startsInside,
  cuts,
});

export const [EVERYTHING, NOTHING] = [intervals(true), intervals(false)];

const MAX_KEY = 100_000;

export function choice(test: Test, yes: Shape = EVERYTHING, no: Shape = NOTHING): Shape {
  if (yes.key === no.key) return yes;
  const key = `(${test.key}?${yes.key}:${no.key})`;
  if (key.length > MAX_KEY) throw new OntoliteError('LIMIT_EXCEEDED', 'The data ranges combine too many patterns.');
  return { key, test, yes, no };
}

export type Connective = (left: boolean, right: boolean) => boolean;

export const AND: Connective = (left, right) => left && right;
export const OR: Connective = (left, right) => left || right;
export const BUT_NOT: Connective = (left, right) => left && !right;

function merged(left: Intervals, right: Intervals, connective: Connective): Intervals {
  let [isInLeft, isInRight] = [left.startsInside, right.startsInside];
  const startsInside = connective(isInLeft, isInRight);
  const cuts: Cut[] = [];
  for (let [l, r, isInside] = [0, 0, startsInside]; l < left.cuts.length || r < right.cuts.length;) {
    const [a, b] = [left.cuts[l], right.cuts[r]];
    const order = a && b ? compareCuts(a, b) : a ? -1 : 1;
    if (order <= 0) [isInLeft, l] = [!isInLeft, l + 1];
    if (order >= 0) [isInRight, r] = [!isInRight, r + 1];
    if (connective(isInLeft, isInRight) === isInside) continue;
    isInside = !isInside;
    cuts.push(order <= 0 ? a! : b!);
  }
  return intervals(startsInside, cuts);
}

export function combined(left: Shape, right: Shape, connective: Connective): Shape {
  const tests = [left, right].flatMap((shape) => ('test' in shape ? shape.test : []));
  if (!tests[0]) return merged(left as Intervals, right as Intervals, connective);
  const test = tests[1] && tests[1].key < tests[0].key ? tests[1] : tests[0];
  const given = (shape: Shape, side: 'yes' | 'no'): Shape =>
    'test' in shape && shape.test.key === test.key ? shape[side] : shape;
  const branch = (side: 'yes' | 'no'): Shape => combined(given(left, side), given(right, side), connective);
  return choice(test, branch('yes'), branch('no'));
}

export function fits(shape: Shape, value: Literal, measure: (value: Literal) => Fraction): boolean {
  while ('test' in shape) shape = passes(shape.test, value) ? shape.yes : shape.no;
  if (shape.cuts.length === 0) return shape.startsInside;
  const position = measure(value);
  return shape.startsInside === (shape.cuts.filter((cut) => isPast(position, cut)).length % 2 === 0);
}

export function stretchesOf({ startsInside, cuts }: Intervals): Stretch[] {
  const ends = startsInside ? [undefined, ...cuts] : cuts;
  return ends.flatMap((from, at) => (at % 2 === 0 ? [[from, ends[at + 1]] as const] : []));
}

export type Outcome = readonly [test: Test, isPassed: boolean];

/** The values that have these outcomes, and a measure in the stretch. */
export interface Cell {
  readonly outcomes: readonly Outcome[];
  readonly stretch: Stretch;
}

/** They are disjoint, and together make up the shape. */
export function cellsOf(shape: Shape, outcomes: readonly Outcome[] = []): Cell[] {
  if (!('test' in shape)) return stretchesOf(shape).map((stretch) => ({ outcomes, stretch }));
  const { test, yes, no } = shape;
  return [...cellsOf(yes, [...outcomes, [test, true]]), ...cellsOf(no, [...outcomes, [test, false]])];
}
