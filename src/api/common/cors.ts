import { invalidInput, OntoliteError } from '../../logic/errors.ts';

export const ANY_ORIGIN = '*';

const PREFLIGHT = {
  'access-control-allow-methods': 'GET, HEAD, POST',
  'access-control-max-age': '7200',
};

const EXPOSED = 'x-request-id, server-timing, retry-after, www-authenticate, ontolite-complete, ontolite-warnings';

/** Reads a list such as `https://app.example, http://localhost:5173`, into the form that browsers send. */
export const readOrigins = (list = ''): string[] =>
  (list.match(/[^\s,]+/g) ?? []).map((item) => {
    if (item === ANY_ORIGIN) return item;
    if (/^https?:\/\/[^/*@?#]+\/?$/i.test(item) && URL.canParse(item)) return new URL(item).origin;
    throw invalidInput(
      'CORS_ORIGINS must be "*" or a list of origins such as https://app.example, without paths or wildcards.',
    );
  });

function allowedOrigin({ headers }: Request, origins: readonly string[]): string | undefined {
  return origins.includes(ANY_ORIGIN) ? ANY_ORIGIN : origins.find((origin) => origin === headers.get('origin'));
}

/** The answer to a browser that asks whether it may send a request. Such a question never has a token. */
export function preflight(request: Request, origins: readonly string[]): Response | undefined {
  if (request.method !== 'OPTIONS' || !request.headers.has('access-control-request-method')) return undefined;
  if (!allowedOrigin(request, origins))
    throw new OntoliteError('FORBIDDEN', 'Pages of this origin may not call this server. Add it to CORS_ORIGINS.');
  // `*` does not cover Authorization.
  return new Response(null, {
    status: 204,
    headers: { ...PREFLIGHT, 'access-control-allow-headers': 'authorization, *' },
  });
}

/** Cookies are never allowed, so a page has only the rights of the token that it sends. */
export function addCorsHeaders(request: Request, { headers }: Response, origins: readonly string[]): void {
  if (origins.length > 0) headers.append('vary', 'Origin');
  const origin = allowedOrigin(request, origins);
  if (!origin) return;
  headers.set('access-control-allow-origin', origin);
  headers.set('access-control-expose-headers', EXPOSED);
  headers.set('timing-allow-origin', origin);
}
