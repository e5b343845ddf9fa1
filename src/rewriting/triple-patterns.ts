// Which triple patterns are atoms of a conjunctive query.
import { isClassName, isPropertyName } from '../formats/rdf/vocabulary.ts';
import { namedClass } from '../logic/concepts.ts';
import { OntoliteError } from '../logic/errors.ts';
import { type Atom, type Comparison, type Query, type QueryTerm, termsOf, variable } from '../logic/queries.ts';
import {
  type Bgp,
  hasGraphs,
  isSliced,
  namesOf,
  type Pattern,
  selecting,
  type SparqlQuery,
  type TriplePattern,
} from '../logic/sparql.ts';
import { type Iri, named, RDF_TYPE, type Term } from '../logic/terms.ts';
import { isIdentityProperty, product } from './flatten.ts';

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

/** Whether the triple pattern is about facts of one property or class, and names no term of the schema. */
export type IsAtom = (subject: QueryTerm, property: Iri, object: QueryTerm) => boolean;

export const isAboutFacts: IsAtom = (_, property, object) =>
  property === RDF_TYPE
    ? object.kind === 'iri' && isClassName(object.value)
    : isPropertyName(property) || isIdentityProperty(property);

export const atomOf = (subject: QueryTerm, property: Iri, object: QueryTerm): Atom =>
  property === RDF_TYPE && object.kind === 'iri'
    ? { kind: 'classAtom', concept: namedClass(object.value), term: subject }
    : { kind: 'propertyAtom', property, subject, object };

/** `fresh` names the variables that lie inside a sequence path. */
export function splitTriples(triples: readonly TriplePattern[], fresh: () => string, isAtom = isAboutFacts): Split {
  const splits = triples.map((triple): Split => {
    const { subject, predicate, object } = triple;
    if (predicate.kind === 'inverse')
      return splitTriples([{ subject: object, predicate: predicate.path, object: subject }], fresh, isAtom);
    if (predicate.kind === 'sequence') {
      const nodes = [subject, ...predicate.paths.slice(1).map(() => variable(fresh())), object];
      return splitTriples(
        predicate.paths.map((path, at) => ({ subject: nodes[at]!, predicate: path, object: nodes[at + 1]! })),
        fresh,
        isAtom,
      );
    }
    if (predicate.kind === 'alternative') {
      const branches = predicate.paths.map((path) => splitTriples([{ ...triple, predicate: path }], fresh, isAtom));
      if (branches.every(({ others }) => others.length === 0))
        return { factors: [branches.flatMap(({ factors }) => product(factors))], others: [] };
    }
    const atom =
      predicate.kind === 'link' && isAtom(subject, predicate.iri, object) && atomOf(subject, predicate.iri, object);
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
export function asConjunctive({ form, select, dataset }: SparqlQuery): Query | undefined {
  if (form === 'CONSTRUCT' || select.order.length > 0 || isSliced(select) || hasGraphs(dataset)) return undefined;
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

function tripleOf(atom: Atom): TriplePattern {
  if (atom.kind === 'propertyAtom')
    return { subject: atom.subject, predicate: { kind: 'link', iri: atom.property }, object: atom.object };
  if (atom.concept.kind === 'class')
    return { subject: atom.term, predicate: { kind: 'link', iri: RDF_TYPE }, object: named(atom.concept.iri) };
  throw new OntoliteError('UNSUPPORTED', 'Without inference, an atom may have a class name and no class expression.');
}

/** Rules as the SELECT with the same rows, in made-up variables. */
export function asSparql({ variables, rules }: Query): SparqlQuery {
  const columns = variables.map((_, at) => `#column${at}`);
  const parts = rules.map(({ head, atoms, comparisons }) =>
    head.reduce<Pattern>(
      (pattern, expression, at) => ({ kind: 'extend', pattern, variable: columns[at]!, expression }),
      {
        kind: 'bgp',
        triples: atoms.map(tripleOf),
        comparisons,
      },
    ),
  );
  return { form: 'SELECT', select: selecting({ kind: 'union', parts }, columns) };
}
