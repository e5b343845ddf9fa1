import { Budget } from '../../logic/budget.ts';
import { connectedGroups, memo } from '../../logic/collections.ts';
import {
  type Block,
  type Compare,
  conjunctionsOf,
  type Formula,
  partsOf,
  type Scan,
  variablesOf,
  without,
} from '../../rewriting/algebra.ts';
import { isVariable, type Slot } from '../../rewriting/flatten.ts';
import { columnsOf, type Emitter, type Mapped } from '../core/emitter.ts';
import { chain, Parameters, TERMS } from '../core/statement.ts';
import { type Alternative, alternativesOf, implies, relationOf, withoutSelfJoins } from './alternatives.ts';
import { resolved, type Resolved } from './conjunctions.ts';
import { type Scope, spellingOf } from './scalars.ts';
import { mayBeAmong } from './templates.ts';
import { comparisonOf, differ, formOf, idOf, keyOf, meet, shared, type SqlTerm, termOf } from './terms.ts';

/** Past this many selects for one conjunction, an atom's alternatives stay one union. */
const MAX_MULTIPLIED = 24;
const MAX_COMBINATIONS = 48;
const MAX_CONJUNCTIONS = 16;
const MAX_RELATIONS = 20_000;
const MAX_COMPOUND = 400;

/** What an atom can match: rows of users' tables, or else stored facts, or else the answers to a union. */
type Choice =
  { readonly alternatives: readonly Alternative[] } | { readonly stored: Formula } | { readonly nested: Formula };

/** An item of FROM, and the terms that it gives. */
interface Source {
  readonly from: string;
  readonly terms: readonly (readonly [Slot, SqlTerm])[];
}

/** The only keys that are wanted in a slot. */
export interface Among {
  readonly slot: Slot;
  /** A list, or a table with the column `key`. */
  readonly keys: readonly string[] | string;
}

interface Conjunction {
  readonly individuals: readonly Slot[];
  readonly head: readonly Slot[];
  readonly comparisons: readonly Compare[];
  /** The variables that stand in more than one place. */
  readonly needed: ReadonlySet<Slot>;
  readonly among: Among | undefined;
  readonly spelled: readonly number[];
}

export function readsMapped(formula: Formula, mapped: Mapped | undefined): boolean {
  if (!mapped) return false;
  if (formula.kind === 'scan') return formula.predicates.values().some((id) => mapped.facts.has(Math.abs(id)));
  return formula.kind === 'join' || formula.kind === 'union'
    ? (formula.kind === 'join' ? formula.parts : formula.branches).some((part) => readsMapped(part, mapped))
    : false;
}

const covers = (other: Choice, choice: Choice): boolean =>
  'alternatives' in choice &&
  'alternatives' in other &&
  other.alternatives.every((premise) => choice.alternatives.some((one) => implies(premise, one)));

/** Leaves out each choice that another one present implies. */
const withoutImplied = (choices: readonly Choice[]): Choice[] => without(choices, covers);

/** Replaces mapped predicates by their sources. Its selects give term keys, since a mapped term has no id. */
class Unfolder {
  readonly #emitter: Emitter;
  readonly #mapped: Mapped;
  readonly #scope: Scope;
  /** For trying terms out, so that the statement gets no parameter that it does not use. */
  readonly #scratch: Scope;
  readonly #budget = new Budget(
    MAX_RELATIONS,
    'The mappings give this query too much SQL. Ask a narrower one, or materialize them.',
  );
  readonly #trials = new WeakMap<Alternative, Map<Slot, SqlTerm>>();
  #aliases = 0;

  constructor(emitter: Emitter) {
    const { kb, mapped } = emitter.dataset;
    this.#emitter = emitter;
    this.#mapped = mapped ?? { facts: new Map(), uniqueKeys: {} };
    this.#scope = { kb, parameters: emitter.parameters };
    this.#scratch = { kb, parameters: new Parameters() };
  }

  /** The answers to a block in the columns c0, c1, …, perhaps with repeats. */
  keys({ head, body, individuals }: Block, among?: Among, spelled: readonly number[] = []): string {
    const few = conjunctionsOf(body)
      .take(MAX_CONJUNCTIONS + 1)
      .toArray();
    const conjunctions =
      few.length <= MAX_CONJUNCTIONS ? few : body.kind === 'union' ? body.branches.map(partsOf) : [partsOf(body)];
    const selects = conjunctions
      .flatMap((parts) => resolved(head, parts, individuals))
      .flatMap((one) => this.#conjunction(one, { individuals, among, spelled }));
    if (selects.length > 1) return `SELECT * FROM ${this.#emitter.define(this.#united(selects, 'UNION ALL'), false)}`;
    return selects[0] ?? `SELECT ${columnsOf([...head, ...spelled].map(() => 'NULL'))} WHERE 0`;
  }

  #united(selects: readonly string[], operator: string): string {
    if (selects.length <= MAX_COMPOUND) return selects.join(`\n${operator} `);
    return this.#united(
      [
        `SELECT * FROM ${this.#emitter.define(this.#united(selects.slice(0, MAX_COMPOUND), operator))}`,
        ...selects.slice(MAX_COMPOUND),
      ],
      operator,
    );
  }

  #conjunction({ head, parts }: Resolved, asked: Pick<Conjunction, 'individuals' | 'among' | 'spelled'>): string[] {
    const uses = [
      ...head,
      ...parts.flatMap((part) => (part.kind === 'scan' ? [part.subject, part.object ?? ''] : [...variablesOf(part)])),
    ];
    const needed = new Set(uses.filter((slot, at) => uses.indexOf(slot) < at));
    const conjunction = {
      head,
      needed,
      ...asked,
      comparisons: parts.filter((part) => part.kind === 'compare'),
    };

    const atoms = parts.filter(({ kind }) => kind !== 'compare');
    const joins = new Set(
      atoms.flatMap((atom) => [...variablesOf(atom)]).filter((slot, at, all) => all.indexOf(slot) < at),
    );
    const options = atoms.map((atom) => this.#choices(atom, needed, asked.among));
    const settled = new Set(withoutImplied(options.flatMap((choices) => (choices.length === 1 ? choices : []))));
    const open = options.filter((choices) => choices.length !== 1 || settled.has(choices[0]!));
    const combinations = this.#combinations(
      open.map((choices) => choices.flatMap((choice) => this.#byShape(choice, joins))),
      joins,
    ) ??
      this.#combinations(open, new Set()) ?? [
        open.map((choices, at): Choice =>
          choices.length === 1 ? choices[0]! : { nested: atoms[options.indexOf(open[at]!)]! },
        ),
      ];
    // The alternatives of a lone atom are not multiplied by anything.
    const room = open.length === 1 ? Infinity : Math.max(1, Math.floor(MAX_MULTIPLIED / combinations.length));
    return combinations
      .flatMap((choices) => this.#multiplied(withoutImplied(choices), room))
      .flatMap((choices) => this.#select(conjunction, choices) ?? []);
  }

  #choices(atom: Formula, needed: ReadonlySet<Slot>, among: Among | undefined): Choice[] {
    if (!readsMapped(atom, this.#mapped)) return [{ stored: atom }];
    if (atom.kind !== 'scan') return [{ nested: atom }];
    const possible = new Map<string, boolean>();
    const fits = (alternative: Alternative): boolean =>
      [...this.#trial(alternative)].every(([slot, term]) => {
        const meets = (key: string): boolean => !!meet(this.#scratch, term, { form: 'constant', key });
        if (slot !== among?.slot) return isVariable(slot) || meets(slot);
        const { keys } = among;
        return (
          term.form !== 'template' || typeof keys === 'string' || memo(possible, formOf(term), () => keys.some(meets))
        );
      });
    const alternatives = alternativesOf(atom, this.#mapped, needed).filter(fits);
    const stored: Scan = {
      ...atom,
      predicates: new Set([...atom.predicates].filter((id) => !this.#mapped.facts.has(Math.abs(id)))),
    };
    return [
      ...(alternatives.length > 0 ? [{ alternatives }] : []),
      ...(stored.predicates.size > 0 || atom.universal ? [{ stored }] : []),
    ];
  }

  #trial(alternative: Alternative): Map<Slot, SqlTerm> {
    return memo(
      this.#trials,
      alternative,
      () => new Map(alternative.bindings.map(({ slot, reading }) => [slot, termOf(this.#scratch, reading, 't')])),
    );
  }

  /** Alternatives whose joined terms have the same shapes can be joined on their columns together. */
  #byShape(choice: Choice, joins: ReadonlySet<Slot>): Choice[] {
    if (!('alternatives' in choice)) return [choice];
    const shapes = (alternative: Alternative): string =>
      [...this.#trial(alternative)].map(([slot, term]) => (joins.has(slot) ? formOf(term) : '')).join();
    return [...Map.groupBy(choice.alternatives, shapes).values()].map((alternatives) => ({ alternatives }));
  }

  /** One choice for each atom, where their terms can meet. Undefined if there are too many ways. */
  #combinations(options: readonly (readonly Choice[])[], joins: ReadonlySet<Slot>): Choice[][] | undefined {
    // Constants are many, so they are not told apart here.
    const termsOf = (choice: Choice): [Slot, SqlTerm][] =>
      'alternatives' in choice
        ? [...this.#trial(choice.alternatives[0]!)]
            .filter(([slot]) => joins.has(slot))
            .map(([slot, term]) => [slot, term.form === 'constant' ? { form: 'key', sql: '' } : term])
        : [];
    const agree = (a: Choice, b: Choice): boolean =>
      termsOf(a).every(([slot, term]) =>
        termsOf(b).every(([other, its]) => slot !== other || meet(this.#scratch, term, its)),
      );
    let left = options;
    for (let before = Infinity; left.flat().length < before;) {
      before = left.flat().length;
      left = left.map((choices, _, all) =>
        choices.filter((choice) =>
          all.every((others) => others === choices || others.some((other) => agree(choice, other))),
        ),
      );
    }
    let found: Choice[][] = [[]];
    for (const choices of left.toSorted((a, b) => a.length - b.length)) {
      found = found.flatMap((chosen) =>
        choices.filter((choice) => chosen.every((other) => agree(choice, other))).map((choice) => [...chosen, choice]),
      );
      if (found.length > 20 * MAX_COMBINATIONS) return undefined;
    }
    return found.length <= MAX_COMBINATIONS ? found : undefined;
  }

  /** Gives alternatives a select each, so that indexes serve and self-joins show, as long as there is room. */
  #multiplied(choices: readonly Choice[], room: number): Choice[][] {
    const sizeOf = (choice: Choice): number => ('alternatives' in choice ? choice.alternatives.length : 1);
    const [smallest] = choices.filter((choice) => sizeOf(choice) > 1).sort((a, b) => sizeOf(a) - sizeOf(b));
    const all = choices.reduce((product, choice) => product * sizeOf(choice), 1);
    if (!smallest || !('alternatives' in smallest) || all > room) return [[...choices]];
    return smallest.alternatives.flatMap((one) =>
      this.#multiplied(
        withoutImplied(choices.map((choice) => (choice === smallest ? { alternatives: [one] } : choice))),
        room / sizeOf(smallest),
      ),
    );
  }

  #alias(): string {
    this.#budget.spend();
    return `m${this.#aliases++}`;
  }

  #select(
    { head, comparisons, needed, among, individuals, spelled }: Conjunction,
    choices: readonly Choice[],
  ): string | undefined {
    const sources: Source[] = [];
    /** For each variable that stored facts bind, the select of its keys. */
    const storedKeys = new Map<Slot, string>();
    const exposed = (formula: Formula): Slot[] =>
      [...variablesOf(formula)].filter((slot) => needed.has(slot) || head.includes(slot));
    for (const parts of connectedGroups(
      choices.flatMap((choice) => ('stored' in choice ? choice.stored : [])),
      variablesOf,
    )) {
      const body: Formula = { kind: 'join', parts };
      const [slots, alias] = [exposed(body), this.#alias()];
      const table = this.#emitter.define(
        `SELECT DISTINCT * FROM (${this.#emitter.block({ head: slots, body, individuals: [] })})`,
      );
      const isNumber = (slot: Slot): boolean => parts.some((part) => part.kind === 'scan' && part.which === slot);
      sources.push({
        from: `${table} ${alias}`,
        terms: slots.map((slot, at) => [slot, { form: isNumber(slot) ? 'key' : 'id', sql: `${alias}.c${at}` }]),
      });
      slots.forEach((slot, at) => storedKeys.set(slot, `SELECT key FROM ${table} CROSS JOIN ${TERMS} ON id = c${at}`));
    }
    const meetsStored = ({ bindings }: Alternative): boolean => bindings.some(({ slot }) => storedKeys.has(slot));
    const single: Alternative[] = [];
    for (const choice of choices) {
      if ('nested' in choice) {
        const [slots, alias] = [exposed(choice.nested), this.#alias()];
        const table = this.#emitter.define(
          `SELECT DISTINCT * FROM (${this.keys({ head: slots, body: choice.nested, individuals })})`,
        );
        sources.push({
          from: `${table} ${alias}`,
          terms: slots.map((slot, at) => [slot, { form: 'key', sql: `${alias}.c${at}` }]),
        });
      } else if ('alternatives' in choice) {
        const [first, ...others] = choice.alternatives;
        if (others.length === 0 && !meetsStored(first!)) single.push(first!);
        else sources.push(this.#union(choice.alternatives, storedKeys));
      }
    }
    for (const alternative of withoutSelfJoins(this.#scratch, single, this.#mapped))
      sources.push(this.#source(alternative));

    const joined = this.#join(sources);
    if (!joined) return undefined;
    const termAt = (slot: Slot): SqlTerm => joined.terms.get(slot) ?? { form: 'constant', key: slot };
    const tests = comparisons.map(({ operator, left, right, byIdentity }) =>
      byIdentity
        ? differ(this.#scope, termAt(left), termAt(right))
        : comparisonOf(this.#scope, operator, termAt(left), termAt(right)),
    );
    if (tests.includes('0')) return undefined;
    if (among) {
      const [term, keys] = [
        termAt(among.slot),
        typeof among.keys === 'string'
          ? `SELECT key FROM ${among.keys}`
          : `SELECT value AS key FROM json_each(${this.#scope.parameters.json(among.keys)})`,
      ];
      tests.push(
        ...(term.form === 'template' ? mayBeAmong(this.#scope, term.template, keys) : []),
        `${keyOf(this.#scope, term)} IN (${keys})`,
      );
    }
    const terms = head.map(termAt);
    const spellings = spelled
      .map((at) => terms[at]!)
      .map((term) => (term.form === 'value' ? spellingOf(this.#scope, term.source) : 'NULL'));
    return joined.select(columnsOf([...terms.map((term) => keyOf(this.#scope, term)), ...spellings]), tests);
  }

  #source(alternative: Alternative): Source {
    const alias = this.#alias();
    return {
      from: `${relationOf(alternative)} ${alias}`,
      terms: [
        ...alternative.bindings.map(({ slot, reading }) => [slot, termOf(this.#scope, reading, alias)] as const),
        ...[...alternative.extras].map(([slot, sql]) => [slot, { form: 'key', sql }] as const),
      ],
    };
  }

  /** The order is left to SQLite, which knows the users' indexes. */
  #join(
    sources: readonly Source[],
  ): { terms: Map<Slot, SqlTerm>; select(columns: string, more: readonly string[]): string } | undefined {
    const terms = new Map<Slot, SqlTerm>();
    const where: string[] = [];
    for (const [slot, term] of sources.flatMap((source) => source.terms)) {
      const known = isVariable(slot) ? terms.get(slot) : { form: 'constant' as const, key: slot };
      const conditions = known ? meet(this.#scope, term, known) : [];
      if (!conditions) return undefined;
      where.push(...conditions);
      if (!known || (known.form === 'key' && term.form === 'template')) terms.set(slot, term);
    }
    const from = sources.length > 0 ? ` FROM ${sources.map((source) => source.from).join(', ')}` : '';
    return { terms, select: (columns, more) => `SELECT ${columns}${from} WHERE ${chain('AND', [...where, ...more])}` };
  }

  /** One table for all the alternatives of an atom. A variable that stored facts bind is given by its id. */
  #union(alternatives: readonly Alternative[], storedKeys: ReadonlyMap<Slot, string>): Source {
    const alias = this.#alias();
    const branches = alternatives.flatMap((alternative) => this.#join([this.#source(alternative)]) ?? []);
    const columns = branches.map((): string[] => []);
    const narrowing = branches.map((): string[] => []);
    let width = 0;
    const slots = [
      ...new Set(
        alternatives.flatMap(({ bindings, extras }) => [...bindings.map(({ slot }) => slot), ...extras.keys()]),
      ),
    ].filter(isVariable);
    if (branches.length === 0)
      return { from: `(SELECT 1 WHERE 0) ${alias}`, terms: slots.map((slot) => [slot, { form: 'key', sql: 'NULL' }]) };
    const terms = slots.map((slot) => {
      const keys = storedKeys.get(slot);
      const own = branches.map((branch, at): SqlTerm => {
        const term = branch.terms.get(slot)!;
        if (keys && term.form === 'template') narrowing[at]!.push(...mayBeAmong(this.#scope, term.template, keys));
        return keys ? { form: 'id', sql: idOf(this.#scope, term) } : term;
      });
      const { columns: given, term } = shared(this.#scope, own, (count) =>
        Array.from({ length: count }, () => `${alias}.c${width++}`),
      );
      given.forEach((some, at) => columns[at]!.push(...some));
      return [slot, term] as const;
    });
    const selects = branches.map((branch, at) => branch.select(`DISTINCT ${columnsOf(columns[at]!)}`, narrowing[at]!));
    return { from: `${this.#emitter.define(this.#united(selects, 'UNION'))} ${alias}`, terms };
  }
}

const unfolders = new WeakMap<Emitter, Unfolder>();

/**
 * One select of the answers to a block, as term keys in the columns c0, c1, …, perhaps with repeats. Further columns
 * have the spellings of those that `spelled` lists.
 */
export const keysOf = (emitter: Emitter, block: Block, among?: Among, spelled?: readonly number[]): string =>
  memo(unfolders, emitter, () => new Unfolder(emitter)).keys(block, among, spelled);
