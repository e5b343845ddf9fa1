import { readdirSync, readFileSync } from 'node:fs';
import { buildSchema, findBreakingChanges } from 'graphql';
import { describe, expect, test } from 'vitest';
import { SDL } from '../../src/api/graphql/sdl.generated.ts';
import { upgrade } from '../../src/kb/upgrade.ts';
import { FORMAT } from '../../src/store/format.ts';
import { migrate } from '../../src/store/migrate.ts';
import { MIGRATIONS } from '../../src/store/migrations.generated.ts';
import { restore } from '../../src/store/restore.ts';
import { backupOf, contentOf, run, STORES, useStores } from '../durability/stores.ts';
import { laterMigrations } from '../durability/workloads.ts';
import { createOwnTable, examine } from './sample.ts';

const stores = useStores();

const RECORDED = new URL('recorded/', import.meta.url);
const recorded = (name: string) => readFileSync(new URL(name, RECORDED), 'utf8');
const FORMATS = readdirSync(RECORDED).flatMap((name) => /^format-(\d+)/.exec(name)?.slice(1).map(Number) ?? []);

test('the GraphQL schema breaks no program that was written against the recorded one', () => {
  expect(findBreakingChanges(buildSchema(recorded('schema.graphql')), buildSchema(SDL))).toEqual([]);
});

test('the recorded migrations are unchanged, and have a recorded database', () => {
  const migrations = JSON.parse(recorded('migrations.json'));
  expect(MIGRATIONS.slice(0, migrations.length)).toEqual(migrations);
  expect(FORMATS).toContain(migrations.length);
});

describe.for(STORES)('on %s', (store) => {
  test.for(FORMATS)('a database of format %i is migrated, and has all that it had', async (format) => {
    const database = stores.open(await stores.blank(store));
    const migrations = JSON.parse(recorded('migrations.json')).slice(0, format);
    await migrate(database, migrations);
    await restore(database, recorded(`format-${format}.jsonl`).split('\n'), { migrations });
    await createOwnTable(database);
    expect(await upgrade(database)).toMatchObject({ from: format, to: FORMAT });
    expect(await examine(database)).toEqual({
      ships: ['fram', 'ship-1', 'ship-2'],
      ports: ['oslo'],
      old: ['Fram "ø" \u2028 🚢'],
      isSubClass: true,
      // Format 1 had its union listed here.
      skipped: [],
      isUnionUsed: true,
      documents: ['harbour', 'ferries'],
      log: ['UPDATE', 'UPDATE', 'IMPORT', 'IMPORT'],
      shipParts: ['hull', 'keel'],
      isConsistent: false,
      access: ['parts', 'reader'],
      reverted: 1,
      removed: 1,
      refused: 'INCONSISTENT',
      afterRetraction: ['hull'],
    });
  });

  test('a newer format is refused, also by a server that was already running', async () => {
    const { url, ontolite, kb, database } = await stores.create(store);
    await kb.assert({ facts: ['A(a)'] });
    const before = await contentOf(database);
    const starts = await Promise.all([1, 2].map(() => migrate(stores.open(url), laterMigrations(1))));
    expect(starts.map(({ from }) => from - FORMAT).sort((a, b) => a - b)).toEqual([0, 1]);
    const refusal = { code: 'UNAVAILABLE', message: expect.stringMatching(`format ${FORMAT + 1}, .* Upgrade`) };
    for (const attempt of [
      () => migrate(database),
      () => kb.assert({ facts: ['A(b)'] }),
      () => kb.countInstances('A'),
      () => ontolite.createKb('other'),
      () => ontolite.dropKb('default'),
      () => backupOf(url),
    ])
      await expect(attempt()).rejects.toMatchObject(refusal);
    expect(await contentOf(database)).toEqual(before);
    await run(database, 'ALTER TABLE ontolite_kbs RENAME COLUMN policy TO later');
    await expect(kb.countInstances('A')).rejects.toMatchObject(refusal);
  });
});
