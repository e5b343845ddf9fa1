import { describe, expect, test } from 'vitest';
import { statementKey } from '../../src/logic/identity.ts';
import { OWL } from '../../src/logic/terms.ts';
import { byteByByte, EX, PREFIXES, read, turtle, write } from './documents.ts';

const functional = (body) => `Prefix(:=<${EX}>)\nOntology(\n${body}\n)`;
const manchester = (body) => `Prefix: : <${EX}>\nOntology:\n${body}`;
const owlXml = (body, prolog = '') => `${prolog}<Ontology xmlns="${OWL}" xml:base="${EX}">\n${body}\n</Ontology>`;
const keys = ({ facts, axioms }) => [...new Set([...facts, ...axioms].map(statementKey))].sort();

/** `Class:A` stands for `<Class IRI="A"/>`. */
const named = (text) => text.replaceAll(/\b([A-Z]\w+):(\w+)/g, '<$1 IRI="$2"/>');
const reified = (source, property, target, notes, type = 'owl:Axiom', node = '[]') =>
  `${node} a ${type} ; owl:annotatedSource ${source} ; owl:annotatedProperty ${property} ; owl:annotatedTarget ${target} ; ${notes} .`;

const CASES = {
  'class expressions': {
    turtle: `:A a owl:Class ; rdfs:subClassOf [ owl:intersectionOf ( :B [ owl:onProperty [ owl:inverseOf :r ] ; owl:someValuesFrom :C ] ) ] ,
      [ owl:unionOf ( [ owl:complementOf [ owl:onProperty :r ; owl:allValuesFrom :B ] ] [ owl:oneOf ( :a :b ) ] ) ] ,
      [ owl:onProperty :r ; owl:hasValue :a ] , [ owl:onProperty :r ; owl:hasSelf true ] ,
      [ owl:onProperty :r ; owl:minCardinality 2 ] , [ owl:onProperty :r ; owl:qualifiedCardinality 1 ; owl:onClass :B ] .`,
    functional: `Declaration(Class(:A)) SubClassOf(:A ObjectIntersectionOf(:B ObjectSomeValuesFrom(ObjectInverseOf(:r) :C)))
      SubClassOf(:A ObjectUnionOf(ObjectComplementOf(ObjectAllValuesFrom(:r :B)) ObjectOneOf(:a :b))) # a comment (
      SubClassOf(:A ObjectHasValue(:r :a)) SubClassOf(:A ObjectHasSelf(:r))
      SubClassOf(:A ObjectMinCardinality(2 :r)) SubClassOf ( :A ObjectExactCardinality( 1 :r <${EX}B> ) )`,
    manchester: `Class: A SubClassOf: B that inverse (r) some C, not r only B or {a, :b}, # a comment (
      r value a, r Self, r min 2, r exactly 1 <${EX}B>`,
    xml: `<Declaration>Class:A</Declaration>
      <SubClassOf>Class:A<ObjectIntersectionOf>Class:B<ObjectSomeValuesFrom><ObjectInverseOf>ObjectProperty:r</ObjectInverseOf>Class:C</ObjectSomeValuesFrom></ObjectIntersectionOf></SubClassOf>
      <SubClassOf>Class:A<ObjectUnionOf><ObjectComplementOf><ObjectAllValuesFrom>ObjectProperty:r Class:B</ObjectAllValuesFrom></ObjectComplementOf><ObjectOneOf>NamedIndividual:a NamedIndividual:b</ObjectOneOf></ObjectUnionOf></SubClassOf>
      <SubClassOf>Class:A<ObjectHasValue>ObjectProperty:r NamedIndividual:a</ObjectHasValue></SubClassOf>
      <SubClassOf>Class:A<ObjectHasSelf>ObjectProperty:r</ObjectHasSelf></SubClassOf>
      <SubClassOf>Class:A<ObjectMinCardinality cardinality="2">ObjectProperty:r</ObjectMinCardinality></SubClassOf>
      <SubClassOf>Class:A<ObjectExactCardinality cardinality="1">ObjectProperty:r Class:B</ObjectExactCardinality></SubClassOf>`,
  },
  'values and keys, with names used before they are declared': {
    turtle: `:A a owl:Class ; owl:hasKey ( :r :u ) ; rdfs:subClassOf [ owl:onProperty :u ; owl:someValuesFrom :D ] , [ owl:onProperty :u ; owl:maxCardinality 1 ] .
      :u a owl:DatatypeProperty , owl:FunctionalProperty ; rdfs:range [ owl:oneOf ( 1.5 "x"@en ) ] .
      :D a rdfs:Datatype ; owl:equivalentClass [ owl:onDatatype xsd:integer ; owl:withRestrictions ( [ xsd:minInclusive 1 ] [ xsd:maxExclusive 9 ] ) ] .`,
    functional: `HasKey(:A (:r) (:u)) SubClassOf(:A DataSomeValuesFrom(:u :D)) SubClassOf(:A DataMaxCardinality(1 :u))
      FunctionalDataProperty(:u) DataPropertyRange(:u DataOneOf("1.5"^^xsd:decimal "x"@en))
      DatatypeDefinition(:D DatatypeRestriction(xsd:integer xsd:minInclusive "1"^^xsd:integer xsd:maxExclusive "9"^^xsd:integer))
      Declaration(Class(:A)) Declaration(DataProperty(:u)) Declaration(Datatype(:D))`,
    manchester: `Class: A HasKey: r u SubClassOf: u some D, u max 1
      DataProperty: u Characteristics: Functional Range: {1.5, "x"@en}
      Datatype: D EquivalentTo: integer[>= 1, <9]`,
    xml: `<HasKey>Class:A ObjectProperty:r DataProperty:u</HasKey>
      <SubClassOf>Class:A<DataSomeValuesFrom>DataProperty:u Datatype:D</DataSomeValuesFrom></SubClassOf>
      <SubClassOf>Class:A<DataMaxCardinality cardinality="1">DataProperty:u</DataMaxCardinality></SubClassOf>
      <FunctionalDataProperty>DataProperty:u</FunctionalDataProperty>
      <DataPropertyRange>DataProperty:u<DataOneOf><Literal datatypeIRI="http://www.w3.org/2001/XMLSchema#decimal">1.5</Literal>
        <Literal xml:lang="en" datatypeIRI="http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral">x</Literal></DataOneOf></DataPropertyRange>
      <DatatypeDefinition>Datatype:D<DatatypeRestriction><Datatype abbreviatedIRI="xsd:integer"/>
        <FacetRestriction facet="http://www.w3.org/2001/XMLSchema#minInclusive"><Literal datatypeIRI="http://www.w3.org/2001/XMLSchema#integer">1</Literal></FacetRestriction>
        <FacetRestriction facet="http://www.w3.org/2001/XMLSchema#maxExclusive"><Literal datatypeIRI="http://www.w3.org/2001/XMLSchema#integer">9</Literal></FacetRestriction>
      </DatatypeRestriction></DatatypeDefinition>
      <Declaration>Class:A</Declaration><Declaration>DataProperty:u</Declaration><Declaration>Datatype:D</Declaration>`,
  },
  properties: {
    turtle: `:r a owl:ObjectProperty , owl:InverseFunctionalProperty , owl:TransitiveProperty ; rdfs:domain :A ; rdfs:range :B ;
      rdfs:subPropertyOf :s ; owl:inverseOf :t ; owl:propertyChainAxiom ( :s [ owl:inverseOf :t ] ) ; owl:propertyDisjointWith :v ; owl:equivalentProperty :w .`,
    functional: `Declaration(ObjectProperty(:r)) InverseFunctionalObjectProperty(:r) TransitiveObjectProperty(:r)
      ObjectPropertyDomain(:r :A) ObjectPropertyRange(:r :B) SubObjectPropertyOf(:r :s) InverseObjectProperties(:r :t)
      SubObjectPropertyOf(ObjectPropertyChain(:s ObjectInverseOf(:t)) :r) DisjointObjectProperties(:r :v) EquivalentObjectProperties(:r :w)`,
    manchester: `ObjectProperty: r Characteristics: InverseFunctional, Transitive Domain: A Range: B SubPropertyOf: s
      InverseOf: t SubPropertyChain: s o inverse t DisjointWith: v\nEquivalentProperties: r, w`,
  },
  individuals: {
    turtle: `:a a owl:NamedIndividual , :A ; :u "say \\"\\\\\\"\\nZoë" ; :r _:x ; owl:sameAs :c . :b :r :a .
      [] a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ; owl:assertionProperty :u ; owl:targetValue "2"^^xsd:float .
      [] a owl:AllDifferent ; owl:members ( :a :b :d ) .`,
    functional: `Declaration(NamedIndividual(:a)) ClassAssertion(:A :a) DataPropertyAssertion(:u :a "say \\"\\\\\\"\nZoë")
      ObjectPropertyAssertion(:r :a _:x) SameIndividual(:a :c) ObjectPropertyAssertion(ObjectInverseOf(:r) :a :b)
      NegativeDataPropertyAssertion(:u :a "2"^^xsd:float) DifferentIndividuals(:a :b :d)`,
    manchester: `Individual: a Types: A Facts: u "say \\"\\\\\\"\nZoë", r _:x, inverse r b, not u 2f SameAs: c\nDifferentIndividuals: a, b, d`,
    xml: `<Declaration>NamedIndividual:a</Declaration><ClassAssertion>Class:A NamedIndividual:a</ClassAssertion>
      <DataPropertyAssertion>DataProperty:u NamedIndividual:a<Literal>say &quot;<![CDATA[\\"]]>\nZoë</Literal></DataPropertyAssertion>
      <ObjectPropertyAssertion>ObjectProperty:r NamedIndividual:a<AnonymousIndividual nodeID="x"/></ObjectPropertyAssertion>
      <SameIndividual>NamedIndividual:a NamedIndividual:c</SameIndividual>
      <ObjectPropertyAssertion>ObjectProperty:r NamedIndividual:b NamedIndividual:a</ObjectPropertyAssertion>
      <NegativeDataPropertyAssertion>DataProperty:u NamedIndividual:a<Literal datatypeIRI="http://www.w3.org/2001/XMLSchema#float">2</Literal></NegativeDataPropertyAssertion>
      <DifferentIndividuals>NamedIndividual:a NamedIndividual:b NamedIndividual:d</DifferentIndividuals>`,
  },
  annotations: {
    turtle: `:A a owl:Class ; :note :B . :note a owl:AnnotationProperty ; rdfs:domain :A .
      ${reified(':A', ':note', ':B', ':by "me"')}
      ${reified(':A', 'rdfs:subClassOf', '[ a owl:Restriction ; owl:onProperty :r ; owl:someValuesFrom :B ]', ':by "me"', 'owl:Axiom', '_:n')}
      ${reified('_:n', ':by', '"me"', ':on "Monday"', 'owl:Annotation')}
      [] a owl:AllDisjointClasses ; owl:members ( :A :B :C ) ; :by "you" .`,
    functional: `Declaration(Class(:A)) AnnotationAssertion(Annotation(:by "me") :note :A :B) AnnotationPropertyDomain(:note :A)
      SubClassOf(Annotation(Annotation(:on "Monday") :by "me") :A ObjectSomeValuesFrom(:r :B))
      DisjointClasses(Annotation(:by "you") :A :B :C)`,
    manchester: `Class: A Annotations: Annotations: by "me" note B
      SubClassOf: Annotations: Annotations: on "Monday" by "me" r some B
      AnnotationProperty: note Domain: A\nDisjointClasses: Annotations: by "you" A, B, C`,
    xml: `<Declaration>Class:A</Declaration>
      <AnnotationAssertion><Annotation>AnnotationProperty:by<Literal>me</Literal></Annotation>AnnotationProperty:note<IRI>A</IRI><AbbreviatedIRI>:B</AbbreviatedIRI></AnnotationAssertion>
      <AnnotationPropertyDomain>AnnotationProperty:note<IRI>A</IRI></AnnotationPropertyDomain>
      <SubClassOf><Annotation><Annotation>AnnotationProperty:on<Literal>Monday</Literal></Annotation>AnnotationProperty:by<Literal>me</Literal></Annotation>
        Class:A<ObjectSomeValuesFrom>ObjectProperty:r Class:B</ObjectSomeValuesFrom></SubClassOf>
      <DisjointClasses><Annotation>AnnotationProperty:by<Literal>you</Literal></Annotation>Class:A Class:B Class:C</DisjointClasses>`,
  },
};

describe.each(Object.entries(CASES))('%s', (_, { turtle: reference, ...texts }) => {
  const wrap = { functional, manchester, xml: (text) => owlXml(named(text)) };
  test.each(Object.entries(texts))('%s gives what RDF gives, in chunks of any size', async (syntax, body) => {
    const expected = keys(await turtle(reference));
    expect(keys(await read(wrap[syntax](body)))).toEqual(expected);
    expect(keys(await read(byteByByte(Buffer.from(wrap[syntax](body)))))).toEqual(expected);
  });
});

test('the header gives the ontology, its imports, its annotations and the prefixes', async () => {
  const expected = await turtle(':o a owl:Ontology ; owl:versionIRI :v ; owl:imports :i ; rdfs:label "O" .');
  for (const source of [
    `Prefix( e: = <${EX}> ) Ontology(e:o e:v Import(e:i) Annotation(rdfs:label "O"))`,
    `Prefix: e: <${EX}>\nOntology: e:o e:v Import: e:i Annotations: rdfs:label "O"`,
    `<!DOCTYPE Ontology [<!ENTITY e "${EX}">]><Ontology xmlns="${OWL}" ontologyIRI="&e;o" versionIRI="&e;v">
      <Prefix name="e" IRI="&e;"/><Import> &e;i </Import>
      <Annotation><AnnotationProperty abbreviatedIRI="rdfs:label"/><Literal>O</Literal></Annotation></Ontology>`,
  ]) {
    const document = await read(source);
    expect(keys(document)).toEqual(keys(expected));
    expect([...document.prefixes]).toEqual([['e', EX]]);
  }
});

test('a no-break space separates names, and stays in a string', async () => {
  const { lines } = await read(manchester('Individual:\xa0a\n\xa0 Types: A,\xa0B\xa0Facts: u "\xa0"'));
  expect(lines).toEqual(['A(a)', 'B(a)', 'Individual: a', 'u(a, "\xa0")']);
});

test('a rule is the same from every syntax', async () => {
  const [first, ...others] = await Promise.all(
    [
      functional('DLSafeRule(Body(ObjectPropertyAtom(:r Variable(:x) :a)) Head(ClassAtom(:A Variable(:x))))'),
      manchester(`Rule: r(?x, a) -> A(?<${EX}x>)`),
      owlXml(
        named(`<DLSafeRule><Body><ObjectPropertyAtom>ObjectProperty:r Variable:x NamedIndividual:a</ObjectPropertyAtom></Body>
          <Head><ClassAtom>Class:A Variable:x</ClassAtom></Head></DLSafeRule>`),
      ),
    ].map(async (source) => (await read(source)).lines),
  );
  expect(first).toEqual(['A(?x) :- r(?x, a)']);
  expect(others).toEqual([first, first]);
});

test('a restriction on several properties is reported as in RDF', async () => {
  const { axioms } = await turtle(
    ':A rdfs:subClassOf [ a owl:Restriction ; owl:onProperties ( :u :v ) ; owl:allValuesFrom :D ] .',
  );
  expect(axioms).toMatchObject([{ kind: 'unrecognized' }]);
  expect((await read(functional('SubClassOf(:A DataAllValuesFrom(:u :v :D))'))).axioms).toEqual(axioms);
});

test('an ill-formed value is kept in an annotation, and fails a fact', async () => {
  const document = await read(functional('AnnotationAssertion(rdfs:label :a "x"^^xsd:date)'));
  expect(document).toMatchObject({ facts: [], metadata: [{}], warnings: [expect.stringContaining('line 3')] });
  await expect(read(functional('DataPropertyAssertion(:u :a "x"^^xsd:date)'))).rejects.toMatchObject({
    code: 'INVALID_INPUT',
    details: { line: 3, column: 29 },
  });
});

test.each([
  [functional('SubClassOf(:A)'), 3, 1, 'needs a class expression'],
  [functional('SubClassOf(:A :B :C)'), 3, 1, 'nothing more'],
  [functional('  SubclassOf(:A :B)'), 3, 3, 'not an axiom'],
  [functional('SubClassOf(:A DataOneOf("1"))'), 3, 15, 'DataOneOf'],
  [functional('AnnotationAssertion(:p :a "\n") SubClassOf(x:A :B)'), 4, 15, 'prefix'],
  [functional('SubClassOf(A :B)'), 3, 12, 'needs a prefix'],
  [functional('SubClassOf(<a b> :B)'), 3, 12, 'not an IRI'],
  [functional('AnnotationAssertion(:p :a "open)'), 3, 27, 'ends inside'],
  [functional('SubClassOf(:A :B)').slice(0, -1), 2, 1, 'ends before'],
  [`${functional('')} SubClassOf(:A :B)`, 4, 3, 'goes on'],
  [manchester('Class: A\n  SubClassOf: B C'), 4, 17, 'a comma'],
  [manchester('Class: A\n  Domain: B'), 4, 3, 'a section of this frame'],
  [manchester('Class: A\n  SubClassOf: r some'), 4, 21, 'the end of the document'],
  [manchester('Class: A SubClassOf: r some xsd:int\nObjectProperty: r'), 3, 29, 'object property'],
  [owlXml('<SubClassOf><Class IRI="A"/><DataProperty IRI="u"/></SubClassOf>'), 2, 51, 'DataProperty'],
  [owlXml('<Declaration><Class URI="A"/></Declaration>'), 2, 29, 'URI'],
  [owlXml('<Declaration>A</Declaration>'), 2, 15, 'The text'],
  [owlXml('').slice(0, -3), 3, 8, 'cut short'],
])('bad input %# has its place and its cause', (source, line, column, cause) =>
  expect(read(source)).rejects.toMatchObject({
    code: 'SYNTAX_ERROR',
    details: { line, column },
    message: expect.stringContaining(cause),
  }),
);

test.each([
  (n) => functional(`SubClassOf(:A ${'ObjectComplementOf('.repeat(n)}:B${')'.repeat(n)})`),
  (n) => manchester(`Class: A SubClassOf: ${'not ('.repeat(n)}B${')'.repeat(n)}`),
  (n) => manchester(`Class: A SubClassOf: ${'r some '.repeat(n)}B`),
  (n) =>
    owlXml(
      named(
        `<SubClassOf>Class:A${'<ObjectComplementOf>'.repeat(n)}Class:B${'</ObjectComplementOf>'.repeat(n)}</SubClassOf>`,
      ),
    ),
])('nesting stops at 200, case %#', async (nested) => {
  expect((await read(nested(200))).axioms.at(-1).kind).toBe('subClassOf');
  for (const depth of [201, 20_000])
    await expect(read(nested(depth))).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
});

test('OWL/XML bounds its entities', () =>
  expect(read(owlXml('<Import>&e;</Import>', '<!DOCTYPE Ontology [<!ENTITY e "&e;">]>'))).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
  }));

describe('writing the functional syntax', () => {
  test('puts annotations back on their axioms', async () => {
    const document = await read(PREFIXES + CASES.annotations.turtle);
    const text = await write('OWL_FUNCTIONAL', {
      ...document,
      kindOf: (iri) => (iri === `${EX}note` ? 'annotationProperty' : undefined),
    });
    expect(text).toContain('\nAnnotationAssertion(Annotation(:by "me") :note :A :B)\n');
    expect(text).toContain(
      '\nSubClassOf(Annotation(Annotation(:on "Monday") :by "me") :A ObjectSomeValuesFrom(:r :B))\n',
    );
    expect(text).toContain('\nDisjointClasses(Annotation(:by "you") :A :B :C)\n');
  });

  test('follows the kind of a property', async () => {
    const document = await turtle(':u rdfs:domain :A ; a owl:FunctionalProperty . :A owl:hasKey ( :u :r ) .');
    const text = await write('OWL_FUNCTIONAL', {
      ...document,
      kindOf: (iri) => (iri === `${EX}u` ? 'dataProperty' : undefined),
    });
    expect(text).toContain('Ontology(\nDataPropertyDomain(:u :A)\nFunctionalDataProperty(:u)\nHasKey(:A (:r) (:u))\n)');
  });
});
