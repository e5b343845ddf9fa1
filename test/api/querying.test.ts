import { beforeAll, describe, expect, test } from 'vitest';
import { BASE, call, failure, Kb, send, XSD } from './client.ts';

let library: Kb;

beforeAll(async () => {
  library = await Kb.library();
});

describe('answers', () => {
  test.for([
    ['q(?x) :- Person(?x)', ['alice', 'austen', 'homer', 'shelley']],
    ['q(?x) :- Author(?x), wrote(?x, ?book)', ['austen', 'homer', 'shelley']],
    ['q(?x, ?book) :- wrote(?x, ?book)', ['austen emma', 'shelley frankenstein']],
    ['q(?x) :- wrote(?x, ?book), Novel(?book)', ['austen', 'shelley']],
    ['q(?x, ?y) :- wrote(?x, ?b), writtenBy(?b, ?y)', ['austen austen', 'homer homer', 'shelley shelley']],
    ['q(?x) :- Member(?x)\nq(?x) :- writtenBy(frankenstein, ?x)', ['alice', 'shelley']],
    ['q(?book) :- published(?book, ?year), ?year > 1815.5', ['frankenstein']],
    ['q(?a, ?b) :- published(?a, ?x), published(?b, ?y), ?x < ?y', ['emma frankenstein']],
    ['q() :- wrote(homer, ?book), Book(?book)', ['']],
    ['q() :- wrote(homer, ?book), Novel(?book)', []],
    ['SELECT ?x WHERE { ?x :wrote [ a :Book ] }', ['austen', 'homer', 'shelley']],
    ['SELECT ?title { ?book rdfs:label ?title ; :published ?year FILTER (?year < 1816) }', ['Emma']],
    ['ASK { :alice a :Member }', ['']],
    ['ASK { :alice a :Author }', []],
  ] as const)('%s', async ([query, expected]) => {
    expect(await library.rows(query)).toEqual(expected);
  });

  test('rows reach each place that asks for them, and an error beside them is still reported', async () => {
    const kb = `kb(name: "${library.name}")`;
    const [members, books] = ['Member(?x)', 'wrote(austen, ?x)'].map((atom) => `answers(query: "q(?x) :- ${atom}")`);
    expect(
      await send(`{ a: ${kb} { ${members} { rows again: rows } } b: ${kb} { books: ${books} { rows } } }`),
    ).toEqual({
      a: { answers: { rows: [['alice']], again: [['alice']] } },
      b: { books: { rows: [['emma']] } },
    });
    const failed = send(`{ ${kb} { ${members} { rows } bad: answers(query: "q(") { rows } } }`);
    expect(await failure(failed)).toMatchObject({ code: 'SYNTAX_ERROR' });
  });

  test('many rows are those of small pages, in JSON and in an event stream, and beside an error', async () => {
    const objects = ['ann', '<urn:x:y>', '_:b'];
    const facts = Array.from({ length: 300 }, (_, at) => [
      `knows(p${at}, ${objects[at % 3]})`,
      `says(<urn:p:${at}>, ${JSON.stringify(`"é\\${at}"],["\n`)})`,
    ]).flat();
    const kb = await Kb.create({ facts });
    const query = 'q(?x, ?y) :- knows(?x, ?y)\nq(?x, ?y) :- says(?x, ?y)';
    const expected = [];
    for (let after = null, more = true; more;) {
      const { rows, pageInfo } = await kb.answers(query, { first: 100, after });
      expected.push(...rows);
      ({ endCursor: after, hasNextPage: more } = pageInfo);
    }
    expect(expected).toHaveLength(600);
    const { rows, pageInfo } = await kb.answers(query, { first: 599 });
    expect([...rows, ...(await kb.answers(query, { after: pageInfo.endCursor })).rows]).toEqual(expected);

    const named = `kb(name: "${kb.name}")`;
    const post = async (accept: string, beside: string) => {
      const text = `query ($query: String!) { ${named} { answers(query: $query, first: 600) { rows again: rows } } ${beside} }`;
      const body = JSON.stringify({ query: text, variables: { query } });
      return (await call({ headers: { 'content-type': 'application/json', accept }, body })).text();
    };
    const data = { kb: { answers: { rows: expected, again: expected } } };
    expect(JSON.parse(await post('application/json', ''))).toEqual({ data });
    expect(JSON.parse(/^data: (.+)$/m.exec(await post('text/event-stream', ''))![1]!)).toEqual({ data });
    const failed = JSON.parse(await post('application/json', `bad: ${named} { answers(query: "q(") { rows } }`));
    expect(failed.errors).toMatchObject([{ extensions: { code: 'SYNTAX_ERROR' } }]);
  });

  test('terms tell individuals, blank nodes and values apart', async () => {
    const kb = await Kb.create({ facts: ['owns(ann, _:boat)', 'word(_:boat, "båt"@NO)', 'built(_:boat, true)'] });
    expect(await kb.answers('q(?x, ?y, ?w, ?b) :- owns(?x, ?y), word(?y, ?w), built(?y, ?b)')).toMatchObject({
      variables: ['x', 'y', 'w', 'b'],
      rows: [['ann', '_:boat', 'båt', 'true']],
      terms: [
        [
          { kind: 'IRI', value: `${BASE}ann`, datatype: null, language: null },
          { kind: 'BLANK', value: 'boat' },
          { kind: 'LITERAL', value: 'båt', language: 'no' },
          { kind: 'LITERAL', value: 'true', datatype: `${XSD}boolean`, language: null },
        ],
      ],
      complete: true,
      warnings: [],
    });
  });

  test('instants compare across time zones', async () => {
    const at = (time: string) => `"2024-05-01T${time}"^^xsd:dateTime`;
    const kb = await Kb.create({ facts: [`left(a, ${at('12:00:00+02:00')})`, `left(b, ${at('11:00:00Z')})`] });
    expect(await kb.rows(`q(?x) :- left(?x, ?t), ?t < ${at('10:30:00Z')}`)).toEqual(['a']);
    expect(await kb.rows(`q(?x) :- left(?x, ${at('10:00:00Z')})`)).toEqual(['a']);
  });

  test('bindings put constants for variables', async () => {
    const query = 'q(?book) :- wrote(?author, ?book), published(?book, ?year)';
    const author = (name: string) => ({ bindings: [{ variable: '?author', term: { name } }] });
    expect(await library.rows(query, author('austen'))).toEqual(['emma']);
    expect(await library.rows(query, author('shelley'))).toEqual(['frankenstein']);
    expect(await library.rows(query, author('nobody'))).toEqual([]);
    const year = { variable: 'year', term: { literal: { value: '1818', datatype: 'xsd:integer' } } };
    expect(await library.rows(query, { bindings: [year] })).toEqual(['frankenstein']);
    expect((await failure(library.rows(query, { bindings: [{ ...year, variable: 'z' }] }))).code).toBe('INVALID_INPUT');
  });

  test('an unknown name gives a warning with near matches', async () => {
    const { rows, warnings } = await library.answers('q(?x) :- Autor(?x)');
    expect([rows, warnings]).toEqual([[], [expect.stringContaining('Did you mean Author?')]]);
  });

  test('a syntax error has its place', async () => {
    const error = await failure(library.rows('q(?x) :- Book(?x),\n  wrote(?x ?y)'));
    expect(error).toMatchObject({ code: 'SYNTAX_ERROR', line: 2, column: 12 });
  });

  test('rewrite shows the union and the SQL, with constants as parameters', async () => {
    const { ucq } = await library.read('rewrite(query: "q(?x) :- Member(?x)") { ucq }');
    expect(ucq.toSorted()).toEqual([
      'q(?x) :- Member(?x)',
      expect.stringMatching(/^q\(\?x\) :- borrowed\(\?x, \S+\)$/),
    ]);
    const { sql, parameters } = await library.read('rewrite(query: "q(?x) :- wrote(?x, emma)") { sql parameters }');
    expect(sql).toContain('SELECT');
    expect(sql).not.toContain('emma');
    expect(parameters).toContain(`${BASE}emma`);
  });
});

describe('paging', () => {
  const QUERY = 'q(?x) :- Seat(?x)';
  const seats = Array.from({ length: 25 }, (_, at) => `s${at}`);

  test('gives each lasting answer once, whatever is written between pages', async () => {
    const kb = await Kb.create({ axioms: ['Stool ⊑ Seat'], facts: seats.map((seat) => `Seat(${seat})`) });
    const seen: string[] = [];
    for (let after = null, more = true; more;) {
      const { rows, pageInfo } = await kb.answers(QUERY, { first: 7, after });
      seen.push(...rows.flat());
      ({ endCursor: after, hasNextPage: more } = pageInfo);
      await kb.retractFacts(`Seat(${seen.at(-1)})`);
      await kb.update({ assert: { axioms: [`Bench${seen.length} ⊑ Seat`], facts: [`Stool(a${seen.length})`] } });
    }
    expect(seen.filter((seat) => seat.startsWith('s')).sort()).toEqual(seats.toSorted());
    expect(new Set(seen).size).toBe(seen.length);
  });

  test('an empty page has no cursor, and a full last page no successor', async () => {
    expect((await library.answers(QUERY)).pageInfo).toEqual({ hasNextPage: false, endCursor: null });
    expect((await library.answers('q(?x) :- Book(?x)', { first: 2 })).pageInfo.hasNextPage).toBe(false);
  });

  test('refuses foreign cursors and impossible sizes', async () => {
    const { endCursor } = (await library.answers('q(?x) :- Person(?x)', { first: 1 })).pageInfo;
    for (const args of [{ after: endCursor }, { after: 'nonsense' }, { after: '' }, { first: -1 }])
      expect((await failure(library.answers('q(?x) :- Book(?x)', args))).code).toBe('INVALID_INPUT');
    expect((await failure(library.answers(QUERY, { first: 100_001 }))).code).toBe('LIMIT_EXCEEDED');
  });
});

describe('verdicts', () => {
  test.for([
    ['isSubClassOf(subClass: "Author", superClass: "Person")', true],
    ['isSubClassOf(subClass: "Person", superClass: "Author")', false],
    ['isSubClassOf(subClass: "borrowed some Thing", superClass: "not Novel")', true],
    ['isSubPropertyOf(subProperty: "writtenBy", superProperty: "inverse wrote")', true],
    ['isSubPropertyOf(subProperty: "writtenBy", superProperty: "wrote")', false],
    ['isInstanceOf(individual: "austen", class: "Author")', true],
    ['isInstanceOf(individual: "homer", class: "wrote some Book")', true],
    ['isInstanceOf(individual: "emma", class: "not Member")', true],
    ['isInstanceOf(individual: "alice", class: "Author")', false],
    ['isInstanceOf(individual: "alice", class: "not Author")', false],
    ['isSatisfiable(class: "Author and Member")', true],
    ['isSatisfiable(class: "Author and Novel")', false],
    ['entails(statement: "Author EquivalentTo wrote some Thing")', true],
    ['entails(statement: "Member DisjointWith Novel")', true],
    ['entails(statement: "DisjointProperties: wrote, writtenBy")', true],
    ['entails(statement: "Functional: published")', true],
    ['entails(statement: "Functional: wrote")', false],
    ['entails(statement: "wrote(austen, emma)")', true],
    ['entails(statement: "not published(emma, 1900)")', true],
  ] as const)('%s is %s', async ([field, holds]) => {
    expect(await library.read(`${field} { holds complete warnings }`)).toEqual({ holds, complete: true, warnings: [] });
  });

  test('an error names the argument', async () => {
    const error = await failure(library.read('isSubClassOf(subClass: "Book", superClass: "Book and") { holds }'));
    expect(error).toMatchObject({ code: 'SYNTAX_ERROR', input: 'superClass' });
  });
});
