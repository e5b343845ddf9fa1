import DataLoader from 'dataloader';
import { printName } from '../formats/text/print.ts';
import { memo } from '../logic/collections.ts';
import type { Axiom } from '../logic/statements.ts';
import { conflictsAmong, type Justification } from '../services/justifications.ts';
import type { PredicateId } from '../rewriting/sources.ts';
import { tightened } from '../sql/constraints.ts';
import type { Target } from '../sql/emitter.ts';
import { type NewFacts, newFactsIn } from '../sql/witnesses.ts';
import type { LogEntry } from '../store/change-recorder.ts';
import type { RuleCheck } from '../store/checks.ts';
import { changesAxioms, type Commit, runCommit } from '../store/commit.ts';
import { GuardFailure, type Read, unconfirmed } from '../store/database.ts';
import { readWritten } from '../store/documents.ts';
import { clearAbandoned, INLINE_DERIVED, Outbox, readHasAbandoned } from '../store/staging.ts';
import { type Header, readState } from '../store/state.ts';
import type { TaxonomyChange } from '../store/taxonomy.ts';
import { reclassify, unsatisfiableClasses } from './classification.ts';
import { CONFLICTS_IN_ERROR, UNMERGED } from './consistency.ts';
import { withMapped } from './mapped/world.ts';
import { type Derivation, derive, storedWorld } from './derivation/derive.ts';
import { type Document, documentOf } from './documents.ts';
import { conflictsIn } from './explanations/conflicts.ts';
import { mappedGuards, newViolations } from './mapped/guards.ts';
import { mappingWarnings } from './mapped/mappings.ts';
import type { Violation } from './mapped/violations.ts';
import { listSome, Messages } from './messages.ts';
import { checkedLength, type Plan } from './plan.ts';
import { ruleChecks } from './rules.ts';
import { mappedIn } from './semantics.ts';
import type { Session, View } from './session.ts';
import { Theory } from './theory.ts';

export interface Skipped {
  readonly statement: string;
  readonly reason: string;
}

export interface Change {
  readonly revision: number;
  readonly added: number;
  readonly removed: number;
  readonly skipped: readonly Skipped[];
  readonly warnings: readonly string[];
  /** If the write has axioms, the names of all the classes that can have no instances after it. */
  readonly unsatisfiable: readonly string[];
  /** The one that was imported. */
  readonly document: Document | null;
}

/** Derived facts that fill no more chunks than this go with the commit. */
const INLINE_CHUNKS = 4;
const MAX_LISTED_IMPORT = 1000;

export const messagesFor = ({ snapshot }: View, { edit }: Plan): Messages =>
  new Messages({ base: snapshot.names.base, prefixes: edit.prefixes ?? snapshot.names.prefixes });

const metadataIn = (axioms: readonly Axiom[]): string[] =>
  axioms
    .filter((axiom): axiom is Axiom & { kind: 'metadata' } => axiom.kind === 'metadata')
    .map(({ triples }) => checkedLength(triples));

/** The log leaves out what is stored elsewhere: a large import is in its document, and a copy in the mapped tables. */
function logEntry({ session, snapshot }: View, { edit }: Plan): LogEntry {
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
  readonly outbox = new Outbox(INLINE_DERIVED);
  readonly #session: Session;
  readonly #view: View;
  readonly #plan: Plan;
  readonly #derivation: Derivation;
  /** The plan's theory, with the derived predicates as they will be. */
  readonly #theory: Theory;
  #mapped: Target['mapped'];
  #violations: readonly Violation[] = [];

  constructor(session: Session, view: View, plan: Plan, derivation: Derivation) {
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
      this.outbox.add(
        memo(numbers, id, () => numbers.size),
        subject,
        object,
      );
    await this.outbox.sendAhead(this.#session.database, snapshot.header.id, INLINE_CHUNKS);

    const ids = new Map([...groups].map(([{ id }, group]) => [group, id]));
    const asserted = {
      ...placeOf(edit.facts.outbox),
      predicates: edit.facts.groups.map((group) => ids.get(group) ?? null),
    };
    const derived = { ...placeOf(this.outbox), predicates: [...numbers.keys()] };
    const kept = metadataIn(edit.axioms);
    const existed = (id: PredicateId): boolean => snapshot.predicates.has(Math.abs(id));
    const isSameTheory = ontology === before.ontology && derivation.dropped.length === 0;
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
      metadata: { added: kept, removed: [...new Set(metadataIn(edit.retractedAxioms)).difference(new Set(kept))] },
      prefixes: edit.prefixes,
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
      hasGaps: ontology.gaps.all.length > 0,
      constraints,
      rules: await this.#rules(newFactsIn([asserted, derived])),
      tightened: isSameTheory ? undefined : tightened(before.constraints, constraints, existed),
      isProperty: (id) => predicates.get(Math.abs(id))!.holds !== 'class',
    };
  }

  async #rules(newFacts: NewFacts): Promise<RuleCheck[]> {
    const [view, theory] = [this.#view, this.#theory];
    this.#mapped = await mappedIn(view, theory);
    if (!this.#mapped) return ruleChecks(theory, view.snapshot.names, this.#target, newFacts);
    if (view.snapshot.header.policy === 'ACCEPT') return [];
    this.#violations = newViolations(this.#plan, theory, newFacts);
    return mappedGuards(view, this.#plan, theory, this.#violations, this.#target);
  }

  /** A predicate without facts so far is taken to be small. */
  get #target(): Target {
    const { header, predicates, statistics } = this.#view.snapshot;
    const objects = (id: PredicateId): number => Number(this.#theory.predicate(id).holds !== 'class');
    return {
      kb: header.id,
      mapped: this.#mapped,
      statistics: (id) =>
        predicates.has(Math.abs(id)) ? statistics(id) : { facts: 1, subjects: 1, objects: objects(id) },
    };
  }

  /** The guard has undone the write, so it is tried again just to see what clashes. */
  async refusal(commit: Commit): Promise<Error> {
    const options = { trial: true, mustBeConsistent: false };
    const trials = new DataLoader(
      async (reads: readonly Read<unknown>[]) =>
        (await runCommit<unknown[]>(this.#session.database, commit, { ...options, reads }))[1],
      { cache: false },
    );
    const read = <T>(one: Read<T>): Promise<T> => trials.load(one) as Promise<T>;
    const [theory, view] = [this.#theory, this.#view];
    const world = withMapped(this.#derivation.world ?? storedWorld(view, theory), view, theory, this.#target);
    const { found } = await conflictsIn(
      { view, theory, target: this.#target, world, read, violations: this.#violations },
      CONFLICTS_IN_ERROR,
    );
    // Without any, another write has removed the other half of the conflict since.
    return found.length > 0 ? refused(view, this.#plan, found) : new GuardFailure('stale');
  }
}

const placeOf = ({ staging, chunks }: Outbox): Pick<Outbox, 'staging' | 'chunks'> => ({ staging, chunks });

const refused = (view: View, plan: Plan, conflicts: readonly Justification[]): Error =>
  messagesFor(view, plan).inconsistent('This would make the knowledge base inconsistent.', conflicts);

function unsatisfiableIn(view: View, plan: Plan): string[] {
  const { after, edit } = plan;
  if (edit.axioms.length + edit.retractedAxioms.length === 0) return [];
  const { names } = messagesFor(view, plan);
  return unsatisfiableClasses(after).map((iri) => printName(iri, names));
}

function skippedIn(view: View, plan: Plan): Skipped[] {
  const messages = messagesFor(view, plan);
  return plan.newGaps.flatMap(({ gap, facts }) => {
    const reason = messages.reason(gap.losses, plan.after.ontology);
    return (facts.length > 0 ? facts : [gap.axiom]).map((statement) => ({
      statement: messages.statement(statement),
      reason,
    }));
  });
}

/** Carries a plan out, or with `dryRun` tells what that would do. `pinned` is the state that it must still apply to. */
export async function execute(
  session: Session,
  view: View,
  plan: Plan,
  { pinned, dryRun = false }: { pinned?: Header | undefined; dryRun?: boolean | undefined } = {},
): Promise<Change> {
  const { snapshot } = view;
  const { after } = plan;
  const mustBeConsistent = snapshot.header.policy === 'REJECT';
  if (mustBeConsistent && !after.ontology.consistent)
    throw refused(view, plan, conflictsAmong(after.ontology, [], 1).found);
  const taxonomy = reclassify(plan);
  const skipped = skippedIn(view, plan);
  const unsatisfiable = unsatisfiableIn(view, plan);
  const execution = new Execution(session, view, plan, await derive(view, plan));
  // Stored types depend on other facts, so they are right only if no write got in between.
  const readOn = after.ontology.isLite ? undefined : await view.header();
  if (pinned && readOn && pinned.revision !== readOn.revision) throw new GuardFailure('stale');

  let isCommitted = false;
  try {
    const commit = await execution.commit(pinned ?? readOn, taxonomy);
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
      await plan.edit.facts.outbox.checkOpen(session.database);
      throw error;
    });
    isCommitted = !dryRun;
    const { header } = state!;
    view.settle(header);
    if (isCommitted) session.adopt(state, snapshot, after.tbox);
    if (isCommitted && hasAbandoned) await clearAbandoned(session.database);

    const warnings = [...mappingWarnings(plan), ...(header.clash === 'possible' ? [UNMERGED] : [])];
    if (header.clash === 'certain' || !header.hasModel)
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
      skipped,
      warnings,
      unsatisfiable,
      document: document ? documentOf(session, document) : null,
    };
  } finally {
    if (!isCommitted) await execution.outbox.discard(session.database, snapshot.header.id);
  }
}
