// The schema of the user's own tables. Functions stand in for PRAGMA statements, so that one statement reads it all.
import { distinctBy } from '../../logic/collections.ts';
import { jsonOf, type Read } from '../../sql/core/statement.ts';

export interface Relation {
  readonly name: string;
  readonly kind: 'table' | 'view' | 'virtual';
  /** Of a table, in the order of `*`. */
  readonly columns: readonly string[];
  /** The CREATE statement of a view or a virtual table. */
  readonly definition: string | null;
}

/** Whether a table of this name would be Ontolite's or the database's own. */
export const isInternal = (name: string): boolean => /^(?:ontolite|sqlite|libsql)_/i.test(name);

// Asking for the columns of a broken view, or of a virtual table whose module is missing, would fail.
export const IS_TABLE = "m.type = 'table' AND m.rootpage > 0";

/** JSON: the primary key and the unique indexes of the table `m`. A collation can only make more values equal. */
export const UNIQUE_KEYS = `(
  SELECT json_group_array(json(names)) FROM (
    SELECT (SELECT json_group_array(name) FROM (SELECT name FROM pragma_table_xinfo(m.name) WHERE pk > 0 ORDER BY pk)) AS names
    UNION ALL
    SELECT (SELECT json_group_array(name) FROM pragma_index_info(i.name))
    FROM pragma_index_list(m.name) AS i WHERE i."unique" AND NOT i.partial))`;

/** An index on an expression has a column without a name. */
export const plainKeys = (keys: readonly (string | null)[][]): string[][] =>
  distinctBy(
    keys.filter((key): key is string[] => key.length > 0 && !key.includes(null)).map((key) => [...new Set(key)]),
    (key) => JSON.stringify(key.toSorted()),
  );

/** For each of the user's tables, the sets of columns in which no two rows agree, unless one has a NULL. */
export const readUniqueKeys: Read<Record<string, string[][]>> = {
  statement: {
    sql: `SELECT json_group_array(json_array(m.name, json(${UNIQUE_KEYS}))) FROM sqlite_master AS m WHERE ${IS_TABLE}`,
    args: [],
  },
  decode: (rows) =>
    Object.fromEntries(
      jsonOf<[string, (string | null)[][]][]>(rows)
        .filter(([name]) => !isInternal(name))
        .map(([name, keys]) => [name, plainKeys(keys)]),
    ),
};

export const readRelations: Read<Relation[]> = {
  statement: {
    sql: `SELECT json_group_array(json_object(
        'name', m.name,
        'kind', CASE WHEN ${IS_TABLE} THEN 'table' WHEN m.type = 'view' THEN 'view' ELSE 'virtual' END,
        'columns', json(CASE WHEN ${IS_TABLE} THEN (SELECT json_group_array(name) FROM pragma_table_xinfo(m.name)) ELSE '[]' END),
        'definition', CASE WHEN ${IS_TABLE} THEN NULL ELSE m.sql END))
      FROM sqlite_master AS m WHERE m.type IN ('table', 'view')`,
    args: [],
  },
  decode: (rows) => jsonOf<Relation[]>(rows).filter(({ name }) => !isInternal(name)),
};
