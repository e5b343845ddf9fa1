import type { Names } from '../../formats/common/document.ts';
import { parseSparql } from '../../formats/sparql/parse.ts';
import { append } from '../../logic/collections.ts';
import { OntoliteError } from '../../logic/errors.ts';
import type { Incompleteness } from '../../logic/incompleteness.ts';
import { type AskQuery, nodesIn, SCHEMA_PREDICATES, type SparqlQuery } from '../../logic/sparql.ts';
import type { EntityKind } from '../../logic/statements.ts';
import { type Iri, RDF_TYPE, type Term } from '../../logic/terms.ts';
import { usesInAtom } from '../../logic/uses.ts';
import { withFiltersPushed } from '../../rewriting/filters.ts';
import { splitBgp, withBindings } from '../../rewriting/triple-patterns.ts';
import type { Theory } from '../../theory/theory.ts';
import type { Dataset } from '../core/emitter.ts';
import type { SortedQuery } from '../core/sorted-query.ts';
import type { SqlStatement } from '../core/statement.ts';
import { Tables } from '../core/tables.ts';
import { Findings } from './facts.ts';
import { linksIn, Patterns } from './patterns.ts';
import { compileResults } from './results.ts';
import { Translator } from './translator.ts';

/** SQLite gives a function at most 127 arguments. */
const MAX_COLUMNS = 120;

/** The classes and properties that the query's patterns name, and what they use each as. */
export function usesOf(
  { select }: SparqlQuery,
  bindings: ReadonlyMap<string, Term> = new Map(),
): Map<Iri, EntityKind[]> {
  const uses = new Map<Iri, EntityKind[]>();
  for (const node of nodesIn(select)) {
    if (node.kind !== 'bgp') continue;
    const { factors, others } = splitBgp(withBindings(node, bindings));
    for (const atom of factors.flat(2)) usesInAtom(atom, (iri, kind) => append(uses, iri, kind));
    for (const { subject, predicate, object } of others) {
      const links = predicate.kind === 'variable' ? [] : linksIn(predicate);
      for (const iri of links) if (iri !== RDF_TYPE && !SCHEMA_PREDICATES.includes(iri)) append(uses, iri, 'property');
      if (links.length === 1 && SCHEMA_PREDICATES.includes(links[0]!))
        for (const end of [subject, object])
          if (end.kind === 'iri') append(uses, end.value, links[0]!.includes('Class') ? 'class' : 'property');
    }
  }
  return uses;
}

/** The query's filters have been pushed down. */
export function compile(
  query: SparqlQuery,
  theory: Theory,
  dataset: Dataset,
  bindings: ReadonlyMap<string, Term> = new Map(),
): { readonly compiled: SortedQuery; readonly findings: Findings } {
  const { select } = query;
  if (select.variables.length + select.order.length > MAX_COLUMNS)
    throw new OntoliteError('LIMIT_EXCEEDED', `A query may select and order by at most ${MAX_COLUMNS} things.`);
  const [tables, findings] = [new Tables(dataset), new Findings()];
  const patterns = new Patterns(tables, theory, findings, bindings);
  const solutions = new Translator(tables, (bgp, needed) => patterns.match(bgp, needed), bindings).select(select);
  return { compiled: compileResults(tables, query, solutions), findings };
}

/** The names whose axioms could change the result. */
export const namesAffecting = (uses: ReadonlyMap<Iri, unknown>, { usesAllNames }: Findings, theory: Theory): Set<Iri> =>
  new Set([...uses.keys(), ...(usesAllNames ? theory.vocabulary.names() : [])]);

/** An epistemic constraint is an ASK query that must stay false. */
export async function parseAsk(text: string, names: Names): Promise<AskQuery> {
  const query = await parseSparql(text, names);
  if (query.form !== 'ASK')
    throw new OntoliteError('UNSUPPORTED', `A constraint is an ASK query, not a ${query.form}.`);
  if (nodesIn(query.select).some((node) => node.kind === 'call' && node.name === 'NOW'))
    throw new OntoliteError('UNSUPPORTED', 'NOW is not supported in a constraint, which is checked on writes only.');
  return { ...query, select: withFiltersPushed(query.select) };
}

/** `exists` has a row if and only if the query is true. */
export function compileAsk(
  ask: AskQuery,
  theory: Theory,
  dataset: Dataset,
): { exists: SqlStatement; incompleteness: Incompleteness[] } {
  const { compiled, findings } = compile(ask, theory, dataset);
  return { exists: compiled.exists(), incompleteness: [...findings.incompleteness] };
}
