import { type Concept, type DataRange, inverseOf, isAnyValue, isThing, type Role } from '../../logic/concepts.ts';
import { argumentsOf, holdsValues, type Rule, type RuleAtom, variableIri } from '../../logic/rules.ts';
import type { Statement } from '../../logic/statements.ts';
import { type Iri, OWL_NAMED_INDIVIDUAL, RDFS_LITERAL, XSD_STRING } from '../../logic/terms.ts';
import { builtInKind, type KindOf } from '../../logic/uses.ts';
import type { Annotation } from '../owl/annotations.ts';
import { ENTITIES } from '../owl/axioms.ts';
import { escapeLabel, type RdfTerm } from '../rdf/triples.ts';
import { canDeclare, STATEMENT } from '../rdf/vocabulary.ts';
import { isBlankLabel } from '../text/lexer.ts';
import { NO_NAMES } from '../text/names.ts';
import { printStatement } from '../text/print.ts';

/** The functional syntax cannot say it. */
class NoForm extends Error {}

type Form = readonly [name: string, ...items: string[]];

const call = (name: string, ...items: readonly (string | readonly string[])[]): string =>
  `${name}(${items.flat().join(' ')})`;

const BOUNDS = { min: 'Min', max: 'Max', exactly: 'Exact' } as const;
const capitalized = (word: string): string => word[0]!.toUpperCase() + word.slice(1);

/** Joined, since a list may be longer than a call can have arguments. */
function atLeast(least: number, items: readonly string[]): string {
  if (items.length < least) throw new NoForm();
  return items.join(' ');
}

export class FunctionalPrinter {
  readonly #name: (iri: Iri) => string;
  readonly #kindOf: KindOf;

  constructor(name: (iri: Iri) => string, kindOf: KindOf) {
    this.#name = name;
    this.#kindOf = (iri) => builtInKind(iri) ?? kindOf(iri);
  }

  /** Undefined if the statement or an annotation has no form in this syntax. */
  axiom(statement: Statement, annotations: readonly Annotation[] = []): string | undefined {
    try {
      const [name, ...items] = this.#axiom(statement);
      return call(name, this.#annotations(annotations), items);
    } catch (error) {
      if (error instanceof NoForm) return undefined;
      throw error;
    }
  }

  /** An annotation that holds the statement in the text syntax, which an import takes back. */
  asText(statement: Statement): string {
    const value = printStatement(statement, NO_NAMES);
    const text = this.#term({ kind: 'literal', value, datatype: XSD_STRING });
    return call('AnnotationAssertion', `<${STATEMENT}>`, `<${STATEMENT}>`, text);
  }

  #annotations(annotations: readonly Annotation[]): string[] {
    return annotations.map(({ property, value, annotations }) =>
      call('Annotation', this.#annotations(annotations), this.#name(property), this.#term(value)),
    );
  }

  #term(term: RdfTerm): string {
    if (term.kind === 'iri') return this.#name(term.value);
    if (term.kind === 'blank') return `_:${isBlankLabel(term.value) ? term.value : `x-${escapeLabel(term.value)}`}`;
    // There is no escape for a carriage return, and a bare one reads as a line feed.
    if (term.kind === 'opaque' || term.value.includes('\r')) throw new NoForm();
    const text = `"${term.value.replaceAll(/["\\]/g, '\\$&')}"`;
    if (term.language !== undefined) return `${text}@${term.language}`;
    return term.datatype === XSD_STRING ? text : `${text}^^${this.#name(term.datatype)}`;
  }

  #terms(least: number, terms: readonly RdfTerm[]): string {
    return atLeast(
      least,
      terms.map((term) => this.#term(term)),
    );
  }

  #role({ iri, inverse }: Role): string {
    return inverse ? call('ObjectInverseOf', this.#name(iri)) : this.#name(iri);
  }

  #roles(least: number, roles: readonly Role[]): string {
    return atLeast(
      least,
      roles.map((role) => this.#role(role)),
    );
  }

  /** A property whose kind is still open is written as an object property. */
  #sort(...roles: readonly Role[]): 'Object' | 'Data' {
    const holdsValues = roles.some(({ iri }) => this.#kindOf(iri) === 'dataProperty');
    return holdsValues && !roles.some(({ inverse }) => inverse) ? 'Data' : 'Object';
  }

  #range(range: DataRange): string {
    switch (range.kind) {
      case 'datatype':
        return this.#name(range.iri);
      case 'dataAnd':
      case 'dataOr': {
        const operands = range.operands.map((operand) => this.#range(operand));
        return call(range.kind === 'dataOr' ? 'DataUnionOf' : 'DataIntersectionOf', atLeast(2, operands));
      }
      case 'dataNot':
        return call('DataComplementOf', this.#range(range.operand));
      case 'dataOneOf':
        return call('DataOneOf', this.#terms(1, range.values));
      case 'facets': {
        const facets = range.facets.map(({ facet, value }) => `${this.#name(facet)} ${this.#term(value)}`);
        return call('DatatypeRestriction', this.#name(range.datatype), atLeast(1, facets));
      }
    }
  }

  #concepts(concepts: readonly Concept[]): string {
    return atLeast(
      2,
      concepts.map((concept) => this.#concept(concept)),
    );
  }

  #concept(concept: Concept): string {
    switch (concept.kind) {
      case 'class':
        return this.#name(concept.iri);
      case 'and':
      case 'or':
        return call(concept.kind === 'or' ? 'ObjectUnionOf' : 'ObjectIntersectionOf', this.#concepts(concept.operands));
      case 'not':
        return call('ObjectComplementOf', this.#concept(concept.operand));
      case 'oneOf':
        return call('ObjectOneOf', this.#terms(1, concept.individuals));
      case 'self':
        return call('ObjectHasSelf', this.#role(concept.role));
      case 'hasValue': {
        const { role, value } = concept;
        if (value.kind === 'literal' && role.inverse) throw new NoForm();
        return call(value.kind === 'literal' ? 'DataHasValue' : 'ObjectHasValue', this.#role(role), this.#term(value));
      }
      case 'some':
      case 'only': {
        const sort = isThing(concept.filler) ? this.#sort(concept.role) : 'Object';
        const filler = sort === 'Data' ? this.#name(RDFS_LITERAL) : this.#concept(concept.filler);
        return call(`${sort}${concept.kind === 'some' ? 'Some' : 'All'}ValuesFrom`, this.#role(concept.role), filler);
      }
      case 'dataSome':
      case 'dataOnly': {
        const name = concept.kind === 'dataSome' ? 'DataSomeValuesFrom' : 'DataAllValuesFrom';
        return call(name, this.#name(concept.property), this.#range(concept.range));
      }
      case 'cardinality': {
        const { bound, count, role, filler } = concept;
        const name = `${isThing(filler) ? this.#sort(role) : 'Object'}${BOUNDS[bound]}Cardinality`;
        return call(name, String(count), this.#role(role), isThing(filler) ? [] : this.#concept(filler));
      }
      case 'dataCardinality': {
        const { bound, count, property, range } = concept;
        const filler = isAnyValue(range) ? [] : this.#range(range);
        return call(`Data${BOUNDS[bound]}Cardinality`, String(count), this.#name(property), filler);
      }
    }
  }

  #inclusion(sub: Concept, sup: Concept): Form {
    if (sub.kind !== 'some' || !isThing(sub.filler)) return ['SubClassOf', this.#concept(sub), this.#concept(sup)];
    const name = sub.role.inverse ? 'ObjectPropertyRange' : `${this.#sort(sub.role)}PropertyDomain`;
    return [name, this.#name(sub.role.iri), this.#concept(sup)];
  }

  #atom(atom: RuleAtom, rule: Rule): string {
    const terms = argumentsOf(atom).map((term) =>
      term.kind === 'variable' ? call('Variable', `<${variableIri(term.name)}>`) : this.#term(term),
    );
    switch (atom.kind) {
      case 'classAtom':
        return call('ClassAtom', this.#concept(atom.concept), terms);
      case 'rangeAtom':
        return call('DataRangeAtom', this.#range(atom.range), terms);
      case 'propertyAtom':
        return call(
          `${holdsValues(atom, rule, this.#kindOf) ? 'Data' : 'Object'}PropertyAtom`,
          this.#name(atom.property),
          terms,
        );
      case 'builtIn':
        return call('BuiltInAtom', this.#name(atom.iri), terms);
      default:
        return call(atom.kind === 'same' ? 'SameIndividualAtom' : 'DifferentIndividualsAtom', terms);
    }
  }

  #axiom(statement: Statement): Form {
    switch (statement.kind) {
      case 'classFact': {
        const { concept, individual } = statement;
        return concept.kind === 'class' && concept.iri === OWL_NAMED_INDIVIDUAL && individual.kind === 'iri'
          ? ['Declaration', call('NamedIndividual', this.#term(individual))]
          : ['ClassAssertion', this.#concept(concept), this.#term(individual)];
      }
      case 'propertyFact':
      case 'negativeFact': {
        const { kind, property, subject, object } = statement;
        const items = [this.#name(property), this.#term(subject), this.#term(object)];
        const name = object.kind === 'literal' ? 'DataPropertyAssertion' : 'ObjectPropertyAssertion';
        if (kind === 'negativeFact') return [`Negative${name}`, ...items];
        if (property === STATEMENT) throw new NoForm();
        return [this.#kindOf(property) === 'annotationProperty' ? 'AnnotationAssertion' : name, ...items];
      }
      case 'subClassOf':
        return this.#inclusion(statement.sub, statement.sup);
      case 'equivalentClasses':
      case 'disjointClasses':
        return [capitalized(statement.kind), this.#concepts(statement.concepts)];
      case 'disjointUnion':
        return ['DisjointUnion', this.#name(statement.iri), this.#concepts(statement.concepts)];
      case 'subPropertyOf': {
        const roles = [statement.sub, statement.sup];
        const isAnnotation = roles.every(({ iri, inverse }) => !inverse && this.#kindOf(iri) === 'annotationProperty');
        return [`Sub${isAnnotation ? 'Annotation' : this.#sort(...roles)}PropertyOf`, this.#roles(2, roles)];
      }
      case 'propertyChain':
        return [
          'SubObjectPropertyOf',
          call('ObjectPropertyChain', this.#roles(2, statement.chain)),
          this.#role(statement.sup),
        ];
      case 'equivalentProperties': {
        const [first, second, third] = statement.roles;
        return first && !first.inverse && second?.inverse && !third
          ? ['InverseObjectProperties', this.#roles(2, [first, inverseOf(second)])]
          : [`Equivalent${this.#sort(...statement.roles)}Properties`, this.#roles(2, statement.roles)];
      }
      case 'disjointProperties':
        return [`Disjoint${this.#sort(...statement.roles)}Properties`, this.#roles(2, statement.roles)];
      case 'characteristic': {
        const { characteristic, role } = statement;
        if (characteristic !== 'functional') return [`${capitalized(characteristic)}ObjectProperty`, this.#role(role)];
        return [`${role.inverse ? 'Inverse' : ''}Functional${this.#sort(role)}Property`, this.#name(role.iri)];
      }
      case 'dataRange':
        return ['DataPropertyRange', this.#name(statement.property), this.#range(statement.range)];
      case 'datatypeDefinition':
        return ['DatatypeDefinition', this.#name(statement.iri), this.#range(statement.range)];
      case 'key': {
        const { concept, paths } = statement;
        if (paths.length === 0 || paths.some((path) => path.length !== 1)) throw new NoForm();
        const { Object: objects = [], Data: data = [] } = Object.groupBy(paths.flat(), (role) => this.#sort(role));
        return ['HasKey', this.#concept(concept), call('', this.#roles(0, objects)), call('', this.#roles(0, data))];
      }
      case 'sameIndividuals':
        return ['SameIndividual', this.#terms(2, statement.individuals)];
      case 'differentIndividuals':
        return ['DifferentIndividuals', this.#terms(2, statement.individuals)];
      case 'declaration': {
        const { entity, iri } = statement;
        if (!ENTITIES.has(capitalized(entity)) || !canDeclare(iri, entity)) throw new NoForm();
        return ['Declaration', call(capitalized(entity), this.#name(iri))];
      }
      case 'rule': {
        const atoms = (side: readonly RuleAtom[]): string[] => side.map((atom) => this.#atom(atom, statement));
        return ['DLSafeRule', call('Body', atoms(statement.body)), call('Head', atoms(statement.head))];
      }
      case 'import':
        return ['Import', `<${statement.iri}>`];
      case 'ontology':
      case 'denial':
      case 'epistemicConstraint':
      case 'unrecognized':
      case 'metadata':
        throw new NoForm();
    }
  }
}
