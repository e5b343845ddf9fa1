import { connectedGroups } from '../../logic/collections.ts';
import { incomplete } from '../../logic/incompleteness.ts';
import { type Comparison, type QueryTerm, variable } from '../../logic/queries.ts';
import {
  type Bgp,
  call,
  EQUIVALENT_PROPERTY,
  namesOf,
  type Path,
  SCHEMA_CLASSES,
  SCHEMA_PREDICATES,
  scopeOf,
  SUBPROPERTY_OF,
  type TriplePattern,
  variablesOfTriple,
} from '../../logic/sparql.ts';
import { type Iri, OWL, OWL_NOTHING, RDF, RDF_TYPE, type Term } from '../../logic/terms.ts';
import { product } from '../../rewriting/flatten.ts';
import {
  type Factor,
  splitTriples,
  variablesCompared,
  variablesOfFactor,
  withBindings,
} from '../../rewriting/triple-patterns.ts';
import type { Theory } from '../../theory/theory.ts';
import type { Tables } from '../core/tables.ts';
import { Facts, type Findings } from './facts.ts';
import { closure, listed } from './graphs.ts';
import { joinAll, type Piece } from './pieces.ts';
import { type Domains, matching, type Relation, union } from './relations.ts';
import { Schema } from './schema.ts';
import type { Matcher } from './translator.ts';

const NAMED_ONLY = incomplete('NAMED_ONLY');

export function linksIn(path: Path): Iri[] {
  if (path.kind === 'link') return [path.iri];
  return 'paths' in path ? path.paths.flatMap(linksIn) : 'path' in path ? linksIn(path.path) : [];
}

const isSchemaLink = (path: Path): path is Extract<Path, { kind: 'link' }> =>
  path.kind === 'link' && SCHEMA_PREDICATES.includes(path.iri);

/** Matches basic graph patterns: their atoms by rewriting, and each other triple as a table of its own. */
export class Patterns {
  readonly #tables: Tables;
  readonly #theory: Theory;
  readonly #findings: Findings;
  readonly #bindings: ReadonlyMap<string, Term>;
  readonly #facts: Facts;
  readonly #schema: Schema;

  constructor(tables: Tables, theory: Theory, findings: Findings, bindings: ReadonlyMap<string, Term>) {
    this.#tables = tables;
    this.#theory = theory;
    this.#findings = findings;
    this.#bindings = bindings;
    this.#facts = new Facts(tables, theory, findings);
    this.#schema = new Schema(tables, theory, findings);
  }

  match(written: Bgp, needed: ReadonlySet<string>): ReturnType<Matcher> {
    const tables = this.#tables;
    const { triples, comparisons } = withBindings(written, this.#bindings);
    const compared = new Set(comparisons.flatMap((one) => [...variablesCompared(one)]));
    const { pieces, conditions } = this.#pieces(
      triples,
      comparisons,
      scopeOf(written).difference(needed.union(compared)),
    );
    const given = [...scopeOf(written)].filter((name) => this.#bindings.has(name));
    if (given.length === 0 && pieces.length > 0) return { pieces, conditions };
    const keys = given.map((name) => tables.keyOf(this.#bindings.get(name)!));
    const solve = (): Relation =>
      matching(tables, listed(tables, [keys], Math.max(keys.length, 1)), given.map(variable));
    return { pieces: [...pieces, { variables: new Set(given), size: 'listed', solve }], conditions };
  }

  #pieces(
    triples: readonly TriplePattern[],
    comparisons: readonly Comparison[],
    existentials: ReadonlySet<string>,
  ): ReturnType<Matcher> {
    const { factors, others } = splitTriples(triples, () => this.#tables.freshVariable());
    const inAtoms = new Set(factors.flatMap((factor) => [...variablesOfFactor(factor)]));
    const isInner = (one: Comparison): boolean =>
      variablesCompared(one).size > 0 && variablesCompared(one).isSubsetOf(inAtoms);
    // Atoms that only other patterns connect would be multiplied out.
    const groups = connectedGroups<Factor | Comparison>([...factors, ...comparisons.filter(isInner)], (item) =>
      'operator' in item ? variablesCompared(item) : variablesOfFactor(item),
    );
    const conjunctive = groups.map((items) =>
      this.#conjunctive(
        product(items.flatMap((item) => ('operator' in item ? [] : [item]))),
        items.flatMap((item) => ('operator' in item ? item : [])),
      ),
    );
    const uses = triples.flatMap(variablesOfTriple);
    const isExistential = (term: QueryTerm): boolean => term.kind === 'variable' && existentials.has(term.name);
    const tabled = others.map((triple): Piece => {
      const { subject, predicate, object } = triple;
      const isAnyObject =
        predicate.kind === 'variable' &&
        isExistential(object) &&
        uses.filter((name) => name === namesOf([object])[0]).length === 1;
      const ends = isAnyObject || predicate.kind === 'link' ? [subject] : [subject, object];
      if (ends.some(isExistential) && this.#mayBeUnnamed(triple)) this.#findings.incompleteness.add(NAMED_ONLY);
      return {
        variables: new Set(variablesOfTriple(triple)),
        size: namesOf([subject, object]).length < 2 ? 'anchored' : 'open',
        solve: (_, domains) =>
          isAnyObject
            ? matching(this.#tables, this.#facts.triples(subject, undefined, [], domains), [subject, predicate])
            : this.#triple(triple, domains),
      };
    });
    const conditions = comparisons
      .filter((one) => !isInner(one))
      .map(({ operator, left, right }) => call(operator, left, right));
    return { pieces: [...conjunctive, ...tabled], conditions };
  }

  #conjunctive(alternatives: Factor, comparisons: readonly Comparison[]): Piece {
    const variables = variablesOfFactor(alternatives);
    return {
      variables,
      size: 'atoms',
      solve: (needed, domains) => {
        const head = [...variables].filter((name) => needed.has(name)).map(variable);
        const rules = alternatives.map((atoms) => ({ head, atoms, comparisons }));
        return matching(this.#tables, this.#facts.answers(rules, domains), head);
      },
    };
  }

  #path(triple: TriplePattern, domains: Domains): Relation {
    return joinAll(
      this.#tables,
      this.#pieces([triple], [], new Set()).pieces,
      new Set(variablesOfTriple(triple)),
      domains,
    );
  }

  #triple(triple: TriplePattern, domains: Domains): Relation {
    const tables = this.#tables;
    const { subject, predicate, object } = triple;
    const ends = [subject, object];
    if (
      predicate.kind === 'link' &&
      object.kind === 'iri' &&
      predicate.iri === RDF_TYPE &&
      SCHEMA_CLASSES.includes(object.value)
    )
      return matching(tables, this.#schema.members(object.value), [subject]);
    switch (predicate.kind) {
      case 'variable':
        return matching(tables, this.#facts.triples(subject, object, [], domains), [subject, predicate, object]);
      case 'negated':
        return matching(
          tables,
          `(SELECT DISTINCT c0, c2 AS c1 FROM ${this.#facts.triples(subject, object, predicate.iris, domains)})`,
          ends,
        );
      case 'link':
        if (predicate.iri === RDF_TYPE) return matching(tables, this.#facts.types(subject, domains), ends);
        return this.#repeated(triple, predicate, domains);
      case 'oneOrMore':
        return this.#repeated(triple, predicate.path, domains);
      case 'zeroOrMore':
        return union(tables, [this.#stay(triple, predicate, domains), this.#repeated(triple, predicate.path, domains)]);
      case 'zeroOrOne':
        return union(tables, [
          this.#stay(triple, predicate, domains),
          this.#path({ ...triple, predicate: predicate.path }, domains),
        ]);
      case 'alternative':
        return union(
          tables,
          predicate.paths.map((path) => this.#path({ ...triple, predicate: path }, domains)),
        );
      default:
        return this.#path(triple, domains);
    }
  }

  /** Whether an individual that no fact names could stand at an end of the triple. */
  #mayBeUnnamed({ predicate, object }: TriplePattern): boolean {
    const links = predicate.kind === 'variable' ? [] : linksIn(predicate);
    if (links.length > 0 && links.every((iri) => SCHEMA_PREDICATES.includes(iri))) return false;
    if (predicate.kind === 'link' && object.kind === 'iri') return false;
    return this.#theory.index.generators.some(({ isGenerated }) => isGenerated);
  }

  #keysOf(term: QueryTerm, domains: Domains): string | undefined {
    return term.kind === 'variable'
      ? domains.get(term.name)
      : `SELECT ${this.#tables.text(this.#tables.keyOf(term))} AS c0`;
  }

  /** One or more steps, walked from an end that is known if there is one. */
  #repeated({ subject, object }: TriplePattern, step: Path, domains: Domains): Relation {
    const tables = this.#tables;
    const [from, to] = [this.#keysOf(subject, domains), this.#keysOf(object, domains)];
    const backwards = subject.kind === 'variable' && (object.kind !== 'variable' || (!from && !!to));
    return matching(tables, closure(tables, this.#edges(step), backwards, backwards ? to : from), [subject, object]);
  }

  #edges(step: Path): string {
    if (isSchemaLink(step)) return this.#schema.edges(step.iri);
    const tables = this.#tables;
    const [from, to] = [tables.freshVariable(), tables.freshVariable()];
    const { table } = this.#path({ subject: variable(from), predicate: step, object: variable(to) }, new Map());
    return tables.store(`SELECT DISTINCT ${tables.column(from)} AS c0, ${tables.column(to)} AS c1 FROM ${table}`);
  }

  /** The path of no steps: from a constant to itself, or else from each node of the graph. */
  #stay({ subject, object }: TriplePattern, path: Path, domains: Domains): Relation {
    const constant = [subject, object].find(({ kind }) => kind !== 'variable');
    const nodes = constant
      ? this.#keysOf(constant, domains)!
      : this.#nodes(path, this.#keysOf(subject, domains) ?? this.#keysOf(object, domains));
    return matching(this.#tables, this.#tables.stream(`SELECT c0, c0 AS c1 FROM (${nodes})`), [subject, object]);
  }

  #nodes(path: Path, domain: string | undefined): string {
    const links = linksIn(path);
    const classes = `SELECT c0 FROM ${this.#schema.members(`${OWL}Class`)} WHERE c0 != '${OWL_NOTHING}'`;
    const selects = [`SELECT c0 FROM ${this.#facts.terms(domain)}`, classes];
    if (links.includes(SUBPROPERTY_OF) || links.includes(EQUIVALENT_PROPERTY))
      selects.push(`SELECT c0 FROM ${this.#schema.members(`${RDF}Property`)}`);
    return selects.join(' UNION ALL ');
  }
}
