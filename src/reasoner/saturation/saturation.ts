import { Budget } from '../../logic/budget.ts';
import { memo, reachable } from '../../logic/collections.ts';
import { limits } from '../../logic/limits.ts';
import { termKey } from '../../logic/terms.ts';
import type { ValueSet } from '../../logic/values/sets/value-set.ts';
import type { ConceptId, Entry } from './concept-table.ts';
import { Context, type Predecessors, type Successor } from './context.ts';
import { merge } from './counting.ts';
import { BOTTOM, type NormalForm, TOP, VALUE } from './normal-form.ts';
import {
  CONJUNCTIONS_END,
  EXISTENTIALS_END,
  FLAGS,
  HAS_MORE,
  HAS_SUCCESSOR,
  LISTS,
  PackedEntries,
  TOLD_END,
} from './packed-entries.ts';
import { inverse, type RoleId } from './roles.ts';

// Inverses can make the number of contexts exponential, and a deep hierarchy their size quadratic.
const BASE_CONTEXTS = 50_000;
const CONTEXTS_PER_CONCEPT = 5;
export const TOO_HARD = 'Reasoning with these axioms takes more work than is allowed.';

/** Each turn of a context starts by marking its subsumers, so one with more than these waits for the others. */
const LARGE = 1000;
const LAST_TURN = 2 ** 30;
/** Looking at this many marks takes as long as one search in a map. */
const MARKS_PER_SEARCH = 8;

const coreOf = (concepts: readonly ConceptId[]): readonly ConceptId[] =>
  concepts.length === 1 ? concepts : [...new Set(concepts)].sort((a, b) => a - b);

const keyOf = (core: readonly ConceptId[]): ConceptId | string => (core.length === 1 ? core[0]! : core.join());

interface RoleFacts {
  /** Its super-roles that stand in left-hand existentials. */
  readonly tested: readonly RoleId[];
  readonly supers: ReadonlySet<RoleId>;
  readonly isEmpty: boolean;
  /** Whether a successor along it can gain by what its predecessor is. */
  readonly looksBack: boolean;
  /** Whether "at most one" can merge a successor along it, or one of its own, with another individual. */
  readonly isCounted: boolean;
}

/**
 * Consequence-based reasoning for Horn-SRIQ, after Kazakov's calculus for Horn-SHIQ. Contexts are
 * saturated on demand, and K ⊑ C below means that C is a subsumer of the context K. It goes on after ⊥, so that what
 * is stored about an inconsistent individual does not depend on the order of the rules.
 */
export class Saturation {
  readonly form: NormalForm;
  readonly #contexts = new Map<ConceptId | string, Context>();
  readonly #queue: Context[] = [];
  readonly #largeQueue: Context[] = [];
  readonly #roles: (RoleFacts | undefined)[] = [];
  /** The links that are the same for every context, by their existential. */
  readonly #fixed = new Map<ConceptId, Successor>();
  /** What the other links bring, by their role and their complete target. */
  readonly #gains = new Map<string, readonly ConceptId[]>();
  readonly #packed: PackedEntries;
  /** The long lists of pairs among the records, as maps, by where they start. */
  readonly #indexes = new Map<number, ReadonlyMap<number, ConceptId>>();

  /** One context has the turn. Its subsumers are the concepts whose mark is the number of the turn. */
  #current: Context | undefined;
  #turn = 0;
  #marks = new Int32Array();
  /** Its existential subsumers whose link is still to be made, or made again. */
  readonly #unlinked: ConceptId[] = [];

  /** Those that are not yet complete. */
  readonly #opened: Context[] = [];
  readonly #conclusions = new Budget(limits.saturationSteps, TOO_HARD);
  readonly #successors: Budget;
  /** What those have cost, which is given back if they are abandoned. */
  readonly #spent = { conclusions: 0, successors: 0 };
  #made = 0;

  constructor(form: NormalForm) {
    this.form = form;
    this.#packed = new PackedEntries(form.concepts.entries);
    const allowed = BASE_CONTEXTS + CONTEXTS_PER_CONCEPT * form.concepts.entries.length;
    this.#successors = new Budget(
      allowed,
      `${TOO_HARD} Inverse properties with qualified existentials are the usual cause.`,
    );
  }

  context(core: readonly ConceptId[]): Context {
    const context = this.#open(core, false);
    return context.work ? this.#complete(context) : context;
  }

  /** A context that is not kept, for one of the many combinations that individuals have. */
  transient(concepts: readonly ConceptId[]): Context {
    const core = coreOf(concepts);
    const context = this.#contexts.get(keyOf(core));
    if (context) return context;
    const made = this.#complete(this.#create(core), false);
    this.#conclusions.spend(-made.concepts.length);
    return made;
  }

  /** With itself. Merging can give every edge of a role another that no inclusion does. */
  rolesImpliedBy(role: RoleId): ReadonlySet<RoleId> {
    const { form } = this;
    const link = form.counts ? this.context([form.exists(role)]).links.get(form.exists(role)) : undefined;
    return form.roles.supers(link?.role ?? role);
  }

  /** What an individual gains by having a neighbour in `neighbour` along `role`. */
  gains(role: RoleId, neighbour: Context): ConceptId[] {
    const gains: ConceptId[] = [];
    if (this.#about(role).tested.length > 0) for (const filler of neighbour.fillers) this.#match(role, filler, gains);
    return gains;
  }

  #open(concepts: readonly ConceptId[], isSuccessor: boolean): Context {
    const core = coreOf(concepts);
    let context = this.#contexts.get(keyOf(core));
    if (!context) {
      if (isSuccessor) this.#spend('successors', 1);
      this.#contexts.set(keyOf(core), (context = this.#create(core)));
    }
    return context;
  }

  #create(core: readonly ConceptId[]): Context {
    const isValue = core.some((concept) => this.form.entry(concept).range);
    const context = new Context(this.#made++, core, [isValue ? VALUE : TOP].concat(core));
    this.#opened.push(context);
    this.#queue.push(context);
    return context;
  }

  /** A context depends only on those that it links to, so all that are opened on the way end up complete. */
  #complete(context: Context, isKept = true): Context {
    try {
      do for (let next; (next = this.#queue.pop() ?? this.#largeQueue.pop());) this.#saturate(next);
      while (this.form.counts && this.#count());
    } catch (error) {
      this.#abandon();
      throw error;
    } finally {
      this.#current = undefined;
      this.#spent.conclusions = this.#spent.successors = 0;
    }
    for (let done; (done = this.#opened.pop());) {
      const { varying } = done.work!;
      if (varying) for (const link of varying.values()) done.successors.push(link);
      done.work = undefined;
      if (done === context && !isKept) continue;
      // A copy has no spare capacity.
      done.concepts = done.concepts.slice();
      done.successors = done.successors.slice();
      done.fillers = done.fillers.slice();
    }
    return context;
  }

  /** Merges successors once the other rules have no more to give. It tells whether that gave them more. */
  #count(): boolean {
    for (const context of this.#opened) for (const concept of merge(context, this.form)) this.#post(context, concept);
    return this.#queue.length + this.#largeQueue.length > 0;
  }

  #abandon(): void {
    this.#queue.length = this.#largeQueue.length = this.#unlinked.length = 0;
    for (const { core } of this.#opened.splice(0)) this.#contexts.delete(keyOf(core));
    for (const [existential, { target }] of this.#fixed) if (target.work) this.#fixed.delete(existential);
    this.#conclusions.spend(-this.#spent.conclusions);
    this.#successors.spend(-this.#spent.successors);
  }

  #derive(context: Context, concept: ConceptId): void {
    if (context !== this.#current) return this.#post(context, concept);
    if (this.#marks[concept] === this.#turn) return;
    this.#marks[concept] = this.#turn;
    context.concepts.push(concept);
  }

  #post(context: Context, concept: ConceptId): void {
    const work = context.work!;
    if (work.inbox) return void work.inbox.push(concept);
    work.inbox = [concept];
    (context.concepts.length > LARGE ? this.#largeQueue : this.#queue).push(context);
  }

  /** The normal form grows as it is used. */
  #fitMarks(): void {
    const { length } = this.form.concepts.entries;
    if (length <= this.#marks.length) return;
    const marks = new Int32Array(length + (length >> 2));
    marks.set(this.#marks);
    this.#marks = marks;
  }

  /** Links wait until nothing else is left, since each later subsumer could change their target. */
  #saturate(context: Context): void {
    const { concepts } = context;
    const known = concepts.length;
    this.#fitMarks();
    this.#current = context;
    if (++this.#turn === LAST_TURN) {
      this.#marks.fill(0);
      this.#turn = 1;
    }
    for (const concept of concepts) this.#marks[concept] = this.#turn;
    for (const concept of context.work!.inbox!) this.#derive(context, concept);
    context.work!.inbox = undefined;
    if (context.work!.merged) this.#unlinked.push(...context.work!.merged.keys());
    for (let applied = known; applied < concepts.length || this.#unlinked.length > 0;)
      if (applied < concepts.length) this.#apply(context, concepts[applied++]!);
      else this.#ruleSuccessor(context, this.#unlinked.pop()!);
    this.#spend('conclusions', concepts.length - known);
  }

  #spend(kind: 'conclusions' | 'successors', steps: number): void {
    this.#spent[kind] += steps;
    (kind === 'conclusions' ? this.#conclusions : this.#successors).spend(steps);
  }

  #apply(context: Context, concept: ConceptId): void {
    const start = this.#packed.startOf(concept);
    const { records } = this.#packed;
    const toldEnd = records[start + TOLD_END]!;
    const conjunctionsEnd = records[start + CONJUNCTIONS_END]!;
    if (concept === BOTTOM) this.#ruleBottom(context);
    // K ⊑ A   A ⊑ B  ⟹  K ⊑ B
    for (let at = start + LISTS; at < toldEnd; at++) this.#derive(context, records[at]!);
    if (toldEnd < conjunctionsEnd) this.#ruleConjunction(context, toldEnd, conjunctionsEnd);
    if (conjunctionsEnd < records[start + EXISTENTIALS_END]!) this.#ruleExistential(context, concept);
    if (records[start + FLAGS]! & HAS_SUCCESSOR) this.#unlinked.push(concept);
    if (records[start + FLAGS]! & HAS_MORE) this.#applyRarer(context, concept);
  }

  #applyRarer(context: Context, concept: ConceptId): void {
    const entry = this.form.entry(concept);
    if (concept === VALUE) context.isValue = true;
    if (entry.sides) this.#ruleDisjoint(context, entry);
    if (entry.loop !== undefined) this.#ruleSelf(context, entry.loop);
    if (entry.range) this.#ruleRange(context, entry.range);
  }

  /** K ⊑ A   K ⊑ B   A ⊓ B ⊑ C  ⟹  K ⊑ C, for the pairs of B and C in that part of A's record. */
  #ruleConjunction(context: Context, from: number, to: number): void {
    const { records } = this.#packed;
    const marks = this.#marks;
    const turn = this.#turn;
    if (to - from <= 2 * MARKS_PER_SEARCH * context.concepts.length) {
      for (let at = from; at < to; at += 2) if (marks[records[at]!] === turn) this.#derive(context, records[at + 1]!);
      return;
    }
    const partners = this.#indexOf(from, to);
    for (const other of context.concepts) {
      const both = partners.get(other);
      if (both !== undefined) this.#derive(context, both);
    }
  }

  #indexOf(from: number, to: number): ReadonlyMap<number, ConceptId> {
    const known = this.#indexes.get(from);
    if (known) return known;
    const [{ records }, index] = [this.#packed, new Map<number, ConceptId>()];
    for (let at = from; at < to; at += 2) index.set(records[at]!, records[at + 1]!);
    this.#indexes.set(from, index);
    return index;
  }

  /** K ⊑ A   K ⊑ B   A ⊑ ¬B  ⟹  K ⊑ ⊥ */
  #ruleDisjoint(context: Context, { sides }: Entry): void {
    const taken = (context.sides ??= new Map());
    for (const { group, side } of sides!) if (memo(taken, group, () => side) !== side) this.#derive(context, BOTTOM);
  }

  /** K ⊑ ∃r.B   K ⊑ A₁ … Aₙ   ∃r⁻.Aᵢ ⊑ Cᵢ  ⟹  K ─r→ {B, C₁ … Cₙ} */
  #ruleSuccessor(context: Context, existential: ConceptId): void {
    const fixed = context.isValue ? undefined : this.#fixed.get(existential);
    if (fixed) {
      context.successors.push(fixed);
      return this.#follow(context, fixed);
    }
    const own = this.form.entry(existential).successor!;
    const merged = context.work!.merged?.get(existential);
    const { role } = merged ?? own;
    const { isEmpty, looksBack, isCounted } = this.#about(role);
    if (isEmpty) return this.#derive(context, BOTTOM);
    const target = this.#open((merged?.fillers ?? [own.filler]).concat(this.gains(inverse(role), context)), true);
    const link: Successor = { existential, role, target, gains: undefined, fillers: merged?.fillers };
    if (looksBack || isCounted || own.count || context.isValue) {
      const varying = (context.work!.varying ??= new Map());
      const known = varying.get(existential);
      varying.set(existential, link);
      if (known?.target === target && known.role === role) return;
    } else {
      this.#fixed.set(existential, link);
      context.successors.push(link);
    }
    this.#follow(context, link);
  }

  /** K ─r→ L   L ⊑ A   ∃r.A ⊑ C  ⟹  K ⊑ C, when the link is the new premise. */
  #follow(context: Context, link: Successor): void {
    const { role, target } = link;
    const gains = target.work
      ? this.#subscribe(context, role, target)
      : (link.gains ??= this.#finalGains(role, target));
    for (const gain of gains) this.#derive(context, gain);
    if (!target.satisfiable) this.#derive(context, BOTTOM);
  }

  #finalGains(role: RoleId, target: Context): readonly ConceptId[] {
    if (!this.#about(role).looksBack) return this.gains(role, target).slice();
    const key = `${role} ${target.id}`;
    return this.#gains.get(key) ?? this.#gains.set(key, this.gains(role, target).slice()).get(key)!;
  }

  /** Gives what the context gains by the target so far, and sees to it that it gets the rest. */
  #subscribe(context: Context, role: RoleId, target: Context): readonly ConceptId[] {
    const predecessors = (target.work!.predecessors ??= new Map<RoleId, Predecessors>());
    let along = predecessors.get(role);
    if (!along) predecessors.set(role, (along = { role, contexts: [], gains: this.gains(role, target) }));
    along.contexts.push(context);
    return along.gains;
  }

  /** K ─r→ L   L ⊑ A   ∃r.A ⊑ C  ⟹  K ⊑ C, when L ⊑ A is the new premise. It may also change L's own links. */
  #ruleExistential(context: Context, filler: ConceptId): void {
    const { predecessors, varying } = context.work!;
    context.fillers.push(filler);
    if (predecessors)
      for (const { role, contexts, gains } of predecessors.values()) {
        const known = gains.length;
        this.#match(role, filler, gains);
        for (let at = known; at < gains.length; at++) for (const source of contexts) this.#derive(source, gains[at]!);
      }
    if (varying)
      for (const { existential, role } of varying.values())
        if (this.#match(inverse(role), filler, []).length > 0) this.#unlinked.push(existential);
  }

  /** K ─r→ L   L ⊑ ⊥  ⟹  K ⊑ ⊥ */
  #ruleBottom(context: Context): void {
    context.satisfiable = false;
    for (const { contexts } of context.work!.predecessors?.values() ?? [])
      for (const source of contexts) this.#derive(source, BOTTOM);
  }

  /** K ⊑ ∃r.Self  ⟹  K is its own neighbour along r and r⁻ */
  #ruleSelf(context: Context, role: RoleId): void {
    context.loops = [...context.loops, role];
    if (this.form.roles.exclude(context.loops.flatMap((loop) => [loop, inverse(loop)]))) this.#derive(context, BOTTOM);
    for (const along of [role, inverse(role)])
      for (const gain of this.#subscribe(context, along, context)) this.#derive(context, gain);
    // K ⊑ ∃r₁.Self … ∃rₙ.Self   r₁ ∘ … ∘ rₙ ⊑ s  ⟹  K ⊑ ∃s.Self
    for (const head of this.form.chains.heads) {
      const { transitions, finals } = this.form.chains.automaton(head);
      const next = (state: number): number[] =>
        transitions[state]!.filter((step) => context.loops.includes(step.role & ~1)).map(({ to }) => to);
      if (reachable(next(0), next).isDisjointFrom(finals)) continue;
      const loop = this.form.self(head);
      this.#fitMarks();
      this.#derive(context, loop);
    }
  }

  /** K ⊑ D₁ … Dₙ   D₁ ∩ … ∩ Dₙ ⊆ D  ⟹  K ⊑ D, and K ⊑ ⊥ if the intersection is empty */
  #ruleRange(context: Context, values: ValueSet): void {
    if (context.values.isSubsetOf(values)) return;
    context.values = context.values.intersection(values);
    if (context.values.isEmpty) this.#derive(context, BOTTOM);
    const [only] = (this.form.nominals.size > 0 && context.values.members(1)) || [];
    if (only) this.#derive(context, this.form.nominals.get(termKey(only)) ?? VALUE);
    for (const range of this.form.testedRanges)
      if (context.values.isSubsetOf(this.form.entry(range).range!)) this.#derive(context, range);
  }

  /** Adds to `gains` each C with ∃s.filler ⊑ C and role ⊑ s. */
  #match(role: RoleId, filler: ConceptId, gains: ConceptId[]): ConceptId[] {
    const start = this.#packed.startOf(filler);
    const { records } = this.#packed;
    const from = records[start + CONJUNCTIONS_END]!;
    const to = records[start + EXISTENTIALS_END]!;
    const { tested, supers } = this.#about(role);
    if (to - from <= 2 * (tested.length + 1)) {
      for (let at = from; at < to; at += 2) if (supers.has(records[at]!)) gains.push(records[at + 1]!);
      return gains;
    }
    const byRole = this.#indexOf(from, to);
    for (const sup of tested) {
      const gain = byRole.get(sup);
      if (gain !== undefined) gains.push(gain);
    }
    return gains;
  }

  #about(role: RoleId): RoleFacts {
    return (this.#roles[role] ??= this.#examine(role));
  }

  #examine(role: RoleId): RoleFacts {
    const { form } = this;
    return {
      tested: [...form.roles.supers(role)].filter((sup) => form.testedRoles.has(sup)),
      supers: form.roles.supers(role),
      isEmpty: form.roles.exclude([role]),
      looksBack: form.isQualified(inverse(role)),
      isCounted: form.counts && form.limits.count(role),
    };
  }
}
