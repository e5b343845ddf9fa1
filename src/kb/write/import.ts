import type { CsvOptions } from '../../formats/common/csv-options.ts';
import type { JsonLdOptions } from '../../formats/common/document.ts';
import { type DocumentSource, type Format, readDocument } from '../../formats/read.ts';
import { isKept, passageOf, withIndividuals } from '../../formats/rdf/passages.ts';
import { type Form, PLAIN } from '../../logic/forms.ts';
import { readStagedForms } from '../../store/forms.ts';
import { allRows } from '../state/forms.ts';
import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import type { StoredFact } from '../../logic/facts.ts';
import { Interner } from '../../logic/interning.ts';
import type { CheckedMapping, Mapping } from '../../logic/mappings.ts';
import { type Axiom, type Fact, isFact, type Statement } from '../../logic/statements.ts';
import type { Iri } from '../../logic/terms.ts';
import { type DocumentChange, readHoldings, readMaterialization } from '../../store/documents.ts';
import { knownProperties } from '../../theory/known-properties.ts';
import { fromStored, type StoredPredicate } from '../../theory/predicates.ts';
import { documentNumber, noSuchDocument } from '../state/documents.ts';
import { withPrefixes } from '../state/edit.ts';
import { pagesOf } from '../state/fact-sources.ts';
import type { Session, View } from '../state/session.ts';
import { type Change, execute, messagesFor } from './execute.ts';
import { type FactGroup, IncomingFacts } from './incoming.ts';
import { checkAll } from './mappings.ts';
import { type Edit, WritePlan } from './plan.ts';
import { withPromoted } from './revival.ts';
import { changedPrefixes, describeMisuse, unsupported } from './write.ts';

export interface ImportOptions {
  /** What to list it as. Without it, the IRI of its ontology. */
  readonly name?: string | null | undefined;
  /** The id of the document that this is a new version of. */
  readonly replace?: string | null | undefined;
  readonly format?: Format | null | undefined;
  readonly base?: string | null | undefined;
  readonly encoding?: string | null | undefined;
  readonly csv?: CsvOptions | null | undefined;
  readonly jsonLd?: JsonLdOptions | null | undefined;
  /** Sets that for the knowledge base, in the same write. */
  readonly uniqueNames?: boolean | undefined;
  readonly onUnsupported?: 'SKIP' | 'REJECT' | undefined;
}

/** A document with no more facts than these chunks hold is written in one batch. */
export const INLINE_CHUNKS = 2;
/** Past this, the facts that misuse a name are no slip to step over. */
const MAX_MISFITS = 10_000;
const MAX_NAME = 1000;

interface Content {
  readonly axioms: Axiom[];
  /** Of its axioms, if it is RDF. */
  forms?: Map<Statement, readonly Form[]>;
  mappings: readonly CheckedMapping[];
  readonly facts: IncomingFacts;
  readonly prefixes: Map<string, Iri>;
  readonly warnings: string[];
  /** If it undoes a revision. */
  readonly reversal?: Pick<Edit, 'reverts' | 'prefixes'>;
  /** What goes in the same write, if it is no document's. */
  readonly retraction?: Pick<Edit, 'retractedAxioms' | 'retractedFacts' | 'retractedForms' | 'emptied'>;
  readonly uniqueNames?: boolean | undefined;
  readonly dryRun?: boolean | undefined;
}

export const noContent = (): Content => ({
  axioms: [],
  mappings: [],
  facts: new IncomingFacts(),
  prefixes: new Map(),
  warnings: [],
});

/** One attempt to fit a document, once read, into the knowledge base. */
class Fitting {
  readonly warnings: string[] = [];
  readonly #session: Session;
  readonly #view: View;
  readonly #document: Content;

  constructor(session: Session, view: View, document: Content) {
    this.#session = session;
    this.#view = view;
    this.#document = document;
  }

  async plan(document: DocumentChange | undefined, isStrict: boolean): Promise<WritePlan> {
    const { snapshot } = this.#view;
    const theory = await this.#view.theory();
    const held = !document || document.action === 'add' ? undefined : await holdingsOf(this.#view, document.id);
    const isMaterialization = document?.action !== 'remove' && document?.isMaterialization;
    let plan = new WritePlan(snapshot, theory, {
      axioms: this.#document.axioms,
      forms: this.#document.forms,
      facts: this.#document.facts,
      omitted: new Set(),
      document,
      retractedFacts: [],
      retractedAxioms: [],
      emptied: new Set(),
      ...held,
      ...this.#document.retraction,
      mappings: {
        ...held?.mappings,
        asserted: this.#document.mappings,
        ...(isMaterialization && { materialized: true }),
      },
      prefixes: this.#prefixes(),
      uniqueNames: this.#document.uniqueNames,
      ...this.#document.reversal,
    });
    const revived = await withPromoted(this.#view, plan);
    if (revived) plan = new WritePlan(snapshot, theory, revived);
    for (
      let conflict;
      (conflict = plan.after.conflicts[0]);
      plan = new WritePlan(snapshot, theory, await this.#setAside(plan))
    )
      if (isStrict) throw invalidInput(await describeMisuse(this.#view, plan, conflict));
    return plan;
  }

  /** Programs may rely on a prefix, so a document never changes one. */
  #prefixes(): Edit['prefixes'] {
    const known = this.#view.snapshot.names.prefixes;
    for (const [prefix, iri] of this.#document.prefixes)
      if ((known.get(prefix) ?? iri) !== iri)
        this.warnings.push(`The prefix ${prefix}: still stands for <${known.get(prefix)}>, not <${iri}>.`);
    return changedPrefixes(known, new Map(), new Map([...this.#document.prefixes, ...known]));
  }

  /** Turns each new statement that misuses a name into one that is kept, listed and not used. */
  async #setAside(plan: WritePlan): Promise<Edit> {
    const misfits = new Map<Statement, string>();
    for (const conflict of plan.after.conflicts) {
      const misfit = [conflict.statement, conflict.cause].find((statement) => statement && plan.brings(statement));
      const reason = await describeMisuse(this.#view, plan, conflict);
      if (misfit) misfits.set(misfit, reason);
      else if (conflict === plan.after.conflicts.at(-1) && misfits.size === 0) throw invalidInput(reason);
    }
    const omitted = new Set(plan.edit.omitted);
    const axioms = plan.edit.axioms.filter((axiom) => !misfits.has(axiom));
    for (const [misfit, reason] of misfits) {
      const predicate = isFact(misfit) && plan.after.standIns.get(misfit);
      if (predicate) omitted.add(plan.groups.get(predicate)!);
      const written = predicate
        ? await this.#factsOf(predicate, plan.groups.get(predicate)!, reason)
        : [[misfit, plan.edit.forms?.get(misfit)] as const];
      for (const [statement, forms = [PLAIN]] of written)
        for (const triples of forms.map((form) => passageOf(statement, form)))
          if (triples !== '') axioms.push({ kind: 'unrecognized', triples, reason });
    }
    return { ...plan.edit, axioms, omitted };
  }

  async #factsOf(
    predicate: StoredPredicate,
    { number }: FactGroup,
    reason: string,
  ): Promise<[Fact, Form[] | undefined][]> {
    const { facts } = this.#document;
    await facts.buffer.sendAhead(this.#session.database, this.#view.snapshot.header.id, 0);
    const found: StoredFact[] = [];
    for await (const page of pagesOf(this.#view, { predicate: number, staging: facts.buffer.staging })) {
      for (const [, subject, object] of page) found.push([predicate.id, subject, object]);
      if (found.length > MAX_MISFITS) throw invalidInput(`${reason} So do over ${MAX_MISFITS} other facts.`);
    }
    const rows = await allRows(
      (read) => this.#view.fetch(read),
      (skip, limit) => readStagedForms(facts.buffer.staging, number, skip, limit),
    );
    const byTerms = Map.groupBy(rows, ([subject, object]) => `${subject} ${object}`);
    return found.map((stored) => [
      fromStored(predicate, stored),
      byTerms.get(`${stored[1]} ${stored[2]}`)?.map(([, , graph, spelling]) => ({ graph, spelling })),
    ]);
  }
}

export async function apply(
  view: View,
  content: Content,
  document: DocumentChange | undefined,
  isStrict: boolean,
): Promise<Change> {
  const fitting = new Fitting(view.session, view, content);
  const plan = await fitting.plan(document, isStrict || !!content.reversal);
  const messages = messagesFor(view, plan);
  for (const { axiom } of plan.added) messages.refuseReserved(axiom);
  for (const { facts } of plan.groups.values()) messages.refuseReserved(facts[0]!);
  const skipped = isStrict ? plan.newlySkipped : [];
  if (skipped.length > 0) throw unsupported(skipped.map(({ causes }) => messages.skipped(causes)));
  const pinned = document && document.id === undefined ? undefined : await view.header();
  const change = await execute(view.session, view, plan, { pinned, dryRun: content.dryRun });
  return { ...change, warnings: [...content.warnings, ...fitting.warnings, ...change.warnings] };
}

/** Retracts the statements that nothing but this document asserts. */
export const removeDocument = (session: Session, id: string): Promise<Change> =>
  session.run((view) => apply(view, noContent(), { action: 'remove', id: documentNumber(id) }, false));

/** It keeps the blank nodes of one write apart from all others. */
export const newBlankPrefix = (): string => `b${crypto.randomUUID().replaceAll('-', '').slice(-12)}_`;

/** Streams the document's facts to the database, and makes all of it visible at once. */
export async function importDocument(
  session: Session,
  source: DocumentSource,
  options: ImportOptions,
): Promise<Change> {
  const [scope, theory, kb] = await session.run(
    async (view) => [await view.scope(), await view.theory(), view.snapshot.header.id] as const,
  );
  const replaced = typeof options.replace === 'string' ? documentNumber(options.replace) : undefined;
  if ((options.name?.length ?? 0) > MAX_NAME || options.name?.includes('\0'))
    throw invalidInput(`A document's name is text of up to ${MAX_NAME} characters.`);
  const document = { ...noContent(), uniqueNames: options.uniqueNames };
  const isStrict = options.onUnsupported === 'REJECT';
  try {
    const blankPrefix = newBlankPrefix();
    const [format, base, encoding] = [
      options.format ?? undefined,
      options.base ?? undefined,
      options.encoding ?? undefined,
    ];
    const ownLabel = (label: string): string => (label.startsWith(blankPrefix) ? label : blankPrefix + label);
    const interner = new Interner();
    const [csv, jsonLd] = [options.csv ?? undefined, options.jsonLd ?? undefined];
    const reading = {
      ...scope,
      format,
      base,
      encoding,
      csv,
      jsonLd,
      properties: knownProperties(theory),
      declaredKindOf: theory.declaredKindOf,
      blankPrefix,
      keepsIllTyped: !isStrict,
    };
    const mappings: Mapping[] = [];
    for await (const part of readDocument(source, reading)) {
      for (const [prefix, iri] of part.prefixes) document.prefixes.set(prefix, iri);
      if (part.forms) document.forms ??= new Map();
      for (const read of part.axioms) {
        // The text syntax has kept triples as a string, whose labels its reader does not see.
        const own = isKept(read) && !part.forms ? withIndividuals(read, ownLabel) : read;
        const axiom = interner.axiom(withPrefixes(own, scope.names, document.prefixes));
        const forms = part.forms?.get(read);
        document.axioms.push(axiom);
        if (forms) document.forms!.set(axiom, forms);
      }
      for (const warning of part.warnings) document.warnings.push(warning);
      mappings.push(...(part.mappings ?? []));
      document.facts.add(part.facts, part.forms);
      await document.facts.buffer.startSending(session.database, kb, INLINE_CHUNKS);
    }
    await document.facts.buffer.sendAhead(session.database, kb, INLINE_CHUNKS);
    if (mappings.length > 0) document.mappings = await checkAll(session, mappings, scope.names);
    return await session.run(async (view) => {
      if (view.snapshot.header.id !== kb)
        throw new OntoliteError('CONFLICT', 'The knowledge base was dropped during the import.');
      const name = options.name ?? document.axioms.find((axiom) => axiom.kind === 'ontology')?.iri ?? null;
      return apply(
        view,
        document,
        replaced ? { action: 'replace', id: replaced, name: options.name ?? null } : { action: 'add', name },
        isStrict,
      );
    });
  } catch (error) {
    await document.facts.buffer.discard(session.database, kb);
    throw error;
  }
}

/** What goes when a document does: the statements that nothing else asserts. */
async function holdingsOf(view: View, id: number): Promise<Pick<Edit, 'retractedAxioms' | 'emptied' | 'mappings'>> {
  const { tbox } = await view.theory();
  const { exists, axioms, predicates } = await view.fetch(readHoldings(view.snapshot.header.id, id));
  if (!exists) throw noSuchDocument(id);
  const own = new Set(axioms);
  const copies = await view.fetch(readMaterialization(view.snapshot.header.id));
  if (copies.includes(id) || tbox.mappings.some((stored) => own.has(stored.id))) view.session.beforeMappingChange();
  return {
    retractedAxioms: tbox.stored.filter((stored) => own.has(stored.id)).map(({ axiom }) => axiom),
    mappings: {
      retracted: tbox.mappings.filter((stored) => own.has(stored.id)).map(({ mapping }) => mapping.id),
      materialized: copies.includes(id) ? false : undefined,
    },
    emptied: new Set(predicates),
  };
}
