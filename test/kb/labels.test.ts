import { expect, onTestFinished, test, vi } from 'vitest';
import { BASE, useDatabase } from './support.ts';

const { create, database } = useDatabase();

const LABELS = {
  T1: '"spoke"',
  T2: '"front wheel"@en',
  R1: '"part of"@en-GB',
  D1: '"serial"@de',
  i1: '"Ann\'s wheel"',
  i2: '"third spoke"@fr',
};

const bicycles = () =>
  create({
    axioms: ['T1 SubClassOf R1 some T2', 'D1 Range xsd:string'],
    facts: [
      'T2(i1)',
      'R1(i2, i1)',
      'D1(i1, "spoke")',
      'rdfs:label(T2, "front wheel"@de)',
      ...Object.entries(LABELS).map(([name, label]) => `rdfs:label(${name}, ${label})`),
    ],
  });

test('a label stands for a name in statements', async () => {
  const kb = await bicycles();
  for (const statement of [
    "'spoke' SubClassOf 'part of' some 'front wheel'",
    "'spoke' ⊑ ∃'part of'.'front wheel'",
    "'spoke' SubClassOf 'part of' min 1 ('front wheel' or not not 'spoke')",
    "'part of'('third spoke', 'Ann\\'s wheel')",
    "inverse 'part of'('Ann\\'s wheel', i2)",
    "('part of' value 'Ann\\'s wheel')(i2)",
    "('part of' some {'Ann\\'s wheel'})(i2)",
    "rdf:type(i1, 'front wheel')",
    "'serial'(i1, 'spoke')",
    "('serial' value 'spoke')(i1)",
  ])
    expect((await kb.entails(statement)).holds, statement).toBe(true);
  expect((await kb.entails("'front wheel' SubClassOf 'spoke'")).holds).toBe(false);
});

test('and in each argument that takes an expression or a name', async () => {
  const kb = await bicycles();
  const parts = "'part of' some 'front wheel'";
  expect((await kb.isSubClassOf("'spoke'", parts)).holds).toBe(true);
  expect((await kb.cold().isSubClassOf("'spoke'", "'front wheel'")).holds).toBe(false);
  expect((await kb.isSubPropertyOf("'part of'", 'R1')).holds).toBe(true);
  expect((await kb.isInstanceOf("'third spoke'", parts)).holds).toBe(true);
  expect((await kb.isSatisfiable(`'spoke' and not (${parts})`)).holds).toBe(false);
  expect(await kb.countInstances(parts)).toBe(1);
  expect((await kb.instances(parts)).nodes).toMatchObject([{ id: `${BASE}i2` }]);
  expect(await kb.class("'spoke'")).toMatchObject({ iri: `${BASE}T1` });
  expect(await kb.property("'part of'")).toMatchObject({ iri: `${BASE}R1` });
  expect(await kb.individual("'third spoke'")).toMatchObject({ id: `${BASE}i2` });
  expect(
    await kb.rows(`q(?x, ?n) :- 'part of'(?x, 'Ann\\'s wheel'), (${parts})(?x), 'serial'(_, ?n), 'spoke' = ?n`),
  ).toEqual(['i2 spoke']);
});

test('writes and documents store the names', async () => {
  const kb = await bicycles();
  await kb.assert({ axioms: ["'front wheel' SubClassOf Wheel"], facts: ["'spoke'(i3)"] });
  await kb.import("'spoke' SubClassOf Rod\nname(i3, 'no label')\n'spoke'('third spoke')");
  await kb.retract({ facts: ["'spoke'(i3)"] });
  expect((await kb.axioms()).nodes).toEqual(expect.arrayContaining(['T2 SubClassOf Wheel', 'T1 SubClassOf Rod']));
  expect(await kb.rows('q(?x) :- Rod(?x)')).toEqual(['i2']);
});

test('so do Manchester documents', async () => {
  const kb = await bicycles();
  await kb.import("Class: Rod # Ann's\n  SubClassOf: 'part of' value 'Ann\\'s wheel'");
  expect((await kb.axioms()).nodes).toContain('Rod SubClassOf R1 value i1');
  await expect(kb.import("Class: Rod\n  SubClassOf: 'spokes'")).rejects.toMatchObject({
    code: 'INVALID_INPUT',
    details: { line: 2, column: 15 },
    message: expect.stringContaining("Did you mean 'spoke'"),
  });
});

test('a query follows a label that moves', async () => {
  const kb = await bicycles();
  await kb.assert({ facts: ['T1(i2)'] });
  const query = "q(?x) :- 'spoke'(?x)";
  expect(await kb.rows(query)).toEqual(['i2']);
  await kb
    .cold()
    .update({ retract: { facts: ['rdfs:label(T1, "spoke")'] }, assert: { facts: ['rdfs:label(T2, "spoke")'] } });
  expect(await kb.rows(query)).toEqual(['i1']);
});

test('an ambiguous label lists its names, and an unknown one those near it', async () => {
  const kb = await bicycles();
  await kb.assert({ facts: ['rdfs:label(T3, "spoke"@en-US)'] });
  await expect(kb.place("T2 and 'spoke'")).rejects.toMatchObject({
    code: 'INVALID_INPUT',
    details: { line: 1, column: 8 },
    message: expect.stringContaining('ambiguous. Write one of its names: T1, T3.'),
  });
  for (const typed of ['front whel', 'Front Wheel', 'front'])
    await expect(kb.place(`'part of' some '${typed}'`)).rejects.toThrow(
      `No name has the label '${typed}'. Did you mean 'front wheel'?`,
    );
  for (const typed of ['', 'spoke\\u0000', '\\uD800', "%\\'"])
    await expect(kb.place(`'${typed}'`)).rejects.toThrow('No name has');
  await expect((await create()).place("'spoke'")).rejects.toThrow('No name has');
});

test('single quotes are strings where they were, and only labels cost a round trip', async () => {
  const kb = await bicycles();
  await kb.rows('q(?x) :- T2(?x)');
  const batch = vi.spyOn(database(), 'batch');
  onTestFinished(() => batch.mockRestore());
  const run = async (query) => {
    await kb.rows(query);
    batch.mockClear();
    return [await kb.rows(query), batch.mock.calls.length];
  };
  expect(await run("q(?x) :- D1(?x, 'spoke'), (D1 value 'spoke')(?x), D1(?x, ?n), 'spoke' = ?n, 'a'@en != ?n")).toEqual(
    [['i1'], 1],
  );
  expect(await run("q(?x) :- T2(?x), R1(_, 'Ann\\'s wheel')")).toEqual([[], 1]);
  expect(await run("q(?x) :- 'part of'(?x, ?y), 'front wheel'(?y)")).toEqual([['i2'], 2]);
});

test('a document to be entailed takes labels', async () => {
  const kb = await bicycles();
  expect((await kb.entailsDocument("'spoke' SubClassOf 'part of' some 'front wheel'", 'TEXT')).holds).toBe(true);
});
