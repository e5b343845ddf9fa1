import { memo } from '../../logic/collections.ts';
import type { QueryTerm } from '../../logic/queries.ts';
import { isWritten, type SparqlQuery, type Template } from '../../logic/sparql.ts';
import { hasDatatype, type Literal, termFromKey, termKey, XSD } from '../../logic/terms.ts';
import { literal } from '../../logic/values/literals.ts';
import { columnsOf } from '../core/emitter.ts';
import type { SqlStatement } from '../core/statement.ts';
import type { Tables } from '../core/tables.ts';
import { orderBy, type Ordered, type Sort, totalOrder } from './modifiers.ts';

export interface SolutionPage {
  /** The key of each term, or null for an unbound variable. */
  readonly rows: readonly (readonly (string | null)[])[];
  readonly hasMore: boolean;
  /** Where the last row stands in the order. */
  readonly last: readonly string[] | undefined;
}

/** The triples in the columns c0 to c2. Those that RDF does not allow are left out. */
function instantiate(tables: Tables, solutions: Ordered, template: Template): string {
  const blanks = new Map<string, number>();
  const keyOf = (term: QueryTerm): string => {
    if (term.kind !== 'variable') return tables.text(termKey(term));
    if (isWritten(term.name)) return tables.column(term.name);
    return `'_:constructed-' || number || '-${memo(blanks, term.name, () => blanks.size)}'`;
  };
  const columns = [0, 1, 2].map((at) =>
    template.length === 0
      ? 'NULL'
      : `CASE t.value ${template.map((triple, index) => `WHEN ${index} THEN ${keyOf(triple[at]!)}`).join(' ')} END`,
  );
  const order = orderBy(
    totalOrder(
      [],
      [...solutions.columns.keys()].map((name) => tables.column(name)),
    ),
  );
  const numbered =
    blanks.size > 0
      ? tables.stream(`SELECT *, row_number() OVER (${order}) AS number FROM ${solutions.table}`)
      : solutions.table;
  const triples = tables.stream(
    `SELECT ${columnsOf(columns)} FROM ${numbered} CROSS JOIN ${tables.each([...template.keys()])} t`,
  );
  return tables.stream(
    `SELECT DISTINCT * FROM ${triples} WHERE c0 NOT GLOB '"*' AND c1 NOT GLOB '["_]*' AND c2 IS NOT NULL`,
  );
}

/** Of two equally short numerals for one double, SQLite may print the other. */
function canonical(key: string | null): string | null {
  if (key === null || !hasDatatype(key, `${XSD}double`)) return key;
  const { value, datatype } = termFromKey(key) as Literal;
  return termKey(literal(value, datatype));
}

/** A SPARQL query in SQL. Its rows come in one total order, so a page can start after any of them. */
export class CompiledSparql {
  readonly variables: readonly string[];
  /** How many texts make up a position. */
  readonly positionLength: number;
  readonly #columns: readonly string[];
  readonly #sorts: readonly Sort[];
  readonly #table: string;
  /** All but the last select, which each page adds. */
  readonly #start: SqlStatement;

  constructor(tables: Tables, query: SparqlQuery, solutions: Ordered) {
    if (query.form === 'CONSTRUCT') {
      this.variables = ['subject', 'predicate', 'object'];
      this.#columns = ['c0', 'c1', 'c2'];
      this.#table = instantiate(tables, solutions, query.template);
    } else {
      this.variables = query.form === 'ASK' ? [] : query.select.variables;
      this.#columns = this.variables.map((name) => tables.column(name));
      this.#table = solutions.table;
    }
    this.#sorts = query.form === 'SELECT' && this.variables.length > 0 ? solutions.sorts : [];
    this.positionLength = this.#sorts.length + this.#columns.length;
    const { sql, args } = tables.statement(this.#table);
    this.#start = { sql: sql.slice(0, -this.#table.length), args };
  }

  /** It has a row if the query has one. */
  exists(): SqlStatement {
    return this.#statement(`SELECT 1 FROM ${this.#table} LIMIT 1`);
  }

  /** One JSON array of at most `limit` rows. Each has its keys, and then what ORDER BY sorts it by. */
  rows(limit: number, after?: readonly string[]): SqlStatement {
    if (this.#columns.length === 0)
      return this.#statement(`SELECT iif(EXISTS (SELECT 1 FROM ${this.#table})${after ? ' AND 0' : ''}, '[[]]', '[]')`);
    const order = totalOrder(this.#sorts, this.#columns);
    const cases = order.map(({ sql, descending }, at) => {
      const parameter = `?${this.#start.args.length + at + 1}`;
      return `WHEN ${sql} != ${parameter} THEN ${sql} ${descending ? '<' : '>'} ${parameter}`;
    });
    const rest = after ? ` WHERE CASE ${cases.join(' ')} END` : '';
    const page = `SELECT * FROM ${this.#table}${rest} ${orderBy(order)} LIMIT ${limit === Infinity ? -1 : limit}`;
    const cells = [...this.#columns, ...this.#sorts.map(({ sql }) => sql)];
    return this.#statement(`SELECT json_group_array(json_array(${cells.join(', ')})) FROM (${page})`, after);
  }

  /** Of `rows` with a limit of one more than `first`. */
  decode(json: string, first: number): SolutionPage {
    const width = this.#columns.length;
    const all = JSON.parse(json) as (string | null)[][];
    const page = all.slice(0, first);
    const last = page.at(-1)?.map((cell) => cell ?? '');
    return {
      rows: page.map((row) => row.slice(0, width).map(canonical)),
      hasMore: all.length > first,
      last: last && [...last.slice(width), ...last.slice(0, width)],
    };
  }

  #statement(select: string, more: readonly string[] = []): SqlStatement {
    return { sql: this.#start.sql + select, args: [...this.#start.args, ...more] };
  }
}
