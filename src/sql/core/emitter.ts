import { Budget } from '../../logic/budget.ts';
import { connectedGroups, memo } from '../../logic/collections.ts';
import type { PredicateId } from '../../logic/facts.ts';
import { exceeded, limits } from '../../logic/limits.ts';
import type { MappedFacts } from '../../logic/mappings.ts';
import { isValue } from '../../logic/terms.ts';
import {
  type Block,
  type Formula,
  negated,
  partsOf,
  type Reach,
  type Scan,
  type Union,
  variablesOf,
  type Within,
} from '../../rewriting/algebra.ts';
import { type ColumnNaming, isVariable, type Slot } from '../../rewriting/flatten.ts';
import { comparison } from './comparisons.ts';
import { everyNameOf, factsOfRepresentatives, representativeOf } from './equal-names.ts';
import { type Estimate, JoinOrder, type Statistics, type Step } from './join-order.ts';
import { chain, FACTS, isAmong, Parameters, TERMS, TYPES } from './statement.ts';
import { type Driver, MAX_MERGED, merged, type Stream } from './stream.ts';
import { extentOf, isWithin, termsInExtent } from './within.ts';

/** SQLite's parser overflows at about ten nested subqueries, and the innermost conditions need some of those. */
const MAX_DEPTH = 4;
const LATERAL_DEPTH = 3;
const MAX_TABLES = 5_000;
const TOO_LARGE = 'The SQL for this query would be too large. Select more of its variables.';
/** Above this many classes, it is quicker to list an individual's own than to look for each. */
const MAX_CLASS_PROBES = 8;
/** What a variable bound by an enclosing query is taken to range over. */
const OUTER_DOMAIN = 1000;

/** The SQL expression for each bound variable. */
type Bindings = ReadonlyMap<Slot, string>;

interface Start {
  readonly slot: Slot;
  readonly table: string;
}

/** A block in SQL. */
export interface Matches {
  readonly sql: string;
  readonly estimate: () => Estimate;
  /** If its outermost loop runs over its first column, with about the number of facts that this loop reads. */
  readonly ordered?: { readonly stream: Stream; readonly facts: number };
}

/** A SELECT in the making. */
class Select {
  readonly from: string[] = [];
  readonly where: string[] = [];
  readonly steps: Step[] = [];
  readonly bindings: Map<Slot, string>;
  readonly depth: number;
  driver: Driver | undefined;

  constructor(outer: Bindings, depth: number) {
    this.bindings = new Map(outer);
    this.depth = depth;
  }

  isBound(slot: Slot): boolean {
    return !isVariable(slot) || this.bindings.has(slot);
  }

  /** CROSS JOIN fixes the order of the loops. */
  text(columns: string, tables = this.from, where = this.where): string {
    const from = tables.length > 0 ? ` FROM ${tables.join(' CROSS JOIN ')}` : '';
    return `SELECT ${columns}${from}${where.length > 0 ? ` WHERE ${chain('AND', where)}` : ''}`;
  }
}

export const columnsOf = (expressions: readonly string[]): string =>
  expressions.map((expression, at) => `${expression} AS c${at}`).join(', ') || '1';

export interface Mapped {
  readonly facts: ReadonlyMap<PredicateId, readonly MappedFacts[]>;
  /** By table, the sets of columns that identify a row. */
  readonly uniqueKeys: Readonly<Record<string, readonly (readonly string[])[]>>;
}

/** The facts that a statement reads. */
export interface Dataset {
  readonly kb: number;
  readonly statistics: Statistics;
  /** The predicate from representatives to their aliases, if any names are equal. Only the former are matched. */
  readonly same?: PredicateId | undefined;
  /** The predicates that are read from users' tables, if any are. Only `keysOf` knows what to do with them. */
  readonly mapped?: Mapped | undefined;
  /** Defines common tables that end in one with the name of the table of facts, to be read in its place. */
  readonly shadow?: (emitter: Emitter) => Iterable<string>;
}

/** Writes the selects of one statement. All of them work on term ids. */
export class Emitter {
  readonly dataset: Dataset;
  readonly parameters = new Parameters();
  /** A constant that is not in the dictionary has the id -1 - its index here, which no fact has. */
  readonly constants: Slot[] = [];
  /** Summed over the blocks so far, if their cost is limited. */
  readonly estimate = { cost: 0, answers: 0 };
  readonly #kb: number;
  readonly #statistics: Statistics;
  readonly #order: JoinOrder;
  readonly #budget = new Budget(MAX_TABLES, TOO_LARGE);
  readonly #commonTables: string[] = [];
  readonly #hoisted = new Map<Union, Map<string, string>>();
  readonly #reached = new Map<Reach, string>();
  #individuals: readonly Slot[] = [];
  #facts = FACTS;
  /** The table that has the index of types, and the aliases. */
  #stored = FACTS;
  #hasIndex = true;
  #aliases = 0;

  constructor(dataset: Dataset) {
    const { kb, statistics, shadow, same } = (this.dataset = dataset);
    this.#kb = kb;
    this.#statistics = statistics;
    this.#order = new JoinOrder(statistics);
    if (same && !shadow) {
      this.#stored = `main.${FACTS}`;
      this.#commonTables.push(factsOfRepresentatives(same));
    }
    if (!shadow) return;
    this.#facts = this.#stored = `main.${FACTS}`;
    for (const table of shadow(this)) this.#commonTables.push(table);
    this.#facts = this.#stored = FACTS;
    this.#hasIndex = false;
  }

  /** Where the rows of aliases are. */
  get storedFacts(): string {
    return this.#stored;
  }

  /** The WITH clause that the selects written so far need. */
  get prologue(): string {
    return this.prologueWith([]);
  }

  prologueWith(further: readonly string[]): string {
    const tables = [...this.#commonTables, ...further];
    return tables.length > 0 ? `WITH RECURSIVE ${tables.join(',\n')}\n` : '';
  }

  /** The answers to a block in the columns c0, c1, …, perhaps with repeats. `start` lists the ids to try for a slot. */
  block(block: Block, start?: Start): string {
    return this.matches(block, start).sql;
  }

  /** With `leading`, the join starts at a scan of that variable, if there is one. */
  matches({ head, body, individuals, naming }: Block, start?: Start, leading?: Slot): Matches {
    this.#individuals = individuals;
    const outer = new Map(start && [[start.slot, 'start.id']]);
    const select = this.#select(partsOf(body), outer, new Set(head), 0, { leading });
    let estimated: Estimate | undefined;
    const estimate = (): Estimate => (estimated ??= this.#order.estimate(select.steps, head));
    if (start) select.from.unshift(`${start.table} start`);
    else if (limits.planCost < Infinity) {
      this.estimate.cost += estimate().cost;
      this.estimate.answers += estimate().answers;
    }
    const ids: string[] = [];
    for (const [at, slot] of head.entries()) {
      const how = naming?.[at];
      ids.push(typeof how === 'number' ? ids[how]! : this.#column(slot, how, select));
    }
    const ordered = !start && this.#hasIndex && this.#ordered(select, ids);
    return { sql: select.text(columnsOf(ids)), estimate, ...(ordered && { ordered }) };
  }

  #column(slot: Slot, naming: ColumnNaming | undefined, select: Select): string {
    const { same } = this.dataset;
    const id = naming === 'asGiven' && !isVariable(slot) ? this.#nameId(slot) : this.#id(slot, select.bindings);
    if (!same || naming !== 'all') return id;
    const names = this.#alias('n');
    select.from.push(`${everyNameOf(same, id, this.#stored)} ${names}`);
    return `${names}.value`;
  }

  #ordered(select: Select, ids: readonly string[]): Matches['ordered'] {
    const { driver } = select;
    const leading = driver && (['s', 'o'] as const).find((column) => ids[0] === `${driver.alias}.${column}`);
    if (!leading) return undefined;
    const { alias, predicates, subject } = driver;
    const own = [isAmong(`${alias}.p`, predicates), `${alias}.s = ${subject}`];
    const where = select.where.filter((condition) => !own.includes(condition));
    const stream: Stream = (condition) =>
      select.text(columnsOf(ids), select.from.with(0, `(${merged(driver, leading, condition)}) ${alias}`), where);
    const sizes = [...predicates]
      .map(this.#statistics)
      .map(({ facts, subjects }) => (subject ? facts / (subjects || 1) : facts));
    return { stream, facts: sizes.reduce((sum, size) => sum + size) };
  }

  /** A remote database goes on with a query that nobody waits for, so a hopeless one must not be sent. */
  refuseAbsurdCost(): void {
    const { cost } = this.estimate;
    if (cost > limits.planCost)
      throw exceeded(
        'planCost',
        (most) =>
          `The query would read about ${Number(cost.toPrecision(1)).toLocaleString('en')} rows, and may read ${most}. Make it more selective.`,
      );
  }

  /** Adds a table to the prologue, and gives its name. Unless it is stored, its rows pass straight to its reader. */
  define(select: string, isStored = true): string {
    const name = `ontolite_table${this.#commonTables.length}`;
    this.#commonTables.push(
      isStored ? `${name} AS MATERIALIZED (${select})` : `${name} AS (${select} LIMIT -1 OFFSET 0)`,
    );
    return name;
  }

  #alias(letter: string): string {
    this.#budget.spend();
    return letter + this.#aliases++;
  }

  #id(slot: Slot, bindings: Bindings): string {
    if (isVariable(slot)) return bindings.get(slot)!;
    const { same } = this.dataset;
    return same && !isValue(slot) ? representativeOf(same, this.#nameId(slot), this.#stored) : this.#nameId(slot);
  }

  #nameId(slot: Slot): string {
    if (!this.constants.includes(slot)) this.constants.push(slot);
    const lookUp = `SELECT id FROM ${TERMS} WHERE kb = ${this.#kb} AND key = ${this.parameters.text(slot)}`;
    return `coalesce((${lookUp}), ${-1 - this.constants.indexOf(slot)})`;
  }

  /** Joins the parts that bind `needed`. The others are only tested, so that they do not multiply the rows. */
  #select(
    parts: readonly Formula[],
    outer: Bindings,
    needed: ReadonlySet<Slot>,
    depth: number,
    { isTest = false, leading }: { isTest?: boolean; leading?: Slot | undefined } = {},
  ): Select {
    const select = new Select(outer, depth);
    const free = (part: Formula): Slot[] => [...variablesOf(part)].filter((slot) => !select.isBound(slot));
    const starts =
      leading === undefined ? [] : parts.filter((part) => canDrive(part) && variablesOf(part).has(leading));
    let left = this.#order.of(parts, new Map([...outer.keys()].map((slot) => [slot, OUTER_DOMAIN])), starts);
    for (let started = !isTest; left.length > 0; started = true) {
      for (const group of started ? connectedGroups(left, free) : []) {
        if (group.some((part) => free(part).some((slot) => needed.has(slot)))) continue;
        if (depth >= MAX_DEPTH && (group.length > 1 || group[0]!.kind === 'union')) continue;
        select.where.push(this.#test(group, select.bindings, depth));
        select.steps.push({ parts: group, isTest: true });
        left = left.filter((part) => !group.includes(part));
      }
      const next = left.find((part) => canBind(part, select));
      if (!next) break;
      left = left.filter((part) => part !== next);
      const later = new Set([...needed, ...left.flatMap((part) => [...variablesOf(part)])]);
      select.steps.push({ parts: [next], isTest: false });
      this.#bind(next, select, later, left.length > 0);
    }
    if (left.length > 0) throw new Error('A query has a variable that nothing binds.');
    return select;
  }

  #test(parts: readonly Formula[], bindings: Bindings, depth: number): string {
    const idOf = (slot: Slot): string => this.#id(slot, bindings);
    const isBound = (slot: Slot): boolean => !isVariable(slot) || bindings.has(slot);
    const only = parts.length === 1 ? parts[0] : undefined;
    if (only?.kind === 'compare') return comparison(only, idOf, this.parameters);
    if (only?.kind === 'within' && isBound(only.slot)) return isWithin(only, idOf(only.slot), this.parameters);
    // A variable that nothing else uses can always be equal to the other side.
    if (only?.kind === 'equal')
      return isBound(only.left) && isBound(only.right) ? `${idOf(only.left)} = ${idOf(only.right)}` : '1';
    if (only?.kind === 'reach' && isBound(only.subject)) return `${idOf(only.subject)} IN (${this.#reach(only)})`;
    if (only?.kind === 'union')
      return `(${chain(
        'OR',
        only.branches.map((branch) => this.#test(partsOf(branch), bindings, depth)),
      )})`;
    if (only?.kind === 'scan' && only.object === undefined && isBound(only.subject))
      return this.#membership(only, idOf(only.subject));
    return `EXISTS (${this.#select(parts, bindings, new Set(), depth + 1, { isTest: true }).text('1')})`;
  }

  #membership({ predicates, universal }: Scan, id: string): string {
    const classes = [...predicates].filter((predicate) => this.#isClass(predicate));
    const listed = this.#hasIndex && classes.length > MAX_CLASS_PROBES ? classes : [];
    const probed = predicates.difference(new Set(listed));
    const f = this.#alias('f');
    const tests = universal ? this.#namedIds().map((named) => `${id} = ${named}`) : [];
    if (listed.length > 0) {
      const condition = `${f}.s = ${id} AND ${f}.o = 0 AND ${isAmong(`+${f}.p`, listed)}`;
      tests.push(`EXISTS (SELECT 1 FROM ${this.#stored} ${f} INDEXED BY ${TYPES} WHERE ${condition})`);
    }
    if (probed.size > 0)
      tests.push(`EXISTS (SELECT 1 FROM ${this.#facts} ${f} WHERE ${isAmong(`${f}.p`, probed)} AND ${f}.s = ${id})`);
    return tests.length === 1 ? tests[0]! : `(${chain('OR', tests)})`;
  }

  #namedIds(): string[] {
    return this.#individuals.map((slot) => this.#id(slot, new Map()));
  }

  #isClass(predicate: number): boolean {
    return this.#statistics(predicate).objects === 0;
  }

  #bind(part: Formula, select: Select, needed: ReadonlySet<Slot>, more: boolean): void {
    const tie = (slot: Slot, expression: string): void => {
      if (select.isBound(slot)) select.where.push(`${expression} = ${this.#id(slot, select.bindings)}`);
      else select.bindings.set(slot, expression);
    };
    if (part.kind === 'equal') {
      const [known, other] = select.isBound(part.left) ? [part.left, part.right] : [part.right, part.left];
      tie(other, this.#id(known, select.bindings));
    } else if (part.kind === 'union') {
      for (const [slot, expression] of this.#union(part, select, needed)) tie(slot, expression);
    } else if (part.kind === 'table') {
      const t = this.#alias('t');
      select.from.push(`(${part.sql}) ${t}`);
      part.slots.forEach((slot, at) => tie(slot, `${t}.c${at}`));
    } else if (part.kind === 'within' && !select.isBound(part.slot)) {
      const w = this.#alias('w');
      select.from.push(`${this.#candidates(part)} ${w}`);
      tie(part.slot, `${w}.id`);
      select.where.push(this.#test([part], select.bindings, select.depth));
    } else if (part.kind === 'reach' && !select.isBound(part.subject)) {
      const r = this.#alias('r');
      select.from.push(`(${this.#reach(part)}) ${r}`);
      tie(part.subject, `${r}.s`);
    } else if (part.kind !== 'scan' || (part.object === undefined && select.isBound(part.subject))) {
      select.where.push(this.#test([part], select.bindings, select.depth));
    } else {
      const backwards = part.object !== undefined && !select.isBound(part.subject) && select.isBound(part.object);
      const [subject, object] = backwards ? [part.object, part.subject] : [part.subject, part.object];
      const predicates = backwards ? negated(part.predicates) : part.predicates;
      const f = this.#alias('f');
      const named = part.universal
        ? this.#namedIds()
            .map((id) => ` UNION SELECT ${id}`)
            .join('')
        : '';
      const repeats = predicates.size > 1 || ![...predicates].every((p) => this.#isClass(p));
      if (select.from.length === 0 && !named && canDrive(part)) {
        const id = select.isBound(subject) ? this.#id(subject, select.bindings) : undefined;
        select.driver = { alias: f, predicates, hasObject: object !== undefined, subject: id };
      }
      if (named || (object === undefined && more && repeats)) {
        select.from.push(`(SELECT DISTINCT s FROM ${this.#facts} WHERE ${isAmong('p', predicates)}${named}) ${f}`);
      } else {
        select.from.push(`${this.#facts} ${f}`);
        select.where.push(isAmong(`${f}.p`, predicates));
      }
      tie(subject, `${f}.s`);
      if (object !== undefined) tie(object, `${f}.o`);
      if (part.which) tie(part.which, `${backwards ? '-' : ''}${f}.p`);
    }
  }

  /** A table of the terms in the range's extent, or of the predicates' values if those are fewer. */
  #candidates(within: Within): string {
    const own = `SELECT DISTINCT s AS id FROM ${this.#facts} WHERE ${isAmong('p', negated(new Set(within.predicates)))}`;
    if (!this.#hasIndex) return this.define(own);
    const ranked = termsInExtent(within, this.#kb, this.parameters);
    const most = within.predicates.reduce((sum, id) => sum + this.#statistics(id).objects, 1);
    const isNarrow = `(SELECT * FROM ${this.define(`SELECT count(*) < ${most} FROM (${ranked} LIMIT ${most})`)})`;
    return this.define(
      `SELECT * FROM (${ranked} LIMIT -${isNarrow}) UNION ALL SELECT * FROM (${own} LIMIT ${isNarrow} - 1)`,
      false,
    );
  }

  /** Selects the subjects, by going back from the seeds. */
  #reach(reach: Reach): string {
    const table = memo(this.#reached, reach, () => {
      const name = `ontolite_paths${this.#commonTables.length}`;
      const seeds = reach.seeds.map(
        ({ state, predicates }) => `SELECT ${state}, s FROM ${this.#facts} WHERE ${isAmong('p', predicates)}`,
      );
      const steps = reach.steps.map(({ from, predicates, to }) => {
        const edge = `${isAmong('f.p', negated(new Set(predicates)))} AND f.s = r.s`;
        return `SELECT ${from}, f.o FROM ${name} r CROSS JOIN ${this.#facts} f WHERE r.state = ${to} AND ${edge}`;
      });
      // At most 500 selects may be united.
      new Budget(500, TOO_LARGE).spend(seeds.length + steps.length);
      this.#commonTables.push(`${name}(state, s) AS MATERIALIZED (${[...seeds, ...steps].join(' UNION ')})`);
      return name;
    });
    return `SELECT s FROM ${table} WHERE state = 0`;
  }

  /** Adds the union to the tables of `select`, and gives the columns that it brings. */
  #union(union: Union, select: Select, needed: ReadonlySet<Slot>): [Slot, string][] {
    const variables = [...variablesOf(union)];
    const outputs = variables.filter((slot) => needed.has(slot) && !select.isBound(slot));
    const inputs = variables.filter((slot) => select.isBound(slot));
    const branches = (columns: readonly Slot[], outer: Bindings, depth: number): string =>
      union.branches
        .map((branch) => this.#select(partsOf(branch), outer, new Set(columns), depth))
        .map((branch) => branch.text(columnsOf(columns.map((slot) => branch.bindings.get(slot)!))))
        .join(' UNION ');
    const u = this.#alias('u');

    if (inputs.length > 0 && outputs.length > 0 && select.depth + LATERAL_DEPTH <= MAX_DEPTH) {
      // SQLite has no LATERAL, but the argument of a table-valued function may refer to earlier tables.
      const row = `json_array(${outputs.map((_, at) => `c${at}`).join(', ')})`;
      const rows = branches(outputs, select.bindings, select.depth + LATERAL_DEPTH);
      select.from.push(`json_each((SELECT json_group_array(${row}) FROM (${rows}))) ${u}`);
      return outputs.map((slot, at) => [slot, `(${u}.value ->> ${at})`]);
    }
    const columns = [...inputs, ...outputs];
    const table = memo(
      memo(this.#hoisted, union, () => new Map<string, string>()),
      columns.join(),
      () => this.define(branches(columns, new Map(), 0)),
    );
    select.from.push(`${table} ${u}`);
    return columns.map((slot, at) => [slot, `${u}.c${at}`]);
  }
}

const canDrive = (part: Formula): boolean =>
  part.kind === 'scan' && !part.which && part.predicates.size > 0 && part.predicates.size <= MAX_MERGED;

function canBind(part: Formula, select: Select): boolean {
  if (part.kind === 'equal') return select.isBound(part.left) || select.isBound(part.right);
  if (part.kind === 'within') return select.isBound(part.slot) || !!extentOf(part);
  return part.kind !== 'compare' || (select.isBound(part.left) && select.isBound(part.right));
}
