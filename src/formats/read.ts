import { invalidInput, OntoliteError } from '../logic/errors.ts';
import { isAbsoluteIri } from '../logic/terms.ts';
import { hasOptions } from './common/csv-options.ts';
import { decode, decodeBytes, type DocumentSource, peek, type Unpacked, unpacking } from './common/decode.ts';
import { type DocumentPart, factsPart, type ReadOptions } from './common/document.ts';
import type { DecodeOptions } from './common/encodings.ts';
import type { Format } from './common/formats.ts';
import { detectFormat, isEnoughToDetect } from './detect.ts';
import type { RdfSyntax } from './rdf/parse.ts';
import { isWorkbook } from './xlsx/detect.ts';

export type { DocumentSource, Format };

type Reader = (chunks: AsyncIterable<string>, options: ReadOptions) => AsyncGenerator<DocumentPart>;

const rdf = (syntax: RdfSyntax) => async (): Promise<Reader> => {
  const { readRdf } = await import('./rdf/read.ts');
  return (chunks, options) => readRdf(syntax, chunks, options);
};

/** Each loads on first use, which keeps an isolate's start short. */
const READERS: Readonly<Record<Exclude<Format, 'XLSX'>, () => Promise<Reader>>> = {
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

const misfit = (format: Format, looks: string): string =>
  `The format given is ${format}, but the document looks like ${looks}.`;

const withoutReturns = (text: string): string => text.replaceAll('\r', '\n');

/** A lone CR ends a line. Turtle's long strings keep it, unless it is how all lines of the file end. */
async function* linesFor(format: Format, head: string, chunks: AsyncIterable<string>): AsyncGenerator<string> {
  const keepsReturns = (format === 'TURTLE' || format === 'TRIG') && (head.includes('\n') || !/[.;>] *\r/.test(head));
  for await (const chunk of chunks) yield keepsReturns ? chunk : withoutReturns(chunk);
}

function unusedOptions(format: Format, { csv, jsonLd }: ReadOptions): DocumentPart[] {
  const unused = [
    format !== 'CSV' && format !== 'XLSX' && hasOptions(csv) && 'CSV',
    format !== 'JSON_LD' && hasOptions(jsonLd) && 'JSON-LD',
  ];
  return unused
    .filter(Boolean)
    .map((kind) => factsPart([], [`The document was read as ${format}, so the ${kind} options were not used.`]));
}

async function* readAs(
  given: Format | undefined,
  head: string,
  chunks: AsyncIterable<string>,
  options: ReadOptions,
): AsyncGenerator<DocumentPart> {
  const start = withoutReturns(head);
  const detected = detectFormat(start, hasOptions(options.csv), given === 'RDF_XML');
  // Any XML parses as some RDF, so its reader would not notice.
  if (typeof detected !== 'string' && (given ?? 'RDF_XML') === 'RDF_XML') {
    const message = `The document is ${detected.foreign}, which cannot be imported. Convert it to RDF or OWL.`;
    throw new OntoliteError('UNSUPPORTED', message);
  }
  const format = given ?? (detected as Format);
  const looks = typeof detected === 'string' ? `${detected}: give that format, or none` : detected.foreign;
  const hint = misfit(format, looks);
  if (format === 'XLSX') throw new OntoliteError('SYNTAX_ERROR', `${hint} A workbook is sent as a file, not as text.`);
  if (format === 'RDF_XML' && detected === 'OWL_XML')
    throw new OntoliteError('SYNTAX_ERROR', hint, { line: 1, column: 1 });
  yield* unusedOptions(format, options);
  try {
    yield* (await READERS[format]())(linesFor(format, head, chunks), {
      ...options,
      isFormatGiven: given !== undefined,
    });
  } catch (error) {
    // TEXT is what is left when nothing is recognised, and Turtle is the start of the others in its family.
    const isAlike =
      detected === format || detected === 'TEXT' || (detected === 'TURTLE' && ['TRIG', 'R2RML'].includes(format));
    const isLineBased = detected === 'TURTLE' && format.startsWith('N_') && !/^\s*(?:@|prefix\s|base\s)/im.test(start);
    if (isAlike || isLineBased || !(error instanceof OntoliteError) || error.code !== 'SYNTAX_ERROR') throw error;
    throw new OntoliteError(error.code, `${hint} ${error.message}`, error.details);
  }
}

type Options = ReadOptions & { format?: Format | undefined; encoding?: string | undefined };

async function* readText(
  decoded: (options: DecodeOptions) => AsyncGenerator<string>,
  { format, encoding, ...options }: Options,
): AsyncGenerator<DocumentPart> {
  const warnings: string[] = [];
  const text = decoded({ encoding, keepsReturns: true, warn: (warning) => warnings.push(warning) });
  try {
    // Looking only when the number of chunks has doubled keeps many small ones cheap.
    const [head, chunks] = await peek(
      text,
      (chunks) => Number.isInteger(Math.log2(chunks.length)) && isEnoughToDetect(withoutReturns(chunks.join(''))),
    );
    const start = head.join('');
    const isEmpty = start.trim() === '' && !isEnoughToDetect(start);
    if (isEmpty) warnings.push('The document is empty.');
    else yield* readAs(format, start, chunks, options);
    if (warnings.length > 0) yield factsPart([], warnings);
  } finally {
    await text.return(undefined);
  }
}

async function* readFile(file: Unpacked, options: Options): AsyncGenerator<DocumentPart> {
  const { format = 'CSV' } = options;
  if (!isWorkbook(file.head, format === 'XLSX')) return yield* readText((how) => decodeBytes(file, how), options);
  if (format !== 'XLSX' && format !== 'CSV')
    throw new OntoliteError('UNSUPPORTED', misfit(format, 'XLSX: give that format, or none'));
  yield* unusedOptions('XLSX', options);
  yield* (await import('./xlsx/read.ts')).readXlsx(file.bytes, options);
}

/** Reads no further than the part that was last asked for. An error may come after some parts. */
export async function* readDocument(source: DocumentSource, options: Options): AsyncGenerator<DocumentPart> {
  if (options.base !== undefined && !isAbsoluteIri(options.base)) {
    throw invalidInput(`The base ${JSON.stringify(options.base)} is not an absolute IRI.`);
  }
  if (typeof source === 'string') yield* readText((how) => decode(source, how), options);
  else yield* unpacking(source, (file) => readFile(file, options));
}
