import type { Node, parse, Program } from 'sql-parser-cst';
import { invalidInput } from '../../logic/errors.ts';
import { tableTokens } from './access.ts';
import { fold, spelling, sqlSyntaxError, type Token, tokenize } from './tokens.ts';

export type Parse = typeof parse;

/** The parser recurses, and SQLite soon overflows too. */
const MAX_DEPTH = 40;

/** The tokens of one statement, which cannot reach out of parentheses put around it. */
export function statementTokens(source: string): Token[] {
  if (source.includes('\0') || !source.isWellFormed())
    throw invalidInput('The source holds NUL or half of a surrogate pair.');
  const tokens = tokenize(source);
  while (spelling(tokens.at(-1)) === ';') tokens.pop();
  if (tokens.length === 0) throw invalidInput('The source is empty. It must be one SELECT.');
  let depth = 0;
  for (const { kind, text, start } of tokens) {
    if (kind === 'parameter')
      throw invalidInput(`The source has the parameter ${text}, and nothing would give it a value.`);
    if (text === ';') throw invalidInput('The source has several statements. It must be one SELECT.');
    // SQLite would take it for part of a name.
    const space = kind === 'word' ? text.search(/\s/) : -1;
    if (space >= 0)
      throw sqlSyntaxError(source, start + space, 'This is a no-break or other special space. Type a plain one.');
    depth += Number(text === '(') - Number(text === ')');
    if (depth > MAX_DEPTH) throw invalidInput(`The source nests parentheses more than ${MAX_DEPTH} deep.`);
    if (kind === 'illegal' || depth < 0)
      throw sqlSyntaxError(source, start, `This ${text} is ${/['"`[]/.test(text) ? 'not closed' : 'not expected'}.`);
  }
  if (depth > 0) throw sqlSyntaxError(source, source.length, 'A parenthesis is not closed.');
  return tokens;
}

/** The node and all that it holds. */
export function nodesIn(root: Node): Node[] {
  const nodes: Node[] = [];
  const pending: unknown[] = [root];
  for (const value of pending) {
    if (typeof value !== 'object' || value === null) continue;
    if ('type' in value) nodes.push(value as Node);
    for (const part of Object.values(value)) pending.push(part);
  }
  return nodes;
}

/** On one line and without comments, with each token where it was. The parser takes no string as a table. */
function parserInput(tokens: readonly Token[]): string {
  const tables = new Set(tableTokens(tokens));
  let input = '';
  for (const token of tokens) {
    const isName = token.kind === 'string' && tables.has(token);
    const text = isName ? `"${'_'.repeat(token.text.length - 2)}"` : token.text.replaceAll(/[\r\n]/g, ' ');
    input = input.padEnd(token.start) + text;
  }
  return input;
}

function parseTokens(source: string, tokens: readonly Token[], parser: Parse): Program {
  try {
    return parser(parserInput(tokens), { dialect: 'sqlite', includeRange: true });
  } catch (error) {
    if (error instanceof RangeError) throw invalidInput('The source is too long or too deeply nested to be checked.');
    const column = error instanceof Error ? /^--> .*:1:(\d+)$/m.exec(error.message)?.[1] : undefined;
    if (column === undefined) throw error;
    const token = tokens.find(({ end }) => end >= Number(column));
    if (!token) throw sqlSyntaxError(source, tokens.at(-1)!.end, 'The SQL ends too early.');
    const advice = token.kind === 'word' ? ' If it is a name, put it in double quotes.' : '';
    throw sqlSyntaxError(source, token.start, `${JSON.stringify(token.text.slice(0, 60))} is not expected.${advice}`);
  }
}

/** The tree of a source that is one SELECT. Its ranges are those of the tokens. */
export function parseSelect(source: string, tokens: readonly Token[], parser: Parse): Node {
  const select = parseTokens(source, tokens, parser).statements[0]!;
  for (const node of nodesIn(select)) {
    if (node.type.endsWith('_stmt') && node.type !== 'select_stmt' && node.type !== 'compound_select_stmt')
      throw invalidInput('The source must be a SELECT, which only reads.');
    if (node.type === 'common_table_expr' && fold(node.table.name).startsWith('ontolite_'))
      throw invalidInput(`The source defines ${JSON.stringify(node.table.name)}, but such names belong to Ontolite.`);
  }
  return select;
}
