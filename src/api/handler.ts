import { SnapshotCache } from '../kb/state/snapshot.ts';
import { invalidInput } from '../logic/errors.ts';
import { authenticate, type Credential } from './auth/access.ts';
import { callerOf, tokenNeeded } from './auth/caller.ts';
import { GuardedOntolite } from './auth/guarded.ts';
import { addCorsHeaders, preflight } from './common/cors.ts';
import { errorResponse, recordFailure } from './common/errors.ts';
import { networkOf, RateLimiter } from './common/rate.ts';
import { Trace } from './common/trace.ts';
import { Meter } from './graphql/cost.ts';
import { health } from './health.ts';
import type { Runtime } from './runtime.ts';
import { kbOfPath, serveSparql } from './sparql/endpoint.ts';
import { createGraphql, ENDPOINT } from './yoga.ts';

export { FETCH_API } from './yoga.ts';
export type { Runtime };

const HINT = `This is Ontolite. Send GraphQL requests to ${ENDPOINT}, and SPARQL queries to /sparql/<kb>.`;

export type Handler = (request: Request, runtime: Runtime) => Promise<Response>;

/** A proxy adds the address that it saw after any that the client has sent. */
const senderOf = ({ headers }: Request, { addressHeader }: Runtime): string =>
  networkOf(headers.get(addressHeader)?.split(',').at(-1)!.trim() ?? '');

/** A handler caches what it learns of a database, so it serves only one. */
export function createHandler(): Handler {
  const cache = new SnapshotCache();
  const rate = new RateLimiter();
  const graphql = createGraphql();

  /** Those who are turned away count as anonymous, and the administrator is never held up. */
  async function admit(request: Request, runtime: Runtime): Promise<Credential> {
    const countAnonymous = (): void => rate.count('anonymousRate', `address ${senderOf(request, runtime)}`);
    const credential = await authenticate(request, runtime.access, runtime.origins).catch((error: unknown) => {
      countAnonymous();
      throw error;
    });
    if (credential.kind === 'anonymous') countAnonymous();
    if (credential.kind === 'token') rate.count('tokenRate', `token ${credential.id}`);
    return credential;
  }

  async function route(request: Request, runtime: Runtime, trace: Trace): Promise<Response> {
    const permission = preflight(request, runtime.origins);
    if (permission) return permission;
    const { pathname } = new URL(request.url);
    if (pathname === '/health') {
      rate.count('anonymousRate', `health ${senderOf(request, runtime)}`);
      return health(request, runtime, trace);
    }
    const credential = await admit(request, runtime);
    const sparqlKb = kbOfPath(pathname);
    const kbName = sparqlKb ?? /^\/graphql\/([^/]+)$/.exec(pathname)?.[1];
    if (kbName === undefined && pathname !== ENDPOINT) {
      if (credential.kind === 'anonymous') throw tokenNeeded();
      if (pathname === '/') return new Response(`${HINT}\n`);
      return errorResponse(invalidInput(`Not found. ${HINT}`), 404);
    }
    return runtime.withDatabase(async (lent, others) => {
      const meter = new Meter();
      const database = meter.guard(trace.timed(lent));
      const caller = await callerOf(credential, database);
      trace.caller = caller.name;
      if (kbName !== undefined) caller.requireRead(kbName);
      const ontolite = new GuardedOntolite(caller, database, cache, others);
      if (sparqlKb) return serveSparql(request, ontolite, caller, sparqlKb);
      return graphql(request, { ontolite, database, caller, trace, meter, ...(kbName && { kbName }) });
    });
  }

  return async (request, runtime) => {
    const trace = new Trace(request, runtime.log);
    const response = await route(request, runtime, trace).catch((error: unknown) => errorResponse(error));
    recordFailure(response, trace);
    if (response.status === 401) response.headers.set('www-authenticate', 'Bearer realm="ontolite"');
    // What is public now may not be in a moment.
    if (!response.headers.has('cache-control')) response.headers.set('cache-control', 'no-store');
    addCorsHeaders(request, response, runtime.origins);
    trace.finish(response);
    return response;
  };
}
