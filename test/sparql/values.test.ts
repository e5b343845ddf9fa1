// What SQL computes, against the same in JavaScript.
import * as fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { printTerm } from '../../src/formats/rdf/triples.ts';
import type { KnowledgeBase } from '../../src/kb/knowledge-base.ts';
import { type Literal, named, OWL, XSD } from '../../src/logic/terms.ts';
import { compareValues, literal } from '../../src/logic/values/literals.ts';
import { useDatabases } from './support.ts';

const typed = (type: string) => (text: unknown) => literal(String(text), XSD + type);
const sample = async <T>(arbitrary: fc.Arbitrary<T>, numRuns: number) => fc.sample(arbitrary, { seed: 7, numRuns });

const UNIT = 10n ** 18n;
const abs = (number: bigint) => (number < 0n ? -number : number);
const decimal = (scaled: bigint) =>
  typed('decimal')(`${scaled < 0n ? '-' : ''}${abs(scaled) / UNIT}.${String(abs(scaled) % UNIT).padStart(18, '0')}`);

/** Of up to 17 digits, with at most 8 before the point, in units of 10^-18. */
const scaled = fc
  .tuple(fc.bigInt(-(10n ** 17n) + 1n, 10n ** 17n - 1n), fc.bigInt(0n, 16n), fc.bigInt(0n, 9n))
  .map(([digits, dropped, shift]) => (digits / 10n ** dropped) * 10n ** (shift + dropped / 2n));

const VALUES = [
  ...['0', '-0.5', '-0.55', '-12', '7', '7.25', '1'.repeat(30)].map(typed('decimal')),
  ...['7', '-0', '1E-7', '-1E21', 'INF', '-INF', 'NaN'].map(typed('double')),
  ...['7.25', 'NaN'].map(typed('float')),
  ...['1/3', '-22/7'].map((text) => literal(text, `${OWL}rational`)),
  ...['2024-02-29', '2024-02-29Z', '2024-02-29+02:00', '0000-01-01+05:00', '-0001-12-31', '10000-01-01'].map(
    typed('date'),
  ),
  ...['2024-02-29T10:00:00', '2024-02-29T10:00:00Z', '2024-02-29T10:00:00.25Z', '1969-12-31T23:59:59.5'].map(
    typed('dateTime'),
  ),
  ...['10:00:00', '20:00:00-08:00', '00:30:00+02:00'].map(typed('time')),
  ...['2024', '2024+01:00', '1999'].map(typed('gYear')),
  ...['2024-02', '2023-12-05:00'].map(typed('gYearMonth')),
  ...['--02-29', '--03-01+02:00'].map(typed('gMonthDay')),
  ...['--02', '--11Z'].map(typed('gMonth')),
  ...['---02', '---31-05:00'].map(typed('gDay')),
  ...['PT0S', 'P1D', 'PT1M', '-P1M', 'P1Y', 'P1M1D'].map(typed('duration')),
  ...['true', 'false'].map(typed('boolean')),
  ...['', 'a', 'NaN', '\uffff', '😀'].map(typed('string')),
  literal('a', undefined, 'en'),
  literal('b', undefined, 'en'),
  literal('a', 'urn:type'),
  named('urn:a'),
];

const pattern = (depth: number): fc.Arbitrary<string> => {
  const atom = fc.constantFrom('a', 'b', 'é', '😀', '.', '.*', '[ab]', '[^a]', '\\.', '-', '');
  if (depth === 0) return fc.oneof(atom, atom, fc.constant('^'));
  const inner = pattern(depth - 1);
  return fc.oneof(
    inner,
    fc.tuple(inner, fc.constantFrom('', '', '|'), inner).map((parts) => parts.join('')),
    fc
      .tuple(inner, fc.constantFrom('', '*', '+', '?', '{2}', '{0,2}', '{1,}', '*?'))
      .map(([body, count]) => `(${body})${count}`),
  );
};

describe.for(useDatabases())('on $name', ({ name, load }) => {
  let kb: KnowledgeBase;
  beforeAll(async () => void (kb = await load('')));

  /** For each pair, the values of the expressions in ?a and ?b. */
  async function evaluate(expressions: readonly string[], pairs: readonly (readonly Literal[])[]) {
    const rows = pairs.map((pair, at) => `(${at} ${pair.map(printTerm).join(' ')})`);
    const selected = expressions.map((expression, at) => `(${expression} AS ?v${at})`);
    const { terms } = await kb.answers(
      `SELECT ?n ${selected.join(' ')} { VALUES (?n ?a ?b) { ${rows.join(' ')} } } ORDER BY ?n`,
    );
    return terms.map((row) => row.slice(1));
  }

  it('compares as compareValues does', async () => {
    const all = `{ ${VALUES.map(printTerm).join(' ')} }`;
    const operators = ['=', '!=', '<', '>='] as const;
    const tests = operators.map((operator, at) => `(?a ${operator} ?b AS ?v${at})`);
    const { terms } = await kb.answers(`SELECT ?a ?b ${tests.join(' ')} { VALUES ?a ${all} VALUES ?b ${all} }`, {
      first: 10_000,
    });
    expect(terms).toHaveLength(VALUES.length ** 2);
    const wrong = terms.filter(([a, b, ...results]) =>
      operators.some((operator, at) => (results[at]?.value === 'true') !== compareValues(operator, a!, b!)),
    );
    // SPARQL does not know a literal of a foreign datatype to differ from another.
    const isOpen = ([a, b]) => [a, b].some(({ datatype }) => datatype === 'urn:type') && a.datatype !== b.datatype;
    expect(wrong.filter((row) => !isOpen(row as any) || row.slice(2).some(Boolean))).toEqual([]);
  });

  it('compares with a constant, and sorts, in the same order', async () => {
    const all = `VALUES ?a { ${VALUES.map(printTerm).join(' ')} }`;
    const tests = VALUES.map((value, at) => `(?a <= ${printTerm(value)} AS ?v${at})`);
    const { terms } = await kb.answers(`SELECT ?a ${tests.join(' ')} { ${all} } ORDER BY ?a`);
    for (const [row, [a, ...results]] of terms.entries()) {
      expect(results.map((result) => result?.value === 'true')).toEqual(VALUES.map((b) => compareValues('<=', a!, b)));
      expect(terms.slice(row).filter(([later]) => compareValues('<', later!, a!))).toEqual([]);
    }
  });

  it('computes with exact numbers as big integers do', async () => {
    const pairs = await sample(
      fc.tuple(
        scaled,
        scaled.filter((b) => abs(b) > 10n ** 9n),
      ),
      300,
    );
    const cut = (quotient: bigint) => {
      const unit = 10n ** BigInt(Math.min(18, Math.max(0, String(abs(quotient)).length - 17)));
      return (quotient / unit) * unit;
    };
    expect(
      await evaluate(
        ['?a + ?b', '?a - ?b', '?a * ?b', '?a / ?b'],
        pairs.map((pair) => pair.map(decimal)),
      ),
    ).toEqual(pairs.map(([a, b]) => [a + b, a - b, (a * b) / UNIT, cut((a * UNIT) / b)].map(decimal)));
    const values = pairs.map(([a], at) => `(${at} ${printTerm(decimal(a))})`).join(' ');
    const { terms } = await kb.answers(`SELECT (SUM(?a) AS ?sum) { VALUES (?n ?a) { ${values} } }`);
    expect(terms).toEqual([[decimal(pairs.reduce((sum, [a]) => sum + a, 0n))]]);
  });

  it.each([
    ['double', (number: number) => number],
    ['float', Math.fround],
  ])('computes with xsd:%s as JavaScript does', async (type, round) => {
    const number = fc
      .tuple(fc.integer({ min: -99_999, max: 99_999 }), fc.integer({ min: -12, max: 12 }))
      .map(([digits, power]) => Number(`${digits || 1}e${power}`));
    const pairs = await sample(fc.tuple(number, number), 200);
    expect(
      await evaluate(
        ['?a + ?b', '?a * ?b', '?a / ?b'],
        pairs.map((pair) => pair.map(typed(type))),
      ),
    ).toEqual(pairs.map((pair) => pair.map(round)).map(([a, b]) => [a + b, a * b, a / b].map(round).map(typed(type))));
  });

  it('matches regular expressions as JavaScript does', async () => {
    const texts = [
      '',
      'a',
      'b',
      'ab',
      'ba',
      'aab',
      'abab',
      'é',
      'a😀b',
      '.',
      'a-b',
      'bbb',
      'éa',
      'a\nb',
      'b\ra.b\n',
      'a\\nb',
    ];
    const patterns = await sample(
      fc.tuple(pattern(4), fc.constantFrom('', '$', '(a|$)', '(b$|é$)')).map((parts) => parts.join('')),
      name === 'sqld' ? 100 : 500,
    );
    for (let at = 0; at < patterns.length; at += 50) {
      const some = patterns.slice(at, at + 50);
      const rows = await evaluate(
        some.map((one) => `REGEX(?a, ${JSON.stringify(one)})`),
        texts.map((text) => [literal(text), literal('')]),
      );
      const wrong = texts.flatMap((text, y) =>
        some
          .filter((one, x) => rows[y][x]?.value !== String(new RegExp(one, 'u').test(text)))
          .map((one) => [one, text]),
      );
      expect(wrong).toEqual([]);
    }
  });
});
