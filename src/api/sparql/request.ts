// Reads a query operation of the SPARQL 1.1 Protocol.
import { type ErrorCode, invalidInput, OntoliteError } from '../../logic/errors.ts';

const MAX_BYTES = 2_000_000;

/** An error for which HTTP has a closer status than its code's own. */
export class ProtocolError extends OntoliteError {
  readonly status: number;

  constructor(status: number, code: ErrorCode, message: string) {
    super(code, message);
    this.status = status;
  }
}

const readOnly = (): OntoliteError =>
  new OntoliteError('UNSUPPORTED', 'This endpoint is read-only. Write through the GraphQL mutations.');

const notUtf8 = (): OntoliteError => invalidInput('The request is not well-formed UTF-8.');

async function readBody({ body }: Request): Promise<string> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  // It is read to the end, since a client that is cut off does not see the error.
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array<ArrayBuffer>>)
    if ((size += chunk.length) <= MAX_BYTES) chunks.push(chunk);
  if (size > MAX_BYTES) throw new OntoliteError('LIMIT_EXCEEDED', 'A SPARQL request may have up to 2 MB.');
  const bytes = await new Blob(chunks).arrayBuffer();
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw notUtf8();
  }
}

/** `URLSearchParams` would put U+FFFD for bytes of another encoding, and the query would silently match nothing. */
function readParameters(encoded: string): URLSearchParams {
  try {
    decodeURIComponent(encoded.replace(/%(?![\da-f]{2})/gi, ''));
  } catch {
    throw notUtf8();
  }
  return new URLSearchParams(encoded);
}

export async function readQuery(request: Request): Promise<string> {
  if (!['GET', 'HEAD', 'POST'].includes(request.method))
    throw new ProtocolError(405, 'INVALID_INPUT', 'Send the query with GET or POST.');
  const parameters = readParameters(new URL(request.url).search);
  if (request.method === 'POST') {
    const body = await readBody(request);
    const type = request.headers.get('content-type')?.split(';')[0]!.trim().toLowerCase();
    if (type === 'application/sparql-update') throw readOnly();
    if (type === 'application/sparql-query') parameters.append('query', body);
    else if (type === 'application/x-www-form-urlencoded')
      for (const [name, value] of readParameters(body)) parameters.append(name, value);
    else
      throw new ProtocolError(
        415,
        'INVALID_INPUT',
        'Send the query as application/sparql-query or application/x-www-form-urlencoded.',
      );
  }
  if (parameters.has('update')) throw readOnly();
  for (const name of ['default-graph-uri', 'named-graph-uri'])
    if (parameters.getAll(name).some((value) => value !== ''))
      throw new OntoliteError('UNSUPPORTED', `"${name}" is not supported: a knowledge base is one graph.`);
  const [query, ...others] = parameters.getAll('query');
  if (query === undefined || others.length > 0) throw invalidInput('Give exactly one "query".');
  return query;
}
