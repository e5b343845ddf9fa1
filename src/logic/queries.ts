import type { Concept } from './concepts.ts';
import type { Iri, Term } from './terms.ts';

export interface Variable {
  readonly kind: 'variable';
  /** Without the question mark. A name that a parser makes up starts with `#`, which no written name can. */
  readonly name: string;
}

export type QueryTerm = Term | Variable;

export type Atom =
  | { readonly kind: 'classAtom'; readonly concept: Concept; readonly term: QueryTerm }
  | { readonly kind: 'propertyAtom'; readonly property: Iri; readonly subject: QueryTerm; readonly object: QueryTerm };

export type Operator = '=' | '!=' | '<' | '<=' | '>' | '>=';

/** The operator that says the same with its sides swapped. */
export const MIRRORED: Record<Operator, Operator> = {
  '=': '=',
  '!=': '!=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

export interface Comparison {
  readonly operator: Operator;
  readonly left: QueryTerm;
  readonly right: QueryTerm;
  /** With `!=`: two individuals have to be known to differ. Otherwise it is enough that they are not known to be one. */
  readonly isCertain?: boolean;
}

export interface Body {
  readonly atoms: readonly Atom[];
  readonly comparisons: readonly Comparison[];
}

/** Each variable of the head and of the comparisons also stands in an atom. */
export interface ConjunctiveQuery extends Body {
  readonly head: readonly QueryTerm[];
}

/** A union of conjunctive queries, whose heads are all as long as `variables`. */
export interface Query {
  readonly variables: readonly string[];
  readonly rules: readonly ConjunctiveQuery[];
}

export const variable = (name: string): Variable => ({ kind: 'variable', name });

/** As a rule or a denial means it, in an open world. */
export const withCertainDifference = <B extends Body>(body: B): B => ({
  ...body,
  comparisons: body.comparisons.map((one) => (one.operator === '!=' ? { ...one, isCertain: true } : one)),
});

export const booleanQuery = (...atoms: Atom[]): ConjunctiveQuery => ({ head: [], atoms, comparisons: [] });

export const termsOf = (atom: Atom): readonly QueryTerm[] =>
  atom.kind === 'classAtom' ? [atom.term] : [atom.subject, atom.object];

export const isOperator = (name: string): name is Operator => Object.hasOwn(MIRRORED, name);
