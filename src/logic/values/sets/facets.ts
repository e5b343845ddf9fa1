// What each facet lets through, as section 4 of OWL 2's structural specification and XML Schema 1.1 have it.
import type { Facet } from '../../concepts.ts';
import { OntoliteError } from '../../errors.ts';
import { type Literal, RDF, XSD, XSD_STRING } from '../../terms.ts';
import { integerBounds, type Region, regionOf } from '../datatypes.ts';
import { dateTypeOf, momentOf } from '../dates.ts';
import { readDouble, readFloat } from '../floats.ts';
import { type Fraction, INFINITY, isExact, isFloating, plus, whole } from '../fractions.ts';
import { taggedString } from '../strings.ts';
import { zoneTest } from './lines.ts';
import { measureOf } from './measures.ts';
import {
  AND,
  choice,
  combined,
  EVERYTHING,
  intervals,
  languageTest,
  NOTHING,
  patternTest,
  type Shape,
} from './shapes.ts';
import { BINARY_REGIONS, TEXT_REGIONS } from './texts.ts';

/** Undefined if the facet, or its value, does not go with the region. */
type Rule = (region: Region, value: Literal) => Shape | undefined;

interface Bound {
  readonly isUpper: boolean;
  readonly isInclusive: boolean;
}

const beyond = (at: Fraction, { isUpper, isInclusive }: Bound): Shape =>
  intervals(isUpper, [{ at, isAfter: isUpper === isInclusive }]);

const AT_MOST: Bound = { isUpper: true, isInclusive: true };
const AT_LEAST: Bound = { isUpper: false, isInclusive: true };

const isReal = (region: Region): boolean => !!integerBounds(region) || ['decimal', 'rational', 'real'].includes(region);

export const isNumberRegion = (region: Region): boolean => isReal(region) || region === 'double' || region === 'float';

/** Any number may bound any other, as people write `xsd:double[>= 0]`. */
function numberBound(region: Region, value: Literal, bound: Bound): Shape | undefined {
  const isFloat = region === 'double' || region === 'float';
  if (!isFloat && !isReal(region)) return undefined;
  if (value.value === 'NaN') return NOTHING;
  const rounded = isFloat && isExact(value) ? (region === 'double' ? readDouble : readFloat)(value.value) : value;
  const at = measureOf(typeof rounded === 'string' ? value : rounded);
  if (isFloat) return combined(beyond(at, bound), beyond(INFINITY, AT_MOST), AND);
  if (at.denominator === 0n) return at.numerator > 0n === bound.isUpper ? EVERYTHING : NOTHING;
  return beyond(at, bound);
}

const WIDEST_ZONE = 14 * 3600;

/** Where only one of two dates has a zone, they are in order if they are so whatever zone the other is in. */
function dateBound(region: Region, value: Literal, bound: Bound): Shape | undefined {
  const type = dateTypeOf(value);
  if (!type || type !== (region === 'dateTimeStamp' ? 'dateTime' : region)) return undefined;
  const at = measureOf(value);
  const alike = beyond(at, bound);
  const unlike = beyond(plus(at, whole(bound.isUpper ? -WIDEST_ZONE : WIDEST_ZONE)), { ...bound, isInclusive: false });
  const [zoned, plain] = momentOf(type, value.value).zone === undefined ? [unlike, alike] : [alike, unlike];
  if (type === 'dateTime') return region === 'dateTimeStamp' ? zoned : plain;
  return choice(zoneTest(), zoned, plain);
}

/** Months and seconds have no common measure, so xsd:duration itself takes no bounds. */
function durationBound(region: Region, value: Literal, bound: Bound): Shape | undefined {
  const kinds = [region, regionOf(value)].filter((kind) => kind !== 'zeroDuration');
  const isOrdered = ['dayTimeDuration', 'yearMonthDuration'].some((kind) => kinds.every((one) => one === kind));
  return isOrdered ? beyond(measureOf(value), bound) : undefined;
}

const bounding =
  (isUpper: boolean, isInclusive: boolean): Rule =>
  (region, value) => {
    const rule = isExact(value) || isFloating(value) ? numberBound : dateTypeOf(value) ? dateBound : durationBound;
    return rule(region, value, { isUpper, isInclusive });
  };

const countIn = ({ value, datatype }: Literal): bigint | undefined =>
  datatype === `${XSD}integer` && value[0] !== '-' ? BigInt(value) : undefined;

const length =
  (...bounds: Bound[]): Rule =>
  (region, value) => {
    const count = countIn(value);
    if (count === undefined || ![...TEXT_REGIONS, ...BINARY_REGIONS].includes(region)) return undefined;
    return bounds.map((bound) => beyond(whole(count), bound)).reduce((a, b) => combined(a, b, AND));
  };

const MAX_DIGITS = 999n;

const digits =
  (ofIntegers: (count: bigint) => Shape, pattern: (count: bigint) => string): Rule =>
  (region, value) => {
    const count = countIn(value);
    if (count === undefined || count > MAX_DIGITS) return undefined;
    if (region === 'decimal') return count === 0n ? NOTHING : choice(patternTest(pattern(count)));
    return integerBounds(region) && ofIntegers(count);
  };

const RULES: ReadonlyMap<string, Rule> = new Map<string, Rule>([
  [`${XSD}minInclusive`, bounding(false, true)],
  [`${XSD}minExclusive`, bounding(false, false)],
  [`${XSD}maxInclusive`, bounding(true, true)],
  [`${XSD}maxExclusive`, bounding(true, false)],
  [`${XSD}length`, length(AT_LEAST, AT_MOST)],
  [`${XSD}minLength`, length(AT_LEAST)],
  [`${XSD}maxLength`, length(AT_MOST)],
  [
    `${XSD}pattern`,
    (region, { value, datatype }) =>
      datatype === XSD_STRING && TEXT_REGIONS.includes(region) ? choice(patternTest(value)) : undefined,
  ],
  [
    `${RDF}langRange`,
    (region, { value, datatype }) => {
      if (datatype !== XSD_STRING || !TEXT_REGIONS.includes(region)) return undefined;
      if (value !== '*' && typeof taggedString('', value) === 'string') return undefined;
      if (region !== 'langString') return NOTHING;
      return value === '*' ? EVERYTHING : choice(languageTest(value.toLowerCase()));
    },
  ],
  [
    `${XSD}totalDigits`,
    digits(
      (count) => combined(beyond(whole(1n - 10n ** count), AT_LEAST), beyond(whole(10n ** count - 1n), AT_MOST), AND),
      (count) => String.raw`-?(0\.[0-9]{1,${count}}|[0-9.]{1,${count + 1n}})`,
    ),
  ],
  [
    `${XSD}fractionDigits`,
    digits(
      () => EVERYTHING,
      (count) => String.raw`-?[0-9]+\.[0-9]{1,${count}}`,
    ),
  ],
]);

/** Undefined if the facet does not go with the region, or is a pattern that cannot be compiled. */
export function shapeOf(region: Region, { facet, value }: Facet): Shape | undefined {
  try {
    return RULES.get(facet)?.(region, value);
  } catch (error) {
    if (error instanceof OntoliteError) return undefined;
    throw error;
  }
}
