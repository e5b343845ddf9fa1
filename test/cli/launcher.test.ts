import { spawnSync } from 'node:child_process';
import { constants, copyFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'vitest';
import { BIN, type Workspace } from './bin.ts';
import { lines, test } from './support.ts';

const PATH = process.env['PATH']!;

/** One on the path that cannot run TypeScript, such as the system's. */
const olderNode = PATH.split(delimiter)
  .map((folder) => join(folder, 'node'))
  .find((node) => spawnSync(node, ['-p', '!process.features.typescript'], { encoding: 'utf8' }).stdout === 'true\n');

/** Imports two substituted commands and standard input, and gives what the knowledge base then holds. */
async function shipsImportedBy(node: string[], cli: Workspace) {
  // Bash's own descriptors count down from 63. Zsh's are near 11, and a child of Node does not inherit so low a one.
  const script = `echo 'Ship(s1)' | "$@" import <(echo 'Ferry SubClassOf Ship') - /dev/fd/11 11< <(echo 'Ferry(f1)')`;
  const options = { cwd: cli.folder, env: { PATH }, encoding: 'utf8', timeout: 60_000 } as const;
  expect(spawnSync('bash', ['--norc', '-c', script, 'bash', ...node, BIN], options)).toMatchObject({
    status: 0,
    stderr: '',
  });
  const { stdout } = await cli.run(['query', 'q(?x) :- Ship(?x)', '--format', 'csv']);
  return lines(stdout).slice(1).sort();
}

test('reads <(command)', async ({ cli }) => {
  expect(await shipsImportedBy([process.execPath], cli)).toEqual(['f1', 's1']);
});

test('a Node without type stripping hands <(command) over to the project’s own', async ({ cli }) => {
  // A Node does not hand over to itself.
  copyFileSync(process.execPath, cli.path('node'), constants.COPYFILE_FICLONE);
  expect(await shipsImportedBy([cli.path('node'), '--no-experimental-strip-types'], cli)).toEqual(['f1', 's1']);
});

test.runIf(olderNode)('so does an older Node', async ({ cli }) => {
  expect(await shipsImportedBy([olderNode!], cli)).toEqual(['f1', 's1']);
});
