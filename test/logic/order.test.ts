import { createClient } from '@libsql/client';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { blank, named, termKey } from '../../src/logic/terms.ts';
import { compareValues, literal, orderOf } from '../../src/logic/values/literals.ts';
import { value } from './typed.ts';

const holding = (left, right) =>
  ['=', '!=', '<', '<=', '>', '>='].filter((operator) => compareValues(operator, left, right)).join(' ');
const [LESS, EQUAL, GREATER] = ['!= < <=', '= <= >=', '!= > >='];
const byComparing = (left, right) => (left < right ? LESS : left > right ? GREATER : EQUAL);
const all = (type, lexicals) => lexicals.split(' ').map((lexical) => value(lexical, type));

const ASCENDING = {
  number: [
    ...all('double', '-INF'),
    value(`-${'9'.repeat(3999)}`, 'integer'),
    ...all('decimal', '-10 -9.5 -9 -0.34'),
    ...all('owl:rational', '-1/3'),
    value(`-0.${'3'.repeat(60)}`, 'decimal'),
    ...all('double', '-5e-324 0 5e-324'),
    value(`0.${'3'.repeat(60)}`, 'decimal'),
    ...all('owl:rational', '1/3'),
    ...all('float', '0.5 2'),
    ...all('integer', '10 9007199254740992 9007199254740993'),
    ...all('double', '1e308'),
    value('9'.repeat(4000), 'integer'),
    ...all('float', 'INF'),
  ],
  string: all('string', ' A a ab é \uFFFF 😀 😁'),
  dateTime: all(
    'dateTime',
    '-10000-01-01T00:00:00 -0001-12-31T23:59:59.25 -0001-12-31T23:59:59.5Z 0000-01-01T00:00:00 ' +
      '2024-01-01T12:00:00+05:00 2024-01-01T08:00:00 2024-01-01T08:00:00.0000000001Z 10000-01-01T00:00:00Z',
  ),
  date: all('date', '1999-12-31 2000-01-01+01:00 2000-01-01 2000-01-01-01:00 2000-02-29 2000-03-01'),
  time: all('time', '08:00:00+09:00 24:00:00 10:00:00-08:00 17:00:00-06:00 20:00:00-08:00'),
  gYear: all('gYear', '-0044 0476 2024 12024'),
  gYearMonth: all('gYearMonth', '2023-12 2024-01'),
  gMonthDay: all('gMonthDay', '--02-28 --02-29 --03-01'),
  gMonth: all('gMonth', '--02 --11'),
  gDay: all('gDay', '---01+14:00 ---01 ---31'),
  boolean: all('boolean', 'false true'),
  dayTimeDuration: all('duration', '-P1D -PT0.5S PT59M PT1H P400D'),
  yearMonthDuration: all('duration', '-P1Y -P1M P11M P1Y'),
};

describe.each(Object.entries(ASCENDING))('the family %s', (family, values) => {
  it('is ordered', () => {
    for (const [i, left] of values.entries()) {
      expect(orderOf(left).family).toBe(family);
      for (const [j, right] of values.entries()) expect(holding(left, right), `${i} ${j}`).toBe(byComparing(i, j));
    }
  });

  it('has the same order in libSQL', async () => {
    const ranks = values.map((each) => orderOf(each).rank);
    const client = createClient({ url: ':memory:' });
    const { rows } = await client.execute('SELECT value FROM json_each(?) ORDER BY value', [
      JSON.stringify(ranks.toReversed()),
    ]);
    client.close();
    expect(rows.map((row) => row.value)).toEqual(ranks);
  });
});

it('keeps the stored format of ranks', () => {
  const ranks = [...all('double', '-INF -42.5 -0 42.5 INF'), value('1970-01-01T00:00:00Z', 'dateTime')].map(
    (each) => orderOf(each).rank,
  );
  expect(ranks).toEqual(['A', 'N4998574~', 'O', 'P5002425', 'Z', 'P5011621672192']);
  const tagged = literal('texte', undefined, 'FR');
  expect(orderOf(tagged)).toEqual({ family: '@fr', rank: termKey(tagged) });
  expect(orderOf(literal('text'))).toEqual({ family: 'string', rank: termKey(literal('text')) });
});

it.each([
  [value('1e0', 'double'), value('1', 'integer'), EQUAL],
  [value('0.1', 'float'), value('0.1', 'decimal'), EQUAL],
  [value('-0', 'double'), value('0', 'double'), EQUAL],
  [value('2024-01-01T00:00:00', 'dateTime'), value('2024-01-01T00:00:00Z', 'dateTime'), EQUAL],
  [value('NaN', 'double'), value('NaN', 'double'), '!='],
  [literal('NaN'), literal('NaN'), EQUAL],
  [literal('1'), value('1', 'integer'), '!='],
  [literal('a'), literal('a', undefined, 'en'), '!='],
  [value('2024-01-01', 'date'), value('2024-01-01T00:00:00', 'dateTime'), '!='],
  [value('P1M', 'duration'), value('P30D', 'duration'), '!='],
  [value('P1Y', 'duration'), value('P0M', 'duration'), byComparing(1, 0)],
  [value('-PT1S', 'duration'), value('P0M', 'duration'), byComparing(0, 1)],
  [value('P1M1D', 'duration'), value('P1MT24H', 'duration'), '='],
  [value('a', 'urn:opaque'), value('b', 'urn:opaque'), '!='],
  [named('urn:a'), named('urn:a'), '='],
  [named('urn:a'), named('urn:b'), '!='],
  [named('urn:a'), value('urn:a', 'anyURI'), '!='],
  [blank('a'), blank('a'), '='],
  [blank('a'), blank('b'), ''],
  [named('urn:a'), blank('b'), ''],
])('compares %j with %j', (left, right, expected) => expect(holding(left, right)).toBe(expected));

describe('against arithmetic', () => {
  const agrees = (arbitrary, toValue, expected, seed) => {
    const property = fc.property(arbitrary, arbitrary, (a, b) => {
      const [left, right] = [toValue(a), toValue(b)];
      expect(holding(left, right)).toBe(expected(a, b));
      expect(termKey(left) === termKey(right)).toBe(expected(a, b) === EQUAL);
      expect(literal(left.value, left.datatype)).toEqual(left);
    });
    return fc.assert(property, { seed, numRuns: 3000 });
  };

  it('orders fractions', async () => {
    const numerator = fc.oneof(fc.bigInt(-12n, 12n), fc.bigInt(-(10n ** 25n), 10n ** 25n));
    const denominator = fc.oneof(
      fc.bigInt(1n, 12n),
      fc.bigInt(0n, 25n).map((power) => 10n ** power),
      fc.bigInt(1n, 10n ** 25n),
    );
    await agrees(
      fc.tuple(numerator, denominator),
      ([n, d]) => value(`${n}/${d}`, 'owl:rational'),
      ([a, b], [c, d]) => byComparing(a * d, c * b),
      1,
    );
  });

  it('orders doubles', async () => {
    const double = fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0);
    await agrees(double, (number) => value(String(number), 'double'), byComparing, 2);
  });

  it('orders days across centuries', async () => {
    const day = fc.integer({ min: -1_000_000, max: 1_000_000 });
    const written = (days) => new Date(days * 86_400_000).toISOString().split('T')[0].replace(/^-00/, '-');
    await agrees(day, (days) => value(written(days), 'date'), byComparing, 3);
  });

  const zone = fc.integer({ min: -14, max: 14 });
  const pad = (number) => String(Math.abs(number)).padStart(2, '0');

  it.each([
    ['time', fc.integer({ min: 0, max: 23 }), (hour) => `${pad(hour)}:15:00`, 1],
    ['date', fc.integer({ min: 1, max: 3 }), (day) => `2024-03-${pad(day)}`, 24],
    ['gDay', fc.constantFrom(1, 2, 30, 31), (day) => `---${pad(day)}`, 24],
    ['gMonthDay', fc.integer({ min: 1, max: 3 }), (day) => `--01-${pad(day)}`, 24],
  ])('orders a %s in any zone by its first instant', async (type, field, written, hours) => {
    await agrees(
      fc.tuple(field, zone),
      ([count, offset]) => value(`${written(count)}${offset < 0 ? '-' : '+'}${pad(offset)}:00`, type),
      ([a, b], [c, d]) => byComparing(a * hours - b, c * hours - d),
      4,
    );
  });
});
