import type { Names } from '../../formats/common/document.ts';
import { parseSparql } from '../../formats/sparql/parse.ts';
import { OntoliteError } from '../../logic/errors.ts';
import type { Incompleteness } from '../../logic/incompleteness.ts';
import { variable } from '../../logic/queries.ts';
import {
  type AskQuery,
  type DatasetOptions,
  type Expression,
  expressionsOf,
  hasGraphs,
  isSliced,
  isVolatile,
  isWritten,
  namesOf,
  nodesIn,
  type Select,
  type SparqlQuery,
  variablesIn,
} from '../../logic/sparql.ts';
import type { Term } from '../../logic/terms.ts';
import { withFiltersPushed } from '../../rewriting/filters.ts';
import { causesOf } from '../../theory/gaps.ts';
import type { Theory } from '../../theory/theory.ts';
import type { Dataset } from '../core/emitter.ts';
import type { SortedQuery } from '../core/sorted-query.ts';
import type { SqlStatement } from '../core/statement.ts';
import { Tables } from '../core/tables.ts';
import { BY_VALUE, type Distinctness } from '../expressions/order.ts';
import { PlanEmitter } from '../plan/emit.ts';
import { optimized } from '../plan/passes.ts';
import type { Plan } from '../plan/plan.ts';
import type { Relation } from '../plan/relations.ts';
import { AssertedGraph } from './asserted.ts';
import { isOfHierarchy, readsAxioms, schemaTermsIn, type Scope } from './axioms.ts';
import { described } from './describe.ts';
import { EntailedGraph } from './entailed.ts';
import { type Context, Findings, type Graph, type RdfDataset } from './graph.ts';
import { compileResults } from './results.ts';
import { Translator } from './translator.ts';

/** SQLite gives a function at most 127 arguments. */
const MAX_COLUMNS = 120;

export interface QueryOptions extends DatasetOptions {
  /** Otherwise the outermost SELECT is read as DISTINCT. */
  readonly duplicates?: boolean | undefined;
  /** Gives an individual with several names under one of them. */
  readonly oneName?: boolean | undefined;
  /** For the endpoint: values come as they were written, and a blank node differs from every other term. */
  readonly isStandard?: boolean | undefined;
  readonly fillings?: Findings['fillings'];
}

export const distinctnessFor = ({ isStandard, infer }: QueryOptions): Distinctness => ({
  blankNodes: !!isStandard || infer === false,
  opaqueLiterals: false,
});

/** These give the same for every spelling of a variable's value. */
const BLIND: readonly string[] = [
  '=',
  '!=',
  '<',
  '<=',
  '>',
  '>=',
  'IN',
  'BOUND',
  '!',
  '&&',
  '||',
  'ISIRI',
  'ISBLANK',
  'ISLITERAL',
  'ISNUMERIC',
];

/** The variables whose spellings an expression may read. */
function spelledIn(select: Select): Set<string> {
  const readers = [...nodesIn(select)].flatMap((node): readonly Expression[] => {
    if (node.kind === 'call') return BLIND.includes(node.name) ? [] : node.args;
    if (node.kind === 'group')
      return node.aggregates.flatMap(({ name, argument }) => (name !== 'COUNT' && argument) || []);
    return node.kind === 'extend' ? expressionsOf(node) : [];
  });
  return variablesIn(readers.filter(({ kind }) => kind === 'variable'));
}

export function contextFor(
  theory: Theory,
  dataset: RdfDataset,
  options: QueryOptions = {},
  spelled = new Set<string>(),
): Context {
  const byTerm = options.infer === false;
  let made = 0;
  return {
    theory,
    dataset,
    findings: new Findings(options.fillings),
    byTerm,
    distinctness: dataset.forms ? distinctnessFor(options) : BY_VALUE,
    isSpelled: (name) => byTerm || spelled.has(name),
    fresh(like) {
      const name = `#plan${made++}`;
      if (like?.kind === 'variable' && spelled.has(like.name)) spelled.add(name);
      return variable(name);
    },
  };
}

export const emit = (tables: Tables, { byTerm, distinctness }: Context, plan: Plan): Relation =>
  new PlanEmitter(tables, byTerm, distinctness).emit(optimized(plan));

/** The query's filters have been pushed down. */
export function compile(
  query: SparqlQuery,
  theory: Theory,
  dataset: RdfDataset,
  bindings: ReadonlyMap<string, Term> = new Map(),
  options: QueryOptions = {},
): { readonly compiled: SortedQuery; readonly findings: Findings } {
  const select = query.form === 'SELECT' && !options.duplicates ? { ...query.select, distinct: true } : query.select;
  if (select.variables.length + select.order.length > MAX_COLUMNS)
    throw new OntoliteError('LIMIT_EXCEEDED', `A query may select and order by at most ${MAX_COLUMNS} things.`);
  const asWritten = !!options.isStandard;
  const context = contextFor(
    theory,
    dataset,
    options,
    spelledIn(select).union(new Set(asWritten ? select.variables : [])),
  );

  const graphs = [options, query.dataset].find(hasGraphs);
  const scope: Scope = graphs ? { keys: graphs.defaultGraphs ?? [] } : options.infer === false ? 'default' : 'any';
  const graphOf = (around: Context): Graph =>
    scope === 'any'
      ? new EntailedGraph(around, readsAxioms(select))
      : new AssertedGraph(around, scope === 'default' ? undefined : scope);
  const translator = new Translator(context, {
    bindings,
    oneName: options.oneName,
    namedGraphs: graphs && (graphs.namedGraphs ?? []),
    describe: (pattern, found) =>
      described(context, pattern, found, graphOf({ ...context, dataset: { ...dataset, axioms: undefined } }), scope),
  });
  const makesBlankNodes = query.form === 'CONSTRUCT' && !namesOf(query.template.flat()).every(isWritten);
  const plan = translator.select(select, graphOf(context), {
    isSet: query.form !== 'SELECT' && !makesBlankNodes && !isSliced(select),
    isOutermost: query.form === 'SELECT',
    dropsSpellings: !asWritten,
  });
  const tables = new Tables(dataset);
  const compiled = compileResults(tables, query, emit(tables, context, plan), {
    asWritten,
    hasDuplicates: !select.distinct,
  });
  return { compiled, findings: context.findings };
}

/** Why the query cannot be a constraint, which is about what is known of the individuals, and is checked on writes. */
function unfitIn({ select, dataset }: AskQuery): string | undefined {
  for (const node of nodesIn(select)) {
    if (node.kind === 'graph') return 'GRAPH';
    if (node.kind === 'call' && (node.name === 'NOW' || isVolatile({ ...node, args: [] }))) return node.name;
  }
  const term = schemaTermsIn(select).find((iri) => !isOfHierarchy(iri));
  return hasGraphs(dataset) ? 'FROM' : term && `A schema pattern with <${term}>`;
}

/** An epistemic constraint is an ASK query that must stay false. */
export async function parseAsk(text: string, names: Names): Promise<AskQuery> {
  const query = await parseSparql(text, names, { sharesLabels: true });
  if (query.form !== 'ASK')
    throw new OntoliteError('UNSUPPORTED', `A constraint is an ASK query, not a ${query.form}.`);
  const unfit = unfitIn(query);
  if (unfit)
    throw new OntoliteError(
      'UNSUPPORTED',
      `${unfit} is not supported in a constraint, which is checked on writes only.`,
    );
  return { ...query, select: withFiltersPushed(query.select) };
}

/** `exists` has a row if and only if the query is true. */
export function compileAsk(
  ask: AskQuery,
  theory: Theory,
  dataset: Dataset,
): { exists: SqlStatement; incompleteness: Incompleteness[] } {
  const { compiled, findings } = compile(ask, theory, dataset, new Map(), { oneName: true });
  return {
    exists: compiled.exists(),
    incompleteness: [...findings.incompleteness, ...findings.gaps.flatMap(causesOf)],
  };
}
