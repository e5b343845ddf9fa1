import { Budget } from '../logic/budget.ts';
import { connectedGroups, memo } from '../logic/collections.ts';
import type { Incompleteness } from '../logic/incompleteness.ts';
import { type Atom, type ConjunctiveQuery, type QueryTerm, variable } from '../logic/queries.ts';
import type { IntegrityConstraint, Surroundings } from '../reasoner/fragment/support.ts';
import type { DenialTest, Ontology } from '../reasoner/ontology.ts';
import type { Context } from '../reasoner/saturation/context.ts';
import type { Saturation } from '../reasoner/saturation/saturation.ts';
import { type Block, FALSE, type Formula, join, union } from './algebra.ts';
import { type FlatQuery, flatten, isVariable, slotOf } from './flatten.ts';
import { rewritingIncompleteness } from './incompleteness.ts';
import { PredicateIndex } from './predicate-index.ts';
import { endsOf, matcherOf } from './tree-witnesses.ts';

export type QueryConstraint = Exclude<IntegrityConstraint, { kind: 'epistemicConstraint' }>;

export const isQueryConstraint = (rule: IntegrityConstraint): rule is QueryConstraint =>
  rule.kind !== 'epistemicConstraint';

const TWINS = [variable('#a'), variable('#b')];

/** Two instances of the class that agree on each path, perhaps the same one twice. They are the head. */
export function twinsOf({ concept, paths }: Extract<IntegrityConstraint, { kind: 'key' }>): ConjunctiveQuery {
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
  if (rule.kind === 'denial') return flatten({ head: [], ...rule.body }, new Map(), around);
  const { head, atoms } = twinsOf(rule);
  return flatten(
    { head: [], atoms, comparisons: [{ operator: '!=', left: head[0]!, right: head[1]! }] },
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
export const withTwinsApart = (blocks: readonly Block[]): Block[] =>
  blocks.map((block) => ({ ...block, body: apart(block.body) })).filter(({ body }) => body !== FALSE);

const MAX_STEPS = 20_000_000;

const matchers = new WeakMap<Saturation, ((context: Context) => boolean)[][]>();

/** A denial that names an individual or compares cannot match where nothing has a name. */
const anonymousViolations = (rule: IntegrityConstraint, around: Surroundings): FlatQuery[] =>
  (rule.kind === 'denial' ? violationOf(rule, around) : []).filter(
    ({ atoms, comparisons }) => comparisons.length === 0 && atoms.flatMap(endsOf).every(isVariable),
  );

/** Why `isDenied` may take a class for satisfiable that this rule empties. */
export function denialIncompleteness(rule: IntegrityConstraint, ontology: Ontology): Incompleteness[] {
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
