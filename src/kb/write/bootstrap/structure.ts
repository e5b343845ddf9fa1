// What the keys say of each table: that it holds entities, a kind of another table's entities, or only links.
import { distinctBy } from '../../../logic/collections.ts';
import type { ForeignKey, Table, TableColumn } from '../../../store/sources/schema.ts';
import { fold } from '../../../store/sources/tokens.ts';
import { naturalType } from '../../../theory/natural-types.ts';

/** A foreign key whose parent is among the tables, with every name spelt as its table does. */
export interface Reference {
  readonly parent: Table;
  readonly columns: readonly string[];
  readonly parentColumns: readonly string[];
  /** Whether its own values are those of the parent's primary key, so that no join is needed to name the parent. */
  readonly isDirect: boolean;
}

export interface Entity {
  readonly table: Table;
  /** The columns of its IRIs: the primary key, or the rowid. */
  readonly key: readonly string[];
  /** The primary key, where that is a foreign key. */
  readonly inherits?: Reference;
  readonly references: readonly Reference[];
}

export interface Link {
  readonly table: Table;
  readonly from: Reference;
  readonly to: Reference;
}

const ROWID_NAMES = ['rowid', '_rowid_', 'oid'];

export const columnOf = (table: Table, name: string): TableColumn | undefined =>
  table.columns.find((column) => fold(column.name) === fold(name));

const areSame = (first: readonly string[], second: readonly string[]): boolean =>
  first.length === second.length &&
  first.every((name) => second.includes(name)) &&
  second.every((name) => first.includes(name));

const keyOf = (table: Table): readonly string[] =>
  table.primaryKey.length > 0 ? table.primaryKey : ROWID_NAMES.filter((name) => !columnOf(table, name)).slice(0, 1);

/** Whether equal values of the two columns give the same text in an IRI. Without a type, 1 equals 1.0. */
export function haveOneType(child: TableColumn, parent: TableColumn): boolean {
  const type = naturalType(child.type);
  return type === naturalType(parent.type) && type !== 'any';
}

/** The reference, or why there is none. */
function resolve(table: Table, key: ForeignKey, tables: readonly Table[]): Reference | string {
  const parent = tables.find(({ name }) => fold(name) === fold(key.parent));
  if (!parent) return `${JSON.stringify(key.parent)} is not among the tables`;
  const own = key.columns.map((name) => columnOf(table, name)!);
  const wanted = key.parentColumns.length > 0 ? key.parentColumns : parent.primaryKey;
  const other = wanted.flatMap((name) => columnOf(parent, name) ?? []);
  const parentColumns = other.map(({ name }) => name);
  if (other.length !== own.length || !parent.uniqueKeys.some((unique) => areSame(unique, parentColumns)))
    return `it refers to no key of ${JSON.stringify(parent.name)}`;
  const isDirect =
    areSame(parentColumns, parent.primaryKey) &&
    !parent.isKeyCollated &&
    own.every((column, at) => haveOneType(column, other[at]!));
  return { parent, columns: own.map(({ name }) => name), parentColumns, isDirect };
}

function referencesOf(table: Table, tables: readonly Table[], warnings: string[]): Reference[] {
  const references = table.foreignKeys.flatMap((key) => {
    const reference = resolve(table, key, tables);
    if (typeof reference !== 'string') return reference;
    const name = `(${key.columns.join(', ')}) of ${JSON.stringify(table.name)}`;
    warnings.push(`The foreign key ${name} gives no object property: ${reference}.`);
    return [];
  });
  const position = ({ columns }: Reference): number => table.columns.findIndex(({ name }) => name === columns[0]);
  return distinctBy(references, ({ parent, columns, parentColumns }) =>
    JSON.stringify([parent.name, columns, parentColumns]),
  ).sort((a, b) => position(a) - position(b));
}

function asLink(table: Table, references: readonly Reference[]): Link | undefined {
  const [from, to] = references;
  if (!from || !to || references.length > 2) return undefined;
  const all = table.columns.map(({ name }) => name);
  const isPure =
    areSame([...from.columns, ...to.columns], all) && (table.primaryKey.length === 0 || areSame(table.primaryKey, all));
  return isPure ? { table, from, to } : undefined;
}

export function analyse(chosen: readonly Table[], warnings: string[]): { entities: Entity[]; links: Link[] } {
  const tables = chosen.filter((table) => keyOf(table).length > 0);
  for (const { name } of chosen.filter((table) => !tables.includes(table)))
    warnings.push(
      `The table ${JSON.stringify(name)} was skipped: it has no primary key, and its columns hide the rowid.`,
    );
  const references = new Map(tables.map((table) => [table, referencesOf(table, tables, warnings)]));
  const referred = new Set([...references.values()].flat().map(({ parent }) => parent));
  const parents = new Map<Table, Table>();
  const descendsFrom = (table: Table | undefined, ancestor: Table): boolean =>
    table !== undefined && (table === ancestor || descendsFrom(parents.get(table), ancestor));

  const entities: Entity[] = [];
  const links: Link[] = [];
  for (const [table, all] of references) {
    const link = referred.has(table) ? undefined : asLink(table, all);
    if (link) {
      links.push(link);
      continue;
    }
    const inherits = all.find(
      ({ parent, columns, isDirect }) => isDirect && areSame(columns, table.primaryKey) && !descendsFrom(parent, table),
    );
    if (inherits) parents.set(table, inherits.parent);
    entities.push({
      table,
      key: keyOf(table),
      references: all.filter((other) => other !== inherits),
      ...(inherits && { inherits }),
    });
    if (table.primaryKey.length === 0) {
      const risk = 'its rows are named by their rowid, which VACUUM can change';
      warnings.push(`The table ${JSON.stringify(table.name)} has no primary key, so ${risk}.`);
    }
  }
  return { entities, links };
}
