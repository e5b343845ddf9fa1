import { describe, expect, test } from 'vitest';
import { failure, Kb, names, send } from './client.ts';

const q = JSON.stringify;
const SETS = 'nodes { axioms facts } truncated';

type Sets = { nodes: { axioms: string[]; facts: string[] }[] };
const setsOf = ({ nodes }: Sets) =>
  nodes.map(({ axioms, facts }) => [...axioms, ...facts].sort()).sort((a, b) => (a.join() < b.join() ? -1 : 1));

const mutate = async (field: string) => (await send(`mutation { it: ${field} }`)).it;
const load = (kb: Kb, text: string, more = '') =>
  mutate(`importDocument(kb: "${kb.name}", text: ${q(text)} ${more})
    { added removed unsatisfiable document { id name importedAt statements } }`);

describe('explanations', () => {
  test('cite documents, and lead to the conclusion in steps', async () => {
    const kb = await Kb.create({ facts: ['Port(oslo)'] });
    await load(kb, 'callsAt some Port SubClassOf Liner\nLiner SubClassOf callsAt only Busy', 'name: "axioms"');
    await load(kb, 'callsAt(fram, oslo)', 'name: "monday"');
    await load(kb, 'callsAt(fram, oslo)\ncallsAt(fram, bergen)', 'name: "tuesday"');
    const { explanation } = await kb.read(`isInstanceOf(individual: "bergen", class: "Busy")
      { explanation { citations { statement documents { name } } steps { conclusion premises text } } }`);
    const cited = explanation.citations.map(({ statement, documents }: any) => [statement, names(documents)]);
    expect(Object.fromEntries(cited)).toEqual({
      'callsAt some Port SubClassOf Liner': ['axioms'],
      'Liner SubClassOf callsAt only Busy': ['axioms'],
      'callsAt(fram, oslo)': ['monday', 'tuesday'],
      'callsAt(fram, bergen)': ['tuesday'],
      'Port(oslo)': [],
    });
    const conclusions = explanation.steps.map(({ conclusion }: any) => conclusion);
    expect(conclusions).toEqual(['(callsAt some Port)(fram)', 'Liner(fram)', 'Busy(bergen)']);
    expect(explanation.steps[1]).toEqual({
      conclusion: 'Liner(fram)',
      premises: ['(callsAt some Port)(fram)', 'callsAt some Port SubClassOf Liner'],
      text: 'From “(callsAt some Port)(fram)” and “callsAt some Port SubClassOf Liner” it follows that “Liner(fram)”.',
    });
  });

  test('come several at a time, and say when there are more', async () => {
    const axioms = ['A SubClassOf B', 'A SubClassOf C', 'B SubClassOf C'];
    const kb = await Kb.create({ axioms });
    const ask = (sub: string, first: number) =>
      kb.read(`isSubClassOf(subClass: "${sub}", superClass: "C") { explanations(first: ${first}) { ${SETS} } }`);
    const { explanations } = await ask('A', 2);
    expect([setsOf(explanations), explanations.truncated]).toEqual([[[axioms[0], axioms[2]], [axioms[1]]], false]);
    expect((await ask('A', 1)).explanations).toMatchObject({ nodes: [{}], truncated: true });
    expect((await ask('A', 0)).explanations).toEqual({ nodes: [], truncated: true });
    expect((await failure(ask('A', 101))).code).toBe('LIMIT_EXCEEDED');
    expect(
      await kb.read(`entails(statement: "C SubClassOf A") { explanation { axioms } explanations { ${SETS} } }`),
    ).toEqual({
      explanation: null,
      explanations: { nodes: [], truncated: false },
    });
  });

  test('tell the root causes of unsatisfiable classes from their consequences', async () => {
    const kb = await Kb.create({
      axioms: ['Car DisjointWith Boat', 'Duck SubClassOf Car', 'Tour SubClassOf uses some Duck'],
    });
    const { unsatisfiable } = await load(kb, 'Duck SubClassOf Boat\nDayTour SubClassOf Tour\ndeny :- Raft(?x)');
    expect(unsatisfiable).toEqual(['DayTour', 'Duck', 'Raft', 'Tour']);
    const { nodes } = await kb.read(
      `classes { nodes { name unsatisfiability { root causes { name } explanations { ${SETS} } } } }`,
    );
    const why = Object.fromEntries(nodes.map(({ name, unsatisfiability }: any) => [name, unsatisfiability]));
    expect(why).toMatchObject({
      Boat: null,
      Duck: { root: true, causes: [] },
      Raft: { root: true, causes: [] },
      Tour: { root: false, causes: [{ name: 'Duck' }] },
      DayTour: { root: false, causes: [{ name: 'Duck' }] },
    });
    expect(setsOf(why.Duck.explanations)).toEqual([
      ['Car DisjointWith Boat', 'Duck SubClassOf Boat', 'Duck SubClassOf Car'],
    ]);
    expect(await kb.read('isSatisfiable(class: "Raft") { holds explanation { axioms } }')).toEqual({
      holds: false,
      explanation: { axioms: ['deny :- Raft(?x)'] },
    });
  });

  test.for([
    'q(?s) :- Ship(?s), flag(?s, _)',
    'SELECT ?s { ?s a :Ship ; :flag [] }',
    'SELECT ?s { ?s a :Ship ; :flag [] FILTER NOT EXISTS { ?s a :Wreck } }',
  ])('show why %s has an answer', async (query) => {
    const axioms = ['Ferry SubClassOf Ship', 'Ship SubClassOf flag some Thing'];
    const kb = await Kb.create({ axioms, facts: ['Ferry(fram)', 'Wreck(vasa)'] });
    const ask = (name: string) =>
      kb.read(
        `explainAnswer(query: ${q(query)}, bindings: [{ variable: "s", term: { name: "${name}" } }]) { ${SETS} }`,
      );
    expect(setsOf(await ask('fram'))).toEqual([[...axioms, 'Ferry(fram)'].sort()]);
    expect(await ask('vasa')).toEqual({ nodes: [], truncated: false });
  });
});

describe('constraints', () => {
  test.for([
    [
      'Ship HasKey port o country, code',
      ['Ship(a)', 'Ship(b)', 'code(a, 7)', 'code(b, 7)', 'country(p, no)', 'port(a, p)'],
      'port(b, p)',
    ],
    ['deny :- tows(?x, ?y), tows(?y, ?x)', ['tows(a, b)'], 'tows(b, a)'],
    [
      'deny ASK { ?s a :Ship ; :tons ?t FILTER (?t > 9) FILTER NOT EXISTS { ?s :pilot [] } }',
      ['Ship(a)'],
      'tons(a, 10)',
    ],
  ] as const)('%s is checked on write', async ([axiom, facts, last]) => {
    const kb = await Kb.create({ axioms: [axiom], facts: [...facts, 'Ship(c)'] });
    const { conflicts } = await failure(kb.assertFacts(last));
    expect(setsOf({ nodes: conflicts })).toEqual([[axiom, ...facts, last].sort()]);
    await kb.retractAxioms(axiom);
    await kb.assertFacts(last);
    expect((await failure(kb.assertAxioms(axiom))).code).toBe('INCONSISTENT');
  });

  test('the list of conflicts says when it is cut', async () => {
    const facts = ['tows(a, a)', 'tows(b, b)'];
    const kb = await Kb.create({ axioms: ['deny :- tows(?x, ?x)'], facts, policy: 'ACCEPT' });
    const list = (first: number) =>
      kb.read(`consistency(first: ${first}) { conflicts { steps { conclusion } } truncated }`);
    const conflict = { steps: [{ conclusion: 'Thing SubClassOf Nothing' }] };
    expect(await list(1)).toEqual({ conflicts: [conflict], truncated: true });
    expect(await list(2)).toEqual({ conflicts: [conflict, conflict], truncated: false });
  });
});

describe('IAR', () => {
  const iar = async (kb: Kb, query: string) =>
    (await kb.read(`answers(query: ${q(query)}, semantics: IAR) { rows }`)).rows.map(String).sort();

  test('leaves out the facts of each minimal conflict, in rules and in SPARQL', async () => {
    const kb = await Kb.create({
      policy: 'ACCEPT',
      axioms: [
        'Ship DisjointWith Port',
        'tows Domain Ship',
        'Functional: tons',
        'Ship HasKey code',
        'deny :- tows(?x, ?y), tows(?y, ?x)',
      ],
      facts: [
        'Ship(oslo)',
        'Port(oslo)',
        'tons(argo, 1)',
        'tons(argo, 2)',
        'tows(a, b)',
        'tows(b, a)',

        'Ship(c)',
        'Ship(d)',
        'code(c, 7)',
        'code(d, 7)',
        'Ship(argo)',
        'tows(fram, argo)',
        'tows(argo, a)',
        'tons(fram, 3)',
      ],
    });
    expect(await iar(kb, 'q(?x) :- Ship(?x)')).toEqual(['argo', 'fram']);
    expect(await iar(kb, 'SELECT ?x ?t { ?x a :Ship OPTIONAL { ?x :tons ?t } }')).toEqual(['argo,', 'fram,3']);
    expect(await iar(kb, 'SELECT (COUNT(*) AS ?n) { :fram :tows+ ?y }')).toEqual(['2']);
    expect(await iar(kb, 'SELECT ?p ?o { :oslo ?p ?o }')).toEqual([]);
  });

  test.for([
    ['A and B SubClassOf C', 'UNSUPPORTED'],
    ['deny ASK { ?x a :B }', 'UNSUPPORTED'],
    ['Thing SubClassOf Nothing', 'INCONSISTENT'],
  ])('is refused with %s', async ([axiom, code]) => {
    const kb = await Kb.create({ axioms: [axiom!], facts: ['A(a)'], policy: 'ACCEPT' });
    for (const query of ['q(?x) :- A(?x)', 'SELECT (COUNT(?x) AS ?n) { ?x a :A }'])
      expect((await failure(iar(kb, query))).code).toBe(code);
  });
});

test('containment uses the axioms, and takes rules or SPARQL', async () => {
  const kb = await Kb.create({ axioms: ['Functional: captain', 'Ferry SubClassOf Ship'] });
  const ask = (query: string, container: string) =>
    kb.read(`isContained(query: ${q(query)}, container: ${q(container)}) { holds complete explanation { axioms } }`);
  const because = (axiom: string) => ({ holds: true, complete: true, explanation: { axioms: [axiom] } });
  expect(await ask('q(?a) :- captain(?s, ?a), captain(?s, ?b), Pilot(?b)', 'q(?a) :- Pilot(?a)')).toEqual(
    because('Functional: captain'),
  );
  const union = 'SELECT ?s { { ?s a :Ship } UNION { ?s a :Raft } }';
  expect(await ask('SELECT ?x { { ?x a :Ferry } UNION { ?x a :Raft } }', union)).toEqual(
    because('Ferry SubClassOf Ship'),
  );
  expect(await ask(union, 'q(?s) :- Ship(?s)')).toEqual({ holds: false, complete: true, explanation: null });
  expect((await failure(ask(union, 'q() :- Ship(?s)'))).code).toBe('INVALID_INPUT');
  expect(await failure(ask(union, 'SELECT ?s { ?s a :Ship MINUS { ?s a :Ferry } }'))).toMatchObject({
    code: 'UNSUPPORTED',
    input: 'container',
  });
});

test('a document is entailed if each statement is, with its blank nodes as "some individual"', async () => {
  const axioms = ['Ferry SubClassOf Ship', 'Ship SubClassOf flag some Country'];
  const kb = await Kb.create({ axioms, facts: ['Ferry(fram)', 'Raft(kon)'] });
  const ask = (text: string) =>
    kb.read(`entailsDocument(text: ${q(text)}) { holds complete explanation { axioms facts } }`);
  const { explanation, ...verdict } = await ask(
    'Ferry SubClassOf Ship\nflag(fram, _:c)\nCountry(_:c)\nrdfs:label(fram, "Fram")',
  );
  expect([verdict, setsOf({ nodes: [explanation] })]).toEqual([
    { holds: true, complete: true },
    [[...axioms, 'Ferry(fram)'].sort()],
  ]);
  expect(await ask('Ship(fram)\nflag(kon, _:c)')).toEqual({ holds: false, complete: true, explanation: null });
  expect(await ask('')).toEqual({ holds: true, complete: true, explanation: { axioms: [], facts: [] } });
  expect(await ask('Ship(fram)\nRaft SubClassOf Ship or flag min 3 Country')).toMatchObject({
    holds: false,
    complete: true,
  });
  expect((await failure(ask('Ship(fram'))).code).toBe('SYNTAX_ERROR');
});

test('documents are listed, replaced and removed', async () => {
  const kb = await Kb.create({
    axioms: ['Ferry and Fast SubClassOf Express'],
    facts: ['Fast(fram)', 'Fast(vega)', 'Ferry(argo)'],
  });
  const { document } = await load(kb, 'Ferry(fram)\nFerry(argo)\nFerry SubClassOf Ship', 'name: "fleet"');
  expect(document).toMatchObject({ name: 'fleet', statements: 3, importedAt: expect.stringMatching(/^\d{4}-.*Z$/) });
  await kb.upload('Raft(kon)');
  const page = (after: string | null) =>
    kb.read(`documents(first: 1, after: ${q(after)}) { nodes { name } pageInfo { hasNextPage endCursor } }`);
  const first = await page(null);
  expect([first.nodes, first.pageInfo.hasNextPage]).toEqual([[{ name: 'fleet' }], true]);
  expect(await page(first.pageInfo.endCursor)).toMatchObject({
    nodes: [{ name: 'document' }],
    pageInfo: { hasNextPage: false },
  });

  const replace = `replace: "${document.id}"`;
  const before = await kb.state();
  expect((await failure(load(kb, 'Ferry DisjointWith Fast\nFerry(vega)', replace))).code).toBe('INCONSISTENT');
  expect(await kb.state()).toEqual(before);
  expect(await load(kb, 'Ferry(vega)\nFerry SubClassOf Ship', replace)).toMatchObject({
    added: 1,
    removed: 1,
    document: { id: document.id, name: 'fleet', statements: 2 },
  });
  expect(await kb.rows('q(?x) :- Express(?x)')).toEqual(['vega']);

  const remove = (from: Kb, id: string) =>
    mutate(`removeDocument(kb: "${from.name}", id: "${id}") { removed document { id } }`);
  expect((await failure(remove(await Kb.create(), document.id))).code).toBe('INVALID_INPUT');
  expect(await remove(kb, document.id)).toEqual({ removed: 2, document: null });
  expect([await kb.rows('q(?x) :- Ferry(?x)'), await kb.rows('q(?x) :- Express(?x)')]).toEqual([['argo'], []]);
  for (const id of [document.id, '0', 'fleet']) expect((await failure(remove(kb, id))).code).toBe('INVALID_INPUT');
});
