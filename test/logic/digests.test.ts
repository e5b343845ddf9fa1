import { expect, test } from 'vitest';
import { parseStatement } from '../../src/formats/text/parse.ts';
import { AxiomIndex } from '../../src/logic/digests.ts';
import { statementKey } from '../../src/logic/identity.ts';
import type { Axiom } from '../../src/logic/statements.ts';

const scope = { names: { base: 'urn:t:', prefixes: new Map() }, kindOf: () => undefined };
const axiom = (text: string) => parseStatement(text, scope) as Axiom;

test('axioms with the same names are kept apart, and of equal ones the first stays', () => {
  const axioms = ['A ⊑ B', 'B ⊑ A', 'A ≡ B', 'B ⊑ A', 'A ⊑ B'].map(axiom);
  const index = new AxiomIndex(axioms);
  expect([...index.repeats]).toEqual([3, 4]);
  expect(axioms.map((one) => index.positionOf(one))).toEqual([0, 1, 2, 1, 0]);
  expect(index.positionOf(axiom('A ⊑ ¬B'))).toBeUndefined();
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
  expect(new AxiomIndex([stored]).positionOf(asked)).toBe(0);
});

test('an index that grows from another finds all its axioms, and leaves the other as it was', () => {
  const all = Array.from({ length: 100 }, (_, at) => [`A${at} ⊑ B`, `B ⊑ A${at}`].map(axiom)).flat();
  let index = new AxiomIndex([]);
  for (let count = 1; count <= all.length; count++) {
    const earlier = index;
    index = new AxiomIndex(all.slice(0, count), earlier);
    expect(earlier.positionOf(all[count - 1]!)).toBeUndefined();
    expect(all.slice(0, count).filter((one, at) => index.positionOf(one) !== at)).toEqual([]);
  }
});
