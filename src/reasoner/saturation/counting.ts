// The rules for "at most one", after Kazakov's calculus for Horn-SHIQ. Merged successors keep a link each, and all of
// those links get the roles and the fillers of the others.
import type { ConceptId } from './concept-table.ts';
import type { Context, Successor } from './context.ts';
import type { AtMostOne } from './limits.ts';
import { BOTTOM, type NormalForm } from './normal-form.ts';
import { inverse, type RoleId } from './roles.ts';

/** What a context has to take on. */
type Merger =
  | { readonly concepts: readonly ConceptId[] }
  | { readonly link: Successor; readonly roles: readonly RoleId[]; readonly fillers: readonly ConceptId[] };

// A context that is still open has neither `subsumers` nor `links`.
const linksOf = ({ work, successors }: Context): Successor[] =>
  work ? [...(work.varying?.values() ?? [])] : successors;

const isIn = (context: Context, concept: ConceptId | undefined): boolean =>
  concept === undefined || context.concepts.includes(concept);

/** The links of the context that the restriction counts, if the context has it. */
export function countedBy({ concept, role, filler }: AtMostOne, context: Context, form: NormalForm): Successor[] {
  const along = linksOf(context).filter((link) => form.roles.implies(link.role, role) && isIn(link.target, filler));
  return along.length > 0 && isIn(context, concept) ? along : [];
}

function* mergersIn(context: Context, form: NormalForm): Generator<Merger> {
  const links = linksOf(context);
  const countOf = ({ existential }: Successor): number => form.entry(existential).successor!.count ?? 1;
  const fillersOf = (some: readonly Successor[]): ConceptId[] =>
    some.flatMap(({ existential, fillers }) => fillers ?? form.entry(existential).successor!.filler);

  // K ⊑ ≥n u.D   D has fewer than n values  ⟹  K ⊑ ⊥
  if (links.some((link) => link.target.isValue && (link.target.values.size ?? Infinity) < countOf(link)))
    yield { concepts: [BOTTOM] };

  for (const limit of new Set(links.flatMap(({ role }) => form.limits.on(role)))) {
    const counted = countedBy(limit, context, form);
    const [roles, fillers] = [counted.map(({ role }) => role), fillersOf(counted)];
    // K ⊑ ≤1 r.B   K ⊑ ≥2 s.C   s ⊑ r   C ⊑ B  ⟹  K ⊑ ⊥
    if (counted.some((link) => countOf(link) > 1)) yield { concepts: [BOTTOM] };
    // K ⊑ ≤1 r.B   K ─s→ L   K ─t→ M   s, t ⊑ r   L, M ⊑ B  ⟹  K ─s⊓t→ L ⊓ M
    if (counted.length > 1) for (const link of counted) yield { link, roles, fillers };
    // K ⊑ ≤1 r.B ⊓ B ⊓ ∃r.Self   K ─s→ L   s ⊑ r   L ⊑ B  ⟹  K ⊑ L ⊓ ∃s.Self
    if (context.loops.includes(limit.role & ~1) && isIn(context, limit.filler))
      yield {
        concepts: [...fillers, ...roles.flatMap((role) => form.roles.partsOf(role)).map((one) => form.self(one))],
      };
  }

  // K ─s→ L ─t→ M   L ⊑ ≤1 r.B   s⁻, t ⊑ r   K, M ⊑ B  ⟹  K ⊑ M   K ─s⊓t⁻→ L
  for (const link of links)
    for (const limit of form.limits.on(inverse(link.role))) {
      if (!isIn(context, limit.filler)) continue;
      const counted = countedBy(limit, link.target, form);
      yield { concepts: fillersOf(counted) };
      yield { link, roles: counted.map(({ role }) => inverse(role)), fillers: [] };
      // The same with L itself as M, so that K and L are one.
      if (
        link.target.loops.includes(limit.role & ~1) &&
        isIn(link.target, limit.filler) &&
        isIn(link.target, limit.concept)
      )
        yield { concepts: [...link.target.core, ...form.roles.partsOf(link.role).map((one) => form.self(one))] };
    }
}

/** Notes what becomes of the links of an open context. It gives its new subsumers, and the existentials to link again. */
export function* merge(context: Context, form: NormalForm): Generator<ConceptId> {
  for (const merger of mergersIn(context, form)) {
    if ('concepts' in merger) {
      yield* merger.concepts.filter((concept) => !isIn(context, concept));
      continue;
    }
    const { existential } = merger.link;
    const own = form.entry(existential).successor!;
    const before = context.work!.merged?.get(existential) ?? { role: own.role, fillers: [own.filler] };
    const role = form.roles.conjunction([before.role, ...merger.roles]);
    const fillers = [...new Set([...before.fillers, ...merger.fillers])];
    if (form.roles.implies(before.role, role) && fillers.length === before.fillers.length) continue;
    (context.work!.merged ??= new Map()).set(existential, { role, fillers });
    yield existential;
  }
}
