import {
  and,
  ANY_VALUE,
  type Concept,
  conjunctsOf,
  inverseOf,
  isThing,
  namedClass,
  not,
  or,
  type Role,
  some,
  THING,
} from '../logic/concepts.ts';
import { OntoliteError } from '../logic/errors.ts';
import type { Incompleteness } from '../logic/incompleteness.ts';
import type { Axiom, Characteristic } from '../logic/statements.ts';
import type { Iri } from '../logic/terms.ts';
import { type KindOf, usesIn, usesInConcept } from '../logic/uses.ts';
import { MARK, pairsOf, SHARED, SUPPOSED } from './cases/questions.ts';
import { casesOf } from './fragment/cases.ts';
import { looksAtValues } from './fragment/data-ranges.ts';
import { HornPart, isTopProperty, NOT_COUNTABLE, TOP_PROPERTY } from './fragment/horn.ts';
import {
  type HornAxiom,
  type IntegrityConstraint,
  isAboutRoles,
  isIntegrityConstraint,
  madeFunctionalBy,
  walk,
} from './fragment/support.ts';
import type { Ontology } from './ontology.ts';
import { NOT_SIMPLE } from './restrictions.ts';
import type { ConceptId } from './saturation/concept-table.ts';
import type { Saturation } from './saturation/saturation.ts';
import { namesIn } from './taxonomy/taxonomy.ts';
import { ValueCases } from './value-cases.ts';

/** A private saturation, in which `concept` stands for a class expression that no axiom has. */
export interface Supposition {
  readonly saturation: Saturation;
  readonly concept: ConceptId;
  /** Whether it asks what an individual's neighbours are, besides telling them. */
  readonly testsNeighbours: boolean;
}

/**
 * Decides one question about the axioms, mostly by refutation. "Yes" is always right. "No" is certain only while
 * `leftOut` stays empty and no skipped axiom affects `names`.
 */
export class TboxEntailment {
  readonly leftOut = new Set<Incompleteness>();
  readonly names = new Set<Iri>();
  readonly #ontology: Ontology;
  readonly #kindOf: KindOf;

  constructor(ontology: Ontology, kindOf: KindOf) {
    this.#ontology = ontology;
    this.#kindOf = kindOf;
  }

  entails(axiom: Axiom): boolean {
    usesIn(axiom, (iri) => this.names.add(iri));
    return !this.#ontology.consistent || this.#entails(axiom);
  }

  /** The names at or above the expression, or undefined if it is unsatisfiable. */
  above(concept: Concept): Iri[] | undefined {
    const found = casesOf(concept).flatMap((each) => {
      const { saturation, concept: supposed } = this.suppose(each);
      const context = saturation.context([supposed]);
      return this.#ontology.allows(saturation, context) ? new Set(namesIn(context, saturation.form)) : [];
    });
    return found.length > 0 ? [...found.reduce((a, b) => a.intersection(b))] : undefined;
  }

  /** Those of the named classes that are below the expression. */
  below(concept: Concept, classes: readonly Iri[]): readonly Iri[] {
    return conjunctsOf(concept).reduce((candidates, conjunct) => {
      if (candidates.length === 0) return candidates;
      if (conjunct.kind === 'class' || conjunct.kind === 'dataOnly' || madeFunctionalBy(conjunct))
        return candidates.filter((iri) => this.#includes(namedClass(iri), conjunct));
      return casesOf(not(conjunct)).reduce((left, each) => {
        const { saturation, concept: outside } = this.suppose(each, left);
        return left.filter(
          (iri) => !this.#ontology.allows(saturation, saturation.transient([saturation.form.named(iri), outside])),
        );
      }, candidates);
    }, classes);
  }

  /** `others` are further names that the individuals in question may have. */
  suppose(concept: Concept, others: Iterable<Iri> = [], extra: readonly HornAxiom[] = []): Supposition {
    const horn = new HornPart(this.#ontology.definitions);
    const supposed: HornAxiom = { kind: 'subClassOf', sub: namedClass(SUPPOSED), sup: horn.right(concept) };
    for (const cause of horn.leftOut) this.leftOut.add(cause);
    usesInConcept(concept, (iri) => this.names.add(iri));
    const module = this.#ontology
      .module([...this.names, ...others])
      .flatMap(({ axiom }) => (isAboutRoles(axiom) ? [] : axiom));
    // With the whole RBox, the automata are those that the stored types were derived with.
    const saturation = this.#ontology.saturate([...this.#ontology.rbox, ...module, ...extra, supposed], this.#kindOf);
    this.#noteCases(supposed, [...module, ...extra], saturation);
    let testsNeighbours = false;
    walk(
      supposed,
      (part, positive) =>
        (testsNeighbours ||=
          (!positive && (part.kind === 'hasValue' || (part.kind === 'some' && !isThing(part.filler)))) ||
          ('range' in part && looksAtValues(part.range))),
    );
    return { saturation, concept: saturation.form.named(SUPPOSED), testsNeighbours };
  }

  /** Doubts the answer if the names lead to such a constraint, which is not tried on supposed individuals. */
  noteConstraints(names: Iterable<Iri>, matters: (rule: IntegrityConstraint) => boolean): void {
    if (this.#ontology.constraints.length === 0) return;
    for (const { axiom, origin } of this.#ontology.module(names))
      if (isIntegrityConstraint(axiom) && matters(axiom))
        this.leftOut.add({ code: 'UNTRIED_CONSTRAINT', scope: 'question', culprit: origin });
  }

  #noteCases(supposed: HornAxiom, module: readonly HornAxiom[], { form }: Saturation): void {
    let hasValues = false;
    walk(supposed, (concept, positive) => {
      hasValues ||= 'range' in concept || ('role' in concept && this.#kindOf(concept.role.iri) === 'dataProperty');
      if (positive && (concept.kind === 'hasValue' || (concept.kind === 'some' && !isThing(concept.filler))))
        this.noteConstraints([concept.role.iri], ({ kind }) => kind === 'key' || concept.kind === 'hasValue');
      if (concept.kind === 'self' && !positive) {
        this.#requireSimple(concept.role);
      } else if (concept.kind === 'cardinality' && concept.bound === 'max') {
        if (form.chains.isComposite(form.roles.id(concept.role))) this.leftOut.add(NOT_COUNTABLE);
      }
    });
    if (!hasValues) return;
    for (const cause of new ValueCases([...module, supposed], form.roles, this.#kindOf)
      .doubts(this.#ontology.constraints.length + form.rules.length > 0)
      .values())
      this.leftOut.add(cause);
  }

  /** A loop that a chain makes by leaving an individual and coming back is not found. */
  #requireSimple(tested: Role): void {
    const { form } = this.#ontology.saturation;
    if (form.chains.isComposite(form.roles.id(tested))) this.leftOut.add(NOT_SIMPLE);
  }

  #entails(axiom: Axiom): boolean {
    switch (axiom.kind) {
      case 'subClassOf':
        return this.#includes(axiom.sub, axiom.sup);
      case 'equivalentClasses':
        return axiom.concepts.every((sub, at, all) => this.#includes(sub, all[(at + 1) % all.length]!));
      case 'disjointClasses':
        return pairsOf(axiom.concepts).every((pair) => this.#isEmpty(and(pair)));
      case 'disjointUnion':
        return (
          this.#entails({ kind: 'disjointClasses', concepts: axiom.concepts }) &&
          this.#entails({ kind: 'equivalentClasses', concepts: [or(axiom.concepts), namedClass(axiom.iri)] })
        );
      case 'subPropertyOf':
        return this.#implies([axiom.sub], axiom.sup);
      case 'propertyChain':
        return this.#implies(axiom.chain, axiom.sup);
      case 'equivalentProperties':
        return axiom.roles.every((sub, at, all) => this.#implies([sub], all[(at + 1) % all.length]!));
      case 'disjointProperties':
        return pairsOf(axiom.roles).every(([a, b]) => this.#areDisjoint(a, b));
      case 'characteristic':
        return this.#has(axiom.characteristic, axiom.role);
      case 'dataRange':
        return this.#includes(THING, { kind: 'dataOnly', property: axiom.property, range: axiom.range });
      case 'declaration':
      case 'ontology':
      case 'metadata':
        // They say nothing, so every model satisfies them.
        return true;
      default:
        throw new OntoliteError('UNSUPPORTED', 'Entailment cannot be decided for this kind of statement.');
    }
  }

  #isEmpty(concept: Concept, extra: readonly HornAxiom[] = []): boolean {
    return casesOf(concept).every((each) => {
      const { saturation, concept: supposed } = this.suppose(each, [], extra);
      return !this.#ontology.allows(saturation, saturation.context([supposed]));
    });
  }

  #includes(sub: Concept, sup: Concept): boolean {
    if (sub.kind === 'class' && sup.kind === 'class' && this.#kindOf(sub.iri) && this.#kindOf(sup.iri)) {
      const { saturation } = this.#ontology;
      const context = saturation.context([saturation.form.named(sub.iri)]);
      return context.has(saturation.form.named(sup.iri)) || !this.#ontology.allows(saturation, context);
    }
    if (sub.kind === 'or') return sub.operands.every((operand) => this.#includes(operand, sup));
    return conjunctsOf(sup).every((conjunct) => {
      const functional = madeFunctionalBy(conjunct);
      if (functional && this.#has('functional', functional)) return true;
      if (functional && isThing(sub)) return false;
      return this.#isEmpty(and([sub, not(conjunct)]));
    });
  }

  /** r₁ ∘ … ∘ rₙ ⊑ s holds if ∃r₁. … ∃rₙ.X ⊑ ∃s.X does, for a class X that nothing else mentions. */
  #implies(chain: readonly Role[], sup: Role): boolean {
    if (isTopProperty(sup.iri)) return true;
    const [sub] = chain;
    if (chain.some(({ iri }) => isTopProperty(iri))) this.leftOut.add(TOP_PROPERTY);
    if (chain.length === 1 && sub && this.#kindOf(sub.iri) !== 'objectProperty') {
      const { saturation } = this.#ontology;
      const { roles } = saturation.form;
      return saturation.rolesImpliedBy(roles.id(sub)).has(roles.id(sup)) || this.#isEmpty(some(sub));
    }
    return this.#includes(
      chain.reduceRight((filler, step) => some(step, filler), MARK),
      some(sup, MARK),
    );
  }

  /** Two roles are disjoint if a new role below both must be empty. */
  #areDisjoint(a: Role, b: Role): boolean {
    if (isTopProperty(a.iri) || isTopProperty(b.iri)) return this.#isEmpty(some(isTopProperty(a.iri) ? b : a));
    const below = [a, b].map((sup): HornAxiom => ({ kind: 'subPropertyOf', sub: SHARED, sup }));
    const holdValues = [a, b].some(({ iri }) => this.#kindOf(iri) === 'dataProperty');
    this.names.add(a.iri).add(b.iri);
    return this.#isEmpty(
      holdValues ? { kind: 'dataSome', property: SHARED.iri, range: ANY_VALUE } : some(SHARED),
      below,
    );
  }

  #has(characteristic: Characteristic, of: Role): boolean {
    switch (characteristic) {
      case 'functional': {
        const { roles } = this.#ontology.saturation.form;
        this.noteConstraints(
          [of.iri],
          (rule) => rule.kind === 'key' || (rule.kind === 'denial' && rule.body.comparisons.length > 0),
        );
        const two: Concept = { kind: 'cardinality', bound: 'min', count: 2, role: of, filler: THING };
        return roles.isFunctional(roles.id(of)) || this.#isEmpty(two);
      }
      case 'symmetric':
        return this.#implies([of], inverseOf(of));
      case 'transitive':
        return this.#implies([of, of], of);
      case 'asymmetric':
        return this.#areDisjoint(of, inverseOf(of));
      case 'reflexive':
        return this.#includes(THING, { kind: 'self', role: of });
      case 'irreflexive': {
        const { saturation } = this.#ontology;
        return !this.#ontology.allows(
          saturation,
          saturation.context([saturation.form.self(saturation.form.roles.id(of))]),
        );
      }
    }
  }
}
