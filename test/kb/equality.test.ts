import { describe, expect, test } from 'vitest';
import { derivedRows, leftovers } from './stored.ts';
import { BASE, text, useDatabase } from './support.ts';

const { create, database } = useDatabase();

const KEEPERS = { axioms: ['Functional: keeper'], facts: ['keeper(car, p1)', 'keeper(car, p2)', 'Pilot(p1)'] };
const PILOTS = 'q(?x) :- Pilot(?x)';

const failure = (promise: Promise<unknown>) => promise.catch((error) => error);

describe('a stated sameAs', () => {
  const stated = () =>
    create({
      axioms: ['SameIndividual: a, b', 'SameIndividual: c, b'],
      facts: ['Ship(b)', 'port(c, oslo)', 'rdfs:label(c, "Fram")', 'Ship(d)'],
    });

  test('carries facts and annotations to each name, until it is retracted', async () => {
    const kb = await stated();
    expect(await kb.rows('q(?x, ?p) :- Ship(?x), port(?x, ?p)')).toEqual(['a oslo', 'b oslo', 'c oslo']);
    expect(await kb.rows('q(?l) :- rdfs:label(b, ?l)')).toEqual(['Fram']);
    expect(await kb.rows('q(?x) :- owl:sameAs(c, ?x)')).toEqual(['a', 'b', 'c']);
    expect((await kb.answers('q(?x) :- Ship(?x)', { oneName: true })).rows.map(String).sort()).toEqual(['a', 'd']);
    await kb.retract({ axioms: ['SameIndividual: b, c'] });
    expect(await kb.rows('q(?x) :- Ship(?x)')).toEqual(['a', 'b', 'd']);
    expect(await kb.rows('q(?x) :- port(?x, oslo)')).toEqual(['c']);
    await kb.retract({ axioms: ['SameIndividual: a, b'] });
    expect([await derivedRows(database(), kb.name), await leftovers(database())]).toEqual([[], []]);
  });

  test('may be written as a fact or a triple', async () => {
    const kb = await create({ facts: ['Pilot(a)', 'owl:sameAs(a, b)', 'owl:differentFrom(a, d)'] });
    await kb.assert({ triples: [{ subject: 'b', predicate: 'owl:sameAs', object: { name: 'c' } }] });
    expect([await kb.rows(PILOTS), (await kb.entails('owl:sameAs(a, c)')).holds]).toEqual([['a', 'b', 'c'], true]);
    await kb.retract({ facts: ['owl:sameAs(b, a)'] });
    expect((await kb.axioms()).nodes).toEqual(['DifferentIndividuals: a, d', 'SameIndividual: b, c']);
  });

  test('leaves a bound variable the name that it was given', async () => {
    const bindings = [{ variable: 'x', term: { name: 'c' } }];
    expect((await (await stated()).answers('q(?x) :- Ship(?x)', { bindings })).rows).toEqual([['c']]);
  });

  test('is cited by explanations', async () => {
    const kb = await stated();
    const [why] = (await (await kb.entails('port(a, oslo)')).explain(1)).nodes;
    expect([why!.facts, why!.axioms.toSorted()]).toEqual([
      ['port(c, oslo)'],
      ['SameIndividual: a, b', 'SameIndividual: c, b'],
    ]);
    const { nodes } = await kb.explainAnswer('q() :- Ship(c)');
    expect(nodes).toMatchObject([{ facts: ['Ship(b)'], axioms: ['SameIndividual: c, b'] }]);
  });

  test('shows in browsing and in the inferred export, and not in the plain one', async () => {
    const kb = await stated();
    const a = (await kb.individual('a'))!;
    expect((await kb.sameAs(a)).map(({ name }) => name)).toEqual(['b', 'c']);
    expect((await kb.typesOf(a)).nodes).toMatchObject([
      { class: { name: 'Ship' }, asserted: false },
      { class: { name: 'owl:Thing' } },
    ]);
    expect((await kb.valuesOf(a)).nodes).toMatchObject([{ individual: { name: 'oslo' }, asserted: false }]);
    expect((await kb.valuesOf(a, { inferred: false })).nodes).toEqual([]);
    const ships = async (inferred: boolean) =>
      (await text(kb.export('TEXT', { inferred }))).match(/^Ship\(.\)/gm)!.sort();
    expect([await ships(false), (await ships(true)).length]).toEqual([['Ship(b)', 'Ship(d)'], 4]);
  });

  test('mends a conflict of unique names, which its retraction brings back', async () => {
    const kb = await create({ axioms: [...KEEPERS.axioms, 'SameIndividual: p1, p2'], facts: KEEPERS.facts });
    expect(await failure(kb.retract({ axioms: ['SameIndividual: p1, p2'] }))).toMatchObject({
      code: 'INCONSISTENT',
      details: { conflicts: [{ axioms: ['Functional: keeper'] }] },
    });
  });

  test('conflicts with a stated difference', async () => {
    const { details } = await failure((await stated()).assert({ axioms: ['DifferentIndividuals: a, c'] }));
    expect(details.conflicts.map(({ axioms }: { axioms: string[] }) => axioms.length)).toEqual([3]);
  });

  test('moves the classes that name its individuals', async () => {
    const kb = await create({ axioms: ['A ≡ port value oslo', 'B ≡ port value christiania'] });
    await kb.assert({ axioms: ['SameIndividual: oslo, christiania'] });
    expect((await kb.cold().isSubClassOf('A', 'B')).holds).toBe(true);
    await kb.retract({ axioms: ['SameIndividual: oslo, christiania'] });
    expect((await kb.cold().isSubClassOf('A', 'B')).holds).toBe(false);
  });

  test('takes room in proportion to its names', async () => {
    const rowsFor = async (length: number) => {
      const names = Array.from({ length }, (_, at) => `n${at}`);
      const kb = await create({
        axioms: [`SameIndividual: ${names.join(', ')}`],
        facts: names.map((name) => `knows(${name}, friend_of_${name})`),
      });
      return (await derivedRows(database(), kb.name)).length;
    };
    expect(await rowsFor(200)).toBeLessThan(11 * (await rowsFor(20)));
  });
});

describe('the setting', () => {
  test('is named by a conflict that it would resolve, and by no other', async () => {
    expect((await failure(create(KEEPERS))).message).toContain('uniqueNames');
    const other = await failure(create({ axioms: ['Functional: age'], facts: ['age(a, 1)', 'age(a, 2)'] }));
    expect([other.code, other.message.includes('uniqueNames')]).toEqual(['INCONSISTENT', false]);
  });

  test('is a write that is checked, logged and reverted', async () => {
    const kb = await create({ ...KEEPERS, accept: true });
    const { revision } = await kb.setUniqueNames(false);
    expect([(await kb.cold().describe()).uniqueNames, await kb.rows(PILOTS)]).toEqual([false, ['p1', 'p2']]);
    expect((await kb.setUniqueNames(false)).revision).toBe(revision);
    const [change] = (await kb.changes()).nodes;
    expect((await change!.statements()).nodes).toMatchObject([{ kind: 'SETTING', statement: 'uniqueNames: false' }]);
    await kb.revertChange(revision);
    expect([(await kb.describe()).uniqueNames, (await kb.consistency()).consistent]).toEqual([true, false]);

    const strict = await create({ ...KEEPERS, uniqueNames: false });
    expect(await failure(strict.setUniqueNames(true))).toMatchObject({ code: 'INCONSISTENT' });
    expect(await strict.rows(PILOTS)).toEqual(['p1', 'p2']);
  });

  test('changes with an import, or not at all', async () => {
    const kb = await create();
    const document = [...KEEPERS.axioms, ...KEEPERS.facts].join('\n');
    await failure(kb.import(`${document}\nDifferentIndividuals: p1, p2`, { format: 'TEXT', uniqueNames: false }));
    expect((await kb.describe()).uniqueNames).toBe(true);
    const { revision } = await kb.import(document, { format: 'TEXT', uniqueNames: false });
    expect(await text(kb.export('TEXT', { inferred: true }))).toContain('SameIndividual: p1, p2');
    await kb.revertChange(revision);
    expect([(await kb.describe()).uniqueNames, await leftovers(database())]).toEqual([true, []]);
  });
});

describe('without unique names', () => {
  test('a merger is explained, and a conflict names what it took', async () => {
    const kb = await create({ ...KEEPERS, uniqueNames: false });
    const [why] = (await (await kb.entails('Pilot(p2)')).explain(1)).nodes;
    expect([why!.axioms, why!.facts.toSorted()]).toEqual([KEEPERS.axioms, KEEPERS.facts.toSorted()]);
    const { details } = await failure(kb.assert({ axioms: ['not flies(p2, jet)'], facts: ['flies(p1, jet)'] }));
    expect(details.conflicts[0].facts.toSorted()).toEqual(['flies(p1, jet)', 'keeper(car, p1)', 'keeper(car, p2)']);
  });

  test('only what is known to differ does', async () => {
    const kb = await create({
      axioms: ['DifferentIndividuals: a, b', 'Cat ⊑ ¬Dog'],
      facts: ['Pet(a)', 'Pet(b)', 'Pet(c)', 'Pet(d)', 'Cat(c)', 'Dog(d)'],
      uniqueNames: false,
    });
    const query = 'q(?x, ?y) :- Pet(?x), Pet(?y), ?x != ?y';
    expect([await kb.rows(query), (await kb.answers(query)).complete]).toEqual([['a b', 'b a', 'c d', 'd c'], true]);
    await kb.assert({ axioms: ['Functional: age'], facts: ['age(a, 1)', 'age(c, 2)'] });
    expect((await kb.answers(query)).incompleteness).toMatchObject([{ code: 'DIFFERENCE' }]);
    expect(await kb.entails('DifferentIndividuals: a, c')).toMatchObject({ holds: true });
    expect(await kb.entails('DifferentIndividuals: a, d')).toMatchObject({ holds: false, complete: true });
  });

  test('DL-Lite stores nothing while no names are equal', async () => {
    const kb = await create({
      axioms: ['Functional: keeper', 'id Car plate'],
      facts: ['keeper(car, p1)', 'Car(car)', 'plate(car, 7)'],
      uniqueNames: false,
    });
    expect(await derivedRows(database(), kb.name)).toEqual([]);
  });
});

test('a blank node that is parted from a name keeps its conflict', async () => {
  const facts = ['r(a, a)', 'r(_:x, a)', 'r(_:x, d)'];
  const kb = await create({ axioms: ['funct r', 'funct r⁻'], facts: facts.slice(0, 2), accept: true });
  await kb.assert({ facts });
  await kb.retract({ facts: ['r(a, a)'] });
  expect((await kb.consistency()).consistent).toBe(false);
});

test('a writer whose cache is from before the first blank node still merges it', async () => {
  const kb = await create({ axioms: ['Functional: keeper'], facts: ['keeper(van, p0)', 'Pilot(p0)'] });
  await kb.cold().assert({ facts: ['keeper(car, _:x)', 'Pilot(_:x)'] });
  await kb.assert({ facts: ['keeper(car, p1)'] });
  expect([await kb.rows(PILOTS), (await kb.answers(PILOTS)).complete]).toEqual([['_:x', 'p0', 'p1'], true]);
});

test('under IAR, equal names share their facts only while there is no conflict', async () => {
  const kb = await create({
    axioms: ['SameIndividual: a, b', 'Cat ⊑ ¬Dog'],
    facts: ['Cat(b)', 'Dog(b)', 'Cat(c)'],
    accept: true,
  });
  const { rows, incompleteness } = await kb.answers('q(?x) :- Cat(?x)', { semantics: 'IAR' });
  expect([rows, incompleteness.map(({ code }) => code)]).toEqual([[['c']], ['IAR_EQUALITY']]);
  await kb.retract({ facts: ['Dog(b)'] });
  const mended = await kb.answers('q(?x) :- Cat(?x)', { semantics: 'IAR' });
  expect([mended.rows.map(String).sort(), mended.complete]).toEqual([['a', 'b', 'c'], true]);
});

test.each([
  [['funct r', 's ⊑ r', 't ⊑ r', 'A ⊑ ∃s.B ⊓ ∃t.C'], 'A ⊑ ∃s.(B ⊓ C)'],
  [['A ⊑ ∃r⁻.B', 'B ⊑ (r max 1 C) ⊓ ∃r.(C ⊓ D)'], 'A ⊓ C ⊑ D'],
  [['funct r', 's ⊑ r', 't ⊑ r', '∃s ⊑ ∃t'], 's ⊑ t'],
  [['A ⊑ r min 2 B', 'C ⊑ r max 1 D', 'B ⊑ D'], 'A ⊓ C ⊑ ⊥'],
  [['A ⊑ ∃r.Self ⊓ ∃s.B', 's ⊑ r', 'funct r'], 'A ⊑ B ⊓ ∃s.Self'],
  [['A ⊑ u min 3 xsd:boolean'], 'A ⊑ ⊥'],
])('by counting, %j gives %s, and needs each axiom for it', async (axioms, conclusion) => {
  const kb = await create({ accept: true });
  await kb.import(axioms.join('\n'), { format: 'TEXT' });
  const verdict = await kb.entails(conclusion);
  expect([verdict.holds, (await verdict.explain(1)).nodes[0]?.axioms.length]).toEqual([true, axioms.length]);
});

test('an inclusion that only merging shows is in the hierarchy of properties', async () => {
  const kb = await create({ axioms: ['funct r', 's ⊑ r', 't ⊑ r', '∃s ⊑ ∃t'] });
  expect((await kb.property('s'))!.above(true).map(({ name }) => name)).toEqual(['t']);
});

test('what is proved of equal names is stored the same way in any order of the facts', async () => {
  const axioms = ['P SubClassOf Q or R', 'Q SubClassOf A and (r max 1)', 'R SubClassOf A and (r max 1)'];
  const facts = ['r(p, c)', 'P(c)', 'r(p, b)', 'r(p, _:x)', 'P(p)'];
  for (const order of [facts, facts.toReversed()]) {
    const kb = await create({ axioms, uniqueNames: false });
    for (const fact of order) await kb.assert({ facts: [fact] });
    const rows = (await derivedRows(database(), kb.name)).filter((row) => /^equated \S+ 0/.test(row));
    expect(rows.map((row) => row.replaceAll(BASE, '').split(' ').slice(3).join(' '))).toEqual(['b _:x', 'b c']);
  }
});

describe('a name that only a difference has', () => {
  const axioms = ['DifferentIndividuals: a, b'];

  test('flags the queries that range over all individuals, until it has a fact', async () => {
    const kb = await create({ axioms, facts: ['Pilot(a)'] });
    const codes = async () => {
      const queries = ['q(?x) :- Thing(?x)', 'SELECT (COUNT(?x) AS ?n) { ?x a owl:Thing }', `${PILOTS}, Thing(?x)`];
      const results = await Promise.all([...queries.map((query) => kb.answers(query)), kb.instances('Thing')]);
      return results.map(({ incompleteness }) => incompleteness.some(({ code }) => code === 'UNLISTED_NAME'));
    };
    expect(await codes()).toEqual([true, true, false, true]);
    await kb.assert({ facts: ['Individual: b'] });
    expect([await codes(), await kb.rows('q(?x) :- Thing(?x)')]).toEqual([Array(4).fill(false), ['a', 'b']]);
  });

  test.each(['Known(?x) :- Thing(?x)', 'Known(?x) :- owl:differentFrom(?x, a)'])('is seen by %s', async (rule) => {
    const kb = await create({ axioms: [rule], facts: ['Pilot(a)'], uniqueNames: false });
    await kb.assert({ axioms });
    expect(await kb.rows('q(?x) :- Known(?x)')).toContain('b');
    expect((await (await kb.entails('Known(b)')).explain(1)).nodes[0]!.axioms).toHaveLength(
      rule.includes(', a') ? 2 : 1,
    );
    await kb.retract({ axioms });
    expect(await kb.rows('q(?x) :- Known(?x)')).not.toContain('b');
  });
});

test.each([
  ['xsd:boolean', { complete: false }],
  ['xsd:int', { complete: true, rows: [['a'], ['b']] }],
])('a key with required values in %s is flagged only if they may not go round', async (range, expected) => {
  const [one, other] = range === 'xsd:int' ? [1, 0] : [true, false];
  const facts = ['P(a)', 'P(b)', 'P(c)', `f(a, ${one})`, `f(b, ${other})`, 'Pilot(a)', 'Pilot(b)'];
  const kb = await create({ axioms: [`P SubClassOf f some ${range}`, 'P HasKey f'], facts, uniqueNames: false });
  expect(await kb.answers(PILOTS)).toMatchObject(expected);
  expect(await kb.entails('Pilot(c)')).toMatchObject({ holds: false, complete: expected.complete });
});
