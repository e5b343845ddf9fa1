import { memo, reachable } from '../../logic/collections.ts';
import type { HornAxiom } from '../fragment/support.ts';
import { type Automaton, AutomatonBuilder } from './automaton.ts';
import { inverse, type RoleHierarchy, type RoleId } from './roles.ts';

/** A path of these roles implies `head`. Each role stands for all those equivalent to it. */
interface Production {
  readonly head: RoleId;
  readonly path: readonly RoleId[];
}

/**
 * Reads property chains as a grammar, and gives each role the automaton of the paths that imply it (Horrocks and
 * Sattler, 2004). That needs the grammar to be regular, as OWL 2 demands.
 */
export class Chains {
  readonly #roles: RoleHierarchy;
  readonly #chains: Production[] = [];
  readonly #productions = new Map<RoleId, readonly Production[]>();
  readonly #below = new Map<RoleId, ReadonlySet<RoleId>>();
  readonly #automata = new Map<RoleId, Automaton>();
  #heads: readonly RoleId[] | undefined;
  #composite: ReadonlySet<RoleId> | undefined;

  constructor(roles: RoleHierarchy, axioms: readonly HornAxiom[]) {
    this.#roles = roles;
    for (const axiom of axioms) {
      if (axiom.kind !== 'propertyChain') continue;
      const [head, path] = [roles.id(axiom.sup), axiom.chain.map((step) => roles.id(step))];
      this.#chains.push(
        { head: this.#representative(head), path: path.map((step) => this.#representative(step)) },
        {
          head: this.#representative(inverse(head)),
          path: path.map((step) => this.#representative(inverse(step))).reverse(),
        },
      );
    }
  }

  /** The properties at the end of a chain axiom, one for each group of equivalent or inverse ones. */
  get heads(): readonly RoleId[] {
    return (this.#heads ??= [...new Set(this.#chains.map(({ head }) => head & ~1))]);
  }

  get isRegular(): boolean {
    return this.#chains.every(({ head }) => this.#recursionOf(head).side !== undefined);
  }

  /** Whether a longer path can imply the role. OWL 2 calls the others simple. */
  isComposite(role: RoleId): boolean {
    this.#composite ??= new Set(this.#chains.flatMap(({ head }) => [...this.#roles.supers(head)]));
    return this.#composite.has(role);
  }

  /** Whether an edge of `step` can be part of a path that implies the role. */
  isStep(step: RoleId, role: RoleId): boolean {
    return this.automaton(role).transitions.some((leaving) =>
      leaving.some((one) => this.#roles.implies(step, one.role)),
    );
  }

  /** Whether an edge of the role can be part of any chain, in either direction. */
  isLetter(role: RoleId): boolean {
    return this.heads.some((head) => this.isStep(role, head) || this.isStep(inverse(role), head));
  }

  automaton(role: RoleId): Automaton {
    return memo(this.#automata, role, () => {
      const builder = new AutomatonBuilder(this.#roles);
      this.#spell(builder, builder.start, [this.#representative(role)], builder.end);
      return builder.finish();
    });
  }

  #representative(role: RoleId): RoleId {
    return Math.min(...[...this.#roles.supers(role)].filter((sup) => this.#roles.implies(sup, role)));
  }

  /** The role's own chains, and a step to each highest head strictly below it. */
  #productionsOf(role: RoleId): readonly Production[] {
    return memo(this.#productions, role, () => {
      const implies = (sub: RoleId, sup: RoleId): boolean => this.#roles.implies(sub, sup);
      const own = this.#chains.filter(({ head }) => head === role);
      const isTransitive = own.some(({ path }) => path.length === 2 && path.every((step) => step === role));
      // Below a transitive role, a chain of its own sub-roles adds no path.
      const adds = ({ head, path }: Production): boolean =>
        head !== role && implies(head, role) && !(isTransitive && path.every((step) => implies(step, role)));
      const heads = [...new Set(this.#chains.filter(adds).map(({ head }) => head))];
      const highest = heads.filter((head) => !heads.some((other) => other !== head && implies(head, other)));
      return [...own, ...highest.map((head) => ({ head: role, path: [head] }))];
    });
  }

  /** The roles that the role is defined through and that are defined through it, and where they stand in their paths. */
  #recursionOf(role: RoleId): { members: RoleId[]; side: 'first' | 'last' | undefined } {
    const below = (above: RoleId): ReadonlySet<RoleId> =>
      memo(this.#below, above, () => reachable([above], (one) => this.#productionsOf(one).flatMap(({ path }) => path)));
    const members = [...below(role)].filter((other) => below(other).has(role));
    const paths = members.flatMap((member) => this.#productionsOf(member).map(({ path }) => path));
    const avoid = (from: number, to?: number): boolean =>
      paths.every((path) => path.slice(from, to).every((step) => !members.includes(step)));
    if (avoid(0, -1)) return { members, side: 'last' };
    return { members, side: avoid(1) || (members.length === 1 && avoid(1, -1)) ? 'first' : undefined };
  }

  /** Adds every path that implies `path`, leading out of `from` and into `to` but never back. */
  #spell(builder: AutomatonBuilder, from: number, path: readonly RoleId[], to: number): void {
    const [role, ...rest] = path;
    if (role === undefined) return builder.skip(from, to);
    if (rest.length > 0) {
      const between = builder.state();
      this.#spell(builder, from, [role], between);
      return this.#spell(builder, between, rest, to);
    }
    if (!this.isComposite(role)) return builder.step(from, role, to);
    const { members, side } = this.#recursionOf(role);
    const own = new Map(members.map((member) => [member, builder.state()]));
    const shared = builder.state();
    // With recursion last, a member's state is before its paths. With recursion first, it is after them.
    builder.skip(from, side === 'last' ? own.get(role)! : shared);
    builder.skip(side === 'last' ? shared : own.get(role)!, to);
    for (const [member, state] of own) {
      const [start, end] = side === 'last' ? [state, shared] : [shared, state];
      builder.step(start, member, end);
      for (const { path } of this.#productionsOf(member)) {
        const first = side === 'first' ? own.get(path[0]!) : undefined;
        const last = side === 'last' || path.length > 1 ? own.get(path.at(-1)!) : undefined;
        const inner = path.slice(first === undefined ? 0 : 1, last === undefined ? undefined : -1);
        this.#spell(builder, first ?? start, inner, last === undefined ? end : side === 'last' ? last : shared);
      }
    }
  }
}
