import type { SqlRow } from '../sql/core/statement.ts';

/** The outcome of a batch in another thread or process. An error would lose its code on the way. */
export type Reply = { readonly results: SqlRow[][] } | { readonly message: string; readonly code: string | undefined };

export function replyTo(run: () => SqlRow[][]): Reply {
  try {
    return { results: run() };
  } catch (error) {
    const { message, code } = error as Error & { code?: string };
    return { message, code };
  }
}

export function resultsOf(reply: Reply): SqlRow[][] {
  if ('results' in reply) return reply.results;
  throw Object.assign(new Error(reply.message), { code: reply.code });
}
