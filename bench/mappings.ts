// Queries over mapped tables, live against materialized.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { createClient } from '@libsql/client/sqlite3';
import type { Answers } from '../src/kb/read/answers.ts';
import { mappedTables } from './support/data.ts';
import { importInto, kbIn, open, prepared } from './support/databases.ts';
import { geometricMean, race, timed } from './support/measure.ts';
import { atMost, checkSame, heading, row } from './support/report.ts';

const linesOf = ({ terms }: Answers): string[] => terms.map((found) => JSON.stringify(found));

const STATEMENTS_AT_ONCE = 100;

/** In pieces, since the client takes quadratic time over a long script. */
async function runDump(file: string, dump: string): Promise<void> {
  const statements = dump.replace(/^(BEGIN TRANSACTION|COMMIT);$/gm, '').split(/(?<=;\n)(?=INSERT INTO )/);
  const client = createClient({ url: pathToFileURL(file).href, concurrency: 1 });
  await client.execute('PRAGMA foreign_keys = OFF');
  const transaction = await client.transaction('write');
  for (let at = 0; at < statements.length; at += STATEMENTS_AT_ONCE)
    await transaction.executeMultiple(statements.slice(at, at + STATEMENTS_AT_ONCE).join(''));
  await transaction.commit();
  client.close();
}

export async function run(): Promise<void> {
  const { sql, documents, queries } = mappedTables();
  async function map(file: string): Promise<void> {
    await runDump(file, readFileSync(sql, 'utf8'));
    await importInto(file, documents);
  }
  async function materialize(file: string): Promise<void> {
    await map(file);
    const database = open(file);
    console.log(`materialize: ${Math.round(await timed(() => kbIn(database).materialize()))} ms`);
    database.close();
  }
  const databases = [open(await prepared('live', map)), open(await prepared('materialized', materialize))] as const;
  const [live, stored] = [kbIn(databases[0]), kbIn(databases[1])];

  heading('Query', 'Rows', 'Live, ms', 'Stored, ms', 'Ratio');
  const ratios = [];
  for (const [name, query] of queries) {
    const onTables = (): Promise<Answers> => live.answers(query, { first: 100_000 });
    const onFacts = (): Promise<Answers> => stored.answers(query, { first: 100_000 });
    const found = await onTables();
    if (found.pageInfo.hasNextPage) throw new Error(`${name} has more answers than are compared.`);
    checkSame(name, linesOf(found), linesOf(await onFacts()));
    const [liveMs, storedMs] = await race(3, [onTables, onFacts]);
    ratios.push(liveMs / storedMs);
    row(name, found.rows.length, liveMs, storedMs, liveMs / storedMs);
  }
  atMost('live / stored, geometric mean', geometricMean(ratios), 3);
  for (const database of databases) database.close();
}
