import type { Database } from '../../store/database.ts';
import type { Log } from './log.ts';

const MAX_FAULTS = 5;
const MAX_CAUSES = 5;
const MAX_TEXT = 4000;

const rounded = (ms: number): number => Math.round(ms * 10) / 10;

/** Only messages and stacks: an error's other properties may hold a request with its headers. */
function causesOf(error: unknown): string[] {
  const causes: string[] = [];
  for (let next = error; next !== undefined && causes.length < MAX_CAUSES; next = (next as Error | null)?.cause)
    // Drizzle puts a statement's arguments, which are users' data, in its message.
    causes.push(
      (next instanceof Error ? (next.stack ?? next.message) : JSON.stringify(next))
        .replace(/\nparams: [^]*/, '')
        .slice(0, MAX_TEXT),
    );
  return causes;
}

/** What became of one request, for its log line and its headers. */
export class Trace {
  readonly id: string;
  caller: string | undefined;
  readonly #request: Request;
  readonly #log: Log;
  readonly #start = performance.now();
  readonly #codes = new Set<string>();
  readonly #faults = new Set<unknown>();
  #trips = 0;
  #open = 0;
  #busySince = 0;
  #databaseMs = 0;

  constructor(request: Request, log: Log) {
    const given = request.headers.get('x-request-id') ?? '';
    this.id = /^[\w.:-]{1,64}$/.test(given) ? given : crypto.randomUUID();
    this.#request = request;
    this.#log = log;
  }

  get elapsedMs(): number {
    return performance.now() - this.#start;
  }

  /** `fault` is what the client is not told. */
  failed(code: string, fault?: unknown): void {
    this.#codes.add(code);
    if (fault === undefined || this.#faults.has(fault) || this.#faults.size >= MAX_FAULTS) return;
    this.#faults.add(fault);
    this.#log('error', { requestId: this.id, code, causes: causesOf(fault) });
  }

  timed(database: Database): Database {
    return {
      batch: (statements, mode) => this.#time(() => database.batch(statements, mode)),
      describe: (queries) => this.#time(() => database.describe(queries)),
      close: () => database.close(),
    };
  }

  /** The query string and the body are left out of the log: they hold users' data. */
  finish({ headers, status }: Response): void {
    const [ms, databaseMs] = [rounded(this.elapsedMs), rounded(this.#databaseMs)];
    headers.set('x-request-id', this.id);
    headers.set('server-timing', `total;dur=${ms}, db;dur=${databaseMs};desc="round trips: ${this.#trips}"`);
    this.#log('info', {
      requestId: this.id,
      method: this.#request.method,
      path: new URL(this.#request.url).pathname.slice(0, MAX_TEXT),
      status,
      caller: this.caller,
      codes: this.#codes.size > 0 ? [...this.#codes] : undefined,
      ms,
      databaseMs,
      roundTrips: this.#trips,
    });
  }

  /** Calls that overlap count once. */
  async #time<T>(call: () => Promise<T>): Promise<T> {
    this.#trips++;
    if (this.#open++ === 0) this.#busySince = performance.now();
    try {
      return await call();
    } finally {
      if (--this.#open === 0) this.#databaseMs += performance.now() - this.#busySince;
    }
  }
}
