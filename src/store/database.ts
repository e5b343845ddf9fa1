import { invalidInput, OntoliteError } from '../logic/errors.ts';
import { BAD_VALUE, type Read, REFUSAL, type SqlRow, type SqlStatement } from '../sql/core/statement.ts';

/** `staging` is a write that its sender does not wait for. */
export type Mode = 'read' | 'write' | 'staging';

export interface Column {
  readonly name: string;
  /** As declared in its table, or '' for an expression. */
  readonly type: string;
}

/** A libSQL database. Each batch is one transaction and one round trip. */
export interface Database {
  batch(statements: readonly SqlStatement[], mode: Mode): Promise<SqlRow[][]>;
  /** The columns of each query. The queries are run, in one batch, so they should ask for no rows. */
  describe(queries: readonly string[]): Promise<Column[][]>;
  close(): void;
}

export type GuardReason = 'stale' | 'inconsistent';

/** A write's own guard has rolled it back. */
export class GuardFailure extends Error {
  readonly reason: GuardReason;

  constructor(reason: GuardReason) {
    super(`The write was ${reason}.`);
    this.reason = reason;
  }
}

/** The result would be more than a libSQL server sends. */
export class TooLarge extends OntoliteError {
  constructor(cause: unknown) {
    super('LIMIT_EXCEEDED', 'The result is too large for the database to send. Ask for a smaller page.', {}, { cause });
  }
}

/** How many rows to ask for at once. It shrinks whenever the database will not send so many. */
export class PageSize {
  rows: number;

  constructor(rows: number) {
    this.rows = rows;
  }

  async fit<T>(read: (rows: number) => Promise<T>): Promise<T> {
    for (; ; this.rows = Math.ceil(this.rows / 4))
      try {
        return await read(this.rows);
      } catch (error) {
        if (!(error instanceof TooLarge) || this.rows <= 1) throw error;
      }
  }
}

/** A statement has met a value that it cannot handle exactly. */
export class Refused extends OntoliteError {
  constructor(what: string) {
    super('UNSUPPORTED', `${what} is not supported in SPARQL queries.`);
  }
}

export function hasCode(error: unknown, code: RegExp): boolean {
  return error instanceof Error && 'code' in error && code.test(String(error.code));
}

/** The cause may hold the database's address, so it goes to the log and not to the user. */
export function translate(error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof OntoliteError) return error;
  const guard = /CHECK constraint failed: ontolite_(stale|inconsistent)/.exec(error.message);
  if (guard) return new GuardFailure(guard[1] as GuardReason);
  const bad = error.message.split(BAD_VALUE)[1]?.split(';')[0];
  if (bad && /^([0-9A-F]{2})+$/.test(bad)) {
    const [mapping, value, wanted] = JSON.parse(decodeURIComponent(bad.replace(/../g, '%$&'))) as string[];
    return invalidInput(
      `The mapping "${mapping}" gives ${value}, which is not a valid ${wanted}. Mend the row, or leave it out in the source.`,
    );
  }
  const refused = error.message.split(REFUSAL)[1];
  if (refused) return new Refused(refused.split(';')[0]!);
  if (hasCode(error, /TOOBIG|TOO_LARGE/)) return new TooLarge(error);
  if (hasCode(error, /^SQLITE_(NOTADB|CORRUPT)/))
    return new OntoliteError('UNAVAILABLE', 'The file is not a libSQL database, or is damaged.', {}, { cause: error });
  if (hasCode(error, /^SQLITE_(ERROR|CONSTRAINT|UNKNOWN)|^SQL_(PARSE|INPUT)_ERROR/)) return error;
  return new OntoliteError('UNAVAILABLE', 'The database is not available. Try again.', {}, { cause: error });
}

/** A write may have been committed although its reply never came. */
export function unconfirmed(error: unknown): unknown {
  if (!(error instanceof OntoliteError) || error.code !== 'UNAVAILABLE') return error;
  const message = `${error.message} The write was saved whole or not at all; the change log shows which.`;
  return new OntoliteError('UNAVAILABLE', message, {}, { cause: error.cause });
}

/** Columns are reported from a connection's cached schema, which only running a statement brings up to date. */
export const REFRESH_SCHEMA = 'SELECT 1 FROM sqlite_schema LIMIT 1';

export const readHasRows = (statement: SqlStatement): Read<boolean> => ({
  statement,
  decode: ({ length }) => length > 0,
});

export const isBusy = (error: unknown): boolean => hasCode(error, /^SQLITE_(BUSY|LOCKED)/);

/** A batch that met a lock has been rolled back, so it can be sent again. */
export async function whileBusy<T>(patienceMs: number, work: () => Promise<T>): Promise<T> {
  const deadline = Date.now() + patienceMs;
  for (let attempt = 1; ; attempt++)
    try {
      return await work();
    } catch (error) {
      if (!isBusy(error) || Date.now() > deadline) throw translate(error);
      await pause(attempt);
    }
}

export const pause = (attempt: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, Math.random() * Math.min(2 ** attempt, 250)));
