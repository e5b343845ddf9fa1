import type { TermMap, TripleMap } from '../../logic/mappings.ts';
import { type Iri, RDF_TYPE, XSD_STRING } from '../../logic/terms.ts';
import type { Names } from '../common/document.ts';
import { quote } from '../rdf/triples.ts';
import { STANDARD_PREFIXES } from '../text/names.ts';
import { TargetParser } from './target-parser.ts';
import { delimit, joinTemplate, type LiteralTag, type Template } from './term-maps.ts';

/** Turtle with `{column}` templates, as in Ontop's .obda files. */
export const parseTarget = (text: string, names: Names): TripleMap[] => new TargetParser(text, names).parse().triples;

const PREFIX = /^(?:\p{L}[\p{L}\p{N}_-]*)?$/u;
const LOCAL_NAME = /^(?!\/\/)[\p{L}\p{N}_./#%=~:-]*(?<!\.)$/u;

const printColumn = (name: string): string => (/^[\p{L}\p{N}_]+$/u.test(name) ? name : delimit(name));
const escapeString = (text: string): string => quote(text).slice(1, -1).replaceAll(/[{}]/g, '\\$&');
const escapeLabel = (text: string): string =>
  text.replaceAll(/[^\p{L}\p{N}_/-]/gu, (character) =>
    /[!-~]/.test(character) ? `\\${character}` : `\\U${character.codePointAt(0)!.toString(16).padStart(8, '0')}`,
  );

function printIri({ texts, columns }: Template, names: Names): string {
  const first = texts[0]!;
  let shortest = `<${joinTemplate({ texts, columns }, String, printColumn)}>`;
  const own = [...names.prefixes].filter(([prefix]) => prefix !== '' && !STANDARD_PREFIXES.has(prefix));
  for (const [prefix, namespace] of [['', names.base] as const, ...STANDARD_PREFIXES, ...own]) {
    if (namespace === '' || !first.startsWith(namespace) || !PREFIX.test(prefix)) continue;
    const local = texts.with(0, first.slice(namespace.length));
    const name = `${prefix}:${joinTemplate({ texts: local, columns }, String, printColumn)}`;
    if (name.length < shortest.length && LOCAL_NAME.test(local.join('x'))) shortest = name;
  }
  return shortest;
}

const printName = (iri: Iri, names: Names): string => printIri({ texts: [iri], columns: [] }, names);

function printTag({ datatype, language }: LiteralTag, names: Names): string {
  if (language !== undefined) return `@${language}`;
  return datatype === undefined ? '' : `^^${printName(datatype, names)}`;
}

function printTermMap(map: TermMap, names: Names): string {
  if (map.kind === 'constant') {
    const { term } = map;
    if (term.kind === 'iri') return printName(term.value, names);
    if (term.kind === 'blank') return `_:${escapeLabel(term.value)}`;
    return `"${escapeString(term.value)}"${term.datatype === XSD_STRING ? '' : printTag(term, names)}`;
  }
  if (map.kind === 'column') {
    const column = `{${printColumn(map.column)}}`;
    if (map.type === 'literal') return column + printTag(map, names);
    return map.type === 'iri' ? `<${column}>` : `_:${column}`;
  }
  if (map.type === 'iri') return printIri(map, names);
  if (map.type === 'blank') return `_:${joinTemplate(map, escapeLabel, printColumn)}`;
  return `"${joinTemplate(map, escapeString, printColumn)}"${printTag(map, names)}`;
}

/** One line, which parses back to the same triples in the same order. */
export function printTarget(triples: readonly TripleMap[], names: Names): string {
  let text = '';
  let last: { readonly subject: string; readonly predicate: string } | undefined;
  for (const triple of triples) {
    const subject = printTermMap(triple.subject, names);
    const predicate = triple.predicate === RDF_TYPE ? 'a' : printName(triple.predicate, names);
    if (subject !== last?.subject) text += `${last ? ' . ' : ''}${subject} ${predicate} `;
    else text += predicate === last.predicate ? ' , ' : ` ; ${predicate} `;
    text += printTermMap(triple.object, names);
    last = { subject, predicate };
  }
  return last ? `${text} .` : '';
}
