// Reads an operation of the SPARQL 1.1 Protocol.
import { type ErrorCode, invalidInput, OntoliteError } from '../../logic/errors.ts';
import type { DatasetOptions } from '../../logic/sparql.ts';
import { isAbsoluteIri } from '../../logic/terms.ts';

const MAX_BYTES = 2_000_000;

/** An error for which HTTP has a closer status than its code's own. */
export class ProtocolError extends OntoliteError {
  readonly status: number;

  constructor(status: number, code: ErrorCode, message: string) {
    super(code, message);
    this.status = status;
  }
}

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

export type Operation =
  | { readonly kind: 'query' | 'update'; readonly text: string; readonly options: DatasetOptions }
  | { readonly kind: 'description' };

const DATASET_PARAMETERS = {
  query: ['default-graph-uri', 'named-graph-uri'],
  update: ['using-graph-uri', 'using-named-graph-uri'],
};

function readOptions(parameters: URLSearchParams, kind: 'query' | 'update'): DatasetOptions {
  // Forms send a field that was left empty.
  const given = (name: string): string[] => parameters.getAll(name).filter((value) => value !== '');
  const stray = DATASET_PARAMETERS[kind === 'query' ? 'update' : 'query'].find((name) => given(name).length > 0);
  if (stray && kind === 'update')
    throw invalidInput(`An update takes "using-graph-uri" and "using-named-graph-uri", not "${stray}".`);
  const [defaultGraphs = [], namedGraphs = []] = DATASET_PARAMETERS[kind].map(given);
  const relative = [...defaultGraphs, ...namedGraphs].find((iri) => !isAbsoluteIri(iri));
  if (relative !== undefined) throw invalidInput(`The graph ${JSON.stringify(relative)} is not an absolute IRI.`);
  const [infer = 'true', ...others] = new Set(given('infer'));
  if (others.length > 0 || (infer !== 'true' && infer !== 'false'))
    throw invalidInput('"infer" is either true or false.');
  return {
    infer: infer === 'true',
    ...(defaultGraphs.length + namedGraphs.length > 0 && { defaultGraphs, namedGraphs }),
  };
}

export async function readOperation(request: Request): Promise<Operation> {
  if (!['GET', 'HEAD', 'POST'].includes(request.method))
    throw new ProtocolError(405, 'INVALID_INPUT', 'Send a query with GET or POST, and an update with POST.');
  const parameters = readParameters(new URL(request.url).search);
  if (request.method === 'POST') {
    const body = await readBody(request);
    const type = request.headers.get('content-type')?.split(';')[0]!.trim().toLowerCase();
    if (type === 'application/sparql-query') parameters.append('query', body);
    else if (type === 'application/sparql-update') parameters.append('update', body);
    else if (type === 'application/x-www-form-urlencoded')
      for (const [name, value] of readParameters(body)) parameters.append(name, value);
    else
      throw new ProtocolError(
        415,
        'INVALID_INPUT',
        'Send application/sparql-query, application/sparql-update or application/x-www-form-urlencoded.',
      );
  } else if (parameters.size === 0) return { kind: 'description' };
  else if (parameters.has('update')) throw new OntoliteError('UNSUPPORTED', 'Send an update with POST.');

  const kind = parameters.has('update') ? 'update' : 'query';
  const [text, ...others] = [...parameters.getAll('query'), ...parameters.getAll('update')];
  if (text === undefined || others.length > 0) throw invalidInput('Give exactly one "query" or "update".');
  return { kind, text, options: readOptions(parameters, kind) };
}
