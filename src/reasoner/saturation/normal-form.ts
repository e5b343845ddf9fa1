import { memo } from '../../logic/collections.ts';
import { and, type Concept, isThing, role as roleOf } from '../../logic/concepts.ts';
import { conceptKey } from '../../logic/identity.ts';
import { argumentsOf, type Rule } from '../../logic/rules.ts';
import { type Iri, OWL_NOTHING, OWL_THING, type Term, termKey } from '../../logic/terms.ts';
import type { KindOf } from '../../logic/uses.ts';
import { regionOf, UNKNOWN_VALUE } from '../../logic/values/datatypes.ts';
import type { Definitions } from '../../logic/values/sets/ranges.ts';
import { ValueSet } from '../../logic/values/sets/value-set.ts';
import { valuesOf } from '../fragment/data-ranges.ts';
import { type Counted, HornPart } from '../fragment/horn.ts';
import { Identities, type IdentityAxiom, namesListedBy } from '../fragment/identities.ts';
import type { HornAxiom } from '../fragment/support.ts';
import { Chains } from './chains.ts';
import { AND, type ConceptId, ConceptTable, type Entry } from './concept-table.ts';
import { type Key, Limits } from './limits.ts';
import { inverse, RoleHierarchy, type RoleId } from './roles.ts';

export const TOP: ConceptId = 0;
export const BOTTOM: ConceptId = 1;
/** rdfs:Literal: what ⊤ is to individuals, this is to values. */
export const VALUE: ConceptId = 2;

/** What the axioms are read against, besides the kinds of names. */
export interface Background {
  readonly identities: Identities;
  readonly definitions: Definitions;
}

const NO_BACKGROUND: Background = { identities: new Identities([]), definitions: new Map() };

/** Values and unique names differ from each other, so they are the sides of one disjointness group. */
const UNIQUE_NAMES = 0;
const FEW = 16;

/** Pushing reserves room for many, and nearly all concepts have few. */
function appended<T>(list: T[] | undefined, more: T[]): T[] {
  if (!list || list.length < FEW) return list ? list.concat(more) : more;
  list.push(...more);
  return list;
}

/**
 * The axioms, broken into the simple forms of `Entry` by naming their parts. After construction it grows only by new
 * concepts that no earlier one implies, so what was derived from it stays complete.
 */
export class NormalForm {
  readonly roles: RoleHierarchy;
  readonly chains: Chains;
  readonly concepts: ConceptTable;
  /** The data ranges in left-hand existentials, which a value is tested against. */
  readonly testedRanges: Set<ConceptId>;
  /** The roles of left-hand existentials. */
  readonly testedRoles: Set<RoleId>;
  /** Those among them where it matters which neighbour an individual has, and not just that it has one. */
  readonly qualifiedRoles: Set<RoleId>;
  /** The existentials that axioms have on their right. The others only stand for stored facts. */
  readonly generating: Set<ConceptId>;
  /** By the key of the individual or value. */
  readonly nominals: Map<string, ConceptId>;
  readonly identities: Identities;
  readonly limits: Limits;
  readonly keys: Key[];
  /** Each has one atom in its head, and only names for classes. Saturation does not use them. */
  readonly rules: Rule[];
  /** Whether unnamed individuals may have to be merged. With a functional property alone, `#includeSome` spares that. */
  readonly counts: boolean;
  /** Whether an axiom can put an individual in {a}. */
  givesNominals: boolean;
  /** The numbers of unique names as sides, and of DifferentIndividuals axioms as groups. */
  readonly #apart: Map<string | IdentityAxiom, number>;
  readonly #kindOf: KindOf;
  /** Whether each property that stands without a filler was taken to hold values. */
  readonly #holdsValues: Map<Iri, boolean>;
  #demanded: ReadonlySet<ConceptId> | undefined;
  #groups: number;

  /** With `start`, which stays as it is, the axioms are added to its own. Then none may be about roles. */
  constructor(axioms: readonly HornAxiom[], kindOf: KindOf, start?: NormalForm, background = NO_BACKGROUND) {
    this.roles = start?.roles ?? new RoleHierarchy(axioms);
    this.chains = start?.chains ?? new Chains(this.roles, axioms);
    this.concepts = new ConceptTable(this.roles, start?.concepts);
    this.testedRanges = new Set(start?.testedRanges ?? [VALUE]);
    this.testedRoles = new Set(start?.testedRoles);
    this.qualifiedRoles = new Set(start?.qualifiedRoles);
    this.generating = new Set(start?.generating);
    this.nominals = new Map(start?.nominals);
    this.#holdsValues = new Map(start && start.#holdsValues);
    this.#groups = start ? start.#groups : UNIQUE_NAMES + 1;
    this.identities = background.identities;
    this.limits = new Limits(this.roles, start?.limits);
    this.keys = start?.keys.slice() ?? [];
    this.rules = start?.rules.slice() ?? [];
    this.givesNominals = start?.givesNominals ?? false;
    this.#apart = new Map(start && start.#apart);
    this.#kindOf = kindOf;
    this.named(OWL_THING);
    this.named(OWL_NOTHING);
    this.range(ValueSet.ALL);
    for (const axiom of axioms) {
      if (axiom.kind === 'subClassOf') this.#include(this.#left(axiom.sub), axiom.sup);
      else if (axiom.kind === 'disjointClasses') this.#disjoin(axiom.concepts.map((concept) => this.#left(concept)));
      else if (axiom.kind === 'dataRange')
        this.#include(TOP, { kind: 'dataOnly', property: axiom.property, range: axiom.range });
      else if (axiom.kind === 'rule') this.#addRule(axiom);
      else if (axiom.kind === 'key')
        this.keys.push({
          concept: this.#left(new HornPart(background.definitions).left(axiom.concept)),
          paths: axiom.paths.map((path) => path.map((step) => this.roles.id(step))),
        });
    }
    this.counts = this.limits.merge([...this.generating].map((id) => this.entry(id).successor!));
    this.givesNominals ||= this.counts && this.nominals.size > 0;
  }

  /** Whether a named individual can be in the concept by standing in for a successor. */
  isDemanded(concept: ConceptId): boolean {
    this.#demanded ??= new Set(
      [...(this.counts ? this.generating : [])]
        .map((id) => this.entry(id).successor!)
        .flatMap(({ role, filler }) => (this.limits.count(role) ? filler : [])),
    );
    return this.#demanded.has(concept);
  }

  /** Whether an edge of the role, in either direction, can make two individuals the same. */
  identifies(role: RoleId): boolean {
    const isStep = (step: RoleId): boolean => this.roles.implies(role, step) || this.roles.implies(inverse(role), step);
    return this.limits.count(role) || this.keys.some(({ paths }) => paths.flat().some(isStep));
  }

  /** Whether it would be the same with these kinds of names. */
  suits(kindOf: KindOf): boolean {
    return this.#holdsValues.entries().every(([iri, holds]) => holds === (kindOf(iri) === 'dataProperty'));
  }

  entry(id: ConceptId): Entry {
    return this.concepts.entries[id]!;
  }

  named(iri: Iri): ConceptId {
    return this.concepts.find(iri) ?? this.concepts.intern(iri, (entry) => (entry.iri = iri));
  }

  range(values: ValueSet): ConceptId {
    return this.concepts.intern(`[${values.key}]`, (entry) => (entry.range = values));
  }

  /** What a term is in by itself. Values that pass the same tests share a context. */
  ownConcepts(term: Term): ConceptId[] {
    const nominal = this.nominals.get(termKey(term));
    if (nominal !== undefined) return [nominal];
    if (term.kind !== 'literal') return [];
    if (term.datatype === UNKNOWN_VALUE) return [VALUE];
    const passed = [...this.testedRanges].filter((id) => id !== VALUE && this.entry(id).range!.has(term));
    return [this.range(ValueSet.ofRegions([regionOf(term)])), ...passed];
  }

  /**
   * A concept that implies ∃role.filler. Without a filler, that is any individual or any value, as the role has it. So
   * it is for a mixed property's object of the other kind, about which the axioms say nothing.
   */
  exists(role: RoleId, filler = this.#anyFiller(role)): ConceptId {
    const { iri, inverse: isInverse } = this.roles.role(role);
    if (this.#kindOf.isMixed?.(iri)) {
      const own = this.#anyFiller(role);
      if (isInverse && own === VALUE) return TOP;
      if (own === VALUE ? filler === TOP : this.entry(filler).range) filler = own;
    }
    return this.concepts.intern(['+∃', role, filler], (entry) => (entry.successor = { role, filler }));
  }

  /** ∃r.Self, which is also ∃r⁻.Self. */
  self(role: RoleId): ConceptId {
    const forward = role & ~1;
    return this.concepts.intern(['↺', forward], (entry, id) => {
      entry.loop = forward;
      for (const sup of this.roles.supers(forward)) this.#tell(id, this.self(sup));
    });
  }

  /** Whether a neighbour along the role can tell an individual more than the edge alone does. */
  isQualified(role: RoleId): boolean {
    return !this.roles.supers(role).isDisjointFrom(this.qualifiedRoles);
  }

  /** Whether the body of a rule looks at the edges of the role. */
  isMatched(role: RoleId): boolean {
    const isAbove = (iri: Iri): boolean =>
      [role, inverse(role)].some((along) => this.roles.implies(along, this.roles.id(roleOf(iri))));
    return this.rules.some(({ body }) => body.some((atom) => atom.kind === 'propertyAtom' && isAbove(atom.property)));
  }

  /** The individuals that it names exist, even if no fact has them. */
  #addRule(rule: Rule): void {
    this.rules.push(rule);
    for (const term of [...rule.body, ...rule.head].flatMap(argumentsOf))
      if (term.kind === 'iri' || term.kind === 'blank') this.#nominal(term);
  }

  #anyFiller(role: RoleId): ConceptId {
    const { iri } = this.roles.role(role);
    return memo(this.#holdsValues, iri, () => this.#kindOf(iri) === 'dataProperty') ? VALUE : TOP;
  }

  #nominal(term: Term): ConceptId {
    return this.concepts.intern(`{${termKey(term)}}`, (entry, id) => {
      entry.nominal = term;
      if (term.kind === 'literal') {
        entry.range = ValueSet.of([term]);
        entry.sides = [{ group: UNIQUE_NAMES, side: id }];
      } else this.#identify(termKey(term), id);
      this.nominals.set(termKey(term), id);
    });
  }

  /** a = b  ⟹  {a} ≡ {b}        a ≠ b  ⟹  {a} ⊑ ¬{b} */
  #identify(key: string, id: ConceptId): void {
    const { identities } = this;
    const names = identities.statedSame(key);
    const twin = names.map((name) => this.nominals.get(name)).find((one) => one !== undefined);
    if (twin !== undefined) {
      this.#tell(id, twin);
      return this.#tell(twin, id);
    }
    const unique = identities.uniqueName(names[0]!);
    this.concepts.editable(id).sides = [
      ...(unique === undefined ? [] : [{ group: UNIQUE_NAMES, side: memo(this.#apart, unique, () => id) }]),
      ...names.flatMap((name) =>
        identities.differencesOf(name).map((axiom) => ({
          group: memo(this.#apart, axiom, () => this.#groups++),
          side: namesListedBy(axiom).indexOf(name),
        })),
      ),
    ];
  }

  #tell(sub: ConceptId, sup: ConceptId): void {
    const entry = this.concepts.editable(sub);
    entry.told = appended(entry.told, [sup]);
  }

  #disjoin(concepts: readonly ConceptId[]): void {
    const group = this.#groups++;
    concepts.forEach((concept, side) => (this.concepts.editable(concept).sides ??= []).push({ group, side }));
  }

  /** A concept that A ⊓ B implies. */
  #both(a: ConceptId, b: ConceptId): ConceptId {
    if (a === b) return a;
    return this.concepts.intern([AND, undefined, a, b], (_, id) => {
      const [first, second] = [this.concepts.editable(a), this.concepts.editable(b)];
      first.conjunctions = appended(first.conjunctions, [b, id]);
      second.conjunctions = appended(second.conjunctions, [a, id]);
    });
  }

  /** A concept that one edge of the role into `filler` implies. */
  #step(role: RoleId, filler: ConceptId): ConceptId {
    return this.concepts.intern(['-∃', role, filler], (entry, id) => {
      const target = this.concepts.editable(filler);
      entry.gainedAlong = role;
      target.existentials = appended(target.existentials, [role, id]);
      this.testedRoles.add(role);
      const tested = target.nominal ? undefined : target.range;
      if (tested) this.testedRanges.add(filler);
      if (tested ? tested.divided.length > 0 : filler !== TOP) this.qualifiedRoles.add(role);
    });
  }

  /**
   * A concept that ∃role.filler implies. For a composite role there is one for each state q of its automaton:
   *   q final  ⟹  filler ⊑ Q        q ─r→ q′  ⟹  ∃r.Q′ ⊑ Q
   */
  #having(role: RoleId, filler: ConceptId): ConceptId {
    if (!this.chains.isComposite(role)) return this.#step(role, filler);
    const { transitions, finals } = this.chains.automaton(role);
    const inState = (state: number): ConceptId => {
      if (finals.has(state) && (filler === TOP || transitions[state]!.length === 0)) return filler;
      return this.concepts.intern([`q${state}`, role, filler], (_, id) => {
        if (finals.has(state)) this.#tell(filler, id);
        for (const { role: along, to } of transitions[state]!) this.#tell(this.#step(along, inState(to)), id);
      });
    };
    return inState(0);
  }

  #either(operands: readonly ConceptId[]): ConceptId {
    if (operands.length === 1) return operands[0]!;
    return this.concepts.intern(['⊔', undefined, ...operands], (_, id) =>
      operands.forEach((sub) => this.#tell(sub, id)),
    );
  }

  /** A concept that the expression implies. */
  #left(concept: Concept): ConceptId {
    switch (concept.kind) {
      case 'class':
        return this.named(concept.iri);
      case 'self':
        return this.self(this.roles.id(concept.role));
      case 'and':
        return concept.operands.map((operand) => this.#left(operand)).reduce((a, b) => this.#both(a, b));
      case 'or':
        return this.#either(concept.operands.map((operand) => this.#left(operand)));
      case 'oneOf':
        return this.#either(concept.individuals.map((individual) => this.#nominal(individual)));
      case 'some': {
        const role = this.roles.id(concept.role);
        return this.#having(role, isThing(concept.filler) ? this.#anyFiller(role) : this.#left(concept.filler));
      }
      case 'hasValue':
        return this.#having(this.roles.id(concept.role), this.#nominal(concept.value));
      case 'dataSome':
        return this.#having(this.roles.id(roleOf(concept.property)), this.range(valuesOf(concept.range)));
      default:
        throw new Error(`A ${concept.kind} expression reached the left of an inclusion.`);
    }
  }

  /** A concept that implies the expression. */
  #right(concept: Concept): ConceptId {
    if (concept.kind === 'class') return this.named(concept.iri);
    return this.concepts.intern(`+${conceptKey(concept)}`, (_, id) => this.#include(id, concept));
  }

  /** Adds sub ⊑ sup. */
  #include(sub: ConceptId, sup: Concept): void {
    switch (sup.kind) {
      case 'class':
        return this.#tell(sub, this.named(sup.iri));
      case 'self':
        this.limits.loops.add(this.roles.id(sup.role));
        return this.#tell(sub, this.self(this.roles.id(sup.role)));
      case 'cardinality':
      case 'dataCardinality':
        return sup.bound === 'max' ? this.#includeAtMostOne(sub, sup) : this.#includeAtLeast(sub, sup);
      case 'oneOf':
        this.givesNominals = true;
        return this.#tell(sub, this.#nominal(sup.individuals[0]!));
      case 'and':
        return sup.operands.forEach((operand) => this.#include(sub, operand));
      case 'not':
        return this.#disjoin([sub, this.#left(sup.operand)]);
      case 'or': {
        // A ⊑ ¬L ⊔ R  is  A ⊓ L ⊑ R
        const conditions = sup.operands.slice(0, -1).flatMap((one) => (one.kind === 'not' ? one.operand : []));
        return this.#include(this.#both(sub, this.#left(and(conditions))), sup.operands.at(-1)!);
      }
      case 'some': {
        const role = this.roles.id(sup.role);
        return this.#includeSome(sub, role, isThing(sup.filler) ? this.#anyFiller(role) : this.#right(sup.filler));
      }
      case 'hasValue':
        return this.#includeSome(sub, this.roles.id(sup.role), this.#nominal(sup.value));
      case 'dataSome':
        return this.#includeSome(sub, this.roles.id(roleOf(sup.property)), this.range(valuesOf(sup.range)));
      case 'only':
        return this.#includeOnly(sub, this.roles.id(sup.role), this.#right(sup.filler));
      case 'dataOnly':
        return this.#includeOnly(sub, this.roles.id(roleOf(sup.property)), this.range(valuesOf(sup.range)));
    }
  }

  /** For a functional r, ∃r.B is ∃r ⊓ ∀r.B. So the one r-neighbour gets B, and no two need to be merged. */
  #includeSome(sub: ConceptId, role: RoleId, filler: ConceptId): void {
    const existential = this.exists(role, filler);
    this.#tell(sub, existential);
    this.generating.add(existential);
    if (filler === TOP || filler === VALUE || !this.roles.isFunctional(role)) return;
    this.#includeOnly(sub, role, filler);
    this.givesNominals ||= !!this.entry(filler).nominal && !this.entry(filler).range;
  }

  #includeAtMostOne(sub: ConceptId, sup: Counted): void {
    const isData = sup.kind === 'dataCardinality';
    const role = this.roles.id(isData ? roleOf(sup.property) : sup.role);
    const filler = isData ? this.range(valuesOf(sup.range)) : this.#left(sup.filler);
    // That has values tested for the range.
    if (isData) this.#step(role, filler);
    this.limits.all.push({ concept: sub, role, filler: filler === TOP || filler === VALUE ? undefined : filler });
  }

  /** The successors are alike, so one stands for them all. What would merge it with any other would merge them. */
  #includeAtLeast(sub: ConceptId, sup: Counted): void {
    const isData = sup.kind === 'dataCardinality';
    const role = this.roles.id(isData ? roleOf(sup.property) : sup.role);
    const filler = isData
      ? this.range(valuesOf(sup.range))
      : isThing(sup.filler)
        ? this.#anyFiller(role)
        : this.#right(sup.filler);
    const { count } = sup;
    const many = this.concepts.intern(
      [`≥${count}`, role, filler],
      (entry) => (entry.successor = { role, filler, count }),
    );
    this.#tell(sub, many);
    this.generating.add(many);
  }

  /** A ⊑ ∀r.B  is  ∃r⁻.A ⊑ B */
  #includeOnly(sub: ConceptId, role: RoleId, filler: ConceptId): void {
    this.#tell(this.#having(inverse(role), sub), filler);
    // A stored value is checked by its region. Where that cannot tell:  A ⊑ ∀u.D  ⟹  A ⊓ ∃u.¬D ⊑ ⊥
    const { range, nominal } = this.entry(filler);
    if (range?.divided.length && !nominal)
      this.#tell(this.#both(sub, this.#having(role, this.range(range.complement()))), BOTTOM);
  }
}
