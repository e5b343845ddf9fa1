import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, vi } from 'vitest';
import { test } from '../cli/support.ts';

test.for(['start', 'dev:worker'])(
  'SIGTERM to npm stops all that %s started',
  async (script, { cli, onTestFinished }) => {
    const flags = script === 'start' ? [] : ['--data', cli.path('sqld')];
    // Without the install that precedes each script, and in a process group that a failure can clear away.
    const npm = spawn('npm', ['run', '--ignore-scripts', script, '--', ...flags], {
      env: {
        PATH: process.env['PATH'],
        HOME: cli.folder,
        PORT: '0',
        LIBSQL_URL: cli.path('kb.db'),
        npm_config_update_notifier: 'false',
      },
      detached: true,
    });
    let output = '';
    for (const stream of [npm.stdout, npm.stderr]) stream.on('data', (text) => (output += text));
    let isClosed = false;
    void once(npm, 'close').then(() => (isClosed = true));
    onTestFinished(() => {
      if (!isClosed) process.kill(-npm.pid!, 'SIGKILL');
    });

    await vi.waitFor(() => expect(output).toMatch(script === 'start' ? /It is open/ : /LIBSQL_URL=\S+\n/), 90_000);
    const servers = [...output.matchAll(/(?:is at |LIBSQL_URL=)(http:\/\/[^/\s]+)/g)].map(([, url]) => `${url}/health`);
    expect(servers.length).toBeGreaterThan(0);
    for (const url of servers) expect((await fetch(url)).status).toBe(200);

    npm.kill('SIGTERM');
    // The output closes only when the last process that holds it has ended.
    await vi.waitFor(() => expect(isClosed).toBe(true), 20_000);
    for (const url of servers) await vi.waitFor(() => expect(fetch(url)).rejects.toThrow(), 5000);
  },
);
