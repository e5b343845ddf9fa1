import { ANY_VALUE, type DataRange } from '../../logic/concepts.ts';
import { type Iri, RDFS_LITERAL } from '../../logic/terms.ts';
import { type Definitions, valuesIn } from '../../logic/values/sets/ranges.ts';
import type { ValueSet } from '../../logic/values/sets/value-set.ts';

/** Of a range that has come through `HornPart`. */
export function valuesOf(range: DataRange): ValueSet {
  const values = valuesIn(range);
  if (!values) throw new Error('A range without a meaning reached the reasoner.');
  return values;
}

/** Whether it takes the value itself, and not just its predicate, to tell if a fact is in the range. */
export const looksAtValues = (range: DataRange): boolean => valuesOf(range).divided.length > 0;

/** The built-in datatype whose facets a defined one takes. */
function baseOf(range: DataRange): Iri {
  if (range.kind === 'datatype') return range.iri;
  if (range.kind === 'facets') return range.datatype;
  return range.kind === 'dataAnd' && range.operands[0] ? baseOf(range.operands[0]) : RDFS_LITERAL;
}

/** With what the user's datatypes stand for in their place. */
export function expanded(range: DataRange, definitions: Definitions): DataRange {
  if (definitions.size === 0 || range.kind === 'dataOneOf') return range;
  if (range.kind === 'dataNot') return { ...range, operand: expanded(range.operand, definitions) };
  if ('operands' in range) return { ...range, operands: range.operands.map((one) => expanded(one, definitions)) };
  const definition = definitions.get(range.kind === 'datatype' ? range.iri : range.datatype);
  if (!definition) return range;
  const base = expanded(definition, definitions);
  if (range.kind === 'datatype') return base;
  return { kind: 'dataAnd', operands: [base, { ...range, datatype: baseOf(base) }] };
}

/** The range with only its datatypes and intersections, which includes it. */
export function widened(range: DataRange): DataRange {
  if (range.kind === 'facets') return { kind: 'datatype', iri: range.datatype };
  if (range.kind === 'dataAnd') return { ...range, operands: range.operands.map(widened) };
  return range.kind === 'datatype' ? range : ANY_VALUE;
}
