// Tables of solutions, in which null is an unbound variable, and the operators that compute nothing.
import type { QueryTerm } from '../../logic/queries.ts';
import { termKey } from '../../logic/terms.ts';
import type { Sort } from '../core/sorted-query.ts';
import { chain } from '../core/statement.ts';
import type { Tables } from '../core/tables.ts';
import { cellOfKey, keyOfCell } from '../expressions/row.ts';
import type { Types } from './plan.ts';

/** What a column holds: ids; ids, and keys for the terms that the dictionary lacks; keys; or numbers of our own. */
export type Encoding = 'id' | 'cell' | 'key' | 'number';

/** A select with the column c0. */
export interface Domain {
  readonly select: string;
  readonly encoding: Encoding;
}

/** For some variables, the only values that matter. A plan may leave out solutions with others. */
export type Domains = ReadonlyMap<string, Domain>;

/** A variable in a row. */
export interface Cell {
  readonly sql: string;
  /** The key as written, or null if it is the canonical one. */
  readonly spelling?: string | undefined;
  readonly encoding: Encoding;
  /** Whether every row binds it. */
  readonly isBound: boolean;
  readonly types: Types;
  /** All its values, and perhaps more. It reads an early table, which keeps the statement small. */
  readonly domain?: Domain | undefined;
}

export type Cells = ReadonlyMap<string, Cell>;

export interface Relation {
  /** It may have further columns. */
  readonly table: string;
  /** They name its columns, without the table's alias. */
  readonly cells: Cells;
  readonly order?: Ordering | undefined;
}

export interface Ordering {
  readonly sorts: readonly Sort[];
  /** The variables whose values alone decide a row's place, if any do. */
  readonly reads: ReadonlySet<string> | undefined;
}

export const UNBOUND: Cell = { sql: 'NULL', encoding: 'key', isBound: false, types: [] };

export const domainsOf = ({ cells }: Relation): Domains =>
  new Map([...cells].flatMap(([name, { isBound, domain }]) => (isBound && domain ? [[name, domain]] : [])));

export const mapCells = (cells: Cells, change: (cell: Cell, name: string) => Cell): Map<string, Cell> =>
  new Map([...cells].map(([name, cell]) => [name, change(cell, name)]));

/** As they are where the table has the alias. */
export const cellsOf = ({ cells }: Relation, alias = 'r'): Map<string, Cell> =>
  mapCells(cells, (cell) => ({
    ...cell,
    sql: `${alias}.${cell.sql}`,
    spelling: cell.spelling && `${alias}.${cell.spelling}`,
  }));

export const partsOf = ({ sql, spelling }: Cell): string[] => (spelling ? [sql, spelling] : [sql]);

export const keyIn = ({ sql, encoding }: Pick<Cell, 'sql' | 'encoding'>): string =>
  encoding === 'key' ? sql : keyOfCell(sql);

/** The cell's SQL, to be compared with that of a cell in the encoding. */
export function encoded({ kb }: Tables, cell: Pick<Cell, 'sql' | 'encoding'>, encoding: Encoding): string {
  if (cell.sql === 'NULL' || (cell.encoding === 'key') === (encoding === 'key')) return cell.sql;
  return encoding === 'key' ? keyIn(cell) : cellOfKey(kb, cell.sql);
}

export const constantIn = (tables: Tables, key: string, encoding: Encoding): string =>
  encoded(tables, { sql: tables.text(key), encoding: 'key' }, encoding);

export const selectList = (tables: Tables, cells: Cells): string =>
  [...cells]
    .flatMap(([name, { sql, spelling }]) => [
      `${sql} AS ${tables.column(name)}`,
      ...(spelling ? [`${spelling} AS ${tables.spelling(name)}`] : []),
    ])
    .join(', ') || '1';

/** The table that has the `selectList` of the cells. It becomes the domain of those that have none yet. */
export const relationOf = (tables: Tables, table: string, cells: Cells): Relation => ({
  table,
  cells: mapCells(cells, (cell, name) => ({
    ...cell,
    sql: tables.column(name),
    spelling: cell.spelling && tables.spelling(name),
    domain: cell.domain ?? { select: `SELECT ${tables.column(name)} AS c0 FROM ${table}`, encoding: cell.encoding },
  })),
});

export const relation = (tables: Tables, cells: Cells, select: (list: string) => string): Relation =>
  relationOf(tables, tables.stream(select(selectList(tables, cells))), cells);

/** One text for a tuple of cells and nulls. */
export const tupleOf = (parts: readonly string[]): string => parts.map((part) => `quote(${part})`).join(' || ') || "''";

/** How two cells are compared: as values, or `byTerm` also by their spellings. */
export interface Matcher {
  readonly tables: Tables;
  readonly byTerm: boolean;
}

/** Null if one is unbound. The `+` lets SQLite index the second, whatever the affinity of the first. */
export function same({ tables, byTerm }: Matcher, a: Cell, b: Cell): string {
  const equal = `+${encoded(tables, a, b.encoding)} = ${b.sql}`;
  if (!byTerm || !(a.spelling ?? b.spelling)) return equal;
  const isSpelledAlike = `${a.spelling ?? 'NULL'} IS ${b.spelling ?? 'NULL'}`;
  return a.isBound && b.isBound ? `${equal} AND ${isSpelledAlike}` : `(${equal}) * (${isSpelledAlike})`;
}

/** The rows of `from` whose cells match the terms. */
export function matching(
  matcher: Matcher,
  from: string,
  pairs: readonly (readonly [QueryTerm, Cell])[],
  conditions: readonly string[] = [],
): Relation {
  const { tables } = matcher;
  const [cells, tests] = [new Map<string, Cell>(), [...conditions]];
  for (const [term, cell] of pairs)
    if (term.kind !== 'variable') {
      const written = term.kind === 'literal' && term.written;
      const spelling = written ? tables.text(termKey(written)) : undefined;
      tests.push(same(matcher, { ...UNBOUND, sql: tables.text(termKey(term)), spelling, isBound: true }, cell));
    } else if (cells.has(term.name)) tests.push(same(matcher, cells.get(term.name)!, cell));
    else cells.set(term.name, cell);
  return relation(tables, cells, (list) => `SELECT ${list} FROM ${from} WHERE ${chain('AND', tests)}`);
}

const typesOfAny = (cells: readonly Cell[]): Types =>
  cells.every(({ types }) => types) ? [...new Set(cells.flatMap(({ types }) => types!))] : undefined;

export function unite(tables: Tables, parts: readonly Relation[]): Relation {
  const names = new Set(parts.flatMap(({ cells }) => [...cells.keys()]));
  const united = new Map(
    [...names].map((name): [string, Cell] => {
      const all = parts.flatMap(({ cells }) => cells.get(name) ?? []);
      const isUniform = all.every(({ encoding }) => encoding === all[0]!.encoding);
      const cell: Cell = {
        sql: 'NULL',
        spelling: all.some(({ spelling }) => spelling) ? 'NULL' : undefined,
        encoding: isUniform ? all[0]!.encoding : 'cell',
        isBound: all.length === parts.length && all.every(({ isBound }) => isBound),
        types: typesOfAny(all),
      };
      return [name, cell];
    }),
  );
  const selects = parts.map((part) => {
    const own = cellsOf(part);
    const cells = mapCells(united, (cell, name) => {
      const { spelling = cell.spelling, ...given } = own.get(name) ?? UNBOUND;
      return { ...cell, sql: encoded(tables, given, cell.encoding), spelling };
    });
    return `SELECT ${selectList(tables, cells)} FROM ${part.table} r`;
  });
  return relationOf(tables, tables.stream(tables.unionAll(selects)), united);
}

type Pair = readonly [name: string, left: Cell, right: Cell];

function pairsOf(left: Relation, right: Relation): Pair[] {
  const others = cellsOf(right, 's');
  return [...cellsOf(left)].flatMap(([name, cell]): Pair[] =>
    others.has(name) ? [[name, cell, others.get(name)!]] : [],
  );
}

/** That the rows agree wherever both are bound. */
const compatible = (matcher: Matcher, pairs: readonly Pair[]): string =>
  chain(
    'AND',
    pairs.map(([, a, b]) => (a.isBound && b.isBound ? same(matcher, a, b) : `coalesce(${same(matcher, a, b)}, 1)`)),
  );

/** Of two cells that agree if both are bound. */
export function merged(tables: Tables, a: Cell, b: Cell, isOptional: boolean): Cell {
  if (a.isBound && isOptional) return a;
  const spelling = a.spelling && b.spelling ? `coalesce(${a.spelling}, ${b.spelling})` : (a.spelling ?? b.spelling);
  const isSure = b.isBound && !isOptional;
  if (a.isBound && !(isSure && a.encoding === 'key')) return { ...a, spelling };
  if (isSure) return { ...b, spelling, domain: a.isBound ? a.domain : b.domain };
  return {
    sql: `coalesce(${encoded(tables, a, b.encoding)}, ${b.sql})`,
    spelling,
    encoding: b.encoding === 'id' && a.encoding !== 'id' ? 'cell' : b.encoding,
    isBound: false,
    types: typesOfAny([a, b]),
  };
}

/** With `isOptional`, a left row without a partner stays. */
export function joinTwo(matcher: Matcher, left: Relation, right: Relation, isOptional = false): Relation {
  const { tables } = matcher;
  const cells = cellsOf(left);
  for (const [name, cell] of cellsOf(right, 's')) {
    const first = cells.get(name);
    cells.set(
      name,
      first ? merged(tables, first, cell, isOptional) : { ...cell, isBound: cell.isBound && !isOptional },
    );
  }
  const from = tables.indexedJoin(left.table, isOptional ? 'LEFT' : 'CROSS', right.table);
  return relation(
    tables,
    cells,
    (list) => `SELECT ${list} FROM ${from} ON ${compatible(matcher, pairsOf(left, right))}`,
  );
}

/** SQL for whether the row `r` of `left` has a compatible one in `right`, with which it binds one of `overlap`. */
export function hasPartner(matcher: Matcher, left: Relation, right: Relation, overlap?: readonly string[]): string {
  const { tables, byTerm } = matcher;
  const pairs = pairsOf(left, right);
  const candidates = overlap && pairs.filter(([name]) => overlap.includes(name));
  if (candidates?.length === 0) return '0';
  if (pairs.length === 0) return `EXISTS (SELECT 1 FROM ${right.table})`;
  const parts = pairs.flatMap(([, a, b]) => [
    [encoded(tables, a, b.encoding), b.sql] as const,
    ...(byTerm && (a.spelling ?? b.spelling) ? [[a.spelling ?? 'NULL', b.spelling ?? 'NULL'] as const] : []),
  ]);
  const [own, others] = [parts.map(([a]) => a), parts.map(([, b]) => b)];
  // IN gives null where an unbound variable, on either side, is all that could match.
  if (parts.length === 1)
    return `coalesce(${own[0]} IN (SELECT ${others[0]} FROM ${right.table} s), ${candidates ? 0 : 1})`;
  if (pairs.every(([, a, b]) => a.isBound && b.isBound))
    return `${tupleOf(own)} IN (SELECT ${tupleOf(others)} FROM ${right.table} s)`;
  const overlaps = candidates?.map(([, a, b]) => `${a.sql} IS NOT NULL AND ${b.sql} IS NOT NULL`) ?? ['1'];
  const from = tables.indexedJoin(undefined, 'CROSS', right.table);
  return `EXISTS (SELECT 1 FROM ${from} WHERE ${compatible(matcher, pairs)} AND (${chain('OR', overlaps)}))`;
}
