import { afterEach, describe, expect, test } from 'vitest';
import { configureLimits } from '../../src/logic/limits.ts';
import { BASE, useDatabase } from '../kb/support.ts';

const { create } = useDatabase();

const PETS = ['Pet ⊑ Cat ⊔ Dog', 'Cat ⊑ Mammal', 'Dog ⊑ Mammal'];
const names = (items: readonly { name: string }[]) => items.map(({ name }) => name);

/** More pigeons than holes, which no search refutes quickly. */
function pigeons(holes: number, of: string) {
  const range = (length: number) => Array.from({ length }, (_, at) => at);
  return [
    ...range(holes + 1).map(
      (pigeon) =>
        `${of} ⊑ ${range(holes)
          .map((hole) => `P${pigeon}in${hole}`)
          .join(' ⊔ ')}`,
    ),
    ...range(holes).map(
      (hole) =>
        `DisjointClasses: ${range(holes + 1)
          .map((pigeon) => `P${pigeon}in${hole}`)
          .join(', ')}`,
    ),
  ];
}

test('what holds in each case is stored, explained, retracted and reverted', async () => {
  const kb = await create({ axioms: [...PETS, 'Fish ⊑ Animal'], facts: ['Pet(rex)', 'Fish(nemo)'] });
  expect([await kb.logic(), await kb.rows('q(?x) :- Mammal(?x)')]).toEqual(['OWL_2_DL', ['rex']]);
  const [{ axioms, facts }] = (await (await kb.entails('Mammal(rex)')).explain(1)).nodes as [never];
  expect([axioms, facts]).toEqual([expect.objectContaining({ length: 3 }), ['Pet(rex)']]);
  const { nodes } = await kb.typesOf((await kb.individual('rex'))!);
  expect(nodes.filter(({ direct }) => direct).map((one) => one.class.name)).toEqual(['Pet']);

  const { revision } = await kb.retract({ axioms: ['Dog ⊑ Mammal'] });
  expect(await kb.cold().answers('q(?x) :- Mammal(?x)')).toMatchObject({ rows: [], complete: true });
  await kb.revertChange(revision);
  expect(await kb.rows('q(?x) :- Mammal(?x)')).toEqual(['rex']);
});

test('a contradiction by cases is refused with its conflict, or accepted, listed and mended', async () => {
  const axioms = [...PETS, 'Mammal ⊑ ¬Robot'];
  const strict = await create({ axioms, facts: ['Pet(rex)', 'Pet(tom)'] });
  await expect(strict.assert({ facts: ['Robot(rex)'] })).rejects.toMatchObject({
    code: 'INCONSISTENT',
    details: { conflicts: [{ facts: expect.arrayContaining(['Pet(rex)', 'Robot(rex)']) }] },
  });
  const kb = await create({ axioms, facts: ['Pet(rex)', 'Robot(rex)', 'Pet(tom)'], accept: true });
  expect((await kb.consistency()).conflicts.map(({ facts }) => facts.toSorted())).toEqual([['Pet(rex)', 'Robot(rex)']]);
  await kb.retract({ facts: ['Pet(rex)'] });
  expect(await kb.rows('q(?x) :- Mammal(?x)')).toEqual(['tom']);
});

test('through nominals, facts move classes', async () => {
  const kb = await create({ axioms: ['Signal ≡ {red, green}'], facts: ['Colour(red)'] });
  const parents = async () => names(await kb.cold().hierarchy.relatives(`${BASE}Signal`, 'parents'));
  expect(await parents()).toEqual(['owl:Thing']);
  await kb.assert({ facts: ['Colour(green)'] });
  expect(await parents()).toEqual(['Colour']);
  const { nodes } = await (await kb.entails('Signal ⊑ Colour')).explain(1);
  expect(nodes[0]!.facts.toSorted()).toEqual(['Colour(green)', 'Colour(red)']);
  await kb.retract({ facts: ['Colour(red)'] });
  expect(await parents()).toEqual(['owl:Thing']);
});

test('a property is placed, and gets its ends, by cases', async () => {
  const kb = await create({ axioms: [...PETS, 'bites Domain Cat or Dog', 'r Range {a}', 'r Domain s value a'] });
  expect(names((await kb.property('bites'))!.ends(false))).toEqual(['Mammal']);
  expect(names((await kb.property('r'))!.above(true))).toEqual(['s']);
});

test('a rule fires in each case', async () => {
  const rules = [
    'feeds(?y, ?x) :- Cat(?x), owns(?y, ?x)',
    'feeds(?y, ?x) :- Dog(?x), owns(?y, ?x), age(?x, ?n), ?n > 1',
  ];
  const facts = ['Pet(rex)', 'owns(ann, rex)', 'age(rex, 3)', 'Pet(pup)', 'owns(ann, pup)', 'age(pup, 1)'];
  const kb = await create({ axioms: [...PETS, ...rules], facts });
  expect(await kb.answers('q(?y, ?x) :- feeds(?y, ?x)')).toMatchObject({ rows: [['ann', 'rex']], complete: true });
});

describe('a query', () => {
  const world = {
    axioms: ['Red ⊑ ¬Blue', 'Node ⊑ Red ⊔ Blue'],
    facts: ['Red(a)', 'Node(b)', 'Blue(c)', 'next(a, b)', 'next(b, c)', 'has(line, a)', 'has(line, b)', 'size(a, 1)'],
  };

  test.each([
    ['q(?x) :- has(?x, ?y), Red(?y), next(?y, ?z), Blue(?z)', ['line']],
    ['SELECT ?x { ?x :has ?y . ?y a :Red ; :next [ a :Blue ] OPTIONAL { ?x :size ?n } }', ['line']],
    ['q(?x) :- Red(?x)\nq(?x) :- Blue(?x)', ['a', 'b', 'c']],
    ['SELECT ?x { { ?x a :Red } UNION { ?x a :Blue } }', ['a', 'c']],
    ['q() :- Red(?y), next(?y, ?z), Blue(?z)', ['']],
  ])('%s is complete', async (query, rows) => {
    const kb = await create(world);
    expect([await kb.rows(query), (await kb.answers(query)).complete]).toEqual([rows, true]);
  });

  test('is completed again after a write, and explained', async () => {
    const kb = await create(world);
    const query = 'q(?x) :- has(?x, ?y), Red(?y), next(?y, ?z), Blue(?z)';
    expect(await kb.rows(query)).toEqual(['line']);
    const { nodes } = await kb.explainAnswer(query, {
      bindings: [{ variable: 'x', term: { name: 'line' } }],
      first: 1,
    });
    expect(nodes[0]!.facts).toHaveLength(7);
    await kb.retract({ facts: ['next(a, b)'] });
    expect(await kb.rows(query)).toEqual([]);
  });

  test('of another form is flagged only while its bounds differ', async () => {
    const kb = await create(world);
    const query = 'q(?n) :- size(?y, ?n), Red(?y)\nq(?n) :- size(?y, ?n), Blue(?y)';
    expect((await kb.answers(query)).incompleteness).toMatchObject([{ code: 'QUERY_BY_CASES' }]);
    await kb.assert({ facts: ['Red(b)'] });
    expect(await kb.answers(query)).toMatchObject({ rows: [['1']], complete: true });
  });
});

describe('past a limit', () => {
  afterEach(() => configureLimits({}, ['unpackedBytes', 'planCost']));
  const codes = ({ incompleteness }: { incompleteness: readonly { code: string }[] }) =>
    incompleteness.map(({ code }) => code);

  test('a write succeeds on what saturation finds, and what is open is flagged until it is retracted', async () => {
    configureLimits({ LIMIT_CASE_STEPS: 20_000 });
    const hard = pigeons(8, 'Hard');
    const kb = await create({ axioms: [...hard, 'Hard ⊑ Known', 'City ⊑ Place'], facts: ['City(rome)'] });
    expect(await kb.cold().hierarchy.isComplete(`${BASE}Hard`)).toBe(false);
    expect(codes(await kb.cold().isSatisfiable('Hard'))).toEqual(['TOO_MANY_CASES']);
    expect(await kb.consistency()).toMatchObject({ consistent: true, complete: true });

    await kb.assert({ facts: ['Hard(x)'] });
    expect(codes(await kb.cold().consistency())).toEqual(['TOO_MANY_CASES']);
    expect(codes(await kb.answers('q(?x) :- P0in0(?x)'))).toEqual(['TOO_MANY_CASES']);
    expect(await kb.answers('q(?x) :- Known(?x)')).toMatchObject({ rows: [['x']] });
    await kb.retract({ facts: ['Hard(x)'] });
    expect(await kb.consistency()).toMatchObject({ complete: true });
    await kb.retract({ axioms: hard.slice(0, 1) });
    expect(await kb.cold().hierarchy.isComplete(`${BASE}Hard`)).toBe(true);
  });

  test('an island that grows too large keeps nothing that a retraction could leave behind', async () => {
    configureLimits({ LIMIT_CASE_NODES: 10 });
    const path = Array.from({ length: 45 }, (_, at) => `next(n${at}, n${at + 1})`);
    const kb = await create({ axioms: [...PETS, '∃next.Mammal ⊑ Near'], facts: ['Pet(n1)', path[0]!, 'Pet(rex)'] });
    expect(await kb.rows('q(?x) :- Near(?x)')).toEqual(['n0']);
    await kb.assert({ facts: path });
    await kb.retract({ facts: ['Pet(n1)'] });
    const answers = await kb.answers('q(?x) :- Mammal(?x)');
    expect([answers.rows, codes(answers)]).toEqual([[['rex']], ['TOO_MANY_FACTS']]);
    await kb.update({ retract: { facts: path.slice(1) }, assert: { facts: ['Pet(n1)'] } });
    expect(await kb.answers('q(?x) :- Near(?x)')).toMatchObject({ rows: [['n0']], complete: true });
  });
});
