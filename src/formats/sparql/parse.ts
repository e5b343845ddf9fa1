import type * as Tree from '@traqula/rules-sparql-1-1';
import type { SparqlQuery } from '../../logic/sparql.ts';
import type { UpdateOperation } from '../../logic/update.ts';
import type { Names } from '../common/document.ts';
import { Fault } from './fault.ts';
import { type Leniency, readQuery } from './query.ts';
import { readUpdate } from './update.ts';

const KEYWORD =
  /^(?:prefix|base|select|ask|construct|describe|insert|delete|with|load|clear|drop|create|add|move|copy)(?![\p{L}\p{M}\p{N}_-])/iu;

/** Comments, strings and IRIs, which may hold anything. An open string matches too, so that it is scanned once. */
const OPAQUE = /#[^\n\r]*|"[^"\\]*(?:\\.[^"\\]*)*"?|<(?!-)[^\s<>]*>/g;
const RULE_HEAD = /^(?:\([^()]*\)\s*)?(?::-|<-|←)/;

/** Whether the text starts as SPARQL does, and not as a rule whose head happens to be named like a keyword. */
export function isSparql(text: string): boolean {
  const start = text.replace(/^\s*(?:#[^\n\r]*\s*)*/, '');
  const [keyword] = KEYWORD.exec(start) ?? [];
  if (keyword === undefined) return false;
  const rest = start.slice(keyword.length).replace(OPAQUE, (part) => (part[0] === '#' ? '' : '"'));
  // `Prefix: ub: <…>` and `select:all(?x)` are the text syntax, but `PREFIX: <…>` is SPARQL.
  if (rest[0] === ':') return /^:\s*"/.test(rest);
  return !RULE_HEAD.test(rest.trimStart());
}

async function parse<T>(text: string, names: Names, read: (tree: Tree.SparqlQuery) => T): Promise<T> {
  // Building the parser is slow, so only those who need it pay for it, and once.
  const { readTree } = await import('./tree.ts');
  try {
    return read(readTree(text.replace(/^\uFEFF/, ' '), names));
  } catch (error) {
    throw error instanceof Fault ? error.locate(text) : error;
  }
}

/** Reads a query of any form. What is left out of SPARQL is refused by name. */
export const parseSparql = (text: string, names: Names, leniency: Leniency = {}): Promise<SparqlQuery> =>
  parse(text, names, (tree) => readQuery(tree, names.base, leniency));

export const parseUpdate = (text: string, names: Names): Promise<UpdateOperation[]> =>
  parse(text, names, (tree) => readUpdate(tree, names.base));
