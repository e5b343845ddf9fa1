import type { FactGraph } from '../../abox/graph.ts';
import type { Dataset } from '../../sql/core/emitter.ts';
import type { Fetch } from '../../sql/core/statement.ts';
import type { Theory } from '../../theory/theory.ts';
import type { Violation } from '../plan/violations.ts';
import { datasetOf } from '../state/dataset.ts';
import { factSourceOf, graphOver } from '../state/fact-sources.ts';
import type { View } from '../state/session.ts';

/** The stored state, or the one that a refused write would have made. */
export interface ExplanationContext {
  readonly view: View;
  readonly theory: Theory;
  readonly dataset: Dataset;
  readonly graph: FactGraph;
  /** Where to look for conflicts with mapped facts, of which there is no record. */
  readonly violations?: readonly Violation[];
  /** The ids of the violated epistemic constraints, if they are known already. */
  readonly violated?: readonly number[];
  /** Reads that start together share a round trip. */
  readonly read: Fetch;
}

export async function storedContext(view: View): Promise<ExplanationContext> {
  const [theory, dataset] = [await view.theory(), await datasetOf(view, 'CERTAIN')];
  return {
    view,
    theory,
    dataset,
    graph: graphOver(await factSourceOf(view), theory),
    read: (read) => view.fetch(read),
  };
}
