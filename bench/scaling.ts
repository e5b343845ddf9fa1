// Small reads and writes on ten universities, against the same on one.
import type { KnowledgeBase } from '../src/kb/knowledge-base.ts';
import type { Change } from '../src/kb/write/execute.ts';
import { universities } from './support/data.ts';
import { kbIn, loaded, open } from './support/databases.ts';
import { race } from './support/measure.ts';
import { atMost, checkSame, heading, row } from './support/report.ts';

export async function run(): Promise<void> {
  const { ontologies, facts, attendance, newFact } = universities();
  heading('Work', 'Stored types', 'One, ms', 'Ten, ms', 'Ratio');
  const ratios: number[] = [];
  for (const logic of ['lite', 'full'] as const) {
    const at = async (size: 1 | 10) => open(await loaded(`${logic}-${size}`, [ontologies[logic], facts(size)]));
    const databases = [await at(1), await at(10)] as const;
    const [one, ten] = [kbIn(databases[0]), kbIn(databases[1])];
    async function compare(name: string, side: (kb: KnowledgeBase) => () => Promise<unknown>): Promise<void> {
      const [small, large] = await race(101, [side(one), side(ten)]);
      ratios.push(large / small);
      row(name, logic === 'full' ? 'yes' : 'no', small, large, large / small);
      const rowsIn = async (kb: KnowledgeBase): Promise<string[]> => (await kb.answers(attendance)).rows.map(String);
      checkSame(`after ${name}`, await rowsIn(ten), await rowsIn(one));
    }
    function writes(write: (fact: string) => Promise<Change>): () => Promise<void> {
      let number = 0;
      return async () => {
        const { added, removed } = await write(newFact(number++));
        if (added + removed !== 1) throw new Error('A write changed nothing. Empty the folder of --keep.');
      };
    }
    await compare('a selective query', (kb) => () => kb.answers(attendance));
    await compare('a checked assert', (kb) => writes((fact) => kb.assert({ facts: [fact] })));
    await compare('a retraction', (kb) => writes((fact) => kb.retract({ facts: [fact] })));
    for (const database of databases) database.close();
  }
  atMost('ten / one, worst', Math.max(...ratios), 1.5);
}
