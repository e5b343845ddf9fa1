import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { useDatabase } from '../kb/support.ts';
import { fact, positiveLiteAxiom, query, several } from './arbitraries.ts';
import { load, runs } from './harness.ts';

const { create } = useDatabase();

const individual = fc.constantFrom('a', 'b', 'c', 'd', 'e');
const edge = fc.tuple(fc.constantFrom('r', 's', 't'), individual, individual).map(([p, s, o]) => `${p}(${s}, ${o})`);
const SHAPES = [
  'q(?x) :- r(?x, ?y)',
  'q(?x, ?y) :- r(?x, ?y)',
  'q(?y, ?x) :- s(?x, ?y)',
  'q(?x, ?z) :- r(?x, ?y), s(?y, ?z)',
  'q(?y, ?z, ?x) :- t(?x, ?y), r(?y, ?z)',
  'q(?x, ?y) :- A(?x), t(?y, ?x)',
  'q(?x) :- r(?x, a)',
  'q(?x, ?y) :- s(b, ?x), t(?x, ?y)',
  'q(?z, ?x) :- r(a, ?x), s(?x, ?y), t(?y, ?z)',
  'q(?x) :- A(?x)\nq(?x) :- r(?y, ?x)',
  'q(?x, ?y) :- r(?x, ?y)\nq(?x, ?y) :- s(?y, ?z), t(?z, ?x)\nq(:nobody, ?y) :- t(?y, ?z)',
  'q(?x, :stranger) :- r(?x, ?y), A(?y)\nq(?x, :other) :- s(?x, ?y), B(?y)',
];

test('small pages, one after another, are the one large page', async () => {
  let long = 0;
  const knowledge = fc.record({
    axioms: several(positiveLiteAxiom, 5),
    facts: several(fc.oneof(fact, edge, edge), 30, 20),
  });
  const property = fc.asyncProperty(
    knowledge,
    several(query, 3, 3),
    fc.integer({ min: 1, max: 4 }),
    async (given, queries, first) => {
      const kb = await create();
      await load(kb, given);
      for (const text of [...SHAPES, ...queries]) {
        const rows = [];
        for (let after = null, more = true; more;) {
          const page = await kb.answers(text, { first, after });
          rows.push(...page.rows);
          ({ endCursor: after, hasNextPage: more } = page.pageInfo);
        }
        expect(rows, text).toEqual((await kb.answers(text)).rows);
        if (rows.length > 2 * first) long++;
      }
      await kb.drop();
    },
  );
  await fc.assert(property, runs(15));
  expect(long).toBeGreaterThan(20);
});
