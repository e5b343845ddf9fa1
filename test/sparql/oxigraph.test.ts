import * as fc from 'fast-check';
import { Store } from 'oxigraph';
import { describe, expect, it } from 'vitest';
import { OWL_THING, termKey } from '../../src/logic/terms.ts';
import { literal } from '../../src/logic/values/literals.ts';
import { BASE } from '../kb/support.ts';
import { graph, query } from './arbitraries.ts';
import { useDatabases } from './support.ts';

const PREFIX = `PREFIX : <${BASE}>\n`;

const keyOf = (term) =>
  term?.termType === 'Literal'
    ? termKey(literal(term.value, term.datatype.value, term.language))
    : (term?.value ?? null);

function expected(store: Store, text: string, variables: readonly string[]) {
  const result = store.query(PREFIX + text.replace(/[«»]/g, '')) as boolean | any[];
  if (typeof result === 'boolean') return result ? ['[]'] : [];
  const rows = result.map((row) => variables.map((name) => keyOf(row instanceof Map ? row.get(name) : row[name])));
  return [...new Set(rows.map((row) => JSON.stringify(row)))].sort();
}

describe.for(useDatabases())('without axioms, on $name', ({ name, load }) => {
  it('gives the same sets of rows as Oxigraph', async () => {
    const counts = { all: 0, withRows: 0 };
    const property = fc.asyncProperty(
      graph,
      fc.array(query, { minLength: 1, maxLength: 20, size: 'max' }),
      async (triples, queries) => {
        const kb = await load(triples);
        const store = new Store();
        store.load(
          `${PREFIX}${triples} :a a <${OWL_THING}> . :b a <${OWL_THING}> . :c a <${OWL_THING}> . :d a <${OWL_THING}> .`,
          { format: 'text/turtle' },
        );
        for (const text of queries) {
          const { variables, terms, complete } = await kb.answers(text.replace(/«[^»]*»/g, ''), { first: 100_000 });
          const rows = terms.map((row) => JSON.stringify(row.map((term) => term && termKey(term)))).sort();
          expect({ text, rows, complete }).toEqual({ text, rows: expected(store, text, variables), complete: true });
          counts.all++;
          if (rows.length > 0) counts.withRows++;
        }
      },
    );
    await fc.assert(property, { seed: 4, numRuns: name === 'sqld' ? 8 : 40 });
    expect(counts.withRows).toBeGreaterThan(counts.all / 5);
  });
});
