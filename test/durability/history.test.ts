import * as fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import type { KnowledgeBase } from '../../src/kb/knowledge-base.ts';
import { Ontolite } from '../../src/kb/ontolite.ts';
import { contentOf, expectWhole, run, RUNS, select, STORES, useStores } from './stores.ts';
import { largeDocument, STAGED } from './workloads.ts';

const stores = useStores();

const AXIOMS = ['A SubClassOf B', 'r some A SubClassOf C', 'Metadata: "<urn:a> <urn:b> <urn:c> ."', 'B SubClassOf C'];
const FACTS = ['A(a)', 'B(a)', 'r(b, a)', 'r(a, _:x)', 'v(a, 1)', 'v(b, "é"@fr)', '(r some B)(c)'];
const SHIPS = { id: 'ships', source: 'SELECT id FROM ships', target: ':ship-{id} a :Ship' };

async function logOf(kb: KnowledgeBase) {
  const { nodes } = await kb.changes();
  const listed = nodes.map(async (change) => {
    const statements = (await change.statements()).nodes.map((one) => `${one.action} ${one.kind} ${one.statement}`);
    return { ...change, statements };
  });
  return Promise.all(listed);
}

describe.for(STORES)('the change log on %s', (store) => {
  test('reverting the changes, last first, passes through each earlier state', async () => {
    const { ontolite, database } = await stores.create(store);
    const some = fc.record({ axioms: fc.subarray(AXIOMS), facts: fc.subarray(FACTS) });
    const step = fc.record({
      kind: fc.constantFrom('update', 'import', 'replace', 'remove'),
      some,
      others: some,
      at: fc.nat(),
    });
    const property = fc.asyncProperty(fc.array(step, { minLength: 5, maxLength: 7 }), async (steps) => {
      await ontolite.dropKb('default');
      const kb = ontolite.kb();
      const states = [await contentOf(database)];
      for (const [number, { kind, some, others, at }] of steps.entries()) {
        const { nodes } = await kb.documents();
        const id = nodes[at % nodes.length]?.id;
        // Something new in each makes it a revision.
        const text = [`Prefix: p${number}: <urn:p>`, ...some.axioms, ...some.facts, `Step(s${number})`].join('\n');
        if (kind === 'update') {
          // To assert what a document has is no change, so there would be nothing to revert.
          const said = (await Array.fromAsync(kb.export('TEXT'))).join('');
          const absent = (all: string[]) => all.filter((one) => !said.includes(one));
          const assert = { axioms: absent(some.axioms), facts: [...absent(some.facts), `Own(s${number})`] };
          await kb.update({ retract: others, assert });
        } else if (kind === 'remove' && id) await kb.removeDocument(id);
        else await kb.import(text, { format: 'TEXT', name: `v${number}`, replace: kind === 'replace' ? id : null });
        states.push(await contentOf(database));
      }
      const log = await logOf(kb);
      expect(log.map(({ revision }) => revision)).toEqual(steps.map((_, at) => steps.length - at));
      for (const { revision, added, removed, statements } of log) {
        const count = (action: string) => statements.filter((one) => one.startsWith(action) && !one.includes('PREFIX'));
        expect([count('ADDED').length, count('REMOVED').length]).toEqual([added, removed]);
        expect(await kb.revertChange(revision)).toMatchObject({ added: removed, removed: added });
        expect(await contentOf(database)).toEqual(states[revision - 1]);
      }
      for (let back = 0; back < steps.length; back++) {
        await kb.revertChange(2 * steps.length - back);
        expect(await contentOf(database)).toEqual(states[back + 1]);
      }
      await expectWhole(database);
    });
    await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: (store === 'sqld' ? 1 : 3) * RUNS });
  });

  test('a write and its entry take one round trip, and a write that changes nothing has no entry', async () => {
    const { ontolite, kb, database } = await stores.create(store);
    await kb.assert({ axioms: ['A DisjointWith B'], facts: ['A(a)'] });
    ontolite.author = "o'brien";
    const batch = vi.spyOn(database, 'batch');
    await kb.assert({ facts: ['A(a)', 'A(b)'] });
    expect(batch).toHaveBeenCalledTimes(1);
    await kb.assert({ facts: ['A(b)'] });
    await kb.update({ assert: { facts: ['A(c)'] }, dryRun: true });
    await expect(kb.assert({ facts: ['B(a)'] })).rejects.toMatchObject({ code: 'INCONSISTENT' });
    expect(await logOf(kb)).toMatchObject([
      { revision: 2, author: "o'brien", kind: 'UPDATE', statements: ['ADDED FACT A(b)'] },
      { revision: 1, author: 'local' },
    ]);
  });

  test('a large import is not stored twice, and its replacement and removal can be reverted', async () => {
    const { kb, database } = await stores.create(store);
    const { document } = await kb.import(largeDocument(1), { name: 'rows' });
    expect(await logOf(kb)).toMatchObject([
      { added: STAGED + 1, complete: false, statements: [], documentName: 'rows' },
    ]);
    expect(await select(database, 'SELECT count(*) FROM ontolite_changed_statements')).toEqual([['0']]);
    const imported = await contentOf(database);
    await kb.import(`${largeDocument(1)}\nA(a)`, { replace: document!.id });
    await expect(kb.revertChange(1)).rejects.toMatchObject({
      code: 'CONFLICT',
      message: expect.stringMatching(/revision 2 has changed/),
    });
    await kb.revertChange(2);
    expect(await kb.revertChange(1)).toMatchObject({ removed: STAGED + 1 });
    await kb.revertChange(4);
    expect(await contentOf(database)).toEqual(imported);
    await expect(kb.revertChange(4)).rejects.toMatchObject({ code: 'CONFLICT' });
    await expectWhole(database);
  });

  test('mappings are listed by id, and come back unless a later one or a dropped table is in the way', async () => {
    const { kb, database } = await stores.create(store);
    await run(database, 'CREATE TABLE ships (id integer PRIMARY KEY)', 'INSERT INTO ships VALUES (1), (2)');
    const ships = () => kb.countInstances('Ship');
    await kb.assertMappings([SHIPS]);
    await kb.assertMappings([{ ...SHIPS, source: 'SELECT id FROM ships WHERE id = 1' }]);
    const log = await logOf(kb);
    expect(log[0]!.statements).toEqual(['ADDED MAPPING ships', 'REMOVED MAPPING ships']);
    expect(JSON.stringify(log)).not.toContain('SELECT');
    await expect(kb.revertChange(1)).rejects.toMatchObject({ code: 'CONFLICT' });
    expect(await ships()).toBe(1);
    await kb.revertChange(2);
    expect(await ships()).toBe(2);

    const first = await kb.materialize();
    await run(database, 'INSERT INTO ships VALUES (3)');
    const second = await kb.materialize();
    await expect(kb.revertChange(second.revision)).rejects.toMatchObject({ code: 'UNSUPPORTED' });
    await kb.removeDocument(first.document!.id);
    const third = await kb.materialize();
    await run(database, 'INSERT INTO ships VALUES (4)');
    expect(await ships()).toBe(3);
    await kb.revertChange(third.revision);
    expect(await ships()).toBe(4);

    const { revision } = await kb.retractMappings(['ships']);
    await run(database, 'DROP TABLE ships');
    await expect(kb.revertChange(revision)).rejects.toMatchObject({ code: 'INVALID_INPUT' });
  });

  test('a mapping that an import displaced comes back when the import is reverted', async () => {
    const { kb, database } = await stores.create(store);
    await run(database, 'CREATE TABLE ships (id integer PRIMARY KEY)');
    await kb.assertMappings([SHIPS]);
    const before = await contentOf(database);
    const obda = `[PrefixDeclaration]\n: http://example.org/kb#\n\n[MappingDeclaration] @collection [[
mappingId ships\ntarget :ship-{id} a :Boat .\nsource SELECT id FROM ships\n]]`;
    expect(await kb.import(obda, { format: 'OBDA' })).toMatchObject({ added: 1, removed: 1 });
    await kb.revertChange(2);
    expect(await contentOf(database)).toEqual(before);
  });

  test('a prefix goes back to what it was, unless it has changed again', async () => {
    const { kb } = await stores.create(store);
    for (const iri of ['urn:a', 'urn:b', 'urn:c']) await kb.assert({ axioms: [`Prefix: p: <${iri}>`] });
    await expect(kb.revertChange(2)).rejects.toMatchObject({ code: 'CONFLICT' });
    await kb.revertChange(3);
    expect([...(await kb.describe()).prefixes]).toEqual([['p', 'urn:b']]);
  });

  test('a skipped axiom comes back skipped', async () => {
    const { kb } = await stores.create(store);
    await kb.import('A SubClassOf B or code some xsd:string[> 1]');
    await kb.retract({ axioms: ['A SubClassOf B or code some xsd:string[> 1]'] });
    expect(await kb.revertChange(2)).toMatchObject({
      added: 1,
      skipped: [{ statement: 'A SubClassOf B or code some xsd:string[> 1]' }],
    });
  });

  test('a revert does nothing if its change is pruned while it is being read', async () => {
    const { kb, url, database } = await stores.create(store);
    await kb.assert({ facts: ['A(a)'] });
    const [other, batch] = [new Ontolite(stores.open(url)).kb(), database.batch.bind(database)];
    vi.spyOn(database, 'batch').mockImplementation(async (statements, mode) => {
      if (statements.some(({ sql }) => sql.includes('ontolite_changed_statements'))) await other.pruneChanges(2);
      return batch(statements, mode);
    });
    await expect(kb.revertChange(1)).rejects.toMatchObject({
      code: 'INVALID_INPUT',
      message: expect.stringMatching(/pruned/),
    });
  });
});
