import type * as Tree from '@traqula/rules-sparql-1-1';
import { OntoliteError } from '../../logic/errors.ts';
import { type QueryTerm, variable } from '../../logic/queries.ts';
import type { Path, Template, TriplePattern } from '../../logic/sparql.ts';
import { type Literal, named } from '../../logic/terms.ts';
import { anyLiteral } from '../../logic/values/ill-typed.ts';
import { literal } from '../../logic/values/literals.ts';
import { Fault, offsetOf } from './fault.ts';

function wellTyped(node: Tree.TermLiteral): Literal {
  const { value, langOrIri } = node;
  try {
    return typeof langOrIri === 'string' ? literal(value, undefined, langOrIri) : literal(value, langOrIri?.value);
  } catch (error) {
    throw error instanceof OntoliteError ? new Fault(error.code, error.message, offsetOf(node)) : error;
  }
}

/** SPARQL allows an ill-typed one. Text that no database can hold is still refused. */
export function readLiteral(node: Tree.TermLiteral): Literal {
  const { value, langOrIri } = node;
  try {
    return wellTyped(node);
  } catch (error) {
    const isIllTyped =
      error instanceof Fault && error.code === 'INVALID_INPUT' && value.isWellFormed() && !value.includes('\0');
    if (isIllTyped && typeof langOrIri === 'object') return anyLiteral(value, langOrIri.value);
    throw error;
  }
}

/** Throws for the first ill-typed literal of a syntax tree. */
export function refuseIllTyped(tree: object): void {
  const pending = [tree];
  for (let next; (next = pending.pop());)
    if ('subType' in next && next.subType === 'literal') wellTyped(next as Tree.TermLiteral);
    else for (const part of Object.values(next).reverse()) if (part instanceof Object) pending.push(part);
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
      return { kind: 'link', iri: path.value };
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
  return {
    subject: termOf(subject),
    predicate: predicate.subType === 'variable' ? variable(predicate.value) : readPath(predicate),
    object: termOf(object),
  };
}

/** The blank nodes that stand in it. */
export const blankNodesIn = ({ triples }: Tree.PatternBgp): Tree.TermBlank[] =>
  triples
    .flatMap(unnest)
    .flatMap(({ subject, object }) => [subject, object])
    .filter((node) => node.subType === 'blankNode');

export const readTriples = ({ triples }: Tree.PatternBgp): TriplePattern[] => triples.flatMap(unnest).map(readTriple);

export const readTemplate = ({ triples }: Tree.PatternBgp): Template =>
  triples.flatMap(unnest).map(({ subject, predicate, object }) => {
    if (predicate.type !== 'term') throw new Fault('SYNTAX_ERROR', 'A template may have no path.', offsetOf(predicate));
    return [termOf(subject), readTerm(predicate), termOf(object)];
  });
