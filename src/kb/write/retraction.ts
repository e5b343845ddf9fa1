import { distinctBy } from '../../logic/collections.ts';
import { type PredicateId, type StoredFact, toStored } from '../../logic/facts.ts';
import { type Form, PLAIN } from '../../logic/forms.ts';
import { statementKey } from '../../logic/identity.ts';
import { type Axiom, type Fact, isFact, type Statement } from '../../logic/statements.ts';
import type { Fetch } from '../../sql/core/statement.ts';
import { readOverlap, sizeOfFact } from '../../store/facts.ts';
import { inRuns } from '../../store/orm.ts';
import { formsOfAxioms, formsOfFacts } from '../state/forms.ts';
import type { View } from '../state/session.ts';
import type { Edit } from './plan.ts';

/** Tells of a form of a statement whether it is to go. Its origin is unknown if it is the statement's only one. */
export type FormTest = (form: Form) => boolean;

export interface Side {
  readonly axioms: readonly Axiom[];
  readonly facts: readonly Fact[];
}

export type Retraction = Required<Pick<Edit, 'retractedAxioms' | 'retractedFacts' | 'retractedForms'>> & {
  /** How many facts were to go whole, stored or not. */
  readonly factCount: number;
};

/**
 * What goes, given what is asserted with it. A statement goes with all its forms, unless `only` has a test for it: then
 * it stays for as long as it has another.
 */
export async function retractionOf(
  view: View,
  retract: Side,
  assert: Side,
  only: ReadonlyMap<Statement, FormTest> = new Map(),
): Promise<Retraction> {
  const { snapshot } = view;
  const { tbox } = await view.theory();
  const fetch: Fetch = (read) => view.fetch(read);
  const isTested = (statement: Statement): boolean => only.has(statement);
  const testsAxioms = retract.axioms.some(isTested);
  const staying = new Set(
    [...(retract.facts.length > 0 ? assert.facts : []), ...(testsAxioms ? assert.axioms : [])].map(statementKey),
  );
  const [factForms, axiomForms] = await Promise.all([
    formsOfFacts(fetch, snapshot, retract.facts.filter(isTested)),
    testsAxioms ? formsOfAxioms(fetch, snapshot.header.id, tbox) : undefined,
  ]);
  const storedOf = (fact: Fact): StoredFact | undefined => {
    const predicate = snapshot.predicateOf(fact);
    return predicate && toStored(predicate.id, fact);
  };

  const retractedForms: [StoredFact | number, Form][] = [];
  function goesWhole(statement: Statement): boolean {
    const test = only.get(statement);
    if (!test) return !isFact(statement) || !staying.has(statementKey(statement));
    const axiom = isFact(statement) ? undefined : tbox.find(statement);
    const forms = (isFact(statement) ? factForms.get(statement) : axiom && axiomForms!.get(axiom.axiom)) ?? [PLAIN];
    const going = forms.filter(test);
    if (going.length === forms.length && !staying.has(statementKey(statement))) return true;
    const owner = isFact(statement) ? storedOf(statement) : axiom?.id;
    if (owner) for (const form of going) retractedForms.push([owner, form]);
    return false;
  }
  const facts = distinctBy(retract.facts, statementKey).filter(goesWhole);
  return {
    retractedAxioms: retract.axioms.filter(goesWhole),
    retractedFacts: facts.map(storedOf).filter((stored) => stored !== undefined),
    retractedForms,
    factCount: facts.length,
  };
}

/** The predicates that would have no facts left. */
export async function emptiedBy(view: View, retracted: readonly StoredFact[]): Promise<Set<PredicateId>> {
  const left = new Map<PredicateId, number>();
  for (const run of inRuns(retracted, sizeOfFact))
    for (const [id, found, all] of await view.fetch(readOverlap(view.snapshot.header.id, run)))
      left.set(id, (left.get(id) ?? all) - found);
  return new Set([...left.keys()].filter((id) => left.get(id) === 0));
}
