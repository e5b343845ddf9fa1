import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer, type RequestListener, type Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { pathToFileURL } from 'node:url';
import { type Access, isLoopback, tokenAccess } from '../api/auth/access.ts';
import { readPolicy } from '../api/runtime.ts';
import { invalidInput, OntoliteError } from '../logic/errors.ts';
import { DEFAULT_KB } from '../store/catalog.ts';
import { hasCode } from '../store/database.ts';
import { Readers } from '../store/readers.ts';
import { about } from './about.ts';
import { configuredUrl, databaseFile, ensureKb, withDatabase } from './database.ts';
import { stopSignal } from './failures.ts';
import { createListener } from './listener.ts';
import { say } from './terminal.ts';

const DEFAULT_PORT = '4000';
const ADDRESS_HEADER = 'x-ontolite-peer';
const EXAMPLE = new URL('../../examples/library.txt', import.meta.url);

export interface ServeOptions {
  readonly kb: string;
  readonly host: string;
  readonly port?: string;
}

function portFrom(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw invalidInput(`The port must be a number from 0 to 65535, not ${JSON.stringify(text)}.`);
}

function accessOn(host: string): Access {
  const access = tokenAccess(process.env['ADMIN_TOKEN']);
  if (access || isLoopback(host)) return access ?? { kind: 'local' };
  throw new OntoliteError(
    'FORBIDDEN',
    `Other machines could reach ${JSON.stringify(host)}. Set ADMIN_TOKEN to a long random secret, or leave out --host.`,
  );
}

const portOf = (server: Server): number => (server.address() as AddressInfo).port;

/** Clients resolve `localhost` to either loopback address, so it stands for both, where the machine has IPv6. */
async function listen(listener: RequestListener, host: string, port: number): Promise<Server[]> {
  const servers: Server[] = [];
  for (const address of host.toLowerCase() === 'localhost' ? ['127.0.0.1', '::1'] : [host]) {
    const [first] = servers;
    const server = createServer(listener).listen(first ? portOf(first) : port, address);
    try {
      await once(server, 'listening');
      servers.push(server);
    } catch (error) {
      if (first && hasCode(error, /^(EADDRNOTAVAIL|EAFNOSUPPORT)$/)) continue;
      first?.close();
      if (!hasCode(error, /^EADDRINUSE$/)) throw about(`Cannot listen on ${address}, port ${port}`, error);
      throw new OntoliteError('UNAVAILABLE', `Port ${port} is in use. Choose another with --port or PORT.`);
    }
  }
  return servers;
}

/** Lets the requests that have begun finish. */
async function close(server: Server): Promise<void> {
  // A connection that becomes idle later would be kept alive.
  const sweep = setInterval(() => server.closeIdleConnections(), 50);
  await once(server.close(), 'close');
  clearInterval(sweep);
}

const withAddress =
  (listener: RequestListener): RequestListener =>
  (request, response) => {
    request.headers[ADDRESS_HEADER] = request.socket.remoteAddress ?? '';
    listener(request, response);
  };

/** Another process cannot open a database in memory. */
const readersOf = (file: string | undefined): Readers | undefined =>
  file !== undefined && existsSync(file) ? new Readers(pathToFileURL(file).href) : undefined;

export async function serve(options: ServeOptions): Promise<void> {
  const port = portFrom(options.port ?? (process.env['PORT']?.trim() || DEFAULT_PORT));
  const host = options.host.replace(/^\[(.*)\]$/, '$1');
  const access = accessOn(host);
  const policy = readPolicy(process.env, access, ADDRESS_HEADER);
  const stopped = once(stopSignal(), 'abort');
  await withDatabase(async (opened) => {
    if (opened.migration.from === 0 && configuredUrl() === undefined) {
      await opened.ontolite
        .kb()
        .import(await readFile(EXAMPLE), { name: 'library.txt', format: 'TEXT', onUnsupported: 'REJECT' });
      say('The database is new, so the default knowledge base holds examples/library.txt.');
    }
    await ensureKb(opened, options.kb);
    const readers = readersOf(databaseFile());
    try {
      const listener = createListener({
        ...policy,
        withDatabase: (use) => use(readers?.lend(opened.database) ?? opened.database, opened.others),
      });
      const servers = await listen(withAddress(listener), host, port);
      const origin = `http://${isIPv6(host) ? `[${host}]` : host}:${portOf(servers[0]!)}`;
      say(`Ontolite is at ${origin}/graphql, and its playground at ${origin}/`);
      say(
        access.kind === 'token'
          ? 'Requests need the ADMIN_TOKEN, or a token made with it.'
          : 'It is open to the programs on this machine.',
      );
      if (options.kb !== DEFAULT_KB) say(`It serves every knowledge base. Ask for kb(name: "${options.kb}").`);
      await stopped;
      await Promise.all(servers.map(close));
    } finally {
      readers?.close();
    }
  }, true);
}
