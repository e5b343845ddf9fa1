// Dense walks, in which most writes change what is derived.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { termKey } from '../../src/logic/terms.ts';
import { derivedRows, leftovers, taxonomyRows } from '../kb/stored.ts';
import { DECLARATIONS, several, weighted } from './arbitraries.ts';
import * as dense from './dense.ts';
import {
  codeOf,
  counter,
  expectAnswers,
  expectConsistency,
  expectRows,
  expectVerdict,
  type Kb,
  load,
  runs,
  useKbs,
  WITHOUT_UNIQUE_NAMES,
} from './harness.ts';

const kbs = useKbs();
const { database } = kbs;

/** Every class and property in one union, with a constant that tells them apart. */
const ATOMS = [
  ...['A', 'B', 'C', 'D'].map((name) => `q(:${name}, ?x, ?x) :- ${name}(?x)`),
  ...['r', 's', 't', 'u', 'v'].map((name) => `q(:${name}, ?x, ?y) :- ${name}(?x, ?y)`),
].join('\n');

const BEYOND_LITE = ['OWL_2_DL', 'OWL_2_EL', 'ELHI', 'HORN_SRIQ'];

const isOfEqualNames = (row: string) => /^(same|merged) /.test(row);

async function expectValues(kb: Kb, statements: string[]) {
  const individual = await kb.individual('a');
  if (!individual) return;
  const { nodes, complete } = await kb.valuesOf(individual);
  const rows = nodes
    .filter(({ term }) => term.kind !== 'blank')
    .map((one) => `${one.property.iri} ${termKey(one.term)}`);
  const query = ['r', 's', 't', 'u', 'v'].map((name) => `q(:${name}, ?y) :- ${name}(a, ?y)`).join('\n');
  expectRows(rows.sort(), complete, statements, query);
}

/** Two spellings of one statement would make the list of what is asserted depend on the product. */
const canonical = (text: string) => text.replaceAll('1.0', '1');

function walksOf({ axiom, fact }: dense.World, axiomShare: number) {
  const change = fc.oneof(
    {
      weight: 10 - axiomShare,
      arbitrary: fc.record({ facts: several(fact, 2), dropped: fc.array(fc.nat(), { maxLength: 2 }) }),
    },
    {
      weight: axiomShare,
      arbitrary: fc.record({
        axioms: several(axiom, 1),
        facts: several(fact, 1),
        droppedAxiom: fc.option(fc.nat(), { freq: 3 }),
      }),
    },
  );
  return fc.record({
    axioms: several(axiom, 5, 2),
    facts: several(fact, 12, 5),
    steps: fc.array(fc.tuple(change, fc.nat(3)), { minLength: 3, maxLength: 7 }),
  });
}

test.each([
  ['recursive axioms', dense.recursion, 1, 30],
  ['chains', dense.chains(true), 2, 12],
  ['values and negative assertions', dense.values, 2, 16],
  ['nominals', dense.nominals, 2, 16],
  ['blank nodes', dense.blankNodes, 1, 8],
  ['axioms that leave DL-Lite and come back', dense.borderline, 6, 12],
  ['equal names', dense.equalNames, 4, 12],
  ['equal names that are not unique', dense.equalNames, 3, 12, false],
  ['equal names and types', dense.equalTypes, 4, 12],
  ['equal names and types, and no unique names', dense.equalTypes, 3, 12, false],
  ['data ranges', dense.ranges, 3, 12],
  ['rules', dense.rules, 2, 16],
  ['rules and equal names', dense.equalRules, 3, 10],
  ['rules, and no unique names', dense.equalRules, 2, 10, false],
  ['counting', dense.counting, 2, 12],
  ['counting, and no unique names', dense.counting, 2, 12, false],
])(
  'with %s, a walk keeps to the chase and stores what a fresh load does',
  async (_, world, axiomShare, count, uniqueNames = true) => {
    const setting = uniqueNames ? [] : [WITHOUT_UNIQUE_NAMES];
    const withKb = (use: (kb: Kb) => Promise<void>) => kbs.withKb(true, use, uniqueNames);
    const { counts, note } = counter();
    const extra = fc.tuple(
      dense.question,
      dense.question,
      weighted([1, dense.valueQuery], [1, dense.treeQuery]),
      dense.identityQuestion,
      dense.comparingQuery,
    );
    const property = fc.asyncProperty(
      walksOf(world, axiomShare),
      extra,
      (walk, [first, second, query, identity, comparing]) =>
        withKb(async (kb) => {
          await load(kb, walk);
          const listed = async () => (await kb.axioms()).nodes.filter((one) => !DECLARATIONS.includes(one));
          let axioms = await listed();
          let facts = [...new Set(walk.facts.map(canonical))];
          fc.pre((await kb.counts()).facts === facts.length);
          let [derived, hasModel] = [await derivedRows(database(), kb.name), false];

          for (const [change, writer] of walk.steps) {
            const retract = {
              facts: 'dropped' in change ? change.dropped.flatMap((pick) => facts[pick % facts.length] ?? []) : [],
              axioms:
                'axioms' in change && change.droppedAxiom !== null
                  ? axioms.slice(change.droppedAxiom % axioms.length).slice(0, 1)
                  : [],
            };
            const assert = { facts: change.facts, axioms: 'axioms' in change ? change.axioms : [] };
            const error = await codeOf((writer === 0 ? kb.cold() : kb).update({ retract, assert }));
            expect(error?.code, error?.message).toBeOneOf([undefined, 'UNSUPPORTED']);
            if (error) continue;
            facts = [
              ...new Set([...facts.filter((one) => !retract.facts.includes(one)), ...assert.facts.map(canonical)]),
            ];
            if ('axioms' in change) axioms = await listed();

            const before = derived;
            derived = await derivedRows(database(), kb.name);
            if (before.some((row) => !derived.includes(row))) note('shrank');
            const hasEqualNames = derived.some((row) => row.startsWith('same '));
            if (!BEYOND_LITE.includes(await kb.logic()))
              expect(derived.filter((row) => !hasEqualNames || !isOfEqualNames(row))).toEqual([]);
            const statements = [...setting, ...axioms, ...facts];
            const { consistent, complete } = await kb.consistency(1);
            hasModel = expectConsistency(consistent, statements, complete);
            if (hasModel) await expectAnswers(kb, statements, ATOMS);
          }

          expect(await leftovers(database())).toEqual([]);
          await withKb(async (fresh) => {
            await fresh.assert({ axioms: [...DECLARATIONS, ...axioms], facts });
            // Where two unique names clash, it is open which of them a blank node has been merged with.
            const freshRows = await derivedRows(database(), fresh.name);
            if (hasModel || !uniqueNames || ![...derived, ...freshRows].some(isOfEqualNames))
              expect(derived).toEqual(freshRows);
            expect(await taxonomyRows(database(), kb.name)).toEqual(await taxonomyRows(database(), fresh.name));
          });
          if (!hasModel) return;
          note('consistent');
          const statements = [...setting, ...axioms, ...facts];
          await expectValues(kb, statements);
          for (const each of [query, comparing]) await expectAnswers(kb, statements, each);
          for (const question of [first, second, identity]) await expectVerdict(kb, statements, question);
        }),
    );
    await fc.assert(property, runs(count));
    expect(Math.min(counts.shrank!, counts.consistent!)).toBeGreaterThan(count / 4);
  },
);
