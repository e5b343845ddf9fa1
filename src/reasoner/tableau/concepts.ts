import { memo } from '../../logic/collections.ts';
import { type Concept, type DataRange, role as roleOf } from '../../logic/concepts.ts';
import { type Iri, OWL_NOTHING, OWL_THING, type Term, termKey } from '../../logic/terms.ts';
import { valuesIn } from '../../logic/values/sets/ranges.ts';
import { ValueSet } from '../../logic/values/sets/value-set.ts';
import type { Definitions } from '../fragment/horn.ts';
import type { Identities } from '../fragment/identities.ts';
import type { Chains } from '../saturation/chains.ts';
import type { RoleHierarchy, RoleId } from '../saturation/roles.ts';

/** A class expression in negation normal form. Ids come in pairs, of a concept and its complement. */
export type ConceptId = number;

export const complement = (concept: ConceptId): ConceptId => concept ^ 1;

/** Of individuals and of values alike. */
export const TOP: ConceptId = 0;
export const BOTTOM: ConceptId = 1;

/**
 * `all` is about single edges. `paths` is ∀r.C for an r that chains imply, and unfolds into those. `noLoop` says that
 * no path along its operands, which are roles, leads from an individual back to it.
 */
type Kind =
  | 'name'
  | 'notName'
  | 'nominal'
  | 'notNominal'
  | 'and'
  | 'or'
  | 'atLeast'
  | 'atMost'
  | 'all'
  | 'paths'
  | 'self'
  | 'notSelf'
  | 'noLoop'
  | 'range';

const NONE: readonly number[] = [];

export class Entry {
  readonly kind: Kind;
  role: RoleId = -1;
  count = 0;
  filler: ConceptId = TOP;
  operands: readonly ConceptId[] = NONE;
  /** Of a class or an individual. A helper name has none. */
  key: string | undefined = undefined;
  values: ValueSet | undefined = undefined;
  /** A ⊑ B */
  implies: ConceptId[] | undefined = undefined;
  /** A ⊓ B ⊑ C, from each B to its C. */
  conjunctions: Map<ConceptId, ConceptId> | undefined = undefined;
  /** The unions that have its complement as an operand. */
  narrows: ConceptId[] | undefined = undefined;
  /** Of an existential: a helper name that rules derive exactly where it holds. */
  sign: ConceptId | undefined = undefined;
  /** Whether a number restriction has it as its filler. */
  isCounted = false;

  constructor(kind: Kind) {
    this.kind = kind;
  }
}

const entry = (kind: Kind, fields: Partial<Entry> = {}): Entry => Object.assign(new Entry(kind), fields);

interface Around {
  readonly definitions: Definitions;
  readonly identities: Identities;
}

/** Gives each distinct class expression one id. */
export class Concepts {
  readonly entries: Entry[] = [entry('name'), entry('notName')];
  readonly #ids = new Map<string, ConceptId>([
    [OWL_THING, TOP],
    [OWL_NOTHING, BOTTOM],
  ]);
  readonly #roles: RoleHierarchy;
  readonly #chains: Chains;
  readonly #around: Around;

  constructor(roles: RoleHierarchy, chains: Chains, around: Around) {
    this.#roles = roles;
    this.#chains = chains;
    this.#around = around;
  }

  #pair(positive: Entry, negative: Entry): ConceptId {
    return this.entries.push(positive, negative) - 2;
  }

  named(iri: Iri): ConceptId {
    return memo(this.#ids, iri, () => this.#pair(entry('name', { key: iri }), entry('notName')));
  }

  /** A name that nothing else has. */
  fresh(): ConceptId {
    return this.#pair(new Entry('name'), new Entry('notName'));
  }

  /** Names that are stated to be the same share one. */
  nominal(name: string): ConceptId {
    const key = this.#around.identities.statedSame(name)[0]!;
    return memo(this.#ids, `{${key}`, () => this.#pair(entry('nominal', { key }), entry('notNominal', { key })));
  }

  findNominal(key: string): ConceptId | undefined {
    return this.#ids.get(`{${key}`);
  }

  valuesIn(range: DataRange): ValueSet {
    return valuesIn(range, this.#around.definitions)!;
  }

  range(values: ValueSet): ConceptId {
    if (values.isEmpty) return BOTTOM;
    if (values.key === ValueSet.ALL.key) return TOP;
    return memo(this.#ids, `[${values.key}`, () =>
      this.#pair(entry('range', { values }), entry('range', { values: values.complement() })),
    );
  }

  and(concepts: readonly ConceptId[]): ConceptId {
    const operands = new Set(concepts.flatMap((one) => this.conjuncts(one)));
    for (const one of operands) if (one === BOTTOM || operands.has(complement(one))) return BOTTOM;
    return operands.size > 1 ? this.#junction([...operands]) : ([...operands][0] ?? TOP);
  }

  or(concepts: readonly ConceptId[]): ConceptId {
    return complement(this.and(concepts.map(complement)));
  }

  /** C ⊔ ¬C, which says nothing, but has a node take sides. */
  cases(concept: ConceptId): ConceptId {
    return complement(this.#junction([concept, complement(concept)]));
  }

  conjuncts(concept: ConceptId): readonly ConceptId[] {
    const { kind, operands } = this.entries[concept]!;
    return kind === 'and' ? operands : concept === TOP ? NONE : [concept];
  }

  #junction(operands: ConceptId[]): ConceptId {
    operands.sort((a, b) => a - b);
    return memo(this.#ids, `&${operands.join()}`, () => {
      const id = this.#pair(entry('and', { operands }), entry('or', { operands: operands.map(complement) }));
      for (const operand of operands) (this.entries[operand]!.narrows ??= []).push(complement(id));
      return id;
    });
  }

  atLeast(count: number, role: RoleId, filler: ConceptId): ConceptId {
    if (count <= 0) return TOP;
    if (filler === BOTTOM) return BOTTOM;
    return memo(this.#ids, `≥${count} ${role} ${filler}`, () => {
      this.entries[filler]!.isCounted ||= count > 1;
      return this.#pair(
        entry('atLeast', { count, role, filler }),
        count > 1
          ? entry('atMost', { count: count - 1, role, filler })
          : entry(this.#chains.isComposite(role) ? 'paths' : 'all', { role, filler: complement(filler) }),
      );
    });
  }

  all(role: RoleId, filler: ConceptId): ConceptId {
    return complement(this.atLeast(1, role, complement(filler)));
  }

  /** ∀r.C for single edges of r. */
  step(role: RoleId, filler: ConceptId): ConceptId {
    if (!this.#chains.isComposite(role)) return this.all(role, filler);
    return memo(this.#ids, `→${role} ${filler}`, () =>
      this.#pair(entry('all', { role, filler }), entry('atLeast', { count: 1, role, filler: complement(filler) })),
    );
  }

  /**
   * The first steps of ∀r.C, each as a role and what it brings. There is a name for each state q of r's automaton:
   *
   *     q final  ⟹  Q ⊑ C        q ─s→ q′  ⟹  Q ⊑ ∀s.Q′
   */
  firstSteps(role: RoleId, filler: ConceptId): [RoleId, ConceptId][] {
    if (!this.#chains.isComposite(role)) return [[role, filler]];
    const { transitions, finals } = this.#chains.automaton(role);
    const leaving = (state: number): [RoleId, ConceptId][] =>
      transitions[state]!.map(({ role: along, to }) => [along, inState(to)]);
    const inState = (state: number): ConceptId => {
      if (finals.has(state) && (filler === BOTTOM || transitions[state]!.length === 0)) return filler;
      if (state === 0) return this.all(role, filler);
      const key = `?${state} ${role} ${filler}`;
      let id = this.#ids.get(key);
      if (id === undefined) {
        this.#ids.set(key, (id = this.fresh()));
        const steps = leaving(state).map(([along, next]) => this.step(along, next));
        this.entries[id]!.implies = finals.has(state) ? [filler, ...steps] : steps;
      }
      return id;
    };
    return leaving(0);
  }

  /** ∃r.Self, which is also ∃r⁻.Self. */
  self(along: RoleId): ConceptId {
    const role = along & ~1;
    return memo(this.#ids, `↺${role}`, () =>
      this.#pair(
        entry('self', { role }),
        this.#chains.isComposite(role) ? entry('noLoop', { operands: [role] }) : entry('notSelf', { role }),
      ),
    );
  }

  findSelf(role: RoleId): ConceptId | undefined {
    return this.#ids.get(`↺${role & ~1}`);
  }

  /** Its complement is never needed. */
  noLoop(path: readonly RoleId[]): ConceptId {
    return this.#pair(entry('noLoop', { operands: path }), entry('notName'));
  }

  /** The class, or the set of values, that has the term alone. */
  singleton(term: Term): ConceptId {
    return term.kind === 'literal' ? this.range(ValueSet.of([term])) : this.nominal(termKey(term));
  }

  of(concept: Concept): ConceptId {
    switch (concept.kind) {
      case 'class':
        return this.named(concept.iri);
      case 'and':
      case 'or':
        return this[concept.kind](concept.operands.map((operand) => this.of(operand)));
      case 'not':
        return complement(this.of(concept.operand));
      case 'oneOf':
        return this.or(concept.individuals.map((individual) => this.singleton(individual)));
      case 'self':
        return this.self(this.#roles.id(concept.role));
      case 'hasValue':
        return this.atLeast(1, this.#roles.id(concept.role), this.singleton(concept.value));
      default: {
        const [role, filler] =
          'range' in concept
            ? [this.#roles.id(roleOf(concept.property)), this.range(this.valuesIn(concept.range))]
            : [this.#roles.id(concept.role), this.of(concept.filler)];
        if (concept.kind === 'only' || concept.kind === 'dataOnly') return this.all(role, filler);
        if (!('bound' in concept)) return this.atLeast(1, role, filler);
        const { bound, count } = concept;
        return this.and([
          bound === 'max' ? TOP : this.atLeast(count, role, filler),
          bound === 'min' ? TOP : complement(this.atLeast(count + 1, role, filler)),
        ]);
      }
    }
  }
}
