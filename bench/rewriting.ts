// The size of the SQL, against the number of atoms in the query.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Ontolite } from '../src/kb/ontolite.ts';
import { planText } from '../src/kb/plan/queries.ts';
import { openEmbedded } from '../src/store/embedded.ts';
import { migrate } from '../src/store/migrate.ts';
import { rewritingCases } from './support/data.ts';
import { timed } from './support/measure.ts';
import { atMost, checkSame, heading, row } from './support/report.ts';

export async function run(): Promise<void> {
  heading('Query', 'Atoms', 'Flat union', 'SELECTs', 'Text to SQL, ms');
  const ratios = [];
  for (const [file, cases] of Map.groupBy(rewritingCases(), ({ ontology }) => ontology)) {
    const database = openEmbedded('file::memory:');
    await migrate(database);
    const ontolite = new Ontolite(database);
    const [kb, session] = [ontolite.kb(), ontolite.session('default')];
    await kb.import(readFileSync(file, 'utf8'));
    // Predicates without facts are left out of the SQL, so each gets one.
    const { classes, properties, kindOf } = await session.run((view) => view.theory());
    const objectOf = (iri: string, at: number): string => (kindOf(iri) === 'dataProperty' ? '"v"' : `o${at}`);
    const facts = [
      ...classes.map((iri, at) => `<${iri}>(c${at})`),
      ...properties.map((iri, at) => `<${iri}>(s${at}, ${objectOf(iri, at)})`),
    ];
    await kb.assert({ facts });

    for (const { name, query, size } of cases) {
      const ms = await timed(() => kb.rewrite(query));
      const rewriting = await kb.rewrite(query);
      const atoms = (await session.run((view) => planText(view, query, []))).flat.flatMap((rule) => rule.atoms).length;
      const [union, selects] = [rewriting.ucq().length, rewriting.sql.match(/\bSELECT\b/g)!.length];
      if (size !== undefined) checkSame(`the size of ${name}`, [String(union)], [String(size)]);
      ratios.push(selects / atoms);
      row(`${basename(file).split('.')[0]} ${name}`, atoms, union, selects, ms);
    }
    database.close();
  }
  atMost('SELECTs / atoms, worst', Math.max(...ratios), 4);
}
