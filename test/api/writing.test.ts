import { describe, expect, test } from 'vitest';
import { failure, Kb, names, send, uniqueName } from './client.ts';

describe('knowledge bases', () => {
  test('are created, listed, kept apart and dropped', async () => {
    const [kb, other] = [new Kb(uniqueName()), await Kb.create({ facts: ['Ship(argo)'] })];
    const create = `mutation { createKb(name: "${kb.name}", base: "urn:fleet:", onInconsistency: ACCEPT) {
      name revision base onInconsistency prefixes { name } } }`;
    expect(await send(create)).toEqual({
      createKb: { name: kb.name, revision: 0, base: 'urn:fleet:', onInconsistency: 'ACCEPT', prefixes: [] },
    });
    expect((await failure(send(create))).code).toBe('CONFLICT');
    expect(names((await send('{ kbs { name } }')).kbs)).toEqual(expect.arrayContaining(['default', kb.name]));

    await kb.assertFacts('Ship(fram)');
    expect((await kb.answers('q(?x) :- Ship(?x)')).terms).toMatchObject([[{ value: 'urn:fleet:fram' }]]);

    const drop = `mutation { dropKb(name: "${kb.name}") }`;
    expect([await send(drop), await send(drop)]).toEqual([{ dropKb: true }, { dropKb: false }]);
    expect((await failure(kb.rows('q(?x) :- Ship(?x)'))).code).toBe('KB_NOT_FOUND');
    expect((await failure(kb.assertFacts('Ship(fram)'))).code).toBe('KB_NOT_FOUND');
    await send(create);
    expect(await kb.rows('q(?x) :- Ship(?x)')).toEqual([]);
    expect(await other.rows('q(?x) :- Ship(?x)')).toEqual(['argo']);
  });

  test('the default one needs no name, and dropping empties it', async () => {
    await send('mutation { assertFacts(facts: ["Ship(argo)"]) { added } }');
    expect(await send('{ kb { counts { facts } } }')).toEqual({ kb: { counts: { facts: 1 } } });
    await send('mutation { dropKb(name: "default") }');
    expect(await send('{ kb { counts { facts } } }')).toEqual({ kb: { counts: { facts: 0 } } });
  });

  test.for(['name: "a b"', 'name: ""', 'name: "fine", base: "relative"'])('createKb(%s) is refused', async (args) => {
    expect((await failure(send(`mutation { createKb(${args}) { name } }`))).code).toBe('INVALID_INPUT');
  });
});

describe('asserting and retracting', () => {
  test('counts what changed, and moves the revision only then', async () => {
    const kb = await Kb.create();
    const unchanged = { added: 0, removed: 0, skipped: [] };
    expect(await kb.assertAxioms('Ferry ⊑ Ship')).toEqual({ ...unchanged, revision: 1, added: 1, warnings: [] });
    expect(await kb.assertFacts('Ferry(a)', 'Ferry(b)', 'Ferry(a)')).toMatchObject({ revision: 2, added: 2 });
    expect(await kb.assertAxioms('Ferry SubClassOf Ship')).toMatchObject({ ...unchanged, revision: 2 });
    expect(await kb.assertFacts('Ferry(a)')).toMatchObject({ ...unchanged, revision: 2 });

    const inferred = await kb.retractFacts('Ship(a)');
    expect(inferred).toMatchObject({ ...unchanged, revision: 2, warnings: [expect.stringContaining('not asserted')] });
    expect(await kb.retractFacts('Ferry(b)')).toMatchObject({ revision: 3, removed: 1 });
    expect(await kb.rows('q(?x) :- Ship(?x)')).toEqual(['a']);
    expect(await kb.retractAxioms('Ferry SubClassOf Ship')).toMatchObject({ revision: 4, removed: 1 });
    expect(await kb.rows('q(?x) :- Ship(?x)')).toEqual([]);
    expect(await kb.read('revision')).toBe(4);
  });

  test('prefixes are kept for later requests', async () => {
    const kb = await Kb.create({ axioms: ['Prefix: geo: <http://example.org/geo#>'] });
    await kb.assertFacts('geo:Port(geo:oslo)');
    expect(await kb.read('prefixes { name iri }')).toEqual([{ name: 'geo', iri: 'http://example.org/geo#' }]);
    expect(await kb.rows('q(?x) :- <http://example.org/geo#Port>(?x)')).toEqual(['geo:oslo']);
  });

  test('typed triples and text are the same facts', async () => {
    const kb = await Kb.create();
    const about = (predicate: string, object: object) => ({ subject: 'fram', predicate, object });
    const triples = [
      about('rdf:type', { name: 'Ship' }),
      about('builtIn', { name: 'http://example.org/geo#larvik' }),
      about('masts', { literal: { value: '03', datatype: 'xsd:integer' } }),
      about('motto', { literal: { value: 'fremad', language: 'NO' } }),
    ];
    const facts = [
      'Ship(fram)',
      'builtIn(fram, <http://example.org/geo#larvik>)',
      'masts(fram, 3)',
      'motto(fram, "fremad"@no)',
    ];
    expect((await kb.write('assertFacts', { triples })).added).toBe(4);
    expect((await kb.retractFacts(...facts)).removed).toBe(4);
    await kb.assertFacts(...facts);
    expect((await kb.write('retractFacts', { triples })).removed).toBe(4);
  });

  test('text that looks like SQL or syntax stays text', async () => {
    const kb = await Kb.create();
    const texts = [`'); DROP TABLE ontolite_facts; --`, `" OR 1=1`, '?1 $x %_ \\', 'a"), Spy(b', 'a\r\nb', '😀'];
    const triples = texts.map((value, at) => ({
      subject: `n${at}`,
      predicate: "urn:it's",
      object: { literal: { value } },
    }));
    expect((await kb.write('assertFacts', { triples })).added).toBe(texts.length);
    const query = "q(?x, ?text) :- <urn:it's>(?x, ?text)";
    for (const [at, value] of texts.entries()) {
      const bindings = [{ variable: 'text', term: { literal: { value } } }];
      expect((await kb.answers(query, { bindings })).rows).toEqual([[`n${at}`, value]]);
    }
  });
});

describe('update', () => {
  const swap = { retract: { facts: ['published(emma, 1815)'] }, assert: { facts: ['published(emma, 1816)'] } };
  const YEAR = 'q(?year) :- published(emma, ?year)';

  test('swaps a functional value in one revision', async () => {
    const kb = await Kb.library();
    expect((await failure(kb.update({ assert: swap.assert }))).code).toBe('INCONSISTENT');
    expect(await kb.update(swap)).toMatchObject({ revision: 2, added: 1, removed: 1 });
    expect(await kb.rows(YEAR)).toEqual(['1816']);
  });

  test('keeps a statement that is on both sides', async () => {
    const kb = await Kb.library();
    const both = { axioms: ['Novel ⊑ Book'], facts: ['Novel(emma)'] };
    expect(await kb.update({ retract: both, assert: both })).toMatchObject({ revision: 1, added: 0, removed: 0 });
  });

  test('expectedRevision lets one of two editors through', async () => {
    const kb = await Kb.library();
    const edits = ['Novel(a)', 'Novel(b)'].map((fact) => kb.update({ assert: { facts: [fact] }, expectedRevision: 1 }));
    const outcomes = await Promise.all(edits.map((edit) => edit.then(() => 'done').catch(({ code }) => code)));
    expect(outcomes.sort((a, b) => a.localeCompare(b))).toEqual(['CONFLICT', 'done']);
    expect(await kb.update({ ...swap, expectedRevision: 2 })).toMatchObject({ revision: 3 });
  });

  test('dryRun gives the result or the error, and changes nothing', async () => {
    const kb = await Kb.library();
    const before = await kb.state();
    const change = { ...swap, assert: { ...swap.assert, axioms: ['Poem ⊑ Book'] } };
    const trial = await kb.update({ ...change, dryRun: true });
    expect((await failure(kb.update({ assert: swap.assert, dryRun: true }))).code).toBe('INCONSISTENT');
    expect(await kb.state()).toEqual(before);
    expect(trial).toMatchObject({ added: 2, removed: 1 });
    expect(await kb.update(change)).toEqual(trial);
  });
});

describe('bad input', () => {
  test.for([
    [{ axioms: ['A ⊑ B', 'A ⊑ ⊓'] }, { code: 'SYNTAX_ERROR', input: 'assert.axioms[1]', line: 1, column: 5 }],
    [{ axioms: ['A ⊑ B', 'A ⊑ code some xsd:string[> 1]'] }, { code: 'UNSUPPORTED' }],
    [{ axioms: ['r ∘ s ⊑ t', 't ∘ r ⊑ s'] }, { code: 'UNSUPPORTED', message: expect.stringContaining('irregular') }],
    [{ axioms: ['Novel(x)'] }, { code: 'INVALID_INPUT', input: 'assert.axioms[0]' }],
    [{ facts: ['Novel(x)', 'due(x, "2023-02-30"^^xsd:date)'] }, { code: 'INVALID_INPUT', input: 'assert.facts[1]' }],
    [
      { triples: [{ subject: 'a', predicate: 'p', object: { literal: { value: 'a\0b' } } }] },
      { code: 'INVALID_INPUT' },
    ],
    [{ facts: ['Novel(x)', 'Novel(x, y)'] }, { code: 'INVALID_INPUT' }],
    [{ triples: [{ subject: 'a b', predicate: 'p', object: { name: 'c' } }] }, { input: 'assert.triples[0]' }],
    [{ triples: [{ subject: 'a', predicate: 'p', object: {} }] }, { code: 'INVALID_INPUT' }],
  ] as const)('%j says where and why, and changes nothing', async ([assert, expected]) => {
    const kb = await Kb.library();
    const before = await kb.state();
    expect(await failure(kb.update({ retract: { facts: ['Author(homer)'] }, assert }))).toMatchObject(expected);
    expect(await kb.state()).toEqual(before);
  });
});
