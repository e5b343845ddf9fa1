// Reading, classifying and storing an ontology by command line, against Konclude.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { OWL_NOTHING, OWL_THING } from '../src/logic/terms.ts';
import { terminologies } from './support/data.ts';
import { column, emptied, importInto, open } from './support/databases.ts';
import { inTurns, typical, usageOf } from './support/measure.ts';
import { inWork } from './support/options.ts';
import { atMost, checkSame, heading, row } from './support/report.ts';

/** "class = representative" and "child < parent", without what holds of every class. */
function taxonomyIn(owlXml: string): string[] {
  const axioms = (tag: string): string[][] =>
    [...owlXml.matchAll(new RegExp(`<${tag}>([^]*?)</${tag}>`, 'g'))].map(([, body]) =>
      [...body!.matchAll(/IRI="([^"]*)"/g)].map(([, iri]) => iri!),
    );
  const representatives = new Map<string, string>();
  for (const group of axioms('EquivalentClasses')) {
    const first = [OWL_NOTHING, OWL_THING].find((iri) => group.includes(iri)) ?? group.toSorted()[0]!;
    for (const iri of group) if (iri !== first) representatives.set(iri, first);
  }
  const edges = axioms('SubClassOf')
    .map((pair) => pair.map((iri) => representatives.get(iri) ?? iri))
    .filter(([child, parent]) => child !== OWL_NOTHING && parent !== OWL_THING);
  return [...[...representatives].map((pair) => pair.join(' = ')), ...new Set(edges.map((pair) => pair.join(' < ')))];
}

const STORED = `SELECT iri || ' = ' || representative FROM ontolite_classes WHERE iri != representative
  UNION ALL SELECT child || ' < ' || parent FROM ontolite_subclasses WHERE parent != '${OWL_THING}'`;

export async function run(): Promise<void> {
  if (spawnSync('which', ['Konclude']).status !== 0) return console.log('NOT RUN: Konclude is not installed.');
  const output = inWork('konclude.owl.xml');
  for (const file of terminologies()) {
    const samples = await inTurns(5, [
      () => importInto(emptied('classified.db'), [file]),
      // It hangs without -w.
      () => usageOf(['Konclude', 'classification', '-w', '2', '-i', file, '-o', output]),
    ]);
    const database = open(inWork('classified.db'));
    checkSame(file, await column(database, STORED), taxonomyIn(readFileSync(output, 'utf8')));
    database.close();
    const [ours, theirs] = [typical(samples[0]!), typical(samples[1]!)];
    heading(basename(file), 'ms', 'Peak MB');
    row('Ontolite', ours.ms, ours.megabytes);
    row('Konclude', theirs.ms, theirs.megabytes);
    atMost('time / Konclude', ours.ms / theirs.ms, 1);
    atMost('memory / Konclude', ours.megabytes / theirs.megabytes, 0.5);
  }
}
