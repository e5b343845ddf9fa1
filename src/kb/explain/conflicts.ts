import { InMemoryKb } from '../../abox/in-memory-kb.ts';
import { conflictsAmong, contradiction, type Justification, justification } from '../../abox/justifications.ts';
import type { Found } from '../../abox/minimal-sets.ts';
import { distinctBy } from '../../logic/collections.ts';
import { statementKey } from '../../logic/identity.ts';
import type { Fact } from '../../logic/statements.ts';
import { type EpistemicConstraint, isQueryConstraint, violationBlocks } from '../../rewriting/violations.ts';
import { ifViolated, readSuspects, readViolated } from '../../store/checks.ts';
import { readHasRows } from '../../store/database.ts';
import { readWitnesses } from '../../store/witnesses.ts';
import { storedConstraints } from '../../theory/theory.ts';
import { askOf, violationProbe } from '../plan/integrity-constraints.ts';
import { hasFreeNames, mapsBlankNodes } from '../plan/mapping-incompleteness.ts';
import { mappedConstraints, valuesOutOfRange, witnessesOf } from '../plan/violations.ts';
import { readKeys } from '../state/mapped-facts.ts';
import type { ExplanationContext } from './context.ts';
import { readSolutionsAmong } from './excerpt.ts';
import { groundsOf } from './grounds.ts';
import { type Holds, innerSolutions, supportsOf } from './solutions.ts';

const MAX_SOLUTIONS = 100;

/** For each of some solutions of a violated constraint: it, and statements that alone make its query true. */
async function epistemicConflicts(
  context: ExplanationContext,
  rule: EpistemicConstraint,
  limit: number,
): Promise<Justification[]> {
  const { view, theory, dataset } = context;
  const ask = await askOf(rule, view.snapshot.names);
  const holds: Holds = async (statements) => {
    const read = readSolutionsAmong(statements, ask, theory, dataset.kb, new Map());
    return !!read && (await view.fetch(read)).length > 0;
  };
  const solutions = await innerSolutions(context, ask.select, new Map(), limit);
  const goal = { ...contradiction(theory.setting), isEpistemic: true };
  const supports = await supportsOf(context, ask.select, solutions, holds);
  return supports.map(({ statements }) => justification(goal, [...statements, rule]));
}

/** The ids of the epistemic constraints that are violated. Over mapped facts, no record is kept of that. */
export async function violatedNow({ view, theory, dataset, read }: ExplanationContext): Promise<number[]> {
  const tries = storedConstraints(theory).map(async ({ id, rule }) => {
    if (isQueryConstraint(rule)) return [];
    return (await read(readHasRows(await violationProbe(rule, view.snapshot.names, theory, dataset)))) ? [id] : [];
  });
  return (await Promise.all(tries)).flat();
}

export async function conflictsIn(context: ExplanationContext, limit: number): Promise<Found<Justification>> {
  const { theory, dataset, graph, read } = context;
  const { ontology } = theory;
  if (!ontology.consistent) return conflictsAmong(ontology, [], limit);
  const rules = storedConstraints(theory);
  const sampled = 4 * (limit + 1);
  const [violated, suspects, ...matches] = await Promise.all([
    context.violated ?? (dataset.mapped ? violatedNow(context) : read(readViolated(dataset.kb))),
    read(readSuspects(dataset.kb, limit + 1)),
    witnessesOf(context.violations ?? [], dataset, read, sampled),
    ...rules.flatMap(({ id, rule }) =>
      isQueryConstraint(rule) && !dataset.mapped
        ? read(ifViolated(dataset.kb, id, readWitnesses(violationBlocks(rule, theory), dataset, sampled)))
        : [],
    ),
  ]);

  let found: Justification[] = [];
  // With stored types, the search around a clash stops at the first cause.
  let isCut = !ontology.isLite || !!theory.slice || matches.some((some) => (some?.length ?? 0) >= sampled);
  const add = (more: readonly Justification[]): void => {
    const keyOf = ({ goal, facts, axioms }: Justification): string =>
      [...facts, ...(facts.length > 0 && !goal.isEpistemic ? [] : axioms)].map(statementKey).sort().join();
    found = distinctBy([...found, ...more], keyOf);
  };
  const clashes = (facts: readonly Fact[]): boolean => new InMemoryKb(ontology, facts).isInconsistent;
  for (const witness of [...suspects, ...matches.flatMap((some) => some ?? [])]) {
    if (found.length > limit) break;
    const among = conflictsAmong(ontology, await groundsOf(witness, graph, theory, clashes), limit);
    add(among.found);
    isCut ||= among.isCut;
  }
  for (const { id, rule } of rules) {
    if (isQueryConstraint(rule) || !violated.includes(id)) continue;
    // Each solution is explained in one way only.
    isCut = true;
    if (found.length < limit) add(await epistemicConflicts(context, rule, Math.min(limit, MAX_SOLUTIONS)));
  }
  return { found: found.slice(0, limit), isCut: isCut || found.length > limit };
}

/** The conflicts that the tables have at this moment. Undefined if they have none, and `unmerged` if blank nodes may explain all. */
export async function liveConflicts(
  context: ExplanationContext,
  limit: number,
): Promise<Found<Justification> | 'unmerged' | undefined> {
  const { theory, dataset, read } = context;
  if (!dataset.mapped) return undefined;
  const constraints = [...mappedConstraints(theory), ...theory.ontology.constraints.filter(isQueryConstraint)];
  const blocks = constraints.flatMap((one) => violationBlocks(one, theory));
  const matches = await Promise.all(blocks.map((block) => read(readKeys(block, dataset, 1))));
  const violations = [
    ...blocks.filter((_, at) => matches[at]!.length > 0).map((block) => ({ block, probes: [block] })),
    ...(await valuesOutOfRange(theory, dataset, read, limit + 1)),
  ];
  const violated = await violatedNow(context);
  if (violations.length + violated.length === 0) return undefined;
  const conflicts = await conflictsIn({ ...context, violations, violated }, Math.max(limit, 1));
  const mayBeMerged = mapsBlankNodes(theory) || hasFreeNames(theory) || (await context.view.header()).hasBlankNodes;
  if (conflicts.found.length === 0 && mayBeMerged) return 'unmerged';
  return { found: conflicts.found.slice(0, limit), isCut: conflicts.isCut || limit === 0 };
}
