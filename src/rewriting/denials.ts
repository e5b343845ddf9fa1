// Denials that axioms alone can violate, and that so make a class unsatisfiable.
import { Budget } from '../logic/budget.ts';
import { connectedGroups, memo } from '../logic/collections.ts';
import type { Incompleteness } from '../logic/incompleteness.ts';
import type { Rule } from '../logic/rules.ts';
import type { IntegrityConstraint, Surroundings } from '../reasoner/fragment/support.ts';
import type { DenialTest, Ontology } from '../reasoner/ontology.ts';
import type { Context } from '../reasoner/saturation/context.ts';
import type { Saturation } from '../reasoner/saturation/saturation.ts';
import { type FlatQuery, isVariable } from './flatten.ts';
import { rewritingIncompleteness, ruleIncompleteness } from './incompleteness.ts';
import { PredicateIndex } from './predicate-index.ts';
import { endsOf, matcherOf } from './tree-witnesses.ts';
import { violationOf } from './violations.ts';

const MAX_STEPS = 20_000_000;

const matchers = new WeakMap<Saturation, ((context: Context) => boolean)[][]>();

/** A denial that names an individual or compares cannot match where nothing has a name. */
const anonymousViolations = (rule: IntegrityConstraint, around: Surroundings): FlatQuery[] =>
  (rule.kind === 'denial' ? violationOf(rule, around) : []).filter(
    ({ atoms, comparisons }) => comparisons.length === 0 && atoms.flatMap(endsOf).every(isVariable),
  );

/** Why `isDenied` may take a class for satisfiable that this constraint empties, or a rule may miss a match. */
export function denialIncompleteness(rule: IntegrityConstraint | Rule, ontology: Ontology): Incompleteness[] {
  if (rule.kind === 'rule') return ruleIncompleteness(rule, ontology);
  const violations = anonymousViolations(rule, ontology);
  return violations.length > 0 ? rewritingIncompleteness(violations, ontology) : [];
}

export const isDenied: DenialTest = (ontology, saturation, context) =>
  memo(matchers, saturation, () => {
    const index = new PredicateIndex(saturation, []);
    const budget = new Budget(MAX_STEPS, 'Matching the denials against the axioms takes more work than is allowed.');
    return ontology.constraints
      .flatMap((rule) => anonymousViolations(rule, ontology))
      .map(({ atoms }) =>
        connectedGroups(atoms, endsOf).map((part) =>
          matcherOf({ head: [], atoms: part, comparisons: [] }, index, budget),
        ),
      );
  }).some((parts) => parts.every((matches) => matches(context)));
