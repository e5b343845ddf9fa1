import { memo } from '../../logic/collections.ts';
import type { Bound } from '../../logic/concepts.ts';
import type { Characteristic, EntityKind } from '../../logic/statements.ts';
import { type Iri, RDF } from '../../logic/terms.ts';
import { builtInKind, isPropertyKind } from '../../logic/uses.ts';
import { STANDARD_PREFIXES } from '../text/names.ts';

/** Its value is a statement in the text syntax, for those that RDF has no form for. */
export const STATEMENT = 'urn:ontolite:statement';

export const NO_SEVERAL_PROPERTIES = 'Restrictions on several properties are not supported.';

const NAMESPACES = new Map([...STANDARD_PREFIXES, ['swrl', 'http://www.w3.org/2003/11/swrl#']]);

/** The way this folder spells vocabulary: `owl:Class`, and any other IRI as `<iri>`. */
export function curie(iri: Iri): string {
  for (const [prefix, namespace] of NAMESPACES) {
    if (iri.startsWith(namespace)) return `${prefix}:${iri.slice(namespace.length)}`;
  }
  return `<${iri}>`;
}

const EXPANDED = new Map<string, Iri>();

/** Of a term that the code names. */
export const expand = (name: string): Iri =>
  memo(EXPANDED, name, () => name.replace(/^(\w+):/, (all, prefix) => NAMESPACES.get(prefix) ?? all));

const terms = (prefix: string, names: string): string[] => names.split(/\s+/).map((name) => `${prefix}:${name}`);

/** The first type of each kind is the one that is written. */
export const DECLARATIONS: ReadonlyMap<string, EntityKind> = new Map([
  ['owl:Class', 'class'],
  ['rdfs:Class', 'class'],
  ['owl:DeprecatedClass', 'class'],
  ['rdfs:Datatype', 'datatype'],
  ['owl:DataRange', 'datatype'],
  ['rdf:Property', 'property'],
  ['owl:DeprecatedProperty', 'property'],
  ['owl:ObjectProperty', 'objectProperty'],
  ['owl:DatatypeProperty', 'dataProperty'],
  ['owl:AnnotationProperty', 'annotationProperty'],
  ['owl:OntologyProperty', 'annotationProperty'],
]);

export const CHARACTERISTICS: ReadonlyMap<string, Characteristic> = new Map([
  ['owl:FunctionalProperty', 'functional'],
  ['owl:InverseFunctionalProperty', 'functional'],
  ['owl:TransitiveProperty', 'transitive'],
  ['owl:SymmetricProperty', 'symmetric'],
  ['owl:AsymmetricProperty', 'asymmetric'],
  ['owl:ReflexiveProperty', 'reflexive'],
  ['owl:IrreflexiveProperty', 'irreflexive'],
]);

export const CARDINALITIES: Readonly<Record<Bound, readonly [unqualified: string, qualified: string]>> = {
  min: ['owl:minCardinality', 'owl:minQualifiedCardinality'],
  max: ['owl:maxCardinality', 'owl:maxQualifiedCardinality'],
  exactly: ['owl:cardinality', 'owl:qualifiedCardinality'],
};

export const RESTRICTION_PARTS: ReadonlySet<string> = new Set([
  ...terms('owl', 'onProperty onProperties onClass onDataRange someValuesFrom allValuesFrom hasValue hasSelf'),
  ...Object.values(CARDINALITIES).flat(),
]);

export const REIFICATION_PARTS = terms('owl', 'annotatedSource annotatedProperty annotatedTarget');
export const NEGATION_PARTS = terms('owl', 'sourceIndividual assertionProperty targetIndividual targetValue');

/** The predicates that state an axiom about their subject, rather than say what the subject is. */
export const AXIOM_PREDICATES: ReadonlySet<string> = new Set([
  ...terms('rdfs', 'subClassOf subPropertyOf domain range'),
  ...terms('owl', 'equivalentClass disjointWith disjointUnionOf equivalentProperty propertyDisjointWith'),
  ...terms('owl', 'propertyChainAxiom hasKey sameAs differentFrom imports versionIRI'),
  `<${STATEMENT}>`,
]);

const SYNTAX_PREDICATES: ReadonlySet<string> = new Set([
  ...RESTRICTION_PARTS,
  ...REIFICATION_PARTS,
  ...NEGATION_PARTS,
  ...terms('owl', 'intersectionOf unionOf complementOf oneOf inverseOf members distinctMembers'),
  ...terms('owl', 'onDatatype withRestrictions datatypeComplementOf'),
  'rdf:reifies',
]);

const SYNTAX_TYPES: ReadonlySet<string> = new Set([
  ...DECLARATIONS.keys(),
  ...terms('owl', 'Restriction Ontology Axiom Annotation NegativePropertyAssertion'),
  ...terms('owl', 'AllDifferent AllDisjointClasses AllDisjointProperties'),
]);

/** Whether a blank node with this predicate or type is a piece of syntax, and so no individual. */
export const marksSyntax = (name: string): boolean =>
  SYNTAX_PREDICATES.has(name) || SYNTAX_TYPES.has(name) || /^(?:swrl|xsd):/.test(name);

export const KNOWN_TERMS: readonly string[] = [
  ...AXIOM_PREDICATES,
  ...SYNTAX_PREDICATES,
  ...SYNTAX_TYPES,
  ...CHARACTERISTICS.keys(),
  ...terms('rdf', 'type first rest nil List'),
  ...terms('rdfs', 'label comment seeAlso isDefinedBy Literal Resource'),
  ...terms('owl', 'Thing Nothing NamedIndividual versionInfo deprecated'),
];

// Near misses of the namespaces count too, or their axioms would pass for facts.
const VOCABULARY =
  /^https?:\/\/(?:www\.)?w3\.org\/(?:1999\/02\/22-rdf-syntax-ns|2000\/01\/rdf-schema|2002\/07\/owl|2006\/12\/owl11|2001\/XMLSchema#|2003\/11\/swrl#)/;

const isVocabulary = (iri: Iri): boolean => VOCABULARY.test(iri) || iri === STATEMENT;

// OWL gives no meaning to lists, containers and RDF's reification, so their terms serve as ordinary names.
const ORDINARY_CLASS = /^(?:rdf:(?:List|Bag|Seq|Alt|Statement)|rdfs:Container)$/;

export const isClassName = (iri: Iri): boolean =>
  !isVocabulary(iri) || builtInKind(iri) === 'class' || ORDINARY_CLASS.test(curie(iri));

export const isPropertyName = (iri: Iri): boolean =>
  !isVocabulary(iri) || isPropertyKind(builtInKind(iri)) || iri === `${RDF}value`;

/** Editors declare reserved terms as all sorts of things, which cannot change what they are. */
export const canDeclare = (iri: Iri, entity: EntityKind): boolean =>
  canName(iri, entity) && (entity === 'property' || (builtInKind(iri) ?? entity) === entity);

/** Whether the name is free to be used as that kind of entity. */
export function canName(iri: Iri, kind: EntityKind): boolean {
  if (kind === 'datatype') return !isVocabulary(iri) || builtInKind(iri) === 'datatype';
  return kind === 'class' ? isClassName(iri) : isPropertyName(iri);
}
