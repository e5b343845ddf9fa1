import { type Client, createClient, type InArgs } from '@libsql/client/web';
import { invalidInput } from '../logic/errors.ts';
import type { SqlRow, SqlStatement } from '../sql/core/statement.ts';
import { type Column, type Database, type Mode, REFRESH_SCHEMA, whileBusy } from './database.ts';

const PATIENCE_MS = 10_000;

async function runBatch(client: Client, statements: readonly SqlStatement[], mode: Mode): Promise<SqlRow[][]> {
  const results = await client.batch(
    statements.map(({ sql, args }) => ({ sql, args: args as InArgs })),
    mode === 'read' ? 'read' : 'write',
  );
  return results.map(({ rows }) => rows as unknown as SqlRow[]);
}

async function runDescribe(client: Client, queries: readonly string[]): Promise<Column[][]> {
  const [, ...results] = await client.batch([REFRESH_SCHEMA, ...queries], 'read');
  return results.map(({ columns, columnTypes }) => columns.map((name, at) => ({ name, type: columnTypes[at] ?? '' })));
}

/** A database on sqld or Turso. It holds no connection, so a Worker can open one for each request. */
export function openRemote(url: string, authToken?: string): Database {
  if (!/^(libsql|https?|wss?):\/\//i.test(url) || !URL.canParse(url))
    throw invalidInput('The URL of a remote database starts with libsql://, https:// or http://.');
  const client = createClient({ url, ...(authToken && { authToken }) });
  return {
    batch: (statements, mode) => whileBusy(PATIENCE_MS, () => runBatch(client, statements, mode)),
    describe: (queries) => whileBusy(PATIENCE_MS, () => runDescribe(client, queries)),
    close: () => client.close(),
  };
}
