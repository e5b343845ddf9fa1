// A fact that fires a rule on ten universities against one, and a narrow range among many values against few.
import type { KnowledgeBase } from '../src/kb/knowledge-base.ts';
import { measurements, universities } from './support/data.ts';
import { kbIn, loaded, open } from './support/databases.ts';
import { race } from './support/measure.ts';
import { atMost, checkSame, heading, row } from './support/report.ts';

type Work = (kb: KnowledgeBase, number: number) => Promise<unknown>;

/** Each side does the work, and then must have the same answers to `query`, of which there are some or none. */
async function compare(
  files: (size: 1 | 10) => [name: string, files: string[]],
  query: string,
  works: readonly (readonly [name: string, hasAnswers: boolean, work: Work])[],
): Promise<number[]> {
  const databases = [open(await loaded(...files(1))), open(await loaded(...files(10)))] as const;
  const [one, ten] = [kbIn(databases[0]), kbIn(databases[1])];
  const ratios: number[] = [];
  for (const [name, hasAnswers, work] of works) {
    const side =
      (kb: KnowledgeBase, number = 0) =>
      () =>
        work(kb, number++);
    const [small, large] = await race(101, [side(one), side(ten)]);
    const [few, many] = [(await one.answers(query)).rows.map(String), (await ten.answers(query)).rows.map(String)];
    checkSame(`after ${name}`, many, few);
    if (few.length > 0 !== hasAnswers) throw new Error(`After ${name}, there are ${few.length} answers.`);
    row(name, small, large, large / small);
    ratios.push(large / small);
  }
  for (const database of databases) database.close();
  return ratios;
}

export async function run(): Promise<void> {
  const { ontologies, facts, newFact, rule } = universities();
  const narrow = 'q(?x) :- (<urn:bench:reading> some xsd:decimal[>= 1000.5, < 1020])(?x)';
  heading('Work', 'One, ms', 'Ten, ms', 'Ratio');
  const writes = await compare(
    (size) => [`rule-${size}`, [ontologies.full, rule(), facts(size)]],
    'q(?t) :- <urn:bench:taughtBy>(<urn:bench:newcomer0>, ?t)',
    [
      ['asserting a fact that fires a rule', true, (kb, number) => kb.assert({ facts: [newFact(number)] })],
      ['retracting it', false, (kb, number) => kb.retract({ facts: [newFact(number)] })],
    ],
  );
  const reads = await compare((size) => [`readings-${size}`, [measurements(size * 20_000)]], narrow, [
    ['a narrow range', true, (kb) => kb.answers(narrow)],
  ]);
  atMost('ten / one, worst', Math.max(...writes, ...reads), 1.5);
}
