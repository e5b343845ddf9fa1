import * as fc from 'fast-check';
import { Store } from 'oxigraph';
import { describe, expect, test } from 'vitest';
import { BASE, text, useDatabase } from '../kb/support.ts';
import { leftovers } from '../kb/stored.ts';
import { several, t, weighted } from '../properties/arbitraries.ts';
import { counter, runs } from '../properties/harness.ts';

const { create, database } = useDatabase();
type Kb = Awaited<ReturnType<typeof create>>;

const EVERYTHING = 'SELECT ?s ?p ?o ?g { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }';
const short = (key: string | null) =>
  key
    ?.replace(BASE, '')
    .replace(/^".*#(\w+)"/, '$1:')
    .replace(/^http.*#/, '') ?? '';
const asserted = async (kb: Kb) =>
  (await kb.sparql(EVERYTHING, { infer: false })).rows.map((row) => row.map(short).join(' ').trim()).sort();

describe('an update', () => {
  test('is one logged write, in which each operation sees those before it', async () => {
    const kb = await create({ facts: ['count(page, 1)'] });
    const raise = 'DELETE { ?p :count ?n } INSERT { ?p :count ?m } WHERE { ?p :count ?n BIND(?n + 1 AS ?m) }';
    const change = await kb.sparqlUpdate(`${raise}; INSERT DATA { :other :count 10 }; ${raise}`);
    expect(change).toMatchObject({ revision: 2, added: 2, removed: 1, complete: true });
    expect(await asserted(kb)).toEqual(['other count integer:11', 'page count integer:3']);
    expect((await kb.changes()).nodes).toHaveLength(2);
    await kb.revertChange(2);
    expect(await asserted(kb)).toEqual(['page count integer:1']);
    expect(await leftovers(database())).toEqual([]);
  });

  test('loses none of several that run at once', async () => {
    const kb = await create({ facts: ['count(page, 0)'] });
    const raise = 'DELETE { :page :count ?n } INSERT { :page :count ?m } WHERE { :page :count ?n BIND(?n + 1 AS ?m) }';
    await Promise.all([1, 2, 3, 4].map(() => kb.cold().sparqlUpdate(`${raise}; ${raise}`)));
    expect(await kb.rows('q(?n) :- count(page, ?n)')).toEqual(['8']);
  });

  test('matches what axioms and earlier operations imply, unless infer is false', async () => {
    const update = `INSERT DATA { :Cat rdfs:subClassOf :Pet . :tom a :Cat .
        [ a owl:Restriction ; owl:onProperty :owns ; owl:someValuesFrom :Pet ] rdfs:subClassOf :Owner . :ann :owns :tom };
      INSERT { ?x :pays :tax } WHERE { ?x a :Owner }`;
    for (const infer of [true, false]) {
      const kb = await create();
      await kb.sparqlUpdate(update, { infer });
      expect(await kb.rows('q(?x) :- Owner(?x)')).toEqual(['ann']);
      expect(await kb.rows('q(?x) :- pays(?x, tax)')).toEqual(infer ? ['ann'] : []);
    }
  });

  test('retracts an axiom with its triple', async () => {
    const kb = await create({ axioms: ['Cat ⊑ Pet'], facts: ['Cat(tom)'] });
    await kb.sparqlUpdate('DELETE DATA { :Cat rdfs:subClassOf :Pet }');
    expect(await kb.rows('q(?x) :- Pet(?x)')).toEqual([]);
    expect((await kb.axioms()).nodes).toEqual([]);
  });

  test('is checked as a whole, and changes nothing if it fails', async () => {
    const kb = await create({ axioms: ['funct boss'], facts: ['boss(ann, bob)'] });
    const before = await asserted(kb);
    await expect(kb.sparqlUpdate('INSERT DATA { :x :y :z }; INSERT DATA { :ann :boss :cy }')).rejects.toMatchObject({
      code: 'INCONSISTENT',
    });
    await expect(kb.sparqlUpdate('INSERT DATA { :x :y :z }; COPY :misspelt TO DEFAULT')).rejects.toMatchObject({
      code: 'INVALID_INPUT',
    });
    expect(await asserted(kb)).toEqual(before);
    await kb.sparqlUpdate('INSERT DATA { :ann :boss :cy }; DELETE WHERE { ?x :boss :bob }', { infer: false });
    expect(await kb.rows('q(?x) :- boss(ann, ?x)')).toEqual(['cy']);
  });

  test('makes new blank nodes for each solution and each request, and can delete stored ones', async () => {
    const kb = await create({ facts: ['Person(ann)', 'Person(bob)'] });
    for (const _ of [1, 2]) await kb.sparqlUpdate('INSERT { ?p :home _:h . _:h a :House } WHERE { ?p a :Person }');
    expect(await kb.rows('SELECT (COUNT(DISTINCT ?h) AS ?n) { ?p :home ?h . ?h a :House }')).toEqual(['4']);
    await kb.sparqlUpdate('DELETE WHERE { ?p :home ?h . ?h a :House }');
    expect(await asserted(kb)).toEqual(['ann type Person', 'bob type Person']);
  });

  test('keeps how a value is written, and a graph, for the export', async () => {
    const kb = await create();
    await kb.sparqlUpdate(
      'INSERT DATA { GRAPH :g { :a :at "2024-01-01T00:30:00+01:00"^^xsd:dateTime } }; COPY :g TO :h',
    );
    const lines = (await text(kb.export('N_QUADS'))).split('\n').filter((line) => line.includes('00:30:00+01:00'));
    expect(lines.map((line) => line.split(' ').at(-2)).sort()).toEqual([`<${BASE}g>`, `<${BASE}h>`]);
  });

  test('refuses to act on what a skipped axiom could make wrong, and flags what it could only miss', async () => {
    const kb = await create();
    await kb.import(
      `<${BASE}o> a <http://www.w3.org/2002/07/owl#Ontology> ; <http://www.w3.org/2002/07/owl#imports> <${BASE}absent> . <${BASE}rex> a <${BASE}Pet> .`,
    );
    await expect(
      kb.sparqlUpdate('DELETE { ?x a :Pet } WHERE { ?x a :Pet FILTER NOT EXISTS { ?x a :Dog } }'),
    ).rejects.toMatchObject({ code: 'UNSUPPORTED' });
    expect(await kb.sparqlUpdate('INSERT { ?x a :Fed } WHERE { ?x a :Pet }')).toMatchObject({
      added: 1,
      complete: false,
    });
  });

  test.each([
    ['LOAD <http://example.org/data>', 'UNSUPPORTED'],
    ['INSERT DATA { ?x a :A }', 'SYNTAX_ERROR'],
    ['DELETE DATA { GRAPH ?g { :a a :A } }', 'SYNTAX_ERROR'],
    ['DELETE DATA { _:b a :A }', 'SYNTAX_ERROR'],
    ['DELETE WHERE { [] a :A }', 'SYNTAX_ERROR'],
    ['DELETE { ?x :p [] } WHERE { ?x a :A }', 'SYNTAX_ERROR'],
    ['INSERT DATA { _:b a :A }; INSERT DATA { _:b a :B }', 'SYNTAX_ERROR'],
    ['INSERT DATA { 1 a :A }', 'INVALID_INPUT'],
    ['INSERT DATA { GRAPH :g { :a a :A } }; CREATE GRAPH :g', 'INVALID_INPUT'],
    ['SELECT * {}', 'SYNTAX_ERROR'],
  ])('refuses %s', async (update, code) => {
    const kb = await create();
    await expect(kb.sparqlUpdate(update)).rejects.toMatchObject({ code });
    expect((await kb.describe()).revision).toBe(0);
  });

  test.each(['', '# nothing', 'PREFIX x: <urn:x:>', 'CREATE GRAPH :g', 'DROP GRAPH :g', 'MOVE SILENT :g TO DEFAULT'])(
    'does nothing for %j',
    async (update) => {
      const kb = await create({ facts: ['A(a)'] });
      expect(await kb.sparqlUpdate(update)).toMatchObject({ revision: 1, added: 0, removed: 0 });
    },
  );
});

test('random updates leave the quads that Oxigraph leaves', async () => {
  const { counts, note } = counter();
  const of = (...texts: string[]) => fc.constantFrom(...texts);
  const [node, graph] = [of(':a', ':b', ':c'), of(':g', ':h')];
  const triple = weighted(
    [3, t`${node} ${of(':p', ':q')} ${of(':a', ':b', '1', '"x"')}`],
    [1, t`${node} a :A`],
    [1, t`${of(':A', ':B')} rdfs:subClassOf :C`],
  );
  const pattern = of('?s :p ?o', '?s ?p ?o', '?s a ?o', ':a ?p ?o', '?o :q ?s');
  const template = of('?s :q ?o', '?o :p ?s', '?s :p ?o', '?s a :A', ':c :q ?s');
  const placed = (what: fc.Arbitrary<string>, name = graph) => weighted([1, what], [1, t`GRAPH ${name} { ${what} }`]);
  const anyGraph = of(':g', ':h', '?g');
  const place = of('DEFAULT', ':g', ':h');
  const insertion = t`INSERT DATA { ${placed(triple)} . ${placed(triple)} . ${placed(triple)} }`;
  const operation = weighted(
    [3, insertion],
    [2, t`DELETE DATA { ${placed(triple)} }`],
    [2, t`DELETE WHERE { ${placed(pattern, anyGraph)} }`],
    [
      4,
      t`${of('', 'WITH :g')} DELETE { ${placed(template, anyGraph)} } INSERT { ${placed(template, anyGraph)} } WHERE { ${placed(pattern, anyGraph)} }`,
    ],
    [1, t`INSERT { ${placed(template)} } USING ${graph} USING NAMED :h WHERE { ${placed(pattern, anyGraph)} }`],
    [1, t`${of('CLEAR', 'DROP')} SILENT ${of('DEFAULT', 'NAMED', 'GRAPH :g', 'GRAPH :h')}`],
    [2, t`${of('ADD', 'COPY', 'MOVE')} SILENT ${place} TO ${place}`],
  );
  const prefixes = `PREFIX : <${BASE}> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> `;
  const property = fc.asyncProperty(
    several(insertion, 3, 3),
    fc.array(several(operation, 3, 1), { minLength: 1, maxLength: 2 }),
    async (start, requests) => {
      const [kb, peer] = [await create(), new Store()];
      for (const operations of [start, ...requests]) {
        for (const one of operations) {
          // Oxigraph empties the destination of a source that is not there.
          const [, source] = /SILENT (:\w) TO/.exec(one) ?? [];
          if (!source || peer.query(`${prefixes} ASK { GRAPH ${source} { ?s ?p ?o } }`)) peer.update(prefixes + one);
        }
        const { added, removed } = await kb.sparqlUpdate(operations.join(';\n'), { infer: false });
        const expected = peer.match().map(({ subject, predicate, object, graph }) => {
          const value =
            object.termType !== 'Literal' ? object.value : object.value === 'x' ? '""x' : `integer:${object.value}`;
          return [subject.value, predicate.value, value, graph.value].map(short).join(' ').trim();
        });
        expect(await asserted(kb)).toEqual(expected.sort());
        note(`${added > 0} ${removed > 0}`);
      }
      await kb.drop();
    },
  );
  await fc.assert(property, runs(40));
  expect(counts).toHaveProperty(['false true']);
});
