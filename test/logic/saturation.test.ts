import { expect, onTestFinished, test } from 'vitest';
import { parseStatement } from '../../src/formats/text/parse.ts';
import { configureLimits, limits } from '../../src/logic/limits.ts';
import type { HornAxiom } from '../../src/reasoner/fragment/support.ts';
import { NormalForm } from '../../src/reasoner/saturation/normal-form.ts';
import { Saturation } from '../../src/reasoner/saturation/saturation.ts';

const scope = { names: { base: 'urn:t:', prefixes: new Map() }, kindOf: () => undefined };
const upTo = (length: number) => Array.from({ length }, (_, at) => at);

const formOf = (texts: string[]) =>
  new NormalForm(
    texts.map((text) => parseStatement(text, scope) as HornAxiom),
    scope.kindOf,
  );

function reasonerFor(texts: string[]) {
  const form = formOf(texts);
  const saturation = new Saturation(form);
  return (sub: string, sup: string) => saturation.context([form.named(`urn:t:${sub}`)]).has(form.named(`urn:t:${sup}`));
}

test('work that ran over its limit leaves nothing half done for the next question', () => {
  const before = { ...limits };
  onTestFinished(() => void Object.assign(limits, before));
  configureLimits({ LIMIT_SATURATION_STEPS: 50 });
  const isBelow = reasonerFor([
    'Small ⊑ ∃r.Part',
    'Huge ⊑ Small',
    'Part ⊑ Piece',
    '∃r.Piece ⊑ Whole',
    ...upTo(100).map((at) => `Huge ⊑ C${at}`),
  ]);
  expect(() => isBelow('Huge', 'Whole')).toThrow(expect.objectContaining({ code: 'LIMIT_EXCEEDED' }));
  expect(isBelow('Small', 'Whole')).toBe(true);
});

test('a class with thousands of successors gains by each', () => {
  const isBelow = reasonerFor(
    upTo(2000).flatMap((at) => [`Hub ⊑ ∃r.A${at}`, `∃r.A${at} ⊑ B${at}`, `Hub ⊓ B${at} ⊑ C${at}`]),
  );
  expect(upTo(2000).filter((at) => !isBelow('Hub', `C${at}`))).toEqual([]);
  expect(isBelow('A0', 'B0')).toBe(false);
});

test('a class in very many conjunctions and existentials meets just those that apply', () => {
  const isBelow = reasonerFor([
    'X ⊑ B7 ⊓ Hub',
    'Y ⊑ ∃r7.Hub',
    ...upTo(200).flatMap((at) => [`Hub ⊓ B${at} ⊑ C${at}`, `∃r${at}.Hub ⊑ D${at}`]),
  ]);
  expect(upTo(200).filter((at) => isBelow('X', `C${at}`))).toEqual([7]);
  expect(upTo(200).filter((at) => isBelow('Y', `D${at}`))).toEqual([7]);
});

test('what follows of a value that cannot exist does not depend on the order of the axioms', () => {
  const texts = ['A ⊑ u some xsd:string', 'u Range xsd:integer', 'u some xsd:decimal ⊑ B', 'u some xsd:string ⊑ C'];
  for (const order of [texts, texts.toReversed()]) {
    const form = formOf(order);
    const { subsumers, satisfiable } = new Saturation(form).context([form.named('urn:t:A')]);
    expect([satisfiable, ...['B', 'C'].map((name) => subsumers.has(form.named(`urn:t:${name}`)))]).toEqual([
      false,
      true,
      true,
    ]);
  }
});
