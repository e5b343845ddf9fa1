import { incomplete } from '../../logic/incompleteness.ts';
import { EQUIVALENT_CLASS, SUBCLASS_OF, SUBPROPERTY_OF } from '../../logic/sparql.ts';
import type { EntityKind } from '../../logic/statements.ts';
import { type Iri, OWL, RDF } from '../../logic/terms.ts';
import { mayMissInclusions } from '../../rewriting/incompleteness.ts';
import { classesUsedBy } from '../../theory/predicates.ts';
import type { Theory } from '../../theory/theory.ts';
import type { Tables } from '../core/tables.ts';
import type { Findings } from './facts.ts';
import { classGroups, equivalents, listed, subclassEdges } from './graphs.ts';

const CHAINS = incomplete('CHAIN_INCLUSION');

const PROPERTY_KINDS: Readonly<Record<Iri, EntityKind>> = {
  [`${OWL}ObjectProperty`]: 'objectProperty',
  [`${OWL}DatatypeProperty`]: 'dataProperty',
  [`${OWL}AnnotationProperty`]: 'annotationProperty',
};

/** Tables of the names and their inferred hierarchies, in the columns c0 and c1. */
export class Schema {
  readonly #tables: Tables;
  readonly #theory: Theory;
  readonly #findings: Findings;

  constructor(tables: Tables, theory: Theory, findings: Findings) {
    this.#tables = tables;
    this.#theory = theory;
    this.#findings = findings;
  }

  /** The names that are of one of the `SCHEMA_CLASSES`. */
  members(type: Iri): string {
    const { properties, kindOf } = this.#theory;
    const kind = PROPERTY_KINDS[type];
    if (!kind && type !== `${RDF}Property`) return this.#classes();
    this.#findings.usesSchema = true;
    return listed(
      this.#tables,
      properties.filter((iri) => !kind || kindOf(iri) === kind).map((iri) => [iri]),
      1,
    );
  }

  /** Edges whose transitive closure is one of the `SCHEMA_PREDICATES`. */
  edges(predicate: Iri): string {
    const tables = this.#tables;
    this.#findings.usesSchema = this.#findings.usesAllNames = true;
    if (predicate === SUBCLASS_OF) return subclassEdges(tables, this.#classes());
    if (predicate === EQUIVALENT_CLASS) return equivalents(tables, this.#classes());

    const { properties, propertyTaxonomy: taxonomy, ontology, kindOf } = this.#theory;
    if (properties.some((iri) => mayMissInclusions(ontology.saturation.form, iri)))
      this.#findings.incompleteness.add(CHAINS);
    const pairs = properties.flatMap((iri) => {
      const isEmpty = !taxonomy.isSatisfiable(iri);
      const above = predicate !== SUBPROPERTY_OF ? [] : isEmpty ? properties : taxonomy.relatives(iri, 'parents', true);
      const others = [...taxonomy.equivalents(iri), ...above].filter(
        (other) => !isEmpty || kindOf(other) === kindOf(iri),
      );
      return [iri, ...others].map((other) => [iri, other]);
    });
    return listed(tables, pairs, 2);
  }

  #classes(): string {
    this.#findings.usesSchema = true;
    return classGroups(this.#tables, classesUsedBy(this.#theory.predicates.values()));
  }
}
