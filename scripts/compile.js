// Compiles src/ into dist/.
import { execSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';

const root = new URL('../', import.meta.url);

execSync('tsc -p tsconfig.build.json', { cwd: root, stdio: ['ignore', 2, 2] });
for (const file of ['store/drizzle.cjs', 'store/drizzle.d.cts'])
  copyFileSync(new URL(`src/${file}`, root), new URL(`dist/${file}`, root));
