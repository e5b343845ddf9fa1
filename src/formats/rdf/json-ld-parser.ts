import type * as Rdf from '@rdfjs/types';
import contexts from 'jsonld/lib/context.js';
import ContextResolver from 'jsonld/lib/ContextResolver.js';
import expansion from 'jsonld/lib/expand.js';
import { OntoliteError } from '../../logic/errors.ts';
import { type Iri, isAbsoluteIri, RDF, RDF_TYPE, XSD } from '../../logic/terms.ts';
import { Contexts } from './json-ld-contexts.ts';
import { isObject, type Json, parseJson, type Place } from './json.ts';
import { notAnIri, type ParserSetup, type RdfParser, syntaxError } from './syntax.ts';

/** A node, a value or a list in expanded form. Its other keys are properties. */
interface Expanded {
  readonly '@id'?: string;
  readonly '@type'?: string | string[];
  readonly '@value'?: unknown;
  readonly '@language'?: string;
  readonly '@direction'?: 'ltr' | 'rtl';
  readonly '@list'?: Expanded[];
  readonly '@graph'?: Expanded[];
  readonly '@included'?: Expanded[];
  readonly '@reverse'?: Record<string, Expanded[]>;
}

/** The library's notice that it passes over something. */
interface Notice {
  readonly code: string;
  readonly message: string;
  readonly details?: Readonly<Record<string, unknown>>;
}

/** These drop nothing that says anything. */
const HARMLESS = /^(?:empty object|null @value value|object with only @(?:id|language)|reserved term)$/;
const LANGUAGE_TAG = /^[a-z]+(?:-[a-z\d]+)*$/i;
const DROP = 'the JSON-LD option "dropUnmapped" (--drop-unmapped)';
const MAX_WARNINGS = 20;

/** Told of each part of the document that JSON-LD gives no triple for. */
type OnLoss = (problem: string, details: Notice['details']) => void;

/** The place of the first string that the details name. */
function placeOf(json: Json, details: Notice['details']): Place {
  const strings = JSON.stringify(details ?? {}, (key, value: unknown) => (key === 'code' ? undefined : value));
  const named = Array.from(strings.matchAll(/:\[?("(?:[^"\\]|\\.)*")/g), ([, text]) => JSON.parse(text!) as string);
  return named.map((text) => json.places.get(text)).find(Boolean) ?? { line: 1, column: 1 };
}

function lossIn({ code, message, details = {} }: Notice): string {
  if (code === 'invalid property')
    return `The key ${JSON.stringify(details.property)} has no IRI. Map it in "@context"`;
  const name = details.id ?? details.type;
  return code.startsWith('relative') && typeof name === 'string'
    ? notAnIri(name)
    : `Part of the document would be lost: ${message}`;
}

function fail(json: Json, problem: string, details: Notice['details']): OntoliteError {
  const { line, column } = placeOf(json, details);
  return syntaxError('JSON-LD', problem, line, column);
}

async function expand(json: Json, { base, jsonLd }: ParserSetup, onLoss: OnLoss): Promise<Expanded[]> {
  const known = new Contexts(json, jsonLd);
  // The library wraps what the loader throws.
  let refusal: OntoliteError | undefined;
  function onNotice({ event }: { event: Notice }): void {
    const { code, details } = event;
    // A context may map a key to null, to say that it is not data.
    if (
      HARMLESS.test(code) ||
      (code === 'invalid property' && details?.expandedProperty === null && !String(details.property).startsWith('@'))
    )
      return;
    onLoss(lossIn(event), details);
  }
  async function documentLoader(url: string): Promise<object> {
    const document = await known.documentAt(url);
    if (document) return { document, documentUrl: url };
    const place = placeOf(json, { url });
    const message = `The JSON-LD context <${url}> at line ${place.line} is remote, and nothing is ever fetched.`;
    const fix = 'Give its content in the JSON-LD option "contexts" (--context URL=FILE).';
    throw (refusal = new OntoliteError('UNSUPPORTED', `${message} ${fix}`, place));
  }
  const options = {
    base,
    processingMode: 'json-ld-1.1',
    contextResolver: new ContextResolver({ sharedCache: new Map() }),
    eventHandler: [onNotice],
    documentLoader,
  };
  try {
    const activeCtx = await contexts.process({
      activeCtx: contexts.getInitialContext(options),
      localCtx: known.initial,
      options,
    });
    const result = await expansion.expand({ activeCtx, element: json.value, options });
    const isWrapper = isObject(result) && Object.keys(result).join() === '@graph';
    return [(isWrapper ? result['@graph'] : result) ?? []].flat() as Expanded[];
  } catch (error) {
    if (refusal) throw refusal;
    if (!(error instanceof Error) || !error.name.startsWith('jsonld.')) throw error;
    throw fail(json, error.message.replace('Invalid JSON-LD syntax; ', ''), (error as Partial<Notice>).details);
  }
}

/** With sorted keys, as `rdf:JSON` has it. */
function canonicalJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join()}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => `${JSON.stringify(key)}:${canonicalJson(value[key])}`).join()}}`;
}

/** As JSON-LD writes a double, but with all the digits that it takes to keep the value. */
const scientific = (value: number): string =>
  value.toExponential().replace(/(\.\d+)?e\+?/, (_, fraction = '.0') => `${fraction}E`);

/** The triples of an expanded document. The library's own step would rename blank nodes and round doubles. */
class Triples {
  readonly #setup: ParserSetup;
  readonly #json: Json;
  readonly #onLoss: OnLoss;

  constructor(setup: ParserSetup, json: Json, onLoss: OnLoss) {
    this.#onLoss = onLoss;
    this.#setup = setup;
    this.#json = json;
  }

  #name(id: string | undefined): Rdf.NamedNode | Rdf.BlankNode {
    const { factory } = this.#setup;
    return id === undefined || id.startsWith('_:') ? factory.blankNode(id?.slice(2)) : factory.namedNode(id);
  }

  #emit(subject: Rdf.Term, predicate: Iri, object: Rdf.Quad_Object, graph: Rdf.Quad_Graph): void {
    const { factory, onQuad } = this.#setup;
    const property = factory.namedNode(predicate);
    const id = [subject, property, object, graph].find(
      (term) => term.termType === 'NamedNode' && !isAbsoluteIri(term.value),
    )?.value;
    if (id !== undefined) return this.#onLoss(notAnIri(id), { id });
    if (object.termType === 'Literal' && object.language !== '' && !LANGUAGE_TAG.test(object.language))
      return this.#onLoss(`"${object.language}" is not a language tag`, { language: object.language });
    const place = this.#json.places.get(object.value) ?? this.#json.places.get(subject.value);
    onQuad(factory.quad(subject as Rdf.Quad_Subject, property, object, graph), place?.line ?? 1);
  }

  #literal({ '@value': value, '@type': type, '@language': language, '@direction': direction }: Expanded): Rdf.Literal {
    const { factory } = this.#setup;
    if (type === '@json') return factory.literal(canonicalJson(value), factory.namedNode(`${RDF}JSON`));
    if (language) return factory.literal(String(value), direction ? { language, direction } : language);
    if (direction) return factory.literal(String(value), factory.namedNode(`https://www.w3.org/ns/i18n#_${direction}`));
    const isInteger = Number.isInteger(value) && Math.abs(value as number) < 1e21;
    const own = typeof value !== 'number' ? typeof value : isInteger ? 'integer' : 'double';
    const datatype = (type as string | undefined) ?? XSD + own;
    // An exponent would make a decimal ill-typed.
    const isDouble =
      typeof value === 'number' && (isInteger ? datatype === `${XSD}double` : datatype !== `${XSD}decimal`);
    return factory.literal(isDouble ? scientific(value) : String(value), factory.namedNode(datatype));
  }

  term(item: Expanded, graph: Rdf.Quad_Graph): Rdf.Quad_Object {
    if ('@value' in item) return this.#literal(item);
    if (item['@list']) {
      return item['@list'].reduceRight(
        (rest: Rdf.Quad_Object, member) => {
          const cell = this.#name(undefined);
          this.#emit(cell, `${RDF}first`, this.term(member, graph), graph);
          this.#emit(cell, `${RDF}rest`, rest, graph);
          return cell;
        },
        this.#name(`${RDF}nil`),
      );
    }
    const node = this.#name(item['@id']);
    for (const type of [item['@type'] ?? []].flat()) this.#emit(node, RDF_TYPE, this.#name(type), graph);
    for (const [key, values] of Object.entries(item) as [string, Expanded[]][]) {
      if (key[0] !== '@') for (const value of values) this.#emit(node, key, this.term(value, graph), graph);
    }
    for (const [key, values] of Object.entries(item['@reverse'] ?? {})) {
      for (const value of values) this.#emit(this.term(value, graph), key, node, graph);
    }
    for (const other of item['@included'] ?? []) this.term(other, graph);
    for (const other of item['@graph'] ?? []) this.term(other, node);
    return node;
  }
}

async function parse(text: string, setup: ParserSetup): Promise<void> {
  const json = parseJson(text);
  const roots: unknown[] = [json.value].flat();
  if (!roots.every(isObject)) throw syntaxError('JSON-LD', 'The document is an object, or an array of objects', 1, 1);
  const losses = new Set<string>();
  const onLoss: OnLoss = (problem, details) => {
    if (!setup.jsonLd?.dropUnmapped)
      throw fail(json, `${problem.replace(/\.$/, '')}. To leave it out, set ${DROP}`, details);
    if (losses.has(problem) || losses.add(problem).size > MAX_WARNINGS) return;
    setup.onWarning(`Left out, first at line ${placeOf(json, details).line}: ${problem.replace(/\.?$/, '.')}`);
  };
  const triples = new Triples(setup, json, onLoss);
  for (const node of await expand(json, setup, onLoss)) triples.term(node, setup.factory.defaultGraph());
  if (losses.size > MAX_WARNINGS) setup.onWarning(`${losses.size - MAX_WARNINGS} more keys or names were left out.`);
  for (const [term, iri] of [roots[0]?.['@context']]
    .flat()
    .filter(isObject)
    .flatMap(Object.entries<unknown>)) {
    if (typeof iri === 'string' && /:\/\/.*[/#]$/.test(iri) && /^[A-Za-z][\w-]*$/.test(term)) setup.onPrefix(term, iri);
  }
}

/** A context may come last, so nothing can be read before the end. */
export function jsonLdParser(setup: ParserSetup): RdfParser {
  let text = '';
  return { write: (chunk) => void (text += chunk), end: () => parse(text, setup) };
}
