import type { Names, Scope } from '../formats/common/document.ts';
import type { DocumentSource, Format } from '../formats/read.ts';
import { parseConcept, parseIndividual, parseName, parseRole, parseStatement } from '../formats/text/parse.ts';
import { withLabels } from '../formats/text/quoted-labels.ts';
import type { ExportFormat } from '../formats/write.ts';
import { type Concept, NOTHING } from '../logic/concepts.ts';
import { within } from '../logic/errors.ts';
import type { DatasetOptions } from '../logic/sparql.ts';
import { classFact, type Statement, subClassOf } from '../logic/statements.ts';
import { type Individual, type Iri, termKey } from '../logic/terms.ts';
import { type Logic, logicOf } from '../reasoner/profile.ts';
import type { InconsistencyPolicy } from '../store/catalog.ts';
import type { Completeness } from '../theory/completeness.ts';
import type { Skipped } from '../theory/messages.ts';
import { consistency, type Consistency } from './explain/consistency.ts';
import type { Explanations } from './explain/explanation.ts';
import { rootCauses } from './explain/root-causes.ts';
import type { BindingInput } from './plan/queries.ts';
import { type AnswerRequest, answers, type Answers, rewriting, type Rewriting } from './read/answers.ts';
import { contains, entailsDocument, explainAnswer } from './read/compound-verdicts.ts';
import { PropertyEntity } from './read/entities.ts';
import { exportDocument } from './read/export.ts';
import { findClass, Hierarchy, listClasses, type NamedClass, namedClassIn } from './read/hierarchy.ts';
import * as individuals from './read/individuals.ts';
import { countInstances, instances } from './read/instances.ts';
import * as overview from './read/overview.ts';
import { place, type Placement } from './read/placement.ts';
import { type Matches, search, type SearchRequest } from './read/search.ts';
import { sparqlResults } from './read/sparql.ts';
import { entails, storedSubsumption, type Verdict } from './read/verdicts.ts';
import { Annotations } from './state/annotations.ts';
import { type Document, listDocuments } from './state/documents.ts';
import type { StatementsInput } from './state/edit.ts';
import { type Page, pageOf, type PageRequest, pageSize } from './state/paging.ts';
import type { Session, View } from './state/session.ts';
import type { BootstrapOptions } from './write/bootstrap/tables.ts';
import type { Change } from './write/execute.ts';
import { revertChange } from './write/history-revert.ts';
import { listChanges, type LoggedChange, pruneChanges } from './write/history.ts';
import { importDocument, type ImportOptions, removeDocument } from './write/import.ts';
import { checkAll, type ListedMapping, listMappings, type MappingInput, readMappings } from './write/mappings.ts';
import { materialize } from './write/materialize.ts';
import { sparqlUpdate, type UpdateResult } from './write/sparql-update.ts';
import { update, type Update } from './write/write.ts';

const MAX_CONFLICTS = 1000;

export interface Description extends Names {
  readonly name: string;
  readonly revision: number;
  readonly onInconsistency: InconsistencyPolicy;
  readonly uniqueNames: boolean;
}

/** One knowledge base. Each call sees a current state, and each write applies whole or not at all. */
export class KnowledgeBase {
  readonly annotations: Annotations;
  readonly hierarchy: Hierarchy;
  readonly #session: Session;

  constructor(session: Session) {
    this.#session = session;
    this.annotations = new Annotations(session);
    this.hierarchy = new Hierarchy(session);
  }

  describe(): Promise<Description> {
    return this.#run(async (view) => {
      const { revision, policy, uniqueNames } = await view.header();
      return { ...view.snapshot.names, name: this.#session.name, revision, onInconsistency: policy, uniqueNames };
    });
  }

  assert(statements: StatementsInput): Promise<Change> {
    return update(this.#session, { assert: statements }, false);
  }

  retract(statements: StatementsInput): Promise<Change> {
    return update(this.#session, { retract: statements }, false);
  }

  update(request: Update): Promise<Change> {
    return update(this.#session, request, true);
  }

  /** Without unique names, functional properties and keys merge individuals. */
  setUniqueNames(uniqueNames: boolean): Promise<Change> {
    return update(this.#session, { uniqueNames }, false);
  }

  import(source: DocumentSource, options: ImportOptions = {}): Promise<Change> {
    return importDocument(this.#session, source, options);
  }

  removeDocument(id: string): Promise<Change> {
    return removeDocument(this.#session, id);
  }

  async assertMappings(inputs: readonly MappingInput[]): Promise<Change> {
    const names = await this.describe();
    const asserted = await checkAll(this.#session, readMappings(inputs, names), names);
    return update(this.#session, { mappings: { asserted } }, false);
  }

  retractMappings(ids: readonly string[]): Promise<Change> {
    return update(this.#session, { mappings: { retracted: ids } }, false);
  }

  mappings(request: PageRequest = {}): Promise<Page<ListedMapping>> {
    return this.#run((view) => listMappings(view, request));
  }

  async bootstrap(options: BootstrapOptions = {}): Promise<Change> {
    return (await import('./write/bootstrap/tables.ts')).addDraft(this.#session, options);
  }

  materialize(): Promise<Change> {
    return materialize(this.#session);
  }

  documents(request: PageRequest = {}): Promise<Page<Document>> {
    return this.#run((view) => listDocuments(view, request));
  }

  /** The change log, the newest revision first. */
  changes(request: PageRequest = {}): Promise<Page<LoggedChange>> {
    return this.#run((view) => listChanges(view, request));
  }

  revertChange(revision: number): Promise<Change> {
    return revertChange(this.#session, revision);
  }

  /** Drops the revisions before one from the change log, and tells how many they were. */
  pruneChanges(before: number): Promise<number> {
    return pruneChanges(this.#session, before);
  }

  export(format: ExportFormat, { inferred = false } = {}): AsyncGenerator<string> {
    return exportDocument(this.#session, format, inferred);
  }

  consistency(first = 10): Promise<Consistency> {
    return this.#run((view) => consistency(view, pageSize(first, MAX_CONFLICTS)));
  }

  answers(query: string, request: AnswerRequest = {}): Promise<Answers> {
    return this.#run((view) => answers(view, query, request));
  }

  /** All the rows of a SPARQL query, for the protocol's endpoint. */
  sparql(query: string, options: DatasetOptions = {}): ReturnType<typeof sparqlResults> {
    return this.#run((view) => sparqlResults(view, query, options));
  }

  sparqlUpdate(text: string, options: DatasetOptions = {}): Promise<UpdateResult> {
    return sparqlUpdate(this.#session, text, options);
  }

  rewrite(query: string): Promise<Rewriting> {
    return this.#run((view) => rewriting(view, query));
  }

  entails(statement: string): Promise<Verdict> {
    return this.#ask([statement], (scope) => parseStatement(statement, scope));
  }

  entailsDocument(source: DocumentSource, format?: Format | null): Promise<Verdict> {
    return entailsDocument(this.#session, source, format ?? undefined);
  }

  isContained(query: string, container: string): Promise<Verdict> {
    return this.#run((view) => contains(view, query, container));
  }

  explainAnswer(
    query: string,
    { bindings = [], first = 3 }: { bindings?: readonly BindingInput[]; first?: number } = {},
  ): Promise<Explanations> {
    return this.#run((view) => explainAnswer(view, query, bindings, first));
  }

  /** Of an unsatisfiable class. */
  rootCauses(iri: Iri): Promise<{ root: boolean; causes: NamedClass[] }> {
    return this.#run(async (view) => {
      const { root, causes } = rootCauses(iri, await view.theory());
      return { root, causes: causes.map((cause) => namedClassIn(view.snapshot.names, cause)) };
    });
  }

  isSubClassOf(subClass: string, superClass: string): Promise<Verdict> {
    return this.#run(async (view) => {
      const read = (scope: Scope): [Concept, Concept] => [
        within('subClass', () => parseConcept(subClass, scope)),
        within('superClass', () => parseConcept(superClass, scope)),
      ];
      const stored = await storedSubsumption(view, read);
      return stored ?? entails(view, subClassOf(...(await view.parse([subClass, superClass], read))));
    });
  }

  isSubPropertyOf(subProperty: string, superProperty: string): Promise<Verdict> {
    return this.#ask([subProperty, superProperty], (scope) => ({
      kind: 'subPropertyOf',
      sub: within('subProperty', () => parseRole(subProperty, scope)),
      sup: within('superProperty', () => parseRole(superProperty, scope)),
    }));
  }

  isInstanceOf(individual: string, concept: string): Promise<Verdict> {
    return this.#ask([individual, concept], (scope) =>
      classFact(
        within('class', () => parseConcept(concept, scope)),
        within('individual', () => parseIndividual(individual, scope.names, scope.labels)),
      ),
    );
  }

  isSatisfiable(concept: string): Promise<Verdict> {
    return this.#run(async (view) => {
      const read = (scope: Scope): [Concept, Concept] => [parseConcept(concept, scope), NOTHING];
      const empty =
        (await storedSubsumption(view, read)) ??
        (await entails(view, subClassOf(...(await view.parse([concept], read)))));
      return { ...empty, holds: !empty.holds };
    });
  }

  logic(): Promise<Logic> {
    return this.#run(async (view) => logicOf((await view.theory()).ontology));
  }

  counts(): Promise<overview.Counts> {
    return this.#run(overview.counts);
  }

  axioms({ about, ...request }: PageRequest & { about?: string | null | undefined } = {}): Promise<Page<string>> {
    return this.#run(async (view) => overview.axioms(view, await optionalNameIn(view, about), request));
  }

  skipped(request: PageRequest = {}): Promise<Page<Skipped>> {
    return this.#run((view) => overview.skipped(view, request));
  }

  class(name: string): Promise<NamedClass | null> {
    return this.#run(async (view) => findClass(view, await nameIn(view, name)));
  }

  classes(request: PageRequest = {}): Promise<Page<NamedClass>> {
    return this.#run((view) => listClasses(view, request));
  }

  search(request: SearchRequest): Promise<Matches> {
    return search(this.#session, request);
  }

  /** The named classes above, equal to and below a class expression. */
  place(expression: string): Promise<Placement> {
    return this.#run(async (view) => place(view, await conceptIn(view, expression)));
  }

  property(name: string): Promise<PropertyEntity | null> {
    return this.#run(async (view) => {
      const [iri, theory] = [await nameIn(view, name), await view.theory()];
      return theory.properties.includes(iri) ? new PropertyEntity(iri, theory, view.snapshot.names) : null;
    });
  }

  properties(request: PageRequest = {}): Promise<Page<PropertyEntity>> {
    return this.#run(async (view) => {
      const theory = await view.theory();
      const { nodes, pageInfo } = pageOf('properties', theory.properties, (iri) => iri, request);
      return { nodes: nodes.map((iri) => new PropertyEntity(iri, theory, view.snapshot.names)), pageInfo };
    });
  }

  /** Of a class expression. */
  instances(concept: string, request: PageRequest = {}): Promise<Page<individuals.IndividualEntity> & Completeness> {
    return this.#run(async (view) => instances(view, await conceptIn(view, concept), request));
  }

  countInstances(concept: string): Promise<number> {
    return this.#run(async (view) => countInstances(view, await conceptIn(view, concept)));
  }

  individual(name: string): Promise<individuals.IndividualEntity | null> {
    return this.#run(async (view) => {
      const read = (): Individual => parseIndividual(name, view.snapshot.names, view.labels);
      return individuals.individual(view, termKey(await withLabels(view.labels, [name], read)));
    });
  }

  /** Its other names. */
  sameAs({ id }: individuals.IndividualEntity): Promise<individuals.IndividualEntity[]> {
    return this.#run((view) => individuals.sameAs(view, id));
  }

  typesOf({ id }: individuals.IndividualEntity, { inferred = true } = {}): Promise<individuals.Types> {
    return this.#run((view) => individuals.types(view, id, inferred));
  }

  valuesOf(
    { id }: individuals.IndividualEntity,
    {
      property,
      inferred = true,
      ...page
    }: PageRequest & { property?: string | null | undefined; inferred?: boolean } = {},
  ): Promise<Page<individuals.PropertyValue> & Completeness> {
    return this.#run(async (view) =>
      individuals.values(view, id, { ...page, inferred, property: await optionalNameIn(view, property) }),
    );
  }

  #run<T>(work: (view: View) => Promise<T>): Promise<T> {
    return this.#session.run(work);
  }

  #ask(texts: readonly string[], read: (scope: Scope) => Statement): Promise<Verdict> {
    return this.#run(async (view) => entails(view, await view.parse(texts, read)));
  }
}

const conceptIn = (view: View, text: string): Promise<Concept> =>
  view.parse([text], (scope) => parseConcept(text, scope));

const nameIn = ({ snapshot, labels }: View, text: string): Promise<Iri> =>
  withLabels(labels, [text], () => parseName(text, snapshot.names, labels));

const optionalNameIn = async (view: View, text: string | null | undefined): Promise<Iri | undefined> =>
  typeof text === 'string' ? nameIn(view, text) : undefined;
