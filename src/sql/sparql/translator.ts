import { variable } from '../../logic/queries.ts';
import {
  alwaysBoundBy,
  type Bgp,
  type Expression,
  expressionsOf,
  isSliced,
  isWritten,
  mentionedBy,
  nodesIn,
  operandsOf,
  type Pattern,
  scopeOf,
  type Select,
  type Values,
  variablesIn,
} from '../../logic/sparql.ts';
import { type Term, termKey } from '../../logic/terms.ts';
import { chain } from '../core/statement.ts';
import type { Tables } from '../core/tables.ts';
import { truthOf } from '../expressions/casts.ts';
import { apply } from '../expressions/functions.ts';
import { ERROR, Row, type Value } from '../expressions/row.ts';
import { group } from './aggregates.ts';
import { ordered, type Ordered } from './modifiers.ts';
import { joinAll, type Piece } from './pieces.ts';
import {
  type Domains,
  domainsOf,
  hasPartner,
  join,
  kept,
  project,
  relation,
  type Relation,
  selectList,
  tupleOf,
  union,
} from './relations.ts';

/** Splits a basic graph pattern into pieces to join, and conditions on their join. */
export type Matcher = (
  bgp: Bgp,
  needed: ReadonlySet<string>,
) => { readonly pieces: readonly Piece[]; readonly conditions: readonly Expression[] };

/** What the surroundings of a pattern ask of it. */
interface Demand {
  /** The variables that they use. A basic graph pattern takes its others as existential. */
  readonly needed: ReadonlySet<string>;
  readonly domains: Domains;
  /** Inside EXISTS: the solutions to put in for the variables, each with a column that identifies it. */
  readonly outer?: Relation | undefined;
}

interface Assignment {
  readonly variable: string;
  readonly expression: Expression;
}

const NO_DOMAINS: Domains = new Map();

/** Whether putting values in for the variables gives the same as joining with them afterwards. */
function isClosed(pattern: Pattern, outer: ReadonlySet<string>): boolean {
  if (pattern.kind === 'select' || pattern.kind === 'group') return true;
  if (!operandsOf(pattern).every((operand) => isClosed(operand, outer))) return false;
  if (!('pattern' in pattern)) return true;
  const used = variablesIn(expressionsOf(pattern)).union('right' in pattern ? mentionedBy(pattern.right) : new Set());
  return used.intersection(outer).isSubsetOf(alwaysBoundBy(pattern.pattern));
}

const variablesOf = ({ columns }: Relation): Set<string> => new Set(columns.keys());

/** From the algebra to tables of term keys. */
export class Translator {
  readonly #tables: Tables;
  readonly #match: Matcher;
  readonly #bindings: ReadonlyMap<string, Term>;

  constructor(tables: Tables, match: Matcher, bindings: ReadonlyMap<string, Term>) {
    this.#tables = tables;
    this.#match = match;
    this.#bindings = bindings;
  }

  select(select: Select, domains = NO_DOMAINS): Ordered {
    const selected = new Set(select.variables);
    const passed = new Map([...domains].filter(([name]) => selected.has(name) && !isSliced(select)));
    const from = this.#pattern(select.pattern, {
      needed: selected.union(variablesIn(expressionsOf(select))),
      domains: passed,
    });
    return ordered(this.#tables, from, select, (row, expression) => this.#value(row, from, expression));
  }

  #pattern(pattern: Pattern, demand: Demand): Relation {
    const { outer } = demand;
    if (!outer) return project(this.#tables, this.#operator(pattern, demand), demand.needed);
    const needed = demand.needed.union(variablesOf(outer));
    const result = isClosed(pattern, variablesOf(outer))
      ? join(this.#tables, outer, this.#pattern(pattern, { needed, domains: domainsOf(outer) }))
      : this.#operator(pattern, { ...demand, needed });
    return project(this.#tables, result, needed);
  }

  #operator(pattern: Pattern, demand: Demand): Relation {
    const tables = this.#tables;
    const needed = demand.needed.union(variablesIn(expressionsOf(pattern)));
    switch (pattern.kind) {
      case 'bgp':
        return this.#join([pattern], demand);
      case 'join':
        return this.#join(pattern.parts, demand);
      case 'values':
        return this.#values(pattern);
      case 'union':
        return union(
          tables,
          pattern.parts.map((part) => this.#pattern(part, demand)),
        );
      case 'filter':
        return this.#filter(this.#pattern(pattern.pattern, { ...demand, needed }), pattern.conditions);
      case 'extend': {
        // A run of them shares its steps.
        const run: Assignment[] = [];
        let below: Pattern = pattern;
        for (; below.kind === 'extend'; below = below.pattern) run.unshift(below);
        const used = needed.union(variablesIn(run.map(({ expression }) => expression)));
        return this.#extend(this.#pattern(below, { ...demand, needed: used }), run);
      }
      case 'select':
        return project(tables, this.select(pattern, demand.domains), new Set(pattern.variables));
      case 'group': {
        const all = new Set([...[...scopeOf(pattern.pattern)].filter(isWritten), ...pattern.keys]);
        const domains = new Map([...demand.domains].filter(([name]) => pattern.keys.includes(name)));
        const from = project(tables, this.#pattern(pattern.pattern, { needed: all, domains }), all, true);
        return group(tables, from, pattern.keys, pattern.aggregates, (row, argument) =>
          this.#value(row, from, argument),
        );
      }
      default: {
        const left = this.#pattern(pattern.pattern, { ...demand, needed: needed.union(mentionedBy(pattern.right)) });
        const outer = demand.outer && !isClosed(pattern.right, variablesOf(demand.outer)) ? demand.outer : undefined;
        const shared = variablesOf(left);
        const wanted = pattern.kind === 'minus' ? shared : shared.union(needed);
        const right = this.#pattern(pattern.right, { needed: wanted, domains: domainsOf(left), outer });
        if (pattern.kind === 'optional') return this.#optional(left, right, pattern.conditions);
        const overlap = [...scopeOf(pattern.pattern).intersection(scopeOf(pattern.right))];
        return {
          ...left,
          table: tables.store(`SELECT * FROM ${left.table} r WHERE NOT ${hasPartner(tables, left, right, overlap)}`),
        };
      }
    }
  }

  #join(parts: readonly Pattern[], { needed, domains, outer }: Demand): Relation {
    const matched = parts.map((part): ReturnType<Matcher> => {
      if (part.kind === 'bgp' && !outer)
        return this.#match(
          part,
          new Set([...needed, ...parts.flatMap((other) => (other === part ? [] : [...mentionedBy(other)]))]),
        );
      const piece: Piece = {
        variables: mentionedBy(part),
        size: part.kind === 'values' ? 'listed' : 'open',
        solve: (wanted, known) => this.#pattern(part, { needed: wanted, domains: known, outer }),
      };
      return { pieces: [piece], conditions: [] };
    });
    const conditions = matched.flatMap((one) => one.conditions);
    const pieces = matched.flatMap((one) => one.pieces);
    const wanted = needed.union(variablesIn(conditions));
    return this.#filter(joinAll(this.#tables, pieces, wanted, domains), conditions);
  }

  #values({ variables, rows }: Values): Relation {
    const tables = this.#tables;
    const given = variables.map((name) => this.#bindings.get(name));
    const agreeing = rows.filter((row) =>
      row.every((term, at) => !term || !given[at] || termKey(term) === termKey(given[at])),
    );
    const keys = agreeing.map((row) =>
      row.map((term, at) => term ?? given[at]).map((term) => (term ? tables.keyOf(term) : null)),
    );
    const list = selectList(
      tables,
      variables.map((name, at) => [name, `value ->> ${at}`]),
    );
    const columns = variables.map((name, at) => [name, { isBound: keys.every((row) => row[at] !== null) }] as const);
    return relation(tables, `SELECT ${list} FROM ${tables.each(keys)}`, columns);
  }

  #holds(row: Row, from: Relation, conditions: readonly Expression[]): string {
    return chain(
      'AND',
      conditions.map((condition) => truthOf(row, this.#value(row, from, condition))),
    );
  }

  #filter(from: Relation, conditions: readonly Expression[]): Relation {
    if (conditions.length === 0) return from;
    const tables = this.#tables;
    const row = new Row(tables, from.table);
    const list = selectList(tables, kept(tables, from.columns.keys()));
    return { ...from, table: tables.store(row.select(list, `WHERE ${this.#holds(row, from, conditions)}`)) };
  }

  #extend(from: Relation, assignments: readonly Assignment[]): Relation {
    const tables = this.#tables;
    const row = new Row(tables, from.table);
    const [values, columns] = [new Map(kept(tables, from.columns.keys())), new Map(from.columns)];
    const [assigned, tests] = [new Map<string, Value>(), [] as string[]];
    for (const [at, { variable: name, expression }] of assignments.entries()) {
      // EXISTS reads the variables from a table.
      if (at > 0 && nodesIn(expression).some(({ kind }) => kind === 'exists'))
        return this.#extend(this.#extend(from, assignments.slice(0, at)), assignments.slice(at));
      let value = this.#value(row, from, expression, assigned);
      // Inside EXISTS, the variable may have a value already.
      const earlier = values.get(name);
      if (earlier) tests.push(`coalesce(${earlier} = ${value.key}, 1)`);
      if (earlier) value = row.term(`coalesce(${earlier}, ${value.key})`);
      const copied = expression.kind === 'variable' && !earlier ? columns.get(expression.name) : undefined;
      assigned.set(name, value);
      values.set(name, value.key);
      columns.set(name, copied ?? { isBound: !!value.constant });
    }
    return relation(tables, row.select(selectList(tables, values), `WHERE ${chain('AND', tests)}`), columns);
  }

  /** A left row stays as it is if no partner meets the conditions. A window tells, so that `left` is read once. */
  #optional(left: Relation, right: Relation, conditions: readonly Expression[]): Relation {
    const tables = this.#tables;
    if (conditions.length === 0) return join(tables, left, right, true);
    const originals = new Map(
      [...left.columns].map(([name, { isBound }]) => [name, isBound ? name : tables.freshVariable()]),
    );
    const marker = tables.freshVariable();
    const copies = [...originals].flatMap(([name, copy]) =>
      copy === name ? [] : { variable: copy, expression: variable(name) },
    );
    const copied = copies.length > 0 ? this.#extend(left, copies) : left;
    const marked = {
      table: tables.store(`SELECT *, 1 AS ${tables.column(marker)} FROM ${right.table}`),
      columns: new Map(right.columns).set(marker, { isBound: true }),
    };
    const pairs = join(tables, copied, marked, true);

    const row = new Row(tables, pairs.table);
    const column = (name: string | undefined): string => (name === undefined ? 'NULL' : `r.${tables.column(name)}`);
    const meets = row.let(`coalesce(${column(marker)} AND ${this.#holds(row, pairs, conditions)}, 0)`);
    const anyMeets = row.let(
      `max(${meets}) OVER (PARTITION BY ${[...originals.values()].map(column).join(', ') || "''"})`,
    );
    const columns = [...pairs.columns].filter(([name]) => left.columns.has(name) || right.columns.has(name));
    const values = columns.map(
      ([name]) => [name, `iif(${meets}, ${column(name)}, ${column(originals.get(name))})`] as const,
    );
    return relation(
      tables,
      row.select(`DISTINCT ${selectList(tables, values)}`, `WHERE ${meets} OR NOT ${anyMeets}`),
      columns,
    );
  }

  #value(row: Row, from: Relation, expression: Expression, assigned?: ReadonlyMap<string, Value>): Value {
    if (expression.kind === 'exists') return row.boolean(this.#exists(from, expression.pattern));
    if (expression.kind === 'call')
      return apply(
        row,
        expression.name,
        expression.args.map((argument) => this.#value(row, from, argument, assigned)),
      );
    if (expression.kind !== 'variable') return row.constant(expression);
    if (assigned?.has(expression.name)) return assigned.get(expression.name)!;
    if (from.columns.has(expression.name)) return row.term(`r.${this.#tables.column(expression.name)}`);
    const given = this.#bindings.get(expression.name);
    return given ? row.constant(given) : ERROR;
  }

  #exists(from: Relation, pattern: Pattern): string {
    const tables = this.#tables;
    const shared = variablesOf(from).intersection(mentionedBy(pattern));
    if (isClosed(pattern, shared)) {
      const domains = new Map([...domainsOf(from)].filter(([name]) => shared.has(name)));
      return hasPartner(tables, from, this.#pattern(pattern, { needed: shared, domains }));
    }
    const [name, values] = [tables.freshVariable(), kept(tables, shared)];
    const identity = tupleOf(values.map(([, column]) => column));
    const outer: Relation = {
      table: tables.store(`SELECT DISTINCT ${selectList(tables, [...values, [name, identity]])} FROM ${from.table} r`),
      columns: new Map([...from.columns].filter(([other]) => shared.has(other))).set(name, { isBound: true }),
    };
    const found = this.#pattern(pattern, { needed: shared, domains: NO_DOMAINS, outer });
    return `${identity} IN (SELECT ${tables.column(name)} FROM ${found.table})`;
  }
}
