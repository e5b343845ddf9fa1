import type { Budget } from '../logic/budget.ts';
import { connectedGroups, memo } from '../logic/collections.ts';
import { role } from '../logic/concepts.ts';
import type { StoredFact } from '../logic/facts.ts';
import type { Code } from '../logic/sentences.ts';
import { type Iri, isBlank, isValue, OWL_NOTHING, OWL_SAME_AS, OWL_THING } from '../logic/terms.ts';
import type { Slice } from '../reasoner/cases/slice.ts';
import { byPrecedence, type Identities } from '../reasoner/fragment/identities.ts';
import type { Ontology } from '../reasoner/ontology.ts';
import { type Assertion, budgetFor, ELSEWHERE, mostFacts, Problem, stepsFor } from '../reasoner/tableau/problem.ts';
import { Realization, type Wanted } from '../reasoner/tableau/realization.ts';
import type { Node } from './graph.ts';
import type { Task } from './tasks.ts';
import { type Island, Islands, undecided } from './islands.ts';

/** Islands of up to this many facts are often alike but for their names. */
const SMALL = 40;

/** What follows on one island. */
export interface Findings {
  readonly certain: readonly Assertion[];
  readonly doubt?: Code | undefined;
  readonly isInconsistent?: boolean;
  readonly isDefinite?: boolean;
  /** In the first model, two individuals are the same by a choice. Then it matters where any of their edges leads. */
  readonly mergesByChoice?: boolean;
}

/** Reasons about one island after another, and once for each shape. */
export class Prover {
  readonly #slice: Slice;
  readonly #wanted: Wanted;
  readonly #budget: Budget;
  readonly #named: ReadonlySet<string>;
  readonly #shapes = new Map<string, Findings>();

  constructor(slice: Slice, wanted: Wanted, budget: Budget) {
    this.#slice = slice;
    this.#wanted = wanted;
    this.#budget = budget;
    this.#named = new Set(slice.individuals);
  }

  about(island: Island): Findings {
    const { individuals, assertions, doubt } = island;
    if (doubt || individuals.length === 0) return { certain: [], doubt };
    const { identities } = this.#slice.terminology;
    const isPlain = (key: string): boolean =>
      !this.#named.has(key) && identities.statedSame(key).length === 1 && identities.differencesOf(key).length === 0;
    if (assertions.length > SMALL || !individuals.every(isPlain)) return this.#reason(island);
    const renamed = (names: ReadonlyMap<string | null, string>, facts: readonly Assertion[]): Assertion[] =>
      facts.map(([name, subject, object]) => [name, names.get(subject) ?? subject, names.get(object) ?? object]);
    const standIns = individuals.map((key, at) => `${isBlank(key) ? '_:' : 'island:'}${at}`);
    const shape = {
      individuals: standIns,
      assertions: renamed(new Map(individuals.map((key, at) => [key, standIns[at]!])), assertions),
    };
    const found = memo(this.#shapes, JSON.stringify(shape), () => this.#reason(shape));
    return { ...found, certain: renamed(new Map(standIns.map((key, at) => [key, individuals[at]!])), found.certain) };
  }

  #reason(facts: Pick<Island, 'individuals' | 'assertions'>): Findings {
    const budget = this.#budget;
    budget.grant(stepsFor(facts));
    const problem = new Problem(this.#slice.terminology, facts, budget);
    const isConsistent = problem.allows();
    if (isConsistent === false) return { certain: [], isInconsistent: true };
    const { graph } = problem.tableau;
    const mergesByChoice = isConsistent && facts.individuals.some((key) => graph.root(key)[1] !== null);
    const realization = isConsistent && budget.attempt(() => new Realization(problem, facts.individuals, this.#wanted));
    const [doubt = realization ? undefined : 'TOO_MANY_CASES'] = problem.doubts;
    return {
      certain: realization ? realization.certain : [],
      doubt,
      mergesByChoice: !!mergesByChoice,
      isDefinite: !!realization && realization.isDefinite,
    };
  }
}

/** How the proved facts have to change. */
export interface Proofs {
  readonly added: readonly Assertion[];
  readonly removed: readonly StoredFact[];
  /** One of the islands that contradict the axioms. */
  readonly inconsistent?: Island | undefined;
}

/** Says it all of the first of some equal names, so that what is stored does not depend on the order of the facts. */
function ofRepresentatives(
  certain: readonly Assertion[],
  { assertions }: Island,
  identities: Identities,
): readonly Assertion[] {
  const equations = certain.filter(([name]) => name === OWL_SAME_AS);
  if (equations.length === 0) return certain;
  const namesIn = ([, subject, object]: Assertion): string[] => [subject, object!];
  const first = new Map<string, string>();
  for (const group of connectedGroups(equations, namesIn)) {
    const names = group.flatMap(namesIn).sort(byPrecedence);
    for (const name of names) first.set(name, names[0]!);
  }
  const firstOf = (key: string): string => first.get(identities.statedSame(key)[0]!) ?? identities.statedSame(key)[0]!;
  const renamed = ([name, subject, object]: Assertion): Assertion => [
    name,
    firstOf(subject),
    object && firstOf(object),
  ];
  const given = new Set(assertions.map((one) => renamed(one).join(' ')));
  return [
    ...[...first].filter(([name, to]) => name !== to).map(([name, to]): Assertion => [OWL_SAME_AS, to, name]),
    ...certain.map(renamed).filter((one) => one[0] !== OWL_SAME_AS && !given.has(one.join(' '))),
  ];
}

/** Leaves out the classes that saturation gets from one of the individual's facts, or from another of them. */
class Lowest {
  readonly #ontology: Ontology;
  readonly #known = new Map<string, readonly Iri[]>();

  constructor(ontology: Ontology) {
    this.#ontology = ontology;
  }

  of({ assertions }: Island, certain: readonly Assertion[]): Assertion[] {
    const { saturation } = this.#ontology;
    const { form } = saturation;
    const classes = Map.groupBy(
      certain.filter(([, , object]) => object === null),
      ([, key]) => key,
    );
    const given = new Map([...classes.keys()].map((key) => [key, new Set<number>()]));
    for (const [name, subject, object] of given.size > 0 ? assertions : []) {
      const along = (inverse: boolean): number => form.exists(form.roles.id(role(name, inverse)));
      given.get(subject)?.add(object === null ? form.named(name) : along(false));
      if (object !== null && object !== ELSEWHERE && !isValue(object)) given.get(object)?.add(along(true));
    }
    const lowest = (names: readonly Iri[], own: ReadonlySet<number>): Iri[] => {
      const contexts = [saturation.context([]), ...[...own].map((concept) => saturation.context([concept]))];
      const sized = names.map((iri) => ({ iri, context: saturation.context([form.named(iri)]) }));
      return sized
        .sort((a, b) => b.context.concepts.length - a.context.concepts.length || (a.iri < b.iri ? -1 : 1))
        .filter(({ iri, context }) => !contexts.some((one) => one.has(form.named(iri))) && contexts.push(context))
        .map(({ iri }) => iri);
    };
    return [
      ...certain.filter(([, , object]) => object !== null),
      ...[...classes].flatMap(([key, own]) => {
        const names = own.map(([name]) => name);
        const kept = memo(this.#known, `${names.join(' ')} ${[...given.get(key)!].join()}`, () =>
          lowest(names, given.get(key)!),
        );
        return kept.map((name): Assertion => [name, key, null]);
      }),
    ];
  }
}

/**
 * Works out afresh what follows by cases on the islands of the seeds. An island that was given up on is tried again
 * only if the write `retracts`, since more facts take nothing back and make nothing easier.
 */
export function* prove(islands: Islands, ontology: Ontology, seeds: readonly Node[], retracts: boolean): Task<Proofs> {
  const { slice } = islands;
  const { catalogue } = islands.graph;
  const { roles } = slice.terminology;
  const names = new Set([...slice.names, ...catalogue.properties.map(({ predicate }) => predicate.name)]);
  const properties = [...names].filter((iri) => slice.isOpen(iri) && slice.isProperty(iri));
  const wanted = {
    isClass: (iri: Iri): boolean => slice.isOpen(iri) && iri[0] !== '(',
    properties: properties.map((iri) => roles.id(role(iri))),
  };
  const prover = new Prover(slice, wanted, budgetFor());
  const lowest = new Lowest(ontology);
  const avoids = (doubt: Code, facts: number): boolean =>
    retracts
      ? doubt === 'TOO_MANY_FACTS' && facts > mostFacts()
      : doubt === 'TOO_MANY_FACTS' || doubt === 'TOO_MANY_CASES';

  const changes = new Map<Node, Proofs>();
  const narrow: Node[] = [];
  const named = new Set(slice.individuals);
  let inconsistent: Island | undefined;
  const take = (island: Island, { certain, doubt, isInconsistent }: Findings): void => {
    const { members, individuals, proved } = island;
    for (const member of members) changes.delete(member);
    const marks = doubt ? individuals.map((key): Assertion => [undecided(doubt), key, null]) : [];
    if (isInconsistent) marks.push([OWL_NOTHING, individuals.reduce((a, b) => (b < a ? b : a)), null]);
    if (isInconsistent) inconsistent ??= island;
    // Queries see only what has a row.
    for (const key of individuals)
      if (named.has(key) && !ontology.saturation.form.nominals.has(key)) marks.push([OWL_THING, key, null]);
    const now = new Map(
      [...lowest.of(island, ofRepresentatives(certain, island, ontology.identities)), ...marks].map((one) => [
        one.join(' '),
        one,
      ]),
    );
    const removed = proved.filter(
      ([id, subject, object]) => !now.delete([catalogue.get(id).name, subject, object].join(' ')),
    );
    if (now.size + removed.length > 0) changes.set(members[0]!, { added: [...now.values()], removed });
  };
  yield* islands.each(seeds, { avoids, goesOn: true }, (island) => {
    const findings = prover.about(island);
    if (
      findings.mergesByChoice &&
      island.assertions.some(([, subject, object]) => subject === ELSEWHERE || object === ELSEWHERE)
    )
      for (const member of island.members) narrow.push(member);
    else take(island, findings);
  });
  if (narrow.length > 0)
    yield* islands.each(narrow, { avoids, goesOn: true, isWide: true }, (island) => take(island, prover.about(island)));
  const all = [...changes.values()];
  return { added: all.flatMap(({ added }) => added), removed: all.flatMap(({ removed }) => removed), inconsistent };
}
