import { invalidInput } from '../../logic/errors.ts';
import { columnsIn, type TermMap } from '../../logic/mappings.ts';
import { delimit } from './term-maps.ts';

/** The rows of a triples map, and the subject that each gives. */
export interface Side {
  /** The name of its table or view, as SQL, if it has no query of its own. */
  readonly table?: string;
  readonly source: string;
  readonly subject: TermMap;
}

export interface JoinCondition {
  readonly child: string;
  readonly parent: string;
}

const QUOTED_OR_COMMENT = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|(--[^\n]*|\/\*[^]*?(?:\*\/|$))/g;

/** A comment or a semicolon at its end would take the closing parenthesis with it. */
const enclosable = (sql: string): string =>
  sql
    .replaceAll(QUOTED_OR_COMMENT, (token, comment?: string) => (comment === undefined ? token : ' '))
    .trim()
    .replace(/;[\s;]*$/, '');

const relation = ({ table, source }: Side): string => table ?? `(${enclosable(source)})`;

const spelling = (side: Side): string =>
  side.table?.toLowerCase() ??
  enclosable(side.source)
    .trim()
    .replaceAll(/('[^']*'|"[^"]*")|\s+/g, (_, quoted?: string) => quoted ?? ' ');

/** SQLite takes names that differ only in the case of ASCII letters for one. */
const aliasOf = (side: string, column: string): string =>
  `${side}_${column.replaceAll(/[A-Z]/g, (letter) => letter.toLowerCase())}`;

function renamed(map: TermMap, side: string): TermMap {
  if (map.kind === 'constant') return map;
  if (map.kind === 'column') return { ...map, column: aliasOf(side, map.column) };
  return { ...map, columns: map.columns.map((column) => aliasOf(side, column)) };
}

/** R2RML's joint query, cut down to the columns of the two subjects, whose names may otherwise clash. */
export function join(
  child: Side,
  parent: Side,
  conditions: readonly JoinCondition[],
): { source: string; subject: TermMap; object: TermMap } {
  if (conditions.length === 0) {
    if (spelling(child) === spelling(parent))
      return { source: child.source, subject: child.subject, object: parent.subject };
    throw invalidInput('Its parent triples map has another logical table, so rr:joinCondition is needed.');
  }
  const columns = new Map<string, string>();
  for (const [name, { subject }] of Object.entries({ child, parent }))
    for (const column of columnsIn(subject)) columns.set(aliasOf(name, column), `${name}.${delimit(column)}`);
  const list = Array.from(columns, ([alias, column]) => `${column} AS ${delimit(alias)}`).join(', ') || '1';
  const on = conditions.map((pair) => `child.${delimit(pair.child)} = parent.${delimit(pair.parent)}`).join(' AND ');
  return {
    source: `SELECT ${list} FROM ${relation(child)} AS child JOIN ${relation(parent)} AS parent ON ${on}`,
    subject: renamed(child.subject, 'child'),
    object: renamed(parent.subject, 'parent'),
  };
}
