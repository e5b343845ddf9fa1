// The rules that need no choice.
import { complement, type ConceptId, type Entry } from './concepts.ts';
import { checkMaximums, isShown } from './counting.ts';
import { type Because, union } from './dependencies.ts';
import type { Graph } from './graph.ts';
import type { Node } from './node.ts';

/** Applies them until none is left or there is a clash. */
export function propagate(graph: Graph): void {
  const { news, counting } = graph;
  while (graph.clash === undefined) {
    for (let at = 0; at < news.length && graph.clash === undefined; at += 2) {
      const node = news[at] as Node;
      if (!node.isGone) apply(graph, node, news[at + 1] as ConceptId);
    }
    news.length = 0;
    if (counting.size === 0) return;
    for (const node of counting) {
      counting.delete(node);
      if (!node.isGone && graph.clash === undefined) checkMaximums(graph, node);
    }
  }
}

function apply(graph: Graph, node: Node, concept: ConceptId): void {
  const entry = graph.entries[concept]!;
  const because = node.label.get(concept)!;
  graph.budget.spend(1 + ((entry.implies?.length ?? 0) >> 2));
  // A(x)   A ⊑ B  ⟹  B(x)
  if (entry.implies) for (const implied of entry.implies) graph.add(node, implied, because);
  if (entry.conjunctions) conjoin(graph, node, entry.conjunctions, because);
  if (entry.narrows && node.unions.length > 0 && graph.terminology.optimisations.propagation)
    for (const one of entry.narrows.length < node.unions.length ? entry.narrows : node.unions)
      if (node.label.has(one)) narrow(graph, node, one);
  if (entry.isCounted) recount(graph, node);
  expand(graph, node, concept, entry, because);
}

function expand(graph: Graph, node: Node, concept: ConceptId, entry: Entry, because: Because): void {
  const { terminology } = graph;
  const { concepts } = terminology;
  const { role, filler } = entry;
  switch (entry.kind) {
    case 'and':
      for (const operand of entry.operands) graph.add(node, operand, because);
      return;
    case 'or':
      if (!terminology.optimisations.propagation || narrow(graph, node, concept)) graph.schedule(node);
      return;
    case 'paths':
      entry.implies ??= [];
      if (entry.implies.length === 0) {
        for (const [along, next] of concepts.firstSteps(role, filler)) entry.implies.push(concepts.step(along, next));
        for (const step of entry.implies) graph.add(node, step, because);
      }
      return;
    // (∀s.C)(x)   r(x, y)   r ⊑ s  ⟹  C(y)
    case 'all':
      if (terminology.isUniversal(role)) return graph.addEverywhere(filler, because);
      graph.budget.spend(node.edges.length >> 3);
      for (const edge of node.edges)
        if (terminology.implies(edge.role, role) && !edge.to.isGone)
          graph.add(edge.to, filler, union(because, edge.because));
      return;
    case 'atLeast':
      return require(graph, node, concept, entry, because);
    // (≤n r.C)(x)   r(x, y)  ⟹  (C ⊔ ¬C)(y), unless a label without C already means ¬C
    case 'atMost':
      if (graph.entries[filler]!.kind !== 'name') graph.add(node, concepts.step(role, concepts.cases(filler)), because);
      graph.counting.add(node);
      return;
    // {a}(x)  ⟹  x = a
    case 'nominal': {
      const [root, own] = graph.root(entry.key!);
      return graph.merge(node, root, union(because, own));
    }
    case 'notNominal':
      // The root is not labelled yet if a question has brought the nominal.
      if (graph.roots.has(entry.key!)) {
        const [root, own] = graph.root(entry.key!);
        graph.add(root, complement(concept), own);
      }
      return;
    // (∃r.Self)(x)  ⟹  r(x, x)
    case 'self':
      return graph.link(node, role, node, because);
    case 'notSelf': {
      const loop = node.edgesTo(node).find((edge) => terminology.implies(edge.role, role));
      if (loop || terminology.isUniversal(role)) graph.fail(union(because, loop?.because ?? null));
      return;
    }
    case 'noLoop':
      return graph.push(graph.loopless, [node, concept] as const);
    case 'range':
      return restrict(graph, node, entry, because);
    default:
  }
}

/** A(x)   B(x)   A ⊓ B ⊑ C  ⟹  C(x) */
function conjoin(graph: Graph, node: Node, conjunctions: ReadonlyMap<ConceptId, ConceptId>, because: Because): void {
  const { label } = node;
  const fewer = conjunctions.size < label.size ? conjunctions : label;
  graph.budget.spend(fewer.size >> 2);
  for (const other of fewer.keys()) {
    const [both, own] = [conjunctions.get(other), label.get(other)];
    if (both !== undefined && own !== undefined) graph.add(node, both, union(because, own));
  }
}

/** Why the node cannot be in the concept. Undefined if that is not known. */
export function refuted(graph: Graph, node: Node, concept: ConceptId): Because | undefined {
  const because = graph.holds(node, complement(concept));
  const { kind, key } = graph.entries[concept]!;
  if (because !== undefined || kind !== 'nominal' || !(node.groups ?? node.uniqueName) || !graph.roots.has(key!))
    return because;
  const [root, own] = graph.root(key!);
  const apart = root === node ? undefined : graph.apart(node, root);
  return apart === undefined ? undefined : union(own, apart);
}

/** (C ⊔ D)(x)   ¬C(x)  ⟹  D(x). It says whether the union still needs a choice. */
export function narrow(graph: Graph, node: Node, concept: ConceptId): boolean {
  const { operands } = graph.entries[concept]!;
  graph.budget.spend(1 + (operands.length >> 2));
  let open: ConceptId | undefined;
  for (const operand of operands) {
    if (graph.holds(node, operand) !== undefined) return false;
    if (refuted(graph, node, operand) !== undefined) continue;
    if (open !== undefined) return true;
    open = operand;
  }
  let because: Because = node.label.get(concept)!;
  for (const operand of operands) if (operand !== open) because = union(because, refuted(graph, node, operand)!);
  if (open === undefined) graph.fail(because);
  else graph.add(node, open, because);
  return false;
}

function recount(graph: Graph, node: Node): void {
  graph.budget.spend(node.edges.length >> 3);
  for (const { to } of node.edges) if (to.maximums.length > 0) graph.counting.add(to);
}

/** (∃r.{a})(x)  ⟹  r(x, a)        (∃U.C)(x)  ⟹  C(y) for a root y. Other existentials wait for their turn. */
function require(graph: Graph, node: Node, concept: ConceptId, { count, role, filler }: Entry, because: Because): void {
  const { kind, key } = graph.entries[filler]!;
  if (isShown(graph, node, concept)) return;
  if (kind === 'nominal' && count === 1) {
    const [root, own] = graph.root(key!);
    graph.add(root, filler, own);
    graph.link(node, role, root, union(because, own));
  } else if (count === 1 && graph.terminology.isUniversal(role)) {
    const [root, own] = graph.root(`(some ${concept})`);
    graph.add(root, filler, union(because, own));
  } else graph.schedule(node);
}

/** D(v)   E(v)  ⟹  (D ∩ E)(v), which is a clash if that is empty. */
function restrict(graph: Graph, node: Node, entry: Entry, because: Because): void {
  if (node.literal) return entry.values!.has(node.literal) ? undefined : graph.fail(because);
  const old = node.range!;
  graph.budget.spend(8);
  if (old.values.isSubsetOf(entry.values!)) return;
  const range = { values: old.values.intersection(entry.values!), because: union(because, old.because) };
  if (range.values.isEmpty) return graph.fail(range.because);
  if (range.values.isEmpty === undefined) graph.doubt('DATA_RANGE');
  graph.set(node, 'range', range);
  recount(graph, node);
  graph.schedule(node.parent!);
}
