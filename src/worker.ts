import { tokenAccess } from './api/auth/access.ts';
import { errorResponse } from './api/common/errors.ts';
import { createHandler } from './api/handler.ts';
import { type Policy, readPolicy } from './api/runtime.ts';
import { OntoliteError } from './logic/errors.ts';
import { configureLimits } from './logic/limits.ts';
import { configuredSources, type Settings } from './store/configured-sources.ts';
import type { Database } from './store/database.ts';
import { upgrade } from './kb/upgrade.ts';
import { openRemote } from './store/remote.ts';

interface Env {
  readonly ADMIN_TOKEN?: string;
  readonly LIBSQL_URL?: string;
  readonly LIBSQL_AUTH_TOKEN?: string;
}

const handle = createHandler();

/** A flag and not a promise: a Worker cancels a request's I/O when it ends, and others would wait for it forever. */
let isMigrated = false;

const advice = (name: keyof Env): string => `Set it with "wrangler secret put ${name}".`;

function open({ LIBSQL_URL, LIBSQL_AUTH_TOKEN }: Env): Database {
  try {
    return openRemote(LIBSQL_URL?.trim() ?? '', LIBSQL_AUTH_TOKEN?.trim());
  } catch (cause) {
    const message = 'This Worker needs a LIBSQL_URL that starts with libsql://, https:// or http://.';
    throw new OntoliteError('UNAVAILABLE', `${message} ${advice('LIBSQL_URL')}`, {}, { cause });
  }
}

const policies = new WeakMap<Env, Policy>();

function configure(env: Env): Policy {
  const access = tokenAccess(env.ADMIN_TOKEN);
  if (!access) {
    const message = `This Worker serves nothing without an ADMIN_TOKEN. ${advice('ADMIN_TOKEN')}`;
    throw new OntoliteError('FORBIDDEN', message + (env.LIBSQL_URL ? '' : ' It also needs a LIBSQL_URL.'));
  }
  try {
    // An isolate has 128 MB.
    configureLimits({ LIMIT_CASE_NODES: 40_000, ...(env as Settings) });
    return readPolicy(env as Settings, access, 'cf-connecting-ip');
  } catch (error) {
    throw new OntoliteError('UNAVAILABLE', `This Worker is not configured properly. ${(error as Error).message}`);
  }
}

export default {
  async fetch(request: Request, env: Env): Promise<Response> {
    try {
      if (!policies.has(env)) policies.set(env, configure(env));
    } catch (error) {
      return errorResponse(error);
    }
    return handle(request, {
      ...policies.get(env)!,
      async withDatabase(use) {
        const database = open(env);
        const others = configuredSources(env as Settings, openRemote);
        try {
          if (!isMigrated) await upgrade(database);
          isMigrated = true;
          return await use(database, others.open);
        } finally {
          database.close();
          others.close();
        }
      },
    });
  },
};
