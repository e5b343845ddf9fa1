import { LRUCache } from 'lru-cache';
import type { Context } from '../../formats/rdf/describe.ts';
import { longHash } from '../../formats/rdf/kept.ts';
import {
  ALONE,
  graphNamed,
  graphOf,
  isKept,
  labelPrefixOf,
  mappedTriples,
  readPassage,
} from '../../formats/rdf/passages.ts';
import type { RdfTerm, Triple } from '../../formats/rdf/triples.ts';
import { distinctBy, memo } from '../../logic/collections.ts';
import { type Form, isNamedGraph, NO_GRAPH, PLAIN } from '../../logic/forms.ts';
import { statementKey } from '../../logic/identity.ts';
import type { Fact, Statement } from '../../logic/statements.ts';
import { type Individual, isBlank, isReserved, isValue, termFromKey, termKey, writtenKey } from '../../logic/terms.ts';
import { usesIn } from '../../logic/uses.ts';
import type { Fetch } from '../../sql/core/statement.ts';
import { readGraphs } from '../../store/forms.ts';
import { pagesOf } from './fact-sources.ts';
import { allRows, formsOfAxioms, formsOfFacts, metadataOf } from './forms.ts';
import type { View } from './session.ts';

/** The keys of its terms, the object's as written. The default graph is the empty string. */
export type SchemaQuad = readonly [subject: string, predicate: string, object: string, graph: string];

/** A statement in one of its forms. */
export interface Source {
  readonly statement: Statement;
  readonly form: Form;
  /** What sets the blank nodes of its mapping to RDF apart, where an id can. */
  readonly id?: number | undefined;
}

const MAX_CACHED_QUADS = 100_000;

/** Undefined for a term of RDF 1.2. */
const keyOf = (term: RdfTerm): string | undefined =>
  term.kind === 'opaque' ? term.written && termKey(term.written) : writtenKey(term);

const textOf = ({ statement, form }: Source): string => (isKept(statement) ? statement.triples : form.spelling);

const prefixOf = ({ statement, form, id }: Source): string =>
  `m${id ?? longHash(statementKey(statement))}_${form.graph && longHash(form.graph)}_`;

/** Whether the triples of an inclusion between classes or of a declaration, the commonest axioms, lack a name. */
function lacksName(statement: Statement, iri: string): boolean {
  if (statement.kind === 'declaration') return statement.iri !== iri;
  if (statement.kind !== 'subClassOf') return false;
  const isNamed = (concept: typeof statement.sub): boolean =>
    concept.kind === 'class' || (concept.kind === 'some' && concept.filler.kind === 'class');
  let isUsed = false;
  usesIn(statement, (name) => (isUsed ||= name === iri));
  return !isUsed && isNamed(statement.sub) && isNamed(statement.sup);
}

/** A quick test, which spares making the triples of most sources. */
function mayName(source: Source, key: string): boolean {
  const text = textOf(source);
  if (isValue(key)) return true;
  if (!isBlank(key)) return text ? text.includes(`<${key}>`) : isReserved(key) || !lacksName(source.statement, key);
  const label = key.slice(2);
  if (text)
    return text.includes(key) || (label[0] === 'k' && text.includes('_:b') && label.startsWith(labelPrefixOf(text)));
  return !lacksName(source.statement, key) || label.startsWith(prefixOf(source));
}

/**
 * The asserted triples that are not facts of a named class or a property. They are made when a pattern asks for them:
 * as rows they would take most of the time of importing a large ontology.
 */
export class SchemaTriples {
  readonly sources: readonly Source[];
  readonly #context: Context;
  readonly #matches = new LRUCache<string, readonly SchemaQuad[]>({
    maxSize: MAX_CACHED_QUADS,
    sizeCalculation: ({ length }) => length + 10,
  });
  #graphs: ReadonlySet<string> | undefined;

  constructor(sources: readonly Source[]) {
    this.sources = sources;
    const [only, second] = sources.map(({ statement }) => statement).filter((one) => one.kind === 'ontology');
    this.#context = { ...ALONE, ontology: second ? undefined : only?.iri };
  }

  /** The keys of the named graphs that they are in. */
  get graphs(): ReadonlySet<string> {
    const graphsOf = (source: Source): string[] =>
      textOf(source) ? this.triplesOf(source).map(graphOf) : [source.form.graph];
    return (this.#graphs ??= new Set(this.sources.flatMap(graphsOf).filter(isNamedGraph)));
  }

  triplesOf(source: Source): Triple[] {
    const text = textOf(source);
    if (text !== '' || isKept(source.statement)) return readPassage(text);
    return mappedTriples(source.statement, prefixOf(source), graphNamed(source.form.graph), this.#context);
  }

  /** Those whose triples may have all these terms, by their keys. */
  naming(...keys: readonly string[]): Source[] {
    return this.sources.filter((source) => keys.every((key) => mayName(source, key)));
  }

  /** Each once. A term that is left out may be any. */
  match(subject?: string, predicate?: string, object?: string): readonly SchemaQuad[] {
    const pattern = [subject, predicate, object];
    const name = JSON.stringify(pattern);
    let found = this.#matches.get(name);
    if (found) return found;
    const quads: SchemaQuad[] = [];
    for (const source of this.naming(...pattern.filter((key) => key !== undefined)))
      for (const triple of this.triplesOf(source)) {
        if (predicate !== undefined && triple.predicate !== predicate) continue;
        const quad = [termKey(triple.subject), triple.predicate, keyOf(triple.object), graphOf(triple)] as const;
        if (quad[2] !== undefined && pattern.every((key, at) => key === undefined || key === quad[at]))
          quads.push(quad as SchemaQuad);
      }
    this.#matches.set(name, (found = distinctBy(quads, ([s, p, o, g]) => `${g} ${s} ${p} ${o}`)));
    return found;
  }
}

async function load(view: View): Promise<SchemaTriples> {
  const { snapshot } = view;
  const { tbox } = await view.theory();
  const fetch: Fetch = (read) => view.fetch(read);
  const ofExpressions: Fact[] = [];
  const readFacts = async (): Promise<Map<Fact, Form[]>> => {
    for (const { id, shape, derived } of snapshot.predicates.values())
      if (shape === 'expression' && !derived)
        for await (const page of pagesOf(view, { predicate: id }))
          for (const stored of page) ofExpressions.push(snapshot.factOf(stored));
    return formsOfFacts(fetch, snapshot, ofExpressions);
  };
  const [axiomForms, metadata, factForms] = await Promise.all([
    formsOfAxioms(fetch, snapshot.header.id, tbox),
    metadataOf(fetch, snapshot.header.id),
    readFacts(),
  ]);
  const sources: Source[] = [];
  const add = (statement: Statement, forms: readonly Form[] | undefined, id?: number): void => {
    if (!forms || isKept(statement)) return void sources.push({ statement, form: PLAIN, id });
    for (const { graph, spelling } of distinctBy(forms, (form) => `${form.graph} ${form.spelling}`))
      if (graph !== NO_GRAPH) sources.push({ statement, form: { graph, spelling }, id });
  };
  for (const { axiom, id } of tbox.stored) add(axiom, axiomForms.get(axiom), id);
  for (const item of metadata) add(item, undefined);
  for (const fact of ofExpressions) add(fact, factForms.get(fact));
  return new SchemaTriples(sources);
}

const LOADED = new WeakMap<View['snapshot'], SchemaTriples>();
const LOADING = new WeakMap<View, Promise<SchemaTriples>>();

/** The schema's revision moves whenever they change. */
export async function schemaTriples(view: View): Promise<SchemaTriples> {
  const triples = LOADED.get(view.snapshot) ?? (await memo(LOADING, view, () => load(view)));
  LOADED.set(view.snapshot, triples);
  return triples;
}

/** Those that have a triple. */
export async function namedGraphs(view: View): Promise<Individual[]> {
  const kb = view.snapshot.header.id;
  const stored = await allRows<string>(
    (read) => view.fetch(read),
    (_, limit, last) => readGraphs(kb, last ?? '', limit),
  );
  return [...new Set(stored).union((await schemaTriples(view)).graphs)].map((key) => termFromKey(key) as Individual);
}
