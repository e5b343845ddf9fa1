import { type Concept, namedClass, not, role, type Role } from '../../logic/concepts.ts';
import { type Atom, type Body, type Comparison, type QueryTerm, termsOf, variable } from '../../logic/queries.ts';
import { type Iri, RDF_TYPE } from '../../logic/terms.ts';
import { atArguments, takeNegation } from './keywords.ts';
import type { Token } from './lexer.ts';
import { isTooDeep, tooDeep } from './nesting.ts';
import { optionalRole, readConcept } from './parse-concepts.ts';
import { isName, isValue, type Reader } from './reader.ts';
import { OPENING_WORDS } from './vocabulary.ts';

/** A class or a property with its arguments: a fact or an atom. */
type Assertion<Subject, Object> =
  | { readonly concept: Concept; readonly subject: Subject }
  | {
      readonly property: Iri;
      readonly subject: Subject;
      readonly object: Subject | Object;
      readonly negated: boolean;
    };

/** Each is told whether single quotes would make a label there, and not a string. */
interface Arguments<Subject, Object> {
  readonly subject: (takesLabel: boolean) => Subject;
  readonly object: (takesLabel: boolean) => Object;
}

/** Whether a name is next and its arguments follow. */
function atPredicate(reader: Reader): boolean {
  const token = reader.peek();
  if (!isName(token) || !reader.at('(', 1)) return false;
  return token.type !== 'word' || !OPENING_WORDS.has(token.text) || atArguments(reader, 1);
}

/** The class in `rdf:type(a, C)`. */
function typeArgument(reader: Reader, negated: boolean): Concept {
  const token = reader.peek();
  if (token.type === 'variable') {
    throw reader.error('UNSUPPORTED', 'A variable cannot stand for a class. Name the class.', token.start);
  }
  if (isValue(token) && !reader.atLabel()) throw reader.expected('a class expression');
  const concept = negated ? not(readConcept(reader)) : readConcept(reader);
  if (isTooDeep(concept)) throw reader.error('LIMIT_EXCEEDED', tooDeep(), token.start);
  return concept;
}

/** What follows the first argument and its comma. */
function secondArgument<S, O>(
  reader: Reader,
  { iri: property, inverse }: Role,
  negated: boolean,
  first: S,
  read: Arguments<S, O>,
): Assertion<S, O> {
  let assertion: Assertion<S, O>;
  if (inverse) assertion = { property, subject: read.subject(reader.takesLabels(property)), object: first, negated };
  else if (property === RDF_TYPE) assertion = { concept: typeArgument(reader, negated), subject: first };
  else assertion = { property, subject: first, object: read.object(reader.takesLabels(property)), negated };
  reader.expect(')');
  return assertion;
}

/** Reads `C(a)`, `r(a, b)`, `r⁻(a, b)` or `¬r(a, b)`, if one is next. */
export function optionalAssertion<S, O>(reader: Reader, read: Arguments<S, O>): Assertion<S, O> | undefined {
  if (atPredicate(reader)) {
    const name = reader.next();
    reader.next();
    const subject = read.subject(name.mayBeLabel === true);
    if (reader.take(',')) return secondArgument(reader, role(reader.name('a property', name)), false, subject, read);
    reader.expect(')', '"," or ")"');
    return { concept: namedClass(reader.className('a class', name)), subject };
  }
  return reader.attempt(() => {
    const negated = takeNegation(reader);
    const property = optionalRole(reader);
    if (!property || !reader.at('(') || !reader.at(',', 2)) return undefined;
    if (property.inverse && property.iri === RDF_TYPE) throw reader.expected('a property other than rdf:type⁻');
    reader.next();
    const subject = read.subject(reader.takesLabels(property.iri));
    reader.next();
    return secondArgument(reader, property, negated, subject, read);
  });
}

/** Reads the `(a)` after a class expression. */
export function classArgument<S>(reader: Reader, read: () => S): S {
  reader.expect('(', '"(" and an argument');
  const subject = read();
  reader.expect(')');
  return subject;
}

export function readAtom(reader: Reader, term: (takesLabel: boolean) => QueryTerm): Atom {
  const [{ start }, before] = [reader.peek(), reader.labelsRead];
  const assertion = optionalAssertion(reader, { subject: term, object: term });
  if (!assertion)
    return {
      kind: 'classAtom',
      concept: readConcept(reader),
      term: classArgument(reader, () => term(reader.labelsRead > before)),
    };
  if ('concept' in assertion) return { kind: 'classAtom', concept: assertion.concept, term: assertion.subject };
  if (assertion.negated) {
    const message = 'A rule cannot negate a property. To ask what is not known, use FILTER NOT EXISTS in SPARQL.';
    throw reader.error('UNSUPPORTED', message, start);
  }
  return { kind: 'propertyAtom', property: assertion.property, subject: assertion.subject, object: assertion.object };
}

/** A term of a head or of a comparison. Its variable, which an atom must bind, is added to `needed`. */
export function readNeededTerm(reader: Reader, needed: Token[]): QueryTerm {
  const token = reader.peek();
  if (token.type !== 'variable') return reader.term('a named variable, an individual or a value');
  needed.push(token);
  return variable(reader.next().text);
}

function readComparison(reader: Reader, needed: Token[]): Comparison {
  const left = readNeededTerm(reader, needed);
  const operator = reader.takeOperator();
  if (!operator) throw reader.expected('one of = != < <= > >=');
  return { operator, left, right: readNeededTerm(reader, needed) };
}

export function atComparison(reader: Reader): boolean {
  const token = reader.peek();
  if (token.mayBeLabel) return !reader.atLabel() || reader.atOperator(1);
  if (!isName(token)) return token.type === 'variable' || token.type === 'blank' || isValue(token);
  return reader.peek(1).type !== 'iri' && reader.atOperator(1);
}

/** Reads the terms of one rule, in which each `_` is a variable of its own. */
export function termReader(reader: Reader): (takesLabel?: boolean) => QueryTerm {
  let anonymous = 0;
  return (takesLabel) => {
    if (reader.take('_')) return variable(`#${++anonymous}`);
    if (reader.peek().type === 'variable') return variable(reader.next().text);
    return reader.term('a variable, an individual or a value', takesLabel);
  };
}

/** Atoms and comparisons between commas. The atoms must bind the `needed` variables, those of the head. */
export function readBody(reader: Reader, needed: Token[] = []): Body {
  const atoms: Atom[] = [];
  const comparisons: Comparison[] = [];
  const term = termReader(reader);
  do {
    if (atComparison(reader)) comparisons.push(readComparison(reader, needed));
    else if (reader.peek().type === 'end') throw reader.expected('an atom or a comparison');
    else atoms.push(readAtom(reader, term));
  } while (reader.take(','));
  const next = reader.peek();
  if (next.type !== 'end' && next.type !== 'newline' && !reader.at('.')) {
    throw reader.expected('"," or the end of the rule');
  }
  const bound = new Set(atoms.flatMap(termsOf).flatMap((each) => (each.kind === 'variable' ? [each.name] : [])));
  const unsafe = needed.find(({ text }) => !bound.has(text));
  if (unsafe) {
    const message = `Expected ?${unsafe.text} to stand in an atom of the body too, but found it in none.`;
    throw reader.error('SYNTAX_ERROR', message, unsafe.start);
  }
  if (atoms.length === 0) throw reader.expected('an atom besides the comparisons');
  return { atoms, comparisons };
}
