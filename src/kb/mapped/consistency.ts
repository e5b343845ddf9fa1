import { isQueryRule } from '../../rewriting/rules.ts';
import type { Justification } from '../../services/justifications.ts';
import type { Found } from '../../services/minimal-sets.ts';
import type { Read } from '../../store/database.ts';
import { conflictsIn, violatedNow } from '../explanations/conflicts.ts';
import type { Scene } from '../explanations/scene.ts';
import { violationBlocks } from '../rules.ts';
import { mapsBlankNodes } from './doubts.ts';
import { readKeys } from './reads.ts';
import { blocksOf, mappedConstraints, valuesOutOfRange } from './violations.ts';

/** The conflicts that the tables have at this moment. Undefined if they have none, and `unmerged` if blank nodes may explain all. */
export async function liveConflicts(
  scene: Scene,
  limit: number,
): Promise<Found<Justification> | 'unmerged' | undefined> {
  const { theory, target, read } = scene;
  if (!target.mapped) return undefined;
  const readAll = <T>(reads: readonly Read<T>[]): Promise<T[]> => Promise.all(reads.map(read));
  const blocks = [
    ...mappedConstraints(theory).flatMap(blocksOf),
    ...theory.ontology.rules.flatMap((rule) => (isQueryRule(rule) ? violationBlocks(theory, rule) : [])),
  ];
  const matches = await readAll(blocks.map((block) => readKeys(block, target, 1)));
  const violations = [
    ...blocks.filter((_, at) => matches[at]!.length > 0).map((block) => ({ block, probes: [block] })),
    ...(await valuesOutOfRange(theory, target, readAll, limit + 1)),
  ];
  const violated = await violatedNow(scene);
  if (violations.length + violated.length === 0) return undefined;
  const conflicts = await conflictsIn({ ...scene, violations, violated }, Math.max(limit, 1));
  const mayBeMerged = mapsBlankNodes(theory) || (await scene.view.header()).hasBlankNodes;
  if (conflicts.found.length === 0 && mayBeMerged) return 'unmerged';
  return { found: conflicts.found.slice(0, limit), isCut: conflicts.isCut || limit === 0 };
}
