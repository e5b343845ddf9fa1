import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Explanation, Explanations } from '../../src/kb/explain/explanation.ts';
import { isFact } from '../../src/logic/statements.ts';
import { useDatabase } from '../kb/support.ts';
import * as any from '../properties/arbitraries.ts';
import { several, weighted } from '../properties/arbitraries.ts';
import { counter, load, runs } from '../properties/harness.ts';
import {
  around,
  clashes,
  denial,
  dense,
  expectMinimal,
  expectNoOther,
  matches,
  parse,
  proves,
  rule,
  type Test,
} from './oracle.ts';

const { create } = useDatabase();

const statementsOf = ({ axioms, facts }: Explanation) => [...axioms, ...facts];

async function expectSteps(explanation: Explanation, goal: Test) {
  const steps = await explanation.steps();
  const known = new Set(statementsOf(explanation));
  for (const [at, { premises, conclusion }] of steps.entries()) {
    for (const premise of premises) expect([...known]).toContain(premise);
    const follows = at === steps.length - 1 ? goal : proves(conclusion);
    // The oracle cannot assume that an individual is in a union.
    if (!premises.some((premise) => /^\(.* or .*\)\(\w+\)$/.test(premise)))
      expect(follows(parse(premises)), `${conclusion} from ${premises.join('; ')}`).toBe(true);
    known.add(conclusion);
  }
  expect(steps.flatMap(({ premises }) => premises)).toEqual(expect.arrayContaining(statementsOf(explanation)));
  return steps.length;
}

describe.for([
  ['DL-Lite', any.liteAxiom, ['A ⊑ ∃s', 's ⊑ r', '∃r ⊑ B', '∃r⁻ ⊑ C', 'B ⊑ D']],
  [
    'beyond DL-Lite',
    weighted([2, any.hornAxiom], [1, any.elAxiom]),
    ['A ⊑ ∃s.C', 's ⊑ r', '∃r.C ⊑ B', 'B ⊑ ∀r.D', 'Transitive: r'],
  ],
] as const)('in %s', ([, axiom, core]) => {
  const { counts, note } = counter();

  async function expectExplained({ nodes, truncated }: Explanations, goal: Test, asserted: readonly string[]) {
    expect(nodes.length).toBeGreaterThan(0);
    const listed = nodes.map(statementsOf);
    expect(new Set(listed.map((one) => one.toSorted().join())).size).toBe(listed.length);
    for (const one of listed) expectMinimal(one, goal, asserted);
    if (!truncated) expectNoOther(listed, goal, parse(asserted));
    if ((await expectSteps(nodes.at(-1)!, goal)) > 1) note('with lemmas');
    note(truncated ? 'cut' : nodes.length > 1 ? 'all of several' : 'the only one');
  }

  /** What is skipped is not used, so the oracle would know more. */
  async function withKb(given: object, accept: boolean, use: (kb: Kb, taken: string[]) => Promise<void>) {
    const kb = await create({ accept });
    try {
      const taken = await load(kb, given);
      if ((await kb.counts()).skipped === 0) await use(kb, taken);
    } finally {
      await kb.drop();
    }
  }
  type Kb = Awaited<ReturnType<typeof create>>;

  test('an axiom that follows, or a class that is empty, is explained', async () => {
    const axioms = around(core, several(weighted([6, axiom], [1, any.constraint], [1, denial]), 4, 2));
    const property = fc.asyncProperty(axioms, several(any.axiomQuestion, 4, 4), (axioms, questions) =>
      withKb({ axioms }, false, async (kb, taken) => {
        for (const question of [...questions, 'A ⊑ ⊥', 'A ⊑ B', 'C ⊑ D']) {
          const verdict = await kb.entails(question);
          if (verdict.holds) await expectExplained(await verdict.explain(4), proves(question), taken);
        }
      }),
    );
    await fc.assert(property, runs(15));
  });

  test('a fact or an answer is explained', async () => {
    const given = fc.record({ axioms: around(core, several(axiom, 3, 1)), facts: several(any.fact, 7, 4) });
    const property = fc.asyncProperty(
      given,
      several(any.factQuestion, 3, 3),
      several(any.query, 2, 2),
      (given, questions, queries) =>
        withKb(given, false, async (kb, taken) => {
          for (const question of [...questions, 'B(a)', 'C(b)', 'D(c)']) {
            const verdict = await kb.entails(question);
            if (!verdict.holds) continue;
            await expectExplained(await verdict.explain(4), proves(question), taken);
            expectMinimal(statementsOf((await verdict.explain(1, false)).nodes[0]!), proves(question), taken);
          }
          for (const query of queries.filter((one) => !one.includes('\n'))) {
            const { terms, rows, complete } = await kb.answers(query);
            if (!complete) continue;
            const head = query.slice(2, query.indexOf(')')).split(', ').filter(Boolean);
            const row = terms.at(-1);
            if (!row) expect((await kb.explainAnswer(query)).nodes).toEqual([]);
            if (!row) continue;
            const bound = new Map(head.flatMap((slot, at) => (slot[0] === '?' ? [[slot, at] as const] : [])));
            const bindings = [...bound].map(([variable, at]) => ({
              variable,
              term: row[at]!.kind === 'literal' ? { literal: row[at]! } : { name: row[at]!.value },
            }));
            const written = (at: number) => (rows.at(-1)![at] === 'x' ? '"x"' : rows.at(-1)![at]!);
            const body = query
              .slice(query.indexOf(':-'))
              .replaceAll(/\?\w+/g, (slot) => (bound.has(slot) ? written(bound.get(slot)!) : slot));
            if (!(await kb.answers(query, { bindings })).warnings.every((one) => one.startsWith('No fact'))) continue;
            await expectExplained(await kb.explainAnswer(query, { bindings, first: 4 }), matches(`q() ${body}`), taken);
          }
        }),
    );
    await fc.assert(property, runs(15));
  });

  test('a conflict is explained', async () => {
    const given = fc.record({
      axioms: several(dense(weighted([3, axiom], [1, any.constraint], [2, rule])), 5, 3),
      facts: several(dense(any.fact), 7, 4),
    });
    const property = fc.asyncProperty(given, (given) =>
      withKb(given, true, async (kb, taken) => {
        const { consistent, conflicts, truncated } = await kb.consistency(6);
        expect(conflicts.length === 0).toBe(consistent);
        for (const conflict of conflicts) expectMinimal(statementsOf(conflict), clashes, taken);
        if (consistent) return;
        await expectSteps(conflicts[0]!, clashes);
        note('conflict');
        if (truncated || conflicts[0]!.facts.length === 0) return;
        // One conflict stands for all that have the same facts.
        const axioms = parse(taken).filter((one) => !isFact(one));
        expectNoOther(
          conflicts.map(({ facts }) => facts),
          (facts) => clashes([...axioms, ...facts]),
          parse(taken).filter(isFact),
        );
      }),
    );
    await fc.assert(property, runs(25));
  });

  test('the cases were not trivial', () => {
    for (const outcome of ['with lemmas', 'all of several', 'the only one', 'conflict'])
      expect(counts[outcome], outcome).toBeGreaterThan(3);
    expect(counts.cut ?? 0).toBeLessThan(counts['the only one']!);
  });
});
