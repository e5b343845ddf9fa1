// The part of a write that reasons by cases about individuals.
import { Catalogue } from '../../abox/catalogue.ts';
import { doubtOf, Islands, undecided } from '../../abox/islands.ts';
import { type Proofs, prove } from '../../abox/proofs.ts';
import { FactGraph, type Node } from '../../abox/graph.ts';
import { run } from '../../abox/tasks.ts';
import { statementKey } from '../../logic/identity.ts';
import type { PredicateId } from '../../logic/facts.ts';
import type { Code } from '../../logic/sentences.ts';
import type { Fact } from '../../logic/statements.ts';
import type { Slice } from '../../reasoner/cases/slice.ts';
import { isIdentityAxiom, namesListedBy } from '../../reasoner/fragment/identities.ts';
import { type Facts, mostFacts } from '../../reasoner/tableau/problem.ts';
import { isProved } from '../../rewriting/predicate-index.ts';
import { hierarchySlice } from '../../theory/classification.ts';
import { fromStored } from '../../theory/predicates.ts';
import type { Theory } from '../../theory/theory.ts';
import { countFacts, logical, storedFacts } from '../state/fact-sources.ts';
import type { View } from '../state/session.ts';
import type { WritePlan } from './plan.ts';

/** Puts the write's changes into the graph, and if it has no source the stored facts too. Other predicates are left out. */
export type Fill = (graph: FactGraph, isNeeded: ReadonlyMap<PredicateId, boolean>) => Promise<void>;

export interface Cased extends Proofs {
  /** Asserted facts that contradict the axioms, if it has found any. */
  readonly conflicting: (() => Promise<Fact[]>) | undefined;
}

/** Whether what is proved of the islands that the write does not touch stays as it is. */
export function provesAlike({ before, after, added, removed }: WritePlan): boolean {
  const [was, is] = [before.slice, after.slice];
  if ((was ?? is) && before.ontology.consistent !== after.ontology.consistent) return false;
  if (was === is) return true;
  if (before.ontology.identities.uniqueNames !== after.ontology.identities.uniqueNames) return false;
  if (removed.some(({ axiom }) => was?.module.has(axiom)) || added.some(({ axiom }) => is?.module.has(axiom)))
    return false;
  // The facts of a new class or property bring axioms that say nothing of the other islands.
  const now = new Set(is?.axioms);
  const gone = (was?.axioms ?? []).filter((axiom) => !now.has(axiom));
  const keys = new Set(gone.length > 0 ? is?.axioms.map(statementKey) : []);
  return gone.every((axiom) => keys.has(statementKey(axiom))) && after.unlisted.join() === before.unlisted.join();
}

export class CaseWork {
  readonly #view: View;
  readonly #plan: WritePlan;
  readonly #isFresh: boolean;
  readonly #fill: Fill;

  constructor(view: View, plan: WritePlan, isFresh: boolean, fill: Fill) {
    this.#view = view;
    this.#plan = plan;
    this.#isFresh = isFresh;
    this.#fill = fill;
  }

  async #graph(slice: Slice): Promise<FactGraph> {
    const { before, after } = this.#plan;
    const own = (theory: Theory): ReturnType<typeof logical> => logical(theory, theory.predicates.values());
    const graph = new FactGraph(new Catalogue(after.ontology.saturation.form));
    if (!this.#isFresh)
      graph.over(
        storedFacts(this.#view),
        own(before).filter((one) => !one.derived || isProved(one)),
      );
    const asserted = own(after).filter(({ derived }) => !derived);
    for (const predicate of asserted) graph.catalogue.add(predicate);
    const isNeeded = ({ name, holds }: (typeof asserted)[number]): boolean =>
      !this.#isFresh || slice.merges || (holds !== 'class' && slice.reads(name) && slice.crosses(name));
    await this.#fill(graph, new Map(asserted.map((one) => [one.id, isNeeded(one)])));
    return graph;
  }

  /** The individuals whose facts or identities change in a way that the slice can see. */
  #touched(graph: FactGraph, slice: Slice): Node[] {
    const { added, removed, after } = this.#plan;
    const { identities } = after.ontology;
    const matters = (id: PredicateId): boolean => slice.isOfAll || slice.reads(graph.catalogue.get(id).name);
    const changed = [...graph.nodes.values()].filter(
      (node) => !node.isValue && [...(node.added?.keys() ?? []), ...(node.removed?.keys() ?? [])].some(matters),
    );
    const named = this.#isFresh
      ? [...slice.individuals, ...identities.sets.flat()]
      : [...added, ...removed].flatMap(({ axiom }) => (isIdentityAxiom(axiom) ? namesListedBy(axiom) : []));
    return [...new Set([...changed, ...named.map((key) => graph.node(key))])];
  }

  get #retracts(): boolean {
    const { edit, removed, added } = this.#plan;
    return edit.retractedFacts.length + removed.length + added.length > 0 || (edit.document?.action ?? 'add') !== 'add';
  }

  /** Why a global slice is not to be tried at all. */
  #hopeless(slice: Slice): Code | undefined {
    const { before } = this.#plan;
    const doubts = this.#isFresh ? [] : [...before.predicates.values()].map(doubtOf);
    if (doubts.includes('TOO_MANY_FACTS') && countFacts(this.#view, before, slice) > mostFacts())
      return 'TOO_MANY_FACTS';
    return doubts.includes('TOO_MANY_CASES') && !this.#retracts ? 'TOO_MANY_CASES' : undefined;
  }

  /** Undefined if saturation is complete for the facts. */
  async prove(): Promise<Cased | undefined> {
    const { after } = this.#plan;
    const { slice, ontology } = after;
    if (!slice || !ontology.consistent) return undefined;
    const graph = await this.#graph(slice);
    const islands = new Islands(graph, slice);
    let seeds = this.#touched(graph, slice);
    if (slice.isGlobal && seeds.length > 0) {
      const doubt = this.#hopeless(slice);
      if (doubt)
        return { added: seeds.map(({ key }) => [undecided(doubt), key, null]), removed: [], conflicting: undefined };
      seeds = await run(islands.everyone());
    }
    const proofs = await run(prove(islands, ontology, seeds, this.#retracts));
    const { inconsistent } = proofs;
    const conflicting = async (): Promise<Fact[]> =>
      (await run(islands.factsOf(inconsistent!))).map((fact) => fromStored(after.predicate(fact[0]), fact));
    return { ...proofs, conflicting: inconsistent && conflicting };
  }

  /** The facts that the class hierarchy rests on after the write. Undefined if it changes none of them, and no axiom. */
  async hierarchyFacts(): Promise<Facts | Code | undefined> {
    const { before, after } = this.#plan;
    const slice = hierarchySlice(after);
    if (!slice) return undefined;
    const graph = await this.#graph(slice);
    const isSame = !this.#isFresh && before.ontology === after.ontology && hierarchySlice(before);
    if (isSame && this.#touched(graph, slice).length === 0) return undefined;
    if (!this.#isFresh && countFacts(this.#view, before, slice) > mostFacts()) return 'TOO_MANY_FACTS';
    return run(new Islands(graph, slice).factsAround([]));
  }
}
