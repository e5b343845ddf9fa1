import {
  ANY_VALUE,
  type Concept,
  type DataRange,
  isAnyValue,
  isThing,
  type Role,
  role as roleOf,
} from '../../logic/concepts.ts';
import { argumentsOf, holdsValues, type Rule, type RuleAtom, variableIri, variablesIn } from '../../logic/rules.ts';
import type { EntityKind, Statement } from '../../logic/statements.ts';
import { type Individual, type Iri, named, RDF_TYPE, type Term, XSD } from '../../logic/terms.ts';
import { builtInKind, type KindOf, usesIn } from '../../logic/uses.ts';
import { NO_NAMES } from '../text/names.ts';
import { printStatement } from '../text/print.ts';
import type { RdfTerm } from './triples.ts';
import { canName, CARDINALITIES, CHARACTERISTICS, DECLARATIONS, expand, STATEMENT } from './vocabulary.ts';

export type Pair = readonly [predicate: Iri, object: Node];

/** A subject with its triples. Without a subject, it is a blank node of its own. */
export interface Description {
  readonly kind: 'description';
  readonly subject?: Individual;
  readonly pairs: readonly Pair[];
}

export type Node = RdfTerm | Description | { readonly kind: 'list'; readonly items: readonly Node[] };

/** What the document around a statement tells a reader. */
export interface Context {
  readonly kindOf: KindOf;
  readonly isDeclared: (iri: Iri, entity: EntityKind) => boolean;
  /** The subject of `owl:imports`. */
  readonly ontology?: Iri | undefined;
}

const pair = (verb: string, object: Node): Pair => [expand(verb), object];
const type = (name: string): Pair => [RDF_TYPE, named(expand(name))];
const anonymous = (...pairs: Pair[]): Description => ({ kind: 'description', pairs });
const list = (items: readonly Node[]): Node => ({ kind: 'list', items });
const typed = (value: string, datatype: string): Term => ({ kind: 'literal', value, datatype: XSD + datatype });
const firstKey = <T>(table: ReadonlyMap<string, T>, value: T): string =>
  table.entries().find((entry) => entry[1] === value)?.[0] ?? '';

export const declarationType = (entity: EntityKind): Term => named(expand(firstKey(DECLARATIONS, entity)));

const about = (subject: Individual | Description, ...pairs: Pair[]): Description =>
  subject.kind === 'description' ? anonymous(...subject.pairs, ...pairs) : { kind: 'description', subject, pairs };

const property = ({ iri, inverse }: Role): Individual | Description =>
  inverse ? anonymous(pair('owl:inverseOf', named(iri))) : named(iri);

const restriction = (role: Role, ...pairs: Pair[]): Description =>
  anonymous(type('owl:Restriction'), pair('owl:onProperty', property(role)), ...pairs);

function dataRange(range: DataRange): Node {
  const datatype = (...pairs: Pair[]): Node => anonymous(type('rdfs:Datatype'), ...pairs);
  switch (range.kind) {
    case 'datatype':
      return named(range.iri);
    case 'dataAnd':
      return datatype(pair('owl:intersectionOf', list(range.operands.map(dataRange))));
    case 'dataOr':
      return datatype(pair('owl:unionOf', list(range.operands.map(dataRange))));
    case 'dataNot':
      return datatype(pair('owl:datatypeComplementOf', dataRange(range.operand)));
    case 'dataOneOf':
      return datatype(pair('owl:oneOf', list(range.values)));
    case 'facets': {
      const facets = range.facets.map(({ facet, value }) => anonymous([facet, value]));
      return datatype(pair('owl:onDatatype', named(range.datatype)), pair('owl:withRestrictions', list(facets)));
    }
  }
}

/** Each with the next, for the axioms that RDF has only for two. */
const inPairs = <T>(items: readonly T[], link: (left: T, right: T) => Description): Description[] =>
  items.slice(1).map((right, index) => link(items[index] as T, right));

function disjoint(members: readonly (Individual | Description)[], verb: string, all: string): Description[] {
  if (members.length > 2) return [anonymous(type(all), pair('owl:members', list(members)))];
  return inPairs(members, (left, right) => about(left, pair(verb, right)));
}

class Describer {
  /** Datatypes that a reader would take for classes. */
  readonly undeclared = new Set<Iri>();
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  #holdsValues({ iri, inverse }: Role): boolean {
    return !inverse && this.#context.kindOf(iri) === 'dataProperty';
  }

  #filler(of: Iri, range: DataRange): Node {
    if (range.kind === 'datatype' && !this.#context.isDeclared(of, 'dataProperty')) this.#datatype(range.iri);
    return dataRange(range);
  }

  #datatype(iri: Iri): void {
    if (!builtInKind(iri) && !this.#context.isDeclared(iri, 'datatype')) this.undeclared.add(iri);
  }

  #concepts(concepts: readonly Concept[]): (Individual | Description)[] {
    return concepts.map((concept) => this.concept(concept));
  }

  concept(concept: Concept): Individual | Description {
    switch (concept.kind) {
      case 'class':
        return named(concept.iri);
      case 'and':
        return anonymous(type('owl:Class'), pair('owl:intersectionOf', list(this.#concepts(concept.operands))));
      case 'or':
        return anonymous(type('owl:Class'), pair('owl:unionOf', list(this.#concepts(concept.operands))));
      case 'not':
        return anonymous(type('owl:Class'), pair('owl:complementOf', this.concept(concept.operand)));
      case 'oneOf':
        return anonymous(type('owl:Class'), pair('owl:oneOf', list(concept.individuals)));
      case 'some':
      case 'only': {
        const { kind, role, filler } = concept;
        const object = isThing(filler) && this.#holdsValues(role) ? dataRange(ANY_VALUE) : this.concept(filler);
        return restriction(role, pair(kind === 'some' ? 'owl:someValuesFrom' : 'owl:allValuesFrom', object));
      }
      case 'dataSome':
      case 'dataOnly': {
        const verb = concept.kind === 'dataSome' ? 'owl:someValuesFrom' : 'owl:allValuesFrom';
        return restriction(roleOf(concept.property), pair(verb, this.#filler(concept.property, concept.range)));
      }
      case 'self':
        return restriction(concept.role, pair('owl:hasSelf', typed('true', 'boolean')));
      case 'hasValue':
        return restriction(concept.role, pair('owl:hasValue', concept.value));
      case 'cardinality':
      case 'dataCardinality':
        return this.#cardinality(concept);
    }
  }

  #cardinality(concept: Extract<Concept, { count: number }>): Description {
    const [unqualified, qualified] = CARDINALITIES[concept.bound];
    const count = typed(String(concept.count), 'nonNegativeInteger');
    if (concept.kind === 'cardinality') {
      if (isThing(concept.filler)) return restriction(concept.role, pair(unqualified, count));
      return restriction(concept.role, pair(qualified, count), pair('owl:onClass', this.concept(concept.filler)));
    }
    const { property, range } = concept;
    if (this.#isAnyValueOf(property, range)) return restriction(roleOf(property), pair(unqualified, count));
    return restriction(roleOf(property), pair(qualified, count), pair('owl:onDataRange', dataRange(range)));
  }

  /** Whether the range can go unsaid, without losing that the property holds values. */
  #isAnyValueOf(property: Iri, range: DataRange): boolean {
    return isAnyValue(range) && this.#context.isDeclared(property, 'dataProperty');
  }

  /** Its rdfs:domain and rdfs:range would be read as having no meaning. */
  #isAnnotation(iri: Iri): boolean {
    const { kindOf, isDeclared } = this.#context;
    return (
      (builtInKind(iri) ?? kindOf(iri)) === 'annotationProperty' ||
      (isDeclared(iri, 'annotationProperty') && !isDeclared(iri, 'objectProperty') && !isDeclared(iri, 'dataProperty'))
    );
  }

  #subClassOf(sub: Concept, sup: Concept): Description {
    let role: Role | undefined;
    if (sub.kind === 'some' && isThing(sub.filler)) role = sub.role;
    if (sub.kind === 'dataSome' && this.#isAnyValueOf(sub.property, sub.range)) role = roleOf(sub.property);
    if (!role || this.#isAnnotation(role.iri))
      return about(this.concept(sub), pair('rdfs:subClassOf', this.concept(sup)));
    return about(named(role.iri), pair(role.inverse ? 'rdfs:range' : 'rdfs:domain', this.concept(sup)));
  }

  #atom(atom: RuleAtom, rule: Rule): Node {
    const terms = argumentsOf(atom).map((term) => (term.kind === 'variable' ? named(variableIri(term.name)) : term));
    const node = (name: string, ...pairs: Pair[]): Node =>
      anonymous(type(`swrl:${name}Atom`), ...pairs, ...terms.map((term, at) => pair(`swrl:argument${at + 1}`, term)));
    switch (atom.kind) {
      case 'classAtom':
        return node('Class', pair('swrl:classPredicate', this.concept(atom.concept)));
      case 'rangeAtom':
        return node('DataRange', pair('swrl:dataRange', dataRange(atom.range)));
      case 'propertyAtom': {
        const name = holdsValues(atom, rule, this.#context.kindOf) ? 'DatavaluedProperty' : 'IndividualProperty';
        return node(name, pair('swrl:propertyPredicate', named(atom.property)));
      }
      case 'builtIn':
        return anonymous(
          type('swrl:BuiltinAtom'),
          pair('swrl:builtin', named(atom.iri)),
          pair('swrl:arguments', list(terms)),
        );
      default:
        return node(atom.kind === 'same' ? 'SameIndividual' : 'DifferentIndividuals');
    }
  }

  /** None, for a statement that has no form in RDF. */
  describe(statement: Statement): Description[] {
    switch (statement.kind) {
      case 'classFact':
        return [about(statement.individual, [RDF_TYPE, this.concept(statement.concept)])];
      case 'propertyFact':
        return [about(statement.subject, [statement.property, statement.object])];
      case 'subClassOf':
        return [this.#subClassOf(statement.sub, statement.sup)];
      case 'equivalentClasses':
        return inPairs(this.#concepts(statement.concepts), (left, right) =>
          about(left, pair('owl:equivalentClass', right)),
        );
      case 'disjointClasses':
        return disjoint(this.#concepts(statement.concepts), 'owl:disjointWith', 'owl:AllDisjointClasses');
      case 'disjointUnion':
        return [about(named(statement.iri), pair('owl:disjointUnionOf', list(this.#concepts(statement.concepts))))];
      case 'subPropertyOf':
        return [about(property(statement.sub), pair('rdfs:subPropertyOf', property(statement.sup)))];
      case 'propertyChain':
        return [about(property(statement.sup), pair('owl:propertyChainAxiom', list(statement.chain.map(property))))];
      case 'equivalentProperties':
        return inPairs(statement.roles, (left, right) =>
          right.inverse && !left.inverse
            ? about(named(left.iri), pair('owl:inverseOf', named(right.iri)))
            : about(property(left), pair('owl:equivalentProperty', property(right))),
        );
      case 'disjointProperties':
        return disjoint(statement.roles.map(property), 'owl:propertyDisjointWith', 'owl:AllDisjointProperties');
      case 'characteristic': {
        const { characteristic, role } = statement;
        if (characteristic === 'functional' && role.inverse)
          return [about(named(role.iri), type('owl:InverseFunctionalProperty'))];
        return [about(property(role), type(firstKey(CHARACTERISTICS, characteristic)))];
      }
      case 'dataRange':
        if (this.#isAnnotation(statement.property)) return [];
        return [
          about(named(statement.property), pair('rdfs:range', this.#filler(statement.property, statement.range))),
        ];
      case 'datatypeDefinition':
        if (builtInKind(statement.iri)) return [];
        if (statement.range.kind === 'datatype' && !builtInKind(statement.range.iri)) this.#datatype(statement.iri);
        return [about(named(statement.iri), pair('owl:equivalentClass', dataRange(statement.range)))];
      case 'key': {
        const { concept, paths } = statement;
        if (paths.length === 0 || paths.some((path) => path.length !== 1)) return [];
        return [about(this.concept(concept), pair('owl:hasKey', list(paths.flat().map(property))))];
      }
      case 'sameIndividuals':
        return inPairs(statement.individuals, (left, right) => about(left, pair('owl:sameAs', right)));
      case 'differentIndividuals':
        return disjoint(statement.individuals, 'owl:differentFrom', 'owl:AllDifferent');
      case 'negativeFact':
        return [
          anonymous(
            type('owl:NegativePropertyAssertion'),
            pair('owl:sourceIndividual', statement.subject),
            pair('owl:assertionProperty', named(statement.property)),
            pair(statement.object.kind === 'literal' ? 'owl:targetValue' : 'owl:targetIndividual', statement.object),
          ),
        ];
      case 'declaration':
        return [about(named(statement.iri), [RDF_TYPE, declarationType(statement.entity)])];
      case 'ontology': {
        const version = statement.version === undefined ? [] : [pair('owl:versionIRI', named(statement.version))];
        return [about(named(statement.iri), type('owl:Ontology'), ...version)];
      }
      case 'import': {
        const { ontology } = this.#context;
        const header = ontology === undefined ? anonymous(type('owl:Ontology')) : named(ontology);
        return [about(header, pair('owl:imports', named(statement.iri)))];
      }
      case 'rule': {
        const atoms = (side: readonly RuleAtom[]): Node => list(side.map((atom) => this.#atom(atom, statement)));
        return [
          anonymous(
            type('swrl:Imp'),
            pair('swrl:body', atoms(statement.body)),
            pair('swrl:head', atoms(statement.head)),
          ),
          ...[...new Set(variablesIn([...statement.body, ...statement.head]))].map((name) =>
            about(named(variableIri(name)), type('swrl:Variable')),
          ),
        ];
      }
      case 'denial':
      case 'epistemicConstraint':
      case 'unrecognized':
      case 'metadata':
        return [];
    }
  }
}

export { dataRange as describeRange };

/** The triples of a statement, by the OWL 2 mapping to RDF where that reads back as the same, and else as its text. */
export function describe(statement: Statement, context: Context): Description[] {
  let isMappable = true;
  usesIn(statement, (iri, kind) => (isMappable &&= canName(iri, kind)));
  const describer = new Describer(context);
  const descriptions = isMappable ? describer.describe(statement) : [];
  if (descriptions.length === 0) return [anonymous([STATEMENT, typed(printStatement(statement, NO_NAMES), 'string')])];
  for (const iri of describer.undeclared) descriptions.push(about(named(iri), type('rdfs:Datatype')));
  return descriptions;
}
