import { expect, test } from 'vitest';
import { parseStatement } from '../../src/formats/text/parse.ts';
import { AxiomIndex } from '../../src/logic/digests.ts';
import { statementKey } from '../../src/logic/identity.ts';
import type { Axiom } from '../../src/logic/statements.ts';

const scope = { names: { base: 'urn:t:', prefixes: new Map() }, kindOf: () => undefined };
const axiom = (text: string) => parseStatement(text, scope) as Axiom;
const newIndex = (copied?: AxiomIndex<Axiom>) => new AxiomIndex<Axiom>((one) => one, copied);

test('axioms with the same names are kept apart, and of equal ones the first stays', () => {
  const axioms = ['A ⊑ B', 'B ⊑ A', 'A ≡ B', 'B ⊑ A', 'A ⊑ B'].map(axiom);
  const index = newIndex();
  expect(axioms.map((one) => index.add(one))).toEqual([true, true, true, false, false]);
  expect(axioms.map((one) => axioms.indexOf(index.get(one)!))).toEqual([0, 1, 2, 1, 0]);
  expect(index.get(axiom('A ⊑ ¬B'))).toBeUndefined();
});

test.each([
  ['A ⊑ ¬B', 'B DisjointWith A'],
  ['A ≡ B ⊓ ∃r.C', '∃r.C ⊓ B ≡ A'],
  ['A ⊑ ∃u', 'A ⊑ δ(u)'],
  ['A ⊑ u min 2', 'A ⊑ u min 2 rdfs:Literal'],
  ['A ⊑ r Self', 'A ⊑ inverse r Self'],
  ['r ⊑ s⁻', 'r⁻ ⊑ s'],
])('%s is found as %s', (one, other) => {
  const [stored, asked] = [axiom(one), axiom(other)];
  expect(statementKey(asked)).toBe(statementKey(stored));
  const index = newIndex();
  index.add(stored);
  expect(index.get(asked)).toBe(stored);
});

test('a copy grows by itself', () => {
  const index = newIndex();
  index.add(axiom('A ⊑ B'));
  const copy = newIndex(index);
  for (const text of ['B ⊑ A', 'B ⊑ C']) {
    expect(copy.add(axiom(text))).toBe(true);
    expect(index.get(axiom(text))).toBeUndefined();
  }
  expect(copy.add(axiom('A ⊑ B'))).toBe(false);
});
