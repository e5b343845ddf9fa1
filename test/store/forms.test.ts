import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readPassage } from '../../src/formats/rdf/passages.ts';
import { writeQuads } from '../../src/kb/write/quads.ts';
import { EX } from '../formats/documents.ts';
import { text } from '../kb/support.ts';
import { runs } from '../properties/harness.ts';
import { canonical, toNQuads, useQuads } from './quads.ts';

const { open, select } = useQuads();

async function expectQuads(kb, trig) {
  const wanted = await canonical(toNQuads(trig));
  const asserted = await kb.asserted();
  expect(new Set(asserted).size).toBe(asserted.length);
  expect(await canonical(asserted.join(''))).toBe(wanted);
  expect(await kb.exported()).toBe(wanted);
}

const SOME = '[ a owl:Restriction ; owl:onProperty :r ; owl:someValuesFrom :B ]';

test.each([
  ':a :n 1, 01, 1.0, "1"^^xsd:byte, 1e0 ; :at "2024-01-01T00:30:00+01:00"^^xsd:dateTime ; :ok "1"^^xsd:boolean .',
  ':a :r :b . :g { :a :r :b ; :n 1 . :a a :A } _:h { :a :n 1.0 . _:h :r _:x } _:x a :A .',
  ':A a rdfs:Class, owl:Class ; owl:disjointWith :B . :B owl:disjointWith :A . :g { :A a owl:Class }',
  `:A rdfs:subClassOf ${SOME}, ${SOME}, ${SOME} . :g { :A rdfs:subClassOf ${SOME} }`,
  ':A rdfs:subClassOf _:r . :C rdfs:subClassOf _:r . :g { _:r owl:onProperty :n ; owl:hasValue 1.50 }',
  `:A rdfs:subClassOf _:r . _:r owl:onProperty :r ; owl:cardinality 1 .
   [] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget _:r ; :by [ :name "Ann" ] .`,
  ':a rdfs:label "a" . [] a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty rdfs:label ; owl:annotatedTarget "a" ; :n 01 .',
  '[] a owl:AllDisjointClasses ; owl:members (:A :B :C) ; :by "me" . [] a owl:AllDifferent ; owl:distinctMembers (:a :b) .',
  ':o a owl:Ontology ; owl:versionIRI :v ; owl:imports :o . [] a owl:Ontology ; owl:imports :v .',
  ':A owl:intersectionOf (:B :C) . :a a [ owl:unionOf (:B :C) ] . :b a [ owl:unionOf (:C :B) ] .',
  ':a :stops (1 2.0 (:x) ()) . (:y :z) :r :b . _:l rdf:first 1, 2 ; rdf:rest _:l . _:m rdf:first 1 . _:n rdf:first 1 .',
  ':a a _:k . :b a _:k . _:k :note "kind" .',
  ':a :n "many"^^xsd:integer ; :text "x\\u0000y", "z\\u0000"@en ; rdfs:label "x"^^xsd:date . :g { _:x :n "few"^^xsd:integer ; a :A }',
  ':A owl:subClassOf :B . :K rdfs:subClassOf rdfs:Class, rdfs:Resource . :g { :K a :A . :a :K 1.0 }',
])('the triples come back as they were asserted: %s', async (trig) => {
  const kb = await open();
  const { document } = await kb.load(trig);
  await expectQuads(kb, trig);
  for (const format of ['TRIG', ...(trig.includes('u0000') ? [] : ['JSON_LD'])] as const) {
    const copy = await open();
    await copy.import(await text(kb.export(format)), { format });
    await expectQuads(copy, trig);
  }
  const { revision } = await kb.removeDocument(document!.id);
  await expectQuads(kb, '');
  await kb.revertChange(revision);
  await expectQuads(kb, trig);
});

test.each(['TEXT', 'OWL_FUNCTIONAL', 'RDF_XML'] as const)(
  'a blank node that is a type stays one node in %s',
  async (format) => {
    const [kb, copy] = [await open(), await open()];
    const turtle = ':a a _:k . _:k rdfs:label "kind" .';
    await kb.load(turtle);
    await copy.import(await text(kb.export(format)), { format });
    await expectQuads(copy, turtle);
  },
);

test('reasoning and GraphQL go by value, over the union of the graphs', async () => {
  const kb = await open();
  await kb.load(':g { :n a owl:FunctionalProperty ; rdfs:domain :A . :a :n 1.0 } :h { :a :n 01 }');
  expect(await kb.rows(`q(?v) :- <${EX}A>(?x), <${EX}n>(?x, ?v)`)).toEqual(['1']);
  expect(await kb.graphs()).toEqual([`${EX}g`, `${EX}h`]);
  const triples = (await text(kb.export('N_TRIPLES'))).split('\n').filter((line) => line.startsWith(`<${EX}a>`));
  expect(triples).toHaveLength(2);
  expect(await text(kb.export('TEXT'))).toMatch(/, 01\)\n.*, 1\.0\)|, 1\.0\)\n.*, 01\)/);

  const { removed, revision } = await kb.retract({ facts: [`<${EX}n>(<${EX}a>, 1)`], axioms: [`funct <${EX}n>`] });
  expect(removed).toBe(2);
  await expectQuads(kb, ':g { :n rdfs:domain :A }');
  expect(await kb.graphs()).toEqual([`${EX}g`]);
  await kb.revertChange(revision);
  await expectQuads(kb, ':g { :n a owl:FunctionalProperty ; rdfs:domain :A . :a :n 1.0 } :h { :a :n 01 }');
});

test('a fact is plain and spelled, whichever chunk has it first, and dropping leaves no row', async () => {
  const kb = await open();
  const filler = Array.from({ length: 26_000 }, (_, at) => `:x :r :y${at % 50} .`).join('\n');
  const [first, second] = [':a :n 1 . :g { :b :n 2 }', ':a :n 1.0 . :b :n 2 .'];
  await kb.load(`${first} ${filler} ${filler} ${filler} ${second}`);
  await expectQuads(kb, `${first} ${second} ${filler.split('\n', 50).join(' ')}`);
  const count = async () =>
    (
      await select(
        'SELECT (SELECT count(*) FROM ontolite_forms), (SELECT count(*) FROM ontolite_graphs), (SELECT count(*) FROM ontolite_staged_forms)',
      )
    )[0]!.map(Number);
  const [forms, graphs] = await count();
  await kb.drop();
  expect(await count()).toEqual([forms! - 4, graphs! - 1, 0]);
});

describe('writing quads', () => {
  test('reads an axiom again when one of its triples changes', async () => {
    const kb = await open();
    await kb.load(`:A rdfs:subClassOf ${SOME} . :B rdfs:subClassOf :C .`);
    const line = (await kb.asserted()).find((one) => one.includes('someValuesFrom'))!;
    const [remove, add] = [line, line.replace(`${EX}B`, `${EX}D`)].map((one) => readPassage(one.trim()));
    const change = await kb.session.run((view) => writeQuads(view, { remove: remove!, add: add! }));
    expect(change).toMatchObject({ added: 1, removed: 1, skipped: [] });
    await expectQuads(kb, `:A rdfs:subClassOf ${SOME.replace(':B', ':D')} . :B rdfs:subClassOf :C .`);
    expect((await kb.entails(`<${EX}A> SubClassOf <${EX}r> some <${EX}D>`)).holds).toBe(true);
    await kb.revertChange(change.revision);
    await expectQuads(kb, `:A rdfs:subClassOf ${SOME} . :B rdfs:subClassOf :C .`);
  });

  test('builds an expression from several writes, and takes back what a triple implied', async () => {
    const kb = await open();
    expect((await kb.write({ add: ':A owl:onProperty :r . :K a owl:DeprecatedClass .' })).skipped).toHaveLength(1);
    await kb.write({ add: ':A owl:someValuesFrom :B .', remove: ':K a owl:DeprecatedClass .' });
    expect(await kb.counts()).toMatchObject({ axioms: 1, skipped: 0, annotations: 0 });
    await expectQuads(kb, ':A owl:onProperty :r ; owl:someValuesFrom :B .');
  });

  test('tells two spellings of an axiom apart, and leaves the documents of their neighbours alone', async () => {
    const kb = await open();
    const { document } = await kb.load(':C owl:disjointWith :B . :B owl:oops :A .');
    await kb.write({ remove: ':C owl:disjointWith :B .', add: ':B owl:disjointWith :C .' });
    await expectQuads(kb, ':B owl:disjointWith :C ; owl:oops :A .');
    await kb.removeDocument(document!.id);
    await expectQuads(kb, ':B owl:disjointWith :C .');
  });

  test('is checked, and can be tried', async () => {
    const kb = await open();
    await kb.load(':A owl:disjointWith :B . :g { :a a :A }');
    await expect(kb.write({ add: ':h { :a a :B }' })).rejects.toMatchObject({ code: 'INCONSISTENT' });
    expect(await kb.write({ add: ':h { :a a :B }', remove: ':g { :a a :A }', dryRun: true })).toMatchObject({
      added: 1,
      removed: 1,
    });
    await expectQuads(kb, ':A owl:disjointWith :B . :g { :a a :A }');
  });
});

test('any history of documents, writes and reverts leaves just the quads that some origin has', async () => {
  const triples = [
    ':a :n 1',
    ':a :n 1.0',
    ':a :n 01',
    ':a :r :b',
    ':a a :A',
    ':A a owl:Class',
    ':A a rdfs:Class',
    ':B owl:disjointWith :C',
    ':C owl:disjointWith :B',
    ':A owl:oops :B',
  ];
  const placed = (some: string[]) =>
    fc
      .tuple(fc.constantFrom('', '', ':g', ':h'), fc.constantFrom(...some))
      .map(([graph, triple]) => `${graph} { ${triple} }`);
  const [quads, content] = [triples, [...triples, `:A rdfs:subClassOf ${SOME}`, `:a a ${SOME}`]].map((some) =>
    fc.uniqueArray(placed(some), { maxLength: 6 }),
  );
  const step = fc.record({
    kind: fc.constantFrom('import', 'replace', 'remove', 'write', 'write'),
    content: content!,
    add: quads!,
    remove: quads!,
    which: fc.nat(2),
    isReverted: fc.boolean(),
  });
  const property = fc.asyncProperty(fc.array(step, { minLength: 3, maxLength: 7 }), async (steps) => {
    const kb = await open();
    let origins = new Map<string, string[]>([['direct', []]]);
    let revision = 0;
    const check = async () => {
      const all = [...new Set([...origins.values()].flat())];
      await expectQuads(kb, all.join('\n'));
      expect(await kb.graphs()).toEqual(
        ['g', 'h'].filter((name) => all.some((quad) => quad.startsWith(`:${name}`))).map((name) => EX + name),
      );
    };
    const held = () => JSON.stringify([...new Set([...origins.values()].flat())].sort());
    for (const { kind, content, add, remove, which, isReverted } of steps) {
      const [before, heldBefore] = [new Map(origins), held()];
      const id = [...origins.keys()][which + 1];
      let change;
      if (kind === 'write') {
        change = await kb.write({ add: add.join('\n'), remove: remove.join('\n') });
        for (const [origin, own] of origins)
          origins.set(
            origin,
            own.filter((quad) => add.includes(quad) || !remove.includes(quad)),
          );
        origins.set('direct', [...origins.get('direct')!, ...add]);
      } else if (kind === 'remove' && id) {
        change = await kb.removeDocument(id);
        origins.delete(id);
      } else {
        change = await kb.load(content.join('\n'), { replace: kind === 'replace' ? id : undefined });
        origins.set(change.document!.id, content);
      }
      await check();
      if (held() !== heldBefore) expect(change.revision).toBeGreaterThan(revision);
      // The revert of an update leaves it as an origin of what was there already.
      const isExact = kind !== 'write' || add.every((quad) => !heldBefore.includes(JSON.stringify(quad)));
      if (isReverted && isExact && change.revision > revision) {
        change = await kb.revertChange(change.revision);
        origins = before;
        await check();
      }
      revision = change.revision;
    }
    await kb.drop();
  });
  await fc.assert(property, runs(15));
});
