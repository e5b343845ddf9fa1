import type { Budget } from '../logic/budget.ts';
import { append, connectedGroups, memo, reachable } from '../logic/collections.ts';
import { role } from '../logic/concepts.ts';
import { isValue } from '../logic/terms.ts';
import { valuesOf } from '../reasoner/fragment/data-ranges.ts';
import type { Context, Link } from '../reasoner/saturation/context.ts';
import { inverse, type RoleId } from '../reasoner/saturation/roles.ts';
import { existentialsOf, type FlatAtom, type FlatQuery, type Slot, slotsOf } from './flatten.ts';
import type { PredicateIndex } from './predicate-index.ts';

/**
 * A connected set of existential variables that can lie among the anonymous individuals below a named one (Kikot,
 * Kontchakov and Zakharyaschev, 2012). Its atoms then hold if all its roots are one individual in one of its contexts.
 */
export interface TreeWitness {
  readonly interior: ReadonlySet<Slot>;
  readonly atoms: readonly FlatAtom[];
  /** None where the atoms share no slot with the rest of the query. Then any individual will do. */
  readonly roots: readonly Slot[];
  readonly contexts: ReadonlySet<Context>;
  /** A path of a composite role may also lead from the roots, through named individuals, to one that has the witness. */
  readonly approaches: ReadonlyMap<RoleId, Approach>;
}

/** For each state of the role's automaton, the contexts in which the rest of the path is anonymous. */
export type Approach = Map<number, Set<Context>>;

/** An element of the canonical model, unfolded as far as the search goes. The named root has no context. */
interface Element {
  readonly context: Context | undefined;
  readonly depth: number;
  /** The parent, and the role that leads to it. */
  readonly up?: readonly [RoleId, Element];
  children?: (readonly [RoleId, Element])[];
  /** By composite role. Each counts as a child, and hides the elements on the way to it. */
  descendants?: Map<RoleId, Element[]>;
}

const ROOT: Element = { context: undefined, depth: 0 };

const childOf = (parent: Element, { role, target }: Link): Element => ({
  context: target,
  depth: parent.depth + 1,
  up: [inverse(role), parent],
});

/** An atom seen from one of its slots. */
interface Step {
  readonly atom: FlatAtom;
  readonly role: RoleId;
  readonly to: Slot;
}

/** A set of existential variables, a bit for each. */
type Interior = bigint;

/** Searches for homomorphisms from parts of a query into anonymous trees. */
class Search {
  readonly existential: readonly Slot[];
  readonly #index: PredicateIndex;
  readonly #budget: Budget;
  readonly #steps = new Map<Slot, Step[]>();
  readonly #classes = new Map<Slot, number[]>();
  readonly #at = new Map<Slot, Element>();
  readonly #known = new Map<string, ReadonlySet<Interior>>();
  /** The least depth that the search has stepped up to. What stays below an element does not depend on its ancestors. */
  #highest = Infinity;

  constructor(query: FlatQuery, index: PredicateIndex, budget: Budget) {
    this.#index = index;
    this.#budget = budget;
    const { form } = index.saturation;
    const { atoms } = query;
    this.existential = existentialsOf(query);
    for (const slot of atoms.flatMap(slotsOf)) if (!this.existential.includes(slot)) this.#at.set(slot, ROOT);
    for (const atom of atoms) {
      if (atom.object === undefined) append(this.#classes, atom.subject, form.named(atom.iri));
      else {
        const id = form.roles.id(role(atom.iri));
        append(this.#steps, atom.subject, { atom, role: id, to: atom.object });
        append(this.#steps, atom.object, { atom, role: inverse(id), to: atom.subject });
      }
    }
  }

  stepsFrom(slot: Slot): readonly Step[] {
    return this.#steps.get(slot) ?? [];
  }

  /** The interiors of the matches that put `variable` at the end of the link, and `root` at its start. */
  below(root: Slot, variable: Slot, link: Link): ReadonlySet<Interior> {
    const isFree = !this.#at.has(root);
    this.#at.set(root, ROOT);
    const interiors = this.#place(variable, childOf(ROOT, link), this.existential);
    if (isFree) this.#at.delete(root);
    return interiors;
  }

  /** Whether there is a match with `variable` at an element of the context, and all the others there or below. */
  startsAt(variable: Slot, context: Context): boolean {
    return this.#place(variable, { context, depth: 1 }, this.existential).size > 0;
  }

  #bit(variable: Slot): Interior {
    return 1n << BigInt(this.existential.indexOf(variable));
  }

  /** The anonymous element's neighbours along the role. */
  #neighbours(element: Element, role: RoleId): Element[] {
    const { roles, chains } = this.#index.saturation.form;
    const { links, loops } = element.context!;
    element.children ??= [...links.values()].map((link) => [link.role, childOf(element, link)]);
    const found = element.children.filter(([along]) => roles.implies(along, role)).map(([, child]) => child);
    if (chains.isComposite(role)) {
      const far = (): Element[] =>
        [...this.#index.paths.below(element.context!, role)].map((target) => childOf(element, { role, target }));
      found.push(...memo((element.descendants ??= new Map()), role, far));
    }
    if (loops.includes(role & ~1)) found.push(element);
    if (element.up && roles.implies(element.up[0], role)) {
      found.push(element.up[1]);
      this.#highest = Math.min(this.#highest, element.depth - 1);
    }
    return found;
  }

  #fits(variable: Slot, element: Element): boolean {
    const { context } = element;
    if (context && !(this.#classes.get(variable) ?? []).every((concept) => context.subsumers.has(concept)))
      return false;
    return this.stepsFrom(variable).every(({ atom, role, to }) => {
      if (
        atom.range &&
        atom.object === variable &&
        !(context?.isValue && context.values.isSubsetOf(valuesOf(atom.range)))
      )
        return false;
      if (context && isValue(to)) return this.#hasValue(context, role, to);
      const other = this.#at.get(to);
      // An atom between two roots is not part of the witness.
      if (!other || (!context && !other.context)) return true;
      return context
        ? this.#neighbours(element, role).includes(other)
        : this.#neighbours(other, inverse(role)).includes(element);
    });
  }

  #hasValue({ links }: Context, role: RoleId, value: Slot): boolean {
    const { roles, nominals } = this.#index.saturation.form;
    return links
      .values()
      .some((link) => roles.implies(link.role, role) && link.target.subsumers.has(nominals.get(value) ?? -1));
  }

  /** Puts the variable at the element, and then each of `open` that an atom ties to an anonymous one. */
  #place(variable: Slot, element: Element, open: readonly Slot[]): ReadonlySet<Interior> {
    this.#budget.spend();
    this.#at.set(variable, element);
    let interiors = new Set(this.#fits(variable, element) ? [element === ROOT ? 0n : this.#bit(variable)] : []);
    const rest = interiors.size === 0 ? [] : open.filter((slot) => !this.#at.has(slot));
    // Grouping takes a step for each variable.
    this.#budget.spend(rest.length >> 2);
    const isLeft = new Set(rest);
    const ties = (slot: Slot): Slot[] => [
      slot,
      ...this.stepsFrom(slot).flatMap(({ to }) => (isLeft.has(to) ? to : [])),
    ];
    for (const group of connectedGroups(rest, ties)) {
      const more = [...this.#extend(group)];
      this.#budget.spend(interiors.size * more.length);
      interiors = new Set([...interiors].flatMap((interior) => more.map((extra) => interior | extra)));
      if (interiors.size === 0) break;
    }
    this.#at.delete(variable);
    return interiors;
  }

  /** The ways to place a connected group of variables, given its placed neighbours. */
  #extend(group: readonly Slot[]): ReadonlySet<Interior> {
    const border = group.flatMap((from) =>
      this.stepsFrom(from).flatMap((step) =>
        this.#at.has(step.to) ? { ...step, from, at: this.#at.get(step.to)! } : [],
      ),
    );
    const anonymous = border.filter(({ at }) => at !== ROOT);
    if (!anonymous[0]) return new Set([0n]);
    const { from, role, at } = anonymous[0];

    const isLocal = anonymous.every((step) => step.at === at);
    const key = `${group.join()}|${anonymous.map(({ to }) => to).join()}|${at.context!.id} ${at.up?.[0]}`;
    const known = isLocal && this.#known.get(key);
    if (known) return known;

    const before = this.#highest;
    this.#highest = Infinity;
    const interiors = new Set<Interior>();
    for (const element of this.#neighbours(at, inverse(role)))
      for (const interior of this.#place(from, element, group)) interiors.add(interior);
    if (isLocal && this.#highest >= at.depth) this.#known.set(key, interiors);
    this.#highest = Math.min(before, this.#highest);
    return interiors;
  }
}

/** A value in the query is a test on its subject, and no place in the tree. */
export const endsOf = (atom: FlatAtom): Slot[] => slotsOf(atom).filter((slot, at) => at === 0 || !isValue(slot));

function rootedWitnesses(query: FlatQuery, search: Search, index: PredicateIndex): TreeWitness[] {
  const { roles, chains } = index.saturation.form;
  const found = new Map<Interior, { contexts: Set<Context>; approaches: Map<RoleId, Approach> }>();
  for (const variable of search.existential)
    for (const { role: up, to: root } of search.stepsFrom(variable)) {
      if (root === variable || isValue(root)) continue;
      const role = inverse(up);
      const matches = new Map<string, ReadonlySet<Interior>>();
      const note = (link: Link, owners: readonly Context[], state?: number): void => {
        for (const interior of memo(matches, `${link.role} ${link.target.id}`, () =>
          search.below(root, variable, link),
        )) {
          const { contexts, approaches } = memo(found, interior, () => ({
            contexts: new Set<Context>(),
            approaches: new Map(),
          }));
          const into =
            state === undefined
              ? contexts
              : memo(
                  memo(approaches, role, () => new Map()),
                  state,
                  () => new Set(),
                );
          for (const owner of owners) into.add(owner);
        }
      };
      const states = chains.isComposite(role) ? [...chains.automaton(role).transitions.keys()] : [];
      for (const link of index.generators) {
        if (roles.implies(link.role, role)) note(link, link.owners);
        for (const state of link.isGenerated ? states : [])
          for (const target of index.paths.through(link, role, state)) note({ role, target }, link.owners, state);
      }
    }
  return [...found].map(([bits, where]) => {
    const interior = new Set(search.existential.filter((_, at) => (bits >> BigInt(at)) & 1n));
    const atoms = query.atoms.filter((atom) => slotsOf(atom).some((slot) => interior.has(slot)));
    return { interior, atoms, roots: [...new Set(atoms.flatMap(endsOf)).difference(interior)], ...where };
  });
}

/** A connected part of the query with existential variables only may match at any depth below any individual. */
function rootlessWitnesses(query: FlatQuery, search: Search, index: PredicateIndex, budget: Budget): TreeWitness[] {
  return connectedGroups(query.atoms, endsOf).flatMap((atoms) => {
    const interior = new Set(atoms.flatMap(endsOf));
    if (![...interior].every((slot) => search.existential.includes(slot))) return [];
    const matches = matcherOf({ head: [], atoms, comparisons: [] }, index, budget);
    const starts = [index.top, ...index.all.flatMap(({ context }) => (context?.satisfiable ? context : []))];
    const contexts = new Set(starts.filter(matches));
    return contexts.size === 0 ? [] : { interior, atoms, roots: [], approaches: new Map(), contexts };
  });
}

export function treeWitnesses(query: FlatQuery, index: PredicateIndex, budget: Budget): TreeWitness[] {
  const search = new Search(query, index, budget);
  if (search.existential.length === 0) return [];
  return [...rootedWitnesses(query, search, index), ...rootlessWitnesses(query, search, index, budget)];
}

/** Tells whether a connected query without constants matches at or below any instance of a context. */
export function matcherOf(query: FlatQuery, index: PredicateIndex, budget: Budget): (context: Context) => boolean {
  const search = new Search(query, index, budget);
  const known = new Map<Context, boolean>();
  return (context) => {
    const parents = new Map<Context, Context[]>();
    const open = reachable([context], (above) =>
      known.has(above) ? [] : [...above.links.values()].map(({ target }) => (append(parents, target, above), target)),
    );
    const matching = [...open].filter(
      (one) => known.get(one) ?? search.existential.some((slot) => search.startsAt(slot, one)),
    );
    const reaching = reachable(matching, (below) => parents.get(below));
    for (const one of open) known.set(one, reaching.has(one));
    return reaching.has(context);
  };
}
