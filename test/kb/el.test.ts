import { describe, expect, test } from 'vitest';
import { derivedRows, dump, leftovers, taxonomyRows } from './stored.ts';
import { BASE, text, useDatabase } from './support.ts';

const { create, database } = useDatabase();

const names = (nodes: readonly { name: string }[]) => nodes.map(({ name }) => name).sort();
const times = (count: number, make: (at: number) => string | string[]) =>
  Array.from({ length: count }, (_, at) => make(at)).flat();

describe('stored types', () => {
  test('conclusions that support each other in a cycle go with their only ground', async () => {
    const kb = await create({
      axioms: ['∃follows.Fan ⊑ Fan'],
      facts: ['follows(a, b)', 'follows(b, c)', 'follows(c, a)', 'Fan(c)'],
    });
    expect(await kb.rows('q(?x) :- Fan(?x)')).toEqual(['a', 'b', 'c']);
    await kb.retract({ facts: ['Fan(c)'] });
    expect(await kb.rows('q(?x) :- Fan(?x)')).toEqual([]);
    expect(await derivedRows(database(), kb.name)).toEqual([]);
  });

  test('retracting the last axiom beyond DL-Lite leaves nothing derived', async () => {
    const beyond = ['A ⊓ B ⊑ C', 'Transitive: r', 'A ⊑ u value 1'];
    const kb = await create({ axioms: ['C ⊑ D', ...beyond], facts: ['A(a)', 'B(a)', 'r(a, b)', 'r(b, c)'] });
    const kinds = async () => [...new Set((await derivedRows(database(), kb.name)).map((row) => row.split(' ')[0]))];
    expect(await kinds()).toEqual(['chained', 'implied', 'type']);
    await kb.retract({ axioms: beyond });
    expect([await kinds(), await leftovers(database()), await kb.logic()]).toEqual([[], [], 'RDFS']);
  });

  test('an individual that only an axiom names is an answer, for as long as it does', async () => {
    const kb = await create({ axioms: ['Thing ⊑ Known', 'A ⊓ B ⊑ C'], facts: ['A(c)'] });
    await kb.assert({ facts: ['not likes(a, b)'] });
    expect(await kb.rows('q(?x) :- Known(?x)')).toEqual(['a', 'b', 'c']);
    expect(names((await kb.instances('not (likes value b)')).nodes)).toEqual(['a']);
    await kb.retract({ facts: ['not likes(a, b)'] });
    expect(await kb.rows('q(?x) :- Known(?x)')).toEqual(['c']);
    expect(await leftovers(database())).toEqual([]);
  });

  test('an edge that hasValue implies goes with its last ground', async () => {
    const kb = await create({
      axioms: ['Roman ⊑ livesIn value rome', '∃livesIn⁻ ⊑ Town'],
      facts: ['Roman(a)', 'Roman(b)'],
    });
    await kb.retract({ facts: ['Roman(a)'] });
    expect(await kb.rows('q(?x, ?y) :- livesIn(?x, ?y), Town(?y)')).toEqual(['b rome']);
    await kb.retract({ facts: ['Roman(b)'] });
    expect(await kb.rows('q(?y) :- Town(?y)')).toEqual([]);
  });
});

describe('what saturation alone would miss is found', () => {
  test('where a chain leaves the named individuals and comes back', async () => {
    const kb = await create({ axioms: ['A ⊑ ∃r', 'r ∘ r⁻ ∘ s ⊑ t'], facts: ['A(a)', 's(a, b)'] });
    const a = (await kb.individual('a'))!;
    expect(await kb.answers('q(?y) :- t(a, ?y)')).toMatchObject({ rows: [['b']], complete: true });
    expect(await kb.valuesOf(a, { property: 't' })).toMatchObject({ nodes: [{ asserted: false }], complete: true });
    expect(await text(kb.export('TEXT', { inferred: true }))).toContain('t(a, b)');
    await kb.retract({ facts: ['A(a)'] });
    expect(await kb.entails('t(a, b)')).toMatchObject({ holds: false, complete: true });
  });

  test('where the paths of a chain meet at an unnamed individual', async () => {
    const kb = await create({ axioms: ['Transitive: in', 'Room ⊑ ∃in.House'], facts: ['in(a, b)', 'Room(b)'] });
    const meeting = 'q(?x, ?y) :- in(?x, ?z), in(?y, ?z), House(?z)';
    expect([await kb.rows(meeting), (await kb.answers(meeting)).complete]).toEqual([
      ['a a', 'a b', 'b a', 'b b'],
      true,
    ]);
    const tree = 'q(?x) :- in(?x, ?z), House(?z)';
    expect([await kb.rows(tree), (await kb.answers(tree)).complete]).toEqual([['a', 'b'], true]);
  });

  test.each([
    ['Thing ⊑ A ⊔ B', true],
    ['Thing ⊑ D\nD ⊑ A ⊔ B', true],
    ['A ≡ ¬B', true],
    ['D ⊑ A ⊔ B', false],
  ])('where %j could put a class above an unrelated one', async (axioms, isAbove) => {
    const kb = await create({ axioms: ['A ⊑ C', 'B ⊑ C', 'Apart ⊑ Aloof'] });
    await kb.import(axioms, { format: 'TEXT' });
    const { ancestors, complete } = await kb.place('Apart');
    expect([names(ancestors).includes('C'), complete, await kb.hierarchy.isComplete(`${BASE}Apart`)]).toEqual([
      isAbove,
      true,
      true,
    ]);
  });
});

describe('a skipped statement flags the hierarchy', () => {
  test.each([
    ['Thing ⊑ t max 1', false],
    ['Thing ⊑ D\nD ⊑ t max 1 A', false],
    ['D ⊑ t max 1 A', true],
  ])('where %j could put a class above an unrelated one', async (skipped, complete) => {
    const kb = await create({
      axioms: ['Transitive: t', 'A ⊑ C ⊓ ∃t', 'Apart ⊑ Aloof', 'Void ⊑ Nothing', 'ObjectProperty: r'],
    });
    await kb.import(skipped, { format: 'TEXT' });
    const flags = async (name: string) => [await kb.hierarchy.isComplete(BASE + name), (await kb.place(name)).complete];
    expect([...(await flags('Apart')), (await kb.property('r'))!.complete]).toEqual([complete, complete, complete]);
    expect([...(await flags('C')), ...(await flags('Void'))]).toEqual([false, false, false, false]);
  });
});

describe('questions', () => {
  test('a value of a disjoint property rules that value out', async () => {
    const kb = await create({ axioms: ['DisjointProperties: u, v'], facts: ['v(a, 1)', 'v(b, 2)'] });
    expect(await kb.isInstanceOf('a', 'not (u value 1)')).toMatchObject({ holds: true });
    expect(await kb.isInstanceOf('b', 'not (u value 1)')).toMatchObject({ holds: false });
  });

  test('the rival of a functional value is found from either end', async () => {
    const kb = await create({ axioms: ['funct owns⁻'], facts: ['owns(a, car)', 'Person(b)'] });
    expect(names((await kb.instances('not (owns value car)')).nodes)).toEqual(['b', 'car']);
  });

  test('a class with a complement inside looks as far as its other parts reach', async () => {
    const kb = await create({
      axioms: ['Cat ⊑ ¬Dog'],
      facts: ['owns(a, tom)', 'Cat(tom)', 'chases(tom, jerry)', 'Mouse(jerry)', 'owns(b, kit)', 'Cat(kit)'],
    });
    const { nodes, complete } = await kb.instances('owns some (not Dog and chases some Mouse)');
    expect([names(nodes), complete]).toEqual([['a'], true]);
  });

  test('a union is below what all its satisfiable parts are below', async () => {
    const kb = await create({ axioms: ['Cat ⊑ Pet', 'Dog ⊑ Pet', 'Dog ⊑ Loud', 'Unicorn ⊑ Nothing'] });
    const { complete, parents, equivalents, children } = await kb.place('Cat or Dog or Unicorn');
    expect([complete, names(parents), equivalents, names(children)]).toEqual([true, ['Pet'], [], ['Cat', 'Dog']]);
  });

  test('none changes the database', async () => {
    const kb = await create({
      axioms: ['A ⊓ ∃r.B ⊑ C', 'C ⊑ ∃s.A', 'Transitive: r', 'B ⊑ ¬C'],
      facts: ['A(a)', 'r(a, b)', 'r(b, c)', 'B(c)'],
    });
    const before = await dump(database());
    for (const asked of [kb, kb.cold()]) {
      expect((await asked.isInstanceOf('a', 's some A and not B')).holds).toBe(true);
      expect((await asked.isInstanceOf('stranger', 'u value 7')).holds).toBe(false);
      expect((await asked.isSubClassOf('A and r some (r some B)', 's some Thing')).holds).toBe(true);
      expect((await asked.entails('not r(c, stranger)')).holds).toBe(false);
      expect(names((await asked.place('s some A or Unheard')).children)).toEqual(['C']);
      expect(names((await asked.instances('not B')).nodes)).toEqual(['a']);
      expect((await asked.answers('q(?x) :- s(?x, ?y), r(?x, stranger)')).rows).toEqual([]);
      expect((await asked.update({ assert: { facts: ['A(b)'] }, dryRun: true })).added).toBe(1);
    }
    expect(await dump(database())).toEqual(before);
  });
});

describe('the stored hierarchy', () => {
  test('follows a constraint that another writer has made unusable', async () => {
    const kb = await create({ axioms: ['funct r', 'A ⊑ ∃r.B ⊓ ∃r.¬B', 'B ⊑ C'] });
    expect(await kb.hierarchy.isSatisfiable(`${BASE}A`)).toBe(false);
    await kb.cold().import('Transitive: r', { format: 'TEXT' });
    expect(await kb.hierarchy.isSatisfiable(`${BASE}A`)).toBe(true);
    await kb.update({ retract: { axioms: ['Transitive: r'] }, assert: { axioms: ['C ⊑ D'] } });
    const fresh = await create({ axioms: [...(await kb.axioms()).nodes] });
    expect(await taxonomyRows(database(), kb.name)).toEqual(await taxonomyRows(database(), fresh.name));
  });
});

describe('the budget', () => {
  /** Each level doubles what an unnamed individual can know of its ancestors. */
  const doubling = (levels: number, start: string) =>
    times(levels, (at) => [
      `${at === 0 ? start : `L${at}`} ⊑ ∃r.(L${at + 1} ⊓ X${at}) ⊓ ∃r.(L${at + 1} ⊓ Y${at})`,
      `X${at} ⊑ ∀r.X${at}`,
    ]);

  test('an exponential ontology fails, and changes nothing', async () => {
    const kb = await create({ axioms: ['A ⊓ B ⊑ C'], facts: ['A(a)', 'B(a)'] });
    const before = await dump(database());
    await expect(kb.assert({ axioms: doubling(40, 'A') })).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining('Inverse properties'),
    });
    expect(await dump(database())).toEqual(before);
    await kb.assert({ axioms: doubling(6, 'A') });
    expect(await kb.rows('q(?x) :- C(?x), r(?x, ?y), r(?y, ?z), X0(?z), Y1(?z)')).toEqual(['a']);
  });

  test('a fact that sets it off fails, and leaves the budget to later writes', async () => {
    const unfolding = times(40, (at) => [
      `L${at} ⊓ On ⊑ ∃r.(L${at + 1} ⊓ X${at}) ⊓ ∃r.L${at + 1} ⊓ ∀r.On`,
      `X${at} ⊑ ∀r.X${at}`,
    ]);
    const kb = await create({ axioms: [...unfolding, 'A ⊓ B ⊑ ∃s.(C ⊓ D)'], facts: ['L0(a)'] });
    await expect(kb.assert({ facts: ['On(a)'] })).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
    await kb.assert({ facts: ['A(b)', 'B(b)'] });
    expect(await kb.rows('q(?x) :- s(?x, ?y), D(?y)')).toEqual(['b']);
  });
});

describe('restrictions', () => {
  const refusal = async (first: string[], second: string) => {
    const kb = await create({ axioms: first });
    const error = await kb.assert({ axioms: [second] }).catch((failure) => failure);
    expect([error.code, (await kb.counts()).axioms]).toEqual(['UNSUPPORTED', first.length]);
    return error.message as string;
  };

  test.each([
    [['r o s SubPropertyOf t'], 't o r SubPropertyOf s'],
    [[], 's o r o t SubPropertyOf r'],
    [['r o s o t SubPropertyOf p'], 'p SubPropertyOf s'],
  ])('after %j, %s is irregular', async (first, second) => {
    expect(await refusal(first, second)).toMatch(/ o .*irregular/);
  });

  test.each([
    ['Functional: r', 'Transitive: r', /functional or has a maximum may not be transitive/],
    ['A SubClassOf r max 1', 'Transitive: r', /functional or has a maximum may not be transitive/],
  ])('of %s and %s, the second is refused, naming both', async (one, other, reason) => {
    for (const [first, second] of [
      [one, other],
      [other, one],
    ]) {
      const message = await refusal(['ObjectProperty: r', first!], second!);
      expect(message).toMatch(reason);
      for (const axiom of [one, other]) expect(message).toContain(`“${axiom}”`);
    }
  });

  test.each([
    ['Irreflexive: r', 'r(c, a)'],
    ['Asymmetric: r', 'r(c, a)'],
    ['DisjointProperties: r, s', 's(a, c)'],
  ])('%s holds of the paths of a transitive property too', async (axiom, fact) => {
    const kb = await create({ axioms: ['Transitive: r', axiom], facts: ['r(a, b)', 'r(b, c)'] });
    expect(await kb.consistency()).toMatchObject({ consistent: true, complete: true });
    await expect(kb.assert({ facts: [fact] })).rejects.toMatchObject({ code: 'INCONSISTENT' });
  });

  test('an import drops the constraint, and retracting the other axiom brings it back', async () => {
    const kb = await create({ axioms: ['Functional: r'] });
    const { skipped } = await kb.import('Transitive: r\nr(a, b)\nr(a, c)', { format: 'TEXT' });
    expect(skipped).toEqual([{ statement: 'Functional: r', reason: expect.stringContaining('Transitive: r') }]);
    const { rows, complete } = await kb.answers('q(?x) :- r(?x, ?y)');
    expect([rows, complete, (await kb.consistency()).complete]).toEqual([[['a']], false, false]);
    await expect(kb.retract({ axioms: ['Transitive: r'] })).rejects.toMatchObject({ code: 'INCONSISTENT' });
  });
});

test('a retraction keeps what a chain still implies through individuals that were read ahead', async () => {
  const kb = await create({
    axioms: ['t ∘ s ⊑ t', 'Transitive: r', 'r⁻ ∘ r ⊑ t'],
    facts: ['r(a, a)', 's(c, a)', 'A(a)', 'A(d)', 'r(d, d)', 's(a, a)', 'r(a, d)', 'r(a, c)'],
  });
  await kb.retract({ facts: ['r(a, a)'] });
  expect(await kb.rows('q(?x, ?y) :- t(?x, ?y)')).toEqual(['c a', 'c c', 'c d', 'd a', 'd c', 'd d']);
});
