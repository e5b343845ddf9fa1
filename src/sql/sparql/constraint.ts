// Epistemic constraints: ASK queries that must stay false.
import type { Names } from '../../formats/common/document.ts';
import { parseSparql } from '../../formats/sparql/parse.ts';
import { OntoliteError } from '../../logic/errors.ts';
import type { Incompleteness } from '../../logic/incompleteness.ts';
import { type AskQuery, nodesIn } from '../../logic/sparql.ts';
import { withFiltersPushed } from '../../rewriting/filters.ts';
import type { Theory } from '../../theory/theory.ts';
import type { Dataset } from '../core/emitter.ts';
import type { SqlStatement } from '../core/statement.ts';
import { compile } from './compile.ts';

export type { AskQuery };

export interface CompiledAsk {
  /** It has a row if and only if the query is true. */
  readonly exists: SqlStatement;
  /** Why its patterns may miss matches, whatever the facts are. */
  readonly incompleteness: readonly Incompleteness[];
}

export async function parseAsk(text: string, names: Names): Promise<AskQuery> {
  const query = await parseSparql(text, names);
  if (query.form !== 'ASK')
    throw new OntoliteError('UNSUPPORTED', `A constraint is an ASK query, not a ${query.form}.`);
  if (nodesIn(query.select).some((node) => node.kind === 'call' && node.name === 'NOW'))
    throw new OntoliteError('UNSUPPORTED', 'NOW is not supported in a constraint, which is checked on writes only.');
  return { ...query, select: withFiltersPushed(query.select) };
}

export function compileAsk(ask: AskQuery, theory: Theory, dataset: Dataset): CompiledAsk {
  const { compiled, findings } = compile(ask, theory, dataset);
  return { exists: compiled.exists(), incompleteness: [...findings.incompleteness] };
}
