import { GraphQLError, Kind } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { type ErrorCode, type ErrorDetails, OntoliteError } from '../../logic/errors.ts';
import { TooManyRequests } from './rate.ts';
import type { Trace } from './trace.ts';

type Code = ErrorCode | 'INTERNAL_SERVER_ERROR';

interface PublicError {
  readonly message: string;
  readonly extensions: ErrorDetails & { readonly code: Code };
}

/** For a request that fails as a whole. An error in a field leaves the status at 200. */
const STATUSES: Partial<Record<Code, number>> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  LIMIT_EXCEEDED: 413,
  INTERNAL_SERVER_ERROR: 500,
  UNAVAILABLE: 503,
};

const statusOf = (code: Code): number => STATUSES[code] ?? 400;

/** A response lists no more, since one fault can fail every item of a list. */
const MAX_ERRORS = 100;

/** What a client may know of an error. */
function disclose(error: unknown): PublicError {
  if (error instanceof OntoliteError)
    return { message: error.message, extensions: { code: error.code, ...error.details } };
  const message = 'Something went wrong in Ontolite. The server’s log has the details.';
  return { message, extensions: { code: 'INTERNAL_SERVER_ERROR' } };
}

/** The rest goes to the log. */
function record(error: unknown, trace: Trace): void {
  if (!(error instanceof OntoliteError)) trace.failed('INTERNAL_SERVER_ERROR', error);
  else trace.failed(error.code, error.code === 'UNAVAILABLE' ? (error.cause ?? error.message) : undefined);
}

const failures = new WeakMap<Response, unknown>();

export function errorResponse(error: unknown, status?: number): Response {
  const disclosed = disclose(error);
  const init =
    error instanceof TooManyRequests
      ? { status: 429, headers: { 'retry-after': String(error.seconds) } }
      : { status: status ?? statusOf(disclosed.extensions.code) };
  const response = Response.json({ errors: [disclosed] }, init);
  failures.set(response, error);
  return response;
}

/** Logs the error that a response was made from, if there is one. */
export function recordFailure(response: Response, trace: Trace): void {
  if (failures.has(response)) record(failures.get(response), trace);
}

const causeOf = (error: Error): Error =>
  error instanceof GraphQLError && error.originalError ? causeOf(error.originalError) : error;

/** GraphQL blames a field for a result that it cannot send, and an argument or the document for bad input. */
const blamesRequest = ({ path, nodes }: GraphQLError): boolean => !path || nodes?.[0]?.kind !== Kind.FIELD;

function withCode(error: GraphQLError, hasData: boolean, trace: Trace): GraphQLError {
  const place = { nodes: error.nodes, source: error.source, positions: error.positions, path: error.path };
  const cause = causeOf(error);
  if (cause instanceof GraphQLError && blamesRequest(error)) {
    const code: Code = error.extensions['code'] === 'GRAPHQL_PARSE_FAILED' ? 'SYNTAX_ERROR' : 'INVALID_INPUT';
    trace.failed(code);
    // Yoga has chosen the status that GraphQL over HTTP prescribes.
    return new GraphQLError(error.message, { ...place, extensions: { code, http: error.extensions['http'] } });
  }
  const { message, extensions } = disclose(cause);
  record(cause, trace);
  // Clients ask for a token when they see 401.
  const isWhole = !error.path || (extensions.code === 'UNAUTHENTICATED' && !hasData);
  const http = isWhole ? { status: statusOf(extensions.code) } : undefined;
  return new GraphQLError(message, { ...place, extensions: { ...extensions, http } });
}

/** Gives every error one of the documented codes, and masks those that were not written for users. */
export const codedErrors: Plugin<object, { readonly trace: Trace }> = {
  onResultProcess(payload) {
    const { result, serverContext } = payload;
    if (!('errors' in result) || !result.errors) return;
    const errors = result.errors
      .slice(0, MAX_ERRORS)
      .map((error: GraphQLError) => withCode(error, Boolean(result.data), serverContext.trace));
    payload.setResult({ ...result, errors });
  },
};
