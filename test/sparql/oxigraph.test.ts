import * as fc from 'fast-check';
import { Store } from 'oxigraph';
import { describe, expect, it } from 'vitest';
import { OWL_THING, termKey, XSD } from '../../src/logic/terms.ts';
import { BASE } from '../kb/support.ts';
import { forOxigraph, forUs, graphs, queries } from './arbitraries.ts';
import { useDatabases } from './support.ts';

const PREFIX = `PREFIX : <${BASE}> PREFIX xsd: <${XSD}>\n`;
const THINGS = [':a', ':b', ':c', ':d'].map((name) => `${name} a <${OWL_THING}> .`).join(' ');
const [SEED, RUNS] = [Number(process.env.SEED ?? 4), Number(process.env.RUNS ?? 1)];

const keyOf = (term) =>
  term?.termType === 'Literal'
    ? termKey({
        kind: 'literal',
        value: term.value,
        datatype: term.datatype.value,
        language: term.language || undefined,
      })
    : (term?.value ?? null);

function expected(store: Store, text: string, variables: readonly string[]) {
  const result = store.query(PREFIX + forOxigraph(text)) as boolean | any[];
  if (typeof result === 'boolean') return result ? ['[]'] : [];
  const rows = result.map((row) => variables.map((name) => keyOf(row instanceof Map ? row.get(name) : row[name])));
  return rows.map((row) => JSON.stringify(row)).sort();
}

describe.for(useDatabases())('without axioms, on $name', ({ name, load }) => {
  // With inference, the default graph is the union of all, and each individual is an owl:Thing.
  it.each([false, true])('gives the same terms as Oxigraph, as often, with infer=%s', async (infer) => {
    const counts = { all: 0, withRows: 0, withDuplicates: 0 };
    const property = fc.asyncProperty(
      graphs,
      fc.array(queries(!infer), { minLength: 1, maxLength: 20, size: 'max' }),
      async ([triples, first, second], texts) => {
        const named = `:g { ${first} } :h { ${second} }`;
        const kb = await load(`${triples} ${named}`);
        const store = new Store();
        store.load(PREFIX + triples + (infer ? first + second + THINGS : named), { format: 'application/trig' });
        for (const text of texts) {
          const { variables, rows: keys, complete } = await kb.sparql(forUs(text), { infer });
          const rows = keys.map((row) => JSON.stringify(row)).sort();
          expect({ text, rows, complete }).toEqual({ text, rows: expected(store, text, variables), complete: true });
          counts.all++;
          if (rows.length > 0) counts.withRows++;
          if (new Set(rows).size < rows.length) counts.withDuplicates++;
        }
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: RUNS * (name === 'sqld' ? 5 : 25) });
    expect(counts.withRows).toBeGreaterThan(counts.all / 5);
    expect(counts.withDuplicates).toBeGreaterThan(0);
  });
});
