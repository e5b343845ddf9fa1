import type { CheckedMapping } from '../logic/mappings.ts';
import { storedMapping, type StoredMapping } from './mapped-predicates.ts';

export interface MappingEdit {
  /** Each replaces the one with its id. */
  readonly asserted?: readonly CheckedMapping[];
  readonly retracted?: readonly string[];
  /** Whether all of them are materialized afterwards, or none. Undefined leaves each as it is. */
  readonly materialized?: boolean | undefined;
}

/** The mappings after an edit, and the rows that change. */
export interface MappingPlan {
  readonly all: readonly StoredMapping[];
  readonly added: readonly StoredMapping[];
  readonly removed: readonly StoredMapping[];
  /** Those that only become materialized, or live again. */
  readonly rewritten: readonly StoredMapping[];
  /** The row ids of those that the edit asserts, new or not. */
  readonly asserted: readonly number[];
  readonly absent: readonly string[];
}

export function planMappings(
  before: readonly StoredMapping[],
  { asserted = [], retracted = [], materialized }: MappingEdit,
  lastId: number,
): MappingPlan {
  const byId = new Map(before.map((stored) => [stored.mapping.id, stored]));
  const removed = new Set(retracted.flatMap((id) => byId.get(id) ?? []));
  const added: StoredMapping[] = [];
  const ids = asserted.map((mapping) => {
    const old = byId.get(mapping.id);
    if (old && JSON.stringify(old.mapping) === JSON.stringify(mapping)) {
      removed.delete(old);
      return old.id;
    }
    if (old) removed.add(old);
    return lastId + added.push(storedMapping(lastId + added.length + 1, mapping, false));
  });
  const kept = before
    .filter((stored) => !removed.has(stored))
    .map((stored) =>
      stored.isMaterialized === (materialized ?? stored.isMaterialized)
        ? stored
        : storedMapping(stored.id, stored.mapping, materialized!),
    );
  const old = new Set(before);
  return {
    all: [...kept, ...added],
    added,
    removed: [...removed],
    rewritten: kept.filter((stored) => !old.has(stored)),
    asserted: ids,
    absent: retracted.filter((id) => !byId.has(id)),
  };
}
