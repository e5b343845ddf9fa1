import { append, memo } from '../../logic/collections.ts';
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
  /** It is not in the document, but a reification names it. */
  readonly isImplied: boolean;
  /** The same triple in other graphs, or with its value spelled otherwise. */
  copies?: Triple[];
}

const LIST_TERMS = new Set([`${RDF}first`, `${RDF}rest`, `${RDF}List`]);

/** Whether the triple is a fact, unless a blank node in it turns out to be a piece of syntax. */
export function isPlain({ predicate, object }: Triple): boolean {
  if (predicate !== RDF_TYPE) return isPropertyName(predicate) && !LIST_TERMS.has(predicate);
  return object.kind === 'iri' && isClassName(object.value) && !LIST_TERMS.has(object.value);
}

export const isListTerm = ({ predicate, object }: Triple): boolean =>
  LIST_TERMS.has(predicate === RDF_TYPE && object.kind === 'iri' ? object.value : predicate);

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
  /** The labels of the blank nodes that name a graph. */
  readonly graphLabels = new Set<string>();
  size = 0;
  /** By label, how often a blank node is a subject or an object. */
  readonly #mentions = new Map<string, number>();
  readonly #syntax = new Set<string>();
  readonly #declared = new Map<Iri, EntityKind[]>();
  readonly #verbs = new Map<Iri, string>();
  readonly #kindOf: KindOf;

  constructor(kindOf: KindOf) {
    this.#kindOf = kindOf;
  }

  add(triple: Triple, isImplied = false, isNote = isPlain(triple)): void {
    const { subject, predicate, object, graph } = triple;
    if (subject.kind === 'blank') this.#mentions.set(subject.value, this.mentionsOf(subject) + 1);
    if (object.kind === 'blank') this.#mentions.set(object.value, this.mentionsOf(object) + 1);
    if (graph?.kind === 'blank') this.graphLabels.add(graph.value);
    const name = isType(triple) && object.kind === 'iri' ? object.value : predicate;
    const verb = this.#verbs.get(name) ?? curie(name);
    this.#verbs.set(name, verb);
    const held = { subject, predicate, object, graph, verb, isImplied };
    this.size++;
    if (isNote) return append(this.notes, keyOf(subject), held);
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
        if (triples.length === 1) continue;
        const unique = new Map<string, HeldTriple>();
        for (const triple of triples) {
          const first = memo(unique, `${triple.predicate} ${keyOf(triple.object)}`, () => triple);
          if (first !== triple && !triple.isImplied) (first.copies ??= []).push(triple);
        }
        if (unique.size < triples.length) groups.set(key, [...unique.values()]);
      }
    }
  }

  mentionsOf(node: RdfTerm): number {
    return this.#mentions.get(node.value) ?? 0;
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
    const isLogical = this.is(iri, 'objectProperty') || this.is(iri, 'dataProperty');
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
