// Compiles src/ into dist/: module by module for the library, and as a bundle for the command line.
import { execSync } from 'node:child_process';
import { copyFileSync, readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = new URL('../', import.meta.url);

execSync('tsc -p tsconfig.build.json', { cwd: root, stdio: ['ignore', 2, 2] });
for (const file of ['store/drizzle.cjs', 'store/drizzle.d.cts'])
  copyFileSync(new URL(`src/${file}`, root), new URL(`dist/${file}`, root));

/** Of the dependencies, only Drizzle has enough modules to slow a start. Its ES modules can be pruned. */
const onlyDrizzle = {
  name: 'only-drizzle',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path }) => (path.startsWith('drizzle-orm') ? null : { external: true }));
    bundler.onResolve({ filter: /drizzle\.cjs$/ }, () => ({ path: 'drizzle', namespace: 'exports' }));
    bundler.onLoad({ filter: /./, namespace: 'exports' }, () => ({
      contents: readFileSync(new URL('src/store/drizzle.d.cts', root), 'utf8'),
      resolveDir: fileURLToPath(root),
      loader: 'ts',
    }));
  },
};

rmSync(new URL('dist/bundle', root), { recursive: true, force: true });
await build({
  absWorkingDir: fileURLToPath(root),
  entryPoints: ['./src/cli/main.ts'],
  outdir: 'dist/bundle',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  banner: { js: '// This bundle includes Drizzle ORM, under the Apache License 2.0.' },
  plugins: [onlyDrizzle],
});
