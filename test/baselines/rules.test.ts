// The backup was written by a release of format 1, which set rules and facets aside.
import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { Ontolite } from '../../src/kb/ontolite.ts';
import { upgrade } from '../../src/kb/upgrade.ts';
import { configureLimits } from '../../src/logic/limits.ts';
import { openEmbedded } from '../../src/store/embedded.ts';
import { migrate } from '../../src/store/migrate.ts';
import { restore } from '../../src/store/restore.ts';

const read = (name: string) => readFileSync(new URL(name, import.meta.url), 'utf8');

afterAll(() => configureLimits({}, ['unpackedBytes', 'planCost']));

test('rules and facets come alive on migration, unless the rules never end', async () => {
  configureLimits({ LIMIT_RULE_VALUES: 500 });
  const database = openEmbedded('file::memory:');
  const migrations = JSON.parse(read('recorded/migrations.json')).slice(0, 1);
  await migrate(database, migrations);
  await restore(database, read('rules-format-1.jsonl').split('\n'), { migrations });
  expect((await upgrade(database)).rereadings.filter(({ failure }) => failure)).toEqual([]);
  const [kb, endless] = ['rules', 'endless'].map((name) => new Ontolite(database).kb(name));
  const members = async (of, name: string) => {
    const { rows, complete } = await of.answers(`q(?x) :- <http://example.org/t#${name}>(?x)`);
    return [...rows.map(([iri]) => /\w+(?=>?$)/.exec(iri)[0]).sort(), complete];
  };

  expect([await members(kb, 'Heavy'), await members(kb, 'Light')]).toEqual([
    ['a', 'crate', true],
    ['b', true],
  ]);
  await kb.removeDocument((await kb.documents()).nodes.find(({ name }) => name === 'b.ofn').id);
  expect(await members(kb, 'Heavy')).toEqual(['a', true]);

  expect([await members(endless, 'Heavy'), await members(endless, 'Light')]).toEqual([
    ['a', 'crate', false],
    ['b', false],
  ]);
  expect((await endless.skipped()).nodes).toHaveLength(1);
  database.close();
});
