import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { READABLE } from '../../src/formats/common/formats.ts';
import { BASE, failure, Kb, send } from './client.ts';

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
const PREFIXES = `@prefix : <${BASE}> . @prefix rdfs: <${RDFS}> .\n`;
const TURTLE = ':Ferry rdfs:subClassOf :Ship .\n:f1 a :Ferry ; :called "Sjøfugl" .\n';
const N_TRIPLES = `<${BASE}Ferry> <${RDFS}subClassOf> <${BASE}Ship> .
<${BASE}f1> <${RDF}type> <${BASE}Ferry> .
<${BASE}f1> <${BASE}called> "Sjøfugl" .
`;

/** Each says that f1 is a ferry called Sjøfugl, and that ferries are ships, or comes with what it cannot say. */
const DOCUMENTS: Record<string, { text: string; given?: { axioms?: string[]; facts?: string[] } }> = {
  TEXT: { text: 'Ferry ⊑ Ship\nFerry(f1)\ncalled(f1, "Sjøfugl")\n' },
  TURTLE: { text: PREFIXES + TURTLE },
  N_TRIPLES: { text: N_TRIPLES },
  N_QUADS: { text: N_TRIPLES.replaceAll(' .\n', ' <urn:fleet> .\n') },
  TRIG: { text: `${PREFIXES}:fleet { ${TURTLE} }` },
  RDF_XML: {
    text: `<?xml version="1.0"?>
      <rdf:RDF xmlns:rdf="${RDF}" xmlns:rdfs="${RDFS}" xmlns="${BASE}">
        <rdf:Description rdf:about="${BASE}Ferry"><rdfs:subClassOf rdf:resource="${BASE}Ship"/></rdf:Description>
        <Ferry rdf:about="${BASE}f1"><called>Sjøfugl</called></Ferry>
      </rdf:RDF>`,
  },
  JSON_LD: {
    text: JSON.stringify([
      { '@id': `${BASE}Ferry`, [`${RDFS}subClassOf`]: { '@id': `${BASE}Ship` } },
      { '@id': `${BASE}f1`, '@type': `${BASE}Ferry`, [`${BASE}called`]: 'Sjøfugl' },
    ]),
  },
  OWL_FUNCTIONAL: {
    text: `Prefix(:=<${BASE}>)
      Ontology(SubClassOf(:Ferry :Ship) ClassAssertion(:Ferry :f1) DataPropertyAssertion(:called :f1 "Sjøfugl"))`,
  },
  OWL_XML: {
    text: `<Ontology xmlns="http://www.w3.org/2002/07/owl#">
      <SubClassOf><Class IRI="${BASE}Ferry"/><Class IRI="${BASE}Ship"/></SubClassOf>
      <ClassAssertion><Class IRI="${BASE}Ferry"/><NamedIndividual IRI="${BASE}f1"/></ClassAssertion>
      <DataPropertyAssertion>
        <DataProperty IRI="${BASE}called"/><NamedIndividual IRI="${BASE}f1"/><Literal>Sjøfugl</Literal>
      </DataPropertyAssertion>
    </Ontology>`,
  },
  MANCHESTER: { text: 'Class: Ferry SubClassOf: Ship\nIndividual: f1 Types: Ferry Facts: called "Sjøfugl"' },
  OBO: {
    text: '[Term]\nid: Ferry\nis_a: Ship\n\n[Instance]\nid: f1\ninstance_of: Ferry\n',
    given: { facts: ['called(f1, "Sjøfugl")'] },
  },
  CSV: { text: 'id,rdf:type,called\nf1,Ferry,Sjøfugl\n', given: { axioms: ['Ferry ⊑ Ship'] } },
  MERMAID: { text: 'classDiagram\n  Ship <|-- Ferry\n', given: { facts: ['Ferry(f1)', 'called(f1, "Sjøfugl")'] } },
  PLANTUML: {
    text: '@startuml\nclass Ferry extends Ship\n@enduml\n',
    given: { facts: ['Ferry(f1)', 'called(f1, "Sjøfugl")'] },
  },
};

test('the schema and the table of formats name the same formats', async () => {
  const { __type } = await send('{ __type(name: "Format") { enumValues { name } } }');
  const inSchema = __type.enumValues.map(({ name }: { name: string }) => name).sort();
  expect(READABLE.toSorted()).toEqual(inSchema);
});

describe.for(Object.entries(DOCUMENTS))('importing %s', ([format, { text, given }]) => {
  test.for([
    ['as text', (kb: Kb) => kb.import({ text, format })],
    [
      'as a gzipped UTF-16 file of unknown format',
      (kb: Kb) => kb.upload(gzipSync(Buffer.from(`\ufeff${text}`, 'utf16le'))),
    ],
  ] as const)('%s', async ([, load]) => {
    const kb = await Kb.create(given);
    expect(await load(kb)).toMatchObject({ removed: 0, skipped: [] });
    expect(await kb.rows('q(?x, ?name) :- Ship(?x), called(?x, ?name)')).toEqual(['f1 Sjøfugl']);
  });
});

test('the encoding of a file can be named', async () => {
  const kb = await Kb.create();
  await kb.upload(Buffer.from('Port(\xca\xe8\xe5\xe2)', 'latin1'), { encoding: 'windows-1251' });
  expect(await kb.rows('q(?x) :- Port(?x)')).toEqual(['Киев']);
});

test('a class diagram types the cells of a table, and is exported again', async () => {
  const kb = await Kb.create();
  const text = 'classDiagram\n  class Ship {\n    +Date launched\n    +Decimal length [0..1]\n  }\n';
  await kb.import({ text });
  expect(await kb.read('export(format: MERMAID)')).toBe(text);

  const table = 'length;ship;launched\n1,234;fram;03/04/1892\n';
  expect(await failure(kb.import({ text: table, csv: { idColumn: 'ship' } }))).toMatchObject({
    code: 'INVALID_INPUT',
    line: 2,
    column: 1,
  });
  const csv = {
    idColumn: 'ship',
    class: 'Polar',
    delimiter: ';',
    headerLine: 1,
    decimalSeparator: 'COMMA',
    dateOrder: 'DAY_FIRST',
  };
  expect(await kb.import({ text: table, csv })).toMatchObject({ added: 3, warnings: [] });
  expect(await kb.rows('q(?x, ?on, ?m) :- Polar(?x), launched(?x, ?on), length(?x, ?m)')).toEqual([
    'fram 1892-04-03 1.234',
  ]);
});
