import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { ForkableMap } from '../../src/logic/forkable-map.ts';

test('forks behave as copies of a Map do', async () => {
  const step = fc.record({ which: fc.nat(), forks: fc.boolean(), from: fc.nat(900), count: fc.nat(400) });
  const property = fc.property(fc.array(step, { minLength: 10, maxLength: 20 }), (steps) => {
    const pairs = [[new ForkableMap<number, number>(), new Map<number, number>()] as const];
    steps.forEach(({ which, forks, from, count }, value) => {
      const [map, model] = pairs[which % pairs.length]!;
      if (forks) pairs.push([map.fork(), new Map(model)]);
      for (let key = from; key < from + count; key++) for (const one of [map, model]) one.set(key, value);
    });
    for (const [map, model] of pairs) {
      const entries: number[][] = [];
      map.forEach((value, key) => entries.push([key, value]));
      expect([map.size, entries.join(' ')]).toEqual([model.size, [...model].join(' ')]);
      expect(entries.every(([key, value]) => map.get(key!) === value)).toBe(true);
      expect(map.get(-1)).toBeUndefined();
    }
  });
  await fc.assert(property, { numRuns: 40 });
});
