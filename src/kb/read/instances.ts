import { Entailment } from '../../abox/entailment.ts';
import { instancesOf } from '../../abox/matches.ts';
import { run } from '../../abox/tasks.ts';
import { Budget } from '../../logic/budget.ts';
import { and, type Concept, conjunctsOf, isThing, NOTHING } from '../../logic/concepts.ts';
import { conceptKey } from '../../logic/identity.ts';
import { variable } from '../../logic/queries.ts';
import { subClassOf } from '../../logic/statements.ts';
import { type Individual, termFromKey } from '../../logic/terms.ts';
import { HornPart } from '../../reasoner/fragment/horn.ts';
import { keysIn } from '../../sql/core/compiled-query.ts';
import { completeness, type Completeness } from '../../theory/completeness.ts';
import { incompletenessAbout, requireConsistent } from '../explain/consistency.ts';
import { cachedPlan, completed, planQuery, type QueryPlan, unlistedIn } from '../plan/queries.ts';
import { type Page, type PageRequest, pageSize } from '../state/paging.ts';
import type { View } from '../state/session.ts';
import { runPlan } from './answers.ts';
import { type IndividualEntity, individualOf } from './individuals.ts';
import { StoredAbox } from './stored-abox.ts';
import { checkQuestion, kindsWith } from './verdicts.ts';

const MAX_CANDIDATES = 100_000;
const CANDIDATES_AT_ONCE = 200;

function planInstances(view: View, concept: Concept): Promise<QueryPlan> {
  const term = variable('x');
  const rule = { head: [term], atoms: [{ kind: 'classAtom', concept, term } as const], comparisons: [] };
  return cachedPlan(view, conceptKey(concept), () => planQuery(view, { variables: ['x'], rules: [rule] }));
}

/** A query finds the candidates. What it cannot express, such as `not C`, is then tested for each. */
async function split(view: View, concept: Concept): Promise<{ plan: QueryPlan; tests: Concept[] }> {
  const horn = new HornPart((await view.theory()).ontology.definitions);
  const [queried, tests]: [Concept[], Concept[]] = [[], []];
  for (const conjunct of conjunctsOf(concept)) {
    const isQuery = horn.exactLeft(conjunct) && (await planInstances(view, conjunct)).incompleteness.length === 0;
    (isQuery ? queried : tests).push(conjunct);
  }
  return { plan: await planInstances(view, and(queried)), tests };
}

export async function instances(
  view: View,
  concept: Concept,
  request: PageRequest,
): Promise<Page<IndividualEntity> & Completeness> {
  const { plan, tests } = await split(view, concept);
  const list = conceptKey(concept);
  if (tests.length === 0) {
    const { rows, pageInfo, incompleteness, warnings } = await runPlan(view, plan, list, request);
    return {
      pageInfo,
      ...completeness(view.snapshot.names, incompleteness, warnings),
      nodes: rows((id) => individualOf(view, id)).map(([node]) => node!),
    };
  }

  const theory = await view.theory();
  const statement = subClassOf(concept, NOTHING);
  const warnings = await checkQuestion(view, statement);
  const [abox, kindOf] = [new StoredAbox(view, theory), kindsWith(theory, statement)];
  const entailment = new Entailment(abox, kindOf);
  const question = entailment.tbox;
  const checks = tests.map((test) => entailment.testFor(test));
  question.noteConstraints(question.names, () => true);
  await requireConsistent(view);
  const isDoubted =
    entailment.incompleteness.length > 0 || theory.ontology.cases.slice([...question.names, ...theory.factNames]);
  const exact = isDoubted ? await run(instancesOf(abox, and(tests), kindOf)) : undefined;
  const proved = new Set(exact?.rows.flatMap(([key]) => theory.ontology.identities.statedSame(key!)));
  const budget = new Budget(
    MAX_CANDIDATES,
    `More than ${MAX_CANDIDATES} individuals would have to be tested. Add a named class with "and".`,
  );
  const passes = async (key: string): Promise<boolean> =>
    proved.has(key) ||
    (exact?.incompleteness.length !== 0 &&
      (await Promise.all(checks.map((check) => run(check(termFromKey(key) as Individual))))).every(Boolean));

  // One more than the page holds is looked for, to know whether there is a next one.
  const first = pageSize(request.first);
  const found: { key: string; cursor: string }[] = [];
  for (let { after } = request, more = true; more && found.length <= first;) {
    const candidates = await runPlan(view, plan, list, { first: CANDIDATES_AT_ONCE, after });
    const [keys, { pageInfo, cursorAt }] = [keysIn(candidates), candidates];
    budget.spend(keys.length);
    const passed = await Promise.all(keys.map(([key]) => passes(key!)));
    found.push(...keys.flatMap(([key], at) => (passed[at] ? { key: key!, cursor: cursorAt(at)! } : [])));
    [after, more] = [pageInfo.endCursor, pageInfo.hasNextPage];
  }
  const page = found.slice(0, first);
  return {
    nodes: page.map(({ key }) => individualOf(view, key)),
    pageInfo: { hasNextPage: found.length > first, endCursor: page.at(-1)?.cursor ?? null },
    ...completeness(
      view.snapshot.names,
      [
        ...(exact ?? entailment).incompleteness,
        ...(await completed(view, plan)).incompleteness,
        ...(await unlistedIn(view, plan)),
        ...(await incompletenessAbout(view, [...question.names, ...plan.names])),
      ],
      warnings,
    ),
  };
}

export async function countInstances(view: View, concept: Concept): Promise<number> {
  const { plan, tests } = await split(view, concept);
  if (tests.length > 0) return (await instances(view, concept, { first: MAX_CANDIDATES })).nodes.length;
  const count = await view.fetch((await completed(view, plan)).compiled.count());
  if (!isThing(concept)) await requireConsistent(view);
  return count;
}
