// The leaves of a plan: where facts and given rows enter it.
import { variable } from '../../logic/queries.ts';
import { type Term, termKey, writtenKey } from '../../logic/terms.ts';
import type { Block, Formula } from '../../rewriting/algebra.ts';
import { isVariable } from '../../rewriting/flatten.ts';
import { FACTS, FORMS, GRAPHS, isAmong, TERMS } from '../core/statement.ts';
import type { Tables } from '../core/tables.ts';
import { typesOfTerm } from '../expressions/row.ts';
import { keysOf, readsMapped } from '../mapped/unfolder.ts';
import type { Listing, Lookup, Quads, Scan, Spelling, Types } from './plan.ts';
import {
  type Cell,
  cellsOf,
  constantIn,
  type Domain,
  type Domains,
  encoded,
  type Encoding,
  keyIn,
  type Matcher,
  matching,
  relation,
  type Relation,
} from './relations.ts';

/** Each block that starts from a domain repeats its text inside SQLite. */
const MAX_SEED_WEIGHT = 300_000;
const MAX_MAPPED_SEED_WEIGHT = 3000;

function mayEquateConstant(formula: Formula): boolean {
  if (formula.kind === 'join') return formula.parts.some(mayEquateConstant);
  if (formula.kind === 'union') return formula.branches.some(mayEquateConstant);
  return formula.kind === 'equal' || (formula.kind === 'scan' && !!formula.universal);
}

/** Whether an answer may have a term that only the query names, which is not in the dictionary. */
export const mayInvent = ({ head, body }: Block): boolean => !head.every(isVariable) || mayEquateConstant(body);

export const isMapped = (tables: Tables, { lists }: Scan): boolean =>
  lists.flat().some(({ body }) => readsMapped(body, tables.emitter.dataset.mapped));

export const bound = (sql: string, encoding: Encoding, types: Types): Cell => ({ sql, encoding, isBound: true, types });

/** Selects each once, in the column `id`. */
export const idsIn = ({ kb }: Tables, { select, encoding }: Domain): string =>
  encoding === 'key'
    ? `SELECT id FROM ${TERMS} WHERE kb = ${kb} AND key IN (${select})`
    : `SELECT DISTINCT c0 AS id FROM (${select})`;

/** The only values that matter in one column. */
interface Seed extends Domain {
  readonly column: number;
}

function mappedSelects(tables: Tables, { lists, spelled }: Scan, seed: Seed | undefined): string[] {
  // The seed's text is repeated in each select that a block unfolds to, so it has to be short.
  const wanted =
    seed &&
    lists.flat().length * tables.weightOf(seed.select) < MAX_MAPPED_SEED_WEIGHT &&
    tables.store(`SELECT NULL AS key WHERE 0 UNION ALL SELECT ${keyIn({ ...seed, sql: 'c0' })} FROM (${seed.select})`);
  return lists.flatMap((list, source) =>
    list.map((block) => {
      const among = wanted && !mayInvent(block) ? { slot: block.head[seed.column]!, keys: wanted } : undefined;
      // Naming the table here keeps it in the statement.
      const rest = among ? ` WHERE c${seed!.column} IN ${wanted}` : '';
      return `SELECT *, ${source} AS source FROM (${keysOf(tables.emitter, block, among, spelled)})${rest}`;
    }),
  );
}

function storedSelects(tables: Tables, { lists }: Scan, seed: Seed | undefined): string[] {
  const isSeeded = seed && lists.flat().length * tables.weightOf(seed.select) < MAX_SEED_WEIGHT;
  const ids = isSeeded && tables.store(idsIn(tables, seed));
  return lists.flatMap((list, source) =>
    list.map((block) => {
      const start = ids && !mayInvent(block) ? { slot: block.head[seed.column]!, table: ids } : undefined;
      return `SELECT ${source} AS source, ${tables.emitter.block(block, start).slice('SELECT '.length)}`;
    }),
  );
}

/** On ids, unless it reads a mapping, whose terms have none. */
export function scanned(tables: Tables, scan: Scan, domains: Domains): Relation {
  const { variables, types, source } = scan;
  const [blocks, { emitter }] = [scan.lists.flat(), tables];
  const column = variables.findIndex((name) => domains.has(name));
  const seed = column < 0 ? undefined : { ...domains.get(variables[column]!)!, column };
  const encoding = isMapped(tables, scan) ? 'key' : blocks.some(mayInvent) ? 'cell' : 'id';
  const selects = (encoding === 'key' ? mappedSelects : storedSelects)(tables, scan, seed);
  const cellAt = (at: number): string => {
    if (blocks.length === 0) return 'NULL';
    return encoding === 'cell'
      ? `iif(c${at} < 0, ${emitter.parameters.json(emitter.constants)} ->> (-1 - c${at}), c${at})`
      : `c${at}`;
  };
  const cells = new Map(variables.map((name, at) => [name, bound(cellAt(at), encoding, types[at])]));
  for (const [extra, at] of encoding === 'key' ? (scan.spelled ?? []).entries() : [])
    cells.set(variables[at]!, { ...cells.get(variables[at]!)!, spelling: `c${variables.length + extra}` });
  if (source) cells.set(source, bound('source', 'number', []));
  const all = tables.stream(tables.unionAll(selects) || 'SELECT 0 AS source WHERE 0');
  return relation(tables, cells, (list) => `SELECT ${list} FROM ${all}`);
}

/** A fact without a row among the forms is in the default graph, with its canonical value. */
export function quads(matcher: Matcher, plan: Quads, domains: Domains): Relation {
  const { tables } = matcher;
  const { predicates, subject, object, graphs, hasForms } = plan;
  const ends = [subject, object].map((term) => {
    if (term?.kind !== 'variable') return term && `= ${constantIn(tables, termKey(term), 'id')}`;
    return domains.has(term.name) ? `IN (${idsIn(tables, domains.get(term.name)!)})` : undefined;
  });
  const isBackwards = !!ends[1] && (!ends[0] || (subject.kind === 'variable' && object!.kind !== 'variable'));
  const [p, s, o] = isBackwards ? ['-f.p', 'f.o', 'f.s'] : ['f.p', 'f.s', 'f.o'];
  const start = ends[Number(isBackwards)];
  const conditions = [
    isAmong('f.p', isBackwards ? predicates.map((id) => -id) : predicates),
    ...(start ? [`f.s ${start}`] : []),
  ];
  const on = `ON w.p = ${p} AND w.s = ${s} AND w.o = ${o}`;
  // The facts of an alias were asserted too.
  const facts = tables.emitter.dataset.same ? `main.${FACTS}` : FACTS;
  let from = hasForms ? `${facts} f LEFT JOIN ${FORMS} w ${on}` : `${facts} f`;
  if (graphs) {
    const named = graphs.keys ? ` AND key IN (SELECT value FROM ${tables.each(graphs.keys)})` : '';
    conditions.push(`w.g > 0 AND ${start ? '+' : ''}w.g IN (SELECT id FROM ${GRAPHS} WHERE kb = ${tables.kb}${named})`);
    from = start ? `${facts} f CROSS JOIN ${FORMS} w ${on}` : `${FORMS} w CROSS JOIN ${facts} f ${on}`;
  } else if (hasForms) conditions.push('coalesce(w.g, 0) = 0');
  const spelling = plan.isSpelled ? "nullif(w.spelling, '')" : undefined;
  const graph = bound(`(SELECT key FROM ${GRAPHS} WHERE id = w.g)`, 'key', []);
  return matching(
    matcher,
    from,
    [
      [variable(plan.source), bound(p, 'number', [])],
      [subject, bound(s, 'id', [])],
      ...(object ? [[object, { ...bound(o, 'id', plan.types), spelling }] as const] : []),
      ...(graphs?.variable ? [[variable(graphs.variable), graph] as const] : []),
    ],
    conditions,
  );
}

export function withSpelling(
  tables: Tables,
  from: Relation,
  { subject, variable: name, predicates, source }: Spelling,
): Relation {
  const cells = cellsOf(from);
  const [s, o] = [subject, variable(name)].map((term) =>
    term.kind === 'variable' ? encoded(tables, cells.get(term.name)!, 'id') : constantIn(tables, termKey(term), 'id'),
  );
  // ORDER BY would start a sorter for each row.
  const first = (ids: readonly number[]): string =>
    `(SELECT nullif(substr(min(printf('%012d', since) || spelling), 13), '') FROM ${FORMS} WHERE ${isAmong('p', ids)} AND s = ${s} AND o = ${o})`;
  const cases = predicates.flatMap((ids, at) => (ids.length > 0 ? `WHEN ${at} THEN ${first(ids)}` : []));
  const stored = source ? `CASE ${cells.get(source)!.sql} ${cases.join(' ')} END` : first(predicates[0]!);
  const mapped = cells.get(name)!.spelling;
  const spelling = mapped ? `coalesce(${mapped}, ${stored})` : stored;
  return relation(
    tables,
    cells.set(name, { ...cells.get(name)!, spelling }),
    (list) => `SELECT ${list} FROM ${from.table} r`,
  );
}

const spellingOf = (term: Term | number | undefined): string | null =>
  typeof term === 'object' && term.kind === 'literal' && term.written ? writtenKey(term) : null;

/** A row's keys, and then its spellings. */
const itemOf = (keys: readonly (string | number | null)[], row: Listing['rows'][number]): unknown[] =>
  row.some(spellingOf) ? [...keys, ...row.map(spellingOf)] : [...keys];

export function listed(tables: Tables, { variables, rows }: Listing): Relation {
  const cells = variables.map((name, at): [string, Cell] => {
    const column = rows.map((row) => row[at]);
    const cell: Cell = {
      sql: `value ->> ${at}`,
      spelling: column.some(spellingOf) ? `value ->> ${variables.length + at}` : undefined,
      encoding: typeof column[0] === 'number' ? 'number' : 'key',
      isBound: !column.includes(undefined),
      types: [...new Set(column.flatMap((term) => (typeof term === 'object' ? typesOfTerm(term) : [])))],
    };
    return [name, cell];
  });
  const items = rows.map((row) =>
    itemOf(
      row.map((term) => (typeof term === 'object' ? tables.keyOf(term) : (term ?? null))),
      row,
    ),
  );
  return relation(tables, new Map(cells), (list) => `SELECT ${list} FROM ${tables.each(items)}`);
}

export function lookedUp(tables: Tables, from: Relation, plan: Lookup): Relation {
  const { variables } = plan;
  const cell = from.cells.get(plan.variable);
  const rows = tables.elsewhere(`SELECT ${cell ? keyIn(cell) : 'NULL'} AS input FROM ${from.table}`, (keys) =>
    plan.rowsFor(keys).map((row) => itemOf(row.map(termKey), row)),
  );
  const cells = new Map(
    variables.map((name, at) => [
      name,
      { ...bound(`value ->> ${at}`, 'key', undefined), spelling: `value ->> ${variables.length + at}` },
    ]),
  );
  return relation(tables, cells, (list) => `SELECT ${list} FROM ${rows}`);
}
