// Which triple patterns are atoms of a conjunctive query.
import { namedClass } from '../logic/concepts.ts';
import { type Atom, type Comparison, type Query, type QueryTerm, termsOf, variable } from '../logic/queries.ts';
import {
  type Bgp,
  isSliced,
  namesOf,
  type Pattern,
  SCHEMA_CLASSES,
  SCHEMA_PREDICATES,
  type SparqlQuery,
  type TriplePattern,
} from '../logic/sparql.ts';
import { RDF_TYPE, type Term } from '../logic/terms.ts';
import { product } from './flatten.ts';

/** A union of conjunctions. */
export type Factor = readonly (readonly Atom[])[];

export interface Split {
  readonly factors: readonly Factor[];
  /** What no atom can say: repetitions, variables as predicate or class, and schema patterns. */
  readonly others: readonly TriplePattern[];
}

/** Those that each alternative binds. */
export const variablesOfFactor = (factor: Factor): Set<string> =>
  factor.map((atoms) => new Set(namesOf(atoms.flatMap(termsOf)))).reduce((all, one) => all.intersection(one));

export const variablesCompared = ({ left, right }: Comparison): Set<string> => new Set(namesOf([left, right]));

function atomOf(subject: QueryTerm, property: string, object: QueryTerm): Atom | undefined {
  if (SCHEMA_PREDICATES.includes(property)) return undefined;
  if (property !== RDF_TYPE) return { kind: 'propertyAtom', property, subject, object };
  if (object.kind !== 'iri' || SCHEMA_CLASSES.includes(object.value)) return undefined;
  return { kind: 'classAtom', concept: namedClass(object.value), term: subject };
}

/** `fresh` names the variables that lie inside a sequence path. */
export function splitTriples(triples: readonly TriplePattern[], fresh: () => string): Split {
  const splits = triples.map((triple): Split => {
    const { subject, predicate, object } = triple;
    if (predicate.kind === 'inverse')
      return splitTriples([{ subject: object, predicate: predicate.path, object: subject }], fresh);
    if (predicate.kind === 'sequence') {
      const nodes = [subject, ...predicate.paths.slice(1).map(() => variable(fresh())), object];
      return splitTriples(
        predicate.paths.map((path, at) => ({ subject: nodes[at]!, predicate: path, object: nodes[at + 1]! })),
        fresh,
      );
    }
    if (predicate.kind === 'alternative') {
      const branches = predicate.paths.map((path) => splitTriples([{ ...triple, predicate: path }], fresh));
      if (branches.every(({ others }) => others.length === 0))
        return { factors: [branches.flatMap(({ factors }) => product(factors))], others: [] };
    }
    const atom = predicate.kind === 'link' && atomOf(subject, predicate.iri, object);
    return atom ? { factors: [[[atom]]], others: [] } : { factors: [], others: [triple] };
  });
  return { factors: splits.flatMap(({ factors }) => factors), others: splits.flatMap(({ others }) => others) };
}

export function withBindings(bgp: Bgp, bindings: ReadonlyMap<string, Term>): Bgp {
  const put = (term: QueryTerm): QueryTerm => (term.kind === 'variable' && bindings.get(term.name)) || term;
  const triples = bgp.triples.map(({ subject, predicate, object }): TriplePattern => {
    const given = predicate.kind === 'variable' ? put(predicate) : undefined;
    return {
      subject: put(subject),
      predicate: given?.kind === 'iri' ? { kind: 'link', iri: given.value } : predicate,
      object: put(object),
    };
  });
  const comparisons = bgp.comparisons.map(({ operator, left, right }) => ({
    operator,
    left: put(left),
    right: put(right),
  }));
  return { ...bgp, triples, comparisons };
}

export function splitBgp({ triples }: Bgp): Split {
  let made = 0;
  return splitTriples(triples, () => `#path${made++}`);
}

const branchesOf = (pattern: Pattern): readonly Pattern[] =>
  pattern.kind === 'union' ? pattern.parts.flatMap(branchesOf) : [pattern];

/** The query as a union of conjunctive queries, if it is one. Its filters have been pushed down. */
export function asConjunctive({ form, select }: SparqlQuery): Query | undefined {
  if (form === 'CONSTRUCT' || select.order.length > 0 || isSliced(select)) return undefined;
  const { variables } = select;
  const branches = branchesOf(select.pattern).map((bgp) => {
    if (bgp.kind !== 'bgp') return undefined;
    const { factors, others } = splitBgp(bgp);
    if (others.length > 0) return undefined;
    const alternatives = product(factors);
    if (!new Set(variables).isSubsetOf(variablesOfFactor(alternatives))) return undefined;
    return alternatives.map((atoms) => ({ head: variables.map(variable), atoms, comparisons: bgp.comparisons }));
  });
  return branches.every((rules) => rules !== undefined) ? { variables, rules: branches.flat() } : undefined;
}
