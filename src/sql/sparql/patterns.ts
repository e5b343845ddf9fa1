// Basic graph patterns: their atoms together, and each other triple or path by itself.
import { connectedGroups } from '../../logic/collections.ts';
import { incomplete } from '../../logic/incompleteness.ts';
import { type Comparison, type QueryTerm, variable } from '../../logic/queries.ts';
import { type Bgp, call, namesOf, type Path, type TriplePattern, variablesOfTriple } from '../../logic/sparql.ts';
import { RDF_TYPE, type Term } from '../../logic/terms.ts';
import { product } from '../../rewriting/flatten.ts';
import { type Factor, splitTriples, variablesCompared, variablesOfFactor } from '../../rewriting/triple-patterns.ts';
import type { Theory } from '../../theory/theory.ts';
import { type Distinctness, mayBeOpaque } from '../expressions/order.ts';
import { typesOfTerm } from '../expressions/row.ts';
import {
  type Computation,
  distinct,
  extend,
  filter,
  join,
  type Plan,
  project,
  union,
  values,
  withNames,
} from '../plan/plan.ts';
import type { Context, Graph } from './graph.ts';
import { individualEnds } from './individuals.ts';
import { listing } from './matches.ts';
import { typesOfObjects } from './value-types.ts';

const NAMED_ONLY = incomplete('NAMED_ONLY');

/** Whether the comparison means in a rule what it does in SPARQL. Only `!=` can differ, on terms of unknown value. */
export function isAsInRules(
  { operator, left, right }: Comparison,
  theory: Theory,
  { blankNodes, opaqueLiterals }: Distinctness,
): boolean {
  if (operator !== '!=') return true;
  if (blankNodes) return false;
  const sides = [left, right].map((term) =>
    term.kind === 'variable' ? typesOfObjects(theory.all) : typesOfTerm(term),
  );
  return opaqueLiterals || sides.some((types) => types?.length === 0) || !sides.some((types) => mayBeOpaque({ types }));
}

export class Patterns {
  readonly #context: Context;
  readonly #graph: Graph;

  constructor(context: Context, graph: Graph) {
    this.#context = context;
    this.#graph = graph;
  }

  /** The variables that are not `needed` may stand for unnamed individuals. With `isSet`, repeats do not matter. */
  match(
    { triples, comparisons }: Pick<Bgp, 'triples' | 'comparisons'>,
    needed: ReadonlySet<string>,
    isSet: boolean,
  ): Plan {
    const [context, graph] = [this.#context, this.#graph];
    const { factors, others } = splitTriples(triples, () => context.fresh().name, graph.isAtom);
    const inAtoms = new Set(factors.flatMap((factor) => [...variablesOfFactor(factor)]));
    const isInner = (one: Comparison): boolean =>
      variablesCompared(one).size > 0 &&
      variablesCompared(one).isSubsetOf(inAtoms) &&
      isAsInRules(one, context.theory, context.distinctness);
    const outer = comparisons.filter((one) => !isInner(one));
    const wanted = new Set([...needed, ...outer.flatMap((one) => [...variablesCompared(one)]), graph.variable ?? '']);

    // Atoms that only other patterns connect would be multiplied out.
    const groups = connectedGroups<Factor | Comparison>([...factors, ...comparisons.filter(isInner)], (item) =>
      'operator' in item ? variablesCompared(item) : variablesOfFactor(item),
    );
    const conjunctive = groups.map((items): Plan => {
      const alternatives = product(items.flatMap((item) => ('operator' in item ? [] : [item])));
      const shared = variablesOfFactor(alternatives).intersection(
        wanted.union(new Set(others.flatMap(variablesOfTriple))),
      );
      const own = items.flatMap((item) => ('operator' in item ? item : []));
      return { ...graph.conjunctive({ alternatives, comparisons: own, needed: shared, isSet }), size: 'atoms' };
    });

    const uses = triples.flatMap(variablesOfTriple);
    const compared = new Set(comparisons.flatMap((one) => [...variablesCompared(one)]));
    const isExistential = (term: QueryTerm): boolean =>
      term.kind === 'variable' && uses.includes(term.name) && !needed.has(term.name) && !compared.has(term.name);
    const tabled = others.map((triple): Plan => {
      const { subject, predicate, object } = triple;
      const isAnyObject =
        predicate.kind === 'variable' &&
        isExistential(object) &&
        uses.filter((name) => name === namesOf([object])[0]).length === 1;
      const isType = predicate.kind === 'link' && predicate.iri === RDF_TYPE;
      const ends = isAnyObject || isType ? [subject] : [subject, object];
      if (ends.some(isExistential) && graph.mayBeUnnamed?.(triple)) context.findings.incompleteness.add(NAMED_ONLY);
      const size = namesOf([subject, object]).length < 2 ? 'anchored' : 'open';
      if (!isAnyObject || !graph.withAnyObject) return { ...this.#triple(triple, isSet), size };
      const right = graph.withAnyObject(subject, predicate);
      if (isSet) return { ...right, size };
      return {
        kind: 'fillIn',
        input: project(this.#triple(triple, false), new Set(namesOf([subject, predicate]))),
        right,
        size,
      };
    });

    const conditions = outer.map(({ operator, left, right }) => call(operator, left, right) as Computation);
    const parts = triples.length > 0 ? [...conjunctive, ...tabled] : [graph.names];
    return filter(join(parts, wanted, isSet), conditions);
  }

  #path(triple: TriplePattern, isSet: boolean): Plan {
    return this.match({ triples: [triple], comparisons: [] }, new Set(variablesOfTriple(triple)), isSet);
  }

  #triple(triple: TriplePattern, isSet: boolean): Plan {
    const [context, graph] = [this.#context, this.#graph];
    const { subject, predicate, object } = triple;
    const names =
      graph.hasEqualNames && 'path' in predicate && predicate.kind !== 'inverse'
        ? individualEnds(triple, context.theory).filter(({ kind }) => kind !== 'variable')
        : [];
    if (names.length > 0) return this.#fromRepresentatives(triple, names as Term[]);
    const once = (...parts: Plan[]): Plan => distinct(union(parts), !context.byTerm);
    switch (predicate.kind) {
      case 'variable':
        return graph.triples({ subject, predicate, object });
      case 'link':
        return graph.triples({ subject, predicate: predicate.iri, object });
      case 'negated': {
        const triples = graph.triples({ subject, predicate: context.fresh(), object, leftOut: predicate.iris });
        return project(triples, new Set([...namesOf([subject, object]), graph.variable ?? '']), isSet);
      }
      case 'oneOrMore': {
        const walks = this.#repeated(triple, predicate.path);
        return !context.byTerm && namesOf([subject, object]).some((name) => context.isSpelled(name))
          ? once(walks)
          : walks;
      }
      case 'zeroOrMore':
        return once(this.#stay(triple, predicate), this.#repeated(triple, predicate.path));
      case 'zeroOrOne':
        return once(this.#stay(triple, predicate), this.#path({ ...triple, predicate: predicate.path }, true));
      case 'alternative':
        return union(predicate.paths.map((path) => this.#path({ ...triple, predicate: path }, isSet)));
      default:
        return this.#path(triple, isSet);
    }
  }

  /** A repeated path with a name at an end, which may be any of its individual's. */
  #fromRepresentatives(triple: TriplePattern, names: readonly Term[]): Plan {
    const { predicate } = triple;
    const ends = [triple.subject, triple.object];
    const standIns = names.map(() => this.#context.fresh());
    const [subject, object] = ends.map((end) => standIns[names.indexOf(end as Term)] ?? end) as [QueryTerm, QueryTerm];
    const given = withNames(values(namesOf(standIns), [names]), namesOf(standIns), 'one');
    const other = standIns[0] === subject ? object : subject;
    const parts =
      predicate.kind === 'oneOrMore' || other.kind !== 'variable' ? [] : [extend(given, other.name, standIns[0]!)];
    const steps: Path =
      predicate.kind === 'zeroOrOne' ? predicate.path : { kind: 'oneOrMore', path: (predicate as { path: Path }).path };
    parts.push(join([given, this.#path({ subject, predicate: steps, object }, true)]));
    return distinct(project(union(parts), new Set(namesOf(ends))), true);
  }

  /** One or more steps. */
  #repeated({ subject, object }: TriplePattern, path: Path): Plan {
    const [from, to] = [this.#context.fresh(subject), this.#context.fresh(object)];
    const edges = path.kind === 'link' ? this.#graph.edges?.(path.iri, from, to) : undefined;
    const step = edges ?? this.#path({ subject: from, predicate: path, object: to }, true);
    return {
      kind: 'closure',
      step,
      ends: [from.name, to.name],
      terms: [subject, object],
      within: this.#graph.variable,
    };
  }

  /** The path of no steps: from a constant to itself, or else from each node of the graph. */
  #stay({ subject, object }: TriplePattern, path: Path): Plan {
    const constant = [subject, object].find((term) => term.kind !== 'variable');
    if (constant)
      return join([listing([subject, object], [[constant, constant]], this.#context.byTerm), this.#graph.names]);
    const [from, to] = namesOf([subject, object]) as [string, string];
    const nodes = this.#graph.nodes(variable(from), path);
    return from === to ? nodes : extend(nodes, to, subject);
  }
}
