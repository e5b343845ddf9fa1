import { BUILT_INS } from '../../logic/built-ins/built-ins.ts';
import { namedClass, role } from '../../logic/concepts.ts';
import { type QueryTerm, variable } from '../../logic/queries.ts';
import { isBuiltIn, propertyAtom, type Rule, type RuleAtom, SWRLB, withShortVariables } from '../../logic/rules.ts';
import type { Iri } from '../../logic/terms.ts';
import { argument } from '../owl/rules.ts';
import type { Node } from '../rdf/describe.ts';
import type { Expressions } from './expressions.ts';
import type { Tokens } from './tokens.ts';

function readTerm(tokens: Tokens, standIns: Map<Iri, Node>): QueryTerm {
  const { type, text } = tokens.peek();
  if (type !== 'word' || text[0] !== '?') return argument(tokens.value(), standIns);
  tokens.next();
  return variable(text === '?' ? tokens.name('a variable') : tokens.terms.prefixed(text.slice(1)).value);
}

function readAtom(tokens: Tokens, read: Expressions, standIns: Map<Iri, Node>): RuleAtom {
  const terms = (): QueryTerm[] => {
    tokens.expect('(');
    const found = tokens.separated(',', () => readTerm(tokens, standIns));
    tokens.expect(')');
    return found;
  };
  const term = (): QueryTerm => {
    const [first, second] = terms();
    if (second) throw tokens.terms.error('A class or a data range takes one argument');
    return first!;
  };
  const pair = (): [QueryTerm, QueryTerm] => {
    const [first, second, third] = terms();
    if (!second || third) throw tokens.terms.error('A property takes two arguments');
    return [first!, second];
  };
  if (tokens.take('SameAs')) return { kind: 'same', terms: pair() };
  if (tokens.take('DifferentFrom')) return { kind: 'different', terms: pair() };
  if (tokens.at('inverse')) return propertyAtom(read.role(), ...pair());
  if (read.atRange()) return { kind: 'rangeAtom', range: read.range(), term: term() };
  if (!tokens.atName() || !tokens.at('(', 1)) return { kind: 'classAtom', concept: read.concept(), term: term() };
  const { text } = tokens.peek();
  const name = tokens.name('a class or a property');
  // Protégé also takes SWRL's built-ins without their prefix.
  const iri = BUILT_INS.has(SWRLB + text) && !read.kindOf(name) ? SWRLB + text : name;
  const found = terms();
  if (isBuiltIn(iri) || found.length > 2) return { kind: 'builtIn', iri, terms: found };
  const [first, second] = found;
  return second
    ? propertyAtom(role(iri), first!, second)
    : { kind: 'classAtom', concept: namedClass(iri), term: first! };
}

/** What follows `Rule:`, which Protégé adds to the syntax, and its annotations. */
export function readRule(tokens: Tokens, read: Expressions, standIns: Map<Iri, Node>): Rule {
  const side = (): RuleAtom[] => {
    if (tokens.at('-') || /^(?:heading|end)$/.test(tokens.peek().type)) return [];
    const found = [readAtom(tokens, read, standIns)];
    while (tokens.take(',') || tokens.take('^')) found.push(readAtom(tokens, read, standIns));
    return found;
  };
  const body = side();
  if (!tokens.take('-') || !tokens.take('>')) throw tokens.expected('"->"');
  return withShortVariables({ kind: 'rule', body, head: side() });
}
