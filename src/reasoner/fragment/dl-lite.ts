import { type Concept, isNothing, isThing } from '../../logic/concepts.ts';
import { looksAtValues } from './data-ranges.ts';
import type { HornAxiom } from './support.ts';

/** Whether one stored fact is enough to show that an individual is in the class. */
export function isBasic(concept: Concept): boolean {
  if (concept.kind === 'or') return concept.operands.every(isBasic);
  if (concept.kind === 'dataSome') return !looksAtValues(concept.range);
  return concept.kind === 'class' || (concept.kind === 'some' && isThing(concept.filler));
}

function isLiteRight(concept: Concept): boolean {
  if (concept.kind === 'and') return concept.operands.every(isLiteRight);
  if (concept.kind === 'some') return isLiteRight(concept.filler);
  return concept.kind === 'not' ? isBasic(concept.operand) : concept.kind !== 'or' && isBasic(concept);
}

/** Whether the axiom is in DL-Lite_A or OWL 2 QL, so that rewriting a query captures all that follows from it. */
export function isLite(axiom: HornAxiom): boolean {
  if (axiom.kind === 'disjointClasses') return axiom.concepts.every(isBasic);
  if (axiom.kind === 'dataRange') return !looksAtValues(axiom.range);
  if (axiom.kind !== 'subClassOf') return axiom.kind !== 'propertyChain' && axiom.kind !== 'rule';
  const { sub, sup } = axiom;
  if (sub.kind === 'self') return isNothing(sup);
  return sup.kind === 'self' ? isThing(sub) : isBasic(sub) && isLiteRight(sup);
}
