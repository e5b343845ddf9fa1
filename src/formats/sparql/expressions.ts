import type * as Tree from '@traqula/rules-sparql-1-1';
import { call, type Expression, type Pattern } from '../../logic/sparql.ts';
import { type Iri, named, XSD } from '../../logic/terms.ts';
import { READERS } from '../../logic/values/lexical.ts';
import { Fault, offsetOf, unsupported } from './fault.ts';
import { readLiteral, readTerm } from './triples.ts';

/** What the surrounding query makes of the parts of an expression. */
export interface Surroundings {
  readonly base: Iri;
  group(group: Tree.PatternGroup): Pattern;
  aggregate?(aggregate: Tree.ExpressionAggregate): Expression;
  variable?(variable: Tree.TermVariable): Expression;
}

const MAX_DEPTH = 100;

const SYNONYMS: Readonly<Record<string, string>> = { ISURI: 'ISIRI', UMINUS: '-', UPLUS: '+' };
const NUMERIC = new Set(['integer', 'decimal', 'double'].map((type) => XSD + type));

/** `- 5`, with a space, is an operation and not a token. */
function readSignedNumber({ operator, args: [number] }: Tree.ExpressionOperation): Expression | undefined {
  if (operator !== 'uminus' || number?.subType !== 'literal' || typeof number.langOrIri !== 'object') return undefined;
  if (!NUMERIC.has(number.langOrIri.value) || !/^[\d.]/.test(number.value)) return undefined;
  return readLiteral({ ...number, value: `-${number.value}` });
}

/** The operands of a run of one operator. It does not recurse, since the run may be thousands long. */
function operandsOf(expression: Tree.Expression, operator: '&&' | '||'): Tree.Expression[] {
  const operands: Tree.Expression[] = [];
  const pending = [expression];
  for (let next; (next = pending.pop());) {
    if (next.subType === 'operation' && next.operator === operator) pending.push(...next.args.toReversed());
    else operands.push(next);
  }
  return operands;
}

export function readExpression(node: Tree.Expression, around: Surroundings, depth = 0): Expression {
  if (depth > MAX_DEPTH)
    throw new Fault('LIMIT_EXCEEDED', `An expression may be ${MAX_DEPTH} operations deep.`, offsetOf(node));
  const read = (args: readonly Tree.Expression[]): Expression[] =>
    args.map((argument) => readExpression(argument, around, depth + 1));
  switch (node.subType) {
    case 'variable':
      return around.variable?.(node) ?? readTerm(node);
    case 'namedNode':
    case 'literal':
      return readTerm(node);
    case 'aggregate':
      if (around.aggregate) return around.aggregate(node);
      throw new Fault('SYNTAX_ERROR', 'An aggregate may stand only in SELECT, HAVING and ORDER BY.', offsetOf(node));
    case 'patternOperation': {
      const exists: Expression = { kind: 'exists', pattern: around.group(node.args) };
      return node.operator === 'exists' ? exists : call('!', exists);
    }
    case 'functionCall': {
      const iri = node.function.value;
      if (!iri.startsWith(XSD) || !READERS.has(iri) || node.distinct) throw unsupported(`The function <${iri}>`, node);
      if (node.args.length !== 1) throw new Fault('SYNTAX_ERROR', `<${iri}> takes one argument.`, offsetOf(node));
      return call(iri, ...read(node.args));
    }
    case 'operation': {
      const name = node.operator.toUpperCase();
      if (name === 'IRI' || name === 'URI') return call('IRI', ...read(node.args), named(around.base));
      if (name === '&&' || name === '||') return { kind: 'call', name, args: read(operandsOf(node, name)) };
      if (name === 'NOTIN') return call('!', { kind: 'call', name: 'IN', args: read(node.args) });
      return readSignedNumber(node) ?? { kind: 'call', name: SYNONYMS[name] ?? name, args: read(node.args) };
    }
  }
}

/** The conjuncts of a FILTER, each of which must be true. */
export const readConditions = (node: Tree.Expression, around: Surroundings): Expression[] =>
  operandsOf(node, '&&').map((operand) => readExpression(operand, around));
