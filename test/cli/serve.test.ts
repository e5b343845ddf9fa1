import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect, vi } from 'vitest';
import { post } from '../api/http.ts';
import { test } from './support.ts';

const factsAt = async (url: string) => (await post(url, '{ kb { counts { facts } } }')).data.kb.counts.facts;

test('only the first start loads the example', async ({ cli }) => {
  const first = await cli.serve();
  expect([await factsAt(first.url), await factsAt(`http://127.0.0.1:${first.port}/graphql`)]).toEqual([8, 8]);
  expect(existsSync(cli.path('data/ontolite.db'))).toBe(true);
  await post(first.url, 'mutation { dropKb(name: "default") }');
  expect(await first.stop('SIGINT')).toMatchObject({ code: 0, stderr: '' });
  expect(await factsAt((await cli.serve()).url)).toBe(0);
});

test('the examples of docs/guides/graphql.md run in order on a first start', async ({ cli }) => {
  const { url } = await cli.serve();
  const manual = readFileSync(new URL('../../docs/guides/graphql.md', import.meta.url), 'utf8');
  const examples = [...manual.matchAll(/```graphql\n([^]*?)```/g)].map(([, example]) => example!);
  expect(examples.length).toBeGreaterThan(5);
  for (const example of examples) expect((await post(url, example)).message, example).toBeUndefined();
});

test('a database named by LIBSQL_URL starts empty, and --kb is created', async ({ cli }) => {
  const { url } = await cli.serve({ LIBSQL_URL: 'file:own.db', PORT: 'overridden' }, ['--port', '0', '--kb', 'fleet']);
  expect((await post(url, '{ kbs { name revision } }')).data.kbs).toEqual([
    { name: 'default', revision: 0 },
    { name: 'fleet', revision: 0 },
  ]);
});

test('a request that has begun is answered before the server stops', async ({ cli }) => {
  const server = await cli.serve();
  const headers = { 'content-type': 'application/json', expect: '100-continue' };
  const slow = request(server.url, { method: 'POST', headers });
  await once(slow, 'continue');
  const stopped = server.stop();
  await vi.waitFor(() => expect(factsAt(server.url)).rejects.toThrow(), 5000);
  const [response] = await once(slow.end('{"query":"{ kb { revision } }"}'), 'response');
  expect(await json(response)).toEqual({ data: { kb: { revision: 1 } } });
  expect((await stopped).code).toBe(0);
});

test('a bad or busy port is explained', async ({ cli }) => {
  const { port } = await cli.serve();
  expect(await cli.run(['serve', '--port', port])).toMatchObject({
    code: 2,
    stderr: `UNAVAILABLE: Port ${port} is in use. Choose another with --port or PORT.\n`,
  });
  expect(await cli.run(['serve'], { env: { PORT: '70000' } })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^INVALID_INPUT: .*"70000"/),
  });
});

test('an address beyond loopback needs a token', async ({ cli }) => {
  // This address is reserved for documentation, so that nothing could listen on it even without the guard.
  expect(await cli.run(['serve', '--host', '192.0.2.1'], { env: { ADMIN_TOKEN: ' ' } })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^FORBIDDEN: .*Set ADMIN_TOKEN/),
  });
});
