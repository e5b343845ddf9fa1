import type * as Rdf from '@rdfjs/types';
import { OntoliteError } from '../../logic/errors.ts';
import { limits } from '../../logic/limits.ts';
import { blank, type Individual, type Iri, isAbsoluteIri, named, type NamedIndividual } from '../../logic/terms.ts';
import type { ParserOptions } from '../common/document.ts';
import { tooDeep } from './limits.ts';
import { notAnIri, type ParserSetup, type RdfParser, syntaxError } from './syntax.ts';
import { detach, escapeLabel, literalOrOpaque, printTerm, quote, type RdfTerm, type Triple } from './triples.ts';

export type RdfSyntax = 'Turtle' | 'TriG' | 'N-Triples' | 'N-Quads' | 'RDF/XML' | 'JSON-LD';

interface Listener extends ParserOptions {
  readonly base: Iri;
  readonly blankPrefix: string;
  readonly onTriple: (triple: Triple) => void;
  readonly onWarning?: (warning: string) => void;
  readonly onPrefix: (prefix: string, namespace: Iri) => void;
}

const CACHED_NAMES = 20_000;
const RECENT_NAMES = 4096;

/** Turns a parser's terms into the logic's: checked, canonical and detached from the input. */
class Converter {
  readonly #syntax: RdfSyntax;
  readonly #blankPrefix: string;
  readonly #names = new Map<Iri, NamedIndividual>();
  readonly #recent = Array.from<NamedIndividual | undefined>({ length: RECENT_NAMES });
  #line = 1;

  constructor(syntax: RdfSyntax, blankPrefix: string) {
    this.#syntax = syntax;
    this.#blankPrefix = blankPrefix;
  }

  triple(quad: Rdf.BaseQuad, line: number, depth = 0): Triple {
    this.#line = line;
    const subject = this.#individual(quad.subject);
    const predicate = this.#name(quad.predicate.value).value;
    const object = this.#object(quad, depth);
    const triple = { subject, predicate, object };
    return quad.graph.termType === 'DefaultGraph'
      ? triple
      : Object.assign(triple, { graph: this.#individual(quad.graph) });
  }

  /** Hashing each IRI whole would take a quarter of the time of reading, and most have just been seen. */
  #name(iri: string): NamedIndividual {
    let place = iri.length;
    for (let at = Math.max(0, iri.length - 4); at < iri.length; at++)
      place = (place * 31 + iri.charCodeAt(at)) % RECENT_NAMES;
    const recent = this.#recent[place];
    return recent?.value === iri ? recent : (this.#recent[place] = this.#lookUp(iri));
  }

  #lookUp(iri: string): NamedIndividual {
    let name = this.#names.get(iri);
    if (name) return name;
    if (!isAbsoluteIri(iri)) throw syntaxError(this.#syntax, notAnIri(iri), this.#line);
    if (this.#names.size === CACHED_NAMES) this.#names.clear();
    name = named(detach(iri));
    this.#names.set(name.value, name);
    return name;
  }

  #individual(term: Rdf.Term): Individual {
    if (term.termType === 'NamedNode') return this.#name(term.value);
    if (term.termType === 'BlankNode') return blank(detach(this.#blankPrefix + term.value));
    throw syntaxError(this.#syntax, 'A subject or a graph must be an IRI or a blank node', this.#line);
  }

  #object(quad: Rdf.BaseQuad, depth: number): RdfTerm {
    const term = quad.object;
    if (term.termType === 'Literal') return this.#literal(term, quad);
    if (term.termType !== 'Quad') return this.#individual(term);
    if (depth === limits.nesting) throw tooDeep();
    const { subject, predicate, object } = this.triple(term, this.#line, depth + 1);
    const value = `<<( ${printTerm(subject)} <${predicate}> ${printTerm(object)} )>>`;
    return { kind: 'opaque', value, fault: 'RDF 1.2 triple terms are not supported.' };
  }

  #literal(term: Rdf.Literal, { subject, predicate }: Rdf.BaseQuad): RdfTerm {
    const { language, direction } = term;
    const lexical = detach(term.value);
    if (direction) {
      const value = `${quote(lexical)}@${language}--${direction}`;
      return { kind: 'opaque', value, fault: 'RDF 1.2 base directions are not supported.' };
    }
    const datatype = this.#name(term.datatype.value).value;
    return literalOrOpaque(lexical, datatype, language, (error) => {
      const place = `At line ${this.#line}, in ${printTerm(this.#individual(subject))} <${predicate.value}>`;
      return new OntoliteError(error.code, `${place}: ${error.message}`, { line: this.#line });
    });
  }
}

/** A parser whose blank labels depend on the document alone. The libraries behind it load on first use. */
export async function tripleParser(syntax: RdfSyntax, listener: Listener): Promise<RdfParser> {
  const { DataFactory } = await import('n3');
  const converter = new Converter(syntax, listener.blankPrefix);
  let unlabelled = 0;
  const setup: ParserSetup = {
    base: listener.base,
    isFormatGiven: listener.isFormatGiven,
    jsonLd: listener.jsonLd,
    factory: {
      ...(DataFactory as Rdf.DataFactory),
      // No escaped label starts with `_n`.
      blankNode: (label) => DataFactory.blankNode(label === undefined ? `_n${unlabelled++}` : escapeLabel(label)),
    },
    onQuad: (quad, line) => listener.onTriple(converter.triple(quad, line)),
    onWarning: (warning) => listener.onWarning?.(warning),
    onPrefix(prefix, namespace) {
      if (prefix !== '' && isAbsoluteIri(namespace)) listener.onPrefix(detach(prefix), detach(namespace));
    },
  };
  if (syntax === 'RDF/XML') return (await import('./xml-parser.ts')).xmlParser(setup);
  if (syntax === 'JSON-LD') return (await import('./json-ld-parser.ts')).jsonLdParser(setup);
  return (await import('./turtle-parser.ts')).turtleParser(syntax, setup);
}
