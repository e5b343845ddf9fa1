// What a field selects, in the algebra of SPARQL.
import type { Role } from '../../logic/concepts.ts';
import { type Comparison, type Operator, variable, type Variable } from '../../logic/queries.ts';
import {
  type Bgp,
  call,
  type Expression,
  filtered,
  type Pattern,
  type Select,
  selecting,
  type TriplePattern,
} from '../../logic/sparql.ts';
import { type Individual, type Iri, named, OWL_THING, RDF_TYPE, type Term } from '../../logic/terms.ts';
import { checkRuleCount } from '../../rewriting/flatten.ts';

/** A condition on one individual or value. None negates, so its certain answers are those of a union of queries. */
export type Filter =
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Filter[] }
  | { readonly kind: 'class'; readonly iri: Iri }
  | { readonly kind: 'among'; readonly individuals: readonly Individual[] }
  | { readonly kind: 'related'; readonly role: Role; readonly filter: Filter }
  | {
      readonly kind: 'test';
      readonly operator: Operator | 'IN' | 'CONTAINS' | 'STRSTARTS';
      readonly terms: readonly Term[];
      /** Whether to test the text alone, in whatever language it is. */
      readonly ofText: boolean;
    };

export interface Ordering {
  /** Undefined for the id. */
  readonly role: Role | undefined;
  readonly descending: boolean;
}

/** A field has one type, so of a mixed property it may take `only` one kind of object. */
export interface FieldRole extends Role {
  readonly only?: 'individuals' | 'values';
}

export interface Selection {
  /** Where the nodes come from: anywhere, the parents themselves, or a role of the parents. */
  readonly from: 'all' | 'parents' | FieldRole;
  readonly filter: Filter;
  readonly order: readonly Ordering[];
}

export const ANYTHING: Filter = { kind: 'and', parts: [] };

export const PARENT = variable('parent');
export const NODE = variable('node');

/** Stands for the table of parents, which is only known when the statement runs. */
export const PARENTS: Bgp = { kind: 'bgp', triples: [], comparisons: [] };

interface Conjunction {
  readonly triples: readonly TriplePattern[];
  readonly comparisons: readonly Comparison[];
  readonly joined: readonly Pattern[];
  readonly conditions: readonly Expression[];
}

const EMPTY: Conjunction = { triples: [], comparisons: [], joined: [], conditions: [] };

const merge = (parts: readonly Conjunction[]): Conjunction => ({
  triples: parts.flatMap(({ triples }) => triples),
  comparisons: parts.flatMap(({ comparisons }) => comparisons),
  joined: parts.flatMap(({ joined }) => joined),
  conditions: parts.flatMap(({ conditions }) => conditions),
});

const edge = ({ iri, inverse }: Role, from: Variable, to: Variable): TriplePattern => ({
  subject: inverse ? to : from,
  predicate: { kind: 'link', iri },
  object: inverse ? from : to,
});

const member = (subject: Variable, iri: Iri): TriplePattern => ({
  subject,
  predicate: { kind: 'link', iri: RDF_TYPE },
  object: named(iri),
});

const listing = ({ name }: Variable, terms: readonly Term[]): Pattern => ({
  kind: 'values',
  variables: [name],
  rows: terms.map((term) => [term]),
});

function patternOf({ triples, comparisons, joined, conditions }: Conjunction): Pattern {
  const bgp: Bgp = { kind: 'bgp', triples: triples.length > 0 ? triples : [member(NODE, OWL_THING)], comparisons };
  return filtered({ kind: 'join', parts: [...joined, bgp] }, conditions);
}

/** A related individual stays in one pattern with all that is asked of it, so that it may be unnamed. */
function alternativesOf(filter: Filter, term: Variable, fresh: () => Variable): Conjunction[] {
  switch (filter.kind) {
    case 'class':
      return [{ ...EMPTY, triples: [member(term, filter.iri)] }];
    case 'among':
      return [{ ...EMPTY, joined: [listing(term, filter.individuals)] }];
    case 'related': {
      const other = fresh();
      const step = { ...EMPTY, triples: [edge(filter.role, term, other)] };
      return alternativesOf(filter.filter, other, fresh).map((rest) => merge([step, rest]));
    }
    case 'test': {
      const { operator, terms, ofText } = filter;
      if (terms.length === 0) return [];
      if (ofText || operator === 'IN' || operator === 'CONTAINS' || operator === 'STRSTARTS')
        return [{ ...EMPTY, conditions: [call(operator, ofText ? call('STR', term) : term, ...terms)] }];
      return [{ ...EMPTY, comparisons: [{ operator, left: term, right: terms[0]! }] }];
    }
    case 'or': {
      const alternatives = filter.parts.flatMap((part) => alternativesOf(part, term, fresh));
      checkRuleCount(alternatives.length);
      return alternatives;
    }
    case 'and':
      return filter.parts.reduce(
        (sofar, part) => {
          const found = alternativesOf(part, term, fresh);
          // The node is named, so its unions can be joined and need not be multiplied out.
          const factor = term === NODE && found.length !== 1 ? [{ ...EMPTY, joined: [unionOf(found)] }] : found;
          checkRuleCount(sofar.length * factor.length);
          return sofar.flatMap((left) => factor.map((right) => merge([left, right])));
        },
        [EMPTY],
      );
  }
}

const unionOf = (alternatives: readonly Conjunction[]): Pattern =>
  alternatives.length > 0 ? { kind: 'union', parts: alternatives.map(patternOf) } : listing(NODE, []);

export function selectOf({ from, filter, order }: Selection): Select {
  let made = 0;
  const fresh = (): Variable => variable(`v${made++}`);
  const [only, isValue] = [typeof from === 'string' ? undefined : from.only, call('ISLITERAL', NODE)];
  const start: Conjunction = {
    ...EMPTY,
    joined: from === 'all' ? [] : [PARENTS],
    triples: typeof from === 'string' ? [] : [edge(from, PARENT, NODE)],
    conditions: only ? [only === 'values' ? isValue : call('!', isValue)] : [],
  };
  let pattern = patternOf(merge([start, ...alternativesOf({ kind: 'and', parts: [filter] }, NODE, fresh)]));
  const keys = order.map(({ role, descending }) => {
    if (!role) return { expression: NODE, descending };
    const value = fresh();
    const right: Bgp = { kind: 'bgp', triples: [edge(role, NODE, value)], comparisons: [] };
    pattern = { kind: 'optional', pattern, right, conditions: [] };
    return { expression: value, descending };
  });
  const variables = typeof from === 'string' ? [NODE.name] : [PARENT.name, NODE.name];
  return { ...selecting(pattern, variables), order: keys };
}
