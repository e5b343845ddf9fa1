import type * as Rdf from '@rdfjs/types';
import { OntoliteError } from '../../logic/errors.ts';
import type { Iri } from '../../logic/terms.ts';
import type { ParserOptions } from '../common/document.ts';

export interface ParserSetup extends ParserOptions {
  readonly base: Iri;
  readonly factory: Rdf.DataFactory;
  readonly onQuad: (quad: Rdf.Quad, line: number) => void;
  readonly onWarning: (warning: string) => void;
  readonly onPrefix: (prefix: string, namespace: string) => void;
}

/** Calls back during `write` and `end`, which throw at the first error. */
export interface RdfParser {
  write(chunk: string): void;
  end(): void | Promise<void>;
}

export const notAnIri = (text: string): string =>
  `${JSON.stringify(text.slice(0, 200))} is not an IRI. Percent-encode spaces and the characters <>"{}|^\`\\`;

export function syntaxError(syntax: string, problem: string, line: number, column?: number): OntoliteError {
  const place = column === undefined ? `line ${line}` : `line ${line}, column ${column}`;
  const sentence = problem.length > 300 ? `${problem.slice(0, 300)}…` : problem.replace(/\.?$/, '.');
  const details = column === undefined ? { line } : { line, column };
  return new OntoliteError('SYNTAX_ERROR', `Invalid ${syntax} at ${place}: ${sentence}`, details);
}
