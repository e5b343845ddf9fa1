// Duplicates, spellings, named graphs and the triples of axioms.
import { beforeAll, describe, expect, it } from 'vitest';
import type { KnowledgeBase } from '../../src/kb/knowledge-base.ts';
import { useDatabases } from './support.ts';

const DATA = `
  @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
  :Van a owl:Class ; rdfs:label "van" ; rdfs:subClassOf :Vehicle .
  :Vehicle rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :part ; owl:someValuesFrom :Wheel ] .
  :drives rdfs:domain :Driver . :fee rdfs:subPropertyOf :cost . :due rdfs:range xsd:dateTime .
  [ a owl:Axiom ; owl:annotatedSource :Van ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :Vehicle ;
    rdfs:comment "by law" ] .
  :v1 a :Van ; :part :w1, :w2 ; :fee 2.0 ; :cost 2.0 ; :tax 2 ; :stops (:x :y) ; :owner [ :name "Ann" ; :home [ :name "Oslo" ] ] .
  :v2 a :Van ; :fee 2, 02 ; :sold "2024-01-01T00:30:00+01:00"^^xsd:dateTime .
  :v3 :sold "2023-12-31T23:30:00Z"^^xsd:dateTime .
  :g1 { :a :next :b . :b :next :c ; :size 1.50 . :Cart rdfs:subClassOf :Vehicle }
  :g2 { :a :next :b . :c :next :d }`;

/** Local names and lexical forms. */
const short = (key: string | null) => (key === null ? '-' : key[0] === '_' ? '_' : key.replace(/^"[^"]*"|^[^"]*#/, ''));

describe.for(useDatabases())('on $name', ({ load }) => {
  let kb: KnowledgeBase;
  beforeAll(async () => void (kb = await load(DATA)));

  const rowsOf = async (query: string, options = {}, asked = kb) => {
    const { rows, complete } = await asked.sparql(query, options);
    expect(complete).toBe(true);
    return rows
      .map((row) => row.map(short).join(' '))
      .sort()
      .join(', ');
  };

  it.each([
    // v1 has two named parts, and v2 only an implied one.
    ['SELECT ?v { ?v a :Van ; :part [] }', 'v1, v1, v2'],
    ['SELECT DISTINCT ?v { ?v a :Van ; :part ?w }', 'v1, v2'],
    ['SELECT (COUNT(*) AS ?n) { ?v :part [] }', '3'],
    ['SELECT ?p { :v2 ?p [] FILTER(?p != rdf:type) }', 'cost, fee, part, sold'],
    ['SELECT ?c { :v1 :cost ?c }', '2.0'],
    ['SELECT (SUM(?c) AS ?n) (DATATYPE(SUM(?c)) AS ?t) { :v1 :fee|:tax ?c }', '4 decimal'],
    ['SELECT ?p ?c { :v1 ?p ?c FILTER isNumeric(?c) }', 'cost 2.0, fee 2.0, tax 2'],
    ['SELECT ?v { ?v :tax ?c ; :fee ?c }', 'v1'],
    ['SELECT (YEAR(?t) AS ?y) { [] :sold ?t }', '2023, 2024'],
    ['SELECT (COUNT(DISTINCT ?t) AS ?n) { [] :sold ?t }', '1'],
    ['SELECT (MAX(?t) AS ?last) { :v2 :sold ?t }', '2024-01-01T00:30:00+01:00'],
    ['SELECT ?t { :v2 :sold+ ?t }', '2024-01-01T00:30:00+01:00'],
    ['SELECT ?last { :v1 :stops (:x ?last) }', 'y'],
    ['SELECT ?stop { :v1 :stops/rdf:rest*/rdf:first ?stop }', 'x, y'],
    ['SELECT ?n { :v1 :owner ?o . ?o :home ?h . ?h :name ?n FILTER(?o != ?h) }', 'Oslo'],
    ['SELECT ?x { ?x :next :b }', 'a'],
    ['SELECT ?g ?x { GRAPH ?g { :a :next+ ?x } }', 'g1 b, g1 c, g2 b'],
    ['SELECT ?x { :a :next+ ?x }', 'b, c, d'],
    ['SELECT ?s { GRAPH :g1 { ?s :size 1.5 } }', 'b'],
    ['SELECT ?x FROM :g2 { ?x :next [] }', 'a, c'],
    ['SELECT * { ?p rdfs:domain ?c }', 'drives Driver'],
    ['SELECT ?c ?f { ?c rdfs:subClassOf [ owl:onProperty :part ; owl:someValuesFrom ?f ] }', 'Vehicle Wheel'],
    ['SELECT ?why { ?a owl:annotatedSource :Van OPTIONAL { ?a rdfs:comment ?why } }', 'by law'],
    ['SELECT ?c { :Vehicle rdfs:subClassOf ?c }', 'Thing, Vehicle'],
    ['SELECT ?p ?o { :Van ?p ?o }', 'label van, subClassOf Vehicle, type Class'],
    ['SELECT ?s { ?s ?p :Driver }', ''],
    ['DESCRIBE :Vehicle', 'Vehicle subClassOf _, _ onProperty part, _ someValuesFrom Wheel, _ type Restriction'],
    ['DESCRIBE ?c { ?c rdfs:label "van" }', 'Van label van, Van subClassOf Vehicle, Van type Class'],
  ])('with inference, %s', async (query, expected) => expect(await rowsOf(query)).toBe(expected));

  it.each([
    ['SELECT ?v { ?v a :Vehicle }', ''],
    ['SELECT ?c { :v2 :fee ?c }', '02, 2'],
    ['SELECT ?v { ?v :fee 2 }', 'v2'],
    ['SELECT ?v { ?v :fee ?c FILTER(?c = 2) }', 'v1, v2, v2'],
    ['SELECT ?v { ?v :tax ?c ; :fee ?c }', ''],
    ['SELECT ?c { :v2 :fee ?c MINUS { [] :tax ?c } }', '02'],
    ['SELECT ?c (COUNT(*) AS ?n) { [] :fee|:tax ?c } GROUP BY ?c', '02 1, 2 2, 2.0 1'],
    ['SELECT ?c { ?c rdfs:subClassOf :Vehicle }', 'Van'],
    ['SELECT ?x { ?x :next [] }', ''],
    ['SELECT ?g { GRAPH ?g {} }', 'g1, g2'],
    ['SELECT ?n { GRAPH :g3 { BIND(1 AS ?n) } }', ''],
    ['SELECT * { GRAPH ?g { ?c rdfs:subClassOf ?d } }', 'g1 Cart Vehicle'],
    ['SELECT * { GRAPH ?g { SELECT (COUNT(*) AS ?n) { ?s :size ?size } } }', 'g1 1, g2 0'],
    ['SELECT * { GRAPH ?g { SELECT ?x { ?x :next [] } ORDER BY DESC(?x) LIMIT 1 } }', 'g1 b, g2 c'],
    ['SELECT ?g ?x { GRAPH ?g { ?x :next [] MINUS { ?x :size [] } } }', 'g1 a, g2 a, g2 c'],
    ['SELECT ?g { GRAPH ?g { :a :next :b FILTER BOUND(?g) } }', ''],
    ['SELECT ?x FROM :g1 FROM :g2 { ?x :next [] }', 'a, b, c'],
    ['SELECT * FROM NAMED :g2 { { ?s a ?c } UNION { GRAPH ?g { :a :next :b } } }', '- - g2'],
    ['CONSTRUCT { ?s :is ?size } { GRAPH ?g { ?s :size ?size } }', 'b is 1.50'],
    ['DESCRIBE ?o { :v1 :owner ?o }', '_ home _, _ name Ann, _ name Oslo'],
  ])('without, %s', async (query, expected) => expect(await rowsOf(query, { infer: false })).toBe(expected));

  it.each([
    ['SELECT ?n { :v3 :seats ?n }', '3, many'],
    ['SELECT ?v { ?v :seats "many"^^xsd:integer }', 'v3'],
    ['SELECT (SUM(?n) AS ?all) { :v3 :seats ?n }', '-'],
    ['SELECT ?text { :v3 :note ?text }', 'a\0b'],
  ])('keeps what has no value: %s', async (query, expected) => {
    const odd = await load(String.raw`:v3 :seats "many"^^xsd:integer, 3 ; :note "a\u0000b" .`);
    expect(await rowsOf(query, { infer: false }, odd)).toBe(expected);
  });

  it('takes the graphs of a request in place of those of the query', async () => {
    const [g1, g2] = ['g1', 'g2'].map((name) => `http://example.org/t#${name}`);
    const query = 'SELECT ?x ?g FROM :g2 FROM NAMED :g1 { { ?x :next :c } UNION { GRAPH ?g {} } }';
    expect(await rowsOf(query, { defaultGraphs: [g1] })).toBe('b -');
    expect(await rowsOf(query, { namedGraphs: [g2] })).toBe('- g2');
  });

  it('gives canonical values in answers, each once unless duplicates are asked for', async () => {
    const query = 'SELECT ?c { [] :fee|:tax ?c }';
    expect((await kb.answers(query)).rows).toEqual([['2']]);
    expect((await kb.answers(query, { duplicates: true })).rows).toEqual([['2'], ['2'], ['2']]);
    expect((await kb.answers(query, { duplicates: true, infer: false })).rows).toHaveLength(4);
    expect((await kb.answers('SELECT (TZ(?t) AS ?z) { [] :sold ?t } ORDER BY ?z')).rows).toEqual([['+01:00'], ['Z']]);
  });

  it('answers rules without inference', async () => {
    expect(await kb.answers('q(?v) :- cost(?v, ?c)', { infer: false })).toMatchObject({
      variables: ['v'],
      rows: [['v1']],
    });
  });

  it.each(['', 'ORDER BY DESC(?x)'])('pages through duplicates with "%s"', async (order) => {
    const query = `SELECT ?x { { VALUES ?x { 1 1 1 1 :v1 UNDEF UNDEF } } UNION { ?x :part [] } } ${order}`;
    const paged: unknown[] = [];
    for (let page; page?.pageInfo.hasNextPage !== false; paged.push(...page.rows))
      page = await kb.answers(query, { duplicates: true, first: 2, after: page?.pageInfo.endCursor });
    expect(paged).toHaveLength(10);
    expect(paged).toEqual((await kb.answers(query, { duplicates: true })).rows);
  });

  it.each([
    'SELECT ?v { ?v :sold ?t FILTER(?t > "2020-01-01"^^xsd:date) }',
    'SELECT ?v { ?v :fee [] OPTIONAL { ?v :due ?t } FILTER(!BOUND(?t) || ?t > "2020-01-01"^^xsd:date) }',
    'q(?v) :- sold(?v, ?t), ?t > "2020-01-01"^^xsd:date',
  ])('warns of the comparison in %s', async (query) => {
    expect((await kb.answers(query)).warnings).toEqual([
      '?t > "2020-01-01" can never hold: it compares an xsd:dateTime with an xsd:date.',
    ]);
    expect((await kb.answers(query.replace('"^^xsd:date', 'T00:00:00"^^xsd:dateTime'))).warnings).toEqual([]);
  });

  it.each([
    'SELECT ?x { VALUES ?x { 2.0 2 02 } }',
    'SELECT ?x { { BIND(2.0 AS ?x) } UNION { BIND(2 AS ?x) } }',
    'SELECT (?n + 0 AS ?x) { ?v :fee ?n }',
    'SELECT (MAX(?n) AS ?x) { ?v :fee ?n } GROUP BY ?v',
    'SELECT (COUNT(*) AS ?n) { SELECT DISTINCT ?x { VALUES ?x { 1 1.0 3 } } }',
  ])('gives a value once, however it is spelled: %s', async (query) => {
    expect((await kb.answers(query)).rows).toEqual([['2']]);
  });

  it('refuses a blank node label in two basic graph patterns', async () => {
    expect(await rowsOf('SELECT ?n { _:b :name ?n FILTER(true) _:b :home [] }')).toBe('Ann');
    for (const rest of ['OPTIONAL { _:b :home [] }', '{ _:b :home [] }', 'BIND(1 AS ?one) _:b :home []'])
      await expect(kb.answers(`ASK { _:b :name ?n ${rest} }`)).rejects.toMatchObject({ code: 'SYNTAX_ERROR' });
  });

  it('explains an answer that rests on how a value was written', async () => {
    const { nodes } = await kb.explainAnswer('SELECT ?v { ?v :sold ?t FILTER(YEAR(?t) = 2024) }');
    expect(nodes[0].facts).toEqual([expect.stringMatching(/^sold\(v2/)]);
  });

  it('checks a constraint with a regular expression on what a write adds', async () => {
    const codes = await load(':a :code "AB-1" .');
    await codes.assert({ axioms: ['deny ASK { ?x :code ?c FILTER(!REGEX(?c, "^[A-Z]+-[0-9]+$")) }'] });
    await codes.assert({ facts: ['code(b, "CD-22")'] });
    await expect(codes.assert({ facts: ['code(c, "EF-3x")'] })).rejects.toMatchObject({
      code: 'INCONSISTENT',
      message: expect.stringContaining('EF-3x'),
    });
    expect((await codes.answers('SELECT ?x { ?x :code [] }')).rows).toHaveLength(2);
  });
});
