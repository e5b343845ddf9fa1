import { namedClass } from '../../logic/concepts.ts';
import { OntoliteError } from '../../logic/errors.ts';
import type { Form } from '../../logic/forms.ts';
import { type Axiom, classFact, type Fact, propertyFact, type Statement } from '../../logic/statements.ts';
import type { Individual, Term } from '../../logic/terms.ts';
import type { KindOf } from '../../logic/uses.ts';
import type { ReadOptions } from '../common/document.ts';
import { NO_NAMES } from '../text/names.ts';
import { readAssertion, readMembers, readNamedExpression, readNegativeFact } from './axioms.ts';
import {
  Expressions,
  has,
  illTyped,
  isExpressionType,
  Malformed,
  marksDataRange,
  match,
  misuse,
} from './expressions.ts';
import { Graph, type HeldTriple, isListTriple, isType, keyOf } from './graph.ts';
import { connect, type Seed } from './kept.ts';
import { isRuleNode, readRule } from './rules.ts';
import { Sources } from './sources.ts';
import type { RdfTerm, Triple } from './triples.ts';
import { NEGATION_PARTS, REIFICATION_PARTS, RESTRICTION_PARTS } from './vocabulary.ts';

const MAX_WARNINGS = 10;

export const factOf = (triple: Triple, object: Term): Fact =>
  isType(triple)
    ? classFact(namedClass(object.value), triple.subject)
    : propertyFact(triple.predicate, triple.subject, object);

/** The constructs that a node's defining triples can belong to. One name may carry several. */
type Construct = 'reification' | 'members' | 'negation' | 'rule' | 'list' | 'header' | 'expression';

function constructOf(triple: HeldTriple): Construct {
  const { verb } = triple;
  if (isListTriple(triple)) return 'list';
  if (verb.startsWith('swrl:')) return 'rule';
  if (!isType(triple)) {
    if (REIFICATION_PARTS.includes(verb)) return 'reification';
    if (NEGATION_PARTS.includes(verb)) return 'negation';
    return verb === 'owl:members' || verb === 'owl:distinctMembers' ? 'members' : 'expression';
  }
  if (verb === 'owl:Axiom' || verb === 'owl:Annotation') return 'reification';
  if (verb === 'owl:NegativePropertyAssertion') return 'negation';
  if (verb === 'owl:Ontology') return 'header';
  return verb.startsWith('owl:AllDi') ? 'members' : 'expression';
}

const withoutTypes = (triples: readonly HeldTriple[]): HeldTriple[] => triples.filter((triple) => !isType(triple));

/** Accounts for every triple of a graph: each ends in a statement, in metadata or among the unrecognized. */
class Interpreter {
  readonly sources: Sources;
  readonly illFormed: string[] = [];
  readonly #metadata: Seed[] = [];
  readonly #unrecognized: Seed[] = [];
  readonly #used = new Set<HeldTriple>();
  readonly #graph: Graph;
  readonly #read: Expressions;
  readonly #options: ReadOptions;

  constructor(graph: Graph, options: ReadOptions) {
    this.sources = new Sources(graph);
    this.#graph = graph;
    this.#read = new Expressions(graph);
    this.#options = options;
  }

  run(hasReleased: boolean): Axiom[] {
    const graph = this.#graph;
    graph.dropRepeats();
    for (const [, triples] of this.#nodes('reification')) this.#reification(triples);
    graph.dropRepeats();
    this.#inferKinds();

    for (const triple of graph.assertions)
      this.#attempt(this.#withHeader(triple), () => readAssertion(triple, this.#read, this.#options));
    for (const [, triples] of this.#nodes('members')) this.#attempt(triples, () => readMembers(triples, this.#read));
    for (const [, triples] of this.#nodes('negation')) {
      this.#attempt(triples, () => readNegativeFact(withoutTypes(triples), this.#read));
    }
    for (const [node, triples] of this.#nodes('expression')) if (node.kind === 'iri') this.#named(node, triples);
    this.#rules();
    this.#headers();
    this.#listsInData(hasReleased);
    for (const triples of graph.notes.values()) for (const triple of triples) this.#note(triple);
    this.#leftovers();
    return this.#finish(hasReleased);
  }

  *#nodes(construct: Construct): Generator<[Individual, HeldTriple[]]> {
    for (const definition of this.#graph.definitions.values()) {
      const triples = definition.filter((triple) => constructOf(triple) === construct);
      if (triples[0]) yield [triples[0].subject, triples];
    }
  }

  /** Triples that state nothing are metadata. Nothing counts as used unless all of it can be read. */
  #attempt(triples: readonly HeldTriple[], read: () => readonly Statement[], isPlainFact = false): void {
    const { sources } = this;
    this.#read.touched = [];
    this.#read.individuals = [];
    for (const triple of triples) this.#used.add(triple);
    try {
      const statements = read();
      const { touched, individuals } = this.#read;
      for (const triple of touched) this.#used.add(triple);
      let isHeld = false;
      for (const statement of statements) {
        if (isPlainFact) sources.addFact(statement as Fact, triples[0]!);
        if (isPlainFact || sources.add(statement, triples, touched)) isHeld = true;
      }
      if (statements.length > 0) for (const label of individuals) sources.individuals.add(label);
      // What blank nodes hold is added later.
      if (!isHeld)
        this.#metadata.push({ triples: [...triples, ...touched.filter(({ subject }) => subject.kind === 'iri')] });
    } catch (error) {
      const isIllTyped =
        error instanceof OntoliteError && error.code === 'INVALID_INPUT' && this.#options.keepsIllTyped;
      if (!isIllTyped && !(error instanceof Malformed)) throw error;
      this.#unrecognized.push({ triples, reason: isIllTyped ? illTyped(error) : error.message });
    }
  }

  /** An anonymous ontology's type says nothing by itself, and goes with its imports. */
  #withHeader(triple: HeldTriple): HeldTriple[] {
    if (triple.verb !== 'owl:imports') return [triple];
    return [triple, ...this.#graph.definitionOf(triple.subject).filter(({ verb }) => verb === 'owl:Ontology')];
  }

  #reification(triples: readonly HeldTriple[]): void {
    this.#attempt(triples, () => {
      const parts = withoutTypes(triples);
      const [subject, property, object] = match(
        parts,
        'owl:annotatedSource',
        'owl:annotatedProperty',
        'owl:annotatedTarget',
      );
      if (subject.kind !== 'iri' && subject.kind !== 'blank') throw new Malformed('A value cannot be annotated.');
      // The main triple should be in the document as well, but the axiom holds without it.
      this.#graph.add(
        { subject, predicate: this.#read.name(property, 'a property'), object, graph: triples[0]!.graph },
        true,
      );
      return [];
    });
  }

  /** Stands in for the declarations that RDFS and OWL 1 documents leave out. */
  #inferKinds(): void {
    const graph = this.#graph;
    for (const [node, triples] of this.#nodes('expression')) {
      if (node.kind === 'iri' && triples.some(marksDataRange)) graph.declare(node.value, 'datatype');
    }
    for (const [predicate, entity] of [
      ['owl:equivalentClass', 'datatype'],
      ['rdfs:range', 'dataProperty'],
    ] as const) {
      for (const { subject, verb, object } of graph.assertions) {
        if (verb !== predicate || subject.kind !== 'iri' || graph.isAnnotation(subject.value)) continue;
        if (this.#read.isDataRange(object)) graph.declare(subject.value, entity);
      }
    }
  }

  #named(name: Individual, triples: readonly HeldTriple[]): void {
    const groups = Map.groupBy(triples, (triple) => {
      if (RESTRICTION_PARTS.has(triple.verb) || triple.verb === 'owl:Restriction') return 'restriction';
      return triple.verb === 'owl:onDatatype' || triple.verb === 'owl:withRestrictions' ? 'facets' : triple;
    });
    for (const [key, group] of groups) {
      this.#attempt(group, () => {
        const isConstructor = typeof key === 'string' || (!isType(key) && /^owl:\w+Of$/.test(key.verb));
        if (!isConstructor) throw new Malformed(faultOf(key));
        return readNamedExpression(name, withoutTypes(group), this.#read);
      });
    }
  }

  #rules(): void {
    const nodes = [...this.#nodes('rule')].map(([, triples]) => triples);
    for (const triples of nodes.filter(isRuleNode)) this.#attempt(triples, () => [readRule(triples, this.#read)]);
    // Variables and built-ins say nothing alone. The atoms of a malformed rule are joined to it as blank nodes.
    for (const all of nodes) {
      const triples = all.filter((triple) => !this.#used.has(triple));
      if (triples.length === 0) continue;
      this.#attempt(triples, () => {
        if (triples.every(({ verb }) => /^swrl:(?:Variable|Builtin|AtomList)$/.test(verb))) return [];
        throw new Malformed('This is part of no well-formed SWRL rule.');
      });
    }
  }

  #headers(): void {
    const importers = new Set(
      this.#graph.assertions.filter(({ verb }) => verb === 'owl:imports').map(({ subject }) => keyOf(subject)),
    );
    for (const [node, triples] of this.#nodes('header')) {
      for (const triple of triples) this.#used.add(triple);
      if (!importers.has(keyOf(node))) this.#metadata.push({ triples });
    }
  }

  /** A list that is the subject or value of a fact is facts too, which keeps the two linked. */
  #listsInData(hasReleased: boolean): void {
    const graph = this.#graph;
    const cells = new Map<string, RdfTerm>();
    const reach = (node: RdfTerm): void => {
      if (node.kind === 'blank' && !graph.isSyntax(node)) cells.set(node.value, node);
    };
    for (const triples of graph.notes.values()) {
      for (const { subject, object } of triples) if (!graph.isSyntax(subject)) [subject, object].forEach(reach);
    }
    const kept = new Set(connect([...this.#unrecognized, ...this.#metadata], graph).flatMap(({ triples }) => triples));
    for (const [node, triples] of this.#nodes('list')) {
      const isFree = triples.some((triple) => !this.#used.has(triple) && !kept.has(triple));
      // The fact that points to a list may have left already.
      if (isFree && (node.kind === 'iri' || hasReleased)) cells.set(keyOf(node), node);
    }
    const seen = new Set<HeldTriple>();
    for (const cell of cells.values()) {
      for (const triple of graph.definitionOf(cell)) {
        if (!isListTriple(triple) || seen.has(triple)) continue;
        seen.add(triple);
        this.#note(triple);
        reach(triple.object);
      }
    }
  }

  #note(triple: HeldTriple): void {
    const graph = this.#graph;
    const { subject, predicate, object } = triple;
    const isAnnotation = graph.isSyntax(subject) || graph.isAnnotation(predicate);
    // A facet outside XML Schema is a plain triple.
    if (this.#used.has(triple) && !isListTriple(triple)) return;
    this.#attempt(
      [triple],
      () => {
        if (object.kind === 'opaque' && typeof object.fault !== 'string' && isAnnotation) {
          this.illFormed.push(object.fault.message);
          return [];
        }
        if (isAnnotation && object.kind !== 'opaque' && (graph.isSyntax(subject) || graph.isSyntax(object))) return [];
        return [factOf(triple, this.#read.term(object))];
      },
      true,
    );
  }

  /** What no axiom uses: expressions, lists, and anything else. */
  #leftovers(): void {
    const graph = this.#graph;
    const reported = new Set(connect(this.#unrecognized, graph).flatMap(({ triples }) => triples));
    const isLeft = (triple: HeldTriple): boolean => !this.#used.has(triple) && !reported.has(triple);
    const facets: HeldTriple[] = [];
    for (const [node, all] of this.#nodes('expression')) {
      const triples = all.filter(isLeft);
      if (triples.length === 0) continue;
      if (triples.every(({ verb }) => verb.startsWith('xsd:') || verb === 'rdf:langRange')) facets.push(...triples);
      else if (has(all, 'owl:inverseOf')) this.#inverses(node, triples);
      else this.#unusedExpression(node, triples, triples.length < all.length);
    }
    for (const triple of facets.filter(isLeft)) this.#unrecognized.push({ triples: [triple], reason: faultOf(triple) });
    for (const [, all] of this.#nodes('list')) {
      const triples = all.filter(isLeft);
      if (triples.length > 0) this.#metadata.push({ triples });
    }
  }

  #inverses(node: Individual, triples: readonly HeldTriple[]): void {
    const defining = this.#graph.definitionOf(node).find(({ verb }) => verb === 'owl:inverseOf');
    // The axioms first: reading one uses the definition.
    for (const triple of triples.toReversed()) {
      if (this.#used.has(triple)) continue;
      this.#attempt([triple], () => {
        this.#read.role(node);
        if (triple === defining || isExpressionType(triple)) return [];
        if (triple.verb !== 'owl:inverseOf') throw new Malformed(faultOf(triple));
        return readAssertion(triple, this.#read, this.#options);
      });
    }
  }

  #unusedExpression(node: Individual, triples: readonly HeldTriple[], isPartlyUsed: boolean): void {
    this.#attempt(triples, () => {
      const stray = triples.find(
        (triple) =>
          isPartlyUsed ||
          !this.#graph.isSyntax(node) ||
          (isType(triple) ? !isExpressionType(triple) : triple.object.kind === 'opaque'),
      );
      if (stray) throw new Malformed(faultOf(stray));
      if (triples.every(isType) && !has(triples, 'owl:Restriction')) return [];
      if (this.#read.isDataRange(node)) this.#read.dataRange(node);
      else this.#read.concept(node);
      return [];
    });
  }

  #finish(hasReleased: boolean): Axiom[] {
    const unrecognized = connect(this.#unrecognized, this.#graph);
    const reported = new Set(unrecognized.flatMap(({ triples }) => triples));
    const seeds = this.#metadata.filter(({ triples }) => !triples.every((triple) => reported.has(triple)));
    const kept = [
      ...unrecognized.map((seed) => ['unrecognized', seed] as const),
      ...connect(seeds, this.#graph).map((seed) => ['metadata', seed] as const),
    ];
    return this.sources.finish(kept, hasReleased);
  }
}

const faultOf = ({ verb, object }: HeldTriple): string =>
  object.kind === 'opaque' && typeof object.fault === 'string' ? object.fault : misuse(verb);

export function illFormedWarnings(faults: readonly string[]): string[] {
  const warnings = faults
    .slice(0, MAX_WARNINGS)
    .map((fault) => `${fault} The annotation is kept, but queries do not see it.`);
  const more = faults.length - MAX_WARNINGS;
  if (more > 0) warnings.push(`${more} more annotations have ill-formed values, and are kept in the same way.`);
  return warnings;
}

/** `hasReleased` says that some plain triples with blank nodes have already left as facts. */
export function interpret(
  graph: Graph,
  options: ReadOptions,
  hasReleased: boolean,
): { facts: Fact[]; axioms: Axiom[]; forms: Map<Statement, Form[]>; warnings: string[] } {
  const interpreter = new Interpreter(graph, options);
  const axioms = interpreter.run(hasReleased);
  const { facts, forms } = interpreter.sources;
  return { facts, axioms, forms, warnings: illFormedWarnings(interpreter.illFormed) };
}

/** Of triples that are all in memory. `isPart` says that their blank nodes may have other triples elsewhere. */
export function interpretAll(triples: Iterable<Triple>, kindOf: KindOf, isPart: boolean): ReturnType<typeof interpret> {
  const graph = new Graph(kindOf);
  for (const triple of triples) graph.add(triple);
  return interpret(graph, { names: NO_NAMES, kindOf, blankPrefix: '', keepsIllTyped: true }, isPart);
}
