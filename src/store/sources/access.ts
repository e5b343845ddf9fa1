// What a source may read and call.
import { invalidInput } from '../../logic/errors.ts';
import { isInternal, type Relation } from './tables.ts';
import { canBeName, fold, nameOf, spelling, type Token, tokenize } from './tokens.ts';

/** The tables and views of a database, by folded name. */
export type TableCatalogue = ReadonlyMap<string, Relation>;

/** Built-in virtual tables that show the database's pages or programs, or the machine's files. */
const INTERNAL_MODULES = /^(?:pragma_.*|dbstat|bytecode|tables_used|fsdir|zipfile|csv|vsv|fileio_.*|lsdir|scanfile)$/;
/** They load code, touch files, run SQL given as text, write, or show internals. */
const UNSAFE_FUNCTIONS =
  /^(?:load_extension|readfile|writefile|edit|mkdir|symlink|fileio_.*|eval|define|undefine|sha[13]_query|fts3_tokenizer|optimize|rtreecheck|(?:sqlite|libsql)_.*)$/;
/** All are reserved words, so none can be a name. */
const AFTER_FROM = new Set('select values where group having order limit union intersect except'.split(' '));

/** Every token that may name a table, with some that do not: after FROM, JOIN and IN, and in the list of a FROM. */
export function tableTokens(tokens: readonly Token[]): Token[] {
  const found: Token[] = [];
  const isInFrom = [false];
  let expected: 'relation' | 'name' | undefined;
  tokens.forEach((token, at) => {
    const word = spelling(token);
    const wanted = expected;
    expected = undefined;
    if (word === '(') {
      isInFrom.push(wanted === 'relation');
      if (wanted === 'relation') expected = wanted;
    } else if (word === ')') isInFrom.pop();
    else if (AFTER_FROM.has(word)) isInFrom.splice(-1, 1, false);
    else if (word === 'from' && spelling(tokens[at - 1]) !== 'distinct') {
      isInFrom.splice(-1, 1, true);
      expected = 'relation';
    } else if (word === 'join' || (word === ',' && isInFrom.at(-1))) expected = 'relation';
    else if (word === 'in') expected = 'name';
    else if (wanted && canBeName(token)) {
      const qualified = spelling(tokens[at + 1]) === '.' ? tokens[at + 2] : undefined;
      found.push(canBeName(qualified) ? qualified : token);
    }
  });
  return found;
}

/** The words that a virtual table was made with: `content = t` has it read the table t. */
function moduleArguments(tokens: readonly Token[]): string[] {
  const using = tokens.findIndex((token) => spelling(token) === 'using');
  return tokens
    .slice(using + 1)
    .filter(canBeName)
    .map(nameOf);
}

/** Fails if the tokens, or a view that they lead to, read or call what a mapping may not. */
export function checkAccess(source: readonly Token[], catalogue: TableCatalogue): void {
  const seen = new Set<Relation>();
  const queue: { tokens: readonly Token[]; through?: Relation }[] = [{ tokens: source }];
  for (const { tokens, through } of queue) {
    const route = through ? ` through ${JSON.stringify(through.name)}` : '';
    const isVirtual = through?.kind === 'virtual';
    const tables = tableTokens(tokens);
    for (const name of isVirtual ? moduleArguments(tokens) : tables.map(nameOf)) {
      const relation = catalogue.get(fold(name));
      if (isInternal(name) || (!relation && INTERNAL_MODULES.test(fold(name)))) {
        const owner = fold(name).startsWith('ontolite_') ? 'Ontolite' : 'the database itself';
        throw invalidInput(`The source reads ${JSON.stringify(name)}${route}, which belongs to ${owner}.`);
      }
      if (!relation?.definition || seen.has(relation)) continue;
      seen.add(relation);
      queue.push({ tokens: tokenize(relation.definition), through: relation });
    }
    const call = tokens.find(
      (token, at) => spelling(tokens[at + 1]) === '(' && canBeName(token) && UNSAFE_FUNCTIONS.test(fold(nameOf(token))),
    );
    if (call) throw invalidInput(`The source calls ${nameOf(call)}${route}, which a mapping may not.`);
  }
}
