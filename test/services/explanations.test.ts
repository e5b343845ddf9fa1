import { describe, expect, test } from 'vitest';
import type { Explanations } from '../../src/kb/explain/explanation.ts';
import { Ontolite } from '../../src/kb/ontolite.ts';
import type { Database } from '../../src/store/database.ts';
import { useDatabase } from '../kb/support.ts';

const { create, database } = useDatabase();

const setsOf = ({ nodes }: Explanations) =>
  nodes.map(({ axioms, facts }) => [...axioms, ...facts].sort()).sort((a, b) => (a.join() < b.join() ? -1 : 1));
const many = (count: number, make: (at: number) => string) => Array.from({ length: count }, (_, at) => make(at));

test('a range that gives an unnamed value its datatype is part of the explanation', async () => {
  const axioms = [
    'A SubClassOf v some rdfs:Literal',
    'u Range xsd:integer',
    'v SubPropertyOf u',
    'v some xsd:integer SubClassOf B',
  ];
  const kb = await create({ axioms, facts: ['A(a)'] });
  expect(setsOf(await (await kb.entails('B(a)')).explain(3))).toEqual([[...axioms, 'A(a)'].sort()]);
});

test('one half of an equivalence is enough beside a functional property', async () => {
  const axioms = ['Functional: r', 's SubPropertyOf r', 'r SubPropertyOf s'];
  const kb = await create({ axioms, facts: ['r(a, b)', 's(a, c)'], accept: true });
  expect((await kb.consistency()).conflicts.map((one) => one.axioms.toSorted())).toEqual([axioms.slice(0, 2)]);
});

test('an answer may rest on an annotation', async () => {
  const kb = await create({ facts: ['rdfs:label(a, "Ann")', 'A(a)'] });
  expect(setsOf(await kb.explainAnswer('q(?x) :- A(?x), rdfs:label(?x, "Ann")'))).toEqual([
    ['A(a)', 'rdfs:label(a, "Ann")'],
  ]);
});

describe('the list is said to be cut', () => {
  test('where the axioms make the query true, and hide the facts that do', async () => {
    const kb = await create({ axioms: ['Reflexive: r'], facts: ['r(a, a)'] });
    expect((await kb.explainAnswer('q() :- r(?x, ?x)')).truncated).toBe(true);
  });

  test('only if the many facts of an individual matter', async () => {
    const axioms = ['Student EquivalentTo takes some Course', 'takes Domain Person'];
    const kb = await create({ axioms, facts: many(30, (at) => `takes(ann, c${at})`) });
    const one = await (await kb.entails('takes(ann, c17)')).explain(3);
    expect([setsOf(one), one.truncated]).toEqual([[['takes(ann, c17)']], false]);
    expect((await (await kb.entails('Person(ann)')).explain(100)).truncated).toBe(true);
  });
});

describe('steps', () => {
  const stepsOf = async ({ nodes }: Explanations) => (await nodes[0]!.steps()).map(({ text }) => text);

  test('climb the hierarchy at once, and in order', async () => {
    const kb = await create({ axioms: ['C ⊑ D', 'A ⊑ B', 'D ⊑ E', 'B ⊑ C', 'E ⊓ F ⊑ G'], facts: ['A(a)', 'F(a)'] });
    const { nodes } = await (await kb.entails('G(a)')).explain(1);
    expect((await nodes[0]!.steps()).map(({ premises, conclusion }) => [conclusion, premises])).toEqual([
      ['E(a)', ['A(a)', 'A SubClassOf B', 'B SubClassOf C', 'C SubClassOf D', 'D SubClassOf E']],
      ['G(a)', ['E(a)', 'F(a)', 'E and F SubClassOf G']],
    ]);
  });

  test('show an atom of the query that takes all the statements', async () => {
    const kb = await create({ axioms: ['∃takes.Course ⊑ Student'], facts: ['takes(ann, art)', 'Course(art)'] });
    const query = 'q() :- Student(ann), takes(ann, art), Course(art)';
    expect((await stepsOf(await kb.explainAnswer(query))).at(-1)).toMatch(/^From “Student\(ann\)”, .* this answer\.$/);
  });

  test('use the label of a name that is only a number', async () => {
    const facts = ['rdfs:label(T_0001, "red")', 'rdfs:label(Colour, "any colour")'];
    const kb = await create({ axioms: ['T_0001 ⊑ T_00012', 'T_00012 ⊑ Colour'], facts });
    expect(await stepsOf(await (await kb.entails('T_0001 ⊑ Colour')).explain(1))).toEqual([
      'From “‘red’ SubClassOf T_00012” and “T_00012 SubClassOf Colour” it follows that “‘red’ SubClassOf Colour”.',
    ]);
  });
});

describe('an answer to SPARQL', () => {
  const given = {
    axioms: ['Ferry SubClassOf Ship', 'tugs SubPropertyOf tows'],
    facts: [
      'Ferry(fram)',
      'Ship(argo)',
      'tons(argo, 5)',
      'tons(argo, 7)',
      'tugs(argo, fram)',
      'tows(fram, vega)',
      'tows(fram, zeus)',
    ],
  };
  const bound = (name: string) => ({ bindings: [{ variable: 's', term: { name } }] });
  const FERRY = ['Ferry SubClassOf Ship', 'Ferry(fram)'];

  test.for([
    ['SELECT ?s { { ?s a :Ship } UNION { ?s :tows :vega } }', 'fram', [FERRY, ['tows(fram, vega)']]],
    ['SELECT ?s { ?s a :Ship FILTER NOT EXISTS { ?s :tons [] } }', 'fram', [FERRY]],
    ['SELECT ?s { ?s a :Ship FILTER NOT EXISTS { ?s :tons [] } }', 'argo', []],
    [
      'SELECT ?s ?t { ?s a :Ship OPTIONAL { ?s :tons ?t } } ORDER BY DESC(?t)',
      'argo',
      [['Ship(argo)', 'tons(argo, 7)']],
    ],
    ['SELECT ?s (SUM(?t) AS ?all) { ?s :tons ?t } GROUP BY ?s', 'argo', [['tons(argo, 5)', 'tons(argo, 7)']]],
    ['SELECT ?s { :argo :tows+ ?s }', 'zeus', [['tows(fram, zeus)', 'tugs SubPropertyOf tows', 'tugs(argo, fram)']]],
    ['SELECT ?s { ?s ?p :vega }', 'fram', [['tows(fram, vega)']]],
  ] as const)('%s for %s', async ([query, name, expected]) => {
    expect(setsOf(await (await create(given as never)).explainAnswer(query, bound(name)))).toEqual(expected);
  });

  test.for([
    ['CONSTRUCT { ?s a :Craft } { ?s a :Ship }', 'CONSTRUCT'],
    ['SELECT ?c { ?c rdfs:subClassOf :Ship }', 'classes or properties'],
    ['SELECT (COUNT(?s) AS ?n) { ?s a :Buoy }', 'aggregate'],
  ])('is refused by name for %s', async ([query, what]) => {
    const kb = await create({ ...given, facts: many(101, (at) => `Buoy(b${at})`) });
    await expect(kb.explainAnswer(query!)).rejects.toMatchObject({
      code: 'UNSUPPORTED',
      message: expect.stringContaining(what!),
    });
  });
});

test('a verdict reads no more than it needs until it is asked why', async () => {
  const { name } = await create({ axioms: ['A ⊑ B'], facts: ['A(a)'] });
  let trips = 0;
  const batch: Database['batch'] = (statements, mode) => (trips++, database().batch(statements, mode));
  const kb = new Ontolite({ batch, close: () => {} }).kb(name);
  await kb.entails('B(a)');
  trips = 0;
  const verdict = await kb.entails('B(a)');
  expect(trips).toBe(1);
  await verdict.explain(1);
  expect(trips).toBeGreaterThan(1);
});

test('chains that are regular only together can be explained', async () => {
  const kb = await create({
    axioms: ['A ⊑ ∃s.C', 's SubPropertyOf r', '∃r.C ⊑ B', 'Transitive: r', '∃r.δ(u) ⊑ ∃r.A', 'r ∘ r ⊑ s'],
  });
  expect((await (await kb.entails('A ⊑ B')).explain(3)).nodes[0]!.axioms).toHaveLength(3);
});

test('a list of explanations is not called whole where a chain may turn back among unnamed individuals', async () => {
  const kb = await create({ axioms: ['Transitive: r', 'r ⊑ r⁻', 'B ⊑ ∀r.D'], facts: ['r(c, a)', '(∃r.A)(c)'] });
  const { nodes, truncated } = await (await kb.entails('(∃r.Self)(c)')).explain(4);
  expect([nodes.map(({ facts }) => facts.join()).sort(), truncated]).toEqual([['(r some A)(c)', 'r(c, a)'], true]);
});
