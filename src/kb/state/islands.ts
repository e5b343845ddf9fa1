import { Islands } from '../../abox/islands.ts';
import type { IslandSource } from '../../abox/refutation.ts';
import { Catalogue } from '../../abox/catalogue.ts';
import { FactGraph } from '../../abox/graph.ts';
import type { Code } from '../../logic/sentences.ts';
import type { Slice } from '../../reasoner/cases/slice.ts';
import { mostFacts } from '../../reasoner/tableau/problem.ts';
import type { Theory } from '../../theory/theory.ts';
import { datasetOf } from './dataset.ts';
import { countFacts, factSourceWith, logical } from './fact-sources.ts';
import type { View } from './session.ts';

/** The stored and mapped facts, as a question reads them for reasoning by cases. */
export class StoredIslands implements IslandSource {
  readonly ontology: Theory['ontology'];
  readonly factNames: Theory['factNames'];
  readonly #view: View;
  readonly #theory: Theory;

  constructor(view: View, theory: Theory) {
    this.ontology = theory.ontology;
    this.factNames = theory.factNames;
    this.#view = view;
    this.#theory = theory;
  }

  islands(slice: Slice, readsAll: boolean): Islands | Code {
    const [view, theory] = [this.#view, this.#theory];
    if (readsAll && theory.mapped.size > 0) return 'MAPPED_BEYOND_DL_LITE';
    if (readsAll && countFacts(view, theory, slice) > mostFacts()) return 'TOO_MANY_FACTS';
    const source = factSourceWith(view, theory, () => datasetOf(view, 'CERTAIN'));
    const graph = new FactGraph(new Catalogue(theory.ontology.saturation.form));
    return new Islands(graph.over(source, logical(theory, theory.asserted)), slice);
  }
}
