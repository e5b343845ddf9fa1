import { SaxesParser, type SaxesTagNS } from '@rubensworks/saxes';
import { type Iri, type NamedIndividual, OWL, RDF, RDF_LANG_STRING, XSD_STRING } from '../../logic/terms.ts';
import type { DocumentPart, ReadOptions } from '../common/document.ts';
import type { RdfTerm } from '../rdf/triples.ts';
import { XmlInput } from '../rdf/xml-input.ts';
import { OntologyBuilder } from './axioms.ts';
import { Collector } from './collector.ts';
import type { Element, Item } from './elements.ts';
import { excerpt, Terms } from './terms.ts';

/** An ontology and an axiom stand around every expression, and a name is an element too. */
const OUTER_LEVELS = 3;
const HOLDS_TEXT = /^(?:Literal|IRI|AbbreviatedIRI|Import)$/;
const OWN_ATTRIBUTES: ReadonlyMap<string, readonly string[]> = new Map([
  ['Ontology', ['ontologyIRI', 'versionIRI']],
  ['Prefix', ['name', 'IRI']],
  ['Literal', ['datatypeIRI']],
  ['AnonymousIndividual', ['nodeID']],
]);
const ATTRIBUTES = ['cardinality', 'facet', 'IRI', 'abbreviatedIRI'];

interface Open {
  readonly element: Element;
  readonly attributes: SaxesTagNS['attributes'];
  readonly base: Iri;
  text: string;
}

/** Turns XML elements into those of the functional syntax, which has the same names. */
class OwlXmlParser {
  readonly input: XmlInput;
  readonly terms: Terms;
  readonly #collector: Collector;
  readonly #builder: OntologyBuilder;
  readonly #open: Open[] = [];

  constructor(collector: Collector, options: ReadOptions) {
    const sax = new SaxesParser({ xmlns: true });
    const input = (this.input = new XmlInput('OWL/XML', sax));
    this.terms = new Terms('OWL/XML', options, () => input);
    this.#collector = collector;
    this.#builder = new OntologyBuilder(collector, this.terms);
    sax.on('doctype', (doctype) => input.doctype(doctype));
    sax.on('opentag', (tag) => this.#enter(tag));
    sax.on('closetag', () => this.#leave());
    sax.on('text', (text) => this.#text(text));
    sax.on('cdata', (text) => this.#text(text));
  }

  #iri(text: string, base: Iri): NamedIndividual {
    const written = text.trim();
    const name = this.terms.iri(written, base);
    if (name.value !== written && written[0] !== '#' && written !== '' && name.value !== base + written) {
      const rule = `A relative IRI is resolved against the base <${base}>, as XML Base says. Protégé would append it.`;
      this.#collector.warnings.add(rule);
    }
    return name;
  }

  #enter({ name, local, uri, attributes }: SaxesTagNS): void {
    const { terms, input } = this;
    const parent = this.#open.at(-1);
    if (uri !== OWL && uri !== '') throw terms.error(`<${name}> is not in the namespace ${OWL}`);
    if (!parent && local !== 'Ontology') throw terms.error(`The outermost element is <Ontology>, not <${name}>`);
    const allowed = OWN_ATTRIBUTES.get(local) ?? (HOLDS_TEXT.test(local) ? [] : ATTRIBUTES);
    for (const key in attributes) {
      const isForXml = key.startsWith('xml') || attributes[key]!.uri.endsWith('/XMLSchema-instance');
      if (!isForXml && !allowed.includes(key)) throw terms.error(`<${name}> has no attribute ${key}`);
    }
    const [outer, own] = [parent?.base ?? terms.base, attributes['xml:base']];
    const base = own ? terms.iri(own.value, outer).value : outer;
    const element: Element = { kind: 'element', name: local, items: [], line: input.line, column: input.column };
    const { cardinality, facet, IRI: iri = facet, abbreviatedIRI } = attributes;
    if (cardinality) {
      if (!/^\s*\d{1,15}\s*$/.test(cardinality.value)) throw terms.error('A cardinality is a whole number');
      element.items.push({ kind: 'count', value: Number(cardinality.value) });
    }
    if (iri && local !== 'Prefix') element.items.push(this.#iri(iri.value, base));
    if (abbreviatedIRI) element.items.push(terms.prefixed(abbreviatedIRI.value.trim()));
    terms.checkDepth(this.#open.push({ element, attributes, base, text: '' }) - OUTER_LEVELS);
  }

  #text(text: string): void {
    const open = this.#open.at(-1);
    if (open && HOLDS_TEXT.test(open.element.name)) open.text += text;
    else if (text.trim() !== '') throw this.terms.error(`The text ${excerpt(text.trim())} is in no <Literal>`);
  }

  #leave(): void {
    const open = this.#open.pop()!;
    const { element, attributes, base } = open;
    const { name, items } = element;
    const parent = this.#open.at(-1)?.element;
    if (parent && items.length > 0 && (HOLDS_TEXT.test(name) || OWN_ATTRIBUTES.has(name))) {
      throw this.terms.error(`<${name}> cannot hold elements`, element);
    }
    const iri = (key: string): Iri | undefined => attributes[key] && this.#iri(attributes[key].value, base).value;
    if (!parent) this.#builder.close(iri('ontologyIRI'), iri('versionIRI'));
    else if (this.#open.length > 1) {
      if (name === 'FacetRestriction') parent.items.push(...items);
      else parent.items.push(this.#item(open));
    } else if (name === 'Prefix') {
      const prefix = this.#attribute(open, 'name').replace(/:$/, '');
      this.terms.declare(prefix, this.#iri(this.#attribute(open, 'IRI'), base).value);
    } else {
      if (name === 'Import') items.push(this.#iri(open.text, base));
      this.#builder.add(element);
    }
  }

  #attribute({ element, attributes }: Open, key: string): string {
    const value = attributes[key]?.value;
    if (value === undefined) throw this.terms.error(`<${element.name}> needs the attribute ${key}`, element);
    return value;
  }

  #item(open: Open): Item {
    const { element, base, text } = open;
    switch (element.name) {
      case 'IRI':
        return this.#iri(text, base);
      case 'AbbreviatedIRI':
        return this.terms.prefixed(text.trim());
      case 'AnonymousIndividual':
        return this.terms.blank(this.#attribute(open, 'nodeID').replace(/^_:/, ''));
      case 'Literal':
        return this.#literal(open);
      default:
        return element;
    }
  }

  /** A plain literal has its language in `xml:lang`, and not after an `@`. */
  #literal({ element, attributes, base, text }: Open): RdfTerm {
    const language = attributes['xml:lang']?.value;
    const datatype = attributes.datatypeIRI && this.#iri(attributes.datatypeIRI.value, base).value;
    const isPlain = datatype === `${RDF}PlainLiteral` || datatype === RDF_LANG_STRING || datatype === XSD_STRING;
    return this.terms.literal(text, isPlain ? undefined : datatype, language, element);
  }
}

export async function* readOwlXml(chunks: AsyncIterable<string>, options: ReadOptions): AsyncGenerator<DocumentPart> {
  const collector = new Collector(options);
  const { input, terms } = new OwlXmlParser(collector, options);
  for await (const chunk of chunks) {
    input.feed(chunk);
    yield* collector.ready();
  }
  input.feed();
  yield collector.finish(terms.prefixes);
}
