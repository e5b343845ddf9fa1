// A server with a token, as it would be deployed.
import { createClient } from '@libsql/client';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { createLog } from '../../src/api/common/log.ts';
import { post } from '../api/http.ts';
import { Workspace } from '../cli/bin.ts';

const ADMIN_TOKEN = 'a-long-secret-for-the-tests-of-operating';
const APP = 'https://app.example';
const env = { ADMIN_TOKEN, LIBSQL_URL: 'kb.db' };
const admin = { authorization: `Bearer ${ADMIN_TOKEN}` };
const QUERY = '{ kb { name } }';

const workspace = new Workspace();
let server: Awaited<ReturnType<Workspace['serve']>>;

beforeAll(async () => {
  const rates = { LIMIT_TOKEN_RATE: '1', LIMIT_ANONYMOUS_RATE: '1', CLIENT_ADDRESS_HEADER: 'x-forwarded-for' };
  server = await workspace.serve({ ...env, ...rates, CORS_ORIGINS: 'http://localhost:5173, HTTPS://App.example/' });
});

afterAll(() => workspace.remove());

const token = (args: string, more = {}) => workspace.run(['token', ...args.split(' ')], { env: { ...env, ...more } });

const logged = (stream: 'stdout' | 'stderr', requestId: string) =>
  vi.waitFor(() => JSON.parse(server.output[stream].split('\n').find((line) => line.includes(requestId))!), 30_000);

test('a token is made, used, held to its rate, listed and revoked', async () => {
  const made = await token('create reports --read default --expires 2h');
  const [secret, [, id]] = [made.stdout.trim(), /^Token (\w+)/.exec(made.stderr)!];
  const ask = () => post(server.url, QUERY, { authorization: `Bearer ${secret}` });
  const first = await ask();
  expect(first.data).toEqual({ kb: { name: 'default' } });
  expect(await logged('stdout', first.headers['x-request-id'])).toMatchObject({ caller: 'reports' });
  expect(await ask()).toMatchObject({
    status: 429,
    code: 'LIMIT_EXCEEDED',
    headers: { 'retry-after': expect.stringMatching(/^\d+$/) },
  });
  expect((await token(`revoke ${id}`)).code).toBe(0);
  const { stdout } = await token('list');
  expect(stdout).toMatch(new RegExp(`^${id} +reports +revoked +\\S+ +default`, 'm'));
  expect(stdout + server.output.stdout).not.toContain(secret);
});

test.for([
  ['create x', {}, /--read or --write/],
  ['create x --read defualt', {}, /^KB_NOT_FOUND/],
  ['create admin --read default', {}, /name/],
  ['create x --read default --expires soon', {}, /--expires/],
  ['create x --read default', { ADMIN_TOKEN: 'short' }, /32 characters/],
  ['revoke unknown', {}, /No token/],
] as const)('token %s is refused with %j', async ([args, more, reason]) => {
  expect(await token(args, more)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(reason) });
});

test('those without a valid token are held to a rate for each address, and the administrator is not', async () => {
  const from = async (address: string, headers = {}) =>
    (await post(server.url, QUERY, { 'x-forwarded-for': address, ...headers })).status;
  expect([
    await from('192.0.2.1', { authorization: 'Bearer guess' }),
    await from('192.0.2.9, 192.0.2.1'),
    await from('192.0.2.2'),
    await from('192.0.2.1', admin),
  ]).toEqual([401, 429, 401, 200]);
});

test('only the listed origins may read responses', async () => {
  const ask = (origin: string) =>
    fetch(server.url, { method: 'OPTIONS', headers: { origin, 'access-control-request-method': 'POST' } });
  const allowed = await ask(APP);
  expect([allowed.status, allowed.headers.get('access-control-allow-headers')]).toEqual([
    204,
    expect.stringContaining('authorization'),
  ]);
  expect((await post(server.url, QUERY, { ...admin, origin: APP })).headers).toMatchObject({
    'access-control-allow-origin': APP,
    vary: 'Origin',
  });
  for (const origin of [`${APP}.example`, 'http://app.example', 'null']) {
    expect((await ask(origin)).status).toBe(403);
    expect((await post(server.url, QUERY, { ...admin, origin })).headers).not.toHaveProperty(
      'access-control-allow-origin',
    );
  }
});

test('a server without a token opens up to listed origins, and never to all', async () => {
  const local = await workspace.serve({ LIBSQL_URL: 'kb.db', CORS_ORIGINS: APP });
  const from = async (origin: string) =>
    (await post(local.url, QUERY, { origin, 'sec-fetch-site': 'cross-site' })).status;
  expect([await from(APP), await from('https://other.example')]).toEqual([200, 403]);
  expect(await workspace.run(['serve'], { env: { PORT: '0', CORS_ORIGINS: '*' } })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('CORS_ORIGINS'),
  });
});

test('a request is one line of JSON, without its data', async () => {
  await post(`${server.url}?hint=private`, '{ kb(name: "private") { name } }', { ...admin, 'x-request-id': 'first' });
  const entry = await logged('stdout', '"first"');
  expect(entry).toMatchObject({
    level: 'info',
    method: 'POST',
    path: '/graphql',
    status: 200,
    caller: 'admin',
    codes: ['KB_NOT_FOUND'],
  });
  expect(server.output.stdout).not.toMatch(new RegExp(`private|${ADMIN_TOKEN}`));
});

test('a fault is logged under the id that the client gets, and fails /health', async ({ onTestFinished }) => {
  const owner = createClient({ url: `file:${workspace.path('kb.db')}` });
  await owner.execute('ALTER TABLE ontolite_kbs RENAME TO elsewhere');
  onTestFinished(() => owner.execute('ALTER TABLE elsewhere RENAME TO ontolite_kbs').then(() => owner.close()));
  const { headers } = await post(server.url, QUERY, admin);
  expect((await logged('stderr', headers['x-request-id'])).causes[0]).toContain('no such table');
  const health = await fetch(new URL('/health', server.url));
  expect([health.status, await health.json()]).toEqual([503, { status: 'unavailable' }]);
});

test('the log hides secrets', ({ onTestFinished }) => {
  const written = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => written.mockRestore());
  const causes = ['with "s3"cr3t"', 'https://me:pass@db.example/?authToken=abc&tls=1', 'Bearer eyJa.b.c'];
  createLog({ SOURCE_SHOP_AUTH_TOKEN: 's3"cr3t' }, 'error')('error', { causes });
  expect(JSON.parse(written.mock.calls[0]![0]).causes).toEqual([
    'with "[hidden]"',
    'https://[hidden]@db.example/?authToken=[hidden]&tls=1',
    'Bearer [hidden]',
  ]);
});
