import { resolve } from 'relative-to-absolute-iri';
import { OntoliteError } from '../../logic/errors.ts';
import { exceeded, limits } from '../../logic/limits.ts';
import {
  blank,
  type BlankNode,
  type Iri,
  isAbsoluteIri,
  named,
  type NamedIndividual,
  RDF_LANG_STRING,
  XSD_STRING,
} from '../../logic/terms.ts';
import type { ReadOptions } from '../common/document.ts';
import { notAnIri, syntaxError } from '../rdf/syntax.ts';
import { detach, escapeLabel, literalOrOpaque, type RdfTerm } from '../rdf/triples.ts';
import { STANDARD_PREFIXES } from '../text/names.ts';

export interface Place {
  readonly line: number;
  readonly column: number;
}

const CACHED_NAMES = 200_000;
const SCHEME = /^[A-Za-z][A-Za-z0-9+.-]*:/;

export const excerpt = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);

/** Makes the terms of a document, checked and detached from its text. A name that recurs is the same object. */
export class Terms {
  /** Those that the document declares, its default one included. */
  readonly prefixes = new Map<string, Iri>();
  readonly #syntax: string;
  readonly #options: ReadOptions;
  readonly #here: () => Place;
  readonly #full = new Map<string, NamedIndividual>();
  readonly #prefixed = new Map<string, NamedIndividual>();

  constructor(syntax: string, options: ReadOptions, here: () => Place) {
    this.#syntax = syntax;
    this.#options = options;
    this.#here = here;
  }

  get base(): Iri {
    return this.#options.base ?? this.#options.names.base;
  }

  error(problem: string, { line, column }: Place = this.#here()): OntoliteError {
    return syntaxError(this.#syntax, problem, line, column);
  }

  limit(problem: string, { line, column }: Place = this.#here()): OntoliteError {
    return new OntoliteError('LIMIT_EXCEEDED', `At line ${line}, column ${column}: ${problem}`, { line, column });
  }

  checkDepth(depth: number): void {
    if (depth > limits.nesting)
      throw this.limit(exceeded('nesting', (most) => `An expression is nested more than ${most} deep.`).message);
  }

  declare(prefix: string, namespace: Iri): void {
    this.prefixes.set(detach(prefix), namespace);
    this.#prefixed.clear();
  }

  /** An absolute IRI stays as it is written. */
  iri(text: string, base?: Iri): NamedIndividual {
    const known = this.#full.get(text);
    if (known) return known;
    if (!isAbsoluteIri(text)) return this.iri(this.#resolve(text, base ?? this.base));
    if (this.#full.size === CACHED_NAMES) this.#full.clear();
    const name = named(detach(text));
    this.#full.set(name.value, name);
    return name;
  }

  #resolve(text: string, base: Iri): Iri {
    let iri = text;
    try {
      if (!SCHEME.test(text)) iri = resolve(text, base);
    } catch {
      throw this.error(`${excerpt(text)} cannot be resolved against the base <${base}>`);
    }
    if (!isAbsoluteIri(iri)) throw this.error(notAnIri(text));
    return iri;
  }

  /** A name without a colon has the default prefix, which is the base unless the document declares it. */
  prefixed(text: string): NamedIndividual {
    let name = this.#prefixed.get(text);
    if (name) return name;
    const colon = text.indexOf(':');
    const prefix = text.slice(0, Math.max(colon, 0));
    const namespace = this.prefixes.get(prefix) ?? (prefix === '' ? this.base : STANDARD_PREFIXES.get(prefix));
    if (!namespace) throw this.error(`The prefix of ${excerpt(text)} is not declared`);
    name = this.iri(namespace + text.slice(colon + 1));
    if (this.#prefixed.size === CACHED_NAMES) this.#prefixed.clear();
    this.#prefixed.set(detach(text), name);
    return name;
  }

  blank(label: string): BlankNode {
    return blank(detach(this.#options.blankPrefix + escapeLabel(label)));
  }

  /** Opaque if it is ill-formed, which only an annotation may be. */
  literal(lexical: string, datatype?: Iri, language?: string, place?: Place): RdfTerm {
    return literalOrOpaque(
      detach(lexical),
      datatype ?? (language ? RDF_LANG_STRING : XSD_STRING),
      language,
      (error) => {
        const { line, column } = place ?? this.#here();
        return new OntoliteError(error.code, `At line ${line}, column ${column}: ${error.message}`, { line, column });
      },
    );
  }
}
