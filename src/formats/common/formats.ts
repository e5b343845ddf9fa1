import { OntoliteError } from '../../logic/errors.ts';

/** Every format can be read. An extension chooses the format of an export, never that of an import. */
const FORMATS = {
  TEXT: { writable: true, extensions: ['.txt'] },
  TURTLE: { writable: true, extensions: ['.ttl'] },
  N_TRIPLES: { writable: true, extensions: ['.nt'] },
  N_QUADS: { writable: true, extensions: ['.nq'] },
  TRIG: { writable: true, extensions: ['.trig'] },
  RDF_XML: { writable: true, extensions: ['.rdf', '.owl', '.xml'] },
  JSON_LD: { writable: true, extensions: ['.jsonld', '.json'] },
  OWL_FUNCTIONAL: { writable: true, extensions: ['.ofn'] },
  OWL_XML: { writable: false, extensions: ['.owx'] },
  MANCHESTER: { writable: false, extensions: ['.omn'] },
  OBO: { writable: false, extensions: ['.obo'] },
  CSV: { writable: false, extensions: ['.csv', '.tsv'] },
  XLSX: { writable: false, extensions: ['.xlsx', '.xlsm'] },
  MERMAID: { writable: true, extensions: ['.mmd', '.mermaid'] },
  PLANTUML: { writable: false, extensions: ['.puml', '.plantuml'] },
  R2RML: { writable: true, extensions: ['.r2rml'] },
  OBDA: { writable: false, extensions: ['.obda'] },
} as const;

export type Format = keyof typeof FORMATS;
export type ExportFormat = { [F in Format]: (typeof FORMATS)[F]['writable'] extends true ? F : never }[Format];

const isWritable = (format: Format): format is ExportFormat => FORMATS[format].writable;

export const READABLE = Object.keys(FORMATS) as readonly Format[];
export const WRITABLE: readonly ExportFormat[] = READABLE.filter(isWritable);

/** R2RML holds only mappings. */
export const WRITES_AXIOMS: readonly ExportFormat[] = WRITABLE.filter((format) => format !== 'R2RML');

export function writable(format: Format): ExportFormat {
  if (isWritable(format)) return format;
  throw new OntoliteError('UNSUPPORTED', `${format} cannot be written. Export one of ${WRITABLE.join(', ')}.`);
}

export const formatOfFile = (name: string): Format | undefined =>
  READABLE.find((format) => FORMATS[format].extensions.some((extension) => name.toLowerCase().endsWith(extension)));
