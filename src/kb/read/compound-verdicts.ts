import { containmentIncompleteness, isContained } from '../../abox/containment.ts';
import type { Goal } from '../../abox/justifications.ts';
import { type DocumentSource, type Format, readDocument } from '../../formats/read.ts';
import { connectedGroups } from '../../logic/collections.ts';
import { invalidInput, OntoliteError, within } from '../../logic/errors.ts';
import { incomplete } from '../../logic/incompleteness.ts';
import { type Atom, type QueryTerm, variable } from '../../logic/queries.ts';
import { type Fact, isFact, type Statement } from '../../logic/statements.ts';
import { type Iri, OWL_NAMED_INDIVIDUAL, OWL_THING, type Term } from '../../logic/terms.ts';
import { type KindOf, namesUsedIn } from '../../logic/uses.ts';
import { HornPart } from '../../reasoner/fragment/horn.ts';
import { individualsIn, slotOf } from '../../rewriting/flatten.ts';
import { statementOf, type TreeAtom, treeOf } from '../../rewriting/roll-up.ts';
import { Messages } from '../../theory/messages.ts';
import { answerJustifications } from '../explain/answers.ts';
import { requireConsistent } from '../explain/consistency.ts';
import { queryInquiry } from '../explain/explain.ts';
import { type Explanations, explanationsOf } from '../explain/explanation.ts';
import { type BindingInput, planQuery, planText } from '../plan/queries.ts';
import { pageSize } from '../state/paging.ts';
import type { Session, View } from '../state/session.ts';
import { runPlan } from './answers.ts';
import { decide, type Decision, MAX_EXPLANATIONS, verdict, type Verdict } from './verdicts.ts';

const inArgument = <T>(name: string, work: Promise<T>): Promise<T> =>
  work.catch((error: unknown) =>
    within(name, () => {
      throw error;
    }),
  );

export async function contains(view: View, query: string, container: string): Promise<Verdict> {
  const { ontology, setting } = await view.theory();
  const [inner, outer] = [
    await inArgument('query', planText(view, query, [])),
    await inArgument('container', planText(view, container, [])),
  ];
  if (inner.variables.length !== outer.variables.length)
    throw invalidInput(
      `The query has ${inner.variables.length} columns, and the container has ${outer.variables.length}.`,
    );
  const names = inner.names.union(outer.names);
  const goal: Goal = {
    conclusion: 'the query is contained',
    names,
    ...setting,
    individuals: individualsIn([...inner.flat, ...outer.flat].flatMap(({ atoms }) => atoms)),
    holdsIn: (kb) => isContained(inner.flat, outer.flat, kb.ontology),
  };
  const incompleteness = [
    ...ontology.skipped.affecting(names),
    ...(ontology.cases.slice(inner.names) ? [incomplete('CONTAINMENT_BY_CASES')] : []),
    ...outer.incompleteness,
    ...outer.gaps.flatMap(({ causes }) => causes),
    ...containmentIncompleteness(inner.flat, outer.flat, ontology),
    ...(ontology.constraints.some(({ kind }) => kind === 'epistemicConstraint')
      ? [incomplete('CONTAINMENT_CONSTRAINT')]
      : []),
  ];
  const holds = isContained(inner.flat, outer.flat, ontology);
  return verdict(view, {
    holds,
    incompleteness,
    warnings: [...inner.warnings, ...outer.warnings],
    inquiries: [{ goal }],
  });
}

export const explainAnswer = async (
  view: View,
  query: string,
  bindings: readonly BindingInput[],
  first: number,
): Promise<Explanations> =>
  explanationsOf(view, await answerJustifications(view, query, bindings, pageSize(first, MAX_EXPLANATIONS)));

/** Each statement takes its own reasoning. */
const MAX_STATEMENTS = 10_000;

const termsOf = (fact: Fact): Term[] => (fact.kind === 'classFact' ? [fact.individual] : [fact.subject, fact.object]);
const blanksOf = (fact: Fact): string[] => termsOf(fact).flatMap(({ kind, value }) => (kind === 'blank' ? value : []));

/** No query can ask for these atoms' classes, but as a tree they are one class expression. */
async function entailsTree(view: View, atoms: readonly Atom[]): Promise<Decision> {
  const { kindOf } = await view.theory();
  const parts = atoms.map((atom): TreeAtom =>
    atom.kind === 'classAtom'
      ? { iri: OWL_THING, subject: slotOf(atom.term), concept: atom.concept }
      : { iri: atom.property, subject: slotOf(atom.subject), object: slotOf(atom.object) },
  );
  const tree = treeOf(parts, [], kindOf);
  return tree ? decide(view, statementOf(tree)) : { holds: false, incompleteness: [incomplete('BLANK_NODE_CLASS')] };
}

/** Facts that share blank nodes say that there are such individuals, which is a Boolean query. */
async function entailsSome(view: View, facts: readonly Fact[]): Promise<Decision> {
  const theory = await view.theory();
  const horn = new HornPart(theory.ontology.definitions);
  const slot = (term: Term): QueryTerm => (term.kind === 'blank' ? variable(`#${term.value}`) : term);
  const atoms = facts.map((fact): Atom =>
    fact.kind === 'classFact'
      ? { kind: 'classAtom', concept: fact.concept, term: slot(fact.individual) }
      : { kind: 'propertyAtom', property: fact.property, subject: slot(fact.subject), object: slot(fact.object) },
  );
  if (atoms.some((atom) => atom.kind === 'classAtom' && !horn.exactLeft(atom.concept))) return entailsTree(view, atoms);
  const plan = await planQuery(view, { variables: [], rules: [{ head: [], atoms, comparisons: [] }] });
  const { length, incompleteness, warnings } = await runPlan(view, plan, '', {});
  const conclusion = facts.map((fact) => new Messages(view.snapshot.names).statement(fact)).join(', ');
  return { holds: length > 0, incompleteness, warnings, inquiries: [queryInquiry(plan.flat, conclusion, theory)] };
}

const isLogical = (statement: Statement, kindOf: KindOf): boolean => {
  if (['declaration', 'ontology', 'import', 'metadata'].includes(statement.kind)) return false;
  if (statement.kind === 'classFact')
    return statement.concept.kind !== 'class' || statement.concept.iri !== OWL_NAMED_INDIVIDUAL;
  return namesUsedIn(statement).every((iri) => kindOf(iri) !== 'annotationProperty');
};

export async function entailsDocument(
  session: Session,
  source: DocumentSource,
  format: Format | undefined,
): Promise<Verdict> {
  const scope = await session.run((view) => view.scope());
  const all: Statement[] = [];
  for await (const part of readDocument(source, { ...scope, format, blankPrefix: 'b' })) {
    all.push(...part.axioms, ...part.facts);
    if (all.length > MAX_STATEMENTS)
      throw new OntoliteError('LIMIT_EXCEEDED', `Such a document may have ${MAX_STATEMENTS} statements.`);
  }
  const annotations = new Set(
    all.flatMap((one): Iri[] => (one.kind === 'declaration' && one.entity === 'annotationProperty' ? [one.iri] : [])),
  );
  const logical = all.filter((one) =>
    isLogical(one, (iri) => (annotations.has(iri) ? 'annotationProperty' : scope.kindOf(iri))),
  );
  const hasBlanks = (statement: Statement): statement is Fact => isFact(statement) && blanksOf(statement).length > 0;

  return session.run(async (view) => {
    if (logical.some(isFact)) await requireConsistent(view);
    const undecided = (error: unknown): Decision => {
      if (!(error instanceof OntoliteError) || error.code !== 'UNSUPPORTED') throw error;
      return { holds: false, incompleteness: [{ ...incomplete('UNDECIDED'), detail: error.message }] };
    };
    const verdicts = await Promise.all([
      ...logical.filter((one) => !hasBlanks(one)).map((statement) => decide(view, statement).catch(undecided)),
      ...connectedGroups(logical.filter(hasBlanks), blanksOf).map((facts) => entailsSome(view, facts).catch(undecided)),
    ]);
    const failed = verdicts.filter(({ holds }) => !holds);
    // One statement that certainly does not follow settles it.
    const open = failed.some(({ incompleteness = [] }) => incompleteness.length === 0) ? [] : failed;
    return verdict(view, {
      holds: failed.length === 0,
      incompleteness: open.flatMap(({ incompleteness = [] }) => incompleteness),
      warnings: open.flatMap(({ warnings = [] }) => warnings),
      inquiries: verdicts.flatMap(({ inquiries = [] }) => inquiries),
    });
  });
}
