import {
  arithmetic,
  decimalIf,
  EXACT,
  isDecimal,
  mayFloat,
  numberOf,
  operand,
  precisionOf,
} from '../expressions/arithmetic.ts';
import { fixedOf, LIMB } from '../expressions/decimals.ts';
import { sortKey } from '../expressions/order.ts';
import { Row, type Value } from '../expressions/row.ts';
import { lexicalOf } from '../expressions/strings.ts';
import { cellOf, type Evaluation } from './evaluation.ts';
import type { Aggregate, Group } from './plan.ts';
import {
  type Cell,
  cellsOf,
  mapCells,
  partsOf,
  relation,
  type Relation,
  relationOf,
  selectList,
  UNBOUND,
} from './relations.ts';

/** Computes an SQL aggregate over each group, and gives its column in the table of groups. */
type Fold = (sql: string) => string;

/** `taken` is the FILTER clause that leaves out repeats. */
function sum(row: Row, value: Value, taken: string, fold: Fold): (groups: Row) => Value {
  const precision = precisionOf(row, value);
  const { whole, fraction } = fixedOf(row, value);
  const widest = fold(`iif(count(${precision}) = count(*), coalesce(max(${precision}), ${EXACT}), NULL)`);
  // Halves are added up apart, so that no sum overflows.
  const [a, b, c, d] = [whole, fraction].flatMap((part) =>
    ['/', '%'].map((half) =>
      fold(`iif(count(${whole}) = count(*), coalesce(sum(${part} ${half} ${LIMB})${taken}, 0), NULL)`),
    ),
  );
  const exact = { whole: `${a} * ${LIMB} + ${b} + ${c} / ${LIMB}`, fraction: `${c} % ${LIMB} * ${LIMB} + ${d}` };
  const hasDecimal = fold(`max(${isDecimal(value)})`);
  if (!mayFloat(value)) return (groups) => decimalIf(groups, hasDecimal, numberOf(groups, widest, exact));
  const real = operand(row, value, precision);
  const total = fold(`iif(count(${real}) = count(*), total(${real})${taken}, NULL)`);
  return (groups) => decimalIf(groups, hasDecimal, numberOf(groups, widest, exact, total));
}

/** The value with the least or greatest `text`, which ends in its key after a tab. */
function best(value: Value, text: string, pick: Fold): (groups: Row) => Value {
  const found = pick(text);
  const spelled = value.written && pick(`${text} || char(1) || coalesce(${value.written}, '')`);
  return (groups) => ({
    ...groups.term(`substr(${found}, instr(${found}, char(9)) + 1)`),
    types: value.types,
    written:
      spelled &&
      groups.let(
        `iif(instr(${spelled}, ${found} || char(1)) = 1, nullif(substr(${spelled}, length(${found}) + 2), ''), NULL)`,
      ),
  });
}

/** An error or an unbound variable in the group makes each an error, except COUNT and SAMPLE, which skip it. */
function aggregate(
  row: Row,
  { name, separator }: Aggregate,
  value: Value,
  taken: string,
  fold: Fold,
): (groups: Row) => Value {
  const count = (): string => fold(`count(${cellOf(value).sql})${taken}`);
  const unlessError = (sql: string, input: string): string => fold(`iif(count(${input}) = count(*), ${sql}, NULL)`);
  switch (name) {
    case 'COUNT': {
      const number = count();
      return (groups) => groups.integer(number);
    }
    case 'SAMPLE':
      return best(value, `char(9) || ${value.key}`, (text) => fold(`min(${text})`));
    case 'MIN':
    case 'MAX':
      return best(value, sortKey(row, value, true), (text) => unlessError(`${name.toLowerCase()}(${text})`, value.key));
    case 'GROUP_CONCAT': {
      const text = lexicalOf(row, value);
      const joined = unlessError(`coalesce(group_concat(${text}, ${row.tables.text(separator)})${taken}, '')`, text);
      return (groups) => groups.typed('', joined);
    }
    case 'SUM':
      return sum(row, value, taken, fold);
    case 'AVG': {
      const [total, number] = [sum(row, value, taken, fold), count()];
      return (groups) => {
        const mean = arithmetic(groups, '/', total(groups), groups.integer(`max(${number}, 1)`));
        return decimalIf(groups, `${number} > 0`, mean);
      };
    }
  }
}

/** Unless `byTerm`, the spellings of a value are one key, and count once under DISTINCT. */
export function grouped(evaluation: Evaluation, { keys, aggregates }: Group, byTerm: boolean): Relation {
  const { row, cells } = evaluation;
  const { tables } = row;
  const identityOf = (cell: Cell): string[] => (byTerm ? partsOf(cell) : [cell.sql]);
  const present = new Map([...cells].filter(([name]) => keys.includes(name)));
  const by = [...present.values()].flatMap(identityOf);
  const named = mapCells(present, (cell) => ({ ...cell, spelling: cell.spelling && `min(${cell.spelling})` }));
  const folds = new Map(named).set(tables.freshVariable(), { ...UNBOUND, sql: 'count(*)' });
  const fold: Fold = (sql) => {
    const name = tables.freshVariable();
    folds.set(name, { ...UNBOUND, sql });
    return `r.${tables.column(name)}`;
  };
  const finishers = aggregates.map((one): ((groups: Row) => Value) => {
    const value = one.argument && evaluation.value(one.argument);
    const identity = value ? identityOf(cellOf(value)) : [...cells.values()].flatMap(identityOf);
    if (one.name === 'COUNT' && (one.distinct ? value && identity.length === 1 : !value)) {
      const number = fold(value ? `count(DISTINCT ${identity[0]})` : 'count(*)');
      return (groups) => groups.integer(number);
    }
    const isFirst = row.let(`row_number() OVER (PARTITION BY ${[...by, ...identity].join(', ') || "''"}) = 1`);
    return aggregate(row, one, value ?? row.boolean('1'), one.distinct ? ` FILTER (WHERE ${isFirst})` : '', fold);
  });
  const grouping = keys.length === 0 ? '' : `GROUP BY ${by.join(', ') || "''"}`;
  const table = tables.stream(row.select(selectList(tables, folds), grouping));
  const [groups, result] = [new Row(tables, table), cellsOf(relationOf(tables, table, named))];
  for (const [at, { variable, name }] of aggregates.entries())
    result.set(variable, { ...cellOf(finishers[at]!(groups)), isBound: name === 'COUNT' });
  return relation(tables, result, (list) => groups.select(list));
}
