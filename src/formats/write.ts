import { type Fact, propertyFact } from '../logic/statements.ts';
import { blank, RDFS_COMMENT } from '../logic/terms.ts';
import { literal } from '../logic/values/literals.ts';
import type { DocumentContent } from './common/document.ts';
import type { ExportFormat } from './common/formats.ts';
import { nTriplesSerializer, turtleSerializer } from './rdf/serialize.ts';
import { writeRdf } from './rdf/write.ts';
import { writeText } from './text/document.ts';

export type { ExportFormat };

const WRITERS: Readonly<Record<ExportFormat, (content: DocumentContent) => AsyncGenerator<string>>> = {
  TEXT: writeText,
  TURTLE: (content) => writeRdf(turtleSerializer(content.names), content),
  N_TRIPLES: (content) => writeRdf(nTriplesSerializer('n'), content),
  TRIG: (content) => writeRdf({ ...turtleSerializer(content.names), takesGraphs: true }, content),
  N_QUADS: (content) => writeRdf({ ...nTriplesSerializer('n'), takesGraphs: true }, content),
  async *RDF_XML(content) {
    yield* writeRdf((await import('./rdf/xml-serializer.ts')).xmlSerializer(content.names), content);
  },
  async *JSON_LD(content) {
    yield* writeRdf((await import('./rdf/json-ld-serializer.ts')).jsonLdSerializer(content.names), content);
  },
  async *MERMAID(content) {
    yield* (await import('./uml/write.ts')).writeMermaid(content);
  },
  async *R2RML({ mappings = [], names }) {
    yield (await import('./mappings/r2rml-write.ts')).writeR2rml(mappings, names);
  },
  async *OWL_FUNCTIONAL(content) {
    yield* (await import('./functional/write.ts')).writeFunctional(content);
  },
};

async function* withComments(
  facts: DocumentContent['facts'],
  remarks: readonly string[],
): AsyncGenerator<readonly Fact[]> {
  yield remarks.map((remark) => propertyFact(RDFS_COMMENT, blank('remark'), literal(remark)));
  yield* facts;
}

/** `remarks` are for people, and go where the format has room for them. */
export async function* writeDocument(
  format: ExportFormat,
  content: DocumentContent,
  remarks: readonly string[] = [],
): AsyncGenerator<string> {
  const lines = remarks.map((remark) => remark.replaceAll(/\p{Cc}/gu, ' '));
  if (format === 'JSON_LD') {
    // JSON has no comments.
    yield* WRITERS[format]({ ...content, facts: withComments(content.facts, lines) });
  } else if (format === 'RDF_XML') {
    // Nothing may stand before the XML declaration.
    yield* WRITERS[format](content);
    for (const line of lines) yield `<!-- ${line.replaceAll(/-(?=-)/g, '- ')} -->\n`;
  } else {
    for (const line of lines) yield `${format === 'MERMAID' ? '%%' : '#'} ${line}\n`;
    yield* WRITERS[format](content);
  }
}
