import type { Justification } from '../../abox/justifications.ts';
import type { Found } from '../../abox/minimal-sets.ts';
import { incomplete, type Incompleteness, UNMERGED } from '../../logic/incompleteness.ts';
import type { Iri } from '../../logic/terms.ts';
import { isInconsistent, openClassesIn } from '../../store/state.ts';
import { type Completeness, completeness } from '../../theory/completeness.ts';
import { Messages } from '../../theory/messages.ts';
import { constraintIncompleteness } from '../plan/integrity-constraints.ts';
import { mappingIncompleteness } from '../plan/mapping-incompleteness.ts';
import { datasetOf, type Semantics } from '../state/dataset.ts';
import type { View } from '../state/session.ts';
import { conflictsIn, liveConflicts } from './conflicts.ts';
import { storedContext } from './context.ts';
import { type Explanation, explanationsOf } from './explanation.ts';

export interface Consistency extends Completeness {
  readonly consistent: boolean;
  readonly conflicts: readonly Explanation[];
  /** Whether there may be more conflicts. */
  readonly truncated: boolean;
}

export const CONFLICTS_IN_ERROR = 10;

const storedConflicts = async (view: View, limit: number): Promise<Found<Justification>> =>
  conflictsIn(await storedContext(view), limit);

async function isConsistent(view: View): Promise<boolean> {
  return !isInconsistent(await view.header());
}

/** Why reasoning by cases has left something open about the names, or about consistency. */
async function leftOpen(view: View, names: readonly Iri[] | undefined): Promise<Incompleteness[]> {
  const { header, doubts } = view.snapshot;
  if (doubts.length === 0 && !header.openClasses) return [];
  const { slice, ontology, classes } = await view.theory();
  const asksAll = !!names && new Set(names).isSupersetOf(new Set(classes));
  return [
    ...(!names || names.some((name) => slice?.isOpen(name)) ? doubts.map((code) => incomplete(code, 'connected')) : []),
    ...(asksAll || ontology.cases.isConsistent === undefined ? openClassesIn(header) : []),
  ];
}

/** For each fact, an individual or two may need a value of a key. The counts may be some writes behind. */
const VALUES_PER_FACT = 8;

/** Where a key's required values are too few to go round, some individuals are the same, though not which. */
async function crowdedKeys(view: View): Promise<Incompleteness[]> {
  const { ontology, slice, standIns } = await view.theory();
  if (ontology.identities.uniqueNames) return [];
  const { keys, roles } = ontology.saturation.form;
  const keyed = keys.flatMap(({ paths }) => paths.map((path) => roles.role(path.at(-1)!).iri));
  const facts = standIns.values().reduce((sum, { id }) => sum + view.snapshot.statistics(id).facts, 0);
  const isCrowded = (iri: Iri): boolean =>
    ontology.restrictions.values.roomFor(iri) <= VALUES_PER_FACT * facts && !slice?.isOpen(iri);
  return keyed.some(isCrowded) ? [incomplete('QUERY_FEW_VALUES')] : [];
}

/** Why results may be incomplete: the skipped axioms that could affect the names, or all, and unmerged individuals. */
async function incompletenessOf(view: View, given?: Iterable<Iri>): Promise<Incompleteness[]> {
  const { clash, hasSkipped, hasBlankNodes, hasMappings, isOutdated } = await view.header();
  const names = given && [...given];
  const others = [
    ...(isOutdated ? [incomplete('OUTDATED', 'everything')] : []),
    ...(clash === 'possible' ? [UNMERGED] : []),
    ...(hasMappings ? mappingIncompleteness(await view.theory(), names) : []),
    ...(await leftOpen(view, names)),
    ...(names ? await crowdedKeys(view) : []),
  ];
  if (!hasSkipped) return others;
  const { ontology } = await view.theory();
  const { uniqueNames } = ontology.identities;
  // What is missed of a functional property or a key could make any two individuals the same.
  const identifying = uniqueNames ? [] : ontology.identifyingNames;
  return [
    ...(names
      ? ontology.skipped.affecting([...names, ...identifying], !uniqueNames || hasBlankNodes || hasMappings)
      : [...ontology.skipped.all, ...ontology.skipped.ofFacts]),
    ...others,
  ];
}

export async function consistency(view: View, first: number): Promise<Consistency> {
  const { names, header } = view.snapshot;
  const inconsistent = (found: Found<Justification>): Consistency => {
    const { nodes, truncated } = explanationsOf(view, found);
    return { consistent: false, ...completeness(names, []), conflicts: nodes, truncated };
  };
  if (await isConsistent(view)) {
    const live = header.hasMappings ? await liveConflicts(await storedContext(view), first) : undefined;
    if (typeof live === 'object') return inconsistent(live);
    const unnoticed = await constraintIncompleteness(await view.theory(), names, await datasetOf(view, 'CERTAIN'));
    const causes = [...(await incompletenessOf(view)), ...unnoticed, ...(live ? [UNMERGED] : [])];
    return { consistent: true, ...completeness(names, causes), conflicts: [], truncated: false };
  }
  const found = await storedConflicts(view, first);
  // It may have been repaired between the two reads.
  return (await isConsistent(view)) ? consistency(view, first) : inconsistent(found);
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
export async function incompletenessAbout(
  view: View,
  names: Iterable<Iri>,
  semantics: Semantics = 'CERTAIN',
): Promise<Incompleteness[]> {
  if (semantics === 'CERTAIN' || !(await view.header()).hasModel) await requireConsistent(view);
  const ignored =
    semantics === 'IAR' && view.snapshot.same && !(await isConsistent(view)) ? [incomplete('IAR_EQUALITY')] : [];
  const listed = [...names];
  const slice = semantics === 'IAR' && (await view.theory()).slice;
  if (slice && listed.some((name) => slice.isOpen(name))) ignored.push(incomplete('IAR_BY_CASES'));
  return [...(await incompletenessOf(view, listed)), ...ignored];
}
