// The types of value that a variable can hold, from the regions that its properties' facts are filed under.
import { memo } from '../../logic/collections.ts';
import { role } from '../../logic/concepts.ts';
import type { Atom, Comparison, QueryTerm } from '../../logic/queries.ts';
import { type Iri, RDF_LANG_STRING, XSD, XSD_STRING } from '../../logic/terms.ts';
import { type Region, regionsOf } from '../../logic/values/datatypes.ts';
import type { Predicate } from '../../rewriting/predicate-index.ts';
import type { Theory } from '../../theory/theory.ts';
import { NUMBER_TYPES } from '../expressions/arithmetic.ts';
import { KNOWN_TYPES } from '../expressions/order.ts';
import { typesOfTerm } from '../expressions/row.ts';
import type { Types } from '../plan/plan.ts';

/** Stands for any datatype that we do not know. */
const OPAQUE = '?';

const datatypeOf = (type: string): Iri => ({ '': XSD_STRING, '@': RDF_LANG_STRING })[type] ?? type.replace(/^#/, XSD);

const types = new Map<Region, readonly string[]>();

const typesIn = (region: Region): readonly string[] =>
  region.includes(':')
    ? [OPAQUE]
    : memo(types, region, () => [...KNOWN_TYPES, '@'].filter((type) => regionsOf(datatypeOf(type))!.has(region)));

export function typesOfObjects(predicates: readonly Predicate[]): Types {
  const regions = predicates.filter(({ holds }) => holds === 'values').map(({ values }) => values?.regions);
  return anyOf(regions.map((some) => some && [...some].flatMap(typesIn)));
}

/** The predicates whose facts imply those of the property. */
export const predicatesBelow = ({ index }: Theory, property: Iri): number[] =>
  index.along(index.saturation.form.roles.id(role(property)));

export const typesOfProperty = (theory: Theory, property: Iri): Types =>
  typesOfObjects(predicatesBelow(theory, property).map((id) => theory.predicate(id)));

export const anyOf = (all: readonly Types[]): Types =>
  all.includes(undefined) ? undefined : [...new Set(all.flatMap((one) => one!))];

const stands = (term: QueryTerm, name: string): boolean => term.kind === 'variable' && term.name === name;

/** In a conjunction. `ofProperty` gives the types of a property's objects. */
export function typesOfVariable(name: string, atoms: readonly Atom[], ofProperty: (property: Iri) => Types): Types {
  if (atoms.some((atom) => stands(atom.kind === 'classAtom' ? atom.term : atom.subject, name))) return [];
  const atom = atoms.find((one) => one.kind === 'propertyAtom' && stands(one.object, name));
  return atom?.kind === 'propertyAtom' ? ofProperty(atom.property) : undefined;
}

/** The types of a property's values, or if it has no facts, those that its ranges allow. */
export function typesInRange(theory: Theory, property: Iri): Types {
  if (predicatesBelow(theory, property).length > 0) return typesOfProperty(theory, property);
  const { roles } = theory.index.saturation.form;
  for (const { axiom } of theory.tbox.stored)
    if (
      axiom.kind === 'dataRange' &&
      axiom.range.kind === 'datatype' &&
      roles.implies(roles.id(role(property)), roles.id(role(axiom.property)))
    ) {
      const regions = regionsOf(axiom.range.iri);
      if (regions) return [...new Set([...regions].flatMap(typesIn))];
    }
  return undefined;
}

const familyOf = (type: string): string => (NUMBER_TYPES.includes(type) ? 'number' : type);

const NAMES: Readonly<Record<string, string>> = { number: 'a number', '': 'a string', '@': 'a string with a language' };

/** A sentence, if no value of one side is comparable with one of the other. */
export function whyNeverHolds(
  { operator, left, right }: Comparison,
  typesOf: (name: string) => Types,
): string | undefined {
  if (operator === '!=') return undefined;
  const sides = [left, right].map((term) => (term.kind === 'variable' ? typesOf(term.name) : typesOfTerm(term)));
  const isKnown = (type: string): boolean => type === '@' || KNOWN_TYPES.includes(type);
  if (!sides.every((side) => side?.length && side.every(isKnown))) return undefined;
  const [first, second] = sides.map((side) => new Set(side!.map(familyOf))) as [Set<string>, Set<string>];
  if (!first.isDisjointFrom(second)) return undefined;
  const [a, b] = [first, second].map((families) =>
    [...families].map((one) => NAMES[one] ?? `an xsd:${one.slice(1)}`).join(' or '),
  );
  const shown = [left, right].map((term) =>
    term.kind === 'variable' ? `?${term.name}` : JSON.stringify(term.value.slice(0, 40)),
  );
  return `${shown.join(` ${operator} `)} can never hold: it compares ${a} with ${b}.`;
}
