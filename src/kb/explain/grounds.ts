import type { FactGraph, Node } from '../../abox/graph.ts';
import { Islands } from '../../abox/islands.ts';
import { premiseFinder } from '../../abox/rules-premises.ts';
import { run } from '../../abox/tasks.ts';
import { Budget } from '../../logic/budget.ts';
import { distinctBy } from '../../logic/collections.ts';
import type { PredicateId, StoredFact } from '../../logic/facts.ts';
import { statementKey } from '../../logic/identity.ts';
import type { Fact } from '../../logic/statements.ts';
import type { Iri } from '../../logic/terms.ts';
import type { RoleId } from '../../reasoner/saturation/roles.ts';
import type { Witness } from '../../store/witnesses.ts';
import { fromStored } from '../../theory/predicates.ts';
import type { Theory } from '../../theory/theory.ts';

const MAX_FACTS = 200_000;

/** Of a rule, for one conclusion. A few are nearly always enough, but they may only lead round in a circle. */
const FEW_MATCHES = 3;

type Search = [
  witness: Witness,
  graph: FactGraph,
  theory: Theory,
  enough: (facts: readonly Fact[]) => boolean,
  isAsked?: (role: RoleId) => boolean,
  names?: Iterable<Iri>,
];

/**
 * Asserted facts that are `enough`, found by widening a circle around those that show the conclusion. `isAsked` are
 * the roles along which the conclusion itself looks.
 */
export async function groundsOf(...search: Search): Promise<Fact[]> {
  const [witness, graph, theory, enough, , names = []] = search;
  let facts = await widen(FEW_MATCHES, ...search);
  if (graph.catalogue.form.rules.length > 0 && !enough(facts)) facts = await widen(Infinity, ...search);
  // What follows by cases may rest on anything in the island, and then on where each of its edges leads.
  for (const isWide of [false, true]) {
    if (enough(facts)) break;
    const islands = new Islands(graph, theory.ontology.cases.whole([...names, ...theory.factNames]));
    const island = await run(islands.factsAround(keysIn(witness), { isWide }));
    const more = typeof island === 'string' ? [] : await run(islands.factsOf(island, isWide));
    facts = distinctBy([...facts, ...more.map((fact) => fromStored(theory.predicate(fact[0]), fact))], statementKey);
  }
  return facts;
}

const keysIn = ({ individuals, facts }: Witness): string[] => [
  ...individuals,
  ...facts.flatMap(([, subject, object]) => [subject, object ?? subject]),
];

/** From a conclusion of a rule, it goes straight to the premises of so many `matches`. */
async function widen(
  matches: number,
  ...[witness, graph, theory, enough, isAsked = () => false]: Search
): Promise<Fact[]> {
  const { catalogue } = graph;
  const { form } = catalogue;
  const { slice } = theory;
  const budget = new Budget(MAX_FACTS, `More than ${MAX_FACTS} facts would have to be searched for an explanation.`);
  const mayMerge = !!catalogue.same || form.counts || !form.identities.uniqueNames;
  let facts: Fact[] = [];
  const premisesOf = form.rules.length > 0 && premiseFinder(graph, theory.ontology.saturation, matches);
  const concluded = new Set<string>();
  const open: StoredFact[] = [];
  const take = (fact: StoredFact): void => {
    budget.spend();
    const kind = premisesOf && catalogue.get(fact[0])?.derived;
    if ((kind === 'concluded' || kind === 'same') && concluded.size < concluded.add(fact.join(' ')).size)
      open.push(fact);
    // The catalogue has no annotations, and the theory no derived predicate that a write drops.
    if (!(catalogue.get(fact[0]) ?? theory.predicate(fact[0])).derived)
      facts.push(fromStored(theory.predicate(fact[0]), fact));
  };
  const isEnough = (): boolean => enough((facts = distinctBy(facts, statementKey)));
  witness.facts.forEach(take);
  if (isEnough()) return facts;

  const chained = witness.facts
    .filter(([id]) => catalogue.has(id) && catalogue.get(id).derived === 'chained')
    .map(([id]) => catalogue.role(id)!);
  const copied = new Set(
    witness.facts
      .flatMap(([id]) => (catalogue.get(id)?.derived === 'merged' && catalogue.role(id)) || [])
      .map((role) => role >> 1),
  );
  const isFollowed = (id: PredicateId): boolean => {
    const role = catalogue.role(id);
    if (role === undefined) return false;
    // An implied edge may rest on its own other end.
    return (
      catalogue.get(id).derived === 'implied' ||
      id === catalogue.same ||
      -id === catalogue.same ||
      copied.has(role >> 1) ||
      (mayMerge && form.identifies(role)) ||
      form.isQualified(role) ||
      (!!slice?.reads(catalogue.get(id).name) && slice.crosses(catalogue.get(id).name)) ||
      isAsked(role) ||
      (matches === Infinity && !!catalogue.same && (form.isMatched(role) || form.chains.isLetter(role))) ||
      chained.some((head) => form.chains.isStep(role, head))
    );
  };
  const seen = new Set(keysIn(witness).map((key) => graph.node(key)));
  for (let wave = [...seen], radius = 1; wave.length > 0; radius++) {
    await run(graph.load(wave));
    const held = wave
      .filter(({ isValue }) => !isValue)
      .flatMap((node) => [...graph.signature(node)].map(([id, loops]) => ({ node, id, loops })));
    await run(graph.follow(held.filter(({ id }) => isFollowed(id)).map(({ node, id }) => [node, id])));
    await run(graph.findOthers(held.map(({ node, id }) => [node, id])));

    const next: Node[] = [];
    for (const { node, id, loops } of held) {
      if (catalogue.role(id) === undefined) take([id, node.key, null]);
      else if (!isFollowed(id))
        for (const other of [graph.witness(node, id)!, ...(loops ? [node] : [])]) take([id, node.key, other.key]);
      else
        for (const other of graph.neighbours(node, id)) {
          take([id, node.key, other.key]);
          if (seen.size < seen.add(other).size) next.push(other);
        }
    }
    for (let fact; premisesOf && (fact = open.shift());) {
      const premises = await run(premisesOf(fact));
      premises.facts.forEach(take);
      for (const node of premises.individuals) if (seen.size < seen.add(node).size) next.push(node);
    }
    wave = next;
    if (Number.isInteger(Math.log2(radius)) && isEnough()) break;
  }
  return distinctBy(facts, statementKey);
}
