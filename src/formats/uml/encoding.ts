import { memo, reachable } from '../../logic/collections.ts';
import { ANY_VALUE, type Concept, isThing, namedClass, type Role, some, THING } from '../../logic/concepts.ts';
import { OntoliteError } from '../../logic/errors.ts';
import { type Axiom, subClassOf } from '../../logic/statements.ts';
import { type Iri, OWL_THING } from '../../logic/terms.ts';
import type { KindOf } from '../../logic/uses.ts';
import type { Names, ReadOptions } from '../common/document.ts';
import { namesOf, resolveLabel } from '../text/labels.ts';
import { type Diagram, type Multiplicity, THING_BOX } from './diagram.ts';
import type { Line } from './line.ts';

/** The axioms of a diagram so far, and what its names stand for. */
export class Encoding {
  readonly axioms: Axiom[] = [];
  readonly diagram: Diagram;
  readonly kindOf: KindOf;
  readonly #names: Names;
  readonly #parents = new Map<string, Set<string>>();

  constructor(diagram: Diagram, options: ReadOptions) {
    this.diagram = diagram;
    this.kindOf = options.kindOf;
    this.#names = namesOf(options);
  }

  iri(name: string, at: Line): Iri {
    if (name === THING_BOX) return OWL_THING;
    try {
      const term = resolveLabel(name, this.#names);
      if (term.kind === 'iri') return term.value;
    } catch (error) {
      throw error instanceof OntoliteError ? at.error(error.message) : error;
    }
    throw at.error('A blank node cannot be a class or a property.');
  }

  class(name: string, at: Line): Concept {
    const kind = this.diagram.boxes.get(name)?.kind;
    if (kind === 'enum') throw at.error(`${name} is an enumeration, which can only be the type of an attribute.`);
    return namedClass(this.iri(name, at));
  }

  include(sub: Concept, sup: Concept): void {
    if (!isThing(sup)) this.axioms.push(subClassOf(sub, sup));
  }

  specialise(child: string, parent: string, at: Line): void {
    this.axioms.push(subClassOf(this.class(child, at), this.class(parent, at)));
    memo(this.#parents, child, () => new Set()).add(parent);
  }

  /** The one of the boxes that all the others specialise. */
  mostGeneral(boxes: readonly string[]): string | undefined {
    const above = boxes.map((box) => reachable([box, THING_BOX], (child) => this.#parents.get(child)));
    return boxes.find((box) => above.every((ancestors) => ancestors.has(box)));
  }

  functional(role: Role): void {
    this.axioms.push({ kind: 'characteristic', characteristic: 'functional', role });
  }

  /**
   * C ⊑ ≥min r and C ⊑ ≤max r, each as an axiom of its own so that what is skipped is no more than it must be. The
   * caller says with `isFunctional` that `funct r` stands for a maximum of one.
   */
  bound(owner: Concept, role: Role, { min, max }: Multiplicity, isFunctional: boolean, holdsValues = false): void {
    const counted = (bound: 'min' | 'max', count: number): Concept =>
      holdsValues
        ? { kind: 'dataCardinality', bound, count, property: role.iri, range: ANY_VALUE }
        : { kind: 'cardinality', bound, count, role, filler: THING };
    if (min > 0) this.include(owner, min === 1 ? some(role) : counted('min', min));
    if (max === 1 && isFunctional) this.functional(role);
    else if (max < Infinity) this.include(owner, counted('max', max));
  }
}
