// Completes the queries whose answers may rest on more than the stored types and edges show.
import { boundsMeet, type Matches, matchesOf } from '../../abox/matches.ts';
import { run } from '../../abox/tasks.ts';
import type { Incompleteness } from '../../logic/incompleteness.ts';
import { OWL_THING } from '../../logic/terms.ts';
import { type Block, type Formula, join } from '../../rewriting/algebra.ts';
import { isVariable } from '../../rewriting/flatten.ts';
import { rewrite } from '../../rewriting/rewrite.ts';
import type { RolledUp } from '../../rewriting/roll-up.ts';
import { compileBlocks } from '../../sql/answers.ts';
import { readTermIds } from '../../store/facts.ts';
import { mapRuns } from '../../store/orm.ts';
import { causesOf, type Gap } from '../../theory/gaps.ts';
import type { Theory } from '../../theory/theory.ts';
import { datasetOf } from '../state/dataset.ts';
import { StoredIslands } from '../state/islands.ts';
import type { View } from '../state/session.ts';

/** Further blocks of a query's rewriting, for one revision. */
export interface Filling {
  readonly blocks: readonly Block[];
  readonly incompleteness: readonly Incompleteness[];
}

/** Of the matches that have stored terms. */
async function selectOf(view: View, { rows }: Matches, width: number): Promise<string> {
  const keys = [...new Set(rows.flat())];
  const found = await mapRuns(
    keys,
    ({ length }) => length,
    (some) => view.fetch(readTermIds(view.snapshot.header.id, some)),
  );
  const ids = new Map(keys.map((key, at) => [key, found[at]]));
  const known = rows.map((row) => row.map((key) => ids.get(key))).filter((row) => row.every(Boolean));
  const columns = Array.from({ length: width }, (_, at) => `value ->> ${at} AS c${at}`);
  return `SELECT ${columns.join(', ')} FROM json_each('${JSON.stringify(known)}')`;
}

async function fillRolledUp(view: View, theory: Theory, { rest, trees }: RolledUp): Promise<Filling> {
  const source = new StoredIslands(view, theory);
  const incompleteness: Incompleteness[] = [];
  const tables: { sql: string; ends: readonly string[] }[] = [];
  for (const tree of trees) {
    const matches = await run(matchesOf(source, tree, theory.kindOf));
    incompleteness.push(...matches.incompleteness);
    if (matches.rows.length === 0) return { blocks: [], incompleteness: matches.incompleteness };
    if (tree.ends.some(isVariable))
      tables.push({ sql: await selectOf(view, matches, tree.ends.length), ends: tree.ends });
  }
  // Selecting the ends keeps them in the rewriting, perhaps under other names.
  const ends = tables.flatMap((table) => table.ends);
  const atoms = [...rest.atoms, ...ends.map((subject) => ({ iri: OWL_THING, subject }))];
  const blocks = rewrite([{ ...rest, head: [...rest.head, ...ends], atoms }], theory.index).map((block) => {
    const slots = block.head.slice(rest.head.length);
    const parts = tables.map(({ sql, ends: own }): Formula => ({
      kind: 'table',
      sql,
      slots: slots.splice(0, own.length),
    }));
    return { ...block, head: block.head.slice(0, rest.head.length), body: join([block.body, ...parts]) };
  });
  return { blocks, incompleteness };
}

export async function fill(view: View, gap: Gap): Promise<Filling> {
  const { queries, rolledUp } = gap;
  const theory = await view.theory();
  if (rolledUp) return fillRolledUp(view, theory, rolledUp);
  const isMet = await run(boundsMeet(new StoredIslands(view, theory), queries, theory.kindOf));
  return { blocks: [], incompleteness: isMet ? [] : causesOf(gap) };
}

/** For a query that takes no further blocks: why it lacks the answers that its gaps have. */
export async function unfilled(view: View, gaps: readonly Gap[]): Promise<Incompleteness[]> {
  const causes: Incompleteness[] = [];
  for (const gap of gaps) if (await hasAnswers(view, gap)) causes.push(...causesOf(gap));
  return causes;
}

async function hasAnswers(view: View, gap: Gap): Promise<boolean> {
  const { blocks, incompleteness } = await fill(view, gap);
  if (incompleteness.length > 0 || blocks.length === 0) return incompleteness.length > 0;
  const [theory, dataset] = [await view.theory(), await datasetOf(view, 'CERTAIN')];
  const lower = rewrite(gap.queries, theory.index);
  const count = (some: readonly Block[]): Promise<number> =>
    view.fetch(compileBlocks(some, gap.queries[0]!.head.length, dataset).count());
  const [known, all] = await Promise.all([count(lower), count([...lower, ...blocks])]);
  return all > known;
}
