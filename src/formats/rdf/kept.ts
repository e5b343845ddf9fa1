import { append } from '../../logic/collections.ts';
import { type Graph, type HeldTriple, isPlain, keyOf } from './graph.ts';
import { printTerm, printTriple, type RdfTerm, relabel, type Triple, withLabels } from './triples.ts';

const CYCLE_ROUNDS = 6;

/** Triples that belong in one item. */
export interface Seed {
  readonly triples: readonly HeldTriple[];
  readonly reason?: string;
}

/** FNV-1a. A collision only makes labels follow the document's order. */
export function hash(text: string): string {
  let value = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) value = Math.imul(value ^ text.charCodeAt(at), 0x01000193);
  return (value >>> 0).toString(36);
}

const byFirst = ([a]: readonly [string, unknown], [b]: readonly [string, unknown]): number =>
  Number(a > b) - Number(a < b);

/** Of 64 bits, for labels that must not collide. */
export function longHash(text: string): string {
  let value = text.length;
  for (let at = 0; at < text.length; at++) value = Math.imul(value ^ (value >>> 15) ^ text.charCodeAt(at), 0x5bd1e995);
  return `${hash(text)}x${(value >>> 0).toString(36)}`;
}

/** The label that a blank node has outside a text, unless it is the text's own. */
export type OuterLabel = (label: string) => string | undefined;

export const canonicalText = (triples: readonly Triple[], outer?: OuterLabel): string =>
  canonicalize(triples, outer).text;

/** Sorted N-Quads. Blank nodes are numbered by what they hold, so that a tree has one text in any order of input. */
export function canonicalize(
  triples: readonly Triple[],
  outer?: OuterLabel,
): { text: string; labels: ReadonlyMap<string, string> } {
  const outgoing = new Map<string, Triple[]>();
  for (const triple of triples) append(outgoing, keyOf(triple.subject), triple);
  const shapes = new Map<string, string>();
  const shapeOf = (term: RdfTerm): string =>
    term.kind === 'blank' ? `_:${shapes.get(keyOf(term)) ?? ''}` : relabel(printTerm(term), () => '');
  const sorted = (group: readonly Triple[]): [string, Triple][] =>
    group
      .map((triple): [string, Triple] => [
        `${shapeOf(triple.subject)} ${triple.predicate} ${shapeOf(triple.object)}`,
        triple,
      ])
      .sort(byFirst);

  const shapeFrom = (group: readonly Triple[]): string =>
    hash(
      sorted(group)
        .map(([line]) => line)
        .join('\n'),
    );

  let isCyclic = false;
  // Children before parents, without recursion: a list is as deep as it is long.
  const entered = new Set<string>();
  const stack = [...outgoing.keys()].map((key) => ({ key, isReady: false }));
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { key, isReady } = next;
    const group = outgoing.get(key) ?? [];
    if (isReady) shapes.set(key, shapeFrom(group));
    else isCyclic ||= entered.has(key) && !shapes.has(key);
    if (entered.has(key)) continue;
    entered.add(key);
    stack.push({ key, isReady: true });
    for (const { object } of group) if (object.kind === 'blank') stack.push({ key: keyOf(object), isReady: false });
  }

  // In a cycle, that depends on where it was entered. So each node goes by what lies within a few steps.
  if (isCyclic) shapes.clear();
  for (let round = 0; isCyclic && round < CYCLE_ROUNDS; round++)
    for (const [key, shape] of Array.from(outgoing, ([one, group]) => [one, shapeFrom(group)] as const))
      shapes.set(key, shape);

  const labels = new Map<string, string>();
  const label = (old: string): string => {
    const name = labels.get(old) ?? outer?.(old) ?? `b${labels.size}`;
    labels.set(old, name);
    return name;
  };
  const objects = new Set(triples.map(({ object }) => keyOf(object)));
  const isRoot = ({ subject }: Triple): boolean => subject.kind === 'iri' || !objects.has(keyOf(subject));
  const lines = new Set<string>();
  for (const start of [triples.filter(isRoot), triples]) {
    const queue = new Set(sorted(start).map(([, triple]) => triple));
    for (const triple of queue) {
      const { object } = triple;
      if (object.kind === 'blank' && !labels.has(object.value)) {
        for (const [, child] of sorted(outgoing.get(keyOf(object)) ?? [])) queue.add(child);
      }
      lines.add(printTriple(withLabels(triple, label)));
    }
  }
  return { text: [...lines].sort().join('\n'), labels };
}

/** The blank nodes of a triple whose own triples are needed to understand it. */
function blanksOf(triple: HeldTriple, graph: Graph): RdfTerm[] {
  const { subject, object } = triple;
  const isValue = isPlain(triple) && object.kind === 'blank';
  return [subject, object].filter(
    (node) => node.kind === 'blank' && (graph.definitionOf(node).length > 0 || (isValue && node === object)),
  );
}

/** Adds to each seed all that its blank nodes hold, and joins the seeds that share one, so that no triple is repeated. */
export function connect(seeds: readonly Seed[], graph: Graph): Seed[] {
  const parents = seeds.map((_, index) => index);
  const find = (index: number): number => {
    while (parents[index] !== index) {
      const grandparent = parents[parents[index] ?? index] ?? index;
      parents[index] = grandparent;
      index = grandparent;
    }
    return index;
  };
  const owners = new Map<string, number>();
  const grown = seeds.map((seed, index) => {
    const triples = new Set(seed.triples);
    for (const triple of triples) {
      for (const node of blanksOf(triple, graph)) {
        const owner = owners.get(node.value);
        if (owner === undefined) {
          owners.set(node.value, index);
          for (const part of [...graph.definitionOf(node), ...graph.notesOn(node)]) triples.add(part);
        } else {
          const [first, second] = [find(owner), find(index)];
          parents[Math.max(first, second)] = Math.min(first, second);
        }
      }
    }
    return { ...seed, triples: [...triples] };
  });
  return Array.from(Map.groupBy(grown, (_, index) => find(index)).values(), (group) => ({
    triples: [...new Set(group.flatMap(({ triples }) => triples))],
    reason: [...new Set(group.flatMap(({ reason }) => reason ?? []))].slice(0, 3).sort().join(' '),
  }));
}
