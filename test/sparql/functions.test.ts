import { beforeAll, describe, expect, it } from 'vitest';
import type { KnowledgeBase } from '../../src/kb/knowledge-base.ts';
import { useDatabases } from './support.ts';

const ERROR = 'UNDEF';
const date = (text: string) => `"${text}"^^xsd:date`;
const instant = (text: string) => `"${text}"^^xsd:dateTime`;
const double = (text: string) => `"${text}"^^xsd:double`;
const float = (text: string) => `"${text}"^^xsd:float`;
const duration = (text: string) => `"${text}"^^xsd:duration`;

/** An expression in ?a and ?b, their values, and its own. */
const CASES: string[][] = [
  ['?a && ?b', 'true UNDEF', ERROR],
  ['?a && ?b', 'false UNDEF', 'false'],
  ['?a || ?b', 'UNDEF "x"', 'true'],
  ['?a || ?b', ':a 0', ERROR],
  ['!?a', `${double('NaN')}`, 'true'],
  ['!?a', '""', 'true'],
  ['?a = ?b', '1 1e0', 'true'],
  ['?a = ?b', '1 "1"', 'false'],
  ['?a != ?b', `${double('NaN')} ${double('NaN')}`, 'true'],
  ['?a < ?b', `${double('NaN')} 1`, 'false'],
  ['?a < ?b', '1 "2"', ERROR],
  ['?a < ?b', ':a :b', ERROR],
  ['?a < ?b', '9007199254740992 9007199254740993', 'true'],
  ['?a < ?b', `${duration('-P1Y')} ${duration('PT0S')}`, 'true'],
  ['?a < ?b', `${duration('P1D')} ${duration('P1M')}`, ERROR],
  ['?a < ?b', `${date('-0044-03-15')} ${date('12000-01-01')}`, 'true'],
  ['sameTerm(?a, ?b)', '1 1e0', 'false'],
  ['?a IN (1e0, ?b)', '1 UNDEF', 'true'],
  ['?a IN (:a, "x", ?b)', '1 UNDEF', ERROR],
  ['?a NOT IN (:a, "x")', ':a', 'false'],
  ['?a NOT IN ()', '1', 'true'],
  ['IF(?a, 1, ?b)', 'true UNDEF', '1'],
  ['IF(?a, 1, 2)', ':a', ERROR],
  ['COALESCE(?b, 1 / 0, ?a)', '"z" UNDEF', '"z"'],
  ['BOUND(?b)', '1', 'false'],
  ['isIRI(?a) && !isBlank(?a) && isLiteral(?b) && !isNumeric(?b)', ':a "1"', 'true'],

  ['?a + ?b', '0.1 0.2', '0.3'],
  ['?a + ?b', '0.1e0 0.2', '0.30000000000000004e0'],
  ['?a + ?b', `${float('0.1')} 0.2`, float('0.3')],
  ['?a + ?b', `${float('0.1')} 0e0`, '0.10000000149011612e0'],
  ['?a + ?b', '1 "1"', ERROR],
  ['?a - ?b', '0.25 1', '-0.75'],
  ['?a -1 * ?b', '5 2', '3'],
  ['?a * ?b', '1250.5 0.3048', '381.1524'],
  ['?a * ?b', '2.5 4', '10'],
  ['?a * ?b', '1e200 -1e200', double('-INF')],
  ['?a * ?b', '1e20 10', '1e21'],
  ['?a / ?b', '7 2', '3.5'],
  ['?a / ?b', '-2 3', '-0.66666666666666666'],
  ['?a / ?b * 100', '1 3', '33.333333333333333'],
  ['?a / ?b', '1 0', ERROR],
  ['?a / ?b', '1e0 0', double('INF')],
  ['?a / ?b', '1 -0e0', double('-INF')],
  ['?a / ?b', '0e0 0', double('NaN')],
  ['-?a', '0', '0'],
  ['-?a', '0e0', '-0e0'],
  ['-?a', '"1"', ERROR],
  ['ABS(?a)', '-1.5', '1.5'],
  ['ROUND(?a)', '2.5', '3'],
  ['ROUND(?a)', '-2.5', '-2'],
  ['ROUND(?a)', '0.49999999999999994e0', '0e0'],
  ['CEIL(?a)', '-0.5e0', '-0e0'],
  ['FLOOR(?a)', '-0.5', '-1'],
  ['FLOOR(?a)', double('NaN'), double('NaN')],

  ['STR(?a)', '<urn:a>', '"urn:a"'],
  ['STR(?a)', '04.50', '"04.50"'],
  ['LANG(?a)', '"x"@en-GB', '"en-gb"'],
  ['LANG(?a)', '1', '""'],
  ['LANG(?a)', ':a', ERROR],
  ['LANGMATCHES(LANG(?a), ?b)', '"x"@en-GB "EN"', 'true'],
  ['LANGMATCHES(?a, ?b)', '"eng" "en"', 'false'],
  ['LANGMATCHES(?a, ?b)', '"" "*"', 'false'],
  ['LANGMATCHES(?a, ?b)', '"en" 1', ERROR],
  ['DATATYPE(?a)', '"x"', 'xsd:string'],
  ['DATATYPE(?a)', '"x"@en', 'rdf:langString'],
  ['DATATYPE(?a)', '"x"^^:T', ':T'],
  ['DATATYPE(?a + 1)', '1.5', 'xsd:decimal'],
  ['IRI(?a)', '"urn:a"', '<urn:a>'],
  ['IRI(?a)', '"a"', '<http://example.org/a>'],
  ['URI(?a)', '"#a"', ':a'],
  ['IRI(?a)', '"//b.example/?c"', '<http://b.example/?c>'],
  ['IRI(?a)', '"urn:a b"', ERROR],
  ['IRI(?a)', String.raw`"urn:a\\b"`, ERROR],
  ['STRDT(?a, xsd:integer)', '"007"', '7'],
  ['STRDT("1", ?a)', 'xsd:byte', '1'],
  ['STRDT(?a, xsd:time)', '"10:00:00+01:00"', '"09:00:00Z"^^xsd:time'],
  ['STRDT(?a, xsd:integer)', '"1"@en', ERROR],
  ['STRDT(?a, :T)', '"x"', '"x"^^:T'],
  ['STRDT("PT60M", xsd:duration)', '1', duration('PT1H')],
  ['STRLANG(?a, ?b)', '"x" "en-GB"', '"x"@en-gb'],
  ['STRLANG(?a, ?b)', String.raw`"x" "e\"n"`, ERROR],
  ['STRLEN(?a)', '"é😀"@fr', '2'],
  ['STRLEN(?a)', '12', ERROR],
  ['SUBSTR(?a, ?b)', '"a😀c"@en 2', '"😀c"@en'],
  ['SUBSTR(?a, ?b, 3)', '"abcde" -1', '"a"'],
  ['SUBSTR(?a, 2, ?b)', '"abcde" -1', '""'],
  ['SUBSTR(?a, ?b)', '"abc" 4294967297', '""'],
  ['UCASE(?a)', '"straße é 😀 ΐ"@de', '"STRASSE É 😀 \\u0399\\u0308\\u0301"@de'],
  ['LCASE(?a)', '"ÅS Ж"', '"ås ж"'],
  ['LCASE(?a)', '""', '""'],
  ['CONCAT(?a, ?b)', '"a"@en "b"@en', '"ab"@en'],
  ['CONCAT(?a, ?b, "c")', '"a"@en "b"@en', '"abc"'],
  ['CONCAT(?a, ?b)', '"a" 1', ERROR],
  ['CONCAT()', '1', '""'],
  ['CONTAINS(?a, ?b)', `"it's 100%"@en "'s 1"`, 'true'],
  ['CONTAINS(?a, ?b)', '"a"@en "a"@fr', ERROR],
  ['CONTAINS(?a, ?b)', '"a" "a"@fr', ERROR],
  ['STRSTARTS(?a, ?b)', '"abc" "A"', 'false'],
  ['STRENDS(?a, ?b)', '"abc" ""', 'true'],
  ['STRENDS(?a, ?b)', '"bc" "abc"', 'false'],
  ['STRENDS(?a, ?b)', '"abc" "bc"', 'true'],
  ['STRBEFORE(?a, ?b)', '"abc"@en "c"', '"ab"@en'],
  ['STRBEFORE(?a, ?b)', '"abc"@en "z"', '""'],
  ['STRAFTER(?a, ?b)', '"abc"@en ""', '"abc"@en'],
  ['ENCODE_FOR_URI(?a)', '"a b/é😀%~"@en', '"a%20b%2F%C3%A9%F0%9F%98%80%25~"'],
  ['ENCODE_FOR_URI(?a)', '1', ERROR],
  ['REGEX(?a, "^ÉC.+e$", "i")', '"école"@fr', 'true'],
  ['REGEX(?a, "a.b")', String.raw`"a\nb"`, 'false'],
  ['REGEX(?a, "a.b", "s")', String.raw`"a\nb"`, 'true'],
  ['REGEX(?a, "a.b", "q")', '"axb"', 'false'],
  ['REGEX(?a, "a b+", "x")', '"abb"', 'true'],
  [String.raw`REGEX(?a, "^\\p{Lu}\\w{2}\\s\\d$")`, '"Åse ٣"', 'true'],
  ['REGEX(?a, "a")', ':a', ERROR],
  ['REPLACE(?a, "an", "o")', '"banana"@en', '"booa"@en'],
  [String.raw`REPLACE(?a, "[^a-z]", "\\$")`, '"a é"', '"a$$"'],
  ['REGEX(?a, ?b)', '"abb" "^ab+$"', 'true'],
  ['REGEX(?a, ?b)', '"abb" "("', ERROR],
  ['REGEX(?a, "^done$")', String.raw`"done\n"`, 'false'],
  ['REGEX(?a, "^do+ne$")', String.raw`"done\n"`, 'false'],
  ['REGEX(?a, "^b$", "m")', String.raw`"a\nb\nc"`, 'true'],
  [String.raw`REGEX(?a, "^\\w{2,20}@")`, '"zoë@example.org"', 'true'],
  [String.raw`REGEX(?a, "^(a|b)\\1$")`, '"bb"', 'true'],
  [String.raw`REGEX(?a, "^(a|b)\\1$")`, '"ab"', 'false'],
  ['REGEX(?a, "[a-z-[b]]")', '"b"', 'false'],
  [String.raw`REGEX(?a, "^\\p{IsGreek}\\i\\c$")`, '"αa-"', 'true'],
  [String.raw`REGEX(?a, "\\p{Lu}", "i")`, '"a"', 'false'],
  ['REGEX(?a, "ok", "i")', String.raw`"O\u212a"`, 'true'],
  ['REGEX(?a, "a*[?]b", "q")', '"a*[?]b"', 'true'],
  ['REGEX(?a, "^a{1200}$")', `"${'a'.repeat(1200)}"`, 'true'],
  ['REGEX(?a, "^(a+)+$")', `"${'a'.repeat(5000)}b"`, 'false'],
  ['REPLACE(?a, "(a)(x)?", "[$1$2$3$10]")', '"ba"@en', '"b[aa0]"@en'],
  ['REPLACE(?a, "A+?", "$0$0", "i")', '"baa"', '"baaaa"'],
  ['REPLACE(?a, ".", "$1", "q")', '"a.b"', '"a$1b"'],
  ['REPLACE(?a, "a", ?b)', '"a" "$"', ERROR],
  ['REPLACE(?a, ?b, "")', '"a" "a*"', ERROR],
  ['REPLACE(REPLACE(?a, "[0-9]+", "n"), "n+$", "!")', '"1n22"', '"!"'],
  ['MD5(?a)', '"é"', '"66ddcd97cfdeabb2f6fb8a999b4bc76f"'],
  ['SHA1(?a)', '"abc"', '"a9993e364706816aba3e25717850c26c9cd0d89d"'],
  ['SUBSTR(SHA256(?a), 1, 16)', '"abc"', '"ba7816bf8f01cfea"'],
  ['SUBSTR(SHA384(?a), 1, 16)', '"abc"', '"cb00753f45a35e8b"'],
  ['SUBSTR(SHA512(?a), 1, 16)', '"abc"', '"ddaf35a193617aba"'],
  ['MD5(?a)', '"a"@en', ERROR],
  ['RAND() >= 0 && RAND() < 1 && RAND() != RAND() && DATATYPE(RAND()) = xsd:double', '1', 'true'],
  ['REGEX(STR(UUID()), "^urn:uuid:[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]+$")', '1', 'true'],
  ['STRLEN(REPLACE(STRUUID(), "-+", ""))', '1', '32'],
  ['isBlank(BNODE()) && !sameTerm(BNODE(), BNODE()) && sameTerm(BNODE(?a), BNODE(?b))', '"x" "x"', 'true'],
  ['BNODE(?a)', '1', ERROR],

  ['YEAR(?a)', date('-0044-03-15'), '-44'],
  ['MONTH(?a)', instant('2024-02-09T10:20:30.5Z'), '2'],
  ['DAY(?a)', date('2024-02-09-05:00'), '9'],
  ['HOURS(?a)', instant('2024-02-09T10:20:30+02:00'), '10'],
  ['MINUTES(?a)', '"10:20:30"^^xsd:time', '20'],
  ['SECONDS(?a)', instant('2024-02-09T10:20:03.5Z'), '3.5'],
  ['HOURS(?a)', date('2024-02-09'), ERROR],
  ['TZ(?a)', date('2024-02-09-05:00'), '"-05:00"'],
  ['NOW() > ?a && NOW() = NOW() && sameTerm(NOW(), xsd:dateTime(STR(NOW())))', instant('2020-01-01T00:00:00Z'), 'true'],

  ['xsd:integer(?a)', '" +012 "', '12'],
  ['xsd:integer(?a)', '"1.5"', ERROR],
  ['xsd:integer(?a)', '-1.9', '-1'],
  ['xsd:integer(?a)', '-0.5', '0'],
  ['xsd:integer(?a)', '1e21', '1000000000000000000000'],
  ['xsd:integer(?a)', double('INF'), ERROR],
  ['xsd:integer(?a)', 'true', '1'],
  ['xsd:byte(?a)', '128', ERROR],
  ['xsd:decimal(?a)', '"-.50"', '-0.5'],
  ['xsd:decimal(?a)', '1.5e-7', '0.00000015'],
  ['xsd:double(?a)', '"+1.50E-7"', '1.5e-7'],
  ['xsd:double(?a)', '"1x"', ERROR],
  ['xsd:float(?a)', '16777217', float('16777216')],
  ['xsd:float(?a)', '1e39', float('INF')],
  ['xsd:boolean(?a)', '"0"', 'false'],
  ['xsd:boolean(?a)', '"yes"', ERROR],
  ['xsd:boolean(?a)', '2', 'true'],
  ['xsd:string(?a)', 'true', '"true"'],
  ['xsd:dateTime(?a)', '"2024-03-01T00:30:00.50+01:00"', instant('2024-02-29T23:30:00.5Z')],
  ['xsd:dateTime(?a)', '"2024-12-31T24:00:00"', instant('2025-01-01T00:00:00')],
  ['xsd:dateTime(?a)', date('2024-03-01+01:00'), instant('2024-02-29T23:00:00Z')],
  ['xsd:date(?a)', '"2023-02-30"', ERROR],
  ['xsd:date(?a)', '"2024-01-01+13:00"', date('2023-12-31-11:00')],
  ['xsd:date(?a)', '"2024-01-01-13:30"', date('2024-01-02+10:30')],
  ['xsd:date(?a)', instant('2024-02-29T23:30:00Z'), date('2024-02-29Z')],
];

const REFUSED = [
  ['?a + 1', '999999999999999999', 'over 18 digits'],
  ['?a * 1', '0.0000000000000000001', 'over 18 digits'],
  ['?a + 1', '"1/3"^^owl:rational', 'a fraction'],
  ['1 / ?a', '1.23456789012345678', 'divisor'],
  ['IRI(?a)', '"../a"', 'relative'],
  ['xsd:date(?a)', '"12000-01-01"', 'outside the years'],
  [`?a + ${duration('P1Y')}`, date('9999-01-01'), 'outside the years'],
  ['?a + ?a', duration('P10000000000000D'), 'duration'],
];

const typed = (type: string) => (text: string) => `"${text}"^^xsd:${type}`;
const [decimal, time, dayTime, yearMonth] = ['decimal', 'time', 'dayTimeDuration', 'yearMonthDuration'].map(typed);

/** As `CASES`, but the result must be this very term. */
const TERMS: string[][] = [
  ['?a', '"+01"^^xsd:short', '"+01"^^xsd:short'],
  ['?a + ?b', '"1"^^xsd:short "01"^^xsd:byte', '2'],
  ['?a * ?b', '2.5 4', decimal('10')],
  ['?a + ?b', '1.0 1', decimal('2')],
  ['?a / ?b', '4 2', decimal('2')],
  ['-?a', '2.0', decimal('-2')],
  ['ABS(?a)', '"-2"^^xsd:int', '2'],
  ['ROUND(?a)', '2.5', decimal('3')],
  ['DATATYPE(?a)', '"2"^^xsd:int', 'xsd:int'],
  ['COALESCE(?b, IF(true, ?a, 1))', '2.00', '2.00'],
  ['sameTerm(?a, ?b)', '1 01', 'false'],
  ['xsd:decimal(?a)', '"3"', decimal('3')],
  ['xsd:byte(?a)', '3.9', '"3"^^xsd:byte'],
  ['xsd:string(?a)', '02.50', '"2.5"'],
  ['xsd:double(?a)', '"1e"', ERROR],
  ['xsd:decimal(?a)', '"1.2.3"', ERROR],
  ['STRDT(?a, xsd:integer)', '"007"', '007'],
  ['STRDT(?a, xsd:integer)', '"x"', '"x"^^xsd:integer'],
  ['STRDT(?a, ?b)', '"x" xsd:gYear', '"x"^^xsd:gYear'],

  ['?a != ?b', '"1"^^:T "01"^^:T', ERROR],
  ['?a = ?b', '"1"^^:T "1"^^:T', 'true'],
  ['?a != ?b', '"x"^^xsd:integer "x"', ERROR],
  ['?a != ?b', '"x"^^xsd:integer "x"@en', 'true'],
  ['?a != ?b', '"x"^^:T :a', 'true'],
  ['?a NOT IN ("x", :a)', '"x"^^:T', ERROR],
  ['?a + 1', '"1x"^^xsd:integer', ERROR],
  ['isNumeric(?a)', '"300"^^xsd:byte', 'false'],
  ['!?a', '"x"^^xsd:boolean', 'true'],
  ['DATATYPE(?a)', '"x"^^xsd:integer', 'xsd:integer'],
  ['BNODE() != ?a', ':a', 'true'],

  ['YEAR(?a)', instant('2024-01-01T00:30:00+01:00'), '2024'],
  ['YEAR(?a)', instant('2024-12-31T24:00:00'), '2025'],
  ['DAY(?a)', date('2024-01-01+13:00'), '1'],
  ['HOURS(?a)', time('24:00:00'), '0'],
  ['SECONDS(?a)', time('10:00:01.00'), decimal('1')],
  ['TIMEZONE(?a)', instant('2024-01-01T00:00:00-08:30'), dayTime('-PT8H30M')],
  ['TIMEZONE(?a)', date('2024-01-01Z'), dayTime('PT0S')],
  ['TIMEZONE(?a)', date('2024-01-01'), ERROR],
  ['xsd:date(?a)', instant('2024-01-01T00:30:00+01:00'), date('2024-01-01+01:00')],
  ['xsd:time(?a)', instant('2024-01-01T00:30:00.5+01:00'), time('00:30:00.5+01:00')],
  ['xsd:time(?a) = ?b', `"20:00:00-08:00" ${time('23:00:00-05:00')}`, 'true'],
  ['xsd:time(?a)', '"24:00:01"', ERROR],
  ['xsd:gYearMonth(?a)', instant('2024-01-01T00:30:00+01:00'), '"2024-01+01:00"^^xsd:gYearMonth'],
  ['xsd:dayTimeDuration(?a)', '"PT60M"', dayTime('PT60M')],
  ['xsd:yearMonthDuration(?a)', duration('-P1Y2D'), yearMonth('-P1Y')],
  ['xsd:duration(?a)', '1', ERROR],

  [
    '?a - ?b',
    `${instant('2024-03-01T00:00:00+01:00')} ${instant('2024-02-28T10:00:00.25Z')}`,
    dayTime('P1DT12H59M59.75S'),
  ],
  ['?a - ?b', `${date('2023-01-01')} ${date('2024-01-01')}`, dayTime('-P365D')],
  ['?a - ?b', `${time('11:00:00-05:00')} ${time('21:30:00+05:30')}`, dayTime('PT0S')],
  ['?a - ?b', `${date('2024-01-01')} ${instant('2024-01-01T00:00:00')}`, ERROR],
  ['?a + ?b', `${date('2024-01-01')} ${date('2024-01-01')}`, ERROR],
  ['?a + ?b', `${instant('2024-01-31T23:00:00-08:00')} ${yearMonth('P1M')}`, instant('2024-02-29T23:00:00-08:00')],
  ['?a + ?b', `${dayTime('PT0.75S')} ${instant('1969-12-31T23:59:59.5')}`, instant('1970-01-01T00:00:00.25')],
  ['?a - ?b', `${instant('2024-01-01T00:00:00Z')} ${duration('P1Y1MT0.5S')}`, instant('2022-11-30T23:59:59.5Z')],
  ['?a - ?b', `${date('2024-03-01+13:00')} ${dayTime('PT1H')}`, date('2024-02-29+13:00')],
  ['?a + ?b', `${time('23:12:00+03:00')} ${dayTime('P1DT3H15M')}`, time('02:27:00+03:00')],
  ['?a + ?b', `${time('23:12:00')} ${yearMonth('P1M')}`, ERROR],
  ['?a - ?b', `${dayTime('PT1H')} ${dayTime('P1DT0.5S')}`, dayTime('-PT23H0.5S')],
  ['?a - ?b', `${yearMonth('P1Y')} ${yearMonth('P12M')}`, yearMonth('P0M')],
  ['?a - ?b', `${yearMonth('P1Y')} ${dayTime('P1D')}`, ERROR],
  [`?a - ?b > ${dayTime('PT1H')}`, `${time('12:00:00.5')} ${time('11:00:00')}`, 'true'],
];

describe.for(useDatabases())('on $name', ({ load }) => {
  let kb: KnowledgeBase;
  beforeAll(async () => void (kb = await load(':a :p [] .')));

  const queryFor = (expression: string, values: string, expected = ERROR) => {
    const row = /^(?:"(?:\\.|[^"\\])*")?\S*$/.test(values) ? `${values} UNDEF` : values;
    return `SELECT (${expression} AS ?value) ?expected { VALUES (?a ?b ?expected) { (${row} ${expected}) } }`;
  };
  const evaluate = (expression: string, values: string, expected?: string) =>
    kb.answers(queryFor(expression, values, expected));

  it.each(TERMS)('%s of %s is the term %s', async (expression, values, expected) => {
    const [[value, wanted]] = (await kb.sparql(queryFor(expression, values, expected))).rows as any;
    expect(value).toBe(wanted);
  });

  it.each(CASES)('%s of %s is %s', async (expression, values, expected) => {
    const [[value, wanted]] = (await evaluate(expression, values, expected)).terms as any;
    expect(value).toEqual(wanted);
  });

  it.each(REFUSED)('refuses %s of %s', async (expression, values, message) => {
    await expect(evaluate(expression, values)).rejects.toMatchObject({
      code: 'UNSUPPORTED',
      message: expect.stringContaining(message),
    });
  });

  it('answers a query that shares its round trip with a refused one', async () => {
    const ask = () => Promise.allSettled([evaluate('IRI(?a)', '"../a"'), evaluate('?a', '1')]);
    await ask();
    expect((await ask()).map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
  });

  it.each(['(', 'a)', '*a', '[a', 'a{2,1}', '[z-a]'])('calls the pattern %s invalid', async (pattern) => {
    await expect(evaluate(`REGEX(?a, "${pattern}")`, '"a"')).rejects.toMatchObject({ code: 'INVALID_INPUT' });
  });

  it.each(['REPLACE(?a, "a*", "")', 'REPLACE(?a, "a", "$")', 'REGEX(?a, "a", "g")'])(
    'calls %s invalid',
    async (call) => {
      await expect(evaluate(call, '"a"')).rejects.toMatchObject({ code: 'INVALID_INPUT' });
    },
  );

  it('stops a back-reference that takes exponential time', async () => {
    await expect(evaluate(String.raw`REGEX(?a, "^(a+)+\\1$")`, `"${'a'.repeat(40)}b"`)).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
    });
  });

  it('makes new terms for each solution and each run', async () => {
    const query = 'SELECT (UUID() AS ?u) (BNODE("x") AS ?b) (RAND() AS ?r) { VALUES ?n { 1 1 2 } }';
    const terms = [await kb.answers(query), await kb.answers(query)].flatMap(({ rows }) => rows.flat());
    expect(new Set(terms).size).toBe(18);
  });

  it('keeps its random values from page to page', async () => {
    const numbers = Array.from({ length: 30 }, (_, at) => at).join(' ');
    const query = `SELECT ?n (MD5(STRUUID()) AS ?id) { VALUES ?n { ${numbers} } } ORDER BY RAND()`;
    const paged: unknown[] = [];
    for (let page; page?.pageInfo.hasNextPage !== false; paged.push(...page.rows.map(([n]) => n)))
      page = await kb.answers(query, { first: 7, after: page?.pageInfo.endCursor });
    expect(paged.join(' ')).not.toBe(numbers);
    expect(paged.sort((a, b) => Number(a) - Number(b)).join(' ')).toBe(numbers);
  });

  it('does not know a blank node to differ from another term', async () => {
    const { rows } = await kb.answers('SELECT (?b = ?b AS ?same) (?b != :a AS ?other) (STR(?b) AS ?text) { :a :p ?b }');
    expect(rows).toEqual([['true', null, null]]);
  });
});
