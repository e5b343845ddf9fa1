// Which classes an edit can move. A class's subsumers follow from its ⊥-locality module alone (see modules.ts), so
// they stay as they are unless that module, before or after the edit, has an axiom that differs.
import { append, reachable, startsWith } from '../../logic/collections.ts';
import type { Concept } from '../../logic/concepts.ts';
import { type Iri, OWL_THING } from '../../logic/terms.ts';
import { usesInConcept } from '../../logic/uses.ts';
import type { HornAxiom, Part } from '../fragment/support.ts';

function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  const [x, y] = [a as Record<string, unknown>, b as Record<string, unknown>];
  for (const key in x) if (!isSame(x[key], y[key])) return false;
  for (const key in y) if (!(key in x)) return false;
  return true;
}

/** All that are in one list only. An edit keeps the order, so hardly any others are among them. */
function differences(before: readonly Part[], after: readonly Part[]): HornAxiom[] {
  const gone: Part[] = [];
  let kept = 0;
  for (const part of before)
    if (isSame(part.axiom, after[kept]?.axiom)) kept++;
    else gone.push(part);
  return [...gone, ...after.slice(kept)].map(({ axiom }) => axiom);
}

/** A left side has no instances while none of these names has any. */
function guardsOf(concept: Concept): Iri[] {
  const unlessThing = (guards: Iri[]): Iri[] | undefined => (guards.includes(OWL_THING) ? undefined : guards);
  if (concept.kind === 'class') return [concept.iri];
  if (concept.kind === 'or') return concept.operands.flatMap(guardsOf);
  // Any conjunct will do. A definition ends in its most specific one, as a rule.
  if (concept.kind === 'and') return concept.operands.map(guardsOf).findLast(unlessThing) ?? [OWL_THING];
  if (concept.kind === 'some') return unlessThing(guardsOf(concept.filler)) ?? [concept.role.iri];
  if (concept.kind === 'self' || concept.kind === 'hasValue') return [concept.role.iri];
  return [concept.kind === 'dataSome' ? concept.property : OWL_THING];
}

/** Tells what edits of one list of axioms affect. It serves again for a list that has grown from that one. */
export class Impact {
  /** From each name to those whose instances can lead to its own. */
  readonly #leadingTo = new Map<Iri, Iri[]>();
  #indexed: readonly Part[] = [];
  #hasDenial = false;

  /** The names whose subsumers may differ between the two lists of axioms. Undefined if any may. */
  affectedNames(before: readonly Part[], after: readonly Part[]): Set<Iri> | undefined {
    if (before.length === 0) return undefined;
    const seeds: Iri[] = [];
    for (const axiom of differences(before, after))
      if (axiom.kind === 'subClassOf') seeds.push(...guardsOf(axiom.sub));
      else if (axiom.kind === 'disjointClasses') for (const side of axiom.concepts) seeds.push(...guardsOf(side));
      else return undefined;
    // The way from a class to the first axiom that differs leads through axioms that are in both lists.
    this.#index(before);
    const affected = reachable(seeds, (iri) => this.#leadingTo.get(iri));
    return this.#hasDenial || affected.has(OWL_THING) ? undefined : affected;
  }

  #index(parts: readonly Part[]): void {
    const leadingTo = this.#leadingTo;
    if (!startsWith(parts, this.#indexed)) {
      leadingTo.clear();
      this.#indexed = [];
      this.#hasDenial = false;
    }
    for (const { axiom } of parts.slice(this.#indexed.length)) {
      if (axiom.kind === 'subClassOf')
        for (const guard of guardsOf(axiom.sub))
          usesInConcept(axiom.sup, (iri) => iri === OWL_THING || append(leadingTo, iri, guard));
      else if (axiom.kind === 'subPropertyOf') append(leadingTo, axiom.sup.iri, axiom.sub.iri);
      else if (axiom.kind === 'propertyChain') for (const { iri } of axiom.chain) append(leadingTo, axiom.sup.iri, iri);
      else if (axiom.kind === 'denial') this.#hasDenial = true;
    }
    this.#indexed = parts;
  }
}
