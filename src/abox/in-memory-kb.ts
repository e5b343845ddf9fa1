import { Budget } from '../logic/budget.ts';
import { distinctBy, memo } from '../logic/collections.ts';
import { type Concept, not, role } from '../logic/concepts.ts';
import type { PredicateId } from '../logic/facts.ts';
import { conceptKey, nameOf } from '../logic/identity.ts';
import { type Axiom, classFact, type Fact, isFact, propertyFact, type Statement } from '../logic/statements.ts';
import { type Individual, termFromKey, termKey } from '../logic/terms.ts';
import type { KindOf } from '../logic/uses.ts';
import { regionOf } from '../logic/values/datatypes.ts';
import { HornPart } from '../reasoner/fragment/horn.ts';
import { conjunctsOf } from '../reasoner/fragment/support.ts';
import { Ontology } from '../reasoner/ontology.ts';
import type { Context } from '../reasoner/saturation/context.ts';
import { inverse, type RoleId } from '../reasoner/saturation/roles.ts';
import { TboxEntailment } from '../reasoner/tbox-entailment.ts';
import { type FlatQuery, flatten, type Slot } from '../rewriting/flatten.ts';
import { isDenied, isQueryConstraint, violationOf } from '../rewriting/integrity-constraints.ts';
import { type DirectedPredicate, type Predicate, PredicateIndex } from '../rewriting/predicate-index.ts';
import { compareKeys, rewrite } from '../rewriting/rewrite.ts';
import { FactTable } from './evaluate.ts';
import { Model, type Status } from './model.ts';

const MAX_STEPS = 5_000_000;

/** The ontology of the axioms among some statements, with the class expressions of the facts among them. */
export function ontologyOf(statements: readonly Statement[], kindOf: KindOf): Ontology {
  const axioms = statements.filter((statement): statement is Axiom => !isFact(statement));
  const expressions = statements.flatMap((one) =>
    one.kind === 'classFact' && one.concept.kind !== 'class' ? one.concept : [],
  );
  return new Ontology(axioms, distinctBy(expressions, conceptKey), kindOf, isDenied, { isExcerpt: true });
}

/** A small knowledge base in memory, for trying what follows from some statements. It uses the same rewriting. */
export class InMemoryKb {
  readonly ontology: Ontology;
  readonly facts: readonly Fact[];
  readonly model: Model;
  #tables: { index: PredicateIndex; table: FactTable } | undefined;

  /** The ontology must know the class expressions of the facts. */
  constructor(ontology: Ontology, facts: readonly Fact[]) {
    this.ontology = ontology;
    this.facts = facts;
    this.model = new Model(ontology.saturation, facts);
  }

  static of(statements: readonly Statement[], kindOf: KindOf): InMemoryKb {
    return new InMemoryKb(ontologyOf(statements, kindOf), statements.filter(isFact));
  }

  /** Epistemic constraints are left out. */
  get status(): Status {
    const { status } = this.model;
    const rules = status === 'inconsistent' ? [] : this.ontology.constraints.filter(isQueryConstraint);
    return rules.some((rule) => this.matches(violationOf(rule, this.ontology))) ? 'inconsistent' : status;
  }

  /** The model as stored facts would have it. */
  get tables(): { index: PredicateIndex; table: FactTable } {
    return (this.#tables ??= this.#tabulate());
  }

  /** Perhaps with repeats. The model must be consistent. */
  *answers(queries: readonly FlatQuery[], compare = compareKeys): Generator<Slot[]> {
    const { index, table } = this.tables;
    const budget = new Budget(MAX_STEPS, 'Matching the query against a few facts takes more work than is allowed.');
    for (const block of rewrite(queries, index)) yield* table.answers(block, compare, budget);
  }

  matches(queries: readonly FlatQuery[], compare = compareKeys): boolean {
    return !this.answers(queries, compare).next().done;
  }

  /** It never says yes wrongly. */
  entails(statement: Statement): boolean {
    if (this.status === 'inconsistent') return true;
    if (statement.kind === 'subClassOf' && statement.sub.kind === 'oneOf')
      return statement.sub.individuals.every((individual) => this.entails(classFact(statement.sup, individual)));
    switch (statement.kind) {
      case 'classFact':
        return conjunctsOf(statement.concept).every((concept) => this.#isInstance(statement.individual, concept));
      case 'propertyFact':
        return this.#isInstance(statement.subject, {
          kind: 'hasValue',
          role: role(statement.property),
          value: statement.object,
        });
      case 'negativeFact':
        return (
          new InMemoryKb(this.ontology, [
            ...this.facts,
            propertyFact(statement.property, statement.subject, statement.object),
          ]).status === 'inconsistent'
        );
      default:
        return new TboxEntailment(this.ontology, this.ontology.kindOf).entails(statement);
    }
  }

  #isInstance(term: Individual, concept: Concept): boolean {
    const { ontology } = this;
    if (new HornPart(ontology.definitions).exactLeft(concept)) {
      if (
        this.matches(
          flatten({ head: [], atoms: [{ kind: 'classAtom', concept, term }], comparisons: [] }, new Map(), ontology),
        )
      )
        return true;
      if (ontology.isLite) return false;
    }
    const supposition = new TboxEntailment(ontology, ontology.kindOf).suppose(not(concept), this.facts.map(nameOf));
    const model = new Model(supposition.saturation, this.facts);
    model.assume(term, supposition.concept);
    return model.status === 'inconsistent';
  }

  /** Each distinct context becomes a class predicate, and each role a property predicate. */
  #tabulate(): { index: PredicateIndex; table: FactTable } {
    const { saturation } = this.ontology;
    const { roles, chains } = saturation.form;
    const all: DirectedPredicate[] = [];
    const ids = new Map<unknown, PredicateId>();
    const idOf = (key: unknown, predicate: Omit<Predicate, 'id'>, along?: RoleId, context?: Context): PredicateId =>
      memo(ids, key, () => {
        const id = ids.size + 1;
        all.push({ id, predicate: { ...predicate, id }, role: along, context });
        if (predicate.holds === 'individuals')
          all.push({ id: -id, predicate: { ...predicate, id }, role: inverse(along!), context });
        return id;
      });
    const table = new FactTable();
    const relate = (subject: Slot, along: RoleId, object: Slot): void => {
      const term = termFromKey(object);
      const { iri: name } = roles.role(along);
      const region = term.kind === 'literal' ? regionOf(term) : undefined;
      const predicate: Omit<Predicate, 'id'> = region
        ? { name, holds: 'values', values: new Set([region]) }
        : { name, holds: 'individuals' };
      table.add(idOf(`${along} ${region}`, predicate, along), subject, object);
    };

    const individuals = this.model.nodes.filter(({ term }) => term.kind !== 'literal');
    for (const { term, context, edges } of individuals) {
      table.add(idOf(context, { name: '', holds: 'class' }, undefined, context), termKey(term));
      for (const [other, alongs] of edges)
        for (const along of alongs) if (along % 2 === 0) relate(termKey(term), along, termKey(other.term));
    }
    for (const head of chains.heads) {
      const { transitions, finals } = chains.automaton(head);
      for (const start of individuals) {
        const seen = transitions.map(() => new Set<typeof start>());
        const queue: (readonly [typeof start, number])[] = [[start, 0]];
        for (const [node, state] of queue)
          for (const { role: letter, to } of transitions[state]!)
            for (const [other, alongs] of node.edges) {
              if (seen[to]!.has(other) || !alongs.some((along) => roles.implies(along, letter))) continue;
              seen[to]!.add(other);
              queue.push([other, to]);
              if (finals.has(to)) relate(termKey(start.term), head, termKey(other.term));
            }
      }
    }
    return { index: new PredicateIndex(saturation, all), table };
  }
}
