import { role } from '../logic/concepts.ts';
import { incomplete, type Incompleteness } from '../logic/incompleteness.ts';
import type { Iri } from '../logic/terms.ts';
import type { ValueSet } from '../logic/values/sets/value-set.ts';
import { valuesOf } from '../reasoner/fragment/data-ranges.ts';
import type { FlatQuery } from '../rewriting/flatten.ts';
import { isPartlyIn, missesMapped } from '../rewriting/ranges.ts';
import type { Theory } from './theory.ts';

export const SOME_VALUES = incomplete('MAPPED_DATATYPE', 'connected');

/** Whether some mapped values of the property may lie in the range without being found. */
export function straddles(
  { mapped, ontology }: Theory,
  property: Iri,
  range: ValueSet,
  isMissed = isPartlyIn,
): boolean {
  const { roles } = ontology.saturation.form;
  return mapped
    .values()
    .some(
      (predicate) =>
        predicate.holds === 'values' &&
        roles.implies(roles.id(role(predicate.name)), roles.id(role(property))) &&
        isMissed(range, predicate),
    );
}

export const rangeIncompleteness = (theory: Theory, queries: readonly FlatQuery[]): Incompleteness[] =>
  queries.some(({ atoms }) =>
    atoms.some(({ iri, range }) => range && straddles(theory, iri, valuesOf(range), missesMapped)),
  )
    ? [SOME_VALUES]
    : [];
