import { OWL, RDF, RDFS, XSD } from '../../src/logic/terms.ts';
import { literal } from '../../src/logic/values/literals.ts';

/** A bare name is one of XML Schema's. */
export const datatype = (name) =>
  name.includes(':')
    ? name.replace(/^(owl|rdfs?):/, (_, prefix) => ({ owl: OWL, rdf: RDF, rdfs: RDFS })[prefix])
    : XSD + name;

export const value = (lexical, type) => literal(lexical, datatype(type));
