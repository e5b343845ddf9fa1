// Up to 100,000 answers in pages of 1,000, against one request for all of them.
import { universities } from './support/data.ts';
import { ANSWERS, handlerOn, loaded, open, pageIn } from './support/databases.ts';
import { race } from './support/measure.ts';
import { atMost, checkSame, heading, row } from './support/report.ts';

const ALL = 100_000;

export async function run(): Promise<void> {
  const { ontologies, facts, long } = universities();
  const database = open(await loaded('full-10', [ontologies.full, facts(10)]));
  const ask = handlerOn(database);
  async function read(query: string, first: number): Promise<string[][]> {
    const rows: string[][] = [];
    for (let after = null, more = true; more && rows.length < ALL;) {
      const page = pageIn(await ask(ANSWERS, { query, first, after }));
      for (const found of page.rows) rows.push(found);
      ({ endCursor: after, hasNextPage: more } = page.pageInfo);
    }
    return rows;
  }

  heading('Query', 'Rows', 'In pages, ms', 'At once, ms', 'Ratio');
  const ratios = [];
  for (const [name, query] of long) {
    const rows = await read(query, ALL);
    checkSame(name, (await read(query, 1000)).map(String), rows.map(String));
    const [paged, whole] = await race(5, [() => read(query, 1000), () => read(query, ALL)]);
    ratios.push(paged / whole);
    row(name, rows.length, paged, whole, paged / whole);
  }
  atMost('in pages / at once, worst', Math.max(...ratios), 3);
  database.close();
}
