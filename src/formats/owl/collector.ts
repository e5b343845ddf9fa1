import { namedClass } from '../../logic/concepts.ts';
import {
  type Axiom,
  classFact,
  type EntityKind,
  type Fact,
  isFact,
  propertyFact,
  type Statement,
} from '../../logic/statements.ts';
import { type Individual, type Iri, named, OWL, OWL_NAMED_INDIVIDUAL, RDF_TYPE } from '../../logic/terms.ts';
import { builtInKind, type KindOf } from '../../logic/uses.ts';
import type { DocumentPart, ReadOptions } from '../common/document.ts';
import { readStatementText } from '../rdf/axioms.ts';
import { declarationType, describe, type Description, type Node } from '../rdf/describe.ts';
import { illTyped, Malformed } from '../rdf/expressions.ts';
import { illFormedWarnings } from '../rdf/interpret.ts';
import { printTriple, type RdfTerm, type Triple } from '../rdf/triples.ts';
import { canDeclare, NO_SEVERAL_PROPERTIES, STATEMENT } from '../rdf/vocabulary.ts';
import { type Annotation, annotationTexts, contextOf, KeptTriples, NONE } from './annotations.ts';

/** Small enough for a part to be garbage before it is moved to the old generation. */
const PART_SIZE = 200;
const NAMED_INDIVIDUAL = namedClass(OWL_NAMED_INDIVIDUAL);

export const tripleOf = (subject: Individual, predicate: Iri, object: RdfTerm): Description => ({
  kind: 'description',
  subject,
  pairs: [[predicate, object]],
});

/** Gathers an ontology's statements into parts, in the form that the RDF reader gives the same ontology. */
export class Collector {
  readonly warnings = new Set<string>();
  /** Those that the document declares, or uses in logical axioms. */
  readonly knownProperties = new Set<Iri>();
  readonly annotationProperties = new Set<Iri>();
  readonly #options: ReadOptions;
  readonly #dataProperties = new Set<Iri>();
  readonly #illFormed: string[] = [];
  #facts: Fact[] = [];
  #axioms: Axiom[] = [];

  constructor(options: ReadOptions) {
    this.#options = options;
  }

  add(statement: Statement, annotations: readonly Annotation[] = NONE): void {
    if (isFact(statement)) this.#facts.push(statement);
    else this.#axioms.push(statement);
    if (annotations.length === 0) return;
    for (const triples of annotationTexts(statement, annotations, this.#kindOf))
      this.#axioms.push({ kind: 'metadata', triples });
  }

  readonly #kindOf: KindOf = (iri) => (this.#dataProperties.has(iri) ? 'dataProperty' : this.#options.kindOf(iri));

  /** A statement with stand-ins for what no statement can hold is set aside as triples. */
  addWith(standIns: ReadonlyMap<Iri, Node>, statement: Statement, annotations: readonly Annotation[]): void {
    if (standIns.size === 0) return this.add(statement, annotations);
    const kept = new KeptTriples(standIns);
    describe(statement, contextOf(statement, this.#kindOf)).forEach((axiom, at) => {
      // A rule is one node with its annotations.
      if (statement.kind === 'rule' && at === 0) return void kept.annotate(axiom, annotations);
      kept.state(axiom);
      if (annotations.length > 0 && statement.kind !== 'rule') kept.annotate(axiom, annotations);
    });
    const fault = standIns.values().find((node) => node.kind === 'opaque')?.fault ?? NO_SEVERAL_PROPERTIES;
    this.add({ kind: 'unrecognized', triples: kept.text(), reason: typeof fault === 'string' ? fault : fault.message });
  }

  /** Keeps the triple of a fact whose value is ill-formed, if the document is not to fail for that. */
  keepIllTyped(triple: Triple, fault: Error, annotations: readonly Annotation[]): void {
    if (!this.#options.keepsIllTyped) throw fault;
    this.add({ kind: 'unrecognized', triples: printTriple(triple), reason: illTyped(fault) });
    if (annotations.length > 0)
      this.#keepAnnotations(tripleOf(triple.subject, triple.predicate, triple.object), annotations, 'Axiom');
  }

  /** Keeps an axiom that has no logical meaning. */
  keep(axiom: Description, annotations: readonly Annotation[] = NONE): void {
    this.add({ kind: 'metadata', triples: new KeptTriples().state(axiom).text() });
    if (annotations.length > 0) this.#keepAnnotations(axiom, annotations, 'Axiom');
  }

  #keepAnnotations(axiom: Description, annotations: readonly Annotation[], type: 'Axiom' | 'Annotation'): void {
    this.add({ kind: 'metadata', triples: new KeptTriples().annotate(axiom, annotations, type).text() });
  }

  declare(entity: EntityKind | 'individual', iri: Iri, annotations: readonly Annotation[] = NONE): void {
    if (entity === 'individual') return this.add(classFact(NAMED_INDIVIDUAL, named(iri)), annotations);
    if (entity !== 'class' && entity !== 'datatype') this.knownProperties.add(iri);
    if (entity === 'dataProperty') this.#dataProperties.add(iri);
    if (canDeclare(iri, entity)) this.add({ kind: 'declaration', entity, iri }, annotations);
    else this.keep(tripleOf(named(iri), RDF_TYPE, declarationType(entity)), annotations);
  }

  annotate(subject: Individual, annotation: Annotation, type: 'Axiom' | 'Annotation' = 'Axiom'): void {
    const { property, value, annotations } = annotation;
    if (property === STATEMENT && value.kind === 'literal') this.#statement(subject, value);
    else {
      this.annotationProperties.add(property);
      if (value.kind !== 'opaque') this.#facts.push(propertyFact(property, subject, value));
      else {
        this.#illFormed.push(typeof value.fault === 'string' ? value.fault : value.fault.message);
        this.keep(tripleOf(subject, property, value));
      }
    }
    if (annotations.length > 0) this.#keepAnnotations(tripleOf(subject, property, value), annotations, type);
  }

  #statement(subject: Individual, text: RdfTerm): void {
    try {
      this.add(readStatementText(text.value, this.#options));
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      const triples = new KeptTriples().state(tripleOf(subject, STATEMENT, text)).text();
      this.add({ kind: 'unrecognized', triples, reason: error.message });
    }
  }

  ontology(iri: Iri | undefined, version: Iri | undefined, annotations: readonly Annotation[]): void {
    if (iri !== undefined) {
      this.add(version === undefined ? { kind: 'ontology', iri } : { kind: 'ontology', iri, version });
      for (const annotation of annotations) this.annotate(named(iri), annotation, 'Annotation');
    } else if (annotations.length > 0) {
      const header: Description = { kind: 'description', pairs: [[RDF_TYPE, named(`${OWL}Ontology`)]] };
      this.#keepAnnotations(header, annotations, 'Annotation');
    }
  }

  #take(prefixes: DocumentPart['prefixes'], warnings: readonly string[]): DocumentPart {
    const part = { facts: this.#facts, axioms: this.#axioms, prefixes, warnings };
    [this.#facts, this.#axioms] = [[], []];
    return part;
  }

  /** A part, if there is enough for one. */
  *ready(): Generator<DocumentPart> {
    if (this.#facts.length + this.#axioms.length >= PART_SIZE) yield this.#take(new Map(), []);
  }

  finish(prefixes: ReadonlyMap<string, Iri>): DocumentPart {
    // An annotation is stored as a fact, so only a declaration can say that it has no logical meaning.
    for (const iri of this.annotationProperties) {
      const isOpen = !builtInKind(iri) && (this.#options.kindOf(iri) ?? 'annotationProperty') === 'annotationProperty';
      if (isOpen && !this.knownProperties.has(iri)) this.declare('annotationProperty', iri);
    }
    const own = new Map([...prefixes].filter(([prefix]) => prefix !== ''));
    return this.#take(own, [...this.warnings, ...illFormedWarnings(this.#illFormed)]);
  }
}
