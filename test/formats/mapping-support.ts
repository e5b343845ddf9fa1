import type { Format } from '../../src/formats/common/formats.ts';
import { readDocument } from '../../src/formats/read.ts';
import { OntoliteError } from '../../src/logic/errors.ts';

export const BASE = 'http://example.org/t#';
export const NAMES = { base: BASE, prefixes: new Map([['ex', 'http://ex.org/']]) };

export async function read(text: string, format?: Format) {
  const [part] = await Array.fromAsync(
    readDocument(text, { names: NAMES, kindOf: () => undefined, blankPrefix: 'b', format }),
  );
  return part!;
}

export async function failure(run: () => unknown) {
  try {
    await run();
  } catch (error) {
    if (error instanceof OntoliteError) return { code: error.code, message: error.message, ...error.details };
    throw error;
  }
  throw new Error('It did not fail.');
}
