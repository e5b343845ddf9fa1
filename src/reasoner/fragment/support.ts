import { concatenated } from '../../logic/collections.ts';
import {
  type Concept,
  conjunctsOf,
  inverseOf,
  isAnyValue,
  isNothing,
  isThing,
  namedClass,
  NOTHING,
  or,
  partsOf,
  role,
  type Role,
  some,
  THING,
} from '../../logic/concepts.ts';
import { incomplete, type Incompleteness } from '../../logic/incompleteness.ts';
import type { Axiom, Characteristic } from '../../logic/statements.ts';
import { type Iri, termKey } from '../../logic/terms.ts';
import { type KindOf, namesUsedIn } from '../../logic/uses.ts';
import { atLeastOne, type Definitions, HornPart, isPlain, isTopProperty, TOP_PROPERTY } from './horn.ts';
import { scopeOf } from './unrecognized.ts';
import { splitRule } from './rules.ts';

/** The forms that the reasoner takes. Their class expressions come from `HornPart`. */
export type HornAxiom =
  | Extract<Axiom, { kind: 'subClassOf' | 'subPropertyOf' | 'propertyChain' | 'dataRange' | 'rule' }>
  | { readonly kind: 'disjointClasses'; readonly concepts: readonly Concept[] }
  | { readonly kind: 'disjointProperties'; readonly roles: readonly Role[] }
  | { readonly kind: 'functional'; readonly role: Role }
  | IntegrityConstraint;

/** A constraint that is checked by a query, and from which nothing is derived. */
export type IntegrityConstraint = Extract<Axiom, { kind: 'key' | 'denial' | 'epistemicConstraint' }>;

export const isIntegrityConstraint = (axiom: HornAxiom): axiom is IntegrityConstraint =>
  axiom.kind === 'key' || axiom.kind === 'denial' || axiom.kind === 'epistemicConstraint';

/** What the reasoner makes of an axiom: consequences that, if nothing is left out, are equivalent to it. */
export interface Support {
  readonly parts: readonly HornAxiom[];
  readonly leftOut: readonly Incompleteness[];
}

export interface Surroundings {
  readonly kindOf: KindOf;
  readonly definitions: Definitions;
}

const NOTHING_TO_DO: Support = { parts: [], leftOut: [] };

const unsupported = (cause: Incompleteness): Support => ({ parts: [], leftOut: [cause] });

const exactly = (...parts: HornAxiom[]): Support => ({ parts, leftOut: [] });

/** It has only class names, conjunctions and qualified existentials, as nearly all of a large ontology's have. */
export const isPlainInclusion = (axiom: Axiom | HornAxiom): boolean =>
  axiom.kind === 'subClassOf' && isPlain(axiom.sub) && isPlain(axiom.sup);

const allOf = (supports: readonly Support[]): Support => ({
  parts: concatenated(supports.map(({ parts }) => parts)),
  leftOut: [...new Set(concatenated(supports.map(({ leftOut }) => leftOut)))],
});

const disjunctsOf = (concept: Concept): readonly Concept[] =>
  concept.kind === 'or' ? concept.operands.flatMap(disjunctsOf) : [concept];

/** The role that `⊤ ⊑ concept` makes functional, if that is what it says. */
export function madeFunctionalBy(concept: Concept): Role | undefined {
  if (!('bound' in concept) || concept.bound !== 'max' || concept.count !== 1) return undefined;
  if (concept.kind === 'cardinality') return isThing(concept.filler) ? concept.role : undefined;
  return isAnyValue(concept.range) ? role(concept.property) : undefined;
}

/** Puts an inclusion into the form that shows how little it needs, so that a DL-Lite axiom is seen to be one. */
function simplest(sub: Concept, sup: Concept): HornAxiom {
  if (isThing(sub) && sup.kind === 'only') return simplest(some(inverseOf(sup.role)), sup.filler);
  if (isThing(sub) && sup.kind === 'dataOnly') return { kind: 'dataRange', property: sup.property, range: sup.range };
  if (isThing(sub) && sup.kind === 'not') return simplest(sup.operand, NOTHING);
  if (isNothing(sup) && sub.kind === 'and' && sub.operands.length === 2)
    return { kind: 'disjointClasses', concepts: sub.operands };
  return { kind: 'subClassOf', sub, sup };
}

function inclusion(sub: Concept, sup: Concept, { definitions }: Surroundings): Support {
  if (sub.kind === 'class' && sup.kind === 'class') return exactly({ kind: 'subClassOf', sub, sup });
  if (isPlain(sub) && isPlain(sup))
    return { parts: conjunctsOf(sup).map((right) => ({ kind: 'subClassOf', sub, sup: right })), leftOut: [] };
  const horn = new HornPart(definitions);
  const parts: HornAxiom[] = [];
  const rights: Concept[] = [];
  for (const conjunct of conjunctsOf(sup)) {
    const functional = isThing(sub) && madeFunctionalBy(conjunct);
    if (functional && !isTopProperty(functional.iri)) parts.push({ kind: 'functional', role: functional });
    else rights.push(...conjunctsOf(horn.right(conjunct)).filter((right) => !isThing(right)));
  }
  const trivial = isNothing(sub) || (rights.length === 0 && horn.leftOut.size === 0);
  if (trivial) return exactly(...parts);
  for (const left of disjunctsOf(horn.left(sub)))
    if (!isNothing(left)) for (const right of rights) parts.push(simplest(left, right));
  return { parts, leftOut: [...horn.leftOut] };
}

function disjointness(concepts: readonly Concept[], { definitions }: Surroundings): Support {
  const horn = new HornPart(definitions);
  const lefts = concepts.map((concept) => horn.left(concept)).filter((left) => !isNothing(left));
  return { parts: lefts.length > 1 ? [{ kind: 'disjointClasses', concepts: lefts }] : [], leftOut: [...horn.leftOut] };
}

function roleInclusion(sub: Role, sup: Role, { kindOf }: Surroundings): Support {
  if (isTopProperty(sup.iri)) return NOTHING_TO_DO;
  const parts: HornAxiom[] = [{ kind: 'subPropertyOf', sub, sup }];
  if (isTopProperty(sub.iri)) return { parts, leftOut: [TOP_PROPERTY] };
  // ∃r is about the kind of object that r has, so across kinds  r ⊑ s  does not show  ∃r ⊑ ∃s.
  const holdsValues = [sub, sup].map(({ iri }) => kindOf(iri) === 'dataProperty');
  if (holdsValues[0] !== holdsValues[1] && [sub, sup].every(({ iri }) => kindOf.isMixed?.(iri)))
    parts.push({ kind: 'subClassOf', sub: some(sub), sup: some(sup) });
  if (kindOf(sub.iri) !== 'annotationProperty' || kindOf(sup.iri) === 'annotationProperty') return exactly(...parts);
  return unsupported(incomplete('ANNOTATION_PROPERTY', 'connected'));
}

function characteristic(name: Characteristic, of: Role): Support {
  if (isTopProperty(of.iri))
    return ['symmetric', 'reflexive', 'transitive'].includes(name) ? NOTHING_TO_DO : unsupported(TOP_PROPERTY);
  switch (name) {
    case 'functional':
      return exactly({ kind: 'functional', role: of });
    case 'symmetric':
      return exactly({ kind: 'subPropertyOf', sub: of, sup: inverseOf(of) });
    case 'asymmetric':
      return exactly({ kind: 'disjointProperties', roles: [of, inverseOf(of)] });
    case 'reflexive':
      return exactly({ kind: 'subClassOf', sub: THING, sup: { kind: 'self', role: of } });
    case 'irreflexive':
      return exactly({ kind: 'subClassOf', sub: { kind: 'self', role: of }, sup: NOTHING });
    case 'transitive':
      return exactly({ kind: 'propertyChain', chain: [of, of], sup: of });
  }
}

/** Values have no properties, so for them it is a key. */
function inverseFunctional(property: Iri, { kindOf }: Surroundings): Support {
  const key = exactly({ kind: 'key', concept: THING, paths: [[role(property)]] });
  if (kindOf(property) === 'dataProperty') return key;
  const functional = characteristic('functional', role(property, true));
  return kindOf.isMixed?.(property) ? allOf([functional, key]) : functional;
}

function queryable(
  rule: IntegrityConstraint,
  concepts: readonly Concept[],
  { definitions }: Surroundings,
  scope: Incompleteness['scope'],
): Support {
  if (namesUsedIn(rule).some(isTopProperty)) return unsupported(TOP_PROPERTY);
  if (concepts.every((concept) => new HornPart(definitions).exactLeft(concept))) return exactly(rule);
  return unsupported(incomplete('CONSTRAINT_CLASS', scope));
}

/** Each item beside the first, both ways round, so that one unsupported item does not cut off the others. */
function bothWays<T>(items: readonly T[], isHub: (item: T) => boolean): [T, T][] {
  const hub = Math.max(0, items.findIndex(isHub));
  return items.toSpliced(hub, 1).flatMap((item): [T, T][] => [
    [items[hub]!, item],
    [item, items[hub]!],
  ]);
}

/** Imports and datatype definitions depend on the other axioms, and are judged by the ontology. */
export function supportOf(axiom: Axiom, around: Surroundings): Support {
  switch (axiom.kind) {
    case 'subClassOf':
      // The commonest axioms are their own part.
      if (isPlainInclusion(axiom) && axiom.sup.kind !== 'and') return exactly(axiom);
      return inclusion(axiom.sub, axiom.sup, around);
    case 'equivalentClasses': {
      const pairs = bothWays(axiom.concepts, ({ kind }) => kind === 'class');
      return allOf(pairs.map(([sub, sup]) => inclusion(sub, sup, around)));
    }
    case 'disjointClasses':
      return disjointness(axiom.concepts, around);
    case 'disjointUnion':
      return allOf([
        supportOf({ kind: 'equivalentClasses', concepts: [namedClass(axiom.iri), or(axiom.concepts)] }, around),
        disjointness(axiom.concepts, around),
      ]);
    case 'subPropertyOf':
      return roleInclusion(axiom.sub, axiom.sup, around);
    case 'equivalentProperties':
      return allOf(bothWays(axiom.roles, () => true).map(([sub, sup]) => roleInclusion(sub, sup, around)));
    case 'disjointProperties': {
      const roles = axiom.roles.filter(({ iri }) => !isTopProperty(iri));
      const leftOut = roles.length < axiom.roles.length ? [TOP_PROPERTY] : [];
      return { parts: [{ kind: 'disjointProperties', roles }], leftOut };
    }
    case 'characteristic':
      return axiom.characteristic === 'functional' && axiom.role.inverse
        ? inverseFunctional(axiom.role.iri, around)
        : characteristic(axiom.characteristic, axiom.role);
    case 'dataRange':
      return inclusion(THING, { kind: 'dataOnly', property: axiom.property, range: axiom.range }, around);
    case 'differentIndividuals': {
      // `Identities` has the rest.
      const repeats = new Set(axiom.individuals.map(termKey)).size < axiom.individuals.length;
      return repeats ? exactly({ kind: 'subClassOf', sub: THING, sup: NOTHING }) : NOTHING_TO_DO;
    }
    case 'propertyChain':
      if (axiom.chain.length === 1) return roleInclusion(axiom.chain[0]!, axiom.sup, around);
      if (isTopProperty(axiom.sup.iri)) return NOTHING_TO_DO;
      return { parts: [axiom], leftOut: axiom.chain.some(({ iri }) => isTopProperty(iri)) ? [TOP_PROPERTY] : [] };
    case 'negativeFact': {
      const edge: Concept = { kind: 'hasValue', role: role(axiom.property), value: axiom.object };
      return disjointness([{ kind: 'oneOf', individuals: [axiom.subject] }, edge], around);
    }
    case 'key':
      return queryable(axiom, [axiom.concept], around, 'merging');
    case 'denial':
      return queryable(
        axiom,
        axiom.body.atoms.flatMap((atom) => (atom.kind === 'classAtom' ? atom.concept : [])),
        around,
        'connected',
      );
    case 'rule': {
      const split = splitRule(axiom, around.kindOf, around.definitions);
      if ('code' in split) return unsupported(split);
      return allOf([exactly(...split.rules), ...split.inclusions.map(([sub, sup]) => inclusion(sub, sup, around))]);
    }
    case 'epistemicConstraint':
      return exactly(axiom);
    case 'unrecognized':
      return unsupported({ code: 'UNRECOGNIZED', scope: scopeOf(axiom, around.kindOf), detail: axiom.reason });
    case 'sameIndividuals':
    case 'declaration':
    case 'datatypeDefinition':
    case 'ontology':
    case 'import':
    case 'metadata':
      return NOTHING_TO_DO;
  }
}

/** Calls `visit` for each class expression in the axiom, with whether it is asserted (true) or tested for (false). */
export function walk(axiom: HornAxiom, visit: (concept: Concept, positive: boolean) => void): void {
  const descend = (concept: Concept, positive: boolean): void => {
    visit(concept, positive);
    // A maximum tests the neighbours for what it counts.
    if ('bound' in concept && concept.bound === 'max') return descend(atLeastOne(concept), false);
    for (const part of partsOf(concept)) descend(part, positive && concept.kind !== 'not');
  };
  if (axiom.kind === 'disjointClasses') for (const concept of axiom.concepts) descend(concept, false);
  if (axiom.kind !== 'subClassOf') return;
  descend(axiom.sub, false);
  descend(axiom.sup, true);
}

/** A Horn axiom, and the asserted one that it is part of. */
export interface Part {
  readonly axiom: HornAxiom;
  readonly origin: Axiom;
}

export const isAboutRoles = ({ kind }: HornAxiom): boolean =>
  kind === 'subPropertyOf' || kind === 'propertyChain' || kind === 'disjointProperties' || kind === 'functional';
