// From a data range in an atom to the facts whose values lie in it.
import { isMapped } from '../logic/facts.ts';
import { termKey } from '../logic/terms.ts';
import { integerBounds } from '../logic/values/datatypes.ts';
import { exactLiteral, whole } from '../logic/values/fractions.ts';
import { isNumberRegion } from '../logic/values/sets/facets.ts';
import {
  AND,
  combined,
  type Cut,
  EVERYTHING,
  intervals,
  NOTHING,
  OR,
  type Shape,
  type Stretch,
  stretchesOf,
} from '../logic/values/sets/shapes.ts';
import { portionKey, ValueSet } from '../logic/values/sets/value-set.ts';
import { type Formula, join, scan, union } from './algebra.ts';
import type { Slot } from './flatten.ts';
import type { Predicate } from './predicate-index.ts';

/** Up to so many values are looked up one by one. */
export const FEW = 64;

/** A region of integers ends where the next one starts, so that their intervals join. */
function integersIn(values: ValueSet): Shape {
  const divided = new Map(values.divided);
  return [...(values.regions ?? [])].reduce((all: Shape, region) => {
    const { min, max } = integerBounds(region) ?? {};
    const ends = [min, max === undefined ? max : max + 1n].flatMap((end) =>
      end === undefined ? [] : { at: whole(end), isAfter: false },
    );
    const own = combined(intervals(min === undefined, ends), divided.get(region)?.shape ?? EVERYTHING, AND);
    return combined(all, own, OR);
  }, NOTHING);
}

/** The intervals that cut the same values out of some numbers as the range does, if any do. */
function intervalsOf(range: ValueSet, held: ValueSet): Stretch[] | undefined {
  const common = range.intersection(held);
  const shape = common.divided.find(([region]) => !integerBounds(region))?.[1].shape ?? integersIn(common);
  if ('test' in shape || !held.regions?.values().every(isNumberRegion)) return undefined;
  // Infinity bounds a range of floats only to keep out NaN, which fails every comparison.
  const finite = (cut: Cut | undefined): Cut | undefined => (cut?.at.denominator === 0n ? undefined : cut);
  const isPlain = ([from, to]: Stretch): boolean =>
    !!(finite(from) ?? finite(to)) &&
    from === finite(from) &&
    (to === finite(to) || (to!.at.numerator > 0n && to!.isAfter));
  const [stretches, same] = [stretchesOf(shape), ValueSet.ofRegions(held.regions, shape)];
  const hasNaN = held.regions.has('double') || held.regions.has('float') ? stretches.some(([, to]) => !to) : false;
  const isSame = stretches.every(isPlain) && !hasNaN && same.isSubsetOf(common) && common.isSubsetOf(same);
  return isSame ? stretches.map(([from, to]) => [from, finite(to)]) : undefined;
}

function between(left: Slot, [from, to]: Stretch): Formula[] {
  const bounds = [
    ...(from ? [[from.isAfter ? '>' : '>=', from] as const] : []),
    ...(to ? [[to.isAfter ? '<=' : '<', to] as const] : []),
  ];
  return bounds.map(([operator, { at }]) => ({ kind: 'compare', operator, left, right: termKey(exactLiteral(at)) }));
}

export const isPartlyIn = (range: ValueSet, { values = ValueSet.ALL }: Predicate): boolean =>
  !values.isSubsetOf(range) && !values.intersection(range).isEmpty;

/** Whether `scanWithin` may miss some of the facts of a mapped predicate, whose values no dictionary has. */
export const missesMapped = (range: ValueSet, predicate: Predicate): boolean =>
  isPartlyIn(range, predicate) && !range.members(FEW) && !intervalsOf(range, predicate.values ?? ValueSet.ALL);

/** A fact of one of the predicates, with a value in the range. `object` stands nowhere else. */
export function scanWithin(predicates: readonly Predicate[], range: ValueSet, subject: Slot, object: Slot): Formula {
  const idsOf = (some: readonly Predicate[]): number[] => some.map(({ id }) => id);
  const inside = predicates.filter(({ values = ValueSet.ALL }) => values.isSubsetOf(range));
  const partly = predicates.filter((predicate) => isPartlyIn(range, predicate));
  const entire = scan(idsOf(inside), subject, object);
  const few = partly.length > 0 && range.members(FEW);
  if (few) {
    const holding = few.map((value) => partly.filter(({ values }) => values?.has(value) ?? true));
    return union([entire, ...few.map((value, at) => scan(idsOf(holding[at]!), subject, termKey(value)))]);
  }
  const mapped = partly
    .filter(({ id }) => isMapped(id))
    .flatMap(({ id, values = ValueSet.ALL }) =>
      (intervalsOf(range, values) ?? []).map((one) => join([scan([id], subject, object), ...between(object, one)])),
    );
  // A stored predicate has the values of one region, and the regions of numbers share their conditions.
  const divided = range.divided.map(([region, portion]) => ({ region, portion }));
  const groups = Map.groupBy(
    divided,
    ({ region, portion }) => `${isNumberRegion(region) || region} ${portionKey(portion)}`,
  );
  const stored = [...groups.values()].map((group) => {
    const regions = new Set(group.map(({ region }) => region));
    const ids = idsOf(partly.filter(({ id, values }) => !isMapped(id) && values?.regions?.isSubsetOf(regions)));
    return join([scan(ids, subject, object), { kind: 'within', slot: object, ...group[0]!, predicates: ids }]);
  });
  return union([entire, ...mapped, ...stored]);
}
