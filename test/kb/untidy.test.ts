// RDF that is not OWL 2 DL.
import { describe, expect, test } from 'vitest';
import { literal } from '../../src/logic/values/literals.ts';
import { EX, PREFIXES } from '../formats/documents.ts';
import { BASE, text, useDatabase } from './support.ts';

const { create } = useDatabase();

const turtle = (body: string) => PREFIXES.replace(EX, BASE) + body;

async function kbOf(...documents: string[]) {
  const kb = await create({ accept: true });
  for (const body of documents) await kb.import(turtle(body));
  return kb;
}

/** An incomplete result ends in an ellipsis. */
async function rows(kb, query: string) {
  const { rows: found, complete } = await kb.answers(query);
  return [...found.map((row) => row.join(' ')).sort(), ...(complete ? [] : ['…'])];
}

const orders = (parts: string[]): string[][] =>
  parts.length < 2
    ? [parts]
    : parts.flatMap((part, at) => orders(parts.toSpliced(at, 1)).map((rest) => [part, ...rest]));

const FACTS = [':a :p :m .', ':b :p "text" .'];

describe('in any order of imports, and in one', () => {
  test.each([
    [[...FACTS, ':p rdfs:domain :D .'], 'q(?x) :- D(?x)', ['a', 'b']],
    [[...FACTS, ':p rdfs:range :R .'], 'q(?x) :- R(?x)', ['m']],
    [[...FACTS, ':p rdfs:range :R .'], 'q(?x) :- Thing(?x)', ['a', 'b', 'm']],
    [[...FACTS, ':p rdfs:range xsd:string ; rdfs:domain :D .'], 'q(?x, ?y) :- D(?x), p(?x, ?y)', ['a m', 'b text']],
    [
      [...FACTS, ':p a owl:ObjectProperty, owl:DatatypeProperty ; rdfs:subPropertyOf :q .'],
      'q(?x, ?y) :- q(?x, ?y)',
      ['a m', 'b text'],
    ],
    [[...FACTS, ':q owl:inverseOf :p .'], 'q(?x, ?y) :- q(?x, ?y)', ['m a']],
    [[...FACTS, ':p a owl:SymmetricProperty .'], 'q(?x, ?y) :- p(?x, ?y)', ['a m', 'b text', 'm a']],
    [
      [':a :p :b .', ':b :p "text" .', ':p a owl:TransitiveProperty .'],
      'q(?x, ?y) :- p(?x, ?y)',
      ['a b', 'a text', 'b text'],
    ],
    [[':a :p :b .', ':b :p "text" .', ':p a owl:TransitiveProperty ; rdfs:range :R .'], 'q(?x) :- R(?x)', ['b']],
    [
      [
        ...FACTS,
        '[ owl:onProperty :p ; owl:someValuesFrom :C ] rdfs:subClassOf :D . :C a owl:Class . :m a :C . :p rdfs:domain :E .',
      ],
      'q(?x) :- D(?x), E(?x)',
      ['a'],
    ],
    [
      [
        ':a :r :m . :b :u 1 .',
        ':r rdfs:range :R ; rdfs:subPropertyOf :p .',
        ':u rdfs:range xsd:integer ; rdfs:subPropertyOf :p . :p rdfs:domain :D .',
      ],
      'q(?x, ?y) :- D(?x), p(?x, ?y)',
      ['a m', 'b 1'],
    ],
    [
      [':a :p :m .', ':p a owl:AnnotationProperty ; rdfs:domain :D .', ':p a owl:ObjectProperty .'],
      'q(?x) :- D(?x)',
      ['a'],
    ],
    [
      [':a :p :m .', ':p a owl:AnnotationProperty ; rdfs:range :R .', ':p a owl:SymmetricProperty .'],
      'q(?x) :- R(?x)',
      ['a', 'm'],
    ],
  ])('%j answers %s', async (parts, query, expected) => {
    for (const order of [...orders(parts), [parts.join('\n')]]) {
      const kb = await kbOf(...order);
      expect([await rows(kb, query), await rows(kb.cold(), query)], order.join(' ')).toEqual([expected, expected]);
      expect(await kb.consistency()).toMatchObject({ consistent: true, complete: true });
    }
  });

  test.each(['', ':id a owl:DatatypeProperty .', ':id a owl:ObjectProperty ; rdfs:range owl:Thing . :c :id :m .'])(
    'an inverse-functional property with values is a key: %s',
    async (more) => {
      for (const order of orders([`:id a owl:InverseFunctionalProperty . ${more}`, ':a :id "7" . :b :id "8" .'])) {
        const kb = await kbOf(...order);
        expect(await kb.consistency()).toMatchObject({ consistent: true, complete: true });
        await kb.import(turtle(':b :id "7" .'));
        const { conflicts } = await kb.consistency();
        expect(conflicts.map(({ facts }) => facts.toSorted())).toEqual([['id(a, "7")', 'id(b, "7")']]);
      }
    },
  );
});

test('a value at the end of a chain comes and goes with its steps', async () => {
  const kb = await kbOf(':p a owl:TransitiveProperty . :a :p :b . :b :p :c . :c :p 1, "text" .');
  expect((await (await kb.entails('p(a, 1)')).explain(1)).nodes[0]!.facts).toHaveLength(3);
  await kb.retract({ facts: ['p(c, 1)'] });
  expect(await rows(kb, 'q(?y) :- p(a, ?y)')).toEqual(['b', 'c', 'text']);
  await kb.retract({ facts: ['p(b, c)'] });
  expect(await rows(kb, 'q(?y) :- p(a, ?y)')).toEqual(['b']);
});

test('a mixed property is explained and retracted, and only RDF can make one', async () => {
  const kb = await kbOf(':p a owl:ObjectProperty ; rdfs:domain :D . :a :p :m .');
  await expect(kb.assert({ facts: ['p(b, "text")'] })).rejects.toMatchObject({ code: 'INVALID_INPUT' });
  await kb.import(turtle(':b :p "text" .'));
  await kb.assert({ facts: ['p(c, 1)'] });
  expect((await kb.entails('p(b, "text")')).holds).toBe(true);
  expect((await (await kb.entails('D(b)')).explain(1)).nodes[0]!.facts).toEqual(['p(b, "text")']);
  await kb.retract({ facts: ['p(b, "text")'] });
  expect(await rows(kb, 'q(?x) :- D(?x)')).toEqual(['a', 'c']);
});

test.each([
  [':K rdfs:subClassOf rdfs:Class, :A . :r rdfs:range rdf:Property .', []],
  [':B owl:equivalentClass rdfs:Class .', ['B', 'C']],
  [':K rdfs:subClassOf rdfs:Class . rdfs:Class rdfs:subClassOf :C .', ['C']],
  [':Z owl:subClassOf :Y .', ['Z']],
  [':Y owl:subClassOf :B .', ['A', 'B', 'C']],
  [':x a owl:Klass ; rdfs:lable "x" .', []],
  [':a owl:sameas :z .', ['A', 'B', 'C', 'Z']],
  [':u rdfs:domain :B . :x :u "many"^^xsd:integer .', ['B', 'C']],
  [':x a _:k . _:k :note 1 .', []],
  [':kind a rdf:Property ; rdfs:subPropertyOf rdf:type .', []],
  [':kind rdfs:subPropertyOf rdf:type . :x :kind :Z .', ['A', 'B', 'C', 'Z']],
])('%s flags the instances of %j', async (stray, flagged) => {
  const kb = await kbOf(':A rdfs:subClassOf :B . :B rdfs:subClassOf :C . :a a :A . :z a :Z .', stray);
  expect((await kb.counts()).skipped).toBeGreaterThan(0);
  const found = [];
  for (const name of ['A', 'B', 'C', 'Z']) if (!(await kb.answers(`q(?x) :- ${name}(?x)`)).complete) found.push(name);
  expect(found).toEqual(flagged);
});

test('a class of classes flags the list of classes, and no other', async () => {
  const kb = await kbOf(':K rdfs:subClassOf rdfs:Class . :k a :K .');
  const queries = ['?x a rdfs:Class', '?x a owl:Class', '?x a rdf:Property', '?x a ?c', '?x rdfs:subClassOf ?c'];
  const results = await Promise.all(queries.map((pattern) => kb.answers(`SELECT ?x { ${pattern} }`)));
  expect(results.map(({ complete }) => complete)).toEqual([false, false, true, true, true]);
});

test('facts that come later can make a stray axiom matter', async () => {
  const kb = await kbOf(':kind a rdf:Property ; rdfs:subPropertyOf rdf:type . :a a :A .');
  expect(await rows(kb, 'q(?x) :- A(?x)')).toEqual(['a']);
  await kb.assert({ facts: ['kind(b, A)'] });
  expect(await rows(kb, 'q(?x) :- A(?x)')).toEqual(['a', '…']);
});

describe('an ill-typed literal', () => {
  const DOCUMENT = turtle(
    ':A rdfs:subClassOf :B . :a :n "many"^^xsd:integer, 1 . :b :n "few"^^xsd:integer ; :text "x\\u0000y" .',
  );

  test('is kept, listed by cause and exported, and says nothing about classes', async () => {
    const kb = await create();
    const { skipped, skippedByCause } = await kb.import(DOCUMENT);
    expect(skipped).toHaveLength(3);
    expect(skippedByCause).toEqual([
      {
        code: 'UNRECOGNIZED',
        reason: expect.stringContaining('not a valid xsd:integer'),
        count: 2,
        examples: [':b :n "few"^^xsd:integer .', ':a :n "many"^^xsd:integer .'],
      },
      { code: 'UNRECOGNIZED', reason: expect.stringContaining('NUL'), count: 1, examples: [':b :text "x\\u0000y" .'] },
    ]);
    expect(await rows(kb, 'q(?x) :- n(?x, ?v)')).toEqual(['a', '…']);
    expect(await kb.isSubClassOf('B', 'A')).toMatchObject({ holds: false, complete: true });
    expect((await kb.consistency()).complete).toBe(false);
    expect((await kb.hierarchy.all()).incompleteness).toEqual([]);
    for (const format of ['TURTLE', 'RDF_XML', 'JSON_LD', 'TEXT', 'OWL_FUNCTIONAL'] as const) {
      const copy = await create();
      expect(
        (await copy.import(await text(kb.export(format)))).skipped.toSorted((a, b) =>
          a.statement.localeCompare(b.statement),
        ),
      ).toEqual(skipped.toSorted((a, b) => a.statement.localeCompare(b.statement)));
    }
    expect((await kb.retract({ axioms: skipped.map(({ statement }) => statement) })).removed).toBe(3);
  });

  test('is kept from the functional syntax too', async () => {
    const kb = await create();
    const document =
      'Ontology(DataPropertyAssertion(<urn:n> <urn:a> "many"^^xsd:integer) DataPropertyAssertion(<urn:n> <urn:a> "01"^^xsd:integer))';
    await expect(kb.import(document, { onUnsupported: 'REJECT' })).rejects.toMatchObject({ code: 'INVALID_INPUT' });
    expect((await kb.import(document)).skipped).toHaveLength(1);
    expect((await text(kb.export('N_TRIPLES'))).match(/"\w+"/g)).toEqual(['"01"', '"many"']);
  });

  test('fails an import under REJECT, with its line', async () => {
    const refusal = { code: 'INVALID_INPUT', details: { line: 2 } };
    await expect((await create()).import(DOCUMENT, { onUnsupported: 'REJECT' })).rejects.toMatchObject(refusal);
  });
});

test.each([
  ['<i b="2"  a=\'1\'/>', '<i a="1" b="2"></i>'],
  ['<br\n></br >&#65;&gt;>&quot;&amp;&#60;', '<br></br>A&gt;&gt;"&amp;&lt;'],
  ['<a z=\'"\' xmlns="u"><![CDATA[<&]]><!-- <b/> --></a>', '<a xmlns="u" z="&quot;">&lt;&amp;<!-- <b/> --></a>'],
  ['a < b &#0; &x;', 'a < b &#0; &x;'],
])('the XML value %j is %j', (written, canonical) => {
  const read = (lexical: string) => literal(lexical, 'http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral').value;
  expect([read(written), read(canonical)]).toEqual([canonical, canonical]);
});

test('a hierarchy goes on to the terms of RDF that names are stated to be below', async () => {
  const kb = await kbOf(':J rdfs:subClassOf :K . :K rdfs:subClassOf rdfs:Class . :kind rdfs:subPropertyOf rdf:type .');
  expect(await rows(kb, 'SELECT ?c { :J rdfs:subClassOf ?c }')).toEqual(['J', 'K', 'owl:Thing', 'rdfs:Class']);
  expect(await rows(kb, 'SELECT ?p { :kind rdfs:subPropertyOf ?p }')).toContain('rdf:type');
});

test('an ill-typed value in the Manchester syntax is kept, unless the import is strict', async () => {
  const document = `Prefix: : <${BASE}> Ontology: DataProperty: born Individual: a Facts: born "2023-02-30"^^xsd:date, born "2023-02-03"^^xsd:date`;
  const kb = await create();
  await expect(kb.import(document, { format: 'MANCHESTER', onUnsupported: 'REJECT' })).rejects.toMatchObject({
    code: 'INVALID_INPUT',
  });
  expect((await kb.import(document, { format: 'MANCHESTER' })).skipped).toHaveLength(1);
  expect(await rows(kb, 'q(?d) :- born(a, ?d)')).toEqual(['2023-02-03', '…']);
  expect(await text(kb.export('TURTLE'))).toContain('2023-02-30');
});
