#!/usr/bin/env node
// Plain JavaScript, so that a Node that cannot run the TypeScript sources can still find one that does.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import module from 'node:module';
import { constants } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const [sources, ownNode] = [inProject('src'), inProject('node_modules/node/bin/node')];

// It spares later runs the compiling.
module.enableCompileCache?.();

/** The bundle starts faster than the sources, but a clone's may be stale. */
function isBundleCurrent() {
  const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0;
  const builtAt = changedAt(inProject('dist/bundle/main.js'));
  const files = readdirSync(sources, { recursive: true }).map((file) => join(sources, file));
  return [sources, inProject('package.json'), ...files].every((file) => changedAt(file) < builtAt);
}

// An installed package has only the build.
if (!existsSync(sources) || (process.features.typescript && isBundleCurrent())) {
  await import('../dist/compat.js');
  await import('../dist/bundle/main.js');
} else if (process.features.typescript) {
  await import('../src/cli/main.ts');
} else if (existsSync(ownNode) && realpathSync(ownNode) !== realpathSync(process.execPath)) {
  const { spawn } = await import('node:child_process');
  const args = process.argv.slice(2);
  // The shell names a descriptor for `<(command)`, and a child gets only those that are listed.
  const named = args
    .filter(existsSync)
    .map((arg) => Number(/^\/(?:dev|proc\/self)\/fd\/(\d{1,4})$/.exec(arg)?.[1] ?? 0));
  const stdio = Array.from({ length: Math.max(2, ...named) + 1 }, (_, fd) =>
    fd <= 2 || named.includes(fd) ? fd : 'ignore',
  );
  const child = spawn(ownNode, [fileURLToPath(import.meta.url), ...args], { stdio });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
} else {
  console.error(
    `UNAVAILABLE: A clone of Ontolite needs Node 22.18 or later, with type stripping on. This is Node ${process.versions.node}. ` +
      'Upgrade it, or run "npm ci" in Ontolite’s folder, which installs a Node of its own.',
  );
  process.exitCode = 2;
}
