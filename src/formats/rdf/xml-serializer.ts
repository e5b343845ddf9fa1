import { OntoliteError } from '../../logic/errors.ts';
import { type Individual, type Iri, OWL, RDF_TYPE, XSD_STRING } from '../../logic/terms.ts';
import type { Names } from '../common/document.ts';
import { abbreviations, labelOf, type Serializer } from './serialize.ts';
import { type Branch, shallowTrees, type Tree } from './shallow.ts';

const NAME_START = String.raw`A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\u{10000}-\u{EFFFF}`;
const STARTS_NAME = new RegExp(`[${NAME_START}]`, 'u');
const IN_NAME = new RegExp(String.raw`[\u0300-\u036F\xB7.0-9\-${NAME_START}]`, 'u');
// oxlint-disable-next-line no-control-regex
const NOT_IN_XML = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/;
const ESCAPES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };

const unwritable = (problem: string): OntoliteError =>
  new OntoliteError('UNSUPPORTED', `RDF/XML cannot hold ${problem}. Export another format, such as Turtle.`);

/** Serves for attributes too, whose values here hold no quote, tab or line break. */
function escape(text: string): string {
  const code = NOT_IN_XML.exec(text)?.[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  if (code) throw unwritable(`the character U+${code}, which is in ${JSON.stringify(text.slice(0, 80))}`);
  return text.replaceAll(/[&<>\r]/g, (character) => ESCAPES[character]!);
}

/** The longest end that is an XML name, and what comes before it. */
function split(iri: Iri): [namespace: Iri, local: string] {
  const characters = Array.from(iri);
  const tail = characters.slice(characters.findLastIndex((character) => !IN_NAME.test(character)) + 1).join('');
  const start = tail.search(STARTS_NAME);
  const namespace = iri.slice(0, iri.length - tail.length + start);
  if (start >= 0 && namespace !== 'http://www.w3.org/2000/xmlns/') return [namespace, tail.slice(start)];
  throw unwritable(`the property <${iri}>, which does not end in an XML name`);
}

function reference({ kind, value }: Individual, attribute: string): string {
  return kind === 'iri'
    ? ` rdf:${attribute}="${escape(value)}"`
    : ` rdf:nodeID="${labelOf(value).replace(/^\d/, 'd-$&')}"`;
}

export function xmlSerializer(names: Names): Serializer {
  const declared = abbreviations(names).prefixes.filter(
    ([prefix, iri]) =>
      iri !== '' && !/^xml/i.test(prefix) && !/^http:\/\/www\.w3\.org\/(?:XML\/1998|2000\/xmlns)\//.test(iri),
  );
  const prefixOf = new Map(declared.toReversed().map(([prefix, iri]) => [iri, prefix && `${prefix}:`]));
  const tags = new Map<Iri, readonly [name: string, declaration: string]>();
  const shallow = shallowTrees();

  function tagOf(iri: Iri): readonly [name: string, declaration: string] {
    let tag = tags.get(iri);
    if (tag) return tag;
    const [namespace, local] = split(iri);
    const prefix = prefixOf.get(namespace);
    // No prefix of the knowledge base starts with "_".
    tag = prefix === undefined ? [`_:${local}`, ` xmlns:_="${escape(namespace)}"`] : [prefix + local, ''];
    tags.set(iri, tag);
    return tag;
  }

  function node({ subject, pairs }: Branch, indent: string): string {
    const type = pairs.find(
      ([predicate, object]) =>
        predicate === RDF_TYPE &&
        object.kind === 'iri' &&
        object.value.startsWith(OWL) &&
        /#[A-Za-z]+$/.test(object.value),
    );
    const [name, declaration] = type ? tagOf((type[1] as Individual).value) : ['rdf:Description', ''];
    const open = `${indent}<${name}${declaration}${subject ? reference(subject, 'about') : ''}`;
    const body = pairs.map((pair) => (pair === type ? '' : property(pair[0], pair[1], `${indent}  `))).join('');
    return body === '' ? `${open}/>\n` : `${open}>\n${body}${indent}</${name}>\n`;
  }

  function property(predicate: Iri, object: Tree, indent: string): string {
    const [name, declaration] = tagOf(predicate);
    const open = `${indent}<${name}${declaration}`;
    if (object.kind === 'iri' || object.kind === 'blank') return `${open}${reference(object, 'resource')}/>\n`;
    if (object.kind === 'description') return `${open}>\n${node(object, `${indent}  `)}${indent}</${name}>\n`;
    if (object.kind === 'list') {
      const items = object.items.map((item) =>
        node(
          item.kind === 'description' ? item : { kind: 'description', subject: item as Individual, pairs: [] },
          `${indent}  `,
        ),
      );
      return `${open} rdf:parseType="Collection">\n${items.join('')}${indent}</${name}>\n`;
    }
    const { value, language, datatype } = object;
    const typing = datatype === XSD_STRING ? '' : ` rdf:datatype="${escape(datatype)}"`;
    return `${open}${language === undefined ? typing : ` xml:lang="${language}"`}>${escape(value)}</${name}>\n`;
  }

  const namespaces = declared.map(([prefix, iri]) => `\n  xmlns${prefix && ':'}${prefix}="${escape(iri)}"`);
  return {
    header: `<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF${namespaces.join('')}>\n`,
    footer: '</rdf:RDF>\n',
    write: (descriptions) =>
      shallow(descriptions)
        .map((root) => node(root, '  '))
        .join(''),
  };
}
