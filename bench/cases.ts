// Reasoning by cases: published ontologies against Konclude, and a union over many facts against none.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { KnowledgeBase } from '../src/kb/knowledge-base.ts';
import { publishedOntologies, universities } from './support/data.ts';
import { emptied, importInto, kbIn, open } from './support/databases.ts';
import { geometricMean, inTurns, race, typical, type Usage, usageOf } from './support/measure.ts';
import { inWork } from './support/options.ts';
import { atMost, checkSame, heading, row } from './support/report.ts';

const SETTINGS = ['--no-unique-names'];

/** Konclude reads no RDF, so it gets the same statements in functional syntax. */
async function inFunctionalSyntax(file: string): Promise<string> {
  await importInto(emptied('cases.db'), [...SETTINGS, file]);
  const database = open(inWork('cases.db'));
  writeFileSync(inWork('cases.ofn'), (await Array.fromAsync(kbIn(database).export('OWL_FUNCTIONAL'))).join(''));
  const { complete } = await kbIn(database).consistency();
  database.close();
  if (!complete) throw new Error(`${file} was not reasoned about in full.`);
  return inWork('cases.ofn');
}

async function againstKonclude(): Promise<void> {
  const files = publishedOntologies();
  if (files.length === 0 || spawnSync('which', ['Konclude']).status !== 0)
    return console.log('NOT RUN: the ontologies take --data and Konclude.');
  heading('Ontology', 'Import, ms', 'Konclude, ms', 'Ratio');
  const times: [number, number][] = [];
  for (const file of files) {
    const input = await inFunctionalSyntax(file);
    const konclude = (task: string): Promise<Usage> =>
      usageOf(['Konclude', task, '-w', '2', '-i', input, '-o', inWork('konclude.owl.xml')]);
    const samples = await inTurns(3, [
      () => importInto(emptied('cases.db'), [...SETTINGS, file]),
      () => konclude('classification'),
      () => konclude('realization'),
    ]);
    const [ours = 0, classifying = 0, realizing = 0] = samples.map((side) => typical(side).ms);
    times.push([ours, classifying + realizing]);
    row(basename(file), ours, classifying + realizing, ours / (classifying + realizing));
  }
  atMost('import / Konclude, geometric mean', geometricMean(times.map(([ours, theirs]) => ours / theirs)), 2);
  atMost('the slowest import, s', Math.max(...times.map(([ours]) => ours)) / 1000, 20);
}

async function overManyFacts(): Promise<void> {
  const { ontologies, facts, cases, newFact } = universities();
  const [plain, cased] = await inTurns(1, [
    () => importInto(emptied('plain.db'), [ontologies.full, facts(10)]),
    () => importInto(emptied('cased-10.db'), [ontologies.full, cases.axioms(), facts(10)]),
  ]);
  await importInto(emptied('cased-1.db'), [ontologies.full, cases.axioms(), facts(1)]);
  const databases = ['cased-1.db', 'cased-10.db'].map((name) => open(inWork(name)));
  const kbs = databases.map(kbIn);
  const rowsOf = async (kb: KnowledgeBase, query: string): Promise<string[]> =>
    (await kb.answers(query, { first: 100_000 })).rows.map(String);
  for (const kb of kbs) checkSame('by cases', await rowsOf(kb, cases.query), await rowsOf(kb, cases.reference));
  const writes = kbs.map((kb) => {
    let number = 0;
    return () => kb.assert({ facts: [newFact(number++)] });
  });
  const [small = 0, large = 0] = await race(15, writes);
  for (const database of databases) database.close();
  heading('Work', 'ms', 'Against', 'ms');
  row('importing ten universities with a union', typical(cased!).ms, 'without', typical(plain!).ms);
  row('one more fact in ten', large, 'in one', small);
  atMost('import with / without', typical(cased!).ms / typical(plain!).ms, 5);
  atMost('a write on ten / on one', large / small, 2);
}

export async function run(): Promise<void> {
  await againstKonclude();
  await overManyFacts();
}
