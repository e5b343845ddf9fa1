import type { DataRange } from '../../src/logic/concepts.ts';
import type { Operator } from '../../src/logic/queries.ts';
import type { Iri, Literal, Term } from '../../src/logic/terms.ts';
import { outOfScope } from './rules.ts';

const XSD = 'http://www.w3.org/2001/XMLSchema#';

export const number = (value: number): Literal => ({
  kind: 'literal',
  value: String(value),
  datatype: XSD + (Number.isInteger(value) ? 'integer' : 'decimal'),
});

export const numberOf = (term: Term | undefined): number | undefined =>
  term?.kind === 'literal' && /#(?:integer|decimal)$/.test(term.datatype) ? Number(term.value) : undefined;

/** An unnamed value is known by which of these it may be. The ranges of the tests have one of them in each of their parts. */
export const SAMPLES: readonly Literal[] = [
  ...Array.from({ length: 25 }, (_, at) => number(at / 2 - 3)),
  ...['', 'x', 'y', 'xx', 'xy', 'xxx', 'xyz'].map((value): Literal => ({
    kind: 'literal',
    value,
    datatype: `${XSD}string`,
  })),
  { kind: 'literal', value: 'true', datatype: `${XSD}boolean` },
];

const TESTS: Record<string, (value: Literal, given: Literal) => boolean> = {
  Literal: () => true,
  string: ({ datatype }) => datatype === `${XSD}string`,
  decimal: (value) => numberOf(value) !== undefined,
  integer: (value) => Number.isInteger(numberOf(value)),
  nonNegativeInteger: (value) => Number.isInteger(numberOf(value)) && numberOf(value)! >= 0,
  minInclusive: (value, bound) => compare('>=', value, bound),
  minExclusive: (value, bound) => compare('>', value, bound),
  maxInclusive: (value, bound) => compare('<=', value, bound),
  maxExclusive: (value, bound) => compare('<', value, bound),
  minLength: ({ value }, length) => value.length >= numberOf(length)!,
  pattern: ({ value }, pattern) => new RegExp(`^(?:${pattern.value})$`).test(value),
};

function passes(iri: Iri, value: Literal, given = value): boolean {
  const test = TESTS[iri.split('#')[1]!];
  if (!test) throw outOfScope(iri);
  return test(value, given);
}

export function isIn(range: DataRange, value: Literal): boolean {
  switch (range.kind) {
    case 'datatype':
      return passes(range.iri, value);
    case 'facets':
      return passes(range.datatype, value) && range.facets.every((one) => passes(one.facet, value, one.value));
    case 'dataOneOf':
      return range.values.some((one) => keyOf(one) === keyOf(value));
    case 'dataNot':
      return !isIn(range.operand, value);
    default:
      return range.operands[range.kind === 'dataAnd' ? 'every' : 'some']((operand) => isIn(operand, value));
  }
}

export const keyOf = (term: Term): string =>
  JSON.stringify(term.kind === 'literal' ? [term.value, term.datatype, term.language] : [term.kind, term.value]);

/** Good for short numbers and for strings without surrogates. */
function comparable(term: Term): number | string | undefined {
  if (term.kind !== 'literal') return undefined;
  if (term.datatype === `${XSD}string`) return term.value;
  if (numberOf(term) !== undefined) return numberOf(term);
  throw outOfScope(term);
}

export function compare(operator: Operator, left: Term, right: Term): boolean {
  const [a, b] = [comparable(left), comparable(right)];
  if (operator === '=' || operator === '!=') return (keyOf(left) === keyOf(right)) === (operator === '=');
  if (a === undefined || b === undefined || typeof a !== typeof b) return false;
  return { '<': a < b, '<=': a <= b, '>': a > b, '>=': a >= b }[operator];
}
