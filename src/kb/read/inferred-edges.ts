import { memo } from '../../logic/collections.ts';
import { type Concept, conjunctsOf } from '../../logic/concepts.ts';
import { type Iri, OWL_THING } from '../../logic/terms.ts';
import type { Tbox } from '../../theory/tbox.ts';
import type { View } from '../state/session.ts';
import { type NamedClass, namedClassIn, relativesOf } from './hierarchy.ts';

type Told = ReadonlyMap<Iri, readonly Iri[]>;

const conjunctNames = (concept: Concept): Iri[] => conjunctsOf(concept).flatMap((one) => ('iri' in one ? one.iri : []));

const toldByTbox = new WeakMap<Tbox, Told>();

/** B is a told subsumer of A if A ⊑ B ⊓ … or A ≡ B ⊓ … is asserted, or A is a part of the disjoint union B. */
function toldSubsumers(tbox: Tbox): Told {
  const known = toldByTbox.get(tbox);
  if (known) return known;
  const told = new Map<Iri, Iri[]>();
  const tell = (sub: Concept, names: readonly Iri[]): void => {
    if (sub.kind === 'class') memo(told, sub.iri, (): Iri[] => []).push(...names);
  };
  for (const axiom of tbox.axioms) {
    if (axiom.kind === 'subClassOf') tell(axiom.sub, conjunctNames(axiom.sup));
    if (axiom.kind === 'disjointUnion') for (const part of axiom.concepts) tell(part, [axiom.iri]);
    if (axiom.kind === 'equivalentClasses') {
      const names = axiom.concepts.flatMap(conjunctNames);
      for (const concept of axiom.concepts) tell(concept, names);
    }
  }
  toldByTbox.set(tbox, told);
  return told;
}

/** The direct relatives of a class that it takes reasoning to find. */
export async function inferredRelatives(view: View, iri: Iri, relation: 'parents' | 'children'): Promise<NamedClass[]> {
  const [{ tbox }, [relatives]] = await Promise.all([view.theory(), relativesOf(view, [iri], relation)]);
  const told = toldSubsumers(tbox);
  const isInferred = (sub: Iri, sup: Iri): boolean => sup !== OWL_THING && !told.get(sub)?.includes(sup);
  return relatives!
    .filter((other) => (relation === 'parents' ? isInferred(iri, other) : isInferred(other, iri)))
    .map((other) => namedClassIn(view.snapshot.names, other));
}
