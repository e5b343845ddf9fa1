import { delimit } from '../../../formats/mappings/term-maps.ts';
import type { Table } from '../../../store/sources/schema.ts';
import { wordsOf } from './names.ts';
import { columnOf, haveOneType, type Reference } from './structure.ts';

/** The name of a column in `selectFrom`. SQLite lets no subquery have a column named true or false. */
export function exposed(table: Table, column: string): string {
  let name = column;
  if (/^(?:true|false)$/i.test(column)) while (columnOf(table, name)) name += '_';
  return name;
}

export function selectFrom(table: Table, columns: readonly string[]): string {
  const results = Array.from(new Set(columns), (column) =>
    [...new Set([column, exposed(table, column)])].map(delimit).join(' AS '),
  );
  return `SELECT ${results.join(', ')} FROM ${delimit(table.name)}`;
}

/** A source that joins a table, as `t`, to the parents of its foreign keys. */
export class Join {
  readonly #table: Table;
  readonly #results: string[] = [];
  readonly #joins: string[] = [];

  constructor(table: Table) {
    this.#table = table;
  }

  pick(columns: readonly string[], from = 't'): string[] {
    return columns.map((column) => {
      const alias = `${wordsOf(column).join('_') || 'column'}_${this.#results.length + 1}`;
      this.#results.push(`${from}.${delimit(column)} AS ${delimit(alias)}`);
      return alias;
    });
  }

  /** As a foreign key compares: in the parent's collation, and with `+` in the parent's affinity. */
  join({ parent, columns, parentColumns }: Reference): string {
    const alias = `p${this.#joins.length + 1}`;
    const conditions = parentColumns.map((name, at) => {
      const sign = haveOneType(columnOf(this.#table, columns[at]!)!, columnOf(parent, name)!) ? '' : '+';
      return `${alias}.${delimit(name)} = ${sign}t.${delimit(columns[at]!)}`;
    });
    this.#joins.push(` JOIN ${delimit(parent.name)} AS ${alias} ON ${conditions.join(' AND ')}`);
    return alias;
  }

  get sql(): string {
    return `SELECT ${this.#results.join(', ')} FROM ${delimit(this.#table.name)} AS t${this.#joins.join('')}`;
  }
}
