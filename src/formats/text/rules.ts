import { type ConjunctiveQuery, type Query, type QueryTerm, termsOf } from '../../logic/queries.ts';
import type { Scope } from '../common/document.ts';
import type { Token } from './lexer.ts';
import { readBody, readNeededTerm } from './parse-atoms.ts';
import { isName, isValue, Reader } from './reader.ts';

function headTerm(reader: Reader, needed: Token[]): QueryTerm {
  const token = reader.peek();
  if (token.type === 'word' && isName(token) && !isValue(token)) {
    throw reader.expected(`a variable such as ?${token.text} (or :${token.text} for the individual)`);
  }
  return readNeededTerm(reader, needed);
}

function readRule(reader: Reader): ConjunctiveQuery {
  if (!isName(reader.peek())) throw reader.expected('a rule such as "q(?x) :- Person(?x)"');
  reader.next();
  reader.expect('(', '"(" and the variables of the head');
  const needed: Token[] = [];
  const head = reader.listUntil(')', () => headTerm(reader, needed));
  reader.skipLines();
  reader.expect(':-', '":-" and the body of the rule');
  const body = readBody(reader, needed);
  reader.take('.');
  return { head, ...body };
}

/** A constant or a repeated variable gets a name that no variable of the query has. */
function columnsOf(head: readonly QueryTerm[], rules: readonly ConjunctiveQuery[]): string[] {
  const terms = rules.flatMap(({ atoms }) => atoms.flatMap(termsOf));
  const taken = new Set(terms.flatMap((term) => (term.kind === 'variable' ? [term.name] : [])));
  const columns = new Set<string>();
  head.forEach((term, index) => {
    let name = term.kind === 'variable' ? term.name : undefined;
    if (name === undefined || columns.has(name)) {
      name = `${name ?? 'column'}_${index + 1}`;
      while (taken.has(name) || columns.has(name)) name += '_';
    }
    columns.add(name);
  });
  return [...columns];
}

/** Reads a union of conjunctive queries. */
export function parseRules(text: string, scope: Scope): Query {
  const reader = new Reader(text, scope);
  reader.skipLines();
  const name = reader.peek();
  const first = readRule(reader);
  const rules = [first];
  while (reader.skipLines()) {
    const start = reader.peek();
    const rule = readRule(reader);
    // Heads of different names would be a Datalog program, whose answers are not those of the union.
    if (start.text !== name.text) throw reader.expected(`every rule of a union to be called "${name.text}"`, start);
    if (rule.head.length !== first.head.length) {
      const message = `Expected a head of length ${first.head.length}, as in the first rule, but found ${rule.head.length}.`;
      throw reader.error('SYNTAX_ERROR', message, start.start);
    }
    rules.push(rule);
  }
  return { variables: columnsOf(first.head, rules), rules };
}
