import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import type { Database, Mode } from '../../src/store/database.ts';
import { openEmbedded } from '../../src/store/embedded.ts';
import { withStager } from '../../src/store/stager.ts';
import { databaseWith, run } from './support.ts';

const one = async (database: Database, sql: string, args: (string | number)[] = [], mode: Mode = 'read') =>
  (await database.batch([{ sql, args }], mode))[0];

function newFile() {
  const folder = mkdtempSync(join(tmpdir(), 'ontolite ü#'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return pathToFileURL(join(folder, 'kb.db')).href;
}

test('a statement that is run again sees new arguments, rows and columns', async () => {
  const database = await databaseWith('CREATE TABLE t (a); INSERT INTO t VALUES (1), (2)');
  const above = (least: number) => one(database, 'SELECT * FROM t WHERE a > ?', [least]);
  expect(await above(0)).toEqual([[1], [2]]);
  expect(await above(1)).toEqual([[2]]);
  await run(database, "ALTER TABLE t ADD b DEFAULT 'x'; INSERT INTO t (a) VALUES (3)");
  expect(await above(2)).toEqual([[3, 'x']]);
  await run(database, 'DROP TABLE t');
  await expect(above(2)).rejects.toMatchObject({ code: 'SQLITE_ERROR', message: 'no such table: t' });
});

test('a batch that fails leaves nothing, and its statements work afterwards', async () => {
  const database = await databaseWith('CREATE TABLE t (a CHECK (a > 0))');
  const insert = (...values: number[]) =>
    database.batch(
      values.map((value) => ({ sql: 'INSERT INTO t VALUES (?)', args: [value] })),
      'write',
    );
  await expect(insert(1, 0)).rejects.toThrow('CHECK constraint failed');
  await insert(2);
  expect(await one(database, 'SELECT a FROM t')).toEqual([[2]]);
});

test('an integer is never rounded, and a closed database answers nothing', async () => {
  const database = await databaseWith('CREATE TABLE t (a)');
  expect(await one(database, 'SELECT 9007199254740991')).toEqual([[2 ** 53 - 1]]);
  await expect(one(database, 'SELECT 9007199254740993')).rejects.toMatchObject({ cause: expect.any(RangeError) });
  database.close();
  await expect(one(database, 'SELECT 9007199254740991')).rejects.toMatchObject({ code: 'UNAVAILABLE' });
});

test.each(['file:', 'file://elsewhere/kb.db', 'file:kb.db?mode=ro', 'file:%zz'])('%s is refused', (url) => {
  expect(() => openEmbedded(url)).toThrow(expect.objectContaining({ code: 'UNAVAILABLE' }));
});

test('the staging thread writes to the same file, and its errors keep their code', async () => {
  const url = newFile();
  const database = withStager(openEmbedded(url), url);
  onTestFinished(() => database.close());
  await run(database, 'CREATE TABLE t (a)');
  expect(await one(database, 'INSERT INTO t VALUES (?) RETURNING a', ['é'], 'staging')).toEqual([['é']]);
  await expect(one(database, 'DELETE FROM missing', [], 'staging')).rejects.toMatchObject({ code: 'SQLITE_ERROR' });
  expect(await one(database, 'SELECT a FROM t')).toEqual([['é']]);
});
