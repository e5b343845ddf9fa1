import Negotiator from 'negotiator';
import { RESULT_WRITERS } from '../../formats/sparql/results.ts';
import type { Ontolite } from '../../kb/ontolite.ts';
import { OntoliteError } from '../../logic/errors.ts';
import type { Completeness } from '../../theory/completeness.ts';
import { errorResponse } from '../common/errors.ts';
import { ProtocolError, readQuery } from './request.ts';

/** Proxies and clients refuse long headers. */
const MAX_HEADER = 4000;
const MAX_WARNING = 500;

/** The name of the knowledge base, if the path is that of its endpoint. */
export const kbOfPath = (pathname: string): string | undefined => /^\/sparql\/([^/]+)$/.exec(pathname)?.[1];

/** JSON in printable ASCII, which is all that a header can hold. */
const headerJson = (value: unknown): string =>
  JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

function completenessHeaders({ complete, warnings }: Completeness): Record<string, string> {
  const shown: string[] = [];
  for (const warning of warnings) {
    const short = warning.length > MAX_WARNING ? `${warning.slice(0, MAX_WARNING)}…` : warning;
    if (headerJson([...shown, short]).length > MAX_HEADER) break;
    shown.push(short);
  }
  if (shown.length < warnings.length) shown.push(`There are ${warnings.length - shown.length} more warnings.`);
  return { 'ontolite-complete': String(complete), ...(shown.length > 0 && { 'ontolite-warnings': headerJson(shown) }) };
}

async function respond(request: Request, ontolite: Ontolite, name: string): Promise<Response> {
  const query = await readQuery(request);
  const results = await ontolite.kb(name).sparql(query);
  const writers = RESULT_WRITERS[results.form];
  const offered = Object.keys(writers);
  const type = new Negotiator({ headers: { accept: request.headers.get('accept') || '*/*' } }).mediaType(offered);
  if (!type)
    throw new ProtocolError(406, 'UNSUPPORTED', `The result of ${results.form} comes as ${offered.join(', ')}.`);
  const body = await writers[type]!(results);
  return new Response(request.method === 'HEAD' ? null : body, {
    headers: {
      'content-type': type.startsWith('text/') ? `${type}; charset=utf-8` : type,
      'x-content-type-options': 'nosniff',
      'cache-control': 'no-store',
      vary: 'Accept',
      ...completenessHeaders(results),
    },
  });
}

function statusOf(error: unknown): number | undefined {
  if (error instanceof ProtocolError) return error.status;
  if (!(error instanceof OntoliteError)) return undefined;
  return error.code === 'KB_NOT_FOUND' ? 404 : ['INCONSISTENT', 'CONFLICT'].includes(error.code) ? 409 : undefined;
}

/** The query operation of the SPARQL 1.1 Protocol. The request has passed the access check. */
export function serveSparql(request: Request, ontolite: Ontolite, name: string): Promise<Response> {
  return respond(request, ontolite, name).catch((error: unknown) => {
    const response = errorResponse(error, statusOf(error));
    if (response.status === 405) response.headers.set('allow', 'GET, HEAD, POST');
    return response;
  });
}
