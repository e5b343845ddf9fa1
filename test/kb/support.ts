import { afterAll, beforeAll } from 'vitest';
import { Ontolite } from '../../src/kb/ontolite.ts';
import type { Database } from '../../src/store/database.ts';
import { openEmbedded } from '../../src/store/embedded.ts';
import { migrate } from '../../src/store/migrate.ts';

export const BASE = 'http://example.org/t#';

/** A libSQL database in memory for one test file, and a way to make knowledge bases in it. */
export function useDatabase() {
  let database: Database;
  let made = 0;
  beforeAll(async () => {
    database = openEmbedded('file::memory:');
    await migrate(database);
  });
  afterAll(() => database.close());

  async function create({ axioms = [] as string[], facts = [] as string[], accept = false, uniqueNames = true } = {}) {
    const name = `kb${made++}`;
    const ontolite = new Ontolite(database);
    const kb = await ontolite.createKb(name, {
      base: BASE,
      uniqueNames,
      onInconsistency: accept ? 'ACCEPT' : 'REJECT',
    });
    if (axioms.length + facts.length > 0) await kb.assert({ axioms, facts });
    return Object.assign(kb, {
      name,
      /** The same knowledge base as an isolate with an empty cache sees it. */
      cold: () => new Ontolite(database).kb(name),
      drop: () => ontolite.dropKb(name),
      rows: async (query: string) => (await kb.answers(query)).rows.map((row) => row.join(' ')).sort(),
    });
  }
  return { create, database: () => database };
}

export async function text(chunks: AsyncIterable<string>) {
  return (await Array.fromAsync(chunks)).join('');
}
