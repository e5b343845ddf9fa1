import * as fc from 'fast-check';
import { Parser } from 'n3';
import { describe, expect, test } from 'vitest';
import { ALONE, mappedTriples } from '../../src/formats/rdf/passages.ts';
import { printTriple } from '../../src/formats/rdf/triples.ts';
import { parseStatement } from '../../src/formats/text/parse.ts';
import { namedClass, role, some, THING } from '../../src/logic/concepts.ts';
import { classFact, isFact, propertyFact, subClassOf } from '../../src/logic/statements.ts';
import { blank, named, RDFS, XSD } from '../../src/logic/terms.ts';
import { literal } from '../../src/logic/values/literals.ts';
import { EX, options, PREFIXES, read, turtle, write } from './documents.ts';

const iris = (...locals) => fc.constantFrom(...locals.map((local) => EX + local));
const several = (item) => fc.array(item, { minLength: 2, maxLength: 3 });
const two = (item) => fc.tuple(item, item);
const node = (kinds, fields) =>
  fc.record({ kind: fc.constantFrom(...kinds.split(' ')), ...fields }, { noNullPrototype: true });

const classes = iris('A', 'B', 'Été', 'a.b/c.', '1', '');
const objectProperties = iris('r', 's', 'a');
const dataProperties = iris('u', 'v');
const individuals = fc.oneof(iris('i', 'j', 'x%20y').map(named), fc.constant(blank('b')));
const roles = fc.tuple(objectProperties, fc.boolean()).map(([iri, inverse]) => role(iri, inverse));
const texts = fc
  .string({
    unit: fc.oneof(
      fc.constantFrom(...'"\\\n\r\t_:b<>#\u2028'.split('')),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
    ),
  })
  .filter((text) => !text.includes('\0'));
const values = fc.oneof(
  texts.map((text) => literal(text)),
  texts.map((text) => literal(text, undefined, 'en-GB')),
  fc
    .constantFrom(['-7', 'integer'], ['0.5', 'decimal'], ['1e3', 'double'], ['true', 'boolean'], ['2024-02-29', 'date'])
    .map(([text, type]) => literal(text, XSD + type)),
);
const counted = { bound: fc.constantFrom('min', 'max', 'exactly'), count: fc.nat(3) };

const { concept, range } = fc.letrec((tie) => ({
  range: fc.oneof(
    { maxDepth: 2 },
    node('datatype', { iri: fc.constantFrom(`${XSD}integer`, `${RDFS}Literal`, `${EX}D`) }),
    node('dataAnd dataOr', { operands: several(tie('range')) }),
    node('dataNot', { operand: tie('range') }),
    node('dataOneOf', { values: several(values) }),
    node('facets', {
      datatype: fc.constant(`${XSD}integer`),
      facets: several(
        fc.record(
          { facet: fc.constantFrom(`${XSD}minInclusive`, `${EX}facet`), value: values },
          { noNullPrototype: true },
        ),
      ),
    }),
  ),
  concept: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(classes.map(namedClass), fc.constant(THING)),
    node('and or', { operands: several(tie('concept')) }),
    node('not', { operand: tie('concept') }),
    node('some only', { role: roles, filler: tie('concept') }),
    node('cardinality', { ...counted, role: roles, filler: tie('concept') }),
    node('self', { role: roles }),
    node('hasValue', { role: roles, value: individuals }),
    node('hasValue', { role: dataProperties.map((iri) => role(iri)), value: values }),
    node('oneOf', { individuals: several(individuals) }),
    node('dataSome dataOnly', { property: dataProperties, range: tie('range') }),
    node('dataCardinality', { ...counted, property: dataProperties, range: tie('range') }),
  ),
}));

const statements = fc.oneof(
  node('classFact', { concept, individual: individuals }),
  node('propertyFact negativeFact', { property: objectProperties, subject: individuals, object: individuals }),
  node('propertyFact negativeFact', { property: dataProperties, subject: individuals, object: values }),
  node('subClassOf', { sub: concept, sup: concept }),
  node('equivalentClasses', { concepts: two(concept) }),
  node('disjointClasses', { concepts: several(concept) }),
  node('disjointUnion', { iri: classes, concepts: several(concept) }),
  node('subPropertyOf', { sub: roles, sup: roles }),
  node('propertyChain', { chain: several(roles), sup: roles }),
  node('equivalentProperties', { roles: two(roles) }),
  node('disjointProperties', { roles: several(roles) }),
  node('characteristic', {
    characteristic: fc.constantFrom('functional', 'transitive', 'symmetric', 'asymmetric', 'reflexive', 'irreflexive'),
    role: roles,
  }),
  node('dataRange', { property: dataProperties, range }),
  node('datatypeDefinition', { iri: iris('E'), range }),
  node('key', { concept, paths: several(fc.array(roles, { minLength: 1, maxLength: 2 })) }),
  node('sameIndividuals', { individuals: two(individuals) }),
  node('differentIndividuals', { individuals: several(individuals) }),
  node('declaration', { entity: fc.constant('class'), iri: classes }),
  node('declaration', { entity: fc.constantFrom('objectProperty', 'property'), iri: objectProperties }),
  node('declaration', { entity: fc.constant('dataProperty'), iri: dataProperties }),
  node('ontology import', { iri: iris('o') }),
);

/** Up to key order, the label of the one blank individual, and the two spellings of "has some value". */
function normal(value) {
  if (Array.isArray(value)) return value.map(normal);
  if (typeof value !== 'object') return value;
  if (value.kind === 'blank') return 'blank';
  if (value.kind === 'dataSome' && value.range.iri === `${RDFS}Literal`) return normal(some(role(value.property)));
  return Object.keys(value)
    .sort()
    .map((key) => [key, normal(value[key])]);
}
const setOf = (all) =>
  new Set(all.filter(({ entity }) => entity !== 'datatype').map((each) => JSON.stringify(normal(each))));
const parse = (text) => parseStatement(text, options);

describe.each(['TURTLE', 'N_TRIPLES', 'RDF_XML', 'JSON_LD', 'OWL_FUNCTIONAL'])('%s', (format) => {
  test('export then import gives the same statements', async () => {
    // What XML cannot hold is an error, which has its own test.
    const writable = statements.filter(
      (each) => format !== 'RDF_XML' || !/\\[bf]|\\u00|[\ufffe\uffff]/.test(JSON.stringify(each)),
    );
    const property = fc.asyncProperty(fc.array(writable, { maxLength: 8 }), async (all) => {
      const text = await write(format, { facts: all.filter(isFact), axioms: all.filter((each) => !isFact(each)) });
      const { facts, axioms } = await read(text);
      expect(setOf([...facts, ...axioms])).toEqual(setOf(all));
    });
    await fc.assert(property, { seed: 2, numRuns: 300 });
  }, 60_000);

  test('what has no RDF form travels as text', async () => {
    const axioms = ['deny :- r(?x, ?y), r(?y, ?x)', 'deny ASK { ?x a :A }', 'id A r ∘ u'].map(parse);
    const text = await write(format, { axioms });
    expect(text.match(/deny|HasKey/g)).toHaveLength(3);
    expect((await read(text)).axioms).toEqual(axioms);
  });

  test('the domain of an annotation property stays an axiom', async () => {
    const axioms = ['AnnotationProperty: p', 'p Domain A'].map(parse);
    expect((await read(await write(format, { axioms }))).axioms).toEqual(axioms);
  });

  test('kept triples come back, each with its own blank nodes', async () => {
    const first = await turtle(`:a :r :b . :a rdfs:label "x"^^xsd:date . :a :says <<( _:x :r "_:b0" )>> .
      [] a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty :r ; owl:annotatedTarget :b ; :by "me" .
      :A rdfs:subClassOf [ owl:onProperty :r ] . :B rdfs:subClassOf [ owl:onProperty :s ] .`);
    const text = await write(format, first);
    expect(text.includes('urn:ontolite')).toBe(!['TURTLE', 'N_TRIPLES'].includes(format));
    expect(first.axioms).toHaveLength(5);
    expect(new Set((await read(text)).axioms)).toEqual(new Set(first.axioms));
  });

  test('a comment on a retracted axiom does not bring it back', async () => {
    const { metadata } = await turtle(
      '[] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :B .',
    );
    expect(metadata).toHaveLength(1);
    expect((await read(await write(format, { axioms: metadata }))).axioms).toEqual(metadata);
  });

  test('kept text that is not what it claims stays text', async () => {
    const axioms = ['" . <broken', `<${EX}a> <${EX}r> <${EX}b> .`].map((triples) => ({ kind: 'metadata', triples }));
    expect(await read(await write(format, { axioms }))).toMatchObject({ axioms, facts: [] });
  });

  test('blank individuals stay distinct from each other and from expressions', async () => {
    const facts = ['n-0', 'a b', 'a_20_b', 'é'].map((label) =>
      classFact(some(role(`${EX}r`), namedClass(`${EX}A`)), blank(label)),
    );
    const back = await read(await write(format, { facts }));
    expect(new Set(back.facts.map(({ individual }) => individual.value)).size).toBe(4);
  });
});

test('Turtle uses prefixes, groups subjects and nests blank nodes', async () => {
  const text = await write('TURTLE', {
    prefixes: new Map([['z', 'urn:zoo:']]),
    axioms: ['A SubClassOf r some <urn:zoo:B>', 'r Range A', 'Class: A', 'A SubClassOf C'].map(parse),
    facts: ['A(a)', 'u(a, 1)', 'u(a, 2.5)'].map(parse),
  });
  expect(text.slice(text.indexOf('@prefix z:'))).toBe(`@prefix z: <urn:zoo:> .

:A a owl:Class ;
  rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ; owl:someValuesFrom z:B ], :C .

:r rdfs:range :A .

:a a :A ;
  :u 1, 2.5 .
`);
});

test('a datatype is declared only where it would read as a class', async () => {
  const dataRange = { kind: 'dataRange', property: `${EX}u`, range: { kind: 'datatype', iri: `${EX}D` } };
  expect(await write('TURTLE', { axioms: [dataRange] })).toContain(':D a rdfs:Datatype');
  expect(await write('TURTLE', { axioms: [dataRange, parse('DataProperty: u')] })).not.toContain('rdfs:Datatype');
});

test('mapped triples follow the kind of a property, and those of several statements can be joined', async () => {
  const axiom = (name) => subClassOf(namedClass(EX + name), some(role(`${EX}u`)));
  const lines = (statement, prefix, kindOf) =>
    mappedTriples(statement, prefix, undefined, { ...ALONE, kindOf })
      .map((triple) => `${printTriple(triple)}\n`)
      .join('');
  expect(lines(axiom('A'), 'n', () => 'dataProperty')).toContain(`someValuesFrom> <${RDFS}Literal> .`);
  const fact = propertyFact(`${EX}u`, named(`${EX}a`), literal('"\n'));
  const text = [axiom('A'), axiom('B'), fact].map((each, at) => lines(each, `n${at}_`, () => undefined)).join('');
  const subjects = new Parser({ format: 'N-Triples' }).parse(text).map(({ subject }) => subject.value);
  expect(new Set(subjects).size).toBe(5);
  expect((await read(PREFIXES + text)).axioms).toEqual([axiom('A'), axiom('B')]);
});
