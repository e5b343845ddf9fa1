import { type Fact, isFact, type Statement } from './statements.ts';
import { termKey } from './terms.ts';

/** One way in which a statement was asserted as RDF. Reasoning never looks at it. */
export interface Form {
  /** The key of the graph's name, `DEFAULT_GRAPH` or `NO_GRAPH`. */
  readonly graph: string;
  /**
   * Empty if its triples are those of the mapping from OWL to RDF, with canonical values. Otherwise the key of a
   * property fact's value as written, or the N-Quads of any other statement, which name their graphs themselves.
   */
  readonly spelling: string;
  /** The document that has it, if that is not the one being written. */
  readonly origin?: number | undefined;
}

export const DEFAULT_GRAPH = '';
/** Of a statement that other triples imply, as an owl:Axiom does the one that it annotates. */
export const NO_GRAPH = '-';

export const PLAIN: Form = { graph: DEFAULT_GRAPH, spelling: '' };
export const IMPLIED: Form = { graph: NO_GRAPH, spelling: '' };

/** By the identity of the statement. One that is left out is in the default graph, as it is written. */
export type Forms = ReadonlyMap<Statement, readonly Form[]>;

export const isSameForm = (a: Form, b: Form): boolean => a.graph === b.graph && a.spelling === b.spelling;

export const isNamedGraph = (graph: string): boolean => graph !== DEFAULT_GRAPH && graph !== NO_GRAPH;

export function spellingOf(fact: Fact): string {
  const written = fact.kind === 'propertyFact' && fact.object.kind === 'literal' && fact.object.written;
  return written ? termKey(written) : '';
}

/** What the forms of a predicate's facts may be like. `any` also covers plain ones. */
export const FORM_FLAGS = { any: 1, spelled: 2, inGraphs: 4 } as const;

export const formsIn = (forms: Forms, statement: Statement): readonly Form[] =>
  forms.get(statement) ?? [{ ...PLAIN, spelling: isFact(statement) ? spellingOf(statement) : '' }];
