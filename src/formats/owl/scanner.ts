import type { ReadOptions } from '../common/document.ts';
import { type Place, Terms } from './terms.ts';

/** Bounds what a string that is never closed makes a reader hold. */
const MAX_TOKEN_LENGTH = 16_000_000;

const [NEWLINE, SPACE, QUOTE, HASH, APOSTROPHE, LESS, BACKSLASH] = [10, 32, 34, 35, 39, 60, 92];

/** Text pasted from a page or a word processor has these, and no name does. */
const isWideSpace = (code: number): boolean =>
  code === 0xa0 || (code >= 0x2000 && (code <= 0x200b || code === 0x202f || code === 0x3000 || code === 0xfeff));

/**
 * The tokens that the functional and the Manchester syntax share, from text that comes in chunks. A token that the
 * end of a chunk may have cut is scanned again with the next.
 */
export abstract class Scanner {
  readonly terms: Terms;
  readonly #endsWord = new Uint8Array(128).fill(1, 0, SPACE + 1);
  #pending = '';
  /** A cut token is tried again once the text has doubled, which keeps reading linear. */
  #retryAt = 0;
  #line = 1;
  /** Where the line and the token start in the pending text. */
  #lineStart = 0;
  #start = 0;

  constructor(syntax: string, symbols: string, options: ReadOptions) {
    this.terms = new Terms(syntax, options, () => this.place());
    for (const symbol of `${symbols}<"`) this.#endsWord[symbol.charCodeAt(0)] = 1;
  }

  protected abstract onWord(text: string): void;
  protected abstract onSymbol(symbol: string): void;
  protected abstract onIri(text: string): void;
  protected abstract onString(text: string): void;
  /** For a syntax in which text between single quotes is a token. */
  protected onLabel?(text: string): void;

  /** Whether a `<` here is no start of an IRI. */
  protected isLessThan(): boolean {
    return false;
  }

  protected get line(): number {
    return this.#line;
  }

  protected get column(): number {
    return this.#start - this.#lineStart + 1;
  }

  protected place(): Place {
    return { line: this.line, column: this.column };
  }

  write(chunk: string): void {
    this.#pending += chunk;
    if (this.#pending.length < this.#retryAt) return;
    this.#scan(false);
    if (this.#pending.length > MAX_TOKEN_LENGTH) {
      throw this.terms.limit('A name or string has more than 16,000,000 characters. Is it left open?');
    }
    this.#retryAt = Math.min(2 * this.#pending.length, MAX_TOKEN_LENGTH);
  }

  end(): void {
    this.#scan(true);
    if (this.#pending !== '') throw this.terms.error('The document ends inside the string that starts here');
  }

  #scan(isLast: boolean): void {
    const text = isLast ? `${this.#pending} ` : this.#pending;
    const endsWord = this.#endsWord;
    let at = 0;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      if (code <= SPACE || isWideSpace(code)) {
        at++;
        if (code === NEWLINE) this.#newLine(at);
        continue;
      }
      this.#start = at;
      let end = at + 1;
      if (code === LESS) end = this.#iri(text, at, isLast);
      else if (code === QUOTE || (code === APOSTROPHE && this.onLabel)) end = this.#string(text, at);
      else if (code === HASH) {
        end = text.indexOf('\n', at);
        if (end < 0 && isLast) end = text.length;
      } else if (endsWord[code] === 1) this.onSymbol(text[at]!);
      else {
        for (; end < text.length; end++) {
          const next = text.charCodeAt(end);
          if (next < endsWord.length ? endsWord[next] === 1 : isWideSpace(next)) break;
        }
        if (end === text.length) break;
        this.onWord(text.slice(at, end));
      }
      if (end < 0) break;
      at = end;
    }
    this.#pending = text.slice(at);
    this.#lineStart -= at;
    this.#start = isLast && this.#pending === '' ? -1 : 0;
  }

  #newLine(start: number): void {
    this.#line++;
    this.#lineStart = start;
  }

  /** Gives the index after the token, or -1 if it is cut. */
  #iri(text: string, at: number, isLast: boolean): number {
    if (this.isLessThan()) {
      this.onSymbol('<');
      return at + 1;
    }
    const end = text.indexOf('>', at);
    if (end < 0 && isLast) throw this.terms.error('The IRI that starts here has no ">"');
    if (end < 0) return -1;
    this.onIri(text.slice(at + 1, end));
    return end + 1;
  }

  #string(text: string, at: number): number {
    const quote = text.charCodeAt(at);
    let end = at + 1;
    for (let code; end < text.length && (code = text.charCodeAt(end)) !== quote;) end += code === BACKSLASH ? 2 : 1;
    if (end >= text.length) return -1;
    const body = text.slice(at + 1, end);
    // These syntaxes have two escapes. Any other backslash stands for itself.
    if (quote === APOSTROPHE) this.onLabel!(body.replaceAll(/\\(['\\])/g, '$1'));
    else this.onString(body.includes('\\') ? body.replaceAll(/\\(["\\])/g, '$1') : body);
    for (let index = -1; (index = body.indexOf('\n', index + 1)) >= 0;) this.#newLine(at + index + 2);
    return end + 1;
  }
}
