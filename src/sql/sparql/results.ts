import { memo } from '../../logic/collections.ts';
import type { QueryTerm } from '../../logic/queries.ts';
import { isWritten, type SparqlQuery, type Template } from '../../logic/sparql.ts';
import { hasDatatype, lexicalFormOf, termKey, XSD } from '../../logic/terms.ts';
import { literal } from '../../logic/values/literals.ts';
import { columnsOf } from '../core/emitter.ts';
import { orderBy, SortedQuery, totalOrder } from '../core/sorted-query.ts';
import type { Tables } from '../core/tables.ts';
import type { Ordered } from './modifiers.ts';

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
const canonical = (key: string): string =>
  hasDatatype(key, `${XSD}double`) ? termKey(literal(lexicalFormOf(key), `${XSD}double`)) : key;

export function variablesOfResult(query: SparqlQuery): readonly string[] {
  if (query.form === 'CONSTRUCT') return ['subject', 'predicate', 'object'];
  return query.form === 'ASK' ? [] : query.select.variables;
}

export function compileResults(tables: Tables, query: SparqlQuery, solutions: Ordered): SortedQuery {
  const isGraph = query.form === 'CONSTRUCT';
  const columns = variablesOfResult(query).map((name, at) => (isGraph ? `c${at}` : tables.column(name)));
  return new SortedQuery({
    table: isGraph ? instantiate(tables, solutions, query.template) : solutions.table,
    columns,
    sorts: query.form === 'SELECT' && columns.length > 0 ? solutions.sorts : [],
    parameters: tables.emitter.parameters,
    statement: (select) => tables.statement(select),
    canonical,
  });
}
