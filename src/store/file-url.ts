import { resolve } from 'node:path';
import { unescape } from 'node:querystring';

const FILE_URL = /^file:(\/\/(?:localhost)?(?=\/))?([^?]*)/i;
const IN_MEMORY = ':memory:';

export interface FileUrl {
  /** Absolute, or SQLite's name for a database in memory. */
  readonly path: string;
  /** False if it has a host, a query, a fragment, a broken escape or no path. Then `path` is the likeliest reading. */
  readonly isPlain: boolean;
}

function isWellEscaped(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

/** Undefined for another scheme. Node's own parser would take `file:kb.db` for a file in the root folder. */
export function parseFileUrl(url: string): FileUrl | undefined {
  const [, localHost, path] = FILE_URL.exec(url) ?? [];
  if (path === undefined) return undefined;
  const hasOtherHost = localHost === undefined && path.startsWith('//');
  return {
    path: path === IN_MEMORY ? path : resolve(unescape(path)),
    isPlain: path !== '' && !hasOtherHost && !/[?#]/.test(url) && isWellEscaped(path),
  };
}
