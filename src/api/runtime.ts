import type { OtherDatabases } from '../kb/state/session.ts';
import { invalidInput } from '../logic/errors.ts';
import { setting, type Settings } from '../logic/limits.ts';
import type { Database } from '../store/database.ts';
import type { Access } from './auth/access.ts';
import { ANY_ORIGIN, readOrigins } from './common/cors.ts';
import { createLog, type Log } from './common/log.ts';

/** How a server treats its clients. */
export interface Policy {
  readonly access: Access;
  /** Those whose pages may call the server. */
  readonly origins: readonly string[];
  /** The header that holds the client's address, and that no client can set. */
  readonly addressHeader: string;
  readonly log: Log;
}

/** What differs between Node and a Worker. */
export interface Runtime extends Policy {
  /** Lends the migrated database to one request. */
  withDatabase(use: (database: Database, others?: OtherDatabases) => Promise<Response>): Promise<Response>;
}

export function readPolicy(settings: Settings, access: Access, addressHeader: string): Policy {
  const origins = readOrigins(setting(settings, 'CORS_ORIGINS'));
  if (access.kind === 'local' && origins.includes(ANY_ORIGIN))
    throw invalidInput(
      'Without ADMIN_TOKEN, CORS_ORIGINS="*" would hand the database to every web page. List the origins.',
    );
  const header = setting(settings, 'CLIENT_ADDRESS_HEADER') ?? addressHeader;
  if (!/^[\w-]+$/.test(header)) throw invalidInput('CLIENT_ADDRESS_HEADER must be the name of a header.');
  return {
    access,
    origins,
    addressHeader: header,
    log: createLog(settings, access.kind === 'local' ? 'error' : 'info'),
  };
}
