import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { printTarget } from '../../src/formats/mappings/target.ts';
import { delimit } from '../../src/formats/mappings/term-maps.ts';
import { printName } from '../../src/formats/text/names.ts';
import { printStatement } from '../../src/formats/text/print.ts';
import { bootstrap } from '../../src/kb/write/bootstrap/tables.ts';
import { checkMappings } from '../../src/store/sources/check.ts';
import { failure, NAMES } from '../formats/mapping-support.ts';
import { databaseWith } from './support.ts';

async function draft(script: string, tables?: string[]) {
  const database = await databaseWith(script);
  const { axioms, mappings, warnings } = await bootstrap(database, NAMES, { tables });
  const checked = await checkMappings(database, mappings);
  return {
    warnings,
    declared: axioms.flatMap((axiom) => (axiom.kind === 'declaration' ? printName(axiom.iri, NAMES) : [])),
    axioms: axioms.flatMap((axiom) => (axiom.kind === 'declaration' ? [] : printStatement(axiom, NAMES))),
    targets: Object.fromEntries(checked.map(({ id, triples }) => [id, printTarget(triples, NAMES)])),
    rows: async (id: string) =>
      (await database.batch([{ sql: checked.find((mapping) => mapping.id === id)!.sql, args: [] }], 'read'))[0]!.map(
        (row) => Array.from(row),
      ),
  };
}

test('a table is a class, and its columns and foreign keys are properties', async () => {
  const { axioms, targets, warnings } = await draft(`
    CREATE TABLE port (id INTEGER PRIMARY KEY, opened_on DATE);
    CREATE TABLE SHIP (id INTEGER PRIMARY KEY, home_id INT NOT NULL REFERENCES Port)`);
  expect(targets).toEqual({
    Port: ':Port-{id} a :Port ; :portId {id} ; :openedOn {opened_on} .',
    Ship: ':Ship-{id} a :Ship ; :home :Port-{home_id} ; :shipId {id} ; :homeId {home_id} .',
  });
  expect(axioms.filter((axiom) => /\b(home|openedOn)\b/.test(axiom))).toMatchInlineSnapshot(`
    [
      "home Domain Ship",
      "home Range Port",
      "Functional: home",
      "Ship SubClassOf home some Thing",
      "openedOn Domain Port",
      "openedOn Range xsd:date",
      "Functional: openedOn",
    ]
  `);
  expect(warnings).toEqual([]);
});

test('composite keys, subclasses and link tables', async () => {
  const { axioms, targets } = await draft(`
    CREATE TABLE berth (port TEXT, n INT, PRIMARY KEY (port, n));
    CREATE TABLE dry_dock (k INT, p TEXT, depth REAL, PRIMARY KEY (k, p), FOREIGN KEY (k, p) REFERENCES berth (n, port));
    CREATE TABLE ship (imo INTEGER PRIMARY KEY, twin INT REFERENCES ship);
    CREATE TABLE fits_in (ship INT REFERENCES ship, a INT, b TEXT, PRIMARY KEY (ship, a, b), FOREIGN KEY (a, b) REFERENCES dry_dock)`);
  expect(targets).toEqual({
    Berth: ':Berth-{port}/{n} a :Berth ; :port {port} ; :n {n} .',
    DryDock: ':Berth-{p}/{k} a :DryDock ; :depth {depth} .',
    Ship: ':Ship-{imo} a :Ship ; :twin :Ship-{twin} ; :imo {imo} ; :twinImo {twin} .',
    fitsIn: ':Ship-{ship} :fitsIn :Berth-{b}/{a} .',
  });
  expect(axioms.filter((axiom) => /fitsIn|DryDock.*Berth/.test(axiom))).toMatchInlineSnapshot(`
    [
      "DryDock SubClassOf Berth",
      "fitsIn Domain Ship",
      "fitsIn Range DryDock",
    ]
  `);
});

test('a foreign key is joined where its own value would name another individual', async () => {
  const { rows, targets } = await draft(`
    CREATE TABLE flag (code TEXT PRIMARY KEY COLLATE NOCASE);
    CREATE TABLE yard (id INTEGER PRIMARY KEY, code TEXT UNIQUE);
    CREATE TABLE ship (id INTEGER PRIMARY KEY, flag TEXT REFERENCES flag, yard INT REFERENCES yard (code));
    INSERT INTO flag VALUES ('NO'); INSERT INTO yard VALUES (5, '1'), (6, '01'); INSERT INTO ship VALUES (9, 'no', 1)`);
  expect(targets).toMatchObject({
    flag: ':Ship-{id_1} :flag :Flag-{code_2} .',
    yard: ':Ship-{id_1} :yard :Yard-{id_2} .',
  });
  expect([await rows('flag'), await rows('yard')]).toEqual([[[9, 'NO']], [[9, 5]]]);
});

test('primary keys that refer to each other share one template', async () => {
  const { targets } = await draft(
    'CREATE TABLE a (id INT PRIMARY KEY REFERENCES b); CREATE TABLE b (id INT PRIMARY KEY REFERENCES a)',
  );
  expect(targets['A']).toBe(':B-{id} a :A .');
  expect(targets['B']).toMatch(/^:B-\{id\} a :B/);
});

test('what is skipped or doubtful is said', async () => {
  const { targets, warnings, axioms, rows } = await draft(`
    CREATE TABLE log (rowid TEXT, who INT); INSERT INTO log (rowid) VALUES ('x');
    ALTER TABLE log ADD COLUMN what INT REFERENCES gone;
    CREATE TABLE loose (k PRIMARY KEY);
    CREATE TABLE ontolite_own (x);
    CREATE VIEW recent AS SELECT * FROM log;
    CREATE VIRTUAL TABLE search USING fts5(body)`);
  expect(Object.keys(targets)).toEqual(['Log', 'Loose']);
  expect(targets['Log']).toMatch(/^:Log-\{_rowid_\}/);
  expect(await rows('Log')).toEqual([[1, 'x', null, null]]);
  expect(warnings).toEqual(
    [
      /view "recent"/,
      /virtual table "search"/,
      /\(what\).*"gone"/,
      /"log" has no primary key/,
      /"loose" are not made functional/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(axioms.filter((axiom) => /\bk\b/.test(axiom))).toMatchInlineSnapshot(`
    [
      "k Domain Loose",
      "Loose SubClassOf k some Thing",
    ]
  `);
});

test('a column named true is renamed in the source', async () => {
  const { targets } = await draft('CREATE TABLE vote ("true" INT PRIMARY KEY, true_ INT)');
  expect(targets['Vote']).toMatch(/^:Vote-\{true__\} a :Vote ; :\w+ \{true__\} ; :\w+ \{true_\} \.$/);
});

test('tables can be chosen', async () => {
  const script = 'CREATE TABLE a (id INT PRIMARY KEY); CREATE TABLE b (id INT PRIMARY KEY, a INT REFERENCES a)';
  const { targets, warnings } = await draft(script, ['B']);
  expect(targets).toEqual({ B: ':B-{id} a :B ; :id {id} ; :a {a} .' });
  expect(warnings).toEqual([expect.stringContaining('"a" is not among the tables')]);
  expect(await failure(() => draft(script, ['c']))).toMatchObject({ code: 'INVALID_INPUT' });
});

test('any names give distinct bare names, and mappings that pass their check', async () => {
  const name = fc.constantFrom(
    ...'false|a b|a_b|A-b|aB2|1|?|"|`x|船|船2|Thing|nothing|true|some|not|table|é|😀|__proto__|{x}|select'.split('|'),
  );
  const some = fc.uniqueArray(name, { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(some, some, async (tables, columns) => {
      const list = columns.map((column) => `${delimit(column)} INT`).join(', ');
      const keys = `PRIMARY KEY (id), FOREIGN KEY (${delimit(columns[0]!)}) REFERENCES ${delimit(tables[0]!)}`;
      const { declared } = await draft(
        tables.map((table) => `CREATE TABLE ${delimit(table)} (id INT, ${list}, ${keys})`).join(';'),
      );
      expect(new Set(declared).size).toBe(tables.length * (columns.length + 3));
      expect(declared.filter((printed) => /[:<]/.test(printed))).toEqual([]);
    }),
    { numRuns: 40 },
  );
});
