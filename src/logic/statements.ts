import type { Concept, DataRange, Role } from './concepts.ts';
import type { Body } from './queries.ts';
import type { Rule } from './rules.ts';
import { type Individual, type Iri, type Term, OWL_DIFFERENT_FROM, OWL_SAME_AS } from './terms.ts';

export type Characteristic = 'functional' | 'transitive' | 'symmetric' | 'asymmetric' | 'reflexive' | 'irreflexive';

/** `property` is one that is not yet known to relate individuals or to hold values. */
export type EntityKind = 'class' | 'datatype' | 'property' | 'objectProperty' | 'dataProperty' | 'annotationProperty';

/**
 * Every statement that is not a fact. Spellings of one axiom share one form: a domain is `∃r ⊑ C`, the range of an
 * object property is `∃r⁻ ⊑ C`, and an inverse functional `r` is a functional `r⁻`.
 */
export type Axiom =
  | { readonly kind: 'subClassOf'; readonly sub: Concept; readonly sup: Concept }
  | { readonly kind: 'equivalentClasses' | 'disjointClasses'; readonly concepts: readonly Concept[] }
  | { readonly kind: 'disjointUnion'; readonly iri: Iri; readonly concepts: readonly Concept[] }
  | { readonly kind: 'subPropertyOf'; readonly sub: Role; readonly sup: Role }
  | { readonly kind: 'propertyChain'; readonly chain: readonly Role[]; readonly sup: Role }
  /** `r InverseOf s` is `r ≡ s⁻`. */
  | { readonly kind: 'equivalentProperties' | 'disjointProperties'; readonly roles: readonly Role[] }
  | { readonly kind: 'characteristic'; readonly characteristic: Characteristic; readonly role: Role }
  | { readonly kind: 'dataRange'; readonly property: Iri; readonly range: DataRange }
  | { readonly kind: 'datatypeDefinition'; readonly iri: Iri; readonly range: DataRange }
  | { readonly kind: 'key'; readonly concept: Concept; readonly paths: readonly (readonly Role[])[] }
  | { readonly kind: 'denial'; readonly body: Body }
  | Rule
  | { readonly kind: 'epistemicConstraint'; readonly sparql: string }
  | { readonly kind: 'sameIndividuals' | 'differentIndividuals'; readonly individuals: readonly Individual[] }
  | { readonly kind: 'negativeFact'; readonly property: Iri; readonly subject: Individual; readonly object: Term }
  | { readonly kind: 'declaration'; readonly entity: EntityKind; readonly iri: Iri }
  | { readonly kind: 'ontology'; readonly iri: Iri; readonly version?: Iri }
  | { readonly kind: 'import'; readonly iri: Iri }
  /** RDF that may carry meaning and could not be read as a statement, kept as N-Triples. */
  | { readonly kind: 'unrecognized'; readonly triples: string; readonly reason: string }
  /** RDF without logical meaning that is no plain annotation, such as a comment on an axiom, kept as N-Triples. */
  | { readonly kind: 'metadata'; readonly triples: string };

export interface ClassFact {
  readonly kind: 'classFact';
  readonly concept: Concept;
  readonly individual: Individual;
}

/** An annotation is a fact of an annotation property. */
export interface PropertyFact {
  readonly kind: 'propertyFact';
  readonly property: Iri;
  readonly subject: Individual;
  readonly object: Term;
}

export type Fact = ClassFact | PropertyFact;
export type Statement = Axiom | Fact;

export const isFact = (statement: Statement): statement is Fact =>
  statement.kind === 'classFact' || statement.kind === 'propertyFact';

export const subClassOf = (sub: Concept, sup: Concept): Axiom => ({ kind: 'subClassOf', sub, sup });

export const classFact = (concept: Concept, individual: Individual): ClassFact => ({
  kind: 'classFact',
  concept,
  individual,
});

export const propertyFact = (property: Iri, subject: Individual, object: Term): PropertyFact => ({
  kind: 'propertyFact',
  property,
  subject,
  object,
});

/** What a triple says. With owl:sameAs or owl:differentFrom between two individuals, that is an axiom. */
export function relating(property: Iri, subject: Individual, object: Term): Statement {
  if (object.kind === 'literal' || (property !== OWL_SAME_AS && property !== OWL_DIFFERENT_FROM))
    return propertyFact(property, subject, object);
  return {
    kind: property === OWL_SAME_AS ? 'sameIndividuals' : 'differentIndividuals',
    individuals: [subject, object],
  };
}
