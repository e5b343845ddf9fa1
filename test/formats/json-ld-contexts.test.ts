import { expect, test } from 'vitest';
import { EX, read } from './documents.ts';

const SCHEMA = 'http://schema.org/';
const lines = async (document, ...contexts) =>
  (await read(JSON.stringify(document), { jsonLd: { contexts } })).lines.map((line) => line.replaceAll(SCHEMA, 's:'));
const context = (url, content) => ({ url, text: JSON.stringify(content) });

test.each([
  'https://schema.org',
  'http://schema.org/',
  'https://www.schema.org/',
  'https://schema.org/docs/jsonldcontext.json',
  'http://schema.org/docs/jsonldcontext.jsonld',
])('%s is built in, with its aliases, prefixes and coercions', async (url) =>
  expect(
    await lines({
      '@context': url,
      id: 'a',
      type: 'Event',
      name: 'x',
      url: 'b',
      startDate: '2024-05',
      endTime: '9',
      'dct:title': 'y',
      'query-input': 'z',
    }),
  ).toEqual([
    '<http://purl.org/dc/terms/title>(a, "y")',
    '<s:Event>(a)',
    '<s:endTime>(a, "9")',
    '<s:name>(a, "x")',
    '<s:query-input>(a, "z")',
    '<s:startDate>(a, "2024-05"^^<s:Date>)',
    '<s:url>(a, b)',
  ]),
);

test("schema.org's terms outlast another @vocab, and replace earlier terms", async () => {
  const document = { '@context': [{ name: 'urn:name' }, SCHEMA, { '@vocab': EX }], '@id': 'a', name: 'x', masts: 3 };
  expect(await lines(document)).toEqual(['<s:name>(a, "x")', 'masts(a, 3)']);
});

test('a given context may import and refer to others, and comes before the built-in one', async () => {
  const given = [
    context(`${EX}c/one`, { '@context': ['two', { '@version': 1.1, '@import': SCHEMA }] }),
    context(`${EX}c/two`, { masts: `${EX}masts` }),
    context(SCHEMA, { '@context': { name: `${EX}called` } }),
  ];
  expect(await lines({ '@context': 'c/one', '@id': 'a', name: 'x', masts: 3 }, ...given)).toEqual([
    'called(a, "x")',
    'masts(a, 3)',
  ]);
});

test('one without a URL applies to plain JSON', async () =>
  expect(await lines([{ id: 'a', name: 'x' }], context(null, { '@context': SCHEMA }))).toEqual(['<s:name>(a, "x")']));

test.each([
  [[], 'UNSUPPORTED', '--context'],
  [[{ url: 'urn:c', text: '{\n"a": }' }], 'SYNTAX_ERROR', 'In jsonLd.contexts[0]: Invalid JSON-LD at line 2'],
  [[context('urn:c', 'text')], 'INVALID_INPUT', 'JSON object'],
  [[context('c', {})], 'INVALID_INPUT', 'not absolute'],
  [[context('urn:c', {}), context('urn:c', {})], 'INVALID_INPUT', 'already'],
  [[context('urn:c', { '@context': 'urn:c' })], 'SYNTAX_ERROR', 'Cyclical'],
  [[context('urn:c', { '@context': 'https://schema.org.example/' })], 'UNSUPPORTED', 'schema.org.example'],
])('refuses case %#', (given, code, message) =>
  expect(lines({ '@context': 'urn:c' }, ...given)).rejects.toMatchObject({
    code,
    message: expect.stringContaining(message),
  }),
);
