// Makes dist/, which the package ships. npm runs it on every install from source, a git URL included.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync } from 'node:fs';

const root = new URL('../', import.meta.url);
const dist = new URL('dist/', root);

// Without the development dependencies there is nothing to build with, and a clone runs from its sources.
if (existsSync(new URL('node_modules/typescript', root))) {
  for (const name of existsSync(dist) ? readdirSync(dist) : [])
    if (!name.startsWith('playground')) rmSync(new URL(name, dist), { recursive: true });
  for (const command of ['node scripts/compile.js', 'node scripts/build-playground.ts'])
    execSync(command, { cwd: root, stdio: ['ignore', 2, 2] });
}
