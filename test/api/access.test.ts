import { buildClientSchema, getIntrospectionQuery, getNamedType, isObjectType, isRequiredArgument } from 'graphql';
import { decodeJwt, SignJWT, UnsecuredJWT } from 'jose';
import { afterAll, describe, expect, inject, test } from 'vitest';
import { issueToken } from '../../src/api/auth/tokens.ts';
import { revokeToken } from '../../src/store/access.ts';
import { openEmbedded } from '../../src/store/embedded.ts';
import { openRemote } from '../../src/store/remote.ts';
import { type Entry, KB_FIELDS, MUTATIONS, NESTED_FIELDS, QUERY_TEXT } from './access-table.ts';
import { Kb, names, send, token as ADMIN, uniqueName, url } from './client.ts';
import { post } from './http.ts';

const schema = buildClientSchema(await send(getIntrospectionQuery()));
const databaseUrl = inject('endpoint').database;
const database = databaseUrl.startsWith('file:') ? openEmbedded(databaseUrl) : openRemote(databaseUrl);

const fleet = () => Kb.create({ axioms: ['Ship SubClassOf Craft'], facts: ['Ship(fram)', 'tows(fram, gjoa)'] });
const [own, open, other] = await Promise.all([fleet(), fleet(), fleet()]);
const setPublic = (kb: Kb, value: boolean) =>
  send(`mutation { setPublic(kb: "${kb.name}", public: ${value}) { public } }`);
await setPublic(open, true);

afterAll(async () => {
  await setPublic(open, false);
  database.close();
});

const inAnHour = new Date(Date.now() + 3_600_000);
const issue = (name: string, reads: Kb[], writes: Kb[], expiry = inAnHour, secret = ADMIN) =>
  issueToken(database, secret, { name, reads: names(reads), writes: names(writes) }, expiry);

const writer = (await issue('writer', [], [own])).token;
const reader = (await issue('reader', [own], [other])).token;
const stranger = (await issue('stranger', [], [other])).token;

const as = (token: string | undefined) => (token === undefined ? {} : { authorization: `Bearer ${token}` });
const ask = (token: string | undefined, query: string, path = '/graphql') =>
  post(new URL(path, url).href, query, as(token));

const CALLERS = [
  { who: 'the administrator', token: ADMIN, kb: own, rights: ['read', 'write', 'admin'] },
  { who: 'a writer', token: writer, kb: own, rights: ['read', 'write'] },
  { who: 'a reader who may write elsewhere', token: reader, kb: own, rights: ['read'] },
  { who: 'a token for another knowledge base', token: stranger, kb: own, rights: [] },
  { who: 'a token for another, on a public one', token: stranger, kb: open, rights: ['read'] },
  { who: 'nobody', token: undefined, kb: own, rights: [] },
  { who: 'nobody, on a public one', token: undefined, kb: open, rights: ['read'] },
];

const fieldsOf = (type: string) => (schema.getType(type) as any).getFields();

/** Every field that can be asked for, a few levels down. */
function selection(field: any, depth = 2): string | undefined {
  const type = getNamedType(field.type);
  if (!isObjectType(type)) return '';
  if (type.name === 'KnowledgeBase') return '{ name }';
  if (depth === 0) return undefined;
  const parts = Object.values(type.getFields()).flatMap((one) => {
    const below = one.args.some(isRequiredArgument) ? undefined : selection(one, depth - 1);
    return below === undefined ? [] : `${one.name} ${below}`;
  });
  return `{ __typename ${parts.join(' ')} }`;
}

const callOf = (type: string, name: string, [, args]: Entry) =>
  `${name}${args ? `(${args})` : ''} ${selection(fieldsOf(type)[name])}`;

test('the table has every field of the schema', () => {
  const types = Object.values(schema.getTypeMap()).filter((type) => isObjectType(type) && !type.name.startsWith('__'));
  const listed = {
    Query: ['kb', 'kbs'],
    Mutation: Object.keys(MUTATIONS),
    KnowledgeBase: Object.keys(KB_FIELDS),
    ...Object.fromEntries(Object.entries(NESTED_FIELDS).map(([type, fields]) => [type, fields.split(' ')])),
  };
  const flat = (entries: [string, string[]][]) =>
    entries.flatMap(([type, fields]) => fields.map((one) => `${type}.${one}`)).sort();
  expect(flat(Object.entries(listed))).toEqual(flat(types.map(({ name }) => [name, Object.keys(fieldsOf(name))])));
});

const sparqlPath = (kb: string) => `/sparql/${kb}?query=ASK%7B%7D`;

async function get(token: string | undefined, path: string) {
  const response = await fetch(new URL(path, url), { headers: as(token) });
  await response.arrayBuffer();
  return response.status;
}

describe.for(CALLERS)('$who', ({ token, kb, rights }) => {
  const refusal = token ? 'FORBIDDEN' : 'UNAUTHENTICATED';
  const expected = (table: Record<string, Entry>) =>
    Object.entries(table).map(([name, [need, , code]]) => [name, rights.includes(need) ? code : refusal]);

  test('reads what the table allows', async () => {
    const outcomes = Object.entries(KB_FIELDS).map(async ([name, entry]) => [
      name,
      (await ask(token, `{ kb(name: "${kb.name}") { ${callOf('KnowledgeBase', name, entry)} } }`)).code,
    ]);
    expect(await Promise.all(outcomes)).toEqual(expected(KB_FIELDS));
  });

  test('writes what the table allows', async () => {
    const [before, outcomes] = [await kb.state(), [] as unknown[]];
    for (const [name, entry] of Object.entries(MUTATIONS)) {
      const call = callOf('Mutation', name, entry).replace('KB', JSON.stringify(kb.name));
      outcomes.push([name, (await ask(token, `mutation { ${call} }`)).code]);
    }
    expect(outcomes).toEqual(expected(MUTATIONS));
    expect(JSON.stringify(await kb.state()) !== JSON.stringify(before)).toBe(rights.includes('write'));
  });

  test('has the same rights on the other routes', async () => {
    const typed = `/graphql/${kb.name}`;
    const status = token ? 403 : 401;
    expect({
      sparql: await get(token, sparqlPath(kb.name)),
      description: await get(token, `/sparql/${kb.name}`),
      update: (
        await fetch(new URL(`/sparql/${kb.name}`, url), {
          method: 'POST',
          headers: as(token),
          body: new URLSearchParams({ update: 'DROP GRAPH <urn:g>' }),
        })
      ).status,
      typedQuery: (await ask(token, '{ __typename }', typed)).status,
      typedMutation: (await ask(token, 'mutation { __typename }', typed)).code,
      health: await get(token, '/health'),
      elsewhere: await get(token, '/elsewhere'),
    }).toEqual({
      sparql: rights.includes('read') ? 200 : status,
      description: rights.includes('read') ? 200 : status,
      update: rights.includes('write') ? 200 : status,
      typedQuery: rights.includes('read') ? 200 : status,
      typedMutation: rights.includes('write') ? undefined : refusal,
      health: 200,
      elsewhere: token ? 404 : 401,
    });
  });

  test('lists only the knowledge bases that it may read', async () => {
    const listed = names((await ask(token, '{ kbs { name } }')).data.kbs);
    expect(listed.includes(kb.name)).toBe(rights.includes('read'));
    expect(listed.includes('default')).toBe(rights.includes('admin'));
  });
});

test('a refusal does not show whether the knowledge base exists', async () => {
  for (const token of [stranger, undefined]) {
    const refusals = [own.name, uniqueName()].map(async (name) => {
      const { status, code, message } = await ask(token, `{ kb(name: "${name}") { name } }`);
      return [
        status,
        code,
        message.replace(name, ''),
        await get(token, sparqlPath(name)),
        await get(token, `/graphql/${name}`),
      ];
    });
    const [existing, absent] = await Promise.all(refusals);
    expect(existing).toEqual(absent);
  }
});

test('a token that has expired, been revoked or been tampered with opens nothing, not even what is public', async () => {
  const revoked = await issue('gone', [], [own]);
  expect((await ask(revoked.token, `{ kb(name: "${own.name}") { name } }`)).code).toBeUndefined();
  await revokeToken(database, revoked.record.id);
  const [header, , signature] = reader.split('.');
  const tokens = [
    [revoked.token, /revoked/],
    [(await issue('late', [], [own], new Date(Date.now() - 5000))).token, /expired/],
    [(await issue('foreign', [], [own], inAnHour, 'the secret of some other server, and long')).token, /not valid/],
    [[header, writer.split('.')[1], signature].join('.'), /not valid/],
    [new UnsecuredJWT(decodeJwt(writer)).encode(), /not valid/],
    [await new SignJWT(decodeJwt(writer)).setProtectedHeader({ alg: 'HS256' }).sign(new Uint8Array(32)), /not valid/],
  ] as const;
  for (const [token, reason] of tokens) {
    for (const path of ['/graphql', `/graphql/${open.name}`])
      expect(await ask(token, '{ __typename }', path)).toMatchObject({
        status: 401,
        message: expect.stringMatching(reason),
      });
    expect(await get(token, sparqlPath(open.name))).toBe(401);
  }
});

test('public reading ends when it is switched off, and does not pass to a namesake', async () => {
  const kb = await fleet();
  const status = async () => (await ask(undefined, `{ kb(name: "${kb.name}") { name } }`)).status;
  for (const value of [true, false, true]) {
    expect(await setPublic(kb, value)).toEqual({ setPublic: { public: value } });
    expect(await status()).toBe(value ? 200 : 401);
  }
  const again = await send(`mutation { dropKb(name: "${kb.name}") createKb(name: "${kb.name}") { public } }`);
  expect([again.createKb.public, await status()]).toEqual([false, 401]);
});

test('the SQL of mappings is the administrator’s alone', async () => {
  const kb = await fleet();
  const { token } = await issue('mapper', [], [kb]);
  const obda =
    '[MappingDeclaration] @collection [[\nmappingId m\ntarget :ship-{n} a :Ship .\nsource SELECT 7 AS n, 1 AS hush\n]]';
  const r2rml = `@prefix rr: <http://www.w3.org/ns/r2rml#> .
    <m> rr:logicalTable [ rr:sqlQuery "SELECT 8 AS n" ] ; rr:subjectMap [ rr:template "urn:s:{n}" ; rr:class <urn:C> ] .`;
  const write = async (field: string, args: string) =>
    (await ask(token, `mutation { ${field}(kb: "${kb.name}", ${args}) { added } }`)).code;
  const read = (field: string) => ask(token, `{ kb(name: "${kb.name}") { it: ${field} } }`);
  const documentOf = async (call: string) =>
    (await send(`mutation { it: ${call} { document { id } } }`)).it.document.id;

  for (const text of [obda, r2rml])
    expect(await write('importDocument', `text: ${JSON.stringify(text)}`)).toBe('FORBIDDEN');
  const mapped = await documentOf(`importDocument(kb: "${kb.name}", text: ${JSON.stringify(obda)})`);
  expect((await read(`answers(query: ${QUERY_TEXT}) { rows }`)).data.kb.it.rows).toContainEqual(['ship-7']);
  expect((await kb.read(`rewrite(query: ${QUERY_TEXT}) { sql }`)).sql).toContain('hush');
  for (const field of [
    'export(format: R2RML)',
    `rewrite(query: ${QUERY_TEXT}) { sql }`,
    `rewrite(query: ${QUERY_TEXT}) { parameters }`,
  ])
    expect((await read(field)).code).toBe('FORBIDDEN');
  for (const [name, entry] of Object.entries(KB_FIELDS))
    expect(
      JSON.stringify(
        await read(
          name === 'changes'
            ? 'changes { nodes { statements { nodes { statement } } } }'
            : callOf('KnowledgeBase', name, entry),
        ),
      ),
    ).not.toContain('hush');

  const copied = await documentOf(`materialize(kb: "${kb.name}")`);
  const before = await kb.state();
  for (const id of [mapped, copied]) {
    expect(await write('removeDocument', `id: "${id}"`)).toBe('FORBIDDEN');
    expect(await write('importDocument', `text: "Ship(x)", replace: "${id}"`)).toBe('FORBIDDEN');
  }
  expect(await kb.state()).toEqual(before);
});

test('the change log names the token', async () => {
  const kb = await fleet();
  const { token } = await issue('harbour-master', [], [kb]);
  await ask(token, `mutation { assertFacts(kb: "${kb.name}", facts: ["Ship(maud)"]) { added } }`);
  expect((await kb.read('changes { nodes { author } }')).nodes).toEqual([
    { author: 'harbour-master' },
    { author: 'admin' },
  ]);
});

test('a warm query takes one round trip with ADMIN_TOKEN, and two otherwise', async () => {
  const query = `{ kb(name: "${open.name}") { answers(query: ${QUERY_TEXT}) { rows } } }`;
  const trips = async (token: string | undefined) =>
    Number(/round trips: (\d+)/.exec((await ask(token, query)).headers['server-timing'])![1]);
  await trips(ADMIN);
  expect([await trips(ADMIN), await trips(stranger), await trips(undefined)]).toEqual([1, 2, 2]);
});

test('one who may not write may not send a large body', async () => {
  const query = '{ __typename }'.padEnd(4_000_001);
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query }),
  });
  expect([response.status, (await ask(writer, query)).status]).toEqual([413, 200]);
});
