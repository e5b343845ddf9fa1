import { type Concept, inverseOf, namedClass, type Role, some } from '../../logic/concepts.ts';
import { limits } from '../../logic/limits.ts';
import {
  type Axiom,
  type Characteristic,
  classFact,
  relating,
  type Statement,
  subClassOf,
} from '../../logic/statements.ts';
import { OWL_NAMED_INDIVIDUAL } from '../../logic/terms.ts';
import { endsStatement } from './cursor.ts';
import type { Ambiguous } from './inclusions.ts';
import { atArguments, atKeyword, isInfix, startsOperand, takeBracketed, takeNegation } from './keywords.ts';
import { classArgument, optionalAssertion, readBody } from './parse-atoms.ts';
import { dataProperty, optionalRole, readConcept, readRole, takeAttribute, unary } from './parse-concepts.ts';
import { atRange, readRange } from './parse-ranges.ts';
import { isName, type Reader } from './reader.ts';
import { pinPrefixes, sparqlEnd, startsSparql } from './sparql.ts';
import { optionalRule } from './swrl.ts';
import { CHARACTERISTICS, CLASS_KEYWORDS, DECLARATIONS } from './vocabulary.ts';

const concepts = (reader: Reader): Concept[] => reader.list(2, () => readConcept(reader));
const roles = (reader: Reader): Role[] => reader.list(2, () => readRole(reader));

const characteristic = (characteristic: Characteristic, role: Role): Axiom => ({
  kind: 'characteristic',
  characteristic,
  role,
});

function individuals(reader: Reader, kind: 'sameIndividuals' | 'differentIndividuals'): Axiom {
  return { kind, individuals: reader.list(2, () => reader.individual()) };
}

function ontology(reader: Reader): Axiom {
  const iri = reader.name('the IRI of the ontology');
  if (endsStatement(reader.peek())) return { kind: 'ontology', iri };
  return { kind: 'ontology', iri, version: reader.name('the IRI of the version') };
}

type Read = (reader: Reader) => Statement;

const HEADINGS: ReadonlyMap<string, Read> = new Map<string, Read>([
  ...[...DECLARATIONS].map(([heading, entity]): [string, Read] => [
    heading,
    (reader) => {
      const iri = entity === 'class' ? reader.className('a class') : reader.name('a name');
      if (entity !== 'datatype' || !reader.take('EquivalentTo', '≡')) return { kind: 'declaration', entity, iri };
      return { kind: 'datatypeDefinition', iri, range: readRange(reader) };
    },
  ]),
  ...[...CHARACTERISTICS].map(([heading, name]): [string, Read] => [
    heading,
    (reader) => characteristic(name, readRole(reader)),
  ]),
  ['InverseFunctional:', (reader) => characteristic('functional', inverseOf(readRole(reader)))],
  ['EquivalentClasses:', (reader) => ({ kind: 'equivalentClasses', concepts: concepts(reader) })],
  ['DisjointClasses:', (reader) => ({ kind: 'disjointClasses', concepts: concepts(reader) })],
  ['EquivalentProperties:', (reader) => ({ kind: 'equivalentProperties', roles: roles(reader) })],
  ['DisjointProperties:', (reader) => ({ kind: 'disjointProperties', roles: roles(reader) })],
  ['SameIndividual:', (reader) => individuals(reader, 'sameIndividuals')],
  ['DifferentIndividuals:', (reader) => individuals(reader, 'differentIndividuals')],
  ['Individual:', (reader) => classFact(namedClass(OWL_NAMED_INDIVIDUAL), reader.individual())],
  ['Ontology:', ontology],
  ['Import:', (reader) => ({ kind: 'import', iri: reader.name('the IRI of an ontology') })],
  ['Metadata:', (reader) => ({ kind: 'metadata', triples: reader.string('N-Triples in quotes') })],
  [
    'Unrecognized:',
    (reader) => ({
      kind: 'unrecognized',
      triples: reader.string('N-Triples in quotes'),
      reason: reader.string('a reason in quotes'),
    }),
  ],
]);

/** Moves past the SPARQL after `deny`, if that is next, and gives its text. */
export function takeSparql(reader: Reader): string | undefined {
  if (!reader.at('deny')) return undefined;
  const { start } = reader.peek(1);
  if (!startsSparql(reader.source, start)) return undefined;
  const end = sparqlEnd(reader.source, start);
  reader.seek(end ?? reader.source.length);
  if (end !== undefined) return reader.source.slice(start, end);
  reader.exhausted = true;
  throw reader.error('SYNTAX_ERROR', 'Expected a query in braces, but found a brace or a string left open.', start);
}

function denial(reader: Reader): Axiom | undefined {
  if (!reader.at('deny')) return undefined;
  if (reader.at(':-', 1)) {
    reader.next();
    reader.next();
    return { kind: 'denial', body: readBody(reader) };
  }
  const quoted = reader.peek(1).type === 'string' && reader.take('deny');
  const sparql = quoted ? reader.string('a query') : takeSparql(reader);
  if (sparql === undefined) return undefined;
  return { kind: 'epistemicConstraint', sparql: pinPrefixes(sparql, reader.context.shadowing) };
}

function path(reader: Reader, first?: Role): Role[] {
  if (!first && takeBracketed(reader, 'o')) return reader.listUntil(']', () => readRole(reader));
  const steps = [first ?? readRole(reader)];
  while (reader.take('o', '∘')) steps.push(readRole(reader));
  return steps;
}

const key = (reader: Reader, concept: Concept): Axiom => ({
  kind: 'key',
  concept,
  paths: reader.list(1, () => path(reader)),
});

/** A name before the paths is the whole class, so that `id Item value` is a key and not a restriction. */
function keyed(reader: Reader): Concept {
  const plain = isName(reader.peek()) && !atKeyword(reader, 'not') && !(reader.at('δ') && reader.at('(', 1));
  return plain ? namedClass(reader.className('a class')) : readConcept(reader, unary);
}

/** `funct r` or `id C r, s`, with or without parentheses around it. */
function constraint(reader: Reader): Axiom | undefined {
  const ahead = reader.at('(') ? 1 : 0;
  // `funct(r)` is usual in the literature, so it is no fact about a class called funct.
  const functional = atKeyword(reader, 'funct', ahead) && !(reader.at('(', ahead + 1) && reader.at(',', ahead + 3));
  if (!functional) {
    if (!reader.at('id', ahead)) return undefined;
    const next = reader.peek(ahead + 1);
    if (!startsOperand(next) || isInfix(next) || atArguments(reader, ahead + 1)) return undefined;
  }
  const parenthesised = reader.take('(');
  reader.next();
  const axiom = functional ? characteristic('functional', readRole(reader)) : key(reader, keyed(reader));
  if (parenthesised) reader.expect(')');
  return axiom;
}

function fact(reader: Reader): Statement | undefined {
  const assertion = optionalAssertion(reader, {
    subject: () => reader.individual(),
    object: (takesLabel) => reader.term(undefined, takesLabel),
  });
  if (!assertion) return undefined;
  if ('concept' in assertion) return classFact(assertion.concept, assertion.subject);
  const { property, subject, object, negated } = assertion;
  return negated ? { kind: 'negativeFact', property, subject, object } : relating(property, subject, object);
}

function chain(reader: Reader, first?: Role): Axiom {
  const steps = path(reader, first);
  if (!reader.take('SubPropertyOf', '⊑')) throw reader.expected('"SubPropertyOf" or "⊑"');
  return { kind: 'propertyChain', chain: steps, sup: readRole(reader) };
}

/** A property, unless a keyword makes it a class expression, as in `Thing` and `not (A)`. */
function inclusionSide(reader: Reader): Role | undefined {
  let ahead = 0;
  while (reader.at('(', ahead) && ahead <= limits.nesting) ahead++;
  const token = reader.peek(ahead);
  if (token.type === 'word' && (CLASS_KEYWORDS.has(token.text) || atKeyword(reader, 'not', ahead))) return undefined;
  return optionalRole(reader);
}

/** `X ⊑ Y`, `X ⊑ ¬Y` or `X ≡ Y` between names or inverses. */
function inclusion(reader: Reader): Ambiguous | undefined {
  const left = inclusionSide(reader);
  if (!left) return undefined;
  let relation: Ambiguous['relation'] = 'equivalent';
  if (reader.take('⊑')) relation = takeNegation(reader) ? 'disjoint' : 'included';
  else if (!reader.take('≡')) return undefined;
  const right = inclusionSide(reader);
  if (right && endsStatement(reader.peek())) return { kind: 'ambiguous', relation, left, right };
  if (left.inverse) throw reader.expected(right ? 'the end of the statement' : 'a property');
  return undefined;
}

function propertyAxiom(reader: Reader): Axiom | undefined {
  if (reader.at('o') && reader.at('[', 1)) return chain(reader);
  const attribute = takeAttribute(reader, 'ρ');
  if (attribute !== undefined) {
    if (!reader.take('⊑', 'SubClassOf')) throw reader.expected('"⊑" and a datatype');
    return { kind: 'dataRange', property: attribute, range: readRange(reader) };
  }
  const first = atKeyword(reader, 'not') ? undefined : optionalRole(reader);
  if (!first) return undefined;
  if (reader.at('o') || reader.at('∘')) return chain(reader, first);
  if (reader.take('SubPropertyOf')) return { kind: 'subPropertyOf', sub: first, sup: readRole(reader) };
  if (reader.take('InverseOf')) return { kind: 'equivalentProperties', roles: [first, inverseOf(readRole(reader))] };
  if (reader.take('Domain')) return subClassOf(some(first), readConcept(reader));
  if (reader.take('Range')) {
    if (!atRange(reader, first.iri)) return subClassOf(some(inverseOf(first)), readConcept(reader));
    return { kind: 'dataRange', property: dataProperty(reader, first), range: readRange(reader) };
  }
  if (first.inverse && !isInfix(reader.peek())) {
    throw reader.expected('"⊑", "SubPropertyOf", "some" or another keyword after the property');
  }
  return undefined;
}

function classStatement(reader: Reader): Statement {
  const start = reader.peek();
  if (!startsOperand(start)) throw reader.expected('a statement');
  const concept = readConcept(reader);
  if (reader.take('SubClassOf', '⊑')) return subClassOf(concept, readConcept(reader));
  if (reader.take('EquivalentTo', '≡')) return { kind: 'equivalentClasses', concepts: [concept, readConcept(reader)] };
  if (reader.take('DisjointWith')) return { kind: 'disjointClasses', concepts: [concept, readConcept(reader)] };
  if (reader.take('HasKey')) return key(reader, concept);
  if (reader.take('DisjointUnionOf')) {
    if (concept.kind !== 'class') throw reader.expected('a named class before "DisjointUnionOf"', start);
    return { kind: 'disjointUnion', iri: concept.iri, concepts: concepts(reader) };
  }
  if (!reader.at('(')) throw reader.expected('"⊑", "≡", a keyword such as "SubClassOf", or the "(" of a fact');
  return classFact(
    concept,
    classArgument(reader, () => reader.individual()),
  );
}

function statement(reader: Reader): Statement | Ambiguous {
  const first = reader.peek();
  const heading = first.type === 'prefixed' ? HEADINGS.get(first.text) : undefined;
  if (heading) {
    reader.next();
    return heading(reader);
  }
  // Most stored axioms start so, and need none of the other attempts.
  if (first.type === 'iri' && reader.at('SubClassOf', 1)) return classStatement(reader);
  return (
    denial(reader) ??
    optionalRule(reader) ??
    constraint(reader) ??
    fact(reader) ??
    reader.attempt(() => inclusion(reader)) ??
    reader.attempt(() => propertyAxiom(reader)) ??
    classStatement(reader)
  );
}

/** Reads a statement and the rest of its line. */
export function readStatement(reader: Reader): Statement | Ambiguous {
  const result = statement(reader);
  reader.endLine();
  return result;
}
