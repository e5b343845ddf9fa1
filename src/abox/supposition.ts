import { Budget } from '../logic/budget.ts';
import { concatenated } from '../logic/collections.ts';
import { type Concept, conceptsWithin, partsOf, role } from '../logic/concepts.ts';
import type { StoredFact } from '../logic/facts.ts';
import type { Fact } from '../logic/statements.ts';
import { type Individual, isBlank, termKey } from '../logic/terms.ts';
import { inverse } from '../reasoner/saturation/roles.ts';
import type { Saturation } from '../reasoner/saturation/saturation.ts';
import type { Supposition } from '../reasoner/tbox-entailment.ts';
import { type Constraint, constraintsOnEdges } from '../rewriting/constraints.ts';
import type { Predicate } from '../rewriting/predicate-index.ts';
import { compareKeys } from '../rewriting/rewrite.ts';
import { violationBlocks } from '../rewriting/violations.ts';
import { FactTable } from './evaluate.ts';
import type { FactGraph, Node } from './graph.ts';
import { Materializer } from './materializer.ts';
import { type Task, wait } from './tasks.ts';

/** `unmerged` is a clash that merging a blank node with another individual might resolve. */
export type Status = 'consistent' | 'unmerged' | 'inconsistent';

const UNLIMITED = new Budget(Infinity, '');

const isProperty = ({ holds }: Predicate): boolean => holds !== 'class';

const constraintsIn = ({ catalogue }: FactGraph): Constraint[] =>
  constraintsOnEdges(catalogue.properties, catalogue.form.roles);

/** The violations among the edges that were added to the graph, each as the answer of its block. */
export function* violationsIn(graph: FactGraph): Generator<readonly [Constraint['kind'], ...string[]]> {
  let table: FactTable | undefined;
  for (const constraint of constraintsIn(graph))
    for (const block of violationBlocks(constraint))
      for (const row of (table ??= new FactTable(graph.changes('added', isProperty))).answers(
        block,
        compareKeys,
        UNLIMITED,
      ))
        yield [constraint.kind, ...row];
}

export function statusOf(graph: FactGraph, { hasClash }: Materializer): Status {
  if (hasClash) return 'inconsistent';
  let status: Status = 'consistent';
  for (const [kind, , ...objects] of violationsIn(graph)) {
    if (kind !== 'functional' || !objects.some(isBlank)) return 'inconsistent';
    status = 'unmerged';
  }
  return status;
}

/** Brings in what new edges could clash with: the other edges of their pairs, and their rivals if they are functional. */
function* addRivals(graph: FactGraph, edges: readonly StoredFact[]): Task<void> {
  const { source } = graph;
  if (!source || edges.length === 0) return;
  const reads = constraintsIn(graph).flatMap(({ kind, sides }) => {
    const along = sides.flat();
    return edges
      .flatMap(([id, subject, object]) => [[id, subject, object!] as const, [-id, object!, subject] as const])
      .filter(([id]) => along.includes(id))
      .map(([, subject, object]) => source.edges([subject], along, kind === 'pair' ? { object } : {}));
  });
  for (const fact of concatenated(yield* wait(Promise.all(reads)))) graph.add(fact);
}

const isImplied = ({ derived }: Predicate): boolean => derived === 'implied';

/** What would become of the facts with one more. */
export function* supposeFact(graph: FactGraph, saturation: Saturation, fact: Fact): Task<Status> {
  const materializer = new Materializer(graph, saturation, { stopsAtClash: true });
  const edge = graph.catalogue.file(fact);
  graph.add(edge);
  yield* materializer.run();
  yield* addRivals(graph, [edge, ...graph.changes('added', isImplied)]);
  return statusOf(graph, materializer);
}

const depthOf = (concept: Concept): number =>
  Math.max(0, ...partsOf(concept).map(depthOf)) + Number('role' in concept || 'property' in concept);

/** What would become of the facts if an individual were outside the class. `supposition` is that of its complement. */
export function* supposeOutside(
  graph: FactGraph,
  individual: Individual,
  concept: Concept,
  { saturation, concept: outside, testsNeighbours }: Supposition,
): Task<Status> {
  const { roles, chains } = saturation.form;
  const materializer = new Materializer(graph, saturation, { stopsAtClash: true });
  materializer.assume(termKey(individual), outside);
  yield* materializer.run();

  // No stored type says what only the supposition tests for, so those neighbours have to be asked.
  const named = conceptsWithin(concept).flatMap((part) =>
    'role' in part
      ? [roles.id(part.role), inverse(roles.id(part.role))]
      : 'property' in part
        ? [roles.id(role(part.property))]
        : [],
  );
  const steps =
    !graph.source || !testsNeighbours ? 0 : named.some((id) => chains.isComposite(id)) ? Infinity : depthOf(concept);
  const seen = new Set([graph.node(termKey(individual))]);
  for (let step = 0, wave = [...seen]; step < steps && wave.length > 0 && !materializer.hasClash; step++) {
    const tested = graph.catalogue.properties.filter((edge) => named.some((id) => chains.isStep(edge.role, id)));
    const wanted = wave.flatMap((node) => tested.map(({ id }) => [node, id] as const));
    yield* graph.follow(wanted);
    const ends = new Set<Node>();
    for (const [node, id] of wanted)
      for (const other of graph.neighbours(node, id)) {
        graph.add(id > 0 ? [id, node.key, other.key] : [-id, other.key, node.key]);
        ends.add(other);
      }
    yield* materializer.run([...wave, ...ends]);
    wave = [...ends].filter((node) => !node.isValue && seen.size < seen.add(node).size);
  }
  if (!materializer.hasClash) yield* addRivals(graph, [...graph.changes('added', isImplied)]);
  return statusOf(graph, materializer);
}
