import { invalidInput, OntoliteError } from '../logic/errors.ts';
import { isAbsoluteIri } from '../logic/terms.ts';
import { hasOptions } from './common/csv-options.ts';
import { decode, type DocumentSource, peek } from './common/decode.ts';
import type { DocumentPart, ReadOptions } from './common/document.ts';
import type { Format } from './common/formats.ts';
import { detectFormat, isEnoughToDetect } from './detect.ts';
import type { RdfSyntax } from './rdf/parse.ts';

export type { DocumentSource, Format };

type Reader = (chunks: AsyncIterable<string>, options: ReadOptions) => AsyncGenerator<DocumentPart>;

const rdf = (syntax: RdfSyntax) => async (): Promise<Reader> => {
  const { readRdf } = await import('./rdf/read.ts');
  return (chunks, options) => readRdf(syntax, chunks, options);
};

/** Each loads on first use, which keeps an isolate's start short. */
const READERS: Readonly<Record<Format, () => Promise<Reader>>> = {
  TEXT: async () => (await import('./text/document.ts')).readText,
  TURTLE: rdf('Turtle'),
  N_TRIPLES: rdf('N-Triples'),
  N_QUADS: rdf('N-Quads'),
  TRIG: rdf('TriG'),
  RDF_XML: rdf('RDF/XML'),
  JSON_LD: rdf('JSON-LD'),
  OWL_XML: async () => (await import('./owl/xml.ts')).readOwlXml,
  MANCHESTER: async () => (await import('./manchester/read.ts')).readManchester,
  OWL_FUNCTIONAL: async () => (await import('./functional/read.ts')).readFunctional,
  OBO: async () => (await import('./obo/read.ts')).readObo,
  CSV: async () => (await import('./csv/read.ts')).readCsv,
  MERMAID: async () => (await import('./uml/read.ts')).readMermaid,
  PLANTUML: async () => (await import('./uml/read.ts')).readPlantUml,
  R2RML: async () => (await import('./mappings/r2rml.ts')).readR2rml,
  OBDA: async () => (await import('./mappings/obda.ts')).readObda,
};

const warningPart = (warnings: readonly string[]): DocumentPart => ({
  facts: [],
  axioms: [],
  prefixes: new Map(),
  warnings,
});

async function* readAs(
  given: Format | undefined,
  start: string,
  chunks: AsyncIterable<string>,
  options: ReadOptions,
): AsyncGenerator<DocumentPart> {
  const detected = detectFormat(start, hasOptions(options.csv));
  // Any XML parses as some RDF, so its reader would not notice.
  if (typeof detected !== 'string' && (given ?? 'RDF_XML') === 'RDF_XML') {
    const message = `The document is ${detected.foreign}, which cannot be imported. Convert it to RDF or OWL.`;
    throw new OntoliteError('UNSUPPORTED', message);
  }
  const format = given ?? (detected as Format);
  const looks = typeof detected === 'string' ? `${detected}: give that format, or none` : detected.foreign;
  const hint = `The format given is ${format}, but the document looks like ${looks}.`;
  if (format === 'RDF_XML' && detected === 'OWL_XML')
    throw new OntoliteError('SYNTAX_ERROR', hint, { line: 1, column: 1 });
  if (format !== 'CSV' && hasOptions(options.csv))
    yield warningPart([`The document was read as ${format}, so the CSV options were not used.`]);
  if (format !== 'JSON_LD' && hasOptions(options.jsonLd))
    yield warningPart([`The document was read as ${format}, so the JSON-LD options were not used.`]);
  try {
    yield* (await READERS[format]())(chunks, { ...options, isFormatGiven: given !== undefined });
  } catch (error) {
    // TEXT is what is left when nothing is recognised, and Turtle is the start of the others in its family.
    const isAlike =
      detected === format || detected === 'TEXT' || (detected === 'TURTLE' && ['TRIG', 'R2RML'].includes(format));
    const isLineBased = detected === 'TURTLE' && format.startsWith('N_') && !/^\s*(?:@|prefix\s|base\s)/im.test(start);
    if (isAlike || isLineBased || !(error instanceof OntoliteError) || error.code !== 'SYNTAX_ERROR') throw error;
    throw new OntoliteError(error.code, `${hint} ${error.message}`, error.details);
  }
}

/** Reads no further than the part that was last asked for. An error may come after some parts. */
export async function* readDocument(
  source: DocumentSource,
  options: ReadOptions & { format?: Format | undefined; encoding?: string | undefined },
): AsyncGenerator<DocumentPart> {
  if (options.base !== undefined && !isAbsoluteIri(options.base)) {
    throw invalidInput(`The base ${JSON.stringify(options.base)} is not an absolute IRI.`);
  }
  const warnings: string[] = [];
  const text = decode(source, { encoding: options.encoding, warn: (warning) => warnings.push(warning) });
  try {
    // Looking only when the number of chunks has doubled keeps many small ones cheap.
    const [head, chunks] = await peek(
      text,
      (chunks) => Number.isInteger(Math.log2(chunks.length)) && isEnoughToDetect(chunks.join('')),
    );
    const start = head.join('');
    const isEmpty = start.trim() === '' && !isEnoughToDetect(start);
    if (isEmpty) warnings.push('The document is empty.');
    else yield* readAs(options.format, start, chunks, options);
    if (warnings.length > 0) yield warningPart(warnings);
  } finally {
    await text.return(undefined);
  }
}
