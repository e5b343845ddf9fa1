// The regular expressions of XPath (Functions and Operators 3.1, section 5.6.1), which extend those of XML Schema.
import { invalidInput, OntoliteError } from '../../errors.ts';
import { type CharacterClass, escapedClass, type Members, namedClass, type Span } from './classes.ts';

export type RegexNode =
  | CharacterClass
  | { readonly kind: 'start' | 'end' }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly RegexNode[] }
  | { readonly kind: 'group'; readonly number: number; readonly body: RegexNode }
  | { readonly kind: 'reference'; readonly number: number }
  | {
      readonly kind: 'repeat';
      readonly body: RegexNode;
      readonly least: number;
      readonly most: number;
      readonly isLazy: boolean;
    };

export interface RegexTree {
  readonly root: RegexNode;
  readonly groups: number;
  readonly hasReference: boolean;
  readonly ignoresCase: boolean;
  readonly isMultiline: boolean;
}

const MAX_LENGTH = 50_000;
const MAX_DEPTH = 50;
/** Each is worked out from all code points. */
const MAX_SUBTRACTIONS = 20;

const CONTROLS: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };
const COUNTS: Readonly<Record<string, Span>> = { '*': [0, Infinity], '+': [1, Infinity], '?': [0, 1] };

export const tooLarge = (): OntoliteError =>
  new OntoliteError('LIMIT_EXCEEDED', 'The regular expression is too large.');

const only = (character: string): Span => [character.codePointAt(0)!, character.codePointAt(0)!];

const classOf = (member: string | Members): CharacterClass => ({
  kind: 'class',
  isNegated: false,
  ...(typeof member === 'string' ? { spans: [only(member)], categories: [] } : member),
});

class Parser {
  groups = 0;
  hasReference = false;
  readonly #source: string;
  readonly #characters: readonly string[];
  readonly #flags: string;
  readonly #isFacet: boolean;
  readonly #closed = new Set<number>();
  #at = 0;
  #subtractions = 0;

  constructor(source: string, flags: string, isFacet: boolean) {
    this.#source = source;
    // The flag x leaves the white space inside brackets.
    const spaced = /\[(?:\\.|[^\]\\])*\]?|\\[^ \t\n\r]|([ \t\n\r]+)/gsu;
    this.#characters = Array.from(
      flags.includes('x') ? source.replace(spaced, (all, space?: string) => (space ? '' : all)) : source,
    );
    this.#flags = flags;
    this.#isFacet = isFacet;
  }

  whole(): RegexNode {
    const root = this.#choice(0);
    if (this.#at < this.#characters.length) throw this.#malformed();
    return root;
  }

  #malformed(): OntoliteError {
    return invalidInput(`${JSON.stringify(this.#source.slice(0, 80))} is not a regular expression.`);
  }

  #peek(ahead = 0): string {
    return this.#characters[this.#at + ahead] ?? '';
  }

  #take(): string {
    if (this.#peek() === '') throw this.#malformed();
    return this.#characters[this.#at++]!;
  }

  #skips(text: string): boolean {
    const isNext = Array.from(text).every((character, at) => this.#peek(at) === character);
    if (isNext) this.#at += text.length;
    return isNext;
  }

  #untilBrace(): string {
    let text = '';
    while (!this.#skips('}')) text += this.#take();
    return text;
  }

  #choice(depth: number): RegexNode {
    if (depth > MAX_DEPTH) throw tooLarge();
    const branches: RegexNode[] = [];
    do {
      const parts: RegexNode[] = [];
      while (!['', '|', ')'].includes(this.#peek())) parts.push(this.#repeated(this.#atom(depth)));
      branches.push({ kind: 'sequence', parts });
    } while (this.#skips('|'));
    return { kind: 'choice', parts: branches };
  }

  #repeated(body: RegexNode): RegexNode {
    const count = COUNTS[this.#peek()] ? COUNTS[this.#take()] : this.#skips('{') ? this.#count() : undefined;
    return count ? { kind: 'repeat', body, least: count[0], most: count[1], isLazy: this.#skips('?') } : body;
  }

  #count(): Span {
    const [, least, most = least] = /^(\d+)(?:,(\d*))?$/.exec(this.#untilBrace()) ?? [];
    const count: Span = [Number(least), most === '' ? Infinity : Number(most)];
    if (count[0] <= count[1]) return count;
    throw this.#malformed();
  }

  #atom(depth: number): RegexNode {
    const character = this.#take();
    if ('*+?{}]'.includes(character)) throw this.#malformed();
    if (character === '[') return this.#class(depth);
    if (character === '\\') return /[1-9]/.test(this.#peek()) ? this.#reference() : classOf(this.#escape());
    if (character === '.') {
      const spans = (this.#flags.includes('s') ? ['\0'] : ['\n', '\r']).map(only);
      return { kind: 'class', isNegated: true, spans, categories: [] };
    }
    if (!this.#isFacet && '^$'.includes(character)) return { kind: character === '^' ? 'start' : 'end' };
    if (character !== '(') return classOf(character);
    const number = this.#skips('?:') ? undefined : ++this.groups;
    const body = this.#choice(depth + 1);
    this.#take();
    if (number === undefined) return body;
    this.#closed.add(number);
    return { kind: 'group', number, body };
  }

  /** It takes as many digits as still name a group. */
  #reference(): RegexNode {
    let number = Number(this.#take());
    while (/\d/.test(this.#peek()) && Number(number + this.#peek()) <= this.groups)
      number = Number(number + this.#take());
    if (this.#isFacet || !this.#closed.has(number)) throw this.#malformed();
    this.hasReference = true;
    return { kind: 'reference', number };
  }

  #escape(): string | Members {
    const letter = this.#take();
    if (!/[\p{L}\p{N}]/u.test(letter)) return letter;
    const found =
      /p/i.test(letter) && this.#skips('{')
        ? namedClass(this.#untilBrace(), letter === 'P')
        : (CONTROLS[letter] ?? escapedClass(letter));
    if (found === undefined) throw this.#malformed();
    return found;
  }

  #class(depth: number): CharacterClass {
    if (depth > MAX_DEPTH) throw tooLarge();
    const member = (): string | Members => (this.#skips('\\') ? this.#escape() : this.#take());
    const [isNegated, spans, categories] = [this.#skips('^'), [] as Span[], [] as string[]];
    let without: CharacterClass | undefined;
    while (!this.#skips(']')) {
      if (without) throw this.#malformed();
      if (this.#skips('-[')) {
        if (++this.#subtractions > MAX_SUBTRACTIONS) throw tooLarge();
        without = this.#class(depth + 1);
        continue;
      }
      const first = member();
      if (typeof first !== 'string') {
        spans.push(...first.spans);
        categories.push(...first.categories);
        continue;
      }
      const last = !'[]'.includes(this.#peek(1)) && this.#skips('-') ? member() : first;
      if (typeof last !== 'string' || only(last)[0] < only(first)[0]) throw this.#malformed();
      spans.push([only(first)[0], only(last)[0]]);
    }
    if (spans.length + categories.length === 0) throw this.#malformed();
    return { kind: 'class', isNegated, spans, categories, without };
  }
}

/** In the pattern of a facet, `^` and `$` are plain characters, and there are no back-references. */
export function parseRegex(source: string, flags: string, isFacet = false): RegexTree {
  if (/[^smixq]/.test(flags)) throw invalidInput('The flags of a regular expression are s, m, i, x and q.');
  if (source.length > MAX_LENGTH) throw tooLarge();
  const parser = flags.includes('q')
    ? new Parser(source.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), '', false)
    : new Parser(source, flags, isFacet);
  const root = parser.whole();
  const { groups, hasReference } = parser;
  return { root, groups, hasReference, ignoresCase: flags.includes('i'), isMultiline: flags.includes('m') };
}
