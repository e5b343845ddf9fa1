import { append, memo, reachable } from '../../logic/collections.ts';
import { type Concept, conjunctsOf, isAnyValue, isThing, role, type Role } from '../../logic/concepts.ts';
import type { Axiom } from '../../logic/statements.ts';
import { type Iri, isReserved, OWL_THING } from '../../logic/terms.ts';
import { type KindOf, usesIn } from '../../logic/uses.ts';
import { MANY, type Multiplicity } from './diagram.ts';
import { typeNameOf } from './types.ts';

export interface Drawn {
  readonly property: Iri;
  readonly owner: Iri;
  /** A class for an association, and a datatype or nothing for an attribute. */
  readonly type: Iri | undefined;
  readonly multiplicity: Multiplicity;
  /** Only an association has it. */
  readonly inverse?: Multiplicity;
}

/** One thing that an axiom says about the instances of `owner` and a role. */
interface Claim extends Partial<Multiplicity> {
  readonly axiom: Axiom;
  readonly owner: Iri;
  readonly role: Role;
  /** What the objects that are counted must be. */
  readonly filler?: Iri | undefined;
  /** What all the objects are. */
  readonly only?: Iri | undefined;
}

const nameOf = (concept: Concept): Iri | undefined =>
  concept.kind === 'class' && (isThing(concept) || !isReserved(concept.iri)) ? concept.iri : undefined;

function restrictionIn(concept: Concept): Omit<Claim, 'axiom' | 'owner'> | undefined {
  if (!('filler' in concept || 'range' in concept)) return undefined;
  const isData = 'range' in concept;
  const type = isData ? concept.range.kind === 'datatype' && concept.range.iri : nameOf(concept.filler);
  const on = isData ? role(concept.property) : concept.role;
  if (!type) return undefined;
  if (concept.kind === 'only' || concept.kind === 'dataOnly') return { role: on, only: type };
  const filler = (isData ? isAnyValue(concept.range) : type === OWL_THING) ? undefined : type;
  if (!('bound' in concept)) return { role: on, filler, min: 1 };
  const { bound, count } = concept;
  return { role: on, filler, ...(bound !== 'max' && { min: count }), ...(bound !== 'min' && { max: count }) };
}

/** What a class diagram can show of some axioms. */
export class Outline {
  readonly classes = new Set<Iri>();
  readonly parents = new Map<Iri, Set<Iri>>();
  readonly drawn: Drawn[] = [];
  /** The axioms that it shows in part or not at all. */
  readonly omitted = new Set<Axiom>();
  readonly #claims = new Map<Iri, Claim[]>();
  readonly #shown = new Set<Claim>();

  constructor(axioms: readonly Axiom[], kindOf: KindOf) {
    const properties = new Set<Iri>();
    for (const axiom of axioms) {
      usesIn(axiom, (iri, used) => {
        const kind = kindOf(iri) ?? used;
        if (isReserved(iri) || kind === 'datatype' || kind === 'annotationProperty') return;
        (kind === 'class' ? this.classes : properties).add(iri);
      });
      const isShown =
        axiom.kind === 'declaration' ? this.classes.has(axiom.iri) || properties.has(axiom.iri) : this.#read(axiom);
      if (!isShown) this.omitted.add(axiom);
    }
    for (const property of properties) this.#draw(property, kindOf(property) === 'objectProperty');
    for (const claim of [...this.#claims.values()].flat()) if (!this.#shown.has(claim)) this.omitted.add(claim.axiom);
  }

  /** Whether all of it has a form that a diagram has. A domain counts as the range of the inverse. */
  #read(axiom: Axiom): boolean {
    const claim = (what: Omit<Claim, 'axiom' | 'owner'> | undefined, owner = OWL_THING): boolean => {
      if (what) append(this.#claims, what.role.iri, { ...what, axiom, owner });
      return what !== undefined;
    };
    if (axiom.kind === 'characteristic')
      return axiom.characteristic === 'functional' && claim({ role: axiom.role, max: 1 });
    if (axiom.kind === 'dataRange') return claim(restrictionIn({ ...axiom, kind: 'dataOnly' }));
    const include = (sub: Concept, sup: Concept): boolean => {
      const [child, parent, left] = [nameOf(sub), nameOf(sup), restrictionIn(sub)];
      if (child && parent) return !!memo(this.parents, child, () => new Set<Iri>()).add(parent);
      if (child) return claim(restrictionIn(sup), child);
      const isDomain = parent && left?.min === 1 && left.max === undefined && !left.filler;
      return !!isDomain && claim({ role: role(left.role.iri, !left.role.inverse), only: parent });
    };
    const includeAll = (sub: Concept, sup: Concept): boolean =>
      conjunctsOf(sup)
        .map((part) => include(sub, part))
        .every(Boolean);
    if (axiom.kind === 'subClassOf') return includeAll(axiom.sub, axiom.sup);
    if (axiom.kind !== 'equivalentClasses') return false;
    const { concepts } = axiom;
    return concepts.flatMap((sub) => concepts.map((sup) => sub === sup || includeAll(sub, sup))).every(Boolean);
  }

  /** The first of the types that the claims give, since a diagram has room for one. */
  #type(claims: readonly Claim[], isClass: boolean): Iri | undefined {
    const fits = (iri: Iri): boolean => (isClass ? this.classes.has(iri) : !!typeNameOf(iri, () => false));
    const [type] = claims.flatMap(({ only }) => (only && fits(only) ? only : [])).sort();
    for (const claim of claims) if (type && claim.only === type) this.#shown.add(claim);
    return type;
  }

  #bounds(claims: readonly Claim[], owner: Iri, type: Iri | undefined): Multiplicity {
    let { min, max } = MANY;
    // Of bounds that contradict each other, the minimum is shown.
    for (const claim of claims.toSorted((a, b) => (b.min ?? 0) - (a.min ?? 0))) {
      const applies = claim.owner === owner || (claim.owner === OWL_THING && claim.min === undefined);
      const [low, high] = [Math.max(min, claim.min ?? 0), Math.min(max, claim.max ?? Infinity)];
      if (!applies || claim.only || (claim.filler ?? type) !== type || low > high) continue;
      [min, max] = [low, high];
      this.#shown.add(claim);
    }
    return { min, max };
  }

  #draw(property: Iri, isAssociation: boolean): void {
    const claims = this.#claims.get(property) ?? [];
    const [forward, backward] = [claims.filter((one) => !one.role.inverse), claims.filter((one) => one.role.inverse)];
    const of = (owner: Iri, some: readonly Claim[]): Claim[] => some.filter((claim) => claim.owner === owner);
    const domain = this.#type(of(OWL_THING, backward), true) ?? OWL_THING;
    if (isAssociation) {
      const range = this.#type(of(OWL_THING, forward), true) ?? OWL_THING;
      const [multiplicity, inverse] = [this.#bounds(forward, domain, range), this.#bounds(backward, range, domain)];
      return void this.drawn.push({ property, owner: domain, type: range, multiplicity, inverse });
    }
    const general = this.#type([...of(OWL_THING, forward), ...of(domain, forward)], false);
    const isBelow = (sub: Iri, sup: Iri): boolean =>
      reachable([sub, OWL_THING], (child) => this.parents.get(child)).has(sup);
    const isOfType = ({ owner, filler }: Claim): boolean =>
      !filler || (filler === general && of(owner, forward).every(({ only }) => (only ?? filler) === filler));
    const requiring = forward.filter((claim) => claim.min && isOfType(claim)).map(({ owner }) => owner);
    const owners = new Set(requiring.filter((owner) => isBelow(owner, domain) && !isBelow(domain, owner)));
    // An attribute without a domain is shown in the classes that must have it.
    if (domain !== OWL_THING || owners.size === 0) owners.add(domain);
    const attribute = (owner: Iri, above?: Drawn): Drawn => {
      const type = (owner === domain ? undefined : this.#type(of(owner, forward), false)) ?? general;
      const { min, max } = this.#bounds(forward, owner, type);
      const inherited = above?.multiplicity.max ?? Infinity;
      const multiplicity = { min, max: inherited < min ? max : Math.min(max, inherited) };
      return { property, owner, type: type ?? above?.type, multiplicity };
    };
    const top = [...owners].sort().find((owner) => [...owners].every((other) => isBelow(other, owner)));
    const above = top === undefined ? undefined : attribute(top);
    for (const owner of owners)
      if (top === undefined || owner === top || !isBelow(top, owner)) this.drawn.push(attribute(owner, above));
  }
}
