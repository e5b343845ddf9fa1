import { readFileSync } from 'node:fs';
import { createClient } from '@libsql/client';
import { describe, expect, test, vi } from 'vitest';
import { backUp, checksumWith } from '../../src/store/backup.ts';
import type { Database } from '../../src/store/database.ts';
import { FORMAT } from '../../src/store/format.ts';
import { restore } from '../../src/store/restore.ts';
import { fill } from '../baselines/sample.ts';
import { backupOf, contentOf, expectWhole, run, select, STORES, tablesOf, useStores } from './stores.ts';
import { largeDocument, laterMigrations } from './workloads.ts';

const stores = useStores();

/** Every row of every table, read without the code under test. A restore moves the two numbers that caches go by. */
async function rowsOf(database: Database) {
  const tables: Record<string, string[]> = {};
  for (const table of [...(await tablesOf(database)), 'sqlite_sequence']) {
    const [columns] = await select(database, `SELECT name FROM pragma_table_info('${table}')`);
    const kept = columns!.filter((name) => !['schema_revision', 'tbox_revision'].includes(name));
    const values = kept.map((name) => `typeof("${name}"), hex("${name}")`).join();
    const where = table === 'sqlite_sequence' ? 'WHERE seq > 0' : '';
    tables[table] = (await select(database, `SELECT ${values} FROM ${table} ${where}`))[0]!;
  }
  return tables;
}

async function signed(lines: string[]) {
  let checksum = '';
  for (const line of lines) checksum = await checksumWith(checksum, line);
  return [...lines, JSON.stringify({ checksum })];
}

test('the commands take every row from a file to sqld and back', async () => {
  const cli = stores.workspace;
  const [first, remote, last] = [
    await stores.create('embedded'),
    await stores.blank('sqld'),
    await stores.blank('embedded'),
  ];
  await fill(first.database);
  await first.kb.import(largeDocument(1));
  await first.ontolite.createKb('dropped');
  await first.ontolite.dropKb('dropped');
  const rows = await rowsOf(first.database);
  const on = (LIBSQL_URL: string, args: string[], input = '') => cli.run(args, { env: { LIBSQL_URL }, input });

  expect(await on(first.url, ['backup', 'all.gz'])).toMatchObject({ code: 0, stderr: '' });
  expect(readFileSync(cli.path('all.gz'))[0]).toBe(0x1f);
  expect(await on(remote, ['restore', 'all.gz'])).toMatchObject({ code: 0, stdout: 'Restored 3 knowledge bases.\n' });
  expect(await rowsOf(stores.open(remote))).toEqual(rows);
  const { stdout } = await on(remote, ['backup', '-']);
  expect(await on(last, ['restore', '-'], stdout.replaceAll('\n', '\r\n'))).toMatchObject({ code: 0, stderr: '' });
  expect(await rowsOf(stores.open(last))).toEqual(rows);
  expect(await on(last, ['restore', 'all.gz'])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^CONFLICT.*--replace/),
  });
});

describe.for(STORES)('on %s', (store) => {
  test('a backup is of one moment, whatever is written meanwhile', async () => {
    const { url, kb, database } = await stores.create(store);
    await kb.assert({ axioms: ['A SubClassOf B'], facts: ['A(a)'] });
    const before = await contentOf(database);
    const [client, lines] = [createClient({ url }), [] as string[]];
    for await (const line of backUp(client))
      if (lines.push(line.trimEnd()) % 6 === 1) await kb.assert({ facts: [`C${lines.length}(c${lines.length})`] });
    client.close();
    expect(await contentOf(database)).not.toEqual(before);
    await restore(database, lines, { replace: true });
    expect(await contentOf(database)).toEqual(before);
    await expectWhole(database);
  });

  test('a bad backup changes nothing', async () => {
    const { url, kb, database } = await stores.create(store);
    await run(database, 'CREATE TABLE mine (name text)');
    await kb.assert({ facts: ['A(a)'] });
    const lines = await backupOf(url);
    await kb.assert({ facts: ['A(b)'] });
    const before = await backupOf(url);
    const cases: [string[], string, RegExp][] = [
      [[], 'INVALID_INPUT', /not a backup/],
      [['A(a)'], 'INVALID_INPUT', /not a backup/],
      [lines.slice(0, -1), 'INVALID_INPUT', /cut short/],
      [lines.map((line) => line.replace('kb#a', 'kb#z')), 'INVALID_INPUT', /damaged/],
      [[...lines, ...lines], 'INVALID_INPUT', /after its end/],
      [await signed([lines[0]!, '{"table":"mine","columns":["name"]}', '[["x"]]']), 'INVALID_INPUT', /damaged/],
      [await signed([lines[0]!, '{"table":"ontolite_kbs","columns":["x"]}', '[[1]]']), 'INVALID_INPUT', /does not fit/],
      [[JSON.stringify({ ontolite: 'backup', format: FORMAT + 1 })], 'UNSUPPORTED', /Upgrade/],
    ];
    for (const [bad, code, message] of cases)
      await expect(restore(database, bad, { replace: true })).rejects.toMatchObject({
        code,
        message: expect.stringMatching(message),
      });
    expect(await backupOf(url)).toEqual(before);
    expect((await tablesOf(database)).join()).not.toContain('restore');
  });

  test('a write that arrives during a restore is not overwritten', async () => {
    const { url, kb, database } = await stores.create(store);
    const lines = await backupOf(url);
    async function* slowly() {
      yield* lines;
      await kb.assert({ facts: ['A(a)'] });
    }
    await expect(restore(database, slowly())).rejects.toMatchObject({ code: 'CONFLICT' });
    expect(await kb.countInstances('A')).toBe(1);
  });

  test('a running server answers from what was restored, although the revisions are the same', async () => {
    const other = await stores.create('embedded');
    await other.kb.assert({ axioms: ['A SubClassOf C'], facts: ['A(a)'] });
    const { kb, database } = await stores.create(store);
    await kb.assert({ axioms: ['A SubClassOf B'], facts: ['A(a)'] });
    expect(await kb.countInstances('B')).toBe(1);
    await restore(database, await backupOf(other.url), { replace: true });
    expect([await kb.countInstances('B'), await kb.countInstances('C')]).toEqual([0, 1]);
  });

  test('an import that a restore interrupts fails, and leaves nothing', async () => {
    const { url, kb, database } = await stores.create(store);
    const [other, batch] = [stores.open(url), database.batch.bind(database)];
    const spy = vi.spyOn(database, 'batch').mockImplementation(async (statements, mode) => {
      if (statements.some(({ sql }) => sql.includes('ontolite_guard'))) {
        spy.mockRestore();
        expect(await select(other, 'SELECT count(*) FROM ontolite_stagings')).toEqual([['1']]);
        await restore(other, await backupOf(url), { replace: true });
      }
      return batch(statements, mode);
    });
    await expect(kb.import(largeDocument(1))).rejects.toMatchObject({ code: 'CONFLICT' });
    expect(await select(database, 'SELECT 1 FROM ontolite_terms UNION SELECT 2 FROM ontolite_staged')).toEqual([[]]);
  });

  test('a later Ontolite migrates the backup that it restores', async () => {
    const { url, kb, database } = await stores.create(store);
    await kb.assert({ facts: ['A(a)'] });
    const [before, lines] = [await contentOf(database), await backupOf(url)];
    await restore(database, lines, { replace: true, migrations: laterMigrations(1) });
    expect(await contentOf(database)).toEqual(before);
    expect(await select(database, 'SELECT count(*) FROM ontolite_later_1')).toEqual([['20000']]);
  });
});
