import { expect, test } from 'vitest';
import { Ontolite } from '../../src/kb/ontolite.ts';
import { inferredRelatives } from '../../src/kb/read/inferred-edges.ts';
import type { SearchRequest } from '../../src/kb/read/search.ts';
import { BASE, useDatabase } from '../kb/support.ts';

const { create, database } = useDatabase();

async function searcher(statements: Parameters<typeof create>[0]) {
  const kb = await create(statements);
  return async (text: string, request: Partial<SearchRequest> = {}) => {
    const { nodes, truncated } = await kb.search({
      text,
      kinds: ['CLASS', 'PROPERTY', 'INDIVIDUAL'],
      first: 20,
      ...request,
    });
    return [
      ...nodes.map(({ kind, name, label }) => [kind, name, label ?? []].flat().join(' ')),
      ...(truncated ? ['…'] : []),
    ];
  };
}

test('search ranks starts before the rest and short before long, among the kinds asked for', async () => {
  await create({ facts: ['Shipwreck(shipOfAnotherKb)'] });
  const search = await searcher({
    axioms: ['Airship SubClassOf Ship'],
    facts: [
      'Shipyard(hull)',
      'ships(hull, shipment1)',
      'note(hull, "ship")',
      'Ship(_:ship)',
      'rdfs:label(Ship, "vessel")',
    ],
  });
  expect(await search(' ship ')).toEqual([
    'CLASS Ship vessel',
    'PROPERTY ships',
    'CLASS Shipyard',
    'INDIVIDUAL shipment1',
    'CLASS Airship',
  ]);
  expect(await search('ship', { kinds: ['CLASS', 'CLASS'], first: 2 })).toEqual([
    'CLASS Ship vessel',
    'CLASS Shipyard',
    '…',
  ]);
  expect(await search('vessel', { kinds: ['INDIVIDUAL'] })).toEqual([]);
  expect(await search('example')).toEqual([]);
});

test('search ignores case in any script, has no wildcards, and knows prefixes', async () => {
  const search = await searcher({
    axioms: ['Prefix: ex: <http://e.example/X_>', 'ex:0042 SubClassOf Λέξη', 'Class: C0042'],
    facts: ['rdfs:label(C0042, "Überhang"@de)', 'rdfs:label(C0042, "50% [a*b]?")'],
  });
  expect(await search('λΈΞ')).toEqual(['CLASS Λέξη']);
  expect(await search('über')).toEqual(['CLASS C0042 Überhang']);
  for (const text of ['%', '[', ']', '*', '?', '[A*B]?'])
    expect(await search(text)).toEqual(['CLASS C0042 50% [a*b]?']);
  for (const text of ['@de', 'C_042', "'", '"']) expect(await search(text)).toEqual([]);
  for (const text of ['ex:', 'ex:42', '<http://e.example/X_0042>'])
    expect(await search(text)).toEqual(['CLASS ex:0042']);
  await expect(search('a'.repeat(201))).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  await expect(search('a\0')).rejects.toMatchObject({ code: 'INVALID_INPUT' });
});

test('an edge is inferred unless an axiom names it', async () => {
  const kb = await create({
    axioms: [
      'Parent EquivalentTo Person and has some Child',
      'Guardian SubClassOf Parent and Adult',
      'Mother SubClassOf Person and has some Child',
    ],
  });
  const inferred = async (iri: string, relation: 'parents' | 'children') =>
    (await new Ontolite(database()).session(kb.name).run((view) => inferredRelatives(view, iri, relation))).map(
      ({ name }) => name,
    );
  expect(await inferred(`${BASE}Parent`, 'children')).toEqual(['Mother']);
  expect(await inferred(`${BASE}Mother`, 'parents')).toEqual(['Parent']);
  expect(await inferred(`${BASE}Person`, 'children')).toEqual([]);
  expect(await inferred(`${BASE}Person`, 'parents')).toEqual([]);
  await kb.assert({ axioms: ['Mother SubClassOf Parent'] });
  expect(await inferred(`${BASE}Parent`, 'children')).toEqual([]);
});
