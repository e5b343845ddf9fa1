// A process that writes until it is killed, and prints the number of each write that was acknowledged.
import { writeSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { Ontolite } from '../../src/kb/ontolite.ts';
import { migrate } from '../../src/store/migrate.ts';
import { connect, contend, largeDocument, laterMigrations } from './workloads.ts';

const [url, workload, side] = process.argv.slice(2) as [string, string, string];
const database = connect(url);
const kb = new Ontolite(database).kb();
const say = (line: unknown) => writeSync(1, `${JSON.stringify(line)}\n`);

const WORKLOADS: Record<string, (number: number) => Promise<unknown>> = {
  writes: (n) =>
    kb.update({
      retract: { facts: [`Last(w${n - 1})`] },
      assert: { axioms: [`C${n} SubClassOf Row`], facts: [`C${n}(w${n})`, `Last(w${n})`, `r(v${n}, w${n})`] },
    }),
  import: (n) => kb.import(largeDocument(n), { replace: '1' }),
  async materialize(n) {
    await database.batch([{ sql: `UPDATE rows SET version = ${n}`, args: [] }], 'write');
    await kb.materialize();
  },
  migration: (n) => migrate(database, laterMigrations(n)),
};

if (workload === 'contend') {
  say('ready');
  for await (const line of createInterface(process.stdin)) say(await contend(kb, side, JSON.parse(line)));
  database.close();
} else
  for (let number = 1; ; number++) {
    await WORKLOADS[workload]!(number);
    say(number);
  }
