import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { text, useDatabase } from '../kb/support.ts';

const { create } = useDatabase();

async function imported(document) {
  const kb = await create();
  return Object.assign(kb, {
    change: await kb.import(document),
    holds: async (statement) => (await kb.entails(statement)).holds,
  });
}

const exported = (kb) => text(kb.export('MERMAID'));
const withoutComments = (diagram) => diagram.replaceAll(/^ *%%.*\n/gm, '');

test('a diagram entails what it shows, and no more', async () => {
  const kb = await imported(`classDiagram
    Ship <|-- Ferry
    Ship : +String name
    Port : +String name
    Ship : +int code
    Port : +String code
    Ship "1" --> "1..*" Deck : has
    Port --> "1" Crane : has`);
  expect(kb.change.skipped).toEqual([]);
  for (const statement of ['Ferry ⊑ δ(name)', 'Ferry ⊑ ∃has.Deck', 'Deck ⊑ ∃has⁻.Ship', 'Port ⊑ ∃code.xsd:string'])
    expect(await kb.holds(statement), statement).toBe(true);
  for (const statement of ['Port ⊑ Ship', 'Ship ⊑ Port', 'funct has', 'Deck ⊑ Crane', 'Port ⊑ ⊥', 'Ship ⊑ ⊥'])
    expect(await kb.holds(statement), statement).toBe(false);
});

test('a covering and every multiplicity are used in full', async () => {
  const kb = await imported(
    'classDiagram\nShip <|-- Ferry : {disjoint, complete}\nShip <|-- Tanker\nFerry --> "2..3" Port : callsAt',
  );
  expect(kb.change.skipped).toEqual([]);
  const claims = [
    'Ferry ⊑ ¬Tanker',
    'Ship and callsAt max 1 ⊑ Tanker',
    'Ship and callsAt min 4 ⊑ Tanker',
    'Ship and callsAt min 3 ⊑ Tanker',
  ];
  expect(await Promise.all(claims.map((claim) => kb.holds(claim)))).toEqual([true, true, true, false]);
});

test('two links of an association class cannot join the same pair', async () => {
  const kb = await imported('@startuml\nShip -- Port\n(Ship, Port) .. Call\n@enduml');
  const link = (name, port) => ({ facts: [`Call_ship(${name}, fram)`, `Call_port(${name}, ${port})`] });
  await kb.assert(link('c1', 'oslo'));
  await kb.assert(link('c2', 'bergen'));
  await expect(kb.assert(link('c3', 'oslo'))).rejects.toMatchObject({ code: 'INCONSISTENT' });
});

test('an export shows what a diagram can, and counts the rest', async () => {
  const kb = await imported(`Ferry ⊑ Ship ⊓ ∃callsAt.<urn:geo:Le%20Havre>
    callsAt Domain Ferry
    callsAt Range <urn:geo:Le%20Havre>
    funct callsAt⁻
    built Range xsd:gYear
    built Domain Ship
    funct built
    link Range Ship
    Ship ⊑ ¬<urn:other:Ship>
    Ship(fram)`);
  expect(await exported(kb)).toBe(`classDiagram
  %% Not shown, or only in part: 1 axiom and 1 fact.
  class Ferry
  class Le_Havre
  class Ship {
    +xsd:gYear built [0..1]
  }
  class Ship_2
  Ship <|-- Ferry
  Ferry "0..1" --> "1..*" Le_Havre : callsAt
  owl_Thing "0..*" --> "0..*" Ship : link_
`);
});

test('an export reads back to the same diagram', async () => {
  const name = fc.constantFrom('A', 'B', 'Date', ':class', '<urn:x:A>', ':a%20b', 'Thing');
  const [role, attribute] = [fc.constantFrom('r', 'inverse r', ':note'), fc.constantFrom('u', 'static')];
  const datatype = fc.constantFrom('xsd:date', 'xsd:int', 'xsd:integer');
  const bound = fc.constantFrom('some', 'min 2', 'max 1', 'exactly 1', 'max 3', 'only');
  const axiom = fc
    .oneof(
      fc.tuple(name, fc.constant('SubClassOf'), name),
      fc.tuple(fc.oneof(role, attribute), fc.constant('Domain'), name),
      fc.tuple(role, fc.constant('Range'), name),
      fc.tuple(attribute, fc.constant('Range'), datatype),
      fc.tuple(fc.constant('Functional:'), fc.oneof(role, attribute)),
      fc.tuple(name, fc.constant('SubClassOf'), role, bound, name),
      fc.tuple(name, fc.constant('SubClassOf'), attribute, bound, fc.oneof(datatype, fc.constant('rdfs:Literal'))),
    )
    .map((words) => words.join(' '));
  const roundTrip = async (document) => {
    const kb = await create({ accept: true });
    await kb.import(document);
    return exported(kb);
  };
  await fc.assert(
    fc.asyncProperty(fc.array(axiom, { minLength: 1, maxLength: 12, size: 'max' }), async (axioms) => {
      const diagram = await roundTrip(axioms.join('\n'));
      expect(withoutComments(await roundTrip(diagram))).toBe(withoutComments(diagram));
    }),
    { numRuns: 30 },
  );
});
