import { publicKbs, tokens } from './access-tables.ts';
import type { Database } from './database.ts';
import { and, eq, isNull, sql } from './drizzle.cjs';
import { build, type Step, toStatement } from './orm.ts';
import { kbs } from './tables.ts';

/** The names of the knowledge bases that a token opens. Writing includes reading. */
export interface Grant {
  readonly name: string;
  readonly reads: readonly string[];
  readonly writes: readonly string[];
}

/** Times are in ISO 8601. */
export interface TokenRecord extends Grant {
  readonly id: string;
  readonly createdAt: string;
  readonly expiresAt: string;
  readonly revokedAt: string | null;
}

type TokenRow = [string, string, string, string, string, string, string | null];

function recordOf(row: ArrayLike<unknown>): TokenRecord {
  const [id, name, reads, writes, createdAt, expiresAt, revokedAt] = Array.from(row) as TokenRow;
  const names = (json: string): string[] => JSON.parse(json) as string[];
  return { id, name, reads: names(reads), writes: names(writes), createdAt, expiresAt, revokedAt };
}

const PUBLIC_NAMES = toStatement(
  sql`SELECT json_group_array(k.name) FROM ${publicKbs} p CROSS JOIN ${kbs} k ON k.id = p.kb`,
);

const TOKEN = toStatement(build.select().from(tokens).where(eq(tokens.id, '')));

const write = (database: Database, ...steps: Step[]): ReturnType<Database['batch']> =>
  database.batch(steps.map(toStatement), 'write');

/** All that decides what a request may do, in one round trip. */
export async function readAccess(
  database: Database,
  tokenId?: string,
): Promise<{ publicKbs: Set<string>; token: TokenRecord | undefined }> {
  const statements = tokenId === undefined ? [PUBLIC_NAMES] : [PUBLIC_NAMES, { ...TOKEN, args: [tokenId] }];
  const [names, [row] = []] = await database.batch(statements, 'read');
  return { publicKbs: new Set(JSON.parse(names![0]![0] as string) as string[]), token: row && recordOf(row) };
}

export async function insertToken(database: Database, { reads, writes, ...rest }: TokenRecord): Promise<void> {
  const values = { ...rest, reads: JSON.stringify(reads), writes: JSON.stringify(writes) };
  await write(database, build.insert(tokens).values(values));
}

export async function listTokens(database: Database): Promise<TokenRecord[]> {
  const [rows] = await database.batch([toStatement(build.select().from(tokens).orderBy(tokens.createdAt))], 'read');
  return rows!.map(recordOf);
}

/** Undefined if there is no such token. */
export async function revokeToken(database: Database, id: string): Promise<TokenRecord | undefined> {
  const revoke = build
    .update(tokens)
    .set({ revokedAt: new Date().toISOString() })
    .where(and(eq(tokens.id, id), isNull(tokens.revokedAt)));
  const [, [row] = []] = await write(database, revoke, { ...TOKEN, args: [id] });
  return row && recordOf(row);
}

/** It does nothing if there is no such knowledge base. */
export async function setPublic(database: Database, name: string, isPublic: boolean): Promise<void> {
  const id = sql`SELECT id FROM ${kbs} WHERE name = ${name}`;
  await write(
    database,
    sql`DELETE FROM ${publicKbs} WHERE kb IN (${id}) OR kb NOT IN (SELECT id FROM ${kbs})`,
    ...(isPublic ? [sql`INSERT INTO ${publicKbs} ${id}`] : []),
  );
}
