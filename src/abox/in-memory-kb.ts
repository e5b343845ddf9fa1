import { Budget } from '../logic/budget.ts';
import { distinctBy } from '../logic/collections.ts';
import { conceptKey, nameOf } from '../logic/identity.ts';
import { type Atom, booleanQuery } from '../logic/queries.ts';
import { type Axiom, type Fact, isFact, type Statement } from '../logic/statements.ts';
import type { Iri } from '../logic/terms.ts';
import type { Slice } from '../reasoner/cases/slice.ts';
import { Ontology } from '../reasoner/ontology.ts';
import type { Context } from '../reasoner/saturation/context.ts';
import type { NormalForm } from '../reasoner/saturation/normal-form.ts';
import { type Assertion, budgetFor, Problem } from '../reasoner/tableau/problem.ts';
import { type Block, renamed } from '../rewriting/algebra.ts';
import { isDenied } from '../rewriting/denials.ts';
import { type FlatQuery, flatten, isVariable, type Slot } from '../rewriting/flatten.ts';
import { rewritingIncompleteness } from '../rewriting/incompleteness.ts';
import { type DirectedPredicate, PredicateIndex } from '../rewriting/predicate-index.ts';
import { compareKeys, rewrite } from '../rewriting/rewrite.ts';
import { type RolledUp, rollUp, rollUpUnion } from '../rewriting/roll-up.ts';
import { isQueryConstraint, type QueryConstraint, violationBlocks } from '../rewriting/violations.ts';
import { casesOfFacts } from './cases-of-facts.ts';
import { Catalogue } from './catalogue.ts';
import { chainedEdges } from './chained.ts';
import type { Abox } from './entailment.ts';
import type { EqualNames } from './equality-names.ts';
import { FactTable } from './evaluate.ts';
import { FactGraph } from './graph.ts';
import { Islands } from './islands.ts';
import { matchesOf } from './matches.ts';
import { Materializer } from './materializer.ts';
import { prove } from './proofs.ts';
import { namesForRules } from './rules-programs.ts';
import { addedEdges, type Status, statusOf } from './supposition.ts';
import { done, runNow, type Task } from './tasks.ts';

const MAX_STEPS = 5_000_000;

/** What some statements take over from the knowledge base that they come from. */
export type Setting = Pick<Ontology, 'kindOf' | 'identities'>;

/** The ontology of the axioms among some statements, with the class expressions of the facts among them. */
export function ontologyOf(statements: readonly Statement[], { kindOf, identities }: Setting): Ontology {
  const axioms = statements.filter((statement): statement is Axiom => !isFact(statement));
  const expressions = statements.flatMap((one) =>
    one.kind === 'classFact' && one.concept.kind !== 'class' ? one.concept : [],
  );
  return new Ontology(axioms, distinctBy(expressions, conceptKey), kindOf, isDenied, { naming: identities });
}

/** A small knowledge base, for trying what follows from some statements. It reasons and rewrites as a stored one does. */
export class InMemoryKb implements Abox {
  readonly ontology: Ontology;
  readonly facts: readonly Fact[];
  readonly #proved: readonly Assertion[];
  #exact: InMemoryKb | undefined;
  #model: { graph: FactGraph; materializer: Materializer } | undefined;
  #tables: { index: PredicateIndex; table: FactTable } | undefined;

  /** The ontology must know the class expressions of the facts. */
  constructor(ontology: Ontology, facts: readonly Fact[], proved: readonly Assertion[] = []) {
    this.#proved = proved;
    this.ontology = ontology;
    this.facts = facts;
  }

  static of(statements: readonly Statement[], setting: Setting): InMemoryKb {
    return new InMemoryKb(ontologyOf(statements, setting), statements.filter(isFact));
  }

  get factNames(): Iri[] {
    return this.facts.map(nameOf);
  }

  /** The facts, with the edges that they imply. */
  get graph(): FactGraph {
    return this.#materialized.graph;
  }

  get names(): EqualNames {
    return this.#materialized.materializer.names;
  }

  /** Each individual's context, by the key of its representative. */
  get contexts(): (readonly [string, Context])[] {
    const { graph, materializer } = this.#materialized;
    return [...graph.nodes.values()].flatMap((node) =>
      node.isValue || this.names.isAlias(node) ? [] : [[node.key, materializer.contextOf(node)] as const],
    );
  }

  /** Without keys and denials. */
  get modelStatus(): Status {
    return statusOf(this.graph, this.#materialized.materializer);
  }

  /** Epistemic constraints are left out. */
  get status(): Status {
    const status = this.modelStatus;
    const constraints = status === 'inconsistent' ? [] : this.ontology.constraints.filter(isQueryConstraint);
    return constraints.some((one) => this.violates(one)) ? 'inconsistent' : status;
  }

  /** As `status` has it, or else by cases. */
  get isInconsistent(): boolean {
    if (this.status === 'inconsistent' || !this.ontology.consistent) return true;
    const { cases } = this.ontology;
    const slice = cases.slice(this.factNames);
    if (!slice) return false;
    if (cases.foreignTo(slice).length > 0) return this.exact.status === 'inconsistent';
    const islands = this.islands(slice);
    const facts = runNow(islands.around(runNow(islands.everyone())));
    return new Problem(slice.terminology, facts, budgetFor(facts)).allows() === false;
  }

  /** The same with what follows by cases of its individuals, as a stored one has it. */
  get exact(): InMemoryKb {
    if (this.#exact) return this.#exact;
    const { ontology } = this;
    const slice = ontology.cases.slice(this.factNames, casesOfFacts(ontology));
    if (!slice) return (this.#exact = this);
    const islands = this.islands(slice);
    const { added } = runNow(prove(islands, ontology, runNow(islands.everyone()), true));
    return (this.#exact = new InMemoryKb(ontology, this.facts, added));
  }

  islands(slice: Slice): Islands {
    return new Islands(this.graphFor(this.ontology.saturation.form), slice);
  }

  get index(): PredicateIndex {
    return (this.#tables ??= this.#tabulate()).index;
  }

  get table(): FactTable {
    return (this.#tables ??= this.#tabulate()).table;
  }

  representativeOf(key: string): string {
    const node = this.graph.nodes.get(key);
    return node ? this.names.find(node).key : this.ontology.identities.statedSame(key)[0]!;
  }

  representatives(keys: readonly string[]): Task<string[]> {
    return done(keys.map((key) => this.representativeOf(key)));
  }

  /** Representatives, perhaps with repeats. The model must be consistent. */
  *solve(blocks: readonly Block[], compare = compareKeys): Generator<Slot[]> {
    const budget = new Budget(MAX_STEPS, 'Matching the query against a few facts takes more work than is allowed.');
    const find = (slot: Slot): Slot => this.representativeOf(slot);
    for (const { head, body, individuals } of blocks) {
      const block = { head: head.map(find), body: renamed(body, find), individuals: individuals.map(find) };
      yield* this.table.answers(block, compare, budget);
    }
  }

  answers(queries: readonly FlatQuery[], compare = compareKeys): Generator<Slot[]> {
    return this.solve(rewrite(queries, this.index), compare);
  }

  matches(queries: readonly FlatQuery[]): boolean {
    return !this.answers(queries).next().done;
  }

  violates(constraint: QueryConstraint, compare = compareKeys): boolean {
    return !this.solve(violationBlocks(constraint, this), compare).next().done;
  }

  has(atom: Atom): Task<boolean | undefined> {
    const isFound = this.matches(flatten(booleanQuery(atom), new Map(), this.ontology));
    return done(isFound || (this.ontology.isLite && this.ontology.cases.beyond.size === 0) ? isFound : undefined);
  }

  graphFor(form: NormalForm): FactGraph {
    const graph = new FactGraph(new Catalogue(form));
    for (const key of form.nominals.keys()) graph.node(key);
    for (const key of [...this.ontology.identities.seeds, ...namesForRules(this.ontology.saturation)]) graph.node(key);
    for (const fact of this.facts) graph.add(graph.catalogue.file(fact));
    for (const assertion of this.#proved) graph.add(graph.catalogue.proved(assertion));
    return graph;
  }

  statusWith(fact: Fact): Task<Status> {
    return done(new InMemoryKb(this.ontology, [...this.facts, fact]).status);
  }

  get #materialized(): { graph: FactGraph; materializer: Materializer } {
    if (this.#model) return this.#model;
    const { saturation } = this.ontology;
    const graph = this.graphFor(saturation.form);
    const materializer = new Materializer(graph, saturation, { stopsAtClash: true });
    runNow(materializer.run());
    return (this.#model = { graph, materializer });
  }

  /** Each distinct context becomes a class predicate, and says all that there is to say of its individuals. */
  #tabulate(): { index: PredicateIndex; table: FactTable } {
    const { graph } = this;
    const { same } = graph.catalogue;
    const aliases = graph.changes('added', ({ id }) => id === same);
    const chained = runNow(chainedEdges(graph)).added.filter((fact) => this.names.areRepresentatives(fact));
    const table = new FactTable([...addedEdges(graph, this.names), ...aliases, ...chained]);
    const all: DirectedPredicate[] = graph.catalogue.properties.map((edge) => ({ ...edge, context: undefined }));
    let id = graph.catalogue.made.length;
    for (const [context, members] of Map.groupBy(this.contexts, ([, own]) => own)) {
      all.push({ id: ++id, predicate: { id, name: '', holds: 'class' }, role: undefined, context });
      for (const [key] of members) table.add(id, key);
    }
    return { index: new PredicateIndex(this.ontology.saturation, all, same), table };
  }
}

/** Whether one of the Boolean queries, or their union, holds by cases. */
export function matchesByCases(kb: InMemoryKb, queries: readonly FlatQuery[]): boolean {
  const { kindOf } = kb.ontology;
  const holds = (rolledUp: RolledUp | undefined): boolean => {
    const found = rolledUp?.trees.map((tree) => runNow(matchesOf(kb, tree, kindOf)).rows.length > 0);
    return !!found?.length && found.every(Boolean) && kb.exact.matches([rolledUp!.rest]);
  };
  if (
    kb.ontology.cases.beyond.size === 0 &&
    rewritingIncompleteness(queries, kb.ontology).length === 0 &&
    kb.exact === kb
  )
    return false;
  const closed = queries.map((query) => ({ ...query, head: [] }));
  const isGround = ({ trees }: RolledUp): boolean => trees.every(({ ends }) => !ends.some(isVariable));
  return (
    kb.exact.matches(queries) ||
    closed.map((query) => rollUp(query, kindOf, () => true)).some((one) => !!one && isGround(one) && holds(one)) ||
    (queries.length > 1 && holds(rollUpUnion(closed, kindOf)))
  );
}
