import { isMonotone, mentionedBy, nodesIn, type SparqlQuery } from '../../logic/sparql.ts';
import type { Iri, Term } from '../../logic/terms.ts';
import type { Dataset } from '../../sql/core/emitter.ts';
import { compile, namesAffecting, usesOf } from '../../sql/sparql/compile.ts';
import type { CompiledSparql } from '../../sql/sparql/results.ts';
import type { Theory } from '../../theory/theory.ts';
import type { Semantics } from '../state/dataset.ts';

/** All that can be known, before it runs, of a query that is no union of conjunctive queries. */
export interface EpistemicPlan {
  readonly form: SparqlQuery['form'];
  readonly variables: readonly string[];
  readonly semantics: Semantics;
  readonly compiled: CompiledSparql;
  /** Otherwise a missed match can make a row wrong. */
  readonly isMonotone: boolean;
  readonly names: ReadonlySet<Iri>;
  readonly individuals: readonly string[];
  readonly doubts: readonly string[];
  readonly remarks: readonly string[];
}

/** The variables that a request may bind: all, also in subqueries, but those that the query computes. */
export function bindable({ select }: SparqlQuery): Set<string> {
  const [written, computed] = [new Set<string>(), new Set<string>()];
  for (const node of nodesIn(select)) {
    if (node.kind === 'variable') written.add(node.name);
    else if (node.kind === 'extend') computed.add(node.variable);
    else if (node.kind === 'bgp' || 'variables' in node) for (const name of mentionedBy(node)) written.add(name);
  }
  return written.difference(computed);
}

export function planEpistemic(
  query: SparqlQuery,
  theory: Theory,
  dataset: Dataset,
  bindings: ReadonlyMap<string, Term>,
): Omit<EpistemicPlan, 'semantics' | 'remarks'> {
  const { compiled, findings } = compile(query, theory, dataset, bindings);
  return {
    form: query.form,
    variables: compiled.variables,
    compiled,
    isMonotone: isMonotone(query.select),
    names: namesAffecting(usesOf(query, bindings), findings, theory),
    individuals: [...findings.individuals],
    doubts: [...findings.doubts],
  };
}
