// The one translation of a constraint into the algebra. It runs on facts in memory, stored facts and mapped ones alike.
import { memo } from '../logic/collections.ts';
import type { PredicateId } from '../logic/facts.ts';
import type { Ontology } from '../reasoner/ontology.ts';
import { type Block, FALSE, type Formula, join, scan } from './algebra.ts';
import type { Constraint } from './constraints.ts';
import { flatten } from './flatten.ts';
import { type QueryConstraint, twinsOf, violationOf, withTwinsApart } from './integrity-constraints.ts';
import type { PredicateIndex } from './predicate-index.ts';
import { rewrite } from './rewrite.ts';

/** What a key or a denial is rewritten with. */
interface Surroundings {
  readonly ontology: Ontology;
  readonly index: PredicateIndex;
}

function bodiesOf({ kind, sides }: Constraint): [head: string[], body: Formula][] {
  const [first = []] = sides;
  if (kind === 'loop') return [[['?x'], scan(first, '?x', '?x')]];
  if (kind === 'functional')
    return [
      [
        ['?x', '?y', '?z'],
        join([
          scan(first, '?x', '?y'),
          scan(first, '?x', '?z'),
          { kind: 'compare', operator: '!=', left: '?y', right: '?z', byIdentity: true },
        ]),
      ],
    ];
  const object = kind === 'pair' ? '?y' : undefined;
  const against = (side: readonly PredicateId[], at: number): Formula =>
    join([scan(side, '?x', object), scan(sides.slice(at + 1).flat(), '?x', object)]);
  return sides.map((side, at) => [object ? ['?x', object] : ['?x'], against(side, at)]);
}

const rewritten = new WeakMap<PredicateIndex, Map<QueryConstraint, readonly Block[]>>();

/** They have an answer where the constraint is violated. That of a functional property is a subject and two objects. */
export function violationBlocks(constraint: Constraint | QueryConstraint, around: Surroundings): readonly Block[];
export function violationBlocks(constraint: Constraint): readonly Block[];
export function violationBlocks(constraint: Constraint | QueryConstraint, around?: Surroundings): readonly Block[] {
  if ('sides' in constraint)
    return bodiesOf(constraint).flatMap(([head, body]) => (body === FALSE ? [] : { head, body, individuals: [] }));
  const { ontology, index } = around!;
  const known = memo(rewritten, index, () => new Map<QueryConstraint, readonly Block[]>());
  return memo(known, constraint, () => withTwinsApart(rewrite(violationOf(constraint, ontology), index)));
}

/** Their answers are the pairs of instances that share the key, blank nodes and an instance with itself among them. */
export const twinBlocks = (
  key: Extract<QueryConstraint, { kind: 'key' }>,
  { ontology, index }: Surroundings,
): Block[] => withTwinsApart(rewrite(flatten(twinsOf(key), new Map(), ontology), index));
