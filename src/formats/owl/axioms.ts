import { inverseOf, namedClass, role, type Role, some } from '../../logic/concepts.ts';
import {
  type Axiom,
  type Characteristic,
  classFact,
  type EntityKind,
  propertyFact,
  type Statement,
  subClassOf,
} from '../../logic/statements.ts';
import { type Individual, type Iri, named, RDFS } from '../../logic/terms.ts';
import type { Annotation } from './annotations.ts';
import { type Collector, tripleOf } from './collector.ts';
import { type Element, Items } from './elements.ts';
import { Expressions } from './expressions.ts';
import { readRule } from './rules.ts';
import { excerpt, type Terms } from './terms.ts';

export const ENTITIES: ReadonlyMap<string, EntityKind | 'individual'> = new Map([
  ['Class', 'class'],
  ['Datatype', 'datatype'],
  ['ObjectProperty', 'objectProperty'],
  ['DataProperty', 'dataProperty'],
  ['AnnotationProperty', 'annotationProperty'],
  ['NamedIndividual', 'individual'],
]);

export const CHARACTERISTIC_WORDS =
  /^(?:(?:Inverse)?Functional|Transitive|Symmetric|Asymmetric|Reflexive|Irreflexive)$/;

/** `word` is one of `CHARACTERISTIC_WORDS`. */
export const characteristicOf = (word: string, role: Role): Axiom =>
  word === 'InverseFunctional'
    ? { kind: 'characteristic', characteristic: 'functional', role: inverseOf(role) }
    : { kind: 'characteristic', characteristic: word.toLowerCase() as Characteristic, role };

export const chainOf = (chain: readonly Role[], sup: Role): Axiom =>
  chain.length === 1 ? { kind: 'subPropertyOf', sub: chain[0]!, sup } : { kind: 'propertyChain', chain, sup };

export function roleFact(isPositive: boolean, { iri, inverse }: Role, from: Individual, to: Individual): Statement {
  const [subject, object] = inverse ? [to, from] : [from, to];
  return { kind: isPositive ? 'propertyFact' : 'negativeFact', property: iri, subject, object };
}

function keyPaths(items: Items, read: Expressions): Role[][] {
  const step = (from: Items): Role[] => [from.at('DataProperty') ? role(read.dataProperty(from)) : read.role(from)];
  // The functional syntax has two lists in brackets, and OWL/XML one without.
  const group = (): Role[][] => items.inside('properties', (inner) => inner.many(0, () => step(inner)));
  const paths = items.many(0, () => (items.at('') ? group() : [step(items)])).flat();
  if (paths.length === 0) throw items.unexpected('a property');
  return paths;
}

function logicalAxiom(items: Items, read: Expressions): Statement | undefined {
  const { name } = items.element;
  const anyRole = (): Role => (name.includes('Data') ? role(read.dataProperty(items)) : read.role(items));
  switch (name) {
    case 'SubClassOf':
      return subClassOf(read.concept(items), read.concept(items));
    case 'EquivalentClasses':
      return { kind: 'equivalentClasses', concepts: read.concepts(items, 2) };
    case 'DisjointClasses':
      return { kind: 'disjointClasses', concepts: read.concepts(items, 2) };
    case 'DisjointUnion': {
      const [iri, concepts] = [items.name('a class', 'Class'), read.concepts(items, 1)];
      if (concepts.length > 1) return { kind: 'disjointUnion', iri, concepts };
      return { kind: 'equivalentClasses', concepts: [namedClass(iri), ...concepts] };
    }
    case 'SubObjectPropertyOf':
    case 'SubDataPropertyOf': {
      const chain = items.at('ObjectPropertyChain')
        ? items.inside('a chain', (inner) => inner.many(1, () => read.role(inner)))
        : [anyRole()];
      return chainOf(chain, anyRole());
    }
    case 'EquivalentObjectProperties':
    case 'EquivalentDataProperties':
      return { kind: 'equivalentProperties', roles: items.many(2, anyRole) };
    case 'DisjointObjectProperties':
    case 'DisjointDataProperties':
      return { kind: 'disjointProperties', roles: items.many(2, anyRole) };
    case 'InverseObjectProperties':
      return { kind: 'equivalentProperties', roles: [anyRole(), inverseOf(anyRole())] };
    case 'ObjectPropertyDomain':
    case 'DataPropertyDomain':
      return subClassOf(some(anyRole()), read.concept(items));
    case 'ObjectPropertyRange':
      return subClassOf(some(inverseOf(anyRole())), read.concept(items));
    case 'DataPropertyRange':
      return { kind: 'dataRange', property: read.dataProperty(items), range: read.range(items) };
    case 'FunctionalDataProperty':
      return characteristicOf('Functional', anyRole());
    case 'DatatypeDefinition':
      return { kind: 'datatypeDefinition', iri: items.name('a datatype', 'Datatype'), range: read.range(items) };
    case 'HasKey':
      return { kind: 'key', concept: read.concept(items), paths: keyPaths(items, read) };
    case 'SameIndividual':
      return { kind: 'sameIndividuals', individuals: items.many(2, () => items.individual()) };
    case 'DifferentIndividuals':
      return { kind: 'differentIndividuals', individuals: items.many(2, () => items.individual()) };
    case 'ClassAssertion':
      return classFact(read.concept(items), items.individual());
    case 'ObjectPropertyAssertion':
    case 'NegativeObjectPropertyAssertion':
      return roleFact(name === 'ObjectPropertyAssertion', anyRole(), items.individual(), items.individual());
    case 'NegativeDataPropertyAssertion':
      return { ...propertyFact(read.dataProperty(items), items.individual(), items.literal()), kind: 'negativeFact' };
    default: {
      const word = name.replace(/ObjectProperty$/, '');
      return word !== name && CHARACTERISTIC_WORDS.test(word) ? characteristicOf(word, anyRole()) : undefined;
    }
  }
}

/** Turns the children of an `Ontology` element into statements, one at a time. */
export class OntologyBuilder {
  readonly #collector: Collector;
  readonly #terms: Terms;
  readonly #read: Expressions;
  readonly #annotations: Annotation[] = [];

  constructor(collector: Collector, terms: Terms) {
    this.#collector = collector;
    this.#terms = terms;
    this.#read = new Expressions(collector.knownProperties);
  }

  add(element: Element): void {
    const items = new Items(element, this.#terms);
    if (element.name === 'Import') this.#collector.add({ kind: 'import', iri: items.name('an IRI') });
    else if (element.name === 'Annotation') this.#annotations.push(items.annotation());
    else this.#axiom(items, items.annotations());
    items.end();
    if (this.#read.standIns.size > 0) this.#read.standIns.clear();
  }

  close(iri: Iri | undefined, version: Iri | undefined): void {
    this.#collector.ontology(iri, version, this.#annotations);
  }

  #axiom(items: Items, annotations: readonly Annotation[]): void {
    const collector = this.#collector;
    const { name } = items.element;
    const property = (): Iri => {
      const iri = items.annotationProperty();
      collector.annotationProperties.add(iri);
      return iri;
    };
    switch (name) {
      case 'Declaration':
        items.inside('an entity, such as Class(…)', (inner) => {
          const entity = ENTITIES.get(inner.element.name);
          if (entity) collector.declare(entity, inner.name('an IRI'), annotations);
          return entity;
        });
        return;
      case 'AnnotationAssertion': {
        const [property, subject] = [items.annotationProperty(), items.individual()];
        return collector.annotate(subject, { property, value: items.annotationValue(), annotations });
      }
      case 'DataPropertyAssertion': {
        const [predicate, subject, next] = [this.#read.dataProperty(items), items.individual(), items.peek()];
        if (next?.kind !== 'opaque' || typeof next.fault === 'string')
          return collector.add(propertyFact(predicate, subject, items.literal()), annotations);
        return collector.keepIllTyped({ subject, predicate, object: items.annotationValue() }, next.fault, annotations);
      }
      case 'SubAnnotationPropertyOf':
        return collector.add(chainOf([role(property())], role(property())), annotations);
      case 'AnnotationPropertyDomain':
      case 'AnnotationPropertyRange': {
        const predicate = RDFS + (name === 'AnnotationPropertyDomain' ? 'domain' : 'range');
        return collector.keep(tripleOf(named(property()), predicate, named(items.name('an IRI'))), annotations);
      }
      default: {
        const statement = name === 'DLSafeRule' ? readRule(items, this.#read) : logicalAxiom(items, this.#read);
        if (!statement) throw this.#terms.error(`${excerpt(name)} is not an axiom of OWL 2`, items.element);
        collector.addWith(this.#read.standIns, statement, annotations);
      }
    }
  }
}
