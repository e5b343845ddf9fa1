import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { parseFileUrl } from '../../src/store/file-url.ts';

test.each([
  ['file:kb.db', 'kb.db', true],
  ['FILE:/data/kb.db', '/data/kb.db', true],
  ['file:///data/%C3%BC%20%23.db', '/data/ü #.db', true],
  ['file://localhost/data/kb.db', '/data/kb.db', true],
  ['file:////data/kb.db', '//data/kb.db', true],
  ['file:%3Amemory%3A', ':memory:', true],
  ['file:kb.db?mode=ro', 'kb.db', false],
  ['file:kb#2.db', 'kb#2.db', false],
  ['file:100%.db', '100%.db', false],
  ['file://data/kb.db', '//data/kb.db', false],
  ['file:', '.', false],
])('%s names the file %s', (url, path, isPlain) => {
  expect(parseFileUrl(url)).toEqual({ path: resolve(path), isPlain });
});

test('a database in memory is no file', () => {
  expect(parseFileUrl('file::memory:')).toEqual({ path: ':memory:', isPlain: true });
});

test.each(['kb.db', 'libsql://localhost/file:kb.db'])('%s is no file: URL', (url) => {
  expect(parseFileUrl(url)).toBeUndefined();
});
