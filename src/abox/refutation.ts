import { union } from '../reasoner/tableau/dependencies.ts';
import { incomplete, type Incompleteness } from '../logic/incompleteness.ts';
import type { Code } from '../logic/sentences.ts';
import type { Statement } from '../logic/statements.ts';
import type { Iri } from '../logic/terms.ts';
import type { KindOf } from '../logic/uses.ts';
import { counterexamplesOf, Question, SUPPOSED } from '../reasoner/cases/questions.ts';
import type { Slice } from '../reasoner/cases/slice.ts';
import type { Ontology } from '../reasoner/ontology.ts';
import { budgetFor, NO_FACTS, Problem, stepsFor } from '../reasoner/tableau/problem.ts';
import type { Task } from './tasks.ts';
import type { Islands } from './islands.ts';

/** Facts under an ontology, as reasoning by cases reads them. */
export interface IslandSource {
  readonly ontology: Ontology;
  /** The classes and properties that have facts. */
  readonly factNames: readonly Iri[];
  /** Otherwise why they cannot be read. It `readsAll` if it will ask for everyone. */
  islands(slice: Slice, readsAll: boolean): Islands | Code;
}

/** Some questions in one tableau, with the facts that bear on them. */
export class Trial {
  /** Why a "no" of the tableau may be wrong. */
  readonly incompleteness: Incompleteness[] = [];
  readonly #source: IslandSource;
  readonly #budget = budgetFor();
  #problem: Problem | undefined;

  constructor(source: IslandSource) {
    this.#source = source;
  }

  /** `others` are further names that the individuals in question may have. */
  *open(question: Question, others: readonly Iri[] = []): Task<Problem | undefined> {
    const source = this.#source;
    const { cases } = source.ontology;
    this.close();
    if (question.obstacle) return void this.incompleteness.push(question.obstacle);
    let slice = question.slice(others);
    const individuals = [...question.individuals];
    const needsFacts = individuals.length > 0 || slice.isGlobal || !!cases.slice(source.factNames)?.isUniversal;
    if (needsFacts) slice = question.slice([...others, ...source.factNames]);
    const islands = needsFacts && source.islands(slice, slice.isGlobal);
    const found = typeof islands === 'object' ? yield* islands.factsAround(individuals) : islands || NO_FACTS;
    if (typeof found === 'string') this.incompleteness.push(incomplete(found));
    const facts = typeof found === 'string' ? NO_FACTS : found;
    this.incompleteness.push(...cases.foreignTo(slice));
    this.#budget.grant(stepsFor(facts));
    const named = [...facts.individuals, ...individuals, ...(slice.isGlobal ? slice.individuals : [])];
    return (this.#problem = new Problem(slice.terminology, { ...facts, individuals: named }, this.#budget));
  }

  /** Notes what the last problem gave up on. */
  close(): void {
    for (const code of this.#problem?.doubts ?? []) this.incompleteness.push(incomplete(code));
    this.#problem = undefined;
  }
}

/** Whether the statement follows by cases, and if not, why that is not certain. Undefined for a kind that it cannot try. */
export function* refute(
  source: IslandSource,
  statement: Statement,
  kindOf: KindOf,
): Task<true | Incompleteness[] | undefined> {
  const counterexamples = counterexamplesOf(statement);
  if (!counterexamples) return undefined;
  const trial = new Trial(source);
  for (const counterexample of counterexamples) {
    const question = new Question(counterexample, source.ontology.cases, kindOf);
    const problem = yield* trial.open(question);
    const key = question.subject ?? SUPPOSED;
    const found = problem?.allows(
      (because) => {
        const { graph } = problem.tableau;
        const [node, merged] = graph.root(key);
        graph.add(node, graph.terminology.concepts.named(SUPPOSED), union(because, merged));
      },
      [key],
    );
    trial.close();
    if (found !== false) return trial.incompleteness;
  }
  return true;
}
