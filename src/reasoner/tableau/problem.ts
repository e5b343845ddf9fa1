import { Budget } from '../../logic/budget.ts';
import { role } from '../../logic/concepts.ts';
import { limits } from '../../logic/limits.ts';
import type { Code } from '../../logic/sentences.ts';
import { type Iri, isValue, type Literal, termFromKey } from '../../logic/terms.ts';
import { inverse } from '../saturation/roles.ts';
import { type Supposal, Tableau } from './tableau.ts';
import type { Terminology } from './terminology.ts';

/** Stands for the other end of an edge, where only the edge itself matters. */
export const ELSEWHERE = '';

/** A fact, with the keys of its terms. That of a class has no object. */
export type Assertion = readonly [name: Iri, subject: string, object: string | null];

/** Some individuals, and the facts about them that matter. */
export interface Facts {
  readonly individuals: readonly string[];
  readonly assertions: readonly Assertion[];
}

export const NO_FACTS: Facts = { individuals: [], assertions: [] };

/** Large data is not hard data, so each fact brings its own allowance. */
const STEPS_PER_FACT = 500;
/** One test may take this share of the budget, so that a hard one leaves something for the others. */
const TEST_SHARE = 5;

const FACTS_PER_NODE = 4;

export const stepsFor = ({ individuals, assertions }: Facts): number =>
  Math.min(STEPS_PER_FACT, limits.caseSteps / 1000) * (individuals.length + assertions.length);

export const budgetFor = (facts = NO_FACTS): Budget =>
  new Budget(limits.caseSteps + stepsFor(facts), 'Reasoning by cases takes too long.');

/** How many facts one problem may have. */
export const mostFacts = (): number => FACTS_PER_NODE * limits.caseNodes;

/** Axioms and facts in a tableau, which gives up on a question rather than fail. */
export class Problem {
  readonly tableau: Tableau;
  /** Why some answer was undefined. */
  readonly doubts = new Set<Code>();
  /** How many edges of each root are facts. */
  readonly given = new Map<string, number>();
  /** Undefined if that takes too long to find. */
  readonly #hasStart: boolean | undefined;
  readonly #stepsPerTest: number;

  constructor(terminology: Terminology, facts: Facts, budget: Budget) {
    this.tableau = new Tableau(terminology, budget);
    this.#stepsPerTest = limits.caseSteps / TEST_SHARE + stepsFor(facts);
    this.#hasStart = budget.attempt(() => {
      this.#load(facts);
      return this.tableau.start();
    });
  }

  /** Whether there is a model with the supposal, as `Tableau.suppose` finds it. */
  allows(supposal: Supposal = () => {}, around?: readonly string[]): boolean | undefined {
    if (this.#hasStart === false) return false;
    const { tableau } = this;
    const { budget, doubts } = tableau.graph;
    const found = this.#hasStart && budget.attempt(() => tableau.suppose(supposal, around), this.#stepsPerTest);
    if (found === undefined) this.doubts.add('TOO_MANY_CASES');
    if (!found || doubts.size === 0) return found;
    for (const doubt of doubts) this.doubts.add(doubt);
    tableau.retreat();
    return undefined;
  }

  #load({ individuals, assertions }: Facts): void {
    const { graph } = this.tableau;
    const { terminology } = graph;
    const { concepts, roles } = terminology;
    for (const key of individuals) graph.root(key);
    for (const [name, subject, object] of assertions) {
      const [node] = graph.root(subject === ELSEWHERE ? object! : subject);
      if (object === null) {
        graph.add(node, concepts.named(name), null);
        continue;
      }
      const along = roles.id(role(name));
      // A property that has both kinds of objects is reasoned with as the kind that the axioms take it for.
      if (subject === ELSEWHERE || object === ELSEWHERE || isValue(object) !== terminology.holdsValues(along))
        for (const concept of terminology.domainOf(subject === ELSEWHERE ? inverse(along) : along))
          graph.add(node, concept, null);
      else if (isValue(object)) graph.link(node, along, graph.value(node, termFromKey(object) as Literal), null);
      else graph.link(node, along, graph.root(object)[0], null);
    }
    for (const [key, { edges }] of graph.roots) this.given.set(key, edges.length);
  }
}
