// npm run bench -- [names] [--data folder] [--keep folder] [--rounds n] [--cpu]. See docs/performance.md.
import { availableParallelism, cpus, loadavg } from 'node:os';
import { options } from './support/options.ts';

const NAMES = [
  'trips',
  'rewriting',
  'cold',
  'scaling',
  'rules',
  'equality',
  'cases',
  'paging',
  'classification',
  'import',
  'axiom',
  'mappings',
  'queries',
  'worker',
  'large',
];

const unknown = options.names.find((name) => !NAMES.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". There are: ${NAMES.join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.versions.node}, ${availableParallelism()} × ${cpus()[0]?.model}`);
console.log(`${options.data ? 'Public' : 'Generated'} data; medians of ${options.cpu ? 'CPU' : 'elapsed'} time`);
for (const name of options.names.length > 0 ? options.names : NAMES) {
  console.log(`\n## ${name} (load ${loadavg()[0]!.toFixed(1)})`);
  await ((await import(`./${name}.ts`)) as { run(): Promise<void> }).run();
}
