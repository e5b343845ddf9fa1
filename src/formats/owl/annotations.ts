import type { Statement } from '../../logic/statements.ts';
import { blank, type Individual, type Iri, named, OWL, RDF, RDF_TYPE } from '../../logic/terms.ts';
import { builtInKind, type KindOf } from '../../logic/uses.ts';
import { literal } from '../../logic/values/literals.ts';
import { type Context, describe, type Description, type Node } from '../rdf/describe.ts';
import { canonicalText } from '../rdf/kept.ts';
import { printTriple, type RdfTerm, type Triple } from '../rdf/triples.ts';

export interface Annotation {
  readonly property: Iri;
  readonly value: RdfTerm;
  /** On this annotation. */
  readonly annotations: readonly Annotation[];
}

export const NONE: readonly Annotation[] = [];

/** OWL's own syntaxes show the kind of each name where it is used. */
const TYPED: Context = { kindOf: builtInKind, isDeclared: (_, entity) => entity !== 'annotationProperty' };

/** A rule alone may not show that a property holds values. */
export const contextOf = ({ kind }: Statement, kindOf: KindOf): Context =>
  kind === 'rule' ? { ...TYPED, kindOf } : TYPED;

/** The axioms that are a blank node in RDF, and so carry their annotations themselves. */
const IS_A_NODE = /#(?:AllDi\w+|NegativePropertyAssertion|Imp|Ontology)$/;

/** Triples by the OWL 2 mapping to RDF, to be kept as one item. */
export class KeptTriples {
  readonly #triples: Triple[] = [];
  readonly #standIns: ReadonlyMap<Iri, Node> | undefined;
  #blanks = 0;

  /** `standIns` gives the nodes to write in place of some names. */
  constructor(standIns?: ReadonlyMap<Iri, Node>) {
    this.#standIns = standIns;
  }

  /** The labels of individuals are set apart from these by an `i`. */
  #fresh(): Individual {
    return blank(`b${this.#blanks++}`);
  }

  #add(subject: Individual, predicate: Iri, object: RdfTerm): Triple {
    const triple = { subject, predicate, object };
    this.#triples.push(triple);
    return triple;
  }

  #term(node: Node): RdfTerm {
    if (node.kind === 'description') return this.#subject(node);
    if (node.kind === 'literal') return literal(node.value, node.datatype, node.language);
    if (node.kind === 'blank') return blank(`i${node.value}`);
    if (node.kind !== 'list') {
      const standIn = this.#standIns?.get(node.value);
      return standIn ? this.#term(standIn) : node;
    }
    let rest: Individual = named(`${RDF}nil`);
    for (const item of node.items.toReversed()) {
      const cell = this.#fresh();
      this.#add(cell, `${RDF}first`, this.#term(item));
      this.#add(cell, `${RDF}rest`, rest);
      rest = cell;
    }
    return rest;
  }

  #subject({ subject, pairs }: Description): Individual {
    const node = subject ? (this.#term(subject) as Individual) : this.#fresh();
    for (const [predicate, object] of pairs) this.#add(node, predicate, this.#term(object));
    return node;
  }

  #annotate(node: Individual, annotations: readonly Annotation[]): void {
    for (const { property, value, annotations: nested } of annotations) {
      const triple = this.#add(node, property, this.#term(value));
      if (nested.length > 0) this.#reify(triple, 'Annotation', nested);
    }
  }

  #reify({ subject, predicate, object }: Triple, type: string, annotations: readonly Annotation[]): void {
    const node = this.#fresh();
    this.#add(node, RDF_TYPE, named(OWL + type));
    this.#add(node, `${OWL}annotatedSource`, subject);
    this.#add(node, `${OWL}annotatedProperty`, named(predicate));
    this.#add(node, `${OWL}annotatedTarget`, object);
    this.#annotate(node, annotations);
  }

  /** All of the axiom's triples. */
  state(axiom: Description): this {
    this.#subject(axiom);
    return this;
  }

  /** The annotations, and as much of the axiom as says what they are on. Its last pair is its main triple. */
  annotate(axiom: Description, annotations: readonly Annotation[], type: 'Axiom' | 'Annotation' = 'Axiom'): this {
    const [, first] = axiom.pairs[0]!;
    if (!axiom.subject && first.kind === 'iri' && IS_A_NODE.test(first.value)) {
      this.#annotate(this.#subject(axiom), annotations);
    } else {
      const [predicate, object] = axiom.pairs.at(-1)!;
      const subject = this.#subject({ ...axiom, pairs: axiom.pairs.slice(0, -1) });
      this.#reify({ subject, predicate, object: this.#term(object) }, type, annotations);
    }
    return this;
  }

  text(): string {
    // With one blank node there is nothing to number. Most annotated axioms are like that.
    const isPlain = ({ subject, object }: Triple): boolean => subject.value === 'b0' && object.kind !== 'blank';
    if (this.#triples.every(isPlain)) return [...new Set(this.#triples.map(printTriple))].sort().join('\n');
    return canonicalText(this.#triples);
  }
}

/** The metadata that the RDF reader would give for the annotated statement. */
export const annotationTexts = (statement: Statement, annotations: readonly Annotation[], kindOf: KindOf): string[] =>
  describe(statement, contextOf(statement, kindOf))
    // The variables of a rule come after it.
    .slice(0, statement.kind === 'rule' ? 1 : undefined)
    .map((axiom) => new KeptTriples().annotate(axiom, annotations).text());
