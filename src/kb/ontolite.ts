import { memo } from '../logic/collections.ts';
import { invalidInput, OntoliteError } from '../logic/errors.ts';
import { isAbsoluteIri } from '../logic/terms.ts';
import { createKb, DEFAULT_BASE, DEFAULT_KB, dropKb, type InconsistencyPolicy, listKbs } from '../store/catalog.ts';
import type { Database } from '../store/database.ts';
import { checkFormat } from '../store/format.ts';
import { KnowledgeBase } from './knowledge-base.ts';
import { type OtherDatabases, Session } from './state/session.ts';
import { SnapshotCache } from './state/snapshot.ts';

/** Names go into URLs and command lines. */
const KB_NAME = /^[A-Za-z0-9_][A-Za-z0-9_.-]{0,63}$/;

export interface KbSettings {
  readonly base?: string | null | undefined;
  readonly onInconsistency?: InconsistencyPolicy | undefined;
  /** Whether two names are two individuals unless they are stated to be the same. They are by default. */
  readonly uniqueNames?: boolean | undefined;
}

/** The knowledge bases of one migrated database. A Worker makes one for each request, and shares only the cache. */
export class Ontolite {
  /** Who the change log names for the writes that follow. */
  author = 'local';
  readonly #database: Database;
  readonly #cache: SnapshotCache;
  readonly #sources: OtherDatabases;
  readonly #sessions = new Map<string, Session>();
  readonly #opened = new Map<string, KnowledgeBase>();

  constructor(database: Database, cache = new SnapshotCache(), sources: OtherDatabases = () => undefined) {
    this.#sources = sources;
    this.#database = database;
    this.#cache = cache;
  }

  /** It costs no round trip. If there is no such knowledge base, each of its methods fails with KB_NOT_FOUND. */
  kb(name = DEFAULT_KB): KnowledgeBase {
    return memo(this.#opened, name, () => new KnowledgeBase(this.session(name)));
  }

  /** @internal */
  session(name: string): Session {
    if (!KB_NAME.test(name))
      throw new OntoliteError('KB_NOT_FOUND', `There is no knowledge base ${JSON.stringify(name)}.`);
    return memo(
      this.#sessions,
      name,
      () => new Session(name, this.#database, this.#cache, this.#sources, () => this.author),
    );
  }

  async kbs(): Promise<KnowledgeBase[]> {
    return (await listKbs(this.#database)).filter((name) => this.isListed(name)).map((name) => this.kb(name));
  }

  /** @internal */
  protected isListed(_name: string): boolean {
    return true;
  }

  async createKb(name: string, settings: KbSettings = {}): Promise<KnowledgeBase> {
    const base = settings.base ?? DEFAULT_BASE;
    if (!KB_NAME.test(name))
      throw invalidInput(
        'A name has up to 64 ASCII letters, digits, "_", "-" and ".", and starts with neither of the last two.',
      );
    if (!isAbsoluteIri(base)) throw invalidInput(`The base ${JSON.stringify(base)} is not an absolute IRI.`);
    await checkFormat(this.#database);
    if (
      !(await createKb(this.#database, {
        name,
        base,
        policy: settings.onInconsistency ?? 'REJECT',
        uniqueNames: settings.uniqueNames ?? true,
      }))
    )
      throw new OntoliteError('CONFLICT', `There is already a knowledge base ${JSON.stringify(name)}.`);
    this.#cache.delete(name);
    return this.kb(name);
  }

  /** False if there was none. The default one is emptied. */
  async dropKb(name: string): Promise<boolean> {
    await checkFormat(this.#database);
    this.#cache.delete(name);
    return KB_NAME.test(name) && dropKb(this.#database, name);
  }
}
