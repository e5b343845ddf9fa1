import { Budget } from '../logic/budget.ts';
import { append, reachable } from '../logic/collections.ts';
import { role } from '../logic/concepts.ts';
import { limits } from '../logic/limits.ts';
import { type Iri, OWL_NOTHING, OWL_THING } from '../logic/terms.ts';
import type { ConceptId } from './concept-table.ts';
import type { NormalForm } from './normal-form.ts';
import type { Ontology } from './ontology.ts';
import type { Context } from './context.ts';
import { Saturation, TOO_HARD } from './saturation.ts';

/**
 * A name, the one that stands for its group of equivalents, and if it is that one itself, those that stand for its direct
 * parents. owl:Nothing stands for the unsatisfiable names, owl:Thing for its own group, and the least IRI for any other.
 */
export type TaxonomyRow = readonly [iri: Iri, representative: Iri, ...parents: Iri[]];

/** A name on its way into a taxonomy. */
class Node {
  readonly iri: Iri;
  /** All those at or above it. Undefined if it is unsatisfiable. */
  above: readonly Node[] | undefined;
  /** How many those are. Of two comparable names, the higher has fewer, and equivalent ones have equally many. */
  depth = 0;
  representative: Node | undefined;
  /** The last one that it was found to be at or above a parent of. */
  coveredFor: Node | undefined;

  constructor(iri: Iri) {
    this.iri = iri;
  }

  placeUnder(above: readonly Node[]): void {
    this.above = above;
    this.depth = above.length;
  }
}

function representativeOf(node: Node): Node {
  if (node.representative) return node.representative;
  let least = node;
  for (const other of node.above!)
    if (other.depth === node.depth && least.iri !== OWL_THING && (other.iri === OWL_THING || other.iri < least.iri))
      least = other;
  return (node.representative = least);
}

const mayBeParent = (other: Node, node: Node): boolean => other.depth < node.depth && other.coveredFor !== node;

/** Notes that nothing at or above this parent is another. */
function cover(parent: Node, node: Node): Iri {
  for (const higher of parent.above!) higher.coveredFor = node;
  return representativeOf(parent).iri;
}

function rowOf(node: Node): TaxonomyRow {
  const { iri, above } = node;
  if (!above) return [iri, OWL_NOTHING];
  if (representativeOf(node) !== node) return [iri, representativeOf(node).iri];
  // The lowest is a parent, and mostly leaves few to sort, or none.
  let deepest: Node | undefined;
  for (const other of above) if (mayBeParent(other, node) && (!deepest || other.depth > deepest.depth)) deepest = other;
  if (!deepest) return [iri, iri];
  const first = cover(deepest, node);
  const rest: Node[] = [];
  for (const other of above) if (mayBeParent(other, node)) rest.push(other);
  if (rest.length === 0) return [iri, iri, first];
  const parents = [first];
  for (const other of rest.sort(lowestFirst)) if (mayBeParent(other, node)) parents.push(cover(other, node));
  // Unlike spreading, this leaves no spare capacity.
  return [iri, iri].concat(parents.sort()) as [Iri, Iri, ...Iri[]];
}

const lowestFirst = (a: Node, b: Node): number => b.depth - a.depth;

/** A hierarchy of names to walk in. The names that can have no instances form one group apart. */
export class Taxonomy {
  readonly #representatives = new Map<Iri, Iri>();
  readonly #members = new Map<Iri, Iri[]>();
  readonly #next = { parents: new Map<Iri, Iri[]>(), children: new Map<Iri, Iri[]>() };

  constructor(rows: readonly TaxonomyRow[]) {
    const { parents, children } = this.#next;
    for (const [iri, representative, ...above] of rows) {
      this.#representatives.set(iri, representative);
      append(this.#members, representative, iri);
      if (above.length > 0) parents.set(iri, above);
      for (const parent of above) append(children, parent, iri);
    }
    parents.set(
      OWL_NOTHING,
      [...this.#members.keys()].filter((group) => group !== OWL_NOTHING && !children.has(group)),
    );
  }

  isSatisfiable(iri: Iri): boolean {
    return this.#representatives.get(iri) !== OWL_NOTHING;
  }

  equivalents(iri: Iri): Iri[] {
    return this.#members.get(this.#representatives.get(iri)!)!.filter((member) => member !== iri);
  }

  /** The strictly higher or lower names. Unsatisfiable ones are below nothing here, as they would be below all. */
  relatives(iri: Iri, direction: 'parents' | 'children', direct: boolean): Iri[] {
    const next = (group: Iri): Iri[] => this.#next[direction].get(group) ?? [];
    const nearest = next(this.#representatives.get(iri)!);
    return [...(direct ? nearest : reachable(nearest, next))].flatMap((group) => this.#members.get(group)!).sort();
  }
}

/** The class names among the context's subsumers. */
export function namesIn({ concepts }: Context, form: NormalForm): Iri[] {
  const names: Iri[] = [];
  for (const id of concepts) {
    const { iri } = form.entry(id);
    if (iri !== undefined) names.push(iri);
  }
  return names;
}

/** Those of the classes that are strictly above no other. */
export function lowest(classes: readonly Iri[], saturation: Saturation): Iri[] {
  const ids = classes.map((iri) => saturation.form.named(iri));
  const wanted = new Set(ids);
  const isBelow = (sub: number, sup: number): boolean => saturation.context([sub]).has(sup);
  const above = new Set(
    ids.flatMap((sub) => saturation.context([sub]).concepts.filter((sup) => wanted.has(sup) && !isBelow(sup, sub))),
  );
  return classes.filter((_, at) => !above.has(ids[at]!)).sort();
}

/**
 * The sorted rows of the `wanted` ones among the classes, which include owl:Thing and owl:Nothing. Of the contexts,
 * only those that others link to are held, and only until the end.
 */
export function classify(ontology: Ontology, isClass: (iri: Iri) => boolean, wanted: readonly Iri[]): TaxonomyRow[] {
  const { form } = ontology.saturation;
  const saturation = new Saturation(form);
  const fillers = new Set([...form.generating].map((id) => form.entry(id).successor!.filler));
  const budget = new Budget(limits.saturationSteps, TOO_HARD);
  // Null for a concept that is none of the classes.
  const nodes = form.concepts.entries.map((): Node | null | undefined => undefined);
  const todo: ConceptId[] = [];
  const open = (id: ConceptId): Node | null => {
    const { iri } = form.entry(id);
    if (iri === undefined || !isClass(iri)) return (nodes[id] = null);
    todo.push(id);
    return (nodes[id] = new Node(iri));
  };
  const nodeOf = (id: ConceptId): Node | null => (nodes[id] === undefined ? open(id) : nodes[id]);
  const asked = wanted.toSorted().map((iri) => nodeOf(form.named(iri))!);
  const above: Node[] = [];
  for (const id of todo) {
    const context = fillers.has(id) ? saturation.context([id]) : saturation.transient([id]);
    budget.spend(context.concepts.length);
    if (!ontology.allows(saturation, context)) continue;
    let count = 0;
    for (const subsumer of context.concepts) {
      const higher = nodeOf(subsumer);
      if (higher) above[count++] = higher;
    }
    nodes[id]!.placeUnder(above.slice(0, count));
  }
  return asked.map(rowOf);
}

export function classifyProperties(ontology: Ontology, properties: Iterable<Iri>): Taxonomy {
  const { saturation } = ontology;
  const { form } = saturation;
  const nodes = new Map([...properties].map((iri) => [iri, new Node(iri)]));
  for (const [iri, node] of nodes) {
    const id = form.roles.id(role(iri));
    if (!ontology.allows(saturation, saturation.context([form.exists(id)]))) continue;
    const supers = [...form.roles.supers(id)].map((sup) => form.roles.role(sup));
    node.placeUnder(supers.flatMap((sup) => (!sup.inverse && nodes.get(sup.iri)) || []));
  }
  return new Taxonomy([...nodes.values()].map(rowOf));
}
