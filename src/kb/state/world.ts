import { Catalogue } from '../../abox/catalogue.ts';
import type { PredicateId, StoredFact } from '../../logic/facts.ts';
import { directionsOf } from '../../rewriting/predicate-index.ts';
import type { Dataset } from '../../sql/core/emitter.ts';
import { isMapped } from '../../theory/mapped-predicates.ts';
import type { StoredPredicate } from '../../theory/predicates.ts';
import type { Theory } from '../../theory/theory.ts';
import { Graph, type Node } from './graph.ts';
import { scanMapped, signaturesIn } from './mapped-reads.ts';
import type { View } from './session.ts';

type Wanted = Iterable<readonly [Node, PredicateId]>;

/** Adds the mapped facts to what an explanation can search. */
export function withMapped({ graph, catalogue }: World, view: View, theory: Theory, dataset: Dataset): World {
  const predicates = [...theory.mapped.values()].filter(({ name }) => !theory.isAnnotation(name));
  if (predicates.length === 0) return { graph, catalogue };
  const signatures = new Map<Node, Map<PredicateId, boolean>>();
  const objects = new Map<string, Node[]>();
  const followed = new Set<string>();
  const place = (node: Node, id: PredicateId): string => `${id} ${node.key}`;
  const stored = (wanted: Wanted): (readonly [Node, PredicateId])[] => [...wanted].filter(([, id]) => !isMapped(id));

  const read = async (node: Node, id: PredicateId, limit: number): Promise<void> => {
    const facts = await scanMapped<StoredFact>(view, dataset, [node.key], [id], '?o', limit);
    objects.set(
      place(node, id),
      facts.map(([, , key]) => graph.node(key!)),
    );
  };
  return {
    catalogue: catalogue.with(predicates),
    graph: {
      node: (key) => graph.node(key),
      async load(nodes) {
        await graph.load(nodes);
        const fresh = [...nodes].filter((node) => !node.isValue && !signatures.has(node));
        for (const node of fresh) signatures.set(node, new Map());
        const keys = fresh.map(({ key }) => key);
        for (const [at, id, loops] of await signaturesIn(
          view,
          dataset,
          keys,
          predicates,
          new Set(predicates.flatMap(directionsOf)),
        ))
          signatures.get(fresh[at]!)!.set(id, loops === 1);
      },
      signature: (node) => new Map([...graph.signature(node), ...(signatures.get(node) ?? [])]),
      async follow(wanted) {
        await graph.follow(stored(wanted));
        const open = [...wanted].filter(
          ([node, id]) => isMapped(id) && followed.size < followed.add(place(node, id)).size,
        );
        await Promise.all(open.map(([node, id]) => read(node, id, -1)));
      },
      async findOthers(wanted) {
        await graph.findOthers(stored(wanted));
        const open = wanted.filter(
          ([node, id]) => isMapped(id) && theory.predicate(id).holds !== 'class' && !objects.has(place(node, id)),
        );
        await Promise.all(open.map(([node, id]) => read(node, id, 1)));
      },
      witness: (node, id) => (isMapped(id) ? objects.get(place(node, id))?.[0] : graph.witness(node, id)),
      neighbours: (node, id) => (isMapped(id) ? (objects.get(place(node, id)) ?? []) : graph.neighbours(node, id)),
    },
  };
}

/** The facts that an explanation can search. */
export interface World {
  readonly graph: Pick<Graph, 'node' | 'load' | 'signature' | 'follow' | 'findOthers' | 'witness' | 'neighbours'>;
  readonly catalogue: Catalogue;
}

export const logicalPredicates = (theory: Theory): StoredPredicate[] =>
  [...theory.predicates.values()].filter(({ name, derived }) => derived ?? !theory.isAnnotation(name));

/** The facts as they are stored. */
export function storedWorld(view: View, theory: Theory): World {
  const stored = logicalPredicates(theory);
  const noId = (): never => {
    throw new Error('Reading made a predicate.');
  };
  return { graph: new Graph(view, stored), catalogue: new Catalogue(theory.ontology.saturation.form, stored, noId) };
}
