import jsonld from 'jsonld';
import { Parser, Writer } from 'n3';
import { readPassage } from '../../src/formats/rdf/passages.ts';
import { printTerm } from '../../src/formats/rdf/triples.ts';
import { Ontolite } from '../../src/kb/ontolite.ts';
import { namedGraphs, schemaTriples } from '../../src/kb/state/schema-triples.ts';
import { writeQuads } from '../../src/kb/write/quads.ts';
import { termFromKey } from '../../src/logic/terms.ts';
import { PREFIXES } from '../formats/documents.ts';
import { text, useDatabase } from '../kb/support.ts';

export const toNQuads = (trig: string): string =>
  new Writer({ format: 'N-Quads' }).quadsToString(new Parser({ format: 'TriG' }).parse(PREFIXES + trig));

/** The same for datasets that differ only in their blank nodes' labels. */
export const canonical = (nQuads: string): Promise<string> =>
  (jsonld as any).canonize(nQuads, {
    inputFormat: 'application/n-quads',
    format: 'application/n-quads',
    canonizeOptions: { maxWorkFactor: 4 },
  });

/** Every asserted fact, by the rule that queries follow. */
const FACT_QUADS = `SELECT DISTINCT s.key, q.name, coalesce(nullif(w.spelling, ''), o.key), coalesce(g.key, '')
  FROM ontolite_kbs k JOIN ontolite_predicates q ON q.kb = k.id JOIN ontolite_facts f ON f.p = q.id
  JOIN ontolite_terms s ON s.id = f.s LEFT JOIN ontolite_terms o ON o.id = f.o
  LEFT JOIN ontolite_forms w USING (p, s, o) LEFT JOIN ontolite_graphs g ON g.id = w.g
  WHERE k.name = ? AND q.derived IS NULL AND q.shape != 'expression' AND w.g IS NOT -1`;

const TYPE = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type';

export function useQuads() {
  const { create, database } = useDatabase();
  const select = async (sql: string, ...args: string[]) =>
    (await database().batch([{ sql, args }], 'read'))[0]!.map((row) => Array.from(row) as string[]);

  async function open(options = {}) {
    const kb = await create(options);
    // One cache for all its reads, as in a server.
    const session = new Ontolite(database()).session(kb.name);
    const quads = (trig: string | undefined) => readPassage(toNQuads(trig ?? ''));
    return Object.assign(kb, {
      session,
      load: (trig: string, more = {}) => kb.import(PREFIXES + trig, { format: 'TRIG', ...more }),
      write: ({ remove, add, dryRun }: { remove?: string; add?: string; dryRun?: boolean }) =>
        session.run((view) => writeQuads(view, { remove: quads(remove), add: quads(add), dryRun })),
      graphs: async () => (await session.run(namedGraphs)).map(({ value }) => value).sort(),
      exported: async () => canonical(await text(kb.export('N_QUADS'))),
      /** What `infer=false` is to match, with repeats if there are any. */
      async asserted() {
        const facts = (await select(FACT_QUADS, kb.name)).map(([s, p, o, g]) =>
          o === null ? [s, TYPE, p, g] : [s, p, o, g],
        );
        const all = [...facts, ...(await session.run(schemaTriples)).match()];
        return all.map(
          (keys) =>
            `${keys
              .filter(Boolean)
              .map((key) => printTerm(termFromKey(key!)))
              .join(' ')} .\n`,
        );
      },
    });
  }
  return { open, select };
}
