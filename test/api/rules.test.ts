import { expect, test } from 'vitest';
import { failure, Kb } from './client.ts';

const members = async (kb: Kb, concept: string) => {
  const { rows, complete } = await kb.answers(`q(?x) :- (${concept})(?x)`);
  return [...rows.map(String).sort(), complete];
};

test('bounds, lengths and patterns are matched by the database', async () => {
  const kb = await Kb.create({ facts: ['size(a, 17)', 'size(b, 18.5)', 'code(a, "é-12")', 'code(b, "12")'] });
  expect(await members(kb, 'size some xsd:decimal[>= 18]')).toEqual(['b', true]);
  expect(await members(kb, 'code some xsd:string[maxLength 2]')).toEqual(['b', true]);
  expect(await members(kb, String.raw`code some xsd:string[pattern "\\p{L}-\\d+"]`)).toEqual(['a', true]);
});

test('rules and ranges feed each other, and a rule without end changes nothing', async () => {
  const kb = await Kb.create({
    axioms: [
      'total(?x, ?t) :- price(?x, ?p), count(?x, ?n), swrlb:multiply(?t, ?p, ?n)',
      'Large EquivalentTo total some xsd:decimal[> 100]',
      'n(?x, ?m) :- n(?x, ?k), swrlb:add(?m, ?k, 1)',
    ],
    facts: ['price(a, 50.5)', 'price(b, 50)', 'count(b, 2)'],
  });
  await kb.write('assertFacts', { facts: ['count(a, 2)'] });
  expect(await members(kb, 'Large')).toEqual(['a', true]);
  expect(await failure(kb.write('assertFacts', { facts: ['n(a, 1)', 'count(b, 3)'] }))).toMatchObject({
    code: 'LIMIT_EXCEEDED',
  });
  await kb.write('retractFacts', { facts: ['price(a, 50.5)'] });
  expect(await members(kb, 'Large')).toEqual([true]);
});
