import { type Iri, type Literal, OWL, RDF, RDF_LANG_STRING, RDFS_LITERAL, XSD, XSD_STRING } from '../terms.ts';
import { DATE_TYPES } from './dates.ts';
import { INTEGER_TYPES, type Interval, OWL_RATIONAL } from './decimals.ts';
import { narrowestDurationType, ZERO_DURATION } from './durations.ts';
import { narrowestStringType, STRING_TYPES } from './strings.ts';

/**
 * One of the disjoint parts of the value space, cut so that each datatype is an exact union of them. Most are named
 * after a datatype, and hold those of its values that no narrower one has. An opaque datatype's region is its IRI,
 * and no other name has a colon. Names are stored, so they are final.
 */
export type Region = string;

interface IntegerRegion extends Interval {
  readonly name: Region;
}

/** Each starts just above the one before it. `int8` and `-int8` are the positive and negative rest of 8 bits. */
const INTEGER_CUTS: readonly (readonly [name: Region, max?: bigint])[] = [
  ['-integer', -(2n ** 63n) - 1n],
  ['-int64', -(2n ** 31n) - 1n],
  ['-int32', -(2n ** 15n) - 1n],
  ['-int16', -(2n ** 7n) - 1n],
  ['-int8', -1n],
  ['zero', 0n],
  ['int8', 2n ** 7n - 1n],
  ['uint8', 2n ** 8n - 1n],
  ['int16', 2n ** 15n - 1n],
  ['uint16', 2n ** 16n - 1n],
  ['int32', 2n ** 31n - 1n],
  ['uint32', 2n ** 32n - 1n],
  ['int64', 2n ** 63n - 1n],
  ['uint64', 2n ** 64n - 1n],
  ['integer'],
];

const INTEGER_REGIONS = INTEGER_CUTS.map(([name, max], index): IntegerRegion => {
  const below = INTEGER_CUTS[index - 1]?.[1];
  return { name, min: below === undefined ? undefined : below + 1n, max };
});

export const integerBounds = (region: Region): Interval | undefined =>
  INTEGER_REGIONS.find(({ name }) => name === region);

const includes = (outer: Interval, inner: Interval): boolean =>
  (outer.min === undefined || (inner.min !== undefined && outer.min <= inner.min)) &&
  (outer.max === undefined || (inner.max !== undefined && inner.max <= outer.max));

const integersIn = (interval: Interval): Region[] =>
  INTEGER_REGIONS.filter((region) => includes(interval, region)).map(({ name }) => name);

const DECIMALS = [...integersIn({}), 'decimal'];

const UNDIVIDED = ['double', 'float', 'boolean', 'hexBinary', 'base64Binary', 'anyURI'].concat(
  DATE_TYPES.filter((type) => type !== 'dateTime'),
);

const union = (datatype: Iri, regions: readonly Region[]): [Iri, ReadonlySet<Region>] => [datatype, new Set(regions)];

const REGIONS: ReadonlyMap<Iri, ReadonlySet<Region>> = new Map([
  ...Object.entries(INTEGER_TYPES).map(([type, bounds]) => union(XSD + type, integersIn(bounds))),
  union(`${XSD}decimal`, DECIMALS),
  union(OWL_RATIONAL, [...DECIMALS, 'rational']),
  union(`${OWL}real`, [...DECIMALS, 'rational', 'real']),
  ...STRING_TYPES.map((type, index) => union(XSD + type, STRING_TYPES.slice(index))),
  union(RDF_LANG_STRING, ['langString']),
  union(`${RDF}PlainLiteral`, [...STRING_TYPES, 'langString']),
  union(`${XSD}dateTime`, ['dateTime', 'dateTimeStamp']),
  union(`${XSD}dateTimeStamp`, ['dateTimeStamp']),
  union(`${XSD}duration`, ['duration', 'dayTimeDuration', 'yearMonthDuration', 'zeroDuration']),
  union(`${XSD}dayTimeDuration`, ['dayTimeDuration', 'zeroDuration']),
  union(`${XSD}yearMonthDuration`, ['yearMonthDuration', 'zeroDuration']),
  ...UNDIVIDED.map((type) => union(XSD + type, [type])),
]);

function integerRegion(lexical: string): Region {
  const value = BigInt(lexical);
  return INTEGER_REGIONS.find(({ max }) => max !== undefined && value <= max)?.name ?? 'integer';
}

type Locate = (lexical: string) => Region;

/** By the datatypes that canonical literals have. */
const LOCATORS: ReadonlyMap<Iri, Locate> = new Map<Iri, Locate>([
  [XSD_STRING, narrowestStringType],
  [RDF_LANG_STRING, () => 'langString'],
  [`${XSD}integer`, integerRegion],
  [`${XSD}decimal`, () => 'decimal'],
  [OWL_RATIONAL, () => 'rational'],
  [`${XSD}dateTime`, (lexical) => (lexical.endsWith('Z') ? 'dateTimeStamp' : 'dateTime')],
  [`${XSD}duration`, (lexical) => (lexical === ZERO_DURATION ? 'zeroDuration' : narrowestDurationType(lexical))],
  ...UNDIVIDED.map((type): [Iri, Locate] => [XSD + type, () => type]),
]);

export const regionOf = ({ value, datatype }: Literal): Region => LOCATORS.get(datatype)?.(value) ?? datatype;

/** Undefined for rdfs:Literal alone, which has every value. */
export const regionsOf = (datatype: Iri): ReadonlySet<Region> | undefined =>
  datatype === RDFS_LITERAL ? undefined : (REGIONS.get(datatype) ?? new Set([datatype]));

/** The datatype of a value that stands for any value. */
export const UNKNOWN_VALUE = '(unknown)';
