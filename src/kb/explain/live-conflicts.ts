import type { Justification } from '../../abox/justifications.ts';
import type { Found } from '../../abox/minimal-sets.ts';
import { isQueryConstraint } from '../../rewriting/integrity-constraints.ts';
import { violationBlocks } from '../../rewriting/violations.ts';
import type { Read } from '../../sql/core/statement.ts';
import { mapsBlankNodes } from '../plan/mapping-incompleteness.ts';
import { mappedConstraints, valuesOutOfRange } from '../plan/violations.ts';
import { readKeys } from '../state/mapped-facts.ts';
import { conflictsIn, violatedNow } from './conflicts.ts';
import type { ExplanationContext } from './context.ts';

/** The conflicts that the tables have at this moment. Undefined if they have none, and `unmerged` if blank nodes may explain all. */
export async function liveConflicts(
  context: ExplanationContext,
  limit: number,
): Promise<Found<Justification> | 'unmerged' | undefined> {
  const { theory, dataset, read } = context;
  if (!dataset.mapped) return undefined;
  const readAll = <T>(reads: readonly Read<T>[]): Promise<T[]> => Promise.all(reads.map(read));
  const blocks = [
    ...mappedConstraints(theory).flatMap((one) => violationBlocks(one)),
    ...theory.ontology.constraints.flatMap((rule) => (isQueryConstraint(rule) ? violationBlocks(rule, theory) : [])),
  ];
  const matches = await readAll(blocks.map((block) => readKeys(block, dataset, 1)));
  const violations = [
    ...blocks.filter((_, at) => matches[at]!.length > 0).map((block) => ({ block, probes: [block] })),
    ...(await valuesOutOfRange(theory, dataset, readAll, limit + 1)),
  ];
  const violated = await violatedNow(context);
  if (violations.length + violated.length === 0) return undefined;
  const conflicts = await conflictsIn({ ...context, violations, violated }, Math.max(limit, 1));
  const mayBeMerged = mapsBlankNodes(theory) || (await context.view.header()).hasBlankNodes;
  if (conflicts.found.length === 0 && mayBeMerged) return 'unmerged';
  return { found: conflicts.found.slice(0, limit), isCut: conflicts.isCut || limit === 0 };
}
