import type { DataRange } from '../../logic/concepts.ts';
import type { Axiom } from '../../logic/statements.ts';
import type { Iri } from '../../logic/terms.ts';
import { builtInKind, namesUsedIn } from '../../logic/uses.ts';
import type { Definitions } from './horn.ts';

/** Expanding nested definitions can double a range at each step. */
const MAX_EXPANDED_NAMES = 200;

/** The datatype definitions that can be expanded: the first for each of the user's names, unless it is cyclic. */
export function definitionsIn(axioms: readonly Axiom[]): Definitions {
  const pending = new Map<Iri, { range: DataRange; uses: Iri[] }>();
  for (const axiom of axioms) {
    if (axiom.kind !== 'datatypeDefinition' || pending.has(axiom.iri) || builtInKind(axiom.iri)) continue;
    pending.set(axiom.iri, { range: axiom.range, uses: namesUsedIn(axiom).slice(1) });
  }
  const definitions = new Map<Iri, DataRange>();
  const sizes = new Map<Iri, number>();
  for (let before = -1; before < definitions.size;) {
    before = definitions.size;
    for (const [iri, { range, uses }] of pending) {
      const size = uses.reduce((sum, used) => sum + (pending.has(used) ? Infinity : (sizes.get(used) ?? 1)), 1);
      if (size > MAX_EXPANDED_NAMES) continue;
      definitions.set(iri, range);
      sizes.set(iri, size);
      pending.delete(iri);
    }
  }
  return definitions;
}
