import type { SparqlResults } from '../../formats/sparql/results.ts';
import type { Names } from '../../formats/common/document.ts';
import { RDF_TYPE } from '../../logic/terms.ts';

const SD = 'http://www.w3.org/ns/sparql-service-description#';
const FORMATS = 'http://www.w3.org/ns/formats/';
const RESULTS = ['JSON', 'XML', 'CSV', 'TSV'].map((name) => `SPARQL_Results_${name}`);

/** The endpoint, in the terms of SPARQL 1.1 Service Description. */
export function describeService(endpoint: string, names: Names): SparqlResults {
  const properties: [string, string[]][] = [
    ['endpoint', [endpoint]],
    ['supportedLanguage', [`${SD}SPARQL11Query`, `${SD}SPARQL11Update`]],
    ['resultFormat', [...RESULTS, 'Turtle', 'N-Triples', 'RDF_XML', 'JSON-LD'].map((name) => FORMATS + name)],
    ['feature', [`${SD}UnionDefaultGraph`]],
    ['defaultEntailmentRegime', ['http://www.w3.org/ns/entailment/OWL-Direct']],
  ];
  return {
    form: 'CONSTRUCT',
    variables: ['subject', 'predicate', 'object'],
    rows: [
      ['_:service', RDF_TYPE, `${SD}Service`],
      ...properties.flatMap(([name, objects]) => objects.map((object) => ['_:service', SD + name, object])),
    ],
    names: { base: names.base, prefixes: new Map([['sd', SD]]) },
  };
}
