// Where a query speaks of individuals, which matters once some have several names.
import { type Comparison, type QueryTerm, variable, type Variable } from '../../logic/queries.ts';
import {
  type Bgp,
  type Expression,
  filtered,
  linksIn,
  namesOf,
  nodesIn,
  type Pattern,
  SCHEMA_PREDICATES,
  type TriplePattern,
} from '../../logic/sparql.ts';
import { RDF_TYPE, type Term } from '../../logic/terms.ts';
import type { Theory } from '../../theory/theory.ts';

const BY_IDENTITY: readonly string[] = ['=', '!=', 'IN', 'SAMETERM'];

/** Its ends that may be individuals. A class is not one, even if its name is also that of one. */
export function individualEnds({ subject, predicate, object }: TriplePattern, { kindOf }: Theory): QueryTerm[] {
  const links = predicate.kind === 'variable' ? [] : linksIn(predicate);
  if (links.length > 0 && links.every((iri) => SCHEMA_PREDICATES.includes(iri))) return [];
  const last = predicate.kind === 'sequence' ? predicate.paths.at(-1)! : predicate;
  const endsInClass =
    last.kind === 'variable' ? false : linksIn(last).some((iri) => iri === RDF_TYPE || SCHEMA_PREDICATES.includes(iri));
  const endsInValue = last.kind === 'link' && kindOf(last.iri) === 'dataProperty';
  return (endsInClass || endsInValue ? [subject] : [subject, object]).filter(({ kind }) => kind !== 'literal');
}

/** The variables that may stand for individuals. */
export const individualVariables = (pattern: Pattern, theory: Theory): Set<string> =>
  new Set(
    [...nodesIn(pattern)].flatMap((node) =>
      node.kind === 'bgp' ? namesOf(node.triples.flatMap((triple) => individualEnds(triple, theory))) : [],
    ),
  );

/** Those that may tell two names of an individual apart, if they are made after the matching. */
export function comparisonsOfNames(bgp: Bgp, theory: Theory): Comparison[] {
  const variables = individualVariables(bgp, theory);
  const mayBeName = (term: QueryTerm): boolean =>
    term.kind === 'variable' ? variables.has(term.name) : term.kind !== 'literal';
  return bgp.comparisons.filter(
    ({ operator, left, right }) => BY_IDENTITY.includes(operator) && mayBeName(left) && mayBeName(right),
  );
}

/** Whether a pattern has any. */
export const comparesNames = (pattern: Pattern, theory: Theory): boolean =>
  nodesIn(pattern).some((node) => node.kind === 'bgp' && comparisonsOfNames(node, theory).length > 0);

/** The filter, with a variable for each name that it compares an individual with. Undefined if there are none. */
export function withNamesListed(
  pattern: Pattern,
  conditions: readonly Expression[],
  individuals: ReadonlySet<string>,
  fresh: () => Variable,
): { readonly pattern: Pattern; readonly variables: readonly string[] } | undefined {
  const listed = new Map<string, Term>();
  const replace = (one: Expression): Expression => {
    if (one.kind !== 'call') return one;
    const isOfIndividual =
      BY_IDENTITY.includes(one.name) && one.args.some((arg) => arg.kind === 'variable' && individuals.has(arg.name));
    const args = one.args.map((arg) => {
      if (!isOfIndividual || (arg.kind !== 'iri' && arg.kind !== 'blank')) return replace(arg);
      const { name } = fresh();
      listed.set(name, arg);
      return variable(name);
    });
    return { ...one, args };
  };
  const replaced = conditions.map(replace);
  if (listed.size === 0) return undefined;
  const variables = [...listed.keys()];
  const names: Pattern = { kind: 'values', variables, rows: [[...listed.values()]] };
  return { pattern: filtered({ kind: 'join', parts: [pattern, names] }, replaced), variables };
}
