import { append } from '../../logic/collections.ts';
import type { EntityKind } from '../../logic/statements.ts';
import { type Iri, RDF, RDF_TYPE } from '../../logic/terms.ts';
import { builtInKind, type KindOf } from '../../logic/uses.ts';
import { printTerm, type RdfTerm, type Triple } from './triples.ts';
import {
  AXIOM_PREDICATES,
  CHARACTERISTICS,
  curie,
  DECLARATIONS,
  isClassName,
  isPropertyName,
  marksSyntax,
} from './vocabulary.ts';

export interface HeldTriple extends Triple {
  /** The predicate as a CURIE, or for `rdf:type` with reserved vocabulary, that type. */
  readonly verb: string;
}

const LIST_TERMS = new Set([`${RDF}first`, `${RDF}rest`, `${RDF}List`]);

/** Whether the triple is a fact, unless a blank node in it turns out to be a piece of syntax. */
export function isPlain({ predicate, object }: Triple): boolean {
  if (predicate !== RDF_TYPE) return isPropertyName(predicate) && !LIST_TERMS.has(predicate);
  return object.kind === 'iri' && isClassName(object.value) && !LIST_TERMS.has(object.value);
}

export const isListTriple = ({ verb, predicate }: HeldTriple): boolean =>
  predicate === RDF_TYPE ? verb === 'rdf:List' : verb === 'rdf:first' || verb === 'rdf:rest';

export const isType = ({ predicate }: Triple): boolean => predicate === RDF_TYPE;

export const keyOf = (term: RdfTerm): string => (term.kind === 'iri' ? term.value : printTerm(term));

/** The triples that can be read only once the whole document is known. */
export class Graph {
  /** Triples that are an axiom each. */
  readonly assertions: HeldTriple[] = [];
  /** By subject: triples that together say what it is, such as a restriction, a list or a reification. */
  readonly definitions = new Map<string, HeldTriple[]>();
  /** By subject: plain triples. */
  readonly notes = new Map<string, HeldTriple[]>();
  size = 0;
  readonly #syntax = new Set<string>();
  readonly #declared = new Map<Iri, EntityKind[]>();
  readonly #verbs = new Map<Iri, string>();
  readonly #kindOf: KindOf;

  constructor(kindOf: KindOf) {
    this.#kindOf = kindOf;
  }

  add(triple: Triple): void {
    const { subject, predicate, object } = triple;
    const name = isType(triple) && object.kind === 'iri' ? object.value : predicate;
    const verb = this.#verbs.get(name) ?? curie(name);
    this.#verbs.set(name, verb);
    const held = { subject, predicate, object, verb };
    this.size++;
    if (isPlain(triple)) return append(this.notes, keyOf(subject), held);
    if (subject.kind === 'blank' && marksSyntax(verb)) this.#syntax.add(subject.value);
    if (isAssertion(held)) this.assertions.push(held);
    else append(this.definitions, keyOf(subject), held);
    const entity = isType(triple) ? DECLARATIONS.get(verb) : undefined;
    if (entity && subject.kind === 'iri' && !this.isDeclared(subject.value, entity))
      this.declare(subject.value, entity);
  }

  /** A graph is a set: a repeated triple is no second part of a definition. */
  dropRepeats(): void {
    for (const groups of [this.definitions, this.notes]) {
      for (const [key, triples] of groups) {
        const unique = new Map(triples.map((triple) => [`${triple.predicate} ${keyOf(triple.object)}`, triple]));
        if (unique.size < triples.length) groups.set(key, [...unique.values()]);
      }
    }
  }

  definitionOf(node: RdfTerm): readonly HeldTriple[] {
    return this.definitions.get(keyOf(node)) ?? [];
  }

  notesOn(node: RdfTerm): readonly HeldTriple[] {
    return this.notes.get(keyOf(node)) ?? [];
  }

  /** Whether it is a blank node that stands for an expression, an axiom or a rule. */
  isSyntax(term: RdfTerm): boolean {
    return term.kind === 'blank' && this.#syntax.has(term.value);
  }

  declare(iri: Iri, entity: EntityKind): void {
    append(this.#declared, iri, entity);
  }

  isDeclared(iri: Iri, entity: EntityKind): boolean {
    return this.#declared.get(iri)?.includes(entity) ?? false;
  }

  /** By the document, or else by the knowledge base. */
  is(iri: Iri, entity: EntityKind): boolean {
    return this.isDeclared(iri, entity) || (builtInKind(iri) ?? this.#kindOf(iri)) === entity;
  }

  /** A property that is also declared as a logical one keeps its logical meaning. */
  isAnnotation(iri: Iri): boolean {
    if (builtInKind(iri) === 'annotationProperty') return true;
    const isLogical = this.isDeclared(iri, 'objectProperty') || this.isDeclared(iri, 'dataProperty');
    return !isLogical && this.is(iri, 'annotationProperty');
  }
}

function isAssertion(triple: HeldTriple): boolean {
  const { subject, object, verb } = triple;
  const isNamed = subject.kind === 'iri';
  if (!isType(triple)) return AXIOM_PREDICATES.has(verb) || (isNamed && verb === 'owl:inverseOf');
  if (object.kind !== 'iri' || CHARACTERISTICS.has(verb) || verb === 'rdfs:Resource') return true;
  return isNamed && (DECLARATIONS.has(verb) || verb === 'owl:Ontology');
}
