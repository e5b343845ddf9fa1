import { memo } from '../../collections.ts';
import type { DataRange, Facet } from '../../concepts.ts';
import type { Iri } from '../../terms.ts';
import { regionsOf } from '../datatypes.ts';
import { shapeOf } from './facets.ts';
import { ValueSet } from './value-set.ts';

/** Those of the user's datatypes. They have no cycle. */
export type Definitions = ReadonlyMap<Iri, DataRange>;

const NO_DEFINITIONS: Definitions = new Map();

function ofDatatype(iri: Iri, definitions: Definitions): ValueSet | undefined {
  const definition = definitions.get(iri);
  if (definition) return valuesIn(definition, definitions);
  const regions = regionsOf(iri);
  return regions ? ValueSet.ofRegions(regions) : ValueSet.ALL;
}

function restricted(values: ValueSet | undefined, facet: Facet): ValueSet | undefined {
  if (!values?.regions) return undefined;
  let passing = ValueSet.NONE;
  for (const region of values.regions) {
    const shape = shapeOf(region, facet);
    if (!shape) return undefined;
    passing = passing.union(ValueSet.ofRegions([region], shape));
  }
  return values.intersection(passing);
}

function evaluate(range: DataRange, definitions: Definitions): ValueSet | undefined {
  switch (range.kind) {
    case 'datatype':
      return ofDatatype(range.iri, definitions);
    case 'facets':
      return range.facets.reduce(restricted, ofDatatype(range.datatype, definitions));
    case 'dataOneOf':
      return ValueSet.of(range.values);
    case 'dataNot':
      return valuesIn(range.operand, definitions)?.complement();
    case 'dataAnd':
    case 'dataOr': {
      const isUnion = range.kind === 'dataOr';
      return range.operands
        .map((operand) => valuesIn(operand, definitions))
        .reduce((a, b) => a && b && (isUnion ? a.union(b) : a.intersection(b)), isUnion ? ValueSet.NONE : ValueSet.ALL);
    }
  }
}

const known = new WeakMap<Definitions, WeakMap<DataRange, ValueSet | undefined>>();

/** Undefined if one of its facets does not go with its datatype. */
export const valuesIn = (range: DataRange, definitions = NO_DEFINITIONS): ValueSet | undefined =>
  memo(
    memo(known, definitions, () => new WeakMap()),
    range,
    () => evaluate(range, definitions),
  );
