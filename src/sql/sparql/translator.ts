// From the algebra to a plan. Each pattern is told what its surroundings ask of it.
import { variable } from '../../logic/queries.ts';
import {
  alwaysBoundBy,
  type Bgp,
  call,
  type Describe,
  type Expression,
  expressionsOf,
  filtered,
  type Group,
  isSliced,
  isVolatile,
  isWritten,
  mentionedBy,
  namesOf,
  nodesIn,
  operandsOf,
  type Pattern,
  scopeOf,
  type Select,
  type Values,
  variablesIn,
} from '../../logic/sparql.ts';
import { type Term, termKey } from '../../logic/terms.ts';
import { withBindings } from '../../rewriting/triple-patterns.ts';
import { withMappedSpellings } from '../plan/passes.ts';
import {
  type Assignment,
  type Computation,
  distinct,
  extend,
  filter,
  join,
  type Plan,
  project,
  union,
  values,
  variablesOf,
  withNames,
} from '../plan/plan.ts';
import { AssertedGraph, graphNames } from './asserted.ts';
import type { Context, Graph } from './graph.ts';
import { comparisonsOfNames, individualVariables, withNamesListed } from './individuals.ts';
import { Patterns } from './patterns.ts';

interface Demand {
  /** The variables that the surroundings use. A basic graph pattern takes its others as existential. */
  readonly needed: ReadonlySet<string>;
  /** Whether they do not care how often a solution comes. */
  readonly isSet: boolean;
  readonly graph: Graph;
  /** Inside EXISTS: the solutions to put in for the variables. */
  readonly outer?: Plan | undefined;
}

export interface Surroundings {
  readonly bindings: ReadonlyMap<string, Term>;
  /** Gives an individual with several names under one. */
  readonly oneName?: boolean | undefined;
  /** The keys of the only graphs that GRAPH sees. */
  readonly namedGraphs?: readonly string[] | undefined;
  /** The plans of patterns that stand for something else. */
  readonly given?: ReadonlyMap<Pattern, Plan>;
  describe?(pattern: Describe, found: () => Plan): Plan;
}

/** Whether putting values in for the variables gives the same as joining with them afterwards. */
function isClosed(pattern: Pattern, outer: ReadonlySet<string>): boolean {
  if (pattern.kind === 'select' || pattern.kind === 'group') return true;
  if (!operandsOf(pattern).every((operand) => isClosed(operand, outer))) return false;
  if (!('pattern' in pattern)) return true;
  const used = variablesIn(expressionsOf(pattern)).union('right' in pattern ? mentionedBy(pattern.right) : new Set());
  return used.intersection(outer).isSubsetOf(alwaysBoundBy(pattern.pattern));
}

const including = (names: Iterable<string>, { variable: name }: Graph): Set<string> =>
  new Set(name ? [...names, name] : names);

/** The variables that the query itself gives values. These have their spellings, whether or not one is read. */
const assignedIn = (select: Select): Set<string> =>
  new Set(
    nodesIn(select).flatMap((node) =>
      node.kind === 'extend' ? [node.variable] : node.kind === 'values' ? node.variables : [],
    ),
  );

export class Translator {
  readonly #context: Context;
  readonly #around: Surroundings;
  /** While individuals go by one name each: the variables that stand for them. */
  #individuals: Set<string> | undefined;

  constructor(context: Context, around: Surroundings) {
    this.#context = context;
    this.#around = around;
  }

  /** A variable that no pattern binds has no column. */
  select(select: Select, graph: Graph, { isSet = false, isOutermost = false, dropsSpellings = false } = {}): Plan {
    if (this.#around.oneName && graph.hasEqualNames)
      this.#individuals ??= individualVariables(select, this.#context.theory);
    const selected = including(select.variables, graph);
    const order = isOutermost || isSliced(select) ? select.order : [];
    const expressions = expressionsOf(select);
    let plan = this.#pattern(select.pattern, {
      needed: selected.union(variablesIn(expressions)),
      isSet: (select.distinct || (isSet && !isSliced(select))) && !expressions.some(isVolatile),
      graph,
    });
    for (const [name, term] of this.#around.bindings)
      if (selected.has(name) && !variablesOf(plan).has(name)) plan = extend(plan, name, term);
    if (order.length > 0) {
      const input = plan;
      const conditions = order.map((one) => ({ ...one, expression: this.#computation(one.expression, input, graph) }));
      plan = { kind: 'order', input, conditions };
    }
    const assigned = assignedIn(select);
    const hasSpellings = select.variables.some((name) => assigned.has(name) || this.#context.isSpelled(name));
    plan =
      dropsSpellings && hasSpellings
        ? { kind: 'project', input: plan, kept: selected, dropsSpellings }
        : project(plan, selected);
    if (select.distinct) plan = distinct(plan, hasSpellings && !dropsSpellings && !this.#context.byTerm);
    const { offset, limit } = select;
    return isSliced(select) ? { kind: 'slice', input: plan, offset, limit, within: graph.variable } : plan;
  }

  #pattern(pattern: Pattern, demand: Demand): Plan {
    const { outer, graph, isSet } = demand;
    const needed = including(outer ? demand.needed.union(variablesOf(outer)) : demand.needed, graph);
    if (outer && isClosed(pattern, variablesOf(outer)))
      return join([outer, this.#pattern(pattern, { needed, isSet, graph })], needed, isSet);
    return project(this.#around.given?.get(pattern) ?? this.#operator(pattern, { ...demand, needed }), needed, isSet);
  }

  #operator(pattern: Pattern, demand: Demand): Plan {
    const { graph } = demand;
    const expressions = expressionsOf(pattern);
    const below: Demand = {
      ...demand,
      needed: demand.needed.union(variablesIn(expressions)),
      isSet: demand.isSet && !expressions.some(isVolatile),
    };
    switch (pattern.kind) {
      case 'bgp':
        return this.#bgp(pattern, demand);
      case 'join': {
        const parts = pattern.parts.map((part) => {
          const others = pattern.parts.flatMap((other) => (other === part ? [] : [...mentionedBy(other)]));
          return this.#pattern(part, { ...demand, needed: new Set([...demand.needed, ...others]) });
        });
        return join(parts, demand.needed, demand.isSet);
      }
      case 'values':
        return join([
          withNames(this.#values(pattern), (graph.hasEqualNames && this.#individuals) || [], 'one'),
          graph.names,
        ]);
      case 'union':
        return union(pattern.parts.map((part) => this.#pattern(part, demand)));
      case 'filter': {
        const listing =
          graph.hasEqualNames &&
          this.#individuals &&
          withNamesListed(pattern.pattern, pattern.conditions, this.#individuals, () => this.#context.fresh());
        if (listing) {
          for (const name of listing.variables) this.#individuals!.add(name);
          return this.#operator(listing.pattern, demand);
        }
        const input = this.#pattern(pattern.pattern, below);
        return filter(
          input,
          pattern.conditions.map((condition) => this.#computation(condition, input, graph)),
        );
      }
      case 'extend':
        return this.#extend(pattern, demand);
      case 'select':
        return { ...this.select(pattern, graph, { isSet: demand.isSet }), size: 'open' };
      case 'group':
        return this.#group(pattern, graph);
      case 'graph':
        return this.#graph(pattern, demand);
      case 'describe':
        return this.#around.describe!(pattern, () =>
          this.#pattern(pattern.pattern, { needed: scopeOf(pattern.pattern), isSet: true, graph }),
        );
      default: {
        const input = this.#pattern(pattern.pattern, {
          ...below,
          needed: below.needed.union(mentionedBy(pattern.right)),
        });
        const outer = demand.outer && !isClosed(pattern.right, variablesOf(demand.outer)) ? demand.outer : undefined;
        const shared = variablesOf(input);
        if (pattern.kind === 'minus') {
          const right = this.#pattern(pattern.right, { needed: shared, isSet: true, graph, outer });
          return {
            kind: 'minus',
            input,
            right,
            overlap: [...scopeOf(pattern.pattern).intersection(scopeOf(pattern.right))],
          };
        }
        const right = this.#pattern(pattern.right, { ...below, needed: shared.union(below.needed), outer });
        const conditions = pattern.conditions.map((one) => this.#computation(one, union([input, right]), graph));
        return { kind: 'leftJoin', input, right, conditions };
      }
    }
  }

  #bgp(written: Bgp, demand: Demand): Plan {
    const { needed, isSet, graph } = demand;
    const [{ bindings }, { theory }] = [this.#around, this.#context];
    const ofNames = graph.hasEqualNames ? comparisonsOfNames(written, theory) : [];
    const later = ofNames.filter(({ operator }) => !this.#individuals || operator === '!=');
    if (later.length > 0) {
      const rest = { ...written, comparisons: written.comparisons.filter((one) => !later.includes(one)) };
      return this.#operator(
        filtered(
          rest,
          later.map(({ operator, left, right }) => call(operator, left, right)),
        ),
        demand,
      );
    }
    const matches = this.#spelled(
      new Patterns(this.#context, graph).match(withBindings(written, bindings), needed, isSet),
      isSet,
    );
    const plan =
      graph.hasEqualNames && !this.#individuals
        ? withNames(matches, individualVariables(written, theory), 'all')
        : matches;
    const given = [...scopeOf(written).intersection(needed)].filter((name) => bindings.has(name));
    return given.length > 0 ? join([values(given, [given.map((name) => bindings.get(name))]), plan]) : plan;
  }

  #spelled(plan: Plan, isSet: boolean): Plan {
    const { dataset, byTerm } = this.#context;
    if (!dataset.mapped || !dataset.forms) return plan;
    return withMappedSpellings(plan, (name) => this.#context.isSpelled(name), !isSet && !byTerm);
  }

  #values({ variables, rows }: Values): Plan {
    const given = variables.map((name) => this.#around.bindings.get(name));
    const agreeing = rows.filter((row) =>
      row.every((term, at) => !term || !given[at] || termKey(term) === termKey(given[at])),
    );
    return values(
      variables,
      agreeing.map((row) => row.map((term, at) => term ?? given[at]).map((term) => term && this.#constant(term))),
    );
  }

  /** A run of them shares its steps. */
  #extend(last: Pattern, demand: Demand): Plan {
    const run: { variable: string; expression: Expression }[] = [];
    let below = last;
    for (; below.kind === 'extend'; below = below.pattern) run.unshift(below);
    const expressions = run.map(({ expression }) => expression);
    const input = this.#pattern(below, {
      ...demand,
      needed: demand.needed.union(variablesIn(expressions)),
      isSet: demand.isSet && !expressions.some(isVolatile),
    });
    const assignments: Assignment[] = [];
    for (const { variable: name, expression } of run) {
      const sofar: Plan = { kind: 'extend', input, assignments: [...assignments] };
      assignments.push({ variable: name, expression: this.#computation(expression, sofar, demand.graph) });
    }
    const assigned = run.map(({ variable: name }) => name);
    const individuals = demand.graph.hasEqualNames ? assigned.filter((name) => this.#individuals?.has(name)) : [];
    return withNames({ kind: 'extend', input, assignments }, individuals, 'one');
  }

  /** An aggregate sees all the written variables, so each of them stands for a named term. An individual counts once. */
  #group({ pattern, keys, aggregates }: Group, graph: Graph): Plan {
    const needed = new Set([...[...scopeOf(pattern)].filter(isWritten), ...keys]);
    const over = (input: Plan, by: Iterable<string>): Plan => ({
      kind: 'group',
      input,
      keys: [...by],
      aggregates: aggregates.map((one) => ({
        ...one,
        argument: one.argument && this.#computation(one.argument, input, graph),
      })),
    });
    const outside = this.#individuals;
    if (graph.hasEqualNames) this.#individuals ??= individualVariables(pattern, this.#context.theory);
    const input = this.#pattern(pattern, { needed, isSet: false, graph });
    this.#individuals = outside;
    const groups = over(input, including(keys, graph));
    if (keys.length > 0 || !graph.variable) return groups;
    // Without keys, even a graph with no solution has a group.
    const names = [graph.variable];
    const empty: Plan = { kind: 'minus', input: graph.names, right: project(input, new Set(names)), overlap: names };
    return union([groups, join([empty, over(union([]), [])])]);
  }

  /** The pattern does not see the variable that names its graph. */
  #graph({ name: written, pattern }: Extract<Pattern, { kind: 'graph' }>, demand: Demand): Plan {
    const context = this.#context;
    const { bindings, namedGraphs } = this.#around;
    const name = (written.kind === 'variable' && bindings.get(written.name)) || written;
    const needed = new Set([...demand.needed, ...namesOf([written])]);
    const inside = (graph: Graph): Plan => this.#pattern(pattern, { ...demand, needed, graph });
    let plan: Plan;
    if (name.kind === 'variable') {
      const own = context.fresh();
      plan = extend(inside(new AssertedGraph(context, { keys: namedGraphs, variable: own.name })), name.name, own);
    } else {
      plan = join([
        graphNames(context, namedGraphs, name),
        inside(new AssertedGraph(context, { keys: [termKey(name)] })),
      ]);
      if (written.kind === 'variable') plan = extend(plan, written.name, name);
    }
    return join([plan, demand.graph.names]);
  }

  /** Where the query goes by value, a constant has no spelling either. */
  #constant(term: Term): Term {
    return this.#context.dataset.forms ? term : { ...term };
  }

  #computation(expression: Expression, from: Plan, graph: Graph): Computation {
    if (expression.kind === 'call')
      return { ...expression, args: expression.args.map((one) => this.#computation(one, from, graph)) };
    if (expression.kind === 'variable')
      return (
        (!variablesOf(from).has(expression.name) && this.#around.bindings.get(expression.name)) ||
        variable(expression.name)
      );
    if (expression.kind !== 'exists') return this.#constant(expression);
    const { pattern } = expression;
    const needed = variablesOf(from).intersection(including(mentionedBy(pattern), graph));
    const shared = [...needed];
    if (isClosed(pattern, needed))
      return { kind: 'exists', shared, plan: this.#pattern(pattern, { needed, isSet: true, graph }) };
    const identity = this.#context.fresh().name;
    const outer: Plan = { kind: 'outer', identity, variables: shared };
    return { kind: 'exists', shared, identity, plan: this.#pattern(pattern, { needed, isSet: true, graph, outer }) };
  }
}
