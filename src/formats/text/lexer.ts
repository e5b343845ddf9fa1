import { isAbsoluteIri } from '../../logic/terms.ts';

export interface Token {
  readonly type:
    | 'word'
    | 'prefixed'
    | 'iri'
    | 'blank'
    | 'variable'
    | 'number'
    | 'string'
    | 'language'
    | 'symbol'
    | 'newline'
    | 'end'
    /** Its text says what is wrong. Only the parser raises it, so that looking ahead never fails. */
    | 'invalid';
  /** Without brackets, quotes, `?`, `@` or `_:`. A symbol has its one standard spelling, and a string its escapes. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** For a string between single quotes. */
  readonly mayBeLabel?: true;
}

const token = (type: Token['type'], text: string, start: number, end: number): Token => ({ type, text, start, end });

const ASCII_NAME = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w-]/.test(String.fromCharCode(code))));
// The two joiners are part of ordinary spelling in Persian and in Indic scripts.
const OTHER_NAME = /[\p{L}\p{M}\p{N}]|\u200c|\u200d/uy;
// Turtle's, so that every label that is read can be exported.
const LABEL =
  /[\u00b7\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u037d\u037f-\u1fff\u203f\u2040\u2070-\u218f\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\u{10000}-\u{effff}]|\u200c|\u200d/uy;
const NUMBER = /[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)[eE][+-]?\d+|\d*\.\d+|\d+)/y;
const LANGUAGE = /@[A-Za-z][A-Za-z0-9-]*/y;
const BRACKETED = /<[^<>\r\n]*>/y;
export const COMMENT = /#[^\r\n]*/y;
const SPACE = /[^\S\r\n]/y;
const LONG_SYMBOL = /:-|<-|<=|>=|!=|\^\^|\^-|⁻¹/y;
const SPELLINGS: ReadonlyMap<string, string> = new Map(
  Object.entries({ '<-': ':-', '←': ':-', '≤': '<=', '≥': '>=', '≠': '!=', '^-': '⁻', '⁻¹': '⁻' }),
);

/** Where the sticky pattern's match at `start` ends; `start` if there is none. */
export function matchEnd(pattern: RegExp, source: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(source) ? pattern.lastIndex : start;
}

function runEnd(source: string, start: number, nonAscii: RegExp): number {
  let end = start;
  while (end < source.length) {
    const code = source.charCodeAt(end);
    const next = code < 128 ? end + (ASCII_NAME[code] ?? 0) : matchEnd(nonAscii, source, end);
    if (next === end) break;
    end = next;
  }
  return end;
}

const wordEnd = (source: string, start: number): number =>
  source[start] === '-' ? start : runEnd(source, start, OTHER_NAME);

/** A word with inner dots, and with `%` if asked for. */
function dottedEnd(source: string, start: number, nonAscii: RegExp, percent: boolean): number {
  if (source[start] === '-' || source[start] === '.') return start;
  let end = start;
  for (let next = start; ; next++) {
    const run = runEnd(source, next, nonAscii);
    if (run > next) end = next = run;
    if (percent && source[next] === '%') end = next + 1;
    else if (source[next] !== '.') return end;
  }
}

const localEnd = (source: string, start: number): number => dottedEnd(source, start, OTHER_NAME, true);

const labelEnd = (source: string, start: number): number =>
  /^(?:[\u00b7\u203f\u2040]|[\u0300-\u036f])/.test(source.charAt(start))
    ? start
    : dottedEnd(source, start, LABEL, false);

export const isWord = (text: string): boolean => text !== '' && wordEnd(text, 0) === text.length;
export const isNumber = (text: string): boolean => text !== '' && matchEnd(NUMBER, text, 0) === text.length;
export const isLocalName = (text: string): boolean => text !== '' && localEnd(text, 0) === text.length;
export const isBlankLabel = (text: string): boolean => text !== '' && labelEnd(text, 0) === text.length;
export const isPrefix = (text: string): boolean => isWord(text) && text !== '_' && !isNumber(text);

export function scanString(source: string, start: number): Token {
  const mark = source.charAt(start);
  const quotes = source.startsWith(mark.repeat(3), start) ? mark.repeat(3) : mark;
  for (let index = start + quotes.length; index < source.length; index++) {
    const character = source[index];
    if (character === '\\') index++;
    else if (character === mark && source.startsWith(quotes, index)) {
      const string = token('string', source.slice(start + quotes.length, index), start, index + quotes.length);
      return quotes === "'" ? { ...string, mayBeLabel: true } : string;
    } else if (quotes === mark && (character === '\n' || character === '\r')) {
      return token('invalid', `a string with no closing ${quotes} on its line`, start, index);
    }
  }
  return token('invalid', `a string with no closing ${quotes}`, start, source.length);
}

function scanName(source: string, start: number, end: number): Token {
  if (source[end] !== ':' || source[end + 1] === '-') return token('word', source.slice(start, end), start, end);
  if (end === start + 1 && source[start] === '_') {
    const label = labelEnd(source, end + 1);
    if (label === end + 1) return token('invalid', 'a blank node with no label', start, label);
    return token('blank', source.slice(end + 1, label), start, label);
  }
  const local = localEnd(source, end + 1);
  return token('prefixed', source.slice(start, local), start, local);
}

function scanSymbol(source: string, start: number): Token {
  const width = (source.codePointAt(start) ?? 0) > 0xffff ? 2 : 1;
  const end = Math.max(matchEnd(LONG_SYMBOL, source, start), start + width);
  const text = source.slice(start, end);
  return token('symbol', SPELLINGS.get(text) ?? text, start, end);
}

/** What stands between `<` at `start` and the next `>` on the line, be it an IRI or not. */
export function bracketedAt(source: string, start: number): string | undefined {
  const end = matchEnd(BRACKETED, source, start);
  return end > start ? source.slice(start + 1, end - 1) : undefined;
}

function skipSpace(source: string, from: number): number {
  let start = from;
  while (start < source.length) {
    const code = source.charCodeAt(start);
    if (code === 35) return matchEnd(COMMENT, source, start);
    if (code !== 32 && ((code > 32 && code < 128) || matchEnd(SPACE, source, start) === start)) break;
    start++;
  }
  return start;
}

/** The first token at or after `from`. */
export function scan(source: string, from: number): Token {
  const start = skipSpace(source, from);
  if (start >= source.length) return token('end', '', start, start);
  const first = source.charAt(start);
  switch (first) {
    case '(':
    case ')':
    case ',':
      return token('symbol', first, start, start + 1);
    case '\n':
    case '\r':
      return token('newline', '', start, start + 1);
    case '"':
    case "'":
      return scanString(source, start);
    case '<': {
      const iri = bracketedAt(source, start);
      if (iri === undefined || !isAbsoluteIri(iri)) return scanSymbol(source, start);
      return token('iri', iri, start, start + iri.length + 2);
    }
    case '?':
    case '@': {
      const end = first === '?' ? wordEnd(source, start + 1) : matchEnd(LANGUAGE, source, start);
      if (end <= start + 1) return scanSymbol(source, start);
      return token(first === '?' ? 'variable' : 'language', source.slice(start + 1, end), start, end);
    }
    case ':':
      return source[start + 1] === '-' ? scanSymbol(source, start) : scanName(source, start, start);
  }
  if (first <= '9') {
    const end = matchEnd(NUMBER, source, start);
    if (end > start && runEnd(source, end, OTHER_NAME) === end) {
      return token('number', source.slice(start, end), start, end);
    }
  }
  const end = wordEnd(source, start);
  return end > start ? scanName(source, start, end) : scanSymbol(source, start);
}
