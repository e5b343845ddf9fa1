import { MAX_ARGUMENT } from './orm.ts';

/** Texts with consecutive ids, as a JSON array that fits in one argument. */
export interface TextRun {
  readonly firstId: number;
  readonly count: number;
  readonly json: string;
}

/** The texts of a write's new axioms. Packed as they come, they take a third of the memory. */
export class AxiomTexts {
  readonly #runs: TextRun[] = [];
  #open: string[] = [];
  #firstId = 0;
  #size = 0;

  add(id: number, text: string): void {
    const size = text.length + 16;
    if (id !== this.#firstId + this.#open.length || this.#size + size > MAX_ARGUMENT) {
      this.#close();
      this.#firstId = id;
    }
    this.#open.push(text);
    this.#size += size;
  }

  get runs(): readonly TextRun[] {
    this.#close();
    return this.#runs;
  }

  #close(): void {
    const texts = this.#open;
    if (texts.length > 0) this.#runs.push({ firstId: this.#firstId, count: texts.length, json: JSON.stringify(texts) });
    this.#firstId += texts.length;
    this.#open = [];
    this.#size = 0;
  }
}
