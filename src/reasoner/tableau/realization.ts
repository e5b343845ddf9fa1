import { append, memo } from '../../logic/collections.ts';
import { type Iri, isReserved, type Literal, OWL_SAME_AS, termKey } from '../../logic/terms.ts';
import type { RoleId } from '../saturation/roles.ts';
import { complement, type ConceptId } from './concepts.ts';
import { union } from './dependencies.ts';
import { detoursOf } from './detours.ts';
import type { Graph } from './graph.ts';
import { ends } from './loops.ts';
import type { Edge, Node } from './node.ts';
import type { Assertion, Problem } from './problem.ts';
import { hasUnnamed, type Shape } from './shapes.ts';

/** It holds from a to b if b has to be in `mark` once a is in `start`. */
export interface Relation {
  readonly name: string;
  readonly start: ConceptId;
  readonly mark: ConceptId;
  /** If it is a role's, that role. */
  readonly role?: RoleId;
  /** The individuals of which it is asked, unless that is all. */
  readonly from?: ReadonlySet<string>;
}

/** What is asked about the individuals. */
export interface Wanted {
  readonly isClass: (iri: Iri) => boolean;
  /** The properties, and whether equalities are asked for too. */
  readonly properties?: readonly RoleId[];
  readonly relations?: readonly Relation[];
  readonly shapes?: readonly Shape[];
}

/** Something that holds in the first model, and may be certain. */
interface Candidate {
  readonly assertion: Assertion;
  readonly key: string;
  /** What the individual is in, exactly if it holds. */
  readonly concept: ConceptId;
  /** What is supposed of another individual meanwhile. */
  readonly given?: readonly [key: string, concept: ConceptId];
  /** Whether it may hold in the present model, of the individual's node. */
  readonly isIn: (node: Node) => boolean;
}

/** A number from 0 to 1 that looks random, and is the same in every run. */
function noise(a: number, b: number, c: number): number {
  let mixed = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d);
  return (Math.imul(mixed ^ (mixed >>> 13), 0x297a2d39) >>> 8) / 2 ** 24;
}

/**
 * Finds what follows of the individuals. Whatever one model has without resting on a choice is certain, and whatever it
 * lacks does not follow. The rest is tested by supposing the opposite. A counter-model is made to differ from the
 * earlier ones all over, so that it rules out many candidates at once.
 */
export class Realization {
  /** Without the edges that facts give, and those that chains of facts and of these give. */
  readonly certain: Assertion[] = [];
  /** Whether all that is wanted of the first model is certain, and nothing unnamed in it has one of the shapes. */
  isDefinite: boolean;
  readonly #problem: Problem;
  readonly #graph: Graph;
  readonly #candidates = new Map<string, Candidate>();
  /** The individuals at each node of the first model. Of those that are certainly the same, only one. */
  readonly #keys = new Map<Node, string[]>();

  /** The problem has just been found to have a model. */
  constructor(
    problem: Problem,
    individuals: readonly string[],
    { isClass, properties, relations = [], shapes = [] }: Wanted,
  ) {
    this.#problem = problem;
    this.#graph = problem.tableau.graph;
    this.isDefinite = shapes.length === 0 || !hasUnnamed(this.#graph, shapes);
    for (const key of individuals) this.#place(key, !!properties);
    const wanted = new Set(properties?.map((role) => role >> 1));
    for (const [node, keys] of this.#keys)
      for (const key of keys) {
        this.#classes(node, key, isClass);
        if (wanted.size > 0) this.#edges(node, key, wanted);
      }
    const probed = [...relations, ...this.#paths(properties ?? [])];
    this.#test();
    // These come last, since they cost most and may use up the budget.
    if (probed.length === 0) return;
    problem.tableau.retreat();
    if (problem.allows()) this.#probe(probed);
    this.#test();
  }

  #isCertain(key: string): boolean {
    return this.#graph.root(key)[1] === null;
  }

  #consider(isCertain: boolean, assertion: Assertion, candidate: () => Omit<Candidate, 'assertion'>): void {
    if (isCertain) this.certain.push(assertion);
    else memo(this.#candidates, assertion.join(' '), () => ({ assertion, ...candidate() }));
  }

  #place(key: string, wantsEqualities: boolean): void {
    const graph = this.#graph;
    const [node] = graph.root(key);
    const others = wantsEqualities ? (this.#keys.get(node) ?? []) : [];
    const same = this.#isCertain(key) ? others.find((other) => this.#isCertain(other)) : undefined;
    if (same !== undefined) return void this.certain.push([OWL_SAME_AS, same, key]);
    for (const other of others)
      this.#consider(false, [OWL_SAME_AS, other, key], () => ({
        key,
        concept: graph.terminology.concepts.nominal(other),
        isIn: (now) => now === graph.root(other)[0],
      }));
    append(this.#keys, node, key);
  }

  #classes(node: Node, key: string, isClass: Wanted['isClass']): void {
    const isOwn = this.#isCertain(key);
    for (const [concept, because] of node.label) {
      const { kind, key: iri } = this.#graph.entries[concept]!;
      if (kind === 'name' && iri !== undefined && isClass(iri))
        this.#consider(isOwn && because === null, [iri, key, null], () => ({
          key,
          concept,
          isIn: ({ label }) => label.has(concept),
        }));
    }
  }

  #assertion(role: RoleId, from: string, to: string): Assertion {
    const { iri, inverse } = this.#graph.terminology.roles.role(role);
    return inverse ? [iri, to, from] : [iri, from, to];
  }

  /** The values that the node may have to take, as there are hardly enough for its siblings. */
  #valuesOf(node: Node): Literal[] {
    if (node.literal) return [node.literal];
    return node.range!.values.members(node.parent!.edges.length) ?? [];
  }

  #edges(node: Node, key: string, wanted: ReadonlySet<number>): void {
    const graph = this.#graph;
    const { terminology } = graph;
    const { concepts, roles, chains } = terminology;
    const isOwn = this.#isCertain(key);
    const given = isOwn ? this.#problem.given.get(node.key!)! : 0;
    const leads = (edge: Edge, role: RoleId): boolean => !edge.to.isGone && terminology.implies(edge.role, role);
    node.edges.forEach(({ role, to, because }, at) => {
      if (to.isGone || (at < given && (to.range || this.#keys.get(to)?.length === 1))) return;
      const targets = to.range ? this.#valuesOf(to) : (this.#keys.get(to) ?? []);
      for (const target of targets) {
        const isValue = typeof target !== 'string';
        const other = isValue ? termKey(target) : target;
        const isFixed = isValue ? targets.length === 1 && to.range!.because === null : this.#isCertain(target);
        if (isOwn && isFixed && because === null) {
          if (at >= given && role % 2 === 0 && !isReserved(roles.role(role).iri))
            this.certain.push(this.#assertion(role, key, other));
          continue;
        }
        for (const sup of roles.supers(role))
          if (sup % 2 === 0 && wanted.has(sup >> 1))
            this.#consider(false, this.#assertion(sup, key, other), () => ({
              key,
              concept: concepts.atLeast(1, sup, isValue ? concepts.singleton(target) : concepts.nominal(target)),
              isIn: (now) =>
                chains.isComposite(sup) ||
                (isValue
                  ? now.edges.some((edge) => leads(edge, sup) && edge.to.range!.values.has(target))
                  : now.edgesTo(graph.root(target)[0]).some((edge) => leads(edge, sup))),
            }));
      }
    });
  }

  /** An edge that the stored ones have as it is. */
  readonly #isPlain = ({ to, because }: Edge): boolean => because === null && this.#keys.has(to);

  /** The roles that chains may imply by way of unnamed individuals, or of edges that rest on a choice. */
  #paths(properties: readonly RoleId[]): Relation[] {
    const graph = this.#graph;
    const { concepts, chains, roles } = graph.terminology;
    const composite = properties.filter((role) => chains.isComposite(role));
    if (composite.length === 0) return [];
    const own = new Set(this.#keys.keys().filter((node) => this.#keys.get(node)!.every((key) => this.#isCertain(key))));
    return composite.flatMap((role) => {
      const { certain, doubtful } = detoursOf(graph, role, [...this.#keys.keys()], own);
      const name = roles.role(role).iri;
      const keyOf = (node: Node): string => this.#keys.get(node)![0]!;
      for (const [from, to] of certain) this.certain.push([name, keyOf(from), keyOf(to)]);
      const mark = concepts.named(`(end of) ${name}`);
      const from = new Set(doubtful.flatMap((node) => this.#keys.get(node)!));
      return from.size > 0 ? { name, start: concepts.all(role, mark), mark, role, from } : [];
    });
  }

  /** Extends the model by the relations' starts at one individual after another, and sees where their marks arrive. */
  #probe(all: readonly Relation[]): void {
    const graph = this.#graph;
    const { tableau } = this.#problem;
    const keys = new Set([...this.#keys.values()].flat());
    for (const key of keys) {
      const relations = all.filter(({ from }) => from?.has(key) ?? true);
      if (relations.length === 0) continue;
      const isFound = this.#problem.allows((because) => {
        const [node, merged] = graph.root(key);
        for (const { start } of relations) graph.add(node, start, union(because, merged));
      });
      if (!isFound) return;
      const marked = tableau.labelled.filter(({ parent, isGone }) => !parent && !isGone);
      for (const { name, start, mark, role } of relations) {
        const reached = marked.filter(({ label }) => label.has(mark));
        const isWalked = role !== undefined && reached.length > 0 && this.#isCertain(key);
        const plain = isWalked ? ends(graph, graph.root(key)[0], [role], { takes: this.#isPlain }) : undefined;
        for (const end of reached)
          for (const other of graph.keysOf(end)) {
            if (!keys.has(other) || (plain?.has(end) && this.#isCertain(other))) continue;
            this.#consider(
              this.#isCertain(other) && tableau.isCertain(end.label.get(mark)),
              [name, key, other],
              () => ({
                key: other,
                concept: mark,
                given: [key, start],
                isIn: () => true,
              }),
            );
          }
      }
      // If the model could not be extended, there is none left to go back to.
      const isKept = tableau.depth > 1;
      tableau.retreat(Number(isKept));
      if (!isKept && !this.#problem.allows()) return;
    }
  }

  #test(): void {
    const graph = this.#graph;
    const { tableau } = this.#problem;
    const open = new Set(this.#candidates.values());
    this.#candidates.clear();
    const doubted = new Map<string | undefined, Set<ConceptId>>();
    for (const { key, concept } of open) memo(doubted, key, () => new Set()).add(concept);
    const settle = (candidate: Candidate): void => {
      open.delete(candidate);
      doubted.get(candidate.key)!.delete(candidate.concept);
    };
    let models = 0;
    tableau.aversion = (node, operand) =>
      (doubted.get(node.key)?.has(operand) ? 100 : 0) + 3 * noise(models, node.id, operand);
    for (const candidate of open) {
      const { key, concept, assertion, given } = candidate;
      tableau.retreat();
      const [known] = graph.root(key);
      const isRefuted =
        !known.label.has(concept) &&
        this.#problem.allows(
          (because) => {
            graph.add(known, complement(concept), because);
            if (given) graph.add(graph.root(given[0])[0], given[1], because);
          },
          [key],
        );
      settle(candidate);
      if (isRefuted === false) {
        this.certain.push(assertion);
        if (assertion[2] === null) tableau.learn(key, concept);
      } else if (isRefuted) {
        models++;
        this.isDefinite = false;
        for (const other of open) if (!other.isIn(graph.root(other.key)[0])) settle(other);
      }
    }
    tableau.aversion = undefined;
  }
}
