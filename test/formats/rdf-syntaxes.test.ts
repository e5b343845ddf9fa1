import { describe, expect, test } from 'vitest';
import { not, THING } from '../../src/logic/concepts.ts';
import { propertyFact, subClassOf } from '../../src/logic/statements.ts';
import { named } from '../../src/logic/terms.ts';
import { literal } from '../../src/logic/values/literals.ts';
import { EX, PREFIXES, read, write } from './documents.ts';

const jsonLd = (body, context = {}) => JSON.stringify({ ...body, '@context': { '@vocab': EX, ...context } }, null, 1);

const [G, H] = [`${EX}g`, `${EX}h`];

test.each([
  [`${PREFIXES}:a :r :b . :g { :a :r :c } GRAPH :h { :a :r :d }`, [G, H]],
  [`${PREFIXES}${':a :r :b .\n'.repeat(7000)} :g { :a :r :c , :d }`, [G, G]],
  [`<${EX}g> { <a> <r> <b> , <c> , <d> }`, [G, G, G]],
  [
    `<${EX}a> <${EX}r> <${EX}b> .\n<${EX}a> <${EX}r> <${EX}c> <${EX}g> .\n<${EX}a> <${EX}r> <${EX}d> _:h .`,
    [G, expect.stringMatching(/^_:d_/)],
  ],
  [jsonLd({ '@id': 'g', '@graph': [{ '@id': 'a', r: ['b', 'c', 'd'] }] }, { r: { '@type': '@id' } }), [G, G, G]],
])('facts keep their graphs, case %#', async (source, graphs) => {
  const { lines, forms, warnings } = await read(source);
  expect({ lines, warnings }).toEqual({ lines: ['r(a, b)', 'r(a, c)', 'r(a, d)'], warnings: [] });
  expect([...forms.values()].flat().map(({ graph }) => graph)).toEqual(graphs);
});

describe('JSON-LD', () => {
  test('gives values their types, and keeps what sets, maps and reverse properties hold', async () => {
    const body = {
      '@id': 'a',
      '@type': 'A',
      u: [1, 1.5, true, { '@value': 'x', '@language': 'en' }, { '@value': { b: 1, a: [] }, '@type': '@json' }],
      r: { '@set': [{ '@id': '_:x', u: 2 }] },
      byKey: { k: { '@id': 'b' } },
      '@reverse': { r: { '@id': 'c' } },
      ignored: 'x',
    };
    const document = await read(jsonLd(body, { e: EX, byKey: { '@container': '@index' }, ignored: null }));
    expect(document.lines).toEqual([
      'A(a)',
      'byKey(a, b)',
      'r(a, _:d_x)',
      'r(c, a)',
      'u(_:d_x, 2)',
      'u(a, "1.5"^^xsd:double)',
      'u(a, "x"@en)',
      'u(a, "{\\"a\\":[],\\"b\\":1}"^^rdf:JSON)',
      'u(a, 1)',
      'u(a, true)',
    ]);
    expect(document).toMatchObject({ warnings: [], prefixes: new Map([['e', EX]]) });
  });

  test.each([
    ['{\n"@context": "https://example.org/context"}', 'UNSUPPORTED', '<https://example.org/context>'],
    ['{"@context": {"@version": 1.1,\n"@import": "https://example.org/c"}}', 'UNSUPPORTED', 'remote'],
    ['{"@id": "urn:a",\n"name": "x"}', 'SYNTAX_ERROR', '"name" has no IRI'],
    ['{"@id": "urn:a",\n"@typ": "urn:A"}', 'SYNTAX_ERROR', '"@typ"'],
    ['{"urn:p": 1,\n"urn:p": 2}', 'SYNTAX_ERROR', 'repeated'],
    ['{"urn:p":\n12345678901234567891}', 'SYNTAX_ERROR', 'integer'],
    ['{"urn:p": 1,\n}', 'SYNTAX_ERROR', 'key'],
    ['{"urn:p":\n[1', 'SYNTAX_ERROR', 'cut short'],
    ['{"urn:p": 1,\n"@id": "urn:a b"}', 'SYNTAX_ERROR', 'not an IRI'],
    [`{"urn:p":\n${'['.repeat(20_000)}`, 'LIMIT_EXCEEDED', '200'],
  ])('refuses case %#, with its line', (source, code, cause) =>
    expect(read(source)).rejects.toMatchObject({ code, details: { line: 2 }, message: expect.stringContaining(cause) }),
  );

  test('an IRI whose scheme is also a prefix is written so that it stays itself', async () => {
    const facts = [propertyFact(`${EX}r`, named('geo:1,2'), named('http://geo.example/a'))];
    const text = await write('JSON_LD', { facts, prefixes: new Map([['geo', 'http://geo.example/']]) });
    expect((await read(text)).facts).toEqual(facts);
  });
});

test.each([
  [propertyFact(`${EX}2024`, named(`${EX}a`), literal('x')), `<${EX}2024>`],
  [propertyFact(`${EX}u`, named(`${EX}a`), literal('bell \x07')), 'U+0007'],
])('RDF/XML refuses what it cannot hold, case %#', (fact, cause) =>
  expect(write('RDF_XML', { facts: [fact] })).rejects.toMatchObject({
    code: 'UNSUPPORTED',
    message: expect.stringContaining(cause),
  }),
);

test.each(['RDF_XML', 'JSON_LD', 'OWL_FUNCTIONAL'])('%s takes back its deepest expression', async (format) => {
  const axioms = [subClassOf(THING, Array.from({ length: 200 }).reduce(not, THING))];
  expect((await read(await write(format, { axioms }))).axioms).toEqual(axioms);
});
