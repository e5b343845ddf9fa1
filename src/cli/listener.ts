import type { IncomingMessage, RequestListener } from 'node:http';
import { createServerAdapter } from '@whatwg-node/server';
import { errorResponse } from '../api/common/errors.ts';
import { createHandler, FETCH_API, type Runtime } from '../api/handler.ts';
import { invalidInput } from '../logic/errors.ts';
import { serveAsset } from './assets.ts';

/** Node accepts hosts and methods that the fetch API refuses, and the adapter would answer them with a stack trace. */
function fitsFetch({ headers, url = '/', method = 'GET' }: IncomingMessage): boolean {
  try {
    return Boolean(new Request(`http://${headers.host ?? 'localhost'}${url}`, { method }));
  } catch {
    return false;
  }
}

/** The playground and the fetch handler, for Node's HTTP server. */
export function createListener(runtime: Runtime): RequestListener {
  const handle = createHandler();
  const adapter = createServerAdapter((request) => handle(request, runtime), { fetchAPI: FETCH_API });
  return (request, response) => {
    if (fitsFetch(request))
      return void serveAsset(request, response).then((isServed) => (isServed ? undefined : adapter(request, response)));
    const refusal = errorResponse(invalidInput('The method, host or path is not valid.'));
    void refusal.text().then((body) => response.writeHead(refusal.status, [...refusal.headers].flat()).end(body));
  };
}
