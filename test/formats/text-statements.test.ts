import { describe, expect, test } from 'vitest';
import { NO_NAMES } from '../../src/formats/text/names.ts';
import { parseConcept, parseStatement, parseStatements } from '../../src/formats/text/parse.ts';
import { printConcept, printStatement } from '../../src/formats/text/print.ts';
import { and, ANY_VALUE, namedClass, not, role, some } from '../../src/logic/concepts.ts';
import { classFact, propertyFact, subClassOf } from '../../src/logic/statements.ts';
import { blank, named, XSD } from '../../src/logic/terms.ts';
import { literal } from '../../src/logic/values/literals.ts';
import { BASE, EX, failure, knowing, names, scope } from './text-support.ts';

const [A, B] = ['A', 'B'].map((name) => namedClass(BASE + name));
const [r, inverse, s] = [role(`${BASE}r`), role(`${BASE}r`, true), role(`${BASE}s`)];
const a = named(`${BASE}a`);
const parse = (text) => parseStatement(text, scope);
const request = (texts, known = scope) => parseStatements(texts, known, (index) => `axioms[${index}]`);
const printed = (texts, known = scope) =>
  request(texts, known)
    .statements.flat()
    .map((statement) => printStatement(statement, names));
const rows = (table) =>
  table
    .trim()
    .split('\n')
    .map((row) => row.split('→').map((cell) => cell.trim()));

test.each([
  ['¬A ⊓ ∃r.A ⊓ B ⊑ ∃r⁻', subClassOf(and([not(A), some(r, A), B]), some(inverse))],
  ['r Range A', subClassOf(some(inverse), A)],
  ['δ(r) ⊑ A', subClassOf({ kind: 'dataSome', property: r.iri, range: ANY_VALUE }, A)],
  ['A ⊑ ∃ex:r.ex:B', subClassOf(A, some(role(`${EX}r`), namedClass(`${EX}B`)))],
  ['s InverseOf r', { kind: 'equivalentProperties', roles: [s, inverse] }],
  ['id A r⁻ ∘ s, r', { kind: 'key', concept: A, paths: [[inverse, s], [r]] }],
  ['r Range xsd:date', { kind: 'dataRange', property: r.iri, range: { kind: 'datatype', iri: `${XSD}date` } }],
  ['¬r(a, _:x)', { kind: 'negativeFact', property: r.iri, subject: a, object: blank('x') }],
  ['¬A(a)', classFact(not(A), a)],
  ['r(a, 42)', propertyFact(r.iri, a, literal('42', `${XSD}integer`))],
  ['r(a, 3M)', propertyFact(r.iri, a, named(`${BASE}3M`))],
  ['r(a, """x "y"\n\\u00e9\\U0001F600\\t#""")', propertyFact(r.iri, a, literal('x "y"\né😀\t#'))],
  ["deny ASK { ?x :r '}' # }\n } # why", { kind: 'epistemicConstraint', sparql: "ASK { ?x :r '}' # }\n }" }],
])('%s has its tree', (text, statement) => {
  expect(parse(text)).toEqual(statement);
});

describe('spellings', () => {
  test.each(
    rows(`
    A ⊔ B ⊓ C ⊑ ⊥                        → A or (B and C) SubClassOf Nothing
    ⊤ ⊑ ∀r^-.¬A.                         → Thing SubClassOf inverse r only (not A)
    A ≡ ≥2 r.B ⊓ ≤ 1 r⁻¹ ⊓ =3 u.xsd:int   → A EquivalentTo r min 2 B and inverse r max 1 and u exactly 3 xsd:int
    A ⊑ ∃r.Self ⊓ ∃r.{a, b} ⊓ ∃u.{1}      → A SubClassOf r Self and r some {a, b} and u some {1}
    A ⊑ ∃r.                              → A SubClassOf r some Thing
    A ⊑ ∃(ex:a.b).3M                     → A SubClassOf ex:a.b some 3M
    A ⊑ inverse (r) some not B           → A SubClassOf inverse r some (not B)
    ρ(u) ⊑ xsd:integer[≥5,<-1] ⊔ ¬{"a"}  → u Range xsd:integer[>= 5, < -1] or not {"a"}
    ρ(u) ⊑ Age                           → u Range datatype Age
    r ⊑ s⁻                               → r SubPropertyOf inverse s
    r⁻ ⊑ ¬s                              → DisjointProperties: inverse r, s
    r ≡ s⁻                               → r InverseOf s
    r ∘ s⁻ ⊑ t                           → r o inverse s SubPropertyOf t
    Transitive: r                        → Transitive: r
    (funct r⁻)                           → InverseFunctional: r
    funct(r)                             → Functional: r
    (id (A ⊓ B) r)                       → A and B HasKey r
    DisjointClasses: A, B                → A DisjointWith B
    A ⊑ ¬B                               → A SubClassOf not B
    rdf:type(a, r some B)                → (r some B)(a)
    not rdf:type(a, B)                   → (not B)(a)
    owl:NamedIndividual(a)               → Individual: a
    r⁻(a, b). # a comment                → r(b, a)
    δ(u)(a)                              → (u some rdfs:Literal)(a)
    u(a, +01.50).                        → u(a, 1.5)
    u(a, 7).                             → u(a, 7)
    u(a, '''it's'''@fr)                  → u(a, "it's"@fr)
    deny <- r(?x, _), ?x ≠ a             → deny :- r(?x, _), ?x != a
    deny ASK { ?x <urn:a#b> ?y }.        → deny ASK { ?x <urn:a#b> ?y }`),
  )('%s is printed as %s', (text, expected) => {
    expect(printStatement(parse(text), names)).toBe(expected);
  });

  test.each(
    rows(`
    id(a, 5)                     → id(a, 5)
    id Range xsd:int             → id Range xsd:int
    id Item value, id            → Item HasKey value, id
    funct value                  → Functional: value
    funct(a, b)                  → :funct(a, b)
    not(a, true)                 → :not(a, true)
    not value(a, :true)          → not value(a, :true)
    A ⊑ not value some B         → A SubClassOf not (value some B)
    A ⊑ not value a              → A SubClassOf :not value a
    o o o SubPropertyOf inverse  → o o o SubPropertyOf :inverse
    A ⊑ min min 2 and max        → A SubClassOf min min 2 and max
    δ(a, ρ)                      → :δ(a, ρ)
    Film(Thing)                  → Film(:Thing)
    deny ⊑ Range                 → deny SubClassOf Range`),
  )('%s has keywords as names', (text, expected) => {
    expect(printStatement(parse(text), names)).toBe(expected);
  });
});

describe('a request', () => {
  test('reads inclusions between bare names by what any statement shows', () => {
    expect(printed(['p ⊑ q', 'q ≡ r', 's ⊑ ¬r', 'A ⊑ B', 'A ≡ C', 's(a, b)'])).toEqual([
      'p SubPropertyOf q',
      'EquivalentProperties: q, r',
      'DisjointProperties: s, r',
      'A SubClassOf B',
      'A EquivalentTo C',
      's(a, b)',
    ]);
  });

  test('and by what the knowledge base knows', () => {
    const known = knowing({ q: 'dataProperty', D: 'datatype' });
    expect(printed(['p ⊑ q', 'name ⊑ rdfs:label', 'p Range D'], known)).toEqual([
      'p SubPropertyOf q',
      'name SubPropertyOf rdfs:label',
      'p Range datatype D',
    ]);
    expect(parseStatement('p ⊑ q', known).kind).toBe('subPropertyOf');
  });

  test('follows a long chain of inclusions', () => {
    const chain = Array.from({ length: 20_000 }, (_, index) => `p${index} ⊑ p${index + 1}`);
    expect(printed([...chain, 'funct p20000'])[0]).toBe('p0 SubPropertyOf p1');
  });

  test('knows its prefixes and datatypes before their lines', () => {
    const texts = ['u Range my:D\n\nA(a)', 'Datatype: my:D', 'Prefix: my: <urn:my:>', `Prefix: : <${EX}>`];
    const { statements, prefixes } = request(texts);
    expect(statements.map((each) => each.length)).toEqual([2, 1, 0, 0]);
    expect(printed(texts).slice(0, 2)).toEqual(['ex:u Range datatype <urn:my:D>', 'ex:A(ex:a)']);
    expect([...prefixes]).toEqual([['my', 'urn:my:']]);
  });

  test('takes no prefix from a string or a query', () => {
    const texts = ['u(a, """\nPrefix: a: <urn:a>\n""")', 'deny ASK {\nPrefix: b: <urn:b>\n}'];
    expect(request(texts).prefixes.size).toBe(0);
  });

  test('writes its own meaning of a prefix into SPARQL', () => {
    expect(printed(['Prefix: : <urn:a:>', 'Prefix: ex: <urn:b:>', 'deny ASK { ?x a :A }'])).toEqual([
      'deny PREFIX : <urn:a:> ASK { ?x a :A }',
    ]);
  });

  test('refuses a prefix with two meanings, and a text with no statement', () => {
    expect(failure(() => request(['Prefix: p: <urn:a>', 'Prefix: p: <urn:b>']))).toMatchObject({
      code: 'INVALID_INPUT',
      input: 'axioms[1]',
    });
    expect(failure(() => request(['Prefix: xsd: <urn:a>'])).code).toBe('INVALID_INPUT');
    expect(failure(() => request(['A(a)', ' # nothing\n']))).toMatchObject({
      code: 'SYNTAX_ERROR',
      input: 'axioms[1]',
    });
  });
});

describe('errors', () => {
  test.each([
    ['A ⊑', 1, 4, 'Expected a class expression, but found the end of the text.'],
    ['\r\n𝔸 ⊑ (B', 2, 7, 'Expected ")"'],
    ['A B', 1, 3, 'but found "B"'],
    ['A ⊑ B C', 1, 7, 'Expected the end of the statement'],
    ['A(a)\nB(b)', 2, 1, 'Expected the end of the text'],
    ['A ⊑ ub:B', 1, 5, 'The prefix "ub" is not declared'],
    ['A(http://example.org/a)', 1, 3, 'without its < and >'],
    ['A(<a b>)', 1, 3, 'not a valid absolute IRI'],
    ['A(42)', 1, 3, 'Expected an individual'],
    ['r(a, _)', 1, 6, 'Expected an individual or a value'],
    ['r(a, b, c)', 1, 7, 'Expected ")"'],
    ['r(a, "open)', 1, 6, 'no closing "'],
    ['r(a, "a\\qb")', 1, 8, 'Expected an escape'],
    ['rdf:type(a, "A")', 1, 13, 'Expected a class expression'],
    ['A ⊑ ∃u⁻.xsd:int', 1, 9, 'has no inverse'],
    ['A ⊑ r min 1.5', 1, 11, 'Expected a count'],
    ['DisjointClasses: A', 1, 19, 'a second item'],
    ['A HasKey', 1, 9, 'Expected a property'],
    ['deny ASK { ?x', 1, 6, 'left open'],
  ])('%j is a syntax error at %i:%i', (text, line, column, message) => {
    expect(failure(() => parse(text))).toEqual({
      code: 'SYNTAX_ERROR',
      line,
      column,
      message: expect.stringContaining(message),
    });
  });

  test('an ill-formed value is placed', () => {
    expect(failure(() => parse('born(a, "2023-02-30"^^xsd:date)'))).toMatchObject({
      code: 'INVALID_INPUT',
      line: 1,
      column: 9,
    });
  });

  test.each([
    ['(', 'A', ')'],
    ['¬', 'A', ''],
    ['not (', 'A', ')'],
    ['∃r.', 'A', ''],
    ['r some (', 'A', ')'],
    ['and[', 'A', ']'],
  ])('%s may be nested 200 deep and no deeper', (open, middle, close) => {
    const nest = (depth) => open.repeat(depth) + middle + close.repeat(depth);
    const statement = parse(`${nest(200)} ⊑ B`);
    expect(parse(printStatement(statement, NO_NAMES))).toEqual(statement);
    expect(failure(() => parse(`${nest(201)} ⊑ B`)).code).toBe('LIMIT_EXCEEDED');
    expect(failure(() => parse(`B ⊑ ${nest(100_000)}`)).code).toBe('LIMIT_EXCEEDED');
  });

  test.each([
    'u Range ' + '('.repeat(100_000),
    'ρ(u) ⊑ ' + 'not '.repeat(100_000),
    'funct ' + 'inverse '.repeat(100_000),
  ])('ranges and properties have the same limit (%#)', (text) => {
    expect(failure(() => parse(text)).code).toBe('LIMIT_EXCEEDED');
  });

  test('a tree that is too deep to read again is neither read nor printed', () => {
    expect(failure(() => parseConcept(`${'A or B and ('.repeat(101)}C${')'.repeat(101)}`, scope)).code).toBe(
      'LIMIT_EXCEEDED',
    );
    const deep = Array.from({ length: 201 }).reduce((concept) => not(concept), A);
    expect(failure(() => printConcept(deep, names)).code).toBe('LIMIT_EXCEEDED');
  });
});
