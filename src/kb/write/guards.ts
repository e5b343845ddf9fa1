import { type Constraint, tightened } from '../../rewriting/constraints.ts';
import { isQueryConstraint, type QueryConstraint, violationBlocks } from '../../rewriting/violations.ts';
import type { Dataset } from '../../sql/core/emitter.ts';
import { newAnswers, type NewFacts } from '../../sql/core/witnesses.ts';
import type { ConstraintCheck } from '../../store/checks.ts';
import { readHasRows } from '../../store/database.ts';
import { storedConstraints, type Theory } from '../../theory/theory.ts';
import { anyOf, violationProbe } from '../plan/integrity-constraints.ts';
import { hasFreeNames } from '../plan/mapping-incompleteness.ts';
import { mappedConstraints, type Violation } from '../plan/violations.ts';
import { datasetOf } from '../state/dataset.ts';
import type { View } from '../state/session.ts';
import type { WritePlan } from './plan.ts';

/** No axiom has this id. */
const MAPPED_RULE = 2 ** 40;

/**
 * The violations that a write itself would bring about, by its facts or by its axioms. Those that the tables had
 * before, or that new mappings show, do not stop it: they can only be mended in the tables.
 */
export function newViolations({ before, added, mappings }: WritePlan, theory: Theory, newFacts: NewFacts): Violation[] {
  const hasSameMappings = mappings.added.length + mappings.removed.length + mappings.rewritten.length === 0;
  // Mapped individuals are not merged, so two of them may be one for all that a check can tell.
  const isCertain = (one: Constraint | QueryConstraint): boolean =>
    !hasFreeNames(theory) ||
    (one.kind === 'functional' ? theory.predicate(one.sides[0]![0]!).holds === 'values' : one.kind !== 'key');
  const constraints = mappedConstraints(theory).filter(isCertain);
  const stricter =
    added.length > 0 && hasSameMappings
      ? tightened(mappedConstraints(before), constraints, (id) => !!before.predicate(id))
      : [];
  const asked = storedConstraints(theory).flatMap(({ id, rule }) =>
    isQueryConstraint(rule) && isCertain(rule) ? { id, rule } : [],
  );
  const fresh = asked.filter(({ id }) => added.some((one) => one.id === id)).map(({ rule }) => rule);
  const old = asked.map(({ rule }) => rule).filter((rule) => !fresh.includes(rule));
  const whole = [...stricter, ...fresh].flatMap((one) => violationBlocks(one, theory));
  const partly = [...constraints, ...old].flatMap((one) => violationBlocks(one, theory));
  return [
    ...whole.map((block) => ({ block, probes: [block] })),
    ...partly.map((block) => ({ block, probes: newAnswers([block], newFacts) })),
  ];
}

/** Checks that only refuse. Each clears its own record first, and any record aborts the write, so none is ever kept. */
export async function mappedGuards(
  view: View,
  { before, added }: WritePlan,
  theory: Theory,
  violations: readonly Violation[],
  dataset: Dataset,
): Promise<ConstraintCheck[]> {
  const probes = violations.flatMap((violation) => violation.probes);
  const checks = probes.map((probe, at): ConstraintCheck => ({
    id: MAPPED_RULE + at,
    isMonotone: false,
    certain: { all: anyOf([probe], dataset) },
  }));
  for (const { id, rule } of storedConstraints(theory)) {
    if (isQueryConstraint(rule)) continue;
    const { names } = view.snapshot;
    const isNew = added.some((one) => one.id === id);
    const earlier = !isNew && (await violationProbe(rule, names, before, await datasetOf(view, 'CERTAIN')));
    if (earlier && (await view.fetch(readHasRows(earlier)))) continue;
    checks.push({ id, isMonotone: false, certain: { all: await violationProbe(rule, names, theory, dataset) } });
  }
  return checks;
}
