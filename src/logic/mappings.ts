import type { Iri, Term } from './terms.ts';

interface Generated {
  readonly type: 'iri' | 'blank' | 'literal';
  /** Of a literal. Without it or a language, a column gives its SQL type's natural datatype, and a template a string. */
  readonly datatype?: Iri;
  readonly language?: string;
}

/** How a row gives a term, as in R2RML. A NULL in any of its columns gives none. */
export type TermMap =
  | { readonly kind: 'constant'; readonly term: Term }
  /** As an IRI, the value is not escaped, and is put behind the mapping's base unless it is absolute. */
  | (Generated & { readonly kind: 'column'; readonly column: string })
  /** Each column stands between two texts. In an IRI its value is escaped, and the first text makes the IRI absolute. */
  | (Generated & { readonly kind: 'template'; readonly texts: readonly string[]; readonly columns: readonly string[] });

/** The subject is no literal. With rdf:type, the object is a constant class. */
export interface TripleMap {
  readonly subject: TermMap;
  readonly predicate: Iri;
  readonly object: TermMap;
}

export interface Mapping {
  readonly id: string;
  /** One SELECT, as it was written. */
  readonly source: string;
  readonly triples: readonly TripleMap[];
  readonly base: Iri;
  /** The configured database that the source reads, if not the knowledge base's own. */
  readonly database?: string;
}

/** A source that only picks columns and rows from one table. */
export interface Selection {
  /** As the database spells it, unquoted. So are its columns. */
  readonly table: string;
  /** The table's column for each of the source's. */
  readonly columns: Readonly<Record<string, string>>;
  /** It names the table by no alias, and gives the same for a row each time. */
  readonly where?: string;
}

/** A mapping whose source has been found safe to run. Its term maps spell each column as `types` does. */
export interface CheckedMapping extends Mapping {
  /** The source, fit to stand in parentheses: no comment, no semicolon, and no name in double quotes. */
  readonly sql: string;
  /** The declared SQL type of each of the source's columns, or '' for none. */
  readonly types: Readonly<Record<string, string>>;
  readonly selection?: Selection;
}

export const columnsIn = (map: TermMap): readonly string[] =>
  map.kind === 'constant' ? [] : map.kind === 'column' ? [map.column] : map.columns;

/** The facts of one predicate that one mapping gives. A class has no object. */
export interface MappedFacts {
  readonly mapping: CheckedMapping;
  readonly subject: TermMap;
  readonly object: TermMap | undefined;
}
