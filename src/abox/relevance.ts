import { append, reachable } from '../logic/collections.ts';
import { type Iri, OWL_BOTTOM_DATA_PROPERTY, OWL_BOTTOM_OBJECT_PROPERTY, OWL_NOTHING } from '../logic/terms.ts';
import { type KindOf, namesUsedIn, usesInConcept } from '../logic/uses.ts';
import { type HornAxiom, type Part, walk } from '../reasoner/fragment/support.ts';

/** What a conclusion is about. */
export interface Needs {
  readonly names: ReadonlySet<Iri>;
  readonly kindOf: KindOf;
  /** It is asked of consistent facts and is no negation, so no constraint can help to show it. */
  readonly isPositive?: boolean;
  /** The properties among the names that it asks for only between two given terms. */
  readonly groundProperties?: ReadonlySet<Iri>;
  /** Whatever makes two individuals the same can then lead to it too. */
  readonly mayMerge?: boolean;
}

/** A name, or one of those below, which are no IRIs. */
type Topic = string;

/** Which datatypes unnamed values have. */
const DATATYPES: Topic = '(datatypes)';

const EQUALITY: Topic = '(equality)';

/** The property between named terms, to which an existential adds nothing. */
export const ground = (property: Iri): Topic => `(ground) ${property}`;

const CONTRADICTIONS = [OWL_NOTHING, OWL_BOTTOM_OBJECT_PROPERTY, OWL_BOTTOM_DATA_PROPERTY];

/** What the axiom can conclude something about. A constraint concludes owl:Nothing. */
function conclusionsOf(axiom: HornAxiom): Topic[] {
  if (axiom.kind === 'subPropertyOf' || axiom.kind === 'propertyChain') return [axiom.sup.iri, ground(axiom.sup.iri)];
  if (axiom.kind === 'dataRange') return [OWL_NOTHING, DATATYPES];
  if (axiom.kind === 'functional' || axiom.kind === 'key') return [OWL_NOTHING, EQUALITY];
  if (axiom.kind === 'rule') {
    const names = namesUsedIn({ ...axiom, body: [] });
    return names.length > 0 ? [...names, ...names.map(ground)] : [OWL_NOTHING, EQUALITY];
  }
  if (axiom.kind !== 'subClassOf') return [OWL_NOTHING];
  const topics: Topic[] = [];
  usesInConcept(axiom.sup, (iri) => topics.push(iri));
  walk(axiom, (concept, positive) => {
    if (!positive) return;
    if (['not', 'oneOf', 'hasValue', 'dataSome', 'dataOnly'].includes(concept.kind)) topics.push(OWL_NOTHING);
    if ('bound' in concept || concept.kind === 'oneOf') topics.push(OWL_NOTHING, EQUALITY);
    if (concept.kind === 'dataOnly') topics.push(DATATYPES);
    if (concept.kind === 'self' || concept.kind === 'hasValue') topics.push(ground(concept.role.iri));
  });
  return topics;
}

function premisesOf(axiom: HornAxiom, conclusion: Topic): Topic[] {
  if (axiom.kind === 'functional') return [axiom.role.iri];
  if (axiom.kind === 'subPropertyOf' && conclusion !== axiom.sup.iri) return [ground(axiom.sub.iri)];
  return namesUsedIn(axiom);
}

/** Of the parts, those that can lead to the conclusion or to a contradiction, and what they need in turn. */
export function leadingTo(needs: Needs, parts: readonly Part[]): { parts: Part[]; topics: Set<Topic> } {
  const byConclusion = new Map<Topic, Part[]>();
  for (const part of parts) for (const topic of conclusionsOf(part.axiom)) append(byConclusion, topic, part);
  const starts = [...needs.names].map((iri) => (needs.groundProperties?.has(iri) ? ground(iri) : iri));
  const topics = reachable(
    [...starts, ...(needs.mayMerge ? [EQUALITY] : []), ...(needs.isPositive ? [] : CONTRADICTIONS)],
    (topic) => [
      ...(byConclusion.get(topic) ?? []).flatMap(({ axiom }) => premisesOf(axiom, topic)),
      ...(needs.kindOf(topic) === 'dataProperty' ? [DATATYPES] : []),
    ],
  );
  const leading = new Set([...topics].flatMap((topic) => byConclusion.get(topic) ?? []));
  return { parts: parts.filter((part) => leading.has(part)), topics };
}
