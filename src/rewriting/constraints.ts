import type { PredicateId } from '../logic/facts.ts';
import type { RoleHierarchy } from '../reasoner/saturation/roles.ts';
import type { DirectedPredicate, PredicateIndex } from './predicate-index.ts';

/**
 * In DL-Lite, a contradiction takes at most two facts about one individual. Each constraint is a group of predicates:
 * - `subject`: no individual is the subject of facts on two sides;
 * - `pair`: no two facts on different sides have the same subject and object;
 * - `loop`: no fact has its subject as its object;
 * - `functional`: no subject has two objects.
 */
export interface Constraint {
  readonly kind: 'subject' | 'pair' | 'loop' | 'functional';
  readonly sides: readonly (readonly PredicateId[])[];
}

type Member = readonly [group: number, side: number, predicate: PredicateId];

function grouped(kind: Constraint['kind'], members: readonly Member[], minimumSides: number): Constraint[] {
  return [...Map.groupBy(members, ([group]) => group).values()]
    .map((group) => [...Map.groupBy(group, ([, side]) => side).values()])
    .filter((sides) => sides.length >= minimumSides)
    .map((sides) => ({ kind, sides: sides.map((side) => [...new Set(side.map(([, , predicate]) => predicate))]) }));
}

function members<T extends Pick<DirectedPredicate, 'id'>>(
  predicates: readonly T[],
  of: (predicate: T) => Iterable<readonly [number, number]>,
): Member[] {
  return predicates.flatMap((one) => [...of(one)].map(([group, side]): Member => [group, side, one.id]));
}

/** Disjointness and functionality of properties, which no individual's context shows. */
export function constraintsOnEdges(
  edges: readonly Pick<DirectedPredicate, 'id' | 'role'>[],
  roles: RoleHierarchy,
): Constraint[] {
  const functional = members(edges, ({ role }) => roles.functionalSupers(role!).map((sup) => [sup, 0]));
  const disjoint = members(edges, ({ role }) => roles.sides(role!).map(({ group, side }) => [group, side]));
  return [...grouped('pair', disjoint, 2), ...grouped('functional', functional, 1)];
}

/** The constraints that the stored facts could violate. Where types are stored, disjoint classes give the type ⊥. */
export function constraintsOn({ all, saturation }: PredicateIndex, hasTypes: boolean): Constraint[] {
  const { form } = saturation;
  const logical = all.filter(({ context, predicate }) => context && predicate.derived !== 'chained');
  const possible = logical.filter(({ context }) => context!.satisfiable);
  const edges = possible.filter(({ role }) => role !== undefined);
  const excludesLoops = ({ id, role, predicate }: DirectedPredicate): boolean =>
    !hasTypes && id > 0 && predicate.holds === 'individuals' && !saturation.context([form.self(role!)]).satisfiable;
  const disjoint = members(hasTypes ? [] : possible, ({ context }) => context!.sides ?? []);
  // A predicate that can have no facts clashes with itself.
  const impossible = logical.filter(({ context }) => !context!.satisfiable).map(({ id }) => id);
  return [
    ...impossible.map((id): Constraint => ({ kind: 'subject', sides: [[id], [id]] })),
    ...grouped('subject', disjoint, 2),
    ...edges.filter(excludesLoops).map(({ id }): Constraint => ({ kind: 'loop', sides: [[id]] })),
    ...constraintsOnEdges(edges, form.roles),
  ];
}

/** The constraints in `after` that say something new about the predicates that `existed`. */
export function tightened(
  before: readonly Constraint[],
  after: readonly Constraint[],
  existed: (predicate: PredicateId) => boolean,
): Constraint[] {
  const onExisting = ({ kind, sides }: Constraint): Constraint => ({
    kind,
    sides: sides.map((side) => side.filter(existed)).filter((side) => side.length > 0),
  });
  const keyOf = ({ kind, sides }: Constraint): string =>
    `${kind} ${sides
      .map((side) => side.toSorted((a, b) => a - b).join())
      .sort()
      .join(' ')}`;
  const known = new Set(before.map(onExisting).map(keyOf));
  return after
    .map(onExisting)
    .filter(({ kind, sides }) => sides.length > (kind === 'subject' || kind === 'pair' ? 1 : 0))
    .filter((constraint) => !known.has(keyOf(constraint)));
}

export const predicatesIn = (constraints: readonly Constraint[], ...kinds: Constraint['kind'][]): Set<PredicateId> =>
  new Set(constraints.filter(({ kind }) => kinds.includes(kind)).flatMap(({ sides }) => sides.flat()));
