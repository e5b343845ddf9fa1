// Moves each filter down to the first pattern that binds its variables.
import { type Comparison, isOperator } from '../logic/queries.ts';
import {
  alwaysBoundBy,
  type Bgp,
  type Expression,
  filtered,
  isVolatile,
  type Pattern,
  type Select,
  variablesIn,
} from '../logic/sparql.ts';

export function comparisonOf(condition: Expression): Comparison | undefined {
  if (condition.kind !== 'call' || !isOperator(condition.name)) return undefined;
  const [left, right] = condition.args.flatMap((one) => (one.kind === 'call' || one.kind === 'exists' ? [] : one));
  return left && right && { operator: condition.name, left, right };
}

/** The conditions that the pattern alone decides, and the others. */
function split(
  pattern: Pattern,
  conditions: readonly Expression[],
  isWanted: (condition: Expression) => boolean = () => true,
): [Expression[], Expression[]] {
  const isDecided = (one: Expression): boolean =>
    isWanted(one) && !isVolatile(one) && variablesIn([one]).isSubsetOf(alwaysBoundBy(pattern));
  return [conditions.filter(isDecided), conditions.filter((one) => !isDecided(one))];
}

const isComparison = (condition: Expression): boolean => !!comparisonOf(condition);

function inside(expression: Expression): Expression {
  if (expression.kind === 'call') return { ...expression, args: expression.args.map(inside) };
  return expression.kind === 'exists' ? { ...expression, pattern: push(expression.pattern, []) } : expression;
}

/** A group that had only comparisons around its triples is again part of one basic graph pattern. */
function merged(parts: readonly Pattern[]): Pattern[] {
  const bgps = parts.filter((part) => part.kind === 'bgp');
  if (bgps.length < 2) return [...parts];
  const bgp: Bgp = {
    kind: 'bgp',
    triples: bgps.flatMap(({ triples }) => triples),
    comparisons: bgps.flatMap(({ comparisons }) => comparisons),
  };
  return [bgp, ...parts.filter(({ kind }) => kind !== 'bgp')];
}

/** Adds the conditions to a pattern whose own are in place. */
function place(pattern: Pattern, conditions: readonly Expression[]): Pattern {
  if (conditions.length === 0) return pattern;
  switch (pattern.kind) {
    case 'bgp': {
      const [own, rest] = split(pattern, conditions, isComparison);
      return filtered(
        { ...pattern, comparisons: [...pattern.comparisons, ...own.map((one) => comparisonOf(one)!)] },
        rest,
      );
    }
    case 'union': {
      // Any other condition would be written out for each branch.
      const [own, rest] = split(pattern, conditions, isComparison);
      return filtered({ ...pattern, parts: pattern.parts.map((part) => place(part, own)) }, rest);
    }
    case 'join': {
      let rest = conditions;
      const parts = pattern.parts.map((part) => {
        const [own, others] = split(part, rest);
        rest = others;
        return place(part, own);
      });
      return filtered({ ...pattern, parts }, rest);
    }
    case 'filter':
      return place(pattern.pattern, [...pattern.conditions, ...conditions]);
    case 'extend':
    case 'optional':
    case 'minus': {
      const [own, rest] = split(pattern.pattern, conditions);
      return filtered({ ...pattern, pattern: place(pattern.pattern, own) }, rest);
    }
    default:
      return filtered(pattern, conditions);
  }
}

function push(pattern: Pattern, conditions: readonly Expression[]): Pattern {
  const below = (operand: Pattern): Pattern => push(operand, []);
  switch (pattern.kind) {
    case 'bgp':
    case 'values':
      return place(pattern, conditions);
    case 'filter':
      return push(pattern.pattern, [...pattern.conditions.map(inside), ...conditions]);
    case 'join': {
      const parts = merged(pattern.parts.map(below).flatMap((part) => (part.kind === 'join' ? part.parts : [part])));
      return place(parts.length === 1 ? parts[0]! : { kind: 'join', parts }, conditions);
    }
    case 'union':
      return place({ ...pattern, parts: pattern.parts.map(below) }, conditions);
    case 'optional': {
      const [own, rest] = split(pattern.right, pattern.conditions.map(inside));
      return place(
        { ...pattern, pattern: below(pattern.pattern), right: place(below(pattern.right), own), conditions: rest },
        conditions,
      );
    }
    case 'minus':
      return place({ ...pattern, pattern: below(pattern.pattern), right: below(pattern.right) }, conditions);
    case 'extend':
      return place({ ...pattern, pattern: below(pattern.pattern), expression: inside(pattern.expression) }, conditions);
    default:
      return place({ ...pattern, pattern: below(pattern.pattern) }, conditions);
  }
}

export const withFiltersPushed = (select: Select): Select => ({ ...select, pattern: push(select.pattern, []) });
