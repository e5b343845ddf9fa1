import { execFileSync } from 'node:child_process';

/** The examples import the package by its name, which leads to the build. The commands then run from its bundle. */
export function setup() {
  execFileSync(process.execPath, ['scripts/compile.js']);
}
