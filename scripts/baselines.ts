// Records the GraphQL schema, and a database of the current format, for the tests that guard compatibility.
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createClient } from '@libsql/client';
import { buildSchema, lexicographicSortSchema, printSchema } from 'graphql';
import { SDL } from '../src/api/graphql/sdl.generated.ts';
import { backUp } from '../src/store/backup.ts';
import { openEmbedded } from '../src/store/embedded.ts';
import { FORMAT } from '../src/store/format.ts';
import { migrate } from '../src/store/migrate.ts';
import { MIGRATIONS } from '../src/store/migrations.generated.ts';
import { fill } from '../test/baselines/sample.ts';

const RECORDED = new URL('../test/baselines/recorded/', import.meta.url);

function record(name: string, text: string): void {
  writeFileSync(new URL(name, RECORDED), text);
  console.log(`Wrote test/baselines/recorded/${name}.`);
}

async function sampleBackup(): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'ontolite-'));
  const url = pathToFileURL(join(folder, 'sample.db')).href;
  const [database, client] = [openEmbedded(url), createClient({ url })];
  try {
    await migrate(database);
    await fill(database);
    return (await Array.fromAsync(backUp(client))).join('');
  } finally {
    client.close();
    database.close();
    rmSync(folder, { recursive: true });
  }
}

const backup = await sampleBackup();
// Those of earlier formats stay. One of a later format is from migrations that have been squashed.
for (const name of readdirSync(RECORDED))
  if (Number(/^format-(\d+)/.exec(name)?.[1]) > FORMAT) rmSync(new URL(name, RECORDED));
record(`format-${FORMAT}.jsonl`, backup);
record('migrations.json', `${JSON.stringify(MIGRATIONS, null, 2)}\n`);
record('schema.graphql', `${printSchema(lexicographicSortSchema(buildSchema(SDL)))}\n`);
