// From a plan to a chain of common tables. What one operand has found restricts the scans of the next.
import { chain } from '../core/statement.ts';
import type { Tables } from '../core/tables.ts';
import type { Distinctness } from '../expressions/order.ts';
import { grouped } from './aggregates.ts';
import { closure } from './closure.ts';
import { cellOf, Evaluation, type Evaluator } from './evaluation.ts';
import { ordered, projected, sliced, withoutRepeats } from './modifiers.ts';
import { domainsBelow, withOtherNames } from './names.ts';
import {
  type Assignment,
  type Computation,
  type Exists,
  type Join,
  type Plan,
  SIZES,
  variablesOf,
  variablesOfAll,
} from './plan.ts';
import {
  type Cell,
  cellsOf,
  type Domains,
  domainsOf,
  encoded,
  hasPartner,
  joinTwo,
  mapCells,
  matching,
  merged,
  partsOf,
  relation,
  type Relation,
  same,
  tupleOf,
  UNBOUND,
  unite,
} from './relations.ts';
import { bound, listed, lookedUp, quads, scanned, withSpelling } from './scans.ts';

const NO_DOMAINS: Domains = new Map();

const restricted = (domains: Domains, names: ReadonlySet<string>): Domains =>
  new Map([...domains].filter(([name]) => names.has(name)));

function sizeOf(plan: Plan): number {
  if (plan.size) return SIZES.indexOf(plan.size);
  if (plan.kind === 'project' || plan.kind === 'distinct') return sizeOf(plan.input);
  return SIZES.indexOf(plan.kind === 'values' || plan.kind === 'outer' ? 'listed' : 'open');
}

const hasExists = (one: Computation): boolean =>
  one.kind === 'exists' || (one.kind === 'call' && one.args.some(hasExists));

export class PlanEmitter implements Evaluator {
  readonly tables: Tables;
  readonly byTerm: boolean;
  readonly distinctness: Distinctness;
  /** For each EXISTS that is being written, the solutions to put in for its variables. */
  readonly #outer = new Map<string, Relation>();

  constructor(tables: Tables, byTerm: boolean, distinctness: Distinctness) {
    this.tables = tables;
    this.byTerm = byTerm;
    this.distinctness = distinctness;
  }

  emit(plan: Plan, known = NO_DOMAINS): Relation {
    const { tables } = this;
    const domains = restricted(known, variablesOf(plan));
    switch (plan.kind) {
      case 'scan':
        return scanned(tables, plan, domains);
      case 'quads':
        return quads(this, plan, domains);
      case 'values':
        return listed(tables, plan);
      case 'table':
        return matching(
          this,
          tables.stream(plan.select(tables)),
          plan.terms.map((term, at) => [term, bound(`c${at}`, 'key', [])]),
        );
      case 'outer':
        return this.#outer.get(plan.identity)!;
      case 'lookup':
        return lookedUp(tables, this.emit(plan.input), plan);
      case 'spelling':
        return withSpelling(tables, this.emit(plan.input, domains), plan);
      case 'names':
        return withOtherNames(tables, this.emit(plan.input, domainsBelow(tables, plan, domains)), plan);
      case 'closure':
        return closure(this, plan, domains, (step) => this.emit(step));
      case 'join':
        return this.#join(plan, domains);
      case 'union':
        return unite(
          tables,
          plan.parts.map((part) => this.emit(part, domains)),
        );
      case 'leftJoin': {
        const left = this.emit(plan.input, domains);
        return this.#leftJoin(left, this.emit(plan.right, domainsOf(left)), plan.conditions);
      }
      case 'minus': {
        const left = this.emit(plan.input, domains);
        return this.#unmatched(left, this.emit(plan.right, domainsOf(left)), plan.overlap);
      }
      case 'fillIn': {
        const left = this.emit(plan.input, domains);
        return unite(tables, [
          left,
          this.#unmatched(this.emit(plan.right, domains), projected(left, variablesOf(plan), true)),
        ]);
      }
      case 'filter': {
        const evaluation = new Evaluation(this, this.emit(plan.input, domains));
        const condition = evaluation.holds(plan.conditions);
        return relation(tables, evaluation.cells, (list) => evaluation.row.select(list, `WHERE ${condition}`));
      }
      case 'extend': {
        const copied = plan.assignments.flatMap(({ variable, expression }) =>
          expression.kind === 'variable' && domains.has(variable)
            ? [[expression.name, domains.get(variable)!] as const]
            : [],
        );
        return this.#extend(this.emit(plan.input, new Map([...copied, ...domains])), plan.assignments);
      }
      case 'group':
        return grouped(
          new Evaluation(this, this.emit(plan.input, restricted(domains, new Set(plan.keys)))),
          plan,
          this.byTerm,
        );
      case 'order':
        return ordered(new Evaluation(this, this.emit(plan.input, domains)), plan);
      case 'project':
        return projected(this.emit(plan.input, domains), plan.kept, plan.dropsSpellings);
      case 'distinct':
        return withoutRepeats(tables, this.emit(plan.input, domains), plan.byValue);
      case 'slice':
        return sliced(tables, this.emit(plan.input), plan);
    }
  }

  exists(from: Relation, { plan, shared, identity }: Exists): string {
    const { tables } = this;
    const own = projected(from, new Set(shared));
    if (!identity) return hasPartner(this, own, this.emit(plan, domainsOf(own)));
    const cells = cellsOf(own);
    const tuple = tupleOf([...cells.values()].flatMap(partsOf));
    cells.set(identity, bound(tuple, 'key', []));
    this.#outer.set(
      identity,
      relation(tables, cells, (list) => `SELECT DISTINCT ${list} FROM ${from.table} r`),
    );
    const found = this.emit(plan);
    return `${tuple} IN (SELECT ${found.cells.get(identity)!.sql} FROM ${found.table})`;
  }

  /** Small parts first, then those that they lead to, which start from their values. */
  #join({ parts, kept, isSet }: Join, domains: Domains): Relation {
    const left = parts.toSorted((a, b) => sizeOf(a) - sizeOf(b));
    const { estimate } = this.tables.emitter;
    let result: Relation | undefined;
    for (let product = 1; left.length > 0;) {
      const known = new Map([...domains, ...(result ? domainsOf(result) : [])]);
      const linked = left.findIndex((part) => !variablesOf(part).isDisjointFrom(result?.cells ?? known));
      const [next] = left.splice(Math.max(linked, 0), 1) as [Plan];
      const before = estimate.answers;
      const rows = this.emit(next, known);
      // Groups of atoms that share no variable are multiplied out. Of any other join, the size is unknown.
      product = SIZES[sizeOf(next)] === 'atoms' && linked < 0 ? product * (estimate.answers - before) : 1;
      estimate.cost += product;
      const joined: Relation = result ? joinTwo(this, result, rows) : { ...rows, order: undefined };
      result = projected(joined, kept.union(variablesOfAll(left)));
      if (isSet && result.cells.size < joined.cells.size) result = withoutRepeats(this.tables, result);
    }
    return result!;
  }

  #unmatched(left: Relation, right: Relation, overlap?: readonly string[]): Relation {
    const condition = hasPartner(this, left, right, overlap);
    return relation(this.tables, cellsOf(left), (list) => `SELECT ${list} FROM ${left.table} r WHERE NOT ${condition}`);
  }

  #extend(from: Relation, assignments: readonly Assignment[]): Relation {
    const evaluation = new Evaluation(this, from);
    const { row, cells } = evaluation;
    const tests: string[] = [];
    for (const [at, { variable: name, expression }] of assignments.entries()) {
      if (at > 0 && hasExists(expression))
        return this.#extend(this.#extend(from, assignments.slice(0, at)), assignments.slice(at));
      const value = evaluation.value(expression);
      const cell = (expression.kind === 'variable' && cells.get(expression.name)) || cellOf(value);
      const earlier = cells.get(name);
      if (earlier) tests.push(`coalesce(${same(this, earlier, cell)}, 1)`);
      if (earlier) evaluation.assign(name, merged(this.tables, earlier, cell, false));
      else evaluation.assign(name, cell, value);
    }
    return relation(this.tables, cells, (list) => row.select(list, `WHERE ${chain('AND', tests)}`));
  }

  /** A left row stays as it is if no partner meets the conditions. Windows tell, so that `left` is read once. */
  #leftJoin(left: Relation, right: Relation, conditions: readonly Computation[]): Relation {
    const { tables } = this;
    if (conditions.length === 0) return joinTwo(this, left, right, true);
    const widened = (from: Relation, more: readonly (readonly [string, Cell])[]): Relation =>
      relation(tables, new Map([...cellsOf(from), ...more]), (list) => `SELECT ${list} FROM ${from.table} r`);
    const [number, marker] = [tables.freshVariable(), tables.freshVariable()];
    const open = [...cellsOf(left)].filter(([name, { isBound }]) => !isBound && right.cells.has(name));
    const copies = new Map(open.map(([name]) => [name, tables.freshVariable()]));
    const pairs = joinTwo(
      this,
      widened(left, [
        [number, bound('row_number() OVER ()', 'number', [])],
        ...open.map(([name, cell]) => [copies.get(name)!, cell] as const),
      ]),
      widened(right, [[marker, bound('1', 'number', [])]]),
      true,
    );

    const evaluation = new Evaluation(this, pairs);
    const { row, cells } = evaluation;
    const meets = row.let(`coalesce(${cells.get(marker)!.sql} AND ${evaluation.holds(conditions)}, 0)`);
    const isFirst = row.let(`row_number() OVER (PARTITION BY ${cells.get(number)!.sql} ORDER BY ${meets} DESC) = 1`);
    const own = new Map([...cells].filter(([name]) => left.cells.has(name) || right.cells.has(name)));
    const result = mapCells(own, (cell, name) => {
      if (left.cells.has(name) && !copies.has(name)) return cell;
      const alone = cells.get(copies.get(name) ?? '') ?? UNBOUND;
      return {
        ...cell,
        sql: `iif(${meets}, ${cell.sql}, ${encoded(tables, alone, cell.encoding)})`,
        spelling: cell.spelling && `iif(${meets}, ${cell.spelling}, ${alone.spelling ?? 'NULL'})`,
      };
    });
    return relation(tables, result, (list) => row.select(list, `WHERE ${meets} OR ${isFirst}`));
  }
}
