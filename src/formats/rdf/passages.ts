import { DEFAULT_GRAPH, type Form, isNamedGraph, NO_GRAPH } from '../../logic/forms.ts';
import type { Axiom, Statement } from '../../logic/statements.ts';
import {
  blank,
  type Individual,
  type Iri,
  named,
  RDF,
  RDF_LANG_STRING,
  termFromKey,
  termKey,
  XSD_STRING,
} from '../../logic/terms.ts';
import { type Context, describe, type Node } from './describe.ts';
import { canonicalText, longHash } from './kept.ts';
import { literalOrOpaque, type RdfTerm, relabel, type Triple, withLabels } from './triples.ts';

// A passage is some triples stored as N-Quads. Its labels b0, b1, … are its own, and any other is the knowledge base's.

export type Kept = Extract<Axiom, { kind: 'metadata' | 'unrecognized' }>;

export const isKept = (statement: Statement): statement is Kept =>
  statement.kind === 'metadata' || statement.kind === 'unrecognized';

export const isOwnLabel = (label: string): boolean => /^b\d+$/.test(label);

/** It sets the passage's own blank nodes apart from those of any other. */
export const labelPrefixOf = (passage: string): string => `k${longHash(passage)}_`;

/** Renames the blank nodes that are individuals, as an import does in facts. The others are labelled by a hash. */
export const withIndividuals = <T extends Kept>(kept: T, rename: (label: string) => string): T => ({
  ...kept,
  triples: relabel(kept.triples, (label) =>
    isOwnLabel(label) || /^[ks][a-z\d]+x[a-z\d]+_/.test(label) ? label : rename(label),
  ),
});

export const graphOf = ({ graph }: Triple): string => (graph ? termKey(graph) : DEFAULT_GRAPH);

export const graphNamed = (key: string): Individual | undefined =>
  isNamedGraph(key) ? (termFromKey(key) as Individual) : undefined;

const NODE = String.raw`<[^<>\s]*>|_:[^\s<>"]*[^\s<>".]`;
const STRING = String.raw`"([^"\\]*(?:\\.[^"\\]*)*)"(?:@([A-Za-z0-9-]+)|\^\^<([^<>\s]*)>)?`;
const LINE = new RegExp(
  String.raw`^ *(${NODE}) *<([^<>\s]*)> *(${NODE}|${STRING}|<<\(.*\)>>) *(${NODE})? *\. *$`.replaceAll(
    String.raw`\s`,
    ' ',
  ),
  's',
);
const ESCAPED: Readonly<Record<string, string>> = { t: '\t', b: '\b', n: '\n', r: '\r', f: '\f' };

const unescaped = (text: string): string =>
  text.replaceAll(
    /\\(?:u([\da-fA-F]{4})|U(000[\da-fA-F]{5}|0010[\da-fA-F]{4})|(.))/g,
    (_, short?: string, long?: string, mark: string = '') =>
      mark ? (ESCAPED[mark] ?? mark) : String.fromCodePoint(parseInt(short ?? long!, 16)),
  );

const nodeOf = (text: string): Individual => (text[0] === '<' ? named(text.slice(1, -1)) : blank(text.slice(2)));

function objectOf(text: string, lexical?: string, language?: string, datatype?: Iri): RdfTerm {
  if (text.startsWith('<<')) return { kind: 'opaque', value: text, fault: 'RDF 1.2 triple terms are not supported.' };
  if (lexical === undefined) return nodeOf(text);
  if (language?.includes('--'))
    return { kind: 'opaque', value: text, fault: 'RDF 1.2 base directions are not supported.' };
  return literalOrOpaque(
    unescaped(lexical),
    datatype ?? (language ? RDF_LANG_STRING : XSD_STRING),
    language,
    (error) => error,
  );
}

/**
 * Unlike a document's parser, it keeps labels and needs no waiting. `prefix` goes before the passage's own labels.
 * The text syntax can give any text as a passage, and a line of it that is no quad is left out.
 */
export function readPassage(passage: string, prefix = labelPrefixOf(passage)): Triple[] {
  return passage.split('\n').flatMap((line) => {
    const [, subject, predicate, object, lexical, language, datatype, graph] = LINE.exec(line) ?? [];
    if (subject === undefined) return [];
    try {
      const triple = {
        subject: nodeOf(subject),
        predicate: predicate!,
        object: objectOf(object!, lexical, language, datatype),
        graph: graph === undefined ? undefined : nodeOf(graph),
      };
      return withLabels(triple, (label) => (isOwnLabel(label) ? prefix + label : label));
    } catch {
      return [];
    }
  });
}

/** Under it, a statement's triples depend on nothing else, and come with no declaration. */
export const ALONE: Context = { kindOf: () => undefined, isDeclared: (_, kind) => kind !== 'annotationProperty' };

/** Those of the OWL 2 mapping to RDF. `prefix` starts the labels that it makes up. */
export function mappedTriples(statement: Statement, prefix: string, graph?: Individual, context = ALONE): Triple[] {
  const triples: Triple[] = [];
  let count = 0;
  const fresh = (): Individual => blank(`${prefix}${count++}`);
  const add = (subject: Individual, predicate: Iri, object: RdfTerm): unknown =>
    triples.push({ subject, predicate, object, graph });
  function termOf(node: Node): RdfTerm {
    if (node.kind === 'list')
      return node.items.reduceRight(
        (rest: Individual, item) => {
          const cell = fresh();
          add(cell, `${RDF}first`, termOf(item));
          add(cell, `${RDF}rest`, rest);
          return cell;
        },
        named(`${RDF}nil`),
      );
    // An axiom is stored with canonical values, and only a copy that is still in memory knows how they were written.
    if (node.kind !== 'description') return node.kind === 'literal' ? { ...node } : node;
    const subject = node.subject ?? fresh();
    for (const [predicate, object] of node.pairs) add(subject, predicate, termOf(object));
    return subject;
  }
  describe(statement, context).forEach(termOf);
  return triples;
}

/** The triples of a statement in one of its forms, as a passage. */
export function passageOf(statement: Statement, { graph, spelling }: Form): string {
  if (graph === NO_GRAPH) return '';
  if (spelling !== '' && statement.kind !== 'propertyFact') return spelling;
  const triples = mappedTriples(statement, ' ', graphNamed(graph));
  const spelled = spelling ? triples.map((triple) => ({ ...triple, object: termFromKey(spelling) })) : triples;
  return canonicalText(spelled, (label) => (label[0] === ' ' ? undefined : label));
}
