// Adding one axiom to a large ontology in a warm process, against reading, classifying and storing all of it there.
import { readFileSync } from 'node:fs';
import { migrate } from '../src/store/migrate.ts';
import { terminologies } from './support/data.ts';
import { column, emptied, kbIn, open } from './support/databases.ts';
import { median, timed } from './support/measure.ts';
import { options } from './support/options.ts';
import { atMost, checkSame, heading, row } from './support/report.ts';

const TAXONOMY = `SELECT iri || ' = ' || representative FROM ontolite_classes
  UNION ALL SELECT child || ' < ' || parent FROM ontolite_subclasses`;

async function classified(name: string, text: string) {
  const database = open(emptied(name));
  await migrate(database);
  const kb = kbIn(database);
  return { database, kb, ms: await timed(() => kb.import(text)) };
}

export async function run(): Promise<void> {
  let text = readFileSync(terminologies().at(-1)!, 'utf8');
  const edited = await classified('edited.db', text);
  const classes = await column(edited.database, 'SELECT DISTINCT parent FROM ontolite_subclasses');
  const [single, full]: [number[], number[]] = [[], []];
  for (let round = 1; round <= (options.rounds ?? 5); round++) {
    const [sub, sup] = [7919, 104_729].map((step) => `<${classes[(round * step) % classes.length]}>`);
    single.push(await timed(() => edited.kb.assert({ axioms: [`${sub} SubClassOf ${sup}`] })));
    text = text.replace(/\)\s*$/, `SubClassOf(${sub} ${sup})\n)`);
    const afresh = await classified('afresh.db', text);
    full.push(afresh.ms);
    checkSame('the taxonomy', await column(edited.database, TAXONOMY), await column(afresh.database, TAXONOMY));
    afresh.database.close();
  }
  edited.database.close();
  heading('The first axiom, ms', 'One axiom, ms', 'All, ms');
  row(single[0]!, median(single), median(full));
  atMost('one axiom / all', median(single) / median(full), 0.1);
}
