import { memo } from './collections.ts';
import { type Concept, role, type Role } from './concepts.ts';
import type { Axiom } from './statements.ts';
import type { Iri } from './terms.ts';

/** Lets the axioms that large ontologies are made of share their names, which would take most of the memory. */
export class Interner {
  readonly #classes = new Map<Iri, Concept & { readonly kind: 'class' }>();
  readonly #roles = new Map<Iri, Role>();

  axiom(axiom: Axiom): Axiom {
    switch (axiom.kind) {
      case 'subClassOf':
        return { kind: axiom.kind, sub: this.#concept(axiom.sub), sup: this.#concept(axiom.sup) };
      case 'equivalentClasses':
      case 'disjointClasses':
        return { kind: axiom.kind, concepts: axiom.concepts.map((concept) => this.#concept(concept)) };
      case 'subPropertyOf':
        return { kind: axiom.kind, sub: this.#role(axiom.sub), sup: this.#role(axiom.sup) };
      case 'declaration': {
        const { iri } = axiom.entity === 'class' ? this.#class(axiom.iri) : this.#role(role(axiom.iri));
        return { kind: axiom.kind, entity: axiom.entity, iri };
      }
      default:
        return axiom;
    }
  }

  #concept(concept: Concept): Concept {
    switch (concept.kind) {
      case 'class':
        return this.#class(concept.iri);
      case 'and':
      case 'or':
        return { kind: concept.kind, operands: concept.operands.map((operand) => this.#concept(operand)) };
      case 'some':
      case 'only':
        return { kind: concept.kind, role: this.#role(concept.role), filler: this.#concept(concept.filler) };
      default:
        return concept;
    }
  }

  #class(iri: Iri): Concept & { readonly kind: 'class' } {
    let concept = this.#classes.get(iri);
    if (!concept) this.#classes.set(iri, (concept = { kind: 'class', iri }));
    return concept;
  }

  #role({ iri, inverse }: Role): Role {
    const forward = memo(this.#roles, iri, () => role(iri));
    return inverse ? role(forward.iri, true) : forward;
  }
}
