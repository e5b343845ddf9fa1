import { OntoliteError } from '../../logic/errors.ts';
import { readAccess } from '../../store/access.ts';
import type { Database } from '../../store/database.ts';
import type { Credential } from './access.ts';
import { invalidToken } from './tokens.ts';

export const tokenNeeded = (): OntoliteError =>
  new OntoliteError('UNAUTHENTICATED', 'Send the token in the header "Authorization: Bearer <token>".');

/** Whoever sent a request, and what they may do. A refusal is the same whether or not the knowledge base exists. */
export class Caller {
  readonly name: string;
  readonly kind: Credential['kind'];
  readonly #reads: ReadonlySet<string>;
  readonly #writes: ReadonlySet<string>;

  constructor(kind: Credential['kind'], name: string, reads: Iterable<string> = [], writes: readonly string[] = []) {
    this.kind = kind;
    this.name = name;
    this.#reads = new Set([...reads, ...writes]);
    this.#writes = new Set(writes);
  }

  get isAdmin(): boolean {
    return this.kind === 'admin';
  }

  get mayWriteAny(): boolean {
    return this.isAdmin || this.#writes.size > 0;
  }

  mayRead(kb: string): boolean {
    return this.isAdmin || this.#reads.has(kb);
  }

  requireRead(kb: string): void {
    if (!this.mayRead(kb)) this.#refuse(`This token may not read the knowledge base ${JSON.stringify(kb)}.`);
  }

  requireWrite(kb: string): void {
    if (!this.isAdmin && !this.#writes.has(kb))
      this.#refuse(`This token may not write to the knowledge base ${JSON.stringify(kb)}.`);
  }

  requireAdmin(what: string): void {
    if (!this.isAdmin) this.#refuse(`${what} needs the ADMIN_TOKEN.`);
  }

  #refuse(message: string): never {
    throw this.kind === 'anonymous' ? tokenNeeded() : new OntoliteError('FORBIDDEN', message);
  }
}

/** Nothing is cached, so a revocation holds from the next request on, in every isolate. */
export async function callerOf(credential: Credential, database: Database): Promise<Caller> {
  if (credential.kind === 'admin') return new Caller('admin', credential.name);
  const { publicKbs, token } = await readAccess(database, credential.kind === 'token' ? credential.id : undefined);
  if (credential.kind === 'anonymous') {
    if (publicKbs.size === 0) throw tokenNeeded();
    return new Caller('anonymous', 'anonymous', publicKbs);
  }
  if (!token) throw invalidToken();
  if (token.revokedAt !== null) throw new OntoliteError('UNAUTHENTICATED', 'The token has been revoked.');
  return new Caller('token', token.name, [...publicKbs, ...token.reads], token.writes);
}
