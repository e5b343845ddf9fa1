// Explains a solution of any SPARQL query: from the matches of its patterns, by running it again on just those.
import { justify } from '../../abox/justifications.ts';
import { distinctBy } from '../../logic/collections.ts';
import { role } from '../../logic/concepts.ts';
import type { StoredFact } from '../../logic/facts.ts';
import { nameOf, statementKey } from '../../logic/identity.ts';
import { variable } from '../../logic/queries.ts';
import { type Bgp, isWritten, linksIn, nodesIn, scopeOf, type Select, type TriplePattern } from '../../logic/sparql.ts';
import type { Statement } from '../../logic/statements.ts';
import { type Individual, type Term, termFromKey, termKey } from '../../logic/terms.ts';
import { type FlatQuery, flatten, product } from '../../rewriting/flatten.ts';
import { rewrite } from '../../rewriting/rewrite.ts';
import { splitBgp, variablesCompared, variablesOfFactor, withBindings } from '../../rewriting/triple-patterns.ts';
import { compileBlocks } from '../../sql/answers.ts';
import { keysIn } from '../../sql/core/compiled-query.ts';
import { readEdges } from '../../store/facts.ts';
import { readWitnesses, type Witness } from '../../store/witnesses.ts';
import { fromStored } from '../../theory/predicates.ts';
import type { ExplanationContext } from './context.ts';
import { readSolutions } from './excerpt.ts';
import { factsBehind, type Inquiry, queryInquiry, statementInquiry } from './explain.ts';

export type Bindings = ReadonlyMap<string, Term>;
export type Holds = (statements: readonly Statement[]) => Promise<boolean>;

/** One match of each pattern is mostly enough. An aggregate needs many. */
const MATCHES_TRIED = [1, 100];
const MAX_STATEMENTS = 250;
const MAX_WALKED = 10_000;

export const bindingsOf = (variables: readonly string[], row: readonly (string | null)[]): Bindings =>
  new Map(variables.flatMap((name, at) => (row[at] ? [[name, termFromKey(row[at])] as const] : [])));

const bgpsIn = ({ pattern }: Select): Bgp[] => [...nodesIn(pattern)].filter((node) => node.kind === 'bgp');

/** Solutions before the projection. Naming every variable rules out unnamed individuals, so it also tries with few. */
export async function innerSolutions(
  context: ExplanationContext,
  select: Select,
  given: Bindings,
  limit: number,
): Promise<Bindings[]> {
  const all = [...scopeOf(select.pattern)].filter(isWritten);
  const places = [...nodesIn(select)].flatMap((node) => {
    if (node.kind === 'variable') return node.name;
    return node.kind === 'bgp' || 'variables' in node ? [...scopeOf(node)] : [];
  });
  const shared = all.filter((name) => places.indexOf(name) !== places.lastIndexOf(name));
  for (const variables of [all, shared]) {
    const inner = { ...select, variables, order: [], offset: 0, limit: undefined };
    const rows = await context.read(
      readSolutions({ form: 'SELECT', select: inner }, context.theory, context.dataset, given, limit),
    );
    if (rows.length > 0) return rows.map((row) => new Map([...given, ...bindingsOf(variables, row)]));
  }
  return [given];
}

/** A Boolean query for each of some matches of the pattern's atoms, or one for a match among unnamed individuals. */
async function matchesOf(
  { theory, dataset, read }: ExplanationContext,
  bgp: Bgp,
  limit: number,
): Promise<FlatQuery[][]> {
  const { factors } = splitBgp(bgp);
  if (factors.length === 0) return [];
  const alternatives = product(factors);
  const bound = variablesOfFactor(alternatives);
  const comparisons = bgp.comparisons.filter((one) => variablesCompared(one).isSubsetOf(bound));
  const names = [...bound].filter(isWritten);
  const queries = (head: readonly string[], row: readonly string[] = []): FlatQuery[] => {
    const values = new Map(row.map((key, at) => [`?${names[at]}`, key]));
    const around = { kindOf: theory.kindOf, definitions: theory.ontology.definitions };
    return alternatives.flatMap((atoms) => flatten({ head: head.map(variable), atoms, comparisons }, values, around));
  };
  const compiled = compileBlocks(rewrite(queries(names), theory.index), names.length, dataset);
  const rows = keysIn(await read(compiled.page(limit))) as string[][];
  return rows.length > 0 ? rows.map((row) => queries([], row)) : [queries([])];
}

/** For a repeated path: the facts that it can walk from a known end, or one shortest way, and the axioms about them. */
async function walkable(
  context: ExplanationContext,
  { subject, predicate, object }: TriplePattern,
): Promise<Statement[]> {
  const { ontology, index } = context.theory;
  const { roles, chains } = ontology.saturation.form;
  const [start, end] = [subject, object].flatMap((term) => (term.kind === 'variable' ? [] : termKey(term)));
  if (predicate.kind === 'variable' || start === undefined) return [];
  const isOneWay = 'path' in predicate && predicate.path.kind === 'link';
  const directions = isOneWay ? [subject.kind === 'variable'] : [false, true];
  const heads = linksIn(predicate).flatMap((iri) => directions.map((backwards) => roles.id(role(iri, backwards))));
  const steps = index.all
    .filter(
      ({ role: along, predicate }) =>
        along !== undefined && !predicate.derived && heads.some((head) => chains.isStep(along, head)),
    )
    .map(({ id }) => id);
  const { same } = index;
  const along = same ? [...steps, same, -same] : steps;

  const arrivals = new Map<string | null | undefined, StoredFact>();
  let walked: StoredFact[] = [];
  for (let wave = [start]; wave.length > 0 && !(isOneWay && arrivals.has(end)) && walked.length < MAX_WALKED;) {
    const edges = await context.read(readEdges(context.dataset.kb, wave, along, { limit: MAX_WALKED }));
    const news = distinctBy(edges, ([, , to]) => to).filter(([, , to]) => !arrivals.has(to));
    for (const edge of news) arrivals.set(edge[2], edge);
    walked.push(...edges);
    wave = news.map(([, , to]) => to!);
  }
  if (isOneWay && arrivals.has(end) && heads.every((head) => steps.every((id) => index.along(head).includes(id))))
    for (walked = [arrivals.get(end)!]; walked.at(-1)![1] !== start;) walked.push(arrivals.get(walked.at(-1)![1])!);
  const [equations, edges] = [true, false].map((is) => walked.filter(([id]) => (Math.abs(id) === same) === is));
  const facts = edges!.map((fact) => fromStored(context.theory.predicate(fact[0]), fact));
  const inclusions = ontology
    .module(facts.map(nameOf))
    .filter(({ axiom }) => axiom.kind === 'subPropertyOf' || axiom.kind === 'propertyChain');
  const statements = [...facts, ...inclusions.map(({ origin }) => origin)];
  for (const [, a, b] of equations!.slice(0, MAX_STATEMENTS)) {
    const equation: Statement = { kind: 'sameIndividuals', individuals: [a, b!].map(termFromKey) as Individual[] };
    statements.push(...(await reasonsFor(context, statementInquiry(equation, context.theory, context.theory.kindOf))));
  }
  return statements;
}

/** The statements of one justification. */
async function reasonsFor(
  { theory, graph }: ExplanationContext,
  inquiry: Inquiry,
  witness?: Witness,
): Promise<Statement[]> {
  const grounds = await factsBehind(inquiry, witness, theory, graph);
  return justify(theory.ontology, inquiry.goal, grounds, 1, false).found.flatMap(({ facts, axioms }) => [
    ...facts,
    ...axioms,
  ]);
}

/** For each solution, the statements behind up to `limit` matches of each pattern. */
async function behind(
  context: ExplanationContext,
  select: Select,
  solutions: readonly Bindings[],
  limit: number,
): Promise<Statement[][]> {
  const { theory, dataset, read } = context;
  const gathered = solutions.map(async (solution) => {
    const bgps = bgpsIn(select).map((bgp) => withBindings(bgp, solution));
    const matches = (await Promise.all(bgps.map((bgp) => matchesOf(context, bgp, limit)))).flat();
    const witnesses = matches.map((queries) => read(readWitnesses(rewrite(queries, theory.index), dataset, 1)));
    return { bgps, matches, witnesses: await Promise.all(witnesses) };
  });
  const found: Statement[][] = [];
  // The graph takes one reader at a time.
  for (const { bgps, matches, witnesses } of await Promise.all(gathered)) {
    const statements: Statement[] = [];
    for (const [at, [witness]] of witnesses.entries())
      if (witness)
        statements.push(...(await reasonsFor(context, queryInquiry(matches[at]!, undefined, theory), witness)));
    for (const triple of bgps.flatMap((bgp) => splitBgp(bgp).others))
      statements.push(...(await walkable(context, triple)));
    found.push(distinctBy(statements, statementKey));
  }
  return found;
}

/** Leaves statements out until none can go alone. Unlike `minimise`, it does not count on more never hurting. */
async function pare(statements: readonly Statement[], holds: Holds): Promise<readonly Statement[]> {
  const without = (gone: readonly Statement[]): Statement[] => statements.filter((one) => !gone.includes(one));
  const canGo = await Promise.all(statements.map((one) => holds(without([one]))));
  let spare = statements.filter((_, at) => canGo[at]);
  if (spare.length === 0) return statements;
  while (spare.length > 1 && !(await holds(without(spare)))) spare = spare.slice(spare.length >> 1);
  return pare(without(spare), holds);
}

export interface Support {
  readonly statements: readonly Statement[];
  /** Otherwise they only make the patterns match, and the query needs more than could be found. */
  readonly isEnough: boolean;
}

/** For each solution, a minimal set of statements for which the test `holds`. */
export async function supportsOf(
  context: ExplanationContext,
  select: Select,
  solutions: readonly Bindings[],
  holds: Holds,
): Promise<Support[]> {
  const supports = new Map<Bindings, Support>();
  for (const limit of MATCHES_TRIED) {
    const open = solutions.filter((solution) => !supports.get(solution)?.isEnough);
    const tries = (await behind(context, select, open, limit)).map(async (statements, at) => {
      const isEnough = statements.length <= MAX_STATEMENTS && (await holds(statements));
      if (isEnough) supports.set(open[at]!, { statements: await pare(statements, holds), isEnough });
      else if (!supports.has(open[at]!)) supports.set(open[at]!, { statements, isEnough });
    });
    await Promise.all(tries);
  }
  return solutions.map((solution) => supports.get(solution)!);
}
