import { Partition } from '../logic/collections.ts';
import type { PredicateId, StoredFact } from '../logic/facts.ts';
import { OWL_NOTHING, OWL_THING } from '../logic/terms.ts';
import { byPrecedence, type Identities } from '../reasoner/fragment/identities.ts';
import { isGiven, type Predicate } from '../rewriting/predicate-index.ts';
import type { Catalogue } from './catalogue.ts';
import type { Deriver } from './deriver.ts';
import type { FactGraph, Node } from './graph.ts';
import type { Task } from './tasks.ts';

type Step = readonly [Node, PredicateId];

/** Types and chained edges are worked out from the others. */
const isCarried = ({ derived }: Predicate): boolean =>
  derived !== 'type' && derived !== 'chained' && derived !== 'same' && derived !== 'equated';

/**
 * The sets of names that are one individual. Each has a representative, with a `same` edge to each of its aliases. An
 * asserted fact about an alias stays, and gets a `merged` copy about the representative. All else that is derived is
 * about representatives, so a set takes room in proportion to its names and their facts.
 */
export class EqualNames implements Deriver {
  readonly #graph: FactGraph;
  readonly #catalogue: Catalogue;
  readonly #identities: Identities;
  readonly #equations: (readonly [Node, Node])[] = [];
  readonly #suspects: Node[] = [];
  /** Names in identity axioms that have come, and in those that have gone. */
  readonly #stated: Node[] = [];
  readonly #unstated: Node[] = [];

  constructor(graph: FactGraph) {
    this.#graph = graph;
    this.#catalogue = graph.catalogue;
    this.#identities = graph.catalogue.form.identities;
  }

  /** Reads what `find` needs, and the representatives too. */
  *load(nodes: Iterable<Node>): Task<void> {
    const { same, form } = this.#catalogue;
    if (same === undefined) return yield* this.#graph.load(nodes);
    const all = [...nodes];
    yield* this.#graph.load(all);
    yield* this.#graph.follow(all.filter(({ isValue }) => !isValue).map((node) => [node, -same]));
    const found = all.map((node) => this.find(node));
    yield* this.#graph.load(found.filter((node, at) => node !== all[at]));
    // Any of its names may be one that the axioms have.
    if (form.nominals.size > 0) yield* this.#loadAliases(found.filter(({ isValue }) => !isValue));
  }

  /** The representative. */
  find(node: Node): Node {
    const { same } = this.#catalogue;
    return (same && this.#graph.neighbours(node, -same).values().next().value) || node;
  }

  isAlias(node: Node): boolean {
    return this.find(node) !== node;
  }

  areRepresentatives(fact: StoredFact): boolean {
    return !this.#catalogue.same || !this.#graph.endsOf(fact).some((end) => this.isAlias(end));
  }

  /** Of a representative, itself first. */
  namesOf(node: Node): Node[] {
    const { same } = this.#catalogue;
    return same ? [node, ...this.#graph.neighbours(node, same)] : [node];
  }

  /** Reads what `neighbours` needs. */
  *follow(wanted: readonly Step[]): Task<void> {
    yield* this.#graph.follow(wanted);
    yield* this.load(wanted.flatMap(([node, id]) => [...this.#graph.neighbours(node, id)]));
  }

  /** Of a representative, each individual once. */
  neighbours(node: Node, along: readonly PredicateId[]): Node[] {
    return [...new Set(along.flatMap((id) => [...this.#graph.neighbours(node, id)].map((other) => this.find(other))))];
  }

  /** Whether two representatives differ by an axiom or by unique names. */
  *differ(a: Node, b: Node): Task<boolean> {
    if (a === b) return false;
    yield* this.#loadAliases([a, b]);
    return this.#includesDifferent([...this.namesOf(a), ...this.namesOf(b)]);
  }

  /** It takes effect when the round of deriving ends. Names that differ are merged too, into an owl:Nothing. */
  equate(a: Node, b: Node): void {
    if (a !== b) this.#equations.push([a, b]);
  }

  /** While doubting: what made this name equal to another may be lost. */
  suspect(node: Node): void {
    this.#suspects.push(node);
  }

  /** Before the run: identity axioms with these names have come and gone. */
  restate(stated: readonly string[], unstated: readonly string[]): void {
    for (const key of stated) this.#stated.push(this.#graph.node(key));
    for (const key of unstated) this.#unstated.push(this.#graph.node(key));
  }

  *doubt(_forgotten: readonly Node[], lost: readonly StoredFact[]): Task<void> {
    const [suspects, unstated] = [this.#suspects.splice(0), this.#unstated.splice(0)];
    if (this.#catalogue.same === undefined) return;
    yield* this.#dropCopies(
      lost.filter(([id]) => isGiven(this.#catalogue.get(id)) && isCarried(this.#catalogue.get(id))),
    );
    const [doubted, changed, stated] = [
      yield* this.#setsOf(suspects),
      yield* this.#setsOf(unstated),
      yield* this.#setsOf(this.#stated),
    ];
    const isStated = (set: Node): boolean => {
      const names = this.#identities.statedSame(set.key);
      return this.namesOf(set).every(({ key }) => this.#identities.statedSame(key) === names);
    };
    // Under unique names, one more sameAs can mend a clash.
    const mended = stated.filter((set) => this.#graph.signature(set).has(this.#catalogue.merged(OWL_NOTHING)));
    yield* this.#split([...new Set([...doubted.filter((set) => !isStated(set)), ...changed, ...mended])]);
  }

  *derive(changed: readonly Node[]): Task<void> {
    const graph = this.#graph;
    const stated = this.#stated.splice(0);
    const sets = new Set(stated.map(({ key }) => this.#identities.statedSame(key)));
    const { same } = this.#catalogue;
    if (this.#identities.sets.length > 0)
      for (const node of changed)
        if (!same || !(this.isAlias(node) || graph.signature(node).has(same)))
          sets.add(this.#identities.statedSame(node.key));
    for (const [first, ...others] of sets) for (const key of others) this.equate(graph.node(first!), graph.node(key));

    const news = (same ? changed : []).filter((node) => this.isAlias(node));
    const retired = yield* this.#merge();
    yield* this.#carry([
      ...news.flatMap((node) => graph.addedAt(node, isCarried)),
      ...(yield* graph.factsOf(retired, isCarried)),
    ]);
    // a = b   a ≠ b  ⟹  ⊥
    for (const set of yield* this.#setsOf([...retired, ...stated]))
      if (this.#includesDifferent(this.namesOf(set))) graph.add([this.#catalogue.merged(OWL_NOTHING), set.key, null]);
  }

  #includesDifferent(names: readonly Node[]): boolean {
    return this.#identities.includesDifferent(names.map(({ key }) => key));
  }

  *#loadAliases(nodes: readonly Node[]): Task<void> {
    const { same } = this.#catalogue;
    if (same) yield* this.#graph.follow(nodes.map((node) => [node, same]));
  }

  /** The representatives of those that have another name. */
  *#setsOf(nodes: readonly Node[]): Task<Node[]> {
    if (nodes.length === 0) return [];
    yield* this.load(nodes);
    const sets = [...new Set(nodes.filter(({ isValue }) => !isValue).map((node) => this.find(node)))];
    yield* this.#loadAliases(sets);
    return sets.filter((set) => this.namesOf(set).length > 1);
  }

  /** Gives the nodes that have become aliases. */
  *#merge(): Task<Node[]> {
    if (this.#equations.length === 0) return [];
    const graph = this.#graph;
    const equations = this.#equations.splice(0);
    yield* this.load(equations.flat());
    const partition = new Partition<Node>();
    const retired: Node[] = [];
    for (const pair of equations) {
      const [kept, other] = pair
        .map((node) => partition.find(this.find(node)))
        .sort((a, b) => byPrecedence(a.key, b.key));
      if (kept === other) continue;
      partition.join(kept!, other!);
      retired.push(other!);
    }
    yield* this.#loadAliases(retired);
    for (const node of retired) {
      const [same, { key }] = [this.#catalogue.makeSame(), partition.find(node)];
      for (const name of this.namesOf(node)) {
        if (name !== node) graph.remove([same, node.key, name.key]);
        graph.add([same, key, name.key]);
      }
      // Queries see only what has a row.
      graph.add([this.#catalogue.merged(OWL_THING), key, null]);
    }
    return retired;
  }

  /** The fact, about representatives. Undefined if it is about them already. */
  #imageOf([id, subject, object]: StoredFact): StoredFact | undefined {
    const keyOf = (key: string): string => this.find(this.#graph.node(key)).key;
    const [from, to] = [keyOf(subject), object && keyOf(object)];
    if (from === subject && to === object) return undefined;
    return [isGiven(this.#catalogue.get(id)) ? this.#catalogue.merged(id) : id, from, to];
  }

  /** P(a, b)   a = a′   b = b′  ⟹  P(a′, b′) */
  *#carry(facts: readonly StoredFact[]): Task<void> {
    if (facts.length === 0) return;
    yield* this.load(facts.flatMap((fact) => this.#graph.endsOf(fact)));
    for (const fact of facts) {
      const image = this.#imageOf(fact);
      if (!image) continue;
      if (image[0] === fact[0]) this.#graph.remove(fact);
      this.#graph.add(image);
    }
  }

  /** The facts that had the same copy count as new, so that it is made again. */
  *#dropCopies(retracted: readonly StoredFact[]): Task<void> {
    const graph = this.#graph;
    const copied = retracted.filter((fact) => this.#imageOf(fact));
    const sets = new Set(copied.map(([, subject]) => this.find(graph.node(subject))));
    const predicates = new Set(copied.map(([id]) => Math.abs(id)));
    yield* this.#loadAliases([...sets]);
    const names = [...sets].flatMap((set) => this.namesOf(set));
    const others = yield* graph.factsOf(names, ({ id }) => predicates.has(id));
    yield* this.load(others.flatMap((fact) => graph.endsOf(fact)));
    const images = new Set(copied.map((fact) => JSON.stringify(this.#imageOf(fact))));
    for (const fact of copied) graph.remove(this.#imageOf(fact)!);
    for (const fact of others) if (images.has(JSON.stringify(this.#imageOf(fact)))) graph.add(fact);
  }

  /** Takes the sets apart. The facts of their names count as new, so all that still makes them equal is found again. */
  *#split(sets: readonly Node[]): Task<void> {
    const graph = this.#graph;
    const names = sets.flatMap((set) => this.namesOf(set));
    for (const fact of yield* graph.factsOf(names, (one) => isCarried(one) || one.derived === 'same'))
      if (isGiven(this.#catalogue.get(fact[0]))) graph.add(fact);
      else graph.remove(fact);
  }
}
