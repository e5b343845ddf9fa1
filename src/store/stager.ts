// libSQL works on the calling thread. With a thread of its own for staging, an import reads on while facts are stored.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { type Database, whileBusy } from './database.ts';
import { PATIENCE_MS } from './embedded.ts';
import { programAt } from './programs.ts';
import { type Reply, resultsOf } from './replies.ts';

/** The embedded database at `url`, for one import at a time. The thread starts with the first batch for it. */
export function withStager(database: Database, url: string): Database {
  let thread: Worker | undefined;
  return {
    batch(statements, mode) {
      if (mode !== 'staging') return database.batch(statements, mode);
      return whileBusy(PATIENCE_MS, async () => {
        thread ??= new Worker(programAt('stager-thread'), { workerData: url, execArgv: [] });
        thread.postMessage(statements);
        const [reply] = (await once(thread, 'message')) as [Reply];
        return resultsOf(reply);
      });
    },
    describe: (queries) => database.describe(queries),
    close() {
      // Terminating it in the middle of a statement would abort the process.
      thread?.postMessage('close');
      database.close();
    },
  };
}
