import { execFileSync } from 'node:child_process';
import { expect, vi } from 'vitest';
import { post } from '../api/http.ts';
import { readers, test } from '../cli/support.ts';

const RUNAWAY = 'SELECT (COUNT(*) AS ?n) { ?a a :Reader . ?b a :Reader . ?c a :Reader . ?d a :Reader }';
const runaway = (alias: string) => `${alias}: answers(query: ${JSON.stringify(RUNAWAY)}) { rows }`;
const QUICK = '{ kb { answers(query: "q() :- Reader(r1)") { rows } } }';

async function serve(cli, seconds: number) {
  const server = await cli.serve({ LIBSQL_URL: 'kb.db', LIMIT_QUERY_SECONDS: String(seconds) });
  await post(server.url, `mutation { importDocument(text: ${JSON.stringify(readers(2000))}) { added } }`);
  return server;
}

const readersOf = (folder: string) =>
  execFileSync('ps', ['-A', '-ww', '-o', 'args'], { encoding: 'utf8' })
    .split('\n')
    .filter((line) => line.includes('store/reader.') && line.includes(folder));

test('a runaway query is stopped at its deadline', async ({ cli }) => {
  const { url } = await serve(cli, 2);
  expect(await post(url, `{ kb { ${runaway('a')} ${runaway('b')} } }`)).toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringContaining('LIMIT_QUERY_SECONDS'),
  });
  expect((await post(url, QUICK)).data.kb.answers.rows).toEqual([[]]);
});

test('it holds up neither reads nor writes, and does not outlive a server that is killed', async ({ cli }) => {
  const server = await serve(cli, 3600);
  const slow = post(server.url, `{ kb { ${runaway('a')} } }`).catch(() => 'cut off');
  // A second reader shows that the first is busy.
  await vi.waitFor(async () => {
    expect((await post(server.url, QUICK)).data.kb.answers.rows).toEqual([[]]);
    expect(readersOf(cli.folder).length).toBeGreaterThan(1);
  }, 60_000);
  const write = 'mutation { assertFacts(facts: ["Reader(late)"]) { added } }';
  expect((await post(server.url, write)).data).toEqual({ assertFacts: { added: 1 } });
  await server.stop('SIGKILL');
  expect(await slow).toBe('cut off');
  await vi.waitFor(() => expect(readersOf(cli.folder)).toEqual([]), 60_000);
});
