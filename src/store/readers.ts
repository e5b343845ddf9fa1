// libSQL runs a query on the calling thread and cannot be stopped there, so a server reads through processes that it can kill.
import { type ChildProcess, fork } from 'node:child_process';
import { OntoliteError } from '../logic/errors.ts';
import { limits, outOfTime } from '../logic/limits.ts';
import type { SqlRow, SqlStatement } from '../sql/core/statement.ts';
import { type Database, translate } from './database.ts';
import { programAt } from './programs.ts';
import { type Reply, resultsOf } from './replies.ts';

const MAX_READERS = 8;
/** A read waits this long for a busy reader before another is started. Most are free again much sooner. */
const PATIENCE_MS = 100;
const IDLE_MS = 60_000;

class OutOfTime extends Error {}

interface Job {
  readonly statements: readonly SqlStatement[];
  readonly resolve: (reply: Reply) => void;
  readonly reject: (error: Error) => void;
}

interface Reader {
  readonly child: ChildProcess;
  isReady?: boolean;
  job?: Job | undefined;
  /** Kills it at its job's deadline, or when it has long had none. */
  timer?: NodeJS.Timeout;
}

/** The reading processes of one database file. */
export class Readers {
  readonly #url: string;
  readonly #readers = new Set<Reader>();
  readonly #waiting: Job[] = [];
  #growth: NodeJS.Timeout | undefined;

  constructor(url: string) {
    this.#url = url;
    this.#start();
  }

  /** For one request. It keeps at most one reader busy, and none once it has run out of time. */
  lend(writer: Database): Database {
    let queue: Promise<unknown> = Promise.resolve();
    let isOutOfTime = false;
    const read = async (statements: readonly SqlStatement[]): Promise<SqlRow[][]> => {
      if (isOutOfTime) throw outOfTime();
      try {
        return await this.#read(statements);
      } catch (error) {
        isOutOfTime = error instanceof OutOfTime;
        throw isOutOfTime ? outOfTime() : translate(error);
      }
    };
    return {
      batch(statements, mode) {
        if (mode !== 'read') return writer.batch(statements, mode);
        const turn = queue.then(() => read(statements));
        queue = turn.catch(() => {});
        return turn;
      },
      describe: (queries) => writer.describe(queries),
      close: () => {},
    };
  }

  close(): void {
    const closed = new OntoliteError('UNAVAILABLE', 'The server is stopping.');
    for (const job of this.#waiting.splice(0)) job.reject(closed);
    for (const reader of this.#readers) this.#stop(reader, closed);
    clearTimeout(this.#growth);
  }

  async #read(statements: readonly SqlStatement[]): Promise<SqlRow[][]> {
    const reply = await new Promise<Reply>((resolve, reject) => {
      this.#waiting.push({ statements, resolve, reject });
      this.#assign();
    });
    return resultsOf(reply);
  }

  #assign(): void {
    if (this.#readers.size === 0 && this.#waiting.length > 0) this.#start();
    for (const reader of this.#readers) {
      if (!reader.isReady || reader.job || !(reader.job = this.#waiting.shift())) continue;
      clearTimeout(reader.timer);
      reader.timer = setTimeout(() => this.#stop(reader, new OutOfTime()), limits.querySeconds * 1000);
      reader.child.send(reader.job.statements);
    }
    const [oldest] = this.#waiting;
    if (!oldest || this.#readers.size >= MAX_READERS) return;
    this.#growth ??= setTimeout(() => {
      this.#growth = undefined;
      const areAllBusy = this.#readers.values().every(({ job }) => job);
      if (this.#waiting[0] === oldest && areAllBusy && this.#readers.size < MAX_READERS) this.#start();
      this.#assign();
    }, PATIENCE_MS);
  }

  #start(): void {
    // It needs no secret, and none of the server's flags, such as a debugger's port.
    const child = fork(programAt('reader'), [this.#url], {
      env: Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.endsWith('_TOKEN'))),
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    const reader: Reader = { child };
    this.#readers.add(reader);
    child.on('error', (error) => this.#stop(reader, error));
    child.on('exit', (code, signal) => this.#stop(reader, new Error(`A reader ended with ${signal ?? code}.`)));
    child.on('message', (reply: Reply | 'ready') => {
      if (!this.#readers.has(reader)) return;
      if (reply === 'ready') reader.isReady = true;
      else reader.job!.resolve(reply);
      reader.job = undefined;
      clearTimeout(reader.timer);
      reader.timer = setTimeout(() => this.#readers.size > 1 && this.#stop(reader), IDLE_MS);
      this.#assign();
    });
  }

  #stop(reader: Reader, reason = new Error('A reader was stopped.')): void {
    if (!this.#readers.delete(reader)) return;
    clearTimeout(reader.timer);
    reader.child.kill('SIGKILL');
    // If readers cannot start, each attempt fails one read, so that none waits for ever.
    (reader.isReady ? reader.job : this.#waiting.shift())?.reject(reason);
    this.#assign();
  }
}
