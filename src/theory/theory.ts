import type { Slice } from '../reasoner/cases/slice.ts';
import { casesOfFacts } from '../abox/cases-of-facts.ts';
import type { Setting } from '../abox/in-memory-kb.ts';
import { isMapped, type PredicateId } from '../logic/facts.ts';
import type { Fact } from '../logic/statements.ts';
import type { Iri } from '../logic/terms.ts';
import { builtInKind, isPropertyKind, type KindOf } from '../logic/uses.ts';
import { type IntegrityConstraint, isIntegrityConstraint } from '../reasoner/fragment/support.ts';
import { type KindConflict, Vocabulary } from '../reasoner/fragment/vocabulary.ts';
import type { Ontology } from '../reasoner/ontology.ts';
import { classifyProperties, type Taxonomy } from '../reasoner/taxonomy/taxonomy.ts';
import { type Constraint, constraintsOn } from '../rewriting/constraints.ts';
import { indexPredicates, PredicateIndex } from '../rewriting/predicate-index.ts';
import type { MappedPredicate } from './mapped-predicates.ts';
import { type StoredPredicate, typicalFact } from './predicates.ts';
import { PropertyCases } from './property-cases.ts';
import type { Tbox } from './tbox.ts';

/** The axioms together with the predicates that have facts. Each part is worked out when it is first needed. */
export class Theory {
  readonly tbox: Tbox;
  readonly vocabulary: Vocabulary;
  readonly kindOf: KindOf;
  /** As those of `Tbox`. */
  readonly conflicts: readonly KindConflict[];
  readonly misuses: readonly KindConflict[];
  readonly predicates: ReadonlyMap<PredicateId, StoredPredicate>;
  /** The asserted predicates, by the fact that stands for each in the vocabulary. */
  readonly standIns: ReadonlyMap<Fact, StoredPredicate>;
  #ontology: Ontology | undefined;
  #slice: [Slice | undefined] | undefined;
  #index: PredicateIndex | undefined;
  #constraints: readonly Constraint[] | undefined;
  #classes: readonly Iri[] | undefined;
  #properties: readonly Iri[] | undefined;
  #propertyTaxonomy: Taxonomy | undefined;
  #propertyCases: PropertyCases | undefined;

  constructor(tbox: Tbox, predicates: readonly StoredPredicate[]) {
    this.tbox = tbox;
    this.predicates = new Map(predicates.map((predicate) => [predicate.id, predicate]));
    this.standIns = new Map(
      predicates.filter(({ derived }) => !derived).map((predicate) => [typicalFact(predicate), predicate]),
    );
    const facts = [...this.standIns.keys()];
    let vocabulary = new Vocabulary(tbox.vocabulary);
    const misuses = vocabulary.add(facts);
    const conflicts = misuses.length > 0 ? (vocabulary = new Vocabulary(tbox.vocabulary)).addUntidyFacts(facts) : [];
    this.vocabulary = vocabulary;
    this.kindOf = vocabulary.kindOf;
    this.misuses = [...tbox.misuses, ...misuses];
    this.conflicts = [...tbox.conflicts, ...conflicts];
  }

  get ontology(): Ontology {
    if (!this.#ontology) {
      const expressions = [...this.predicates.values()].filter(({ shape }) => shape === 'expression');
      this.#ontology = this.tbox.ontology(
        expressions.map(({ concept }) => concept!),
        this.vocabulary,
      );
    }
    return this.#ontology;
  }

  get setting(): Setting {
    return { kindOf: this.kindOf, identities: this.ontology.identities };
  }

  get mapped(): ReadonlyMap<PredicateId, MappedPredicate> {
    return this.tbox.mapped;
  }

  /** The predicates whose facts are stored as asserted, or mapped. */
  get asserted(): StoredPredicate[] {
    return [...this.standIns.values(), ...this.mapped.values()];
  }

  /** Stored, derived or mapped. */
  get all(): StoredPredicate[] {
    return [...this.predicates.values(), ...this.mapped.values()];
  }

  get factNames(): string[] {
    return this.asserted.map(({ name }) => name);
  }

  /** Stored or mapped, and in either direction. */
  predicate(id: PredicateId): StoredPredicate {
    return (this.predicates.get(Math.abs(id)) ?? this.mapped.get(Math.abs(id)))!;
  }

  /** The individuals that only axioms beyond saturation name. */
  get unlisted(): readonly string[] {
    return casesOfFacts(this.ontology).unlisted;
  }

  /** What reasoning by cases needs for the facts. Undefined if saturation is complete for them. */
  get slice(): Slice | undefined {
    const { ontology } = this;
    this.#slice ??= [ontology.cases.sliceOfFacts(this.factNames, casesOfFacts(ontology))];
    return this.#slice[0];
  }

  get index(): PredicateIndex {
    return (this.#index ??= indexPredicates(
      this.ontology.saturation,
      this.all.map((one) => ({ ...one, isAnnotation: this.isAnnotation(one.name) })),
    ));
  }

  /** Among the stored facts. */
  get constraints(): readonly Constraint[] {
    return (this.#constraints ??= constraintsOn(
      new PredicateIndex(
        this.ontology.saturation,
        this.index.all.filter(({ id }) => !isMapped(id)),
      ),
      !this.ontology.isLite,
    ));
  }

  /** Sorted. */
  get classes(): readonly Iri[] {
    return (this.#classes ??= this.#names((iri) => this.kindOf(iri) === 'class' && !builtInKind(iri)));
  }

  /** Sorted. */
  get properties(): readonly Iri[] {
    return (this.#properties ??= this.#names((iri) => isPropertyKind(this.kindOf(iri))));
  }

  get propertyCases(): PropertyCases {
    return (this.#propertyCases ??= new PropertyCases(this));
  }

  get propertyTaxonomy(): Taxonomy {
    return (this.#propertyTaxonomy ??= classifyProperties(this.ontology, this.properties, (iri) =>
      this.propertyCases.above(iri),
    ));
  }

  /** As `kindOf`, but facts do not decide what a property holds, so an axiom in RDF reads the same before and after them. */
  readonly declaredKindOf: KindOf = (iri) => {
    const kind = this.kindOf(iri);
    return isPropertyKind(kind) ? (this.tbox.vocabulary.kindOf(iri) ?? 'property') : kind;
  };

  isClass(iri: Iri): boolean {
    return this.vocabulary.isClass(iri);
  }

  isAnnotation(iri: Iri): boolean {
    return this.kindOf(iri) === 'annotationProperty';
  }

  #names(test: (iri: Iri) => boolean): Iri[] {
    return this.vocabulary.names().filter(test).sort();
  }
}

/** A key, denial or epistemic constraint that is in use, with the id of its axiom. */
export interface StoredConstraint {
  readonly id: number;
  readonly rule: IntegrityConstraint;
}

export function storedConstraints({ ontology, tbox }: Theory): StoredConstraint[] {
  if (ontology.constraints.length === 0) return [];
  const used = new Map(
    ontology.parts.flatMap(({ axiom, origin }) => (isIntegrityConstraint(axiom) ? [[origin, axiom] as const] : [])),
  );
  return tbox.stored.flatMap(({ id, axiom }) => (used.has(axiom) ? { id, rule: used.get(axiom)! } : []));
}
