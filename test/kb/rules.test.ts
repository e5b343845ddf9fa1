import { afterEach, describe, expect, test } from 'vitest';
import { configureLimits } from '../../src/logic/limits.ts';
import { derivedRows, dump, leftovers } from './stored.ts';
import { BASE, text, useDatabase } from './support.ts';

const { create, database } = useDatabase();

const HEAVY = 'Heavy(?p) :- Parcel(?p), weight(?p, ?n), ?n > 20';
const REACH = ['reach(?x, ?y) :- road(?x, ?y)', 'reach(?x, ?z) :- reach(?x, ?y), road(?y, ?z)'];

const why = async (kb, statement) => {
  const [{ axioms, facts }] = (await (await kb.entails(statement)).explain(1)).nodes;
  return [...axioms, ...facts].map(String).sort();
};

afterEach(() => configureLimits({}, ['unpackedBytes', 'planCost']));

describe('a rule', () => {
  test('fires whichever of its premises comes last, and is undone with any', async () => {
    const premises = [
      { axioms: [HEAVY] },
      { axioms: ['Box SubClassOf Parcel'] },
      { facts: ['Box(a)'] },
      { facts: ['weight(a, 20.5)'] },
    ];
    const kb = await create({ axioms: ['Heavy SubClassOf Costly'], facts: ['Parcel(b)', 'weight(b, 20)'] });
    for (const premise of premises) await kb.assert(premise);
    for (const premise of premises) {
      expect(await kb.answers('q(?x) :- Costly(?x)')).toMatchObject({ rows: [['a']], complete: true });
      await kb.retract(premise);
      expect(await kb.rows('q(?x) :- Costly(?x)')).toEqual([]);
      await kb.cold().assert(premise);
    }
    expect(await leftovers(database())).toEqual([]);
  });

  test('leaves nothing proved behind when the last fact that called for cases goes', async () => {
    const axioms = ['B SubClassOf r value a', 'r(?x, ?y) :- B(?x), r(?x, ?y)', 't(?y, ?x) :- r(?x, ?z), r(?y, ?z)'];
    const kb = await create({ axioms: [...axioms, 'Reflexive: s'], facts: ['r(a, c)', 'r(d, c)', 'B(c)'] });
    await kb.retract({ facts: ['B(c)'] });
    await kb.retract({ facts: ['r(a, c)'] });
    expect(await kb.rows('q(?x, ?y) :- t(?x, ?y)')).toEqual(['d d']);
  });

  test('is retracted under other names for its variables', async () => {
    const kb = await create({ axioms: [HEAVY], facts: ['Parcel(a)', 'weight(a, 30)'] });
    await kb.retract({ axioms: ['Heavy(?a) :- Parcel(?a), weight(?a, ?b), swrlb:greaterThan(?b, 20)'] });
    expect(await derivedRows(database(), kb.name)).toEqual([]);
  });

  test('may be recursive, and conclusions on a cycle go with their ground', async () => {
    const kb = await create({ axioms: REACH, facts: ['road(a, b)', 'road(b, c)', 'road(c, b)', 'road(a, c)'] });
    await kb.retract({ facts: ['road(a, b)'] });
    expect(await kb.rows('q(?y) :- reach(a, ?y)')).toEqual(['b', 'c']);
    expect(await why(kb, 'reach(a, b)')).toEqual([...REACH, 'road(a, c)', 'road(c, b)'].sort());
    await kb.retract({ facts: ['road(a, c)'] });
    expect(await kb.rows('q(?y) :- reach(a, ?y)')).toEqual([]);
  });

  test('sees chains, inverses and class expressions, and feeds them', async () => {
    const axioms = [
      'Transitive: partOf',
      'Shared(?x), feeds(?x, ?y) :- partOf(?x, ?y), (inverse owns some Firm)(?y)',
      'feeds o sells SubPropertyOf supplies',
      '(hasClient some Known)(?x) :- supplies(?x, _)',
    ];
    const facts = ['Firm(f)', 'owns(f, c)', 'partOf(a, b)', 'partOf(b, c)', 'sells(c, d)'];
    const kb = await create({ axioms });
    for (const fact of facts) await kb.assert({ facts: [fact] });
    expect(await kb.rows('q(?x) :- hasClient(?x, ?y), Known(?y)')).toEqual(['a', 'b']);
    expect(await why(kb, '(hasClient some Known)(a)')).toEqual([...axioms, ...facts].sort());
    expect((await kb.classes()).nodes.map(({ name }) => name).sort()).toEqual(['Firm', 'Known', 'Shared']);
    await kb.retract({ facts: ['partOf(b, c)'] });
    expect(await kb.rows('q(?x) :- hasClient(?x, _)')).toEqual([]);
  });

  test('binds no individual that an axiom only requires', async () => {
    const kb = await create({
      axioms: ['Parent SubClassOf child some Person', 'Busy(?x) :- child(?x, _)', 'Known(?x) :- Person(?x)'],
      facts: ['Parent(a)', 'child(b, _:c)'],
    });
    expect(await kb.answers('q(?x) :- Busy(?x)')).toMatchObject({ rows: [['b']], complete: true });
    expect(await kb.isSubClassOf('Person', 'Known')).toMatchObject({ holds: false, complete: true });
    expect((await kb.isContained('q(?x) :- Person(?x)', 'q(?x) :- Known(?x)')).holds).toBe(true);
    expect((await kb.isContained('q(?x) :- child(?x, ?y)', 'q(?x) :- Busy(?x)')).holds).toBe(false);
  });

  test('joins atoms that share no variable, or only a value', async () => {
    const kb = await create({
      axioms: [
        'older(?x, ?y) :- Person(?x), Person(?y), age(?x, ?a), age(?y, ?b), ?a > ?b',
        'twin(?x, ?y) :- age(?x, ?a), age(?y, ?a), ?x != ?y',
      ],
      facts: ['Person(a)', 'age(a, 30)', 'Person(b)', 'age(b, 50)'],
    });
    await kb.cold().assert({ facts: ['Person(c)', 'age(c, 30)'] });
    expect(await kb.rows('q(?x, ?y) :- older(?x, ?y)')).toEqual(['b a', 'b c']);
    expect(await kb.rows('q(?x, ?y) :- twin(?x, ?y)')).toEqual(['a c', 'c a']);
  });

  test('has its conclusions checked, and is cited in the conflict', async () => {
    const axioms = [HEAVY, 'Heavy DisjointWith Letter', 'Letter SubClassOf Parcel'];
    const kb = await create({
      axioms: [...axioms, 'Functional: size', 'size(?x, ?n) :- weight(?x, ?n)'],
      facts: ['Letter(a)', 'size(b, 1)'],
    });
    const conflictOf = (fact) => kb.assert({ facts: [fact] }).catch(({ details }) => details.conflicts[0]);
    expect(await conflictOf('weight(a, 30)')).toMatchObject({ axioms: expect.arrayContaining(axioms) });
    expect((await conflictOf('weight(b, 2)')).facts.sort()).toEqual(['size(b, 1)', 'weight(b, 2)']);
  });

  test('is applied to what a question supposes', async () => {
    const kb = await create({
      axioms: [HEAVY, 'Heavy DisjointWith Letter'],
      facts: ['Letter(a)', 'weight(a, 30)', 'Letter(b)'],
    });
    expect((await kb.instances('not Parcel')).nodes.map(({ name }) => name)).toEqual(['a']);
  });

  test('works with equal names and ranges', async () => {
    const kb = await create({
      uniqueNames: false,
      axioms: [
        'owl:sameAs(?x, ?y) :- mail(?x, ?a), mail(?y, ?b), swrlb:stringEqualIgnoreCase(?a, ?b)',
        'age(?x, ?n) :- Member(?x), born(?x, ?y), swrlb:subtract(?n, 2026, ?y)',
        'Adult EquivalentTo age some xsd:integer[>= 18]',
        'Boss(?x) :- leads(?x, p2)',
      ],
      facts: ['Member(p1)', 'mail(p1, "A@x")', 'born(p2, 2000)', 'leads(z, p1)'],
    });
    const rows = () => kb.rows('q(?x) :- Adult(?x)\nq(?x) :- Boss(?x)');
    await kb.assert({ facts: ['mail(p2, "a@x")'] });
    expect(await rows()).toEqual(['p1', 'p2', 'z']);
    expect(await why(kb, 'Adult(p2)')).toHaveLength(7);
    await kb.retract({ facts: ['mail(p1, "A@x")'] });
    expect([await rows(), await derivedRows(database(), kb.name)]).toEqual([[], []]);
  });

  test('stops taking two names for different once they are stated to be the same', async () => {
    const kb = await create({
      axioms: ['Pair(?p) :- has(?p, ?x), has(?p, ?y), ?x != ?y'],
      facts: ['has(p, a)', 'has(p, b)'],
    });
    await kb.assert({ axioms: ['SameIndividual: a, b'] });
    expect(await kb.rows('q(?p) :- Pair(?p)')).toEqual([]);
    await kb.retract({ axioms: ['SameIndividual: a, b'] });
    expect(await kb.rows('q(?p) :- Pair(?p)')).toEqual(['p']);
  });

  test.each([
    ['adds', 'swrlb:add(?m, ?k, 1)'],
    ['branches', 'digit(_, ?d), swrlb:stringConcat(?m, ?k, ?d)'],
    ['sums', 'n(?x, ?j), swrlb:add(?m, ?k, ?j)'],
    ['squares', 'swrlb:multiply(?m, ?k, ?k)'],
  ])('that %s without end stops at a budget, and nothing changes', async (_, step) => {
    configureLimits({ LIMIT_RULE_VALUES: 2000 });
    const kb = await create({ axioms: [`n(?x, ?m) :- n(?x, ?k), ${step}`], facts: ['digit(d, 0)', 'digit(d, 1)'] });
    const before = await dump(database());
    await expect(kb.assert({ facts: ['n(a, 2)'] })).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
    expect(await dump(database())).toEqual(before);
  });

  test('shows that a property holds values by passing them on to it', async () => {
    const kb = await create({
      axioms: ['w(?x, ?v), s(?x, ?y) :- u(?x, ?v), r(?x, ?y)', 'w Domain D'],
      facts: ['u(a, 1)', 'r(a, b)'],
    });
    expect(await kb.rows('q(?x, ?y) :- D(?x), s(?x, ?y)')).toEqual(['a b']);
  });

  test('counts up to a bound', async () => {
    const kb = await create({ axioms: ['n(?x, ?m) :- n(?x, ?k), ?k < 50, swrlb:add(?m, ?k, 1)'], facts: ['n(a, 1)'] });
    expect(await kb.rows('q(?n) :- n(a, ?n)')).toHaveLength(50);
    await kb.update({ retract: { facts: ['n(a, 1)'] }, assert: { facts: ['n(a, 49)'] } });
    expect(await kb.rows('q(?n) :- n(a, ?n)')).toEqual(['49', '50']);
  });

  test.each([
    ['A(?x) :- u(?x, ?v), swrlb:listConcat(?w, ?v)', 'listConcat'],
    ['A(?x) :- B(?x), builtin <urn:own:test>(?x)', 'urn:own:test'],
    ['A(?x) :- u(?x, ?v), swrlb:matches(?v, "(?i)a")', 'matches'],
    ['A(?x) :- u(?x, ?v), swrlb:replace(?w, ?v, "a", "b", "g")', 'replace'],
    ['A(?x) :- u(?x, ?v), swrlb:tokenize(?w, ?v, "[")', 'tokenize'],
    ['r(?x, ?y) :- B(?x)', 'variable'],
    ['A(?x) :- u(?x, ?v), swrlb:add(?v, ?a, 1)', 'variable'],
  ])('%s is refused, and on import listed as a rule', async (rule, reason) => {
    const kb = await create({ facts: ['Other(o)'] });
    await expect(kb.assert({ axioms: [rule] })).rejects.toMatchObject({ code: 'UNSUPPORTED' });
    await kb.import(rule, { format: 'TEXT' });
    expect((await kb.skipped()).nodes).toMatchObject([{ statement: rule, reason: expect.stringContaining(reason) }]);
    const complete = async (query) => (await kb.answers(query)).complete;
    expect([await complete(`q(?x) :- ${rule.split(' :-')[0]}`), await complete('q(?x) :- Other(?x)')]).toEqual([
      false,
      true,
    ]);
  });
});

describe('a rule as a question', () => {
  const TOTAL = 'total(?x, ?t) :- weight(?x, ?n), swrlb:add(?t, ?n, 1)';
  const axioms = [
    ...REACH,
    'lane SubPropertyOf road',
    'Box SubClassOf Parcel and (within some Van)',
    'Van DisjointWith Box',
  ];

  test.each([
    ['reach(?a, ?c) :- lane(?a, ?b), road(?b, ?c)', true],
    ['reach(?b, ?a) :- lane(?a, ?b)', false],
    ['Parcel(?x), (within some Van)(?x) :- Box(?x)', true],
    ['Parcel(?x), Van(?x) :- Box(?x)', false],
    ['Parcel(?x) :- (Box or Parcel)(?x)', true],
    ['Parcel(?x) :- (Box or Van)(?x)', false],
    ['[] :- Box(?x), Van(?x)', true],
    ['[] :- Box(?x), Parcel(?x)', false],
    ['?a = ?b :- driver(?v, ?a), driver(?v, ?b)', true],
    ['?a = ?b :- road(?v, ?a), road(?v, ?b)', false],
    ['?a != ?b :- Box(?a), Van(?b)', true],
    ['?a != ?b :- Box(?a), Parcel(?b)', false],
    ['total(?a, ?b) :- weight(?a, ?c), swrlb:add(?b, ?c, 1)', true],
  ])('%s is %s', async (rule, holds) => {
    const kb = await create({ axioms: [...axioms, 'Functional: driver', TOTAL] });
    expect(await kb.entails(rule)).toMatchObject({ holds, complete: true });
  });

  test('is explained', async () => {
    const kb = await create({ axioms: [...axioms, TOTAL] });
    expect(await why(kb, 'reach(?a, ?b) :- lane(?a, ?b)')).toEqual(['lane SubPropertyOf road', REACH[0]]);
    expect(await why(kb, TOTAL)).toEqual([TOTAL]);
  });

  test.each(['total(?x, ?t) :- weight(?x, ?n), swrlb:add(?t, 1, ?n)', '(not Van)(?x) :- Box(?x)', 'Box(a) :- []'])(
    '%s is not denied',
    async (rule) => {
      const kb = await create({ axioms: [...axioms, TOTAL], facts: ['Box(a)'] });
      expect(await kb.entails(rule)).toMatchObject({ holds: false, complete: false });
    },
  );
});

describe('the syntaxes', () => {
  const RULES = [
    HEAVY,
    'A(?x), r(?x, a) :- (r some (A or B))(?x), r(?x, ?y), ?x != ?y, u(?y, ?v), xsd:integer[< -5](?v)',
    'owl:sameAs(?x, ?y) :- r(?x, ?z), r(?y, ?z), A(?z)',
    'u(?x, ?w) :- u(?x, ?v), ({1, 2} or xsd:string)(?v), swrlb:stringConcat(?w, ?v, "!"@en)',
    '[] :- C(?x), u(?x, 3)',
    'B(b) :- []',
  ];

  test.each(['TEXT', 'TURTLE', 'RDF_XML', 'JSON_LD', 'N_TRIPLES', 'OWL_FUNCTIONAL'] as const)(
    '%s gives rules back',
    async (format) => {
      const [kb, copy] = [await create({ axioms: RULES }), await create()];
      const exported = await text(kb.export(format));
      expect(exported).not.toContain('urn:ontolite:statement');
      await copy.import(exported, { format });
      expect((await copy.cold().axioms()).nodes.sort()).toEqual(RULES.toSorted());
    },
  );

  test.each(['TURTLE', 'OWL_FUNCTIONAL'] as const)(
    '%s keeps the label of a rule, which does not bring a retracted one back',
    async (format) => {
      const [kb, copy, later] = [await create(), await create(), await create()];
      await kb.import(`Prefix: : <${BASE}> Ontology: Rule: Annotations: rdfs:label "mine" A(?x) -> B(?x)`, {
        format: 'MANCHESTER',
      });
      await copy.import(await text(kb.export(format)), { format });
      expect(await text(copy.export('OWL_FUNCTIONAL'))).toContain('DLSafeRule(Annotation(rdfs:label "mine") Body(');
      await copy.retract({ axioms: ['B(?x) :- A(?x)'] });
      await later.import(await text(copy.export(format)), { format });
      expect((await later.axioms()).nodes).toEqual([]);
    },
  );

  test('an annotated rule is one node in RDF, with the atoms that its properties call for', async () => {
    const [kb, copy] = [await create(), await create()];
    const frames = 'DataProperty: u DataProperty: v Rule: Annotations: rdfs:label "mine" u(?x, ?n) -> v(?x, ?n)';
    await kb.import(`Prefix: : <${BASE}> Ontology: ${frames}`, { format: 'MANCHESTER' });
    const exported = await text(kb.export('N_TRIPLES'));
    const types = exported.match(/(?<=#type> <\S+swrl#)\w+/g)!.sort();
    expect(types).toEqual(['DatavaluedPropertyAtom', 'DatavaluedPropertyAtom', 'Imp', 'Variable', 'Variable']);
    await copy.import(exported, { format: 'N_TRIPLES' });
    expect(await text(copy.export('OWL_FUNCTIONAL'))).toContain('DLSafeRule(Annotation(rdfs:label "mine") Body(DataP');
    expect((await copy.axioms()).nodes).toContain('v(?x, ?n) :- u(?x, ?n)');
  });

  test.each(['TURTLE', 'OWL_FUNCTIONAL'] as const)(
    '%s keeps the label of a rule from Protégé on it',
    async (format) => {
      const [kb, copy, later] = [await create(), await create(), await create()];
      const side = (name) =>
        `[ a s:AtomList ; rdf:rest () ; rdf:first [ a s:ClassAtom ; s:classPredicate :${name} ; s:argument1 :p ] ]`;
      await kb.import(`PREFIX : <${BASE}> PREFIX s: <http://www.w3.org/2003/11/swrl#>
      PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
      :p a s:Variable . [] a s:Imp ; rdfs:label "S1" ; s:body ${side('A')} ; s:head ${side('B')} .`);
      const exported = await text(kb.export(format));
      expect(exported).not.toContain('urn:ontolite:statement');
      expect(exported.match(/s:Imp|DLSafeRule/g)).toHaveLength(1);
      await copy.import(exported, { format });
      expect((await copy.axioms()).nodes).toEqual(['B(?p) :- A(?p)']);
      expect(await text(copy.export('OWL_FUNCTIONAL'))).toContain('DLSafeRule(Annotation(rdfs:label "S1") Body(');
      await kb.retract({ axioms: ['B(?p) :- A(?p)'] });
      await later.import(await text(kb.export(format)), { format });
      expect((await later.axioms()).nodes).toEqual([]);
    },
  );

  test('Manchester syntax takes a built-in without its prefix, unless the name is declared', async () => {
    const kb = await create();
    const frames = `ObjectProperty: contains Rule: contains(?x, ?y) -> Box(?x)
      Rule: Parcel(?p), weight(?p, ?n), greaterThan(?n, 20) -> Heavy(?p)`;
    await kb.import(`Prefix: : <${BASE}> Ontology: ${frames}`, { format: 'MANCHESTER' });
    expect((await kb.axioms()).nodes).toEqual(expect.arrayContaining(['Box(?x) :- contains(?x, ?y)', HEAVY]));
  });

  test('a rule with an ill-formed value is set aside', async () => {
    const kb = await create();
    await kb.import(`Prefix: : <${BASE}> Ontology: Rule: u(?x, "x"^^xsd:int) -> B(?x)`, { format: 'MANCHESTER' });
    expect((await kb.skipped()).nodes).toMatchObject([{ reason: expect.stringContaining('not a valid xsd:int') }]);
  });

  const variable = (name) => `<Variable IRI="urn:swrl:var#${name}"/>`;
  test.each([
    [
      'MANCHESTER',
      `Prefix: : <${BASE}> Prefix: swrlb: <http://www.w3.org/2003/11/swrlb#> Ontology:
       Rule: Annotations: rdfs:label "heavy" Parcel(?p), weight(?p, ?<urn:swrl#n>), swrlb:greaterThan(?<urn:swrl#n>, 20) -> Heavy(?p)`,
    ],
    [
      'OWL_XML',
      `<Ontology xmlns="http://www.w3.org/2002/07/owl#"><DLSafeRule><Body>
        <ClassAtom><Class IRI="${BASE}Parcel"/>${variable('p')}</ClassAtom>
        <DataPropertyAtom><DataProperty IRI="${BASE}weight"/>${variable('p')}${variable('n')}</DataPropertyAtom>
        <BuiltInAtom IRI="http://www.w3.org/2003/11/swrlb#greaterThan">${variable('n')}
          <Literal datatypeIRI="http://www.w3.org/2001/XMLSchema#int">20</Literal></BuiltInAtom>
      </Body><Head><ClassAtom><Class IRI="${BASE}Heavy"/>${variable('p')}</ClassAtom></Head></DLSafeRule></Ontology>`,
    ],
    [
      'TURTLE',
      `PREFIX : <${BASE}> PREFIX s: <http://www.w3.org/2003/11/swrl#> PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
       :p a s:Variable . :n a s:Variable . rdf:nil a s:AtomList .
       :rule a s:Imp ; s:head [ a s:AtomList ; rdf:first :atom ; rdf:rest () ] ; s:body (
         [ a s:ClassAtom ; s:classPredicate :Parcel ; s:argument1 :p ]
         [ a s:DatavaluedPropertyAtom ; s:propertyPredicate :weight ; s:argument1 :p ; s:argument2 :n ]
         [ a s:BuiltinAtom ; s:builtin <http://www.w3.org/2003/11/swrlb#greaterThan> ; s:arguments (:n 20) ] ) .
       :atom a s:ClassAtom ; s:classPredicate :Heavy ; s:argument1 :p .`,
    ],
  ] as const)('%s as editors write it', async (format, document) => {
    const [kb, copy] = [await create(), await create()];
    await kb.import(document, { format });
    await copy.import(await text(kb.export('TURTLE')), { format: 'TURTLE' });
    for (const one of [kb, copy])
      expect([(await one.axioms()).nodes, (await one.skipped()).nodes]).toEqual([[HEAVY], []]);
  });
});
