import { issueToken } from '../api/auth/tokens.ts';
import { invalidInput } from '../logic/errors.ts';
import { setting } from '../logic/limits.ts';
import { listTokens, revokeToken, type TokenRecord } from '../store/access.ts';
import { withExistingDatabase } from './database.ts';
import { tabulate } from './table.ts';
import { counted, print, remark, say } from './terminal.ts';

const SECONDS: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, d: 86_400 };
const MAX_DAYS = 3650;

export interface CreateOptions {
  readonly read?: readonly string[];
  readonly write?: readonly string[];
  readonly expires: string;
}

/** A JWT expires at a whole second. */
function expiryOf(duration: string): Date {
  const [, count, unit = ''] = /^(\d+)([smhd])$/.exec(duration) ?? [];
  const seconds = Number(count) * SECONDS[unit]!;
  if (seconds > 0 && seconds <= MAX_DAYS * SECONDS['d']!)
    return new Date(Math.ceil(Date.now() / 1000 + seconds) * 1000);
  throw invalidInput(`--expires takes a duration such as 12h or 30d, of at most ${MAX_DAYS}d.`);
}

const namesIn = (lists: readonly string[] = []): Set<string> =>
  new Set(lists.flatMap((list) => list.match(/[^,]+/g) ?? []));

export async function create(name: string, options: CreateOptions): Promise<void> {
  const writes = namesIn(options.write);
  const grant = { name, reads: [...namesIn(options.read).difference(writes)], writes: [...writes] };
  const kbs = [...grant.reads, ...grant.writes];
  if (kbs.length === 0) throw invalidInput('Name the knowledge bases of the token with --read or --write.');
  const expiry = expiryOf(options.expires);
  const { token, record } = await withExistingDatabase(async ({ database, ontolite }) => {
    // A mistyped name would open whichever knowledge base is given it later.
    for (const kb of kbs) await ontolite.kb(kb).describe();
    return issueToken(database, setting(process.env, 'ADMIN_TOKEN') ?? '', grant, expiry);
  });
  say(token);
  remark(`Token ${record.id} for ${name} expires at ${record.expiresAt}. It is shown only this once.`);
}

const stateOf = ({ revokedAt, expiresAt }: TokenRecord): string =>
  revokedAt === null ? (Date.parse(expiresAt) <= Date.now() ? 'expired' : 'active') : 'revoked';

export async function list(): Promise<void> {
  const tokens = await withExistingDatabase(({ database }) => listTokens(database));
  const rows = tokens.map((one) => [
    one.id,
    one.name,
    stateOf(one),
    one.expiresAt,
    one.reads.join(),
    one.writes.join(),
  ]);
  await print([
    tabulate(['id', 'name', 'state', 'expires', 'read', 'write'], rows),
    `${counted(rows.length, 'token')}\n`,
  ]);
}

export async function revoke(id: string): Promise<void> {
  const token = await withExistingDatabase(({ database }) => revokeToken(database, id));
  // The argument is not repeated, since it may be the secret itself.
  if (!token) throw invalidInput('No token has this id. "ontolite token list" shows the ids.');
  say(`Token ${token.id} for ${token.name} is revoked.`);
}
