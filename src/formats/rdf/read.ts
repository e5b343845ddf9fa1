import type { Form } from '../../logic/forms.ts';
import type { Fact, Statement } from '../../logic/statements.ts';
import type { Iri, Term } from '../../logic/terms.ts';
import type { DocumentPart, ReadOptions } from '../common/document.ts';
import { Graph, isPlain } from './graph.ts';
import { factOf, interpret } from './interpret.ts';
import { type RdfSyntax, tripleParser } from './parse.ts';
import { formOf } from './sources.ts';
import type { Triple } from './triples.ts';

const PART_SIZE = 20_000;
/** A plain triple with a blank node waits for at least this many more, in case the node proves to be syntax. */
const BLANK_WINDOW = 25_000;

/** Lets facts through, and holds back the triples whose meaning depends on others. */
class Sieve {
  readonly facts: Fact[] = [];
  readonly forms = new Map<Statement, Form[]>();
  readonly graph: Graph;
  readonly waiting: Triple[] = [];
  hasReleased = false;
  readonly #keepsIllTyped: boolean;

  constructor(options: ReadOptions) {
    this.graph = new Graph(options.declaredKindOf ?? options.kindOf);
    this.#keepsIllTyped = !!options.keepsIllTyped;
  }

  add(triple: Triple): void {
    const { subject, predicate, object } = triple;
    // No need to read on, or to hold a whole file of such values, when this cannot be an annotation.
    if (
      object.kind === 'opaque' &&
      typeof object.fault !== 'string' &&
      subject.kind === 'iri' &&
      !this.#keepsIllTyped
    ) {
      if (this.graph.isDeclared(predicate, 'dataProperty') && !this.graph.isAnnotation(predicate)) throw object.fault;
    }
    const isNote = isPlain(triple);
    if (object.kind === 'opaque' || !isNote) this.graph.add(triple, false, isNote);
    else if (subject.kind !== 'blank' && object.kind !== 'blank') this.#pass(triple, object);
    else if (this.waiting.push(triple) === 2 * BLANK_WINDOW) this.#release();
  }

  /** The next facts, which it then forgets. */
  take(count: number): DocumentPart {
    const [facts, forms] = [this.facts.splice(0, count), new Map<Statement, Form[]>()];
    for (const fact of this.forms.size > 0 ? facts : []) {
      const own = this.forms.get(fact);
      if (this.forms.delete(fact)) forms.set(fact, own!);
    }
    return { facts, forms, axioms: [], prefixes: new Map(), warnings: [] };
  }

  #pass(triple: Triple, object: Term): void {
    const fact = factOf(triple, object);
    this.facts.push(fact);
    if (triple.graph) this.forms.set(fact, [formOf(triple)]);
    if (triple.graph?.kind === 'blank') this.graph.graphLabels.add(triple.graph.value);
  }

  #release(): void {
    for (const triple of this.waiting.splice(0, BLANK_WINDOW)) {
      const { subject, object } = triple;
      if (object.kind === 'opaque' || this.graph.isSyntax(subject) || this.graph.isSyntax(object)) {
        this.graph.add(triple);
      } else {
        this.#pass(triple, object);
        this.hasReleased = true;
      }
    }
  }
}

/** Facts come as they are read. The axioms, prefixes and warnings come in the last part. */
export async function* readRdf(
  syntax: RdfSyntax,
  chunks: AsyncIterable<string> | Iterable<string>,
  options: ReadOptions,
): AsyncGenerator<DocumentPart> {
  const sieve = new Sieve(options);
  const prefixes = new Map<string, Iri>();
  const warnings = new Set<string>();
  const parser = await tripleParser(syntax, {
    base: options.base ?? options.names.base,
    blankPrefix: options.blankPrefix,
    isFormatGiven: options.isFormatGiven,
    jsonLd: options.jsonLd,
    onWarning: (warning) => warnings.add(warning),
    onTriple: (triple) => sieve.add(triple),
    onPrefix: (prefix, namespace) => prefixes.set(prefix, namespace),
  });
  for await (const chunk of chunks) {
    parser.write(chunk);
    while (sieve.facts.length >= PART_SIZE) yield sieve.take(PART_SIZE);
  }
  await parser.end();
  for (const triple of sieve.waiting) sieve.graph.add(triple);
  const rest = interpret(sieve.graph, options, sieve.hasReleased);
  for (const fact of rest.facts) sieve.facts.push(fact);
  for (const [statement, forms] of rest.forms) sieve.forms.set(statement, forms);
  while (sieve.facts.length > PART_SIZE) yield sieve.take(PART_SIZE);
  yield {
    facts: sieve.facts,
    axioms: rest.axioms,
    forms: sieve.forms,
    prefixes,
    warnings: [...warnings, ...rest.warnings],
  };
}
