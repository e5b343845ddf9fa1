import { OntoliteError } from '../../logic/errors.ts';
import { tokenNeeded } from './caller.ts';
import { verifyToken } from './tokens.ts';

/** Who the administrator is: whoever has the token, or else the programs of this machine. */
export type Access = { readonly kind: 'token'; readonly token: string } | { readonly kind: 'local' };

/** What a request shows of its sender, before the database is asked. */
export type Credential =
  | { readonly kind: 'admin'; readonly name: 'admin' | 'local' }
  | { readonly kind: 'token'; readonly id: string }
  | { readonly kind: 'anonymous' };

/** Undefined if the value is empty. A secret that was piped in often ends in a line break, which no header can hold. */
export function tokenAccess(value: string | undefined): Access | undefined {
  const token = value?.trim();
  return token ? { kind: 'token', token } : undefined;
}

export const isLoopback = (host: string): boolean => /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);

const digest = async (text: string): Promise<Uint8Array> =>
  new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text)));

/** Digests have one length, so the time taken shows neither the secret's length nor a common prefix. */
async function isSameSecret(given: string, secret: string): Promise<boolean> {
  const [left, right] = await Promise.all([digest(given), digest(secret)]);
  return left.reduce((difference, byte, at) => difference | (byte ^ right[at]!), 0) === 0;
}

/** A wrong token is refused even where none is needed, so that its holder notices. */
async function bearerOf(headers: Headers, adminToken: string): Promise<Credential> {
  const authorization = headers.get('authorization');
  if (authorization === null) return { kind: 'anonymous' };
  const [, given] = /^Bearer +(.+)$/i.exec(authorization) ?? [];
  if (given === undefined) throw tokenNeeded();
  if (await isSameSecret(given, adminToken)) return { kind: 'admin', name: 'admin' };
  return { kind: 'token', id: await verifyToken(given, adminToken) };
}

/** Any web page can make a browser call a loopback port, but cannot choose these three headers. */
function requireLocal(headers: Headers, origins: readonly string[]): void {
  const refusal = (who: string): OntoliteError =>
    new OntoliteError('FORBIDDEN', `Without ADMIN_TOKEN, this server does not answer ${who}.`);
  const host = (headers.get('host') ?? '').toLowerCase();
  // A foreign name that resolves to this machine would make its pages same-origin (DNS rebinding).
  if (!isLoopback(host.replace(/:\d+$/, ''))) throw refusal('under other host names than localhost and its addresses');
  const origin = headers.get('origin');
  if (origin !== null && origins.includes(origin)) return;
  if (origin !== null && origin !== `http://${host}`) throw refusal('pages of other origins');
  // Links, images and scripts send no Origin.
  if (!['none', 'same-origin'].includes(headers.get('sec-fetch-site') ?? 'none'))
    throw refusal('requests that another site has caused');
}

/** `origins` are those whose pages count as programs of this machine. */
export async function authenticate(
  { headers }: Request,
  access: Access,
  origins: readonly string[],
): Promise<Credential> {
  if (access.kind === 'token') return bearerOf(headers, access.token);
  requireLocal(headers, origins);
  return { kind: 'admin', name: 'local' };
}
