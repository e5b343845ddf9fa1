import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { canonicalText } from '../../src/formats/rdf/kept.ts';
import { readPassage } from '../../src/formats/rdf/passages.ts';
import { parseStatement } from '../../src/formats/text/parse.ts';
import { printStatement } from '../../src/formats/text/print.ts';
import { EX, names, options, read, turtle, write } from './documents.ts';

const spelt = (texts) => texts.map((text) => printStatement(parseStatement(text, options), names)).sort();
const count = ({ triples }) => triples.split('\n').length;
const on = (parts) => `[ a owl:Restriction ; owl:onProperty :r ; ${parts} ]`;

describe('statements', () => {
  test.each([
    [
      ':a a :A, owl:NamedIndividual, owl:Thing ; :r :b ; :u 01 .',
      'A(a)',
      'Individual: a',
      'Thing(a)',
      'r(a, b)',
      'u(a, 1)',
    ],
    [':A a rdfs:Class, owl:Class . :p a rdf:Property .', 'Class: A', 'Property: p'],
    [':p a owl:OntologyProperty . :D a rdfs:Datatype .', 'AnnotationProperty: p', 'Datatype: D'],
    [':A a owl:DeprecatedClass .', 'Class: A', 'owl:deprecated(A, true)'],
    [`:a a ${on('owl:someValuesFrom :B')} .`, '(r some B)(a)'],
    [`${on('owl:allValuesFrom :B')} rdfs:subClassOf :A .`, 'r only B SubClassOf A'],
    [`:A rdfs:subClassOf ${on('owl:someValuesFrom xsd:date')} .`, 'A SubClassOf r some xsd:date'],
    [
      `:A rdfs:subClassOf ${on('owl:hasSelf true')}, ${on('owl:hasValue 4')} .`,
      'A SubClassOf r Self',
      'A SubClassOf r value 4',
    ],
    [`:A rdfs:subClassOf ${on('owl:maxQualifiedCardinality 2 ; owl:onClass :B')} .`, 'A SubClassOf r max 2 B'],
    [`:A rdfs:subClassOf ${on('owl:minCardinality "1"')} .`, 'A SubClassOf r min 1 Thing'],
    [
      `:A rdfs:subClassOf ${on('owl:cardinality 1')} . :r rdfs:range xsd:int .`,
      'A SubClassOf r exactly 1 rdfs:Literal',
      'r Range xsd:int',
    ],
    [':r rdfs:domain :A ; rdfs:range :B .', 'r Domain A', 'r Range B'],
    [':u rdfs:range [ owl:oneOf (1 2) ] .', 'u Range {1, 2}'],
    [
      ':D owl:equivalentClass [ owl:onDatatype xsd:integer ; owl:withRestrictions ([ xsd:minInclusive 1 ]) ] .',
      'Datatype: D EquivalentTo xsd:integer[>= 1]',
    ],
    [':A owl:intersectionOf (:B [ owl:complementOf :C ]) .', 'A EquivalentTo B and not C'],
    [':A owl:unionOf () . :B owl:intersectionOf (:C) .', 'A EquivalentTo Nothing', 'B EquivalentTo C'],
    [':A a owl:Restriction ; owl:onProperty :r ; owl:someValuesFrom :B .', 'A EquivalentTo r some B'],
    [':A owl:oneOf [ a rdf:List ; rdf:first :a ; rdf:rest rdf:nil ] .', 'A EquivalentTo {a}'],
    [
      ':r owl:inverseOf :s . [ owl:inverseOf :r ] rdfs:subPropertyOf :t .',
      'r InverseOf s',
      'inverse r SubPropertyOf t',
    ],
    ['[] owl:inverseOf :r, :s .', 'EquivalentProperties: inverse r, inverse s'],
    [
      ':t owl:propertyChainAxiom (:r :s) ; a owl:InverseFunctionalProperty .',
      'r o s SubPropertyOf t',
      'InverseFunctional: t',
    ],
    [':A owl:hasKey (:r :u) ; owl:disjointUnionOf (:B :C) .', 'A HasKey r, u', 'A DisjointUnionOf B, C'],
    ['[] a owl:AllDisjointClasses ; owl:members (:A :B :C) .', 'DisjointClasses: A, B, C'],
    ['[] a owl:AllDisjointProperties ; owl:members (:r :s :t) .', 'DisjointProperties: r, s, t'],
    [
      '[] a owl:AllDifferent ; owl:distinctMembers (:a :b) . :a owl:sameAs :c .',
      'DifferentIndividuals: a, b',
      'SameIndividual: a, c',
    ],
    [
      '[] owl:sourceIndividual :a ; owl:assertionProperty [ owl:inverseOf :r ] ; owl:targetIndividual :b .',
      'not r(b, a)',
    ],
    [
      ':o a owl:Ontology ; owl:versionIRI :v ; owl:imports :i ; :by "me" .',
      `Ontology: <${EX}o> <${EX}v>`,
      `Import: <${EX}i>`,
      'by(o, "me")',
    ],
    [
      '_:x owl:onProperty :r, :r ; owl:someValuesFrom :B . :A rdfs:subClassOf _:x . :C owl:disjointWith _:x .',
      'A SubClassOf r some B',
      'C DisjointWith r some B',
    ],
  ])('%s', async (document, ...expected) => {
    const { lines, metadata, unrecognized } = await turtle(document);
    expect([...metadata, ...unrecognized]).toEqual([]);
    expect(lines).toEqual(spelt(expected));
  });

  test('an undeclared range is a datatype if the property is known to hold values', async () => {
    const range = { kind: 'dataRange', property: `${EX}u`, range: { kind: 'datatype', iri: `${EX}D` } };
    expect((await turtle(':u rdfs:range :D . :u a owl:DatatypeProperty .')).axioms).toContainEqual(range);
    const kindOf = (iri) => (iri === `${EX}u` ? 'dataProperty' : undefined);
    expect((await turtle(':u rdfs:range :D .', { kindOf })).axioms).toEqual([range]);
  });

  test('blank individuals get the prefix, and stay distinct', async () => {
    const { facts } = await turtle('_:a-b a :A . _:a.b a :A . _:a_2D_b a :A . _:é a :A . _:_n0 a :A . [] a :A .');
    const labels = new Set(facts.map(({ individual }) => individual.value));
    expect(labels.size).toBe(6);
    for (const label of labels) expect(label).toMatch(/^d_\w+$/);
  });

  test('a list in data is facts that stay linked', async () => {
    const { facts, axioms } = await turtle(':a :authors (:b :c) .');
    const value = (subject, name) =>
      facts.find((fact) => fact.subject.value === subject && fact.property.endsWith(name)).object.value;
    expect(value(value(value(`${EX}a`, 'authors'), 'rest'), 'first')).toBe(`${EX}c`);
    expect([facts.length, axioms.length]).toEqual([5, 0]);
  });
});

describe('metadata', () => {
  test.each([
    [':p rdfs:domain rdfs:Resource .', 1, []],
    [':p rdfs:range rdfs:Resource .', 1, []],
    [':p rdfs:range :A . :p a owl:AnnotationProperty .', 1, ['AnnotationProperty: p']],
    ['[] :by "me" ; a owl:Ontology .', 2, []],
    ['[] owl:unionOf (:A :B) .', 5, []],
    ['[] rdf:first :a ; rdf:rest rdf:nil .', 2, []],
    ['[] rdfs:comment "c" ; a owl:AllDifferent ; owl:members (:a :b) .', 7, ['DifferentIndividuals: a, b']],
    [
      `[] :by "me" ; a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget ${on('owl:hasValue :b')} .`,
      8,
      ['A SubClassOf r value b'],
    ],
    ['[] a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty :r ; owl:annotatedTarget :b .', 4, ['r(a, b)']],
  ])('%s', async (document, triples, expected) => {
    const { lines, metadata, unrecognized } = await turtle(document);
    expect(unrecognized).toEqual([]);
    expect(metadata.map(count)).toEqual([triples]);
    expect(lines).toEqual(spelt(expected));
  });

  test('its text depends on neither labels nor order', async () => {
    const one = await turtle('[] owl:unionOf ([ owl:complementOf :A ] [ owl:complementOf :B ]) .');
    const other = await turtle(
      '_:q owl:complementOf :B . _:m rdf:rest rdf:nil ; rdf:first _:q . _:l rdf:rest _:m ; rdf:first _:p . _:p owl:complementOf :A . _:u owl:unionOf _:l .',
      { blankPrefix: 'other' },
    );
    expect(one.metadata).toHaveLength(1);
    expect(other.metadata).toEqual(one.metadata);
  });
});

describe('unrecognized', () => {
  test.each([
    [':A owl:subClassOf :B .', 1, 'Did you mean rdfs:subClassOf?'],
    [':A rdfs:subclassOf :B .', 1, 'Did you mean rdfs:subClassOf?'],
    [':A <https://www.w3.org/2000/01/rdf-schema#subClassOf> :B .', 1, 'namespace'],
    [':A a owl:class .', 1, 'Did you mean owl:Class?'],
    [':p rdfs:subPropertyOf rdfs:subClassOf .', 1, 'reserved'],
    [':Meta rdfs:subClassOf owl:Class .', 1, 'reserved'],
    [':A rdfs:subClassOf "B" .', 1, 'class'],
    [':a a "A" .', 1, 'class'],
    [':A rdfs:subClassOf [ owl:someValuesFrom :B ] .', 2, 'owl:onProperty'],
    [`:A rdfs:subClassOf ${on('owl:maxCardinality 1 ; owl:onClass :B')} .`, 5, 'owl:onClass cannot go with'],
    [`:A rdfs:subClassOf ${on('owl:maxCardinality 1 ; owl:onclass :B')} .`, 5, 'Did you mean owl:onClass?'],
    [`:A rdfs:subClassOf ${on('owl:minCardinality -1')} .`, 4, 'count'],
    [':A rdfs:subClassOf _:x . _:x owl:complementOf _:x .', 2, 'contains itself'],
    [':A owl:unionOf _:l . _:l rdf:first :B ; rdf:rest _:l .', 3, 'circle'],
    [':A owl:unionOf [ rdf:first :B, :C ; rdf:rest rdf:nil ] .', 4, 'several'],
    ['[] a owl:Axiom ; owl:annotatedSource :A ; rdfs:comment "c" .', 3, 'owl:annotatedProperty'],
    [
      '[] rdfs:label "r" ; a swrl:Imp ; swrl:body ([ a swrl:ClassAtom ; swrl:classPredicate :A ]) ; swrl:head () .',
      8,
      'SWRL',
    ],
    [':rule a swrl:Imp ; swrl:body ([ swrl:classPredicate :A ]) ; swrl:head () .', 6, 'SWRL'],
    [':a :says <<( :b :r _:c )>> .', 1, 'triple terms'],
    ['<< :a :r :b >> :since 2020 .', 2, 'triple terms'],
    [':a rdfs:label "x"@ar--rtl .', 1, 'base directions'],
  ])('%s', async (document, triples, reason) => {
    const { lines, metadata, unrecognized } = await turtle(document);
    expect([...lines, ...metadata]).toEqual([]);
    expect(unrecognized.map(count)).toEqual([triples]);
    expect(unrecognized[0].reason).toContain(reason);
  });
});

describe('ill-formed values', () => {
  const date = '"2023-02-30"^^xsd:date';

  test.each([`:a :born ${date} .`, `:A rdfs:subClassOf ${on(`owl:hasValue ${date}`)} .`])('fail: %s', async (body) => {
    await expect(turtle(`\n${body}`)).rejects.toMatchObject({
      code: 'INVALID_INPUT',
      details: { line: 3 },
      message: expect.stringContaining('2023-02-30'),
    });
  });

  test('are kept in an annotation, even one declared later', async () => {
    const { facts, metadata, warnings } = await turtle(`:a :made ${date} . :made a owl:AnnotationProperty .`);
    expect(facts).toEqual([]);
    expect(metadata).toMatchObject([{ triples: expect.stringContaining('"2023-02-30"^^') }]);
    expect(warnings).toEqual([expect.stringContaining(`<${EX}made>`)]);
  });
});

describe('limits', () => {
  const nested = (depth) => `:A rdfs:subClassOf ${'[ owl:complementOf '.repeat(depth)}:B${' ]'.repeat(depth)} .`;

  test('nesting', async () => {
    expect((await turtle(nested(200))).axioms).toMatchObject([{ kind: 'subClassOf' }]);
    await expect(turtle(nested(201))).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
    await expect(turtle(nested(20_000))).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });

  test('shared blank nodes that double at each level', async () => {
    const levels = Array.from({ length: 60 }, (_, i) => `_:x${i} owl:unionOf (_:x${i + 1} _:x${i + 1}) .`).join('\n');
    const document = `:A rdfs:subClassOf _:x0 . ${levels} _:x60 owl:complementOf :B .`;
    await expect(turtle(document)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });

  test('a long list overflows no stack', async () => {
    const { metadata } = await turtle(`[] owl:oneOf (${':a '.repeat(15_000)}) .`);
    expect(metadata.map(count)).toEqual([30_001]);
  }, 30_000);
});

test('in any heap of triples no name vanishes, and an export loses nothing that was kept', async () => {
  const words = (text) => fc.constantFrom(...text.split(/\s+/));
  const blanks = words('_:x _:y _:z');
  const predicates = words(`:p :p rdfs:label rdf:first rdf:rest rdfs:subClassOf rdfs:range rdfs:subPropertyOf owl:oops
    owl:onProperty owl:someValuesFrom owl:hasValue owl:complementOf owl:unionOf owl:oneOf owl:inverseOf owl:members
    owl:equivalentClass owl:annotatedSource owl:annotatedProperty owl:annotatedTarget owl:onDatatype xsd:length a
    owl:withRestrictions owl:sourceIndividual owl:sameAs owl:hasKey swrl:body owl:versionIRI`);
  const types = words('owl:Class owl:Restriction owl:Axiom owl:AllDifferent owl:Ontology rdf:List rdfs:Datatype :A');
  const pairs = fc.oneof(
    { weight: 4, arbitrary: fc.tuple(predicates, fc.oneof(blanks, words(':o# :o# "v#" rdf:nil'))) },
    { weight: 1, arbitrary: fc.tuple(fc.constant('a'), types) },
  );
  const heaps = fc.array(fc.tuple(fc.oneof(blanks, blanks, words(':s#')), pairs), { minLength: 1, maxLength: 8 });
  const property = fc.asyncProperty(heaps, async (heap) => {
    const document = heap
      .map((triple, index) => `${triple.flat().join(' ').replaceAll('#', `_${index}`)} .`)
      .join('\n');
    const first = await turtle(document);
    const all = JSON.stringify([first.axioms, first.facts]);
    for (const marker of document.match(/[sov]_\d/g) ?? []) expect(all).toContain(marker);
    const second = await read(await write('TURTLE', first));
    // Each import gives new labels to the blank nodes that an item shares with others.
    const kept = ({ metadata, unrecognized }) =>
      [...metadata, ...unrecognized].map(({ kind, triples }) => kind + canonicalText(readPassage(triples)));
    expect(kept(second)).toEqual(expect.arrayContaining(kept(first)));
    expect(second.unrecognized).toHaveLength(first.unrecognized.length);
  });
  await fc.assert(property, { seed: 7, numRuns: 2000 });
}, 120_000);
