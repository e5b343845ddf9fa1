import type { Aggregate, Expression } from '../../logic/sparql.ts';
import type { Tables } from '../core/tables.ts';
import { arithmetic, EXACT, mayFloat, numberOf, operand, precisionOf } from '../expressions/arithmetic.ts';
import { fixedOf, LIMB } from '../expressions/decimals.ts';
import { sortKey } from '../expressions/order.ts';
import { Row, type Value } from '../expressions/row.ts';
import { lexicalOf } from '../expressions/strings.ts';
import { type Column, kept, relation, type Relation, selectList } from './relations.ts';

/** Computes an SQL aggregate over each group, and gives its column in the table of groups. */
type Fold = (sql: string) => string;

/** `taken` is the FILTER clause that leaves out repeats. */
function sum(row: Row, value: Value, taken: string, fold: Fold): (groups: Row) => Value {
  const precision = precisionOf(row, value);
  const { whole, fraction } = fixedOf(row, value);
  const widest = fold(`iif(count(${precision}) = count(*), coalesce(max(${precision}), ${EXACT}), NULL)`);
  // Halves are added up apart, so that no sum overflows.
  const [a, b, c, d] = [whole, fraction].flatMap((part) =>
    ['/', '%'].map((half) =>
      fold(`iif(count(${whole}) = count(*), coalesce(sum(${part} ${half} ${LIMB})${taken}, 0), NULL)`),
    ),
  );
  const exact = { whole: `${a} * ${LIMB} + ${b} + ${c} / ${LIMB}`, fraction: `${c} % ${LIMB} * ${LIMB} + ${d}` };
  if (!mayFloat(value)) return (groups) => numberOf(groups, widest, exact);
  const real = operand(row, value, precision);
  const total = fold(`iif(count(${real}) = count(*), total(${real})${taken}, NULL)`);
  return (groups) => numberOf(groups, widest, exact, total);
}

/** An error or an unbound variable in the group makes each an error, except COUNT and SAMPLE, which skip it. */
function aggregate(
  row: Row,
  { name, separator }: Aggregate,
  value: Value,
  taken: string,
  fold: Fold,
): (groups: Row) => Value {
  const count = (): string => fold(`count(${value.key})${taken}`);
  const unlessError = (sql: string, input: string): string => fold(`iif(count(${input}) = count(*), ${sql}, NULL)`);
  switch (name) {
    case 'COUNT': {
      const number = count();
      return (groups) => groups.integer(number);
    }
    case 'SAMPLE': {
      const key = fold(`min(${value.key})`);
      return (groups) => groups.term(key);
    }
    case 'MIN':
    case 'MAX': {
      const best = unlessError(`${name.toLowerCase()}(${sortKey(row, value, true)})`, value.key);
      return (groups) => groups.term(`substr(${best}, instr(${best}, char(9)) + 1)`);
    }
    case 'GROUP_CONCAT': {
      const text = lexicalOf(row, value);
      const joined = unlessError(`coalesce(group_concat(${text}, ${row.tables.text(separator)})${taken}, '')`, text);
      return (groups) => groups.typed('', joined);
    }
    case 'SUM':
      return sum(row, value, taken, fold);
    case 'AVG': {
      const [total, number] = [sum(row, value, taken, fold), count()];
      return (groups) => arithmetic(groups, '/', total(groups), groups.integer(`max(${number}, 1)`));
    }
  }
}

/** `from` has each solution once. */
export function group(
  tables: Tables,
  from: Relation,
  keys: readonly string[],
  aggregates: readonly Aggregate[],
  evaluate: (row: Row, expression: Expression) => Value,
): Relation {
  const row = new Row(tables, from.table);
  const present = keys.filter((name) => from.columns.has(name));
  const by = kept(tables, present).map(([, column]) => column);
  const folds = new Map(kept(tables, present)).set(tables.freshVariable(), 'count(*)');
  const fold: Fold = (sql) => {
    const name = tables.freshVariable();
    folds.set(name, sql);
    return `r.${tables.column(name)}`;
  };
  const finishers = aggregates.map((one) => {
    const value = one.argument ? evaluate(row, one.argument) : row.boolean('1');
    const isFirst = row.let(`row_number() OVER (PARTITION BY ${[...by, value.key].join(', ')}) = 1`);
    return aggregate(row, one, value, one.distinct && one.argument ? ` FILTER (WHERE ${isFirst})` : '', fold);
  });
  const grouping = keys.length === 0 ? '' : `GROUP BY ${by.join(', ') || "''"}`;
  const groups = new Row(tables, tables.stream(row.select(selectList(tables, folds), grouping)));
  const values = aggregates.map(({ variable }, at) => [variable, finishers[at]!(groups).key] as const);
  return relation(tables, groups.select(selectList(tables, [...kept(tables, present), ...values])), [
    ...present.map((name): [string, Column] => [name, from.columns.get(name)!]),
    ...aggregates.map(({ variable, name }): [string, Column] => [variable, { isBound: name === 'COUNT' }]),
  ]);
}
