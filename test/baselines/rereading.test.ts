// recorded/set-aside-1.jsonl is a backup made by the release of format 1, of documents that it could not use in full.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Ontolite } from '../../src/kb/ontolite.ts';
import { rereadOutdated, upgrade } from '../../src/kb/upgrade.ts';
import { migrate } from '../../src/store/migrate.ts';
import { MIGRATIONS } from '../../src/store/migrations.generated.ts';
import { restore } from '../../src/store/restore.ts';
import { backupOf, STORES, useStores } from '../durability/stores.ts';
import { text } from '../kb/support.ts';

const stores = useStores();

const BACKUP = readFileSync(new URL('recorded/set-aside-1.jsonl', import.meta.url), 'utf8').split('\n');

async function rowsOf(kb, query) {
  const { rows, complete } = await kb.answers(query);
  return [...rows.map((row) => row.join(' ').replace(/^_:.*/, '_')).sort(), ...(complete ? [] : ['…'])];
}

const WAYS = {
  async database(database) {
    const migrations = MIGRATIONS.slice(0, 1);
    await migrate(database, migrations);
    await restore(database, BACKUP, { migrations });
    return (await upgrade(database)).rereadings;
  },
  async backup(database) {
    await migrate(database);
    await restore(database, BACKUP);
    // As after a crash between the two steps.
    expect(await rowsOf(new Ontolite(database).kb('ranges'), 'q(?x) :- Adult(?x)')).toContain('…');
    return rereadOutdated(database);
  },
};

describe.for(STORES)('on %s', (store) => {
  test('a backup has the graphs and spellings, with their documents and their log', async () => {
    const { url, kb } = await stores.create(store);
    const lines = [
      '<urn:A> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://www.w3.org/2000/01/rdf-schema#Class> <urn:g> .',
      '<urn:a> <urn:n> "01"^^<http://www.w3.org/2001/XMLSchema#integer> <urn:g> .',
      '<urn:a> <urn:n> "1"^^<http://www.w3.org/2001/XMLSchema#int> .',
    ];
    await kb.import(lines.slice(0, 2).join('\n'), { format: 'N_QUADS' });
    await kb.import(lines[2]!, { format: 'N_QUADS' });
    const { revision } = await kb.removeDocument('1');
    const backup = await backupOf(url);
    const database = stores.open(await stores.blank(store));
    await migrate(database);
    await restore(database, backup);
    const copy = new Ontolite(database).kb();
    const quads = async () => (await text(copy.export('N_QUADS'))).trim().split('\n').sort();
    expect(await quads()).toEqual(lines.slice(2));
    await copy.revertChange(revision);
    expect(await quads()).toEqual(lines);
    await copy.removeDocument('2');
    expect(await quads()).toEqual(lines.slice(0, 2));
  });

  test.for(['database', 'backup'])('what a %s of format 1 had set aside comes alive', async (way) => {
    const database = stores.open(await stores.blank(store));
    const rereadings = await WAYS[way](database);
    expect(rereadings.filter(({ isConsistent, failure }) => failure ?? !isConsistent).map(({ kb }) => kb)).toEqual([
      'conflicts',
    ]);
    expect((await upgrade(database)).rereadings).toEqual([]);
    const ontolite = new Ontolite(database);
    const [mixed, ranges, rules, same, conflicts] = ['mixed', 'ranges', 'rules', 'same', 'conflicts'].map((name) =>
      ontolite.kb(name),
    );

    expect(await rowsOf(ranges, 'q(?x) :- Adult(?x)')).toEqual(['ann']);
    expect(await rowsOf(ranges, 'SELECT ?c { :Senior rdfs:subClassOf ?c }')).toContain('Adult');
    expect((await ranges!.describe()).revision).toBe(1);
    expect(await rowsOf(rules, 'q(?x) :- Parent(?x)')).toEqual(['bob']);
    expect(await rowsOf(same, 'q(?x) :- Person(?x)')).toEqual(['ann', 'anna']);

    expect(await rowsOf(mixed, 'q(?x) :- revises(c, ?x)')).toEqual(['a', 'b']);
    expect(await rowsOf(mixed, 'q(?c) :- maker(?x, "nobody"), colour(?x, ?c)')).toContain('red');
    expect((await mixed!.skipped()).nodes.map(({ reason }) => reason)).toEqual([
      expect.stringContaining('owl:subClassOf is not a term'),
      expect.stringContaining('uses Device as a property'),
    ]);
    expect((await mixed!.changes()).nodes[0]).toMatchObject({ author: 'migration' });
    expect(await rowsOf(mixed, 'q(?v) :- body(page, ?v)')).toEqual(['<p a="1" b="2"></p>']);
    expect(await text(mixed!.export('TURTLE'))).toContain("<p b='2' a='1'/>");
    // The facts still belong to their documents.
    const devices = async () => (await rowsOf(mixed, 'q(?x) :- Device(?x)')).filter((row) => row !== '…');
    expect(await devices()).toEqual(['_', 'lamp', 'radio']);
    await mixed!.removeDocument('2');
    expect(await devices()).toEqual(['lamp', 'radio']);
    await mixed!.removeDocument('3');
    expect(await devices()).toEqual(['lamp']);
    await mixed!.removeDocument('1');
    expect(await mixed!.counts()).toMatchObject({ axioms: 0, facts: 0, annotations: 0 });

    const { conflicts: found } = await conflicts!.consistency();
    expect(found.flatMap(({ facts }) => facts).sort()).toEqual(['score(a, 11)', 'score(b, 12)']);
    await expect(conflicts!.assert({ facts: ['score(d, 1)'] })).rejects.toMatchObject({ code: 'INCONSISTENT' });
    for (const { facts } of found) await conflicts!.retract({ facts });
    expect(await rowsOf(conflicts, 'q(?x) :- score(?x, ?n)')).toEqual(['c']);
    await expect(conflicts!.assert({ facts: ['score(a, 11)'] })).rejects.toMatchObject({ code: 'INCONSISTENT' });
  });
});
