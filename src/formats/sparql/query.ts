// From the syntax tree to the algebra, as in section 18.2 of SPARQL 1.1 Query.
import type * as Tree from '@traqula/rules-sparql-1-1';
import { Budget } from '../../logic/budget.ts';
import { memo } from '../../logic/collections.ts';
import { variable } from '../../logic/queries.ts';
import {
  type Aggregate,
  type DatasetOptions,
  type Describe,
  type Expression,
  filtered,
  isWritten,
  namesOf,
  type Pattern,
  scopeOf,
  type Select,
  selecting,
  type SparqlQuery,
  type Values,
} from '../../logic/sparql.ts';
import { type Iri, named } from '../../logic/terms.ts';
import { readConditions, readExpression, type Surroundings } from './expressions.ts';
import { Fault, offsetOf, unsupported } from './fault.ts';
import { blankNodesIn, readLiteral, readTemplate, readTriples, refuseIllTyped } from './triples.ts';

const MAX_OPERATORS = 200;

/** The basic graph patterns of a join are one, so that they share their unnamed individuals. */
function joined(patterns: readonly Pattern[]): Pattern {
  const all = patterns.flatMap((pattern) => (pattern.kind === 'join' ? pattern.parts : [pattern]));
  const first = all.findIndex(({ kind }) => kind === 'bgp');
  const triples = all.flatMap((part) => (part.kind === 'bgp' ? part.triples : []));
  const bgp: Pattern = { kind: 'bgp', triples, comparisons: [] };
  const parts = all.flatMap((part, at): Pattern[] =>
    part.kind !== 'bgp' ? [part] : at === first && triples.length > 0 ? [bgp] : [],
  );
  return parts.length > 1 ? { kind: 'join', parts } : (parts[0] ?? bgp);
}

function readValues(node: Tree.PatternValues): Values {
  const variables = node.variables.map(({ value }) => value);
  if (new Set(variables).size < variables.length)
    throw new Fault('SYNTAX_ERROR', 'VALUES lists a variable twice.', offsetOf(node));
  const rows = node.values.map((row) =>
    variables
      .map((name) => row[name])
      .map((cell) => cell && (cell.subType === 'literal' ? readLiteral(cell) : named(cell.value))),
  );
  return { kind: 'values', variables, rows };
}

const hasAggregate = (node: Tree.Expression): boolean => {
  const pending = [node];
  for (let next; (next = pending.pop());) {
    if (next.subType === 'aggregate') return true;
    if (next.subType === 'operation' || next.subType === 'functionCall') pending.push(...next.args);
  }
  return false;
};

export interface Leniency {
  readonly takesIllTyped?: boolean;
  /** Stored constraints may have a blank node's label in two basic graph patterns. */
  readonly sharesLabels?: boolean;
}

const nameOf = (node: Tree.TermIri | Tree.TermVariable): Describe['resources'][number] =>
  node.subType === 'variable' ? variable(node.value) : named(node.value);

class Reader {
  readonly #budget = new Budget(
    MAX_OPERATORS,
    `A SPARQL query may have ${MAX_OPERATORS} of OPTIONAL, MINUS, BIND and AS.`,
  );
  readonly #plain: Surroundings;
  /** The basic graph pattern that each blank node stands in, if that is checked. */
  readonly #labels: Map<string, symbol> | undefined;
  #made = 0;

  constructor(base: Iri, sharesLabels = false) {
    this.#plain = { base, group: (group) => this.filteredGroup(group.patterns) };
    this.#labels = sharesLabels ? undefined : new Map();
  }

  /** `variables` are the selected ones of a form that has no SELECT clause. */
  select(query: Tree.Query, variables?: readonly string[]): Select {
    const { group, having, order, limitOffset } = query.solutionModifiers;
    const items = query.subType === 'select' ? query.variables : [];
    const aliases = items.flatMap((item) => (item.type === 'pattern' ? item : []));
    const orderings = order?.orderDefs ?? [];
    const expressions = [...aliases, ...orderings].map(({ expression }) => expression);
    const isGrouped = !!group || [...expressions, ...(having?.having ?? [])].some(hasAggregate);

    let pattern = this.filteredGroup(query.where?.patterns ?? []);
    const values = query.values && readValues(query.values);
    const visible = new Set(values?.variables);
    const aggregates: Aggregate[] = [];
    const matched = scopeOf(pattern);
    if (isGrouped) {
      const keys = new Set<string>();
      for (const key of group?.groupings ?? []) {
        const [name, expression] = 'variable' in key ? [key.variable, key.value] : [undefined, key];
        if (!name && expression.subType === 'variable') keys.add(expression.value);
        else {
          const target = name?.value ?? this.#fresh();
          pattern = this.#extend(pattern, target, readExpression(expression, this.#plain), name);
          keys.add(target);
        }
      }
      for (const key of keys) visible.add(key);
      pattern = { kind: 'group', pattern, keys: [...keys], aggregates };
    }

    const known = new Map<string, Expression>();
    const aggregated = (aggregate: Omit<Aggregate, 'variable'>): Expression =>
      memo(known, JSON.stringify(aggregate), () => {
        aggregates.push({ ...aggregate, variable: this.#fresh() });
        return variable(aggregates.at(-1)!.variable);
      });
    const after = (ungrouped: (node: Tree.TermVariable) => Expression): Surroundings => ({
      ...this.#plain,
      aggregate: (node) => aggregated(this.#aggregate(node)),
      variable: (node) => (!isGrouped || visible.has(node.value) ? variable(node.value) : ungrouped(node)),
    });
    const sampled = after((node) => {
      if (aliases.some((alias) => alias.variable.value === node.value))
        throw unsupported(`HAVING on the selected ?${node.value}, in place of its expression,`, node);
      return aggregated({ name: 'SAMPLE', distinct: false, argument: variable(node.value), separator: '' });
    });
    const strict = after((node) => {
      // No pattern has it, so it can only get a value from the request's bindings.
      if (!matched.has(node.value)) return variable(node.value);
      throw new Fault('SYNTAX_ERROR', `?${node.value} is neither in GROUP BY nor inside an aggregate.`, offsetOf(node));
    });

    // All aggregates must be known before anything asks what the group binds.
    const conditions = (having?.having ?? []).flatMap((condition) => readConditions(condition, sampled));
    const selected = items.map((item) => {
      if (item.type === 'wildcard') {
        if (!isGrouped) return undefined;
        throw new Fault('SYNTAX_ERROR', 'A query that aggregates cannot select *.', offsetOf(item));
      }
      const [name, node] = item.type === 'term' ? [item, item] : [item.variable, item.expression];
      const expression = readExpression(node, strict);
      visible.add(name.value);
      return { name, expression: item.type === 'term' ? undefined : expression };
    });
    const sorts = orderings.map(({ expression, descending }) => ({
      expression: readExpression(expression, sampled),
      descending,
    }));

    pattern = filtered(pattern, conditions);
    if (values) pattern = { kind: 'join', parts: [pattern, values] };
    const all = [...scopeOf(pattern)].filter(isWritten);
    for (const item of selected)
      if (item?.expression) pattern = this.#extend(pattern, item.name.value, item.expression, item.name);
    const count = (number: number): number => Math.min(number, Number.MAX_SAFE_INTEGER);
    return {
      kind: 'select',
      pattern,
      variables: [...new Set(variables ?? (selected[0] ? selected.map((item) => item!.name.value) : all))],
      distinct: query.subType === 'select' && !!(query.distinct ?? query.reduced),
      order: sorts,
      offset: count(limitOffset?.offset ?? 0),
      limit: limitOffset?.limit === undefined ? undefined : count(limitOffset.limit),
    };
  }

  #fresh(): string {
    return `#made${this.#made++}`;
  }

  #aggregate(node: Tree.ExpressionAggregate): Omit<Aggregate, 'variable'> {
    const [argument] = node.expression;
    return {
      name: node.aggregation.toUpperCase() as Aggregate['name'],
      distinct: node.distinct,
      argument: argument.type === 'wildcard' ? undefined : readExpression(argument, this.#plain),
      separator: ('separator' in node ? node.separator : undefined) ?? ' ',
    };
  }

  #extend(pattern: Pattern, name: string, expression: Expression, node: Tree.TermVariable | undefined): Pattern {
    this.#budget.spend();
    if (node && scopeOf(pattern).has(name))
      throw new Fault('SYNTAX_ERROR', `?${name} is in use already, so AS cannot bind it.`, offsetOf(node));
    return { kind: 'extend', pattern, variable: name, expression };
  }

  filteredGroup(nodes: readonly Tree.Pattern[]): Pattern {
    return filtered(...this.#group(nodes));
  }

  /** A FILTER holds for its whole group, wherever it stands. */
  #group(nodes: readonly Tree.Pattern[]): [Pattern, Expression[]] {
    let parts: Pattern[] = [];
    let conditions: Expression[] = [];
    let bgp = Symbol();
    for (const node of nodes) {
      if (node.subType === 'bgp') this.#noteLabels(node, bgp);
      else if (node.subType !== 'filter') bgp = Symbol();
      if (node.subType === 'filter') conditions = conditions.concat(readConditions(node.expression, this.#plain));
      else if (node.subType === 'bind') {
        const expression = readExpression(node.expression, this.#plain);
        parts = [this.#extend(joined(parts), node.variable.value, expression, node.variable)];
      } else if (node.subType === 'optional') {
        this.#budget.spend();
        const [right, own] = this.#group(node.patterns);
        parts = [{ kind: 'optional', pattern: joined(parts), right, conditions: own }];
      } else if (node.subType === 'minus') {
        this.#budget.spend();
        parts = [{ kind: 'minus', pattern: joined(parts), right: this.filteredGroup(node.patterns) }];
      } else parts.push(this.#operand(node));
    }
    return [joined(parts), conditions];
  }

  #noteLabels(node: Tree.PatternBgp, bgp: symbol): void {
    if (!this.#labels) return;
    for (const blank of blankNodesIn(node))
      if (memo(this.#labels, blank.label, () => bgp) !== bgp)
        throw new Fault(
          'SYNTAX_ERROR',
          `_:${blank.label.replace(/^e_/, '')} stands in another basic graph pattern already. Use a variable.`,
          offsetOf(blank),
        );
  }

  #operand(node: Tree.Pattern): Pattern {
    switch (node.subType) {
      case 'bgp':
        return { kind: 'bgp', triples: readTriples(node), comparisons: [] };
      case 'group':
        return this.filteredGroup(node.patterns);
      case 'union': {
        const branches = node.patterns.map((branch) => this.#operand(branch));
        return { kind: 'union', parts: branches.flatMap((one) => (one.kind === 'union' ? one.parts : [one])) };
      }
      case 'graph':
        return { kind: 'graph', name: nameOf(node.name), pattern: this.filteredGroup(node.patterns) };
      case 'values':
        return readValues(node);
      case 'select':
        return this.select(node);
      default:
        throw unsupported(node.subType.toUpperCase(), node);
    }
  }
}

/** `base` is for the function IRI. */
export const readPattern = (group: Tree.PatternGroup, base: Iri): Pattern =>
  new Reader(base).filteredGroup(group.patterns);

export function readDataset({ clauses }: Tree.DatasetClauses): DatasetOptions {
  const graphs = (kind: 'default' | 'named'): Iri[] =>
    clauses.flatMap(({ clauseType, value }) => (clauseType === kind ? value.value : []));
  return clauses.length > 0 ? { defaultGraphs: graphs('default'), namedGraphs: graphs('named') } : {};
}

const TRIPLE = ['subject', 'predicate', 'object'] as const;

function readDescribe(tree: Tree.QueryDescribe, reader: Reader): SparqlQuery {
  const given = tree.variables.flatMap((node) => (node.type === 'wildcard' ? [] : nameOf(node)));
  const pattern = reader.select(tree, given.length > 0 ? namesOf(given) : undefined);
  const resources = given.length > 0 ? given : pattern.variables.map(variable);
  return {
    form: 'CONSTRUCT',
    template: [[variable(TRIPLE[0]), variable(TRIPLE[1]), variable(TRIPLE[2])]],
    select: selecting({ kind: 'describe', pattern, resources, variables: TRIPLE }, TRIPLE),
  };
}

function readForm(tree: Tree.Query, reader: Reader): SparqlQuery {
  switch (tree.subType) {
    case 'describe':
      return readDescribe(tree, reader);
    case 'select':
      return { form: 'SELECT', select: reader.select(tree) };
    case 'ask':
      // Only OFFSET can tell one solution from several.
      return { form: 'ASK', select: reader.select(tree, tree.solutionModifiers.limitOffset?.offset ? undefined : []) };
    case 'construct': {
      const template = readTemplate(tree.template);
      return { form: 'CONSTRUCT', template, select: reader.select(tree, namesOf(template.flat()).filter(isWritten)) };
    }
  }
}

export function readQuery(
  tree: Tree.SparqlQuery,
  base: Iri,
  { takesIllTyped, sharesLabels }: Leniency = {},
): SparqlQuery {
  if (tree.type === 'update') {
    const operation = tree.updates[0]?.operation;
    if (operation) throw unsupported('An update', operation);
    throw new Fault('SYNTAX_ERROR', 'Expected SELECT, ASK, CONSTRUCT or DESCRIBE, but the query ends.', Infinity);
  }
  if (!takesIllTyped) refuseIllTyped(tree);
  const reader = new Reader(
    tree.context.findLast(({ subType }) => subType === 'base')?.value.value ?? base,
    sharesLabels,
  );
  return { ...readForm(tree, reader), dataset: readDataset(tree.datasets) };
}
