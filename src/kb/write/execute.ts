import { conflictsAmong, type Justification } from '../../abox/justifications.ts';
import { printName } from '../../formats/text/names.ts';
import { memo } from '../../logic/collections.ts';
import type { PredicateId } from '../../logic/facts.ts';
import { sentenceOf, UNMERGED } from '../../logic/incompleteness.ts';
import type { Axiom } from '../../logic/statements.ts';
import type { TaxonomyChange } from '../../reasoner/taxonomy/taxonomy.ts';
import { tightened } from '../../rewriting/constraints.ts';
import type { Dataset } from '../../sql/core/emitter.ts';
import { type NewFacts, newFactsIn } from '../../sql/core/witnesses.ts';
import type { LogEntry } from '../../store/change-recorder.ts';
import type { ConstraintCheck } from '../../store/checks.ts';
import { changesAxioms, type Commit, runCommit } from '../../store/commit.ts';
import { GuardFailure, unconfirmed } from '../../store/database.ts';
import { readWritten } from '../../store/documents.ts';
import { clearAbandoned, INLINE_DERIVED, readHasAbandoned, StagingBuffer } from '../../store/staging.ts';
import { type Header, isInconsistent, readState } from '../../store/state.ts';
import { reclassify, unsatisfiableClasses } from '../../theory/classification.ts';
import { listSome, Messages, type Skipped } from '../../theory/messages.ts';
import { byCause, type SkippedCause } from '../../theory/skipped-causes.ts';
import { Tbox } from '../../theory/tbox.ts';
import { Theory } from '../../theory/theory.ts';
import { conflictsIn } from '../explain/conflicts.ts';
import { CONFLICTS_IN_ERROR } from '../explain/consistency.ts';
import { constraintChecks } from '../plan/integrity-constraints.ts';
import type { Violation } from '../plan/violations.ts';
import { mappedIn } from '../state/dataset.ts';
import { type Document, documentOf } from '../state/documents.ts';
import { factSourceWith, graphOver, logical } from '../state/fact-sources.ts';
import type { Session, View } from '../state/session.ts';
import { type Derivation, derive } from './derive.ts';
import { mappedGuards, newViolations } from './guards.ts';
import { mappingWarnings } from './mappings.ts';
import { checkedLength, type WritePlan } from './plan.ts';
import { afterTrial, withRowsForChecks } from './trials.ts';

export interface Change {
  readonly revision: number;
  readonly added: number;
  readonly removed: number;
  readonly skipped: readonly Skipped[];
  /** The same, the commonest cause first. */
  readonly skippedByCause: readonly SkippedCause[];
  readonly warnings: readonly string[];
  /** If the write has axioms, the names of all the classes that can have no instances after it. */
  readonly unsatisfiable: readonly string[];
  /** The one that was imported. */
  readonly document: Document | null;
}

/** Derived facts that fill no more chunks than this go with the commit. */
const INLINE_CHUNKS = 4;
const MAX_LISTED_IMPORT = 1000;

export const messagesFor = ({ snapshot }: View, { edit }: WritePlan): Messages =>
  new Messages({ base: snapshot.names.base, prefixes: edit.prefixes ?? snapshot.names.prefixes });

const metadataIn = (axioms: readonly Axiom[]): string[] =>
  axioms
    .filter((axiom): axiom is Axiom & { kind: 'metadata' } => axiom.kind === 'metadata')
    .map(({ triples }) => checkedLength(triples));

/** The log leaves out what is stored elsewhere: a large import is in its document, and a copy in the mapped tables. */
function logEntry({ session, snapshot }: View, { edit }: WritePlan): LogEntry {
  const isMaterialization = edit.mappings?.materialized !== undefined;
  const isLargeImport = edit.document?.action === 'add' && edit.axioms.length + edit.facts.count > MAX_LISTED_IMPORT;
  return {
    author: session.author(),
    isListed: !isMaterialization && !isLargeImport,
    isMaterialization,
    reverts: edit.reverts,
    earlierPrefixes: snapshot.names.prefixes,
  };
}

/** One attempt to carry a plan out. */
class Execution {
  readonly buffer = new StagingBuffer(INLINE_DERIVED);
  readonly #session: Session;
  readonly #view: View;
  readonly #plan: WritePlan;
  readonly #derivation: Derivation;
  /** The plan's theory, with the derived predicates as they will be. */
  readonly #theory: Theory;
  #mapped: Dataset['mapped'];
  #violations: readonly Violation[] = [];

  constructor(session: Session, view: View, plan: WritePlan, derivation: Derivation) {
    this.#session = session;
    this.#view = view;
    this.#plan = plan;
    this.#derivation = derivation;
    const { newPredicates, dropped } = derivation;
    const gone = new Set(dropped);
    const kept = [...plan.after.predicates.values()].filter(({ id }) => !gone.has(id));
    this.#theory =
      newPredicates.length + gone.size > 0 ? new Theory(plan.after.tbox, [...kept, ...newPredicates]) : plan.after;
  }

  async commit(pinned: Header | undefined, taxonomy: TaxonomyChange | undefined): Promise<Commit> {
    const { snapshot } = this.#view;
    const { edit, before, groups, texts, removed, newPredicates, mappings } = this.#plan;
    const { ontology, constraints, predicates, tbox } = this.#theory;
    const derivation = this.#derivation;

    const numbers = new Map<PredicateId, number>();
    for (const [id, subject, object] of derivation.added)
      this.buffer.add(
        memo(numbers, id, () => numbers.size),
        subject,
        object,
      );
    await this.buffer.sendAhead(this.#session.database, snapshot.header.id, INLINE_CHUNKS);

    const ids = new Map([...groups].map(([{ id }, group]) => [group, id]));
    const asserted = {
      ...placeOf(edit.facts.buffer),
      predicates: edit.facts.groups.map((group) => ids.get(group) ?? null),
    };
    const derived = { ...placeOf(this.buffer), predicates: [...numbers.keys()] };
    const isAdopted = (axiom: Axiom): boolean => edit.forms?.get(axiom)?.[0]?.origin !== undefined;
    const items = edit.axioms.filter((axiom) => axiom.kind === 'metadata');
    const kept = metadataIn(items);
    const existed = (id: PredicateId): boolean => snapshot.predicates.has(Math.abs(id));
    const isSameTheory = ontology === before.ontology && derivation.dropped.length === 0 && !edit.isRereading;
    return {
      header: pinned ?? snapshot.header,
      document: edit.document,
      log: logEntry(this.#view, this.#plan),
      needsRevision: pinned !== undefined,
      axioms: {
        added: texts,
        removed: [...removed, ...mappings.removed].map(({ id }) => id),
        rewritten: mappings.rewritten.map(({ id, text }) => [id, text]),
        asserted: this.#plan.assertedIds,
        respelled: this.#plan.respelled,
        size: tbox.size,
      },
      metadata: {
        added: metadataIn(items.filter((item) => !isAdopted(item))),
        removed: [...new Set(metadataIn(edit.retractedAxioms)).difference(new Set(kept))],
        adopted: items
          .filter(isAdopted)
          .flatMap((item) => edit.forms!.get(item)!.map(({ origin }) => [item.triples, origin!] as const)),
      },
      forms: this.#plan.formChange,
      // Other writers plan on whether there are blank nodes to merge.
      touchesSchema: this.#plan.touchesSchema || (!!pinned && !pinned.hasBlankNodes && edit.facts.hasBlankNodes),
      isRereading: !!edit.isRereading,
      prefixes: edit.prefixes,
      uniqueNames: tbox.uniqueNames === before.tbox.uniqueNames ? undefined : tbox.uniqueNames,
      newPredicates: [...newPredicates, ...derivation.newPredicates].map((one) => [
        one.id,
        one.text,
        one.shape,
        one.derived ?? null,
      ]),
      asserted,
      retracted: edit.retractedFacts,
      derived: {
        added: derived,
        removed: derivation.removed,
        dropped: derivation.dropped,
      },
      taxonomy,
      hasMappings: tbox.mappings.some(({ isMaterialized }) => !isMaterialized),
      hasModel: ontology.consistent,
      hasSkipped: ontology.skipped.byAxiom.size > 0,
      constraints,
      rules: await this.#rules(newFactsIn([asserted, derived], this.#same)),
      same: this.#same,
      tightened: isSameTheory ? undefined : tightened(edit.isRereading ? [] : before.constraints, constraints, existed),
      isProperty: (id) => predicates.get(Math.abs(id))!.holds !== 'class',
    };
  }

  async #rules(newFacts: NewFacts): Promise<ConstraintCheck[]> {
    const [view, theory] = [this.#view, this.#theory];
    this.#mapped = await mappedIn(view, theory);
    if (!this.#mapped)
      return constraintChecks(theory, view.snapshot.names, this.#dataset, newFacts, this.#derivation.changesNames);
    if (view.snapshot.header.policy === 'ACCEPT' || this.#plan.edit.isRereading) return [];
    this.#violations = newViolations(this.#plan, theory, newFacts);
    return mappedGuards(view, this.#plan, theory, this.#violations, this.#dataset);
  }

  get #same(): PredicateId | undefined {
    return this.#theory.all.find(({ derived }) => derived === 'same')?.id;
  }

  /** A predicate without facts so far is taken to be small. */
  get #dataset(): Dataset {
    const { header, predicates, statistics } = this.#view.snapshot;
    const objects = (id: PredicateId): number => Number(this.#theory.predicate(id).holds !== 'class');
    return {
      kb: header.id,
      same: this.#same,
      mapped: this.#mapped,
      statistics: (id) =>
        predicates.has(Math.abs(id)) ? statistics(id) : { facts: 1, subjects: 1, objects: objects(id) },
    };
  }

  /** The guard has undone the write, so it is tried again just to see what clashes. */
  async refusal(commit: Commit): Promise<Error> {
    const read = afterTrial(this.#session.database, commit);
    const [theory, view] = [this.#theory, this.#view];
    const source = factSourceWith(view, theory, async () => this.#dataset);
    const graph =
      this.#derivation.graph?.over(source, logical(theory, theory.mapped.values())) ?? graphOver(source, theory);
    const { found } = await conflictsIn(
      { view, theory, dataset: this.#dataset, graph, read, violations: this.#violations },
      CONFLICTS_IN_ERROR,
    );
    // Without any, another write has removed the other half of the conflict since.
    return found.length > 0 ? refused(view, this.#plan, found) : new GuardFailure('stale');
  }
}

const placeOf = ({ staging, chunks }: StagingBuffer): Pick<StagingBuffer, 'staging' | 'chunks'> => ({
  staging,
  chunks,
});

const refused = (view: View, plan: WritePlan, conflicts: readonly Justification[]): Error =>
  messagesFor(view, plan).inconsistent('This would make the knowledge base inconsistent.', conflicts);

function unsatisfiableIn(view: View, plan: WritePlan, taxonomy: TaxonomyChange | undefined): string[] {
  const { after, edit } = plan;
  if (edit.axioms.length + edit.retractedAxioms.length === 0) return [];
  const { names } = messagesFor(view, plan);
  return unsatisfiableClasses(after, taxonomy).map((iri) => printName(iri, names));
}

function skippedIn(view: View, plan: WritePlan): Pick<Change, 'skipped' | 'skippedByCause'> {
  const messages = messagesFor(view, plan);
  const all = plan.newlySkipped.flatMap(({ axiom, causes, facts }) =>
    (facts.length > 0 ? facts : [axiom]).map((statement) => ({ statement, causes })),
  );
  return {
    skipped: all.map(({ statement, causes }) => ({
      statement: messages.statement(statement),
      reason: messages.reason(causes),
    })),
    skippedByCause: byCause(all, messages.names),
  };
}

/** A migration may have shown conflicts in spite of `REJECT`. They can then be retracted one by one. */
async function mustEndConsistent(view: View, { edit, added, mappings }: WritePlan): Promise<boolean> {
  if (view.snapshot.header.policy !== 'REJECT' || edit.isRereading) return false;
  const onlyRemoves = added.length + mappings.added.length + edit.facts.count === 0;
  return !(onlyRemoves && isInconsistent(view.snapshot.header) && isInconsistent(await view.header()));
}

/** Carries a plan out, or with `dryRun` tells what that would do. `pinned` is the state that it must still apply to. */
export async function execute(
  session: Session,
  view: View,
  plan: WritePlan,
  { pinned, dryRun = false }: { pinned?: Header | undefined; dryRun?: boolean | undefined } = {},
): Promise<Change> {
  const { snapshot } = view;
  const { after } = plan;
  const mustBeConsistent = await mustEndConsistent(view, plan);
  if (mustBeConsistent && !after.ontology.consistent)
    throw refused(view, plan, conflictsAmong(after.ontology, [], 1).found);
  const skipped = skippedIn(view, plan);
  const derivation = await derive(view, plan);
  if (mustBeConsistent && derivation.conflicting)
    throw refused(view, plan, conflictsAmong(after.ontology, await derivation.conflicting(), 1).found);
  const earlier = plan.edit.isRereading ? new Theory(new Tbox([], []), []) : plan.before;
  const taxonomy = reclassify(earlier, after, derivation.hierarchyFacts);
  const unsatisfiable = unsatisfiableIn(view, plan, taxonomy);
  const execution = new Execution(session, view, plan, derivation);
  const readOn = derivation.restsOnFacts ? await view.header() : undefined;
  if (pinned && readOn && pinned.revision !== readOn.revision) throw new GuardFailure('stale');

  let isCommitted = false;
  try {
    const commit = await withRowsForChecks(session.database, await execution.commit(pinned ?? readOn, taxonomy));
    const tboxRevision = snapshot.header.tboxRevision + Number(changesAxioms(commit));
    const reads = [
      readState(session.name, { ...snapshot.header, tboxRevision }),
      readWritten(commit.document),
      readHasAbandoned,
    ] as const;
    const [tally, [state, [document], hasAbandoned]] = await runCommit(session.database, commit, {
      trial: dryRun,
      mustBeConsistent,
      reads,
    }).catch(async (error: unknown) => {
      if (!(error instanceof GuardFailure)) return session.explain(dryRun ? error : unconfirmed(error));
      if (error.reason === 'inconsistent') throw await execution.refusal(commit);
      await plan.edit.facts.buffer.checkOpen(session.database);
      throw error;
    });
    isCommitted = !dryRun;
    const { header } = state!;
    view.settle(header);
    if (isCommitted) session.adopt(state, snapshot, after.tbox);
    if (isCommitted && hasAbandoned) await clearAbandoned(session.database);

    const warnings = [...mappingWarnings(plan), ...(header.clash === 'possible' ? [sentenceOf(UNMERGED)] : [])];
    if (isInconsistent(header))
      warnings.push('The knowledge base is inconsistent. Questions about individuals fail until it is repaired.');
    if (header.hasModel)
      warnings.push(
        ...listSome(
          unsatisfiable.map((name) => `${name} can have no instances.`),
          'such classes',
        ),
      );
    return {
      ...tally,
      revision: header.revision,
      ...skipped,
      warnings,
      unsatisfiable,
      document: document ? documentOf(session, document) : null,
    };
  } finally {
    if (!isCommitted) await execution.buffer.discard(session.database, snapshot.header.id);
  }
}
