import Negotiator from 'negotiator';
import { RESULT_WRITERS, type SparqlResults } from '../../formats/sparql/results.ts';
import type { Ontolite } from '../../kb/ontolite.ts';
import { OntoliteError } from '../../logic/errors.ts';
import type { Completeness } from '../../theory/completeness.ts';
import type { Caller } from '../auth/caller.ts';
import { errorResponse } from '../common/errors.ts';
import { describeService } from './description.ts';
import { ProtocolError, readOperation } from './request.ts';

/** Proxies and clients refuse long headers. */
const MAX_HEADER = 4000;
const MAX_WARNING = 500;

/** The name of the knowledge base, if the path is that of its endpoint. */
export const kbOfPath = (pathname: string): string | undefined => /^\/sparql\/([^/]+)$/.exec(pathname)?.[1];

/** JSON in printable ASCII, which is all that a header can hold. */
const headerJson = (value: unknown): string =>
  JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

function completenessHeaders({
  complete,
  warnings,
}: Pick<Completeness, 'complete' | 'warnings'>): Record<string, string> {
  const shown: string[] = [];
  for (const warning of warnings) {
    const short = warning.length > MAX_WARNING ? `${warning.slice(0, MAX_WARNING)}…` : warning;
    if (headerJson([...shown, short]).length > MAX_HEADER) break;
    shown.push(short);
  }
  if (shown.length < warnings.length) shown.push(`There are ${warnings.length - shown.length} more warnings.`);
  return { 'ontolite-complete': String(complete), ...(shown.length > 0 && { 'ontolite-warnings': headerJson(shown) }) };
}

const HEADERS = { 'x-content-type-options': 'nosniff', 'cache-control': 'no-store' };

async function negotiated(
  request: Request,
  results: SparqlResults,
  headers: Record<string, string> = {},
): Promise<Response> {
  const writers = RESULT_WRITERS[results.form];
  const offered = Object.keys(writers);
  const type = new Negotiator({ headers: { accept: request.headers.get('accept') || '*/*' } }).mediaType(offered);
  if (!type)
    throw new ProtocolError(406, 'UNSUPPORTED', `The result of ${results.form} comes as ${offered.join(', ')}.`);
  const body = await writers[type]!(results);
  return new Response(request.method === 'HEAD' ? null : body, {
    headers: {
      'content-type': type.startsWith('text/') ? `${type}; charset=utf-8` : type,
      ...HEADERS,
      vary: 'Accept',
      ...headers,
    },
  });
}

async function respond(request: Request, ontolite: Ontolite, caller: Caller, name: string): Promise<Response> {
  const [operation, kb] = [await readOperation(request), ontolite.kb(name)];
  if (operation.kind === 'description') {
    const { origin, pathname } = new URL(request.url);
    return negotiated(request, describeService(origin + pathname, await kb.describe()));
  }
  if (operation.kind === 'query') {
    const results = await kb.sparql(operation.text, operation.options);
    return negotiated(request, results, completenessHeaders(results));
  }
  caller.requireWrite(name);
  const { revision, added, removed, skipped, complete, warnings } = await kb.sparqlUpdate(
    operation.text,
    operation.options,
  );
  return Response.json(
    { revision, added, removed, skipped, complete, warnings },
    { headers: { ...HEADERS, ...completenessHeaders({ complete, warnings }) } },
  );
}

function statusOf(error: unknown): number | undefined {
  if (error instanceof ProtocolError) return error.status;
  if (!(error instanceof OntoliteError)) return undefined;
  return error.code === 'KB_NOT_FOUND' ? 404 : ['INCONSISTENT', 'CONFLICT'].includes(error.code) ? 409 : undefined;
}

/** The SPARQL 1.1 Protocol. The caller may read the knowledge base. */
export function serveSparql(request: Request, ontolite: Ontolite, caller: Caller, name: string): Promise<Response> {
  return respond(request, ontolite, caller, name).catch((error: unknown) => {
    const response = errorResponse(error, statusOf(error));
    if (response.status === 405) response.headers.set('allow', 'GET, HEAD, POST');
    return response;
  });
}
