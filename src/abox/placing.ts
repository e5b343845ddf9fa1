import { type Concept, not } from '../logic/concepts.ts';
import type { Incompleteness } from '../logic/incompleteness.ts';
import type { Iri } from '../logic/terms.ts';
import type { KindOf } from '../logic/uses.ts';
import { Question, SUPPOSED } from '../reasoner/cases/questions.ts';
import { Subsumers } from '../reasoner/tableau/subsumers.ts';
import { TboxEntailment } from '../reasoner/tbox-entailment.ts';
import type { Task } from './tasks.ts';
import { type IslandSource, Trial } from './refutation.ts';

/** Finds the named classes above and below a class expression: by saturation, and by cases where that leaves a doubt. */
export class Placing {
  readonly #source: IslandSource;
  readonly #concept: Concept;
  readonly #kindOf: KindOf;
  readonly #lower: TboxEntailment;
  readonly #trial: Trial;

  constructor(source: IslandSource, concept: Concept, kindOf: KindOf) {
    this.#source = source;
    this.#concept = concept;
    this.#kindOf = kindOf;
    this.#lower = new TboxEntailment(source.ontology, kindOf);
    this.#trial = new Trial(source);
  }

  get names(): ReadonlySet<Iri> {
    return this.#lower.names;
  }

  get incompleteness(): Incompleteness[] {
    this.#trial.close();
    return this.#trial.incompleteness;
  }

  /** The names at or above it, or undefined if it is unsatisfiable. */
  *above(): Task<Iri[] | undefined> {
    const known = this.#lower.above(this.#concept);
    const tests = known && (yield* this.#testsOf(this.#concept, []));
    if (!tests) return known;
    const found = tests.subsumers.of(tests.named(SUPPOSED), new Set(known));
    return found ? [...found] : undefined;
  }

  /** Those of the classes that are below it. */
  *below(classes: readonly Iri[]): Task<Iri[]> {
    const known = new Set(this.#lower.below(this.#concept, classes));
    const open = classes.filter((iri) => !known.has(iri));
    const tests = open.length > 0 ? yield* this.#testsOf(not(this.#concept), open) : undefined;
    const isBelow = (iri: Iri): boolean => tests?.subsumers.instance(tests.named(SUPPOSED), tests.named(iri)) === false;
    return [...known, ...open.filter(isBelow)];
  }

  /** Undefined if saturation has settled it, or the tableau cannot. */
  *#testsOf(
    concept: Concept,
    others: readonly Iri[],
  ): Task<{ subsumers: Subsumers; named: (iri: Iri) => number } | undefined> {
    const { ontology, factNames } = this.#source;
    const { cases } = ontology;
    const question = new Question({ concept }, cases, this.#kindOf, false);
    const names = [...this.names, ...others, ...(question.individuals.length > 0 ? factNames : [])];
    const isDoubted =
      this.#lower.leftOut.size + question.individuals.length > 0 ||
      cases.slice(names) ||
      cases.slice(factNames)?.isUniversal;
    this.#lower.leftOut.clear();
    const problem = isDoubted ? yield* this.#trial.open(question, others) : undefined;
    const concepts = problem?.tableau.graph.terminology.concepts;
    return problem && { subsumers: new Subsumers(problem), named: (iri) => concepts!.named(iri) };
  }
}
