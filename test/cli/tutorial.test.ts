import { cpSync, readFileSync } from 'node:fs';
import { createClient } from '@libsql/client';
import { expect } from 'vitest';
import type { Workspace } from './bin.ts';
import { test } from './support.ts';

/** Runs the commands of a tutorial, compares what they print with what it shows, and gives its steps. */
async function follow(cli: Workspace, tutorial: string) {
  cpSync('examples', cli.path('examples'), { recursive: true });
  const blocks = [...readFileSync(`docs/tutorials/${tutorial}`, 'utf8').matchAll(/```console\n([^`]*)```/g)];
  const steps = blocks.flatMap(([, block]) => block!.split(/^\$ /m).slice(1));
  const env: Record<string, string> = {};
  for (const step of steps) {
    const [command, ...shown] = step.split('\n');
    const [program, ...args] = command!.match(/'[^']*'|\S+/g)!.map((word) => word.replaceAll("'", ''));
    if (program === 'export') Object.assign(env, Object.fromEntries([args[0]!.split('=')]));
    else expect(await cli.run(args, { env }), command).toMatchObject({ code: 0, stdout: shown.join('\n') });
  }
  return steps;
}

test('the commands of the tutorial on SQL tables print what it shows', async ({ cli }) => {
  const client = createClient({ url: `file:${cli.path('harbour.db')}` });
  await client.executeMultiple(readFileSync('examples/harbour/tables.sql', 'utf8'));
  client.close();
  expect((await follow(cli, 'sql-tables.md')).join()).toContain('Vega');
});

test('the commands of the tutorial on an OWL file print what it shows', async ({ cli }) => {
  expect((await follow(cli, 'owl-file.md')).join()).toContain('garden:ladybird');
});
