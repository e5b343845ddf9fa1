import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';

const HEAP = new URL('../../src/cli/heap.ts', import.meta.url);

/** Its megabytes after each stage of a reading whose objects all stay. The flag is global, so it takes a process. */
function youngGenerationAfter(bytesRead: number[]): number[] {
  const program = `
    import { getHeapSpaceStatistics } from 'node:v8';
    import { fitYoungGeneration } from ${JSON.stringify(HEAP)};
    const kept = [];
    const sizes = ${JSON.stringify(bytesRead)}.map((bytes) => {
      for (let chunk = 0; chunk < 200; chunk++) {
        fitYoungGeneration(bytes);
        kept.push(Array.from({ length: 10_000 }, (_, at) => ({ at })));
      }
      return getHeapSpaceStatistics().find((space) => space.space_name === 'new_space').space_size / 2 ** 20;
    });
    console.log(JSON.stringify(sizes));`;
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module'], { input: program, encoding: 'utf8' }));
}

test('the young generation stays small for an ontology, and grows once the input is long', () => {
  const [held, released] = youngGenerationAfter([10_000_000, 60_000_000]);
  expect(held).toBeLessThanOrEqual(16);
  expect(released).toBeGreaterThan(16);
});
