import { jsonOf, type Read } from '../../sql/core/statement.ts';
import { IS_TABLE, isInternal, plainKeys, UNIQUE_KEYS } from './tables.ts';

export interface TableColumn {
  readonly name: string;
  readonly type: string;
  readonly isNotNull: boolean;
}

/** Its names are spelt as the constraint has them, and need not exist. */
export interface ForeignKey {
  readonly parent: string;
  readonly columns: readonly string[];
  /** Empty for the parent's primary key. */
  readonly parentColumns: readonly string[];
}

export interface Table {
  readonly name: string;
  /** A shadow table holds the data of a virtual one. Only an ordinary table has columns and keys here. */
  readonly kind: 'table' | 'view' | 'virtual' | 'shadow';
  readonly columns: readonly TableColumn[];
  readonly primaryKey: readonly string[];
  /** Whether the primary key has a collation, under which different texts are one key. */
  readonly isKeyCollated: boolean;
  readonly uniqueKeys: readonly (readonly string[])[];
  readonly foreignKeys: readonly ForeignKey[];
}

interface Details {
  readonly columns: readonly [position: number, name: string, type: string, notNull: number, placeInKey: number][];
  readonly collations: number;
  readonly keys: readonly (string | null)[][];
  readonly references: readonly [id: number, place: number, parent: string, from: string, to: string | null][];
}

const DETAILS = `json_object(
  'columns', json((SELECT json_group_array(json_array(cid, name, type, "notnull", pk)) FROM pragma_table_xinfo(m.name))),
  'collations', (
    SELECT count(*) FROM pragma_index_list(m.name) AS i, pragma_index_xinfo(i.name) AS c
    WHERE i.origin = 'pk' AND c."key" AND upper(c.coll) <> 'BINARY'),
  'keys', json(${UNIQUE_KEYS}),
  'references', json((SELECT json_group_array(json_array(id, seq, "table", "from", "to")) FROM pragma_foreign_key_list(m.name))))`;

const NO_DETAILS: Details = { columns: [], collations: 0, keys: [], references: [] };

function toTable(name: string, kind: Table['kind'], { columns, collations, keys, references }: Details): Table {
  // SQLite numbers foreign keys from the last that was declared.
  const ordered = references.toSorted((a, b) => b[0] - a[0] || a[1] - b[1]);
  return {
    name,
    kind,
    columns: columns
      .toSorted(([a], [b]) => a - b)
      .map(([, name, type, notNull]) => ({ name, type, isNotNull: notNull > 0 })),
    primaryKey: columns
      .filter((column) => column[4] > 0)
      .sort((a, b) => a[4] - b[4])
      .map(([, name]) => name),
    isKeyCollated: collations > 0,
    uniqueKeys: plainKeys(keys),
    foreignKeys: Array.from(Map.groupBy(ordered, ([id]) => id).values(), (pairs) => ({
      parent: pairs[0]![2],
      columns: pairs.map((pair) => pair[3]),
      parentColumns: pairs.flatMap((pair) => pair[4] ?? []),
    })),
  };
}

/** The user's tables and views, by name. */
export const readTables: Read<Table[]> = {
  statement: {
    sql: `SELECT json_group_array(json_array(m.name, l.type, json(CASE WHEN ${IS_TABLE} THEN ${DETAILS} END)))
      FROM pragma_table_list AS l CROSS JOIN sqlite_master AS m
      WHERE l.schema = 'main' AND m.name = l.name AND m.type IN ('table', 'view')`,
    args: [],
  },
  decode: (rows) =>
    jsonOf<[string, Table['kind'], Details | null][]>(rows)
      .filter(([name]) => !isInternal(name))
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([name, kind, details]) => toTable(name, kind, (kind === 'table' && details) || NO_DETAILS)),
};
