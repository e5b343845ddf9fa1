// A database with something of every kind in it, and questions that show whether it is still all there.
import { Ontolite } from '../../src/kb/ontolite.ts';
import { insertToken, readAccess, setPublic } from '../../src/store/access.ts';
import type { Database } from '../../src/store/database.ts';

const HARBOUR = `Prefix: geo: <http://example.org/geo#>
Ferry SubClassOf Ship
Ship DisjointWith geo:Port
home Range geo:Port
Ship SubClassOf Steamer or Sailer
Metadata: "<urn:a> <urn:b> <urn:c> ."
Ferry(fram)
home(fram, oslo)
built(fram, 1892)
rdfs:label(fram, "Fram \\"ø\\" \\u2028 🚢"@no)`;

/** A table of the user's, which no backup has. */
export async function createOwnTable(database: Database) {
  const texts = ['CREATE TABLE ships (id integer PRIMARY KEY)', 'INSERT INTO ships VALUES (1), (2)'];
  await database.batch(
    texts.map((sql) => ({ sql, args: [] })),
    'write',
  );
}

export async function fill(database: Database) {
  await createOwnTable(database);
  const ontolite = new Ontolite(database);
  const kb = ontolite.kb();
  await kb.import(HARBOUR, { name: 'harbour' });
  await kb.import('Ferry(fram)\nFerry(gjoa)', { name: 'ferries' });
  await kb.assertMappings([{ id: 'ships', source: 'SELECT id FROM ships', target: ':ship-{id} a :Ship' }]);
  await kb.retract({ facts: ['Ferry(gjoa)'] });

  const parts = await ontolite.createKb('parts', { base: 'urn:parts:' });
  await parts.assert({
    axioms: ['partOf o partOf SubPropertyOf partOf', 'partOf some Ship SubClassOf ShipPart'],
    facts: ['Ship(fram)', 'partOf(hull, fram)', 'partOf(keel, hull)'],
  });

  const doubtful = await ontolite.createKb('doubtful', { onInconsistency: 'ACCEPT' });
  await doubtful.assert({ axioms: ['A DisjointWith B'], facts: ['A(a)', 'B(a)'] });

  await setPublic(database, 'parts', true);
  const [createdAt, expiresAt] = ['2020-01-01T00:00:00.000Z', '2021-01-01T00:00:00.000Z'];
  await insertToken(database, {
    id: 't',
    name: 'reader',
    reads: ['default'],
    writes: [],
    createdAt,
    expiresAt,
    revokedAt: null,
  });
}

/** It ends with writes, which need the stored log, origins and types to be right. */
export async function examine(database: Database) {
  const ontolite = new Ontolite(database);
  const [kb, parts] = [ontolite.kb(), ontolite.kb('parts')];
  const rows = async (name: string, query: string) => (await ontolite.kb(name).answers(query)).rows.map(String).sort();
  const { publicKbs, token } = await readAccess(database, 't');
  return {
    ships: await rows('default', 'q(?x) :- Ship(?x)'),
    ports: await rows('default', 'q(?x) :- geo:Port(?x)'),
    old: await rows('default', 'q(?name) :- built(?x, ?year), ?year < 1900, rdfs:label(?x, ?name)'),
    isSubClass: (await kb.isSubClassOf('Ferry', 'Ship')).holds,
    isUnionUsed: (await kb.isSubClassOf('Ship and not Steamer', 'Sailer')).holds,
    skipped: (await kb.skipped()).nodes.map(({ statement }) => statement),
    documents: (await kb.documents()).nodes.map(({ name }) => name),
    log: (await kb.changes()).nodes.map(({ kind }) => kind),
    shipParts: await rows('parts', 'q(?x) :- ShipPart(?x)'),
    isConsistent: (await ontolite.kb('doubtful').consistency()).consistent,
    access: [...publicKbs, token?.name],
    reverted: (await kb.revertChange(4)).added,
    removed: (await kb.removeDocument('2')).removed,
    refused: await kb.assert({ facts: ['Ship(oslo)'] }).catch((error) => error.code),
    afterRetraction: await parts
      .retract({ facts: ['partOf(keel, hull)'] })
      .then(() => rows('parts', 'q(?x) :- ShipPart(?x)')),
  };
}
