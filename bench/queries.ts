// Warm queries through the GraphQL handler, against Oxigraph and against their own SQL.
import { Store } from 'oxigraph';
import { universities } from './support/data.ts';
import { ANSWERS, handlerOn, kbIn, loaded, open, pageIn } from './support/databases.ts';
import { withInferences } from './support/inferences.ts';
import { geometricMean, race, timed } from './support/measure.ts';
import { atLeast, atMost, checkSame, heading, row } from './support/report.ts';

/** Enough for the engine to compile the handler's code. */
const WARM_UP = 1000;

interface Results {
  readonly results: { readonly bindings: readonly Record<string, { readonly value: string }>[] };
}

export async function run(): Promise<void> {
  const { ontologies, facts, queries, selective } = universities();
  const database = open(await loaded('full-10', [ontologies.full, facts(10)]));
  const [kb, ask, store] = [kbIn(database), handlerOn(database), new Store()];
  for (const part of withInferences(ontologies.full, facts(10)))
    store.load(part, { format: 'application/n-triples', no_transaction: true });
  for (let round = 0; round < WARM_UP; round++) pageIn(await ask(ANSWERS, { query: selective }));

  heading('Query', 'Rows', 'Handler, ms', 'Oxigraph, ms', 'Ratio', 'Handler, ms', 'Its SQL, ms', 'Ratio, less 1 ms');
  const times = [];
  for (const [name, query] of queries) {
    const { sql, parameters } = await kb.rewrite(query);
    const ours = (): Promise<string> => ask(ANSWERS, { query });
    const direct = (): Promise<unknown> => database.batch([{ sql, args: parameters }], 'read');
    const peer = (): string => store.query(query, { results_format: 'application/sparql-results+json' }) as string;

    const { variables, terms } = await kb.answers(query, { first: 100_000 });
    checkSame(
      name,
      terms.map((found) => found.map((term) => term!.value).join('\t')),
      (JSON.parse(peer()) as Results).results.bindings.map((found) => variables.map((v) => found[v]!.value).join('\t')),
    );
    if (pageIn(await ours()).rows.length !== terms.length) throw new Error(`${name}: the handler gives other rows.`);

    // One race for each peer: a run of Oxigraph empties the processor's caches for whatever comes next.
    const [handler, oxigraph] = await race((await timed(peer)) > 50 ? 7 : 51, [ours, peer]);
    const [whole, own] = await race((await timed(direct)) > 5 ? 21 : 201, [ours, direct]);
    times.push({ handler, oxigraph, whole, own });
    row(name, terms.length, handler, oxigraph, oxigraph / handler, whole, own, Math.max(0, whole - 1) / own);
  }
  atLeast('Oxigraph / handler, geometric mean', geometricMean(times.map((t) => t.oxigraph / t.handler)), 5);
  atMost('most ms behind Oxigraph', Math.max(0, ...times.map((t) => t.handler - t.oxigraph)), 2);
  atMost('(handler - 1 ms) / SQL, worst', Math.max(...times.map((t) => (t.whole - 1) / t.own)), 1.5);
  database.close();
}
