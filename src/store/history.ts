import type { Read } from '../sql/core/statement.ts';
import { PREDICATES_PER_KB } from './catalog.ts';
import { type Action, loggedForms, textsOf } from './change-recorder.ts';
import type { Database } from './database.ts';
import { type SQL, sql } from './drizzle.cjs';
import { readJson } from './facts.ts';
import { graphKey } from './forms.ts';
import { changedStatements, changes } from './history-tables.ts';
import { int, toStatement } from './orm.ts';
import { documents, forms } from './tables.ts';

export interface ChangeRow {
  readonly revision: number;
  readonly madeAt: string;
  readonly author: string;
  readonly action: typeof changes.$inferSelect.action;
  readonly isMaterialization: 0 | 1;
  readonly isListed: 0 | 1;
  readonly reverts: number | null;
  readonly added: number;
  readonly removed: number;
  readonly document: number | null;
  readonly documentName: string | null;
  readonly earlierName: string | null;
}

export type StatementRow = readonly [action: Action, shape: string, name: string, subject: string, object: string];

const readRows = (kb: number, condition: SQL, limit: number): Read<ChangeRow[]> =>
  readJson(sql`SELECT json_group_array(json_object('revision', revision, 'madeAt', made_at, 'author', author,
      'action', action, 'isMaterialization', is_materialization, 'isListed', is_listed, 'reverts', reverts,
      'added', added, 'removed', removed, 'document', document, 'documentName', document_name, 'earlierName', earlier_name))
    FROM (SELECT * FROM ${changes} WHERE kb = ${int(kb)} AND ${condition} ORDER BY revision DESC LIMIT ${int(limit)})`);

/** The newest first. */
export const readChanges = (kb: number, before: number, limit: number): Read<ChangeRow[]> =>
  readRows(kb, sql`revision < ${int(before)}`, limit);

export const readChange = (kb: number, revision: number): Read<ChangeRow[]> =>
  readRows(kb, sql`revision = ${int(revision)}`, 1);

/** The changes to a document after a revision, the newest first. */
export const readLaterChanges = (kb: number, document: number, after: number): Read<ChangeRow[]> =>
  readRows(kb, sql`revision > ${int(after)} AND document = ${int(document)}`, -1);

/** The statements of one revision, after a row or after a number of them. */
export function readChangedStatements(
  kb: number,
  revision: number,
  { after, limit, actions }: { after: StatementRow | number; limit: number; actions: readonly Action[] },
): Read<StatementRow[]> {
  const key = sql`action, shape, name, subject, object`;
  return readJson(sql`SELECT json_group_array(json_array(${key})) FROM (
    SELECT * FROM ${changedStatements} WHERE kb = ${int(kb)} AND revision = ${int(revision)}
      AND +action IN ${actions}
      ${typeof after === 'number' ? sql`` : sql`AND (${key}) > ${after}`}
    ORDER BY ${key} LIMIT ${int(limit)} OFFSET ${int(typeof after === 'number' ? after : 0)})`);
}

/** What a document has besides facts, as if it had just joined it. */
export const readDocumentTexts = (kb: number, document: number, skip: number, limit: number): Read<StatementRow[]> =>
  readJson(sql`SELECT json_group_array(json_array('joined', shape, name, '', ''))
    FROM (${textsOf(kb, document)} LIMIT ${int(limit)} OFFSET ${int(skip)})`);

/** The rows that a document has in `forms`, as if it had just brought them. */
export function readDocumentForms(kb: number, document: number, skip: number, limit: number): Read<StatementRow[]> {
  const rows = sql`SELECT *, ${graphKey('f')} AS graph FROM (SELECT * FROM ${forms} WHERE origin = ${int(document)}
    AND p >= ${int(kb * PREDICATES_PER_KB)} AND p < ${int((kb + 1) * PREDICATES_PER_KB)}
    ORDER BY p, s, o, g, spelling LIMIT ${int(limit)} OFFSET ${int(skip)}) f`;
  return readJson(
    sql`SELECT json_group_array(json_array('formed', shape, name, subject, '' || object)) FROM (${loggedForms(kb, rows)})`,
  );
}

export const readDocumentExists = (document: number): Read<0 | 1> =>
  readJson(sql`SELECT EXISTS (SELECT 1 FROM ${documents} WHERE id = ${int(document)})`);

/** Forgets the revisions before one, and tells how many they were. */
export async function pruneLog(database: Database, kb: number, before: number): Promise<number> {
  const deletions = [changedStatements, changes].map(
    (table) => sql`DELETE FROM ${table} WHERE kb = ${int(kb)} AND revision < ${int(before)}`,
  );
  const results = await database.batch([...deletions, sql`SELECT changes()`].map(toStatement), 'write');
  return results.at(-1)![0]![0] as number;
}
