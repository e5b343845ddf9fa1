import { append } from '../../logic/collections.ts';
import { OntoliteError } from '../../logic/errors.ts';
import { DEFAULT_GRAPH, type Form, isNamedGraph, PLAIN } from '../../logic/forms.ts';
import type { Rule } from '../../logic/rules.ts';
import type { Axiom, Statement } from '../../logic/statements.ts';
import { type Iri, RDF_TYPE, termKey } from '../../logic/terms.ts';
import { fromWrittenKey } from '../../logic/values/literals.ts';
import type { KindOf } from '../../logic/uses.ts';
import type { DocumentContent } from '../common/document.ts';
import { NO_NAMES } from '../text/names.ts';
import { printStatement } from '../text/print.ts';
import { type Context, describe, type Description } from './describe.ts';
import { interpretAll } from './interpret.ts';
import { graphNamed, graphOf, isKept, type Kept, readPassage } from './passages.ts';
import type { Serializer } from './serialize.ts';
import { printTriple, type RdfTerm, type Triple, writtenTerm } from './triples.ts';

/** The same for each spelling of a fact's value. */
export function keyOf(statement: Statement): string {
  if (statement.kind !== 'propertyFact') return printStatement(statement, NO_NAMES);
  return printStatement({ ...statement, object: fromWrittenKey(termKey(statement.object)) }, NO_NAMES);
}

const BATCH_SIZE = 2000;
const SWRL_VARIABLE = 'http://www.w3.org/2003/11/swrl#Variable';

/** Kept triples, and the statements that a reader would draw from them. */
interface Reading {
  readonly triples: readonly Triple[];
  /** As the reader would keep them, if it saw no others. */
  readonly text: string;
  readonly asserts: readonly string[];
}

/** By their IRIs, the declarations of rules' variables. Without them, an annotated rule would read as one about individuals. */
export function declaredVariables({ axioms, formsOf }: DocumentContent): Map<Iri, Triple> {
  const forms = axioms.flatMap((axiom) => (axiom.kind === 'rule' && formsOf?.(axiom)) || []);
  const declarations = forms
    .flatMap(({ spelling }) => readPassage(spelling))
    .filter(({ predicate, object }) => predicate === RDF_TYPE && object.value === SWRL_VARIABLE);
  return new Map(declarations.map((triple) => [triple.subject.value, triple]));
}

/** Undefined when the triples would not come back as one item of the same kind. */
export function readBack(kept: Kept, kindOf: KindOf, variables: ReadonlyMap<Iri, Triple>): Reading | undefined {
  const triples = readPassage(kept.triples, '');
  if (triples.length !== kept.triples.trim().split('\n').length) return undefined;
  try {
    const declarations = new Set(
      triples.flatMap(({ object }) => (object.kind === 'iri' && variables.get(object.value)) || []),
    );
    const { facts, axioms } = interpretAll([...triples, ...declarations], kindOf, false);
    const same = axioms
      .filter(isKept)
      .find(({ kind, triples: text }) => kind === kept.kind && text.split('\n').length === triples.length);
    return (
      same && {
        triples,
        text: same.triples,
        asserts: [...facts, ...axioms].filter((other) => other !== same).map(keyOf),
      }
    );
  } catch (error) {
    if (error instanceof OntoliteError) return undefined;
    throw error;
  }
}

/** What the declarations in a document tell its reader. */
export function declaredKinds(axioms: readonly Axiom[]): KindOf {
  const declarations = axioms
    .filter((axiom) => axiom.kind === 'declaration')
    .filter(({ entity }) => entity !== 'property');
  const kinds = new Map(declarations.toReversed().map(({ iri, entity }) => [iri, entity]));
  return (iri) => kinds.get(iri);
}

/** Collects descriptions by graph, and writes them. */
class Output {
  readonly #serializer: Serializer;
  readonly #context: Context;
  readonly #byGraph = new Map<string, Description[]>();
  /** Passages that share a blank node repeat its triples. */
  readonly #written = new Set<string>();

  constructor(serializer: Serializer, context: Context) {
    this.#serializer = serializer;
    this.#context = context;
  }

  /** Undefined if the syntax cannot hold the term. */
  term(term: RdfTerm): RdfTerm | undefined {
    if (term.kind !== 'opaque' || this.#serializer.takesOpaque) return writtenTerm(term);
    // XML has no way to write most control characters.
    return term.written && !term.value.includes(String.raw`\u`) ? term.written : undefined;
  }

  statement(statement: Statement, forms = [PLAIN] as readonly Form[]): void {
    const graphs = new Set<string>();
    for (const { graph, spelling } of forms) {
      if (spelling === '' || statement.kind === 'propertyFact') graphs.add(this.#graph(graph));
      else this.passage(spelling, true);
    }
    for (const graph of graphs) for (const one of describe(statement, this.#context)) append(this.#byGraph, graph, one);
  }

  /** Without its own node, which is written with its annotations. */
  variablesOf(rule: Rule): void {
    for (const one of describe(rule, this.#context).slice(1)) append(this.#byGraph, DEFAULT_GRAPH, one);
  }

  /** `remembers` says that a later passage may have some of them too. */
  passage(text: string, remembers: boolean): void {
    for (const triple of readPassage(text)) {
      const { subject, predicate, object } = triple;
      const graph = this.#graph(graphOf(triple));
      if (subject.kind === 'blank' || object.kind === 'blank') {
        const line = printTriple({ ...triple, graph: graphNamed(graph) });
        if (this.#written.has(line)) continue;
        if (remembers) this.#written.add(line);
      }
      append(this.#byGraph, graph, { kind: 'description', subject, pairs: [[predicate, this.term(object)!]] });
    }
  }

  /** All that has been collected since the last time. */
  *flush(): Generator<string> {
    let pieces: string[] = [];
    for (const [key, descriptions] of this.#byGraph) {
      const subjects =
        descriptions.length > BATCH_SIZE
          ? [...Map.groupBy(descriptions, (one) => one.subject?.value ?? one).values()]
          : [descriptions];
      for (let at = 0; at < subjects.length; at += BATCH_SIZE) {
        pieces.push(this.#serializer.write(subjects.slice(at, at + BATCH_SIZE).flat(), graphNamed(key)));
        if (subjects.length === 1 && pieces.length < BATCH_SIZE) continue;
        yield pieces.join('');
        pieces = [];
      }
    }
    this.#byGraph.clear();
    yield pieces.join('');
  }

  #graph(key: string): string {
    return this.#serializer.takesGraphs && isNamedGraph(key) ? key : DEFAULT_GRAPH;
  }
}

export async function* writeRdf(serializer: Serializer, content: DocumentContent): AsyncGenerator<string> {
  const { axioms } = content;
  const declarations = Map.groupBy(
    axioms.filter((axiom) => axiom.kind === 'declaration'),
    ({ iri }) => iri,
  );
  const ontologies = axioms.filter((axiom) => axiom.kind === 'ontology');
  const context: Context = {
    kindOf: content.kindOf,
    isDeclared: (iri, kind) => declarations.get(iri)?.some(({ entity }) => entity === kind) ?? false,
    ontology: ontologies.length === 1 ? ontologies[0]?.iri : undefined,
  };
  const declaredKind = declaredKinds(axioms);

  // A reification asserts what it annotates. If that has been retracted, it is written as text, which asserts nothing.
  const readings = new Map<Kept, Reading | undefined>();
  const variables = declaredVariables(content);
  for (const kept of axioms.filter(isKept)) readings.set(kept, readBack(kept, declaredKind, variables));
  const missing = new Set([...readings.values()].flatMap((reading) => reading?.asserts ?? []));
  const crossOff = (statements: readonly Statement[]): void => {
    for (const statement of statements) if (missing.size > 0) missing.delete(keyOf(statement));
  };

  yield serializer.header;
  crossOff(axioms);
  const rank = ({ kind }: Axiom): number => -['declaration', 'import', 'ontology'].indexOf(kind);
  const output = new Output(serializer, context);
  const isWritable = ({ triples }: Reading): boolean => triples.every(({ object }) => output.term(object));
  const annotated = new Set(
    readings
      .values()
      .flatMap((reading) => (reading?.asserts.length === 1 && isWritable(reading) ? reading.asserts : [])),
  );
  for (const axiom of axioms.filter((one) => !isKept(one)).sort((a, b) => rank(a) - rank(b))) {
    const forms = content.formsOf?.(axiom);
    if (axiom.kind === 'rule' && !forms && annotated.has(keyOf(axiom))) output.variablesOf(axiom);
    else output.statement(axiom, forms);
  }
  yield* output.flush();

  for await (const facts of content.facts) {
    crossOff(facts);
    for (const fact of facts) output.statement(fact, content.formsOf?.(fact));
    yield* output.flush();
  }

  for (const [kept, reading] of readings) {
    const isSafe = reading?.asserts.every((key) => !missing.has(key)) && isWritable(reading);
    if (reading && isSafe) output.passage(kept.triples, kept.triples.includes('_:s'));
    else output.statement(kept);
    yield* output.flush();
  }
  if (serializer.footer) yield serializer.footer;
}
