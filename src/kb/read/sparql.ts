import { isSparql } from '../../formats/sparql/parse.ts';
import type { SparqlResults } from '../../formats/sparql/results.ts';
import { OntoliteError } from '../../logic/errors.ts';
import { keysIn } from '../../sql/core/compiled-query.ts';
import { PageSize } from '../../store/database.ts';
import { type Completeness, completeness } from '../../theory/completeness.ts';
import { planAnyText } from '../plan/queries.ts';
import type { View } from '../state/session.ts';
import { runPlan } from './answers.ts';

/** A Worker holds the result in memory, several times over. */
const MAX_ROWS = 100_000;
const MAX_LENGTH = 20_000_000;

const tooMany = (): OntoliteError =>
  new OntoliteError(
    'LIMIT_EXCEEDED',
    'A result may have 100,000 rows and 20 million characters. Use LIMIT and OFFSET, or the pages of "answers".',
  );

/** Every row of a SPARQL query. The view sees to it that they are of one revision. */
export async function sparqlResults(view: View, query: string): Promise<SparqlResults & Completeness> {
  if (!isSparql(query)) throw new OntoliteError('SYNTAX_ERROR', 'Expected a SPARQL query: SELECT, ASK or CONSTRUCT.');
  const plan = await planAnyText(view, query, [], 'CERTAIN');
  let rows: readonly (readonly (string | null)[])[] = [];
  let [after, length] = [null as string | null, 0];
  for (const size = new PageSize(MAX_ROWS); ;) {
    const page = await size.fit((first) => runPlan(view, plan, '', { first, after }));
    const { pageInfo, incompleteness, warnings } = page;
    const keys = keysIn(page);
    rows = rows.concat(keys);
    for (const row of keys) for (const key of row) length += key?.length ?? 0;
    if (rows.length + Number(pageInfo.hasNextPage) > MAX_ROWS || length > MAX_LENGTH) throw tooMany();
    const [{ form = 'SELECT', variables }, { names }] = [plan, view.snapshot];
    if (!pageInfo.hasNextPage)
      return { form, variables, rows, names, ...completeness(names, incompleteness, warnings) };
    after = pageInfo.endCursor;
  }
}
