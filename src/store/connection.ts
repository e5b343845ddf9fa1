// It uses the native module itself, because @libsql/client prepares every statement anew, and holds each one's
// arguments until the event loop's next turn.
import Libsql from 'libsql';
import { LRUCache } from 'lru-cache';
import type { SqlRow, SqlStatement, SqlValue } from '../sql/core/statement.ts';
import { type Column, isBusy, type Mode, REFRESH_SCHEMA } from './database.ts';
import { parseFileUrl } from './file-url.ts';

/** In megabytes. A command reads few pages twice, so a larger cache would only add to its peak. */
export const CACHE = { lasting: 64, command: 8 } as const;

export const writerSettings = (use: keyof typeof CACHE): string[] => [
  'PRAGMA journal_mode = WAL',
  'PRAGMA synchronous = FULL',
  `PRAGMA cache_size = -${1024 * CACHE[use]}`,
  // libSQL would sort all the facts of an import in memory.
  'PRAGMA temp_store = FILE',
];

const MAX_PREPARED = 500;
/** In characters of SQL and of the arguments that a statement was last run with. */
const PREPARED_SIZE = 2_000_000;

interface Prepared {
  readonly statement: Libsql.Statement;
  readonly hasRows: boolean;
}

function exact(value: SqlValue | bigint): SqlValue {
  if (typeof value !== 'bigint') return value;
  if (Number.isSafeInteger(Number(value))) return Number(value);
  throw new RangeError(`The integer ${value} is too large for a number.`);
}

/** A connection to a database file. Its calls block. */
export class Connection {
  readonly #path: string;
  readonly #settings: readonly string[];
  readonly #prepared = new LRUCache<string, Prepared>({ max: MAX_PREPARED, maxSize: PREPARED_SIZE });
  #native: Libsql.Database;
  /** The settings wait for the first batch, since they may meet a lock too. */
  #isConfigured = false;

  constructor(url: string, settings: readonly string[]) {
    const file = parseFileUrl(url);
    // To ignore `?mode=ro` would be to write where the user forbade it.
    if (!file?.isPlain) throw new Error('A file: URL has a path, and no host, query or fragment.');
    this.#path = file.path;
    this.#settings = settings;
    this.#native = new Libsql(this.#path);
  }

  batch(statements: readonly SqlStatement[], mode: Mode): SqlRow[][] {
    return this.#inTransaction(mode, () => statements.map(({ sql, args }) => this.#run(sql, args)));
  }

  describe(queries: readonly string[]): Column[][] {
    return this.#inTransaction('read', () => {
      this.#run(REFRESH_SCHEMA);
      return queries.map((query) => {
        const statement = this.#native.prepare(query);
        statement.all([]);
        return statement.columns().map(({ name, type }) => ({ name, type: type ?? '' }));
      });
    });
  }

  close(): void {
    this.#prepared.clear();
    if (this.#native.open) this.#native.close();
  }

  #inTransaction<T>(mode: Mode, work: () => T): T {
    if (!this.#native.open) throw new Error('The database is closed.');
    try {
      if (!this.#isConfigured) for (const setting of this.#settings) this.#run(setting);
      this.#isConfigured = true;
      this.#run(mode === 'read' ? 'BEGIN TRANSACTION READONLY' : 'BEGIN IMMEDIATE');
      const result = work();
      this.#run('COMMIT');
      return result;
    } catch (error) {
      if (this.#native.inTransaction) this.#run('ROLLBACK');
      // After SQLITE_BUSY, the connection would report later writes as done and never save them.
      if (isBusy(error)) this.#reconnect();
      throw error;
    }
  }

  #reconnect(): void {
    const next = new Libsql(this.#path);
    this.close();
    this.#native = next;
    this.#isConfigured = false;
  }

  #run(sql: string, args: readonly SqlValue[] = []): SqlRow[] {
    const prepared = this.#prepared.get(sql) ?? this.#prepare(sql);
    // One that fails is not kept.
    this.#prepared.delete(sql);
    const { statement, hasRows } = prepared;
    const rows = hasRows ? (statement.all(args) as (SqlValue | bigint)[][]) : (statement.run(args), []);
    const size = args.reduce((sum: number, arg) => sum + (typeof arg === 'string' ? arg.length : 0), sql.length);
    this.#prepared.set(sql, prepared, { size });
    return rows.map((row) => row.map(exact));
  }

  #prepare(sql: string): Prepared {
    const statement = this.#native.prepare(sql);
    const hasRows = statement.reader;
    return { statement: hasRows ? statement.raw(true).safeIntegers(true) : statement, hasRows };
  }
}
