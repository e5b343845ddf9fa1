import { NO_NAMES } from '../formats/text/names.ts';
import { parseConcept } from '../formats/text/parse.ts';
import { printConcept } from '../formats/text/print.ts';
import { type Concept, namedClass } from '../logic/concepts.ts';
import type { PredicateId, StoredFact } from '../logic/facts.ts';
import { conceptKey, nameOf } from '../logic/identity.ts';
import { classFact, type Fact, propertyFact } from '../logic/statements.ts';
import { blank, type Individual, type Iri, type Literal, termFromKey, XSD_STRING } from '../logic/terms.ts';
import { builtInKind, usesInConcept } from '../logic/uses.ts';
import { regionOf } from '../logic/values/datatypes.ts';
import { ValueSet } from '../logic/values/sets/value-set.ts';
import type { Predicate } from '../rewriting/predicate-index.ts';

/** Stored text has full IRIs, and needs no context. */
export const NO_SCOPE = { names: NO_NAMES, kindOf: (): undefined => undefined };

/** A predicate that has facts in the database, or is about to. */
export interface StoredPredicate extends Predicate {
  /** The `name` and `shape` columns. */
  readonly text: string;
  readonly shape: string;
  /** The class of an asserted class fact. */
  readonly concept: Concept | undefined;
}

/** Values are filed by region, so that a range or a datatype in an axiom selects whole predicates. */
export function shapeOf(fact: Fact): string {
  if (fact.kind === 'classFact') return fact.concept.kind === 'class' ? 'class' : 'expression';
  return fact.object.kind === 'literal' ? regionOf(fact.object) : 'individual';
}

export const predicateKey = (shape: string, name: string): string => `${shape} ${name}`;

export function toPredicate(
  id: PredicateId,
  text: string,
  shape: string,
  derived?: Predicate['derived'],
): StoredPredicate {
  const common = { id, text, shape, derived, concept: undefined, name: text };
  if (derived && shape === 'class') return { ...common, holds: 'class' };
  if (shape === 'individual') return { ...common, holds: 'individuals' };
  if (shape !== 'class' && shape !== 'expression')
    return { ...common, holds: 'values', values: ValueSet.ofRegions([shape]) };
  const concept = shape === 'class' ? namedClass(text) : parseConcept(text, NO_SCOPE);
  return { ...common, concept, name: conceptKey(concept), holds: 'class' };
}

export function predicateFor(id: PredicateId, fact: Fact): StoredPredicate {
  const shape = shapeOf(fact);
  const isExpression = fact.kind === 'classFact' && shape === 'expression';
  return toPredicate(id, isExpression ? printConcept(fact.concept, NO_NAMES) : nameOf(fact), shape);
}

export const toDerived = ({ id, name, holds, values, derived }: Predicate): StoredPredicate =>
  toPredicate(
    id,
    name,
    { class: 'class', individuals: 'individual', values: [...(values?.regions ?? [])].join() }[holds],
    derived,
  );

const SOMEONE = blank('x');
const SOME_VALUE: Literal = { kind: 'literal', value: '…', datatype: XSD_STRING };

/** A fact that shows as much about the names as the predicate's own facts do. */
export const typicalFact = ({ concept, name, holds }: StoredPredicate): Fact =>
  concept ? classFact(concept, SOMEONE) : propertyFact(name, SOMEONE, holds === 'values' ? SOME_VALUE : SOMEONE);

/** The fact as it was asserted, whichever way it was read. */
export function fromStored({ concept, name }: StoredPredicate, [id, subject, object]: StoredFact): Fact {
  if (concept) return classFact(concept, termFromKey(subject) as Individual);
  const [from, to] = id > 0 ? [subject, object!] : [object!, subject];
  return propertyFact(name, termFromKey(from) as Individual, termFromKey(to));
}

/** The class names that their asserted facts use. */
export function classesUsedBy(predicates: Iterable<StoredPredicate>): Iri[] {
  const classes = new Set<Iri>();
  for (const { concept } of predicates)
    if (concept) usesInConcept(concept, (iri, kind) => kind === 'class' && !builtInKind(iri) && classes.add(iri));
  return [...classes];
}
