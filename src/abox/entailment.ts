import { type Concept, conjunctsOf, not, role } from '../logic/concepts.ts';
import { incomplete, type Incompleteness } from '../logic/incompleteness.ts';
import { individualsOf } from '../logic/individuals.ts';
import type { Atom } from '../logic/queries.ts';
import { type Axiom, classFact, type ClassFact, type Fact, propertyFact, type Statement } from '../logic/statements.ts';
import type { Individual } from '../logic/terms.ts';
import { type KindOf, usesIn } from '../logic/uses.ts';
import { valuesIn } from '../logic/values/sets/ranges.ts';
import { HornPart } from '../reasoner/fragment/horn.ts';
import { namesListedBy } from '../reasoner/fragment/identities.ts';
import type { NormalForm } from '../reasoner/saturation/normal-form.ts';
import { type Supposition, TboxEntailment } from '../reasoner/tbox-entailment.ts';
import { violationOf } from '../rewriting/violations.ts';
import { containmentIncompleteness, isContained } from './containment.ts';
import type { FactGraph } from './graph.ts';
import { type IslandSource, refute } from './refutation.ts';
import { followsAsRule } from './rules-entailment.ts';
import { type Status, supposeOutside, supposeSame } from './supposition.ts';
import type { Task } from './tasks.ts';

/** Facts under an ontology, in memory or in a database, as entailment needs them. */
export interface Abox extends IslandSource {
  /** Undefined if it is not found, and a query may not be enough to find it. */
  has(atom: Atom): Task<boolean | undefined>;
  /** A graph of the facts, to suppose something on. */
  graphFor(form: NormalForm): FactGraph;
  statusWith(fact: Fact): Task<Status>;
  /** For the key of each name, that of the one which stands for its individual. */
  representatives(keys: readonly string[]): Task<string[]>;
}

const isRefuted = (status: Status): boolean => status === 'inconsistent';

/** The class facts that say the same as the statement, if any do. */
export function membershipsIn(statement: Statement): ClassFact[] | undefined {
  if (statement.kind === 'classFact') return [statement];
  if (statement.kind === 'propertyFact')
    return [
      classFact({ kind: 'hasValue', role: role(statement.property), value: statement.object }, statement.subject),
    ];
  if (statement.kind !== 'subClassOf' || statement.sub.kind !== 'oneOf') return undefined;
  return statement.sub.individuals.map((individual) => classFact(statement.sup, individual));
}

/** Decides whether statements follow. "Yes" is always right. "No" is certain only while `incompleteness` is empty. */
export class Entailment {
  readonly tbox: TboxEntailment;
  readonly #found = new Set<Incompleteness>();
  readonly #abox: Abox;
  readonly #kindOf: KindOf;
  /** Whether it has come to the complete reasoner. */
  isByCases = false;
  /** Whether a query has given a "no" that is complete. */
  #isSettled = false;

  constructor(abox: Abox, kindOf: KindOf) {
    this.#abox = abox;
    this.#kindOf = kindOf;
    this.tbox = new TboxEntailment(abox.ontology, kindOf);
  }

  get incompleteness(): Incompleteness[] {
    return [...this.tbox.leftOut, ...this.#found];
  }

  /** Saturation has the first word, and the complete reasoner the last if that leaves a doubt. */
  *holds(statement: Statement): Task<boolean> {
    this.#isSettled = false;
    if (yield* this.#follows(statement)) return true;
    if (this.#isSettled || (this.incompleteness.length === 0 && !this.isAffected(statement))) return false;
    this.isByCases = true;
    const found = yield* refute(this.#abox, statement, this.#kindOf);
    if (found === true) return true;
    if (found) {
      this.tbox.leftOut.clear();
      this.#found.clear();
    }
    for (const cause of found ?? (this.isAffected(statement) ? [incomplete('CONTAINMENT_BY_CASES')] : []))
      this.#found.add(cause);
    return false;
  }

  /** Whether axioms beyond saturation bear on the names of the question, or on the facts of its individuals. */
  isAffected(statement: Statement): boolean {
    const { ontology, factNames } = this.#abox;
    const { cases } = ontology;
    const others = individualsOf(statement).length > 0 ? factNames : [];
    return !!cases.slice([...this.tbox.names, ...others]) || !!cases.slice(factNames)?.isUniversal;
  }

  *#follows(statement: Statement): Task<boolean> {
    usesIn(statement, (iri) => this.tbox.names.add(iri));
    const memberships = membershipsIn(statement);
    for (const { individual, concept } of memberships ?? [])
      for (const conjunct of conjunctsOf(concept)) if (!(yield* this.#isInstance(individual, conjunct))) return false;
    if (memberships) return true;
    switch (statement.kind) {
      case 'key':
      case 'denial': {
        const { ontology } = this.#abox;
        const violation = violationOf(statement, ontology);
        if (statement.kind === 'denial')
          for (const cause of containmentIncompleteness(violation, [], ontology)) this.#found.add(cause);
        return isContained(violation, [], ontology);
      }
      case 'datatypeDefinition':
        this.#isSettled = true;
        return this.#defines(statement);
      case 'rule': {
        const { holds, incompleteness } = followsAsRule(statement, this.#abox.ontology);
        for (const cause of incompleteness) this.#found.add(cause);
        return holds;
      }
      case 'negativeFact': {
        const { property, subject, object } = statement;
        this.tbox.noteConstraints([property], () => true);
        return isRefuted(yield* this.#abox.statusWith(propertyFact(property, subject, object)));
      }
      case 'sameIndividuals':
        return new Set(yield* this.#abox.representatives(namesListedBy(statement))).size <= 1;
      case 'differentIndividuals':
        return yield* this.#differ(yield* this.#abox.representatives(namesListedBy(statement)));
      default:
        return this.tbox.entails(statement as Axiom);
    }
  }

  /** Tests individuals for the class by supposing the opposite. */
  testFor(concept: Concept): (individual: Individual) => Task<boolean> {
    const supposition = this.tbox.suppose(not(concept), this.#abox.factNames);
    return (individual) => this.#test(individual, concept, supposition);
  }

  *#test(individual: Individual, concept: Concept, supposition: Supposition): Task<boolean> {
    const graph = this.#abox.graphFor(supposition.saturation.form);
    return isRefuted(yield* supposeOutside(graph, individual, concept, supposition));
  }

  /** What a query can express is asked as one. */
  *#isInstance(term: Individual, concept: Concept): Task<boolean> {
    const isQuery = new HornPart(this.#abox.ontology.definitions).exactLeft(concept);
    if (!isQuery) this.tbox.noteConstraints(this.tbox.names, () => true);
    const found = isQuery && (yield* this.#abox.has({ kind: 'classAtom', concept, term }));
    this.#isSettled = found === false;
    return found ?? (yield* this.testFor(concept)(term));
  }

  #defines({ iri, range }: Extract<Axiom, { kind: 'datatypeDefinition' }>): boolean {
    const { definitions } = this.#abox.ontology;
    const [own, given] = [valuesIn({ kind: 'datatype', iri }, definitions), valuesIn(range, definitions)];
    const inclusions = own && given ? [own.isSubsetOf(given), given.isSubsetOf(own)] : [undefined];
    if (inclusions.includes(undefined) && !inclusions.includes(false)) this.#found.add(incomplete('DATA_RANGE'));
    return inclusions.every(Boolean);
  }

  /** Two individuals differ if they cannot be one. */
  *#differ(keys: readonly string[]): Task<boolean> {
    const { saturation, identities } = this.#abox.ontology;
    if (new Set(keys).size < keys.length) return false;
    for (const name of this.#abox.factNames) this.tbox.names.add(name);
    this.tbox.noteConstraints(this.tbox.names, ({ kind }) => kind === 'denial');
    for (const [at, a] of keys.entries())
      for (const b of keys.slice(at + 1)) {
        if (identities.includesDifferent([a, b])) continue;
        if (!isRefuted(yield* supposeSame(this.#abox.graphFor(saturation.form), saturation, a, b))) return false;
      }
    return true;
  }
}
