import { isPlain } from '../../formats/rdf/graph.ts';
import { readPassage } from '../../formats/rdf/passages.ts';
import type { Triple } from '../../formats/rdf/triples.ts';
import { curie, isClassName, KNOWN_TERMS, STATEMENT } from '../../formats/rdf/vocabulary.ts';
import { memo } from '../../logic/collections.ts';
import type { Incompleteness } from '../../logic/incompleteness.ts';
import type { Axiom } from '../../logic/statements.ts';
import { type Iri, RDF_TYPE } from '../../logic/terms.ts';
import type { KindOf } from '../../logic/uses.ts';

/** What some unrecognized triples could change, if they were understood. */
export interface Reach {
  readonly scope: Incompleteness['scope'];
  /** The classes and properties that they are about. */
  readonly names: readonly Iri[];
  /**
   * `facts` could only give instances to those names, and `inclusion` could also put something below them. Anything
   * else could say whatever an axiom can.
   */
  readonly says: 'facts' | 'inclusion' | 'anything';
  /** The name that an inclusion puts below a reserved term. */
  readonly below?: Iri;
  /** The reserved term that an inclusion puts below a name. */
  readonly reserved?: Iri;
  /** Of a sub-property of a reserved one, whose facts would be axioms. It changes nothing while it has none. */
  readonly property?: Iri;
}

/** However they are spelled, these name individuals, or speak of everything. */
const UNBOUNDED =
  /same|different|distinct|individual|oneof|hasvalue|import|thing$|resource$|topobject|topdata|^imp$|^body$|^head$/i;
const MERGING = /cardinality|functional|haskey/i;

const isOwn = isClassName;
const localName = (iri: Iri): string => iri.replace(/^.*[#/]/, '');

/** Whether the triple has the shape of a fact, whatever its object is. */
const isFactLike = (triple: Triple): boolean =>
  isPlain(triple) ||
  (triple.predicate === RDF_TYPE && triple.object.kind !== 'iri') ||
  curie(triple.predicate) === 'rdf:reifies';

/** Of an axiom between a name and a reserved term such as rdfs:Class, or between two such terms. */
function ofReserved({ subject, predicate, object }: Triple): Reach | undefined {
  const [verb, sub, sup] = [curie(predicate), subject.value, object.value];
  if (subject.kind !== 'iri' || object.kind !== 'iri' || (isOwn(sub) && isOwn(sup))) return undefined;
  if (/thing$|resource$/i.test(sub) || (/thing$|resource$/i.test(sup) && verb.startsWith('owl:'))) return undefined;
  const inclusion = { scope: 'connected', says: 'inclusion' } as const;
  const [own, reserved] = isOwn(sub) ? [sub, sup] : [sup, sub];
  switch (verb) {
    case 'rdfs:domain':
    case 'rdfs:range':
      return { ...inclusion, names: [sup] };
    case 'rdfs:subClassOf':
      return isOwn(sup) ? { ...inclusion, names: [sup], reserved } : { ...inclusion, names: [sup], below: sub };
    case 'owl:equivalentClass':
      return { ...inclusion, names: [sub, sup], reserved };
    case 'rdfs:subPropertyOf':
    case 'owl:equivalentProperty': {
      const givesAxioms =
        isOwn(own) && (own === sub || verb === 'owl:equivalentProperty') && KNOWN_TERMS.includes(curie(reserved));
      return {
        ...inclusion,
        names: verb === 'rdfs:subPropertyOf' ? [sup] : [sub, sup],
        ...(givesAxioms && { property: own }),
      };
    }
    default:
      return undefined;
  }
}

function find(passage: string): Reach {
  const triples = readPassage(passage);
  const lines = passage.split('\n').filter((line) => line.trim() !== '');
  if (triples.length < lines.length || lines.length === 0) return { scope: 'everything', names: [], says: 'anything' };
  if (triples.every(isFactLike)) {
    const nameOf = ({ predicate, object }: Triple): Iri[] =>
      predicate !== RDF_TYPE ? [predicate] : object.kind === 'iri' ? [object.value] : [];
    return { scope: 'connected', names: triples.flatMap(nameOf), says: 'facts' };
  }
  const reserved = triples.length === 1 && ofReserved(triples[0]!);
  if (reserved) return reserved;
  const iris = triples.flatMap(({ subject, predicate, object }) => [
    predicate,
    ...[subject, object].filter(({ kind }) => kind === 'iri').map(({ value }) => value),
  ]);
  const terms = iris.filter((iri) => !isOwn(iri) || curie(iri) === 'owl:Thing');
  const has = (pattern: RegExp): boolean => terms.some((iri) => pattern.test(localName(iri)));
  const scope = has(UNBOUNDED) || terms.includes(STATEMENT) ? 'everything' : has(MERGING) ? 'merging' : 'connected';
  return { scope, names: iris.filter(isOwn), says: 'anything' };
}

const REACHES = new WeakMap<Axiom, Reach>();

export const reachOf = (axiom: Axiom & { kind: 'unrecognized' }): Reach =>
  memo(REACHES, axiom, () => find(axiom.triples));

/** Facts show what a property holds, so one whose kind is open has none. */
export function scopeOf(axiom: Axiom & { kind: 'unrecognized' }, kindOf: KindOf): Incompleteness['scope'] {
  const { scope, property } = reachOf(axiom);
  const mayHaveFacts =
    property !== undefined && ((kindOf(property) ?? 'property') !== 'property' || kindOf.isMixed?.(property));
  return mayHaveFacts ? 'everything' : scope;
}
