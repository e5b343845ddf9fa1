import { Budget } from '../../logic/budget.ts';
import { append, reachable } from '../../logic/collections.ts';
import { role, type Role } from '../../logic/concepts.ts';
import { limits } from '../../logic/limits.ts';
import type { Code } from '../../logic/sentences.ts';
import { type Iri, OWL_NOTHING, OWL_THING } from '../../logic/terms.ts';
import type { ConceptId } from '../saturation/concept-table.ts';
import type { Context } from '../saturation/context.ts';
import type { NormalForm } from '../saturation/normal-form.ts';
import type { RoleId } from '../saturation/roles.ts';
import { Saturation, TOO_HARD } from '../saturation/saturation.ts';

/**
 * A name, the one that stands for its group of equivalents, and if it is that one itself, those that stand for its direct
 * parents. owl:Nothing stands for the unsatisfiable names, owl:Thing for its own group, and the least IRI for any other.
 */
export type TaxonomyRow = readonly [iri: Iri, representative: Iri, ...parents: Iri[]];

/** A name on its way into a taxonomy. */
class Node {
  readonly iri: Iri;
  /** Its concept or role. */
  readonly id: number;
  state: 'new' | 'open' | 'placed' = 'new';
  /** Once it is placed, unless it is unsatisfiable. */
  representative: Node | undefined;
  /** Only a representative has them, and they are representatives too. */
  parents: readonly Node[] | undefined;
  /** The last one that it was found to be above a parent of. */
  coveredFor: Node | undefined;

  constructor(iri: Iri, id: number) {
    this.iri = iri;
    this.id = id;
  }
}

/** All those at or above a node. Undefined if it is unsatisfiable. */
type Above = (node: Node) => readonly Node[] | undefined;

/** Each node on the stack is above those before it. So the open ones that are above the last are its equivalents. */
function placeGroup(node: Node, above: readonly Node[]): void {
  let least = node;
  for (const other of above)
    if (other.parents) for (const parent of other.parents) parent.coveredFor = node;
    else if (other.state === 'open' && least.iri !== OWL_THING && (other.iri === OWL_THING || other.iri < least.iri))
      least = other;
  const parents: Node[] = [];
  for (const other of above)
    if (other.state === 'open') {
      other.state = 'placed';
      other.representative = least;
    } else if (other.parents && other.coveredFor !== node) parents.push(other);
  // A copy has no spare capacity.
  least.parents = parents.slice();
}

/** Places a node after all those above it. Only the lists of the nodes under way are held. */
function place(start: Node, aboveOf: Above): void {
  const stack: { readonly node: Node; readonly above: readonly Node[]; at: number }[] = [];
  for (let next: Node | undefined = start; ;) {
    if (next?.state === 'new') {
      const above = aboveOf(next);
      next.state = above ? 'open' : 'placed';
      if (above) stack.push({ node: next, above, at: 0 });
    }
    const top = stack.at(-1);
    if (!top) return;
    while (top.at < top.above.length && top.above[top.at]!.state !== 'new') top.at++;
    if ((next = top.above[top.at])) continue;
    if (top.node.state === 'open') placeGroup(top.node, top.above);
    stack.pop();
  }
}

function rowOf(node: Node, aboveOf: Above): TaxonomyRow {
  place(node, aboveOf);
  const { iri, representative, parents } = node;
  if (!parents) return [iri, representative?.iri ?? OWL_NOTHING];
  if (parents.length === 1) return [iri, iri, parents[0]!.iri];
  // Unlike spreading, this leaves no spare capacity.
  return [iri, iri].concat(parents.map((parent) => parent.iri).sort()) as [Iri, Iri, ...Iri[]];
}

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

/** What classifying needs of an ontology. */
interface Saturated {
  readonly saturation: Saturation;
  allows(saturation: Saturation, context: Context): boolean;
}

/**
 * The sorted rows of the `wanted` ones among the classes, which include owl:Thing and owl:Nothing. Of the contexts,
 * only those that others link to are held, and only until the end.
 */
export function classify(
  ontology: Saturated,
  isClass: (iri: Iri) => boolean,
  wanted: readonly Iri[],
  byCases?: ReadonlyMap<Iri, ReadonlySet<Iri> | false>,
): TaxonomyRow[] {
  const { form } = ontology.saturation;
  const saturation = new Saturation(form);
  const fillers = new Set([...form.generating].map((id) => form.entry(id).successor!.filler));
  const budget = new Budget(limits.saturationSteps, TOO_HARD);
  // Null for a concept that is none of the classes.
  const nodes = form.concepts.entries.map((): Node | null | undefined => undefined);
  const make = (id: ConceptId): Node | null => {
    const { iri } = form.entry(id);
    return (nodes[id] = iri !== undefined && isClass(iri) ? new Node(iri, id) : null);
  };
  const nodeOf = (id: ConceptId): Node | null => (nodes[id] === undefined ? make(id) : nodes[id]);
  const aboveOf: Above = ({ id, iri }) => {
    const exact = byCases?.get(iri);
    if (exact !== undefined) return exact ? [...exact].flatMap((sup) => nodeOf(form.named(sup)) ?? []) : undefined;
    const context = fillers.has(id) ? saturation.context([id]) : saturation.transient([id]);
    budget.spend(context.concepts.length);
    if (!ontology.allows(saturation, context)) return undefined;
    const above: Node[] = [];
    for (const subsumer of context.concepts) {
      const higher = nodeOf(subsumer);
      if (higher) above.push(higher);
    }
    return above;
  };
  return wanted.toSorted().map((iri) => rowOf(nodeOf(form.named(iri))!, aboveOf));
}

/** `byCases` gives further roles above a property, or false if it is empty. */
export function classifyProperties(
  ontology: Saturated,
  properties: Iterable<Iri>,
  byCases: (iri: Iri) => readonly Role[] | false,
): Taxonomy {
  const { saturation } = ontology;
  const { form } = saturation;
  const { roles } = form;
  const ids = [...properties].map((iri) => roles.id(role(iri)));
  const nodes = new Map(ids.map((id) => [id, new Node(roles.role(id).iri, id)]));
  const further = (id: RoleId): RoleId[] => (byCases(roles.role(id).iri) || []).map((sup) => roles.id(sup) ^ (id & 1));
  const aboveOf: Above = ({ id, iri }) =>
    ontology.allows(saturation, saturation.context([form.exists(id)])) && byCases(iri)
      ? [...reachable([id], (sub) => [...saturation.rolesImpliedBy(sub), ...further(sub)])].flatMap(
          (sup) => nodes.get(sup) ?? [],
        )
      : undefined;
  return new Taxonomy([...nodes.values()].map((node) => rowOf(node, aboveOf)));
}

export interface TaxonomyChange {
  /** The classes whose rows go. Undefined for all. */
  readonly removed: readonly Iri[] | undefined;
  readonly added: readonly TaxonomyRow[];
  /** Why reasoning by cases left some open. */
  readonly doubt?: Code | undefined;
}
