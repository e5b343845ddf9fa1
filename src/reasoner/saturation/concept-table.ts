import { memo } from '../../logic/collections.ts';
import { ForkableMap } from '../../logic/forkable-map.ts';
import type { Iri, Term } from '../../logic/terms.ts';
import type { ValueSet } from '../../logic/values/sets/value-set.ts';
import type { RoleHierarchy, RoleId, Side } from './roles.ts';

/** A class name, a data range, or a helper name for part of a class expression. */
export type ConceptId = number;

export interface Existential {
  readonly role: RoleId;
  readonly filler: ConceptId;
  /** How many it asks for, if that is more than one. */
  readonly count?: number;
}

/** What a helper name stands for: an operator, applied to perhaps a role and to other concepts. */
export type Definition = readonly [operator: string, role: RoleId | undefined, ...operands: ConceptId[]];

/** The axioms in normal form that have one concept, A, on their left. */
export class Entry {
  readonly definition: Definition | string;
  /** Only a class name has one. */
  iri: Iri | undefined;
  /** A ⊑ B */
  told: ConceptId[] | undefined;
  /** A ⊓ B ⊑ C, as each B followed by its C. */
  conjunctions: ConceptId[] | undefined;
  /** ∃r.A ⊑ C, as each r followed by its C. */
  existentials: number[] | undefined;
  /** A ⊑ ∃r.B */
  successor: Existential | undefined;
  /** A ⊑ ∃r.Self */
  loop: RoleId | undefined;
  sides: Side[] | undefined;
  /** A is the C of some ∃r.B ⊑ C, with this r. */
  gainedAlong: RoleId | undefined;
  /** Only a set of values has one. */
  range: ValueSet | undefined;
  /** A is {nominal}. */
  nominal: Term | undefined;

  constructor(definition: Definition | string) {
    this.definition = definition;
  }

  copy(): Entry {
    return Object.assign(new Entry(this.definition), this, {
      told: this.told?.slice(),
      conjunctions: this.conjunctions?.slice(),
      existentials: this.existentials?.slice(),
      sides: this.sides?.slice(),
    });
  }
}

/** A concept in a form that does not depend on ids, so that it can be stored. */
export type Description = string | readonly [operator: string, role: string | null, operands: readonly Description[]];

export const AND = '⊓';

function keyOf(definition: Definition | string): string {
  if (typeof definition === 'string') return definition;
  const { 0: operator, 1: role, 2: a, 3: b } = definition;
  if (operator === AND) return `&${Math.min(a!, b!)} ${Math.max(a!, b!)}`;
  return definition.length === 3 ? `${operator} ${role} ${a}` : definition.join(' ');
}

/** Gives each distinct definition one id. */
export class ConceptTable {
  readonly entries: Entry[];
  readonly #ids: ForkableMap<string, ConceptId>;
  /** The entries below this id belong to the copied table too, unless they have been copied since. */
  readonly #shared: number;
  readonly #copied = new Set<ConceptId>();
  readonly #descriptions = new Map<ConceptId, Description>();
  readonly #roles: RoleHierarchy;

  constructor(roles: RoleHierarchy, copied?: ConceptTable) {
    this.#roles = roles;
    this.entries = copied?.entries.slice() ?? [];
    this.#ids = copied ? copied.#ids.fork() : new ForkableMap();
    this.#shared = this.entries.length;
  }

  /** The entry, for a change that no other table is to see. */
  editable(id: ConceptId): Entry {
    if (id < this.#shared && !this.#copied.has(id)) {
      this.entries[id] = this.entries[id]!.copy();
      this.#copied.add(id);
    }
    return this.entries[id]!;
  }

  find(definition: Definition | string): ConceptId | undefined {
    return this.#ids.get(keyOf(definition));
  }

  /** `define` is called if the concept is new. */
  intern(definition: Definition | string, define?: (entry: Entry, id: ConceptId) => void): ConceptId {
    const key = keyOf(definition);
    let id = this.#ids.get(key);
    if (id === undefined) {
      const entry = new Entry(definition);
      this.#ids.set(key, (id = this.entries.push(entry) - 1));
      define?.(entry, id);
    }
    return id;
  }

  describe(id: ConceptId): Description {
    return memo(this.#descriptions, id, (): Description => {
      const { definition } = this.entries[id]!;
      if (typeof definition === 'string') return definition;
      const [operator, along, ...operands] = definition;
      const role = along === undefined ? undefined : this.#roles.role(along);
      const parts = operands.map((operand) => this.describe(operand));
      if (operator === AND) parts.sort((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));
      return [operator, role ? (role.inverse ? '^' : '') + role.iri : null, parts];
    });
  }

  /** Undefined if these axioms have no such concept. */
  resolve(description: Description): ConceptId | undefined {
    if (typeof description === 'string') return this.find(description);
    const [operator, role, parts] = description;
    const operands = parts.flatMap((part) => this.resolve(part) ?? []);
    const along =
      role === null ? undefined : this.#roles.id({ iri: role.replace(/^\^/, ''), inverse: role[0] === '^' });
    return operands.length === parts.length ? this.find([operator, along, ...operands]) : undefined;
  }
}
