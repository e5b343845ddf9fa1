import type { Mapping, TermMap, TripleMap } from '../../logic/mappings.ts';
import { type Iri, RDF_TYPE } from '../../logic/terms.ts';
import type { Names } from '../common/document.ts';
import { abbreviations } from '../rdf/serialize.ts';
import { printTerm, quote } from '../rdf/triples.ts';
import { BASE_IRI, DATABASE, RR } from './r2rml-graph.ts';
import { TERM_TYPES } from './r2rml-terms.ts';
import { delimit, joinTemplate } from './term-maps.ts';

type Abbreviate = (iri: Iri) => string;

const escapeBraces = (text: string): string => text.replaceAll(/[\\{}]/g, '\\$&');

function termMap(map: TermMap, name: Abbreviate): string[] {
  if (map.kind === 'constant') {
    const { term } = map;
    if (term.kind === 'blank')
      return termMap({ kind: 'template', type: 'blank', texts: [term.value], columns: [] }, name);
    return [`rr:constant ${term.kind === 'iri' ? name(term.value) : printTerm(term)}`];
  }
  return [
    map.kind === 'column'
      ? `rr:column ${quote(delimit(map.column))}`
      : `rr:template ${quote(joinTemplate(map, escapeBraces, (column) => escapeBraces(delimit(column))))}`,
    `rr:termType rr:${TERM_TYPES[map.type]}`,
    ...(map.datatype === undefined ? [] : [`rr:datatype ${name(map.datatype)}`]),
    ...(map.language === undefined ? [] : [`rr:language ${quote(map.language)}`]),
  ];
}

const node = (properties: readonly string[]): string => `[ ${properties.join(' ; ')} ]`;
const needsBase = (map: TermMap): boolean => map.kind === 'column' && map.type === 'iri';

/** The triples have one subject. */
function triplesMap(id: string, mapping: Mapping, triples: readonly TripleMap[], name: Abbreviate): string {
  const subject = termMap(triples[0]!.subject, name);
  const pairs: string[] = [];
  for (const { predicate, object } of triples) {
    if (predicate === RDF_TYPE && object.kind === 'constant') subject.push(`rr:class ${name(object.term.value)}`);
    else pairs.push(node([`rr:predicate ${name(predicate)}`, `rr:objectMap ${node(termMap(object, name))}`]));
  }
  const properties = ['a rr:TriplesMap', `rr:logicalTable ${node([`rr:sqlQuery ${quote(mapping.source)}`])}`];
  if (mapping.database !== undefined) properties.push(`<${DATABASE}> ${quote(mapping.database)}`);
  if (triples.some((triple) => needsBase(triple.subject) || needsBase(triple.object)))
    properties.push(`<${BASE_IRI}> <${mapping.base}>`);
  properties.push(`rr:subjectMap ${node(subject)}`, ...pairs.map((pair) => `rr:predicateObjectMap ${pair}`));
  return `\n<#${encodeURIComponent(id.toWellFormed())}> ${properties.join(' ;\n  ')} .\n`;
}

/** A triples map has one subject, so a mapping with several becomes `id`, `id-2` and so on. */
export function writeR2rml(mappings: readonly Mapping[], names: Names): string {
  const { prefixes, name } = abbreviations({ ...names, prefixes: new Map(names.prefixes).set('rr', RR) });
  const parts = prefixes.filter(([, iri]) => iri !== '').map(([prefix, iri]) => `@prefix ${prefix}: <${iri}> .\n`);
  const taken = new Set(mappings.map(({ id }) => id));
  for (const mapping of mappings) {
    let count = 1;
    const groups = Map.groupBy(mapping.triples, ({ subject }) => node(termMap(subject, name)));
    for (const [at, triples] of [...groups.values()].entries()) {
      let { id } = mapping;
      while (at > 0 && taken.has(id)) id = `${mapping.id}-${++count}`;
      taken.add(id);
      parts.push(triplesMap(id, mapping, triples, name));
    }
  }
  return parts.join('');
}
