// Each data set, from the folder of public data or else from the generator. All are plain files in the work folder.
import { appendFileSync, existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import * as generate from './generate.ts';
import { inWork, options } from './options.ts';

export type Queries = readonly (readonly [name: string, text: string])[];

function made(name: string, parts: () => Iterable<string | Buffer>): string {
  const [file, draft] = [inWork(name), inWork('draft')];
  if (existsSync(file)) return file;
  writeFileSync(draft, '');
  for (const part of parts()) appendFileSync(draft, part);
  renameSync(draft, file);
  return file;
}

const inData = (path: string): string => join(options.data!, path);

const unpacked = (path: string): string => made(basename(path), () => [gunzipSync(readFileSync(inData(`${path}.gz`)))]);

const queriesIn = (folder: string): Queries =>
  readdirSync(inData(folder))
    .filter((name) => name.endsWith('.rq'))
    .map((name) => [basename(name, '.rq'), readFileSync(join(inData(folder), name), 'utf8')]);

export interface Universities {
  /** One that needs stored types, and one in DL-Lite. */
  readonly ontologies: { readonly full: string; readonly lite: string };
  /** In N-Triples. */
  readonly facts: (size: 1 | 10) => string;
  readonly queries: Queries;
  /** It has the same few answers at both sizes. */
  readonly selective: string;
  /** The few who take one course, under either ontology. */
  readonly attendance: string;
  /** Each has many answers. */
  readonly long: Queries;
  /** A fact about a new individual, from which more follows. */
  readonly newFact: (number: number) => string;
  /** A file with a rule that such a fact fires. */
  readonly rule: () => string;
  /** A file of axioms with a class that only cases fill, a query for that, and one without cases for the same answers. */
  readonly cases: { readonly axioms: () => string; readonly query: string; readonly reference: string };
}

function universitiesIn(
  namespace: string,
  course: string,
  { teaches, unit, other, staff }: Record<'teaches' | 'unit' | 'other' | 'staff', string>,
): Pick<Universities, 'selective' | 'attendance' | 'long' | 'newFact' | 'rule' | 'cases'> {
  const [student, takes] = [`<${namespace}Student>`, `<${namespace}takesCourse>`];
  return {
    selective: `q(?x) :- ${student}(?x), ${takes}(?x, <${course}>)`,
    attendance: `q(?x) :- ${takes}(?x, <${course}>)`,
    long: [
      ['a class', `q(?x) :- ${student}(?x)`],
      ['a property', `q(?x, ?y) :- <${namespace}memberOf>(?x, ?y)`],
      ['a join', `q(?x, ?y) :- ${student}(?x), <${namespace}emailAddress>(?x, ?y)`],
      ['a join from its other end', `q(?x, ?y) :- <${namespace}memberOf>(?x, ?y), <${namespace}${unit}>(?y)`],
      ['a chain', `q(?x, ?z) :- ${takes}(?x, ?y), <${namespace}${teaches}>(?z, ?y)`],
      ['a union', `q(?x) :- ${student}(?x)\nq(?x) :- <${namespace}${other}>(?x)`],
    ],
    cases: {
      axioms: () =>
        made('cases.txt', () => [
          `<${namespace}${staff}> SubClassOf Red or Blue\n`,
          `<${namespace}advisor> some Red SubClassOf Close\n`,
          `${takes} some (inverse <${namespace}${teaches}> some Blue) SubClassOf Close\n`,
        ]),
      query: 'q(?x) :- Close(?x)',
      reference: `q(?x) :- <${namespace}advisor>(?x, ?y), ${takes}(?x, ?c), <${namespace}${teaches}>(?y, ?c)`,
    },
    newFact: (number) => `${takes}(<urn:bench:newcomer${number}>, <${course}>)`,
    rule: () =>
      made('rule.txt', () => [
        `<urn:bench:taughtBy>(?x, ?t) :- ${takes}(?x, ?c), <${namespace}${teaches}>(?t, ?c), <${namespace}Person>(?t)\n`,
      ]),
  };
}

export function universities(): Universities {
  if (!options.data)
    return {
      ontologies: {
        full: made('full.ttl', () => [generate.LITE_CAMPUS, generate.BEYOND_LITE]),
        lite: made('lite.ttl', () => [generate.LITE_CAMPUS]),
      },
      facts: (size) => made(`campus-${size}.nt`, () => generate.campus(size)),
      queries: generate.CAMPUS_QUERIES,
      ...universitiesIn(generate.NAMESPACE, `${generate.NAMESPACE}course0-0`, {
        teaches: 'teaches',
        unit: 'Unit',
        other: 'Course',
        staff: 'Teacher',
      }),
    };
  return {
    ontologies: { full: inData('lubm/univ-bench.owl'), lite: inData('lubm/univ-bench-dllitea.owl') },
    facts: (size) => unpacked(`lubm/lubm-${size}.nt`),
    queries: queriesIn('lubm/queries'),
    ...universitiesIn(
      'http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#',
      'http://www.Department0.University0.edu/GraduateCourse0',
      { teaches: 'teacherOf', unit: 'Department', other: 'Publication', staff: 'Faculty' },
    ),
  };
}

/** Individuals with one number each, in N-Triples. */
export const measurements = (count: number): string =>
  made(`readings-${count}.nt`, () => {
    const reading = (at: number): string => `"${at}.5"^^<http://www.w3.org/2001/XMLSchema#decimal>`;
    return [
      Array.from({ length: count }, (_, at) => `<urn:bench:m${at}> <urn:bench:reading> ${reading(at)} .\n`).join(''),
    ];
  });

/** The facts, and nine copies of them with other individuals and the same values. */
export const tenfold = (file: string): string =>
  made(`tenfold-${basename(file)}`, function* () {
    const text = readFileSync(file, 'utf8');
    yield text;
    for (let copy = 1; copy < 10; copy++)
      yield text.replace(/^(<[^>]*)>/gm, `$1-${copy}>`).replace(/(?<!#type)(> <[^>]*)> \.$/gm, `$1-${copy}> .`);
  });

/** Large EL ontologies in functional syntax. The last is the one that is edited and asked. */
export const terminologies = (): string[] =>
  options.data
    ? ['el/galen-el.ofn', 'el/go-basic-2022.ofn'].map(unpacked)
    : [made('terms.ofn', () => generate.terminology(5000))];

/** Widely used ontologies, most of which need reasoning by cases. */
export const publishedOntologies = (): string[] =>
  (options.data ? readdirSync(inData('ontologies')) : [])
    .filter((name) => !name.includes('.expected.'))
    .map((name) => unpacked(`ontologies/${name.replace(/\.gz$/, '')}`));

export const tenClasses = (): string => made('ten.ofn', () => generate.terminology(10));

export interface RewritingCase {
  readonly ontology: string;
  readonly name: string;
  readonly query: string;
  /** Of the minimal union of conjunctive queries, where that is published. */
  readonly size?: number;
}

export function rewritingCases(): RewritingCase[] {
  if (!options.data)
    return generate.CAMPUS_QUERIES.map(([name, query]) => ({ ontology: universities().ontologies.lite, name, query }));
  const cases = JSON.parse(readFileSync(inData('rewriting/cases.json'), 'utf8')) as RewritingCase[];
  return cases.map((one) => ({ ...one, ontology: inData(`rewriting/${one.ontology}.owl`) }));
}

export function mappedTables(): { sql: string; documents: string[]; queries: Queries } {
  if (!options.data)
    return {
      sql: made('tables.sql', () => [generate.CAMPUS_TABLES]),
      documents: [universities().ontologies.lite, made('campus.obda', () => [generate.CAMPUS_MAPPINGS])],
      queries: generate.CAMPUS_QUERIES,
    };
  return {
    sql: unpacked('npd/npd-sqlite.sql'),
    documents: ['npd/npd-v2-ql.owl', 'npd/npd-v2-ql.obda'].map(unpacked),
    queries: queriesIn('npd/queries'),
  };
}
