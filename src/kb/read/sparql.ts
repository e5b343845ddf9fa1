import { isSparql } from '../../formats/sparql/parse.ts';
import type { SparqlResults } from '../../formats/sparql/results.ts';
import { OntoliteError } from '../../logic/errors.ts';
import { TooLarge } from '../../store/database.ts';
import { planAnyText } from '../plan/queries.ts';
import type { View } from '../state/session.ts';
import { type Completeness, runAnyPlan } from './answers.ts';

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
  let [first, length] = [MAX_ROWS, 0];
  for (let after: string | null = null; ;) {
    try {
      const { keys, pageInfo, complete, warnings } = await runAnyPlan(view, plan, '', { first, after });
      rows = rows.concat(keys);
      for (const row of keys) for (const key of row) length += key?.length ?? 0;
      if (rows.length + Number(pageInfo.hasNextPage) > MAX_ROWS || length > MAX_LENGTH) throw tooMany();
      if (!pageInfo.hasNextPage)
        return {
          form: plan.form ?? 'SELECT',
          variables: plan.variables,
          rows,
          names: view.snapshot.names,
          complete,
          warnings,
        };
      after = pageInfo.endCursor;
    } catch (error) {
      if (!(error instanceof TooLarge) || first === 1) throw error;
      first = Math.ceil(first / 4);
    }
  }
}
