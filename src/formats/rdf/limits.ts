import { OntoliteError } from '../../logic/errors.ts';
import { exceeded } from '../../logic/limits.ts';

export const tooDeep = (): OntoliteError =>
  exceeded('nesting', (most) => `An expression in the document is nested more than ${most} deep.`);

/** Blank nodes that share their parts can stand for an exponentially large expression. */
export class ExpansionBudget {
  #left: number;

  constructor(triples: number) {
    this.#left = 500_000 + 50 * triples;
  }

  spend(triples: number): void {
    this.#left -= triples;
    if (this.#left >= 0) return;
    throw new OntoliteError(
      'LIMIT_EXCEEDED',
      'The document shares blank nodes between so many expressions that they are too large to write out. Name the shared classes.',
    );
  }
}
