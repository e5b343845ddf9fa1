// ORDER BY, the projection, DISTINCT, OFFSET and LIMIT.
import { isVolatile } from '../../logic/sparql.ts';
import { orderBy, totalOrder } from '../core/sorted-query.ts';
import type { Tables } from '../core/tables.ts';
import { sortKey } from '../expressions/order.ts';
import type { Evaluation } from './evaluation.ts';
import type { Computation, Order, Slice } from './plan.ts';
import { type Cells, cellsOf, keyIn, mapCells, partsOf, type Relation, relationOf, selectList } from './relations.ts';

/** The select list of the cells, and of what the rows are sorted by. */
export const listWithSorts = (tables: Tables, { order }: Relation, cells: Cells): string =>
  [selectList(tables, cells), ...(order?.sorts ?? []).map(({ sql }) => sql)].join(', ');

const kept = (tables: Tables, from: Relation, table: string, cells: Cells): Relation => ({
  ...relationOf(tables, table, cells),
  order: from.order,
});

function variablesIn(expression: Computation): readonly string[] {
  if (expression.kind === 'call') return expression.args.flatMap(variablesIn);
  return expression.kind === 'exists' ? expression.shared : expression.kind === 'variable' ? [expression.name] : [];
}

export function ordered(evaluation: Evaluation, { conditions }: Order): Relation {
  const { row, from, cells } = evaluation;
  const { tables } = row;
  const sorts = conditions.map(({ descending }) => ({ sql: tables.column(tables.freshVariable()), descending }));
  const keys = conditions.map(
    ({ expression }, at) => `${sortKey(row, evaluation.value(expression))} AS ${sorts[at]!.sql}`,
  );
  const expressions = conditions.map(({ expression }) => expression);
  const readsSpelling = (one: Computation): boolean =>
    one.kind !== 'variable' && variablesIn(one).some((name) => from.cells.get(name)?.spelling);
  const reads = expressions.some((one) => isVolatile(one) || readsSpelling(one))
    ? undefined
    : new Set(expressions.flatMap(variablesIn));
  const table = tables.stream(row.select([selectList(tables, cells), ...keys].join(', ')));
  return { ...relationOf(tables, table, cells), order: { sorts, reads } };
}

export function projected(from: Relation, names: ReadonlySet<string>, dropsSpellings = false): Relation {
  const cells = new Map([...from.cells].filter(([name]) => names.has(name)));
  return { ...from, cells: dropsSpellings ? mapCells(cells, (cell) => ({ ...cell, spelling: undefined })) : cells };
}

export function withoutRepeats(tables: Tables, from: Relation, byValue = false): Relation {
  const { order, table } = from;
  const cells = cellsOf(from);
  const all = [...cells.values()];
  const identity = (byValue ? all.map(({ sql }) => sql) : all.flatMap(partsOf)).join(', ') || "''";
  if (order && !order.reads?.isSubsetOf(cells)) {
    // A row that stands in several places keeps the first.
    const placed = tables.stream(
      `SELECT *, row_number() OVER (PARTITION BY ${identity} ${orderBy(order.sorts)}) AS place FROM ${table} r`,
    );
    return kept(
      tables,
      from,
      tables.stream(`SELECT ${listWithSorts(tables, from, cells)} FROM ${placed} r WHERE place = 1`),
      cells,
    );
  }
  if (!byValue || all.every(({ spelling }) => !spelling))
    return kept(
      tables,
      from,
      tables.stream(`SELECT DISTINCT ${listWithSorts(tables, from, cells)} FROM ${table} r`),
      cells,
    );
  const folded = mapCells(cells, (cell) => ({ ...cell, spelling: cell.spelling && `min(${cell.spelling})` }));
  return kept(
    tables,
    from,
    tables.stream(`SELECT ${listWithSorts(tables, from, folded)} FROM ${table} r GROUP BY ${identity}`),
    folded,
  );
}

/** Without an order, it stops reading when it is full. With one, the terms break ties. */
export function sliced(tables: Tables, from: Relation, { offset, limit = -1, within }: Slice): Relation {
  const cells = mapCells(cellsOf(from), (cell) => ({ ...cell, domain: undefined }));
  const ties = [...cells.values()].flatMap((cell) => partsOf({ ...cell, sql: keyIn(cell) }));
  const order = from.order ? orderBy(totalOrder(from.order.sorts, ties)) : '';
  const list = listWithSorts(tables, from, cells);
  const partition = within && cells.get(within);
  if (!partition)
    return kept(tables, from, tables.stream(`SELECT ${list} FROM ${from.table} r ${order}`, limit, offset), cells);
  const placed = tables.stream(
    `SELECT *, row_number() OVER (PARTITION BY ${partition.sql} ${order}) AS place FROM ${from.table} r`,
  );
  const end = limit < 0 ? '' : ` AND place <= ${offset + limit}`;
  return kept(tables, from, tables.stream(`SELECT ${list} FROM ${placed} r WHERE place > ${offset}${end}`), cells);
}
