import { inverseOf, namedClass, or, some } from '../../logic/concepts.ts';
import { OntoliteError } from '../../logic/errors.ts';
import { classFact, propertyFact, type Statement, subClassOf } from '../../logic/statements.ts';
import { blank, type Individual, OWL, RDFS_LITERAL, XSD } from '../../logic/terms.ts';
import { builtInKind } from '../../logic/uses.ts';
import { literal } from '../../logic/values/literals.ts';
import type { ReadOptions } from '../common/document.ts';
import { NO_NAMES } from '../text/names.ts';
import { parseStatement } from '../text/parse.ts';
import { type Expressions, has, isResource, Malformed, marksDataRange, match, misuse } from './expressions.ts';
import { type HeldTriple, isType } from './graph.ts';
import { isKept, withIndividuals } from './passages.ts';
import { escapeLabel, type RdfTerm } from './triples.ts';
import { canDeclare, CHARACTERISTICS, DECLARATIONS, STATEMENT } from './vocabulary.ts';

/** What some triples state. None, when they have no logical meaning. */
type Meaning = readonly Statement[];

function readType(triple: HeldTriple, read: Expressions): Meaning {
  const { subject, object, verb } = triple;
  if (object.kind !== 'iri') return [classFact(read.concept(object), read.individual(subject))];
  const characteristic = CHARACTERISTICS.get(verb);
  if (characteristic) {
    const role = read.role(subject);
    const isInverse = verb === 'owl:InverseFunctionalProperty';
    return [{ kind: 'characteristic', characteristic, role: isInverse ? inverseOf(role) : role }];
  }
  const iri = subject.value;
  if (verb === 'owl:Ontology') return [{ kind: 'ontology', iri }];
  const entity = DECLARATIONS.get(verb);
  if (!entity || !canDeclare(iri, entity)) return [];
  const declaration: Statement = { kind: 'declaration', entity, iri };
  if (!verb.startsWith('owl:Deprecated')) return [declaration];
  return [declaration, propertyFact(`${OWL}deprecated`, subject, literal('true', `${XSD}boolean`))];
}

function readDomainOrRange({ subject, verb, object }: HeldTriple, read: Expressions): Meaning {
  if (isResource(object) || (subject.kind === 'iri' && read.graph.isAnnotation(subject.value))) return [];
  const role = read.role(subject);
  if (verb === 'rdfs:domain') return [subClassOf(some(role), read.concept(object))];
  if (!read.takesValues(role, object)) return [subClassOf(some(inverseOf(role)), read.concept(object))];
  return [{ kind: 'dataRange', property: read.dataProperty(role), range: read.dataRange(object) }];
}

function readEquivalence(left: RdfTerm, right: RdfTerm, read: Expressions): Statement {
  if (!read.isDataRange(left) && !read.isDataRange(right)) {
    return { kind: 'equivalentClasses', concepts: [read.concept(left), read.concept(right)] };
  }
  const [name, range] = left.kind === 'iri' && !builtInKind(left.value) ? [left, right] : [right, left];
  if ([left, right].some(({ value }) => read.graph.isDeclared(value, 'class'))) {
    throw new Malformed('A class cannot be equivalent to a data range.');
  }
  return { kind: 'datatypeDefinition', iri: read.entity(name, 'datatype'), range: read.dataRange(range) };
}

/** Reads the value of `urn:ontolite:statement`. */
export function readStatementText(text: string, { kindOf, blankPrefix }: ReadOptions): Statement {
  try {
    const statement = parseStatement(text, { names: NO_NAMES, kindOf });
    const rename = (label: string): string => blankPrefix + escapeLabel(label);
    if (isKept(statement)) return withIndividuals(statement, rename);
    return JSON.parse(JSON.stringify(statement), (_, value: Partial<Individual> | null) =>
      value?.kind === 'blank' ? blank(rename(value.value ?? '')) : value,
    ) as Statement;
  } catch (error) {
    if (!(error instanceof OntoliteError)) throw error;
    throw new Malformed(`The value of <${STATEMENT}> is not a statement. ${error.message}`);
  }
}

/** Reads an axiom that has one main triple. */
export function readAssertion(triple: HeldTriple, read: Expressions, options: ReadOptions): Meaning {
  if (isType(triple)) return readType(triple, read);
  const { subject, verb, object } = triple;
  const pair = [subject, object];
  switch (verb) {
    case 'rdfs:subClassOf':
      if (isResource(object) || (object.value === RDFS_LITERAL && read.isDataRange(subject))) return [];
      return [subClassOf(read.concept(subject), read.concept(object))];
    case 'owl:equivalentClass':
      return [readEquivalence(subject, object, read)];
    case 'owl:disjointWith':
      return [{ kind: 'disjointClasses', concepts: pair.map((node) => read.concept(node)) }];
    case 'owl:disjointUnionOf': {
      const [iri, concepts] = [read.entity(subject, 'class'), read.concepts(object)];
      if (concepts.length > 1) return [{ kind: 'disjointUnion', iri, concepts }];
      return [{ kind: 'equivalentClasses', concepts: [namedClass(iri), or(concepts)] }];
    }
    case 'rdfs:subPropertyOf':
      return [{ kind: 'subPropertyOf', sub: read.role(subject), sup: read.role(object) }];
    case 'owl:propertyChainAxiom': {
      const [sup, chain] = [read.role(subject), read.list(object).map((node) => read.role(node))];
      if (!chain[0]) throw new Malformed('The property chain is empty.');
      return [chain.length > 1 ? { kind: 'propertyChain', chain, sup } : { kind: 'subPropertyOf', sub: chain[0], sup }];
    }
    case 'owl:equivalentProperty':
      return [{ kind: 'equivalentProperties', roles: pair.map((node) => read.role(node)) }];
    case 'owl:inverseOf':
      return [{ kind: 'equivalentProperties', roles: [read.role(subject), inverseOf(read.role(object))] }];
    case 'owl:propertyDisjointWith':
      return [{ kind: 'disjointProperties', roles: pair.map((node) => read.role(node)) }];
    case 'rdfs:domain':
    case 'rdfs:range':
      return readDomainOrRange(triple, read);
    case 'owl:hasKey': {
      const paths = read.list(object).map((node) => [read.role(node)]);
      if (paths.length === 0) throw new Malformed('The key has no property.');
      return [{ kind: 'key', concept: read.concept(subject), paths }];
    }
    case 'owl:sameAs':
      return [{ kind: 'sameIndividuals', individuals: pair.map((node) => read.individual(node)) }];
    case 'owl:differentFrom':
      return [{ kind: 'differentIndividuals', individuals: pair.map((node) => read.individual(node)) }];
    case 'owl:imports':
      return [{ kind: 'import', iri: read.name(object, 'the IRI of an ontology') }];
    case 'owl:versionIRI':
      if (subject.kind === 'blank') return [];
      return [{ kind: 'ontology', iri: subject.value, version: read.name(object, 'an IRI') }];
    case `<${STATEMENT}>`:
      return [readStatementText(read.literal(object).value, options)];
    default:
      throw new Malformed(misuse(verb));
  }
}

/** Reads an owl:AllDifferent, owl:AllDisjointClasses or owl:AllDisjointProperties. */
export function readMembers(triples: readonly HeldTriple[], read: Expressions): Meaning {
  const [type, second] = triples.filter(isType).map(({ verb }) => verb);
  const parts = triples.filter((triple) => !isType(triple));
  const isDistinct = has(parts, 'owl:distinctMembers');
  const kind = type ?? (isDistinct ? 'owl:AllDifferent' : undefined);
  if (second || !kind?.startsWith('owl:AllDi') || (isDistinct && kind !== 'owl:AllDifferent')) {
    throw new Malformed(
      'Members need one type: owl:AllDifferent, owl:AllDisjointClasses or owl:AllDisjointProperties.',
    );
  }
  const members = read.list(match(parts, isDistinct ? 'owl:distinctMembers' : 'owl:members')[0]);
  if (members.length < 2) return [];
  switch (kind) {
    case 'owl:AllDifferent':
      return [{ kind: 'differentIndividuals', individuals: members.map((node) => read.individual(node)) }];
    case 'owl:AllDisjointClasses':
      return [{ kind: 'disjointClasses', concepts: members.map((node) => read.concept(node)) }];
    case 'owl:AllDisjointProperties':
      return [{ kind: 'disjointProperties', roles: members.map((node) => read.role(node)) }];
    default:
      throw new Malformed(misuse(kind));
  }
}

export function readNegativeFact(parts: readonly HeldTriple[], read: Expressions): Meaning {
  const verb = has(parts, 'owl:targetValue') ? 'owl:targetValue' : 'owl:targetIndividual';
  const [source, property, target] = match(parts, 'owl:sourceIndividual', 'owl:assertionProperty', verb);
  const { iri, inverse } = read.role(property);
  const [subject, object] = inverse ? [target, source] : [source, target];
  return [{ kind: 'negativeFact', property: iri, subject: read.individual(subject), object: read.term(object) }];
}

/** OWL 1 defines a named class by putting the parts of an expression on the name itself. */
export function readNamedExpression(name: Individual, parts: readonly HeldTriple[], read: Expressions): Meaning {
  if (read.isDataRange(name) || parts.some(marksDataRange)) {
    return [{ kind: 'datatypeDefinition', iri: read.entity(name, 'datatype'), range: read.dataRangeFrom(parts) }];
  }
  return [{ kind: 'equivalentClasses', concepts: [read.concept(name), read.conceptFrom(parts)] }];
}
