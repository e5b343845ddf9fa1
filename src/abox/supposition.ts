import { Budget } from '../logic/budget.ts';
import { concatenated } from '../logic/collections.ts';
import { type Concept, conceptsWithin, partsOf, role } from '../logic/concepts.ts';
import type { StoredFact } from '../logic/facts.ts';
import type { Fact } from '../logic/statements.ts';
import { type Individual, termKey } from '../logic/terms.ts';
import { inverse } from '../reasoner/saturation/roles.ts';
import type { Saturation } from '../reasoner/saturation/saturation.ts';
import type { Supposition } from '../reasoner/tbox-entailment.ts';
import { type Constraint, constraintsOnEdges } from '../rewriting/constraints.ts';
import type { Predicate } from '../rewriting/predicate-index.ts';
import { compareKeys } from '../rewriting/rewrite.ts';
import { violationBlocks } from '../rewriting/violations.ts';
import type { EqualNames } from './equality-names.ts';
import { FactTable } from './evaluate.ts';
import type { FactGraph, Node } from './graph.ts';
import { Materializer } from './materializer.ts';
import { type Task, wait } from './tasks.ts';

export type Status = 'consistent' | 'inconsistent';

const UNLIMITED = new Budget(Infinity, '');

const isProperty = ({ holds }: Predicate): boolean => holds !== 'class';

const constraintsIn = ({ catalogue }: FactGraph): Constraint[] =>
  constraintsOnEdges(catalogue.properties, catalogue.form.roles);

/** The edges that were added to the graph, between representatives. */
export const addedEdges = (graph: FactGraph, names: EqualNames): StoredFact[] =>
  [...graph.changes('added', isProperty)].filter((fact) => names.areRepresentatives(fact));

/** The violations among those edges, each as the answer of its block. */
export function* violationsIn(
  graph: FactGraph,
  names: EqualNames,
): Generator<readonly [Constraint['kind'], ...string[]]> {
  let table: FactTable | undefined;
  for (const constraint of constraintsIn(graph))
    for (const block of violationBlocks(constraint))
      for (const row of (table ??= new FactTable(addedEdges(graph, names))).answers(block, compareKeys, UNLIMITED))
        yield [constraint.kind, ...row];
}

export const statusOf = (graph: FactGraph, { hasClash, names }: Materializer): Status =>
  hasClash || !violationsIn(graph, names).next().done ? 'inconsistent' : 'consistent';

/** Brings in what new edges could clash with: the other edges of their pairs, and their rivals if they are functional. */
function* addRivals(graph: FactGraph, names: EqualNames): Task<void> {
  const { source } = graph;
  const edges = addedEdges(graph, names);
  if (!source || edges.length === 0) return;
  const reads = constraintsIn(graph).flatMap(({ kind, sides }) => {
    const along = sides.flat();
    return edges
      .flatMap(([id, subject, object]) => [[id, subject, object!] as const, [-id, object!, subject] as const])
      .filter(([id]) => along.includes(id))
      .map(([, subject, object]) => source.edges([subject], along, kind === 'pair' ? { object } : {}));
  });
  const rivals = concatenated(yield* wait(Promise.all(reads)));
  if (graph.catalogue.same) yield* names.load(rivals.flatMap((fact) => graph.endsOf(fact)));
  for (const fact of rivals) graph.add(fact);
}

function* outcomeOf(graph: FactGraph, materializer: Materializer): Task<Status> {
  if (!materializer.hasClash) yield* addRivals(graph, materializer.names);
  return statusOf(graph, materializer);
}

/** What would become of the facts with one more. */
export function* supposeFact(graph: FactGraph, saturation: Saturation, fact: Fact): Task<Status> {
  const materializer = new Materializer(graph, saturation, { stopsAtClash: true });
  graph.add(graph.catalogue.file(fact));
  yield* materializer.run();
  return yield* outcomeOf(graph, materializer);
}

/** What would become of the facts if two names were equal. */
export function* supposeSame(graph: FactGraph, saturation: Saturation, a: string, b: string): Task<Status> {
  const materializer = new Materializer(graph, saturation, { stopsAtClash: true });
  materializer.names.equate(graph.node(a), graph.node(b));
  yield* materializer.run();
  return yield* outcomeOf(graph, materializer);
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
  const { names } = materializer;
  const seen = new Set([names.find(graph.node(termKey(individual)))]);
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
    wave = [...ends].map((node) => names.find(node)).filter((node) => !node.isValue && seen.size < seen.add(node).size);
  }
  return yield* outcomeOf(graph, materializer);
}
