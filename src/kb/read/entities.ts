import type { Names } from '../../formats/common/document.ts';
import { printName } from '../../formats/text/names.ts';
import { inverseOf, role } from '../../logic/concepts.ts';
import type { EntityKind } from '../../logic/statements.ts';
import { type Iri, OWL_NOTHING } from '../../logic/terms.ts';
import { namesUsedIn } from '../../logic/uses.ts';
import { lowest, namesIn } from '../../reasoner/taxonomy/taxonomy.ts';
import { TboxEntailment } from '../../reasoner/tbox-entailment.ts';
import { mayMissInclusions } from '../../rewriting/incompleteness.ts';
import type { Theory } from '../../theory/theory.ts';
import { type NamedClass, namedClassIn } from './hierarchy.ts';

/** A property, with its place in the hierarchy at the revision that it was read from. */
export class PropertyEntity {
  readonly iri: Iri;
  readonly theory: Theory;
  readonly names: Names;

  constructor(iri: Iri, theory: Theory, names: Names) {
    this.iri = iri;
    this.theory = theory;
    this.names = names;
  }

  get name(): string {
    return printName(this.iri, this.names);
  }

  get satisfiable(): boolean {
    return this.theory.propertyTaxonomy.isSatisfiable(this.iri);
  }

  get complete(): boolean {
    const { ontology } = this.theory;
    const skipped = ontology.skippedMoving([this.iri], !this.satisfiable);
    return skipped.length === 0 && !mayMissInclusions(ontology.saturation.form, this.iri);
  }

  equivalents(): PropertyEntity[] {
    return this.theory.propertyTaxonomy.equivalents(this.iri).map((iri) => this.#at(iri));
  }

  above(direct: boolean): PropertyEntity[] {
    return this.theory.propertyTaxonomy.relatives(this.iri, 'parents', direct).map((iri) => this.#at(iri));
  }

  below(direct: boolean): PropertyEntity[] {
    return this.theory.propertyTaxonomy.relatives(this.iri, 'children', direct).map((iri) => this.#at(iri));
  }

  #at(iri: Iri): PropertyEntity {
    return new PropertyEntity(iri, this.theory, this.names);
  }

  get kind(): EntityKind {
    return this.theory.kindOf(this.iri)!;
  }

  isFunctional(inverse: boolean): boolean {
    if (this.kind === 'annotationProperty' || (inverse && this.kind === 'dataProperty')) return false;
    const question = new TboxEntailment(this.theory.ontology, this.theory.kindOf);
    return question.entails({ kind: 'characteristic', characteristic: 'functional', role: role(this.iri, inverse) });
  }

  inverses(): PropertyEntity[] {
    const { roles } = this.theory.ontology.saturation.form;
    const inverse = roles.id(inverseOf(role(this.iri)));
    const equivalent = [...roles.supers(inverse)]
      .filter((sup) => roles.implies(sup, inverse))
      .map((id) => roles.role(id));
    return equivalent
      .filter((other) => !other.inverse)
      .map(({ iri }) => iri)
      .sort()
      .map((iri) => this.#at(iri));
  }

  /** The most specific named classes that all its subjects, or all its objects, are in. */
  ends(inverse: boolean): NamedClass[] {
    if (this.kind === 'annotationProperty' || (inverse && this.kind === 'dataProperty')) return [];
    const { saturation } = this.theory.ontology;
    const { form } = saturation;
    const context = saturation.context([form.exists(form.roles.id(role(this.iri, inverse)))]);
    const classes = context.satisfiable
      ? lowest(
          namesIn(context, form).filter((iri) => this.theory.isClass(iri)),
          saturation,
        )
      : [OWL_NOTHING];
    return classes.map((iri) => namedClassIn(this.names, iri));
  }

  /** The datatypes that it or a property above it has as its range. */
  datatypes(): Iri[] {
    const { parts, saturation } = this.theory.ontology;
    const { roles } = saturation.form;
    const isAbove = (other: Iri): boolean => roles.implies(roles.id(role(this.iri)), roles.id(role(other)));
    const ranges = parts.flatMap(({ axiom }) => (axiom.kind === 'dataRange' && isAbove(axiom.property) ? axiom : []));
    return [...new Set(ranges.flatMap((one) => namesUsedIn(one, (_, kind) => kind === 'datatype')))].sort();
  }
}
