import { describe, expect, test } from 'vitest';
import { Ontolite } from '../../src/kb/ontolite.ts';
import type { Database } from '../../src/store/database.ts';
import { BASE, useDatabase } from '../kb/support.ts';

const { create, database } = useDatabase();
const upTo = (length: number) => Array.from({ length }, (_, at) => at);

/** The knowledge base with an empty cache, and the batches that some work on it sends. */
function watched(name: string) {
  let batches: Parameters<Database['batch']>[0][] = [];
  const real = database();
  const kb = new Ontolite({
    batch: (statements, mode) => (batches.push(statements), real.batch(statements, mode)),
    describe: (queries) => (batches.push([]), real.describe(queries)),
    close() {},
  }).kb(name);
  const sent = async (work: () => Promise<unknown>) => {
    batches = [];
    await work();
    return batches;
  };
  return { kb, sent, trips: async (work: () => Promise<unknown>) => (await sent(work)).length };
}

describe('round trips', () => {
  const axioms = ['Ferry ⊑ Boat', 'Boat ⊑ ∃callsAt', '∃callsAt⁻ ⊑ Port', 'Boat ⊑ ¬Port'];
  const facts = ['Ferry(ada)', 'callsAt(ada, oban)'];

  test.each([
    'q(?x) :- Boat(?x), callsAt(?x, oban)',
    'SELECT ?x (COUNT(?y) AS ?n) { ?x a :Boat OPTIONAL { ?x :callsAt ?y } } GROUP BY ?x',
  ])('are two for a cold query, and one when it is warm: %s', async (query) => {
    const writer = await create({ axioms, facts });
    const { kb, trips } = watched(writer.name);
    expect(await trips(() => kb.answers(query))).toBe(2);
    expect(await trips(() => kb.answers(query))).toBe(1);
    await writer.assert({ facts: ['Ferry(bea)'] });
    expect(await trips(() => kb.answers(query))).toBe(1);
  });

  test('are three for a cold query on two megabytes of axioms', async () => {
    const long = upTo(500).map((at) => `${'Ä'.repeat(2000)}${at} ⊑ Boat`);
    const { kb, trips } = watched((await create({ axioms: [...axioms, ...long], facts })).name);
    expect(await trips(() => kb.answers('q(?x) :- Boat(?x)'))).toBe(3);
  });

  test('are two for a cold DL-Lite write, and one when it is warm', async () => {
    const { name } = await create({ axioms, facts });
    const { kb, trips } = watched(name);
    expect(await trips(() => kb.assert({ facts: ['Ferry(bea)'] }))).toBe(2);
    expect(await trips(() => kb.assert({ facts: ['callsAt(bea, oban)'] }))).toBe(1);
    const cold = watched(name);
    expect(await cold.trips(() => cold.kb.retract({ facts: ['Ferry(bea)'] }))).toBe(2);
  });
});

test.each([2, 4, 6])('a path of %i steps has at most 4 SELECTs an atom, with 6 ways to each', async (steps) => {
  const kinds = upTo(5);
  const kb = await create({
    axioms: [...kinds.flatMap((k) => [`link${k} ⊑ link`, `Hub${k} ⊑ Hub`]), 'Hub ⊑ ∃link.Hub'],
    facts: kinds.flatMap((k) => [`link${k}(n${k}, n${k + 1})`, `Hub${k}(n${k})`]),
  });
  const { sql } = await kb.rewrite(
    `q(?x0) :- ${upTo(steps)
      .map((at) => `link(?x${at}, ?x${at + 1})`)
      .join(', ')}`,
  );
  expect(sql.match(/\bSELECT\b/g)!.length).toBeLessThanOrEqual(4 * steps);
});

test('a new axiom rewrites only the rows of the taxonomy that it changes', async () => {
  const { kb, sent } = watched((await create()).name);
  await kb.assert({ axioms: upTo(50).map((at) => `C${at + 1} ⊑ C${at >> 1}`) });
  const [batch] = await sent(() => kb.assert({ axioms: ['C50 ⊑ C3'] }));
  const inserted = batch!.filter(({ sql }) => sql.startsWith('INSERT INTO "ontolite_classes"'));
  expect(inserted.flatMap(({ args }) => Object.keys(JSON.parse(args[0] as string)))).toEqual([`${BASE}C50`]);
});

test.each([
  'q(?x) :- Boat(?x)',
  'q(?x) :- callsAt(?x, port0)',
  'q(?x, ?y) :- callsAt(?x, ?y), Hub(?y)',
  'q(?x) :- Boat(?x)\nq(?x) :- callsAt(?y, ?x)',
])('a later page reads its facts in order, and sorts no more than a page: %s', async (query) => {
  const facts = upTo(200).flatMap((at) => [`Ferry(b${at})`, `callsAt(b${at}, port${at % 4})`]);
  const { kb, sent } = watched(
    (await create({ axioms: ['Ferry ⊑ Boat'], facts: [...facts, ...upTo(4).map((at) => `Hub(port${at})`)] })).name,
  );
  const { pageInfo } = await kb.answers(query, { first: 5 });
  const [batch] = await sent(() => kb.answers(query, { first: 5, after: pageInfo.endCursor }));
  const { sql, args } = batch!.find((statement) => statement.sql.includes('c0_term'))!;
  const [plan] = await database().batch([{ sql: `EXPLAIN QUERY PLAN ${sql}`, args }], 'read');
  const steps = plan!.map((row) => String(row[3]));
  expect(steps.join('\n')).toMatch(/SEARCH ontolite_facts USING PRIMARY KEY \(p=\? AND (s=\? AND o|s)>\?\)/);
  expect(steps.filter((step) => /^(SCAN|SEARCH) f\d+ .*\(p=\?\)/.test(step))).toEqual([]);
});
