import { memo } from '../logic/collections.ts';
import { THING } from '../logic/concepts.ts';
import { individualsOf } from '../logic/individuals.ts';
import { type Axiom, subClassOf } from '../logic/statements.ts';
import { type Individual, termFromKey } from '../logic/terms.ts';
import type { SliceOptions } from '../reasoner/cases/cases.ts';
import type { Ontology } from '../reasoner/ontology.ts';
import { hasReturningChain } from '../rewriting/incompleteness.ts';

interface CasesOfFacts extends SliceOptions {
  readonly unlisted: readonly string[];
}

const known = new WeakMap<Ontology, CasesOfFacts>();

export const chainsIn = ({ parts }: Ontology): Set<Axiom> =>
  new Set(parts.filter(({ axiom }) => axiom.kind === 'propertyChain').map(({ origin }) => origin));

/**
 * What the facts need reasoning by cases for, besides the axioms beyond saturation: the edges of a chain that leads to
 * an unnamed individual and back, and a row for each individual that only such axioms name.
 */
export const casesOfFacts = (ontology: Ontology): CasesOfFacts =>
  memo(known, ontology, () => {
    const named = new Set([...ontology.cases.beyond.keys()].flatMap(individualsOf));
    const unlisted = [...named].filter((key) => !ontology.saturation.form.nominals.has(key)).sort();
    const individuals = unlisted.map((key) => termFromKey(key) as Individual);
    return {
      unlisted,
      supposed: unlisted.length > 0 ? [subClassOf({ kind: 'oneOf', individuals }, THING)] : [],
      doubted: hasReturningChain(ontology) ? chainsIn(ontology) : new Set(),
    };
  });
