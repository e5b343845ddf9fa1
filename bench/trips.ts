// Round trips to the database.
import type { Database } from '../src/store/database.ts';
import { terminologies, universities } from './support/data.ts';
import { ANSWERS, handlerOn, kbIn, loaded, open, pageIn } from './support/databases.ts';
import { atMost, heading, row } from './support/report.ts';

export async function run(): Promise<void> {
  const { ontologies, facts, queries, newFact } = universities();
  let real = open(await loaded('lite-1', [ontologies.lite, facts(1)]));
  let trips = 0;
  const database: Database = {
    batch: (statements, mode) => (trips++, real.batch(statements, mode)),
    describe: (selects) => (trips++, real.describe(selects)),
    close: () => real.close(),
  };
  async function count(work: () => Promise<unknown>): Promise<number> {
    trips = 0;
    await work();
    return trips;
  }
  const [cold, warm]: [number[], number[]] = [[], []];
  for (const [, query] of queries) {
    const ask = handlerOn(database);
    for (const counts of [cold, warm]) counts.push(await count(async () => pageIn(await ask(ANSWERS, { query }))));
  }
  const write = { facts: [newFact(0)] };
  atMost('a warm query, worst', Math.max(...warm), 1);
  atMost('a cold query, worst', Math.max(...cold), 3);
  atMost('a cold DL-Lite assert', await count(() => kbIn(database).assert(write)), 2);
  atMost('a cold DL-Lite retraction', await count(() => kbIn(database).retract(write)), 2);
  database.close();

  real = open(await loaded('terminology', terminologies().slice(-1)));
  heading('On the large ontology', 'Round trips');
  row('a cold query', await count(() => kbIn(database).answers('q(?x) :- Thing(?x)')));
  database.close();
}
