import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import type { KnowledgeBase } from '../../src/kb/knowledge-base.ts';
import { Ontolite } from '../../src/kb/ontolite.ts';
import type { Database } from '../../src/store/database.ts';
import { FORMAT } from '../../src/store/format.ts';
import { startWriter } from './processes.ts';
import { expectWhole, run, RUNS, select, STORES, tablesOf, useStores } from './stores.ts';
import { largeDocument, LONG, range, STAGED } from './workloads.ts';

const stores = useStores();

const rows = async (kb: KnowledgeBase, query: string) =>
  (await kb.answers(query, { first: 10_000 })).rows.flat().map(String).sort();

/** The version that all the rows have. */
async function versionOfRows(kb: KnowledgeBase) {
  const names = await rows(kb, 'q(?x) :- Row(?x)');
  const versions = new Set(names.map((name) => Number(/\d+/.exec(name)![0])));
  expect([names.length, versions.size]).toEqual([STAGED, 1]);
  return [...versions][0]!;
}

/** For each workload of writer.ts: what it starts from, and how many of its writes the database has, each in full. */
const WORKLOADS: Record<
  string,
  Record<'prepare' | 'saved', (kb: KnowledgeBase, database: Database) => Promise<unknown>>
> = {
  writes: {
    prepare: (kb) => kb.assert({ axioms: ['r some Last SubClassOf Newest'] }),
    async saved(kb) {
      const count = (await kb.describe()).revision - 1;
      expect(await rows(kb, 'q(?x) :- Row(?x)')).toEqual(
        range(count)
          .map((at) => `w${at + 1}`)
          .sort(),
      );
      expect(await rows(kb, 'q(?x, ?y) :- Newest(?x), Last(?y)')).toEqual([`v${count}`, `w${count}`]);
      return count;
    },
  },
  import: { prepare: (kb) => kb.import('A(a)'), saved: versionOfRows },
  materialize: {
    async prepare(kb, database) {
      await run(
        database,
        'CREATE TABLE rows (id integer PRIMARY KEY, version integer)',
        `INSERT INTO rows SELECT value, 0 FROM json_each('${JSON.stringify(range(STAGED))}')`,
      );
      await kb.assertMappings([{ id: 'rows', source: 'SELECT * FROM rows', target: `:r{version}-{id}${LONG} a :Row` }]);
    },
    saved: versionOfRows,
  },
  migration: {
    prepare: (kb) => kb.assert({ facts: ['A(a)'] }),
    async saved(_, database) {
      const count = Number((await select(database, 'SELECT max(version) FROM ontolite_migrations'))[0]) - FORMAT;
      expect((await tablesOf(database)).filter((name) => name.includes('later'))).toEqual([`ontolite_later_${count}`]);
      const counts = [`ontolite_later_${count}`, 'ontolite_facts'].map((table) => `SELECT count(*) FROM ${table}`);
      expect(await select(database, ...counts)).toEqual([['20000'], ['1']]);
      return count;
    },
  },
};

const LEFTOVERS = `SELECT 'staging' FROM ontolite_stagings UNION SELECT 'staged' FROM ontolite_staged
  UNION SELECT 'term' FROM ontolite_terms WHERE id NOT IN (SELECT s FROM ontolite_facts)`;

const AN_HOUR_PASSES = 'UPDATE ontolite_stagings SET active_at = active_at - 3601';

describe.for(STORES)('on %s', (store) => {
  test.for(Object.keys(WORKLOADS))(
    'a kill during %s loses nothing acknowledged, and leaves nothing half done',
    async (name) => {
      const { prepare, saved } = WORKLOADS[name]!;
      for (const _ of range(RUNS)) {
        const { url, kb, database } = await stores.create(store);
        await prepare(kb, database);
        database.close();
        const writer = startWriter(url, name);
        let acknowledged = (await writer.next()) ?? expect.unreachable(await writer.ended);
        // Timing one write spreads the kills over the next, however fast the machine is.
        const start = performance.now();
        acknowledged = await writer.next();
        await sleep(Math.random() * 1.2 * (performance.now() - start));
        if (store === 'sqld' && Math.random() < 0.5) await stores.crashServer();
        writer.child.kill('SIGKILL');
        for (let number; (number = await writer.next());) acknowledged = number;

        const reopened = stores.open(url);
        // sqld may still be running the last batch of a client that is gone.
        await run(reopened, AN_HOUR_PASSES);
        const survivor = new Ontolite(reopened).kb();
        expect([acknowledged, acknowledged + 1]).toContain(await saved(survivor, reopened));
        await expectWhole(reopened);
        if (name === 'migration') continue;
        await run(reopened, AN_HOUR_PASSES);
        await survivor.assert({ facts: ['A(b)'] });
        expect(await select(reopened, LEFTOVERS)).toEqual([[]]);
      }
    },
  );

  test('any write clears away what was staged over an hour ago, and nothing younger', async () => {
    const { url, kb, database } = await stores.create(store);
    for (const version of [1, 2]) {
      const dying = stores.open(url);
      const batch = dying.batch.bind(dying);
      vi.spyOn(dying, 'batch').mockImplementation((statements, mode) =>
        statements.some(({ sql }) => /delete from "ontolite_stagings"/i.test(sql))
          ? Promise.reject(new Error('Killed'))
          : batch(statements, mode),
      );
      await expect(new Ontolite(dying).kb().import(largeDocument(version))).rejects.toThrow('Killed');
    }
    await kb.assert({ facts: ['A(a)'] });
    expect(await select(database, LEFTOVERS)).toEqual([['staged', 'staging', 'term']]);
    expect(await kb.counts()).toMatchObject({ facts: 1 });
    expect([await kb.countInstances('Thing'), await kb.individual(`r1-0${LONG}`)]).toEqual([1, null]);
    await run(database, AN_HOUR_PASSES);
    await kb.assert({ facts: ['A(b)'] });
    expect(await select(database, LEFTOVERS)).toEqual([[]]);
    expect(await rows(kb, 'q(?x) :- A(?x)')).toEqual(['a', 'b']);
  });
});
