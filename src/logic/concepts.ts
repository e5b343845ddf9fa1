import { concatenated } from './collections.ts';
import { type Individual, type Iri, type Literal, OWL_NOTHING, OWL_THING, RDFS_LITERAL, type Term } from './terms.ts';

/** A property of any kind, or the inverse of an object property. */
export interface Role {
  readonly iri: Iri;
  readonly inverse: boolean;
}

export interface Facet {
  readonly facet: Iri;
  readonly value: Literal;
}

export type DataRange =
  | { readonly kind: 'datatype'; readonly iri: Iri }
  | { readonly kind: 'dataAnd' | 'dataOr'; readonly operands: readonly DataRange[] }
  | { readonly kind: 'dataNot'; readonly operand: DataRange }
  | { readonly kind: 'dataOneOf'; readonly values: readonly Literal[] }
  | { readonly kind: 'facets'; readonly datatype: Iri; readonly facets: readonly Facet[] };

export type Bound = 'min' | 'max' | 'exactly';

/**
 * Any OWL 2 class expression, supported or not, so that what is refused can be named and kept.
 * `some` and `cardinality` with the filler ⊤ leave open whether the property relates individuals or holds values.
 */
export type Concept =
  | { readonly kind: 'class'; readonly iri: Iri }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Concept[] }
  | { readonly kind: 'not'; readonly operand: Concept }
  | { readonly kind: 'some' | 'only'; readonly role: Role; readonly filler: Concept }
  | {
      readonly kind: 'cardinality';
      readonly bound: Bound;
      readonly count: number;
      readonly role: Role;
      readonly filler: Concept;
    }
  | { readonly kind: 'self'; readonly role: Role }
  | { readonly kind: 'hasValue'; readonly role: Role; readonly value: Term }
  | { readonly kind: 'oneOf'; readonly individuals: readonly Individual[] }
  | { readonly kind: 'dataSome' | 'dataOnly'; readonly property: Iri; readonly range: DataRange }
  | {
      readonly kind: 'dataCardinality';
      readonly bound: Bound;
      readonly count: number;
      readonly property: Iri;
      readonly range: DataRange;
    };

export const role = (iri: Iri, inverse = false): Role => ({ iri, inverse });
export const inverseOf = ({ iri, inverse }: Role): Role => ({ iri, inverse: !inverse });

export const namedClass = (iri: Iri): Concept => ({ kind: 'class', iri });
export const THING: Concept = namedClass(OWL_THING);
export const NOTHING: Concept = namedClass(OWL_NOTHING);
export const ANY_VALUE: DataRange = { kind: 'datatype', iri: RDFS_LITERAL };

export const isThing = (concept: Concept): boolean => concept.kind === 'class' && concept.iri === OWL_THING;
export const isNothing = (concept: Concept): boolean => concept.kind === 'class' && concept.iri === OWL_NOTHING;
export const isAnyValue = (range: DataRange): boolean => range.kind === 'datatype' && range.iri === RDFS_LITERAL;

export const some = (role: Role, filler: Concept = THING): Concept => ({ kind: 'some', role, filler });
export const not = (operand: Concept): Concept => ({ kind: 'not', operand });

export const and = (operands: readonly Concept[]): Concept =>
  operands.length > 1 ? { kind: 'and', operands } : (operands[0] ?? THING);

export const or = (operands: readonly Concept[]): Concept =>
  operands.length > 1 ? { kind: 'or', operands } : (operands[0] ?? NOTHING);

/** The class expressions directly inside this one. */
export function partsOf(concept: Concept): readonly Concept[] {
  switch (concept.kind) {
    case 'and':
    case 'or':
      return concept.operands;
    case 'not':
      return [concept.operand];
    case 'some':
    case 'only':
    case 'cardinality':
      return [concept.filler];
    default:
      return [];
  }
}

export const conjunctsOf = (concept: Concept): readonly Concept[] =>
  concept.kind === 'and' ? concatenated(concept.operands.map(conjunctsOf)) : [concept];

/** Itself, and all its parts at any depth. */
export const conceptsWithin = (concept: Concept): Concept[] => [concept, ...partsOf(concept).flatMap(conceptsWithin)];
