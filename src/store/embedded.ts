import { OntoliteError } from '../logic/errors.ts';
import { type CACHE, Connection, writerSettings } from './connection.ts';
import { type Database, whileBusy } from './database.ts';

/** How long to wait for another process's write. */
export const PATIENCE_MS = 60_000;

/** A database in a `file:` on this machine. */
export function openEmbedded(url: string, use: keyof typeof CACHE = 'lasting'): Database {
  let connection: Connection;
  try {
    connection = new Connection(url, writerSettings(use));
  } catch (cause) {
    const advice = 'Check that its folder exists and can be written to.';
    throw new OntoliteError('UNAVAILABLE', `The database ${url} cannot be opened. ${advice}`, {}, { cause });
  }
  return {
    batch: (statements, mode) => whileBusy(PATIENCE_MS, async () => connection.batch(statements, mode)),
    describe: (queries) => whileBusy(PATIENCE_MS, async () => connection.describe(queries)),
    close: () => connection.close(),
  };
}
