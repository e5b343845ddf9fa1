import type { Client } from '@libsql/client';
import { OntoliteError } from '../logic/errors.ts';
import { type Fetch, jsonOf, type Read, type SqlRow } from '../sql/core/statement.ts';
import { PageSize, TooLarge, translate } from './database.ts';
import { type SQL, sql } from './drizzle.cjs';
import { readJson } from './facts.ts';
import { LEDGER, refuseNewer, STORED_FORMAT } from './format.ts';
import { int, MAX_ARGUMENT, toStatement } from './orm.ts';

// A backup is lines of JSON: an opening, then each table's heading and pages of rows, then a checksum of all those.

export interface Opening {
  readonly ontolite: 'backup';
  readonly format: number;
}

export interface Heading {
  readonly table: string;
  readonly columns: readonly string[];
}

/** SQLite's own table of the ids that AUTOINCREMENT has given out. */
export const SEQUENCES = 'sqlite_sequence';

/** Starts the name of a table in which a restore collects its pages. */
export const SCRATCH = 'ontolite_restore_';

export const IS_OURS = sql`name GLOB 'ontolite_*'`;

export const readTableNames: Read<string[]> = readJson(sql`SELECT json_group_array(name)
  FROM (SELECT name FROM sqlite_schema WHERE type = 'table' AND ${IS_OURS} ORDER BY name)`);

export const holdsData = (table: string): boolean => table !== LEDGER && !table.startsWith(SCRATCH);

export const identifiers = (names: readonly string[]): SQL =>
  sql.join(
    names.map((name) => sql.identifier(name)),
    sql`, `,
  );

/** The checksum of some lines and one more. Web Crypto cannot hash a stream, so the hashes are chained. */
export async function checksumWith(checksum: string, line: string): Promise<string> {
  const hash = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(checksum + line));
  return Array.from(new Uint8Array(hash), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

const FIRST_PAGE = 100;
const KEEP_ALIVE_MS = 2000;

/** Each page fits in one argument of the statement that restores it, unless a single row does not. */
async function* pagesOf(fetch: Fetch, { table, columns }: Heading, key: readonly string[]): AsyncGenerator<string> {
  const [values, order] = [identifiers(columns), identifiers(key)];
  for (let after: string | undefined, size = new PageSize(FIRST_PAGE); ;) {
    const position = after && key.map((_, at) => sql`${after} ->> ${int(at)}`);
    const rest = sql`FROM ${sql.identifier(table)} ${position ? sql`WHERE (${order}) > ${position}` : sql``} ORDER BY ${order}`;
    const [page, last] = await size.fit(async (limit) => {
      const statement = toStatement(sql`SELECT
        (SELECT json_group_array(json_array(${values})) FROM (SELECT ${values} ${rest} LIMIT ${int(limit)})),
        (SELECT json_array(${order}) ${rest} LIMIT 1 OFFSET ${int(limit - 1)})`);
      const row = await fetch({
        statement,
        decode: ([first]) => [first![0] as string, first![1] as string | null] as const,
      });
      if (row[0].length > 2 * MAX_ARGUMENT && limit > 1) throw new TooLarge(undefined);
      return row;
    });
    if (page !== '[]') yield page;
    if (last === null) return;
    after = last;
    size.rows = Math.ceil(size.rows * Math.min(4, MAX_ARGUMENT / page.length));
  }
}

async function* contentOf(fetch: Fetch): AsyncGenerator<string> {
  const tables = await fetch(readTableNames);
  if (!tables.includes(LEDGER)) throw new OntoliteError('KB_NOT_FOUND', 'The database has no tables of Ontolite.');
  const format = await fetch(readJson<number>(sql`SELECT ${STORED_FORMAT}`));
  refuseNewer(format);
  yield JSON.stringify({ ontolite: 'backup', format } satisfies Opening);
  for (const table of tables.filter(holdsData)) {
    const columns = await fetch(
      readJson<[name: string, type: string, placeInKey: number][]>(
        sql`SELECT json_group_array(json_array(name, lower(type), pk)) FROM pragma_table_info(${table})`,
      ),
    );
    // SQLite's JSON rounds reals, and has no blobs.
    if (!columns.every(([, type]) => type === 'integer' || type === 'text'))
      throw new OntoliteError('UNSUPPORTED', `The table ${table} has a column that is neither integer nor text.`);
    const key = columns.filter(([, , place]) => place > 0).sort((a, b) => a[2] - b[2]);
    const heading: Heading = { table, columns: columns.map(([name]) => name) };
    yield JSON.stringify(heading);
    yield* pagesOf(fetch, heading, key.length > 0 ? key.map(([name]) => name) : ['rowid']);
  }
  yield JSON.stringify({ table: SEQUENCES, columns: ['name', 'seq'] } satisfies Heading);
  yield JSON.stringify(await fetch({ statement: toStatement(SEQUENCE_PAGE), decode: jsonOf<unknown> }));
}

export const SEQUENCE_PAGE = sql`SELECT json_group_array(json_array(name, seq))
  FROM (SELECT * FROM ${sql.raw(SEQUENCES)} WHERE ${IS_OURS} AND seq > 0 ORDER BY name)`;

function fail(error: unknown): never {
  throw translate(error);
}

/** The lines of a backup. One read transaction gives them all, so writes go on and none of them shows. */
export async function* backUp(client: Client): AsyncGenerator<string> {
  const transaction = await client.transaction('read').catch(fail);
  const fetch: Fetch = async ({ statement: { sql: text, args }, decode }) =>
    decode((await transaction.execute({ sql: text, args: [...args] }).catch(fail)).rows as unknown as SqlRow[]);
  // sqld forgets a transaction after ten idle seconds, and the reader of the lines may be slower than that.
  const keepAlive = setInterval(() => void transaction.execute('SELECT 1').catch(() => {}), KEEP_ALIVE_MS);
  try {
    let checksum = '';
    for await (const line of contentOf(fetch)) {
      checksum = await checksumWith(checksum, line);
      yield `${line}\n`;
    }
    // It fails if the server has ended the transaction, and later pages were read outside it.
    await transaction.commit().catch(fail);
    yield `${JSON.stringify({ checksum })}\n`;
  } finally {
    clearInterval(keepAlive);
    transaction.close();
  }
}
