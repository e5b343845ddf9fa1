// ORDER BY, the projection, OFFSET and LIMIT.
import { type Expression, expressionsOf, isSliced, type Select, variablesIn } from '../../logic/sparql.ts';
import { orderBy, type Sort, totalOrder } from '../core/sorted-query.ts';
import type { Tables } from '../core/tables.ts';
import { sortKey } from '../expressions/order.ts';
import { Row, type Value } from '../expressions/row.ts';
import { type Column, relation, type Relation, selectList } from './relations.ts';

/** Distinct rows, with a column for each selected variable. */
export interface Ordered extends Relation {
  /** The conditions of ORDER BY. */
  readonly sorts: readonly Sort[];
}

export function ordered(
  tables: Tables,
  from: Relation,
  select: Select,
  evaluate: (row: Row, expression: Expression) => Value,
): Ordered {
  const row = new Row(tables, from.table);
  const values = select.variables.map((name) => [name, evaluate(row, { kind: 'variable', name }).key] as const);
  const keys = select.order.map(({ expression, descending }) => ({
    name: tables.freshVariable(),
    sql: sortKey(row, evaluate(row, expression)),
    descending,
  }));
  // A row that stands in several places keeps the first.
  const isAmbiguous = !variablesIn(expressionsOf(select)).isSubsetOf(new Set(select.variables));
  const window = `PARTITION BY ${values.map(([, key]) => key).join(', ') || "''"} ${orderBy(keys)}`;
  const list = selectList(tables, [...values, ...keys.map(({ name, sql }) => [name, sql] as const)]);
  let sql = row.select(`DISTINCT ${list}`, isAmbiguous ? `WHERE ${row.let(`row_number() OVER (${window})`)} = 1` : '');

  const sorts = keys.map(({ name, descending }) => ({ sql: tables.column(name), descending }));
  if (isSliced(select)) {
    const order = orderBy(
      totalOrder(
        sorts,
        select.variables.map((name) => tables.column(name)),
      ),
    );
    sql = `SELECT * FROM ${tables.stream(sql)} ${order} LIMIT ${select.limit ?? -1} OFFSET ${select.offset}`;
  }
  const columns = select.variables.map((name): [string, Column] => {
    const { isBound = false, domain } = from.columns.get(name) ?? {};
    return [name, { isBound, domain: isSliced(select) ? undefined : domain }];
  });
  return { ...relation(tables, sql, columns), sorts };
}
