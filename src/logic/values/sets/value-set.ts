import { LRUCache } from 'lru-cache';
import { memo } from '../../collections.ts';
import { type Literal, termKey } from '../../terms.ts';
import { type Region, regionOf } from '../datatypes.ts';
import { countOnLine } from './lines.ts';
import { measureOf } from './measures.ts';
import {
  AND,
  BUT_NOT,
  cellsOf,
  combined,
  type Connective,
  EVERYTHING,
  fits,
  NOTHING,
  OR,
  type Shape,
} from './shapes.ts';
import { ENDLESS, type Tally, total } from './tally.ts';
import { BINARY_REGIONS, countBytes, countTexts, TEXT_REGIONS } from './texts.ts';

/** Some values of one region: those that fit the shape, but for the exceptions, which are in if they do not fit it. */
export interface Portion {
  readonly shape: Shape;
  readonly exceptions: ReadonlyMap<string, Literal>;
}

const WHOLE: Portion = { shape: EVERYTHING, exceptions: new Map() };
const ABSENT: Portion = { shape: NOTHING, exceptions: new Map() };

export const isFitting = ({ shape }: Portion, value: Literal): boolean => fits(shape, value, measureOf);

export const isIn = (portion: Portion, value: Literal): boolean =>
  isFitting(portion, value) !== (portion.exceptions.size > 0 && portion.exceptions.has(termKey(value)));

function combinedPortions(left: Portion, right: Portion, connective: Connective): Portion {
  const shape = combined(left.shape, right.shape, connective);
  const exceptions = [...left.exceptions, ...right.exceptions].filter(
    ([, value]) => connective(isIn(left, value), isIn(right, value)) !== fits(shape, value, measureOf),
  );
  return { shape, exceptions: new Map(exceptions) };
}

const tallies = new LRUCache<string, Tally>({ max: 2000 });

function tallyOf(region: Region, portion: Portion): Tally {
  const { shape, exceptions } = portion;
  const isText = TEXT_REGIONS.includes(region);
  const count = isText ? countTexts : BINARY_REGIONS.includes(region) ? countBytes : countOnLine;
  const fitting =
    isText && shape.key === EVERYTHING.key
      ? ENDLESS
      : memo<string, Tally>(tallies, `${region} ${shape.key}`, () =>
          total(cellsOf(shape).map((cell) => count(region, cell))),
        );
  if (exceptions.size === 0) return fitting;
  const added = [...exceptions.values()].filter((value) => !isFitting(portion, value));
  return {
    least: Math.max(0, fitting.least - (exceptions.size - added.length)) + added.length,
    isExact: fitting.isExact,
    members: () => [...[...fitting.members()].filter((value) => !exceptions.has(termKey(value))), ...added],
  };
}

const isNone = ({ least, isExact }: Tally): boolean => least === 0 && isExact;

/** So that a portion that is known to be all or none of its region is `WHOLE` or `ABSENT`. */
function simplest(region: Region, portion: Portion): Portion {
  if (isNone(tallyOf(region, portion))) return ABSENT;
  return isNone(tallyOf(region, combinedPortions(WHOLE, portion, BUT_NOT))) ? WHOLE : portion;
}

const isPlain = (portion: Portion): boolean => portion === WHOLE || portion === ABSENT;

export const portionKey = ({ shape, exceptions }: Portion): string =>
  shape.key + (exceptions.size > 0 ? JSON.stringify([...exceptions.keys()].sort()) : '');

/**
 * Any set of values that a data range can stand for. Membership is always exact. How many values there are, and so
 * whether there are any, is undefined where it takes too large an automaton, and for limits on digits and times of day.
 */
export class ValueSet {
  // The compiler turns the class's name into an alias that is not yet set here.
  static readonly ALL: ValueSet = new this(new Map(), WHOLE);
  static readonly NONE: ValueSet = new this(new Map(), ABSENT);

  readonly #portions: ReadonlyMap<Region, Portion>;
  /** Of the other regions, which are infinitely many. */
  readonly #rest: Portion;
  #key: string | undefined;
  #regions: ReadonlySet<Region> | undefined;
  #counted: Tally | undefined;

  private constructor(portions: Iterable<readonly [Region, Portion]>, rest: Portion) {
    this.#portions = new Map([...portions].filter(([, portion]) => portion !== rest));
    this.#rest = rest;
  }

  /** The values of the regions that fit the shape. */
  static ofRegions(regions: Iterable<Region>, shape: Shape = EVERYTHING): ValueSet {
    const portionOf = (region: Region): Portion =>
      shape === EVERYTHING ? WHOLE : simplest(region, { ...WHOLE, shape });
    return new ValueSet(
      [...regions].map((region) => [region, portionOf(region)]),
      ABSENT,
    );
  }

  static of(values: Iterable<Literal>): ValueSet {
    const portions = [...Map.groupBy(values, regionOf)].map(([region, own]) => {
      const exceptions = new Map(own.map((value) => [termKey(value), value]));
      return [region, simplest(region, { shape: NOTHING, exceptions })] as const;
    });
    return new ValueSet(portions, ABSENT);
  }

  /** Sets with the same key are equal. Stored types hold keys, so those of whole regions are final. */
  get key(): string {
    if (this.#key !== undefined) return this.#key;
    const parts = [...this.#portions].map(([region, one]) => (isPlain(one) ? region : `${region}=${portionKey(one)}`));
    return (this.#key = [...(this.#rest === WHOLE ? ['*'] : []), ...parts.sort()].join(' '));
  }

  /** The regions in which it may have values. Undefined if they are infinitely many. */
  get regions(): ReadonlySet<Region> | undefined {
    return this.#rest === WHOLE ? undefined : (this.#regions ??= new Set(this.#portions.keys()));
  }

  /** The regions of which it has only some values, so that a value's region does not tell whether it is a member. */
  get divided(): [Region, Portion][] {
    return [...this.#portions].filter(([, portion]) => !isPlain(portion));
  }

  has(value: Literal): boolean {
    return isIn(this.#portionOf(regionOf(value)), value);
  }

  intersection(other: ValueSet): ValueSet {
    if (this === ValueSet.ALL || other === ValueSet.ALL) return this === ValueSet.ALL ? other : this;
    return this.#combined(other, AND);
  }

  union(other: ValueSet): ValueSet {
    return this.#combined(other, OR);
  }

  difference(other: ValueSet): ValueSet {
    return this.#combined(other, BUT_NOT);
  }

  complement(): ValueSet {
    return ValueSet.ALL.difference(this);
  }

  get isEmpty(): boolean | undefined {
    if (this.#rest === WHOLE || this.#portions.values().some((portion) => portion === WHOLE)) return false;
    return this.#portions.size === 0 || (this.#tally.least > 0 ? false : undefined);
  }

  isSubsetOf(other: ValueSet): boolean | undefined {
    if (this.#rest === WHOLE) return other.#rest === WHOLE && this.difference(other).isEmpty;
    let isDivided = false;
    for (const [region, own] of this.#portions) {
      const portion = other.#portionOf(region);
      if (own === WHOLE && portion === ABSENT) return false;
      isDivided ||= portion !== WHOLE;
    }
    return !isDivided || this.difference(other).isEmpty;
  }

  /** Infinity only if it is infinite. Above 2⁵³ it may be too low. */
  get size(): number | undefined {
    return this.#tally.isExact ? this.#tally.least : undefined;
  }

  /** It has at least so many values. */
  get leastSize(): number {
    return this.#tally.least;
  }

  /** All of them, if they are known to be at most `limit`. */
  members(limit: number): Literal[] | undefined {
    return (this.size ?? Infinity) <= limit ? [...this.#tally.members()] : undefined;
  }

  get #tally(): Tally {
    if (this.#rest === WHOLE) return ENDLESS;
    return (this.#counted ??= total([...this.#portions].map(([region, portion]) => tallyOf(region, portion))));
  }

  #portionOf(region: Region): Portion {
    return this.#portions.get(region) ?? this.#rest;
  }

  #combined(other: ValueSet, connective: Connective): ValueSet {
    const plainly = (left: Portion, right: Portion): Portion =>
      connective(left === WHOLE, right === WHOLE) ? WHOLE : ABSENT;
    const portions = [...new Set([...this.#portions.keys(), ...other.#portions.keys()])].map((region) => {
      const [left, right] = [this.#portionOf(region), other.#portionOf(region)];
      const arePlain = isPlain(left) && isPlain(right);
      return [
        region,
        arePlain ? plainly(left, right) : simplest(region, combinedPortions(left, right, connective)),
      ] as const;
    });
    return new ValueSet(portions, plainly(this.#rest, other.#rest));
  }
}
