// Queries are matched against one representative for each set of equal names. This is what they need beyond that.
import { role } from '../logic/concepts.ts';
import { incomplete, type Incompleteness } from '../logic/incompleteness.ts';
import { isBlank, isValue, OWL_NOTHING } from '../logic/terms.ts';
import { walk } from '../reasoner/fragment/support.ts';
import { type Identities, namesListedBy } from '../reasoner/fragment/identities.ts';
import type { Ontology } from '../reasoner/ontology.ts';
import { type Block, equal, type Formula, isUniversal, join, scan, union, variablesOf } from './algebra.ts';
import { type FlatComparison, type FlatQuery, isVariable, type Slot } from './flatten.ts';
import type { PredicateIndex } from './predicate-index.ts';

/** SQLite unites at most 500 selects. */
const MAX_DIFFERENT = 400;

const DIFFERENCE = incomplete('DIFFERENCE');

const isName = (slot: Slot): boolean => !isVariable(slot) && !isValue(slot);

const hasEqualNames = ({ same, saturation }: PredicateIndex): boolean =>
  same !== undefined || saturation.form.identities.sets.length > 0;

/** Whether two names are one individual is for the facts to say. */
export const sameIndividual = (left: Slot, right: Slot, index: PredicateIndex): Formula =>
  left !== right && isName(left) && isName(right) && hasEqualNames(index)
    ? { kind: 'equal', left, right }
    : equal(left, right);

function mayBeIndividual(slot: Slot, { atoms }: FlatQuery, { saturation, all }: PredicateIndex): boolean {
  if (!isVariable(slot)) return !isValue(slot);
  const { roles } = saturation.form;
  const relatesIndividuals = (iri: string): boolean =>
    !all.some((one) => one.predicate.holds === 'values' && roles.implies(one.role!, roles.id(role(iri))));
  return atoms.some(({ iri, subject, object }) => subject === slot || (object === slot && relatesIndividuals(iri)));
}

const comparesIndividuals = ({ left, right }: FlatComparison, query: FlatQuery, index: PredicateIndex): boolean =>
  [left, right].every((slot) => mayBeIndividual(slot, query, index));

/** The DifferentIndividuals axioms that say more than unique names do, as far as one statement can hold them. */
function statedDifferences({ differences, uniqueNames }: Identities): { lists: string[][]; isCut: boolean } {
  let size = 0;
  const all = differences.map(namesListedBy).filter((keys) => !uniqueNames || keys.some(isBlank));
  const lists = all.filter(({ length }) => (size += length) <= MAX_DIFFERENT);
  return { lists, isCut: lists.length < all.length };
}

/** The names that `!=` may find among all individuals, although no fact names them. */
export const namesToldApart = ({ comparisons }: FlatQuery, { saturation }: PredicateIndex): Slot[] =>
  comparisons.some(({ operator, isCertain }) => operator === '!=' && isCertain)
    ? statedDifferences(saturation.form.identities).lists.flat()
    : [];

/** Whether a variable ranges over all individuals, and no scan of facts holds it to some. */
function rangesOverAll(formula: Formula, bound: ReadonlySet<Slot> = new Set()): boolean {
  if (formula.kind === 'union') return formula.branches.some((branch) => rangesOverAll(branch, bound));
  if (formula.kind !== 'join')
    return isUniversal(formula) && isVariable(formula.subject) && !bound.has(formula.subject);
  const scanned = formula.parts.flatMap((part) =>
    part.kind === 'scan' && !part.universal ? [...variablesOf(part)] : [],
  );
  return formula.parts.some((part) => rangesOverAll(part, bound.union(new Set(scanned))));
}

/** The names in DifferentIndividuals axioms that the blocks miss, unless they have facts. */
export const namesNeedingFacts = (blocks: readonly Block[], { differences }: Identities): string[] =>
  (differences.length > 0 ? blocks : [])
    .filter(({ body }) => rangesOverAll(body))
    .flatMap(({ individuals }) => [...new Set(differences.flatMap(namesListedBy)).difference(new Set(individuals))]);

function inDisjointClasses(x: Slot, y: Slot, index: PredicateIndex): Formula[] {
  const members = index.all.flatMap(({ id, context }) =>
    [...(context?.sides ?? [])].map(([group, side]) => ({ group, side, id })),
  );
  return [...Map.groupBy(members, ({ group }) => group).values()].flatMap((group) =>
    [...new Set(group.map(({ side }) => side))].map((side) => {
      const [own, others] = [true, false].map((isOwn) =>
        group.filter((one) => (one.side === side) === isOwn).map(({ id }) => id),
      );
      return join([scan(own!, x), scan(others!, y)]);
    }),
  );
}

/** Undefined where comparing the terms themselves is right. `number` tells the comparison from the query's others. */
export function individualsCompared(
  comparison: FlatComparison,
  number: number,
  query: FlatQuery,
  index: PredicateIndex,
): Formula | undefined {
  const { identities } = index.saturation.form;
  const { operator, left, right, isCertain } = comparison;
  if (!['=', '!='].includes(operator)) return undefined;
  if (!hasEqualNames(index) && identities.uniqueNames && statedDifferences(identities).lists.length === 0)
    return undefined;
  if (!comparesIndividuals(comparison, query, index)) return undefined;
  if (operator === '=') return sameIndividual(left, right, index);
  // Through a variable, a name stands for its representative.
  const [x, y] = [left, right].map((slot, at) => (isVariable(slot) ? slot : `?#d${number}.${at}`)) as [Slot, Slot];
  const differ: Formula = { kind: 'compare', operator, left: x, right: y };
  const among = (slot: Slot, keys: readonly string[]): Formula => union(keys.map((key) => equal(slot, key)));
  const stated = statedDifferences(identities).lists.map((keys) =>
    join([among(x, keys), among(y, keys), { ...differ, byIdentity: true }]),
  );
  const known = identities.uniqueNames || !isCertain ? [differ] : inDisjointClasses(x, y, index);
  return join([equal(x, left), equal(y, right), union([...known, ...stated])]);
}

/** Whether individuals can differ for a reason other than an axiom that says so, or two classes of single facts. */
function tellsApartOtherwise({ parts, isLite }: Ontology): boolean {
  return parts.some(({ axiom }) => {
    if (axiom.kind === 'disjointClasses') return !isLite;
    let isNegative = ['functional', 'disjointProperties', 'denial', 'rule'].includes(axiom.kind);
    walk(axiom, (concept, positive) => {
      const limits = 'bound' in concept || concept.kind === 'dataOnly' || (concept.kind === 'self' && !positive);
      isNegative ||=
        limits || (!isLite && (concept.kind === 'not' || ('iri' in concept && concept.iri === OWL_NOTHING)));
    });
    return isNegative;
  });
}

/** Why `!=` may miss individuals that differ. */
export function differenceIncompleteness(
  queries: readonly FlatQuery[],
  ontology: Ontology,
  index: PredicateIndex,
): Incompleteness[] {
  const { identities } = ontology;
  if (identities.uniqueNames) return [];
  const asks = queries.some((query) =>
    query.comparisons.some((one) => one.operator === '!=' && one.isCertain && comparesIndividuals(one, query, index)),
  );
  return asks && (statedDifferences(identities).isCut || tellsApartOtherwise(ontology)) ? [DIFFERENCE] : [];
}
