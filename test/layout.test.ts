import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { append, reachable } from '../src/logic/collections.ts';

const SRC = fileURLToPath(new URL('../src/', import.meta.url));

/** The files that lie directly in a folder count as one more subfolder of it. */
const OWN = '.';

/** Each may import those before it. In any other folder, the order is free as long as there is one. */
const LAYERS: Record<string, string[]> = {
  '': ['logic', 'formats', 'reasoner', 'rewriting', 'abox', 'theory', 'sql', 'store', 'kb', 'api', OWN, 'cli'],
  sql: ['core', 'expressions', 'mapped', 'plan', 'sparql', OWN],
  kb: ['state', 'plan', 'explain', 'read', 'write', 'typed', OWN],
  api: ['common', 'auth', 'graphql', 'typed', 'sparql', OWN],
};

type Import = { from: string; to: string };

/** Static and dynamic ones, of values and of types, and re-exports. */
const importsIn = (from: string, text: string): Import[] =>
  [...text.matchAll(/\b(?:from|import)\s*\(?\s*'(\.[^']*\.c?[jt]s)'/g)].map(([, path]) => ({
    from,
    to: posix.join(posix.dirname(from), path!),
  }));

/** The innermost folder that has both files, and the part of it that each is in. */
function crossing({ from, to }: Import) {
  const [a, b] = [from, to].map((file) => file.split('/').slice(0, -1));
  let depth = 0;
  while (depth < a!.length && a![depth] === b![depth]) depth++;
  return { folder: a!.slice(0, depth).join('/'), source: a![depth] ?? OWN, target: b![depth] ?? OWN };
}

const describeImport = ({ from, to }: Import) => `${from} imports ${to}`;

function cyclic(imports: Import[]): string[] {
  const uses = new Map<string, string[]>();
  for (const { folder, source, target } of imports.map(crossing))
    append(uses, `${folder}/${source}`, `${folder}/${target}`);
  const leadsBack = ({ folder, source, target }: ReturnType<typeof crossing>) =>
    source !== target && reachable([`${folder}/${target}`], (part) => uses.get(part)).has(`${folder}/${source}`);
  return imports.filter((one) => leadsBack(crossing(one))).map(describeImport);
}

function upwards(imports: Import[]): string[] {
  const isUpwards = ({ folder, source, target }: ReturnType<typeof crossing>) => {
    const layers = LAYERS[folder];
    return !!layers && (!layers.includes(target) || layers.indexOf(target) > layers.indexOf(source));
  };
  return imports.filter((one) => isUpwards(crossing(one))).map(describeImport);
}

describe('the folders of src', () => {
  const imports = readdirSync(SRC, { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.c?[jt]s$/.test(file))
    .flatMap((file) => importsIn(file.replaceAll('\\', '/'), readFileSync(SRC + file, 'utf8')));

  it('form no cycle at any depth', () => {
    expect(imports.length).toBeGreaterThan(1000);
    expect(cyclic(imports)).toEqual([]);
  });

  it('import only the layers below them', () => {
    expect(upwards(imports)).toEqual([]);
  });

  it('would show a cycle that only a type or a dynamic import closes', () => {
    const made = [
      ...importsIn('kb/write/deep/a.ts', "import type { B } from '../b.ts';"),
      ...importsIn('kb/write/b.ts', "const { c } = await import('./deep/c.ts');"),
      ...importsIn('logic/d.ts', "export { e } from '../store/e.ts';"),
    ];
    expect(cyclic(made)).toEqual([
      'kb/write/deep/a.ts imports kb/write/b.ts',
      'kb/write/b.ts imports kb/write/deep/c.ts',
    ]);
    expect(upwards(made)).toEqual(['logic/d.ts imports store/e.ts']);
  });
});
