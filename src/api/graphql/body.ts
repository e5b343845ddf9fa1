import { GraphQLError } from 'graphql';
import type { GraphQLParams, Plugin } from 'graphql-yoga';
import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import { exceeded, limits } from '../../logic/limits.ts';
import type { Context } from './models.ts';

type BodyLimit = 'bodyBytes' | 'readerBodyBytes';

const tooLarge = (limit: BodyLimit): OntoliteError =>
  exceeded(limit, (most) =>
    limit === 'bodyBytes'
      ? `A request may have up to ${most} bytes. Upload the document with gzip, or use "ontolite import".`
      : `A request without the right to write may have up to ${most} bytes.`,
  );

/** `Request.json` would put U+FFFD for bytes of another encoding, and the damaged text would be stored. */
async function parseJson(request: Request): Promise<GraphQLParams> {
  return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(await request.arrayBuffer())) as GraphQLParams;
}

/** The request with a body that ends at the limit, if HTTP does not hold it to a stated length. */
function cutOff(request: Request, limit: BodyLimit, onExcess: () => void): Request {
  const { body, headers, method, url } = request;
  if (!body || /^\d+$/.test(headers.get('content-length') ?? '')) return request;
  let size = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      if ((size += chunk.length) <= limits[limit]) return output.enqueue(chunk);
      onExcess();
      output.error(tooLarge(limit));
    },
  });
  return new Request(url, { method, headers, body: body.pipeThrough(counter), duplex: 'half' } as RequestInit);
}

/** Makes every failure to read a request the client's error. */
export const strictBodies: Plugin<object, Context> = {
  onRequestParse({ request, requestParser, setRequestParser, serverContext }) {
    const limit = serverContext.caller.mayWriteAny ? 'bodyBytes' : 'readerBodyBytes';
    if (Number(request.headers.get('content-length')) > limits[limit]) throw tooLarge(limit);
    if (!requestParser && request.method === 'POST')
      throw new GraphQLError('Send the request as application/json, or as multipart/form-data with a file.', {
        extensions: { http: { status: 415 } },
      });
    if (!requestParser) return;
    const isJson = request.method === 'POST' && /^application\/json\b/i.test(request.headers.get('content-type') ?? '');
    setRequestParser(async () => {
      let isOver = false;
      try {
        const parsed = await (isJson ? parseJson : requestParser)(cutOff(request, limit, () => (isOver = true)));
        if (!isOver) return parsed;
      } catch (error) {
        const reason = error instanceof Error ? error.message : String(error);
        if (!isOver) throw invalidInput(`The request cannot be read. ${reason}`);
      }
      throw tooLarge(limit);
    });
  },
};
