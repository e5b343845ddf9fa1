// The oracle shares no logic with the product: from src it takes only types and constructors.
import { and, type Concept, inverseOf, not, NOTHING, role, type Role, some, THING } from '../../src/logic/concepts.ts';
import { type Body, type QueryTerm, termsOf } from '../../src/logic/queries.ts';
import type { RuleAtom } from '../../src/logic/rules.ts';
import type { Characteristic, Statement } from '../../src/logic/statements.ts';
import type { Individual, Iri } from '../../src/logic/terms.ts';

/** The few forms to which every statement reduces. A role inclusion is a chain of one. */
export type Rule =
  | { readonly kind: 'inclusion'; readonly sub: Concept; readonly sup: Concept }
  | { readonly kind: 'member'; readonly concept: Concept; readonly individual: Individual }
  | { readonly kind: 'chain'; readonly chain: readonly Role[]; readonly sup: Role }
  | { readonly kind: 'disjoint'; readonly first: Role; readonly second: Role }
  | { readonly kind: 'functional'; readonly role: Role }
  | { readonly kind: 'key'; readonly concept: Concept; readonly paths: readonly (readonly Role[])[] }
  | { readonly kind: 'denial'; readonly body: Body }
  | Extract<Statement, { kind: 'rule' }>
  /** What is only supposed does not suspend unique names. */
  | { readonly kind: 'same' | 'supposedSame' | 'different'; readonly individuals: readonly Individual[] }
  | { readonly kind: 'noUniqueNames' };

/** Among some statements, it stands for that setting of their knowledge base. */
export const NO_UNIQUE_NAMES: Statement = { kind: 'metadata', triples: 'no unique names' };

export const termsIn = (atom: RuleAtom): readonly QueryTerm[] =>
  'terms' in atom ? atom.terms : 'term' in atom ? [atom.term] : [atom.subject, atom.object];

export const OWL = 'http://www.w3.org/2002/07/owl#';

export const outOfScope = (what: unknown): Error => new Error(`The oracle cannot handle ${JSON.stringify(what)}.`);

export const inclusion = (sub: Concept, sup: Concept): Rule => ({ kind: 'inclusion', sub, sup });
export const member = (concept: Concept, individual: Individual): Rule => ({ kind: 'member', concept, individual });
const chain = (roles: readonly Role[], sup: Role): Rule => ({ kind: 'chain', chain: roles, sup });
const disjoint = (first: Role, second: Role): Rule => ({ kind: 'disjoint', first, second });

const pairs = <T>(items: readonly T[]): [T, T][] =>
  items.flatMap((first, index) => items.slice(index + 1).map((second): [T, T] => [first, second]));

const CHARACTERISTICS: Record<Characteristic, (r: Role) => Rule> = {
  functional: (r) => ({ kind: 'functional', role: r }),
  transitive: (r) => chain([r, r], r),
  symmetric: (r) => chain([r], inverseOf(r)),
  asymmetric: (r) => disjoint(r, inverseOf(r)),
  reflexive: (r) => inclusion(THING, { kind: 'self', role: r }),
  irreflexive: (r) => inclusion({ kind: 'self', role: r }, NOTHING),
};

export const BUILT_IN_RULES = ['bottomObjectProperty', 'bottomDataProperty'].map((name) =>
  inclusion(some(role(OWL + name)), NOTHING),
);

export function rulesOf(statement: Statement): Rule[] {
  if (/owl#top(Object|Data)Property"/.test(JSON.stringify(statement))) throw outOfScope(statement);
  if (statement === NO_UNIQUE_NAMES) return [{ kind: 'noUniqueNames' }];
  switch (statement.kind) {
    case 'sameIndividuals':
      return [{ kind: 'same', individuals: statement.individuals }];
    case 'differentIndividuals':
      return [{ kind: 'different', individuals: statement.individuals }];
    case 'subClassOf':
      return [inclusion(statement.sub, statement.sup)];
    case 'equivalentClasses':
      return pairs(statement.concepts).flatMap(([c, d]) => [inclusion(c, d), inclusion(d, c)]);
    case 'disjointClasses':
      return pairs(statement.concepts).map((both) => inclusion(and(both), NOTHING));
    case 'subPropertyOf':
      return [chain([statement.sub], statement.sup)];
    case 'propertyChain':
      return [chain(statement.chain, statement.sup)];
    case 'equivalentProperties':
      return pairs(statement.roles).flatMap(([r, s]) => [chain([r], s), chain([s], r)]);
    case 'disjointProperties':
      return pairs(statement.roles).map(([r, s]) => disjoint(r, s));
    case 'characteristic':
      return [CHARACTERISTICS[statement.characteristic](statement.role)];
    case 'dataRange':
      return [inclusion(THING, { kind: 'dataOnly', property: statement.property, range: statement.range })];
    case 'classFact':
      return [member(statement.concept, statement.individual)];
    case 'propertyFact':
    case 'negativeFact': {
      const edge: Concept = { kind: 'hasValue', role: role(statement.property), value: statement.object };
      if (statement.kind === 'propertyFact') return [member(edge, statement.subject)];
      const mentioned = statement.object.kind === 'iri' ? [member(THING, statement.object)] : [];
      return [member(not(edge), statement.subject), ...mentioned];
    }
    case 'key':
      return [statement];
    case 'denial':
      return [
        statement,
        ...statement.body.atoms.flatMap(termsOf).flatMap((term) => (term.kind === 'iri' ? member(THING, term) : [])),
      ];
    case 'rule': {
      const terms = [...statement.body, ...statement.head].flatMap(termsIn);
      return [statement, ...terms.flatMap((term) => (term.kind === 'iri' ? member(THING, term) : []))];
    }
    case 'declaration':
    case 'ontology':
    case 'metadata':
      return [];
    default:
      throw outOfScope(statement);
  }
}

/** Whether the concept may stand on the left: once it holds of an element, no further fact takes that back. */
export function isPositive(concept: Concept): boolean {
  if (concept.kind === 'and' || concept.kind === 'or') return concept.operands.every(isPositive);
  if (concept.kind === 'some') return isPositive(concept.filler);
  return ['class', 'self', 'hasValue', 'dataSome'].includes(concept.kind);
}

/** Whether the concept may stand on the right: making it true takes no choice. */
function isHorn(concept: Concept): boolean {
  if (concept.kind === 'and') return concept.operands.every(isHorn);
  if (concept.kind === 'some' || concept.kind === 'only') return isHorn(concept.filler);
  if (concept.kind === 'not') return isPositive(concept.operand);
  if ('bound' in concept) {
    const filler = 'filler' in concept ? concept.filler : THING;
    return concept.bound === 'min' ? isHorn(filler) : concept.count === 1 && isPositive(filler);
  }
  return ['class', 'self', 'hasValue', 'dataSome', 'dataOnly'].includes(concept.kind);
}

export function checkRule(rule: Rule): void {
  if (rule.kind === 'inclusion' && !(isPositive(rule.sub) && isHorn(rule.sup))) throw outOfScope(rule);
  if (rule.kind === 'member' && !isHorn(rule.concept)) throw outOfScope(rule);
}

function attributesIn(concept: Concept): Iri[] {
  if ('property' in concept) return [concept.property];
  if ('operands' in concept) return concept.operands.flatMap(attributesIn);
  if ('operand' in concept) return attributesIn(concept.operand);
  if ('filler' in concept) return attributesIn(concept.filler);
  return concept.kind === 'hasValue' && concept.value.kind === 'literal' ? [concept.role.iri] : [];
}

/** The properties that hold values. A property that nothing shows to be one relates individuals. */
export function attributesOf(statements: readonly Statement[]): Set<Iri> {
  const attributes = new Set([`${OWL}bottomDataProperty`]);
  const alike: Iri[][] = [];
  for (const statement of statements) {
    if (statement.kind === 'declaration' && statement.entity === 'dataProperty') attributes.add(statement.iri);
    for (const rule of rulesOf(statement)) {
      if (rule.kind === 'inclusion') [rule.sub, rule.sup].flatMap(attributesIn).forEach((iri) => attributes.add(iri));
      if (rule.kind === 'member') attributesIn(rule.concept).forEach((iri) => attributes.add(iri));
      if (rule.kind === 'chain') alike.push([...rule.chain, rule.sup].map(({ iri }) => iri));
      if (rule.kind === 'disjoint') alike.push([rule.first.iri, rule.second.iri]);
    }
  }
  for (let size = 0; size < attributes.size;) {
    size = attributes.size;
    for (const iris of alike) if (iris.some((iri) => attributes.has(iri))) iris.forEach((iri) => attributes.add(iri));
  }
  return attributes;
}
