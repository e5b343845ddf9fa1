// The fields that give values, or one individual.
import { printTerm } from '../../formats/text/print.ts';
import type { Field } from '../../kb/typed/model.ts';
import { OntoliteError } from '../../logic/errors.ts';
import { type Term, termFromKey } from '../../logic/terms.ts';
import { regionOf } from '../../logic/values/datatypes.ts';
import { compareValues, orderOf } from '../../logic/values/literals.ts';
import type { Scope } from './context.ts';

const familyOf = (term: Term): string => (term.kind === 'literal' && orderOf(term)?.family) || '';

function byValue(a: Term, b: Term): number {
  if (familyOf(a) !== familyOf(b)) return familyOf(a) < familyOf(b) ? -1 : 1;
  return Number(compareValues('>', a, b)) - Number(compareValues('<', a, b));
}

/** Sorted. Nothing checks a mapped table when it changes, so what the field's type promises is checked here. */
export async function termsOf(field: Field, key: string, { reader, names }: Scope): Promise<Term[]> {
  const terms = (await reader.objects(field.role, key)).map(termFromKey).sort(byValue);
  const contradiction = (found: readonly Term[], why: string): OntoliteError =>
    new OntoliteError(
      'INCONSISTENT',
      `${printTerm(termFromKey(key), names)} has ${found.map((term) => printTerm(term, names)).join(' and ')} ` +
        `for "${field.name}", ${why}. Ask for "consistency" at /graphql.`,
    );
  const values = field.range.kind === 'values' && field.range.values.regions;
  const stray = values && terms.find((term) => term.kind !== 'literal' || !values.has(regionOf(term)));
  if (stray) throw contradiction([stray], 'which is outside its range');
  if (!field.isFunctional) return terms;
  // A blank node may be the same as any other individual.
  const distinct = terms.filter(({ kind }) => kind !== 'blank');
  if (distinct.length > 1) throw contradiction(distinct.slice(0, 2), 'which is functional');
  return distinct.length > 0 ? distinct : terms.slice(0, 1);
}
