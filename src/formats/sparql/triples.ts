import type * as Tree from '@traqula/rules-sparql-1-1';
import { OntoliteError } from '../../logic/errors.ts';
import { type QueryTerm, variable } from '../../logic/queries.ts';
import { type Path, SCHEMA_CLASSES, SCHEMA_PREDICATES, type Template, type TriplePattern } from '../../logic/sparql.ts';
import { type Literal, named, RDF, RDF_TYPE } from '../../logic/terms.ts';
import { literal } from '../../logic/values/literals.ts';
import { isClassName, isPropertyName } from '../rdf/vocabulary.ts';
import { Fault, offsetOf, unsupported } from './fault.ts';

export function readLiteral(node: Tree.TermLiteral): Literal {
  const { value, langOrIri } = node;
  try {
    return typeof langOrIri === 'string' ? literal(value, undefined, langOrIri) : literal(value, langOrIri?.value);
  } catch (error) {
    throw error instanceof OntoliteError ? new Fault(error.code, error.message, offsetOf(node)) : error;
  }
}

export function readTerm(node: Tree.Term): QueryTerm {
  switch (node.subType) {
    case 'variable':
      return variable(node.value);
    case 'blankNode':
      return variable(`#_${node.label}`);
    case 'namedNode':
      return named(node.value);
    case 'literal':
      return readLiteral(node);
  }
}

const termOf = (node: Tree.GraphNode): QueryTerm => readTerm(node.type === 'term' ? node : node.identifier);

/** What is nested in an object goes after its triple, so that the variables keep their written order. */
function unnest(node: Tree.GraphNode | Tree.TripleNesting): Tree.TripleNesting[] {
  if (node.type === 'term') return [];
  return node.type === 'triple'
    ? [...unnest(node.subject), node, ...unnest(node.object)]
    : node.triples.flatMap(unnest);
}

const REPEATS = { '?': 'zeroOrOne', '*': 'zeroOrMore', '+': 'oneOrMore' } as const;

/** `!(a|^b)` is `!a | ^!b`. */
function readNegated([item]: Tree.PathNegated['items']): Path {
  const members = item.subType === '|' ? item.items : [item];
  const forwards = members.flatMap((member) => (member.type === 'term' ? member.value : []));
  const backwards = members.flatMap((member) => (member.type === 'term' ? [] : member.items[0].value));
  const forward: Path = { kind: 'negated', iris: forwards };
  const backward: Path = { kind: 'inverse', path: { kind: 'negated', iris: backwards } };
  if (backwards.length === 0) return forward;
  return forwards.length === 0 ? backward : { kind: 'alternative', paths: [forward, backward] };
}

function readPath(path: Tree.Path): Path {
  switch (path.subType) {
    case 'namedNode':
      if (path.value === RDF_TYPE || isPropertyName(path.value) || SCHEMA_PREDICATES.includes(path.value))
        return { kind: 'link', iri: path.value };
      throw unsupported(`A schema pattern with the predicate <${path.value}>`, path);
    case '^':
      return { kind: 'inverse', path: readPath(path.items[0]) };
    case '/':
    case '|':
      return { kind: path.subType === '/' ? 'sequence' : 'alternative', paths: path.items.map(readPath) };
    case '!':
      return readNegated(path.items);
    default:
      return { kind: REPEATS[path.subType], path: readPath(path.items[0]) };
  }
}

function readTriple({ subject, predicate, object }: Tree.TripleNesting): TriplePattern {
  for (const node of [subject, object])
    if (node.subType === 'list' || (node.subType === 'namedNode' && node.value === `${RDF}nil`))
      throw unsupported('A collection', node);
  if (predicate.subType === 'namedNode' && predicate.value === RDF_TYPE) {
    if (object.subType === 'literal') throw unsupported('A value as class', predicate);
    if (object.subType === 'namedNode' && !isClassName(object.value) && !SCHEMA_CLASSES.includes(object.value))
      throw unsupported(`A schema pattern with the class <${object.value}>`, predicate);
  }
  return {
    subject: termOf(subject),
    predicate: predicate.subType === 'variable' ? variable(predicate.value) : readPath(predicate),
    object: termOf(object),
  };
}

export const readTriples = ({ triples }: Tree.PatternBgp): TriplePattern[] => triples.flatMap(unnest).map(readTriple);

export const readTemplate = ({ triples }: Tree.PatternBgp): Template =>
  triples.flatMap(unnest).map(({ subject, predicate, object }) => {
    if (predicate.type !== 'term') throw new Fault('SYNTAX_ERROR', 'A template may have no path.', offsetOf(predicate));
    return [termOf(subject), readTerm(predicate), termOf(object)];
  });
