import { chain } from '../core/statement.ts';
import type { Tables } from '../core/tables.ts';
import { truthOf } from '../expressions/casts.ts';
import { apply } from '../expressions/functions.ts';
import type { Distinctness } from '../expressions/order.ts';
import { ERROR, Row, type Value } from '../expressions/row.ts';
import type { Computation, Exists } from './plan.ts';
import { type Cell, cellsOf, keyIn, type Matcher, partsOf, type Relation } from './relations.ts';

export interface Evaluator extends Matcher {
  readonly distinctness: Distinctness;
  /** SQL for whether it holds of the row `r`. */
  exists(from: Relation, exists: Exists): string;
}

/** A term is decoded only if a step that is in use reads it. */
export function valueOf(row: Row, cell: Cell): Value {
  const { sql, spelling, encoding, types } = cell;
  const isEncoded = encoding !== 'key';
  return {
    ...row.term(keyIn(cell), types),
    written: spelling,
    ...(isEncoded && { cell: sql, isStored: encoding === 'id' }),
  };
}

/** A variable that is only copied stays an id. */
export function cellOf({ key, cell, isStored, written, types, constant }: Value): Cell {
  const encoding = !cell || constant ? 'key' : isStored ? 'id' : 'cell';
  return { sql: encoding === 'key' ? key : cell!, spelling: written, encoding, isBound: !!constant, types };
}

/** Expressions on each row of a relation. */
export class Evaluation {
  readonly from: Relation;
  readonly row: Row<Tables>;
  readonly cells: Map<string, Cell>;
  readonly #evaluator: Evaluator;
  readonly #assigned = new Map<string, Value>();

  constructor(evaluator: Evaluator, from: Relation) {
    this.#evaluator = evaluator;
    this.from = from;
    this.row = new Row(evaluator.tables, from.table, [...from.cells.values()].flatMap(partsOf));
    this.cells = cellsOf(from);
  }

  /** For later expressions, but not for EXISTS, which reads the relation. */
  assign(name: string, cell: Cell, value = valueOf(this.row, cell)): void {
    this.cells.set(name, cell);
    this.#assigned.set(name, value);
  }

  value(expression: Computation): Value {
    const { row } = this;
    if (expression.kind === 'exists') return row.boolean(this.#evaluator.exists(this.from, expression));
    if (expression.kind === 'call') {
      const args = expression.args.map((argument) => this.value(argument));
      return apply(row, expression.name, args, this.#evaluator.distinctness);
    }
    if (expression.kind !== 'variable') return row.constant(expression);
    const cell = this.cells.get(expression.name);
    return this.#assigned.get(expression.name) ?? (cell ? valueOf(row, cell) : ERROR);
  }

  holds(conditions: readonly Computation[]): string {
    return chain(
      'AND',
      conditions.map((condition) => truthOf(this.row, this.value(condition))),
    );
  }
}
