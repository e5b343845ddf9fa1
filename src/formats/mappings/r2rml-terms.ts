import { invalidInput } from '../../logic/errors.ts';
import type { TermMap } from '../../logic/mappings.ts';
import { type Individual, type Iri, type Term, XSD_STRING } from '../../logic/terms.ts';
import { quote } from '../text/cursor.ts';
import { type MappingGraph, RR } from './r2rml-graph.ts';
import {
  blankMap,
  iriMap,
  literalMap,
  type LiteralTag,
  type Template,
  typeOf,
  undelimit,
  valueMap,
} from './term-maps.ts';

export type Position = 'subject' | 'predicate' | 'object' | 'graph';
type TermType = ReturnType<typeof typeOf>;

export const TERM_TYPES: Readonly<Record<TermType, string>> = { iri: 'IRI', blank: 'BlankNode', literal: 'Literal' };
const ALLOWED: Readonly<Record<Position, readonly TermType[]>> = {
  subject: ['iri', 'blank'],
  predicate: ['iri'],
  object: ['iri', 'blank', 'literal'],
  graph: ['iri'],
};

export const describeMap = (position: Position): string => `${position === 'object' ? 'an' : 'a'} ${position} map`;

export function columnName(written: string): string {
  if (written.trim() === '') throw invalidInput('The name of a column is empty.');
  return undelimit(written);
}

function parseTemplate(text: string): Template {
  const parts = [''];
  for (const [token] of text.matchAll(/\\[\\{}]|[^]/g)) {
    const isInColumn = parts.length % 2 === 0;
    if (token === (isInColumn ? '}' : '{')) parts.push('');
    else if ('{}\\'.includes(token)) {
      throw invalidInput(
        `In the template ${quote(text)}, a ${token} that stands for itself needs a backslash before it.`,
      );
    } else parts[parts.length - 1] += token.at(-1)!;
  }
  if (parts.length % 2 === 0) throw invalidInput(`In the template ${quote(text)}, a { is not closed.`);
  return {
    texts: parts.filter((_, at) => at % 2 === 0),
    columns: parts.filter((_, at) => at % 2 === 1).map(columnName),
  };
}

function allowed(map: TermMap, position: Position): TermMap {
  if (ALLOWED[position].includes(typeOf(map))) return map;
  throw invalidInput(`The term type of ${describeMap(position)} cannot be rr:${TERM_TYPES[typeOf(map)]}.`);
}

export function constantMap(term: Term, position: Position): TermMap {
  if (term.kind !== 'blank') return allowed({ kind: 'constant', term }, position);
  throw invalidInput(`A constant ${position} cannot be a blank node. Is rr:${position}Map meant?`);
}

function statedType(graph: MappingGraph, node: Individual): TermType | undefined {
  const iri = graph.iri(node, 'termType');
  const type = ALLOWED.object.find((candidate) => RR + TERM_TYPES[candidate] === iri);
  if (iri !== undefined && !type) throw invalidInput('rr:termType must be rr:IRI, rr:BlankNode or rr:Literal.');
  return type;
}

export function readTermMap(graph: MappingGraph, node: Individual, position: Position, base: Iri): TermMap {
  const constant = graph.optional(node, 'constant');
  const [column, template, language] = ['column', 'template', 'language'].map((name) => graph.string(node, name));
  const datatype = graph.iri(node, 'datatype');
  const stated = statedType(graph, node);
  // Only a hint for faster queries.
  graph.all(node, 'inverseExpression');
  graph.finish(node, describeMap(position));
  if ([constant, column, template].filter((value) => value !== undefined).length !== 1)
    throw invalidInput(`Exactly one of rr:constant, rr:column and rr:template must stand in ${describeMap(position)}.`);

  const tag: LiteralTag = { ...(datatype !== undefined && { datatype }), ...(language !== undefined && { language }) };
  const isTagged = (datatype ?? language) !== undefined;
  const isValue = position === 'object' && (column !== undefined || isTagged);
  const type = stated ?? constant?.kind ?? (isValue ? 'literal' : 'iri');
  if (isTagged && type !== 'literal') throw invalidInput('Only a literal can have rr:datatype or rr:language.');

  function build(): TermMap {
    if (constant) {
      if (type !== constant.kind) throw invalidInput('rr:termType does not agree with rr:constant.');
      if (constant.kind !== 'literal' || !isTagged || constant.datatype === datatype)
        return constantMap(constant, position);
      if (constant.datatype !== XSD_STRING) throw invalidInput('rr:constant has a datatype or a language of its own.');
      return literalMap({ texts: [constant.value], columns: [] }, tag);
    }
    if (column !== undefined)
      return type === 'literal'
        ? valueMap(columnName(column), tag)
        : { kind: 'column', type, column: columnName(column) };
    const parsed = parseTemplate(template!);
    if (type === 'literal') return literalMap(parsed, tag);
    if (type === 'blank' && template === '') throw invalidInput('The template of a blank node is empty.');
    return type === 'iri' ? iriMap(parsed, base) : blankMap(parsed);
  }
  return allowed(build(), position);
}
