// recorded/cases-1.jsonl is a backup made by the release of format 1, which skipped the union that contradicts its facts.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Ontolite } from '../../src/kb/ontolite.ts';
import { upgrade } from '../../src/kb/upgrade.ts';
import { migrate } from '../../src/store/migrate.ts';
import { MIGRATIONS } from '../../src/store/migrations.generated.ts';
import { restore } from '../../src/store/restore.ts';
import { STORES, useStores } from '../durability/stores.ts';

const stores = useStores();

const BACKUP = readFileSync(new URL('recorded/cases-1.jsonl', import.meta.url), 'utf8').split('\n');

test.for(STORES)('on %s, a contradiction by cases is named by the migration, listed and retracted', async (store) => {
  const database = stores.open(await stores.blank(store));
  const migrations = MIGRATIONS.slice(0, 1);
  await migrate(database, migrations);
  await restore(database, BACKUP, { migrations });
  expect((await upgrade(database)).rereadings).toMatchObject([{ kb: 'default', isConsistent: false }]);

  const kb = new Ontolite(database).kb();
  expect(await kb.counts()).toMatchObject({ axioms: 4, facts: 3 });
  const { conflicts } = await kb.consistency();
  expect(conflicts.map(({ facts }) => facts.toSorted())).toEqual([['Pet(aibo)', 'Robot(aibo)']]);
  await kb.retract({ facts: ['Pet(aibo)'] });
  expect(await kb.answers('q(?x) :- Mammal(?x)')).toMatchObject({ rows: [['rex']], complete: true });
});
