import { randomUUID } from 'node:crypto';
import { createClient } from '@libsql/client';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { brief, CLINIC } from '../typed/clinic.ts';
import { BASE, call, failure, Kb, send, url } from './client.ts';

const post = (name: string, query: string) =>
  call({ headers: { 'content-type': 'application/json' }, body: JSON.stringify({ query }) }, `${url}/${name}`);

const respond = async (kb: Kb, query: string): Promise<any> => (await post(kb.name, query)).json();

async function ask(kb: Kb, query: string) {
  const { data, errors } = await respond(kb, query);
  if (errors) throw Object.assign(new Error(errors[0].message), errors[0].extensions);
  return brief(Object.values(data)[0]);
}

describe('the typed API', () => {
  let clinic: Kb;
  beforeAll(async () => {
    clinic = await Kb.create(CLINIC);
  });

  test('follows properties, their inverses and their sub-properties', async () => {
    expect(await ask(clinic, '{ allDoctor(first: 3) { nodes { id treats { nodes { id age } } } } }')).toEqual([
      {
        id: 'ann',
        treats: [
          { id: 'pia', age: 9 },
          { id: 'quin', age: 70 },
          { id: 'rex', age: null },
        ],
      },
      {
        id: 'bob',
        treats: [
          { id: 'ann', age: 50 },
          { id: 'rex', age: null },
        ],
      },
      { id: 'cy', treats: [] },
    ]);
    const both = '{ getPatient(id: "rex") { treatedBy { nodes { id } } treats__inverse { totalCount } } }';
    expect(await ask(clinic, both)).toEqual({ treatedBy: ['ann', 'bob'], treats__inverse: { totalCount: 2 } });
  });

  test('shows an individual in each of its classes', async () => {
    const fields = 'types rdfs_label(language: "fr") as { Patient { treatedBy { nodes { id } } } Surgeon { id } }';
    expect(await ask(clinic, `{ getDoctor(id: "${BASE}ann") { ${fields} } }`)).toEqual({
      types: ['Doctor', 'Patient', 'Person'],
      rdfs_label: 'Anne',
      as: { Patient: { treatedBy: ['bob'] }, Surgeon: null },
    });
    expect(await ask(clinic, '{ getDoctor(id: "pia") { id } }')).toBeNull();
    expect(await ask(clinic, '{ getThing(id: "nobody") { id } }')).toBeNull();
  });

  test('finds by what must exist, and gives null for it', async () => {
    expect(await ask(clinic, '{ allPatient(where: { ward: { exists: true } }) { nodes { id ward { id } } } }')).toEqual(
      [
        { id: 'pia', ward: 'east' },
        { id: 'quin', ward: null },
      ],
    );
    const where = '{ or: [{ treats: { ward: { exists: true } } }, { age: { in: [100] } }] }';
    expect(
      await ask(clinic, `{ allDoctor(where: ${where}, orderBy: { age: DESC }) { totalCount nodes { id } } }`),
    ).toEqual({
      totalCount: 3,
      nodes: ['bob', 'ann', 'cy'],
    });
  });

  test('keeps the type of a field whose property has individuals and values alike', async () => {
    const kb = await Kb.create({ axioms: ['p Domain D', 'p Range D', 'u Domain D', 'u Range xsd:integer'] });
    await kb.import({ text: `@prefix : <${BASE}> . :a :p :b, "text" ; :u :b, 3 .` });
    const fields = 'u p { nodes { id } } count: p { totalCount }';
    expect(await ask(kb, `{ getD(id: "a") { ${fields} } }`)).toEqual({ u: [3], p: ['b'], count: { totalCount: 1 } });
  });

  test('writes, and refuses a contradiction as a whole', async () => {
    const kb = await Kb.create(CLINIC);
    const add = 'addPatient(id: "sam", values: { age: 3, treatedBy: ["dee"] }) { added node { age types } }';
    expect(await ask(kb, `mutation { ${add} }`)).toEqual({ added: 3, node: { age: 3, types: ['Patient', 'Person'] } });
    expect(await kb.rows('q(?p) :- treats(dee, ?p)')).toEqual(['sam']);
    const before = await kb.state();
    const error = await failure(
      ask(kb, 'mutation { updatePatient(id: "sam", add: { age: 4, nickname: "S" }) { added } }'),
    );
    expect([error.code, error.conflicts[0].axioms]).toEqual(['INCONSISTENT', ['Functional: age']]);
    expect(await kb.state()).toEqual(before);
    const sets = [4, 5, 6].map((age) =>
      ask(kb, `mutation { updatePatient(id: "sam", set: { age: ${age} }) { removed } }`),
    );
    expect(await Promise.all(sets)).toEqual([{ removed: 1 }, { removed: 1 }, { removed: 1 }]);
  });

  test('follows the axioms, the facts and the owner’s choice', async () => {
    const kb = await Kb.create({ axioms: ['Ship ⊑ Craft'] });
    const classes = async () =>
      (await ask(kb, '{ __type(name: "_As") { fields { name } } }')).fields.map(({ name }: any) => name).sort();
    const expose = (list: string) => send(`mutation { exposeClasses(kb: "${kb.name}", classes: ${list}) { added } }`);
    expect(await classes()).toEqual(['Craft', 'Ship', 'Thing']);
    await kb.update({ assert: { axioms: ['Raft ⊑ Craft'], facts: ['Port(oslo)'] } });
    expect(await classes()).toEqual(['Craft', 'Port', 'Raft', 'Ship', 'Thing']);
    await expose('["Ship"]');
    expect(await classes()).toEqual(['Ship', 'Thing']);
    await expose('["Port"]');
    expect([await classes(), await kb.read('exposedClasses')]).toEqual([['Port', 'Thing'], [`${BASE}Port`]]);
    expect(await ask(kb, '{ allThing { nodes { id } } }')).toEqual(['oslo']);
    for (const list of ['[]', '["Shpi"]']) expect((await failure(expose(list))).code).toBe('INVALID_INPUT');
    await expose('null');
    expect([(await classes()).length, await kb.read('exposedClasses')]).toEqual([5, null]);
  });

  test('says when a response may be incomplete', async () => {
    const kb = await Kb.create();
    await kb.import({ text: 'Ship ⊑ Ferry ⊔ Tanker ⊔ code some xsd:string[> 1]\nPort(oslo)' });
    expect((await respond(kb, '{ allPort { totalCount } }')).extensions).toEqual({ complete: true, warnings: [] });
    expect((await respond(kb, '{ getPort(id: "oslo") { as { Ferry { id } } } }')).extensions).toEqual({
      complete: false,
      warnings: [expect.stringContaining('Ferry or Tanker')],
    });
  });

  test('reads mapped tables, and does not choose between contradicting rows', async () => {
    const [kb, table] = [await Kb.create(CLINIC), `t${randomUUID().slice(0, 8)}`];
    const client = createClient({ url: inject('endpoint').database });
    const wait = client.protocol === 'file' ? 'PRAGMA busy_timeout = 20000;' : '';
    await client.executeMultiple(
      `${wait} CREATE TABLE ${table} (id INTEGER, age INTEGER); INSERT INTO ${table} VALUES (1, 30), (2, 4), (3, NULL)`,
    );
    const target = ':m{id} :treatedBy :dee ; :age {age} .';
    await kb.write('assertMappings', { mappings: [{ id: 'm', source: `SELECT id, age FROM ${table}`, target }] });
    const treats = 'treats(orderBy: { age: ASC }, first: 2) { totalCount nodes { id age types } }';
    const query = `{ allDoctor(where: { treats: { age: { lt: 5 } } }) { nodes { id ${treats} } } }`;
    const types = ['Patient', 'Person'];
    const nodes = [
      { id: 'm2', age: 4, types },
      { id: 'm1', age: 30, types },
    ];
    expect(await ask(kb, query)).toEqual([{ id: 'dee', treats: { totalCount: 3, nodes } }]);
    await client.executeMultiple(`${wait} INSERT INTO ${table} VALUES (2, 3)`);
    client.close();
    expect(await failure(ask(kb, query))).toMatchObject({
      code: 'INCONSISTENT',
      message: expect.stringContaining('3 and 4'),
    });
  });

  test('has no schema for a knowledge base that is not there', async () => {
    const response = await post('missing', '{ __typename }');
    expect([response.status, ((await response.json()) as any).errors[0].extensions.code]).toEqual([
      404,
      'KB_NOT_FOUND',
    ]);
  });
});
