import { beforeAll, describe, expect, it } from 'vitest';
import { useDatabase } from '../kb/support.ts';

const { create, database } = useDatabase();

const AXIOMS = [
  'Curator ⊑ Keeper',
  'Keeper ≡ Warden',
  'Keeper ⊑ ∃tends',
  '∃tends ⊑ Keeper',
  '∃tends⁻ ⊑ Room',
  'heads ⊑ tends',
  'Ghost ⊑ Room',
  'Ghost ⊑ ¬Room',
];
const FACTS = [
  'heads(ida, hall)',
  'tends(joe, attic)',
  'Curator(kim)',
  'Visitor(lou)',
  'pay(ida, 30)',
  'pay(joe, 20)',
  'pay(kim, 20)',
  'next(hall, attic)',
  'next(attic, roof)',
  'next(roof, attic)',
  'rdfs:label(Keeper, "keeper"@en)',
  'rdfs:label(ida, "Ida")',
];

let kb: Awaited<ReturnType<typeof create>>;
beforeAll(async () => void (kb = await create({ axioms: AXIOMS, facts: FACTS })));

const lines = ({ rows }) => rows.map((row) => row.map((cell) => cell ?? '-').join(' '));
const iri = (variable: string, name: string) => ({ variable, term: { name } });

describe('reasoning inside patterns', () => {
  it.each([
    ['SELECT * { ?k a :Keeper OPTIONAL { ?k :tends ?r } }', 'ida hall, joe attic, kim -'],
    ['SELECT ?k { ?k :pay [] FILTER EXISTS { ?k :tends [ a :Room ] } }', 'ida, joe, kim'],
    ['SELECT ?k { ?k :pay [] FILTER NOT EXISTS { ?k :tends ?r } }', ''],
    ['SELECT ?k { ?k :pay [] FILTER NOT EXISTS { ?k :tends ?r FILTER BOUND(?r) } }', 'kim'],
    ['SELECT ?k { ?k a :Warden MINUS { ?k :heads [] } }', 'joe, kim'],
    ['SELECT ?k { ?k :tends ?r } LIMIT 9', 'ida, joe, kim'],
    ['SELECT ?k { ?k :tends ?r OPTIONAL { ?r :next [] } }', 'ida, joe'],
    ['SELECT ?k { ?k :next|:tends [ a :Room ] } LIMIT 9', 'hall, ida, joe, kim, roof'],
    ['SELECT (COUNT(*) AS ?n) { ?k :tends ?r }', '2'],
    ['SELECT (COUNT(*) AS ?n) { ?k :tends [] }', '3'],
    [
      'SELECT (SUM(?p) AS ?all) (SUM(DISTINCT ?p) AS ?once) (AVG(?p) AS ?mean) { ?k :pay ?p }',
      '70 50 23.333333333333333',
    ],
    ['SELECT (SUM(?p) AS ?all) { [] :pay ?p }', '70'],
    ['SELECT (SUM(?p) AS ?a) (AVG(?p) AS ?b) (MAX(?p) AS ?c) (GROUP_CONCAT(?p) AS ?d) { :lou :pay ?p }', '0 0 - '],
    ['SELECT (SUM(?p) AS ?a) (AVG(?p) AS ?b) (MIN(?p) AS ?c) { VALUES ?p { 10 9.5e0 } }', '19.5 9.75 9.5'],
    [
      'SELECT (MAX(?r) AS ?a) (SAMPLE(?r) AS ?b) (COUNT(?r) AS ?c) { ?k :pay [] OPTIONAL { ?k :heads ?r } }',
      '- hall 1',
    ],
    [
      'SELECT ?p (GROUP_CONCAT(?p; SEPARATOR="+") AS ?a) (GROUP_CONCAT(DISTINCT ?p) AS ?b) { ?k :pay ?p } GROUP BY ?p',
      '20 20+20 20, 30 30 30',
    ],
    ['SELECT ?high (COUNT(*) * 2 AS ?n) { ?k :pay ?p } GROUP BY (?p > 25 AS ?high) HAVING (MIN(?p) < 25)', 'false 4'],
    ['SELECT ?k { ?k :pay ?p FILTER NOT EXISTS { [] :pay ?q FILTER(?q > ?p) } }', 'ida'],
    ['SELECT ?k { ?k :pay ?p FILTER EXISTS { BIND(20 AS ?p) } }', 'joe, kim'],
    ['SELECT ?k { ?k :pay ?p FILTER EXISTS { ?o :pay ?q MINUS { ?o :pay ?p } FILTER(?q > 25) } }', 'joe, kim'],
    ['SELECT * { BIND(:ida AS ?k) BIND(EXISTS { ?k :heads [] } AS ?h) }', 'ida true'],
    ['SELECT * { ?k :pay 30 } VALUES ?n { 1 2 }', 'ida 1, ida 2'],
    ['SELECT ?c { :kim a ?c }', 'Curator, Keeper, Warden, owl:Thing'],
    ['SELECT ?p { :kim ?p [] }', 'pay, rdf:type, tends'],
    ['SELECT * { :ida ?p ?o FILTER(?p != rdf:type) }', 'heads hall, pay 30, rdfs:label Ida, tends hall'],
    ['SELECT * { ?s ?p :attic }', 'hall next, joe tends, roof next'],
    ['SELECT ?o { :ida !(a|:heads|rdfs:label) ?o }', '30, hall'],
    ['SELECT ?r { :ida :tends/:next* ?r }', 'attic, hall, roof'],
    ['SELECT ?r { ?r :next+ ?r }', 'attic, roof'],
    ['SELECT ?r { :nowhere :next? ?r }', 'nowhere'],
    ['SELECT ?l { :kim a ?c . ?c rdfs:label ?l }', 'keeper'],
    ['SELECT ?c { :Curator rdfs:subClassOf ?c }', 'Curator, Keeper, Warden, owl:Thing'],
    ['SELECT ?c { ?c rdfs:subClassOf :Warden }', 'Curator, Ghost, Keeper, Warden, owl:Nothing'],
    ['SELECT ?c { :Visitor rdfs:subClassOf+ ?c }', 'Visitor, owl:Thing'],
    ['SELECT ?k { ?k a/rdfs:subClassOf* :Warden }', 'ida, joe, kim'],
    ['SELECT * { ?c owl:equivalentClass ?d FILTER(STR(?c) < STR(?d)) }', 'Ghost owl:Nothing, Keeper Warden'],
    ['SELECT ?c { ?c a owl:Class }', 'Curator, Ghost, Keeper, Room, Visitor, Warden, owl:Nothing, owl:Thing'],
    ['SELECT ?p { ?p rdfs:subPropertyOf :tends }', 'heads, tends'],
    ['SELECT ?p { :heads owl:equivalentProperty ?p }', 'heads'],
    ['SELECT ?p { ?p a owl:ObjectProperty }', 'heads, next, tends'],
    ['SELECT ?p { ?p a owl:DatatypeProperty }', 'pay'],
    ['CONSTRUCT { ?r :keptBy ?k . ?p :of ?k } { ?k :pay ?p OPTIONAL { ?k :heads ?r } }', 'hall keptBy ida'],
    ['CONSTRUCT WHERE { ?k :heads ?r }', 'ida heads hall'],
  ])('%s', async (query, expected) => {
    const answers = await kb.answers(query);
    expect(lines(answers).sort().join(', ')).toBe(expected);
    expect(answers.complete).toBe(true);
  });

  it('follows the stored types and chains of an EL ontology', async () => {
    const el = await create({
      axioms: ['∃in.Wing ⊑ Inner', 'Transitive: in'],
      facts: ['in(a, b)', 'in(b, c)', 'Wing(c)'],
    });
    expect(await el.rows('SELECT * { :a ?p ?o }')).toEqual(['in b', 'in c', 'rdf:type Inner', 'rdf:type owl:Thing']);
  });

  it('keeps the datatype and the time zone of a mapped value', async () => {
    const rows = `(1, 20, '2024-01-01 00:30:00+01:00'), (2, 20, '2024-01-01 00:30:00'), (3, 0.5, NULL)`;
    const setUp = [
      'CREATE TABLE sales (id INTEGER PRIMARY KEY, price DECIMAL, at DATETIME)',
      `INSERT INTO sales VALUES ${rows}`,
    ];
    await database().batch(
      setUp.map((sql) => ({ sql, args: [] })),
      'write',
    );
    const live = await create({ facts: ['price(s0, 7.0)'] });
    await live.assertMappings([
      { id: 'sales', source: 'SELECT * FROM sales', target: ':s{id} :price {price} ; :at {at} .' },
    ]);
    expect(await live.rows('SELECT ?s (YEAR(?t) AS ?y) (TZ(?t) AS ?z) { ?s :at ?t }')).toEqual([
      's1 2024 +01:00',
      's2 2024 ',
    ]);
    const total = 'SELECT (SUM(?p) AS ?sum) { [] :price ?p FILTER(DATATYPE(?p) = xsd:decimal) }';
    for (const infer of [true, false]) expect((await live.answers(total, { infer })).rows).toEqual([['47.5']]);
  });

  it('answers with an individual that only the query names', async () => {
    const looped = await create({ axioms: ['Reflexive: near'], facts: ['near(a, b)'] });
    expect(await looped.rows('SELECT ?x { VALUES ?x { :nobody :a } :nobody :near ?x }')).toEqual(['nobody']);
  });

  it('makes new blank nodes for each solution of CONSTRUCT', async () => {
    const { rows, variables } = await kb.answers('CONSTRUCT { [] :who ?k ; :gets ?p } { ?k :pay ?p }');
    const subjects = Map.groupBy(rows, ([subject]) => subject);
    expect(variables).toEqual(['subject', 'predicate', 'object']);
    expect([...subjects.values()].map((triples) => triples.map((triple) => triple[2]).join())).toEqual([
      '30,ida',
      '20,joe',
      '20,kim',
    ]);
  });

  it('sees only the facts that are in no conflict under IAR', async () => {
    const facts = ['A(x)', 'B(x)', 'A(y)', 'p(x, 1)', 'p(y, 2)'];
    const torn = await create({ axioms: ['A ⊑ ¬B'], facts, accept: true });
    const query = 'SELECT ?s ?c { ?s :p [] OPTIONAL { ?s a ?c FILTER(?c != owl:Thing) } }';
    await expect(torn.answers(query)).rejects.toMatchObject({ code: 'INCONSISTENT' });
    expect(lines(await torn.answers(query, { semantics: 'IAR' }))).toEqual(['x -', 'y A']);
  });
});

describe('completeness', () => {
  it('warns that rows may be wrong only where a missed match can make them so', async () => {
    const gappy = await create();
    await gappy.import('A ⊑ B ⊔ C ⊔ code some xsd:string[> 1]\nA(a)\nD(d)', { format: 'TEXT', onUnsupported: 'SKIP' });
    const about = async (query: string) => {
      const { complete, warnings } = await gappy.answers(query);
      return [complete, warnings.some((warning) => warning.includes('wrong'))];
    };
    expect(await about('SELECT ?x { ?x a :B } ORDER BY ?x')).toEqual([false, false]);
    expect(await about('SELECT ?c { :d a ?c }')).toEqual([false, false]);
    expect(await about('SELECT ?c { ?c rdfs:subClassOf :B }')).toEqual([false, false]);
    expect(await about('ASK { ?x a :A FILTER isIRI(?x) }')).toEqual([true, false]);
    expect(await about('ASK { ?x a :A FILTER NOT EXISTS { ?x a :B } }')).toEqual([false, true]);
    expect(await about('SELECT (COUNT(*) AS ?n) { ?x a :B }')).toEqual([false, true]);
    expect(await about('SELECT (COUNT(*) AS ?n) { ?x a :D }')).toEqual([true, false]);
  });

  it.each(['SELECT ?k { ?k :tends+ [] }', 'SELECT ?c { ?x a ?c }'])(
    'doubts %s, which unnamed individuals could match',
    async (query) => {
      expect(await kb.answers(query)).toMatchObject({
        complete: false,
        warnings: [expect.stringContaining('unnamed')],
      });
    },
  );

  it('remarks on unknown names anywhere, and refuses a class as property', async () => {
    const { warnings } = await kb.answers(
      'SELECT * { ?k :tend+ ?r MINUS { :idaa :pay ?k } ?c rdfs:subClassOf :Keper }',
    );
    expect(warnings.join()).toMatch(/(?=.*tends)(?=.*idaa)(?=.*Keeper)/);
    await expect(kb.answers('ASK { ?k :Keeper* ?r }')).rejects.toMatchObject({ code: 'INVALID_INPUT' });
  });
});

describe('bindings', () => {
  it.each([
    ['SELECT * { ?k a :Keeper OPTIONAL { ?k :heads ?r } }', [iri('k', 'joe')], 'joe -'],
    ['SELECT ?k { ?k a :Keeper MINUS { ?k :heads [] } }', [iri('k', 'ida')], ''],
    [
      'SELECT ?k { ?k :pay ?p FILTER(?p > ?least) }',
      [{ variable: 'least', term: { literal: { value: '25', datatype: 'xsd:integer' } } }],
      'ida',
    ],
    ['SELECT * { ?s ?p ?o }', [iri('p', 'heads')], 'ida heads hall'],
    ['SELECT ?c (COUNT(*) AS ?n) { ?x a ?c } GROUP BY ?c', [iri('c', 'Room')], 'Room 2'],
    ['SELECT ?k { VALUES ?k { :ida :joe } }', [iri('k', 'joe')], 'joe'],
  ])('%s', async (query, bindings, expected) => {
    expect(lines(await kb.answers(query, { bindings })).join(', ')).toBe(expected);
  });

  it.each(['n', 'absent'])('cannot bind ?%s', async (name) => {
    await expect(kb.answers('SELECT (1 AS ?n) {}', { bindings: [iri(name, 'a')] })).rejects.toMatchObject({
      code: 'INVALID_INPUT',
    });
  });
});

describe('order and pages', () => {
  it.each([
    ['SELECT ?k ?p { ?k :pay ?p } ORDER BY ?p DESC(?k)', 'kim 20, joe 20, ida 30'],
    ['SELECT ?p { ?k :pay ?p } ORDER BY DESC(?k)', '20, 30'],
    ['SELECT ?k ?r { ?k :pay [] OPTIONAL { ?k :tends ?r } } ORDER BY ?r', 'kim -, joe attic, ida hall'],
    ['SELECT ?p { ?k :pay ?p } GROUP BY ?p ORDER BY COUNT(*)', '30, 20'],
    ['SELECT ?v { VALUES ?v { 10 "b" :z 9 UNDEF -1e0 "a" } } ORDER BY ?v LIMIT 5 OFFSET 1', 'z, -1, 9, 10, a'],
    ['CONSTRUCT { ?k :gets ?p } { ?k :pay ?p } ORDER BY ?p LIMIT 2', 'joe gets 20, kim gets 20'],
  ])('%s', async (query, expected) => {
    const paged: string[] = [];
    for (let page; page?.pageInfo.hasNextPage !== false; paged.push(...lines(page)))
      page = await kb.answers(query, { first: 1, after: page?.pageInfo.endCursor });
    expect(paged.join(', ')).toBe(expected);
    expect(lines(await kb.answers(query))).toEqual(paged);
  });

  it('goes on from a cursor after rows before it have changed', async () => {
    const list = await create({ facts: ['n(a, 1)', 'n(b, 2)', 'n(c, 3)'] });
    const query = 'SELECT * { ?x :n ?n } ORDER BY DESC(?n)';
    const { pageInfo } = await list.answers(query, { first: 1 });
    await list.update({ assert: { facts: ['n(d, 9)', 'n(e, 8)'] }, retract: { facts: ['n(c, 3)'] } });
    expect(lines(await list.answers(query, { after: pageInfo.endCursor }))).toEqual(['b 2', 'a 1']);
  });
});

describe('the statement', () => {
  const run = async (sql: string, args: readonly string[]) => (await database().batch([{ sql, args }], 'read'))[0]!;

  it('is one select, with the text of the query in parameters only', async () => {
    const rewriting = await kb.rewrite(`SELECT (CONCAT(?l, "'; --") AS ?odd) { :ida rdfs:label ?l }`);
    const { sql, parameters } = rewriting;
    expect(sql).not.toMatch(/--|odd|ida/);
    expect(JSON.parse((await run(sql, parameters))[0]![0] as string)).toEqual([[`""Ida'; --`]]);
    expect(() => rewriting.ucq()).toThrow('union of conjunctive queries');
  });

  it('is that of the rule, for a conjunctive query', async () => {
    const [sparql, rule] = ['SELECT ?k { ?k :pay ?p FILTER(?p > 25) }', 'q(?k) :- pay(?k, ?p), ?p > 25'];
    expect((await kb.rewrite(sparql)).sql).toBe((await kb.rewrite(rule)).sql);
  });

  it('indexes the right side of every join, even in a long chain', async () => {
    const optionals = Array.from({ length: 110 }, (_, at) => `OPTIONAL { ?k :pay ?p${at} }`);
    const { sql, parameters } = await kb.rewrite(`SELECT * { ?k :tends/:next+ ?r ${optionals.join(' ')} }`);
    const steps = (await run(`EXPLAIN QUERY PLAN ${sql}`, parameters)).map((row) => row[3] as string);
    const joins = steps.filter((step) => /^(SCAN|SEARCH) s\b/.test(step));
    expect(joins).toHaveLength(111);
    expect(joins.filter((step) => !step.includes('AUTOMATIC'))).toEqual([]);
  });

  it.each([
    ['nested groups', `${'?k :pay ?p OPTIONAL { '.repeat(28)}${'}'.repeat(28)}`],
    ['nested negations', `${'?k :pay ?p FILTER NOT EXISTS { '.repeat(28)} ?k :pay ?p ${'}'.repeat(28)}`],
    ['nested functions', `?k :pay ?p FILTER(${'ABS('.repeat(28)}?p${')'.repeat(28)})`],
    ['a long sum', `?k :pay ?p FILTER(?p${' + ?p'.repeat(20)})`],
    ['a long list', `?k :pay ?p FILTER(?k IN (:ida, :joe, :kim${', :other'.repeat(5000)}))`],
    ['a wide union', `{ ?k :pay ?p }${' UNION { ?k :heads ?r }'.repeat(600)} FILTER BOUND(?p)`],
  ])('runs for %s', async (_, pattern) => {
    expect(await kb.rows(`SELECT ?k { ${pattern} }`)).toEqual(['ida', 'joe', 'kim']);
  });

  it('is refused where it would be too large', async () => {
    const query = `ASK { ?k ${'('.repeat(25)}:next${')+'.repeat(25)} ?r }`;
    await expect(kb.answers(query)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });
});
