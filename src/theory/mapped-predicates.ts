import { memo } from '../logic/collections.ts';
import { FIRST_MAPPED } from '../logic/facts.ts';
import type { CheckedMapping, MappedFacts, TermMap } from '../logic/mappings.ts';
import type { Fact, Statement } from '../logic/statements.ts';
import { RDF_LANG_STRING, RDF_TYPE, XSD_STRING } from '../logic/terms.ts';
import { type Region, regionOf, regionsOf } from '../logic/values/datatypes.ts';
import { ValueSet } from '../logic/values/sets/value-set.ts';
import { naturalDatatype, naturalType } from './natural-types.ts';
import { type StoredPredicate, toPredicate, typicalFact } from './predicates.ts';

/** A mapping is kept among the axioms, as JSON. */
export interface StoredMapping {
  readonly id: number;
  readonly text: string;
  readonly mapping: CheckedMapping;
  /** Its facts have been copied, and its source is not read until they are copied again. */
  readonly isMaterialized: boolean;
}

/** The facts that mappings give one class, or one property with one kind of object. */
export interface MappedPredicate extends StoredPredicate {
  readonly mapped: readonly MappedFacts[];
}

export const isMappingText = (text: string): boolean => text.startsWith('{"');

export const storedMapping = (id: number, mapping: CheckedMapping, isMaterialized: boolean): StoredMapping => ({
  id,
  text: JSON.stringify({ mapping, isMaterialized }),
  mapping,
  isMaterialized,
});

export const parseMapping = (id: number, text: string): StoredMapping => ({
  ...(JSON.parse(text) as StoredMapping),
  id,
  text,
});

export const isLive = ({ mapping, isMaterialized }: StoredMapping): boolean =>
  !isMaterialized && mapping.database === undefined;

function regionsIn(map: TermMap, { types }: CheckedMapping): ReadonlySet<Region> | undefined {
  if (map.kind === 'constant') return map.term.kind === 'literal' ? new Set([regionOf(map.term)]) : undefined;
  if (map.language !== undefined) return regionsOf(RDF_LANG_STRING);
  const datatype =
    map.kind === 'column'
      ? naturalDatatype({ type: naturalType(types[map.column]!), datatype: map.datatype })
      : (map.datatype ?? XSD_STRING);
  return datatype === undefined ? undefined : regionsOf(datatype);
}

export function predicatesOf(mappings: readonly CheckedMapping[]): MappedPredicate[] {
  const predicates = new Map<string, StoredPredicate & { mapped: MappedFacts[] }>();
  for (const mapping of mappings)
    for (const { subject, predicate, object } of mapping.triples) {
      const type = predicate === RDF_TYPE && object.kind === 'constant' && object.term.value;
      const isValue = (object.kind === 'constant' ? object.term.kind : object.type) === 'literal';
      const [name, shape] = type ? [type, 'class'] : [predicate, isValue ? 'value' : 'individual'];
      const regions = isValue ? regionsIn(object, mapping) : undefined;
      const make = (): StoredPredicate & { mapped: MappedFacts[] } => ({
        ...toPredicate(FIRST_MAPPED + predicates.size, name, shape),
        values: regions && ValueSet.ofRegions(regions),
        mapped: [],
      });
      memo(predicates, `${shape} ${name} ${[...(regions ?? [])].join()}`, make).mapped.push({
        mapping,
        subject,
        object: type ? undefined : object,
      });
    }
  return [...predicates.values()];
}

/** For each fact that stands for a mapped predicate in the vocabulary, the id of a mapping behind it. */
export const standInMappings = new WeakMap<Statement, string>();

export function standInFor(predicate: MappedPredicate): Fact {
  const fact = typicalFact(predicate);
  standInMappings.set(fact, predicate.mapped[0]!.mapping.id);
  return fact;
}
