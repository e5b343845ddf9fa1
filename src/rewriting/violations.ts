// The one translation of a constraint into the algebra. It runs on facts in memory, stored facts and mapped ones alike.
import { memo } from '../logic/collections.ts';
import type { PredicateId } from '../logic/facts.ts';
import { type Atom, type ConjunctiveQuery, type QueryTerm, variable, withCertainDifference } from '../logic/queries.ts';
import type { IntegrityConstraint, Surroundings } from '../reasoner/fragment/support.ts';
import type { Ontology } from '../reasoner/ontology.ts';
import { type Block, FALSE, type Formula, join, scan, union } from './algebra.ts';
import type { Constraint } from './constraints.ts';
import { type FlatQuery, flatten, slotOf } from './flatten.ts';
import { PredicateIndex } from './predicate-index.ts';
import { rewrite } from './rewrite.ts';

/** What a key or a denial is rewritten with. */
interface Indexed {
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
export function violationBlocks(constraint: Constraint | QueryConstraint, around: Indexed): readonly Block[];
export function violationBlocks(constraint: Constraint): readonly Block[];
export function violationBlocks(constraint: Constraint | QueryConstraint, around?: Indexed): readonly Block[] {
  if ('sides' in constraint)
    return bodiesOf(constraint).flatMap(([head, body]) => (body === FALSE ? [] : { head, body, individuals: [] }));
  const { ontology, index } = around!;
  const known = memo(rewritten, index, () => new Map<QueryConstraint, readonly Block[]>());
  return memo(known, constraint, () => withTwinsApart(rewrite(violationOf(constraint, ontology), index)));
}

/** Their answers are the pairs of instances that share the key, blank nodes and an instance with itself among them. */
export const twinBlocks = (key: Extract<QueryConstraint, { kind: 'key' }>, { ontology, index }: Indexed): Block[] =>
  withTwinsApart(rewrite(flatten(twinsOf(key), new Map(), ontology), index));

export type QueryConstraint = Exclude<IntegrityConstraint, { kind: 'epistemicConstraint' }>;

export const isQueryConstraint = (rule: IntegrityConstraint): rule is QueryConstraint =>
  rule.kind !== 'epistemicConstraint';

const TWINS = [variable('#a'), variable('#b')];

/** Two instances of the class that agree on each path, perhaps the same one twice. They are the head. */
function twinsOf({ concept, paths }: Extract<IntegrityConstraint, { kind: 'key' }>): ConjunctiveQuery {
  const atoms = TWINS.flatMap((twin): Atom[] => [
    { kind: 'classAtom', concept, term: twin },
    ...paths.flatMap((path, number) => {
      const at = (steps: number): QueryTerm =>
        steps === 0 ? twin : variable(steps === path.length ? `#end${number}` : `${twin.name}${number}.${steps}`);
      return path.map(({ iri, inverse }, step): Atom => {
        const [subject, object] = inverse ? [at(step + 1), at(step)] : [at(step), at(step + 1)];
        return { kind: 'propertyAtom', property: iri, subject, object };
      });
    }),
  ]);
  return { head: TWINS, atoms, comparisons: [] };
}

/** The Boolean query that is true when the constraint is violated. */
export function violationOf(rule: QueryConstraint, around: Surroundings): FlatQuery[] {
  if (rule.kind === 'denial') return flatten({ head: [], ...withCertainDifference(rule.body) }, new Map(), around);
  const { head, atoms } = twinsOf(rule);
  return flatten(
    { head: [], atoms, comparisons: [{ operator: '!=', left: head[0]!, right: head[1]!, isCertain: true }] },
    new Map(),
    around,
  );
}

function apart(formula: Formula): Formula {
  if (formula.kind === 'join') return join(formula.parts.map(apart));
  if (formula.kind === 'union') return union(formula.branches.map(apart));
  const isOne = formula.kind === 'equal' && TWINS.every((twin) => [formula.left, formula.right].includes(slotOf(twin)));
  return isOne ? FALSE : formula;
}

/** Drops the matches in which a key's twins share an unnamed end, and so are one individual. */
const withTwinsApart = (blocks: readonly Block[]): Block[] =>
  blocks.map((block) => ({ ...block, body: apart(block.body) })).filter(({ body }) => body !== FALSE);

export type EpistemicConstraint = Exclude<IntegrityConstraint, QueryConstraint>;
