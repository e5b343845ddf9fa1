import { distinctBy, memo } from '../../logic/collections.ts';
import { columnsIn, type TermMap } from '../../logic/mappings.ts';
import type { Scan } from '../../rewriting/algebra.ts';
import { isVariable, type Slot } from '../../rewriting/flatten.ts';
import type { Mapped } from '../core/emitter.ts';
import { chain, quotedName } from '../core/statement.ts';
import type { Scope } from './scalars.ts';
import { type Reading, termOf } from './terms.ts';

/** Conditions on a relation's own columns, of which one list has to hold. */
type Filter = readonly ReadonlySet<string>[];

export interface Binding {
  readonly slot: Slot;
  readonly reading: Reading;
  /** Equal for readings that give the same term for the same row. */
  readonly identity: string;
}

/** One way to match an atom: the rows of a relation that pass the filters. */
export interface Alternative {
  readonly relation: string;
  readonly table: string | undefined;
  readonly filters: readonly Filter[];
  readonly bindings: readonly Binding[];
  /** For each slot that is only selected, its SQL. */
  readonly extras: ReadonlyMap<Slot, string>;
}

/** Leaves out each list that another makes redundant. */
const weakest = (filter: Filter): Filter =>
  distinctBy(filter, (list) => [...list].sort().join()).filter(
    (list, _, all) => !all.some((other) => other !== list && other.isSubsetOf(list)),
  );

/**
 * The alternatives for the mapped predicates of a scan. Mappings that give the same terms from the same table become
 * one, so those that others subsume vanish. Of a variable that is not `needed`, it only matters that it is not null.
 */
export function alternativesOf(scan: Scan, { facts }: Mapped, needed: ReadonlySet<Slot>): Alternative[] {
  const merged = new Map<string, Alternative & { filters: [ReadonlySet<string>[]] }>();
  for (const id of scan.predicates)
    for (const { mapping, subject, object } of facts.get(Math.abs(id)) ?? []) {
      const { selection, sql, types } = mapping;
      const rename = (column: string): string => selection?.columns[column] ?? column;
      const ends: [Slot | undefined, TermMap | undefined][] =
        id > 0
          ? [
              [scan.subject, subject],
              [scan.object, object],
            ]
          : [
              [scan.subject, object],
              [scan.object, subject],
            ];
      const extras = new Map(scan.which ? [[scan.which, String(id)]] : []);
      const bindings: Binding[] = [];
      const unread: string[] = [];
      for (const [slot, map] of ends) {
        if (!map) {
          if (slot) extras.set(slot, 'NULL');
        } else if (slot === undefined || (isVariable(slot) && !needed.has(slot))) unread.push(...columnsIn(map));
        else {
          const columns = columnsIn(map).map((column) => [rename(column), types[column]]);
          const identity = JSON.stringify([
            slot,
            { ...map, column: undefined, columns },
            map.kind === 'column' && mapping.base,
          ]);
          bindings.push({ slot, reading: { map, mapping, rename }, identity });
        }
      }
      const read = new Set(bindings.flatMap(({ reading }) => columnsIn(reading.map).map(rename)));
      const conditions = unread
        .map(rename)
        .filter((column) => !read.has(column))
        .map((column) => `${quotedName(column)} IS NOT NULL`);
      const relation = selection ? quotedName(selection.table) : `(${sql})`;
      const key = JSON.stringify([relation, bindings.map(({ identity }) => identity), [...extras]]);
      memo(merged, key, () => ({
        relation,
        table: selection?.table,
        filters: [[]] as [ReadonlySet<string>[]],
        bindings,
        extras,
      })).filters[0].push(new Set([...(selection?.where ? [`(${selection.where})`] : []), ...conditions]));
    }
  return [...merged.values()].map((one) => ({ ...one, filters: [weakest(one.filters[0])] }));
}

const columnsOf = ({ reading: { map, rename } }: Binding): string[] => columnsIn(map).map(rename);

/** Whether each row of `premise` is one of `conclusion`, with the same terms. */
export function implies(premise: Alternative, conclusion: Alternative): boolean {
  if (premise.relation !== conclusion.relation || conclusion.extras.size > 0) return false;
  const notNull = premise.bindings.flatMap(columnsOf).map((column) => `${quotedName(column)} IS NOT NULL`);
  const follows = (wanted: Filter): boolean =>
    premise.filters.some((given) =>
      given.every((list) => wanted.some((other) => other.isSubsetOf(new Set([...list, ...notNull])))),
    );
  return (
    conclusion.bindings.every(({ identity }) => premise.bindings.some((other) => other.identity === identity)) &&
    conclusion.filters.every(follows)
  );
}

/** Joins the alternatives that meet on a unique key of their table, and so read the same row. */
export function withoutSelfJoins(
  scope: Scope,
  alternatives: readonly Alternative[],
  { uniqueKeys }: Mapped,
): Alternative[] {
  const equated = (a: Alternative, b: Alternative): Set<string | undefined> =>
    new Set(
      a.bindings
        .filter(({ identity }) => b.bindings.some((other) => other.identity === identity))
        .map(({ reading }) => termOf(scope, reading, 't'))
        .flatMap((term) => (term.form === 'template' ? term.template.segments.map(({ part }) => part?.column) : [])),
    );
  const isSameRow = (a: Alternative, b: Alternative): boolean =>
    a.table !== undefined &&
    a.table === b.table &&
    Object.hasOwn(uniqueKeys, a.table) &&
    uniqueKeys[a.table]!.some((key) => new Set(key).isSubsetOf(equated(a, b)));
  const joined: Alternative[] = [];
  for (let next of alternatives) {
    for (let at; (at = joined.findIndex((other) => isSameRow(other, next))) >= 0;) {
      const [other] = joined.splice(at, 1) as [Alternative];
      next = {
        ...other,
        filters: [...other.filters, ...next.filters],
        bindings: distinctBy([...other.bindings, ...next.bindings], ({ identity }) => identity),
        extras: new Map([...other.extras, ...next.extras]),
      };
    }
    joined.push(next);
  }
  return joined;
}

/** As an item of FROM. SQLite flattens it, so that the table's indexes still serve. */
export function relationOf({ relation, filters, bindings }: Alternative): string {
  const columns = [...new Set(bindings.flatMap(columnsOf))].map(quotedName);
  const conditions = filters
    .filter((filter) => filter.every(({ size }) => size > 0))
    .map(
      (filter) =>
        `(${chain(
          'OR',
          filter.map((list) => chain('AND', [...list])),
        )})`,
    );
  return `(SELECT ${columns.join(', ') || '1'} FROM ${relation} WHERE ${chain('AND', [...new Set(conditions), ...columns.map((column) => `${column} IS NOT NULL`)])})`;
}
