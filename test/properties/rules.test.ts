// What walks do not ask of rules and data ranges: questions with a range, and explanations.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { several } from './arbitraries.ts';
import * as dense from './dense.ts';
import { counter, expectAnswers, expectEntailment, expectVerdict, load, runs, useKbs } from './harness.ts';

const { withKb } = useKbs();

const knowledgeOf = ({ axiom, fact }: dense.World) =>
  fc.record({ axioms: several(axiom, 6, 3), facts: several(fact, 10, 6) });

test('ranges in queries and questions keep to the chase', async () => {
  const { counts, note } = counter();
  const property = fc.asyncProperty(
    knowledgeOf(dense.ranges),
    several(dense.rangeQuery, 4, 4),
    several(dense.rangeQuestion, 3, 3),
    (given, queries, questions) =>
      withKb(false, async (kb) => {
        const statements = await load(kb, given);
        for (const query of queries)
          note((await expectAnswers(kb, statements, query)).rows.length > 0 ? 'some' : 'none');
        for (const question of questions) await expectVerdict(kb, statements, question);
      }),
  );
  await fc.assert(property, runs(10));
  expect(counts.some).toBeGreaterThan(4);
});

test('what rules conclude has an explanation, from which the chase gets it too', async () => {
  const { counts, note } = counter();
  const property = fc.asyncProperty(knowledgeOf(dense.rules), (given) =>
    withKb(false, async (kb) => {
      const statements = await load(kb, given);
      const facts: string[] = [];
      for (const name of ['A', 'B', 'C'])
        for (const [x] of (await kb.answers(`q(?x) :- ${name}(?x)`)).rows) facts.push(`${name}(${x})`);
      for (const name of ['r', 's', 't', 'v'])
        for (const row of (await kb.answers(`q(?x, ?y) :- ${name}(?x, ?y)`)).rows.slice(-2))
          if (!/[a-z]/.test(row[1]!) || name !== 'v') facts.push(`${name}(${row.join(', ')})`);
      for (const fact of facts.filter((one) => !statements.includes(one)).slice(0, 6)) {
        const [{ axioms, facts: grounds }] = (await (await kb.entails(fact)).explain(1, false)).nodes;
        // An individual has to be named for a rule to apply to it, which the question itself does.
        const named = [...fact.matchAll(/\b[a-d]\b/g)].map(([name]) => `Thing(${name})`);
        expectEntailment(true, true, [...axioms, ...grounds, ...named], fact);
        if (axioms.some((axiom) => axiom.includes(':-'))) note('cited');
      }
    }),
  );
  await fc.assert(property, runs(20));
  expect(counts.cited).toBeGreaterThan(3);
});
