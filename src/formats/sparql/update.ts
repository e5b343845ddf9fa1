// From the syntax tree of an update to its operations, as in section 3 of SPARQL 1.1 Update.
import type * as Tree from '@traqula/rules-sparql-1-1';
import { type QueryTerm, variable } from '../../logic/queries.ts';
import { isWritten, type Pattern } from '../../logic/sparql.ts';
import { type Iri, named } from '../../logic/terms.ts';
import type { Modification, QuadTemplate, UpdateOperation } from '../../logic/update.ts';
import { Fault, offsetOf } from './fault.ts';
import { readDataset, readPattern } from './query.ts';
import { readTemplate, readTerm } from './triples.ts';

const isBlank = (term: QueryTerm | undefined): boolean => term?.kind === 'variable' && !isWritten(term.name);
const isVariable = (term: QueryTerm | undefined): boolean => term?.kind === 'variable' && isWritten(term.name);

function readQuads(blocks: readonly Tree.Quads[], within?: QueryTerm): QuadTemplate[] {
  return blocks.flatMap((block) => {
    const [triples, graph] = block.type === 'graph' ? [block.triples, readTerm(block.graph)] : [block, within];
    return readTemplate(triples).map((triple): QuadTemplate => (graph ? [...triple, graph] : triple));
  });
}

function readRemoved(blocks: readonly Tree.Quads[], node: Tree.UpdateOperation, within?: QueryTerm): QuadTemplate[] {
  const quads = readQuads(blocks, within);
  if (!quads.flat().some(isBlank)) return quads;
  throw new Fault('SYNTAX_ERROR', 'DELETE may have no blank node. Match it with a variable.', offsetOf(node));
}

function ground(quads: QuadTemplate[], node: Tree.UpdateOperation): QuadTemplate[] {
  if (quads.flat().some(isVariable))
    throw new Fault('SYNTAX_ERROR', 'INSERT DATA and DELETE DATA may have no variable.', offsetOf(node));
  if (quads.some(([subject]) => subject.kind === 'literal'))
    throw new Fault('INVALID_INPUT', 'A value cannot be the subject of a triple.', offsetOf(node));
  return quads;
}

const inGraph = (name: QueryTerm | undefined, pattern: Pattern): Pattern =>
  name?.kind === 'iri' || name?.kind === 'variable' ? { kind: 'graph', name, pattern } : pattern;

/** The quads of DELETE WHERE are its pattern too. */
function groupOf({ data, loc }: Tree.UpdateOperationDeleteWhere): Tree.PatternGroup {
  const patterns = data.map((block): Tree.Pattern =>
    block.type === 'graph'
      ? { type: 'pattern', subType: 'graph', name: block.graph, patterns: [block.triples], loc }
      : block,
  );
  return { type: 'pattern', subType: 'group', patterns, loc };
}

const [SUBJECT, PREDICATE, OBJECT] = [variable('s'), variable('p'), variable('o')];
const EVERY_TRIPLE: Pattern = {
  kind: 'bgp',
  triples: [{ subject: SUBJECT, predicate: PREDICATE, object: OBJECT }],
  comparisons: [],
};

const everyQuad = (graph: QueryTerm | undefined): QuadTemplate[] => [
  graph ? [SUBJECT, PREDICATE, OBJECT, graph] : [SUBJECT, PREDICATE, OBJECT],
];

/** The operations on whole graphs take the triples as they were asserted. */
const forAllIn = (graph: QueryTerm | undefined, change: Partial<Modification>): Modification => ({
  kind: 'modify',
  remove: [],
  add: [],
  ...change,
  where: inGraph(graph, EVERY_TRIPLE),
  dataset: { infer: false },
});

const clear = (graph: QueryTerm | undefined): Modification => forAllIn(graph, { remove: everyQuad(graph) });

function graphsOf(reference: Tree.GraphRef): (QueryTerm | undefined)[] {
  if (reference.subType === 'specific') return [named(reference.graph.value)];
  return { default: [undefined], named: [variable('g')], all: [undefined, variable('g')] }[reference.subType];
}

function readTransfer(
  node: Tree.UpdateOperationAdd | Tree.UpdateOperationCopy | Tree.UpdateOperationMove,
): UpdateOperation[] {
  const [[from], [to]] = [graphsOf(node.source), graphsOf(node.destination)];
  if (JSON.stringify(from) === JSON.stringify(to)) return [];
  const copy = forAllIn(from, { add: everyQuad(to), ...(node.subType === 'move' && { remove: everyQuad(from) }) });
  const modifications = node.subType === 'add' ? [copy] : [clear(to), copy];
  // A misspelt source would otherwise empty the destination.
  return from?.kind === 'iri'
    ? [{ kind: 'condition', graph: from.value, exists: true, isSilent: node.silent, modifications }]
    : modifications;
}

function readOperation(node: Tree.UpdateOperation, base: Iri): UpdateOperation[] {
  switch (node.subType) {
    case 'insertdata':
      return [{ kind: 'modify', remove: [], add: ground(readQuads(node.data), node) }];
    case 'deletedata':
      return [{ kind: 'modify', remove: ground(readRemoved(node.data, node), node), add: [] }];
    case 'deletewhere':
      return [
        { kind: 'modify', remove: readRemoved(node.data, node), add: [], where: readPattern(groupOf(node), base) },
      ];
    case 'modify': {
      const within = node.graph && named(node.graph.value);
      return [
        {
          kind: 'modify',
          remove: readRemoved(node.delete, node, within),
          add: readQuads(node.insert, within),
          where: readPattern(node.where, base),
          ...(node.from.clauses.length > 0 ? { dataset: readDataset(node.from) } : within && { within: within.value }),
        },
      ];
    }
    case 'clear':
    case 'drop':
      return graphsOf(node.destination).map(clear);
    case 'create':
      return [
        {
          kind: 'condition',
          graph: node.destination.graph.value,
          exists: false,
          isSilent: node.silent,
          modifications: [],
        },
      ];
    case 'load':
      throw new Fault(
        'UNSUPPORTED',
        'LOAD is not supported, as nothing is ever fetched. Import the document.',
        offsetOf(node),
      );
    default:
      return readTransfer(node);
  }
}

export function readUpdate(tree: Tree.SparqlQuery, start: Iri): UpdateOperation[] {
  if (tree.type !== 'update')
    throw new Fault('SYNTAX_ERROR', 'Expected an update, but this is a query.', offsetOf(tree));
  const labels = new Set<string>();
  let base = start;
  return tree.updates.flatMap(({ context, operation }) => {
    base = context.findLast(({ subType }) => subType === 'base')?.value.value ?? base;
    const read = operation ? readOperation(operation, base) : [];
    const data = operation?.subType === 'insertdata' ? (read[0] as Modification).add.flat() : [];
    for (const name of new Set(data.flatMap((term) => (term?.kind === 'variable' ? term.name : []))))
      if (labels.size === labels.add(name).size)
        throw new Fault('SYNTAX_ERROR', 'Two operations may not use the same blank node label.', offsetOf(operation!));
    return read;
  });
}
