import type { Form, Forms } from '../../logic/forms.ts';
import type { Mapping } from '../../logic/mappings.ts';
import type { Axiom, Fact, Statement } from '../../logic/statements.ts';
import type { Iri } from '../../logic/terms.ts';
import type { KindOf } from '../../logic/uses.ts';
import type { CsvOptions } from './csv-options.ts';

/** What short names stand for. `rdf`, `rdfs`, `owl` and `xsd` are predefined, and need not be among the prefixes. */
export interface Names {
  /** Put before a bare name, and the meaning of the prefix `:`. */
  readonly base: Iri;
  /** By prefix, without the colon. */
  readonly prefixes: ReadonlyMap<string, Iri>;
}

/** The names behind quoted labels, as in `'part of' some 'wheel'`. */
export interface Labels {
  /** Undefined until it has been fetched. */
  meaningOf(label: string): { readonly iri: Iri } | { readonly problem: string } | undefined;
  /** Gives the label a meaning, and in the same round trip those of the others that have one. */
  fetch(label: string, others: readonly string[]): Promise<void>;
}

/** What a reader knows of the knowledge base that the text is meant for. */
export interface Scope {
  readonly names: Names;
  readonly kindOf: KindOf;
  readonly labels?: Labels | undefined;
}

export interface KnownProperties {
  readonly all: () => readonly Iri[];
  /** The datatypes, other than rdfs:Literal, that each of its values is in when the subject is in the class. */
  readonly datatypesOf: (property: Iri, subjects: Iri | undefined) => readonly Iri[];
}

export interface JsonLdOptions {
  /** Each is a JSON document. One without a URL applies to the whole document. */
  readonly contexts?: readonly { readonly url?: string | null | undefined; readonly text: string }[] | null | undefined;
  /** Whether what JSON-LD gives no triple for is left out with a warning, and not refused. */
  readonly dropUnmapped?: boolean | null | undefined;
}

/** What the parsers of RDF are told besides the base. */
export interface ParserOptions {
  /** False if the format was detected, from no more than the start of the document. */
  readonly isFormatGiven?: boolean | undefined;
  readonly jsonLd?: JsonLdOptions | undefined;
}

export interface ReadOptions extends Scope, ParserOptions {
  /** What relative IRIs, and bare names, are resolved against, when not the knowledge base's base. */
  readonly base?: Iri | undefined;
  /** Put before the label of every blank node in a fact, so that two documents never share one. */
  readonly blankPrefix: string;
  /** Whether a statement with an ill-formed value is kept as unrecognized triples, and does not fail the document. */
  readonly keepsIllTyped?: boolean;
  /** For RDF, in place of `kindOf`: what facts show of a property is left out. */
  readonly declaredKindOf?: KindOf;
  /** CSV needs them. */
  readonly properties?: KnownProperties;
  readonly csv?: CsvOptions | undefined;
}

/** A document comes in parts, so that its facts need not fit in memory. */
export interface DocumentPart {
  readonly facts: readonly Fact[];
  readonly axioms: readonly Axiom[];
  /** Only RDF gives them. */
  readonly forms?: Forms;
  /** Their sources are not yet checked. */
  readonly mappings?: readonly Mapping[];
  /** Those that the document declares, without its default one. */
  readonly prefixes: ReadonlyMap<string, Iri>;
  readonly warnings: readonly string[];
}

export const factsPart = (facts: readonly Fact[], warnings: readonly string[] = []): DocumentPart => ({
  facts,
  axioms: [],
  prefixes: new Map(),
  warnings,
});

/** What a writer is given. */
export interface DocumentContent extends Scope {
  /** Only R2RML writes them. */
  readonly mappings?: readonly Mapping[];
  readonly axioms: readonly Axiom[];
  /** With their values as written, so a fact comes once for each spelling. */
  readonly facts: AsyncIterable<readonly Fact[]>;
  /** Undefined for one that has the plain form alone. */
  readonly formsOf?: (statement: Statement) => readonly Form[] | undefined;
}
