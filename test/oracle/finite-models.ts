// Looks for a model with a given number of elements, straight from OWL's direct semantics.
import type { Concept, DataRange, Role } from '../../src/logic/concepts.ts';
import type { Statement } from '../../src/logic/statements.ts';
import type { Term } from '../../src/logic/terms.ts';
import { Clauses } from './sat.ts';

/** The tests' ranges are about the integers from 0 to 3. There are three values to spare of each other kind. */
const VALUES = [-3, -2, -1, 0, 1, 2, 3, 4, 5, 6, 'x', 'y', 'z'];

const local = (iri: string) => iri.split('#')[1]!;

function isIn(range: DataRange, value: number | string): boolean {
  switch (range.kind) {
    case 'datatype':
      return local(range.iri) === 'Literal' || typeof value === 'number';
    case 'dataAnd':
      return range.operands.every((one) => isIn(one, value));
    case 'dataOr':
      return range.operands.some((one) => isIn(one, value));
    case 'dataNot':
      return !isIn(range.operand, value);
    case 'dataOneOf':
      return range.values.some((one) => Number(one.value) === value);
    case 'facets':
      return range.facets.every(
        ({ facet, value: bound }) =>
          typeof value === 'number' &&
          (local(facet) === 'minInclusive' ? value >= Number(bound.value) : value <= Number(bound.value)),
      );
  }
}

const pairs = <T>(items: readonly T[]) => items.flatMap((a, at) => items.slice(0, at).map((b) => [a, b] as const));

class Interpretation {
  readonly clauses = new Clauses();
  readonly names = new Map<string, number[]>();
  readonly #known = new Map<string, number>();
  readonly #elements: number[];

  constructor(size: number) {
    this.#elements = Array.from({ length: size }, (_, at) => at);
  }

  #atom(key: string, make = () => this.clauses.fresh()) {
    if (!this.#known.has(key)) this.#known.set(key, make());
    return this.#known.get(key)!;
  }

  #truth(holds: boolean) {
    return holds ? this.clauses.yes : -this.clauses.yes;
  }

  /** The properties u and v hold values. */
  #ends({ iri }: Pick<Role, 'iri'>): (number | string)[] {
    return 'uv'.includes(local(iri)) ? VALUES : this.#elements;
  }

  #edge({ iri, inverse }: Role, x: number | string, y: number | string) {
    if (/^(top|bottom)/.test(local(iri))) return this.#truth(local(iri).startsWith('top'));
    return this.#atom(inverse ? `${iri} ${y} ${x}` : `${iri} ${x} ${y}`);
  }

  is(term: Pick<Term, 'kind' | 'value'>, x: number | string) {
    if (term.kind === 'literal') return this.#truth(Number(term.value) === x);
    if (!this.names.has(term.value)) {
      // Elements can be numbered in the order of their first names.
      const own = this.#elements.map((at) => (at <= this.names.size ? this.clauses.fresh() : this.#truth(false)));
      this.names.set(term.value, own);
      this.clauses.require(...own);
      for (const [a, b] of pairs(own)) this.clauses.require(-a, -b);
    }
    return this.names.get(term.value)![x as number]!;
  }

  #member(concept: Concept, x: number): number {
    return this.#atom(`${x} ${JSON.stringify(concept)}`, () => {
      const { clauses } = this;
      switch (concept.kind) {
        case 'class':
          return /#(Thing|Nothing)$/.test(concept.iri) ? this.#truth(local(concept.iri) === 'Thing') : clauses.fresh();
        case 'and':
        case 'or':
          return clauses[concept.kind](concept.operands.map((one) => this.#member(one, x)));
        case 'not':
          return -this.#member(concept.operand, x);
        case 'self':
          return this.#edge(concept.role, x, x);
        case 'oneOf':
          return clauses.or(concept.individuals.map((one) => this.is(one, x)));
        case 'hasValue':
          return clauses.or(
            this.#ends(concept.role).map((y) =>
              clauses.and([this.#edge(concept.role, x, y), this.is(concept.value, y)]),
            ),
          );
        default: {
          const role = 'role' in concept ? concept.role : { iri: concept.property, inverse: false };
          const sign = concept.kind === 'only' || concept.kind === 'dataOnly' ? -1 : 1;
          const fits = (y: number | string) =>
            'range' in concept ? this.#truth(isIn(concept.range, y)) : this.#member(concept.filler, y as number);
          const counted = this.#ends(role).map((y) => clauses.and([this.#edge(role, x, y), sign * fits(y)]));
          if (!('bound' in concept)) return sign * clauses.or(counted);
          return clauses.and([
            concept.bound === 'max' ? clauses.yes : clauses.atLeast(concept.count, counted),
            concept.bound === 'min' ? clauses.yes : -clauses.atLeast(concept.count + 1, counted),
          ]);
        }
      }
    });
  }

  #path([first, ...rest]: readonly Role[], x: number | string, y: number | string): number {
    if (rest.length === 0) return this.#edge(first!, x, y);
    return this.clauses.or(
      this.#elements.map((z) => this.clauses.and([this.#edge(first!, x, z), this.#path(rest, z, y)])),
    );
  }

  /** The literal that says that the statement holds. */
  satisfies(statement: Statement): number {
    const { clauses } = this;
    const never = (ways: (x: number) => number[][]) =>
      -clauses.or(this.#elements.flatMap(ways).map((way) => clauses.and(way)));
    const neverAlong = (role: Role, way: (x: number, y: number | string) => number[]) =>
      never((x) => this.#ends(role).map((y) => way(x, y)));
    const all = (statements: Statement[]) => clauses.and(statements.map((one) => this.satisfies(one)));
    switch (statement.kind) {
      case 'subClassOf':
        return never((x) => [[this.#member(statement.sub, x), -this.#member(statement.sup, x)]]);
      case 'equivalentClasses':
        return all(
          statement.concepts.flatMap((sub, _, concepts) => concepts.map((sup) => ({ kind: 'subClassOf', sub, sup }))),
        );
      case 'disjointClasses':
        return never((x) => pairs(statement.concepts).map((pair) => pair.map((one) => this.#member(one, x))));
      case 'subPropertyOf':
        return this.satisfies({ kind: 'propertyChain', chain: [statement.sub], sup: statement.sup });
      case 'propertyChain':
        return neverAlong(statement.sup, (x, y) => [
          this.#path(statement.chain, x, y),
          -this.#edge(statement.sup, x, y),
        ]);
      case 'disjointProperties':
        return neverAlong(statement.roles[0]!, (x, y) => statement.roles.map((one) => this.#edge(one, x, y)));
      case 'characteristic': {
        const { role } = statement;
        const edge = (x: number | string, y: number | string) => this.#edge(role, x, y);
        return {
          functional: () => never((x) => pairs(this.#ends(role)).map((pair) => pair.map((y) => edge(x, y)))),
          transitive: () => this.satisfies({ kind: 'propertyChain', chain: [role, role], sup: role }),
          symmetric: () => neverAlong(role, (x, y) => [edge(x, y), -edge(y, x)]),
          asymmetric: () => neverAlong(role, (x, y) => [edge(x, y), edge(y, x)]),
          reflexive: () => never((x) => [[-edge(x, x)]]),
          irreflexive: () => never((x) => [[edge(x, x)]]),
        }[statement.characteristic]();
      }
      case 'classFact':
        return never((x) => [[this.is(statement.individual, x), -this.#member(statement.concept, x)]]);
      case 'propertyFact':
      case 'negativeFact': {
        const edge: Concept = {
          kind: 'hasValue',
          role: { iri: statement.property, inverse: false },
          value: statement.object,
        };
        const concept: Concept = statement.kind === 'propertyFact' ? edge : { kind: 'not', operand: edge };
        return this.satisfies({ kind: 'classFact', concept, individual: statement.subject });
      }
      case 'sameIndividuals':
        return never((x) => pairs(statement.individuals).map(([a, b]) => [this.is(a, x), -this.is(b, x)]));
      case 'differentIndividuals':
        return never((x) => pairs(statement.individuals).map((pair) => pair.map((one) => this.is(one, x))));
      case 'declaration':
        return clauses.yes;
      default:
        throw new Error(`The search for models does not know ${statement.kind}.`);
    }
  }

  /** Keys are about the named elements, so they come after all else. */
  keeps({ concept, paths }: Extract<Statement, { kind: 'key' }>) {
    const { clauses } = this;
    const isNamed = (x: number | string) => clauses.or([...this.names.values()].map((own) => own[x as number]!));
    const share = (role: Role, x: number, y: number) =>
      clauses.or(
        this.#ends(role).map((z) =>
          clauses.and([
            this.#edge(role, x, z),
            this.#edge(role, y, z),
            this.#ends(role) === VALUES ? clauses.yes : isNamed(z),
          ]),
        ),
      );
    for (const [x, y] of pairs(this.#elements))
      clauses.require(
        ...[x, y].flatMap((one) => [-isNamed(one), -this.#member(concept, one)]),
        ...paths.map(([role]) => -share(role!, x, y)),
      );
  }
}

export interface Search {
  readonly uniqueNames: boolean;
  /** In the model, this has to fail. */
  readonly against?: Statement;
}

/** Whether there is a model with at most so many elements. One that takes too long to find counts as none. */
export function hasModel(statements: readonly Statement[], most: number, { uniqueNames, against }: Search) {
  for (let size = 1; size <= most; size++) {
    const model = new Interpretation(size);
    const { clauses } = model;
    for (const statement of statements) if (statement.kind !== 'key') clauses.require(model.satisfies(statement));
    if (against) clauses.require(-model.satisfies(against));
    for (const statement of statements) if (statement.kind === 'key') model.keeps(statement);
    for (const [a, b] of uniqueNames ? pairs([...model.names.values()]) : [])
      a.forEach((one, at) => clauses.require(-one, -b[at]!));
    if (clauses.solve()) return true;
  }
  return false;
}
