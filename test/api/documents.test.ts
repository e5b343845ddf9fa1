import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { BASE, failure, Kb } from './client.ts';

const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
const PREFIXES = `@prefix : <${BASE}> . @prefix rdfs: <${RDFS}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .\n`;

describe('importing', () => {
  test('resolves relative IRIs against the base', async () => {
    const kb = await Kb.create();
    await kb.import({ text: '<f1> a <Ferry> .', format: 'TURTLE', base: 'http://example.org/fleet/' });
    expect(await kb.rows('q(?x) :- <http://example.org/fleet/Ferry>(?x)')).toEqual(['<http://example.org/fleet/f1>']);
  });

  test.for([
    ['neither text nor file', (kb: Kb) => kb.import({}), { code: 'INVALID_INPUT' }],
    ['both', (kb: Kb) => kb.upload('A(a)', { text: 'A(a)' }), { code: 'INVALID_INPUT' }],
    ['a string for the file', (kb: Kb) => kb.import({ file: 'A(a)' }), { code: 'INVALID_INPUT' }],
    ['a syntax error', (kb: Kb) => kb.upload(`${PREFIXES}:a a :A .\n:b a .`), { code: 'SYNTAX_ERROR', line: 3 }],
    [
      'an unnamed code page',
      (kb: Kb) => kb.upload(Buffer.from('A(a)\nA(\xca\xe8\xe5\xe2)', 'latin1')),
      { code: 'INVALID_INPUT', line: 2 },
    ],
    ['cut-off gzip', (kb: Kb) => kb.upload(gzipSync('Ferry(f1)\nFerry(f2)').subarray(0, -9)), { code: 'SYNTAX_ERROR' }],
    ['HTML', (kb: Kb) => kb.import({ text: '<!doctype html><html></html>' }), { code: 'UNSUPPORTED' }],
  ] as const)('refuses %s', async ([, load, expected]) => {
    const kb = await Kb.create();
    expect(await failure(load(kb))).toMatchObject(expected);
    expect(await kb.read('revision')).toBe(0);
  });

  test('lists what it skips, keeps the sound part, and marks results until that is retracted', async () => {
    const kb = await Kb.create();
    const text =
      'Ship ⊑ Craft ⊓ (Ferry ⊔ Tanker ⊔ code some xsd:string[> 1])\nFerry ⊑ Insured\nTanker ⊑ Insured\nShip(fram)';
    expect((await failure(kb.import({ text, onUnsupported: 'REJECT' }))).code).toBe('UNSUPPORTED');
    expect(await kb.read('revision')).toBe(0);

    const { skipped } = await kb.import({ text });
    expect(skipped).toEqual([{ statement: expect.stringContaining('Ferry or Tanker'), reason: expect.any(String) }]);
    expect(await kb.read('skipped { nodes { statement reason } pageInfo { hasNextPage } }')).toEqual({
      nodes: skipped,
      pageInfo: { hasNextPage: false },
    });
    expect(await kb.read('counts { skipped }')).toEqual({ skipped: 1 });
    expect(await kb.rows('q(?x) :- Craft(?x)')).toEqual(['fram']);
    const doubtful = { complete: false, warnings: [expect.stringContaining('Ferry or Tanker')] };
    expect(await kb.answers('q(?x) :- Insured(?x)')).toMatchObject({ rows: [], ...doubtful });
    const verdict = 'isSubClassOf(subClass: "Ship", superClass: "Insured") { holds complete warnings }';
    expect(await kb.read(verdict)).toEqual({ holds: false, ...doubtful });

    await kb.retractAxioms(skipped[0].statement);
    expect(await kb.answers('q(?x) :- Insured(?x)')).toMatchObject({ complete: true, warnings: [] });
  });

  test('owl:imports is reported until that ontology has been imported too', async () => {
    const kb = await Kb.create();
    const text = `${PREFIXES}<urn:fleet> a owl:Ontology ; owl:imports <urn:ships> . :f1 a :Ferry .`;
    const { skipped } = await kb.import({ text });
    expect(skipped).toMatchObject([{ statement: 'Import: <urn:ships>' }]);
    expect(await kb.answers('q(?x) :- Ship(?x)')).toMatchObject({ rows: [], complete: false });
    await kb.import({ text: `${PREFIXES}<urn:ships> a owl:Ontology . :Ferry rdfs:subClassOf :Ship .` });
    expect(await kb.answers('q(?x) :- Ship(?x)')).toMatchObject({ rows: [['f1']], complete: true });
  });

  test('a document large enough to be staged applies whole or not at all', async () => {
    const kb = await Kb.library();
    const before = await kb.state();
    const members = Array.from({ length: 80_000 }, (_, at) => `Member(m${at})\n`).join('');
    expect(await failure(kb.upload(`${members}Member(`))).toMatchObject({ code: 'SYNTAX_ERROR', line: 80_001 });
    const { code, conflicts } = await failure(kb.upload(`${members}Book(m0)`));
    expect([code, conflicts[0].facts.toSorted()]).toEqual(['INCONSISTENT', ['Book(m0)', 'Member(m0)']]);
    expect(await kb.state()).toEqual(before);

    expect(await kb.upload(gzipSync(members))).toMatchObject({ revision: 2, added: 80_000 });
    const { instances } = await kb.read('class(name: "Person") { instances(first: 0) { totalCount } }');
    expect(instances.totalCount).toBe(80_004);
  });
});

describe.for(['TEXT', 'TURTLE', 'N_TRIPLES', 'RDF_XML', 'JSON_LD', 'OWL_FUNCTIONAL'])('exporting %s', (format) => {
  const statementsOf = async (kb: Kb) => (await kb.read('export(format: TEXT)')).split('\n').sort();

  test('and importing it gives the same statements', async () => {
    const [kb, copy] = [await Kb.library(), await Kb.create()];
    expect(await copy.import({ text: await kb.read(`export(format: ${format})`), format })).toMatchObject({
      added: 25,
      skipped: [],
    });
    expect(await statementsOf(copy)).toEqual(await statementsOf(kb));
    expect(await statementsOf(copy)).not.toContain('Author(austen)');
  });

  test('says that inferred facts may be missing, and can still be read', async () => {
    const [kb, copy] = [await Kb.create(), await Kb.create()];
    await kb.import({ text: 'Ship ⊑ Ferry ⊔ Tanker--1 ⊔ code some xsd:string[> 1]\nShip(fram)' });
    const text = await kb.read(`export(format: ${format}, inferred: true)`);
    expect(text).toContain('Inferred facts may be missing.');
    await copy.import({ text });
    expect(await copy.rows('q(?x) :- Ship(?x)')).toEqual(['fram']);
  });

  test('with inferred facts adds those about named individuals', async () => {
    const [kb, copy] = [await Kb.library(), await Kb.create()];
    await copy.import({ text: await kb.read(`export(format: ${format}, inferred: true)`), format });
    const asserted = new Set(await statementsOf(kb));
    expect((await statementsOf(copy)).filter((line: string) => !asserted.has(line))).toEqual([
      'Author(austen)',
      'Author(shelley)',
      'Book(emma)',
      'Book(frankenstein)',
      'Member(alice)',
      'Person(alice)',
      'Person(austen)',
      'Person(homer)',
      'Person(shelley)',
      'writtenBy(frankenstein, shelley)',
      'wrote(austen, emma)',
    ]);
  });
});

test('a format that is only read cannot be exported', async () => {
  expect((await failure(new Kb('default').read('export(format: OBO)'))).code).toBe('UNSUPPORTED');
});
