import { expect, test } from 'vitest';
import { BASE, call, failure, Kb, send, uniqueName, url } from './client.ts';

const PEOPLE = `InverseFunctional: mbox
  knows Domain Person
  knows Range Person
  age Domain Person
  Functional: age
  mbox(ann, box)
  mbox(annie, box)
  age(annie, 40)
  knows(bob, ann)
  knows(bob, annie)`;

async function people() {
  const kb = new Kb(uniqueName());
  await send(`mutation { createKb(name: "${kb.name}", uniqueNames: false) { name } }`);
  await kb.import({ text: PEOPLE, format: 'TEXT' });
  return kb;
}

async function typed(kb: Kb, query: string) {
  const init = { headers: { 'content-type': 'application/json' }, body: JSON.stringify({ query }) };
  const { data, errors }: any = await (await call(init, `${url}/${kb.name}`)).json();
  expect(errors).toBeUndefined();
  return data;
}

test('without unique names, a shared mailbox makes two records one person', async () => {
  const kb = await people();
  expect([await kb.read('uniqueNames'), await kb.rows('q(?x) :- age(?x, 40)')]).toEqual([false, ['ann', 'annie']]);
  expect(await kb.read('answers(query: "q(?x) :- age(?x, 40)", oneName: true) { rows }')).toEqual({ rows: [['ann']] });
  expect(await kb.read('individual(name: "annie") { sameAs { name } }')).toEqual({ sameAs: [{ name: 'ann' }] });
  expect(await kb.rows('SELECT (COUNT(?x) AS ?n) { :bob :knows ?x }')).toEqual(['1']);
  const refusal = await failure(send(`mutation { setUniqueNames(kb: "${kb.name}", uniqueNames: true) { revision } }`));
  expect(refusal).toMatchObject({ code: 'INCONSISTENT', message: expect.stringContaining('uniqueNames') });
});

test('the typed API has an individual once, and finds and changes it by any name', async () => {
  const kb = await people();
  const query = `{
    allPerson { totalCount }
    getPerson(id: "bob") { knows { nodes { id age sameAs } } }
    alias: getPerson(id: "annie") { age sameAs }
    byAlias: allPerson(where: { knows: { id: ["annie"] } }) { nodes { id } }
  }`;
  expect(await typed(kb, query)).toEqual({
    allPerson: { totalCount: 2 },
    getPerson: { knows: { nodes: [{ id: `${BASE}ann`, age: 40, sameAs: [`${BASE}annie`] }] } },
    alias: { age: 40, sameAs: [`${BASE}ann`] },
    byAlias: { nodes: [{ id: `${BASE}bob` }] },
  });
  await typed(kb, 'mutation { updatePerson(id: "ann", set: { age: 41 }) { removed } }');
  expect(await kb.rows('q(?n) :- age(annie, ?n)')).toEqual(['41']);
});

test('a property that is called sameAs keeps its typed field', async () => {
  const kb = await Kb.create({ axioms: ['sameAs Domain Page'], facts: ['sameAs(home, "index")'] });
  expect(await typed(kb, '{ getPage(id: "home") { sameAs } }')).toEqual({ getPage: { sameAs: ['index'] } });
});
