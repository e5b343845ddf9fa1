import { Catalogue } from '../../abox/catalogue.ts';
import { chainedEdges } from '../../abox/chained.ts';
import { FactGraph } from '../../abox/graph.ts';
import { Materializer } from '../../abox/materializer.ts';
import { run } from '../../abox/tasks.ts';
import type { PredicateId, StoredFact } from '../../logic/facts.ts';
import { isValue } from '../../logic/terms.ts';
import type { Ontology } from '../../reasoner/ontology.ts';
import { inverse } from '../../reasoner/saturation/roles.ts';
import { conceptsOf } from '../../rewriting/predicate-index.ts';
import { isOnlyFrom } from '../../store/documents.ts';
import { INLINE } from '../../store/staging.ts';
import { type StoredPredicate, toDerived } from '../../theory/predicates.ts';
import type { Theory } from '../../theory/theory.ts';
import { logical, pagesOf, storedFacts } from '../state/fact-sources.ts';
import type { View } from '../state/session.ts';
import type { WritePlan } from './plan.ts';

/** What a write changes among the facts that are not asserted. */
export interface Derivation {
  readonly newPredicates: readonly StoredPredicate[];
  readonly dropped: readonly PredicateId[];
  readonly added: readonly StoredFact[];
  readonly removed: readonly StoredFact[];
  /** The facts after the write, if anything was derived from them. */
  readonly graph?: FactGraph;
}

/** Whether the stored facts have the same consequences under both theories. */
function derivesAlike(before: Theory, after: Theory): boolean {
  if (before.ontology === after.ontology) return true;
  const [was, is] = [before, after].map((theory) =>
    logical(theory, theory.predicates.values()).filter(({ id }) => before.predicates.has(id)),
  );
  const names = was!.filter(({ derived }) => !derived).map(({ name }) => name);
  const relevant = (ontology: Ontology): string =>
    JSON.stringify([
      ontology.rbox,
      [...ontology.saturation.form.nominals.keys()].filter((key) => !isValue(key)).sort(),
      ontology
        .module(names)
        .map(({ axiom }) => JSON.stringify(axiom))
        .sort(),
    ]);
  return (
    !before.ontology.isLite &&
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

/** Works out the stored types and edges after a write: from those before it if it can, and otherwise from scratch. */
export async function derive(view: View, plan: WritePlan): Promise<Derivation> {
  const { before, after, edit } = plan;
  const derived = [...before.predicates.values()].filter((predicate) => predicate.derived);
  if (after.ontology.isLite) return { newPredicates: [], dropped: derived.map(({ id }) => id), added: [], removed: [] };

  const { saturation } = after.ontology;
  const { form } = saturation;
  const stored = logical(before, before.predicates.values());
  const size = stored.reduce((sum, { id }) => sum + view.snapshot.statistics(id).facts, 0);
  // Looking up each individual of a large import costs more than reading all the facts once.
  const isBulk = edit.facts.buffer.staging !== INLINE && edit.facts.count > size / 2;
  const isFresh = isBulk || stored.length === 0 || !derivesAlike(before, after);
  const asserted = logical(after, after.predicates.values()).filter((predicate) => !predicate.derived);
  const catalogue = new Catalogue(form, () => plan.nextId());
  const graph = new FactGraph(catalogue);
  if (!isFresh) graph.over(storedFacts(view), stored);
  for (const predicate of asserted) catalogue.add(predicate);
  const isNeeded = new Map(
    asserted.map(({ id }) => {
      const role = catalogue.role(id);
      return [
        id,
        role !== undefined && (form.chains.isLetter(role) || form.isQualified(role) || form.isQualified(inverse(role))),
      ];
    }),
  );
  const add = (facts: Iterable<StoredFact>): void => {
    for (const fact of facts) if (isNeeded.has(fact[0])) graph.add(fact, isNeeded.get(fact[0]));
  };
  const retracted = [...edit.retractedFacts];
  const { document } = edit;
  if (document && document.action !== 'add')
    for (const { id: predicate } of stored.filter((one) => !one.derived))
      for await (const page of pagesOf(view, { predicate, where: isOnlyFrom(document.id) })) retracted.push(...page);
  if (isFresh) {
    const gone = new Set(retracted.map((fact) => JSON.stringify(fact)));
    for (const { id: predicate } of asserted.filter(({ id }) => before.predicates.has(id)))
      for await (const page of pagesOf(view, { predicate }))
        add(gone.size > 0 ? page.filter((fact) => !gone.has(JSON.stringify(fact))) : page);
    for (const key of form.nominals.keys()) graph.node(key);
  } else for (const fact of retracted) if (catalogue.has(fact[0])) graph.remove(fact);
  for await (const facts of incoming(view, plan)) add(facts);

  const materializer = new Materializer(graph, saturation);
  await run(materializer.run());
  const [types, chained] = [materializer.storedTypes(), await run(chainedEdges(graph))];
  const [added, removed] = (['added', 'removed'] as const).map((side) => [
    ...types[side],
    ...graph.changes(side, (predicate) => predicate.derived === 'implied'),
    ...chained[side],
  ]);
  const used = new Set(added!.map(([id]) => id));
  return {
    newPredicates: catalogue.made.filter(({ id }) => used.has(id)).map(toDerived),
    dropped: isFresh ? derived.map(({ id }) => id) : [],
    added: added!,
    removed: removed!,
    graph,
  };
}
