import { describe, expect, it } from 'vitest';
import { datasetOf } from '../../src/kb/state/dataset.ts';
import { Session } from '../../src/kb/state/session.ts';
import { SnapshotCache } from '../../src/kb/state/snapshot.ts';
import { compileAsk, parseAsk } from '../../src/sql/sparql/compile.ts';
import { BASE, useDatabase } from '../kb/support.ts';

const { create, database } = useDatabase();
const names = { base: BASE, prefixes: new Map() };

async function check(text: string) {
  const kb = await create({ axioms: ['Keeper ⊑ ∃tends'], facts: ['Keeper(kim)', 'tends(joe, attic)', 'pay(joe, 20)'] });
  const ask = await parseAsk(text, names);
  const compiled = await new Session(kb.name, database(), new SnapshotCache()).run(async (view) =>
    compileAsk(ask, await view.theory(), await datasetOf(view, 'CERTAIN')),
  );
  return (await database().batch([compiled.exists], 'read'))[0].length > 0;
}

describe('an ASK as a constraint', () => {
  it.each([
    ['ASK { ?k :tends ?r FILTER NOT EXISTS { ?k :pay [] } }', true],
    ['ASK { ?k :tends ?r OPTIONAL { ?k :pay ?p } FILTER isIRI(?r) }', true],
    ['ASK { ?k :pay ?p FILTER(?p > 25) }', false],
    ['ASK { { ?k a :Keeper } UNION { ?k :pay 1 } }', true],
    ['ASK { :Keeper rdfs:subClassOf owl:Nothing }', false],
  ])('%s', async (text, expected) => expect(await check(text)).toBe(expected));

  it.each(['SELECT * {}', 'ASK { FILTER NOT EXISTS { ?k :born ?b FILTER(?b > NOW()) } }'])(
    'may not be %s',
    async (text) => {
      await expect(parseAsk(text, names)).rejects.toMatchObject({ code: 'UNSUPPORTED' });
    },
  );
});
