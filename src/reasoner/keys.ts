import type { Incompleteness } from '../logic/incompleteness.ts';
import type { Axiom } from '../logic/statements.ts';
import { type Part, walk } from './fragment/support.ts';
import { inverse, type RoleHierarchy, type RoleId } from './saturation/roles.ts';

/**
 * The keys that may hold between individuals that an existential implies, which only merging them would satisfy. A key
 * with a path of one step is safe (Calvanese and others, 2008), unless an axiom gives the value at a path's end.
 */
export function mergingKeys(parts: readonly Part[], roles: RoleHierarchy): Map<Part, Incompleteness> {
  const found = new Map<Part, Incompleteness>();
  if (!parts.some(({ axiom }) => axiom.kind === 'key')) return found;
  const generated: [RoleId, Axiom][] = [];
  const given: [RoleId, Axiom][] = [];
  for (const { axiom, origin } of parts)
    walk(axiom, (concept, positive) => {
      if (positive && concept.kind === 'some') generated.push([roles.id(concept.role), origin]);
      if (positive && concept.kind === 'hasValue') given.push([roles.id(concept.role), origin]);
    });
  for (const part of generated.length > 0 ? parts : []) {
    if (part.axiom.kind !== 'key') continue;
    const { paths } = part.axiom;
    const steps = paths.flat().map((step) => roles.id(step));
    const isStep = (id: RoleId): boolean => steps.some((step) => roles.implies(id, step));
    const climbing = paths.some(({ length }) => length === 1) ? [] : generated.filter(([id]) => isStep(inverse(id)));
    const [, culprit] = climbing[0] ?? given.find(([id]) => isStep(id)) ?? [];
    if (culprit) found.set(part, { code: 'MERGING_KEY', scope: 'merging', culprit, isTolerated: true });
  }
  return found;
}
