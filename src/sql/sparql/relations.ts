// The relational operators, on tables of term keys in which null is an unbound variable.
import type { QueryTerm } from '../../logic/queries.ts';
import { chain } from '../core/statement.ts';
import type { Tables } from '../core/tables.ts';

export interface Column {
  /** Whether every row binds it. */
  readonly isBound: boolean;
  /** A select of all its values, and perhaps more. It reads an early table, which keeps the statement small. */
  readonly domain?: string | undefined;
}

/** Solutions, perhaps with repeats. */
export interface Relation {
  readonly table: string;
  readonly columns: ReadonlyMap<string, Column>;
}

/** For some variables, a select of the only values that matter. A pattern may leave out solutions with others. */
export type Domains = ReadonlyMap<string, string>;

export const domainsOf = ({ columns }: Relation): Domains =>
  new Map([...columns].flatMap(([name, { isBound, domain }]) => (isBound && domain ? [[name, domain]] : [])));

/** A select list that gives each variable the value of its SQL. */
export const selectList = (tables: Tables, values: Iterable<readonly [string, string]>): string =>
  [...values].map(([name, sql]) => `${sql} AS ${tables.column(name)}`).join(', ') || '1';

/** The variables as they are in the table called `r`. */
export const kept = (tables: Tables, names: Iterable<string>): [string, string][] =>
  [...names].map((name) => [name, `r.${tables.column(name)}`]);

/** One text for a tuple of keys and nulls. */
export const tupleOf = (keys: readonly string[]): string => keys.map((key) => `quote(${key})`).join(' || ') || "''";

/** Stores the select, and makes it the domain of the variables that have none yet. */
export function relation(tables: Tables, select: string, columns: Iterable<readonly [string, Column]>): Relation {
  const table = tables.store(select);
  const withDomain = ([name, column]: readonly [string, Column]): [string, Column] => [
    name,
    { ...column, domain: column.domain ?? `SELECT ${tables.column(name)} FROM ${table}` },
  ];
  return { table, columns: new Map([...columns].map(withDomain)) };
}

/** The rows of a table whose columns c0, c1, … match the terms. */
export function matching(tables: Tables, table: string, terms: readonly QueryTerm[]): Relation {
  const [values, tests] = [new Map<string, string>(), [] as string[]];
  terms.forEach((term, at) => {
    if (term.kind !== 'variable') tests.push(`c${at} = ${tables.text(tables.keyOf(term))}`);
    else if (values.has(term.name)) tests.push(`c${at} = ${values.get(term.name)}`);
    else values.set(term.name, `c${at}`);
  });
  const select = `SELECT ${selectList(tables, values)} FROM ${table} WHERE ${chain('AND', tests)}`;
  return relation(
    tables,
    select,
    [...values.keys()].map((name) => [name, { isBound: true }]),
  );
}

export function project(tables: Tables, from: Relation, names: ReadonlySet<string>, isDistinct = false): Relation {
  const columns = new Map([...from.columns].filter(([name]) => names.has(name)));
  if (columns.size === from.columns.size && !isDistinct) return from;
  const list = selectList(tables, kept(tables, columns.keys()));
  return { table: tables.store(`SELECT DISTINCT ${list} FROM ${from.table} r`), columns };
}

export function union(tables: Tables, parts: readonly Relation[]): Relation {
  const names = [...new Set(parts.flatMap(({ columns }) => [...columns.keys()]))];
  const selects = parts.map(({ table, columns }) => {
    const values = names.map((name) => [name, columns.has(name) ? tables.column(name) : 'NULL'] as const);
    return `SELECT ${selectList(tables, values)} FROM ${table}`;
  });
  const isBound = (name: string): boolean => parts.every(({ columns }) => columns.get(name)?.isBound);
  return relation(
    tables,
    tables.unionAll(selects),
    names.map((name) => [name, { isBound: isBound(name) }]),
  );
}

const sharedBy = (left: Relation, right: Relation): string[] =>
  [...left.columns.keys()].filter((name) => right.columns.has(name));

const isBoundInBoth = (left: Relation, right: Relation, name: string): boolean =>
  left.columns.get(name)!.isBound && right.columns.get(name)!.isBound;

/** That the rows `r` and `s` agree wherever both are bound. */
function compatible(tables: Tables, left: Relation, right: Relation): string {
  const tests = sharedBy(left, right).map((name) => {
    const equal = `r.${tables.column(name)} = s.${tables.column(name)}`;
    return isBoundInBoth(left, right, name) ? equal : `coalesce(${equal}, 1)`;
  });
  return chain('AND', tests);
}

/** With `isOptional`, a left row without a partner stays. */
export function join(tables: Tables, left: Relation, right: Relation, isOptional = false): Relation {
  const [values, columns] = [new Map<string, string>(), new Map<string, Column>()];
  for (const name of new Set([...left.columns.keys(), ...right.columns.keys()])) {
    const [first, second, column] = [left.columns.get(name), right.columns.get(name), tables.column(name)];
    values.set(
      name,
      !first ? `s.${column}` : first.isBound || !second ? `r.${column}` : `coalesce(r.${column}, s.${column})`,
    );
    if (first?.isBound || !second) columns.set(name, first!);
    else if (second.isBound && !isOptional) columns.set(name, second);
    else columns.set(name, { isBound: false, domain: first ? undefined : second.domain });
  }
  const from = `${tables.indexedJoin(left.table, isOptional ? 'LEFT' : 'CROSS', right.table)} ON ${compatible(tables, left, right)}`;
  return relation(tables, `SELECT ${selectList(tables, values)} FROM ${from}`, columns);
}

/** SQL for whether the row `r` of `left` has a compatible one in `right`, with which it binds one of `overlap`. */
export function hasPartner(tables: Tables, left: Relation, right: Relation, overlap?: readonly string[]): string {
  const shared = sharedBy(left, right);
  const candidates = overlap?.filter((name) => shared.includes(name));
  if (candidates?.length === 0) return '0';
  const of = (alias: string, names: readonly string[]): string[] =>
    names.map((name) => `${alias}.${tables.column(name)}`);
  if (shared.every((name) => isBoundInBoth(left, right, name)))
    return `${tupleOf(of('r', shared))} IN (SELECT ${tupleOf(of('s', shared))} FROM ${right.table} s)`;
  if (shared.length === 1) {
    // IN gives null where an unbound variable, on either side, is all that could match.
    const isAmong = `${of('r', shared)[0]} IN (SELECT ${of('s', shared)[0]} FROM ${right.table} s)`;
    return `coalesce(${isAmong}, ${candidates ? 0 : 1})`;
  }
  const overlaps = candidates?.map((name) => `r.${tables.column(name)} = s.${tables.column(name)}`) ?? ['1'];
  return `EXISTS (SELECT 1 FROM ${tables.indexedJoin(undefined, 'CROSS', right.table)} WHERE ${compatible(tables, left, right)} AND (${chain('OR', overlaps)}))`;
}
