import { existsSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { row, workbook } from '../formats/workbooks.ts';
import { lines, readers, test } from './support.ts';

test('reads files, gzip and standard input into a new knowledge base, without the example', async ({ cli }) => {
  cli.write('a.txt', 'Ferry ⊑ Ship');
  cli.write('b.ttl.gz', gzipSync('<#f1> a <#Ferry> .'));
  const args = ['import', 'a.txt', 'b.ttl.gz', '-', '--kb', 'fleet', '--base', 'http://example.org/fleet#'];
  const { code, stdout, stderr } = await cli.run(args, { input: 'Ship(s1)\nShip(s2)' });
  expect([code, stderr]).toEqual([0, '']);
  expect(lines(stdout)).toEqual([
    'a.txt: 1 statement added, 0 skipped (document 1, revision 1).',
    'The knowledge base fleet is new.',
    'b.ttl.gz: 1 statement added, 0 skipped (document 2, revision 2).',
    'standard input: 2 statements added, 0 skipped (document 3, revision 3).',
  ]);
  const inFleet = (name: string) => `<http://example.org/fleet#${name}>`;
  const ships = await cli.run(['--kb', 'fleet', 'query', `q(?x) :- ${inFleet('Ship')}(?x)`, '--format', 'csv']);
  expect(lines(ships.stdout).sort()).toEqual([...['f1', 's1', 's2'].map(inFleet), 'x']);
  expect((await cli.run(['export'])).stdout).not.toContain('Book');
});

test('says what it skipped and why, or refuses it', async ({ cli }) => {
  const input = '@prefix owl: <http://www.w3.org/2002/07/owl#> . <#A> owl:subClassOf <#B>, <#C>, <#D>, <#E> .';
  expect(await cli.run(['import', '-', '--on-unsupported', 'reject'], { input })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^UNSUPPORTED: standard input: /),
  });
  expect(await cli.run(['import', '-'], { input })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('4 skipped'),
    stderr: expect.stringMatching(
      /^Skipped 4 statements: owl:subClassOf is not .*\n(?: {2}:A owl:subClassOf :\w \.\n){3}With --list-skipped/,
    ),
  });
  const { stderr } = await cli.run(['import', '-', '--list-skipped'], { input });
  expect(stderr).toMatch(/^(?:Skipped: Unrecognized: .*\n {2}owl:subClassOf is not .*\n){4}$/);
});

test('looks for every file before it starts', async ({ cli }) => {
  cli.write('a.txt', 'Ship(s1)');
  expect(await cli.run(['import', 'a.txt', 'missing.txt'])).toEqual({
    code: 2,
    stdout: '',
    stderr: 'INVALID_INPUT: missing.txt: no such file or directory.\n',
  });
  expect(existsSync(cli.path('data'))).toBe(false);
});

test('a failure names the file, and removes a new knowledge base only if it is empty', async ({ cli }) => {
  cli.write('good.txt', 'Ship(s1)');
  cli.write('bad.txt', 'Ship(s2)\nShip(');
  expect(await cli.run(['import', 'bad.txt', '--kb', 'fleet'])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^SYNTAX_ERROR: bad\.txt: .*line 2/i),
  });
  expect((await cli.run(['check', '--kb', 'fleet'])).stderr).toMatch(/^KB_NOT_FOUND: /);
  expect((await cli.run(['import', 'good.txt', 'bad.txt', '--kb', 'fleet'])).stderr).toContain('stay imported');
  const { stdout } = await cli.run(['query', 'q(?x) :- Ship(?x)', '--kb', 'fleet', '--format', 'csv']);
  expect(stdout).toBe('x\ns1\n');
});

test('--format overrides detection', async ({ cli }) => {
  const { stderr } = await cli.run(['import', '-', '--format', 'N_TRIPLES'], { input: 'Ship(s1)' });
  expect(stderr).toMatch(/^SYNTAX_ERROR: /);
});

test('--encoding names a code page', async ({ cli }) => {
  const input = Buffer.from('Individual: \xca\xe8\xe5\xe2 Types: Port', 'latin1');
  await cli.run(['import', '-', '--encoding', 'windows-1251', '--format', 'manchester'], { input });
  expect((await cli.run(['export'])).stdout).toContain('Port(Киев)');
});

test('takes the CSV options', async ({ cli }) => {
  cli.write('ships.txt', 'length Range xsd:decimal\nlaunched Range xsd:date');
  cli.write('ships.csv', 'a\tb\tc\nlength\tship\tlaunched\n1,234\tfram\t03/04/1892\n');
  const flags = '--id-column ship --class Ship --delimiter tab --header-line 2 --decimal-separator comma';
  await cli.run(['import', 'ships.txt', 'ships.csv', ...flags.split(' '), '--date-order', 'month-first']);
  expect(lines((await cli.run(['export'])).stdout)).toEqual(
    expect.arrayContaining(['Ship(fram)', 'length(fram, 1.234)', 'launched(fram, "1892-03-04"^^xsd:date)']),
  );
});

test('takes a sheet, marks for missing values and JSON-LD contexts', async ({ cli }) => {
  cli.write(
    'ships.xlsx',
    await workbook({ Notes: [], Ships: [row(['id', 'a', 'b', 'c']), row(['fram', 'x', 'n/a', '-'])] }),
  );
  await cli.run(['import', 'ships.xlsx', '--sheet', 'Ships', '--missing', 'n/a', '--missing', '-']);
  cli.write('terms.json', '{"@context": {"name": "urn:name"}}');
  cli.write('keys.json', '{"key": "@id"}');
  cli.write('ship.json', '{"@context": "urn:terms?v=1", "key": "urn:maud", "name": "Maud", "other": 1}');
  await cli.run([
    'import',
    'ship.json',
    '--context',
    'urn:terms?v=1=terms.json',
    '--context',
    'keys.json',
    '--drop-unmapped',
  ]);
  const facts = lines((await cli.run(['export'])).stdout).filter((line) => !line.startsWith('Prefix:'));
  expect(facts.sort()).toEqual(['<urn:name>(<urn:maud>, "Maud")', 'a(fram, "x")']);
});

test('an interrupted import leaves nothing', async ({ cli }) => {
  const { child, ended } = cli.start(['import', '-', '--kb', 'fleet']);
  // It is more than a pipe holds, so the import is under way when it has been written.
  await new Promise((resolve) => child.stdin.write(readers(90_000), resolve));
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ code: 130, stderr: 'Stopped by SIGINT.\n' });
  expect((await cli.run(['check', '--kb', 'fleet'])).stderr).toMatch(/^KB_NOT_FOUND: /);
});
