import type * as Rdf from '@rdfjs/types';
import type { SaxesParser } from '@rubensworks/saxes';
import { type IActiveTag, RdfXmlParser } from 'rdfxml-streaming-parser';
import { OWL, RDF } from '../../logic/terms.ts';
import type { ParserSetup, RdfParser } from './syntax.ts';
import { detach } from './triples.ts';
import { XmlInput } from './xml-input.ts';
import { XmlLiteral } from './xml-literal.ts';

type Tag = Parameters<RdfXmlParser['onTag']>[0];
type Attribute = Tag['attributes'][string];

/** What the library keeps private, and a synchronous, strict reading needs. */
interface Internals {
  readonly activeTagStack: readonly IActiveTag[];
  readonly saxParser: SaxesParser;
}

const SCHEME = /^[A-Za-z][A-Za-z0-9+.-]*:/;
/** The first RDF specification let these stand without a prefix. */
const LEGACY_ATTRIBUTES = new Set(['ID', 'about', 'resource', 'parseType', 'type']);
const PARSE_TYPES = new Set(['Resource', 'Collection', 'Literal', 'Triple']);

/** No XML holds it. */
const IRI_MARK = '\0';
const NEVER_ATTRIBUTES = ['RDF', 'Description', 'li', 'aboutEach', 'aboutEachPrefix'];
const ATTRIBUTES = {
  node: {
    forbidden: new Set([...NEVER_ATTRIBUTES, 'resource', 'parseType', 'datatype']),
    exclusive: new Set(['about', 'ID', 'nodeID']),
  },
  property: {
    forbidden: new Set([...NEVER_ATTRIBUTES, 'about']),
    exclusive: new Set(['resource', 'nodeID', 'parseType']),
  },
};
/** The library acts on each attribute as it comes, and needs these before the others. */
const FIRST_ATTRIBUTES = new Set(['ID', 'nodeID']);

function refuseAttributes(tag: Tag, attributes: readonly Attribute[], role: keyof typeof ATTRIBUTES): void {
  const { forbidden, exclusive } = ATTRIBUTES[role];
  if (tag.uri === RDF && tag.local === 'datatype') throw new Error(`<${tag.name}> cannot be a ${role}`);
  let first: string | undefined;
  for (const { local, name } of attributes) {
    if (forbidden.has(local)) throw new Error(`${name} cannot stand on the ${role} <${tag.name}>`);
    if (!exclusive.has(local)) continue;
    if (first) throw new Error(`<${tag.name}> cannot have both ${first} and ${name}`);
    first = name;
  }
}

/** Each override mends a place where the library would drop or alter content without a word. */
class StrictParser extends RdfXmlParser {
  readonly #setup: ParserSetup;
  readonly #internals = this as unknown as Internals;
  /** Property elements whose value is given by an attribute. */
  readonly #closed = new WeakSet<IActiveTag>();
  readonly #ids = new Set<string>();
  #isOntology = false;
  #hasRepeats = false;
  /** Those of RDF's own attributes that the element being opened has. */
  #rdf: readonly Attribute[] = [];
  #literal: XmlLiteral | undefined;
  /** The element around the node that is being opened. */
  #around: IActiveTag | undefined;
  readonly input = new XmlInput('RDF/XML', this.#internals.saxParser);

  constructor(setup: ParserSetup) {
    super({
      baseIRI: setup.base,
      dataFactory: setup.factory,
      validateUri: false,
      trackPosition: true,
    });
    this.#setup = setup;
  }

  override push(quad: Rdf.Quad): boolean {
    this.#setup.onQuad(quad, this.input.line);
    return true;
  }

  override valueToUri(value: string, activeTag: IActiveTag): Rdf.NamedNode {
    // Resolving would take the dot segments out of an absolute IRI.
    return SCHEME.test(value) ? this.uriToNamedNode(value) : super.valueToUri(value, activeTag);
  }

  override createLiteral(value: string, activeTag: IActiveTag): Rdf.Literal {
    if (!value.startsWith(IRI_MARK)) return super.createLiteral(value, activeTag);
    return this.valueToUri(value.slice(1), activeTag) as Rdf.Term as Rdf.Literal;
  }

  override claimNodeId({ value }: Rdf.Term): void {
    if (!this.#ids.has(value)) return void this.#ids.add(detach(value));
    const problem = `The rdf:ID of <${value}> is used twice. To say more about it, use rdf:about`;
    // Ontology editors let this pass, and widely used ontologies rely on that, such as Wine merged with Food.
    if (!this.#isOntology || !this.#around) throw new Error(problem);
    if (!this.#hasRepeats)
      this.#setup.onWarning(`Line ${this.input.line}: ${problem}. It was read so, as were later repeats.`);
    this.#hasRepeats = true;
  }

  override validateNcname(value: string): void {
    // The library's pattern has the characters "#xB7" in place of the middle dot.
    if (value.includes('#')) throw new Error(`Not a valid NCName: ${value}`);
    super.validateNcname(value.replaceAll('\u00b7', '.'));
  }

  override emitTriple(
    subject: Rdf.Quad_Subject,
    predicate: Rdf.Quad_Predicate,
    object: Rdf.Quad_Object,
    id?: Rdf.NamedNode,
    tripleTerms?: Rdf.Quad[],
    reifier?: Rdf.NamedNode | Rdf.BlankNode,
  ): void {
    // An rdf:ID names the triple of its property, and not those of the node in it.
    const isInner = this.#around !== undefined && predicate !== this.#around.predicate;
    super.emitTriple(subject, predicate, object, isInner ? undefined : id, tripleTerms, reifier);
  }

  protected override onDoctype(doctype: string): void {
    this.input.doctype(doctype);
  }

  protected override onTag(tag: Tag): void {
    if (this.#literal) return this.#literal.open(tag);
    const parent = this.#internals.activeTagStack.at(-1);
    const attributes = Object.values(tag.attributes);
    if (parent && (this.#closed.has(parent) || parent.datatype || parent.text?.trim())) {
      throw new Error(`<${tag.name}> stands in a property that already has a value`);
    }
    if (tag.uri === '') throw new Error(`<${tag.name}> has no namespace. Give it a prefix, or declare xmlns`);
    const isEnvelope = tag.uri === RDF && tag.local === 'RDF';
    for (const attribute of attributes) {
      const { prefix, local, name, value } = attribute;
      if (prefix === 'xmlns') this.#setup.onPrefix(local, value);
      if (name === 'xml:lang' && !/^(?:[a-z]+(?:-[a-z\d]+)*)?$/i.test(value)) {
        throw new Error(`"${value}" is not a language tag, such as "en" or "en-GB"`);
      }
      if (prefix !== '' || /^xml/i.test(name) || isEnvelope) continue;
      if (!LEGACY_ATTRIBUTES.has(name)) throw new Error(`The attribute ${name} needs a prefix`);
      attribute.uri = RDF;
    }
    // The library ignores the attributes of the outermost element, so a lone node gets an rdf:RDF around it.
    if (!parent && !isEnvelope) super.onTag({ ...tag, uri: RDF, local: 'RDF', attributes: {} });
    this.#rdf = attributes.filter(({ uri }) => uri === RDF);
    super.onTag(tag);
  }

  #rdfAttribute(name: string): Attribute | undefined {
    return this.#rdf.find(({ local }) => local === name);
  }

  protected override onTagResource(tag: Tag, activeTag: IActiveTag, parentTag: IActiveTag, rootTag: boolean): void {
    // Without a version, triple terms and base directions would be skipped.
    activeTag.rdfVersion ??= '1.2';
    if (!rootTag) refuseAttributes(tag, this.#rdf, 'node');
    const [type, base] = [this.#rdfAttribute('type'), tag.attributes['xml:base']];
    if (type) {
      const baseIRI = base ? this.valueToUri(base.value, activeTag).value : activeTag.baseIRI!;
      type.value = this.valueToUri(type.value, { baseIRI }).value;
    }
    this.#isOntology ||= tag.local === 'Ontology' && tag.uri === OWL;
    this.#around = parentTag;
    super.onTagResource(tag, activeTag, parentTag, rootTag);
    this.#around = undefined;
  }

  protected override onTagProperty(tag: Tag, activeTag: IActiveTag, parentTag: IActiveTag): void {
    const { 'xml:base': base, 'xml:lang': language } = tag.attributes;
    if (base) activeTag.baseIRI = this.valueToUri(base.value, activeTag).value;
    if (language) activeTag.language = language.value;
    const parseType = this.#rdfAttribute('parseType')?.value;
    if (parseType !== undefined && !PARSE_TYPES.has(parseType)) {
      throw new Error(`rdf:parseType is Resource, Collection or Literal, not "${parseType}"`);
    }
    refuseAttributes(tag, this.#rdf, 'property');
    const type = this.#rdfAttribute('type');
    // The library would take it for a string.
    if (type) type.value = IRI_MARK + type.value;
    for (const first of this.#rdf)
      if (FIRST_ATTRIBUTES.has(first.local)) tag.attributes = { [first.name]: first, ...tag.attributes };
    super.onTagProperty(tag, activeTag, parentTag);
    if (parseType === 'Literal') this.#openLiteral();
    if (activeTag.predicateEmitted) this.#closed.add(activeTag);
  }

  /** The handlers are added only now, since each one more slows the XML parser. */
  #openLiteral(): void {
    this.#literal = new XmlLiteral();
    const sax = this.#internals.saxParser;
    sax.on('comment', (comment) => this.#literal?.markup(`<!--${comment}-->`));
    sax.on('processinginstruction', ({ target, body }) => this.#literal?.markup(`<?${target}${body && ` ${body}`}?>`));
  }

  protected override onCloseTag(): void {
    if (this.#literal?.close()) return;
    const tag = this.#internals.activeTagStack.at(-1)!;
    if (this.#literal) tag.childrenStringTags = [this.#literal.text];
    this.#literal = undefined;
    // The library forgets the rdf:ID of an empty collection.
    if (tag.childrenCollectionSubject && tag.childrenCollectionPredicate === tag.predicate && tag.reifiedStatementId)
      this.emitTriple(tag.subject!, tag.predicate!, this.uriToNamedNode(`${RDF}nil`), tag.reifiedStatementId);
    super.onCloseTag();
  }

  protected override onText(text: string): void {
    const tag = this.#internals.activeTagStack.at(-1);
    if (this.#literal) this.#literal.characters(text);
    // Comments and CDATA sections split a value into several texts.
    else if (tag?.predicate && !tag.hadChildren) tag.text = (tag.text ?? '') + text;
    else if (text.trim() !== '')
      throw new Error(`The text ${JSON.stringify(text.trim().slice(0, 40))} is not the value of a property`);
  }
}

export function xmlParser(setup: ParserSetup): RdfParser {
  const { input } = new StrictParser(setup);
  return { write: (chunk) => input.feed(chunk), end: () => input.feed() };
}
