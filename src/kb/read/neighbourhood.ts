import { impliedEdges } from '../../abox/implied.ts';
import { Model, type Status } from '../../abox/model.ts';
import { Budget } from '../../logic/budget.ts';
import { append } from '../../logic/collections.ts';
import { type Concept, not, partsOf, role } from '../../logic/concepts.ts';
import { OntoliteError } from '../../logic/errors.ts';
import type { StoredFact } from '../../logic/facts.ts';
import { propertyFact } from '../../logic/statements.ts';
import { type Individual, type Iri, isValue, type Term, termFromKey, termKey } from '../../logic/terms.ts';
import type { ConceptId } from '../../reasoner/saturation/concept-table.ts';
import type { Context } from '../../reasoner/saturation/context.ts';
import { inverse, type RoleId } from '../../reasoner/saturation/roles.ts';
import type { Saturation } from '../../reasoner/saturation/saturation.ts';
import type { TboxEntailment } from '../../reasoner/tbox-entailment.ts';
import { conceptsOf, type DirectedPredicate } from '../../rewriting/predicate-index.ts';
import { isMapped } from '../../theory/mapped-predicates.ts';
import type { Theory } from '../../theory/theory.ts';
import { Lookahead } from '../state/lookahead.ts';
import { edgesOf, signaturesOf } from '../state/mapped-reads.ts';
import type { View } from '../state/session.ts';

const MAX_FACTS = 10_000;
const MAX_FACTS_IN_ALL = 1_000_000;

const factBudget = (): Budget =>
  new Budget(
    MAX_FACTS_IN_ALL,
    `Testing the individuals reaches more than ${MAX_FACTS_IN_ALL} facts. Ask for a smaller page.`,
  );

/** Tries a supposition on the individuals that it can reach. Of each, it reads only which predicates it has. */
class Neighbourhood {
  readonly model: Model;
  readonly #view: View;
  readonly #saturation: Saturation;
  readonly #index: ReadonlyMap<number, DirectedPredicate>;
  /** The stored properties, each with its role in this saturation. */
  readonly #edges: readonly (readonly [id: number, role: RoleId])[];
  /** What each visited individual is without the supposition. */
  readonly #given = new Map<string, ConceptId[]>();
  /** The context that each had when it was last looked at. */
  readonly #seen = new Map<string, Context>();
  readonly #followed = new Set<string>();
  readonly #connected = new Set<string>();
  readonly #lookahead: Lookahead;
  readonly #budget: Budget;
  #facts = 0;

  /** `budget` counts the facts that all the suppositions of one question read. */
  constructor(
    view: View,
    index: ReadonlyMap<number, DirectedPredicate>,
    saturation: Saturation,
    budget = factBudget(),
  ) {
    this.#view = view;
    this.#lookahead = new Lookahead(view);
    this.#budget = budget;
    this.#saturation = saturation;
    this.#index = index;
    this.model = new Model(saturation);
    this.#edges = [...index.values()]
      .filter((source) => source.role !== undefined)
      .map(({ id, predicate }) => [id, saturation.form.roles.id(role(predicate.name, id < 0))]);
  }

  async visit(keys: readonly string[]): Promise<void> {
    const fresh = [...new Set(keys)].filter((key) => !isValue(key) && !this.#given.has(key));
    if (fresh.length === 0) return;
    for (const key of fresh) this.#given.set(key, []);
    const { snapshot } = this.#view;
    const signatures = await signaturesOf(
      this.#view,
      fresh,
      this.#edges.map(([id]) => id),
    );
    for (const [index, id, loops] of signatures) {
      const key = fresh[index]!;
      for (const concept of conceptsOf(this.#index.get(id)!.predicate, id, this.#saturation.form) ?? []) {
        this.#given.get(key)!.push(concept);
        this.model.assume(termFromKey(key), concept);
      }
      if (loops) this.model.add(snapshot.factOf([id, key, key]));
    }
  }

  /** Brings in what a supposed edge could clash with: the other edges of its pair, and its rivals if it is functional. */
  async connect(from: string, along: RoleId, to: string): Promise<void> {
    const { roles } = this.#saturation.form;
    const rivals = (of: RoleId): number[] => {
      const functional = roles.functionalSuper(of);
      return functional === undefined
        ? []
        : this.#edges.filter(([, other]) => roles.functionalSuper(other) === functional).map(([id]) => id);
    };
    const all = this.#edges.map(([id]) => id);
    const found = await Promise.all([
      this.#read([from], all, to),
      this.#read([from], rivals(along)),
      this.#read([to], rivals(inverse(along))),
    ]);
    await this.#add(found.flat(), [from, to]);
  }

  /** Follows each edge along which the supposition tells a neighbour something new, and `pulls` for some steps. */
  async spread(pulls: (role: RoleId) => boolean = () => false, steps = 0): Promise<Status> {
    const saturation = this.#saturation;
    const isNew = (set: Set<string>, key: string): boolean => set.size < set.add(key).size;
    for (let step = 0; this.model.status !== 'inconsistent'; step++) {
      const wanted = new Map<number, string[]>();
      const implied: [string, RoleId, string][] = [];
      for (const [key, concepts] of this.#given) {
        const now = this.model.contextOf(termFromKey(key));
        if (this.#seen.get(key) === now) continue;
        this.#seen.set(key, now);
        const before = saturation.transient(concepts);
        for (const [id, along] of this.#edges) {
          const tellsMore =
            saturation.gains(inverse(along), now).length > saturation.gains(inverse(along), before).length;
          if ((tellsMore || (step < steps && pulls(along))) && isNew(this.#followed, `${id} ${key}`))
            append(wanted, id, key);
        }
        for (const [along, to] of impliedEdges(now, saturation.form))
          if (to && isNew(this.#connected, `${along} ${key} ${termKey(to)}`)) implied.push([key, along, termKey(to)]);
      }
      if (wanted.size + implied.length === 0) break;
      await Promise.all(implied.map((edge) => this.connect(...edge)));
      await this.#follow(wanted);
    }
    return this.model.status;
  }

  async #follow(wanted: ReadonlyMap<number, readonly string[]>): Promise<void> {
    const facts = (await Promise.all([...wanted].map(([id, keys]) => this.#read(keys, [id])))).flat();
    const { along, facts: ahead } = await this.#lookahead.after(
      [...wanted.keys()].filter((id) => !isMapped(id)),
      [...new Set(facts.map(([, , object]) => object!))],
      Math.floor((MAX_FACTS - this.#facts - facts.length) / 2),
    );
    for (const key of ahead.keys()) for (const id of along) this.#followed.add(`${id} ${key}`);
    await this.#add([...facts, ...[...ahead.values()].flat()]);
  }

  async #read(keys: readonly string[], along: readonly number[], object?: string): Promise<StoredFact[]> {
    const options = { limit: MAX_FACTS + 1, ...(object !== undefined && { object }) };
    return along.length === 0 ? [] : edgesOf(this.#view, keys, along, options);
  }

  /** Brings in the facts, and the individuals at their other end. */
  async #add(facts: readonly StoredFact[], others: readonly string[] = []): Promise<void> {
    if ((this.#facts += facts.length) > MAX_FACTS)
      throw new OntoliteError('LIMIT_EXCEEDED', `The question reaches more than ${MAX_FACTS} facts.`);
    this.#budget.spend(facts.length);
    for (const fact of facts) this.model.add(this.#view.snapshot.factOf(fact));
    await this.visit([...others, ...facts.map(([, , other]) => other!)]);
  }
}

const depthOf = (concept: Concept): number => Math.max(0, ...partsOf(concept).map(depthOf)) + Number('role' in concept);

const rolesIn = (concept: Concept): Iri[] => [
  ...('role' in concept ? [concept.role.iri] : []),
  ...partsOf(concept).flatMap(rolesIn),
];

/** Annotations say nothing, and what follows by chains is found again. */
const groundSources = ({ index }: Theory): Map<number, DirectedPredicate> =>
  new Map(
    index.all
      .filter(({ context, predicate }) => context && predicate.derived !== 'chained')
      .map((source) => [source.id, source]),
  );

/** Tells what would become of the knowledge base if an individual were not in the class. */
export async function outsiders(
  view: View,
  question: TboxEntailment,
  concept: Concept,
): Promise<(individual: Individual) => Promise<Status>> {
  const theory = await view.theory();
  const { saturation, concept: outside, testsNeighbours } = question.suppose(not(concept), theory.factNames);
  const { roles, chains } = saturation.form;
  const named = rolesIn(concept).flatMap((iri) => [roles.id(role(iri)), roles.id(role(iri, true))]);
  const tested = testsNeighbours
    ? named.flatMap((id) =>
        chains
          .automaton(id)
          .transitions.flat()
          .map((step) => step.role),
      )
    : [];
  const steps = named.some((id) => chains.isComposite(id)) ? Infinity : depthOf(concept);
  const [index, budget] = [groundSources(theory), factBudget()];
  return async (individual) => {
    const around = new Neighbourhood(view, index, saturation, budget);
    await around.visit([termKey(individual)]);
    around.model.assume(individual, outside);
    return around.spread((along) => tested.some((sup) => roles.implies(along, sup)), steps);
  };
}

/** What would become of the knowledge base with one more fact. */
export async function supposeEdge(view: View, property: Iri, subject: Individual, object: Term): Promise<Status> {
  const theory = await view.theory();
  const { saturation } = theory.ontology;
  const around = new Neighbourhood(view, groundSources(theory), saturation);
  await around.connect(termKey(subject), saturation.form.roles.id(role(property)), termKey(object));
  around.model.add(propertyFact(property, subject, object));
  return around.spread();
}
