import { describe, expect, test } from 'vitest';
import type { DocumentPart } from '../../src/formats/common/document.ts';
import { detectFormat } from '../../src/formats/detect.ts';
import { writeR2rml } from '../../src/formats/mappings/r2rml.ts';
import { parseTarget, printTarget } from '../../src/formats/mappings/target.ts';
import { BASE, failure, NAMES, read } from './mapping-support.ts';

const shown = ({ mappings }: DocumentPart) =>
  mappings!.map(({ id, source, triples }) => [id, source, printTarget(triples, NAMES)]);

describe('OBDA', () => {
  const obda = (body: string) =>
    `[PrefixDeclaration]\n:\thttp://ex.org/\nv: <urn:v:>\n\n[MappingDeclaration] @collection [[\n${body}\n]]\n`;

  test('is detected and read, with comments and fields of several lines', async () => {
    const part = await read(
      '; The fleet\n[SourceDeclaration]\npassword\tsecret\n\n' +
        obda(`mappingId\tall ships
target\t\t:ship/{id} a v:Ship
  ; <called> {name} .
source\t\tSELECT id, name,
  source
; ignored
FROM ships

mappingId routes
source SELECT * FROM routes
target GRAPH :g { :port/{source} v:to :port/{target} }`),
    );
    expect(shown(part)).toEqual([
      ['all ships', 'SELECT id, name,\n  source\n\nFROM ships', 'ex:ship/{id} a <urn:v:Ship> ; :called {name} .'],
      ['routes', 'SELECT * FROM routes', 'ex:port/{source} <urn:v:to> ex:port/{target} .'],
    ]);
    expect([...part.prefixes]).toEqual([['v', 'urn:v:']]);
    expect(part.warnings).toEqual(['[SourceDeclaration] was not read.', expect.stringContaining('merged')]);
  });

  const entry = 'mappingId m\ntarget :a a :A\nsource SELECT 1';
  test.each([
    [obda('mappingId m\ntarget  :a no:p 1\nsource SELECT 1'), { line: 7, column: 12 }, 'mapping "m"'],
    [obda('mappingId m\ntarget :a a :A'), { line: 6 }, 'no source'],
    [obda('target :a a :A\nsource SELECT 1'), { line: 6 }, 'no mappingId'],
    [obda(`${entry}\ntarget :a a :B`), { line: 9 }, 'only one target'],
    [obda(`${entry}\n\n${entry}`), { code: 'INVALID_INPUT', line: 10 }, 'Two mappings'],
    [obda(entry).replace(']]', ''), { line: 5 }, 'cut short'],
    [obda(entry) + entry, { line: 10 }, 'Expected [Prefix'],
    ['[PrefixDeclaration]\nex http://ex.org/', { line: 2 }, 'a colon'],
  ])('refuses %j', async (text, details, message) => {
    expect(await failure(() => read(text))).toMatchObject({
      code: 'SYNTAX_ERROR',
      ...details,
      message: expect.stringContaining(message),
    });
  });
});

describe('R2RML', () => {
  const PREFIXES = `@prefix rr: <http://www.w3.org/ns/r2rml#> . @prefix : <${BASE}> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n`;
  const TABLE = 'rr:logicalTable [ rr:tableName "ships" ]';
  const SUBJECT = 'rr:subjectMap [ rr:template "ship/{id}" ]';
  const pair = (object: string) => `rr:predicateObjectMap [ rr:predicate :p ; rr:objectMap [ ${object} ] ]`;
  const ships = (rest: string) => `${PREFIXES}<#Ships> ${TABLE} ; ${SUBJECT} ; ${rest} .`;

  test('gives each kind of term map its default type', async () => {
    const part = await read(String.raw`${PREFIXES}<#Ships> a rr:TriplesMap ; :note "old" ;
      rr:logicalTable [ rr:tableName "main.\"all ships\"" ; rr:sqlVersion rr:SQL2008 ] ;
      rr:subjectMap [ rr:column "\"Uri\"" ; rr:class :Ship, :Asset ; rr:graph :g ; rr:inverseExpression "{x}" ] ;
      rr:predicateObjectMap [ rr:predicate :p ; rr:predicateMap [ rr:constant :q ] ; rr:object 1 ] ,
        [ rr:predicate :r ; rr:objectMap [ rr:column "a" ], [ rr:template "{a}" ], [ rr:template "\\{{a}" ; rr:language "fr" ],
          [ rr:column "a" ; rr:datatype xsd:date ], [ rr:template "n{a}" ; rr:termType rr:BlankNode ] ] .`);
    expect(shown(part)).toEqual([
      [
        'Ships',
        'SELECT * FROM "main"."all ships"',
        '<{Uri}> a :Ship , :Asset ; :p "1"^^xsd:integer ; :q "1"^^xsd:integer ; :r {a} , :{a} , "\\{{a}"@fr , {a}^^xsd:date , _:n{a} .',
      ],
    ]);
    expect(part.facts).toEqual([]);
    expect(part.warnings).toEqual([
      expect.stringContaining('merged'),
      expect.stringMatching(/^1 triple is no part.*"old"/),
    ]);
  });

  test('makes a mapping of each referencing object map', async () => {
    const part = await read(`${ships(
      `${pair('rr:parentTriplesMap <#Ports> ; rr:joinCondition [ rr:child "port" ; rr:parent "id" ], [ rr:child "a" ; rr:parent "b" ]')} ;
       ${pair('rr:parentTriplesMap <#Hulls>')}`,
    )}
      <#Ports> rr:logicalTable [ rr:sqlQuery "SELECT *, ';--' FROM ports; -- all" ] ; rr:subjectMap [ rr:template "port/{id}" ] .
      <#Hulls> rr:logicalTable [ rr:tableName "\\"Ships\\"" ] ; rr:subjectMap [ rr:template "hull/{hull}" ] .`);
    expect(shown(part)).toEqual([
      [
        'Ships/p',
        `SELECT child."id" AS "child_id", parent."id" AS "parent_id" FROM "ships" AS child JOIN (SELECT *, ';--' FROM ports) AS parent ` +
          'ON child."port" = parent."id" AND child."a" = parent."b"',
        ':ship/{child_id} :p :port/{parent_id} .',
      ],
      ['Ships/p-2', 'SELECT * FROM "ships"', ':ship/{id} :p :hull/{hull} .'],
    ]);
    expect(part.warnings).toEqual([]);
  });

  test('ids do not depend on the order of the triples maps', async () => {
    const maps = ['[]', '[]', '<urn:a#M>', '<urn:b#M>'].map(
      (name, at) => `${name} ${TABLE} ; rr:subject :s ; ${pair(`rr:column "c${at}"`)} .`,
    );
    const forward = shown(await read(PREFIXES + maps.join('\n')));
    expect(shown(await read(PREFIXES + maps.toReversed().join('\n')))).toEqual(forward.toReversed());
    expect(forward.map(([id]) => id!.replace(/-\w+$/, '-'))).toEqual(['ships-', 'ships-', 'urn:a#M', 'urn:b#M']);
  });

  test.each([
    [`${PREFIXES}<#Ships> ${TABLE} .`, 'one subject map'],
    [`${PREFIXES}<#Ships> ${SUBJECT} .`, 'one rr:logicalTable'],
    [ships('rr:subject :s'), 'one subject map'],
    [ships(pair('rr:column "a"')).replace('"ships"', '"ships WHERE 1"'), 'name of a table'],
    [ships('rr:class :Ship'), 'rr:class is not a property of a triples map'],
    [ships(pair('rr:column "a" ; rr:dataType xsd:date')), 'rr:dataType is not a property'],
    [ships(pair('rr:column "a" ; rr:template "{a}"')), 'Exactly one of'],
    [ships(pair('rr:template "{a"')), 'not closed'],
    [ships(pair('rr:column "a" ; rr:language "french"')), 'language tag'],
    [ships(pair('rr:column "a" ; rr:language "fr" ; rr:termType rr:IRI')), 'Only a literal'],
    [ships('rr:predicateObjectMap [ rr:predicate :p ]'), 'needs a predicate and an object'],
    [ships('rr:predicateObjectMap [ rr:predicate "p" ; rr:object 1 ]'), 'cannot be rr:Literal'],
    [ships(pair('rr:parentTriplesMap <#None>')), 'not a triples map'],
    [ships(pair(`rr:parentTriplesMap [ rr:logicalTable [ rr:tableName "ports" ] ; ${SUBJECT} ]`)), 'rr:joinCondition'],
  ])('refuses an invalid mapping, by name: %#', async (text, problem) => {
    const { code, message } = await failure(() => read(text));
    expect(code).toBe('INVALID_INPUT');
    expect(message).toContain('#Ships>');
    expect(message).toContain(problem);
  });

  test('is told from Turtle that only mentions it', async () => {
    expect(detectFormat(ships('').replaceAll('rr:', 'map:'))).toBe('R2RML');
    expect(detectFormat('<urn:m> <http://www.w3.org/ns/r2rml#logicalTable> _:t .')).toBe('R2RML');
    expect(detectFormat('<urn:c> <urn:on> <http://www.w3.org/ns/r2rml#logicalTable> <urn:g> .')).toBe('N_QUADS');
    const vocabulary = `${PREFIXES}rr:logicalTable a :Property .\n:r :on rr:subjectMap ; :note "rr:subjectMap [" .`;
    expect(detectFormat(vocabulary)).toBe('TURTLE');
    expect((await failure(() => read(vocabulary.replaceAll('rr:', ':'), 'R2RML'))).message).toContain('no triples map');
  });

  test('is written with a triples map for each subject, and keeps the base and the database', async () => {
    const mapping = (id: string, target: string) => ({
      id,
      source: 'SELECT * FROM t',
      triples: parseTarget(target, NAMES),
      base: BASE,
    });
    const remote = { ...mapping('m-2', '<{uri}> a :C'), base: 'urn:other:', database: 'sales' };
    const { mappings, warnings } = await read(
      writeR2rml([mapping('m', ':a{x} a :A ; :p {y} . :b{x} a :B'), remote], NAMES),
    );
    expect(mappings).toEqual([mapping('m', ':a{x} a :A ; :p {y}'), mapping('m-3', ':b{x} a :B'), remote]);
    expect(warnings).toEqual([]);
  });
});
