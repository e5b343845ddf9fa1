import type { Names } from '../../formats/common/document.ts';
import type { Incompleteness } from '../../logic/incompleteness.ts';
import type { AskQuery } from '../../logic/sparql.ts';
import type { IntegrityConstraint } from '../../reasoner/fragment/support.ts';
import type { Block } from '../../rewriting/algebra.ts';
import { differenceIncompleteness } from '../../rewriting/equality.ts';
import { rewritingIncompleteness } from '../../rewriting/incompleteness.ts';
import {
  type EpistemicConstraint,
  isQueryConstraint,
  twinBlocks,
  violationBlocks,
  violationOf,
} from '../../rewriting/violations.ts';
import { type Dataset, Emitter } from '../../sql/core/emitter.ts';
import type { SqlStatement } from '../../sql/core/statement.ts';
import { newAnswers, type NewFacts } from '../../sql/core/witnesses.ts';
import { keysOf } from '../../sql/mapped/unfolder.ts';
import { compileAsk, parseAsk } from '../../sql/sparql/compile.ts';
import type { ConstraintCheck } from '../../store/checks.ts';
import { storedConstraints, type Theory } from '../../theory/theory.ts';

const parsed = new WeakMap<IntegrityConstraint, AskQuery>();

/** The prefixes that a constraint uses are written into it, so only the base is needed. */
export async function askOf(rule: EpistemicConstraint, { base }: Names): Promise<AskQuery> {
  const ask = parsed.get(rule) ?? (await parseAsk(rule.sparql, { base, prefixes: new Map() }));
  parsed.set(rule, ask);
  return ask;
}

/** Has a row if the constraint is violated. */
export const violationProbe = async (
  rule: EpistemicConstraint,
  names: Names,
  theory: Theory,
  dataset: Dataset,
): Promise<SqlStatement> => compileAsk(await askOf(rule, names), theory, dataset).exists;

export function anyOf(blocks: readonly Block[], dataset: Dataset, condition = ''): SqlStatement | undefined {
  if (blocks.length === 0) return undefined;
  const emitter = new Emitter(dataset);
  const selects = blocks
    .map((block) => (dataset.mapped ? keysOf(emitter, block) : emitter.block(block)))
    .join(' UNION ALL ');
  return emitter.parameters.statement(`${emitter.prologue}SELECT 1 FROM (${selects})${condition}`);
}

const LEAST_FACTS = 1000;

/** The counts are from before the write. Taking a predicate that it fills to be tiny would join it as a cross product. */
const afterGrowth = (dataset: Dataset): Dataset => ({
  ...dataset,
  statistics(id) {
    const { facts, subjects, objects } = dataset.statistics(id);
    const growth = Math.max(1, LEAST_FACTS / Math.max(1, facts));
    return { facts: facts * growth, subjects: subjects * growth, objects: objects * growth };
  },
});

/** The queries that a write's batch runs to find violated rules. */
export function constraintChecks(
  theory: Theory,
  names: Names,
  dataset: Dataset,
  newFacts: NewFacts,
  changesNames = false,
): Promise<ConstraintCheck[]> {
  return Promise.all(
    storedConstraints(theory).map(async ({ id, rule }): Promise<ConstraintCheck> => {
      if (!isQueryConstraint(rule))
        return { id, isMonotone: false, certain: { all: await violationProbe(rule, names, theory, dataset) } };
      const check = (blocks: readonly Block[], condition?: string): ConstraintCheck['certain'] => ({
        all: anyOf(blocks, afterGrowth(dataset), condition),
        fresh: anyOf(newAnswers(blocks, newFacts), afterGrowth(dataset), condition),
      });
      return {
        id,
        // A name in a denial may have come to stand for another individual, and `!=` to hold of two.
        isMonotone: !changesNames || rule.kind === 'key',
        certain: check(violationBlocks(rule, theory)),
        // Twins are merged as a rule. This finds those that are not, such as at the ends of a chain.
        ...(rule.kind === 'key' && { possible: check(twinBlocks(rule, theory), ' WHERE c0 != c1') }),
      };
    }),
  );
}

/** Why a violation might go unnoticed. */
export async function constraintIncompleteness(
  theory: Theory,
  names: Names,
  dataset: Dataset,
): Promise<Incompleteness[]> {
  const { ontology } = theory;
  const incompleteness = ontology.constraints.map(async (rule) =>
    isQueryConstraint(rule)
      ? [
          ...rewritingIncompleteness(violationOf(rule, ontology), ontology),
          ...differenceIncompleteness(rule.kind === 'key' ? [] : violationOf(rule, ontology), ontology, theory.index),
        ]
      : compileAsk(await askOf(rule, names), theory, dataset).incompleteness,
  );
  return (await Promise.all(incompleteness)).flat();
}
