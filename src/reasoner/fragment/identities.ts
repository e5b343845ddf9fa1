import { append, connectedGroups } from '../../logic/collections.ts';
import type { Axiom } from '../../logic/statements.ts';
import { isBlank, termKey } from '../../logic/terms.ts';

export type IdentityAxiom = Extract<Axiom, { kind: 'sameIndividuals' | 'differentIndividuals' }>;

export const isIdentityAxiom = (axiom: Axiom): axiom is IdentityAxiom =>
  axiom.kind === 'sameIndividuals' || axiom.kind === 'differentIndividuals';

export const namesListedBy = ({ individuals }: IdentityAxiom): string[] => individuals.map(termKey);

/** The first of some equal names stands for them all: the least IRI, or else the least blank node. */
export const byPrecedence = (a: string, b: string): number =>
  Number(isBlank(a)) - Number(isBlank(b)) || (a < b ? -1 : Number(a > b));

/** What is stated of which names are one individual and which are two. All names are term keys. */
export class Identities {
  /** Whether two IRIs differ unless they are stated to be the same. */
  readonly uniqueNames: boolean;
  /** The names that are stated to be the same, directly or through others. Each set is in the order of precedence. */
  readonly sets: readonly (readonly string[])[];
  readonly differences: readonly IdentityAxiom[];
  readonly #setOf = new Map<string, readonly string[]>();
  readonly #axiomsOf = new Map<string, IdentityAxiom[]>();
  readonly #whole: Identities;
  #seeds: readonly string[] | undefined;

  /**
   * An excerpt takes unique names from the `whole`. Otherwise leaving out a sameAs would make two names differ, and
   * fewer statements could have more consequences.
   */
  constructor(axioms: readonly Axiom[], whole: Identities | boolean = true) {
    this.#whole = typeof whole === 'boolean' ? this : whole.#whole;
    this.uniqueNames = typeof whole === 'boolean' ? whole : whole.uniqueNames;
    const stated = axioms.filter(isIdentityAxiom);
    for (const axiom of stated) for (const key of new Set(namesListedBy(axiom))) append(this.#axiomsOf, key, axiom);
    this.differences = stated.filter(({ kind }) => kind === 'differentIndividuals');
    const equations = stated.filter(({ kind }) => kind === 'sameIndividuals');
    this.sets = connectedGroups(equations, namesListedBy)
      .map((group) => [...new Set(group.flatMap(namesListedBy))].sort(byPrecedence))
      .filter(({ length }) => length > 1);
    for (const set of this.sets) for (const key of set) this.#setOf.set(key, set);
  }

  /** The stated names that a few facts in memory start with. The sets of the others are merged when a fact leads there. */
  get seeds(): readonly string[] {
    return (this.#seeds ??= this.sets.filter((set) => this.#whole !== this || this.includesDifferent(set)).flat());
  }

  /** With itself. */
  statedSame(key: string): readonly string[] {
    return this.#setOf.get(key) ?? [key];
  }

  /** What tells the name from all that unique names make it differ from, if they apply to it. */
  uniqueName(key: string): string | undefined {
    return this.uniqueNames && !isBlank(key) ? this.#whole.statedSame(key)[0] : undefined;
  }

  /** The axioms that say that the name differs from others. */
  differencesOf(key: string): IdentityAxiom[] {
    return this.#axiomsOf.get(key)?.filter(({ kind }) => kind === 'differentIndividuals') ?? [];
  }

  /** Whether some two of these distinct names differ, by an axiom or by unique names. */
  includesDifferent(keys: readonly string[]): boolean {
    if (new Set(keys.flatMap((key) => this.uniqueName(key) ?? [])).size > 1) return true;
    const differences = keys.flatMap((key) => this.differencesOf(key));
    return new Set(differences).size < differences.length;
  }

  /** The axioms that can matter to what holds of these names. */
  about(keys: Iterable<string>): IdentityAxiom[] {
    if (this.#axiomsOf.size === 0) return [];
    const names = new Set([...new Set([...keys].map((key) => this.statedSame(key)))].flat());
    const axioms = new Set([...names].flatMap((key) => this.#axiomsOf.get(key) ?? []));
    return [...axioms].filter((axiom) => namesListedBy(axiom).filter((key) => names.has(key)).length > 1);
  }
}
