import { OntoliteError } from '../../logic/errors.ts';
import { exceeded, limits } from '../../logic/limits.ts';
import { syntaxError } from './syntax.ts';

export interface Place {
  readonly line: number;
  readonly column: number;
}

export interface Json {
  readonly value: unknown;
  /** Where each key and string first stands. */
  readonly places: ReadonlyMap<string, Place>;
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const SCALAR = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

/** Refuses what `JSON.parse` would change without a word, and gives every error a place. */
class JsonChecker {
  readonly places = new Map<string, Place>();
  readonly #text: string;
  #at = 0;
  #line = 1;
  #lineStart = 0;

  constructor(text: string) {
    this.#text = text;
  }

  check(): void {
    this.#value(0);
    if (this.#peek() !== undefined) throw this.#error('The document goes on after its end');
  }

  get #column(): number {
    return this.#at - this.#lineStart + 1;
  }

  #error(problem: string): OntoliteError {
    const cut = this.#at < this.#text.length ? '' : 'The document is cut short: ';
    return syntaxError('JSON-LD', cut + problem, this.#line, this.#column);
  }

  #peek(): string | undefined {
    for (; ; this.#at++) {
      const character = this.#text[this.#at];
      if (character === '\n') [this.#line, this.#lineStart] = [this.#line + 1, this.#at + 1];
      else if (character !== ' ' && character !== '\t') return character;
    }
  }

  #take(symbol: string): boolean {
    return this.#peek() === symbol && ++this.#at > 0;
  }

  #items(close: string, read: () => void): void {
    if (this.#take(close)) return;
    do read();
    while (this.#take(','));
    if (!this.#take(close)) throw this.#error(`"," or "${close}" is expected`);
  }

  #string(): string {
    const text = this.#text;
    let end = this.#at + 1;
    while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
    let value: string;
    try {
      value = JSON.parse(text.slice(this.#at, end + 1)) as string;
    } catch {
      throw this.#error('The string is left open, or holds a line break or a wrong escape');
    }
    if (!value.isWellFormed()) throw this.#error('The string holds half of a surrogate pair');
    if (!this.places.has(value)) this.places.set(value, { line: this.#line, column: this.#column });
    this.#at = end + 1;
    return value;
  }

  #scalar(): void {
    SCALAR.lastIndex = this.#at;
    const text = SCALAR.exec(this.#text)?.[0];
    if (text === undefined)
      throw this.#error('A value is expected. JSON has no comments, no NaN, and no comma before "]"');
    if (/^-?\d+$/.test(text) && !Number.isSafeInteger(Number(text))) {
      throw this.#error(`A JSON number cannot hold this integer exactly. Write it as a "@value" string with a "@type"`);
    }
    this.#at += text.length;
  }

  #value(depth: number): void {
    const first = this.#peek();
    if (depth > limits.nesting) {
      const place = { line: this.#line, column: this.#column };
      const { message } = exceeded(
        'nesting',
        (most) => `At line ${place.line}, column ${place.column}: JSON is nested more than ${most} deep.`,
      );
      throw new OntoliteError('LIMIT_EXCEEDED', message, place);
    }
    if (first === '"') return void this.#string();
    if (this.#take('[')) return this.#items(']', () => this.#value(depth + 1));
    if (!this.#take('{')) return this.#scalar();
    const keys = new Set<string>();
    this.#items('}', () => {
      if (this.#peek() !== '"')
        throw this.#error('A key in double quotes is expected. JSON has no comments, and no comma before "}"');
      const key = this.#string();
      if (keys.has(key)) throw this.#error(`The key ${JSON.stringify(key)} is repeated. Put its values in an array`);
      keys.add(key);
      if (!this.#take(':')) throw this.#error('":" is expected');
      this.#value(depth + 1);
    });
  }
}

export function parseJson(text: string): Json {
  const checker = new JsonChecker(text);
  checker.check();
  return { value: JSON.parse(text), places: checker.places };
}
