import type { DataRange } from '../../logic/concepts.ts';
import { OWL, RDF } from '../../logic/terms.ts';
import { type Region, regionSize, regionsOf } from '../../logic/values/datatypes.ts';

/** A set of values, as the regions that make it up. Undefined stands for every value. */
export type Values = ReadonlySet<Region> | undefined;

export const intersect = (a: Values, b: Values): Values => (a && b ? a.intersection(b) : (a ?? b));

export const includes = (outer: Values, inner: Values): boolean => !outer || (!!inner && inner.isSubsetOf(outer));

/** The values of a supported range, which is a datatype or an intersection of datatypes. */
export function valuesOf(range: DataRange): Values {
  if (range.kind === 'datatype') return regionsOf(range.iri);
  if (range.kind === 'dataAnd') return range.operands.map(valuesOf).reduce(intersect, undefined);
  throw new Error(`A ${range.kind} range reached the reasoner.`);
}

export const sizeOf = (values: Values): number =>
  values ? [...values].reduce((size, region) => size + regionSize(region), 0) : Infinity;

const DIVISIBLE = [`${OWL}real`, `${RDF}PlainLiteral`].map((datatype) => regionsOf(datatype)!);

/**
 * Whether two ranges, such as the negative and the non-negative integers, may together cover one that neither covers
 * alone. Conclusions from that take reasoning by cases.
 */
export const splitCases = (a: Values, b: Values): boolean =>
  !includes(a, b) && !includes(b, a) && DIVISIBLE.some((space) => includes(space, a) && includes(space, b));
