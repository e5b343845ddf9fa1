import type { Iri, NamedIndividual } from '../../logic/terms.ts';
import type { DocumentPart, ReadOptions } from '../common/document.ts';
import { OntologyBuilder } from '../owl/axioms.ts';
import { Collector } from '../owl/collector.ts';
import type { Element, Item } from '../owl/elements.ts';
import { Scanner } from '../owl/scanner.ts';
import { excerpt, type Place } from '../owl/terms.ts';

/** An ontology and an axiom stand around every expression. */
const OUTER_LEVELS = 2;

/** Builds elements on a stack, and hands on each axiom as it closes. */
export class FunctionalParser extends Scanner {
  readonly #builder: OntologyBuilder;
  readonly #open: Element[] = [];
  #keyword: Element | undefined;
  /** A string, until it is known whether a language or a datatype follows, and the marks after it so far. */
  #string: { readonly text: string; readonly place: Place; marks: string } | undefined;
  /** The tokens of a prefix declaration, joined. */
  #prefix: string | undefined;
  readonly #header: Iri[] = [];
  #hasAxioms = false;
  #isClosed = false;

  constructor(collector: Collector, options: ReadOptions) {
    super('OWL functional syntax', '()=^@>', options);
    this.#builder = new OntologyBuilder(collector, this.terms);
  }

  override end(): void {
    super.end();
    const open = this.#open.at(-1);
    if (open) throw this.terms.error(`The document ends before the ")" of this ${open.name || 'bracket'}`, open);
    this.#settle();
    if (!this.#isClosed) throw this.terms.error('The document has no Ontology(…)');
  }

  protected override onWord(text: string): void {
    if (this.#string?.marks === '@') return this.#closeString(undefined, text);
    if (this.#prefix !== undefined) this.#prefix += `${text} `;
    else if (text.startsWith('_:')) this.#add(this.terms.blank(text.slice(2)));
    else if (text.includes(':')) this.#name(this.terms.prefixed(text));
    else if (text.charCodeAt(0) <= 57 && /^\d{1,15}$/.test(text)) this.#add({ kind: 'count', value: Number(text) });
    else {
      this.#settle();
      this.#keyword = { kind: 'element', name: text, items: [], line: this.line, column: this.column };
    }
  }

  protected override onIri(text: string): void {
    if (this.#prefix === undefined) this.#name(this.terms.iri(text));
    else this.#prefix += `<${this.terms.iri(text).value}>`;
  }

  protected override onString(text: string): void {
    this.#settle();
    this.#string = { text, place: this.place(), marks: '' };
  }

  protected override onSymbol(symbol: string): void {
    const string = this.#string;
    if (symbol === '(') this.#enter();
    else if (symbol === ')') this.#leave();
    else if (symbol === '=' && this.#prefix !== undefined) this.#prefix += symbol;
    else if (string && /^(?:\^\^?|@)$/.test(string.marks + symbol)) string.marks += symbol;
    else throw this.terms.error(`"${symbol}" is not expected here`);
  }

  #name(name: NamedIndividual): void {
    if (this.#string?.marks === '^^') this.#closeString(name.value);
    else this.#add(name);
  }

  #closeString(datatype?: Iri, language?: string): void {
    const { text, place } = this.#string!;
    this.#string = undefined;
    this.#add(this.terms.literal(text, datatype, language, place));
  }

  /** Finishes what waited for the next token. */
  #settle(): void {
    if (this.#keyword) {
      const problem = `${excerpt(this.#keyword.name)} has no "(" after it. A name needs a prefix, as in :Name`;
      throw this.terms.error(problem, this.#keyword);
    }
    if (!this.#string) return;
    if (this.#string.marks !== '') throw this.terms.error('A language after "@" or a datatype after "^^" is expected');
    this.#closeString();
  }

  #add(item: Item): void {
    this.#settle();
    const open = this.#open;
    if (open.length > 1) open[open.length - 1]!.items.push(item);
    else if (open[0]?.name === 'Ontology' && item.kind === 'iri' && !this.#hasAxioms && this.#header.length < 2) {
      this.#header.push(item.value);
    } else throw this.terms.error('A name or a value stands outside an axiom');
  }

  #enter(): void {
    const element = this.#keyword ?? { kind: 'element', name: '', items: [], ...this.place() };
    this.#keyword = undefined;
    this.#settle();
    if (this.#open.length === 0) {
      if (this.#isClosed) throw this.terms.error('The document goes on after the ")" that ends the ontology', element);
      if (element.name === 'Prefix') this.#prefix = '';
      else if (element.name !== 'Ontology') throw this.terms.error('Prefix(…) or Ontology(…) is expected', element);
    } else if (this.#prefix !== undefined) throw this.terms.error('The Prefix before this has no ")"', element);
    this.terms.checkDepth(this.#open.push(element) - OUTER_LEVELS);
  }

  #leave(): void {
    this.#settle();
    const open = this.#open;
    const element = open.pop();
    if (!element) throw this.terms.error('This ")" closes nothing');
    if (open.length > 1) open[open.length - 1]!.items.push(element);
    else if (open.length === 1) {
      this.#hasAxioms = true;
      this.#builder.add(element);
    } else if (this.#prefix === undefined) {
      this.#isClosed = true;
      this.#builder.close(this.#header[0], this.#header[1]);
    } else {
      const [, prefix, namespace] = /^([^\s:]*) ?: =<([^>]*)>$/.exec(this.#prefix) ?? [];
      if (prefix === undefined || !namespace) throw this.terms.error('Write Prefix(name:=<IRI>)', element);
      this.terms.declare(prefix, this.terms.iri(namespace).value);
      this.#prefix = undefined;
    }
  }
}

export async function* readFunctional(
  chunks: AsyncIterable<string>,
  options: ReadOptions,
): AsyncGenerator<DocumentPart> {
  const collector = new Collector(options);
  const parser = new FunctionalParser(collector, options);
  for await (const chunk of chunks) {
    parser.write(chunk);
    yield* collector.ready();
  }
  parser.end();
  yield collector.finish(parser.terms.prefixes);
}
