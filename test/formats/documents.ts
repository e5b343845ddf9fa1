import { readDocument } from '../../src/formats/read.ts';
import { printStatement } from '../../src/formats/text/print.ts';
import { writeDocument } from '../../src/formats/write.ts';
import { builtInKind } from '../../src/logic/uses.ts';

export const EX = 'http://example.org/';
export const names = { base: EX, prefixes: new Map() };
export const options = { names, kindOf: builtInKind, blankPrefix: 'd_' };

export const PREFIXES = `@prefix : <${EX}> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . \
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> . \
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> . @prefix swrl: <http://www.w3.org/2003/11/swrl#> .\n`;

export async function read(source, more = {}) {
  const parts = await Array.fromAsync(readDocument(source, { ...options, ...more }));
  const facts = parts.flatMap((part) => part.facts);
  const axioms = parts.flatMap((part) => part.axioms);
  const isKept = ({ kind }) => kind === 'metadata' || kind === 'unrecognized';
  return {
    facts,
    axioms,
    forms: new Map(parts.flatMap((part) => [...(part.forms ?? [])])),
    /** The logical statements, as sorted text. */
    lines: [
      ...new Set([...axioms, ...facts].filter((each) => !isKept(each)).map((each) => printStatement(each, names))),
    ].sort(),
    metadata: axioms.filter(({ kind }) => kind === 'metadata'),
    unrecognized: axioms.filter(({ kind }) => kind === 'unrecognized'),
    prefixes: new Map(parts.flatMap((part) => [...part.prefixes])),
    warnings: parts.flatMap((part) => part.warnings),
  };
}

export const turtle = (body, more = {}) => read(PREFIXES + body, more);

export async function* stream(items) {
  yield* items;
}

export const byteByByte = (bytes) => stream(Array.from(bytes, (byte) => Uint8Array.of(byte)));

export async function write(format, { axioms = [], facts = [], ...more }) {
  const content = { names, kindOf: more.kindOf ?? builtInKind, axioms, facts: stream([facts]) };
  if (more.prefixes) content.names = { base: EX, prefixes: more.prefixes };
  return (await Array.fromAsync(writeDocument(format, content))).join('');
}
