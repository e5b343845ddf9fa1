// The process that runs reads on an embedded database for a server. See readers.ts.
import { Worker } from 'node:worker_threads';
import type { SqlStatement } from '../sql/core/statement.ts';
import { Connection } from './connection.ts';
import { replyTo } from './replies.ts';

const SETTINGS = ['PRAGMA query_only = 1', 'PRAGMA cache_size = -65536', 'PRAGMA busy_timeout = 5000'];

// A query blocks this thread, so another has to notice that the server was killed.
const WATCHDOG = `setInterval(() => process.ppid === ${process.ppid} || process.kill(process.pid, 'SIGKILL'), 500)`;
new Worker(WATCHDOG, { eval: true }).unref();

// A terminal signals the whole group, and the server still has requests to finish.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});

const connection = new Connection(process.argv[2]!, SETTINGS);

process.on('message', (statements: SqlStatement[]) =>
  process.send!(replyTo(() => connection.batch(statements, 'read'))),
);
process.send!('ready');
