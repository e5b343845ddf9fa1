import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { NO_NAMES } from '../../src/formats/text/names.ts';
import { parseStatement } from '../../src/formats/text/parse.ts';
import { termKey } from '../../src/logic/terms.ts';
import { valuesIn } from '../../src/logic/values/sets/ranges.ts';
import { ValueSet } from '../../src/logic/values/sets/value-set.ts';

const set = (text) =>
  valuesIn(parseStatement(`<urn:u> Range ${text}`, { names: NO_NAMES, kindOf: () => 'dataProperty' }).range);
const one = (text) => set(`{${text}}`).members(1)[0];
const at = (text, type = 'dateTime') => `"${text}"^^xsd:${type}`;

describe('a set of values', () => {
  it.each([
    ['xsd:integer[> 17, < 21]', ['18', '19', '20']],
    ['xsd:integer[>= 126.5, <= 128.5]', ['127', '128']],
    ['xsd:unsignedByte and xsd:nonPositiveInteger', ['0']],
    ['xsd:decimal[>= 1.5, <= 1.5]', ['1.5']],
    ['xsd:decimal[> 1.5, <= 1.5]', []],
    ['xsd:decimal[>= "1/3"^^owl:rational, <= "1/3"^^owl:rational]', []],
    ['owl:real[>= "1/3"^^owl:rational, <= "1/3"^^owl:rational]', ['1/3']],
    ['xsd:integer[>= 1, <= 4] and not {2, 9, "3"}', ['1', '3', '4']],
    ['xsd:boolean and not {true}', ['false']],
    ['xsd:double[>= 0, <= 0]', ['-0', '0']],
    [`xsd:float[> ${at('0', 'float')}, < ${at('1.401298464324817e-45', 'float')}]`, []],
    ['xsd:float[>= 0.1, <= 0.1]', ['0.1']],
    ['xsd:double[> 1.7976931348623157e308]', ['INF']],
    ['xsd:double and not xsd:double[>= 0] and not xsd:double[< 0]', ['NaN']],
    [`xsd:dateTime[>= ${at('2020-01-01T01:00:00+01:00')}, <= ${at('2020-01-01T00:00:00Z')}]`, ['2020-01-01T00:00:00Z']],
    [`xsd:date[>= ${at('2020-02-28', 'date')}, < ${at('2020-02-29', 'date')}]`, ['2020-02-28']],
    [`xsd:gYear[> ${at('2019', 'gYear')}, < ${at('2020', 'gYear')}]`, []],
    [`xsd:yearMonthDuration[> ${at('-P2M', 'duration')}, <= ${at('P1M', 'duration')}]`, ['-P1M', 'P1M', 'PT0S']],
    ['xsd:string[pattern "[Aa]b?"]', ['A', 'Ab', 'a', 'ab']],
    ['xsd:string[pattern "a*", minLength 2, maxLength 3] and not {"aa"}', ['aaa']],
    ['xsd:string[pattern "(aa)*"] and xsd:string[pattern "a(aa)*"]', []],
    ['xsd:string[pattern "^[a-c-[b]]$"]', ['^a$', '^c$']],
    ['xsd:NCName[pattern "[1:a]"]', ['a']],
    ['xsd:token[length 0]', ['']],
    ['xsd:hexBinary[maxLength 0] or xsd:base64Binary[length 0]', ['', '']],
    ['rdf:PlainLiteral[langRange "en"] and rdf:PlainLiteral[langRange "fr"]', []],
  ])('lists %s', (text, members) => {
    const values = set(text);
    const found = values.members(10);
    expect(found.map(({ value }) => value).sort()).toEqual(members);
    expect([values.size, values.isEmpty]).toEqual([members.length, members.length === 0]);
    expect(found.filter((value) => !values.has(value))).toEqual([]);
  });

  it.each([
    ['xsd:short', 65_536],
    ['xsd:float', 2 ** 32 - 2 ** 24 + 3],
    ['xsd:integer[totalDigits 2]', 199],
    ['xsd:base64Binary[maxLength 2]', 65_793],
    ['xsd:string[length 1]', 0x110000 - 2048 - 1],
    ['xsd:string[pattern "[A-Z]{2}[0-9]{3}"]', 676_000],
    ['xsd:decimal[> 0, < 0.0001]', Infinity],
    ['rdf:PlainLiteral[length 0]', Infinity],
    ['not xsd:integer', Infinity],
  ])('counts %s', (text, size) => expect(set(text).size).toBe(size));

  it.each([
    ['xsd:integer[>= 65]', 'xsd:decimal[> 17.5]', true],
    ['xsd:integer[> 17]', 'xsd:integer[>= 18]', true],
    ['xsd:decimal[> 17]', 'xsd:decimal[>= 18]', false],
    ['xsd:double[>= 65]', 'xsd:decimal[>= 18]', false],
    ['xsd:integer', 'xsd:integer[< 18] or xsd:integer[>= 18]', true],
    ['xsd:string[pattern "[a-z]{2,3}"]', 'xsd:language[maxLength 3]', true],
    ['xsd:string[pattern "\\\\d+"]', 'xsd:string[pattern "[0-9]+"]', false],
    ['rdf:PlainLiteral[langRange "en-GB"]', 'rdf:PlainLiteral[langRange "en"]', true],
    ['not xsd:decimal', 'not xsd:integer[> 3]', true],
    ['not xsd:integer[> 3]', 'not xsd:decimal', false],
  ])('says whether %s is within %s', (inner, outer, holds) => expect(set(inner).isSubsetOf(set(outer))).toBe(holds));

  it.each([
    [`xsd:dateTime[>= ${at('1956-01-01T04:00:00-05:00')}]`, at('1956-01-01T10:00:00Z'), true],
    [`xsd:dateTime[>= ${at('1956-01-01T04:00:00-05:00')}]`, at('1956-01-01T23:00:00'), false],
    [`xsd:dateTime[>= ${at('1956-01-01T04:00:00-05:00')}]`, at('1956-01-01T23:00:01'), true],
    ['rdf:PlainLiteral[langRange "de-DE"]', '"a"@de-de-1996', true],
    ['rdf:PlainLiteral[langRange "de-DE"]', '"a"@de-deva', false],
    ['rdf:PlainLiteral[langRange "*"]', '"a"', false],
    ['xsd:string[length 1]', '"😀"', true],
    ['xsd:decimal[totalDigits 3, fractionDigits 2]', '1.25', true],
    ['xsd:decimal[totalDigits 3, fractionDigits 2]', '11.25', false],
  ])('says whether %s has %s', (text, value, holds) => expect(set(text).has(one(value))).toBe(holds));

  it('does not guess where patterns are too hard, and still tests a value', () => {
    const values = set('xsd:string[pattern "[ab]*a[ab]{30}"] and xsd:string[pattern "[ab]*b[ab]{30}"]');
    expect([values.isEmpty, values.size, values.members(5)]).toEqual([undefined, undefined, undefined]);
    expect(values.has(one(`"a${'b'.repeat(30)}"`))).toBe(false);
  });

  it.each(['xsd:string[>= 3]', 'xsd:integer[length 2]', 'xsd:string[pattern "("]', 'rdfs:Literal[minLength 1]'])(
    'has no meaning for %s',
    (text) => expect(set(text)).toBeUndefined(),
  );

  it('combines as the sets of its members do', async () => {
    const atoms = [
      'xsd:integer[> 0]',
      'xsd:decimal[<= 2]',
      'xsd:byte',
      '{1, "a", true, 0.5}',
      'xsd:boolean',
      'xsd:token',
      'xsd:string[pattern "a+"]',
      'xsd:string[maxLength 1]',
      'xsd:double[< 1]',
      '{"aa", 200, 0e0}',
    ].map(set);
    const universe = set('{-1, 0, 1, 2, 3, 200, 0.5, true, false, "", " ", "a", "aa", "b", 0e0, 1e0, "a"@en}');
    const members = universe.members(20);
    const pair = (values) => [values, new Set(members.filter((value) => values.has(value)).map(termKey))];
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(...atoms).map(pair),
        fc
          .tuple(tie('tree'), fc.constantFrom('union', 'intersection', 'difference'), tie('tree'))
          .map(([a, operation, b]) => [0, 1].map((at) => a[at][operation](b[at]))),
        tie('tree').map(([values, keys]) => [values.complement(), pair(ValueSet.ALL)[1].difference(keys)]),
      ),
    }));
    await fc.assert(
      fc.property(tree, ([values, keys]) => {
        expect(pair(values)[1]).toEqual(keys);
        expect(new Set(values.intersection(universe).members(20).map(termKey))).toEqual(keys);
        expect(values.intersection(values.complement()).isEmpty).toBe(true);
      }),
      { numRuns: 60, seed: Number(process.env.SEED ?? 1) },
    );
  });
});
