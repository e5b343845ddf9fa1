import ParsingClient from 'sparql-http-client/ParsingClient.js';
import { beforeAll, describe, expect, it } from 'vitest';
import { authorization, BASE, call, Kb, url, XSD } from './client.ts';

const NOTE = '=1+1\t"é", <&>\n😀';
const STAFF = 'SELECT ?k ?note ?pay { ?k a :Keeper OPTIONAL { ?k :note ?note ; :pay ?pay } } ORDER BY ?k';

let kb: Kb;
beforeAll(async () => {
  const facts = ['Curator(ida)', 'Keeper(joe)', `note(ida, ${JSON.stringify(NOTE)}@en)`, 'pay(ida, -3)'];
  kb = await Kb.create({ axioms: ['Curator ⊑ Keeper'], facts });
});

const endpoint = (name = kb.name) => new URL(`/sparql/${name}`, url).href;
const ask = (body: string, accept = '*/*', name?: string) =>
  call({ body, headers: { accept, 'content-type': 'application/sparql-query' } }, endpoint(name));
const outcome = async (response: Response) => [
  response.status,
  ((await response.json()) as any).errors[0].extensions.code,
];

describe('with a SPARQL client', () => {
  const client = () => new ParsingClient({ endpointUrl: endpoint(), headers: { authorization } });

  it.each(['get', 'postUrlencoded', 'postDirect'] as const)('selects by %s', async (operation) => {
    const [ida, joe] = await client().query.select(STAFF, { operation });
    expect(ida).toMatchObject({
      k: { termType: 'NamedNode', value: `${BASE}ida` },
      note: { value: NOTE, language: 'en' },
      pay: { value: '-3', datatype: { value: `${XSD}integer` } },
    });
    expect(Object.keys(joe)).toEqual(['k']);
  });

  it('matches and changes case outside ASCII', async () => {
    expect(
      await client().query.ask('ASK { :ida :note ?n FILTER(REGEX(?n, "É[^a]+😀$", "i") && CONTAINS(UCASE(?n), "É")) }'),
    ).toBe(true);
  });

  it('asks and constructs', async () => {
    const { query } = client();
    expect([await query.ask('ASK { :ida a :Keeper }'), await query.ask('ASK { :joe a :Curator }')]).toEqual([
      true,
      false,
    ]);
    const graph = await query.construct(
      'CONSTRUCT { ?c rdfs:subClassOf [ :says ?n ] } { :ida a ?c ; :note ?n FILTER(?c = :Keeper) }',
    );
    const quads = [...graph].map(
      ({ subject, object }) => `${subject.termType} ${object.termType === 'Literal' ? object.value : object.termType}`,
    );
    expect(quads.sort()).toEqual([`BlankNode ${NOTE}`, 'NamedNode BlankNode']);
  });
});

describe('formats', () => {
  it('writes CSV and TSV in which no text is a formula', async () => {
    expect(await (await ask(STAFF, 'text/csv')).text()).toBe(
      `k,note,pay\r\n${BASE}ida,"'=1+1\t""é"", <&>\n😀",-3\r\n${BASE}joe,,\r\n`,
    );
    expect((await (await ask(STAFF, 'text/tab-separated-values')).text()).split('\n')).toEqual([
      '?k\t?note\t?pay',
      `<${BASE}ida>\t${String.raw`"\u003D1+1\t\"é\", <&>\n`}😀"@en\t-3`,
      `<${BASE}joe>\t\t`,
      '',
    ]);
  });

  it('writes no blank line for a lone unbound variable', async () => {
    expect(await (await ask('SELECT ?x {}', 'text/csv')).text()).toBe('x\r\n""\r\n');
  });

  it('writes XML, for the type that the client likes best', async () => {
    const response = await ask(STAFF, 'text/csv;q=0.5, application/sparql-results+xml, image/png');
    expect(response.headers.get('content-type')).toBe('application/sparql-results+xml');
    expect(await response.text()).toContain(
      '<binding name="note"><literal xml:lang="en">=1+1\t&#34;é&#34;, &#60;&#38;&#62;\n😀</literal></binding>',
    );
  });

  it.each([
    ['text/turtle', 'TURTLE'],
    ['application/n-triples', 'N_TRIPLES'],
    ['application/rdf+xml', 'RDF_XML'],
    ['application/ld+json', 'JSON_LD'],
  ])('writes a graph as %s', async (type, format) => {
    const copy = await Kb.create();
    await copy.import({ text: await (await ask('CONSTRUCT WHERE { ?k :note ?n }', type)).text(), format });
    expect(await copy.rows('SELECT * { ?k :note ?n }')).toEqual([`ida ${NOTE}`]);
  });

  it('gives null for an unbound variable through GraphQL', async () => {
    const { rows, terms } = await kb.answers(STAFF);
    expect([rows[1], terms[1].slice(1)]).toEqual([
      ['joe', null, null],
      [null, null],
    ]);
  });
});

describe('completeness', () => {
  it('is in the headers, as ASCII', async () => {
    const gappy = await Kb.create();
    await gappy.import({ text: 'Ä ⊑ B ⊔ code some xsd:string[> 1]\nÄ(a)', format: 'TEXT', onUnsupported: 'SKIP' });
    const { headers } = await ask('SELECT * { ?x a :Ä MINUS { ?x a :B } }', '*/*', gappy.name);
    expect(headers.get('ontolite-complete')).toBe('false');
    expect(headers.get('ontolite-warnings')).toMatch(/^[ -~]+$/);
    expect(JSON.parse(headers.get('ontolite-warnings')!)).toEqual([
      expect.stringContaining('wrong'),
      expect.stringContaining('Ä'),
    ]);
    expect((await ask(STAFF)).headers.get('ontolite-complete')).toBe('true');
  });

  it('never cuts a result', async () => {
    const numbers = `{ ${[...Array(317).keys()].join(' ')} }`;
    expect(await outcome(await ask(`SELECT * { VALUES ?a ${numbers} VALUES ?b ${numbers} }`))).toEqual([
      413,
      'LIMIT_EXCEEDED',
    ]);
  });

  it('sends more than a libSQL server does at once', async () => {
    const query = `SELECT * { VALUES ?n { ${[...Array(120).keys()].join(' ')} } VALUES ?text { "${'a'.repeat(100_000)}" } }`;
    expect(((await (await ask(query)).json()) as any).results.bindings).toHaveLength(120);
  });
});

describe('errors', () => {
  const get = (search: string) => call({ method: 'GET' }, `${endpoint()}?${search}`);
  const post = (type: string, body: string) => call({ body, headers: { 'content-type': type } }, endpoint());

  it.each([
    ['no token', () => fetch(`${endpoint()}?query=ASK{}`), 401, 'UNAUTHENTICATED'],
    ['an unknown knowledge base', () => ask('ASK {}', '*/*', 'absent'), 404, 'KB_NOT_FOUND'],
    ['bad syntax', () => ask('SELECT {'), 400, 'SYNTAX_ERROR'],
    ['a rule', () => ask('q(?x) :- Keeper(?x)'), 400, 'SYNTAX_ERROR'],
    ['no query', () => get('querry=ASK{}'), 400, 'INVALID_INPUT'],
    [
      'a query and an update',
      () => post('application/x-www-form-urlencoded', 'query=ASK{}&update=CLEAR+ALL'),
      400,
      'INVALID_INPUT',
    ],
    ['another value of infer', () => get('query=ASK{}&infer=no'), 400, 'INVALID_INPUT'],
    ['two queries', () => get('query=ASK{}&query=ASK{}'), 400, 'INVALID_INPUT'],
    ['another encoding', () => get('query=ASK{?x%20?p%20"%E9"}'), 400, 'INVALID_INPUT'],
    ['a graph without a scheme', () => get('query=ASK{}&default-graph-uri=g'), 400, 'INVALID_INPUT'],
    ['an update as a query', () => ask('INSERT DATA { :a a :Keeper }'), 400, 'UNSUPPORTED'],
    ['LOAD', () => post('application/sparql-update', 'LOAD <urn:g>'), 400, 'UNSUPPORTED'],
    ['an update by GET', () => get('update=CLEAR+ALL'), 400, 'UNSUPPORTED'],
    [
      'two datasets',
      () =>
        post(
          'application/x-www-form-urlencoded',
          'using-graph-uri=urn:g&update=WITH :h DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }',
        ),
      400,
      'INVALID_INPUT',
    ],
    ['a number that is too long', () => ask('SELECT (999999999999999999 + 1 AS ?n) {}'), 400, 'UNSUPPORTED'],
    ['a control character in XML', () => ask('SELECT ("\\u0001" AS ?c) {}', 'application/xml'), 400, 'UNSUPPORTED'],
    ['another method', () => call({ method: 'DELETE' }, endpoint()), 405, 'INVALID_INPUT'],
    ['a format that does not fit', () => ask('ASK {}', 'text/turtle'), 406, 'UNSUPPORTED'],
    ['a long request', () => ask(`ASK {} #${'a'.repeat(2_000_000)}`), 413, 'LIMIT_EXCEEDED'],
    ['another content type', () => post('text/plain', 'ASK {}'), 415, 'INVALID_INPUT'],
  ])('%s', async (_, send, status, code) => expect(await outcome(await send())).toEqual([status, code]));

  it('an inconsistent knowledge base', async () => {
    const torn = await Kb.create({ axioms: ['A ⊑ ¬B'], facts: ['A(x)', 'B(x)'], policy: 'ACCEPT' });
    expect(await outcome(await ask('SELECT * { ?x a ?c }', '*/*', torn.name))).toEqual([409, 'INCONSISTENT']);
  });
});

describe('updates and the description', () => {
  const own = async () => {
    const { name } = await Kb.create({ axioms: ['Curator ⊑ Keeper'] });
    const options = { endpointUrl: endpoint(name), updateUrl: endpoint(name), headers: { authorization } };
    return { name, query: new ParsingClient(options).query };
  };

  it.each([
    ['postUrlencoded', {}],
    ['postDirect', { 'content-type': 'application/sparql-update' }],
  ] as const)('a client updates by %s', async (operation, headers) => {
    const { query } = await own();
    await query.update(
      'INSERT DATA { GRAPH :staff { :ida a :Curator } }; INSERT { ?k :has :key } WHERE { ?k a :Keeper }',
      { operation, headers },
    );
    expect(await query.ask('ASK { :ida :has :key GRAPH :staff { :ida a :Curator } }')).toBe(true);
  });

  it('takes the graphs and "infer" from the parameters', async () => {
    const { name, query } = await own();
    await query.update(
      'INSERT DATA { GRAPH <urn:g> { :ida a :Curator } GRAPH <urn:h> { :joe a :Curator } :max a :Curator }',
    );
    const send = (parameters: string) =>
      call(
        { body: parameters, headers: { accept: 'text/csv', 'content-type': 'application/x-www-form-urlencoded' } },
        endpoint(name),
      );
    const found = async (pattern: string, parameters = '') =>
      (await (await send(`query=SELECT ?x { ${pattern} } ORDER BY ?x&${parameters}`)).text()).match(/(?<=#)\w+/g) ?? [];
    expect(await found('?x a :Keeper')).toEqual(['ida', 'joe', 'max']);
    expect(await found('?x a :Keeper', 'infer=false')).toEqual([]);
    expect(await found('?x a :Curator', 'infer=false')).toEqual(['max']);
    expect(await found('?x a :Curator', 'default-graph-uri=urn:g')).toEqual(['ida']);
    expect(await found('GRAPH ?g { ?x a :Curator }', 'named-graph-uri=urn:h')).toEqual(['joe']);
    const response = await send('update=INSERT { ?x a :Chosen } WHERE { ?x a :Curator }&using-graph-uri=urn:h');
    expect(await response.json()).toEqual({
      revision: 3,
      added: 1,
      removed: 0,
      skipped: [],
      complete: true,
      warnings: [],
    });
    expect(await found('?x a :Chosen')).toEqual(['joe']);
  });

  it('describes the service to a request without parameters', async () => {
    const response = await call({ method: 'GET', headers: { accept: 'application/n-triples' } }, endpoint());
    const SD = 'http://www.w3.org/ns/sparql-service-description#';
    const triples = await response.text();
    expect(triples).toContain(`<${SD}endpoint> <${endpoint()}> .`);
    expect(triples).toContain(`<${SD}supportedLanguage> <${SD}SPARQL11Update> .`);
  });
});
