export type ErrorCode =
  | 'SYNTAX_ERROR'
  | 'UNSUPPORTED'
  | 'INCONSISTENT'
  | 'INVALID_INPUT'
  | 'KB_NOT_FOUND'
  | 'CONFLICT'
  | 'LIMIT_EXCEEDED'
  | 'UNAUTHENTICATED'
  | 'FORBIDDEN'
  | 'UNAVAILABLE';

/** A minimal set of asserted statements, as text. */
export interface Explanation {
  readonly axioms: readonly string[];
  readonly facts: readonly string[];
}

/** What a program may read from an error besides its code. Lines and columns count from 1. */
export interface ErrorDetails {
  readonly line?: number;
  readonly column?: number;
  /** The argument at fault, such as `axioms[2]`. */
  readonly input?: string;
  readonly conflicts?: readonly Explanation[];
}

/** A failure whose message is written for the user. Any other error is a defect. */
export class OntoliteError extends Error {
  override readonly name = 'OntoliteError';
  readonly code: ErrorCode;
  readonly details: ErrorDetails;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
    this.details = details;
  }
}

export const invalidInput = (message: string): OntoliteError => new OntoliteError('INVALID_INPUT', message);

/** Runs `read`, and names the argument that it was reading in any error. */
export function within<T>(input: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof OntoliteError)) throw error;
    throw new OntoliteError(error.code, `In ${input}: ${error.message}`, { ...error.details, input });
  }
}
