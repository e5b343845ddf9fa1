import { describe, expect, test } from 'vitest';
import { NO_NAMES } from '../../src/formats/text/names.ts';
import { parseStatement } from '../../src/formats/text/parse.ts';
import { valuesIn } from '../../src/logic/values/sets/ranges.ts';
import { derivedRows, leftovers } from './stored.ts';
import { useDatabase } from './support.ts';

const { create, database } = useDatabase();

const AGES = [
  'Adult EquivalentTo Person and age some xsd:integer[>= 18]',
  'Senior EquivalentTo Person and age some xsd:integer[>= 65]',
  'Minor EquivalentTo Person and age some xsd:integer[< 18]',
];

const typed = (type: string, ...texts: string[]) => texts.map((text) => `"${text}"^^xsd:${type}`);

const VALUES = [
  ['-200', '-1', '0', '17', '18', '300', '17.5', '18.25', '"1/3"^^owl:rational', 'true', 'false'],
  typed('double', '-0', '0', '18', 'INF', 'NaN'),
  typed('float', '0.1', '18.5'),
  typed('dateTime', '2020-01-01T00:00:00Z', '2020-01-01T13:00:00', '2020-01-01T15:00:00', '2019-12-31T23:59:59.5Z'),
  typed('date', '2020-01-01', '2020-01-01Z', '2020-01-02-05:00', '2019-12-31'),
  typed('duration', 'PT1H', 'P2D', 'P1M', 'PT0S'),
  typed('hexBinary', '', '0FB7'),
  typed('base64Binary', 'AA==', 'AAA='),
  typed('anyURI', 'urn:a'),
  ['""', '"ab"', '"AB-12"', '"é😀\\"x"', '"a b\\n"', '"ab"@en', '"ab"@en-gb', '"abc"@eng', '"x"^^<urn:own>'],
].flat();

const RANGES = [
  ['xsd:integer[>= 18]', 'xsd:decimal[> 0, < 18]', 'owl:real[> 0.3, <= "1/3"^^owl:rational]', '{18, "ab", true}'],
  ['xsd:double[>= 0]', 'xsd:float[<= 0.1]', 'not xsd:double[< 1]', 'xsd:decimal[fractionDigits 1]'],
  ['xsd:integer[< 0] or xsd:integer[> 17] or {17.5}', 'xsd:decimal[>= 0] and not {17}', 'not {true, 0}'],
  `xsd:dateTime[>= "2020-01-01T00:00:00Z"^^xsd:dateTime]`,
  `xsd:date[>= "2020-01-01"^^xsd:date]`,
  `xsd:dayTimeDuration[< "P1D"^^xsd:duration]`,
  ['xsd:string[length 4]', 'rdf:PlainLiteral[maxLength 2]', 'xsd:hexBinary[minLength 1]', 'xsd:anyURI[length 5]'],
  ['xsd:base64Binary[minLength 2]', 'rdf:PlainLiteral[langRange "en"]', 'xsd:string[pattern "[A-Z]+-\\\\d+|.😀.*"]'],
  ['rdf:PlainLiteral[pattern "a.*"] and not xsd:string[pattern ".b"]', 'xsd:string or rdf:langString'],
].flat();

describe('a data range', () => {
  test('has the same values in a query, in a class definition and in memory', async () => {
    const facts = VALUES.map((value, at) => `u(i${at}, ${value})`);
    const plain = await create({ facts });
    const defined = await create({ facts, axioms: RANGES.map((range, at) => `u some (${range}) SubClassOf C${at}`) });
    const parse = (text) => parseStatement(text, { names: { ...NO_NAMES, base: 'urn:t:' }, kindOf: () => undefined });
    for (const [at, range] of RANGES.entries()) {
      const values = valuesIn(parse(`u Range ${range}`).range);
      const expected = facts.flatMap((fact, index) => (values.has(parse(fact).object) ? `i${index}` : [])).sort();
      expect(expected.length, range).toBeGreaterThan(0);
      expect(await plain.rows(`q(?x) :- (u some (${range}))(?x)`), range).toEqual(expected);
      expect(await defined.rows(`q(?x) :- C${at}(?x)`), range).toEqual(expected);
    }
    expect(await derivedRows(database(), plain.name)).toEqual([]);
  });

  test('classifies individuals as their values come and go, and is cited', async () => {
    const kb = await create({ axioms: AGES, facts: ['Person(a)', 'age(a, 17)', 'Senior(b)'] });
    expect(await kb.answers('q(?x) :- Adult(?x)')).toMatchObject({ rows: [['b']], complete: true });
    await kb.update({ retract: { facts: ['age(a, 17)'] }, assert: { facts: ['age(a, 18)'] } });
    expect([await kb.rows('q(?x) :- Adult(?x)'), await kb.rows('q(?x) :- Minor(?x)')]).toEqual([['a', 'b'], []]);
    expect(await kb.rows('q(?x) :- (age some xsd:decimal[> 20])(?x)')).toEqual(['b']);
    const [explanation] = (await (await kb.entails('Adult(a)')).explain(1)).nodes;
    expect(explanation).toMatchObject({ axioms: [AGES[0]], facts: ['Person(a)', 'age(a, 18)'] });
    await kb.retract({ facts: ['age(a, 18)'] });
    expect([await kb.rows('q(?x) :- Adult(?x)'), await leftovers(database())]).toEqual([['b'], []]);
  });

  test.each([
    ['Senior SubClassOf Adult', true],
    ['Adult SubClassOf Senior', false],
    ['Minor DisjointWith Senior', false],
    ['age some {1, 2} and Person SubClassOf Minor', true],
    ['age value 70 and Person SubClassOf Senior', true],
    ['age Range xsd:integer[> -1]', true],
    ['age Range xsd:integer[> 0]', false],
    ['Child SubClassOf age only xsd:byte', true],
    ['Child and Adult SubClassOf Nothing', true],
    ['(not Adult)(c)', true],
    ['(not Child)(a)', true],
    ['(not Child)(d)', false],
  ])('decides %s', async (statement, holds) => {
    const kb = await create({
      axioms: [
        ...AGES,
        'Datatype: Years EquivalentTo xsd:integer[>= 0]',
        'age Range Years',
        'Child SubClassOf age only Years[< 13]',
      ],
      facts: ['age(a, 13)', 'Child(c)', 'age(d, 12)'],
    });
    expect(await kb.entails(statement)).toMatchObject({ holds, complete: true });
  });

  test('is checked on write, whether the value or the axiom comes last', async () => {
    const range = 'code Range xsd:string[pattern "[A-Z]{3}"]';
    const kb = await create({ axioms: [range, 'Child SubClassOf age only xsd:integer[< 13]'], facts: ['age(a, 13)'] });
    const refusal = (axioms, facts) => ({ code: 'INCONSISTENT', details: { conflicts: [{ axioms, facts }] } });
    await kb.assert({ facts: ['code(a, "OSL")'] });
    await expect(kb.assert({ facts: ['code(b, "Oslo")'] })).rejects.toMatchObject(
      refusal([range], ['code(b, "Oslo")']),
    );
    await expect(kb.assert({ facts: ['Child(a)'] })).rejects.toMatchObject({ code: 'INCONSISTENT' });
    await expect(kb.assert({ axioms: ['age Range {1, 2}'] })).rejects.toMatchObject(
      refusal(['age Range {1, 2}'], ['age(a, 13)']),
    );
  });

  test('gives the one value that it leaves', async () => {
    const kb = await create({ axioms: ['Pair SubClassOf size some xsd:integer[> 1, < 3]'], facts: ['Pair(p)'] });
    expect(await kb.answers('q(?n) :- size(p, ?n)')).toMatchObject({ rows: [['2']], complete: true });
  });

  test('that others cover is never taken for settled', async () => {
    const axioms = [...AGES, 'Person SubClassOf age some xsd:integer', 'Adult or Minor SubClassOf Known'];
    const kb = await create({ axioms, facts: ['Person(a)', 'Town(t)'] });
    const { rows, complete } = await kb.answers('q(?x) :- Known(?x)');
    expect(rows.length === 1).toBe(complete);
    expect(await kb.answers('q(?x) :- Town(?x)')).toMatchObject({ rows: [['t']], complete: true });
  });

  test('bounds the numbers of a live mapping, where a rule or a length is flagged', async () => {
    const rows = "(1, 10, 'ab'), (2, 40, 'c'), (3, 200, 'd'), (4, -1, 'e')";
    const statements = [
      'CREATE TABLE people (id INTEGER PRIMARY KEY, age INTEGER, name TEXT)',
      `INSERT INTO people VALUES ${rows}`,
    ];
    await database().batch(
      statements.map((sql) => ({ sql, args: [] })),
      'write',
    );
    const kb = await create({ axioms: ['Old(?x) :- age(?x, ?n), ?n > 18'], facts: ['age(s, 19)'] });
    await kb.assertMappings([
      { id: 'm', source: 'SELECT * FROM people', target: ':p{id} :age {age} ; :name {name} .' },
    ]);
    const members = async (concept) => {
      const { rows, complete } = await kb.answers(`q(?x) :- (${concept})(?x)`);
      return complete && rows.map(String).sort().join(' ');
    };
    expect(await members('age some xsd:nonNegativeInteger')).toBe('p1 p2 p3 s');
    expect(await members('age some (xsd:integer[> 10, < 200] or xsd:integer[< 0])')).toBe('p2 p4 s');
    expect([await members('name some xsd:string[length 2]'), await members('Old')]).toEqual([false, false]);
    await kb.materialize();
    expect([await members('name some xsd:string[length 2]'), await members('Old')]).toEqual(['p1', 'p2 p3 s']);
  });

  test('is found to define a datatype, however it is written', async () => {
    const definition = 'Datatype: Big EquivalentTo xsd:integer[> 10]';
    const kb = await create({ axioms: [definition, 'Thing SubClassOf A or B'] });
    const ask = (range) => kb.entails(`Datatype: Big EquivalentTo ${range}`);
    expect(await ask('xsd:integer[>= 10]')).toMatchObject({ holds: false, complete: true });
    const { nodes } = await (await ask('xsd:positiveInteger[>= 11]')).explain(1);
    expect(nodes).toMatchObject([{ axioms: [definition] }]);
  });

  test('is refused if a facet does not go with its datatype', async () => {
    const kb = await create();
    const refusal = { code: 'UNSUPPORTED', message: expect.stringContaining('facet does not go with') };
    await expect(kb.assert({ axioms: ['u Range xsd:string[>= 3]'] })).rejects.toMatchObject(refusal);
    await expect(kb.answers('q(?x) :- (u some xsd:string[pattern "("])(?x)')).rejects.toMatchObject(refusal);
  });
});
