import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { type Running, startSqld } from '../../scripts/local-worker.ts';
import { Ontolite } from '../../src/kb/ontolite.ts';
import type { Database } from '../../src/store/database.ts';
import { openEmbedded } from '../../src/store/embedded.ts';
import { migrate } from '../../src/store/migrate.ts';
import { openRemote } from '../../src/store/remote.ts';
import { BASE } from '../kb/support.ts';

/** The embedded libSQL and a real sqld, each with a way to make a knowledge base from TriG. */
export function useDatabases() {
  const databases = new Map<string, Database>();
  let folder: string;
  let sqld: Running;
  let made = 0;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'ontolite-'));
    sqld = await startSqld(folder);
    databases.set('embedded', openEmbedded('file::memory:')).set('sqld', openRemote(sqld.url));
    for (const database of databases.values()) await migrate(database);
  });
  afterAll(async () => {
    for (const database of databases.values()) database.close();
    await sqld.stop();
    rmSync(folder, { recursive: true });
  });
  return ['embedded', 'sqld'].map((name) => ({
    name,
    load: async (turtle: string) => {
      const kb = await new Ontolite(databases.get(name)!).createKb(`kb${made++}`, { base: BASE });
      await kb.import(`@prefix : <${BASE}> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . ${turtle}`, {
        format: 'TRIG',
      });
      return kb;
    },
  }));
}
