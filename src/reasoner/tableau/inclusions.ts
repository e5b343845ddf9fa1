// What each kind of axiom says, as inclusions between classes and between roles.
import { type Concept, inverseOf, namedClass, not, NOTHING, or, role, THING } from '../../logic/concepts.ts';
import type { Axiom } from '../../logic/statements.ts';
import type { Individual } from '../../logic/terms.ts';
import { isTopProperty } from '../fragment/horn.ts';

export type Inclusion = readonly [sub: Concept, sup: Concept];

export type RoleInclusion = Extract<Axiom, { kind: 'subPropertyOf' | 'propertyChain' }>;

export const only = (individual: Individual): Concept => ({ kind: 'oneOf', individuals: [individual] });

/** Each beside the first that is a hub, both ways round. */
function equated(concepts: readonly Concept[]): Inclusion[] {
  const hub = concepts.find(({ kind }) => kind === 'class') ?? concepts[0]!;
  return concepts.flatMap((one): Inclusion[] =>
    one === hub
      ? []
      : [
          [hub, one],
          [one, hub],
        ],
  );
}

/** Without disjointness, differences and keys, which the tableau treats in their own ways. */
export function inclusionsOf(axiom: Axiom): Inclusion[] {
  switch (axiom.kind) {
    case 'subClassOf':
      return [[axiom.sub, axiom.sup]];
    case 'equivalentClasses':
      return equated(axiom.concepts);
    case 'disjointUnion':
      return equated([namedClass(axiom.iri), or(axiom.concepts)]);
    case 'sameIndividuals':
      return equated(axiom.individuals.map(only));
    case 'dataRange':
      return [[THING, { kind: 'dataOnly', property: axiom.property, range: axiom.range }]];
    case 'negativeFact':
      return [[only(axiom.subject), not({ kind: 'hasValue', role: role(axiom.property), value: axiom.object })]];
    case 'characteristic':
      if (axiom.characteristic === 'functional')
        return [[THING, { kind: 'cardinality', bound: 'max', count: 1, role: axiom.role, filler: THING }]];
      if (axiom.characteristic === 'reflexive') return [[THING, { kind: 'self', role: axiom.role }]];
      return axiom.characteristic === 'irreflexive' ? [[{ kind: 'self', role: axiom.role }, NOTHING]] : [];
    default:
      return [];
  }
}

function statedBy(axiom: Axiom): RoleInclusion[] {
  switch (axiom.kind) {
    case 'subPropertyOf':
      return [axiom];
    case 'propertyChain':
      return [axiom.chain.length > 1 ? axiom : { kind: 'subPropertyOf', sub: axiom.chain[0]!, sup: axiom.sup }];
    case 'equivalentProperties':
      return axiom.roles.map((sub, at, all) => ({ kind: 'subPropertyOf', sub, sup: all[(at + 1) % all.length]! }));
    case 'characteristic':
      if (axiom.characteristic === 'transitive')
        return [{ kind: 'propertyChain', chain: [axiom.role, axiom.role], sup: axiom.role }];
      return axiom.characteristic === 'symmetric'
        ? [{ kind: 'subPropertyOf', sub: axiom.role, sup: inverseOf(axiom.role) }]
        : [];
    default:
      return [];
  }
}

/** Those into a top property say nothing. */
export const roleInclusionsOf = (axiom: Axiom): RoleInclusion[] =>
  statedBy(axiom).filter(({ sup }) => !isTopProperty(sup.iri));
