import { beforeAll, expect, test } from 'vitest';
import { useDatabase } from '../kb/support.ts';
import { run } from '../store/support.ts';

const { create, database } = useDatabase();
let kb: Awaited<ReturnType<typeof create>>;

beforeAll(async () => {
  await run(
    database(),
    `CREATE TABLE ships (id INTEGER PRIMARY KEY, name TEXT, tons INTEGER);
    CREATE TABLE calls (ship INTEGER, port INTEGER);
    INSERT INTO ships VALUES (1, 'Fram', 402), (2, 'Gjøa', 47);
    INSERT INTO calls VALUES (1, 7)`,
  );
  kb = await create({ axioms: ['Large ⊑ Ship'] });
  await kb.assertMappings([
    { id: 'names', source: 'SELECT id, name FROM ships', target: ':ship{id} a :Ship ; :name {name} .' },
    { id: 'tons', source: 'SELECT id, tons FROM ships', target: ':ship{id} :tons {tons} .' },
    { id: 'large', source: 'SELECT id FROM ships WHERE tons > 100', target: ':ship{id} a :Large .' },
    { id: 'calls', source: 'SELECT ship, port FROM calls', target: ':ship{ship} :callsAt :port{port} .' },
  ]);
});

/** How SQLite reads the user's tables: SCAN or SEARCH, for each time that it does. */
async function accesses(query: string) {
  const { sql, parameters } = await kb.rewrite(query);
  const [plan] = await database().batch([{ sql: `EXPLAIN QUERY PLAN ${sql}`, args: parameters }], 'read');
  return plan!.flatMap((row) => /^(SCAN|SEARCH) (?:ships|calls)\b/.exec(String(row[3]))?.[1] ?? []);
}

test.each([
  ['a self-join on the key is one scan', 'q(?n, ?t) :- name(?x, ?n), tons(?x, ?t)', ['SCAN'], ['Fram 402', 'Gjøa 47']],
  ['a mapping that another subsumes is not read', 'q(?x) :- Ship(?x)', ['SCAN'], ['ship1', 'ship2']],
  ['a constant IRI is looked up by its column', 'q(?n) :- name(ship2, ?n)', ['SEARCH'], ['Gjøa']],
  ['templates join on their columns', 'q(?n, ?p) :- callsAt(?x, ?p), name(?x, ?n)', ['SCAN', 'SEARCH'], ['Fram port7']],
  ['templates that cannot meet read nothing', 'q(?n) :- callsAt(?x, ?p), name(?p, ?n)', [], []],
])('%s', async (_, query, expected, rows) => {
  expect(await accesses(query)).toEqual(expected);
  expect(await kb.rows(query)).toEqual(rows);
});

test('an individual that only the query names is among all individuals', async () => {
  const mapped = await create({ axioms: ['Reflexive: near'] });
  await mapped.assertMappings([{ id: 'ships', source: 'SELECT id FROM ships', target: ':ship{id} a :Ship .' }]);
  expect(await mapped.rows('q(?x) :- near(ghost, ?x), near(?x, ?x)')).toEqual(['ghost']);
  expect(await mapped.rows('q(?x) :- near(?x, ?x), near(ghost, ghost)')).toEqual(['ghost', 'ship1', 'ship2']);
  expect(await mapped.rows('q(?x) :- near(ghost, ?x), Ship(?x)')).toEqual([]);
  const all = ['ghost', 'ship1', 'ship2'];
  expect(await mapped.rows('q(?x, ?y) :- near(?x, ?x), near(?y, ?y), near(ghost, ghost)')).toEqual(
    all.flatMap((one) => all.map((other) => `${one} ${other}`)),
  );
});
