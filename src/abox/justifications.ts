import { nameOf } from '../logic/identity.ts';
import { individualsOf } from '../logic/individuals.ts';
import { type Axiom, type Fact, isFact, type Statement } from '../logic/statements.ts';
import { namesUsedIn } from '../logic/uses.ts';
import { Identities } from '../reasoner/fragment/identities.ts';
import type { Ontology } from '../reasoner/ontology.ts';
import { casesOfFacts } from './cases-of-facts.ts';
import { Entailment } from './entailment.ts';
import { InMemoryKb, type Setting } from './in-memory-kb.ts';
import { type Found, minimalSubsets, minimise } from './minimal-sets.ts';
import { leadingTo, type Needs } from './relevance.ts';
import { runNow } from './tasks.ts';

/** Something that may follow from statements. */
export interface Goal extends Needs, Setting {
  /** The keys of those that it names. */
  readonly individuals?: readonly string[];
  /** In words or in the text syntax, or as a statement. Undefined for a contradiction. */
  readonly conclusion: Statement | string | undefined;
  /** It may also rest on what is not known, so no statements alone can show it. */
  readonly isEpistemic?: boolean;
  /** It takes the complete reasoner, whatever the axioms are. */
  readonly isByCases?: boolean;
  readonly holdsIn: (kb: InMemoryKb) => boolean;
}

/** Asserted statements from which a goal follows, and no longer does without any one of them. */
export interface Justification {
  readonly goal: Goal;
  readonly axioms: readonly Axiom[];
  readonly facts: readonly Fact[];
}

export const contradiction = ({ kindOf, identities }: Setting): Goal => ({
  identities,
  conclusion: undefined,
  names: new Set(),
  kindOf,
  holdsIn: (kb) => kb.isInconsistent,
});

export function entailment(statement: Statement, { kindOf, identities }: Setting): Goal {
  const names = new Set(namesUsedIn(statement));
  const holdsIn = (kb: InMemoryKb): boolean =>
    kb.isInconsistent || runNow(new Entailment(kb, kb.ontology.kindOf).holds(statement));
  return { conclusion: statement, names, kindOf, identities, individuals: individualsOf(statement), holdsIn };
}

export const follows = (goal: Goal, statements: readonly Statement[]): boolean =>
  goal.holdsIn(InMemoryKb.of(statements, goal));

/** The asserted axioms that can matter to the goal, given the facts. */
export function candidateAxioms(ontology: Ontology, goal: Goal, facts: readonly Fact[]): Axiom[] {
  const names = [...goal.names, ...facts.map(nameOf)];
  const { parts } = leadingTo({ ...goal, mayMerge: true }, ontology.module(names));
  const slice = goal.isByCases ? ontology.cases.whole(names) : ontology.cases.slice(names, casesOfFacts(ontology));
  const origins = [...new Set([...parts.map(({ origin }) => origin), ...(slice?.module ?? [])])];
  const definitions =
    ontology.definitions.size > 0 ? ontology.axioms.filter(({ kind }) => kind === 'datatypeDefinition') : [];
  const named = [
    ...(goal.individuals ?? []),
    ...[...facts, ...origins].flatMap(individualsOf),
    ...ontology.identities.seeds,
  ];
  return [
    ...new Set([
      ...origins.filter((origin) => !ontology.expressions.has(origin)),
      ...definitions,
      ...ontology.identities.about(named),
    ]),
  ];
}

/** Whether the goal follows from the facts and all the axioms. */
export const followsWith = (ontology: Ontology, goal: Goal, facts: readonly Fact[]): boolean =>
  follows(goal, [...facts, ...candidateAxioms(ontology, goal, facts)]);

export const justification = (goal: Goal, statements: readonly Statement[]): Justification => ({
  goal,
  axioms: statements.filter((statement): statement is Axiom => !isFact(statement)),
  facts: statements.filter(isFact),
});

/** Whether the statements clash only because their names are unique. */
export function restsOnUniqueNames({ goal, axioms, facts }: Justification): boolean {
  const setting = { kindOf: goal.kindOf, identities: new Identities([], false) };
  return goal.identities.uniqueNames && !goal.isEpistemic && !follows(contradiction(setting), [...axioms, ...facts]);
}

/** Up to `limit` justifications among the axioms and these facts. */
export function justify(
  ontology: Ontology,
  goal: Goal,
  facts: readonly Fact[],
  limit: number,
  seeksMore = true,
): Found<Justification> {
  const { found, isCut } = minimalSubsets(
    [...facts, ...candidateAxioms(ontology, goal, facts)],
    (some) => follows(goal, some),
    limit,
    seeksMore,
  );
  return { found: found.map((statements) => justification(goal, statements)), isCut };
}

/** Up to `limit` conflicts, each with different facts, unless the axioms contradict each other by themselves. */
export function conflictsAmong(ontology: Ontology, facts: readonly Fact[], limit: number): Found<Justification> {
  const goal = contradiction(ontology);
  const clashes = (some: readonly Fact[]): boolean => goal.holdsIn(new InMemoryKb(ontology, some));
  if (clashes([])) return justify(ontology, goal, [], limit);
  const { found, isCut } = minimalSubsets(facts, clashes, limit);
  const withAxioms = (some: readonly Fact[]): Justification => ({
    goal,
    facts: some,
    axioms: minimise(candidateAxioms(ontology, goal, some), (axioms) => follows(goal, [...axioms, ...some])),
  });
  return { found: found.map(withAxioms), isCut };
}
