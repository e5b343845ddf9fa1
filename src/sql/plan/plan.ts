// The relational plan: operators on bags of solutions. Its columns hold ids wherever the dictionary has the terms.
import { memo } from '../../logic/collections.ts';
import type { PredicateId } from '../../logic/facts.ts';
import type { QueryTerm } from '../../logic/queries.ts';
import { namesOf, type Aggregate as Written } from '../../logic/sparql.ts';
import type { Term } from '../../logic/terms.ts';
import type { Block } from '../../rewriting/algebra.ts';
import type { Tables } from '../core/tables.ts';

/** The types of literal that a variable can hold, as in `Value`. Undefined if they are not known. */
export type Types = readonly string[] | undefined;

export interface Exists {
  readonly kind: 'exists';
  readonly plan: Plan;
  /** The variables of the row that the plan has to agree with. */
  readonly shared: readonly string[];
  /** If the plan reads their values, as an `outer` relation: the variable that tells its rows apart. */
  readonly identity?: string;
}

export type Computation =
  QueryTerm | Exists | { readonly kind: 'call'; readonly name: string; readonly args: readonly Computation[] };

/** The answers to rewritten queries, perhaps with repeats. The head of each block has a slot for each variable. */
export interface Scan {
  readonly kind: 'scan';
  readonly variables: readonly string[];
  readonly types: readonly Types[];
  readonly lists: readonly (readonly Block[])[];
  /** For the index of the list that a block is in. */
  readonly source?: string | undefined;
  readonly isUnique?: boolean;
  /** The places of the variables whose values keep a mapping's datatype and time zone. */
  readonly spelled?: readonly number[];
}

/** Some named graphs, by their keys, or all. With a variable, each is matched by itself. */
export interface NamedGraphs {
  readonly keys: readonly string[] | undefined;
  readonly variable?: string | undefined;
}

/** Stored facts as they were asserted: in their graphs, and with their spellings. There may be repeats. */
export interface Quads {
  readonly kind: 'quads';
  readonly predicates: readonly PredicateId[];
  /** Otherwise they are all in the default graph, with canonical values. */
  readonly hasForms: boolean;
  readonly isSpelled: boolean;
  /** For the id of the predicate. */
  readonly source: string;
  readonly subject: QueryTerm;
  /** Undefined for classes. */
  readonly object: QueryTerm | undefined;
  readonly types: Types;
  /** Undefined for the default graph. */
  readonly graphs: NamedGraphs | undefined;
}

/** A number is matched with a `source`. */
export interface Listing {
  readonly kind: 'values';
  readonly variables: readonly string[];
  readonly rows: readonly (readonly (Term | number | undefined)[])[];
}

/** The rows of a select with keys in the columns c0, c1, …. */
export interface Table {
  readonly kind: 'table';
  readonly terms: readonly QueryTerm[];
  select(tables: Tables): string;
}

/** For each term of a variable in the input, the rows that the process finds. */
export interface Lookup {
  readonly kind: 'lookup';
  readonly input: Plan;
  readonly variable: string;
  readonly variables: readonly string[];
  rowsFor(keys: readonly string[]): readonly (readonly Term[])[];
}

/** Adds how the value of `variable` was first written in a fact about the subject. */
export interface Spelling {
  readonly kind: 'spelling';
  readonly input: Plan;
  readonly subject: QueryTerm;
  readonly variable: string;
  /** For each number that `source` may hold, or else just one list. */
  readonly predicates: readonly (readonly PredicateId[])[];
  readonly source?: string;
}

/** Where names are equal: puts `all` of them for a representative, a row for each, or that `one` for any. */
export interface Renaming {
  readonly kind: 'names';
  readonly input: Plan;
  readonly variables: readonly string[];
  readonly to: 'all' | 'one';
}

export interface Join {
  readonly kind: 'join';
  readonly parts: readonly Plan[];
  readonly kept: ReadonlySet<string>;
  /** Whether repeats may be dropped on the way. */
  readonly isSet: boolean;
}

/** The pairs that one or more steps connect, each once. A step leads from one of its variables to the other. */
export interface Closure {
  readonly kind: 'closure';
  readonly step: Plan;
  readonly ends: readonly [from: string, to: string];
  readonly terms: readonly [subject: QueryTerm, object: QueryTerm];
  /** A variable that is the same for all steps of a walk. */
  readonly within?: string | undefined;
  readonly onlyToBlankNodes?: boolean;
}

export interface Assignment {
  readonly variable: string;
  readonly expression: Computation;
}

export type Aggregate = Omit<Written, 'argument'> & { readonly argument: Computation | undefined };

export interface Group {
  readonly kind: 'group';
  readonly input: Plan;
  readonly keys: readonly string[];
  readonly aggregates: readonly Aggregate[];
}

/** Only a projection, `distinct` and a slice keep an order. */
export interface Order {
  readonly kind: 'order';
  readonly input: Plan;
  readonly conditions: readonly { readonly expression: Computation; readonly descending: boolean }[];
}

export interface Slice {
  readonly kind: 'slice';
  readonly input: Plan;
  readonly offset: number;
  readonly limit: number | undefined;
  /** A variable for each value of which a slice is cut. */
  readonly within?: string | undefined;
}

/** From the likely smallest: given rows, a pattern that starts at a constant, atoms, and any other. */
export const SIZES = ['listed', 'anchored', 'atoms', 'open'] as const;

export type Plan = { readonly size?: (typeof SIZES)[number] } & (
  | Scan
  | Quads
  | Listing
  | Table
  | Lookup
  | Spelling
  | Renaming
  | Join
  | Closure
  | Group
  | Order
  | Slice
  | { readonly kind: 'outer'; readonly identity: string; readonly variables: readonly string[] }
  | { readonly kind: 'union'; readonly parts: readonly Plan[] }
  | {
      readonly kind: 'leftJoin';
      readonly input: Plan;
      readonly right: Plan;
      readonly conditions: readonly Computation[];
    }
  /** The rows without a partner that shares a bound variable of `overlap`. */
  | { readonly kind: 'minus'; readonly input: Plan; readonly right: Plan; readonly overlap: readonly string[] }
  /** All rows of the input, and those of the right that are not among them. */
  | { readonly kind: 'fillIn'; readonly input: Plan; readonly right: Plan }
  | { readonly kind: 'filter'; readonly input: Plan; readonly conditions: readonly Computation[] }
  /** A variable that has a value already keeps it, and the row goes if the new one is another. */
  | { readonly kind: 'extend'; readonly input: Plan; readonly assignments: readonly Assignment[] }
  | {
      readonly kind: 'project';
      readonly input: Plan;
      readonly kept: ReadonlySet<string>;
      readonly dropsSpellings?: boolean;
    }
  /** With `byValue`, one spelling stands for all those of a value. */
  | { readonly kind: 'distinct'; readonly input: Plan; readonly byValue: boolean }
);

const variables = new WeakMap<Plan, ReadonlySet<string>>();

function columnsOf(plan: Plan): Iterable<string | undefined> {
  switch (plan.kind) {
    case 'scan':
      return [...plan.variables, plan.source];
    case 'quads':
      return [...namesOf([plan.subject, plan.object ?? plan.subject]), plan.source, plan.graphs?.variable];
    case 'values':
    case 'lookup':
      return plan.variables;
    case 'outer':
      return [...plan.variables, plan.identity];
    case 'table':
      return namesOf(plan.terms);
    case 'closure':
      return [...namesOf(plan.terms), plan.within];
    case 'join':
      return variablesOfAll(plan.parts).intersection(plan.kept);
    case 'union':
      return variablesOfAll(plan.parts);
    case 'leftJoin':
      return variablesOfAll([plan.input, plan.right]);
    case 'extend':
      return [...variablesOf(plan.input), ...plan.assignments.map(({ variable }) => variable)];
    case 'project':
      return variablesOf(plan.input).intersection(plan.kept);
    case 'group':
      return [
        ...variablesOf(plan.input).intersection(new Set(plan.keys)),
        ...plan.aggregates.map(({ variable }) => variable),
      ];
    default:
      return variablesOf(plan.input);
  }
}

export const variablesOf = (plan: Plan): ReadonlySet<string> =>
  memo(variables, plan, () => new Set([...columnsOf(plan)].filter((name) => name !== undefined)));

export const variablesOfAll = (plans: readonly Plan[]): Set<string> =>
  new Set(plans.flatMap((plan) => [...variablesOf(plan)]));

export const values = (names: readonly string[], rows: Listing['rows']): Plan => ({
  kind: 'values',
  variables: names,
  rows,
});

/** The one solution that binds nothing. */
export const UNIT = values([], [[]]);

export const distinct = (input: Plan, byValue = false): Plan => ({ kind: 'distinct', input, byValue });

export const filter = (input: Plan, conditions: readonly Computation[]): Plan =>
  conditions.length > 0 ? { kind: 'filter', input, conditions } : input;

export const extend = (input: Plan, variable: string, expression: Computation): Plan => ({
  kind: 'extend',
  input,
  assignments: [{ variable, expression }],
});

export function withNames(input: Plan, among: Iterable<string>, to: Renaming['to']): Plan {
  const own = [...variablesOf(input).intersection(new Set(among))];
  const size = input.size ?? (input.kind === 'values' ? 'listed' : undefined);
  return own.length > 0 ? { kind: 'names', input, variables: own, to, ...(size && { size }) } : input;
}

export const union = (parts: readonly Plan[]): Plan =>
  parts.length > 1 ? { kind: 'union', parts } : (parts[0] ?? values([], []));

/** With `isSet`, without the repeats that leaving variables out makes. */
export function project(input: Plan, kept: ReadonlySet<string>, isSet = false): Plan {
  if (variablesOf(input).isSubsetOf(kept)) return input;
  const projected: Plan = { kind: 'project', input, kept };
  return isSet ? distinct(projected) : projected;
}

/** A variable that one part leaves out of its result must stand in no other. */
export function join(plans: readonly Plan[], kept: ReadonlySet<string> = variablesOfAll(plans), isSet = false): Plan {
  const parts = plans.flatMap((plan) =>
    plan.kind === 'join' && !plan.size ? plan.parts : plan === UNIT ? [] : [plan],
  );
  return parts.length > 1 ? { kind: 'join', parts, kept, isSet } : project(parts[0] ?? UNIT, kept, isSet);
}
