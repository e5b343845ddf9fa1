import type { Node } from 'sql-parser-cst';
import type { Selection } from '../../logic/mappings.ts';
import { quotedName } from '../../sql/core/statement.ts';
import { type TableCatalogue, tableTokens } from './access.ts';
import { nodesIn } from './syntax.ts';
import { fold, nameOf, render, spelling, type Token } from './tokens.ts';

const DETERMINISTIC = new Set(
  (
    'abs ceil ceiling char coalesce concat concat_ws exp floor format glob hex ifnull iif instr json json_array_length ' +
    'json_extract json_type json_valid length like likelihood likely ln log log10 log2 lower ltrim max min mod nullif ' +
    'octet_length pow power printf quote replace round rtrim sign sqrt substr substring trim trunc typeof unhex ' +
    'unicode unlikely upper'
  ).split(' '),
);
/** How many arguments each needs so as not to read the clock. */
const DATE_FUNCTIONS = new Map(
  Object.entries({ date: 1, time: 1, datetime: 1, julianday: 1, unixepoch: 1, strftime: 2 }),
);
const CLOCK = /^'(?:now|localtime|utc|subsec|subsecond)'$/i;
const CLAUSES = new Set(['select_clause', 'from_clause', 'where_clause', 'order_by_clause']);

type ColumnOf = (node: Node) => string | undefined;

const within = (tokens: readonly Token[], { range }: Node): Token[] =>
  tokens.filter(({ start, end }) => start >= range![0] && end <= range![1]);

const unqualified = (node: Node): Node => (node.type === 'member_expr' ? node.property : node);
const unaliased = (node: Node): Node => (node.type === 'alias' ? node.expr : node);

function isDeterministic(call: Node & { type: 'func_call' }, tokens: readonly Token[]): boolean {
  if (call.name.type !== 'identifier') return false;
  const name = fold(call.name.name);
  const needed = DATE_FUNCTIONS.get(name);
  if (needed === undefined) return DETERMINISTIC.has(name);
  const count = call.args?.expr.args.items.length ?? 0;
  return count >= needed && !within(tokens, call).some(({ text }) => CLOCK.test(text));
}

/** The condition with each column as the table spells it, unless it depends on more than the row. */
function rowCondition(condition: Node, source: readonly Token[], columnOf: ColumnOf): string | undefined {
  let tokens = within(source, condition);
  if (tableTokens(tokens).length > 0 || tokens.some((token) => ['select', 'values'].includes(spelling(token))))
    return undefined;
  const others = new Set<Node>();
  for (const node of nodesIn(condition)) {
    if (others.has(node)) continue;
    if (node.type === 'func_call') {
      if (!isDeterministic(node, source)) return undefined;
      others.add(node.name);
    } else if (node.type === 'identifier' || node.type === 'member_expr') {
      const [start, end] = node.range!;
      if (spelling(source[source.findIndex((token) => token.start === start) - 1]) === 'collate') continue;
      const column = columnOf(node);
      // Else it is a result alias, or the rowid.
      if (column === undefined) return undefined;
      for (const part of nodesIn(node)) others.add(part);
      tokens = tokens.flatMap((token): Token | [] => {
        if (token.start === start) return { kind: 'quoted', text: quotedName(column), start, end };
        return token.start > start && token.start < end ? [] : token;
      });
    }
  }
  return render(tokens);
}

/** For a source that has run, and given the columns `names`. */
export function selectionOf(
  select: Node,
  tokens: readonly Token[],
  names: readonly string[],
  catalogue: TableCatalogue,
): Selection | undefined {
  if (select.type !== 'select_stmt' || !select.clauses.every(({ type }) => CLAUSES.has(type))) return undefined;
  const results = select.clauses.find((clause) => clause.type === 'select_clause');
  const from = select.clauses.find((clause) => clause.type === 'from_clause');
  const filter = select.clauses.find((clause) => clause.type === 'where_clause');
  if (!results?.columns || !from || results.modifiers.some(({ type }) => type !== 'select_all')) return undefined;

  const nameAt = (node: Node): string | undefined =>
    node.type === 'identifier' ? fold(nameOf(within(tokens, node)[0]!)) : undefined;
  const tableName = nameAt(unqualified(unaliased(from.expr)));
  const table = tableName === undefined ? undefined : catalogue.get(tableName);
  if (table?.kind !== 'table') return undefined;
  const columnOf: ColumnOf = (node) => {
    const name = nameAt(unqualified(node));
    return table.columns.find((column) => fold(column) === name);
  };

  const picked = results.columns.items.flatMap((item): readonly (string | undefined)[] =>
    unqualified(item).type === 'all_columns' ? table.columns : [columnOf(unaliased(item))],
  );
  if (picked.length !== names.length || picked.includes(undefined)) return undefined;
  const selection = { table: table.name, columns: Object.fromEntries(names.map((name, at) => [name, picked[at]!])) };
  if (!filter) return selection;
  const where = rowCondition(filter.expr, tokens, columnOf);
  return where === undefined ? undefined : { ...selection, where };
}
