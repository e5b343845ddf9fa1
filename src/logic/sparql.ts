// The algebra of SPARQL 1.1 (section 18 of its specification), over bags of solutions.
import { memo } from './collections.ts';
import type { Comparison, QueryTerm, Variable } from './queries.ts';
import { type Iri, type NamedIndividual, OWL, RDF, RDFS, type Term } from './terms.ts';

export type Path =
  | { readonly kind: 'link'; readonly iri: Iri }
  | { readonly kind: 'inverse'; readonly path: Path }
  | { readonly kind: 'sequence' | 'alternative'; readonly paths: readonly Path[] }
  | { readonly kind: 'zeroOrOne' | 'zeroOrMore' | 'oneOrMore'; readonly path: Path }
  | { readonly kind: 'negated'; readonly iris: readonly Iri[] };

export interface TriplePattern {
  readonly subject: QueryTerm;
  readonly predicate: Path | Variable;
  readonly object: QueryTerm;
}

export interface Call {
  readonly kind: 'call';
  /** An operator, a function's keyword in upper case, or the IRI of a cast. `-` and `+` take one argument or two. */
  readonly name: string;
  readonly args: readonly Expression[];
}

export type Expression = QueryTerm | Call | { readonly kind: 'exists'; readonly pattern: Pattern };

export interface Aggregate {
  /** The made-up variable that holds its value. */
  readonly variable: string;
  readonly name: 'COUNT' | 'SUM' | 'AVG' | 'MIN' | 'MAX' | 'SAMPLE' | 'GROUP_CONCAT';
  readonly distinct: boolean;
  /** Undefined for `*`. */
  readonly argument: Expression | undefined;
  readonly separator: string;
}

export interface Bgp {
  readonly kind: 'bgp';
  readonly triples: readonly TriplePattern[];
  /** Filters on its own variables. */
  readonly comparisons: readonly Comparison[];
}

export interface Values {
  readonly kind: 'values';
  readonly variables: readonly string[];
  readonly rows: readonly (readonly (Term | undefined)[])[];
}

export interface Group {
  readonly kind: 'group';
  readonly pattern: Pattern;
  readonly keys: readonly string[];
  readonly aggregates: readonly Aggregate[];
}

export interface Select {
  readonly kind: 'select';
  readonly pattern: Pattern;
  readonly variables: readonly string[];
  readonly distinct: boolean;
  readonly order: readonly { readonly expression: Expression; readonly descending: boolean }[];
  readonly offset: number;
  readonly limit: number | undefined;
}

/** The triples about some resources, and about the blank nodes that those lead to. */
export interface Describe {
  readonly kind: 'describe';
  /** Binds the variables among the resources. */
  readonly pattern: Pattern;
  readonly resources: readonly (NamedIndividual | Variable)[];
  readonly variables: readonly [subject: string, predicate: string, object: string];
}

export type Pattern =
  | Bgp
  | Values
  | Group
  | Select
  | Describe
  | { readonly kind: 'graph'; readonly name: NamedIndividual | Variable; readonly pattern: Pattern }
  | { readonly kind: 'join'; readonly parts: readonly Pattern[] }
  | { readonly kind: 'union'; readonly parts: readonly Pattern[] }
  | { readonly kind: 'filter'; readonly pattern: Pattern; readonly conditions: readonly Expression[] }
  | { readonly kind: 'extend'; readonly pattern: Pattern; readonly variable: string; readonly expression: Expression }
  | { readonly kind: 'minus'; readonly pattern: Pattern; readonly right: Pattern }
  | {
      readonly kind: 'optional';
      readonly pattern: Pattern;
      readonly right: Pattern;
      readonly conditions: readonly Expression[];
    };

/** A made-up variable in it stands for a new blank node. */
export type Template = readonly (readonly [QueryTerm, QueryTerm, QueryTerm])[];

/** What patterns are matched against. If either list is given, the other counts as empty without one. */
export interface DatasetOptions {
  /** With `false`, exactly the asserted triples. */
  readonly infer?: boolean | undefined;
  /** The named graphs that together are the default graph. */
  readonly defaultGraphs?: readonly Iri[] | undefined;
  /** The only graphs that GRAPH sees. */
  readonly namedGraphs?: readonly Iri[] | undefined;
}

interface AnyQuery {
  readonly select: Select;
  /** From its FROM clauses. */
  readonly dataset?: DatasetOptions | undefined;
}

export interface AskQuery extends AnyQuery {
  readonly form: 'ASK';
}

/** DESCRIBE is a CONSTRUCT of what a `Describe` gives. */
export type SparqlQuery =
  | AskQuery
  | (AnyQuery & { readonly form: 'SELECT' })
  | (AnyQuery & { readonly form: 'CONSTRUCT'; readonly template: Template });

export const SUBCLASS_OF = `${RDFS}subClassOf`;
export const SUBPROPERTY_OF = `${RDFS}subPropertyOf`;
export const EQUIVALENT_CLASS = `${OWL}equivalentClass`;
export const EQUIVALENT_PROPERTY = `${OWL}equivalentProperty`;

/** The predicates and the classes that ask about the hierarchies, and not about facts. */
export const SCHEMA_PREDICATES: readonly Iri[] = [SUBCLASS_OF, SUBPROPERTY_OF, EQUIVALENT_CLASS, EQUIVALENT_PROPERTY];
export const SCHEMA_CLASSES: readonly Iri[] = [
  `${RDFS}Class`,
  `${RDF}Property`,
  ...['Class', 'ObjectProperty', 'DatatypeProperty', 'AnnotationProperty'].map((name) => OWL + name),
];

export const call = (name: string, ...args: readonly Expression[]): Call => ({ kind: 'call', name, args });

export const isWritten = (name: string): boolean => name[0] !== '#';

export const hasGraphs = (options: DatasetOptions | undefined): boolean =>
  !!(options?.defaultGraphs ?? options?.namedGraphs);

/** Each solution once, in no order. */
export const selecting = (pattern: Pattern, variables: readonly string[]): Select => ({
  kind: 'select',
  pattern,
  variables,
  distinct: true,
  order: [],
  offset: 0,
  limit: undefined,
});

const VOLATILE: readonly string[] = ['RAND', 'UUID', 'STRUUID', 'BNODE'];

/** An expression, of this algebra or of a plan. */
interface Calls {
  readonly kind: string;
  readonly name?: string;
  readonly args?: readonly Calls[];
}

/** Whether it may differ between two solutions that are the same. */
export const isVolatile = ({ kind, name, args }: Calls): boolean =>
  kind === 'call' && (VOLATILE.includes(name!) || args!.some(isVolatile));

export function linksIn(path: Path): Iri[] {
  if (path.kind === 'link') return [path.iri];
  return 'paths' in path ? path.paths.flatMap(linksIn) : 'path' in path ? linksIn(path.path) : [];
}

export const isSliced = ({ offset, limit }: Select): boolean => offset > 0 || limit !== undefined;

export const filtered = (pattern: Pattern, conditions: readonly Expression[]): Pattern =>
  conditions.length > 0 ? { kind: 'filter', pattern, conditions } : pattern;

export const namesOf = (terms: readonly (QueryTerm | Path)[]): string[] =>
  terms.flatMap((term) => (term.kind === 'variable' ? term.name : []));

export const variablesOfTriple = ({ subject, predicate, object }: TriplePattern): string[] =>
  namesOf([subject, predicate, object]);

/** The patterns right below it, without those in its expressions. */
export function operandsOf(pattern: Pattern): readonly Pattern[] {
  if ('parts' in pattern) return pattern.parts;
  if ('right' in pattern) return [pattern.pattern, pattern.right];
  return 'pattern' in pattern ? [pattern.pattern] : [];
}

export function expressionsOf(pattern: Pattern): readonly Expression[] {
  if ('conditions' in pattern) return pattern.conditions;
  if (pattern.kind === 'extend') return [pattern.expression];
  if (pattern.kind === 'select') return pattern.order.map(({ expression }) => expression);
  return pattern.kind === 'group' ? pattern.aggregates.flatMap(({ argument }) => argument ?? []) : [];
}

/** The node and all that is in it, at any depth. */
export function* nodesIn(node: Pattern | Expression): Generator<Pattern | Expression> {
  const pending = [node];
  for (let next; (next = pending.pop());) {
    yield next;
    if (next.kind === 'call') pending.push(...next.args);
    else if (next.kind === 'exists') pending.push(next.pattern);
    else if (!('value' in next) && next.kind !== 'variable') pending.push(...operandsOf(next), ...expressionsOf(next));
  }
}

/** Works out a set of variables once for each pattern. */
function variableSet(find: (pattern: Pattern) => Iterable<string>): (pattern: Pattern) => ReadonlySet<string> {
  const known = new WeakMap<Pattern, ReadonlySet<string>>();
  return (pattern) => memo(known, pattern, () => new Set(find(pattern)));
}

/** The variables that a solution may bind, in their written order. */
export const scopeOf: (pattern: Pattern) => ReadonlySet<string> = variableSet((pattern) => {
  if (pattern.kind === 'bgp') return pattern.triples.flatMap(variablesOfTriple);
  if ('variables' in pattern) return pattern.variables;
  if (pattern.kind === 'group') return [...pattern.keys, ...pattern.aggregates.map(({ variable }) => variable)];
  if (pattern.kind === 'minus') return scopeOf(pattern.pattern);
  if (pattern.kind === 'graph') return [...namesOf([pattern.name]), ...scopeOf(pattern.pattern)];
  if (pattern.kind === 'extend') return [...scopeOf(pattern.pattern), pattern.variable];
  return operandsOf(pattern).flatMap((operand) => [...scopeOf(operand)]);
});

/** Variables that every solution binds. */
export const alwaysBoundBy: (pattern: Pattern) => ReadonlySet<string> = variableSet((pattern) => {
  if (pattern.kind === 'bgp') return scopeOf(pattern);
  if (pattern.kind === 'values') return pattern.variables.filter((_, at) => pattern.rows.every((row) => row[at]));
  if (pattern.kind === 'join') return pattern.parts.flatMap((part) => [...alwaysBoundBy(part)]);
  if (pattern.kind === 'graph') return [...namesOf([pattern.name]), ...alwaysBoundBy(pattern.pattern)];
  if (pattern.kind === 'union') return pattern.parts.map(alwaysBoundBy).reduce((all, one) => all.intersection(one));
  return alwaysBoundBy(pattern.pattern).intersection(scopeOf(pattern));
});

/** The variables that stand anywhere in it, except those that a subquery keeps to itself. */
export const mentionedBy: (pattern: Pattern) => ReadonlySet<string> = variableSet((pattern) => {
  if ('variables' in pattern || pattern.kind === 'group') return scopeOf(pattern);
  const below = operandsOf(pattern).flatMap((operand) => [...mentionedBy(operand)]);
  return [...scopeOf(pattern), ...below, ...variablesIn(expressionsOf(pattern))];
});

export function variablesIn(expressions: readonly Expression[]): Set<string> {
  return new Set(
    expressions.flatMap((expression) => {
      if (expression.kind === 'call') return [...variablesIn(expression.args)];
      return expression.kind === 'exists' ? [...mentionedBy(expression.pattern)] : namesOf([expression]);
    }),
  );
}

/** Whether a solution stays one however many more matches its basic graph patterns get. */
export function isMonotone(pattern: Pattern): boolean {
  const isPositive = (condition: Expression): boolean =>
    condition.kind === 'exists'
      ? isMonotone(condition.pattern)
      : nodesIn(condition).every(({ kind }) => kind !== 'exists');
  if (pattern.kind === 'group' || 'right' in pattern || (pattern.kind === 'select' && isSliced(pattern))) return false;
  if (pattern.kind === 'extend' && pattern.expression.kind === 'exists') return false;
  return operandsOf(pattern).every(isMonotone) && expressionsOf(pattern).every(isPositive);
}

/** The variables that a request may bind: all, also in subqueries, but those that the query computes. */
export function bindable({ select }: SparqlQuery): Set<string> {
  const [written, computed] = [new Set<string>(), new Set<string>()];
  for (const node of nodesIn(select)) {
    if (node.kind === 'variable') written.add(node.name);
    else if (node.kind === 'extend') computed.add(node.variable);
    else if (node.kind === 'graph') for (const name of namesOf([node.name])) written.add(name);
    else if (node.kind === 'describe') continue;
    else if (node.kind === 'bgp' || 'variables' in node) for (const name of mentionedBy(node)) written.add(name);
  }
  return written.difference(computed);
}
