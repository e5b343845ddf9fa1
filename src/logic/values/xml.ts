import { type Literal, RDF } from '../terms.ts';

export const XML_LITERAL = `${RDF}XMLLiteral`;

const ATTRIBUTE = /([^\s=<>]+)\s*=\s*(?:"([^"<]*)"|'([^'<]*)')/g;
const TOKEN = new RegExp(
  [
    String.raw`(?<verbatim><!--.*?(?:-->|$)|<\?.*?(?:\?>|$))`,
    String.raw`<!\[CDATA\[(?<data>.*?)(?:\]\]>|$)`,
    String.raw`</(?<end>[^\s<>]+)\s*>`,
    String.raw`<(?<name>[^\s<>/]+)(?<attributes>(?:\s+${ATTRIBUTE.source})*)\s*(?<empty>/?)>`,
    '(?<text>[^<]+)',
  ].join('|'),
  'gs',
);

const NAMED: Readonly<Record<string, string>> = { '&gt;': '>', '&quot;': '"', '&apos;': "'" };
const IN_TEXT: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#xD;' };
const IN_ATTRIBUTE = { ...IN_TEXT, '>': '>', '"': '&quot;', '\t': '&#x9;', '\n': '&#xA;' };

function characterOf(mark: string): string | undefined {
  if (mark[0] !== '&') return mark;
  if (mark[1] !== '#') return NAMED[mark];
  const code = Number(mark.slice(2, -1).replace('x', '0x'));
  const isCharacter = code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return isCharacter ? String.fromCodePoint(code) : undefined;
}

const withEscapes = (text: string, escapes: Readonly<Record<string, string>>): string =>
  text.replaceAll(/&(?:#\d+|#x[\da-fA-F]+|gt|quot|apos);|[>"]/g, (mark) => {
    const character = characterOf(mark);
    return character === undefined ? mark : (escapes[character] ?? character);
  });

function startTag(name: string, attributes: string): string {
  const pairs = Array.from(attributes.matchAll(ATTRIBUTE), ([, key, double, single]) => {
    const value = withEscapes((double ?? single!).replaceAll(/[\t\n]/g, ' '), IN_ATTRIBUTE);
    return { order: `${/^xmlns(?::|$)/.test(key!) ? 0 : 1}${key}`, text: ` ${key}="${value}"` };
  });
  pairs.sort((a, b) => Number(a.order > b.order) - Number(a.order < b.order));
  return `<${name}${pairs.map(({ text }) => text).join('')}>`;
}

/**
 * The value is the XML's tree, so tags, attributes and references get one spelling each, after Canonical XML. What is
 * not well-formed stays as it is.
 */
export function readXmlLiteral(lexical: string): Literal {
  const value = lexical.replaceAll(TOKEN, (token, ...rest) => {
    const { data, end, name, attributes, empty, text } = rest.at(-1) as Record<string, string | undefined>;
    if (name) return startTag(name, attributes!) + (empty ? `</${name}>` : '');
    if (data !== undefined && token.endsWith(']]>')) return data.replaceAll(/[&<>]/g, (mark) => IN_TEXT[mark]!);
    return end ? `</${end}>` : text ? withEscapes(text, IN_TEXT) : token;
  });
  return { kind: 'literal', value, datatype: XML_LITERAL };
}
