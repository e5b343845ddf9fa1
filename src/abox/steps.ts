import { distinctBy, memo } from '../logic/collections.ts';
import {
  type Concept,
  conceptsWithin,
  isNothing,
  isThing,
  namedClass,
  NOTHING,
  role,
  some,
} from '../logic/concepts.ts';
import { conceptKey, nameOf, statementKey } from '../logic/identity.ts';
import { variable } from '../logic/queries.ts';
import { classFact, isFact, propertyFact, type Statement, subClassOf } from '../logic/statements.ts';
import { type Individual, type Iri, termFromKey } from '../logic/terms.ts';
import { isPropertyKind, usesIn } from '../logic/uses.ts';
import { HornPart } from '../reasoner/fragment/horn.ts';
import { flatten } from '../rewriting/flatten.ts';
import { condense, type Step } from './condense.ts';
import { InMemoryKb, type Setting } from './in-memory-kb.ts';
import { entailment, follows, type Goal, type Justification } from './justifications.ts';
import { minimise } from './minimal-sets.ts';

/** A longer justification is given as one step: finding lemmas takes a saturation for each of its statements. */
const MAX_STATEMENTS = 80;
const MAX_LEMMAS_TRIED = 300;

function conceptsIn(statement: Statement): Concept[] {
  if (statement.kind === 'subClassOf') return [statement.sub, statement.sup];
  if (statement.kind === 'classFact' || statement.kind === 'key') return [statement.concept];
  if (statement.kind === 'rule')
    return [...statement.body, ...statement.head].flatMap((atom) => (atom.kind === 'classAtom' ? atom.concept : []));
  return 'concepts' in statement ? [...statement.concepts] : [];
}

/** Lists the simple consequences of some statements, in the words of a justification. */
class Lemmas {
  readonly #concepts: readonly Concept[];
  readonly #subjects: readonly Concept[];
  readonly #properties = new Set<Iri>();
  /** They give each concept a name below it and a name above it. */
  readonly #naming: readonly Statement[];
  readonly #setting: Setting;

  constructor({ goal, axioms, facts }: Justification) {
    this.#setting = goal;
    const statements = [...axioms, ...facts, ...(typeof goal.conclusion === 'object' ? [goal.conclusion] : [])];
    for (const statement of statements)
      usesIn(statement, (iri, kind) => isPropertyKind(kind) && this.#properties.add(iri));
    const horn = new HornPart(new Map());
    const written = statements.flatMap(conceptsIn).flatMap(conceptsWithin);
    this.#concepts = distinctBy(written, conceptKey).filter(
      (concept) => !isThing(concept) && !isNothing(concept) && horn.exactLeft(concept),
    );
    // Lemmas about individuals read best. Those about classes are for what is said of unnamed ones.
    const fillers = written.flatMap((concept) =>
      concept.kind === 'some' ? [concept.filler, some(role(concept.role.iri, !concept.role.inverse))] : [],
    );
    this.#subjects = distinctBy(facts.length > 0 ? fillers : [...this.#concepts, ...fillers], conceptKey).filter(
      (concept) => !isThing(concept),
    );
    this.#naming = [
      ...this.#concepts.map((concept, at) => subClassOf(concept, namedClass(`(above ${at})`))),
      ...this.#subjects.map((concept, at) => subClassOf(namedClass(`(below ${at})`), concept)),
    ];
  }

  of(statements: readonly Statement[]): Statement[] {
    const kb = InMemoryKb.of([...statements, ...this.#naming], this.#setting);
    if (kb.status === 'inconsistent') return [];
    const { saturation } = kb.ontology;
    const { form } = saturation;
    const within = (subsumers: ReadonlySet<number>): Concept[] =>
      this.#concepts.filter((_, at) => subsumers.has(form.named(`(above ${at})`)));
    const types = kb.contexts.flatMap(([key, { subsumers }]) =>
      within(subsumers).map((concept) => classFact(concept, termFromKey(key) as Individual)),
    );
    const edges = [...this.#properties].flatMap((property) => {
      const [subject, object] = [variable('s'), variable('o')];
      const query = flatten(
        { head: [subject, object], atoms: [{ kind: 'propertyAtom', property, subject, object }], comparisons: [] },
        new Map(),
        kb.ontology,
      );
      return [...kb.answers(query)].map(([from, to]) =>
        propertyFact(property, termFromKey(from!) as Individual, termFromKey(to!)),
      );
    });
    const inclusions = this.#subjects.flatMap((sub, at) => {
      const context = saturation.context([form.named(`(below ${at})`)]);
      return (context.satisfiable ? within(context.subsumers) : [NOTHING]).map((sup) => subClassOf(sub, sup));
    });
    const equations = [...kb.graph.nodes.keys()]
      .filter((key) => kb.representativeOf(key) !== key)
      .map((key): Statement => ({
        kind: 'sameIndividuals',
        individuals: [kb.representativeOf(key), key].map(termFromKey) as Individual[],
      }));
    return [...equations, ...edges, ...types, ...inclusions];
  }
}

/**
 * Breaks a justification into small steps, each checked by the reasoner (after Horridge, Parsia and Sattler, 2010).
 * A lemma rests on the statements without which it is lost, and a step uses the largest lemmas that fit into it.
 */
export function stepsOf(justification: Justification): Step[] {
  const { goal } = justification;
  const all = [...justification.facts, ...justification.axioms];
  if (all.length <= 2 || all.length > MAX_STATEMENTS || goal.isEpistemic)
    return condense([{ conclusion: goal.conclusion, premises: all }]);

  const lemmas = new Lemmas(justification);
  const asserted = new Set(all.map(statementKey));
  const survivals = new Map<string, { lemma: Statement; needs: Set<Statement> }>();
  // One atom of a query may take all the statements.
  for (const omitted of typeof goal.conclusion === 'string' ? [...all, undefined] : all)
    for (const lemma of lemmas.of(all.filter((statement) => statement !== omitted))) {
      if (!omitted && !(isFact(lemma) && goal.names.has(nameOf(lemma)))) continue;
      const { needs } = memo(survivals, statementKey(lemma), () => ({ lemma, needs: new Set(all) }));
      if (omitted) needs.delete(omitted);
    }
  const useful = new Map(
    [...survivals]
      .filter(([key, { needs }]) => needs.size > 1 && !asserted.has(key))
      .sort(([, a], [, b]) => b.needs.size - a.needs.size)
      .slice(0, MAX_LEMMAS_TRIED)
      .filter(([, { lemma, needs }]) => follows(entailment(lemma, goal), [...needs]))
      .map(([, { lemma, needs }]) => [lemma, needs]),
  );

  const steps: Step[] = [];
  const proved = new Set<Statement>();
  const prove = (target: Goal, from: ReadonlySet<Statement>): void => {
    const smaller = [...useful]
      .filter(([, needs]) => (target === goal || needs.size < from.size) && needs.isSubsetOf(from))
      .map(([lemma]) => lemma);
    const enough = (some: readonly Statement[]): boolean => follows(target, some);
    // A lemma may be one that the axioms could not state, and spoil what they show.
    const premises = enough([...smaller, ...from]) ? minimise([...smaller, ...from], enough) : [...from];
    for (const premise of premises)
      if (useful.has(premise) && proved.size < proved.add(premise).size)
        prove(entailment(premise, goal), useful.get(premise)!);
    steps.push({ conclusion: target.conclusion, premises });
  };
  prove(goal, new Set(all));
  return condense(steps);
}
