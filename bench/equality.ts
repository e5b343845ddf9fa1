// Stating and retracting one sameAs on ten universities, against the same on one. And the room that equal names take.
import type { KnowledgeBase } from '../src/kb/knowledge-base.ts';
import { migrate } from '../src/store/migrate.ts';
import { universities } from './support/data.ts';
import { column, emptied, kbIn, loaded, open } from './support/databases.ts';
import { inTurns, median, timed } from './support/measure.ts';
import { atMost, checkSame, heading, row } from './support/report.ts';

async function writes(): Promise<void> {
  const { ontologies, facts, attendance } = universities();
  heading('Work', 'Stored types', 'One, ms', 'Ten, ms', 'Ratio');
  const ratios: number[] = [];
  for (const logic of ['lite', 'full'] as const) {
    const at = async (size: 1 | 10) => open(await loaded(`${logic}-${size}`, [ontologies[logic], facts(size)]));
    const databases = [await at(1), await at(10)];
    const kbs = databases.map(kbIn);
    const students = (await kbs[0]!.answers(attendance)).terms.map(([term]) => `<${term!.value}>`).sort();
    const axioms = [`SameIndividual: ${students[0]}, ${students[1]}`];
    const names = async (kb: KnowledgeBase): Promise<string[]> =>
      (await kb.answers(attendance, { oneName: true })).rows.map(String);
    const round = (kb: KnowledgeBase) => async () => {
      const stating = await timed(() => kb.assert({ axioms }));
      const merged = await names(kb);
      if (merged.length !== students.length - 1) throw new Error('The two students were not merged.');
      return { merged, times: [stating, await timed(() => kb.retract({ axioms }))] };
    };
    const samples = await inTurns(41, kbs.map(round));
    checkSame('after a sameAs', samples[1]![0]!.merged, samples[0]![0]!.merged);
    for (const [step, name] of ['a sameAs', 'its retraction'].entries()) {
      const [one, ten] = samples.map((own) => median(own.map(({ times }) => times[step]!))) as [number, number];
      ratios.push(ten / one);
      row(name, logic === 'full' ? 'yes' : 'no', one, ten, ten / one);
    }
    for (const database of databases) database.close();
  }
  atMost('ten / one, worst', Math.max(...ratios), 1.5);
}

/** The stored rows for so many equal names, each with a value and an edge to the next. */
async function rowsFor(size: number): Promise<number> {
  const database = open(emptied('equal.db'));
  await migrate(database);
  const lines = Array.from({ length: size }, (_, at) => [
    `SameIndividual: n${at}, n${(at + 1) % size}`,
    `code(n${at}, ${at})`,
    `knows(n${at}, n${(at + 1) % size})`,
  ]);
  await kbIn(database).import(lines.flat().join('\n'), { format: 'TEXT' });
  const [rows] = await column(database, 'SELECT count(*) FROM ontolite_facts');
  database.close();
  return Number(rows);
}

export async function run(): Promise<void> {
  await writes();
  const [hundred, thousand] = [await rowsFor(100), await rowsFor(1000)];
  heading('Rows for 100 equal names', 'For 1,000');
  row(hundred, thousand);
  atMost('1,000 / 100', thousand / hundred, 10.5);
}
