// XPath's regular expressions in the plainer dialect of libSQL's REGEXP.
import { LRUCache } from 'lru-cache';
import { memo } from '../../logic/collections.ts';
import { invalidInput, OntoliteError } from '../../logic/errors.ts';

const MAX_LENGTH = 50_000;
const MAX_ATOMS = 2000;
const MAX_CLASSES = 100;

const TOKEN = /\\[pP]\{[^}]*\}|\\.|\[(?:\\.|[^\]\\])*\]|\(\?:|(?:[*+?]|\{\d+(?:,\d*)?\})\??|./gsu;
const QUANTIFIER = /^(?:[*+?]|\{\d)/;

/** XPath's escapes that JavaScript reads otherwise, as members of a class. */
const ESCAPES: Readonly<Record<string, string>> = {
  d: String.raw`\p{Nd}`,
  D: String.raw`\P{Nd}`,
  s: String.raw` \t\n\r`,
  S: String.raw`\0-\x08\x0b\x0c\x0e-\x1f\x21-\u{10ffff}`,
  w: String.raw`\p{L}\p{M}\p{N}\p{S}`,
  W: String.raw`\p{P}\p{Z}\p{C}`,
};

const refusal = (what: string): OntoliteError =>
  new OntoliteError('UNSUPPORTED', `${what} is not supported in a regular expression.`);

const malformed = (pattern: string): OntoliteError =>
  invalidInput(`${JSON.stringify(pattern.slice(0, 80))} is not a regular expression.`);

const tooLarge = (): OntoliteError => new OntoliteError('LIMIT_EXCEEDED', 'The regular expression is too large.');

/** One character for libSQL, which has no escape beyond U+FFFF. */
function written(point: number): string {
  const character = String.fromCodePoint(point);
  return point > 0x7f || /[A-Za-z0-9]/.test(character) ? character : `\\x${point.toString(16).padStart(2, '0')}`;
}

/** Every character that a value may hold, in order. */
function allCharacters(): string {
  const units = new Uint16Array(0x210000);
  let length = 0;
  for (let point = 1; point < 0x10000; point++) if (point < 0xd800 || point > 0xdfff) units[length++] = point;
  for (let offset = 0; offset < 0x100000; offset++) {
    units[length++] = 0xd800 + (offset >> 10);
    units[length++] = 0xdc00 + (offset & 0x3ff);
  }
  return new TextDecoder('utf-16le').decode(units.subarray(0, length));
}

/** Finding the ranges of a class takes some milliseconds. */
const CLASSES = new LRUCache<string, string>({ max: 500 });

function inJavaScript(escape: string): string {
  const letter = escape.slice(1);
  if (ESCAPES[letter]) return ESCAPES[letter];
  if (/^(?:[nrt]|[pP]\{[A-Z][a-z]?\})$/.test(letter)) return escape;
  if (/^[\p{L}\p{N}]/u.test(letter)) throw refusal(/^\d/.test(letter) ? 'A back-reference' : `The escape ${escape}`);
  return `\\u{${letter.codePointAt(0)!.toString(16)}}`;
}

export class Regex {
  readonly #pattern: string;
  readonly #flags: string;
  readonly #tokens: readonly string[];
  readonly #classes = new Set<string>();
  #characters: string | undefined;

  constructor(pattern: string, flags: string) {
    if (/[^smixq]/.test(flags)) throw invalidInput('The flags of a regular expression are s, m, i, x and q.');
    const source = flags.includes('q') ? pattern.replace(/[\\^$.*+?()[\]{}|\s]/g, '\\$&') : pattern;
    this.#pattern = pattern;
    this.#flags = flags;
    this.#tokens = (source.match(TOKEN) ?? []).filter((token) => !flags.includes('x') || !/^[ \t\n\r]$/.test(token));
  }

  /** The only text that it matches, if it is just that. */
  get plainText(): string | undefined {
    const isPlain = (token: string): boolean => /^(?:[^\\^$.*+?()[\]{}|]|\\[^\p{L}\p{N}])$/u.test(token);
    if (this.#flags.includes('i') || !this.#tokens.every(isPlain)) return undefined;
    return this.#tokens.map((token) => token.replace(/^\\/, '')).join('');
  }

  /** A pattern for its one character, if it always matches just one. */
  get oneCharacter(): string | undefined {
    const [token = '', ...rest] = this.#tokens;
    return rest.length === 0 && /^[^|()^$*+?{]/.test(token) ? this.#atom(token) : undefined;
  }

  /** A pattern for libSQL that matches the same texts. */
  translate(): string {
    // The sequences that are open, each with the atoms of its last branch.
    const open = [{ branches: [] as string[], atoms: [] as string[] }];
    const closed = ({ branches, atoms }: (typeof open)[number]): string => {
      const all = [...branches, atoms.join('')];
      const full = all.filter((branch) => branch !== '');
      return full.length === 0 ? '' : `(${full.join('|')})${full.length < all.length ? '?' : ''}`;
    };
    let isRepeatable = false;
    for (const token of this.#tokens) {
      const { branches, atoms } = open.at(-1)!;
      // libSQL's `$` uses up the end of the text, as if it were a character.
      if (token !== ')' && token !== '|' && atoms.at(-1)?.includes('$')) throw refusal('Anything after $');
      if (token === '(' || token === '(?:') open.push({ branches: [], atoms: [] });
      else if (token === '|') branches.push(atoms.splice(0).join(''));
      else if (token === ')' && open.length > 1) {
        const group = closed(open.pop()!);
        open.at(-1)!.atoms.push(group);
      } else if (token === '^' || token === '$') {
        if (this.#flags.includes('m')) throw refusal('An anchor under the flag m');
        atoms.push(token);
      } else if (!QUANTIFIER.test(token)) atoms.push(this.#atom(token));
      else if (isRepeatable) atoms.push(this.#repeated(atoms.pop()!, token));
      else throw malformed(this.#pattern);
      isRepeatable = !QUANTIFIER.test(token) && !/^[(|^$]/.test(token);
      if (open.length > 50 || atoms.length > MAX_ATOMS) throw tooLarge();
    }
    if (open.length > 1) throw malformed(this.#pattern);
    const result = closed(open[0]!);
    if (result.length > MAX_LENGTH) throw tooLarge();
    return result;
  }

  /** Counts are spelled out, as libSQL's own go wrong when nested. */
  #repeated(atom: string, quantifier: string): string {
    if (atom === '') return '';
    if (quantifier[0] !== '{') return `(${atom})${quantifier[0]}`;
    const [least = 0, most = quantifier.includes(',') ? Infinity : least] = quantifier.match(/\d+/g)!.map(Number);
    if (most < least) throw malformed(this.#pattern);
    if (atom.length * (most === Infinity ? least : most) > MAX_LENGTH) throw tooLarge();
    return atom.repeat(least) + (most === Infinity ? `(${atom})*` : `(${atom})?`.repeat(most - least));
  }

  #atom(token: string): string {
    if (/^[\\[\]{})]$/.test(token)) throw malformed(this.#pattern);
    if (token === '.') return this.#flags.includes('s') ? '.' : String.raw`[^\x0a\x0d]`;
    const [, character] = /^(?:\\(?![\p{L}\p{N}]))?(.)$/su.exec(token) ?? [];
    const isCaseless = (one: string): boolean => one.toLowerCase() === one.toUpperCase() || !this.#flags.includes('i');
    if (character !== undefined && isCaseless(character)) return written(character.codePointAt(0)!);
    if (this.#classes.add(token).size > MAX_CLASSES) throw tooLarge();
    return memo<string, string>(CLASSES, `${this.#flags.includes('i')} ${token}`, () =>
      this.#class(token[0] === '[' ? token : `[${token}]`),
    );
  }

  /** Lists the ranges that JavaScript finds for the class, which brings in its knowledge of Unicode. */
  #class(token: string): string {
    if (token.replace(/\\./gsu, '').includes('-[')) throw refusal('The subtraction of a class');
    const source = token.replace(/\\[pP]\{[^}]*\}|\\./gsu, inJavaScript);
    let runs: RegExp;
    try {
      // The bound keeps the matcher within its stack.
      runs = new RegExp(`${source}{1,4096}`, this.#flags.includes('i') ? 'giu' : 'gu');
    } catch {
      throw malformed(this.#pattern);
    }
    const ranges: [number, number][] = [];
    for (const [run] of (this.#characters ??= allCharacters()).matchAll(runs)) {
      const [first, last] = [run.codePointAt(0)!, Array.from(run.slice(-2)).at(-1)!.codePointAt(0)!];
      if (ranges.at(-1)?.[1] === first - 1) ranges.at(-1)![1] = last;
      else ranges.push([first, last]);
    }
    if (ranges.length === 0) throw malformed(this.#pattern);
    return `[${ranges.map(([first, last]) => written(first) + (last > first ? `-${written(last)}` : '')).join('')}]`;
  }
}
