import { isSparql } from '../../formats/sparql/parse.ts';
import type { SparqlResults } from '../../formats/sparql/results.ts';
import { OntoliteError } from '../../logic/errors.ts';
import { limits } from '../../logic/limits.ts';
import { type DatasetOptions, isWritten, type Pattern, scopeOf, selecting } from '../../logic/sparql.ts';
import { keysIn } from '../../sql/core/compiled-query.ts';
import { PageSize, TooLarge } from '../../store/database.ts';
import { type Completeness, completeness } from '../../theory/completeness.ts';
import { planAnyText, planSparql, type QueryPlan } from '../plan/queries.ts';
import type { View } from '../state/session.ts';
import { type KeyPage, runPlan } from './answers.ts';

/** A Worker holds the result in memory, several times over. */
const MAX_ROWS = 100_000;
const MAX_LENGTH = 20_000_000;

const tooMany = (): OntoliteError =>
  new OntoliteError(
    'LIMIT_EXCEEDED',
    'A result may have 100,000 rows and 20 million characters. Use LIMIT and OFFSET, or the pages of "answers".',
  );

const standard = (options: DatasetOptions): DatasetOptions & { isStandard: true; duplicates: true } => ({
  ...options,
  isStandard: true,
  duplicates: true,
});

/** One page, unsorted, if the database will send it. */
async function* pagesOf(view: View, plan: QueryPlan): AsyncGenerator<KeyPage> {
  const size = new PageSize(Math.min(MAX_ROWS, limits.pageSize));
  try {
    const page = await runPlan(view, plan, undefined, { first: size.rows });
    if (!page.hasMore || size.rows === MAX_ROWS) return yield page;
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    size.rows = Math.ceil(size.rows / 4);
  }
  for (let page: KeyPage | undefined; page?.hasMore !== false; yield page) {
    const after = page?.pageInfo.endCursor;
    page = await size.fit((first) => runPlan(view, plan, '', { first, after }));
  }
}

/** The view sees to it that they are of one revision. */
async function allRows(view: View, plan: QueryPlan): Promise<SparqlResults & Completeness> {
  let [rows, length, last] = [[] as SparqlResults['rows'], 0, undefined as KeyPage | undefined];
  for await (last of pagesOf(view, plan)) {
    const keys = keysIn(last);
    rows = rows.concat(keys);
    for (const row of keys) for (const key of row) length += key?.length ?? 0;
    if (rows.length + Number(last.hasMore) > MAX_ROWS || length > MAX_LENGTH) throw tooMany();
  }
  const [{ form = 'SELECT', variables }, { names }] = [plan, view.snapshot];
  return { form, variables, rows, names, ...completeness(names, last!.incompleteness, last!.warnings) };
}

/** Every row of a SPARQL query, as often as the standard says, and with its values as they were written. */
export async function sparqlResults(
  view: View,
  query: string,
  options: DatasetOptions = {},
): Promise<SparqlResults & Completeness> {
  if (!isSparql(query))
    throw new OntoliteError('SYNTAX_ERROR', 'Expected a SPARQL query: SELECT, ASK, CONSTRUCT or DESCRIBE.');
  return allRows(view, await planAnyText(view, query, [], 'CERTAIN', standard(options)));
}

/** As `SELECT *` gives them. */
export async function solutionsOf(
  view: View,
  pattern: Pattern,
  options: DatasetOptions,
): Promise<SparqlResults & Completeness> {
  const select = { ...selecting(pattern, [...scopeOf(pattern)].filter(isWritten)), distinct: false };
  return allRows(view, await planSparql(view, { form: 'SELECT', select }, [], 'CERTAIN', standard(options)));
}
