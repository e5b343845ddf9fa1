import { isQueryRule } from '../../rewriting/rules.ts';
import { tightened } from '../../sql/constraints.ts';
import type { Target } from '../../sql/emitter.ts';
import { newAnswers, type NewFacts } from '../../sql/witnesses.ts';
import type { RuleCheck } from '../../store/checks.ts';
import { readHasRows } from '../../store/database.ts';
import type { Plan } from '../plan.ts';
import { anyOf, rulesOf, violationBlocks, violationProbe } from '../rules.ts';
import { targetOf } from '../semantics.ts';
import type { View } from '../session.ts';
import type { Theory } from '../theory.ts';
import { blocksOf, mappedConstraints, type Violation } from './violations.ts';

/** No axiom has this id. */
const MAPPED_RULE = 2 ** 40;

/**
 * The violations that a write itself would bring about, by its facts or by its axioms. Those that the tables had
 * before, or that new mappings show, do not stop it: they can only be mended in the tables.
 */
export function newViolations({ before, added, mappings }: Plan, theory: Theory, newFacts: NewFacts): Violation[] {
  const hasSameMappings = mappings.added.length + mappings.removed.length + mappings.rewritten.length === 0;
  const constraints = mappedConstraints(theory);
  const stricter =
    added.length > 0 && hasSameMappings
      ? tightened(mappedConstraints(before), constraints, (id) => !!before.predicate(id))
      : [];
  const rules = rulesOf(theory).flatMap(({ id, rule }) =>
    isQueryRule(rule) ? { isNew: added.some((one) => one.id === id), blocks: violationBlocks(theory, rule) } : [],
  );
  const whole = [...stricter.flatMap(blocksOf), ...rules.flatMap(({ isNew, blocks }) => (isNew ? blocks : []))];
  const partly = [...constraints.flatMap(blocksOf), ...rules.flatMap(({ isNew, blocks }) => (isNew ? [] : blocks))];
  return [
    ...whole.map((block) => ({ block, probes: [block] })),
    ...partly.map((block) => ({ block, probes: newAnswers([block], newFacts) })),
  ];
}

/** Checks that only refuse. Each clears its own record first, and any record aborts the write, so none is ever kept. */
export async function mappedGuards(
  view: View,
  { before, added }: Plan,
  theory: Theory,
  violations: readonly Violation[],
  target: Target,
): Promise<RuleCheck[]> {
  const probes = violations.flatMap((violation) => violation.probes);
  const checks = probes.map((probe, at): RuleCheck => ({
    id: MAPPED_RULE + at,
    isMonotone: false,
    certain: { all: anyOf([probe], target) },
  }));
  for (const { id, rule } of rulesOf(theory)) {
    if (isQueryRule(rule)) continue;
    const { names } = view.snapshot;
    const isNew = added.some((one) => one.id === id);
    const earlier = !isNew && (await violationProbe(rule, names, before, await targetOf(view, 'CERTAIN')));
    if (earlier && (await view.fetch(readHasRows(earlier)))) continue;
    checks.push({ id, isMonotone: false, certain: { all: await violationProbe(rule, names, theory, target) } });
  }
  return checks;
}
