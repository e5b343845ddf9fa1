import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { expect } from 'vitest';
import { startSqld, startWorker } from '../../scripts/local-worker.ts';
import { test } from '../cli/support.ts';

test('the library example infers, and is refused a contradiction', () => {
  expect(execFileSync(process.execPath, ['examples/embedding/node.ts'], { encoding: 'utf8' })).toBe(
    'fram\nINCONSISTENT\n',
  );
});

test('the Worker example mounts the API and uses the library', async ({ cli, onTestFinished }) => {
  const sqld = await startSqld(cli.path('sqld'));
  onTestFinished(() => sqld.stop());
  const config = { name: 'own', main: resolve('examples/embedding/worker.ts'), compatibility_date: '2026-12-01' };
  cli.write('wrangler.json', JSON.stringify(config));
  const worker = await startWorker(
    { LIBSQL_URL: sqld.url, ADMIN_TOKEN: 'secret' },
    { config: cli.path('wrangler.json') },
  );
  onTestFinished(() => worker.stop());

  const query = 'mutation { update(assert: { axioms: ["Ferry SubClassOf Ship"], facts: ["Ferry(fram)"] }) { added } }';
  const send = (authorization: string) =>
    fetch(`${worker.url}/kb/graphql`, {
      method: 'POST',
      headers: { authorization, 'content-type': 'application/json' },
      body: JSON.stringify({ query }),
    });
  expect((await send('Bearer wrong')).status).toBe(401);
  expect(await (await send('Bearer secret')).json()).toEqual({ data: { update: { added: 2 } } });
  expect(await (await fetch(worker.url)).json()).toEqual(['fram']);
});
