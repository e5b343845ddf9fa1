import type { Justification } from '../../abox/justifications.ts';
import type { Found } from '../../abox/minimal-sets.ts';
import { UNMERGED } from '../../abox/supposition.ts';
import type { Iri } from '../../logic/terms.ts';
import { Messages } from '../../theory/messages.ts';
import { mappingDoubts } from '../plan/doubts.ts';
import { ruleDoubts } from '../plan/integrity-constraints.ts';
import { datasetOf, type Semantics } from '../state/dataset.ts';
import type { View } from '../state/session.ts';
import { conflictsIn } from './conflicts.ts';
import { storedContext } from './context.ts';
import { type Explanation, explanationsOf } from './explanation.ts';
import { liveConflicts } from './live-conflicts.ts';

export interface Consistency {
  readonly consistent: boolean;
  readonly complete: boolean;
  readonly warnings: readonly string[];
  readonly conflicts: readonly Explanation[];
  /** Whether there may be more conflicts. */
  readonly truncated: boolean;
}

export const CONFLICTS_IN_ERROR = 10;

const storedConflicts = async (view: View, limit: number): Promise<Found<Justification>> =>
  conflictsIn(await storedContext(view), limit);

async function isConsistent(view: View): Promise<boolean> {
  const { clash, hasModel } = await view.header();
  return hasModel && clash !== 'certain';
}

/** Why results may be incomplete: the gaps that could affect the names, or all gaps, and unmerged blank nodes. */
async function doubts(view: View, given?: Iterable<Iri>): Promise<string[]> {
  const { clash, hasGaps, hasBlankNodes, hasMappings } = await view.header();
  const names = given && [...given];
  const others = [
    ...(clash === 'possible' ? [UNMERGED] : []),
    ...(hasMappings ? mappingDoubts(await view.theory(), names) : []),
  ];
  if (!hasGaps) return others;
  const { ontology } = await view.theory();
  const gaps = names ? ontology.gaps.affecting(names, hasBlankNodes || hasMappings) : ontology.gaps.all;
  return [...new Messages(view.snapshot.names).gaps(gaps, ontology), ...others];
}

export async function consistency(view: View, first: number): Promise<Consistency> {
  if (await isConsistent(view)) {
    const live = view.snapshot.header.hasMappings ? await liveConflicts(await storedContext(view), first) : undefined;
    if (typeof live === 'object') {
      const { nodes, truncated } = explanationsOf(view, live);
      return { consistent: false, complete: true, warnings: [], conflicts: nodes, truncated };
    }
    const unnoticed = await ruleDoubts(await view.theory(), view.snapshot.names, await datasetOf(view, 'CERTAIN'));
    const warnings = [...(await doubts(view)), ...unnoticed, ...(live ? [UNMERGED] : [])];
    return {
      consistent: true,
      complete: warnings.length === 0,
      warnings: [...new Set(warnings)],
      conflicts: [],
      truncated: false,
    };
  }
  const { nodes, truncated } = explanationsOf(view, await storedConflicts(view, first));
  // It may have been repaired between the two reads.
  if (await isConsistent(view)) return consistency(view, first);
  return { consistent: false, complete: true, warnings: [], conflicts: nodes, truncated };
}

/** Everything follows from a contradiction, so no answer about individuals would mean anything. */
export async function requireConsistent(view: View): Promise<void> {
  if (await isConsistent(view)) return;
  throw new Messages(view.snapshot.names).inconsistent(
    'The knowledge base is inconsistent. Retract a statement from each conflict first.',
    (await storedConflicts(view, CONFLICTS_IN_ERROR)).found,
  );
}

/** Why a result about these names and the individuals may be incomplete. It fails if there is a contradiction. */
export async function doubtsAbout(
  view: View,
  names: Iterable<Iri>,
  semantics: Semantics = 'CERTAIN',
): Promise<string[]> {
  if (semantics === 'CERTAIN' || !(await view.header()).hasModel) await requireConsistent(view);
  return doubts(view, names);
}
