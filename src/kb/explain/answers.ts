import { type Goal, justification, type Justification } from '../../abox/justifications.ts';
import type { Found } from '../../abox/minimal-sets.ts';
import { parseSparql } from '../../formats/sparql/parse.ts';
import { OntoliteError } from '../../logic/errors.ts';
import { bindable, hasGraphs, nodesIn } from '../../logic/sparql.ts';
import { withFiltersPushed } from '../../rewriting/filters.ts';
import { isVariable } from '../../rewriting/flatten.ts';
import { needsAxioms, schemaTermsIn } from '../../sql/sparql/axioms.ts';
import { type BindingInput, completed, planAnyText, rdfDatasetOf, readBindings } from '../plan/queries.ts';
import type { View } from '../state/session.ts';
import { requireConsistent } from './consistency.ts';
import { storedContext } from './context.ts';
import { readSolutions, readSolutionsAmong } from './excerpt.ts';
import { jointJustifications, queryInquiry } from './explain.ts';
import { bindingsOf, type Holds, innerSolutions, supportsOf } from './solutions.ts';

const [THIS_ANSWER, AN_ANSWER] = ['the query has this answer', 'the query has an answer'];

const refusal = (what: string): OntoliteError =>
  new OntoliteError('UNSUPPORTED', `Explaining an answer is not supported for ${what}.`);

/** Statements that alone give the query's first row. */
async function firstRow(view: View, text: string, inputs: readonly BindingInput[]): Promise<Justification[]> {
  const parsed = await parseSparql(text, view.snapshot.names);
  const query = { ...parsed, select: withFiltersPushed(parsed.select) };
  const open = bindable(query);
  const given = readBindings(open, inputs, view);
  if (query.form === 'CONSTRUCT') throw refusal('CONSTRUCT and DESCRIBE');
  if (hasGraphs(query.dataset) || nodesIn(query.select).some(({ kind }) => kind === 'graph'))
    throw refusal('FROM and GRAPH, whose matches are asserted triples');
  const dataset = await rdfDatasetOf(view, 'CERTAIN', needsAxioms(query.select, given));
  const context = { ...(await storedContext(view)), dataset };
  const { theory } = context;
  if (schemaTermsIn(query.select).length > 0)
    throw refusal('a pattern about classes or properties themselves. Ask "entails" about the axiom');
  const [row] = await view.fetch(readSolutions(query, theory, dataset, given, 1));
  if (!row) return [];

  const shown = [...bindingsOf(query.select.variables, row)].filter(([name]) => open.has(name));
  const solutions = await innerSolutions(context, query.select, new Map([...given, ...shown]), 1);
  // Which rows come before this one is no part of why it is there.
  const unsliced = { ...query, select: { ...query.select, offset: 0, limit: undefined } };
  const holds: Holds = async (statements) => {
    const read = readSolutionsAmong(statements, unsliced, theory, dataset.kb, given, dataset.forms);
    return !!read && (await view.fetch(read)).some((other) => other.every((key, at) => key === row[at]));
  };
  const [support] = await supportsOf(context, query.select, solutions, holds);
  if (!support!.isEnough)
    throw refusal("an axiom's triple, or an aggregate, a path or a subquery that rests on this many facts");
  const goal: Goal = {
    conclusion: shown.every(([name]) => given.has(name)) ? THIS_ANSWER : AN_ANSWER,
    names: new Set(),
    ...theory.setting,
    holdsIn: () => false,
    isEpistemic: true,
  };
  return [justification(goal, support!.statements)];
}

/** Why the query has an answer with these bindings. None if it has no such answer. */
export async function answerJustifications(
  view: View,
  text: string,
  bindings: readonly BindingInput[],
  limit: number,
): Promise<Found<Justification>> {
  const plan = await planAnyText(view, text, bindings, 'CERTAIN');
  await requireConsistent(view);
  if (!plan.flat) {
    const found = await firstRow(view, text, bindings);
    return { found: found.slice(0, limit), isCut: found.length > 0 };
  }
  const conclusion = plan.flat.some(({ head }) => head.some(isVariable)) ? AN_ANSWER : THIS_ANSWER;
  if ((await view.fetch((await completed(view, plan)).compiled.page(1))).length === 0)
    return { found: [], isCut: false };
  return jointJustifications(view, [queryInquiry(plan.flat, conclusion, await view.theory())], limit);
}
