import { type Concept, type DataRange, isThing, partsOf, type Role } from './concepts.ts';
import type { Atom, QueryTerm } from './queries.ts';
import { type Rule, type RuleAtom, sortOf } from './rules.ts';
import type { EntityKind, Statement } from './statements.ts';
import {
  type Iri,
  isReserved,
  OWL,
  OWL_BOTTOM_DATA_PROPERTY,
  OWL_BOTTOM_OBJECT_PROPERTY,
  OWL_NAMED_INDIVIDUAL,
  OWL_NOTHING,
  OWL_THING,
  OWL_TOP_DATA_PROPERTY,
  OWL_TOP_OBJECT_PROPERTY,
  RDF,
  RDFS,
  RDFS_LITERAL,
  XSD,
} from './terms.ts';

/** Hears of each class, property and datatype that a statement names, with the kind that the statement shows. */
export type Use = (iri: Iri, kind: EntityKind) => void;

/** What a knowledge base already knows of a name. */
export interface KindOf {
  (iri: Iri): EntityKind | undefined;
  /** Whether the property has individuals and values alike, whatever its kind. Only RDF gives such. */
  readonly isMixed?: (iri: Iri) => boolean;
}

const withKind = (kind: EntityKind, iris: readonly Iri[]): [Iri, EntityKind][] => iris.map((iri) => [iri, kind]);

const BUILT_IN = new Map([
  ...withKind('class', [OWL_THING, OWL_NOTHING, OWL_NAMED_INDIVIDUAL]),
  ...withKind('objectProperty', [OWL_TOP_OBJECT_PROPERTY, OWL_BOTTOM_OBJECT_PROPERTY]),
  ...withKind('dataProperty', [OWL_TOP_DATA_PROPERTY, OWL_BOTTOM_DATA_PROPERTY]),
  ...withKind('datatype', [
    RDFS_LITERAL,
    ...['real', 'rational'].map((name) => OWL + name),
    ...['PlainLiteral', 'langString', 'XMLLiteral', 'HTML', 'JSON'].map((name) => RDF + name),
  ]),
  ...withKind('annotationProperty', [
    ...['label', 'comment', 'seeAlso', 'isDefinedBy'].map((name) => RDFS + name),
    // Lists, containers and RDF's reification hold individuals and values alike, and mean nothing in OWL.
    ...['first', 'rest', 'subject', 'predicate', 'object'].map((name) => RDF + name),
    `${RDFS}member`,
    ...['versionInfo', 'deprecated', 'priorVersion', 'backwardCompatibleWith', 'incompatibleWith'].map(
      (name) => OWL + name,
    ),
  ]),
]);

export function builtInKind(iri: Iri): EntityKind | undefined {
  if (!isReserved(iri)) return undefined;
  if (iri.startsWith(XSD)) return 'datatype';
  return /#_[1-9]\d*$/.test(iri) && iri.startsWith(RDF) ? 'annotationProperty' : BUILT_IN.get(iri);
}

export const isPropertyKind = (kind: EntityKind | undefined): boolean =>
  kind !== undefined && kind !== 'class' && kind !== 'datatype';

const useRole = ({ iri, inverse }: Role, use: Use): void => use(iri, inverse ? 'objectProperty' : 'property');

function kindShownBy(object: QueryTerm): EntityKind {
  if (object.kind === 'variable') return 'property';
  return object.kind === 'literal' ? 'dataProperty' : 'objectProperty';
}

function usesInRange(range: DataRange, use: Use): void {
  if (range.kind === 'datatype') use(range.iri, 'datatype');
  else if (range.kind === 'facets') use(range.datatype, 'datatype');
  else if (range.kind === 'dataNot') usesInRange(range.operand, use);
  else if (range.kind !== 'dataOneOf') for (const operand of range.operands) usesInRange(operand, use);
}

export function usesInConcept(concept: Concept, use: Use): void {
  if (concept.kind === 'class') return use(concept.iri, 'class');
  if (concept.kind === 'self') use(concept.role.iri, 'objectProperty');
  else if (concept.kind === 'hasValue') use(concept.role.iri, kindShownBy(concept.value));
  else if ('range' in concept) {
    use(concept.property, 'dataProperty');
    usesInRange(concept.range, use);
  } else if ('filler' in concept) {
    if (isThing(concept.filler)) useRole(concept.role, use);
    else use(concept.role.iri, 'objectProperty');
  }
  for (const part of partsOf(concept)) usesInConcept(part, use);
}

export function usesInAtom(atom: Atom, use: Use): void {
  if (atom.kind === 'classAtom') usesInConcept(atom.concept, use);
  else use(atom.property, kindShownBy(atom.object));
}

function usesInRuleAtom(atom: RuleAtom, rule: Rule, use: Use): void {
  if (atom.kind === 'classAtom') usesInConcept(atom.concept, use);
  else if (atom.kind === 'rangeAtom') usesInRange(atom.range, use);
  else if (atom.kind === 'propertyAtom') {
    const sort = sortOf(atom.object, rule);
    use(atom.property, sort === 'value' ? 'dataProperty' : sort ? 'objectProperty' : 'property');
  }
}

export function usesIn(statement: Statement, use: Use): void {
  switch (statement.kind) {
    case 'subClassOf':
      usesInConcept(statement.sub, use);
      return usesInConcept(statement.sup, use);
    case 'disjointUnion':
      use(statement.iri, 'class');
      return statement.concepts.forEach((concept) => usesInConcept(concept, use));
    case 'equivalentClasses':
    case 'disjointClasses':
      return statement.concepts.forEach((concept) => usesInConcept(concept, use));
    case 'subPropertyOf':
      useRole(statement.sub, use);
      return useRole(statement.sup, use);
    case 'propertyChain':
      return [...statement.chain, statement.sup].forEach(({ iri }) => use(iri, 'objectProperty'));
    case 'equivalentProperties':
    case 'disjointProperties':
      return statement.roles.forEach((role) => useRole(role, use));
    case 'characteristic':
      if (statement.characteristic === 'functional') return useRole(statement.role, use);
      return use(statement.role.iri, 'objectProperty');
    case 'dataRange':
      use(statement.property, 'dataProperty');
      return usesInRange(statement.range, use);
    case 'datatypeDefinition':
      use(statement.iri, 'datatype');
      return usesInRange(statement.range, use);
    case 'key':
      usesInConcept(statement.concept, use);
      return statement.paths.flat().forEach((role) => useRole(role, use));
    case 'denial':
      return statement.body.atoms.forEach((atom) => usesInAtom(atom, use));
    case 'rule':
      return [...statement.body, ...statement.head].forEach((atom) => usesInRuleAtom(atom, statement, use));
    case 'declaration':
      return use(statement.iri, statement.entity);
    case 'classFact':
      return usesInConcept(statement.concept, use);
    case 'propertyFact':
    case 'negativeFact':
      return use(statement.property, kindShownBy(statement.object));
    case 'epistemicConstraint':
    case 'sameIndividuals':
    case 'differentIndividuals':
    case 'ontology':
    case 'import':
    case 'unrecognized':
    case 'metadata':
      return;
  }
}

/** Perhaps with repeats. */
export function namesUsedIn(statement: Statement, isWanted = (_iri: Iri, _kind: EntityKind): boolean => true): Iri[] {
  const names: Iri[] = [];
  usesIn(statement, (iri, kind) => isWanted(iri, kind) && names.push(iri));
  return names;
}
