import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { several } from './arbitraries.ts';
import { chains, forkedQuery, treeQuery } from './dense.ts';
import { counter, expectAnswers, load, runs, useKbs } from './harness.ts';

const { withKb } = useKbs();

test.each([
  ['without inverses, every tree-shaped query is complete', false, 50],
  ['with inverses, a query is complete where it says so', true, 40],
])('every regular RBox is taken, and %s', async (_, inverses, count) => {
  const { counts, note } = counter();
  const { knowledge, fact } = chains(inverses);
  const queries = fc.tuple(several(treeQuery, 5, 5), several(forkedQuery, 4, 4));
  const property = fc.asyncProperty(knowledge, several(fact, 7, 3), queries, (axioms, facts, [trees, forks]) =>
    withKb(false, async (kb) => {
      const statements = await load(kb, { axioms, facts }, []);
      for (const query of [...trees, ...forks]) {
        const { rows, complete } = await expectAnswers(kb, statements, query);
        if (!inverses && trees.includes(query)) expect(complete, query).toBe(true);
        note(complete ? (rows.length > 0 ? 'some' : 'none') : 'incomplete');
      }
    }),
  );
  await fc.assert(property, runs(count));
  expect(counts.some).toBeGreaterThan(counts.none! / 4);
  expect(counts.incomplete ?? 0).toBeLessThan(counts.some! + counts.none!);
});
