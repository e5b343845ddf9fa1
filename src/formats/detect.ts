import type { Format } from './common/formats.ts';
import { isTable } from './csv/detect.ts';
import { isObda, isR2rml } from './mappings/detect.ts';

/** A format that can be told but not read, by the name that users know. */
export interface ForeignFormat {
  readonly foreign: string;
}

const IRI = String.raw`<[^<>\s]*>`;
const NAME = String.raw`[^\s<>()"#,;:]*:[^\s<>()",;]*`;
const NODE = String.raw`(?:${IRI}|_:\S+)`;

const XML_START = /^<(?:\?xml\s|!--|!doctype\s|html>|rdf:RDF>|Ontology\/?>|[\p{L}_][\p{L}\p{N}_.:-]*\s+[\w.:-]+\s*=)/iu;
const TURTLE_START = new RegExp(
  String.raw`^(?:@(?:prefix|base|version)\b|prefix\s+[^\s:]*:\s*<|base\s*<|version\s*["']|\[|<<` +
    // A subject and a predicate. In TEXT, no name follows another, and a keyword such as `Class:` ends in a colon.
    String.raw`|(?:${IRI}\s*|${NAME}(?<!:)(?:\s+|(?=<)))(?:${IRI}|a[\s<[]|${NAME}\s))`,
  'i',
);
const QUAD = new RegExp(
  String.raw`^${NODE} *${IRI} *(?:${NODE}|""(?:@\S+|\^\^${IRI})?)(?:[ \t]+${NODE}|${IRI}) *\.`,
  'm',
);
const GRAPH = new RegExp(String.raw`^[ \t]*(?:graph\s+)?(?:(?:${IRI}|${NAME})\s*)?\{(?!\|)`, 'im');
const TRIG_START = new RegExp(
  // In TEXT, braces hold names with commas between them.
  String.raw`^(?:(?:graph\s+)?(?:${IRI}|${NAME}(?<!:))\s*\{|\{\s*(?:${IRI}\s*|${NAME}\s+)(?:${IRI}|a\s|${NAME}\s))`,
  'i',
);
const FRAME =
  /^(?:Prefix|Ontology|Class|Individual|Datatype|\w+Property|(?:Disjoint|Equivalent)\w+|DifferentIndividuals):/;
/** What TEXT lacks: a section, a heading alone on its line, and a version on a line of its own. */
const MANCHESTER_ONLY = new RegExp(
  String.raw`(?:^|\s)(?:SubClassOf|EquivalentTo|Disjoint(?:With|UnionOf)|HasKey|Annotations|Domain|Range|Characteristics` +
    String.raw`|SubProperty(?:Of|Chain)|InverseOf|Types|Facts|SameAs|DifferentFrom|Rule):\s` +
    String.raw`|^[A-Z]\w+:[ \t]*\n|^Ontology:[ \t]*${IRI}[ \t]*\n\s*${IRI}[ \t]*$`,
  'm',
);

/** With strings emptied and comments dropped, so that nothing in them is taken for syntax. A string may be cut off. */
const skeleton = (text: string): string =>
  text
    .replaceAll(/<[^<>\s]*>|"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)|"(?:[^"\\]|\\.)*"?|'[^'\n]*'|#.*/g, (token) => {
      if (token[0] === '<') return token;
      return token[0] === '#' ? '' : '""';
    })
    .trim();

function isObo(start: string): boolean {
  const first = /^[ \t]*([^\s!].*)/m.exec(start)?.[1] ?? '';
  const stanza = /^[ \t]*\[(?:Term|Typedef|Instance)\][ \t]*(?:!.*)?$/m;
  if (/^(?:format-version|data-version|ontology):\s|^format-version:\d/.test(first) || stanza.test(first)) return true;
  return /^[a-z][\w-]*:\s/.test(first) && (stanza.test(start) || /^format-version:/m.test(start));
}

/** A code fence, comments, directives and front matter may come first. */
function detectDiagram(start: string): Format | ForeignFormat | undefined {
  const text = start.replace(/^(?:\s|%%\{[^]*?\}%%|(?:```|%%(?!\{)|').*|---\n[^]*?\n---)*/, '');
  if (/^@startuml\b/.test(text)) return 'PLANTUML';
  if (/^classDiagram(?:-v2)?;?[ \t]*(?:%%.*)?(?:\n|$)/.test(text)) return 'MERMAID';
  const isOther = /^(?:(?:er|sequence|state)Diagram(?:-v2)?|(?:flowchart|graph) [A-Z]{2})[ \t]*\n/.test(text);
  return isOther ? { foreign: 'a Mermaid diagram other than a class diagram' } : undefined;
}

function detectXml(text: string, expectsRdf: boolean): Format | ForeignFormat {
  const markup = text.replaceAll(/<!--[^]*?(?:-->|$)/g, '');
  const [, prefix, root = '', attributes = ''] = /<(?:([\w.-]+):)?([\p{L}_][^\s/>]*)([^>]*)/u.exec(markup) ?? [];
  if (root.toLowerCase() === 'html') return { foreign: 'HTML' };
  const declarations = Array.from(attributes.matchAll(/xmlns(?::([\w.-]+))?\s*=\s*["']([^"']*)/g));
  const namespace = declarations.find(([, declared]) => declared === prefix)?.[2];
  // RDF/XML may leave out rdf:RDF, and start with an owl:Ontology too.
  const isNode = /:(?:about|ID|nodeID)\s*=/.test(attributes) || (expectsRdf && prefix !== undefined);
  if (root === 'Ontology' && !isNode) return 'OWL_XML';
  if (root === 'TriX') return { foreign: 'TriX' };
  if (root === '' || root === 'RDF' || markup.includes('22-rdf-syntax-ns#')) return 'RDF_XML';
  // A lone node needs none of RDF's own names. Its class is told from other roots as IRIs are usually made.
  const isClass = /^\p{Lu}/u.test(root) && /[#/]$|^&/.test(namespace ?? '') && !namespace?.includes('xmlsoap');
  if (namespace && (expectsRdf || isClass)) return 'RDF_XML';
  return { foreign: 'XML other than RDF/XML and OWL/XML' };
}

/** Whether the start of a document has enough besides comments to tell its format. */
export function isEnoughToDetect(start: string): boolean {
  if (start.length > 1_000_000) return true;
  if (start.length <= 16_000) return false;
  const content = start.replaceAll(/^\s+|^#.*/gm, '');
  // Declarations look the same in TEXT and in the Manchester syntax.
  return content.length > 8000 && /^(?![A-Z]\w+: ).+\n/m.test(content);
}

/** Tells the format from the start of a document. N-Triples counts as Turtle, which includes it. */
export function detectFormat(start: string, expectsTable = false, expectsRdf = false): Format | ForeignFormat {
  if (XML_START.test(start.trimStart())) return detectXml(start, expectsRdf);
  if (/^\s*(?:\/\/.*\n\s*)*(?:(?:\[\s*)?\{\s*["}]|\[\s*\]\s*$)/.test(start)) return 'JSON_LD';
  if (start.startsWith('PK\x03\x04')) return { foreign: 'a zip archive' };
  const diagram = detectDiagram(start);
  if (diagram) return diagram;
  if (isObda(start)) return 'OBDA';
  if (isObo(start)) return 'OBO';
  const text = skeleton(start);
  if (TURTLE_START.test(text) || TRIG_START.test(text)) {
    if (QUAD.test(text)) return 'N_QUADS';
    if (isR2rml(text)) return 'R2RML';
    return GRAPH.test(text) ? 'TRIG' : 'TURTLE';
  }
  // `Ontology(x)` alone is a fact in TEXT.
  if (/^(?:Prefix\s*\(\s*[^\s:()]*:\s*=|Ontology\s*\((?![^()\n]+\)))/.test(text)) {
    return 'OWL_FUNCTIONAL';
  }
  if (FRAME.test(text) && MANCHESTER_ONLY.test(text)) return 'MANCHESTER';
  return isTable(start, expectsTable) ? 'CSV' : 'TEXT';
}
