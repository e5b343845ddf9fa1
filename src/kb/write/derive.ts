import { Catalogue } from '../../abox/catalogue.ts';
import { chainedEdges } from '../../abox/chained.ts';
import { FactGraph } from '../../abox/graph.ts';
import { Materializer } from '../../abox/materializer.ts';
import type { Proofs } from '../../abox/proofs.ts';
import { namesForRules } from '../../abox/rules-programs.ts';
import { run } from '../../abox/tasks.ts';
import { concatenated } from '../../logic/collections.ts';
import type { PredicateId, StoredFact } from '../../logic/facts.ts';
import { mayTestDifference } from '../../logic/rules.ts';
import type { Code } from '../../logic/sentences.ts';
import { isValue, OWL_SAME_AS } from '../../logic/terms.ts';
import { isIdentityAxiom, namesListedBy } from '../../reasoner/fragment/identities.ts';
import type { Ontology } from '../../reasoner/ontology.ts';
import { inverse } from '../../reasoner/saturation/roles.ts';
import type { Facts } from '../../reasoner/tableau/problem.ts';
import { conceptsOf, type Predicate } from '../../rewriting/predicate-index.ts';
import { isOnlyFrom } from '../../store/documents.ts';
import { INLINE } from '../../store/staging.ts';
import { hierarchySlice } from '../../theory/classification.ts';
import { type StoredPredicate, toDerived } from '../../theory/predicates.ts';
import type { StoredAxiom } from '../../theory/tbox.ts';
import type { Theory } from '../../theory/theory.ts';
import { logical, pagesOf, storedFacts } from '../state/fact-sources.ts';
import type { View } from '../state/session.ts';
import { type Cased, CaseWork, type Fill, provesAlike } from './cases.ts';
import type { WritePlan } from './plan.ts';

/** What a write changes among the facts that are not asserted. */
export interface Derivation {
  readonly newPredicates: readonly StoredPredicate[];
  readonly dropped: readonly PredicateId[];
  readonly added: readonly StoredFact[];
  readonly removed: readonly StoredFact[];
  /** The facts after the write, if anything was derived from them. */
  readonly graph?: FactGraph | undefined;
  /** Whether it was worked out from the stored facts, and so is right only if no write gets in between. */
  readonly restsOnFacts: boolean;
  /** Whether names have become equal, or ceased to be. */
  readonly changesNames?: boolean;
  /** Asserted facts that contradict the axioms by cases. */
  readonly conflicting?: Cased['conflicting'];
  /** The facts that the class hierarchy rests on, if that has to be worked out from them again. */
  readonly hierarchyFacts?: Facts | Code | undefined;
}

/** Whether a functional property or a key could make two individuals the same. */
export const identifies = ({ ontology, kindOf }: Theory): boolean =>
  ontology.saturation.form.keys.length > 0 || ontology.identifyingNames.some((iri) => kindOf(iri) !== 'dataProperty');

/** Whether the stored facts have the same consequences under both theories. */
function derivesAlike(before: Theory, after: Theory): boolean {
  if (before.ontology === after.ontology) return true;
  if ([before, after].every((theory) => theory.ontology.isLite && !identifies(theory))) return true;
  const [was, is] = [before, after].map((theory) =>
    logical(theory, theory.predicates.values()).filter(({ id }) => before.predicates.has(id)),
  );
  const names = was!.filter(({ derived }) => !derived).map(({ name }) => name);
  const relevant = (ontology: Ontology): string =>
    JSON.stringify([
      ontology.rbox,
      ontology.identities.uniqueNames,
      ontology.nominalIdentities,
      // Which names differ is no fact, so no change to it reaches a rule as one.
      ontology.saturation.form.rules.some(mayTestDifference) && ontology.axioms.filter(isIdentityAxiom),
      [...ontology.saturation.form.nominals.keys(), ...namesForRules(ontology.saturation)]
        .filter((key) => !isValue(key))
        .sort(),
      ontology
        .module(names)
        .map(({ axiom }) => JSON.stringify(axiom))
        .sort(),
    ]);
  return (
    before.ontology.isLite === after.ontology.isLite &&
    is!.every(
      (predicate) => was!.includes(predicate) && conceptsOf(predicate, predicate.id, after.ontology.saturation.form),
    ) &&
    relevant(before.ontology) === relevant(after.ontology)
  );
}

async function* incoming(view: View, { groups, edit }: WritePlan): AsyncGenerator<Iterable<StoredFact>> {
  const { staging, chunks } = edit.facts.buffer;
  const ids = new Map([...groups].map(([{ id }, { number }]) => [number, id]));
  const renumbered = (facts: Iterable<StoredFact>): StoredFact[] =>
    [...facts]
      .filter(([number]) => ids.has(number))
      .map(([number, subject, object]) => [ids.get(number)!, subject, object]);
  for (const chunk of chunks) yield renumbered(chunk.facts());
  for (const predicate of staging === INLINE ? [] : ids.keys())
    for await (const page of pagesOf(view, { predicate, staging })) yield renumbered(page);
}

const namesIn = (axioms: readonly StoredAxiom[]): string[] =>
  axioms.flatMap(({ axiom }) => (isIdentityAxiom(axiom) ? namesListedBy(axiom) : []));

/** One write's facts, and what follows from them. */
class Deriving {
  /** Whether it starts from no derived facts at all. */
  readonly isFresh: boolean;
  readonly #view: View;
  readonly #plan: WritePlan;
  mayMerge = false;
  proofs: Proofs | undefined;

  constructor(view: View, plan: WritePlan) {
    const { before, after, edit } = plan;
    const stored = [...before.predicates.values()];
    const size = stored.reduce((sum, { id }) => sum + view.snapshot.statistics(id).facts, 0);
    // Looking up each individual of a large import costs more than reading all the facts once.
    const isBulk = edit.facts.buffer.staging !== INLINE && edit.facts.count > size / 2;
    this.isFresh =
      isBulk || !!edit.isRereading || stored.length === 0 || !derivesAlike(before, after) || !provesAlike(plan);
    this.#view = view;
    this.#plan = plan;
  }

  /** Equal names share all their facts, annotations too. Unless it `isWhole`, it keeps only what other conclusions need. */
  async materialize(isWhole: boolean): Promise<{ graph: FactGraph; materializer: Materializer }> {
    const { added, removed, after } = this.#plan;
    const { saturation, identities } = after.ontology;
    const graph = await this.#graph(isWhole);
    const materializer = new Materializer(graph, saturation, { mayMerge: this.mayMerge });
    if (this.isFresh)
      for (const key of [...saturation.form.nominals.keys(), ...identities.sets.flat(), ...namesForRules(saturation)])
        graph.node(key);
    else if (isWhole) materializer.names.restate(namesIn(added), namesIn(removed));
    await run(materializer.run());
    return { graph, materializer };
  }

  async #graph(isWhole: boolean): Promise<FactGraph> {
    const [view, plan] = [this.#view, this.#plan];
    const { before, after } = plan;
    const { isLite, saturation } = after.ontology;
    const { form } = saturation;
    const predicatesOf = (theory: Theory): StoredPredicate[] => {
      const all = [...theory.predicates.values()];
      const taking = new Set(logical(theory, all));
      return isWhole ? all.map((one) => ({ ...one, isAnnotation: !taking.has(one) })) : [...taking];
    };
    const stored = predicatesOf(before);
    const catalogue = new Catalogue(form, () => plan.nextId());
    const graph = new FactGraph(catalogue);
    if (!this.isFresh) graph.over(storedFacts(view), stored);
    const isNeeded = new Map<PredicateId, boolean>();
    for (const predicate of predicatesOf(after).filter(({ derived }) => !derived)) {
      const role = catalogue.role(catalogue.add(predicate).id);
      const identifying = role !== undefined && (this.mayMerge || form.counts) && form.identifies(role);
      const informs =
        role !== undefined &&
        (form.chains.isLetter(role) ||
          form.isMatched(role) ||
          form.isQualified(role) ||
          form.isQualified(inverse(role)));
      if (isWhole || identifying || !isLite || form.keys.length > 0)
        isNeeded.set(predicate.id, isWhole || identifying || informs);
    }
    await this.fill(graph, isNeeded);
    for (const fact of this.proofs?.removed ?? []) graph.remove(fact);
    for (const assertion of this.proofs?.added ?? []) graph.add(catalogue.proved(assertion));
    return graph;
  }

  readonly fill: Fill = async (graph, isNeeded) => {
    const [view, plan] = [this.#view, this.#plan];
    const { before, edit } = plan;
    const add = (facts: Iterable<StoredFact>): void => {
      for (const fact of facts) if (isNeeded.has(fact[0])) graph.add(fact, isNeeded.get(fact[0]));
    };
    const retracted = [...edit.retractedFacts];
    const { document } = edit;
    if (document && document.action !== 'add')
      for (const { id: predicate } of [...before.standIns.values()].filter(
        ({ id }) => graph.catalogue.has(id) || this.isFresh,
      ))
        for await (const page of pagesOf(view, { predicate, where: isOnlyFrom(document.id) })) retracted.push(...page);
    if (this.isFresh) {
      const gone = new Set(retracted.map((fact) => JSON.stringify(fact)));
      for (const predicate of [...isNeeded.keys()].filter((id) => before.predicates.has(id)))
        for await (const page of pagesOf(view, { predicate }))
          add(gone.size > 0 ? page.filter((fact) => !gone.has(JSON.stringify(fact))) : page);
    } else for (const fact of retracted) if (graph.catalogue.has(fact[0])) graph.remove(fact);
    for await (const facts of incoming(view, plan)) add(facts);
  };
}

/** Works out the stored types, edges and equal names after a write: from those before it if it can, or else from scratch. */
export async function derive(view: View, plan: WritePlan): Promise<Derivation> {
  const { before, after, edit } = plan;
  const { isLite, identities, saturation } = after.ontology;
  const derived = [...before.predicates.values()].filter((predicate) => predicate.derived).map(({ id }) => id);
  const hasBlankNodes = view.snapshot.header.hasBlankNodes || edit.facts.hasBlankNodes;
  const hadEqualNames = view.snapshot.same !== undefined;
  const cased = after.slice || hierarchySlice(after) ? new Deriving(view, plan) : undefined;
  const cases = cased && new CaseWork(view, plan, cased.isFresh, cased.fill);
  const proofs = await cases?.prove();
  const hasEqualNames =
    hadEqualNames || identities.sets.length > 0 || !!proofs?.added.some(([name]) => name === OWL_SAME_AS);
  const mayMerge = (!identities.uniqueNames || hasBlankNodes || hasEqualNames) && identifies(after);
  if (isLite && !hasEqualNames && !mayMerge && !cases)
    return { newPredicates: [], dropped: derived, added: [], removed: [], restsOnFacts: false };

  const deriving = Object.assign(cased ?? new Deriving(view, plan), { mayMerge, proofs });
  const { counts, givesNominals } = saturation.form;
  const isWhole = hasEqualNames || (!deriving.isFresh && (mayMerge || counts || givesNominals));
  let { graph, materializer } = await deriving.materialize(isWhole);
  if (!isWhole && graph.catalogue.same) ({ graph, materializer } = await deriving.materialize(true));

  const { same, made } = graph.catalogue;
  const others = isLite ? [] : [materializer.storedTypes(), await run(chainedEdges(graph))];
  const isKept = ({ derived }: Predicate): boolean => !!derived && !(isLite && derived === 'implied');
  const [added, removed] = (['added', 'removed'] as const).map((side) =>
    concatenated([[...graph.changes(side, isKept)], ...others.map((changes) => changes[side])]),
  );
  const used = new Set(added!.map(([id]) => id));
  return {
    newPredicates: made.filter(({ id }) => used.has(id)).map(toDerived),
    dropped: deriving.isFresh ? derived : [],
    added: added!,
    removed: removed!,
    graph: isLite && !same && !hadEqualNames ? undefined : graph,
    conflicting: proofs?.conflicting,
    hierarchyFacts: await cases?.hierarchyFacts(),
    restsOnFacts: true,
    changesNames: !!same && (used.has(same) || removed!.some(([id]) => id === same)),
  };
}
