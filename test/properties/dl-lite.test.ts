import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { fact, liteAxiom, positiveLiteAxiom, query, several } from './arbitraries.ts';
import { answerKeys, codeOf, load, runs } from './harness.ts';
import { holdsAgainstTheChase } from './suite.ts';

const { withKb } = holdsAgainstTheChase(liteAxiom, 1.5);

test('the minimal union gives the certain answers with no axioms at all', async () => {
  let compared = 0;
  const facts = several(
    fact.filter((one) => !one.startsWith('(')),
    7,
  );
  const property = fc.asyncProperty(
    several(positiveLiteAxiom, 5),
    facts,
    several(query, 3, 3),
    (axioms, facts, queries) =>
      withKb(false, (kb) =>
        withKb(false, async (bare) => {
          // An individual that only the query names can be an answer, and a member of the union may not name it.
          const named = [...new Set(queries.join().match(/(?<=[( ])(?:[a-c]|stranger)(?=[,)])/g))].map(
            (one) => `Thing(${one})`,
          );
          await load(kb, { axioms, facts: [...facts, ...named] });
          await load(bare, { facts: [...facts, ...named] });
          for (const each of queries) {
            const rewriting = await kb.rewrite(each);
            let members: string[] = [];
            const error = await codeOf(Promise.try(() => (members = rewriting.ucq())));
            if (error?.code === 'LIMIT_EXCEEDED' || members.length > 60) continue;
            const rows = new Set<string>();
            for (const member of members) for (const row of (await answerKeys(bare, member)).rows) rows.add(row);
            expect([...rows].sort(), `${each} as ${members.join('. ')}`).toEqual((await answerKeys(kb, each)).rows);
            compared++;
          }
        }),
      ),
  );
  await fc.assert(property, runs(30));
  expect(compared).toBeGreaterThan(40);
});
