import { OntoliteError } from '../../logic/errors.ts';
import { limits } from '../../logic/limits.ts';
import { blank, type Individual, type Iri, type Literal, named, type Term, XSD } from '../../logic/terms.ts';
import { builtInKind } from '../../logic/uses.ts';
import { literal } from '../../logic/values/literals.ts';
import type { Scope } from '../common/document.ts';
import { Cursor, is } from './cursor.ts';
import type { Token } from './lexer.ts';
import { namespaceOf, unknownPrefix } from './names.ts';
import { tooDeep } from './nesting.ts';
import { CLASS_KEYWORDS, TERM_WORDS } from './vocabulary.ts';

export interface Context extends Scope {
  readonly blankPrefix?: string;
  /** The prefixes that mean something else here than in the knowledge base; `''` is the base. */
  readonly shadowing?: ReadonlyMap<string, Iri>;
}

const ESCAPE = /\\(?:u[\dA-Fa-f]{4}|U[\dA-Fa-f]{8}|[^])/g;
const ESCAPED: ReadonlyMap<string, string> = new Map(
  Object.entries({ t: '\t', b: '\b', n: '\n', r: '\r', f: '\f', '"': '"', "'": "'", '\\': '\\' }),
);

export function unescape(text: string, onWrong: (escape: string, index: number) => string): string {
  if (!text.includes('\\')) return text;
  return text.replace(ESCAPE, (escape: string, index: number) => {
    const code = Number.parseInt(escape.slice(2), 16);
    return (code <= 0x10ffff ? String.fromCodePoint(code) : ESCAPED.get(escape.slice(1))) ?? onWrong(escape, index);
  });
}

/** Stops a reader, which cannot wait for a database. `withLabels` fetches the label and starts it again. */
export class UnfetchedLabel extends Error {
  readonly label: string;

  constructor(label: string) {
    super('A label was read outside withLabels.');
    this.label = label;
  }
}

export const isName = (token: Token): boolean =>
  token.type === 'iri' ||
  token.type === 'prefixed' ||
  token.mayBeLabel === true ||
  (token.type === 'word' && token.text !== '_');

export const isValue = (token: Token): boolean =>
  token.type === 'string' || token.type === 'number' || is(token, 'true') || is(token, 'false');

export const numberType = (text: string): Iri =>
  XSD + (/e/i.test(text) ? 'double' : text.includes('.') ? 'decimal' : 'integer');

/** Reads what every part of the grammar is made of: names, values and lists. */
export class Reader extends Cursor {
  readonly context: Context;
  /** How often a label has been looked up, and the names that they stood for. */
  labelsRead = 0;
  private labelled: Set<Iri> | undefined;
  private readonly depth = { brackets: 0, operators: 0 };

  constructor(source: string, context: Context, firstLine?: number) {
    super(source, firstLine);
    this.context = context;
  }

  /** Undefined for a token that is no name, or whose prefix is unknown. */
  iriOf(token: Token): Iri | undefined {
    if (token.type === 'iri') return token.text;
    if (token.mayBeLabel) return this.bearerOf(token);
    if (!isName(token)) return undefined;
    const colon = token.text.indexOf(':');
    const namespace = namespaceOf(token.text.slice(0, Math.max(colon, 0)), this.context.names);
    return namespace === undefined ? undefined : namespace + token.text.slice(colon + 1);
  }

  private bearerOf(token: Token): Iri | undefined {
    if (!this.context.labels) return undefined;
    const label = this.string('a label', token);
    const meaning = this.context.labels.meaningOf(label);
    if (!meaning) throw new UnfetchedLabel(label);
    if ('problem' in meaning) throw this.error('INVALID_INPUT', meaning.problem, token.start);
    this.labelsRead++;
    (this.labelled ??= new Set()).add(meaning.iri);
    return meaning.iri;
  }

  /** Whether a label may stand there: a string in single quotes with no language or datatype. */
  atLabel(ahead = 0): boolean {
    return (
      this.peek(ahead).mayBeLabel === true && this.peek(ahead + 1).type !== 'language' && !this.at('^^', ahead + 1)
    );
  }

  /** Single quotes make a string, except after a property that was itself given by its label and holds no values. */
  takesLabels(property: Iri): boolean {
    if (!this.labelled?.has(property)) return false;
    const kind = builtInKind(property) ?? this.context.kindOf(property);
    return kind !== 'dataProperty' && kind !== 'annotationProperty';
  }

  isDatatype(token: Token): boolean {
    const iri = this.iriOf(token);
    return iri !== undefined && (builtInKind(iri) ?? this.context.kindOf(iri)) === 'datatype';
  }

  name(what: string, token: Token = this.next()): Iri {
    const iri = this.iriOf(token);
    if (iri !== undefined) return iri;
    if (!isName(token) || token.mayBeLabel) throw this.expected(what, token);
    if (token.text.endsWith(':') && this.source.startsWith('//', token.end)) {
      throw this.error('SYNTAX_ERROR', 'Expected a name, but found an IRI without its < and >.', token.start);
    }
    const prefix = token.text.slice(0, Math.max(token.text.indexOf(':'), 0));
    throw this.error('SYNTAX_ERROR', unknownPrefix(prefix), token.start);
  }

  /** A name in a place where `Thing` and `Nothing` are OWL's. */
  className(what: string, token: Token = this.next()): Iri {
    return (token.type === 'word' ? CLASS_KEYWORDS.get(token.text) : undefined) ?? this.name(what, token);
  }

  individual(what = 'an individual'): Individual {
    const token = this.next();
    if (token.type === 'blank') return blank((this.context.blankPrefix ?? '') + token.text);
    if (token.type === 'word' && TERM_WORDS.has(token.text)) throw this.expected(what, token);
    return named(this.name(what, token));
  }

  term(what = 'an individual or a value', takesLabel = false): Term {
    return isValue(this.peek()) && !(takesLabel && this.atLabel()) ? this.value() : this.individual(what);
  }

  string(what: string, token: Token = this.next()): string {
    if (token.type !== 'string') throw this.expected(what, token);
    return unescape(token.text, (escape, index) => {
      const quotes = (token.end - token.start - token.text.length) / 2;
      const message = `Expected an escape such as \\n, \\", \\\\ or \\u00e9, but found ${escape.toWellFormed()}.`;
      throw this.error('SYNTAX_ERROR', message, token.start + quotes + index);
    });
  }

  value(): Literal {
    const token = this.peek();
    if (!isValue(token)) throw this.expected('a value');
    if (token.type !== 'string') {
      this.next();
      return this.literal(token, token.text, token.type === 'word' ? `${XSD}boolean` : numberType(token.text));
    }
    const lexical = this.string('a value');
    if (this.peek().type === 'language') return this.literal(token, lexical, undefined, this.next().text);
    return this.literal(token, lexical, this.take('^^') ? this.name('a datatype') : undefined);
  }

  private literal(token: Token, lexical: string, datatype?: Iri, language?: string): Literal {
    try {
      return literal(lexical, datatype, language);
    } catch (error) {
      throw error instanceof OntoliteError ? this.error(error.code, error.message, token.start) : error;
    }
  }

  /** Items between commas, up to and past the closing symbol. */
  listUntil<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    if (this.take(close)) return items;
    do items.push(item());
    while (this.take(','));
    this.expect(close, `"," or "${close}"`);
    return items;
  }

  /** A list with fewer than `least` items must stand in brackets, so that one cut short is noticed. */
  list<T>(least: number, item: () => T): T[] {
    if (this.take('[')) return this.listUntil(']', item);
    const items = [item()];
    while (this.take(',')) items.push(item());
    if (items.length < least) throw this.expected('"," and a second item');
    return items;
  }

  /** Bounds the recursion. The two are counted apart because `not (A)` is one level, not two. */
  nested<T>(kind: 'brackets' | 'operators', read: () => T): T {
    if (++this.depth[kind] > limits.nesting) throw this.error('LIMIT_EXCEEDED', tooDeep(), this.peek().start);
    try {
      return read();
    } finally {
      this.depth[kind]--;
    }
  }
}
