import { append } from '../../logic/collections.ts';
import { and, type Concept, inverseOf, namedClass, not, or, role, type Role, some } from '../../logic/concepts.ts';
import { type Axiom, classFact, propertyFact, subClassOf } from '../../logic/statements.ts';
import { type Iri, named, type NamedIndividual, RDFS, XSD } from '../../logic/terms.ts';
import type { Annotation } from '../owl/annotations.ts';
import { chainOf, characteristicOf } from '../owl/axioms.ts';
import { tripleOf } from '../owl/collector.ts';
import { detach } from '../rdf/triples.ts';
import { type Clause, unescape } from './clauses.ts';
import type { Notes } from './notes.ts';

const FLAGS: ReadonlyMap<string, string> = new Map([
  ['is_transitive', 'Transitive'],
  ['is_symmetric', 'Symmetric'],
  ['is_asymmetric', 'Asymmetric'],
  ['is_reflexive', 'Reflexive'],
  ['is_irreflexive', 'Irreflexive'],
  ['is_functional', 'Functional'],
  ['is_inverse_functional', 'InverseFunctional'],
]);

const BOUNDS = [
  ['cardinality', 'exactly'],
  ['minCardinality', 'min'],
  ['maxCardinality', 'max'],
] as const;

const RESTRICTING = /^(?:cardinality|m(?:in|ax)Cardinality|all_some|all_only)$/;
const GCI = /^gci_(?:relation|filler)$/;
const LOGICAL = new RegExp(`${RESTRICTING.source}|${GCI.source}`);

const qualifier = ({ qualifiers }: Clause, name: string): string | undefined =>
  qualifiers.find(([key]) => key === name)?.[1];

/** A copy that can wait for the end of the document without keeping its chunk of text alive. */
const held = (clause: Clause): Clause => ({ ...clause, tag: detach(clause.tag), value: detach(clause.value) });

/** The OBO-to-OWL mapping of Term, Typedef and Instance stanzas. Clauses that name a relation wait for the Typedefs. */
export class Stanzas {
  readonly #notes: Notes;
  readonly #typedefs = new Map<string, Clause[]>();
  readonly #waiting: (() => void)[] = [];
  /** By term. Several stanzas may describe one. */
  readonly #operands = { intersection_of: new Map<Iri, Clause[]>(), union_of: new Map<Iri, Clause[]>() };
  readonly #logical = new Set<Iri>();
  readonly #metadataTags = new Set<Iri>();
  readonly #classLevel = new Set<Iri>();

  constructor(notes: Notes) {
    this.#notes = notes;
  }

  term(id: string, clauses: readonly Clause[]): void {
    const notes = this.#notes;
    const name = notes.ids.name(id);
    const term = namedClass(name.value);
    notes.collector.declare('class', name.value);
    for (const clause of clauses) {
      const { tag } = clause;
      if (tag === 'intersection_of' || tag === 'union_of') append(this.#operands[tag], name.value, held(clause));
      else if (tag === 'relationship' || tag === 'property_value' || qualifier(clause, 'gci_relation') !== undefined) {
        this.#later(clause, (same) => this.#termClause(name, term, same));
      } else this.#termClause(name, term, clause);
    }
  }

  typedef(id: string, clauses: readonly Clause[]): void {
    this.#typedefs.set(detach(id), [...(this.#typedefs.get(id) ?? []), ...clauses.map(held)]);
  }

  instance(id: string, clauses: readonly Clause[]): void {
    const notes = this.#notes;
    const name = notes.ids.name(id);
    notes.collector.declare('individual', name.value);
    for (const clause of clauses) {
      if (clause.tag === 'instance_of') {
        notes.collector.add(classFact(this.#class(clause), name), notes.qualifiers(clause.qualifiers));
      } else if (clause.tag === 'relationship' || clause.tag === 'property_value') {
        this.#later(clause, (same) => this.#instanceValue(name, same));
      } else notes.collector.annotate(name, notes.of(clause));
    }
  }

  #later(clause: Clause, read: (clause: Clause) => void): void {
    const copy = held(clause);
    this.#waiting.push(() => read(copy));
  }

  finish(): void {
    const notes = this.#notes;
    for (const [id, clauses] of this.#typedefs) this.#declareRelation(id, clauses);
    for (const [id, clauses] of this.#typedefs) {
      for (const clause of clauses) this.#typedefClause(named(notes.ids.relation(id)), clause);
    }
    for (const read of this.#waiting) read();
    for (const [tag, operands] of Object.entries(this.#operands)) {
      for (const [iri, clauses] of operands) this.#definition(tag, iri, clauses);
    }
  }

  #class(clause: Clause): Concept {
    return namedClass(this.#notes.ids.name(this.#notes.value(clause).words(1)[0]!).value);
  }

  #role(id: string): Role {
    const iri = this.#notes.ids.relation(id);
    this.#notes.collector.knownProperties.add(iri);
    return role(iri);
  }

  /** The qualifiers that are not part of the axiom. */
  #remarks({ qualifiers }: Clause, used: RegExp): readonly Annotation[] {
    return this.#notes.qualifiers(qualifiers.length > 0 ? qualifiers.filter(([name]) => !used.test(name)) : qualifiers);
  }

  #restriction(relation: string, id: string, clause?: Clause): Concept {
    const [role, name] = [this.#role(relation), this.#notes.ids.name(id)];
    const filler = namedClass(name.value);
    const parts = clause?.qualifiers.length ? this.#qualified(role, filler, clause) : [];
    if (parts.length > 0) return and(parts);
    return this.#classLevel.has(role.iri) ? { kind: 'hasValue', role, value: name } : some(role, filler);
  }

  #qualified(role: Role, filler: Concept, clause: Clause): Concept[] {
    const parts = BOUNDS.flatMap(([name, bound]): Concept | [] => {
      const digits = qualifier(clause, name);
      if (digits === undefined) return [];
      if (!/^\d{1,15}$/.test(digits)) throw this.#notes.terms.error(`${name} needs a whole number`, clause);
      const count = Number(digits);
      if (count === 0 && bound !== 'min') return { kind: 'only', role, filler: not(filler) };
      return { kind: 'cardinality', bound, count, role, filler };
    });
    const [isSome, isOnly] = ['all_some', 'all_only'].map((tag) =>
      this.#notes.flag({ ...clause, tag, value: qualifier(clause, tag) ?? 'false' }),
    );
    if (isSome) parts.push(some(role, filler));
    if (isOnly) parts.push({ kind: 'only', role, filler });
    return parts;
  }

  /** With GCI qualifiers, a clause is about only those of the term's instances that have that relation. */
  #subject(term: Concept, clause: Clause): Concept {
    if (clause.qualifiers.length === 0) return term;
    const [relation, filler] = [qualifier(clause, 'gci_relation'), qualifier(clause, 'gci_filler')];
    if (relation && filler) return and([term, this.#restriction(relation, filler)]);
    if (relation || filler) throw this.#notes.terms.error('gci_relation and gci_filler go together', clause);
    return term;
  }

  #termClause(name: NamedIndividual, term: Concept, clause: Clause): void {
    const notes = this.#notes;
    const { collector } = notes;
    switch (clause.tag) {
      case 'is_a':
        return collector.add(subClassOf(this.#subject(term, clause), this.#class(clause)), this.#remarks(clause, GCI));
      case 'equivalent_to':
      case 'disjoint_from': {
        const kind = clause.tag === 'equivalent_to' ? 'equivalentClasses' : 'disjointClasses';
        const concepts = [this.#subject(term, clause), this.#class(clause)];
        return collector.add({ kind, concepts }, this.#remarks(clause, GCI));
      }
      case 'relationship': {
        const [relation = '', filler = ''] = notes.value(clause).words(2);
        if (this.#metadataTags.has(notes.ids.relation(relation))) return this.#annotateWithValue(name, clause);
        const axiom = subClassOf(this.#subject(term, clause), this.#restriction(relation, filler, clause));
        return collector.add(axiom, this.#remarks(clause, LOGICAL));
      }
      case 'property_value':
        return this.#annotateWithValue(name, clause);
      default:
        return collector.annotate(name, notes.of(clause));
    }
  }

  #definition(tag: string, iri: Iri, clauses: readonly Clause[]): void {
    const notes = this.#notes;
    const operands = clauses.map((clause) => {
      if (qualifier(clause, 'gci_relation')) throw notes.terms.error(`${tag} takes no gci_relation`, clause);
      const [first = '', second] = notes.value(clause).words(1, 2);
      return second === undefined ? this.#class(clause) : this.#restriction(first, second, clause);
    });
    const concepts = [namedClass(iri), tag === 'union_of' ? or(operands) : and(operands)];
    const annotations = clauses.flatMap((clause) => this.#remarks(clause, RESTRICTING));
    notes.collector.add({ kind: 'equivalentClasses', concepts }, annotations);
  }

  /** As a fact of a logical relation, it would make the term an individual in that relation's domain. */
  #annotateWithValue(name: NamedIndividual, clause: Clause): void {
    const { collector } = this.#notes;
    const annotation = this.#notes.propertyValue(clause);
    const { property, value, annotations } = annotation;
    if (!this.#logical.has(property)) return collector.annotate(name, annotation);
    collector.keep(tripleOf(name, property, value), annotations);
    this.#notes.warn(`<${property}> is a relation, so annotations with it are kept, but queries do not see them.`);
  }

  #instanceValue(name: NamedIndividual, clause: Clause): void {
    const { collector } = this.#notes;
    const annotation = this.#notes.propertyValue(clause);
    const { property, value, annotations } = annotation;
    const isLogical = clause.tag === 'relationship' ? !this.#metadataTags.has(property) : this.#logical.has(property);
    if (!isLogical) return collector.annotate(name, annotation);
    if (value.kind === 'opaque') throw value.fault;
    collector.knownProperties.add(property);
    collector.add(propertyFact(property, name, value), annotations);
  }

  #declareRelation(id: string, clauses: readonly Clause[]): void {
    const notes = this.#notes;
    const withTag = (name: string): Clause[] => clauses.filter(({ tag }) => tag === name);
    const isShorthand = notes.ids.defineShorthand(
      id,
      withTag('xref').map((clause) => notes.value(clause).xref().id),
    );
    const iri = notes.ids.relation(id);
    if (isShorthand) notes.collector.annotate(named(iri), notes.note('shorthand', id));
    const isMetadata = withTag('is_metadata_tag').some((clause) => notes.flag(clause));
    (isMetadata ? this.#metadataTags : this.#logical).add(iri);
    if (withTag('is_class_level').some((clause) => notes.flag(clause))) this.#classLevel.add(iri);
    const holdsValues = withTag('range').some(({ value }) => notes.ids.name(unescape(value)).value.startsWith(XSD));
    notes.collector.declare(isMetadata ? 'annotationProperty' : holdsValues ? 'dataProperty' : 'objectProperty', iri);
  }

  #typedefClause(name: NamedIndividual, clause: Clause): void {
    const notes = this.#notes;
    const { collector } = notes;
    const { tag } = clause;
    if (tag === 'relationship' || tag === 'property_value') return this.#annotateWithValue(name, clause);
    const annotations = notes.qualifiers(clause.qualifiers);
    const isMetadata = this.#metadataTags.has(name.value);
    if (isMetadata && (tag === 'domain' || tag === 'range')) {
      const target = notes.ids.name(notes.value(clause).words(1)[0]!);
      return collector.keep(tripleOf(name, RDFS + tag, target), annotations);
    }
    const axiom = isMetadata && tag !== 'is_a' ? undefined : this.#relationAxiom(role(name.value), clause);
    if (axiom) collector.add(axiom, annotations);
    const isPartial = tag === 'equivalent_to_chain' || tag === 'intersection_of' || tag === 'union_of';
    if (isPartial) notes.warnUnapplied(`one direction of a Typedef's ${tag}`);
    if (!axiom || isPartial) collector.annotate(name, notes.of(clause, isPartial || undefined));
  }

  #relationAxiom(self: Role, clause: Clause): Axiom | undefined {
    const value = this.#notes.value(clause);
    const other = (): Role => this.#role(value.words(1)[0]!);
    switch (clause.tag) {
      case 'is_a':
      case 'intersection_of':
        return chainOf([self], other());
      case 'union_of':
        return chainOf([other()], self);
      case 'transitive_over':
        return chainOf([self, other()], self);
      case 'holds_over_chain':
      case 'equivalent_to_chain':
        return chainOf(
          value.words(2, Infinity).map((id) => this.#role(id)),
          self,
        );
      case 'equivalent_to':
        return { kind: 'equivalentProperties', roles: [self, other()] };
      case 'inverse_of':
        return { kind: 'equivalentProperties', roles: [self, inverseOf(other())] };
      case 'disjoint_from':
        return { kind: 'disjointProperties', roles: [self, other()] };
      case 'domain':
        return subClassOf(some(self), this.#class(clause));
      case 'range': {
        const iri = this.#notes.ids.name(value.words(1)[0]!).value;
        if (iri.startsWith(XSD)) return { kind: 'dataRange', property: self.iri, range: { kind: 'datatype', iri } };
        return subClassOf(some(inverseOf(self)), namedClass(iri));
      }
      default: {
        const word = FLAGS.get(clause.tag);
        return word && this.#notes.flag(clause) ? characteristicOf(word, self) : undefined;
      }
    }
  }
}
