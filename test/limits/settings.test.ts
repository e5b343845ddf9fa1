import { readFileSync } from 'node:fs';
import { afterEach, expect, test } from 'vitest';
import { networkOf, RateLimiter } from '../../src/api/common/rate.ts';
import { configureLimits, LIMITS, limits, variableOf } from '../../src/logic/limits.ts';
import { readers } from '../cli/support.ts';
import { text, useDatabase } from '../kb/support.ts';

const { create } = useDatabase();

afterEach(() => configureLimits({}));

test('docs/reference/limits.md gives each limit its default', () => {
  configureLimits({});
  const manual = readFileSync(new URL('../../docs/reference/limits.md', import.meta.url), 'utf8');
  const rows = [...manual.matchAll(/^\| `(LIMIT_\w+)` +\| ([\d,]+) /gm)].map(([, name, value]) => [name, value]);
  expect(Object.fromEntries(rows)).toEqual(
    Object.fromEntries(LIMITS.map((limit) => [variableOf(limit), limits[limit].toLocaleString('en')])),
  );
});

test.for([
  { LIMIT_BODY_BYTES: '10MB' },
  { LIMIT_TOKEN_RATE: '0' },
  { LIMIT_QUERY_ATOMS: '61' },
  { LIMIT_NESTING: 'none' },
  { LIMIT_PAGE_SIZE: '-1' },
])('%j is refused by name', (settings) => expect(() => configureLimits(settings)).toThrow(Object.keys(settings)[0]));

test('a limit may be a number, empty or none', () => {
  configureLimits({ LIMIT_TOKEN_RATE: 5, LIMIT_PAGE_SIZE: ' ', LIMIT_BODY_BYTES: 'none' });
  expect(limits).toMatchObject({ tokenRate: 5, pageSize: 100_000, bodyBytes: Infinity });
});

test('the deepest nesting that can be set fits on the stack', async () => {
  const axiom = `A SubClassOf ${'r some ('.repeat(399)}B${')'.repeat(399)}`;
  await expect(create({ axioms: [axiom] })).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  configureLimits({ LIMIT_NESTING: '400' });
  const kb = await create({ axioms: [axiom] });
  for (const format of ['TEXT', 'TURTLE', 'OWL_FUNCTIONAL'] as const) {
    const copy = await create();
    await copy.import(await text(kb.export(format)), { format });
    expect((await copy.cold().entails(axiom)).holds).toBe(true);
  }
});

test('a plan of absurd cost is refused before it is sent, and a cheap one with as many atoms is not', async () => {
  const kb = await create({ facts: readers(30).trim().split('\n') });
  configureLimits({ LIMIT_PLAN_COST: '10000' });
  const atoms = 'Reader(?a), Reader(?b), Reader(?c), Reader(?d)';
  for (const query of [
    `q(?a, ?b, ?c, ?d) :- ${atoms}`,
    'SELECT (COUNT(*) AS ?n) { ?a a :Reader . ?b a :Reader . ?c a :Reader }',
  ])
    await expect(kb.answers(query)).rejects.toThrow('LIMIT_PLAN_COST');
  expect(await kb.rows(`q(?a) :- ${atoms}`)).toHaveLength(30);
});

test('a sender’s allowance refills evenly, and is its own', () => {
  configureLimits({ LIMIT_TOKEN_RATE: '2' });
  const rate = new RateLimiter();
  const wait = (sender: string, seconds: number) => {
    try {
      return rate.count('tokenRate', sender, seconds * 1000) ?? 0;
    } catch (error) {
      return error.seconds;
    }
  };
  const times = [0, 0, 0, 15, 30, 30, 1000, 1000, 1000];
  expect(times.map((time) => wait('a', time))).toEqual([0, 0, 30, 15, 0, 30, 0, 0, 30]);
  expect(wait('b', 1000)).toBe(0);
});

test('the addresses of one IPv6 network are one sender', () => {
  const addresses = ['2001:db8::1', '2001:db8:0:0:a:b:c:d', '2001:db8:0:1::1', '::ffff:192.0.2.1', '::ffff:192.0.2.2'];
  expect(addresses.map(networkOf)).toEqual(['2001:db8:0:0', '2001:db8:0:0', '2001:db8:0:1', ...addresses.slice(3)]);
});
