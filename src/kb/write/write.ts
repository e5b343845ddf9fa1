import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import type { Forms } from '../../logic/forms.ts';
import { isFact, type Statement } from '../../logic/statements.ts';
import type { Iri } from '../../logic/terms.ts';
import type { KindConflict } from '../../reasoner/fragment/vocabulary.ts';
import { GuardFailure } from '../../store/database.ts';
import type { MappingEdit } from '../../theory/mapping-plan.ts';
import { listSome } from '../../theory/messages.ts';
import { readStatements, type Statements, type StatementsInput } from '../state/edit.ts';
import { realStatement } from '../state/fact-sources.ts';
import type { Session, View } from '../state/session.ts';
import { type Change, execute, messagesFor } from './execute.ts';
import { IncomingFacts } from './incoming.ts';
import { type Edit, WritePlan } from './plan.ts';
import { emptiedBy, type FormTest, retractionOf } from './retraction.ts';

export interface Update {
  readonly mappings?: MappingEdit;
  readonly retract?: StatementsInput | null | undefined;
  readonly assert?: StatementsInput | null | undefined;
  readonly expectedRevision?: number | null | undefined;
  /** @internal */
  readonly uniqueNames?: boolean | undefined;
  readonly dryRun?: boolean | undefined;
}

/** Says which of the two statements came first, as far as this write can tell. */
export async function describeMisuse(view: View, plan: WritePlan, conflict: KindConflict): Promise<string> {
  const real = async (statement: Statement): Promise<Statement> => {
    const predicate = isFact(statement) && plan.after.standIns.get(statement);
    return predicate && plan.newPredicates.includes(predicate)
      ? plan.groups.get(predicate)!.facts[0]!
      : realStatement(view, plan.after, statement);
  };
  const statement = await real(conflict.statement);
  const cause = conflict.cause && (await real(conflict.cause));
  const messages = messagesFor(view, plan);
  if (!cause || plan.brings(conflict.statement) || !plan.brings(conflict.cause!))
    return messages.misuse({ ...conflict, cause }, statement);
  return messages.misuse({ iri: conflict.iri, wanted: conflict.kind, kind: conflict.wanted, cause: statement }, cause);
}

/** RDF may mix the kinds of a property. A statement that is the first to do so by itself is most likely a slip. */
function newMisuse(plan: WritePlan): KindConflict | undefined {
  const { before, after } = plan;
  const known = new Set(before.misuses.map(({ iri }) => iri));
  return after.misuses.find(
    ({ iri, statement, cause }) =>
      !known.has(iri) && !before.kindOf.isMixed!(iri) && [statement, cause].some((one) => one && plan.brings(one)),
  );
}

export function unsupported(reasons: readonly string[]): OntoliteError {
  return new OntoliteError('UNSUPPORTED', `Not supported: ${listSome(reasons, 'unsupported statements').join(' ')}`);
}

/** The prefixes after a write, or undefined if it changes none. */
export function changedPrefixes(
  before: ReadonlyMap<string, Iri>,
  retracted: ReadonlyMap<string, Iri>,
  asserted: ReadonlyMap<string, Iri>,
): Map<string, Iri> | undefined {
  const after = new Map([...[...before].filter(([prefix, iri]) => retracted.get(prefix) !== iri), ...asserted]);
  return after.size === before.size && [...after].every(([prefix, iri]) => before.get(prefix) === iri)
    ? undefined
    : after;
}

/** `isNested` says whether the caller's arguments are named `assert.axioms` or just `axioms`. */
export function update(session: Session, request: Update, isNested: boolean): Promise<Change> {
  return session.run(async (view) => {
    const { expectedRevision = null } = request;
    if (expectedRevision !== null && (await view.header()).revision !== expectedRevision) {
      const found = (await view.header()).revision;
      throw new OntoliteError('CONFLICT', `The knowledge base is at revision ${found}, not ${expectedRevision}.`);
    }
    const texts = [request.retract, request.assert].flatMap((side) => [side?.axioms ?? [], side?.facts ?? []].flat());
    const { retract, assert } = await view.parse(texts, (scope) => ({
      retract: readStatements(request.retract ?? {}, scope, isNested ? 'retract.' : ''),
      assert: readStatements(request.assert ?? {}, scope, isNested ? 'assert.' : ''),
    }));
    return applyUpdate(view, { ...request, retract, assert });
  });
}

/** An update whose statements have been read. */
export async function applyUpdate(
  view: View,
  request: Omit<Update, 'retract' | 'assert'> & {
    retract: Statements;
    assert: Statements;
    reverts?: number;
    /** Of the statements to assert. */
    forms?: Forms;
    /** Of the statements to retract. */
    only?: ReadonlyMap<Statement, FormTest>;
  },
): Promise<Change> {
  const { snapshot, session } = view;
  const { retract, assert, reverts, expectedRevision = null, dryRun } = request;
  const theory = await view.theory();
  const { factCount, ...retraction } = await retractionOf(view, retract, assert, request.only);
  const { retractedFacts } = retraction;
  const edit: Edit = {
    axioms: assert.axioms,
    forms: request.forms,
    facts: new IncomingFacts(assert.facts, request.forms),
    mappings: request.mappings ?? {},
    reverts,
    uniqueNames: request.uniqueNames,
    omitted: new Set(),
    ...retraction,
    emptied: new Set(),
    prefixes: changedPrefixes(snapshot.names.prefixes, retract.prefixes, assert.prefixes),
  };
  let plan = new WritePlan(snapshot, theory, edit);
  // A predicate's last fact takes with it what the predicate showed about its names, its class expression, and the
  // axioms that it brought to reasoning by cases.
  const hasExpressions = retractedFacts.some(([id]) => snapshot.predicates.get(id)!.shape === 'expression');
  const needsFacts = retractedFacts.length > 0 && (plan.after !== theory || hasExpressions || !!theory.slice);
  if (needsFacts) plan = new WritePlan(snapshot, theory, { ...edit, emptied: await emptiedBy(view, retractedFacts) });
  const pinned = needsFacts || request.only || expectedRevision !== null ? await view.header() : undefined;
  if (pinned && pinned.revision !== (expectedRevision ?? pinned.revision)) throw new GuardFailure('stale');

  const conflict = (reverts === undefined ? newMisuse(plan) : undefined) ?? plan.after.conflicts[0];
  if (conflict) throw invalidInput(await describeMisuse(view, plan, conflict));
  const messages = messagesFor(view, plan);
  const refused = plan.newlySkipped
    .filter(({ causes }) => !causes.every(({ isTolerated }) => isTolerated))
    .map(({ causes }) => messages.skipped(causes));
  // What comes back may have been imported, and skipped then too.
  if (refused.length > 0 && reverts === undefined) throw unsupported(refused);

  const change = await execute(session, view, plan, { pinned, dryRun });
  const absent = plan.absent.map((axiom) => `${messages.quoted(axiom)} is not an asserted axiom.`);
  const missing = factCount - (change.removed - plan.removed.length - plan.mappings.removed.length);
  const ignored =
    missing > 0 ? [`Of the facts to retract, ${missing} ${missing === 1 ? 'was' : 'were'} not asserted.`] : [];
  return { ...change, warnings: [...listSome(absent, 'such axioms'), ...ignored, ...change.warnings] };
}
