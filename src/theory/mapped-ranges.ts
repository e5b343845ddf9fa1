import { role } from '../logic/concepts.ts';
import { incomplete, type Incompleteness } from '../logic/incompleteness.ts';
import type { Iri } from '../logic/terms.ts';
import { includes, intersect, type Values, valuesOf } from '../reasoner/fragment/data-ranges.ts';
import type { FlatQuery } from '../rewriting/flatten.ts';
import type { Theory } from './theory.ts';

export const SOME_VALUES = incomplete('MAPPED_DATATYPE', 'connected');

/** Whether some mapped values of the property lie in the range and others may not. */
export function straddles({ mapped, ontology }: Theory, property: Iri, range: Values): boolean {
  const { roles } = ontology.saturation.form;
  return mapped
    .values()
    .some(
      ({ name, holds, values }) =>
        holds === 'values' &&
        !includes(range, values) &&
        intersect(range, values)?.size !== 0 &&
        roles.implies(roles.id(role(name)), roles.id(role(property))),
    );
}

export const rangeIncompleteness = (theory: Theory, queries: readonly FlatQuery[]): Incompleteness[] =>
  queries.some(({ atoms }) => atoms.some(({ iri, range }) => range && straddles(theory, iri, valuesOf(range))))
    ? [SOME_VALUES]
    : [];
