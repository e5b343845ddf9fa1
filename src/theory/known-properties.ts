import type { KnownProperties } from '../formats/common/document.ts';
import { type Concept, type DataRange, namedClass, role, THING } from '../logic/concepts.ts';
import { subClassOf } from '../logic/statements.ts';
import { type Iri, RDFS_LITERAL } from '../logic/terms.ts';
import { TboxEntailment } from '../reasoner/tbox-entailment.ts';
import type { Theory } from './theory.ts';

const datatypesIn = (range: DataRange): Iri[] =>
  range.kind === 'dataAnd' ? range.operands.flatMap(datatypesIn) : range.kind === 'datatype' ? [range.iri] : [];

/** What a reader needs to type the cells of a table. Nothing is worked out until it asks. */
export const knownProperties = (theory: Theory): KnownProperties => ({
  all: () => theory.properties,
  datatypesOf(property, subjects) {
    const { ontology, kindOf } = theory;
    if (kindOf(property) !== 'dataProperty') return [];
    const { roles } = ontology.saturation.form;
    const isAbove = (other: Iri): boolean => roles.implies(roles.id(role(property)), roles.id(role(other)));
    const covers = (concept: Concept): boolean =>
      new TboxEntailment(ontology, kindOf).entails(subClassOf(subjects ? namedClass(subjects) : THING, concept));
    const ranges = ontology.parts.flatMap(({ axiom }) => {
      if (axiom.kind === 'dataRange') return isAbove(axiom.property) ? axiom.range : [];
      if (axiom.kind !== 'subClassOf' || axiom.sup.kind !== 'dataOnly') return [];
      return isAbove(axiom.sup.property) && covers(axiom.sub) ? axiom.sup.range : [];
    });
    return [...new Set(ranges.flatMap(datatypesIn))].filter((iri) => iri !== RDFS_LITERAL);
  },
});
