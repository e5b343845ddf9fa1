import { namedClass } from '../logic/concepts.ts';
import { incomplete, type Incompleteness } from '../logic/incompleteness.ts';
import { MIRRORED, type Operator } from '../logic/queries.ts';
import { classFact, type Fact, propertyFact } from '../logic/statements.ts';
import { blank, hasDatatype, type Individual, isValue, type Term, termFromKey, termKey } from '../logic/terms.ts';
import { UNKNOWN_VALUE } from '../logic/values/datatypes.ts';
import { ValueSet } from '../logic/values/sets/value-set.ts';
import type { Ontology } from '../reasoner/ontology.ts';
import {
  existentialsOf,
  type FlatAtom,
  type FlatQuery,
  isVariable,
  type Slot,
  slotsOf,
  substitute,
} from '../rewriting/flatten.ts';
import { rangesTestedBy } from '../rewriting/incompleteness.ts';
import { compareKeys, type Comparer } from '../rewriting/rewrite.ts';
import { isQueryConstraint, twinBlocks } from '../rewriting/violations.ts';
import { InMemoryKb } from './in-memory-kb.ts';
import { UNNAMED } from './rules-states.ts';
import { violationsIn } from './supposition.ts';

const FROZEN = 'frozen';

const isFrozen = (key: Slot): boolean =>
  [FROZEN, UNNAMED].some((label) => key.startsWith(termKey(blank(label)))) || hasDatatype(key, UNKNOWN_VALUE);

/** The query with a term for each variable that nothing else is known of, and that may turn out to equal another. */
function freeze(query: FlatQuery, { kindOf, saturation: { form } }: Ontology): FlatQuery {
  const values = new Set(
    query.atoms.flatMap(({ iri, object }) => (kindOf(iri) === 'dataProperty' ? (object ?? []) : [])),
  );
  const unnamed = form.rules.length > 0 ? existentialsOf(query) : [];
  return substitute(query, (slot) => {
    if (!isVariable(slot)) return slot;
    const term: Term = values.has(slot)
      ? { kind: 'literal', value: (unnamed.includes(slot) ? UNNAMED : '') + slot, datatype: UNKNOWN_VALUE }
      : blank((unnamed.includes(slot) ? UNNAMED : FROZEN) + slot);
    return termKey(term);
  });
}

const factsOf = ({ atoms }: FlatQuery): Fact[] =>
  atoms.map(({ iri, subject, object }) => {
    const individual = termFromKey(subject) as Individual;
    return object === undefined
      ? classFact(namedClass(iri), individual)
      : propertyFact(iri, individual, termFromKey(object));
  });

/** Two terms that functionality or a key makes the same, the first of them frozen. */
function merger(kb: InMemoryKb): readonly [Slot, Slot] | undefined {
  for (const key of kb.graph.nodes.keys())
    if (isFrozen(key) && kb.representativeOf(key) !== key) return [key, kb.representativeOf(key)];
  const groups = [...violationsIn(kb.graph, kb.names)].flatMap(([kind, , ...objects]) =>
    kind === 'functional' ? [objects] : [],
  );
  for (const key of kb.ontology.constraints)
    if (key.kind === 'key' && kb.modelStatus !== 'inconsistent') groups.push(...kb.solve(twinBlocks(key, kb)));
  for (const group of groups) {
    const frozen = group.find(isFrozen);
    const other = group.find((key) => key !== frozen);
    if (frozen && other) return [frozen, other];
  }
  return undefined;
}

/** For each operator, those that imply it between the same two terms. */
const IMPLIED_BY: Record<Operator, readonly Operator[]> = {
  '=': ['='],
  '!=': ['!=', '<', '>'],
  '<': ['<'],
  '<=': ['<=', '<', '='],
  '>': ['>'],
  '>=': ['>=', '>', '='],
};

/** Compares frozen terms by what the query says of them: `x > 5` shows `x > 3`. */
function comparerOf({ comparisons }: FlatQuery): Comparer {
  const known = comparisons.flatMap((one) => [
    one,
    { operator: MIRRORED[one.operator], left: one.right, right: one.left },
  ]);
  const compare: Comparer = (operator, left, right) => {
    if (!isFrozen(left))
      return isFrozen(right) ? compare(MIRRORED[operator], right, left) : compareKeys(operator, left, right);
    if (operator === '!=' && (compare('<', left, right) || compare('>', left, right))) return true;
    return known.some((fact) => {
      if (fact.left !== left) return false;
      if (fact.right === right) return IMPLIED_BY[operator].includes(fact.operator);
      const direction = operator[0] as Operator;
      const isBound =
        (direction === '<' || direction === '>') && [direction, '='].includes(fact.operator[0] as Operator);
      return isBound && !isFrozen(fact.right) && !isFrozen(right) && compareKeys(direction, fact.right, right);
    });
  };
  return compare;
}

/** The query's canonical model, after all mergers. Undefined if it has none, so that the query has no answers. */
function chase(query: FlatQuery, ontology: Ontology): { kb: InMemoryKb; frozen: FlatQuery } | undefined {
  for (let frozen = freeze(query, ontology); ;) {
    const differ = ({ operator, left, right }: FlatQuery['comparisons'][number]): boolean =>
      left === right
        ? ['!=', '<', '>'].includes(operator)
        : !isFrozen(left) && !isFrozen(right) && !compareKeys(operator, left, right);
    if (frozen.atoms.some(({ subject }) => isValue(subject)) || frozen.comparisons.some(differ)) return undefined;
    const kb = new InMemoryKb(ontology, factsOf(frozen));
    const pair = merger(kb);
    if (!pair) return isRefuted(kb, frozen) ? undefined : { kb, frozen };
    frozen = substitute(frozen, (slot) => (slot === pair[0] ? pair[1] : slot));
  }
}

const isRefuted = (kb: InMemoryKb, frozen: FlatQuery): boolean =>
  kb.modelStatus === 'inconsistent' ||
  kb.ontology.constraints.filter(isQueryConstraint).some((one) => kb.violates(one, comparerOf(frozen)));

/** Whether every answer to `queries` is one to `containers`, on any facts that are consistent with the axioms. */
export function isContained(
  queries: readonly FlatQuery[],
  containers: readonly FlatQuery[],
  ontology: Ontology,
): boolean {
  return queries.every((query) => {
    const chased = chase(query, ontology);
    if (!chased) return true;
    const { kb, frozen } = chased;
    return kb
      .answers(containers, comparerOf(frozen))
      .some((row) => row.every((key, at) => key === kb.representativeOf(frozen.head[at]!)));
  });
}

/** Why "no" may be wrong. Frozen values have no order and no datatype of their own. */
export function containmentIncompleteness(
  queries: readonly FlatQuery[],
  containers: readonly FlatQuery[],
  ontology: Ontology,
): Incompleteness[] {
  const compares = queries.some(({ comparisons }) => comparisons.length > 0);
  const isValueJoin = ({ atoms }: FlatQuery): boolean =>
    atoms.some(
      (atom) =>
        atom.range ??
        (ontology.kindOf(atom.iri) === 'dataProperty' &&
          atoms.some((other) => other.iri !== atom.iri && slotsOf(other).includes(atom.object!))),
    );
  const hasRanges = ontology.parts.some(({ axiom }) => axiom.kind === 'dataRange');
  const comparesTypedValues = hasRanges && containers.some(({ comparisons }) => comparisons.length > 0);
  const tests = rangesTestedBy(containers);
  const needsCases = ({ iri }: FlatAtom): boolean =>
    ontology.kindOf(iri) === 'dataProperty' &&
    ontology.restrictions.values.room({ property: iri, values: ValueSet.ALL }, tests) < 2;
  const { limits, roles } = ontology.saturation.form;
  const countsValues = limits.all.some(
    ({ concept, role }) => concept !== undefined && ontology.kindOf(roles.role(role).iri) === 'dataProperty',
  );
  const isDoubtful =
    queries.some(({ atoms }) => atoms.some(needsCases)) ||
    compares ||
    countsValues ||
    comparesTypedValues ||
    queries.some((query) => isValueJoin(query) && (hasRanges || query.atoms.some(({ range }) => range)));
  const names = queries.flatMap(({ atoms }) => atoms.map(({ iri }) => iri));
  const rules =
    ontology.saturation.form.rules.length > 0
      ? ontology.module(names).flatMap(({ axiom }) => (axiom.kind === 'rule' ? axiom : []))
      : [];
  const computes = rules.some(({ body }) => body.some(({ kind }) => kind !== 'classAtom' && kind !== 'propertyAtom'));
  const missesRule = computes || (rules.length > 0 && queries.some((query) => existentialsOf(query).length > 0));
  return [
    ...(isDoubtful ? [incomplete('CONTAINMENT_VALUES')] : []),
    ...(missesRule ? [incomplete('CONTAINMENT_RULE')] : []),
  ];
}
