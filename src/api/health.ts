import { invalidInput } from '../logic/errors.ts';
import { errorResponse } from './common/errors.ts';
import type { Trace } from './common/trace.ts';
import type { Runtime } from './runtime.ts';

const PROBE = { sql: 'SELECT 1 FROM ontolite_kbs LIMIT 1', args: [] };

/** Tells anyone whether the database answers, and nothing more. */
export async function health({ method }: Request, runtime: Runtime, trace: Trace): Promise<Response> {
  if (method !== 'GET' && method !== 'HEAD') {
    const refusal = errorResponse(invalidInput('Ask for /health with GET.'), 405);
    refusal.headers.set('allow', 'GET, HEAD');
    return refusal;
  }
  try {
    return await runtime.withDatabase(async (database) => {
      await trace.timed(database).batch([PROBE], 'read');
      return Response.json({ status: 'ok' });
    });
  } catch (error) {
    trace.failed('UNAVAILABLE', error);
    return Response.json({ status: 'unavailable' }, { status: 503 });
  }
}
