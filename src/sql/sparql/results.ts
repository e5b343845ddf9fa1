import { memo } from '../../logic/collections.ts';
import type { QueryTerm } from '../../logic/queries.ts';
import { isWritten, type SparqlQuery, type Template } from '../../logic/sparql.ts';
import { hasDatatype, lexicalFormOf, termKey, writtenKey, XSD } from '../../logic/terms.ts';
import { shownKey } from '../../logic/values/ill-typed.ts';
import { literal } from '../../logic/values/literals.ts';
import { columnsOf } from '../core/emitter.ts';
import { orderBy, SortedQuery, totalOrder } from '../core/sorted-query.ts';
import type { Tables } from '../core/tables.ts';
import { listWithSorts } from '../plan/modifiers.ts';
import { type Cell, cellsOf, keyIn, partsOf, type Relation, relationOf, UNBOUND } from '../plan/relations.ts';

/** How the rows are to be given. */
export interface Presentation {
  /** Otherwise values are canonical. */
  readonly asWritten: boolean;
  readonly hasDuplicates: boolean;
}

const keyFor = (cell: Cell, asWritten: boolean): string =>
  asWritten && cell.spelling ? `coalesce(${cell.spelling}, ${keyIn(cell)})` : keyIn(cell);

/** With a column of keys for each of the variables. */
export function decoded(tables: Tables, from: Relation, names: readonly string[], asWritten = false): Relation {
  const own = cellsOf(from);
  const cells = new Map(names.map((name) => [name, { ...UNBOUND, sql: keyFor(own.get(name) ?? UNBOUND, asWritten) }]));
  const table = tables.stream(`SELECT ${listWithSorts(tables, from, cells)} FROM ${from.table} r`);
  return { ...relationOf(tables, table, cells), order: from.order };
}

/** The triples in the columns c0 to c2. Those that RDF does not allow are left out. */
function instantiate(tables: Tables, solutions: Relation, template: Template, asWritten: boolean): string {
  const blanks = new Map<string, number>();
  const keyOf = (term: QueryTerm): string => {
    if (term.kind !== 'variable') return tables.text((asWritten ? writtenKey : termKey)(term));
    if (isWritten(term.name)) return tables.column(term.name);
    return `'_:constructed-' || number || '-${memo(blanks, term.name, () => blanks.size)}'`;
  };
  const columns = [0, 1, 2].map((at) =>
    template.length === 0
      ? 'NULL'
      : `CASE t.value ${template.map((triple, index) => `WHEN ${index} THEN ${keyOf(triple[at]!)}`).join(' ')} END`,
  );
  const order = orderBy(totalOrder([], [...solutions.cells.values()].flatMap(partsOf)));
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
const canonical = (key: string): string =>
  hasDatatype(key, `${XSD}double`) ? termKey(literal(lexicalFormOf(key), `${XSD}double`)) : shownKey(key);

export function variablesOfResult(query: SparqlQuery): readonly string[] {
  if (query.form === 'CONSTRUCT') return ['subject', 'predicate', 'object'];
  return query.form === 'ASK' ? [] : query.select.variables;
}

/** Without an order, rows go by their ids, and only those of a page are decoded. With one, the terms break ties. */
export function compileResults(
  tables: Tables,
  query: SparqlQuery,
  solutions: Relation,
  { asWritten, hasDuplicates }: Presentation,
): SortedQuery {
  const { variables } = query.select;
  const common = {
    sorts: [],
    isRandom: tables.isRandom,
    parameters: tables.emitter.parameters,
    statement: tables.statement.bind(tables),
    canonical: asWritten ? undefined : canonical,
  };
  if (query.form === 'ASK') return new SortedQuery({ ...common, table: solutions.table, columns: [] });
  if (query.form === 'CONSTRUCT') {
    const table = instantiate(tables, decoded(tables, solutions, variables, asWritten), query.template, asWritten);
    return new SortedQuery({ ...common, table, columns: ['c0', 'c1', 'c2'] });
  }
  const { table, cells, order } = solutions.order ? decoded(tables, solutions, variables, asWritten) : solutions;
  const selected = variables.map((name) => cells.get(name) ?? UNBOUND);
  const isDecoded = selected.every(({ encoding, spelling }) => encoding === 'key' && !spelling);
  return new SortedQuery({
    ...common,
    table,
    hasDuplicates,
    columns: selected.flatMap(partsOf),
    keys: isDecoded ? undefined : selected.map((cell) => keyFor(cell, asWritten)),
    sorts: variables.length > 0 ? (order?.sorts ?? []) : [],
  });
}
