import {
  and,
  ANY_VALUE,
  type Bound,
  type Concept,
  type DataRange,
  type Facet,
  inverseOf,
  namedClass,
  not,
  or,
  role,
  type Role,
  THING,
} from '../../logic/concepts.ts';
import { type Iri, named, OWL, RDF_TYPE } from '../../logic/terms.ts';
import { describeRange, type Node } from '../rdf/describe.ts';
import type { Items } from './elements.ts';

const BOUNDS: Readonly<Record<string, Bound>> = { Min: 'min', Max: 'max', Exact: 'exactly' };

/** Reads class expressions, data ranges and property expressions out of elements. */
export class Expressions {
  /** Restrictions on several properties, which the logic has no form for, by the class names that stand in for them. */
  readonly standIns = new Map<Iri, Node>();
  readonly #properties: Set<Iri>;

  constructor(properties: Set<Iri>) {
    this.#properties = properties;
  }

  #property(items: Items, expected: string, entity: string): Iri {
    const iri = items.name(expected, entity);
    this.#properties.add(iri);
    return iri;
  }

  dataProperty(items: Items): Iri {
    return this.#property(items, 'a data property', 'DataProperty');
  }

  role(items: Items): Role {
    const expected = 'an object property';
    if (items.at('ObjectInverseOf')) return items.inside(expected, (inner) => inverseOf(this.role(inner)));
    return role(this.#property(items, expected, 'ObjectProperty'));
  }

  range(items: Items): DataRange {
    if (items.atExpression('Datatype')) return items.inside('a data range', (inner) => this.#range(inner));
    return { kind: 'datatype', iri: items.name('a data range', 'Datatype') };
  }

  #range(items: Items): DataRange | undefined {
    const { name } = items.element;
    switch (name) {
      case 'DataIntersectionOf':
      case 'DataUnionOf': {
        const operands = items.many(1, () => this.range(items));
        return operands.length > 1 ? { kind: name === 'DataUnionOf' ? 'dataOr' : 'dataAnd', operands } : operands[0];
      }
      case 'DataComplementOf':
        return { kind: 'dataNot', operand: this.range(items) };
      case 'DataOneOf':
        return { kind: 'dataOneOf', values: items.many(1, () => items.literal()) };
      case 'DatatypeRestriction': {
        const datatype = items.name('a datatype', 'Datatype');
        const facet = (): Facet => ({ facet: items.name('a facet'), value: items.literal() });
        return { kind: 'facets', datatype, facets: items.many(1, facet) };
      }
      default:
        return undefined;
    }
  }

  concept(items: Items): Concept {
    if (items.atExpression('Class')) return items.inside('a class expression', (inner) => this.#concept(inner));
    return namedClass(items.name('a class expression', 'Class'));
  }

  concepts(items: Items, least: number): Concept[] {
    return items.many(least, () => this.concept(items));
  }

  #concept(items: Items): Concept | undefined {
    switch (items.element.name) {
      case 'ObjectSomeValuesFrom':
        return { kind: 'some', role: this.role(items), filler: this.concept(items) };
      case 'ObjectIntersectionOf':
        return and(this.concepts(items, 1));
      case 'ObjectUnionOf':
        return or(this.concepts(items, 1));
      case 'ObjectComplementOf':
        return not(this.concept(items));
      case 'ObjectOneOf':
        return { kind: 'oneOf', individuals: items.many(1, () => items.individual()) };
      case 'ObjectAllValuesFrom':
        return { kind: 'only', role: this.role(items), filler: this.concept(items) };
      case 'ObjectHasValue':
        return { kind: 'hasValue', role: this.role(items), value: items.individual() };
      case 'ObjectHasSelf':
        return { kind: 'self', role: this.role(items) };
      case 'DataHasValue':
        return { kind: 'hasValue', role: role(this.dataProperty(items)), value: items.literal() };
      case 'DataSomeValuesFrom':
        return this.#dataRestriction(items, 'dataSome');
      case 'DataAllValuesFrom':
        return this.#dataRestriction(items, 'dataOnly');
      default:
        return this.#cardinality(items);
    }
  }

  #dataRestriction(items: Items, kind: 'dataSome' | 'dataOnly'): Concept {
    const property = this.dataProperty(items);
    const properties = [property];
    while (items.left > 1) properties.push(this.dataProperty(items));
    const range = this.range(items);
    if (properties.length === 1) return { kind, property, range };
    const standIn = `urn:ontolite:restriction:${this.standIns.size}`;
    this.standIns.set(standIn, {
      kind: 'description',
      pairs: [
        [RDF_TYPE, named(`${OWL}Restriction`)],
        [`${OWL}onProperties`, { kind: 'list', items: properties.map(named) }],
        [OWL + (kind === 'dataSome' ? 'someValuesFrom' : 'allValuesFrom'), describeRange(range)],
      ],
    });
    return namedClass(standIn);
  }

  #cardinality(items: Items): Concept | undefined {
    const [, sort, word = ''] = /^(Object|Data)(Min|Max|Exact)Cardinality$/.exec(items.element.name) ?? [];
    const bound = BOUNDS[word];
    if (!bound) return undefined;
    const count = items.count();
    if (sort === 'Object') {
      const role = this.role(items);
      return { kind: 'cardinality', bound, count, role, filler: items.left > 0 ? this.concept(items) : THING };
    }
    const property = this.dataProperty(items);
    return { kind: 'dataCardinality', bound, count, property, range: items.left > 0 ? this.range(items) : ANY_VALUE };
  }
}
