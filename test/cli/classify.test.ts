import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect } from 'vitest';
import { WRITES_AXIOMS } from '../../src/formats/common/formats.ts';
import { text, useDatabase } from '../kb/support.ts';
import { Workspace } from './bin.ts';
import { lines, test } from './support.ts';

const SHIPS = `Ferry EquivalentTo Ship and carries some Passenger
Liner SubClassOf Ship and Hotel and carries some Tourist
Tourist SubClassOf Passenger
Cruiser SubClassOf Liner
Ship EquivalentTo Vessel
Wreck SubClassOf Ferry and not Ship
Buoy(b7)`;

const TREE = `owl:Thing
  Buoy
  Hotel
    Liner
      Cruiser
  Passenger
    Tourist
  Ship = Vessel
    Ferry
      Liner (see above)
Unsatisfiable:
  Wreck
`;

const shared = new Workspace();
const { create } = useDatabase();

beforeAll(() => shared.run(['import', '-', '--format', 'text'], { input: SHIPS }));
afterAll(() => shared.remove());

test('prints the inferred hierarchy as a tree', async () => {
  expect(await shared.run(['classify'])).toEqual({ code: 0, stdout: TREE, stderr: '' });
});

test.each(WRITES_AXIOMS.filter((format) => format !== 'MERMAID'))('writes it as axioms in %s', async (format) => {
  const kb = await create();
  const { stdout } = await shared.run(['classify', '--format', format]);
  expect((await kb.import(stdout, { format, base: 'http://example.org/kb#' })).skipped).toEqual([]);
  const written = lines(await text(kb.export('TEXT')))
    .filter((line) => /SubClassOf|EquivalentTo/.test(line))
    .map((line) => line.replaceAll(/<[^>]*#|>|\w*:/g, ''));
  expect(written.sort()).toEqual([
    'Buoy SubClassOf Thing',
    'Cruiser SubClassOf Liner',
    'Ferry SubClassOf Ship',
    'Hotel SubClassOf Thing',
    'Liner SubClassOf Ferry',
    'Liner SubClassOf Hotel',
    'Nothing EquivalentTo Wreck',
    'Passenger SubClassOf Thing',
    'Ship EquivalentTo Vessel',
    'Ship SubClassOf Thing',
    'Tourist SubClassOf Passenger',
  ]);
});

test("takes the format from the output's extension", async () => {
  expect(await shared.run(['classify', '--output', 'ships.mmd'])).toEqual({ code: 0, stdout: '', stderr: '' });
  expect(readFileSync(shared.path('ships.mmd'), 'utf8')).toContain('Ferry <|-- Liner');
  for (const name of ['ships.obo', 'ships.r2rml'])
    expect(await shared.run(['classify', '--output', name])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/^UNSUPPORTED: /),
    });
});

test('says on standard error what could change it', async ({ cli }) => {
  await cli.run(['import', '-', '--format', 'text'], {
    input: 'Ship SubClassOf Craft and (Ferry or Tanker or code some xsd:string[> 1])',
  });
  const { code, stdout, stderr } = await cli.run(['classify']);
  expect([code, lines(stdout)]).toEqual([0, ['owl:Thing', '  Craft', '    Ship', '  Ferry', '  Tanker']]);
  expect(stderr).toMatch(/^Warning: Subsumptions may be missing\..*Ferry or Tanker/);
});

test('needs a database, which may be empty', async ({ cli }) => {
  expect(await cli.run(['classify'])).toMatchObject({ code: 2, stderr: expect.stringMatching(/^KB_NOT_FOUND/) });
  await cli.run(['migrate']);
  expect((await cli.run(['classify'])).stdout).toBe('owl:Thing\n');
});
