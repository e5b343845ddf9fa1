import { writable } from '../../formats/common/formats.ts';
import type { DocumentSource } from '../../formats/read.ts';
import type { KnowledgeBase } from '../../kb/knowledge-base.ts';
import type { Page } from '../../kb/state/paging.ts';
import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import { browsing, inKb } from './browsing.ts';
import type { In } from './models.ts';
import type { Format, Resolvers } from './types.generated.ts';

/** A GraphQL string is held whole in memory, several times over. */
const MAX_EXPORT = 200_000_000;

function documentOf(text: string | null | undefined, file: unknown): DocumentSource {
  const hasFile = file !== undefined && file !== null;
  if (hasFile === (typeof text === 'string')) throw invalidInput('Give either "text" or "file".');
  if (typeof text === 'string') return text;
  if (typeof (file as Partial<Blob>).stream === 'function') return (file as Blob).stream();
  throw invalidInput('"file" must be uploaded in a GraphQL multipart request.');
}

async function exportAll(kb: KnowledgeBase, format: Format, inferred: boolean): Promise<string> {
  let document = '';
  for await (const text of kb.export(writable(format), { inferred })) {
    document += text;
    if (document.length > MAX_EXPORT)
      throw new OntoliteError('LIMIT_EXCEEDED', 'The export is too large for a response. Use "ontolite export".');
  }
  return document;
}

const pageIn = <T>(kb: KnowledgeBase, page: Page<T>): Page<In<T>> => ({ ...page, nodes: inKb(kb, page.nodes) });

const maybeIn = <T>(kb: KnowledgeBase, it: T | null): In<T> | null => it && { kb, it };

export const resolvers: Resolvers = {
  ...browsing,
  Query: {
    kb: (_, { name }, { ontolite }) => ontolite.kb(name),
    kbs: (_, __, { ontolite }) => ontolite.kbs(),
  },
  Mutation: {
    createKb: (_, { name, ...settings }, { ontolite }) => ontolite.createKb(name, settings),
    dropKb: (_, { name }, { ontolite }) => ontolite.dropKb(name),
    setUniqueNames: (_, { kb, uniqueNames }, { ontolite }) => ontolite.kb(kb).setUniqueNames(uniqueNames),
    assertAxioms: (_, { kb, ...statements }, { ontolite }) => ontolite.kb(kb).assert(statements),
    retractAxioms: (_, { kb, ...statements }, { ontolite }) => ontolite.kb(kb).retract(statements),
    assertFacts: (_, { kb, ...statements }, { ontolite }) => ontolite.kb(kb).assert(statements),
    retractFacts: (_, { kb, ...statements }, { ontolite }) => ontolite.kb(kb).retract(statements),
    update: (_, { kb, ...request }, { ontolite }) => ontolite.kb(kb).update(request),
    importDocument: (_, { kb, text, file, ...options }, { ontolite }) =>
      ontolite.kb(kb).import(documentOf(text, file), {
        ...options,
        name: options.name ?? (file as Partial<File> | null | undefined)?.name,
      }),
    assertMappings: (_, { kb, mappings }, { ontolite }) => ontolite.kb(kb).assertMappings(mappings),
    retractMappings: (_, { kb, ids }, { ontolite }) => ontolite.kb(kb).retractMappings(ids),
    bootstrap: (_, { kb, ...options }, { ontolite }) => ontolite.kb(kb).bootstrap(options),
    materialize: (_, { kb }, { ontolite }) => ontolite.kb(kb).materialize(),
    removeDocument: (_, { kb, id }, { ontolite }) => ontolite.kb(kb).removeDocument(id),
  },
  KnowledgeBase: {
    name: async (kb) => (await kb.describe()).name,
    revision: async (kb) => (await kb.describe()).revision,
    base: async (kb) => (await kb.describe()).base,
    prefixes: async (kb) => [...(await kb.describe()).prefixes].map(([name, iri]) => ({ name, iri })),
    onInconsistency: async (kb) => (await kb.describe()).onInconsistency,
    uniqueNames: async (kb) => (await kb.describe()).uniqueNames,
    logic: (kb) => kb.logic(),
    counts: async (kb) => ({ ...(await kb.counts()), kb }),
    consistency: (kb, { first }) => kb.consistency(first),
    answers: (kb, { query, ...request }) => kb.answers(query, request),
    isSubClassOf: (kb, { subClass, superClass }) => kb.isSubClassOf(subClass, superClass),
    isSubPropertyOf: (kb, { subProperty, superProperty }) => kb.isSubPropertyOf(subProperty, superProperty),
    isInstanceOf: (kb, args) => kb.isInstanceOf(args.individual, args.class),
    isSatisfiable: (kb, args) => kb.isSatisfiable(args.class),
    entails: (kb, { statement }) => kb.entails(statement),
    entailsDocument: (kb, { text, format }) => kb.entailsDocument(text, format),
    isContained: (kb, { query, container }) => kb.isContained(query, container),
    explainAnswer: (kb, { query, ...request }) => kb.explainAnswer(query, request),
    documents: (kb, request) => kb.documents(request),
    mappings: (kb, request) => kb.mappings(request),
    rewrite: (kb, { query }) => kb.rewrite(query),
    class: async (kb, { name }) => maybeIn(kb, await kb.class(name)),
    expression: (kb, args) => ({ kb, it: args.class }),
    classes: async (kb, request) => pageIn(kb, await kb.classes(request)),
    property: async (kb, { name }) => maybeIn(kb, await kb.property(name)),
    properties: async (kb, request) => pageIn(kb, await kb.properties(request)),
    individual: async (kb, { name }) => maybeIn(kb, await kb.individual(name)),
    axioms: (kb, request) => kb.axioms(request),
    skipped: (kb, request) => kb.skipped(request),
    export: (kb, { format, inferred }) => exportAll(kb, format, inferred),
  },
  Document: { statements: (document) => document.statements() },
  Verdict: {
    explanation: async (verdict) => (await verdict.explain(1, false)).nodes[0] ?? null,
    explanations: (verdict, { first }) => verdict.explain(first),
  },
  Explanation: { citations: (explanation) => explanation.citations(), steps: (explanation) => explanation.steps() },
  Rewriting: { ucq: (rewriting) => rewriting.ucq() },
  Term: { kind: ({ kind }) => (({ iri: 'IRI', blank: 'BLANK', literal: 'LITERAL' }) as const)[kind] },
};
