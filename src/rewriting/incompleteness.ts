import { connectedGroups, reachable } from '../logic/collections.ts';
import { isNothing, role } from '../logic/concepts.ts';
import { incomplete, type Incompleteness } from '../logic/incompleteness.ts';
import { mayTestDifference, type Rule } from '../logic/rules.ts';
import { type Iri, isValue, type Literal, OWL_NOTHING, termFromKey } from '../logic/terms.ts';
import { namesUsedIn } from '../logic/uses.ts';
import { ValueSet } from '../logic/values/sets/value-set.ts';
import { valuesOf } from '../reasoner/fragment/data-ranges.ts';
import { type HornAxiom, walk } from '../reasoner/fragment/support.ts';
import type { Ontology } from '../reasoner/ontology.ts';
import type { Existential } from '../reasoner/saturation/concept-table.ts';
import type { NormalForm } from '../reasoner/saturation/normal-form.ts';
import { inverse, type RoleId } from '../reasoner/saturation/roles.ts';
import type { PropertyRange } from '../reasoner/value-cases.ts';
import { existentialsOf, type FlatAtom, type FlatQuery, isVariable, type Slot, slotsOf } from './flatten.ts';

const CHAINS = incomplete('UNNAMED_CHAIN');
const FEW_VALUES = incomplete('QUERY_FEW_VALUES');
const DATATYPE_CASES = incomplete('QUERY_DATATYPE_CASES');
const HIDDEN_VALUES = incomplete('UNNAMED_VALUES');

const generatedIn = (form: NormalForm): Existential[] => [...form.generating].map((id) => form.entry(id).successor!);

/** Which ways the paths of a role can run along the edges that lead to anonymous individuals. */
class Directions {
  readonly #form: NormalForm;
  readonly #links: readonly RoleId[];

  constructor(form: NormalForm, generated: readonly Existential[]) {
    this.#form = form;
    const links = new Set(generated.map((link) => link.role));
    // Merging can give a link the roles of any other that is counted, in either direction.
    const counted = form.counts ? [...links].filter((link) => form.limits.count(link)) : [];
    if (counted.length > 0) links.add(form.roles.conjunction(counted.flatMap((link) => [link, inverse(link)])));
    this.#links = [...links];
  }

  /** Whether a path of the role can step from an anonymous individual to its parent. */
  climbs(along: RoleId): boolean {
    const { chains, roles } = this.#form;
    const letters = chains.automaton(along).transitions.flat();
    return letters.some((letter) => this.#links.some((link) => roles.implies(inverse(link), letter.role)));
  }

  /** Whether one can go down an edge, and later come back up it. */
  returns(along: RoleId): boolean {
    const { chains, roles } = this.#form;
    const { transitions } = chains.automaton(along);
    return transitions.flat().some((down) => {
      const later = [...reachable([down.to], (state) => transitions[state]!.map(({ to }) => to))].flatMap(
        (state) => transitions[state]!,
      );
      return this.#links.some(
        (link) => roles.implies(link, down.role) && later.some((up) => roles.implies(inverse(link), up.role)),
      );
    });
  }
}

/**
 * Paths into the anonymous part are followed downwards, each on its own. That finds every match where the variables
 * that may be anonymous form a tree, and no edge of it could be matched upwards.
 */
function missesChains(query: FlatQuery, form: NormalForm, directions: Directions): boolean {
  const idOf = ({ iri }: FlatAtom): RoleId => form.roles.id(role(iri));
  const edges = query.atoms.filter(({ object }) => object !== undefined && !isValue(object));
  const composite = edges.filter((atom) => form.chains.isComposite(idOf(atom)));
  // Between named individuals, such edges are stored.
  const existentials = existentialsOf(query);
  const isUnnamed = (atom: FlatAtom): boolean => slotsOf(atom).some((slot) => existentials.includes(slot));
  if (composite.some((atom) => isUnnamed(atom) && directions.returns(idOf(atom)))) return true;
  const risky = composite.filter((atom) => directions.climbs(idOf(atom)) || directions.climbs(inverse(idOf(atom))));
  if (risky.length === 0) return false;

  const from = (slot: Slot, atom: FlatAtom): RoleId => (atom.subject === slot ? idOf(atom) : inverse(idOf(atom)));
  const across = (slot: Slot, atom: FlatAtom): Slot => (atom.subject === slot ? atom.object! : atom.subject);
  const around = (slot: Slot): FlatAtom[] => edges.filter((atom) => slotsOf(atom).includes(slot));
  const anonymous = new Set(existentials);
  const isNamed = (slot: Slot): boolean =>
    around(slot).some((atom) => !anonymous.has(across(slot, atom)) && !directions.climbs(from(slot, atom)));
  for (let named; (named = [...anonymous].find(isNamed));) anonymous.delete(named);

  const inner = (atom: FlatAtom): Slot[] => slotsOf(atom).filter((slot) => anonymous.has(slot));
  const descends = (slot: Slot, entry?: FlatAtom): boolean =>
    around(slot).every(
      (atom) => atom === entry || (!directions.climbs(from(slot, atom)) && descends(across(slot, atom), atom)),
    );
  return connectedGroups(edges, inner).some((atoms) => {
    const variables = [...new Set(atoms.flatMap(inner))];
    if (variables.length === 0 || !atoms.some((atom) => risky.includes(atom))) return false;
    const entries = atoms.filter((atom) => inner(atom).length === 1);
    if (entries.length > 1 || atoms.length - entries.length !== variables.length - 1) return true;
    return entries[0] ? !descends(inner(entries[0])[0]!, entries[0]) : !variables.some((top) => descends(top));
  });
}

/** The ranges and the single values that the atoms ask for. */
export const rangesTestedBy = (queries: readonly FlatQuery[]): PropertyRange[] =>
  queries
    .flatMap(({ atoms }) => atoms)
    .flatMap(({ iri: property, object = '', range }) => {
      if (range) return { property, values: valuesOf(range) };
      return isValue(object) ? { property, values: ValueSet.of([termFromKey(object) as Literal]) } : [];
    });

/** Why the rewriting of these queries may miss answers, whatever the facts are. */
export function rewritingIncompleteness(queries: readonly FlatQuery[], ontology: Ontology): Incompleteness[] {
  const { form } = ontology.saturation;
  const { values } = ontology.restrictions;
  const generated = ontology.isLite ? [] : generatedIn(form);
  const directions = new Directions(form, generated);
  const givesValues = (iri: Iri): boolean =>
    generated.some(({ filler }) => !form.entry(filler).range) &&
    generated.some(
      (link) =>
        form.entry(link.filler).nominal?.kind === 'literal' && form.roles.implies(link.role, form.roles.id(role(iri))),
    );

  const found = new Set<Incompleteness>();
  const tests = rangesTestedBy(queries);
  for (const { property, values: tested } of tests)
    if (values.roomFor(property, tests) === 0) found.add(tested.size === 1 ? FEW_VALUES : DATATYPE_CASES);
  for (const query of queries) {
    if (missesChains(query, form, directions)) found.add(CHAINS);
    const existentials = existentialsOf(query);
    for (const { iri, subject, object } of query.atoms) {
      if (object === undefined) continue;
      const isShared = isVariable(object) && query.atoms.filter((atom) => atom.object === object).length > 1;
      const isFree = existentials.includes(object) && !isShared;
      const isCompared = isVariable(object) && !existentials.includes(object) && !query.head.includes(object);
      const isCase = (isShared && existentials.includes(object)) || (queries.length > 1 && isCompared);
      if (isCase && values.roomFor(iri, tests) < Infinity) found.add(FEW_VALUES);
      if (isVariable(object) && !isFree && existentials.includes(subject) && givesValues(iri)) found.add(HIDDEN_VALUES);
    }
  }
  return [...found];
}

/** Whether a chain may lead from a named individual to an unnamed one and back, which gives edges that no walk finds. */
export function hasReturningChain(ontology: Ontology): boolean {
  if (ontology.isLite) return false;
  const { form } = ontology.saturation;
  const directions = form.chains.heads.length > 0 && new Directions(form, generatedIn(form));
  return !!directions && form.chains.heads.some((head) => directions.returns(head));
}

/** A chain can make one property imply another, where its other steps are loops or lead away and back. */
export function mayMissInclusions(form: NormalForm): (iri: Iri) => boolean {
  const { chains, roles, concepts } = form;
  if (chains.heads.length === 0) return () => false;
  const loops = concepts.entries.flatMap(({ told }) => (told ?? []).flatMap((sup) => form.entry(sup).loop ?? []));
  const directions = new Directions(form, generatedIn(form));
  return (iri) => {
    const id = roles.id(role(iri));
    return chains.heads.some((head) => {
      const isLetter = (one: RoleId): boolean => chains.isStep(one, head) || chains.isStep(inverse(one), head);
      const isInvolved = isLetter(id) || roles.implies(head, id) || roles.implies(inverse(head), id);
      return isInvolved && (loops.some(isLetter) || directions.returns(head));
    });
  };
}

/** Whether two individuals may be unable to be one because of it. */
function isNegative(axiom: HornAxiom): boolean {
  if (axiom.kind === 'rule') return namesUsedIn({ ...axiom, body: [] }).includes(OWL_NOTHING);
  let negates = !['subClassOf', 'subPropertyOf', 'propertyChain', 'dataRange', 'key'].includes(axiom.kind);
  walk(
    axiom,
    (concept) => (negates ||= isNothing(concept) || 'bound' in concept || ['not', 'dataOnly'].includes(concept.kind)),
  );
  return negates;
}

/** Why the body of a rule may hold of named individuals without being matched. */
export function ruleIncompleteness(rule: Rule, ontology: Ontology): Incompleteness[] {
  const mayDiffer =
    !ontology.identities.uniqueNames &&
    mayTestDifference(rule) &&
    ontology.parts.some(({ axiom }) => isNegative(axiom));
  return mayDiffer ? [incomplete('RULE_DIFFERENCE')] : [];
}
