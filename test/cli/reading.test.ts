import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect } from 'vitest';
import { post } from '../api/http.ts';
import { LIBRARY, Workspace } from './bin.ts';
import { lines, readers, test } from './support.ts';

const READERS = 25_000;
const NOTES = String.raw`note(a, "=1+1")
note(b, "-5")
note(c, -5)
note(d, "x,\"y\"")
note(e, "@home")
alarm(a, "\u001b[2J\u009b\nnext")`;

const shared = new Workspace();
const run = (...args: string[]) => shared.run(args);

beforeAll(async () => {
  const server = await shared.serve();
  const load = async (kb: string, text: string) => {
    const mutation = `mutation { createKb(name: "${kb}", onInconsistency: ACCEPT) { name }
      importDocument(kb: "${kb}", text: ${JSON.stringify(text)}) { added } }`;
    expect((await post(server.url, mutation)).message).toBeUndefined();
  };
  await load('odd', NOTES);
  await load('large', readers(READERS));
  await load('partial', 'Ship ⊑ Ferry ⊔ Tanker ⊔ code some xsd:string[> 1]\nShip(fram)');
  await load('broken', 'Open DisjointWith Shut\nOpen(door)\nShut(door)');
  await server.stop();
});

afterAll(() => shared.remove());

describe('query', () => {
  test('prints a table', async () => {
    const { code, stdout } = await run('query', 'q(?x, ?year) :- wrote(?x, emma), published(emma, ?year)');
    expect(code).toBe(0);
    expect(lines(stdout)).toEqual(['x       year', '──────  ────', 'austen  1815', '1 answer']);
  });

  test('prints true or false', async () => {
    expect(await run('query', 'ASK { :homer :wrote [] }')).toEqual({ code: 0, stdout: 'true\n', stderr: '' });
    expect((await run('query', 'q() :- Author(alice)', '--format', 'csv')).stdout).toBe('false\n');
    const { stdout } = await run('query', 'q() :- Author(austen)', '--format', 'json');
    expect(JSON.parse(stdout)).toEqual({ holds: true, complete: true, warnings: [] });
  });

  test.for([
    ['table', (text: string) => text.match(/r\d+/g)!],
    ['csv', (text: string) => lines(text).slice(1)],
    ['json', (text: string) => JSON.parse(text).rows.flat()],
  ] as const)('reads all pages for %s', async ([format, parse]) => {
    const found = parse((await run('query', 'q(?x) :- Reader(?x)', '--kb', 'large', '--format', format)).stdout);
    expect([found.length, new Set(found).size]).toEqual([READERS, READERS]);
  });

  test('keeps text from becoming a formula, and numbers from becoming text', async () => {
    const { stdout } = await run('query', 'q(?x, ?note) :- note(?x, ?note)', '--kb', 'odd', '--format', 'csv');
    expect(lines(stdout).sort()).toEqual(["a,'=1+1", "b,'-5", 'c,-5', 'd,"x,""y"""', "e,'@home", 'x,note']);
  });

  test('escapes control characters', async () => {
    const ask = async (format: string) =>
      (await run('query', 'q(?text) :- alarm(a, ?text)', '--kb', 'odd', '--format', format)).stdout;
    const [table, json] = [await ask('table'), await ask('json')];
    for (const text of [table, json]) expect(text).toContain(String.raw`\u001b[2J\u009b\nnext`);
    expect(JSON.parse(json).terms).toMatchObject([[{ kind: 'LITERAL', value: '\u001b[2J\u009b\nnext' }]]);
  });

  test('reports incompleteness on standard error and in the JSON', async () => {
    const { stdout, stderr } = await run('query', 'q(?x) :- Ferry(?x)', '--kb', 'partial', '--format', 'json');
    const warnings = [expect.stringContaining('Ferry or Tanker')];
    expect(JSON.parse(stdout)).toEqual({ variables: ['x'], rows: [], terms: [], complete: false, warnings });
    expect(lines(stderr)).toEqual([...warnings, expect.stringContaining('incomplete')]);
  });
});

test('check exits with 1 on a conflict, and lists it', async () => {
  expect(await run('check')).toEqual({ code: 0, stdout: 'The knowledge base default is consistent.\n', stderr: '' });
  const { code, stdout } = await run('check', '--kb', 'broken');
  expect(code).toBe(1);
  expect(lines(stdout).slice(2).sort()).toEqual(['  Open DisjointWith Shut', '  Open(door)', '  Shut(door)']);
});

describe('export', () => {
  test('writes the asserted statements, or the inferred facts too', async () => {
    const asserted = lines((await run('export')).stdout);
    const written = lines(readFileSync(LIBRARY, 'utf8')).filter((line) => /^\w/.test(line));
    expect(asserted).toEqual(expect.arrayContaining(written));
    expect(asserted).not.toContain('Author(austen)');
    expect((await run('export', '--inferred', '--format', 'n-triples')).stdout).toMatch(/#austen> \S+ \S+#Author> \./);
  });

  test('replaces a file only when it succeeds', async ({ cli }) => {
    const file = cli.path('kb.ttl');
    expect(await run('export', '--output', file)).toEqual({ code: 0, stdout: '', stderr: '' });
    const turtle = readFileSync(file, 'utf8');
    expect(turtle).toContain('rdfs:subClassOf');
    expect((await run('export', '--kb', 'broken', '--inferred', '--output', file)).stderr).toMatch(/^INCONSISTENT: /);
    expect([readdirSync(cli.folder), readFileSync(file, 'utf8')]).toEqual([['kb.ttl'], turtle]);
  });

  test("goes by the output's extension", async ({ cli }) => {
    await run('export', '--output', cli.path('kb.JSONLD'));
    expect(JSON.parse(readFileSync(cli.path('kb.JSONLD'), 'utf8'))).toHaveProperty('@graph');
    expect((await run('export', '--output', cli.path('kb.obo'))).stderr).toMatch(/^UNSUPPORTED: OBO cannot be written/);
  });

  test('never overwrites the database', async () => {
    expect((await run('export', '--output', 'data/ontolite.db')).stderr).toMatch(/^INVALID_INPUT: .*database itself/);
  });

  test('ends quietly when its reader leaves', async () => {
    const { child, ended } = shared.start(['export', '--kb', 'large', '--format', 'n-triples']);
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await ended).toMatchObject({ code: 0, stderr: '' });
  });
});

test('migrate creates a database at a plain path, and then has nothing to do', async ({ cli }) => {
  const env = { LIBSQL_URL: 'my #1 kb.db' };
  expect((await cli.run(['migrate'], { env })).stdout).toMatch(/^Created the tables/);
  expect(existsSync(cli.path(env.LIBSQL_URL))).toBe(true);
  expect((await cli.run(['migrate'], { env })).stdout).toContain('up to date');
});

test.for([
  [['query', 'q(?x) :-'], {}, 'SYNTAX_ERROR'],
  [['query', 'q() :- A(a)', '--format', 'xml'], {}, 'INVALID_INPUT'],
  [['check'], { LIBSQL_URL: 'mistyped.db' }, 'KB_NOT_FOUND'],
  [['migrate'], { LIBSQL_URL: 'ftp:nothing' }, 'INVALID_INPUT'],
  [['migrate'], { LIBSQL_URL: 'file:no/such/folder.db' }, 'UNAVAILABLE'],
] as const)('%j with %j fails with %s', async ([args, env, code]) => {
  expect(await shared.run([...args], { env })).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(`^${code}: `),
  });
});
