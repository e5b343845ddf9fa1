import { termKey } from '../../logic/terms.ts';
import { type Because, union } from './dependencies.ts';
import { type Graph, isIndividual } from './graph.ts';
import type { Node } from './node.ts';

/** Some named neighbours or values, one for each role of a key so far. */
type Signature = readonly [key: string, because: Because];

/**
 * Applies each key once, and says whether that changed anything. A value that is one of a few is first made to take
 * sides.
 *
 *     C HasKey r₁ … rₙ   C(a), C(b)   rᵢ(a, cᵢ), rᵢ(b, cᵢ) for named a, b and cᵢ  ⟹  a = b
 */
export function applyKeys(graph: Graph): boolean {
  const { terminology } = graph;
  if (terminology.keys.length === 0) return false;
  const { concepts } = terminology;
  const named = new Map([...graph.roots.keys()].filter(isIndividual).map((key) => graph.root(key)));
  let hasChanged = false;
  const identify = (node: Node): Signature | undefined => {
    if (!node.range) return named.has(node) ? [String(node.id), named.get(node)!] : undefined;
    if (node.literal) return [termKey(node.literal), null];
    const [first, second] = node.range.values.members(graph.nodes.length) ?? [];
    if (!second) return first && [termKey(first), node.range.because];
    graph.add(node, concepts.cases(concepts.singleton(first!)), null);
    hasChanged = true;
    return undefined;
  };

  for (const { concept, roles } of terminology.keys) {
    const owners = new Map<string, readonly [Node, Because]>();
    for (const [node, merged] of named) {
      graph.budget.spend();
      if (node.isGone || !node.label.has(concept)) continue;
      let signatures: Signature[] = [['', union(merged, node.label.get(concept)!)]];
      for (const role of roles) {
        const ends = node.edges.flatMap((edge): Signature[] => {
          const end = !edge.to.isGone && terminology.implies(edge.role, role) && identify(edge.to);
          return end ? [[JSON.stringify(end[0]), union(edge.because, end[1])]] : [];
        });
        graph.budget.spend(1 + signatures.length * ends.length);
        signatures = signatures.flatMap(([sofar, because]) =>
          ends.map(([end, own]): Signature => [sofar + end, union(because, own)]),
        );
      }
      for (const [signature, because] of signatures) {
        const [other = node, own = null] = owners.get(signature) ?? [];
        if (other === node) owners.set(signature, [node, because]);
        else if (!other.isGone && !node.isGone) {
          graph.merge(node, other, union(because, own));
          hasChanged = true;
        }
      }
    }
  }
  return hasChanged;
}
