import { OntoliteError } from '../../logic/errors.ts';
import { type Individual, type Iri, type Literal, XSD } from '../../logic/terms.ts';
import type { Labels, ReadOptions } from '../common/document.ts';
import { Scanner } from '../owl/scanner.ts';
import { excerpt, type Place } from '../owl/terms.ts';
import type { RdfTerm } from '../rdf/triples.ts';

export interface Token extends Place {
  /** A heading starts a frame or a section. A keyword is a reserved word or a symbol. */
  readonly type: 'heading' | 'keyword' | 'word' | 'iri' | 'label' | 'string' | 'end';
  readonly text: string;
}

const KEYWORDS: ReadonlySet<string> = new Set(
  'and or not that some only value min max exactly Self inverse'.split(' '),
);

const NUMBERS: readonly (readonly [pattern: RegExp, datatype: string])[] = [
  [/^([+-]?\d+)$/, 'integer'],
  [/^([+-]?\d*\.\d+)$/, 'decimal'],
  [/^([+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?)[fF]$/, 'float'],
  [/^([+-]?(?:\d+(?:\.\d+)?|\.\d+)[eE][+-]?\d+)$/, 'double'],
  [/^(true|false)$/, 'boolean'],
];

/** All the tokens of a document, since what a name is may be declared after its use, and a cursor over them. */
export class Tokens extends Scanner {
  readonly #tokens: Token[] = [];
  #isInFacets = false;
  #last: Token | undefined;
  position = 0;

  constructor(options: ReadOptions) {
    super('Manchester syntax', '(),[]{}^@>=', options);
  }

  #push(type: Token['type'], text: string): void {
    this.#tokens.push({ type, text, line: this.line, column: this.column });
  }

  protected override onWord(text: string): void {
    if (text.indexOf(':') === text.length - 1) this.#push('heading', text);
    else this.#push(KEYWORDS.has(text) ? 'keyword' : 'word', text);
  }

  protected override onSymbol(symbol: string): void {
    if (symbol === '[' || symbol === ']') this.#isInFacets = symbol === '[';
    this.#push('keyword', symbol);
  }

  protected override onIri(text: string): void {
    this.#push('iri', this.terms.iri(text).value);
  }

  protected override onString(text: string): void {
    this.#push('string', text);
  }

  protected override onLabel(text: string): void {
    this.#push('label', text);
  }

  /** Puts in place of each quoted label the IRI that has it. */
  async resolveLabels(labels: Labels): Promise<void> {
    const texts = this.#tokens.filter(({ type }) => type === 'label').map(({ text }) => text);
    for (const [at, { type, text, line, column }] of this.#tokens.entries()) {
      if (type !== 'label') continue;
      if (!labels.meaningOf(text)) await labels.fetch(text, texts);
      const meaning = labels.meaningOf(text)!;
      if ('problem' in meaning)
        throw new OntoliteError('INVALID_INPUT', `Line ${line}, column ${column}: ${meaning.problem}`, {
          line,
          column,
        });
      this.#tokens[at] = { type: 'iri', text: meaning.iri, line, column };
    }
  }

  /** A facet follows `[` or a comma. */
  protected override isLessThan(): boolean {
    return this.#isInFacets && /^[[,]$/.test(this.#tokens.at(-1)!.text);
  }

  protected override place(): Place {
    return this.#last ?? super.place();
  }

  override end(): void {
    super.end();
    this.#push('end', '');
  }

  peek(ahead = 0): Token {
    return this.#tokens[this.position + ahead] ?? this.#tokens.at(-1)!;
  }

  next(): Token {
    this.#last = this.peek();
    this.position++;
    return this.#last;
  }

  at(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && token.type !== 'string' && token.type !== 'iri' && token.type !== 'label';
  }

  take(text: string): boolean {
    return this.at(text) && Boolean(this.next());
  }

  expected(what: string, token = this.peek()): OntoliteError {
    const found = token.type === 'end' ? 'the end of the document' : excerpt(token.text);
    return this.terms.error(`Expected ${what}, but found ${found}`, token);
  }

  expect(text: string): void {
    if (!this.take(text)) throw this.expected(`"${text}"`);
  }

  separated<T>(separator: string, read: () => T): T[] {
    const items = [read()];
    while (this.take(separator)) items.push(read());
    return items;
  }

  atLiteral(ahead = 0): boolean {
    const { type, text } = this.peek(ahead);
    return type === 'string' || (type === 'word' && NUMBERS.some(([pattern]) => pattern.test(text)));
  }

  atName(ahead = 0): boolean {
    const { type, text } = this.peek(ahead);
    return type === 'iri' || (type === 'word' && !/^(?:_:|\?)/.test(text));
  }

  /** The IRI of a name that lies ahead. */
  peekName(ahead = 0): Iri | undefined {
    if (!this.atName(ahead)) return undefined;
    const { type, text } = (this.#last = this.peek(ahead));
    return (type === 'iri' ? this.terms.iri(text) : this.terms.prefixed(text)).value;
  }

  name(what: string): Iri {
    const iri = this.peekName();
    if (iri === undefined) throw this.expected(what);
    this.position++;
    return iri;
  }

  individual(): Individual {
    const { type, text } = this.peek();
    if (type === 'word' && text.startsWith('_:')) return this.terms.blank(this.next().text.slice(2));
    return this.terms.iri(this.name('an individual'));
  }

  /** An individual or a literal, which may be ill-formed. */
  value(): RdfTerm {
    if (!this.atLiteral()) return this.individual();
    const token = this.next();
    if (token.type === 'word') {
      const [pattern, datatype] = NUMBERS.find(([each]) => each.test(token.text))!;
      return this.terms.literal(pattern.exec(token.text)![1]!, XSD + datatype);
    }
    if (this.take('@')) return this.terms.literal(token.text, undefined, this.next().text || '@', token);
    if (!this.at('^') || !this.at('^', 1)) return this.terms.literal(token.text);
    this.position += 2;
    return this.terms.literal(token.text, this.datatype(), undefined, token);
  }

  literal(): Literal {
    if (!this.atLiteral()) throw this.expected('a literal');
    const value = this.value();
    if (value.kind === 'opaque') throw value.fault;
    return value as Literal;
  }

  /** Whether it is one of the four datatypes that need no prefix. */
  atBareDatatype(ahead = 0): boolean {
    const { type, text } = this.peek(ahead);
    return type === 'word' && /^(?:integer|decimal|float|string)$/.test(text);
  }

  datatype(): Iri {
    return this.atBareDatatype() ? XSD + this.next().text : this.name('a datatype');
  }
}
