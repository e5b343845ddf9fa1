import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeR2rml } from '../../src/formats/mappings/r2rml.ts';
import { parseTarget, printTarget } from '../../src/formats/mappings/target.ts';
import { blankMap, iriMap, literalMap, valueMap } from '../../src/formats/mappings/term-maps.ts';
import { named, RDF_TYPE, XSD } from '../../src/logic/terms.ts';
import { literal } from '../../src/logic/values/literals.ts';
import { BASE, failure, NAMES, read } from './mapping-support.ts';

const iri = (texts: string[], ...columns: string[]) => ({ kind: 'template', type: 'iri', texts, columns });
const value = (column: string, tag = {}) => ({ kind: 'column', type: 'literal', column, ...tag });
const constant = (term: object) => ({ kind: 'constant', term });

test.each([
  [':p-{a}', iri([`${BASE}p-`, ''], 'a')],
  ['p-{a}', iri([`${BASE}p-`, ''], 'a')],
  ['<p/{a}>', iri([`${BASE}p/`, ''], 'a')],
  ['ex:well/{a}/v1.0/{b}', iri(['http://ex.org/well/', '/v1.0/', ''], 'a', 'b')],
  ['<http://x/{ a };{"b ""}"}>', iri(['http://x/', ';', ''], 'a', 'b "}')],
  ['http://x/{`a`}#it', iri(['http://x/', '#it'], 'a')],
  ['<{a}>', { kind: 'column', type: 'iri', column: 'a' }],
  [':{a}', iri([BASE, ''], 'a')],
  ['{a}', value('a')],
  ['{a}^^xsd:date', value('a', { datatype: `${XSD}date` })],
  ['{a}@en-GB', value('a', { language: 'en-gb' })],
  ['"{a}"^^xsd:integer', value('a', { datatype: `${XSD}integer` })],
  ['"{a}"', { kind: 'template', type: 'literal', texts: ['', ''], columns: ['a'] }],
  [
    String.raw`"\{{a}\} {\"b c\"}\n"`,
    { kind: 'template', type: 'literal', texts: ['{', '} ', '\n'], columns: ['a', 'b c'] },
  ],
  ['_:b{id}', { kind: 'template', type: 'blank', texts: ['b', ''], columns: ['id'] }],
  ['ex:it', constant(named('http://ex.org/it'))],
  ['"01"^^xsd:int', constant(literal('1', `${XSD}integer`))],
  ['-1.50', constant(literal('-1.5', `${XSD}decimal`))],
  ['7', constant(literal('7', `${XSD}integer`))],
  ['true', constant(literal('true', `${XSD}boolean`))],
  ["'''a\nb'''@fr", constant(literal('a\nb', undefined, 'fr'))],
])('the object %s', (text, object) => {
  for (const end of ['', '.', ' .', ' ;', '; . # done'])
    expect(parseTarget(`:s :p ${text}${end}`, NAMES)).toEqual([
      { subject: constant(named(`${BASE}s`)), predicate: `${BASE}p`, object },
    ]);
});

test('lists and graphs are flattened', () => {
  const triples = parseTarget('GRAPH <g/{g}> { :a{x} a :A,:B;\n:p {y} } GRAPH :h { :b :q 1 . } . :c :r 2', NAMES);
  expect(triples[0]!.predicate).toBe(RDF_TYPE);
  expect(printTarget(triples, NAMES)).toBe(
    ':a{x} a :A , :B ; :p {y} . :b :q "1"^^xsd:integer . :c :r "2"^^xsd:integer .',
  );
});

test.each([
  ['', 'SYNTAX_ERROR', 1, 1, 'a triple'],
  [':s :p', 'SYNTAX_ERROR', 1, 6, 'an object'],
  [':s :p :o\n  :t :p :o', 'SYNTAX_ERROR', 2, 3, 'a full stop'],
  ['{id} a :A', 'SYNTAX_ERROR', 1, 1, '<{column}>'],
  [':s :p {a}-{b}', 'SYNTAX_ERROR', 1, 10, 'in quotes'],
  [':s{a :p "b', 'SYNTAX_ERROR', 1, 3, 'a column'],
  [':s :p "b', 'SYNTAX_ERROR', 1, 7, 'not closed'],
  [':s no:p 1', 'SYNTAX_ERROR', 1, 4, '"no" is not declared'],
  ['GRAPH :g { :s :p 1 .', 'SYNTAX_ERROR', 1, 21, 'the end'],
  [':s :p{a} 1', 'UNSUPPORTED', 1, 4, 'one mapping for each predicate'],
  [':s rdf:type <{a}>', 'UNSUPPORTED', 1, 13, 'one mapping for each class'],
  [':s :p {a}@{b}', 'UNSUPPORTED', 1, 7, 'a language'],
  [':s :p <{a}://{b}>', 'UNSUPPORTED', 1, 7, 'scheme'],
  [':s :p []', 'UNSUPPORTED', 1, 7, 'blank node'],
  [':s a "A"', 'INVALID_INPUT', 1, 6, 'must be an IRI'],
  [':s :p <a b/{c}>', 'INVALID_INPUT', 1, 7, 'not an IRI'],
  [':s :p "x"^^xsd:integer', 'INVALID_INPUT', 1, 7, 'not a valid'],
])('%j is refused', async (text, code, line, column, message) => {
  expect(await failure(() => parseTarget(text, NAMES))).toEqual({
    code,
    line,
    column,
    message: expect.stringContaining(message),
  });
});

const textOf = (characters: string) =>
  fc.array(fc.constantFrom(...Array.from(characters)), { maxLength: 4 }).map((all) => all.join(''));
const anyText = textOf('an1 \n\t\\{}"\'`[].,;#<>@^:é😀');
const column = anyText.filter((name) => name !== '');
const template = (text: fc.Arbitrary<string>) =>
  fc.tuple(text, fc.array(fc.tuple(column, text), { maxLength: 2 })).map(([first, rest]) => ({
    texts: [first, ...rest.map((pair) => pair[1])],
    columns: rest.map((pair) => pair[0]),
  }));
const tag = fc.constantFrom({}, { language: 'fr' }, { datatype: `${XSD}string` }, { datatype: 'urn:type' });
const individual = fc.oneof(
  fc
    .tuple(fc.constantFrom(BASE, 'http://ex.org/', 'urn:x:'), template(textOf("a1/.;,#:(['é😀")))
    .map(([start, { texts, columns }]) => iriMap({ texts: texts.with(0, start + texts[0]), columns }, BASE)),
  column.map((column) => ({ kind: 'column', type: 'iri', column }) as const),
  template(anyText)
    .filter(({ texts }) => texts.length > 1 || texts[0] !== '')
    .map(blankMap),
);
const triple = fc.record(
  {
    subject: individual,
    predicate: fc.constantFrom(`${BASE}a`, `${BASE}p.`, 'urn:p'),
    object: fc.oneof(
      individual,
      fc.tuple(column, tag).map((pair) => valueMap(...pair)),
      fc.tuple(template(anyText), tag).map((pair) => literalMap(...pair)),
    ),
  },
  { noNullPrototype: true },
);

test('a printed target parses back to the same', async () => {
  await fc.assert(
    fc.property(fc.array(triple, { minLength: 1, maxLength: 3 }), (triples) => {
      expect(parseTarget(printTarget(triples, NAMES), NAMES)).toEqual(triples);
    }),
    { numRuns: 300 },
  );
});

test('written R2RML reads back to the same', async () => {
  await fc.assert(
    fc.asyncProperty(column, anyText, triple, async (id, text, triple) => {
      const mapping = { id, source: `SELECT '${text}'`, triples: [triple], base: BASE };
      expect((await read(writeR2rml([mapping], NAMES))).mappings).toEqual([mapping]);
    }),
  );
});
