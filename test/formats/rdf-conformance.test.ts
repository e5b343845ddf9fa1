// Our own documents, for the kinds of thing that the W3C's syntax tests check. Other parsers say what the triples are.
import jsonld from 'jsonld';
import { parse } from 'oxigraph';
import { describe, expect, test } from 'vitest';
import { tripleParser } from '../../src/formats/rdf/parse.ts';
import { literalOrOpaque, printTerm } from '../../src/formats/rdf/triples.ts';
import { OWL, RDF } from '../../src/logic/terms.ts';
import { byteByByte, EX, read } from './documents.ts';

const BASE = 'http://h/a/b/c;p?q';
const TYPES = {
  Turtle: 'ttl',
  TriG: 'trig',
  'N-Triples': 'nt',
  'N-Quads': 'nq',
  'RDF/XML': 'rdf',
};

/** Sorted lines, with each blank node named after what surrounds it. */
function canonical(quads: string[][]) {
  const lines = [...new Map(quads.map((quad) => [JSON.stringify(quad), quad])).values()];
  const blanks = [...new Set(lines.flat().filter((term) => term.startsWith('_:')))];
  let names = new Map(blanks.map((blank) => [blank, '_:']));
  const print = (self?: string) =>
    lines
      .filter((line) => !self || line.includes(self))
      .map((line) => line.map((term) => (term === self ? '*' : (names.get(term) ?? term))).join(' '))
      .sort();
  for (let round = 0; round < 4; round++) {
    const signatures = blanks.map((blank) => print(blank).join());
    names = new Map(blanks.map((blank, at) => [blank, `_:${signatures.toSorted().indexOf(signatures[at]!)}`]));
  }
  return print();
}

async function ours(syntax, text, jsonLd?) {
  const quads: string[][] = [];
  const onTriple = ({ subject, predicate, object, graph }) =>
    quads.push([printTerm(subject), `<${predicate}>`, printTerm(object), graph ? printTerm(graph) : '']);
  const parser = await tripleParser(syntax, {
    base: BASE,
    blankPrefix: '',
    isFormatGiven: true,
    jsonLd,
    onTriple,
    onPrefix() {},
  });
  parser.write(text);
  await parser.end();
  return canonical(quads);
}

async function theirs(syntax, text) {
  // Oxigraph flattens lists in lists.
  if (syntax === 'JSON-LD')
    return theirs('N-Quads', await jsonld.toRDF(JSON.parse(text), { base: BASE, format: 'application/n-quads' }));
  const print = (term) =>
    term.termType === 'Literal'
      ? printTerm(literalOrOpaque(term.value, term.datatype.value, term.language || undefined, (error) => error))
      : term.termType === 'DefaultGraph'
        ? ''
        : String(term);
  const quads = parse(text, { format: TYPES[syntax], base_iri: BASE });
  return canonical(
    quads.map(({ subject, predicate, object, graph }) => [subject, predicate, object, graph].map(print)),
  );
}

function suite(syntax, wrap: (text: string) => string, good: string[], bad: string[]) {
  describe(syntax, () => {
    test.each(good)('reads %s', async (text) =>
      expect(await ours(syntax, wrap(text))).toEqual(await theirs(syntax, wrap(text))),
    );
    test.each(bad)('refuses %s', (text) =>
      expect(ours(syntax, wrap(text))).rejects.toMatchObject({ code: 'SYNTAX_ERROR' }),
    );
  });
}

const lines = ({ raw }: TemplateStringsArray) => raw[0]!.trim().split('\n');
const prefixed = (text) => `@prefix : <${EX}> .\n${text}`;
const REFERENCES =
  'x ./x x/ /x //x ?y x?y #z x#z ;y . ./ .. ../ ../x ../.. ../../../../x /./x /../x x. ..x ./../x ./x/. x/./y x/../y x;y=1/../z x?y/../z x#y/../z x//../y'.split(
    ' ',
  );

const TURTLE_GOOD = [
  ...lines`
<\u0041\U00000042> :p <s:!$%25&'()*+,-./:@_~?#> .
PreFIX é·.x: <s:> BaSe <s://t/> é·.x: a <u> .
@prefix a: <x/> . @base <d/> . @prefix base: <y#> . @prefix true: <t#> . a: base:a true:a, true .
@prefix prefix: <s:> . prefix:a a prefix:b .
:\_\~\.\-\!\$\&\'\(\)\*\+\,\;\=\/\?\#\@\%41 :%41 :0a.b·-, :a::b, ::, :_, :a..b, :𐀀 .
:s :p :o. :s :p 1.:s :p _:a.b.
_:0 :p _:_·-, [], [ ], [ :q [ :r 1 ; ] , 2 ;; ] .
[ :p :o ] .
[ :p :o ] :q () .
(1 (() :a) [ :p "x" ]) :p (2) .
() :p 1 .
:s :p +1, -0, 007, .5, -.5, 1.e1, 1E+0, .1e-1, 1.0, false .
:s :p '', """""", '''a''b'c''', """"a""b""", """\\""", "\t\b\n\r\f\"\'\\\u00e9\U0001F600" .
:s :p "x"@en-GB-x-1, "y"^^:t, "z" ^^ <t>, "w" @en .
<s><p><o>,"x",[<q>1],(1).
:s a:o .
BASE<s://t/>@base<u/>.PREFIX :<v/>@prefix:<w/>.PREFIX b:<x/>@prefix c:<y/>.:s<p>b:o.
[]<p>[].()<p>().<s>a[].<s>a().<s><p>"x"@en,'y'^^<t>,true,1.5;a<o>.[<p>1]a _:b.
:s :p ("a""b"<c>_:d[]()1"e"true(2.5)).
:s :p :o ; ; :q :r ; .# end
:s :p :# comment
`.map((text) => (text.endsWith('# comment') ? `${text}\n.` : text.replace('a:o', 'a<o>'))),
  `:s :p "\x01\x08\t\v\f\x1f\x7f\x80\ufffd\u{10fffd}", '''a\rb\nc''' .`,
  ...[
    '',
    '@base <http://h/a/b/> .',
    '@base <file:///a/b/c> .',
    '@base <http://h> .',
    '@base <http://h/a//b#f> .',
    '@base <http://h/a/b:c> .',
  ].map((base) => `${base} ${['', ...REFERENCES].map((reference, at) => `:s :p${at} <${reference}> .`).join(' ')}`),
];

const TURTLE_BAD = lines`
<a b> :p :o .
<\u00ZZ> :p :o .
<\u0020> :p :o .
<\u003C> :p :o .
<\n> :p :o .
<\/> :p :o .
<{a}> :p :o .
x:s :p :o .
@prefix x: .
@prefix x <s:> .
@prefix <s:> .
@prefix x.: <s:> .
@prefix .x: <s:> .
@prefix x: <s:>
@PREFIX x: <s:> .
@BASE <s:> .
@base .
BASE <s:> .
PREFIX x: <s:> .
:s = :o .
:s => :o .
:s <= :o .
:s is :p of :o .
:s!:p :q :o .
:s^:p :q :o .
:s :p :o . @keywords a .
@forAll :x .
?x :p :o .
:s :p { :a :b :c } .
:s :p :o :g .
"s" :p :o .
1 :p :o .
:s "p" :o .
:s [] :o .
:s _:p :o .
:s () :o .
:s A :o .
a :p :o .
:s :p a .
true :p :o .
:s true :o .
:s :p :o . .
:s :p :o ;
:s :p :o , .
:s ; :p :o .
:s :p .
:s .
[] .
() .
(1) .
:s :p [ :q 1. ] .
:s :p (1 .
:s :p "x"@1 .
:s :p "x"@en^^:t .
:s :p "x"^^"t" .
:s :p "x"^^_:t .
:s :p "\z" .
:s :p "\u12" .
:s :p "\U0000WXYZ" .
:s :p "\uD800" .
:s :p '''\uDFFF''' .
:s :p "\uD83D\uDE00" .
:s :p "\U00110000" .
:s :p <\uD800> .
:s :p "x' .
:s :p """x"""" .
:s :p """x""""@en .
:s :p '''x' .
:s :p 1.x .
:s :p 1e .
:s :p 1x .
:s :p 0x1 .
:s :p +-1 .
:a~b :p :o .
:a%2 :p :o .
:%2 :p :o .
:a\u0041 :p :o .
:-a :p :o .
_:a. :p :o .
_::a :p :o .
_:a:b :p :o .
`;

suite('Turtle', prefixed, TURTLE_GOOD, [...TURTLE_BAD, '{ :s :p :o }', ':g { :s :p :o }', 'GRAPH :g { :s :p :o }']);

suite(
  'TriG',
  prefixed,
  [
    ...TURTLE_GOOD,
    ...lines`
{ :s :p :o } { :s :p 1. } {} :s :p 2 .
:g { :s :p _:a } graph :g { _:a :p :o ; } GRAPH _:a { [ :p 1 ] } _:b{:s :p :o}
[] { :s :p :o } GRAPH [] { :s :p (1) . (2) :p [] }
{<s><p><o>}<g>{<s><p>1}[]{[]<p>true}_:g{<s><p>_:o}:{<s><p>:o}GRAPH<h>{<s><p>"x"@en}GRAPH[]{<s><p>1.}
:g { [ :p 1 ] . [ :p 2 ] :q 3 }
`,
  ],
  [
    ...TURTLE_BAD,
    ...lines`
{ @prefix x: <s:> . }
{ BASE <s:> }
:g { :s :p :o } .
:g = { :s :p :o }
GRAPH { :s :p :o }
GRAPH :g :s :p :o .
GRAPH :g :h { :s :p :o }
GRAPH :g { GRAPH :h { :s :p :o } }
@graph :g { :s :p :o }
GRAPH () { :s :p :o }
() { :s :p :o }
(1) { :s :p :o }
[ :p 1 ] { :s :p :o }
GRAPH [ :p 1 ] { :s :p :o }
"g" { :s :p :o }
:g { :s :p :o
:s :p :o }
{ (1) }
{ () }
{ [] }
{ :s }
{ :s :p }
{ . }
{ :s :p :o . . }
{ :s :p :o :g }
`,
  ],
);

const LINES_GOOD = lines`
<s:s><s:p>"x"@en-gb.#c
_:1a<s:p>_:b.c.
<s:\u0041> <s:p> "\u00e9\n"^^<s:t> .
`;
const LINES_BAD = lines`
<s> <s:p> <s:o> .
<s:s> <p> <s:o> .
<s:s> <s:p> "x"^^<t> .
@prefix x: <s:> .
@base <s:> .
PREFIX x: <s:>
BASE <s:>
<s:s> a <s:o> .
<s:s> <s:p> <s:o>, <s:q> .
<s:s> <s:p> <s:o>; <s:q> <s:o> .
<s:s> <s:p> 1 .
<s:s> <s:p> 1.0e0 .
<s:s> <s:p> true .
<s:s> <s:p> 'x' .
<s:s> <s:p> """x""" .
<s:s> <s:p> [] .
<s:s> <s:p> "x"@1 .
_:a:b <s:p> <s:o> .
<s:s> <s:p> <s:o> <g> .
<s:s> <s:p> <s:o> "g" .
<s:s> <s:p> <s:o> <s:g> <s:h> .
`;
suite('N-Triples', String, LINES_GOOD, [...LINES_BAD, '<s:s> <s:p> <s:o> <s:g> .']);
suite('N-Quads', String, [...LINES_GOOD, '_:a <s:p> "x"@en _:a .\n_:a <s:p> "1"^^<s:t><s:g>.'], LINES_BAD);

const xml = (body) => `<r:RDF xmlns:r="${RDF}" xmlns:e="${EX}">${body}</r:RDF>`;
const inNode = (body) => `<e:A r:about="a">${body}</e:A>`;

suite(
  'RDF/XML',
  xml,
  [
    ...lines`
<e:A r:ID="é·" e:p="x" r:type="s:T" r:_3="y" r:value="z" xml:lang="fr" xml:space="default"/>
<e:A r:ID="a" xml:base="http://one/x#f"/><e:A r:ID="a" xml:base="http://two"/><e:A r:about="" xml:base="http://one/x#f"/>
<r:Bag><r:li>a</r:li><r:_1>b</r:_1><r:li r:ID="i" r:parseType="Resource"><r:li/></r:li><r:li e:p="c"/></r:Bag>
<r:first r:about="a"><r:Seq r:resource="b"/><r:nil>x</r:nil><r:other/></r:first>
`,
    ...lines`
<e:p/><e:p r:ID="i"/><e:q><!-- c --></e:q><e:s> </e:s><e:t r:datatype="s:t" xml:lang="en">x</e:t>
<e:p r:ID="i"><e:B e:q="x"><e:q r:ID="j">y</e:q></e:B></e:p>
<e:p r:parseType="Resource" r:ID="i"/>
<e:p r:parseType="Collection" r:ID="i"><e:B e:q="x"/><r:Description r:nodeID="n"/></e:p>
<e:p r:parseType="Collection" r:ID="i"/>
<e:p e:q="x" r:nodeID="n" r:ID="i"/><e:p e:q="y" r:resource="b"/>
<e:q r:type="s:T" r:resource="b"/>
<e:p r:resource="../b" xml:base="http://one/x/y/z"/><e:p r:resource="//c" xml:base="http://one"/><e:p r:resource="d" xml:base="http://one"/>
`.map(inNode),
    inNode(REFERENCES.map((reference, at) => `<e:p${at} r:resource="${reference}"/>`).join('')),
  ],
  [
    ...lines`
<e:A r:ID="a"/><e:B r:ID="a"/>
<e:A r:ID="a"><e:p r:ID="a"/></e:A>
<e:A r:ID="1"/>
<e:A r:ID="a:b"/>
<e:A r:ID="a#b"/>
<e:A r:nodeID="a/b"/>
<e:A r:bagID="a"/>
<e:A r:li="a"/>
<e:A r:aboutEach="a"/>
<e:A r:resource="a"/>
<e:A r:about="a" r:nodeID="a"/>
<e:A r:about="" r:ID="a"/>
<r:li/>
<r:RDF/>
<r:datatype/>
`,
    ...lines`
<r:Description/>
<r:about/>
<e:p r:li="x"/>
<e:p r:about="x"/>
<e:p r:parseType="Literal" r:resource="b"/>
<e:p r:resource="" r:parseType="Literal"/>
<e:p r:resource="b" r:nodeID="n"/>
<e:p r:nodeID="1"/>
<e:p r:bagID="b"/>
`.map(inNode),
  ],
);

describe('RDF/XML', () => {
  test('resolves a relative rdf:type', async () =>
    expect(
      (
        await read(
          xml(
            '<r:Description r:about="a" r:type="A"><e:p r:resource="b" r:type="B"/><e:q r:type="C"/></r:Description>',
          ),
        )
      ).lines,
    ).toEqual(['A(a)', 'B(b)', 'C(_:d__n1)', 'p(a, b)', 'q(a, _:d__n1)']));

  test('reads a repeated rdf:ID in an ontology, with a warning', async () => {
    const text = xml(`<Ontology xmlns="${OWL}"/>${['A', 'B', 'C'].map((name) => `<e:${name} r:ID="a"/>`).join('')}`);
    expect(await read(text, { format: 'RDF_XML' })).toMatchObject({
      facts: { length: 3 },
      warnings: [expect.stringContaining('used twice')],
    });
  });

  test('gives a literal the namespaces that it uses', async () => {
    const { facts } = await read(
      xml(inNode('<e:p r:parseType="Literal"><br/>&lt;<e:b z="1" a="2"><e:i/></e:b><!--c--></e:p>')),
    );
    expect(facts[1].object.value).toBe(`<br></br>&lt;<e:b xmlns:e="${EX}" a="2" z="1"><e:i></e:i></e:b><!--c-->`);
  });

  test.each([
    [`<Van xmlns="${EX}"><colour>red</colour></Van>`, undefined, ['Van(_:d__n1)', 'colour(_:d__n1, "red")']],
    [`<e:van xmlns:e="${EX}"/>`, 'RDF_XML', ['van(_:d__n1)']],
    [`<Van xmlns="${EX}" xmlns:r="${RDF}" r:about="v"/>`, undefined, ['Van(v)']],
  ])('needs no rdf:RDF around %s', async (text, format, expected) =>
    expect((await read(text, { format })).lines).toEqual(expected),
  );

  test.each(['<svg xmlns="http://www.w3.org/2000/svg"/>', '<?xml version="1.0"?><Orders/>'])(
    'is not seen in %s',
    (text) => expect(read(text)).rejects.toMatchObject({ code: 'UNSUPPORTED' }),
  );
});

test('a lone CR in a long string of Turtle stays, unless all lines end so', async () => {
  const text = '<a> <p> """1\r2\r\n3""" .\r<a> <q> 4 .\r';
  for (const source of [text, byteByByte(Buffer.from(text))])
    expect((await read(source)).lines).toEqual(['p(a, "1\\r2\\n3")', 'q(a, 4)']);
  expect((await read(text.replace('\n', ''))).lines).toEqual(['p(a, "1\\n2\\n3")', 'q(a, 4)']);
});

test('a graph in what is given as Turtle points to TriG', () =>
  expect(read('<g> { <a> <p> <b> }', { format: 'TURTLE' })).rejects.toThrow('give the format TRIG'));

const jsonLd = (text) => `{"@context": {"@vocab": "${EX}", "e": "${EX}"}, "@graph": [${text}]}`;

suite(
  'JSON-LD',
  jsonLd,
  lines`
{"@id": "../x", "@type": ["T", "_:t"], "p": [1, 1.5, 1e21, -0.0, true, null, {"@value": 5, "@type": "http://www.w3.org/2001/XMLSchema#double"}, {"@value": 2.5, "@type": "T"}]}
{"@id": "g", "p": 1, "@graph": {"@id": "a", "p": {"@graph": {"q": {"@list": [[1], [], {"@id": "_:b"}]}}}}}
{"@context": {"g": {"@container": ["@graph", "@id"]}, "l": {"@container": "@language"}, "t": {"@container": "@type"}}, "g": {"e:g": {"p": 1}}, "l": {"en": "x", "@none": "y"}, "t": {"T": {"@id": "b"}}}
{"@context": {"n": "@nest", "r": {"@reverse": "p"}, "T": {"@context": {"p": {"@type": "@vocab"}}}}, "@type": "T", "n": {"p": "x"}, "r": {"p": "y"}, "@included": {"p": 2}}
{"@context": {"i": {"@container": "@index", "@index": "p"}, "j": {"@type": "@json"}, "@reserved": "e:x"}, "i": {"k": {"@id": "b"}}, "j": {"b": [1.0, null], "a": "é"}}
{"@context": {"@base": "http://o/x/", "@vocab": "#", "@language": "de"}, "@id": "", "p": "x"}
`,
  lines`
{"@id": 1}
{"p": {"@value": "x", "@language": "en", "@type": "T"}}
{"p": {"@value": {}}}
{"@context": {"@type": "e:x"}}
{"@context": {"a": "b:x", "b": "a:x"}}
{"@context": [{"@protected": true, "a": "e:a"}, {"a": "e:b"}]}
{"@reverse": {"p": "x"}}
`,
);

test('JSON-LD resolves a relative IRI as Turtle does', async () => {
  const references = REFERENCES.map((reference, at) => [`${EX}p${at}`, { '@id': reference }]);
  const turtle = `<> ${REFERENCES.map((reference, at) => `<${EX}p${at}> <${reference}>`).join(';')} .`;
  for (const base of [BASE, 'http://h', 'file:///a/b/c', 'http://h/a//b#f'])
    expect(
      await ours(
        'JSON-LD',
        JSON.stringify({ '@context': { '@base': base }, '@id': '', ...Object.fromEntries(references) }),
      ),
    ).toEqual(await theirs('Turtle', `@base <${base}> . ${turtle}`));
});

test.each(['_:a<s:p>"x".', '<s:s><s:p>"x"<s:g>.'])('%s is detected without its spaces', async (text) =>
  expect((await read(text)).facts).toHaveLength(1),
);

test('with dropUnmapped, JSON-LD gives the triples that the standard gives', async () => {
  const text = jsonLd(
    '"loose", {"@value": 1}, {"@context": {"@vocab": null}, "@id": "a", "x": 1, "_:p": 2, "e:p": [3, {"@id": "s:a b"}, {"@value": "x", "@language": "a b"}]}, {"@context": {"@base": null}, "@id": "b", "p": 1}',
  );
  expect(await ours('JSON-LD', text, { dropUnmapped: true })).toEqual([
    `<http://h/a/b/a> <${EX}p> "3"^^<http://www.w3.org/2001/XMLSchema#integer> `,
  ]);
  const { warnings } = await read(text, { jsonLd: { dropUnmapped: true } });
  expect(warnings).toContainEqual(expect.stringContaining('"x" has no IRI'));
  await expect(read(text)).rejects.toThrow('--drop-unmapped');
});
