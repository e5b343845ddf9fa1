import DataLoader from 'dataloader';
import type { Scope } from '../../formats/common/document.ts';
import { withLabels } from '../../formats/text/quoted-labels.ts';
import { memo } from '../../logic/collections.ts';
import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import type { CheckedMapping } from '../../logic/mappings.ts';
import type { Fetch, Read, SqlRow } from '../../sql/core/statement.ts';
import { type Database, GuardFailure, hasCode, PageSize, pause } from '../../store/database.ts';
import { checkFormat } from '../../store/format.ts';
import { type Header, readAxioms, readState, type State } from '../../store/state.ts';
import { isLive } from '../../theory/mapped-predicates.ts';
import type { AxiomRow, Tbox } from '../../theory/tbox.ts';
import type { Theory } from '../../theory/theory.ts';
import { StoredLabels } from './labels.ts';
import { withRowsFromElsewhere } from './elsewhere.ts';
import { Snapshot, type SnapshotCache, type TboxCell } from './snapshot.ts';

const MAX_ATTEMPTS = 100;
const MAX_READS_AT_ONCE = 200;

/** The state that some work was planned on has been left behind. */
class Stale extends Error {}

interface Reply {
  readonly header: Header;
  readonly snapshot: Snapshot;
  readonly rows: readonly SqlRow[];
}

/** One attempt at some work. All that it reads from the database is of one revision, or it is abandoned. */
export class View {
  readonly snapshot: Snapshot;
  readonly session: Session;
  readonly labels: StoredLabels;
  #header: Header | undefined;
  #hasRead = false;
  #supplying: Fetch | undefined;

  constructor(session: Session, snapshot: Snapshot, header?: Header) {
    this.session = session;
    this.snapshot = snapshot;
    this.labels = new StoredLabels(session);
    this.#header = header;
  }

  async theory(): Promise<Theory> {
    if (!this.snapshot.theory) await this.session.loadAxioms(this.snapshot);
    return this.snapshot.theory!;
  }

  async scope(): Promise<Scope> {
    return { names: this.snapshot.names, kindOf: (await this.theory()).kindOf, labels: this.labels };
  }

  /** Runs a parser of the texts, with the labels that it turns out to need. */
  async parse<T>(texts: readonly string[], read: (scope: Scope) => T): Promise<T> {
    const scope = await this.scope();
    return withLabels(this.labels, texts, () => read(scope));
  }

  /** Also shows that the snapshot is current. It costs nothing once something has been fetched. */
  async header(): Promise<Header> {
    if (!this.#header) this.confirm((await this.session.send(undefined)).header);
    return this.#header!;
  }

  /** As `header`, but all that is read from now on is of that revision too. */
  async pin(): Promise<Header> {
    const header = await this.header();
    this.#hasRead = true;
    return header;
  }

  async fetch<T>(read: Read<T>): Promise<T> {
    if (read.statement.requests) return (this.#supplying ??= withRowsFromElsewhere((one) => this.fetch(one)))(read);
    const { header, rows } = await this.session.send(read);
    if (this.#hasRead && header.revision !== this.#header!.revision) throw new Stale();
    this.confirm(header);
    this.#hasRead = true;
    return read.decode(rows);
  }

  /** All the rows of a list, in pages as large as the database will send. `count` says how many have been read. */
  async *fetchAll<T>(
    most: number,
    read: (limit: number, last: T | undefined, count: number) => Read<T[]>,
  ): AsyncGenerator<T[]> {
    const size = new PageSize(most);
    for (let last: T | undefined, count = 0; ; count += size.rows) {
      const rows = await size.fit((limit) => this.fetch(read(limit, last, count)));
      yield rows;
      if (rows.length < size.rows) return;
      last = rows.at(-1);
    }
  }

  confirm(header: Header): void {
    if (!this.snapshot.describes(header)) throw new Stale();
    this.#header = header;
  }

  /** For a write, whose own guard has shown that it was planned on the current state. */
  settle(header: Header): void {
    this.#header = header;
  }
}

/** Gives a further database that the configuration names. */
export type OtherDatabases = (name: string) => Database | undefined;

/** The way to one knowledge base. Reads that start together share a round trip. */
export class Session {
  readonly name: string;
  readonly database: Database;
  readonly author: () => string;
  /** Throws if the writer may not touch mappings, whose SQL can read any table. */
  beforeMappingChange: () => void = () => {};
  readonly #cache: SnapshotCache;
  readonly #sources: OtherDatabases;
  readonly #loading = new Map<TboxCell, Promise<void>>();
  readonly #reads = new DataLoader((reads: readonly { read: Read<unknown> | undefined }[]) => this.#sendAll(reads), {
    cache: false,
    maxBatchSize: MAX_READS_AT_ONCE,
  });

  constructor(name: string, database: Database, cache: SnapshotCache, sources: OtherDatabases, author: () => string) {
    this.author = author;
    this.#sources = sources;
    this.name = name;
    this.database = database;
    this.#cache = cache;
  }

  /** Does the work on the cached snapshot, and again whenever that turns out to be stale. */
  async run<T>(work: (view: View) => Promise<T>): Promise<T> {
    for (let attempt = 0, mustRefresh = false; attempt < MAX_ATTEMPTS; attempt++) {
      if (attempt > 1) await pause(attempt);
      const cached = mustRefresh ? undefined : this.#cache.get(this.name);
      const fresh = cached ? undefined : await this.send(undefined);
      const view = new View(this, cached ?? fresh!.snapshot, fresh?.header);
      try {
        const result = await Promise.resolve(view)
          .then(work)
          .catch(async (error: unknown) => {
            // A complaint about the input may only be due to a prefix or an axiom that this isolate has not seen.
            if (error instanceof OntoliteError && !['UNAVAILABLE', 'KB_NOT_FOUND'].includes(error.code))
              await view.header();
            throw error;
          });
        await view.header();
        return result;
      } catch (error) {
        if (!(error instanceof Stale || error instanceof GuardFailure)) throw error;
        mustRefresh = error instanceof GuardFailure;
      }
    }
    throw new OntoliteError('CONFLICT', 'The knowledge base keeps changing. Nothing was done; try again.');
  }

  /** The database that a mapping reads. */
  source(name: string | undefined): Database {
    this.beforeMappingChange();
    const database = name === undefined ? this.database : this.#sources(name);
    if (database) return database;
    throw invalidInput(`No database ${JSON.stringify(name)} is configured. Set SOURCE_<NAME>_URL.`);
  }

  /** Names the cause, if it is a newer format or a mapping that no longer runs. */
  async explain(error: unknown): Promise<never> {
    if (hasCode(error, /^SQL/)) await checkFormat(this.database);
    const mappings = this.#cache.get(this.name)?.cell.tbox?.mappings.filter(isLive) ?? [];
    return explainFailure(
      error,
      this.database,
      mappings.map(({ mapping }) => mapping),
    );
  }

  send(read: Read<unknown> | undefined): Promise<Reply> {
    return this.#reads.load({ read });
  }

  /** Takes in the state that a batch has read, given the snapshot that it was read against. */
  adopt(state: State | undefined, known: Snapshot | undefined, written?: Tbox): Snapshot {
    if (!state) {
      this.#cache.delete(this.name);
      throw new OntoliteError('KB_NOT_FOUND', `There is no knowledge base ${JSON.stringify(this.name)}.`);
    }
    if (!state.schema) return known!;
    const snapshot = new Snapshot(state, known, written);
    this.#cache.set(this.name, snapshot);
    return snapshot;
  }

  loadAxioms({ header, cell }: Snapshot): Promise<void> {
    const load = async (): Promise<void> => {
      const rows: AxiomRow[] = [];
      for (let more = true; more;) {
        const read = readAxioms(header.id, rows.at(-1)?.[0] ?? 0);
        const reply = await this.send(read);
        if (reply.header.id !== header.id || reply.header.tboxRevision !== header.tboxRevision) throw new Stale();
        const page = read.decode(reply.rows);
        for (const row of page.rows) rows.push(row);
        more = page.hasMore;
      }
      cell.rows = rows;
    };
    return memo(this.#loading, cell, () => load().finally(() => this.#loading.delete(cell)));
  }

  async #sendAll(requests: readonly { read: Read<unknown> | undefined }[]): Promise<(Reply | Error)[]> {
    const known = this.#cache.get(this.name);
    const state = readState(this.name, known?.header);
    const statements = requests.flatMap(({ read }) => read?.statement ?? []);
    let results: SqlRow[][];
    try {
      results = await this.database.batch([state.statement, ...statements], 'read');
    } catch (error) {
      // The fault may lie with one read alone.
      if (requests.length === 1 || (error instanceof OntoliteError && error.code === 'UNAVAILABLE'))
        return this.explain(error);
      const alone = requests.map((request) => this.#sendAll([request]).catch((failure: Error) => [failure]));
      return (await Promise.all(alone)).flat();
    }
    const current = state.decode(results.shift()!);
    const snapshot = this.adopt(current, known);
    return requests.map(({ read }) => ({ header: current!.header, snapshot, rows: read ? results.shift()! : [] }));
  }
}

/** A table or a column may have been dropped since its mapping was checked. Then the error names the mapping. */
export async function explainFailure(
  error: unknown,
  database: Database,
  mappings: readonly CheckedMapping[],
): Promise<never> {
  if (mappings.length === 0 || !hasCode(error, /^SQL/)) throw error;
  const { findBroken } = await import('../../store/sources/check.ts');
  throw (await findBroken(database, mappings)) ?? error;
}
