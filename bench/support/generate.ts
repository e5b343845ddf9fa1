// Small stand-ins for the public data. The same call always gives the same text.

export const NAMESPACE = 'http://example.org/campus#';

const RDF_TYPE = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type';

export const LITE_CAMPUS = `@prefix : <${NAMESPACE}> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:Student rdfs:subClassOf :Person . :Graduate rdfs:subClassOf :Student . :Teacher rdfs:subClassOf :Person .
:Person owl:disjointWith :Course .
:takesCourse a owl:ObjectProperty ; rdfs:domain :Student ; rdfs:range :Course .
:teaches a owl:ObjectProperty ; rdfs:domain :Teacher ; rdfs:range :Course .
:memberOf a owl:ObjectProperty ; rdfs:range :Unit .
:worksFor a owl:ObjectProperty ; rdfs:subPropertyOf :memberOf .
:partOf a owl:ObjectProperty . :advisor a owl:ObjectProperty . :emailAddress a owl:DatatypeProperty .
`;

export const BEYOND_LITE = `:partOf a owl:TransitiveProperty .
:Staff a owl:Class ;
  owl:intersectionOf (:Person [ a owl:Restriction ; owl:onProperty :worksFor ; owl:someValuesFrom :Unit ]) .
`;

export const CAMPUS_QUERIES = Object.entries({
  selective: 'SELECT ?x { ?x a :Student ; :takesCourse :course0-0 }',
  class: 'SELECT ?x { ?x a :Person }',
  star: 'SELECT ?x ?e { ?x a :Person ; :memberOf :unit0 ; :emailAddress ?e }',
  triangle: 'SELECT ?x ?c ?t ?u { ?x :takesCourse ?c ; :memberOf ?u . ?t :teaches ?c ; :memberOf ?u }',
  defined: 'SELECT ?x { ?x a :Staff }',
  transitive: 'SELECT ?x { ?x :partOf :university }',
}).map(([name, text]) => [name, `PREFIX : <${NAMESPACE}> ${text}`] as const);

/** N-Triples for so many units, each with 40 courses and 1,000 students. */
export function* campus(units: number): Generator<string> {
  const iri = (name: string): string => `<${NAMESPACE}${name}>`;
  for (let u = 0; u < units; u++) {
    const lines: string[] = [];
    const link = (s: string, p: string, o: string): number => lines.push(`${iri(s)} ${iri(p)} ${iri(o)} .\n`);
    link(`unit${u}`, 'partOf', `faculty${u}`);
    link(`faculty${u}`, 'partOf', 'university');
    for (let c = 0; c < 40; c++) {
      link(`teacher${u}-${c >> 1}`, 'teaches', `course${u}-${c}`);
      link(`teacher${u}-${c >> 1}`, 'worksFor', `unit${u}`);
    }
    for (let s = 0; s < 1000; s++) {
      const name = `student${u}-${s}`;
      lines.push(`${iri(name)} <${RDF_TYPE}> ${iri(s % 4 === 0 ? 'Graduate' : 'Person')} .\n`);
      lines.push(`${iri(name)} ${iri('emailAddress')} "${name}@example.org" .\n`);
      link(name, 'memberOf', `unit${u}`);
      if (s < 20) link(name, 'advisor', `teacher${u}-${s % 7}`);
      for (const c of new Set([s % 40, s % 37])) link(name, 'takesCourse', `course${u}-${c}`);
    }
    yield lines.join('');
  }
}

export const CAMPUS_TABLES = `CREATE TABLE student (id INTEGER PRIMARY KEY, unit INTEGER NOT NULL, course INTEGER NOT NULL);
CREATE TABLE course (id INTEGER PRIMARY KEY, teacher INTEGER NOT NULL, unit INTEGER NOT NULL);
WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 9999) INSERT INTO student SELECT i, i % 10, i % 400 FROM n;
INSERT INTO course SELECT id, id % 200, unit FROM student WHERE id < 400;`;

export const CAMPUS_MAPPINGS = `[PrefixDeclaration]
: ${NAMESPACE}

[MappingDeclaration] @collection [[
mappingId students
target :student{id} :memberOf :unit{unit} ; :takesCourse :course0-{course} ; :emailAddress "{id}@example.org" .
source SELECT id, unit, course FROM student

mappingId courses
target :teacher{teacher} :teaches :course0-{id} ; :worksFor :unit{unit} .
source SELECT id, teacher, unit FROM course
]]
`;

/** An EL ontology in functional syntax: a tree of classes, with parts, and definitions that give further parents. */
export function* terminology(classes: number): Generator<string> {
  const name = (number: number): string => `<http://example.org/terms#C${number}>`;
  const partOf = (number: number): string => `ObjectSomeValuesFrom(<http://example.org/terms#partOf> ${name(number)})`;
  const lines = ['Ontology(<http://example.org/terms>', 'TransitiveObjectProperty(<http://example.org/terms#partOf>)'];
  for (let at = 1; at < classes; at++) {
    const [parent, whole] = [name(Math.floor((at - 1) / 3)), partOf((at * 7919) % Math.ceil(at / 2 + 1))];
    if (at % 10 === 9) lines.push(`EquivalentClasses(${name(at)} ObjectIntersectionOf(${parent} ${whole}))`);
    else lines.push(`SubClassOf(${name(at)} ${parent})`, `SubClassOf(${name(at)} ${whole})`);
  }
  yield `${lines.join('\n')}\n)\n`;
}
