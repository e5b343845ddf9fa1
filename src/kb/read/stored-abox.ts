import { Catalogue } from '../../abox/catalogue.ts';
import type { Abox } from '../../abox/entailment.ts';
import type { FactSource } from '../../abox/fact-source.ts';
import { FactGraph } from '../../abox/graph.ts';
import { type Status, supposeFact } from '../../abox/supposition.ts';
import { type Task, wait } from '../../abox/tasks.ts';
import { Budget } from '../../logic/budget.ts';
import { OntoliteError } from '../../logic/errors.ts';
import type { StoredFact } from '../../logic/facts.ts';
import { type Atom, booleanQuery } from '../../logic/queries.ts';
import type { Fact } from '../../logic/statements.ts';
import type { NormalForm } from '../../reasoner/saturation/normal-form.ts';
import type { Predicate } from '../../rewriting/predicate-index.ts';
import type { Theory } from '../../theory/theory.ts';
import { planQuery } from '../plan/queries.ts';
import { datasetOf } from '../state/dataset.ts';
import { representativesOf } from '../state/equal-names.ts';
import { factSourceWith, logical } from '../state/fact-sources.ts';
import { StoredIslands } from '../state/islands.ts';
import type { View } from '../state/session.ts';
import { runPlan } from './answers.ts';

const MAX_FACTS = 10_000;
const MAX_FACTS_IN_ALL = 1_000_000;

/** Fails once one supposition has read too many facts, or all those that share the budget have. */
function limited(source: FactSource, budget: Budget): FactSource {
  let left = MAX_FACTS;
  const counted = (facts: StoredFact[]): StoredFact[] => {
    if ((left -= facts.length) < 0)
      throw new OntoliteError('LIMIT_EXCEEDED', `The question reaches more than ${MAX_FACTS} facts.`);
    budget.spend(facts.length);
    return facts;
  };
  const edges: FactSource['edges'] = async (subjects, along, options) =>
    counted(await source.edges(subjects, along, { ...options, limit: MAX_FACTS + 1 }));
  return {
    ...source,
    edges,
    allEdges: (subjects, id) => edges(subjects, [id]),
    ahead: async (subjects, along, limit) => counted(await source.ahead(subjects, along, Math.min(limit, left >> 1))),
  };
}

/** The stored and mapped facts, for one question. */
export class StoredAbox extends StoredIslands implements Abox {
  readonly #view: View;
  readonly #source: FactSource;
  /** Edges that follow by chains would only repeat what their steps say. */
  readonly #predicates: readonly Predicate[];
  readonly #budget = new Budget(
    MAX_FACTS_IN_ALL,
    `Testing the individuals reaches more than ${MAX_FACTS_IN_ALL} facts. Ask for a smaller page.`,
  );

  constructor(view: View, theory: Theory) {
    super(view, theory);
    this.#view = view;
    this.#source = factSourceWith(view, theory, () => datasetOf(view, 'CERTAIN'));
    this.#predicates = logical(theory, theory.all).filter(({ derived }) => derived !== 'chained');
  }

  *has(atom: Atom): Task<boolean | undefined> {
    const view = this.#view;
    const plan = yield* wait(planQuery(view, { variables: [], rules: [booleanQuery(atom)] }));
    // Where only reasoning by cases would complete the query, that is left to the question, which needs fewer facts.
    const { length } = yield* wait(runPlan(view, { ...plan, gaps: [] }, '', {}));
    const isOpen = plan.incompleteness.length + plan.gaps.length + view.snapshot.doubts.length > 0;
    return length > 0 || (isOpen ? undefined : false);
  }

  graphFor(form: NormalForm): FactGraph {
    return new FactGraph(new Catalogue(form)).over(limited(this.#source, this.#budget), this.#predicates);
  }

  representatives(keys: readonly string[]): Task<string[]> {
    return wait(representativesOf(this.#view, keys));
  }

  statusWith(fact: Fact): Task<Status> {
    const { saturation } = this.ontology;
    return supposeFact(this.graphFor(saturation.form), saturation, fact);
  }
}
