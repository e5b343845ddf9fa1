import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { invalidInput } from '../logic/errors.ts';
import { databaseFile } from './database.ts';

/** The file appears whole or not at all, and an older one stays until then. */
export async function save(
  chunks: AsyncIterable<string | Uint8Array>,
  path: string,
  signal: AbortSignal,
): Promise<void> {
  const old = await stat(path).catch(() => undefined);
  // A device or a named pipe must not be replaced.
  if (old && !old.isFile()) return pipeline(chunks, createWriteStream(path), { signal });
  const [target, database] = [old ? await realpath(path) : path, databaseFile()];
  if (database !== undefined && target === (await realpath(database))) throw invalidInput('It is the database itself.');
  const draft = join(dirname(target), `.ontolite-${randomUUID()}`);
  try {
    await pipeline(chunks, createWriteStream(draft, { flags: 'wx', mode: old?.mode, flush: true }), { signal });
    await rename(draft, target);
  } finally {
    await rm(draft, { force: true });
  }
}
