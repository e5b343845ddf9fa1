import { role } from '../../logic/concepts.ts';
import type { Axiom } from '../../logic/statements.ts';
import { atoms, keptRule } from '../owl/rules.ts';
import type { Node } from '../rdf/describe.ts';
import type { Expressions } from './expressions.ts';
import type { Tokens } from './tokens.ts';

const BUILT_INS = 'http://www.w3.org/2003/11/swrlb#';

function readTerm(tokens: Tokens): Node {
  const { type, text } = tokens.peek();
  if (type !== 'word' || text[0] !== '?') return tokens.value();
  tokens.next();
  return atoms.variable(text === '?' ? tokens.name('a variable') : tokens.terms.prefixed(text.slice(1)).value);
}

function readAtom(tokens: Tokens, read: Expressions): Node {
  const terms = (): Node[] => {
    tokens.expect('(');
    const found = tokens.separated(',', () => readTerm(tokens));
    tokens.expect(')');
    return found;
  };
  const term = (): Node => {
    const [first, second] = terms();
    if (second) throw tokens.terms.error('A class or a data range takes one argument');
    return first!;
  };
  if (tokens.take('SameAs')) return atoms.same(terms());
  if (tokens.take('DifferentFrom')) return atoms.different(terms());
  if (tokens.at('inverse')) return atoms.role(read.role(), terms());
  if (read.atRange()) return atoms.range(read.range(), term());
  if (!tokens.atName() || !tokens.at('(', 1)) return atoms.concept(read.concept(), term());
  const iri = tokens.name('a class or a property');
  const found = terms();
  if (iri.startsWith(BUILT_INS) || found.length > 2) return atoms.builtIn(iri, found);
  if (found.length === 1) return atoms.concept({ kind: 'class', iri }, found[0]!);
  return read.kindOf(iri) === 'dataProperty' ? atoms.dataProperty(iri, found) : atoms.role(role(iri), found);
}

/** What follows `Rule:`, which Protégé adds to the syntax. */
export function readRule(tokens: Tokens, read: Expressions): Axiom {
  const annotations = read.annotations();
  const side = (): Node[] => {
    if (tokens.at('-') || /^(?:heading|end)$/.test(tokens.peek().type)) return [];
    const found = [readAtom(tokens, read)];
    while (tokens.take(',') || tokens.take('^')) found.push(readAtom(tokens, read));
    return found;
  };
  const body = side();
  if (!tokens.take('-') || !tokens.take('>')) throw tokens.expected('"->"');
  return keptRule(body, side(), annotations);
}
