import type { DataRange, Facet } from '../../logic/concepts.ts';
import { limits } from '../../logic/limits.ts';
import type { Iri } from '../../logic/terms.ts';
import { builtInKind } from '../../logic/uses.ts';
import { atKeyword, takeBracketed, takeKeyword, takeNegation } from './keywords.ts';
import { isTooDeep, tooDeep } from './nesting.ts';
import { isName, isValue, type Reader } from './reader.ts';
import { CLASS_KEYWORDS, FACETS, RESTRICTION_WORDS } from './vocabulary.ts';

/** `class xsd:integer` is a datatype's name used as a class, which ill-formed RDF can ask for. */
export function atClassMarker(reader: Reader, ahead = 0): boolean {
  if (!reader.at('class', ahead)) return false;
  const next = reader.peek(ahead + 1);
  return next.type !== 'word' && builtInKind(reader.iriOf(next) ?? '') === 'datatype';
}

/** Whether a data range, and not a class expression, starts here. Its first name or value decides. */
export function atRange(reader: Reader, property?: Iri): boolean {
  let ahead = 0;
  while (reader.at('(', ahead) || reader.at('¬', ahead) || atKeyword(reader, 'not', ahead)) {
    if (++ahead > 2 * limits.nesting) return false;
  }
  const token = reader.peek(ahead);
  if (reader.at('{', ahead)) {
    const isLabel = property !== undefined && reader.takesLabels(property) && reader.atLabel(ahead + 1);
    return !isLabel && isValue(reader.peek(ahead + 1));
  }
  if (!isName(token)) return false;
  if (atKeyword(reader, 'datatype', ahead)) return true;
  if (reader.at('[', ahead + 1)) return !reader.at('and', ahead) && !reader.at('or', ahead);
  if (!reader.isDatatype(token) || atKeyword(reader, 'inverse', ahead) || atClassMarker(reader, ahead)) return false;
  if (token.type === 'word' && CLASS_KEYWORDS.has(token.text)) return false;
  const next = reader.peek(ahead + 1);
  return next.type !== 'word' || !RESTRICTION_WORDS.has(next.text);
}

function facet(reader: Reader): Facet {
  const token = reader.peek();
  if (token.type === 'iri' || token.type === 'prefixed')
    return { facet: reader.name('a facet'), value: reader.value() };
  const iri = FACETS.get(reader.takeOperator() ?? (token.type === 'word' ? reader.next().text : ''));
  if (iri === undefined) throw reader.expected('a facet such as ">=", "minLength" or "pattern"', token);
  return { facet: iri, value: reader.value() };
}

export function unaryRange(reader: Reader): DataRange {
  takeKeyword(reader, 'datatype');
  if (takeNegation(reader)) return { kind: 'dataNot', operand: reader.nested('operators', () => unaryRange(reader)) };
  if (reader.take('{')) return { kind: 'dataOneOf', values: reader.listUntil('}', () => reader.value()) };
  if (reader.take('(')) {
    const range = reader.nested('brackets', () => union(reader));
    reader.expect(')');
    return range;
  }
  const kind = takeBracketed(reader, 'and') ? 'dataAnd' : takeBracketed(reader, 'or') ? 'dataOr' : undefined;
  if (kind) return { kind, operands: reader.nested('operators', () => reader.listUntil(']', () => union(reader))) };
  const iri = reader.name('a datatype');
  if (!reader.take('[')) return { kind: 'datatype', iri };
  return { kind: 'facets', datatype: iri, facets: reader.listUntil(']', () => facet(reader)) };
}

function intersection(reader: Reader): DataRange {
  const first = unaryRange(reader);
  const operands = [first];
  while (reader.take('and', '⊓')) operands.push(unaryRange(reader));
  return operands.length > 1 ? { kind: 'dataAnd', operands } : first;
}

function union(reader: Reader): DataRange {
  const first = intersection(reader);
  const operands = [first];
  while (reader.take('or', '⊔')) operands.push(intersection(reader));
  return operands.length > 1 ? { kind: 'dataOr', operands } : first;
}

export function readRange(reader: Reader): DataRange {
  const { start } = reader.peek();
  const range = union(reader);
  if (isTooDeep(range)) throw reader.error('LIMIT_EXCEEDED', tooDeep(), start);
  return range;
}
