import type { Fact } from '../../logic/statements.ts';
import type { Iri } from '../../logic/terms.ts';
import type { DocumentPart, ReadOptions } from '../common/document.ts';
import { Graph, isPlain } from './graph.ts';
import { factOf, interpret } from './interpret.ts';
import { type RdfSyntax, tripleParser } from './parse.ts';
import type { Triple } from './triples.ts';

const PART_SIZE = 20_000;
/** A plain triple with a blank node waits for at least this many more, in case the node proves to be syntax. */
const BLANK_WINDOW = 25_000;

/** Lets facts through, and holds back the triples whose meaning depends on others. */
class Sieve {
  readonly facts: Fact[] = [];
  readonly graph: Graph;
  readonly waiting: Triple[] = [];
  hasReleased = false;

  constructor(options: ReadOptions) {
    this.graph = new Graph(options.kindOf);
  }

  add(triple: Triple): void {
    const { subject, predicate, object } = triple;
    // No need to read on, or to hold a whole file of such values, when this cannot be an annotation.
    if (object.kind === 'opaque' && typeof object.fault !== 'string' && subject.kind === 'iri') {
      if (this.graph.isDeclared(predicate, 'dataProperty') && !this.graph.isAnnotation(predicate)) throw object.fault;
    }
    if (object.kind === 'opaque' || !isPlain(triple)) this.graph.add(triple);
    else if (subject.kind !== 'blank' && object.kind !== 'blank') this.facts.push(factOf(triple, object));
    else if (this.waiting.push(triple) === 2 * BLANK_WINDOW) this.#release();
  }

  #release(): void {
    for (const triple of this.waiting.splice(0, BLANK_WINDOW)) {
      const { subject, object } = triple;
      if (object.kind === 'opaque' || this.graph.isSyntax(subject) || this.graph.isSyntax(object)) {
        this.graph.add(triple);
      } else {
        this.facts.push(factOf(triple, object));
        this.hasReleased = true;
      }
    }
  }
}

const partOf = (facts: readonly Fact[]): DocumentPart => ({ facts, axioms: [], prefixes: new Map(), warnings: [] });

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
    onTriple(triple) {
      if ('graph' in triple)
        warnings.add('The graphs of the document were merged into one, and their names are not kept.');
      sieve.add(triple);
    },
    onPrefix: (prefix, namespace) => prefixes.set(prefix, namespace),
  });
  for await (const chunk of chunks) {
    parser.write(chunk);
    while (sieve.facts.length >= PART_SIZE) yield partOf(sieve.facts.splice(0, PART_SIZE));
  }
  await parser.end();
  for (const triple of sieve.waiting) sieve.graph.add(triple);
  const rest = interpret(sieve.graph, options, sieve.hasReleased);
  const facts = sieve.facts.concat(rest.facts);
  let at = 0;
  for (; facts.length - at > PART_SIZE; at += PART_SIZE) yield partOf(facts.slice(at, at + PART_SIZE));
  yield { facts: facts.slice(at), axioms: rest.axioms, prefixes, warnings: [...warnings, ...rest.warnings] };
}
