import { defineConfig } from 'vitest/config';

const patience = { testTimeout: 120_000, hookTimeout: 120_000 };

/** They start and kill many processes, so `npm run test:slow` runs them. */
const SLOW = [
  'test/{durability,limits,package,runtimes}/**/*.test.ts',
  'test/cli/{classify,import,reading,services}.test.ts',
  'test/cases/knowledge-base.test.ts',
];

/** They mock a module, or keep a browser in one. Other files share their modules, which spares each a second of loading. */
const ISOLATED = ['test/{typed,playground}/**/*.test.ts'];

/** The same files test both runtimes, each started once. */
const api = (runtime: string) => ({
  test: {
    ...patience,
    name: runtime,
    isolate: false,
    include: ['test/api/**/*.test.ts'],
    globalSetup: `test/api/start-${runtime}.ts`,
  },
});

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          ...patience,
          name: 'main',
          isolate: false,
          include: ['test/**/*.test.ts'],
          exclude: ['test/api/**', ...SLOW, ...ISOLATED],
        },
      },
      { test: { ...patience, name: 'isolated', include: ISOLATED } },
      { test: { ...patience, name: 'slow', include: SLOW, globalSetup: 'test/package/compile.ts' } },
      api('node'),
      api('worker'),
    ],
  },
});
