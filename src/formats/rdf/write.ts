import { OntoliteError } from '../../logic/errors.ts';
import type { Axiom, Statement } from '../../logic/statements.ts';
import { blank } from '../../logic/terms.ts';
import type { KindOf } from '../../logic/uses.ts';
import type { DocumentContent } from '../common/document.ts';
import { NO_NAMES } from '../text/names.ts';
import { printStatement } from '../text/print.ts';
import { type Context, describe, type Description } from './describe.ts';
import { Graph } from './graph.ts';
import { interpret } from './interpret.ts';
import { hash } from './kept.ts';
import { tripleParser } from './parse.ts';
import { madeUp, nTriplesSerializer, type Serializer } from './serialize.ts';
import { type RdfTerm, relabel, type Triple } from './triples.ts';

type Kept = Extract<Axiom, { kind: 'metadata' | 'unrecognized' }>;

const isKept = (statement: Statement): statement is Kept =>
  statement.kind === 'metadata' || statement.kind === 'unrecognized';

export const keyOf = (statement: Statement): string => printStatement(statement, NO_NAMES);

const BATCH_SIZE = 2000;

/** Kept triples, and the statements that a reader would draw from them. */
interface Reading {
  readonly triples: readonly Triple[];
  readonly asserts: readonly string[];
}

/** Undefined when the triples would not come back as the same item. */
export async function readBack(kept: Kept, kindOf: KindOf): Promise<Reading | undefined> {
  const triples: Triple[] = [];
  const graph = new Graph(kindOf);
  try {
    const parser = await tripleParser('N-Triples', {
      base: '',
      blankPrefix: '',
      onTriple: (triple) => triples.push(triple),
      onPrefix: () => undefined,
    });
    parser.write(kept.triples);
    await parser.end();
    for (const triple of triples) graph.add(triple);
    const { facts, axioms } = interpret(graph, { names: NO_NAMES, kindOf, blankPrefix: '' }, false);
    const same = axioms.find((axiom) => isKept(axiom) && axiom.kind === kept.kind && axiom.triples === kept.triples);
    return same && { triples, asserts: [...facts, ...axioms].filter((other) => other !== same).map(keyOf) };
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

function withFreshLabels(triples: readonly Triple[], prefix: string): Description[] {
  const rename = <T extends RdfTerm>(term: T): T => {
    if (term.kind === 'blank') return blank(madeUp(prefix + term.value)) as T;
    return term.kind === 'opaque' ? { ...term, value: relabel(term.value, (label) => prefix + label) } : term;
  };
  return triples.map(({ subject, predicate, object }) => ({
    kind: 'description',
    subject: rename(subject),
    pairs: [[predicate, rename(object)]],
  }));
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
  for (const kept of axioms.filter(isKept)) readings.set(kept, await readBack(kept, declaredKind));
  const missing = new Set([...readings.values()].flatMap((reading) => reading?.asserts ?? []));
  const crossOff = (statements: readonly Statement[]): void => {
    for (const statement of statements) if (missing.size > 0) missing.delete(keyOf(statement));
  };

  yield serializer.header;
  crossOff(axioms);
  const rank = ({ kind }: Axiom): number => -['declaration', 'import', 'ontology'].indexOf(kind);
  const descriptions = axioms
    .filter((axiom) => !isKept(axiom))
    .sort((a, b) => rank(a) - rank(b))
    .flatMap((axiom) => describe(axiom, context));
  const subjects = [...Map.groupBy(descriptions, (description) => description.subject?.value ?? description).values()];
  for (let at = 0; at < subjects.length; at += BATCH_SIZE)
    yield serializer.write(subjects.slice(at, at + BATCH_SIZE).flat());

  for await (const facts of content.facts) {
    crossOff(facts);
    yield serializer.write(facts.flatMap((fact) => describe(fact, context)));
  }

  let count = 0;
  for (const [kept, reading] of readings) {
    const isSafe =
      reading?.asserts.every((key) => !missing.has(key)) &&
      (serializer.takesOpaque || reading.triples.every(({ object }) => object.kind !== 'opaque'));
    yield serializer.write(
      reading && isSafe ? withFreshLabels(reading.triples, `k${count++}-`) : describe(kept, context),
    );
  }
  if (serializer.footer) yield serializer.footer;
}

/** The triples of one statement, one a line. The results for different statements can be joined. */
export function toNTriples(statement: Statement, kindOf: KindOf): string {
  const prefix = `n${hash(JSON.stringify(statement))}`;
  if (isKept(statement)) return `${relabel(statement.triples, (label) => `${prefix}-${label}`)}\n`;
  return nTriplesSerializer(prefix).write(describe(statement, { kindOf, isDeclared: () => false }));
}
