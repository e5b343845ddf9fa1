import type { SaxesTagNS } from '@rubensworks/saxes';

const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};

const escape = (text: string, special: RegExp): string => text.replaceAll(special, (character) => ESCAPES[character]!);
const attribute = (name: string, value: string): string => ` ${name}="${escape(value, /[&<"\t\n\r]/g)}"`;
const byKey = ([a]: readonly string[], [b]: readonly string[]): number => (a! < b! ? -1 : 1);

/** Writes the content of an `rdf:parseType="Literal"` in Exclusive XML Canonicalization, with comments. */
export class XmlLiteral {
  text = '';
  /** The open elements, each with the namespaces that have been written on it or above it. */
  readonly #open: { readonly name: string; readonly namespaces: ReadonlyMap<string, string> }[] = [];

  open(tag: SaxesTagNS): void {
    const above = this.#open.at(-1)?.namespaces ?? new Map([['', '']]);
    const attributes = Object.values(tag.attributes).filter(({ name }) => !/^xmlns(?::|$)/.test(name));
    const used = new Map(
      [tag, ...attributes.filter(({ prefix }) => prefix !== '')]
        .filter(({ prefix, uri }) => prefix !== 'xml' && above.get(prefix) !== uri)
        .map(({ prefix, uri }) => [prefix, uri]),
    );
    const declarations = [...used]
      .sort(byKey)
      .map(([prefix, uri]) => attribute(prefix ? `xmlns:${prefix}` : 'xmlns', uri));
    const others = attributes.map(({ uri, local, name, value }) => [`${uri} ${local}`, attribute(name, value)]);
    this.text += `<${tag.name}${[...declarations, ...others.sort(byKey).map(([, text]) => text)].join('')}>`;
    this.#open.push({ name: tag.name, namespaces: used.size === 0 ? above : new Map([...above, ...used]) });
  }

  /** False if it is the property's own element that closes. */
  close(): boolean {
    const element = this.#open.pop();
    if (element) this.text += `</${element.name}>`;
    return element !== undefined;
  }

  characters(text: string): void {
    this.text += escape(text, /[&<>\r]/g);
  }

  /** A comment or a processing instruction. */
  markup(text: string): void {
    this.text += text;
  }
}
