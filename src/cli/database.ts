import { existsSync, mkdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { KnowledgeBase } from '../kb/knowledge-base.ts';
import { Ontolite } from '../kb/ontolite.ts';
import type { OtherDatabases } from '../kb/state/session.ts';
import { OntoliteError } from '../logic/errors.ts';
import { configureLimits, type Limit } from '../logic/limits.ts';
import { listKbs } from '../store/catalog.ts';
import { configuredSources } from '../store/configured-sources.ts';
import { type Database, hasCode } from '../store/database.ts';
import { parseFileUrl } from '../store/file-url.ts';
import { type Rereading, type Upgrade, upgrade } from '../kb/upgrade.ts';
import { warn } from './terminal.ts';
import { about } from './about.ts';

const DEFAULT_FILE = 'data/ontolite.db';

export interface Opened {
  readonly database: Database;
  readonly others: OtherDatabases;
  readonly ontolite: Ontolite;
  readonly migration: Upgrade;
}

export const configuredUrl = (): string | undefined => process.env['LIBSQL_URL']?.trim() || undefined;

/** Undefined for a remote database. */
export function databaseFile(url = configuredUrl() ?? DEFAULT_FILE): string | undefined {
  const file = parseFileUrl(url);
  if (file) return resolve(file.path);
  // A host and port without a scheme must not become a file's name.
  return /^[^/\\]{2,}:/.test(url) ? undefined : resolve(url);
}

/** Each adapter is loaded only when it is used: the embedded one brings a native module. */
async function open(isCommand: boolean): Promise<Database> {
  const [url, file] = [configuredUrl(), databaseFile()];
  try {
    if (file === undefined) {
      const { openRemote } = await import('../store/remote.ts');
      return openRemote(url!, process.env['LIBSQL_AUTH_TOKEN']?.trim());
    }
    if (url === undefined) mkdirSync(dirname(file), { recursive: true });
    const { openEmbedded } = await import('../store/embedded.ts');
    const fileUrl = url && parseFileUrl(url) ? url : pathToFileURL(file).href;
    const database = openEmbedded(fileUrl, isCommand ? 'command' : 'lasting');
    // Another connection to a database in memory would get one of its own.
    return isCommand && existsSync(file)
      ? (await import('../store/stager.ts')).withStager(database, fileUrl)
      : database;
  } catch (error) {
    throw about(url === undefined ? DEFAULT_FILE : 'LIBSQL_URL', error);
  }
}

async function sourceOpener(): Promise<(url: string, token?: string) => Database> {
  const isWanted = Object.keys(process.env).some((name) => name.startsWith('SOURCE_'));
  const adapters = isWanted
    ? await Promise.all([import('../store/remote.ts'), import('../store/embedded.ts')])
    : undefined;
  return (url, token) => {
    const [[{ openRemote }, { openEmbedded }], file] = [adapters!, databaseFile(url)];
    if (file === undefined) return openRemote(url, token);
    // Opening would make it.
    if (!existsSync(file)) throw new Error('There is no such file.');
    return openEmbedded(pathToFileURL(file).href);
  };
}

export function warnOf(rereadings: readonly Rereading[]): void {
  for (const { kb, isConsistent, failure } of rereadings) {
    if (failure)
      warn(`The knowledge base ${kb} could not be reasoned about again, so its results may be incomplete. ${failure}`);
    if (!isConsistent)
      warn(
        `The knowledge base ${kb} is inconsistent. Nothing is lost: "ontolite check --kb ${kb}" lists the conflicts to retract.`,
      );
  }
}

/** Lends the database, created and migrated as needed. A command streams a file of any size, so it lifts that limit. */
export async function withDatabase<T>(use: (opened: Opened) => Promise<T>, isServer = false): Promise<T> {
  const lifted: Limit[] = isServer ? [] : ['unpackedBytes'];
  // A query on a file can be stopped, so it need not be refused on an estimate.
  configureLimits(process.env, databaseFile() === undefined ? lifted : [...lifted, 'planCost']);
  const database = await open(!isServer);
  const others = configuredSources(process.env, await sourceOpener());
  try {
    const migration = await upgrade(database);
    warnOf(migration.rereadings);
    return await use({
      database,
      others: others.open,
      ontolite: new Ontolite(database, undefined, others.open),
      migration,
    });
  } finally {
    database.close();
    others.close();
  }
}

/** For commands that only read. A new, empty file would make a wrong path look like a query without answers. */
export async function withExistingDatabase<T>(use: (opened: Opened) => Promise<T>): Promise<T> {
  const file = databaseFile();
  if (file !== undefined && !existsSync(file))
    throw new OntoliteError(
      'KB_NOT_FOUND',
      `There is no database at ${file}. Set LIBSQL_URL, or make one with "ontolite import" or "ontolite serve".`,
    );
  return withDatabase(use);
}

export const withKb = <T>(name: string, use: (kb: KnowledgeBase) => Promise<T>): Promise<T> =>
  withExistingDatabase(({ ontolite }) => use(ontolite.kb(name)));

/** True if the knowledge base had to be created. */
export async function ensureKb({ database, ontolite }: Opened, name: string): Promise<boolean> {
  if ((await listKbs(database)).includes(name)) return false;
  try {
    await ontolite.createKb(name);
    return true;
  } catch (error) {
    // Another process was faster.
    if (hasCode(error, /^CONFLICT$/)) return false;
    throw error;
  }
}
