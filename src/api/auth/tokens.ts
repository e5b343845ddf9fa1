// A token is a JWT that names its row in the database. The signature shows who made it, and the row what it allows.
import { JWTExpired, JOSEError } from 'jose/errors';
import { SignJWT } from 'jose/jwt/sign';
import { jwtVerify } from 'jose/jwt/verify';
import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import { type Grant, insertToken, type TokenRecord } from '../../store/access.ts';
import type { Database } from '../../store/database.ts';

const ALGORITHM = 'HS256';
const ISSUER = 'ontolite';

/** Whoever holds a token can try guesses at the secret against its signature, at leisure. */
const MIN_SECRET = 32;

/** The change log shows these for callers who have no signed token. */
const RESERVED = ['admin', 'local', 'anonymous'];
const NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N}_.@-]{0,63}$/u;

const keyOf = async (adminToken: string): Promise<Uint8Array> =>
  new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(`ontolite tokens\0${adminToken}`)));

export const invalidToken = (): OntoliteError => new OntoliteError('UNAUTHENTICATED', 'The token is not valid.');

export async function issueToken(
  database: Database,
  adminToken: string,
  grant: Grant,
  expiry: Date,
): Promise<{ token: string; record: TokenRecord }> {
  if (adminToken.length < MIN_SECRET)
    throw invalidInput(
      `Tokens are signed with the server's ADMIN_TOKEN, which has to be set and have at least ${MIN_SECRET} characters.`,
    );
  if (!NAME.test(grant.name) || RESERVED.includes(grant.name.toLowerCase()))
    throw invalidInput(
      `A token's name has up to 64 letters, digits, "_", ".", "@" and "-", starts with a letter or digit, and is none of ${RESERVED.join(', ')}.`,
    );
  const id = crypto.randomUUID().replaceAll('-', '').slice(-12);
  const record = {
    ...grant,
    id,
    createdAt: new Date().toISOString(),
    expiresAt: expiry.toISOString(),
    revokedAt: null,
  };
  const token = await new SignJWT()
    .setProtectedHeader({ alg: ALGORITHM, typ: 'JWT' })
    .setIssuer(ISSUER)
    .setSubject(grant.name)
    .setJti(id)
    .setIssuedAt()
    .setExpirationTime(expiry)
    .sign(await keyOf(adminToken));
  await insertToken(database, record);
  return { token, record };
}

/** Gives the token's id. It needs no database, so a forged token costs no round trip. */
export async function verifyToken(token: string, adminToken: string): Promise<string> {
  try {
    const options = { algorithms: [ALGORITHM], issuer: ISSUER, requiredClaims: ['exp', 'jti'] };
    return (await jwtVerify(token, await keyOf(adminToken), options)).payload.jti!;
  } catch (error) {
    if (error instanceof JWTExpired) throw new OntoliteError('UNAUTHENTICATED', 'The token has expired.');
    throw error instanceof JOSEError ? invalidToken() : error;
  }
}
