import { MIRRORED, type Operator } from '../../logic/queries.ts';
import { type Term, termFromKey, termKey, XSD } from '../../logic/terms.ts';
import { comparableFamilies, DURATION_FAMILIES, literal, orderOf, ZERO_FAMILY } from '../../logic/values/literals.ts';
import type { Compare } from '../../rewriting/algebra.ts';
import { isVariable, type Slot } from '../../rewriting/flatten.ts';
import { type Parameters, TERMS } from './statement.ts';

const NOT_NUMBERS = ['double', 'float'].map((type) => termKey(literal('NaN', XSD + type)));

const DURATIONS = `('${DURATION_FAMILIES.join("', '")}')`;
const COMPARABLE =
  `(a.family = b.family OR '${ZERO_FAMILY}' IN (a.family, b.family) ` +
  `AND a.family IN ${DURATIONS} AND b.family IN ${DURATIONS})`;

/** A string's rank is its key, and is not stored again. */
const rankOf = (alias: string): string => `coalesce(${alias}.rank, ${alias}.key)`;

const termIs = (id: string, condition: string): string =>
  `EXISTS (SELECT 1 FROM ${TERMS} a WHERE a.id = ${id} AND ${condition})`;

const isBlank = (id: string): string => termIs(id, `a.key GLOB '_*'`);

function withConstant(operator: Operator, id: string, constant: Term, parameters: Parameters): string {
  if (operator === '!=') {
    if (constant.kind === 'blank') return '0';
    return `NOT ${withConstant('=', id, constant, parameters)} AND NOT ${isBlank(id)}`;
  }
  const order = constant.kind === 'literal' ? orderOf(constant) : undefined;
  if (order) {
    const families = comparableFamilies(order.family).map((family) => parameters.text(family));
    return termIs(
      id,
      `a.family IN (${families.join(', ')}) AND ${rankOf('a')} ${operator} ${parameters.text(order.rank)}`,
    );
  }
  const key = termKey(constant);
  return operator === '=' && !NOT_NUMBERS.includes(key) ? termIs(id, `a.key = ${parameters.text(key)}`) : '0';
}

function ofVariables(operator: Operator, left: string, right: string, parameters: Parameters): string {
  if (operator === '!=')
    return `NOT ${ofVariables('=', left, right, parameters)} AND NOT ${isBlank(left)} AND NOT ${isBlank(right)}`;
  const ranked =
    `EXISTS (SELECT 1 FROM ${TERMS} a CROSS JOIN ${TERMS} b WHERE a.id = ${left} AND b.id = ${right} ` +
    `AND ${COMPARABLE} AND ${rankOf('a')} ${operator} ${rankOf('b')})`;
  if (operator !== '=') return ranked;
  const isNotANumber = termIs(left, `a.key IN (${NOT_NUMBERS.map((key) => parameters.text(key)).join(', ')})`);
  return `(${left} = ${right} AND NOT ${isNotANumber} OR ${ranked})`;
}

/** `compareValues` in SQL. At least one side is a variable; `idOf` gives the term id of a slot. */
export function comparison(
  { operator, left, right, byIdentity }: Omit<Compare, 'kind'>,
  idOf: (slot: Slot) => string,
  parameters: Parameters,
): string {
  if (byIdentity) return `${idOf(left)} != ${idOf(right)}`;
  if (!isVariable(left))
    return comparison({ operator: MIRRORED[operator], left: right, right: left }, idOf, parameters);
  if (isVariable(right)) return ofVariables(operator, idOf(left), idOf(right), parameters);
  const constant = termFromKey(right);
  // A variable may hold an individual that only the query names, which has an id but no row.
  if (constant.kind === 'iri' && operator === '!=')
    return `${idOf(left)} != ${idOf(right)} AND NOT ${isBlank(idOf(left))}`;
  return withConstant(operator, idOf(left), constant, parameters);
}
