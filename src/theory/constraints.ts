import type { Axiom } from '../logic/statements.ts';
import type { IntegrityConstraint } from '../reasoner/fragment/support.ts';
import type { QueryConstraint } from '../rewriting/integrity-constraints.ts';
import type { Theory } from './theory.ts';

/** A key, denial or epistemic constraint that is in use, with the id of its axiom. */
export interface StoredConstraint<R extends IntegrityConstraint = IntegrityConstraint> {
  readonly id: number;
  readonly rule: R;
}

export type EpistemicConstraint = Exclude<IntegrityConstraint, QueryConstraint>;

export function storedConstraints({ ontology, tbox }: Theory): StoredConstraint[] {
  const used = new Set<Axiom>(ontology.constraints);
  return used.size === 0
    ? []
    : tbox.stored.flatMap(({ id, axiom }) => (used.has(axiom) ? { id, rule: axiom as IntegrityConstraint } : []));
}
