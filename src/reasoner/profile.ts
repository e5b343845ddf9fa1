import { isAnyValue, isNothing, isThing } from '../logic/concepts.ts';
import { type HornAxiom, isIntegrityConstraint, walk } from './fragment/support.ts';
import type { Ontology } from './ontology.ts';

export type Logic =
  | 'RDFS'
  | 'DL_LITE_CORE'
  | 'DL_LITE_F'
  | 'DL_LITE_R'
  | 'DL_LITE_A'
  | 'OWL_2_QL'
  | 'OWL_2_EL'
  | 'ELHI'
  | 'HORN_SRIQ'
  | 'OWL_2_DL';

type Feature = 'existential' | 'negation' | 'functionality' | 'roleInclusion' | 'inverse' | 'attribute' | 'ql';

function featuresOf(axiom: HornAxiom, features: Set<Feature>): void {
  if (axiom.kind === 'functional') features.add('functionality');
  else if (isIntegrityConstraint(axiom)) features.add('functionality').add('attribute');
  else if (axiom.kind === 'dataRange') features.add('attribute');
  else if (axiom.kind === 'disjointClasses') features.add('negation');
  else if (axiom.kind === 'disjointProperties') features.add('negation').add('roleInclusion');
  else if (axiom.kind === 'subPropertyOf') {
    features.add('roleInclusion');
    if (axiom.sub.inverse !== axiom.sup.inverse) features.add('inverse');
  } else if (axiom.kind === 'subClassOf' && isThing(axiom.sub)) features.add('ql');
  walk(axiom, (concept, positive) => {
    if (concept.kind === 'self') features.add('ql');
    else if (concept.kind === 'not' || isNothing(concept)) features.add('negation');
    else if (concept.kind === 'dataSome') features.add(positive || isAnyValue(concept.range) ? 'attribute' : 'ql');
    if (positive && (concept.kind === 'some' || concept.kind === 'dataSome')) features.add('existential');
    // A qualified existential is short for an unqualified one on a sub-role.
    if (positive && concept.kind === 'some' && !isThing(concept.filler)) features.add('roleInclusion');
  });
}

/** OWL 2 EL has no inverses other than those hidden in ranges, and only attributes may be functional. */
function isEl(axiom: HornAxiom, { kindOf }: Ontology): boolean {
  if (axiom.kind === 'disjointProperties' || axiom.kind === 'rule') return false;
  if (axiom.kind === 'functional') return kindOf(axiom.role.iri) === 'dataProperty';
  if (axiom.kind === 'subPropertyOf') return axiom.sub.inverse === axiom.sup.inverse;
  if (axiom.kind === 'propertyChain') return axiom.chain.every(({ inverse }) => inverse === axiom.sup.inverse);
  const range = axiom.kind === 'subClassOf' && axiom.sub.kind === 'some' && isThing(axiom.sub.filler) && axiom.sub;
  let fits = true;
  walk(axiom, (concept) => {
    const looksBack =
      concept.kind === 'only' || concept.kind === 'dataOnly' || ('role' in concept && concept.role.inverse);
    if (looksBack && concept !== range) fits = false;
  });
  return fits;
}

/** The smallest of the logics that has all the axioms in use. */
export function logicOf(ontology: Ontology): Logic {
  const { parts, isLite } = ontology;
  if ([...ontology.cases.beyond.values()].flat().some(({ isTolerated }) => !isTolerated)) return 'OWL_2_DL';
  if (!isLite && ontology.saturation.form.counts) return 'HORN_SRIQ';
  if (!isLite) return parts.every(({ axiom }) => isEl(axiom, ontology)) ? 'OWL_2_EL' : 'ELHI';
  const features = new Set<Feature>();
  for (const { axiom } of parts) featuresOf(axiom, features);
  const within = (...allowed: Feature[]): boolean => features.isSubsetOf(new Set(allowed));
  if (within('roleInclusion', 'attribute')) return 'RDFS';
  if (within('existential', 'negation')) return 'DL_LITE_CORE';
  if (within('existential', 'negation', 'functionality')) return 'DL_LITE_F';
  if (within('existential', 'negation', 'roleInclusion', 'inverse')) return 'DL_LITE_R';
  return features.has('ql') && !features.has('functionality') ? 'OWL_2_QL' : 'DL_LITE_A';
}
