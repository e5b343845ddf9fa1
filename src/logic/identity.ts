import { type Concept, type DataRange, inverseOf, isAnyValue, isThing, type Role } from './concepts.ts';
import { argumentsOf, renamed, type RuleAtom } from './rules.ts';
import type { Fact, Statement } from './statements.ts';
import { OWL_THING, termKey } from './terms.ts';

// Keys say when two statements are the same one in different spellings. They live in memory only.

const key = (...parts: readonly (string | number)[]): string => `(${parts.join(' ')})`;
const anyOrder = (keys: readonly string[]): string => keys.toSorted().join(' ');
const roleKey = ({ iri, inverse }: Role): string => (inverse ? `^${iri}` : iri);

function rangeKey(range: DataRange): string {
  if (isAnyValue(range)) return OWL_THING;
  if (range.kind === 'datatype') return range.iri;
  return 'operands' in range ? key(range.kind, anyOrder(range.operands.map(rangeKey))) : JSON.stringify(range);
}

/** A class name is its own key. No other key is an IRI. */
export function conceptKey(concept: Concept): string {
  switch (concept.kind) {
    case 'class':
      return concept.iri;
    case 'and':
    case 'or':
      return key(concept.kind, anyOrder(concept.operands.map(conceptKey)));
    case 'not':
      return key('not', conceptKey(concept.operand));
    case 'some':
    case 'only':
      return key(concept.kind, roleKey(concept.role), conceptKey(concept.filler));
    case 'dataSome':
    case 'dataOnly':
      return key(concept.kind === 'dataSome' ? 'some' : 'only', concept.property, rangeKey(concept.range));
    case 'cardinality':
      return key(concept.bound, concept.count, roleKey(concept.role), conceptKey(concept.filler));
    case 'dataCardinality':
      return key(concept.bound, concept.count, concept.property, rangeKey(concept.range));
    case 'self':
      return key('self', concept.role.iri);
    case 'hasValue':
      return key('value', roleKey(concept.role), JSON.stringify(termKey(concept.value)));
    case 'oneOf':
      return key('oneOf', anyOrder(concept.individuals.map(termKey)));
  }
}

/** An axiom about roles says the same of their inverses. */
function rolesKey(roles: readonly Role[], join: (keys: readonly string[]) => string): string {
  return [roles, roles.map(inverseOf)].map((side) => join(side.map(roleKey))).toSorted()[0]!;
}

function atomKey(atom: RuleAtom): string {
  const terms = JSON.stringify(argumentsOf(atom).map((term) => (term.kind === 'variable' ? term.name : termKey(term))));
  if (atom.kind === 'classAtom') return conceptKey(atom.concept) + terms;
  if (atom.kind === 'rangeAtom') return rangeKey(atom.range) + terms;
  return (atom.kind === 'propertyAtom' ? atom.property : atom.kind === 'builtIn' ? `!${atom.iri}` : atom.kind) + terms;
}

export function statementKey(statement: Statement): string {
  switch (statement.kind) {
    case 'subClassOf': {
      const { sub, sup } = statement;
      if (sup.kind === 'not' && !isThing(sub))
        return statementKey({ kind: 'disjointClasses', concepts: [sub, sup.operand] });
      return key('⊑', conceptKey(sub), conceptKey(sup));
    }
    case 'equivalentClasses':
    case 'disjointClasses':
      return key(statement.kind, anyOrder(statement.concepts.map(conceptKey)));
    case 'disjointUnion':
      return key(statement.kind, statement.iri, anyOrder(statement.concepts.map(conceptKey)));
    case 'subPropertyOf':
      return key(
        statement.kind,
        rolesKey([statement.sub, statement.sup], (keys) => keys.join(' ')),
      );
    case 'equivalentProperties':
    case 'disjointProperties':
      return key(statement.kind, rolesKey(statement.roles, anyOrder));
    case 'characteristic': {
      const { characteristic, role } = statement;
      return key(characteristic, characteristic === 'functional' ? roleKey(role) : role.iri);
    }
    case 'propertyChain':
      return key(statement.kind, ...[...statement.chain, statement.sup].map(roleKey));
    case 'dataRange':
      return key(statement.kind, statement.property, rangeKey(statement.range));
    case 'datatypeDefinition':
      return key(statement.kind, statement.iri, rangeKey(statement.range));
    case 'key': {
      const paths = statement.paths.map((path) => key(...path.map(roleKey)));
      return key(statement.kind, conceptKey(statement.concept), anyOrder(paths));
    }
    case 'sameIndividuals':
    case 'differentIndividuals':
      return key(statement.kind, anyOrder(statement.individuals.map(termKey)));
    case 'classFact':
      return key(statement.kind, conceptKey(statement.concept), termKey(statement.individual));
    case 'propertyFact':
    case 'negativeFact':
      return key(statement.kind, statement.property, termKey(statement.subject), termKey(statement.object));
    case 'declaration':
      return key(statement.entity, statement.iri);
    case 'ontology':
      return key(statement.kind, statement.iri, statement.version ?? '');
    case 'import':
      return key(statement.kind, statement.iri);
    case 'unrecognized':
    case 'metadata':
      return key(statement.kind, statement.triples);
    case 'epistemicConstraint':
      return key(statement.kind, statement.sparql);
    case 'rule': {
      const { body, head } = renamed(statement, (_, taken) => String(taken.size));
      return key(statement.kind, ...[body, head].map((atoms) => key(...atoms.map(atomKey))));
    }
    case 'denial':
      return key(statement.kind, JSON.stringify(statement.body));
  }
}

/** The property of a fact, or the key of its class. */
export const nameOf = (fact: Fact): string => (fact.kind === 'classFact' ? conceptKey(fact.concept) : fact.property);
