import type { Concept } from '../logic/concepts.ts';
import { conceptKey } from '../logic/identity.ts';
import type { Statement } from '../logic/statements.ts';
import { termKey } from '../logic/terms.ts';
import type { Goal } from './justifications.ts';

/** Each premise is asserted, or is the conclusion of an earlier step. */
export interface Step {
  readonly conclusion: Goal['conclusion'];
  readonly premises: readonly Statement[];
}

/** What a statement puts into which class. */
function endsOf(statement: Step['conclusion']): readonly [from: string, to: Concept] | undefined {
  if (typeof statement !== 'object') return undefined;
  if (statement.kind === 'classFact') return [`{${termKey(statement.individual)}}`, statement.concept];
  return statement.kind === 'subClassOf' ? [conceptKey(statement.sub), statement.sup] : undefined;
}

/** The premises in order, if the step only climbs the hierarchy: A ⊑ B   B ⊑ C   C ⊑ D  ⟹  A ⊑ D */
function climb({ conclusion, premises }: Step): Statement[] | undefined {
  const [start, end] = endsOf(conclusion) ?? [];
  const ordered: Statement[] = [];
  let at = start;
  while (end && ordered.length < premises.length) {
    const next = premises.find((premise) => !ordered.includes(premise) && endsOf(premise)?.[0] === at);
    if (!next) return undefined;
    ordered.push(next);
    at = conceptKey(endsOf(next)![1]);
  }
  return end && at === conceptKey(end) ? ordered : undefined;
}

/** A ⊑ B   A ⊑ C  ⟹  A ⊑ B ⊓ C */
function conjoins({ conclusion, premises }: Step): boolean {
  const [from, to] = endsOf(conclusion) ?? [];
  const operands = to?.kind === 'and' ? to.operands.map(conceptKey) : [];
  return premises.map(endsOf).every((ends) => ends && ends[0] === from && operands.includes(conceptKey(ends[1])));
}

const MAX_PREMISES = 4;

/** Folds steps that a reader takes at a glance into the one step that uses them. */
export function condense(steps: readonly Step[]): Step[] {
  const uses = Map.groupBy(
    steps.flatMap(({ premises }) => premises),
    (premise) => premise,
  );
  const kept = new Map<Step['conclusion'], Step>();
  for (const step of steps) {
    let premises = climb(step) ?? step.premises;
    for (const premise of step.premises) {
      const earlier = uses.get(premise)!.length === 1 ? kept.get(premise) : undefined;
      if (!earlier) continue;
      const merged = [...new Set(premises.flatMap((one) => (one === premise ? earlier.premises : one)))];
      if (!(climb(step) && climb(earlier)) && !(conjoins(earlier) && merged.length <= MAX_PREMISES)) continue;
      premises = merged;
      kept.delete(premise);
    }
    kept.set(step.conclusion, { conclusion: step.conclusion, premises });
  }
  return [...kept.values()];
}
