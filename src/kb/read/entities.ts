import { Entailment } from '../../abox/entailment.ts';
import { InMemoryKb } from '../../abox/in-memory-kb.ts';
import { runNow } from '../../abox/tasks.ts';
import type { Names } from '../../formats/common/document.ts';
import { printName } from '../../formats/text/names.ts';
import { namedClass, role, some } from '../../logic/concepts.ts';
import type { EntityKind } from '../../logic/statements.ts';
import { type Iri, OWL_NOTHING } from '../../logic/terms.ts';
import { namesUsedIn } from '../../logic/uses.ts';
import { lowest, namesIn } from '../../reasoner/taxonomy/taxonomy.ts';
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
    return skipped.length === 0 && this.theory.propertyCases.incompleteness(this.iri).length === 0;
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
    const question = new Entailment(new InMemoryKb(this.theory.ontology, []), this.theory.kindOf);
    return runNow(
      question.holds({ kind: 'characteristic', characteristic: 'functional', role: role(this.iri, inverse) }),
    );
  }

  inverses(): PropertyEntity[] {
    const { roles } = this.theory.ontology.saturation.form;
    const inversesAbove = (iri: Iri): Iri[] =>
      [
        ...[...roles.supers(roles.id(role(iri)))].map((id) => roles.role(id)),
        ...(this.theory.propertyCases.above(iri) || []),
      ]
        .filter(({ inverse }) => inverse)
        .map((sup) => sup.iri);
    return inversesAbove(this.iri)
      .filter((iri) => inversesAbove(iri).includes(this.iri))
      .sort()
      .map((iri) => this.#at(iri));
  }

  /** The most specific named classes that all its subjects, or all its objects, are in. */
  ends(inverse: boolean): NamedClass[] {
    if (this.kind === 'annotationProperty' || (inverse && this.kind === 'dataProperty')) return [];
    const { saturation } = this.theory.ontology;
    const { form } = saturation;
    const context = saturation.context([form.exists(form.roles.id(role(this.iri, inverse)))]);
    const tests = this.theory.propertyCases.testsFor(this.iri);
    const known = context.satisfiable && namesIn(context, form);
    const above = known && (tests?.namesAbove(some(role(this.iri, inverse)), known) ?? known);
    const candidates = above
      ? lowest(
          [...above].filter((iri) => this.theory.isClass(iri)),
          saturation,
        )
      : [OWL_NOTHING];
    const supers = new Map(
      candidates.map((iri) => [iri, (candidates.length > 1 && tests?.namesAbove(namedClass(iri), [])) || undefined]),
    );
    const isBelow = (sub: Iri, sup: Iri): boolean => !!supers.get(sub)?.has(sup);
    const classes = candidates.filter(
      (iri) => !candidates.some((other) => isBelow(other, iri) && !isBelow(iri, other)),
    );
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
