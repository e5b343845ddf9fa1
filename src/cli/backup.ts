import { createReadStream, existsSync } from 'node:fs';
import { access } from 'node:fs/promises';
import { addAbortSignal, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { pathToFileURL } from 'node:url';
import { createGzip } from 'node:zlib';
import { type Client, createClient } from '@libsql/client';
import { decode } from '../formats/common/decode.ts';
import { rereadOutdated } from '../kb/upgrade.ts';
import { OntoliteError } from '../logic/errors.ts';
import { backUp } from '../store/backup.ts';
import { restore } from '../store/restore.ts';
import { about } from './about.ts';
import { configuredUrl, databaseFile, warnOf, withDatabase } from './database.ts';
import { stopSignal } from './failures.ts';
import { save } from './save.ts';
import { counted, say, warn } from './terminal.ts';

const STANDARD_STREAM = '-';

/** A backup is often made before an upgrade, so it leaves the database in the format that it has. */
function connect(): Client {
  const file = databaseFile();
  if (file !== undefined && !existsSync(file))
    throw new OntoliteError('KB_NOT_FOUND', `There is no database at ${file}. Set LIBSQL_URL.`);
  const authToken = process.env['LIBSQL_AUTH_TOKEN']?.trim();
  try {
    return createClient(
      file === undefined
        ? { url: configuredUrl()!, ...(authToken && { authToken }) }
        : { url: pathToFileURL(file).href },
    );
  } catch (cause) {
    throw new OntoliteError('UNAVAILABLE', 'The database cannot be opened. Check LIBSQL_URL.', {}, { cause });
  }
}

export async function backUpTo(path: string): Promise<void> {
  const [client, signal] = [connect(), stopSignal()];
  const lines = backUp(client);
  try {
    // Unlike other output, a backup that was not read to its end is a failure.
    if (path === STANDARD_STREAM) return await pipeline(lines, process.stdout, { end: false, signal });
    await save(path.endsWith('.gz') ? Readable.from(lines).compose(createGzip()) : lines, path, signal);
    say(`Saved the backup as ${path}.`);
  } catch (error) {
    if (signal.aborted) throw signal.reason;
    throw error instanceof OntoliteError ? error : about(path === STANDARD_STREAM ? 'standard output' : path, error);
  } finally {
    client.close();
  }
}

/** Node's readline would read a thousand lines ahead, and each may have a megabyte. */
async function* linesOf(path: string, signal: AbortSignal): AsyncGenerator<string> {
  const bytes = addAbortSignal(signal, path === STANDARD_STREAM ? process.stdin : createReadStream(path));
  let line = '';
  for await (const text of decode(bytes, { warn })) {
    const [first, ...others] = text.replaceAll('\r', '').split('\n');
    line += first;
    for (const next of others) {
      yield line;
      line = next;
    }
  }
  yield line;
}

export async function restoreFrom(path: string, { replace = false }): Promise<void> {
  const signal = stopSignal();
  try {
    if (path !== STANDARD_STREAM) await access(path);
    await withDatabase(async ({ database, ontolite }) => {
      await restore(database, linesOf(path, signal), { replace });
      warnOf(await rereadOutdated(database));
      say(`Restored ${counted((await ontolite.kbs()).length, 'knowledge base')}.`);
    });
  } catch (error) {
    if (signal.aborted) throw signal.reason;
    throw error instanceof OntoliteError ? error : about(path, error);
  }
}
