import { OntoliteError } from '../../logic/errors.ts';
import { asWritten, type Individual, type Iri, type Literal, type Term, XSD_STRING } from '../../logic/terms.ts';
import { literal } from '../../logic/values/literals.ts';
import { isLanguageTag } from '../../logic/values/strings.ts';

/** An RDF term that the logic has no term for, as N-Triples writes it. */
interface Opaque {
  readonly kind: 'opaque';
  readonly value: string;
  /** What it is, or for an ill-formed literal the error that it gives outside an annotation. */
  readonly fault: string | OntoliteError;
  /** An ill-formed literal as it was written. */
  readonly written?: Literal;
}

export type RdfTerm = Term | Opaque;

export interface Triple {
  readonly subject: Individual;
  readonly predicate: Iri;
  readonly object: RdfTerm;
  /** Unless it is in the default graph. */
  readonly graph?: Individual | undefined;
}

const ESCAPES: Readonly<Record<string, string>> = { '"': '\\"', '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };
// oxlint-disable-next-line no-control-regex
const NEEDS_ESCAPE = /["\\\u0000-\u001f\u007f\u0085\u2028\u2029\ufffe\uffff]/g;

const hex = (character: string): string => character.charCodeAt(0).toString(16).toUpperCase();

export const quote = (text: string): string =>
  `"${text.replaceAll(NEEDS_ESCAPE, (character) => ESCAPES[character] ?? `\\u${hex(character).padStart(4, '0')}`)}"`;

/** `locate` adds to an error where it happened. */
export function literalOrOpaque(
  lexical: string,
  datatype: Iri,
  language: string | undefined,
  locate: (error: OntoliteError) => OntoliteError,
): RdfTerm {
  try {
    return literal(lexical, datatype, language);
  } catch (error) {
    if (!(error instanceof OntoliteError)) throw error;
    const fault = locate(error);
    // What N-Triples cannot hold cannot be kept even as an annotation.
    const hasBadTag = language ? !isLanguageTag(language) : /#(?:dirL|l)angString$/.test(datatype);
    if (error.code !== 'INVALID_INPUT' || !lexical.isWellFormed() || hasBadTag) throw fault;
    const written: Literal = {
      kind: 'literal',
      value: lexical,
      datatype,
      ...(language && { language: language.toLowerCase() }),
    };
    return { kind: 'opaque', value: printTerm(written), fault, written };
  }
}

/** In letters, digits and `_`. Different labels stay different. */
export const escapeLabel = (label: string): string =>
  label.replaceAll(/[^A-Za-z0-9]/g, (character) => (character === '_' ? '__' : `_${hex(character)}_`));

export function printTerm(term: RdfTerm): string {
  if (term.kind === 'iri') return `<${term.value}>`;
  if (term.kind === 'blank') return `_:${term.value}`;
  if (term.kind === 'opaque') return term.value;
  if (term.language !== undefined) return `${quote(term.value)}@${term.language}`;
  return term.datatype === XSD_STRING ? quote(term.value) : `${quote(term.value)}^^<${term.datatype}>`;
}

export const writtenTerm = (term: RdfTerm): RdfTerm => (term.kind === 'opaque' ? term : asWritten(term));

/** A line of N-Quads, with the value as it was written. */
export const printTriple = ({ subject, predicate, object, graph }: Triple): string =>
  `${printTerm(subject)} <${predicate}> ${printTerm(writtenTerm(object))}${graph ? ` ${printTerm(graph)}` : ''} .`;

export function withLabels({ subject, predicate, object, graph }: Triple, rename: (label: string) => string): Triple {
  const own = <T extends RdfTerm>(term: T): T => {
    if (term.kind === 'opaque') return { ...term, value: relabel(term.value, rename) };
    return term.kind === 'blank' ? { ...term, value: rename(term.value) } : term;
  };
  return { subject: own(subject), predicate, object: own(object), graph: graph && own(graph) };
}

/** Renames the blank nodes of N-Triples text, and nothing inside a string or an IRI. */
export const relabel = (text: string, rename: (label: string) => string): string =>
  text.replaceAll(/"[^"\\]*(?:\\.[^"\\]*)*"|<[^<>\s]*>|_:(\w+)/g, (token, label?: string) =>
    label === undefined ? token : `_:${rename(label)}`,
  );

/** A copy that does not keep alive the chunk of input that the text was sliced from. */
export const detach = (text: string): string => ` ${text}`.slice(1);
