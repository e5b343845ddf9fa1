import { type Code, SENTENCES } from './sentences.ts';
import type { Axiom } from './statements.ts';

/** A reason why a result may not be complete. It is put into words only when it leaves. */
export interface Incompleteness {
  readonly code: Code;
  /**
   * What it may change: the result of one question, those about the names connected with its cause, all once there are
   * blank nodes that it could merge, or all.
   */
  readonly scope: 'question' | 'connected' | 'merging' | 'everything';
  /** The stored statement that causes it. */
  readonly axiom?: Axiom;
  /** The one that the cause cannot stand beside. */
  readonly culprit?: Axiom;
  /** What its sentence names, such as the id of a mapping. */
  readonly detail?: string;
  /** So much is kept that asserting the axiom is allowed. */
  readonly isTolerated?: boolean;
}

export const incomplete = (
  code: Incompleteness['code'],
  scope: Incompleteness['scope'] = 'question',
): Incompleteness => ({ code, scope });

export const UNMERGED = incomplete('UNMERGED', 'everything');

export function sentenceOf(cause: Incompleteness): string {
  const sentence = SENTENCES[cause.code];
  return typeof sentence === 'string' ? sentence : sentence(cause);
}
