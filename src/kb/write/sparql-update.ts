import { literalOrOpaque, printTriple, type RdfTerm } from '../../formats/rdf/triples.ts';
import { parseUpdate } from '../../formats/sparql/parse.ts';
import { memo } from '../../logic/collections.ts';
import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import type { QueryTerm } from '../../logic/queries.ts';
import { type DatasetOptions, hasGraphs, isWritten, nodesIn } from '../../logic/sparql.ts';
import { asWritten, blank, type Individual, type Term, termFromKey, termKey } from '../../logic/terms.ts';
import type { Modification, QuadTemplate, UpdateOperation } from '../../logic/update.ts';
import { GuardFailure } from '../../store/database.ts';
import { Overtaken, Rehearsal } from '../../store/rehearsal.ts';
import { solutionsOf } from '../read/sparql.ts';
import { namedGraphs } from '../state/schema-triples.ts';
import { Session, type View } from '../state/session.ts';
import { SnapshotCache } from '../state/snapshot.ts';
import type { Change } from './execute.ts';
import { newBlankPrefix } from './import.ts';
import { type Quad, writeQuads } from './quads.ts';

/** The change, and whether every pattern was matched in full. */
export type UpdateResult = Change & { readonly complete: boolean };

const isIndividual = (term: RdfTerm | undefined): term is Individual => term?.kind === 'iri' || term?.kind === 'blank';

function toRdf(term: Term): RdfTerm {
  if (term.kind !== 'literal') return term;
  const { value, datatype, language } = asWritten(term);
  return literalOrOpaque(value, datatype, language, (error) => error);
}

/** As the standard has it, a quad with an unbound variable or a term out of place is left out. */
function instantiate(templates: readonly QuadTemplate[], valueOf: (term: QueryTerm) => Term | undefined): Quad[] {
  return templates.flatMap((template) => {
    const [subject, predicate, object, graph] = template.map((term) => term && valueOf(term));
    if (!isIndividual(subject) || predicate?.kind !== 'iri' || !object || (template[3] && !isIndividual(graph)))
      return [];
    return { subject, predicate: predicate.value, object: toRdf(object), graph: graph as Individual | undefined };
  });
}

/** One attempt at a request. Its operations add up to one change, which nothing else sees until it is whole. */
class Request {
  readonly #view: View;
  readonly #options: DatasetOptions;
  readonly #removed = new Map<string, Quad>();
  readonly #added = new Map<string, Quad>();
  readonly #warnings = new Set<string>();
  readonly #blankPrefix = newBlankPrefix();
  #blanks = 0;
  #complete = true;

  constructor(view: View, options: DatasetOptions) {
    this.#view = view;
    this.#options = options;
  }

  async run(operations: readonly UpdateOperation[]): Promise<UpdateResult> {
    for (const operation of operations) await this.#take(operation);
    const change = await this.#write(this.#view);
    return { ...change, complete: this.#complete, warnings: [...this.#warnings, ...change.warnings] };
  }

  async #take(operation: UpdateOperation): Promise<void> {
    if (operation.kind === 'modify') return this.#modify(operation);
    const { graph, exists, isSilent, modifications } = operation;
    if ((await this.#read(namedGraphs)).some(({ kind, value }) => kind === 'iri' && value === graph) === exists)
      for (const modification of modifications) await this.#modify(modification);
    else if (!isSilent) throw invalidInput(`There is ${exists ? 'no' : 'already a'} graph <${graph}>.`);
  }

  async #modify(operation: Modification): Promise<void> {
    const { variables, rows } = await this.#solve(operation);
    const solutions = rows.map((row) => {
      const blanks = new Map<string, Term>();
      return (term: QueryTerm): Term | undefined => {
        if (term.kind !== 'variable') return term;
        if (!isWritten(term.name)) return memo(blanks, term.name, () => blank(this.#blankPrefix + this.#blanks++));
        const key = row[variables.indexOf(term.name)];
        return key ? termFromKey(key) : undefined;
      };
    });
    for (const quad of solutions.flatMap((valueOf) => instantiate(operation.remove, valueOf))) {
      this.#added.delete(printTriple(quad));
      this.#removed.set(printTriple(quad), quad);
    }
    for (const quad of solutions.flatMap((valueOf) => instantiate(operation.add, valueOf)))
      this.#added.set(printTriple(quad), quad);
  }

  async #solve({
    where,
    dataset,
    within,
  }: Modification): Promise<{ variables: readonly string[]; rows: readonly (readonly (string | null)[])[] }> {
    if (!where) return { variables: [], rows: [[]] };
    const { infer, ...graphs } = this.#options;
    if ((within ?? hasGraphs(dataset)) && hasGraphs(graphs))
      throw invalidInput('An update with USING or WITH takes no "using-graph-uri" or "using-named-graph-uri".');
    const found = await this.#read(async (view) => {
      const named = within && nodesIn(where).some(({ kind }) => kind === 'graph') ? await namedGraphs(view) : [];
      const own = within ? { defaultGraphs: [within], namedGraphs: named.map(termKey) } : dataset;
      return solutionsOf(view, where, { infer, ...(own ?? graphs) });
    });
    if (found.incompleteness.some(({ code }) => code === 'NOT_MONOTONE'))
      throw new OntoliteError(
        'UNSUPPORTED',
        `The update could change the wrong triples, so nothing was done. With infer=false it matches just the asserted ones. ${found.warnings.join(' ')}`,
      );
    this.#complete &&= found.complete;
    for (const warning of found.warnings) this.#warnings.add(warning);
    return found;
  }

  /** Reads the state after the operations so far. */
  async #read<T>(read: (view: View) => Promise<T>): Promise<T> {
    const { session } = this.#view;
    if (this.#removed.size + this.#added.size === 0) return read(this.#view);
    const { id, revision } = await this.#view.header();
    const database = new Rehearsal(session.database, id);
    const rehearsal = new Session(session.name, database, new SnapshotCache(), () => undefined, session.author);
    try {
      await rehearsal.run(async (view) => {
        if ((await view.header()).revision !== revision) throw new Overtaken();
        return this.#write(view);
      });
      return await rehearsal.run(read);
    } catch (error) {
      throw error instanceof Overtaken ? new GuardFailure('stale') : error;
    }
  }

  #write(view: View): Promise<Change> {
    return writeQuads(view, { remove: [...this.#removed.values()], add: [...this.#added.values()] });
  }
}

/** All the operations of a SPARQL update, as one checked and logged write. */
export const sparqlUpdate = (session: Session, text: string, options: DatasetOptions): Promise<UpdateResult> =>
  session.run(async (view) => new Request(view, options).run(await parseUpdate(text, view.snapshot.names)));
