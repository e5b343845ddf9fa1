import { expect, test } from 'vitest';
import { printRule } from '../../src/formats/text/print.ts';
import { parseRules } from '../../src/formats/text/rules.ts';
import { namedClass } from '../../src/logic/concepts.ts';
import { variable } from '../../src/logic/queries.ts';
import { XSD } from '../../src/logic/terms.ts';
import { literal } from '../../src/logic/values/literals.ts';
import { BASE, failure, names, scope } from './text-support.ts';

const [x, y] = [variable('x'), variable('y')];
const edge = (subject, object) => ({ kind: 'propertyAtom', property: `${BASE}r`, subject, object });

test('a rule has a head, atoms and comparisons', () => {
  expect(parseRules('q(?x) :- A(?x), r(?x, ?y), r(_, _), ?y > 5', scope)).toEqual({
    variables: ['x'],
    rules: [
      {
        head: [x],
        atoms: [
          { kind: 'classAtom', concept: namedClass(`${BASE}A`), term: x },
          edge(x, y),
          edge(variable('#1'), variable('#2')),
        ],
        comparisons: [{ operator: '>', left: y, right: literal('5', `${XSD}integer`) }],
      },
    ],
  });
});

test.each([
  ['q(?x)<-A(?x).', 'q(?x) :- A(?x)'],
  ['# all\nq() ←\n A(a), # first\n\n B(_)\n', 'q() :- A(a), B(_)'],
  ['q(?x):-A(?x). q(?y) :- B(?y)\nq(:a) :- C(a)', 'q(?x) :- A(?x) | q(?y) :- B(?y) | q(:a) :- C(a)'],
  ['q(?x) :- (r some A)(?x), ∃r⁻(?x)', 'q(?x) :- (r some A)(?x), (inverse r some Thing)(?x)'],
  ['q(?x) :- rdf:type(?x, A), r⁻(?x, a)', 'q(?x) :- A(?x), r(a, ?x)'],
  ['q(?x) :- id(?x, 5), not(?x), δ(?x)', 'q(?x) :- id(?x, 5), :not(?x), :δ(?x)'],
  ['q() :- r(?a, ?b), ?a < ?b, ?b > 1', 'q() :- r(?a, ?b), ?a < ?b, ?b > 1'],
  ['q() :- r(?a, ?b), ?a<5,?b<-5,?a≤?b,?a≥1.', 'q() :- r(?a, ?b), ?a < 5, ?b < -5, ?a <= ?b, ?a >= 1'],
  ['q() :- A(?a), ?a<ex:b,?a>1', 'q() :- A(?a), ?a < ex:b, ?a > 1'],
  ['q() :- A(?a), ?a=<urn:a>, b ≠ ?a', 'q() :- A(?a), ?a = <urn:a>, b != ?a'],
])('%j is %s', (text, expected) => {
  const { rules } = parseRules(text, scope);
  expect(rules.map((rule) => printRule(rule, names)).join(' | ')).toBe(expected);
});

test('constants and repeats in a head get columns that no variable has', () => {
  const { variables } = parseRules('q(?x, ?x, 5, :a) :- r(?x, ?x_2)', scope);
  expect(variables).toEqual(['x', 'x_2_', 'column_3', 'column_4']);
});

test.each([
  ['', 'SYNTAX_ERROR', 1, 'Expected a rule'],
  ['q(x) :- A(x)', 'SYNTAX_ERROR', 3, '?x'],
  ['q(_) :- A(_)', 'SYNTAX_ERROR', 3, 'a named variable'],
  ['q(?x) :- A(?y)', 'SYNTAX_ERROR', 3, '?x to stand in an atom'],
  ['q() :- A(?y), ?z > 1', 'SYNTAX_ERROR', 15, '?z to stand in an atom'],
  ['q() :- 1 < 2', 'SYNTAX_ERROR', 13, 'Expected an atom'],
  ['q() :- A(?x),', 'SYNTAX_ERROR', 14, 'Expected an atom'],
  ['q() :- A(?x) B(?x)', 'SYNTAX_ERROR', 14, 'Expected ","'],
  ['q() :- A(?x). q(?x) :- A(?x)', 'SYNTAX_ERROR', 15, 'a head of length 0'],
  ['p(?x) :- A(?x). q(?x) :- p(?x)', 'SYNTAX_ERROR', 17, 'to be called "p"'],
  ['q(?c) :- rdf:type(a, ?c)', 'UNSUPPORTED', 22, 'cannot stand for a class'],
  ['q() :- not r(a, ?x)', 'UNSUPPORTED', 8, 'cannot negate a property'],
])('%j is refused', (text, code, column, message) => {
  expect(failure(() => parseRules(text, scope))).toEqual({
    code,
    line: 1,
    column,
    message: expect.stringContaining(message),
  });
});

test('made-up variables are printed under fresh names', () => {
  const [shared, single] = [variable('#a'), variable('#b')];
  const rule = { head: [shared], atoms: [edge(shared, variable('v1')), edge(x, single)], comparisons: [] };
  expect(printRule(rule, names)).toBe('q(?v2) :- r(?v2, ?v1), r(?x, _)');
});
