// One server under a cap on its heap: input past a limit must be refused, and leave it serving.
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { post } from '../api/http.ts';
import { Workspace } from '../cli/bin.ts';

const workspace = new Workspace();
let server: Awaited<ReturnType<Workspace['serve']>>;

const many = (count: number, one: (at: number) => string, glue = ' ') =>
  Array.from({ length: count }, (_, at) => one(at)).join(glue);
const quoted = JSON.stringify;
const importing = (text: string, kb = 'default') =>
  `mutation { importDocument(kb: "${kb}", text: ${quoted(text)}) { added } }`;
const asking = (query: string, more = '') => `{ kb { answers(query: ${quoted(query)}${more}) { rows } } }`;

beforeAll(async () => {
  server = await workspace.serve({
    LIBSQL_URL: 'kb.db',
    NODE_OPTIONS: '--max-old-space-size=160',
    LIMIT_UNPACKED_BYTES: '3000000',
    LIMIT_BODY_BYTES: '2000000',
    LIMIT_SATURATION_STEPS: '100000',
    LIMIT_REWRITING_STEPS: '2000',
    LIMIT_GRAPHQL_TOKENS: '20000',
    LIMIT_GRAPHQL_COST: '20000',
    LIMIT_PAGE_SIZE: '5000',
  });
  const people = many(50, (a) => many(50, (b) => `knows(p${a}, p${b})`, '\n'), '\n');
  const axioms = `Person SubClassOf parent some Person\nparent Range Person\n${many(20, (at) => `P${at} SubClassOf parent some P${at}`, '\n')}`;
  expect((await post(server.url, importing(`${axioms}\n${people}\nPerson(p0)`))).code).toBeUndefined();
});

afterAll(() => workspace.remove());

const DEEP = 50_000;
const laughs = `<!DOCTYPE r [<!ENTITY e0 "ha">${many(15, (at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(10)}">`)}]>`;
const RDF = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"';
const values = (below: string) => `values { nodes { individual { ${below} } } }`;

test.for([
  ['a body', `{ __typename }${' '.repeat(2e6)}`, /LIMIT_BODY_BYTES/],
  [
    'GraphQL tokens',
    `mutation { assertFacts(facts: [${'"A(a)" '.repeat(20_000)}]) { added } }`,
    /LIMIT_GRAPHQL_TOKENS/,
  ],
  [
    'lists within lists',
    `{ kb { individual(name: "p0") { ${values(values(values(values(values('name')))))} } } }`,
    /LIMIT_GRAPHQL_COST/,
  ],
  [
    'a page under many aliases',
    `{ kb { ${many(5, (at) => `a${at}: answers(query: "q(?a, ?b) :- knows(?a, ?b)", first: 5000) { rows }`)} } }`,
    /LIMIT_GRAPHQL_COST/,
  ],
  ['a page', asking('q(?a) :- Person(?a)', ', first: 5001'), /at most 5,000. \(LIMIT_PAGE_SIZE\)/],
  ['atoms', asking(`q(?x0) :- ${many(2000, (at) => `knows(?x${at}, ?x${at + 1})`, ', ')}`), /60 atoms/],
  ['rewriting', asking(`q() :- ${many(55, (at) => `parent(?x${at}, ?x${at + 1})`, ', ')}`), /too many ways/],
  [
    'saturation',
    importing(
      many(2000, (at) => `C${at} SubClassOf C${at + 1} and r some C${at}\nr some C${at} SubClassOf D${at}`, '\n'),
    ),
    /reason|classif|work/i,
  ],
  ['nesting in text', importing(`A SubClassOf ${'r some ('.repeat(DEEP)}B${')'.repeat(DEEP)}`), /nested/],
  [
    'nesting in functional syntax',
    importing(`Ontology(SubClassOf(<urn:A> ${'ObjectComplementOf('.repeat(DEEP)}<urn:B>${')'.repeat(DEEP)}))`),
    /nested/,
  ],
  [
    'nesting in Manchester syntax',
    importing(`Prefix: : <urn:x:>\nOntology:\nClass: A SubClassOf: ${'('.repeat(DEEP)}B${')'.repeat(DEEP)}`),
    /nested/,
  ],
  ['nesting in JSON-LD', importing(`{"@context": {}, ${'"urn:p": {'.repeat(DEEP)}${'}'.repeat(DEEP)}}`), /nested/],
  ['nesting in SPARQL', asking(`ASK ${'{'.repeat(5000)}${'}'.repeat(5000)}`), /nested/],
  [
    'XML entities',
    importing(`<?xml version="1.0"?>${laughs}<rdf:RDF ${RDF}><rdf:Description rdf:about="urn:&e15;"/></rdf:RDF>`),
    /expands too far/,
  ],
] as const)('too much of it: %s', { timeout: 60_000 }, async ([, query, reason]) => {
  expect(await post(server.url, query)).toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringMatching(reason),
  });
  expect((await post(server.url, '{ kb { revision } }')).data).toEqual({ kb: { revision: 1 } });
});

test('a gzip file is measured as it is unpacked, but not on the command line', async () => {
  const file = gzipSync(`Ship(fram)\n${'# padding\n'.repeat(400_000)}`);
  const body = new FormData();
  body.set('operations', JSON.stringify({ query: 'mutation ($file: File) { importDocument(file: $file) { added } }' }));
  body.set('map', JSON.stringify({ 0: ['variables.file'] }));
  body.set('0', new File([file], 'ships.txt.gz'));
  expect(await (await fetch(server.url, { method: 'POST', body })).json()).toMatchObject({
    errors: [{ message: expect.stringContaining('LIMIT_UNPACKED_BYTES'), extensions: { code: 'LIMIT_EXCEEDED' } }],
  });
  expect((await post(server.url, '{ kb { revision } }')).data).toEqual({ kb: { revision: 1 } });
  expect((await workspace.run(['import', '-'], { input: file })).code).toBe(0);
});
