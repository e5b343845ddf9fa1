import { distinctBy } from '../../logic/collections.ts';
import type { DataRange } from '../../logic/concepts.ts';
import { type Fact, propertyFact } from '../../logic/statements.ts';
import { type Iri, named, RDFS_COMMENT, RDFS_LABEL, XSD_STRING } from '../../logic/terms.ts';
import { literal } from '../../logic/values/literals.ts';
import type { DocumentPart, ReadOptions } from '../common/document.ts';
import { type Box, type Diagram, type Edge, type End, MANY, OPTIONAL, THING_BOX } from './diagram.ts';
import { Encoding } from './encoding.ts';
import { encodeGeneralisations, isGeneralisation } from './generalisations.ts';
import { type Attribute, attributesOf, literalsOf } from './members.ts';
import { parseMermaid } from './mermaid.ts';
import { parsePlantUml } from './plantuml.ts';
import { capitalised, encodeFeatures, type Feature } from './properties.ts';
import { encodeReified } from './reification.ts';
import { datatypeCalled } from './types.ts';

function typed({ type, ...attribute }: Attribute, owner: string, encoding: Encoding): Feature {
  const feature = { ...attribute, owner };
  if (type === undefined) return feature;
  const box = encoding.diagram.boxes.get(type);
  const builtIn = box ? undefined : datatypeCalled(type);
  if (builtIn) return { ...feature, datatype: builtIn };
  const iri = encoding.iri(type, feature.at);
  const kind = box ? (box.kind === 'enum' ? 'datatype' : 'class') : encoding.kindOf(iri);
  if (kind === 'datatype') return { ...feature, datatype: iri };
  if (kind === 'class') return { ...feature, target: type };
  encoding.diagram.remark(
    `The type ${type} is no known class or datatype, so its attributes have no range`,
    feature.at,
  );
  // A container of an unknown kind may hold any number of things.
  return /[<~]/.test(type) ? { ...feature, multiplicity: MANY } : feature;
}

/** Whether it is read from right to left: by the mark in its label, else by its arrowhead, else from the whole. */
function isReversed({ ends: [left, right], label }: Edge, name: string): boolean {
  if (/^<(?!<)|(?<!<)<$/.test(label)) return true;
  if (/^>|(?<!>)>$/.test(label)) return false;
  if ((left.head === 'arrow') !== (right.head === 'arrow')) return left.head === 'arrow';
  return name === '' && left.head === 'none' && right.head !== 'none';
}

function association(edge: Edge, encoding: Encoding): Feature | undefined {
  const { diagram } = encoding;
  const { at, ends, label, isDashed } = edge;
  if (ends.some(({ head }) => head === 'nesting')) return diagram.ignore('Nestings', at);
  if (isDashed && ends.every(({ head, multiplicity }) => !multiplicity && (head === 'none' || head === 'arrow')))
    return diagram.ignore('Dependencies', at);
  if (/\{|<</.test(label)) diagram.ignore('Constraints in braces', at);
  const name = label.replaceAll(/\{[^{}]*\}|<<[^<>]*>>|\\n|<br\s*\/?>/g, ' ').replaceAll(/^[\s<>"]+|[\s<>"]+$/g, '');
  if (/^(?:[\d*]|\d+\.\.[\d*n]+)$/.test(name))
    throw at.error(`Put the multiplicity ${name} between quotes, beside its class.`);
  const isEnum = ({ box }: End): boolean => diagram.boxes.get(box)!.kind === 'enum';
  const [from, to] = isEnum(ends[0]) || (!isEnum(ends[1]) && isReversed(edge, name)) ? [ends[1], ends[0]] : ends;
  if (from.role ?? (name && to.role)) diagram.ignore('Role names that do not name their association', at);
  // A part belongs to at most one composite.
  const [inverse, multiplicity] = [from, to].map(
    (end) => end.multiplicity ?? (end.head === 'composite' ? OPTIONAL : MANY),
  );
  const feature = {
    at,
    owner: from.box,
    name: name || (to.role ?? `has${capitalised(to.box)}`),
    multiplicity: multiplicity!,
  };
  if (!isEnum(to)) return { ...feature, target: to.box, inverse };
  if (inverse!.min > 0 || inverse!.max < Infinity) diagram.ignore('Bounds on how often a literal is used', at);
  return { ...feature, datatype: encoding.iri(to.box, at) };
}

/** An enumeration is a datatype, whose values are the names of its literals. */
function declare(box: Box, iri: Iri, { axioms, diagram }: Encoding): void {
  if (box.kind !== 'enum') return void axioms.push({ kind: 'declaration', entity: 'class', iri });
  const values = literalsOf(box, diagram).map((name) => literal(name));
  const strings: DataRange = { kind: 'datatype', iri: XSD_STRING };
  const range: DataRange =
    values.length > 0 ? { kind: 'dataAnd', operands: [strings, { kind: 'dataOneOf', values }] } : strings;
  axioms.push({ kind: 'datatypeDefinition', iri, range });
}

function annotations({ label, notes }: Box, iri: Iri): Fact[] {
  const fact = (property: Iri, text: string): Fact =>
    propertyFact(property, named(iri), literal(text.replaceAll('\\n', '\n')));
  return [...(label ? [fact(RDFS_LABEL, label)] : []), ...notes.map((note) => fact(RDFS_COMMENT, note))];
}

/** The encoding of Berardi, Calvanese and De Giacomo, in the forms of DL-Lite_A wherever they say the same. */
function encode(diagram: Diagram, options: ReadOptions): DocumentPart {
  const encoding = new Encoding(diagram, options);
  encodeGeneralisations(encoding);
  const binary = encodeReified(
    diagram.edges.filter((edge) => !isGeneralisation(edge)),
    encoding,
  );
  const boxes = [...diagram.boxes.values()];
  const attributes = boxes
    .filter(({ kind }) => kind !== 'enum')
    .flatMap((box) => attributesOf(box, diagram).map((attribute) => typed(attribute, box.name, encoding)));
  encodeFeatures([...attributes, ...binary.flatMap((edge) => association(edge, encoding) ?? [])], encoding);
  const facts = boxes.flatMap((box) => {
    const iri = encoding.iri(box.name, box.at);
    if (box.name !== THING_BOX) declare(box, iri, encoding);
    return annotations(box, iri);
  });
  const axioms = distinctBy(encoding.axioms, (axiom) => JSON.stringify(axiom));
  return { axioms, facts, prefixes: new Map(), warnings: diagram.warnings() };
}

const reader = (parse: (text: string) => Diagram) =>
  async function* (chunks: AsyncIterable<string>, options: ReadOptions): AsyncGenerator<DocumentPart> {
    yield encode(parse((await Array.fromAsync(chunks)).join('')), options);
  };

export const readMermaid = reader(parseMermaid);
export const readPlantUml = reader(parsePlantUml);
