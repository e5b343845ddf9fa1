import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isSparql, parseSparql } from '../../src/formats/sparql/parse.ts';
import { OntoliteError } from '../../src/logic/errors.ts';
import { RDF, RDFS, XSD } from '../../src/logic/terms.ts';
import { withFiltersPushed } from '../../src/rewriting/filters.ts';
import { asConjunctive } from '../../src/rewriting/triple-patterns.ts';

const BASE = 'http://example.org/kb/';
const names = { base: BASE, prefixes: new Map([['ex', 'http://example.com/']]) };

/** The query as a union of conjunctive queries, which is what takes the quick way to SQL. */
async function parse(text): Promise<any> {
  const query = await parseSparql(text, names);
  return asConjunctive({ ...query, select: withFiltersPushed(query.select) });
}

/** Each rule in a compact form, with the made-up variables numbered in order. */
async function rules(text) {
  const madeUp = new Map();
  const name = (iri) => (iri.startsWith(BASE) ? iri.slice(BASE.length) : `<${iri}>`);
  const term = (t) => {
    if (t.kind === 'iri') return name(t.value);
    if (t.kind === 'literal') return `${t.value}${t.language ? `@${t.language}` : `^${t.datatype.replace(XSD, '')}`}`;
    if (t.name[0] !== '#') return `?${t.name}`;
    if (!madeUp.has(t.name)) madeUp.set(t.name, `_${madeUp.size}`);
    return madeUp.get(t.name);
  };
  const atom = (a) =>
    a.kind === 'classAtom'
      ? `${name(a.concept.iri)}(${term(a.term)})`
      : `${name(a.property)}(${term(a.subject)} ${term(a.object)})`;
  const comparison = (c) => `${term(c.left)} ${c.operator} ${term(c.right)}`;
  const query = await parse(text);
  for (const { head } of query.rules) expect(head.map((t) => t.name)).toEqual(query.variables);
  return query.rules
    .map(
      (rule) =>
        `${rule.head.map(term).join(' ')} :- ${[...rule.atoms.map(atom), ...rule.comparisons.map(comparison)].join(', ')}`,
    )
    .join(' | ')
    .trim();
}

const objectOf = async (object, prologue = '') =>
  (await parse(`${prologue} ASK { ?x :p ${object} }`)).rules[0].atoms[0].object;

async function failure(text) {
  const error = await parse(text).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(OntoliteError);
  return error;
}

describe('isSparql', () => {
  it.each([
    'SELECT ?x { ?x a :C }',
    'select*{}',
    '  # q(?x) :- A(?x)\r\n\n#\n ask{}',
    'PREFIX : <http://a/> ASK {}',
    'PREFIX: <http://a/> ASK {}',
    'BASE<http://a/>',
    'SELECT(COUNT(?x) AS ?n) {}',
    'SELECT (?x AS ?y) {}',
    'Construct {} {}',
    'DESCRIBE :a',
    'INSERT DATA {}',
    'drop all',
  ])('accepts %j', (text) => expect(isSparql(text)).toBe(true));

  it.each([
    '',
    'q(?x) :- A(?x)',
    '# select\nq(?x) :- A(?x)',
    '# select',
    'select(?x) :- A(?x)',
    'ask() :- A(?x)',
    'ASK ( ) <- A(?x), ?x>1',
    'ask()<-A(?x),?x>1',
    'ask :- A(?x)',
    'select(?x, ")", <http://a/#(b)>) # )\n ← A(?x)',
    'selected(?x) :- A(?x)',
    'select-all(?x) :- A(?x)',
    'baseé(?x) :- A(?x)',
    'Prefix: ub: <http://a/>\nq(?x) :- ub:A(?x)',
  ])('leaves %j to the rule syntax', (text) => expect(isSparql(text)).toBe(false));
});

describe('patterns', () => {
  it.each([
    ['SELECT ?x WHERE { ?x a :C ; :p ?y , :b . }', '?x :- C(?x), p(?x ?y), p(?x b)'],
    ['select distinct $y ?x ?y { $x rdf:type :C . ?x :p ?y }', '?y ?x :- C(?x), p(?x ?y)'],
    ['SELECT REDUCED * { ?b :p [ :q ?a ] . _:n :r ?c, _:n }', '?b ?a ?c :- p(?b _0), q(_0 ?a), r(_1 ?c), r(_1 _1)'],
    ['ASK { [ a :C ; :p [ a :D ] ] }', ':- C(_0), p(_0 _1), D(_1)'],
    ['ASK { [ a :C ] :p [], [] ; :q ?x }', ':- C(_0), p(_0 _1), p(_0 _2), q(_0 ?x)'],
    ['ASK { _:g_0 :p [] . _:path_0 :p/:q ?g_0 }', ':- p(_0 _1), p(_2 _3), q(_3 ?g_0)'],
    ['\uFEFFASK {}', ':-'],
    ['SELECT ?x { { ?x a :C } { { ?x a :D } } }', '?x :- C(?x), D(?x)'],
    ['SELECT * { ?x :a/^:b ?y }', '?x ?y :- a(?x _0), b(?y _0)'],
    ['ASK { ?x ^(:a/:b)/a :C }', ':- a(_0 _1), b(_1 ?x), C(_0)'],
    [
      'SELECT ?x { { ?x a :A } UNION { { ?x :p ?y FILTER(?y > 1) } UNION { ?x a :B } } }',
      '?x :- A(?x) | ?x :- p(?x ?y), ?y > 1^integer | ?x :- B(?x)',
    ],
    [
      'ASK { FILTER(?v >= -1.50 && (:a != ?x && ?v < - 2)) ?x :p ?v }',
      ':- p(?x ?v), ?v >= -1.5^decimal, a != ?x, ?v < -2^integer',
    ],
    ['ASK { { ?x :p ?v FILTER(?v = +3) } FILTER(?v <= "a"@EN) }', ':- p(?x ?v), ?v = 3^integer, ?v <= a@en'],
    [
      'ASK { ?x :p 1.0, .5, -.5, 1e0, TRUE, "07"^^xsd:byte }',
      ':- p(?x 1^integer), p(?x 0.5^decimal), p(?x -0.5^decimal), p(?x 1^double), p(?x true^boolean), p(?x 7^integer)',
    ],
    [
      'ASK { ?x rdfs:label ?a ; rdf:value ?b ; rdfs:member ?c }',
      `:- <${RDFS}label>(?x ?a), <${RDF}value>(?x ?b), <${RDFS}member>(?x ?c)`,
    ],
    ['ASK { ?x a owl:Thing }', ':- <http://www.w3.org/2002/07/owl#Thing>(?x)'],
    ['ASK { ?x a :A # note\r . ?x a :B\n }', ':- A(?x), B(?x)'],
    ['SELECT ?x { ?x :p|^:q [ a :C ] }', '?x :- p(?x _0), C(_0) | ?x :- q(_0 ?x), C(_0)'],
    [
      'SELECT ?x { { ?x :p ?y } UNION { ?x :q ?y } FILTER(?y > 1) }',
      '?x :- p(?x ?y), ?y > 1^integer | ?x :- q(?x ?y), ?y > 1^integer',
    ],
    ['ASK { :a:b :p 1 ; :q 2 }', ':- p(a:b 1^integer), q(a:b 2^integer)'],
  ])('%j', async (text, expected) => expect(await rules(text)).toBe(expected));
});

describe('names and strings', () => {
  it.each([
    ['', 'ex:a', 'http://example.com/a'],
    ['', ':', BASE],
    ['', String.raw`:a\/b\.c%20:d`, `${BASE}a/b.c%20:d`],
    ['', ':Ελλάς', `${BASE}Ελλάς`],
    ['', '<a>', `${BASE}a`],
    ['', '<../a#b:c>', 'http://example.org/a#b:c'],
    ['', '<.well-known>', `${BASE}.well-known`],
    ['', '<file:/data/../a>', 'file:/data/../a'],
    ['', '<HTTP://Example.org/./%7e>', 'HTTP://Example.org/./%7e'],
    ['', String.raw`<urn:\u00E9>`, 'urn:é'],
    ['BASE <urn:x:y>', '<z>', 'urn:z'],
    ['PREFIX ex: <urn:x:>', 'ex:a', 'urn:x:a'],
    ['BASE <http://a/b/> PREFIX ex: <c#> BASE <d/>', 'ex:e', 'http://a/b/c#e'],
    ['BASE <http://a/b/> BASE <d/>', '<e>', 'http://a/b/d/e'],
    ['BASE <http://a/b/>', ':e', `${BASE}e`],
  ])('%s %s', async (prologue, object, iri) => {
    expect(await objectOf(object, prologue)).toEqual({ kind: 'iri', value: iri });
  });

  it('keeps a prologue to its own query', async () => {
    expect(await rules('BASE <urn:a> PREFIX : <urn:b:> PREFIX n: <urn:c:> ASK { :a a n:C }')).toBe(
      ':- <urn:c:C>(<urn:b:a>)',
    );
    expect(await rules('ASK { :a a <C> }')).toBe(':- C(a)');
    expect((await failure('ASK { :a a n:C }')).code).toBe('SYNTAX_ERROR');
  });

  it.each([
    [String.raw`"a\tb\n\"\'"`, 'a\tb\n"\''],
    [String.raw`"\\u0041"`, String.raw`\u0041`],
    [String.raw`'\u0027\U0001F600'`, "'😀"],
    ['"""a\n""b" #c"""', 'a\n""b" #c'],
    ["''''''", ''],
    ['""', ''],
  ])('decodes %s', async (object, text) => expect((await objectOf(object)).value).toBe(text));

  it('reads any text back', async () => {
    const text = fc.string({
      unit: fc.oneof(fc.constantFrom(...'\\"\'u0#{(\n'.split('')), fc.string({ unit: 'grapheme', maxLength: 1 })),
    });
    const property = fc.asyncProperty(text, async (value) => {
      expect((await objectOf(JSON.stringify(value))).value).toBe(value);
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe('refusals', () => {
  const where = (pattern) => `SELECT ?x { ?x :p ?y ${pattern} }`;

  it.each([
    [where('SERVICE :s {}'), 'SERVICE'],
    [where('FILTER(:f(?y))'), `function <${BASE}f>`],
    [where('FILTER(xsd:QName(?y))'), 'QName'],
    ['SELECT (COUNT(*) AS ?n) { ?x a :C } HAVING (?n > 1)', 'HAVING on the selected ?n'],
    ['INSERT # the\n DATA { :a a :C }', 'update'],
    [`DELETE${' '.repeat(200)}{ ?x a :C } WHERE { ?x a :C }`, 'update'],
  ])('%j', async (text, name) => {
    expect(await failure(text)).toMatchObject({ code: 'UNSUPPORTED', message: expect.stringContaining(name) });
  });

  it('says where', async () => {
    expect((await failure('ASK {\n  SERVICE :s {} }')).details).toEqual({ line: 2, column: 3 });
  });
});

describe('errors', () => {
  it.each([
    ['SELECT ?x\r\n{ ?x a }', 2, 8, 'Expected a variable, an IRI, a value or a blank node, but found "}".'],
    ['SELECT ?x {\n?x a :C', 2, 8, 'Expected "}", but the query ends.'],
    ['SELECT { }', 1, 8, 'Expected "*", a variable or "(", but found "{".'],
    ['ASK {} }', 1, 8, 'Expected the end of the query, but found "}".'],
    ['PREFIX <urn:a> ASK {}', 1, 8, 'Expected a prefix, but found "<urn:a>".'],
    ['PREFIX a: <urn:a>', 1, 18, 'Expected SELECT, ASK, CONSTRUCT or DESCRIBE, but the query ends.'],
    ['ASK { ?x a Student }', 1, 12, 'Expected a keyword, or a name with a prefix, but found "Student".'],
    ['ASK { ?x a Address }', 1, 12, 'Expected a keyword, or a name with a prefix, but found "Address".'],
    ['ASK { ?x :p ~ }', 1, 13, 'Unexpected character "~".'],
    ['ASK { ?x :p "a }', 1, 13, 'This string is not closed, or has an unknown escape.'],
    [String.raw`ASK { ?x :p "\u00E9", constructor:a }`, 1, 23, 'The prefix "constructor:" is not defined.'],
    [String.raw`ASK { ?x :p "\U00110000" }`, 1, 13, String.raw`There is no character \U00110000.`],
    [String.raw`ASK { ?x :p <urn:\u0020> }`, 1, 13, '"urn: " is not a valid IRI.'],
  ])('%j', async (text, line, column, message) => {
    expect(await failure(text)).toMatchObject({
      code: 'SYNTAX_ERROR',
      message: `Line ${line}, column ${column}: ${message}`,
      details: { line, column },
    });
  });

  it.each([
    ['ASK { ?x :p ?y FILTER(SUM(?y) > 1) }', 'An aggregate may stand only'],
    ['SELECT (SUM(MAX(?y)) AS ?n) { ?x :p ?y }', 'An aggregate may stand only'],
    ['SELECT ?x (COUNT(*) AS ?n) { ?x :p ?y }', '?x is neither in GROUP BY'],
    ['SELECT * { ?x :p ?y } GROUP BY ?x', 'cannot select *'],
    ['SELECT (1 AS ?x) { ?x :p ?y }', '?x is in use already'],
    ['ASK { ?x :p ?y BIND(1 AS ?y) }', '?y is in use already'],
    ['ASK { VALUES (?x ?y) { (1) } }', 'one value for each variable'],
    ['ASK { VALUES (?x) { (1 2) } }', 'one value for each variable'],
    ['ASK { VALUES (?x ?x) { (1 2) } }', 'a variable twice'],
    ['ASK { FILTER xsd:integer() }', 'takes one argument'],
  ])('refuses %j', async (text, message) => {
    expect(await failure(text)).toMatchObject({ code: 'SYNTAX_ERROR', message: expect.stringContaining(message) });
  });

  it('limits a long chain of operators', async () => {
    expect((await failure(`ASK { FILTER(1${' * 2'.repeat(10_000)}) }`)).code).toBe('LIMIT_EXCEEDED');
    expect((await failure(`ASK { ${'OPTIONAL {} '.repeat(10_000)} }`)).code).toBe('LIMIT_EXCEEDED');
  });

  it('refuses an ill-formed value', async () => {
    expect(await failure('ASK { ?x :p "2023-02-30"^^xsd:date }')).toMatchObject({
      code: 'INVALID_INPUT',
      details: { column: 13 },
    });
  });

  const nestings = [
    ['groups', (n) => `ASK ${'{'.repeat(n)}${'}'.repeat(n)}`],
    ['blank nodes', (n) => `ASK { ?x :p ${'[ :p '.repeat(n)} 1 ${']'.repeat(n)} }`],
    ['conditions', (n) => `ASK { FILTER ${'('.repeat(n)} 1 = 1 ${')'.repeat(n)} }`],
    ['paths', (n) => `ASK { ?x ${'^('.repeat(n)} :p ${')'.repeat(n)} ?y }`],
  ];

  it.each(nestings)('limits the nesting of %s', async (_, nested) => {
    expect((await parse(nested(31))).rules).toHaveLength(1);
    expect((await failure(nested(5000))).code).toBe('LIMIT_EXCEEDED');
  });

  it('reads a long conjunction and a long string, and limits a longer query', async () => {
    const conjunction = (n) => `ASK { ?x :p ?y FILTER(${Array(n).fill('?y > 1').join(' && ')}) }`;
    expect((await parse(conjunction(12_000))).rules[0].comparisons).toHaveLength(12_000);
    expect((await failure(conjunction(13_000))).code).toBe('LIMIT_EXCEEDED');
    expect((await objectOf(`"${'a'.repeat(1_000_000)}"`)).value).toHaveLength(1_000_000);
    expect((await failure(`ASK { ?x :p :${'a'.repeat(9_000_000)} }`)).code).toBe('LIMIT_EXCEEDED');
  });

  it('gives a query or a coded error for any sequence of tokens', async () => {
    const token = fc.constantFrom(
      ...'?x ?y :p a <b> 1 "s" [ ] [] ( ) { } . ; , / ^ = && - FILTER UNION _:b'.split(' '),
    );
    const property = fc.asyncProperty(fc.array(token), async (tokens) => {
      const outcome = await parse(`SELECT * { ${tokens.join(' ')} }`).catch((error) => error);
      expect(outcome instanceof Error).toBe(outcome instanceof OntoliteError);
    });
    await fc.assert(property, { seed: 2, numRuns: 2000 });
  });
});
