/** An absolute IRI, exactly as it was written. */
export type Iri = string;

export interface NamedIndividual {
  readonly kind: 'iri';
  readonly value: Iri;
}

/** An individual without a name. Unique names do not apply to it. */
export interface BlankNode {
  readonly kind: 'blank';
  /** The label, without `_:`. */
  readonly value: string;
}

/** Always canonical, so that equal values are equal terms: make one with `literal` in values/literals.ts. */
export interface Literal {
  readonly kind: 'literal';
  readonly value: string;
  readonly datatype: Iri;
  readonly language?: string;
  /** How it was given, if not canonically. It is not enumerable, so equal values stay equal as objects and as JSON. */
  readonly written?: Literal;
}

export type Individual = NamedIndividual | BlankNode;
export type Term = Individual | Literal;

export const named = (value: Iri): NamedIndividual => ({ kind: 'iri', value });
export const blank = (value: string): BlankNode => ({ kind: 'blank', value });

/**
 * One string for each term, and the form that the dictionary stores: `iri`, `_:label`, or a value behind its tag, as in
 * `""text`, `"@fr"texte` and `"datatype"lexical`.
 */
export function termKey(term: Term): string {
  if (term.kind === 'iri') return term.value;
  if (term.kind === 'blank') return `_:${term.value}`;
  if (term.language !== undefined) return `"@${term.language}"${term.value}`;
  return `"${term.datatype === XSD_STRING ? '' : term.datatype}"${term.value}`;
}

/** For RDF's sake. Nothing that goes by value may be given the result. */
export const asWritten = <T extends Term>(term: T): T => ((term.kind === 'literal' && term.written) || term) as T;

export const writtenKey = (term: Term): string => termKey(asWritten(term));

export const isValue = (key: string): boolean => key[0] === '"';
export const isBlank = (key: string): boolean => key[0] === '_';
/** With or without a language. */
export const isText = (key: string): boolean => key.startsWith('""') || key.startsWith('"@');
/** Of a value. */
export const lexicalFormOf = (key: string): string => key.slice(key.indexOf('"', 1) + 1);
export const hasDatatype = (key: string, datatype: Iri): boolean =>
  key.startsWith(termKey({ kind: 'literal', value: '', datatype }));

export function termFromKey(key: string): Term {
  if (isBlank(key)) return blank(key.slice(2));
  if (!isValue(key)) return named(key);
  const end = key.indexOf('"', 1);
  const tag = key.slice(1, end);
  const value = key.slice(end + 1);
  if (tag[0] === '@') return { kind: 'literal', value, datatype: RDF_LANG_STRING, language: tag.slice(1) };
  return { kind: 'literal', value, datatype: tag === '' ? XSD_STRING : tag };
}

// oxlint-disable-next-line no-control-regex
const ABSOLUTE_IRI = /^[A-Za-z][A-Za-z0-9+.-]*:[^\u0000- <>"{}|^`\\]*$/;

/** Whether the text has a scheme and can stand between `<` and `>`. Every IRI that enters must pass this. */
export const isAbsoluteIri = (text: string): boolean => ABSOLUTE_IRI.test(text) && text.isWellFormed();

export const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
export const OWL = 'http://www.w3.org/2002/07/owl#';
export const XSD = 'http://www.w3.org/2001/XMLSchema#';

export const RDF_TYPE = `${RDF}type`;
export const RDF_LANG_STRING = `${RDF}langString`;
export const RDFS_LITERAL = `${RDFS}Literal`;
export const RDFS_LABEL = `${RDFS}label`;
export const RDFS_COMMENT = `${RDFS}comment`;
export const OWL_THING = `${OWL}Thing`;
export const OWL_NOTHING = `${OWL}Nothing`;
export const OWL_NAMED_INDIVIDUAL = `${OWL}NamedIndividual`;
export const OWL_SAME_AS = `${OWL}sameAs`;
export const OWL_DIFFERENT_FROM = `${OWL}differentFrom`;
export const OWL_TOP_OBJECT_PROPERTY = `${OWL}topObjectProperty`;
export const OWL_TOP_DATA_PROPERTY = `${OWL}topDataProperty`;
export const OWL_BOTTOM_OBJECT_PROPERTY = `${OWL}bottomObjectProperty`;
export const OWL_BOTTOM_DATA_PROPERTY = `${OWL}bottomDataProperty`;
export const XSD_STRING = `${XSD}string`;

/** Whether the IRI belongs to RDF, RDFS, OWL or XML Schema, which fix its meaning. */
export const isReserved = (iri: Iri): boolean =>
  iri.startsWith('http://www.w3.org/') && [RDF, RDFS, OWL, XSD].some((namespace) => iri.startsWith(namespace));
