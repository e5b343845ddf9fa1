// Knowledge bases with any axioms of OWL 2 DL, against a search for finite models and against a fresh load.
import { statementKey } from '../../src/logic/identity.ts';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { leftovers, taxonomyRows } from '../kb/stored.ts';
import { useDatabase } from '../kb/support.ts';
import { hasModel } from '../oracle/finite-models.ts';
import { several } from '../properties/arbitraries.ts';
import { type Kb, runs } from '../properties/harness.ts';
import { DECLARATIONS, FEATURES, parse, statementsWith } from './arbitraries.ts';

const { create, database } = useDatabase();

const CLASSES = ['A', 'B', 'C', 'D'];
const NAMES = ['a', 'b', 'c'];
const PAIRS = NAMES.flatMap((x) => NAMES.map((y) => [x, y]));

/** Each query, and for each of its possible rows the statement that makes it an answer. */
const QUERIES: [string, (readonly [string, string])[]][] = [
  ...CLASSES.map((name) => [`q(?x) :- ${name}(?x)`, NAMES.map((x) => [x, `${name}(${x})`])]),
  ...['r', 's', 't'].map((name) => [
    `q(?x, ?y) :- ${name}(?x, ?y)`,
    PAIRS.map(([x, y]) => [`${x} ${y}`, `${name}(${x}, ${y})`]),
  ]),
  ['q(?x, ?v) :- u(?x, ?v)', NAMES.flatMap((x) => [0, 1, 2].map((v) => [`${x} ${v}`, `u(${x}, ${v})`]))],
  ['q(?x, ?y) :- owl:sameAs(?x, ?y)', PAIRS.map(([x, y]) => [`${x} ${y}`, `({${y}})(${x})`])],
  ['q(?x) :- r(?x, ?y), A(?y)', NAMES.map((x) => [x, `(r some A)(${x})`])],
  ['q(?x) :- (B or (t some C))(?x)', NAMES.map((x) => [x, `(B or (t some C))(${x})`])],
  ['q(?x, ?y) :- r(?x, ?z), r(?y, ?z)', PAIRS.map(([x, y]) => [`${x} ${y}`, `(r some (inverse r value ${y}))(${x})`])],
] as never;

const START = [...DECLARATIONS, ...CLASSES.map((name) => `Class: ${name}`)];
const EVERYONE = NAMES.map((name) => `Thing(${name})`);

async function load(axioms: readonly string[], facts: readonly string[], uniqueNames: boolean) {
  return create({ axioms: [...START, ...axioms], facts: [...EVERYONE, ...facts], accept: true, uniqueNames });
}

/** All that it says of the names, or null if it is inconsistent. */
async function stateOf(kb: Kb) {
  const { consistent, complete } = await kb.consistency(0);
  if (!consistent) return null;
  const rows = [];
  for (const [query] of QUERIES.slice(0, 9)) rows.push(await kb.rows(query));
  return { complete, rows, taxonomy: await taxonomyRows(database(), kb.name) };
}

describe.each(Object.entries(FEATURES))('%s', (_, features) => {
  const { axiom, fact, concept } = statementsWith(features);
  const worlds = { axioms: several(axiom, 6, 3), facts: several(fact, 6, 2), uniqueNames: fc.boolean() };

  test('what follows has no small counter-model, and what does not has one', async () => {
    const tally = { follows: 0, refuted: 0, open: 0 };
    await fc.assert(
      fc.asyncProperty(fc.record({ ...worlds, asked: concept }), async ({ axioms, facts, uniqueNames, asked }) => {
        const kb = await load(axioms, facts, uniqueNames);
        const statements = parse([...axioms, ...facts, ...EVERYONE]);
        const judge = (text: string | undefined, holds: boolean, complete: boolean) => {
          const search = { uniqueNames, ...(text && { against: parse([text])[0]! }) };
          if (holds) expect(hasModel(statements, 4, search), text).toBe(false);
          // Some have only larger models, or only infinite ones.
          const kind = holds ? 'follows' : complete && hasModel(statements, 7, search) ? 'refuted' : 'open';
          tally[kind]++;
          return kind === 'refuted';
        };
        const { consistent, complete, conflicts } = await kb.consistency(1);
        if (judge(undefined, !consistent, complete)) {
          for (const [query, possible] of QUERIES) {
            const { rows, complete } = await kb.answers(query);
            for (const [row, text] of possible)
              judge(
                text,
                rows.some((one) => one.join(' ') === row),
                complete,
              );
          }
          const inclusions = CLASSES.flatMap((sub) => [...CLASSES, asked].map((sup) => `${sub} SubClassOf ${sup}`));
          for (const text of [
            ...inclusions,
            `(${asked})(a)`,
            'r SubPropertyOf s',
            'Functional: r',
            'DisjointProperties: r, s',
          ]) {
            const { holds, complete } = await kb.entails(text);
            judge(text, holds, complete);
          }
          const instances = await kb.instances(asked);
          for (const x of NAMES)
            judge(
              `(${asked})(${x})`,
              instances.nodes.some(({ name }) => name === x),
              instances.complete,
            );
          const placed = await kb.place(asked);
          for (const name of placed.satisfiable ? CLASSES : []) {
            const isAmong = (classes: typeof placed.ancestors) =>
              [...classes, ...placed.equivalents].some((one) => one.name === name);
            judge(`${asked} SubClassOf ${name}`, isAmong(placed.ancestors), placed.complete);
          }
          const above = await kb.answers('SELECT ?a ?b { ?a rdfs:subClassOf ?b }');
          for (const sub of CLASSES)
            for (const sup of CLASSES)
              judge(
                `${sub} SubClassOf ${sup}`,
                above.rows.some((row) => row.join() === `${sub},${sup}`),
                above.complete,
              );
        } else if (!consistent) {
          expect(conflicts).toHaveLength(1);
          expect(hasModel(parse([...conflicts[0]!.axioms, ...conflicts[0]!.facts]), 3, { uniqueNames })).toBe(false);
        }
        await kb.drop();
      }),
      runs(12),
    );
    expect(tally.follows).toBeGreaterThan(tally.refuted / 20);
    expect(tally.open).toBeLessThanOrEqual(tally.refuted / 20);
  });

  test('asserting and retracting ends as a fresh load does', async () => {
    const step = fc.record({
      facts: several(fact, 2),
      axioms: fc.oneof({ weight: 4, arbitrary: fc.constant([]) }, { weight: 1, arbitrary: several(axiom, 1) }),
      dropped: fc.array(fc.nat(), { maxLength: 2 }),
      dropsAxiom: fc.nat(5),
    });
    await fc.assert(
      fc.asyncProperty(
        fc.record({ ...worlds, steps: fc.array(step, { minLength: 5, maxLength: 5 }) }),
        async (world) => {
          const { uniqueNames } = world;
          const keyOf = (text: string) => statementKey(parse([text])[0]!);
          const keyed = (texts: readonly string[]) => texts.map((text) => [keyOf(text), text] as const);
          const [axioms, facts] = [new Map(keyed(world.axioms)), new Map(keyed(world.facts))];
          const kb = await load([...axioms.values()], [...facts.values()], uniqueNames);
          for (const { dropped, dropsAxiom, ...assert } of world.steps) {
            const take = (from: Map<string, string>, at: number) => {
              const [key, text] = [...from][at % from.size] ?? [];
              return key && !EVERYONE.some((one) => keyOf(one) === key) && from.delete(key) ? [text!] : [];
            };
            const retract = {
              facts: dropped.flatMap((at) => take(facts, at)),
              axioms: dropsAxiom ? [] : take(axioms, dropped[0] ?? 0),
            };
            for (const [key, text] of keyed(assert.axioms)) axioms.set(key, text);
            for (const [key, text] of keyed(assert.facts)) facts.set(key, text);
            await (dropsAxiom % 2 ? kb : kb.cold()).update({ retract, assert });
            const fresh = await load([...axioms.values()], [...facts.values()], uniqueNames);
            expect(await stateOf(kb)).toEqual(await stateOf(fresh));
            await fresh.drop();
          }
          expect(await leftovers(database())).toEqual([]);
          await kb.drop();
        },
      ),
      runs(6),
    );
  });
});
