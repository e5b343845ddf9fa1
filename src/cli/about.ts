import { getSystemErrorMap } from 'node:util';
import { invalidInput, OntoliteError } from '../logic/errors.ts';

/** Names the file or address that an error is about, and gives a code to the system's own, such as a missing file. */
export function about(subject: string, error: unknown): unknown {
  if (error instanceof OntoliteError)
    return new OntoliteError(error.code, `${subject}: ${error.message}`, error.details, { cause: error.cause });
  const known = error instanceof Error && getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0);
  return known ? invalidInput(`${subject}: ${known[1]}.`) : error;
}
