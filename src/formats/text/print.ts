import { type Concept, inverseOf, isThing, type Role } from '../../logic/concepts.ts';
import { type Body, type ConjunctiveQuery, type QueryTerm, termsOf } from '../../logic/queries.ts';
import type { Statement } from '../../logic/statements.ts';
import { OWL_NAMED_INDIVIDUAL } from '../../logic/terms.ts';
import type { Names } from '../common/document.ts';
import { isWord } from './lexer.ts';
import { printName } from './names.ts';
import {
  printClass,
  printConcept,
  printEntity,
  printJoined,
  printMarked,
  printPredicate,
  printRange,
  printRole,
  printString,
  printTerm,
} from './print-expressions.ts';
import { sparqlEnd, startsSparql } from './sparql.ts';
import { printSwrl } from './swrl.ts';
import { CHARACTERISTICS, DECLARATIONS, invert } from './vocabulary.ts';

export { printConcept, printRole, printTerm } from './print-expressions.ts';

const HEADING_OF_ENTITY = invert(DECLARATIONS);
const HEADING_OF_CHARACTERISTIC = invert(CHARACTERISTICS);

const list = (items: readonly string[], least = 2): string =>
  items.length < least ? `[${items.join(', ')}]` : items.join(', ');

/** Gives each variable that cannot be written a fresh name, or `_` if it stands once. */
function variableNames({ head, atoms, comparisons }: ConjunctiveQuery): ReadonlyMap<string, string> {
  const terms = [...head, ...atoms.flatMap(termsOf), ...comparisons.flatMap(({ left, right }) => [left, right])];
  const counts = new Map<string, number>();
  for (const term of terms) if (term.kind === 'variable') counts.set(term.name, (counts.get(term.name) ?? 0) + 1);
  let last = 0;
  const fresh = (): string => {
    do last++;
    while (counts.has(`v${last}`));
    return `?v${last}`;
  };
  return new Map([...counts].map(([name, count]) => [name, isWord(name) ? `?${name}` : count === 1 ? '_' : fresh()]));
}

function printClause(head: readonly QueryTerm[], body: Body, names: Names): { head: string; body: string } {
  const variables = variableNames({ ...body, head });
  const term = (each: QueryTerm): string =>
    each.kind === 'variable' ? (variables.get(each.name) ?? '_') : printTerm(each, names);
  const atoms = body.atoms.map((atom) =>
    atom.kind === 'classAtom'
      ? `${printPredicate(atom.concept, names)}(${term(atom.term)})`
      : `${printEntity(atom.property, names)}(${term(atom.subject)}, ${term(atom.object)})`,
  );
  // A body needs an atom, and this one always holds.
  if (atoms.length === 0) atoms.push('Thing(_)');
  const comparisons = body.comparisons.map(({ left, operator, right }) => `${term(left)} ${operator} ${term(right)}`);
  return {
    head: head.map((each) => (each.kind === 'iri' ? printMarked(each.value, names) : term(each))).join(', '),
    body: [...atoms, ...comparisons].join(', '),
  };
}

export function printRule(rule: ConjunctiveQuery, names: Names): string {
  const { head, body } = printClause(rule.head, rule, names);
  return `q(${head}) :- ${body}`;
}

function inclusion(sub: Concept, sup: Concept, names: Names): string {
  if (sub.kind !== 'some' || !isThing(sub.filler)) {
    return `${printConcept(sub, names)} SubClassOf ${printConcept(sup, names)}`;
  }
  return `${printEntity(sub.role.iri, names)} ${sub.role.inverse ? 'Range' : 'Domain'} ${printConcept(sup, names)}`;
}

function classes(concepts: readonly Concept[], infix: string, heading: string, names: Names): string {
  const items = concepts.map((concept) => printConcept(concept, names));
  return items.length === 2 ? items.join(` ${infix} `) : `${heading} ${list(items)}`;
}

const roles = (items: readonly Role[], names: Names): string[] => items.map((role) => printRole(role, names));

function equivalentProperties(items: readonly Role[], names: Names): string {
  const [first, second] = items;
  if (items.length !== 2 || !first || first.inverse || !second?.inverse) {
    return `EquivalentProperties: ${list(roles(items, names))}`;
  }
  return `${printRole(first, names)} InverseOf ${printRole(inverseOf(second), names)}`;
}

function path(steps: readonly Role[], names: Names): string {
  const items = roles(steps, names);
  return items.length === 1 ? items.join('') : printJoined('o', items);
}

/** A query that would not read back from one line goes in quotes. */
function query(sparql: string): string {
  const plain = !/[\p{Cc}\p{Cs}\u2028\u2029]/u.test(sparql) && startsSparql(sparql, 0);
  return plain && sparqlEnd(sparql, 0) === sparql.length ? sparql : printString(sparql);
}

/** One line in keywords, which parses back to the statement whatever else is known. */
export function printStatement(statement: Statement, names: Names): string {
  switch (statement.kind) {
    case 'classFact': {
      const { concept } = statement;
      const individual = printTerm(statement.individual, names);
      if (concept.kind === 'class' && concept.iri === OWL_NAMED_INDIVIDUAL) return `Individual: ${individual}`;
      return `${printPredicate(concept, names)}(${individual})`;
    }
    case 'propertyFact':
    case 'negativeFact': {
      const terms = `${printTerm(statement.subject, names)}, ${printTerm(statement.object, names)}`;
      return `${statement.kind === 'negativeFact' ? 'not ' : ''}${printEntity(statement.property, names)}(${terms})`;
    }
    case 'subClassOf':
      return inclusion(statement.sub, statement.sup, names);
    case 'equivalentClasses':
      return classes(statement.concepts, 'EquivalentTo', 'EquivalentClasses:', names);
    case 'disjointClasses':
      return classes(statement.concepts, 'DisjointWith', 'DisjointClasses:', names);
    case 'disjointUnion': {
      const parts = statement.concepts.map((concept) => printConcept(concept, names));
      return `${printClass(statement.iri, names)} DisjointUnionOf ${list(parts)}`;
    }
    case 'subPropertyOf':
      return `${printRole(statement.sub, names)} SubPropertyOf ${printRole(statement.sup, names)}`;
    case 'propertyChain':
      return `${printJoined('o', roles(statement.chain, names))} SubPropertyOf ${printRole(statement.sup, names)}`;
    case 'equivalentProperties':
      return equivalentProperties(statement.roles, names);
    case 'disjointProperties':
      return `DisjointProperties: ${list(roles(statement.roles, names))}`;
    case 'characteristic': {
      const { characteristic, role } = statement;
      if (characteristic === 'functional' && role.inverse) return `InverseFunctional: ${printName(role.iri, names)}`;
      return `${HEADING_OF_CHARACTERISTIC.get(characteristic)} ${printRole(role, names)}`;
    }
    case 'dataRange':
      return `${printEntity(statement.property, names)} Range ${printRange(statement.range, names)}`;
    case 'datatypeDefinition':
      return `Datatype: ${printName(statement.iri, names)} EquivalentTo ${printRange(statement.range, names)}`;
    case 'key': {
      const paths = statement.paths.map((steps) => path(steps, names));
      return `${printConcept(statement.concept, names)} HasKey ${list(paths, 1)}`;
    }
    case 'rule':
      return printSwrl(statement, names);
    case 'denial':
      return `deny :- ${printClause([], statement.body, names).body}`;
    case 'epistemicConstraint':
      return `deny ${query(statement.sparql)}`;
    case 'sameIndividuals':
    case 'differentIndividuals': {
      const heading = statement.kind === 'sameIndividuals' ? 'SameIndividual:' : 'DifferentIndividuals:';
      return `${heading} ${list(statement.individuals.map((individual) => printTerm(individual, names)))}`;
    }
    case 'declaration':
      return `${HEADING_OF_ENTITY.get(statement.entity)} ${printName(statement.iri, names)}`;
    case 'ontology':
      return `Ontology: <${statement.iri}>${statement.version === undefined ? '' : ` <${statement.version}>`}`;
    case 'import':
      return `Import: <${statement.iri}>`;
    case 'unrecognized':
      return `Unrecognized: ${printString(statement.triples)} ${printString(statement.reason)}`;
    case 'metadata':
      return `Metadata: ${printString(statement.triples)}`;
  }
}
