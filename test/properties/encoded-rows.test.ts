import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeRows } from '../../src/api/graphql/fast-rows/encoded-rows.ts';
import { shortForm } from '../../src/kb/read/answers.ts';
import { databaseWith } from '../store/support.ts';
import { runs } from './harness.ts';

// A prefix may be longer than its namespace, so that the rows outgrow the buffer.
const names = {
  base: 'urn:base:',
  prefixes: new Map([
    ['ex', 'http://example.org/'],
    ['größe', 'urn:size:'],
    ['a'.repeat(60), 'u:'],
  ]),
};

function keys(letters: string[]) {
  const text = (more: string[]) => fc.string({ unit: fc.constantFrom(...letters, ...more), maxLength: 6 });
  const namespace = fc.constantFrom(names.base, ...names.prefixes.values(), 'urn:other:');
  const tag = fc.constantFrom('', '@fr', 'urn:type');
  return fc.oneof(
    fc.tuple(namespace, text(['/', '.', 'true'])).map((parts) => parts.join('')),
    text([]).map((label) => `_:b${label}`),
    fc.tuple(tag, text(['"', '\\', '\n', '\x01', '","', ']'])).map(([type, value]) => `"${type}"${value}`),
  );
}

test('encoded rows are the short forms of their keys', async () => {
  const database = await databaseWith('SELECT 1');
  const column = fc.oneof(
    ...[keys(['a', '1']), keys(['a', 'é', '中', '𝒳'])].map((key) => fc.array(key, { minLength: 12, maxLength: 12 })),
  );
  const property = fc.asyncProperty(
    fc.array(column, { minLength: 1, maxLength: 3 }),
    fc.nat(12),
    async (all, count) => {
      const sql = 'SELECT json_group_array(value) FROM json_each(?)';
      const results = await database.batch(
        all.map((one) => ({ sql, args: [JSON.stringify(one)] })),
        'read',
      );
      const bytes = encodeRows(
        results.map(([row]) => row![0] as string),
        count,
        names,
      );
      expect(JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes))).toEqual(
        Array.from({ length: count }, (_, row) => all.map((one) => shortForm(one[row]!, names))),
      );
    },
  );
  await fc.assert(property, runs(1000));
});
