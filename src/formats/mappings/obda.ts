import { OntoliteError } from '../../logic/errors.ts';
import type { Mapping } from '../../logic/mappings.ts';
import { type Iri, isAbsoluteIri } from '../../logic/terms.ts';
import type { DocumentPart, Names, ReadOptions } from '../common/document.ts';
import { syntaxError } from '../rdf/syntax.ts';
import { quote } from '../text/cursor.ts';
import { TargetParser } from './target-parser.ts';
import type { Place } from './target-scanner.ts';

type Key = 'mappingid' | 'target' | 'source';

interface Field {
  readonly start: Place;
  readonly lines: string[];
}

interface Entry {
  readonly line: number;
  readonly indent: number;
  readonly fields: Map<Key, Field>;
}

const HEADING =
  /^\[(Prefix|Source|Mapping|Class|ObjectProperty|DataProperty)Declaration\]\s*(?:@collection\s*)?(?:(\[\[)\s*)?(\]\])?$/;
const KEY = /^(\s*)(mappingId|target|source)(?:\s+|$)/i;

const fault = (problem: string, line: number): OntoliteError => syntaxError('OBDA', problem, line, 1);

/** Sorts the lines of a file into prefixes and the fields of mappings. */
class Sections {
  readonly prefixes = new Map<string, Iri>();
  readonly entries: Entry[] = [];
  readonly warnings = new Set<string>();
  #section: string | undefined;
  /** The line of a `[[` that is not closed yet. */
  #opened: number | undefined;
  #entry: Entry | undefined;
  #key: Key | undefined;
  #isAfterGap = false;

  add(text: string, line: number): void {
    const content = text.trim();
    const heading = HEADING.exec(content);
    // In a target, an indented semicolon is Turtle's.
    const isComment = content.startsWith(';') && (text.startsWith(';') || this.#key !== 'target');
    if (content === '' || isComment) this.#continue('');
    else if (heading) this.#open(heading, line);
    else if (content === ']]') this.#section = this.#opened = this.#entry = this.#key = undefined;
    else if (this.#section === 'Prefix') this.#prefix(content, line);
    else if (this.#section === 'Mapping') this.#field(text, line);
    else if (this.#section === undefined) throw fault('Expected [PrefixDeclaration] or [MappingDeclaration]', line);
    if (!isComment) this.#isAfterGap = content === '';
  }

  end(): void {
    if (this.#opened !== undefined) throw fault('This [[ is not closed with ]]. Is the file cut short?', this.#opened);
  }

  #open([, section, opener, closer]: RegExpExecArray, line: number): void {
    this.end();
    this.#section = section;
    this.#entry = this.#key = undefined;
    if (opener && !closer) this.#opened = line;
    if (section !== 'Prefix' && section !== 'Mapping') this.warnings.add(`[${section}Declaration] was not read.`);
  }

  #prefix(content: string, line: number): void {
    const [, prefix, written = ''] = /^([^\s:]*):\s*(\S+)$/.exec(content) ?? [];
    const namespace = written.replace(/^<(.*)>$/, '$1');
    if (prefix === undefined || !isAbsoluteIri(namespace))
      throw fault('Expected a prefix, a colon and an IRI, as in "ex: http://example.org/"', line);
    if ((this.prefixes.get(prefix) ?? namespace) !== namespace)
      throw fault(`The prefix ${quote(prefix)} is declared twice`, line);
    this.prefixes.set(prefix, namespace);
  }

  #field(text: string, line: number): void {
    const [label = '', indent = '', word] = KEY.exec(text) ?? [];
    const key = word?.toLowerCase() as Key | undefined;
    const isRepeated = key !== undefined && this.#entry?.fields.has(key) === true;
    // A line of SQL may start with a column named source or target.
    if (key === undefined || (isRepeated && key !== 'mappingid' && indent.length > this.#entry!.indent)) {
      if (this.#key === undefined || this.#key === 'mappingid')
        throw fault('Expected mappingId, target or source', line);
      return this.#continue(text);
    }
    if (isRepeated && key !== 'mappingid' && !this.#isAfterGap) throw fault(`A mapping has only one ${key}`, line);
    if (!this.#entry || isRepeated)
      this.entries.push((this.#entry = { line, indent: indent.length, fields: new Map() }));
    this.#entry.fields.set(key, { start: { line, column: label.length + 1 }, lines: [text.slice(label.length)] });
    this.#key = key;
  }

  #continue(text: string): void {
    if (this.#key) this.#entry?.fields.get(this.#key)?.lines.push(text);
  }
}

function toMapping({ line, fields }: Entry, names: Names, { prefixes, warnings }: Sections): Mapping {
  const textOf = (key: Key): string => fields.get(key)?.lines.join('\n').trimEnd() ?? '';
  const id = textOf('mappingid');
  if (id === '') throw fault('This mapping has no mappingId', line);
  const missing = (['target', 'source'] as const).find((key) => textOf(key) === '');
  if (missing) throw fault(`The mapping ${JSON.stringify(id)} has no ${missing}`, line);
  try {
    const setting = { start: fields.get('target')!.start, declared: prefixes };
    const { triples, hasGraphs } = new TargetParser(textOf('target'), names, setting).parse();
    if (hasGraphs) warnings.add('The graphs of the mappings were merged into one, and their names are not kept.');
    return { id, source: textOf('source').trim(), triples, base: names.base };
  } catch (error) {
    if (!(error instanceof OntoliteError)) throw error;
    throw new OntoliteError(error.code, `In the mapping ${JSON.stringify(id)}: ${error.message}`, error.details);
  }
}

/** Ontop's own format for mappings. */
export async function* readObda(chunks: AsyncIterable<string>, options: ReadOptions): AsyncGenerator<DocumentPart> {
  const sections = new Sections();
  const lines = (await Array.fromAsync(chunks)).join('').split('\n');
  lines.forEach((text, at) => sections.add(text, at + 1));
  sections.end();
  const names = { ...options.names, base: options.base ?? options.names.base };
  const mappings = new Map<string, Mapping>();
  for (const entry of sections.entries) {
    const mapping = toMapping(entry, names, sections);
    if (mappings.has(mapping.id)) {
      const message = `At line ${entry.line}: Two mappings have the id ${JSON.stringify(mapping.id)}.`;
      throw new OntoliteError('INVALID_INPUT', message, { line: entry.line });
    }
    mappings.set(mapping.id, mapping);
  }
  if (mappings.size === 0) sections.warnings.add('The document has no mappings.');
  const prefixes = new Map([...sections.prefixes].filter(([prefix]) => prefix !== ''));
  yield { facts: [], axioms: [], mappings: [...mappings.values()], prefixes, warnings: [...sections.warnings] };
}
