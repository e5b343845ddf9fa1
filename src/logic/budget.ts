import { OntoliteError } from './errors.ts';

/** Bounds work that some inputs make exponential. It counts steps, not time, so an input always fares the same. */
export class Budget {
  #left: number;
  readonly #message: string;

  constructor(steps: number, message: string) {
    this.#left = steps;
    this.#message = message;
  }

  spend(steps = 1): void {
    if ((this.#left -= steps) < 0) throw new OntoliteError('LIMIT_EXCEEDED', this.#message);
  }

  grant(steps: number): void {
    this.#left += steps;
  }

  /** Does work that spends this budget, on at most so many steps. Undefined if it runs into a limit. */
  attempt<T>(work: () => T, steps = Infinity): T | undefined {
    const reserve = this.#left > steps ? this.#left - steps : 0;
    this.#left = Math.min(this.#left, steps);
    try {
      return work();
    } catch (error) {
      if (error instanceof OntoliteError && error.code === 'LIMIT_EXCEEDED') return undefined;
      throw error;
    } finally {
      this.#left = Math.max(0, this.#left) + reserve;
    }
  }
}
