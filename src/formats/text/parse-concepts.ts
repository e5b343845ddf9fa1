import {
  and,
  ANY_VALUE,
  type Bound,
  type Concept,
  inverseOf,
  namedClass,
  not,
  NOTHING,
  or,
  role,
  type Role,
  some,
  THING,
} from '../../logic/concepts.ts';
import type { Iri } from '../../logic/terms.ts';
import { isInfix, startsOperand, takeBracketed, takeKeyword, takeNegation } from './keywords.ts';
import { isTooDeep, tooDeep } from './nesting.ts';
import { atClassMarker, atRange, unaryRange } from './parse-ranges.ts';
import { isName, type Reader } from './reader.ts';
import { BOUND_SYMBOLS, RESTRICTION_WORDS } from './vocabulary.ts';

/** In `∃ub:r.C` the dot ends the property, although a prefixed name may hold dots elsewhere. */
function nameBeforeDot(reader: Reader): Iri {
  const token = reader.next();
  const dot = token.type === 'prefixed' ? token.text.indexOf('.') : -1;
  if (dot < 0) return reader.name('a property', token);
  reader.seek(token.start + dot);
  return reader.name('a property', { ...token, text: token.text.slice(0, dot) });
}

/** Undefined, with the cursor at the token that is amiss, where no property stands. */
export function optionalRole(reader: Reader, quantified = false): Role | undefined {
  let result: Role | undefined;
  if (takeKeyword(reader, 'inverse')) {
    result = reader.nested('operators', () => optionalRole(reader, quantified));
    return result && inverseOf(result);
  }
  if (reader.take('(')) {
    result = reader.nested('brackets', () => optionalRole(reader));
    if (!result || !reader.take(')')) return undefined;
  } else if (reader.iriOf(reader.peek()) === undefined) return undefined;
  else result = role(quantified ? nameBeforeDot(reader) : reader.name('a property'));
  while (reader.take('⁻')) result = inverseOf(result);
  return result;
}

export function readRole(reader: Reader, quantified = false): Role {
  const parenthesised = reader.at('(') && isName(reader.peek(1));
  const result = optionalRole(reader, quantified);
  if (result) return result;
  const amiss = reader.peek();
  // An unknown prefix has an error of its own.
  if (isName(amiss)) reader.name('a property');
  throw reader.expected(parenthesised ? '")"' : 'a property', amiss);
}

/** The property before a data range. */
export function dataProperty(reader: Reader, { iri, inverse }: Role): Iri {
  if (inverse) throw reader.expected('a class, since a property that holds values has no inverse');
  return iri;
}

function quantified(reader: Reader, kind: 'some' | 'only', property: Role): Concept {
  return reader.nested('operators', () => {
    if (!atRange(reader, property.iri)) return { kind, role: property, filler: unary(reader) };
    const iri = dataProperty(reader, property);
    return { kind: kind === 'some' ? 'dataSome' : 'dataOnly', property: iri, range: unaryRange(reader) };
  });
}

function readCount(reader: Reader): number {
  const token = reader.next();
  const count = token.type === 'number' && /^\d+$/.test(token.text) ? Number(token.text) : Number.NaN;
  if (!Number.isSafeInteger(count)) throw reader.expected('a count from 0 to 9007199254740991', token);
  return count;
}

function cardinality(reader: Reader, bound: Bound, count: number, property: Role, qualified: boolean): Concept {
  return reader.nested('operators', () => {
    if (qualified && atRange(reader, property.iri)) {
      const iri = dataProperty(reader, property);
      return { kind: 'dataCardinality', bound, count, property: iri, range: unaryRange(reader) };
    }
    return { kind: 'cardinality', bound, count, role: property, filler: qualified ? unary(reader) : THING };
  });
}

/** A dot with no operand after it is a full stop. */
function takeFillerDot(reader: Reader): boolean {
  const next = reader.peek();
  // The lexer reads the end of `∃r.5` as a number, and the error should be about the filler.
  if (next.type === 'number' && next.text.startsWith('.')) throw reader.expected('"." and a class');
  return reader.at('.') && startsOperand(reader.peek(1)) && reader.take('.');
}

function symbolic(reader: Reader): Concept {
  const token = reader.next();
  const bound = BOUND_SYMBOLS.get(token.text);
  if (bound) return cardinality(reader, bound, readCount(reader), readRole(reader, true), takeFillerDot(reader));
  switch (token.text) {
    case '⊤':
      return THING;
    case '⊥':
      return NOTHING;
    case '{':
      return { kind: 'oneOf', individuals: reader.listUntil('}', () => reader.individual()) };
    case '∃': {
      const property = readRole(reader, true);
      if (!takeFillerDot(reader)) return some(property);
      return reader.take('Self') ? { kind: 'self', role: property } : quantified(reader, 'some', property);
    }
    case '∀': {
      const property = readRole(reader, true);
      reader.expect('.', '"." and a class');
      return quantified(reader, 'only', property);
    }
    case '(': {
      const concept = reader.nested('brackets', () => union(reader));
      reader.expect(')');
      return concept;
    }
    default:
      throw reader.expected('a class expression', token);
  }
}

function restriction(reader: Reader, property: Role): Concept {
  const word = reader.next().text;
  if (word === 'some' || word === 'only') return quantified(reader, word, property);
  if (word === 'value')
    return { kind: 'hasValue', role: property, value: reader.term(undefined, reader.takesLabels(property.iri)) };
  if (word === 'Self') return { kind: 'self', role: property };
  const count = readCount(reader);
  const next = reader.peek();
  return cardinality(reader, word as Bound, count, property, startsOperand(next) && !isInfix(next));
}

function restrictedRole(reader: Reader): Role | undefined {
  const property = optionalRole(reader);
  const next = reader.peek();
  return next.type === 'word' && RESTRICTION_WORDS.has(next.text) ? property : undefined;
}

/** Moves past `δ(u)` or `ρ(u)`, and gives the property. */
export function takeAttribute(reader: Reader, letter: 'δ' | 'ρ'): Iri | undefined {
  if (!reader.at(letter) || !reader.at('(', 1)) return undefined;
  reader.next();
  reader.next();
  const property = reader.name('a property');
  reader.expect(')');
  return property;
}

/** A class expression without `and` or `or` outside parentheses. */
export function unary(reader: Reader): Concept {
  if (takeNegation(reader)) return not(reader.nested('operators', () => unary(reader)));
  const restricted = reader.attempt(() => restrictedRole(reader));
  if (restricted) return restriction(reader, restricted);
  if (reader.peek().type === 'symbol') return symbolic(reader);
  const property = takeAttribute(reader, 'δ');
  if (property !== undefined) return { kind: 'dataSome', property, range: ANY_VALUE };
  const kind = takeBracketed(reader, 'and') ? 'and' : takeBracketed(reader, 'or') ? 'or' : undefined;
  if (kind) return { kind, operands: reader.nested('operators', () => reader.listUntil(']', () => union(reader))) };
  if (atClassMarker(reader)) reader.next();
  return namedClass(reader.className('a class expression'));
}

function intersection(reader: Reader): Concept {
  const operands = [unary(reader)];
  while (reader.take('and', '⊓')) operands.push(unary(reader));
  return and(operands);
}

function union(reader: Reader): Concept {
  const operands = [intersection(reader)];
  while (reader.take('or', '⊔')) operands.push(intersection(reader));
  return or(operands);
}

export function readConcept(reader: Reader, read: (reader: Reader) => Concept = union): Concept {
  const { start } = reader.peek();
  const concept = read(reader);
  if (isTooDeep(concept)) throw reader.error('LIMIT_EXCEEDED', tooDeep(), start);
  return concept;
}
