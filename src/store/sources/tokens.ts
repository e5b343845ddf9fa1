// SQLite's own tokens. What is safe to run is decided on these, since a parser for many dialects may read a text otherwise.
import { OntoliteError } from '../../logic/errors.ts';
import { quotedName } from '../../sql/core/statement.ts';

export interface Token {
  readonly kind: 'word' | 'quoted' | 'string' | 'value' | 'parameter' | 'symbol' | 'illegal';
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const LETTER = String.raw`A-Za-z_\u0080-\uffff`;
const KINDS: readonly (readonly [Token['kind'] | 'space', string])[] = [
  ['space', String.raw`[ \t\n\f\r\ufeff]+|--[^\n]*|/\*[^]*?(?:\*/|$)`],
  ['string', "'[^']*(?:''[^']*)*'"],
  ['quoted', '"[^"]*(?:""[^"]*)*"|`[^`]*(?:``[^`]*)*`|\\[[^\\]]*\\]'],
  ['value', String.raw`[xX]'[^']*'|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?[${LETTER}\d$]*`],
  ['word', String.raw`[${LETTER}][${LETTER}\d$]*`],
  ['parameter', String.raw`\?\d*|[:@$#][${LETTER}\d$]+`],
  ['symbol', String.raw`->>?|\|\||<[<=>]|>[>=]|[!=]=|[-+*/%&|~<>=(),;.]`],
  ['illegal', '[^]'],
];
const TOKEN = new RegExp(KINDS.map(([, pattern]) => `(${pattern})`).join('|'), 'g');

/** Without spaces and comments. */
export function tokenize(sql: string): Token[] {
  const tokens: Token[] = [];
  for (const match of sql.matchAll(TOKEN)) {
    const [kind] = KINDS.find((_, at) => match[at + 1] !== undefined)!;
    if (kind !== 'space') tokens.push({ kind, text: match[0], start: match.index, end: match.index + match[0].length });
  }
  return tokens;
}

/** SQLite ignores the case of ASCII letters only. */
export const fold = (name: string): string => name.replaceAll(/[A-Z]+/g, (letters) => letters.toLowerCase());

/** A keyword in lower case, or a symbol. */
export const spelling = (token: Token | undefined): string =>
  token?.kind === 'word' || token?.kind === 'symbol' ? fold(token.text) : '';

/** SQLite takes a string for a name where only a name can stand. */
export const canBeName = (token: Token | undefined): token is Token =>
  token?.kind === 'word' || token?.kind === 'quoted' || token?.kind === 'string';

export function nameOf({ kind, text }: Token): string {
  if (kind === 'word') return text;
  const mark = text[0]!;
  return mark === '[' ? text.slice(1, -1) : text.slice(1, -1).replaceAll(mark + mark, mark);
}

/** Names go in backticks: in double quotes, one that no longer exists would be read as a string. */
export const render = (tokens: readonly Token[]): string =>
  tokens
    .map((token, at) => {
      const previous = tokens[at - 1];
      const text = token.kind === 'quoted' ? quotedName(nameOf(token)) : token.text;
      const touches = previous?.end === token.start && (previous.kind !== 'quoted' || token.kind !== 'quoted');
      return !previous || touches ? text : ` ${text}`;
    })
    .join('');

export function sqlSyntaxError(sql: string, at: number, problem: string): OntoliteError {
  const lines = sql.slice(0, at).split('\n');
  const [line, column] = [lines.length, lines.at(-1)!.length + 1];
  return new OntoliteError('SYNTAX_ERROR', `At line ${line}, column ${column} of the source: ${problem}`, {
    line,
    column,
  });
}
