import type { Literal } from '../../terms.ts';
import { floor } from '../fractions.ts';
import type { Cut, Stretch } from './shapes.ts';

/** How many values there are of some kind. */
export interface Tally {
  /** Above 2⁵³ it is rounded, or only a lower bound. */
  readonly least: number;
  readonly isExact: boolean;
  /** All of them, if they are few and their number is exact. */
  readonly members: () => Iterable<Literal>;
}

export const listing = (members: readonly Literal[]): Tally => ({
  least: members.length,
  isExact: true,
  members: () => members,
});

export const ENDLESS: Tally = { ...listing([]), least: Infinity };
export const UNCOUNTED: Tally = { ...listing([]), isExact: false };

/** Of disjoint kinds. */
export function total(tallies: readonly Tally[]): Tally {
  const least = tallies.reduce((sum, tally) => sum + tally.least, 0);
  return {
    least,
    isExact: least === Infinity || tallies.every(({ isExact }) => isExact),
    members: () => tallies.values().flatMap((tally) => tally.members()),
  };
}

/** The first integer past a finite cut. */
export const integerPast = ({ at, isAfter }: Cut): bigint => floor(at) + (isAfter || at.denominator !== 1n ? 1n : 0n);

export const lengthsIn = ([from, to]: Stretch): [shortest: number, longest: number] => [
  from ? Math.max(0, Number(integerPast(from))) : 0,
  to ? Number(integerPast(to)) - 1 : Infinity,
];
