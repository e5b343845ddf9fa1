import type { Term } from '../logic/terms.ts';
import type { ConceptId } from '../reasoner/saturation/concept-table.ts';
import type { Context, Link } from '../reasoner/saturation/context.ts';
import { BOTTOM, type NormalForm } from '../reasoner/saturation/normal-form.ts';
import { inverse, type RoleId } from '../reasoner/saturation/roles.ts';
import type { Saturation } from '../reasoner/saturation/saturation.ts';

/** The edges that an individual in the context has to itself, where no term is given, and to named terms. */
export function impliedEdges({ loops, links }: Context, form: NormalForm): [RoleId, Term | undefined][] {
  const edges: [RoleId, Term | undefined][] = loops.map((role) => [role, undefined]);
  for (const [existential, { role }] of form.nominals.size > 0 ? links : []) {
    const { nominal } = form.entry(form.entry(existential).successor!.filler);
    if (nominal) edges.push([role, nominal]);
  }
  return edges;
}

/**
 * The types to store for an individual in `context`, each a conjunction of concepts. `given` are the concepts of its
 * facts. Queries look at one stored predicate at a time, so each class name and each anonymous successor has to follow
 * from one alone. Later writes start from what is stored, so the same goes for what neighbours have contributed.
 */
export function typesToStore(context: Context, given: readonly ConceptId[], saturation: Saturation): ConceptId[][] {
  const { form } = saturation;
  const stored = [saturation.context([]), ...given.map((concept) => saturation.context([concept]))];
  const isCovered = (concept: ConceptId): boolean => stored.some(({ subsumers }) => subsumers.has(concept));
  const matters = (concept: ConceptId): boolean => {
    const { iri, gainedAlong } = form.entry(concept);
    return concept === BOTTOM || iri !== undefined || gainedAlong !== undefined || form.isDemanded(concept);
  };
  // The order is fixed, so that equal facts lead to equal types. Names come first, as they read best.
  const ordered = (concepts: readonly ConceptId[]): ConceptId[] =>
    concepts
      .map((id) => ({
        id,
        size: saturation.context([id]).subsumers.size,
        text: JSON.stringify(form.concepts.describe(id)),
      }))
      .sort((a, b) => b.size - a.size || (a.text < b.text ? -1 : 1))
      .map(({ id }) => id);

  const types: ConceptId[][] = [];
  const store = (concepts: ConceptId[]): void => {
    types.push(concepts);
    stored.push(saturation.context(concepts));
  };
  for (const concept of ordered([...context.subsumers].filter((one) => matters(one) && !isCovered(one))))
    if (!isCovered(concept)) store([concept]);

  // Where an existential stands for a fact, the real neighbour has all that the anonymous one would.
  const isMissing = (existential: ConceptId): boolean => {
    const { role, target } = context.links.get(existential)!;
    const isAlike = (link: Link | undefined): boolean => link?.target === target && link.role === role;
    return !given.includes(existential) && !stored.some(({ links }) => isAlike(links.get(existential)));
  };
  // Merging can bring any successor, loop or restriction to bear on another successor.
  const counting = new Set(form.counts ? form.limits.all.flatMap(({ concept, filler }) => [concept, filler]) : []);
  const merges = (concept: ConceptId): boolean =>
    counting.has(concept) || (form.generating.has(concept) && form.limits.count(form.entry(concept).successor!.role));
  for (const existential of ordered([...context.links.keys()].filter(isMissing))) {
    if (!isMissing(existential)) continue;
    const { role: along } = context.links.get(existential)!;
    const supers = form.roles.supers(inverse(along));
    const informs = (concept: ConceptId): boolean =>
      !!form.entry(concept).existentials?.some((role, at) => at % 2 === 0 && supers.has(role)) ||
      (form.counts && concept !== existential && form.limits.count(along) && merges(concept));
    store([existential, ...[...context.subsumers].filter(informs)]);
  }
  return types;
}
