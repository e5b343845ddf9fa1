import type { DocumentPart, ReadOptions } from '../common/document.ts';
import { Collector } from '../owl/collector.ts';
import { excerpt, type Place, Terms } from '../owl/terms.ts';
import { type Clause, parseClause } from './clauses.ts';
import { Header } from './header.ts';
import { Notes } from './notes.ts';
import { Stanzas } from './stanzas.ts';

/** The `owl-axioms` of a large ontology are one line. */
const MAX_LINE_LENGTH = 64_000_000;
const STANZA = /^\[\s*(Term|Typedef|Instance)\s*\]\s*(?:!.*)?$/;

function endsInBackslash(text: string): boolean {
  let count = 0;
  while (text[text.length - 1 - count] === '\\') count++;
  return count % 2 === 1;
}

/** Splits the text into stanzas of clauses. */
class OboParser {
  readonly collector: Collector;
  readonly #options: ReadOptions;
  readonly #notes: Notes;
  readonly #stanzas: Stanzas;
  #header: Header | undefined;
  #stanza: (Place & { readonly type: string }) | undefined;
  #clauses: Clause[] = [];
  #id: Clause | undefined;
  #pending = '';
  #line = 0;

  constructor(options: ReadOptions) {
    this.#options = options;
    this.collector = new Collector(options);
    this.#notes = new Notes(this.collector, (here) => new Terms('OBO', options, here));
    this.#stanzas = new Stanzas(this.#notes);
  }

  write(chunk: string): void {
    let start = 0;
    for (let end; (end = chunk.indexOf('\n', start)) >= 0; start = end + 1) {
      const text = this.#pending + chunk.slice(start, end);
      this.#line++;
      const goesOn = endsInBackslash(text) && !text.includes('!');
      this.#pending = goesOn ? text.slice(0, -1) : '';
      if (goesOn) this.#notes.warn(`Line ${this.#line} ends in a backslash, so the next line is read as part of it.`);
      else this.#readLine(text);
    }
    this.#pending += chunk.slice(start);
    if (this.#pending.length > MAX_LINE_LENGTH) {
      throw this.#notes.terms.limit('A line has more than 64,000,000 characters.', { line: this.#line + 1, column: 1 });
    }
  }

  finish(): DocumentPart {
    this.write('\n\n');
    // Any list of "key: value" lines would pass for a header.
    if (!this.#stanza && !this.#clauses.some(({ tag }) => tag === 'format-version' || tag === 'ontology')) {
      throw this.#notes.terms.error('The document has no format-version and no stanza', { line: 1, column: 1 });
    }
    const header = this.#close();
    this.#stanzas.finish();
    header.read(this.#options);
    return this.collector.finish(new Map([...this.#notes.ids.prefixes, ...this.#notes.terms.prefixes]));
  }

  #readLine(whole: string): void {
    const text = whole.trim();
    if (text === '' || text[0] === '!') return;
    const line = this.#line;
    const { terms } = this.#notes;
    if (text[0] === '[') {
      const type = STANZA.exec(text)?.[1];
      if (!type) throw terms.error(`${excerpt(text)} is not [Term], [Typedef] or [Instance]`, { line, column: 1 });
      this.#close();
      this.#stanza = { type, line, column: 1 };
      return;
    }
    const colon = text.indexOf(':');
    const tag = text.slice(0, colon).trimEnd();
    if (colon < 1 || !/^[\w.-]+$/.test(tag))
      throw terms.error('A line needs the form "tag: value"', { line, column: 1 });
    const value = text.slice(colon + 1).trimStart();
    const clause = parseClause(tag, value, line, whole.trimEnd().length - value.length + 1);
    if (tag !== 'id') this.#clauses.push(clause);
    else if (this.#stanza && !this.#id) this.#id = clause;
    else throw terms.error('This id starts no stanza. Is a [Term] missing before it?', { line, column: 1 });
  }

  /** Reads the header or the stanza that has just ended. */
  #close(): Header {
    const [stanza, clauses, idClause, notes] = [this.#stanza, this.#clauses, this.#id, this.#notes];
    this.#clauses = [];
    this.#id = undefined;
    const header = (this.#header ??= new Header(clauses, notes));
    if (!stanza) return header;
    if (!idClause) throw notes.terms.error('The stanza has no id', stanza);
    const id = notes.value(idClause).words(1)[0]!;
    notes.ids.noteIdSpace(id);
    if (idClause.qualifiers.length > 0) clauses.push(idClause);
    if (header.defaultNamespace && !clauses.some(({ tag }) => tag === 'namespace')) {
      clauses.push({ ...idClause, tag: 'namespace', value: header.defaultNamespace, qualifiers: [] });
    }
    if (stanza.type === 'Term') this.#stanzas.term(id, clauses);
    else if (stanza.type === 'Typedef') this.#stanzas.typedef(id, clauses);
    else this.#stanzas.instance(id, clauses);
    return header;
  }
}

export async function* readObo(chunks: AsyncIterable<string>, options: ReadOptions): AsyncGenerator<DocumentPart> {
  const parser = new OboParser(options);
  for await (const chunk of chunks) {
    parser.write(chunk);
    yield* parser.collector.ready();
  }
  yield parser.finish();
}
