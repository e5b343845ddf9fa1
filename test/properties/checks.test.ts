// A write checks only what it touches, in SQL of its own. What it records must be what the one translation finds.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Ontolite } from '../../src/kb/ontolite.ts';
import { datasetOf } from '../../src/kb/state/dataset.ts';
import { isBlank } from '../../src/logic/terms.ts';
import { violationBlocks } from '../../src/rewriting/violations.ts';
import { compileBlocks } from '../../src/sql/answers.ts';
import { keysIn } from '../../src/sql/core/compiled-query.ts';
import { constraint, fact, positiveLiteAxiom, property, several, t, weighted } from './arbitraries.ts';
import { counter, load, runs, useKbs } from './harness.ts';

const { withKb, database } = useKbs();

/** A pair may be recorded either way round. */
const clash = (isCertain: unknown, ...terms: unknown[]) =>
  `${Number(isCertain)} ${terms.map(String).sort().join(' ').trim()}`;

/** A clash of an alias is one of its representative too. */
async function recorded(name: string) {
  const sql = `SELECT c.certain, s.key, coalesce(o.key, '') FROM ontolite_clashes c JOIN ontolite_terms s ON s.id = c.s
    LEFT JOIN ontolite_terms o ON o.id = c.o WHERE c.kb = (SELECT id FROM ontolite_kbs WHERE name = ?1)
    AND NOT EXISTS (SELECT 1 FROM ontolite_predicates q JOIN ontolite_facts f ON f.p = q.id
      WHERE q.derived = 'same' AND f.o IN (c.s, c.o))`;
  const [rows] = await database().batch([{ sql, args: [name] }], 'read');
  return new Set(rows!.map((row) => clash(row[0], row[1], row[2])));
}

const translated = (name: string, note: (kind: string) => void) =>
  new Ontolite(database()).session(name).run(async (view) => {
    const dataset = await datasetOf(view, 'CERTAIN');
    const found = new Set<string>();
    for (const one of (await view.theory()).constraints)
      for (const block of violationBlocks(one)) {
        const page = await view.fetch(compileBlocks([block], block.head.length, dataset).page(Infinity));
        for (const [subject, ...others] of keysIn(page) as string[][]) {
          const isCertain = one.kind !== 'functional' || !others.some(isBlank);
          found.add(
            clash(isCertain, subject, { subject: '', functional: '', loop: subject, pair: others[0] }[one.kind]),
          );
          note(one.kind);
        }
      }
    return found;
  });

/** A certain clash of an individual may hide a possible one. */
const strongest = (clashes: Set<string>) =>
  [...clashes].filter((one) => one[0] === '1' || !clashes.has(`1${one.slice(1)}`)).sort();

test('the clashes that writes record are the answers to the constraints', async () => {
  const { counts, note } = counter();
  const axioms = several(weighted([3, constraint], [1, positiveLiteAxiom]), 4, 1);
  const facts = several(weighted([5, fact], [1, t`${property}(a, _:x)`]), 8, 3);
  const steps = fc.array(fc.record({ axioms, facts, dropped: fc.nat() }), { minLength: 2, maxLength: 3 });
  const walk = fc.asyncProperty(steps, (writes) =>
    withKb(true, async (kb) => {
      const agree = async () =>
        expect(strongest(await recorded(kb.name))).toEqual(strongest(await translated(kb.name, note)));
      for (const { dropped, ...statements } of writes) {
        await load(kb, statements);
        await agree();
        await kb.retract({ facts: [statements.facts[dropped % statements.facts.length]!] });
        await agree();
      }
    }),
  );
  await fc.assert(walk, runs(60));
  expect(Object.keys(counts).sort()).toEqual(['functional', 'loop', 'pair', 'subject']);
});
