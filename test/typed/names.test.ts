import type { GraphQLObjectType } from 'graphql';
import { describe, expect, test } from 'vitest';
import { Naming, withVerb } from '../../src/kb/typed/names.ts';
import { BASE, text } from '../kb/support.ts';
import { CLINIC } from './clinic.ts';
import { findBreakingChanges, useTypedApi, validateSchema } from './support.ts';

const { open } = useTypedApi();
const FOAF = 'http://xmlns.com/foaf/0.1/';

const fieldsOf = (type: unknown) =>
  Object.fromEntries(Object.values((type as GraphQLObjectType).getFields()).map((one) => [one.name, String(one.type)]));

describe('names', () => {
  const naming = new Naming(BASE, new Map([['foaf', FOAF]]));

  test('are those that programs were written against', () => {
    const iris = ['Doctor', 'GO_0008150', 'Query', 'has-part', 'Größe', '医生', 'foaf_Person'].map(
      (name) => BASE + name,
    );
    expect([...iris, `${FOAF}Person`, 'http://other.example/Person'].map((iri) => naming.of(iri, 'class')))
      .toMatchInlineSnapshot(`
      [
        "Doctor",
        "GO_0008150",
        "Query__54ejldlipo",
        "has_part__klf97k8qv5",
        "Gro_e__5uc76sjqqe",
        "x__k892k7s5fh",
        "foaf_Person__e7stf9ie8l",
        "foaf_Person",
        "Person__t8m43i216m",
      ]
    `);
  });

  test('are valid and distinct, with all that is derived from them', () => {
    const pieces = ['', 'a', 'A', '_', '-', '1', 'é', '/', 'foaf', 'rdfs_', 'all', '__Edge', '__inverse', 'id'];
    const longer = (starts: string[]) => starts.flatMap((start) => pieces.map((piece) => start + piece));
    const iris = new Set(longer(longer(longer([BASE, FOAF, 'urn:x:']))));
    const types = [...iris].map((one) => naming.of(one, 'class'));
    const fields = [...iris].map((one) => naming.of(one, 'property'));
    for (const names of [
      types.flatMap((name) => [name, `${name}__Edge`]),
      types.flatMap((name) => [withVerb('all', name), withVerb('get', name)]),
      ['id', ...fields.flatMap((name) => [name, `${name}__inverse`])],
    ]) {
      expect(names.filter((name) => !/^[A-Za-z]\w*$/.test(name))).toEqual([]);
      expect(new Set(names).size).toBe(names.length);
    }
  });
});

describe('the schema', () => {
  test('is valid when it is empty, and when the ontology has the names that it uses itself', async () => {
    const kb = await open();
    expect(validateSchema(await kb.schema())).toEqual([]);
    const classes = 'Query Mutation PageInfo String Float ID Thing A a A__Where _As exists constructor'.split(' ');
    const properties = 'id types as and or r r__inverse __proto__ toString rdfs_label true'.split(' ');
    await kb.assert({
      facts: [...classes.map((name) => `<${BASE}${name}>(x)`), ...properties.map((name) => `<${BASE}${name}>(x, y)`)],
    });
    const schema = await kb.schema();
    expect(validateSchema(schema)).toEqual([]);
    expect(Object.keys(fieldsOf(schema.getType('_As')))).toHaveLength(classes.length + 1);
    expect(Object.keys(fieldsOf(schema.getType('A')))).toHaveLength(2 * properties.length + 6);
    const query = 'query ($where: A__Where) { allA(where: $where) { nodes { r { nodes { id } } } } }';
    const where = { as: { exists: {}, a: {} }, r: { id: 'y' } };
    expect(await kb.ask(query, { where })).toEqual([{ r: ['y'] }]);
    expect(await kb.ask(query, { where: {} })).toEqual([{ r: ['y'] }]);
    expect(await kb.ask('mutation { addA(id: "z", values: { r: "x" }) { added } }')).toEqual({ added: 2 });
  });

  test('places fields by domain, and types them by range', async () => {
    const schema = await (await open(CLINIC)).schema();
    expect(validateSchema(schema)).toEqual([]);
    const common = {
      id: 'ID!',
      types: '[String!]!',
      sameAs: '[ID!]!',
      as: '_As!',
      rdfs_label: 'String',
      rdfs_comment: 'String',
    };
    expect(fieldsOf(schema.getType('Ward'))).toEqual({ ...common, ward__inverse: 'Patient__Connection!' });
    expect(fieldsOf(schema.getType('Inpatient'))).toEqual({
      ...common,
      age: 'Int',
      nickname: '[String!]!',
      ward: 'Ward',
      treatedBy: 'Doctor__Connection!',
      treats__inverse: 'Doctor__Connection!',
      operatesOn__inverse: 'Doctor__Connection!',
    });
  });

  test('takes its descriptions from the labels and comments of the moment', async () => {
    const kb = await open(CLINIC);
    const doctor = async () => (await kb.schema()).getType('Doctor') as GraphQLObjectType;
    expect((await doctor()).description).toBe(`doctor\n\nHeals """ people.\n\n<${BASE}Doctor>`);
    await kb.assert({ facts: ['rdfs:comment(age, "In years.")'] });
    expect((await doctor()).getFields()['age']!.description).toBe(`In years.\n\n<${BASE}age>`);
  });

  test('only grows with new classes and the prefixes that they bring', async () => {
    const kb = await open({ ...CLINIC, axioms: [...CLINIC.axioms, `<${FOAF}Agent> ⊑ ∃<${FOAF}knows>`] });
    const before = await kb.schema();
    await kb.import(
      `Prefix: foaf: <${FOAF}>\nfoaf:Person ⊑ foaf:Agent\ndoctor ⊑ Doctor\nAilingOne ≡ Patient\nAide ≡ Doctor\nAgent(x)`,
    );
    const after = await kb.schema();
    expect(after.getType('AilingOne')).toBeDefined();
    expect(findBreakingChanges(before, after)).toEqual([]);
  });

  test('has the prefixes and classes that the owner chose, also after an export', async () => {
    const kb = await open({ facts: [`<${FOAF}Person>(x)`, `<${FOAF}name>(x, "X")`, '<urn:x:Ship>(x)', 'Hidden(x)'] });
    await kb.admin('setTypedPrefixes', `prefixes: [{ name: "foaf", iri: "${FOAF}" }, { name: "", iri: "urn:x:" }]`);
    await kb.admin('exposeClasses', `classes: ["${FOAF}Person", "urn:x:Ship"]`);
    for (const prefixes of [
      '{ name: "a_b", iri: "urn:y:" }',
      '{ name: "owl", iri: "urn:y:" }',
      '{ name: "a", iri: "y" }',
    ])
      await expect(kb.admin('setTypedPrefixes', `prefixes: [${prefixes}]`)).rejects.toMatchObject({
        code: 'INVALID_INPUT',
      });
    const copy = await open();
    await copy.import(await text(kb.export('TURTLE')));
    for (const one of [kb, copy]) {
      expect(Object.keys(fieldsOf((await one.schema()).getType('_As'))).sort()).toEqual([
        'Ship',
        'Thing',
        'foaf_Person',
      ]);
      expect(await one.ask('{ all_foaf_Person { nodes { foaf_name } } }')).toEqual([{ foaf_name: ['X'] }]);
    }
  });

  test('gives a hidden range as the nearest exposed class', async () => {
    const kb = await open(CLINIC);
    await kb.admin('exposeClasses', 'classes: ["Inpatient", "Person"]');
    expect(fieldsOf((await kb.schema()).getType('Inpatient'))).toMatchObject({
      ward: 'Thing',
      treatedBy: 'Person__Connection!',
    });
  });

  test.each([
    ['classes', 501, 0],
    ['fields', 80, 80],
  ])('asks for a choice when there are too many %s', async (_, classes, properties) => {
    const times = (length: number, make: (at: number) => string) => Array.from({ length }, (__, at) => make(at));
    const kb = await open({
      axioms: [...times(classes, (at) => `Class: C${at}`), ...times(properties, (at) => `DataProperty: p${at}`)],
    });
    const refusal = { code: 'LIMIT_EXCEEDED', message: expect.stringContaining('exposeClasses') };
    await expect(kb.ask('{ allC0 { totalCount } }')).rejects.toMatchObject(refusal);
    const all = JSON.stringify(times(classes, (at) => `C${at}`));
    await expect(kb.admin('exposeClasses', `classes: ${all}`)).rejects.toMatchObject(refusal);
    await kb.admin('exposeClasses', 'classes: ["C0"]');
    expect(await kb.ask('{ allC0 { totalCount } }')).toEqual({ totalCount: 0 });
  });
});
