// The thread that stages the facts of an import. See stager.ts.
import { parentPort, workerData } from 'node:worker_threads';
import type { SqlStatement } from '../sql/core/statement.ts';
import { Connection, writerSettings } from './connection.ts';
import { replyTo } from './replies.ts';

// With the usual 1,000 pages, the log would be copied back after each chunk.
const SETTINGS = [...writerSettings('command'), 'PRAGMA wal_autocheckpoint = 16384'];

const port = parentPort!;
let connection: Connection | undefined;

port.on('message', (statements: SqlStatement[] | 'close') => {
  if (statements === 'close') return port.close();
  const reply = replyTo(() =>
    (connection ??= new Connection(workerData as string, SETTINGS)).batch(statements, 'staging'),
  );
  port.postMessage(reply);
});
