// Reads about single individuals, over stored and mapped facts alike.
import type { PredicateId, StoredFact } from '../../logic/facts.ts';
import { nameOf } from '../../logic/identity.ts';
import type { Fact } from '../../logic/statements.ts';
import { type Block, scan } from '../../rewriting/algebra.ts';
import { isVariable, type Slot } from '../../rewriting/flatten.ts';
import { directionsOf } from '../../rewriting/predicate-index.ts';
import { type Dataset, Emitter } from '../../sql/core/emitter.ts';
import { jsonOf, type Read } from '../../sql/core/statement.ts';
import { keysOf } from '../../sql/mapped/unfolder.ts';
import { type PropertySource, readEdges, readSignatures } from '../../store/facts.ts';
import { isMapped, type MappedPredicate } from '../../theory/mapped-predicates.ts';
import { toStored } from '../../theory/predicates.ts';
import { datasetOf } from './dataset.ts';
import type { View } from './session.ts';

/** The distinct answers to a block, as keys. With `among`, only those that have one of these keys in its slot. */
export function readKeys<T>(
  block: Block,
  dataset: Dataset,
  limit: number,
  among?: { slot: Slot; keys: readonly string[] },
): Read<T[]> {
  const emitter = new Emitter(dataset);
  const select = keysOf(emitter, block, among);
  const row = `json_array(${block.head.map((_, at) => `c${at}`).join(', ')})`;
  const sql = `${emitter.prologue}SELECT json_group_array(${row}) FROM (SELECT DISTINCT * FROM (${select}) LIMIT ${limit})`;
  return { statement: emitter.parameters.statement(sql), decode: jsonOf };
}

/** The predicate, subject and, if `object` is given, object of the mapped facts about some subjects. */
export async function scanMapped<T>(
  view: View,
  dataset: Dataset,
  subjects: readonly string[],
  ids: readonly PredicateId[],
  object: Slot | undefined,
  limit: number,
): Promise<T[]> {
  if (ids.length === 0 || subjects.length === 0) return [];
  const subject = subjects.length === 1 ? subjects[0]! : '?s';
  const other = object === '?s' ? subject : object;
  const body = {
    kind: 'scan',
    predicates: new Set(ids),
    subject,
    which: '?p',
    ...(other && { object: other }),
  } as const;
  const block = { head: ['?p', subject, ...(other ? [other] : [])], body, individuals: [] };
  return view.fetch(
    readKeys<T>(block, dataset, limit, isVariable(subject) ? { slot: subject, keys: subjects } : undefined),
  );
}

/** As `readEdges`. */
export async function edgesOf(
  view: View,
  subjects: readonly string[],
  along: readonly PredicateId[],
  options: { object?: string; limit: number },
): Promise<StoredFact[]> {
  const ids = along.filter(isMapped);
  const stored = view.fetch(
    readEdges(
      view.snapshot.header.id,
      subjects,
      along.filter((id) => !isMapped(id)),
      options,
    ),
  );
  if (ids.length === 0) return stored;
  const mapped = datasetOf(view, 'CERTAIN').then((dataset) =>
    scanMapped<StoredFact>(view, dataset, subjects, ids, options.object ?? '?o', options.limit),
  );
  return (await Promise.all([stored, mapped])).flat();
}

type Signatures = [individual: number, predicate: PredicateId, loops: 0 | 1][];

/** For the mapped classes, and the `wanted` directions of the properties. */
export async function signaturesIn(
  view: View,
  dataset: Dataset,
  individuals: readonly string[],
  mapped: readonly MappedPredicate[],
  wanted: ReadonlySet<PredicateId>,
): Promise<Signatures> {
  const ids = mapped.flatMap((predicate) =>
    directionsOf(predicate).filter((id) => predicate.holds === 'class' || wanted.has(id)),
  );
  const edges = mapped
    .filter(({ id, holds }) => holds === 'individuals' && (wanted.has(id) || wanted.has(-id)))
    .map(({ id }) => id);
  const [held, loops] = await Promise.all([
    scanMapped<[PredicateId, string]>(view, dataset, individuals, ids, undefined, -1),
    scanMapped<[PredicateId, string]>(view, dataset, individuals, edges, '?s', -1),
  ]);
  const numbers = new Map(individuals.map((key, at) => [key, at]));
  const looping = new Set(loops.map(([id, key]) => `${id} ${key}`));
  return held.map(([id, key]) => [numbers.get(key)!, id, looping.has(`${Math.abs(id)} ${key}`) ? 1 : 0]);
}

/** As `readSignatures`. */
export async function signaturesOf(
  view: View,
  individuals: readonly string[],
  properties: readonly PredicateId[],
): Promise<Signatures> {
  const { header } = view.snapshot;
  const stored = await view.fetch(
    readSignatures(
      header.id,
      individuals,
      properties.filter((id) => !isMapped(id)),
    ),
  );
  if (!header.hasMappings) return stored;
  const mapped = [...(await view.theory()).mapped.values()];
  return [
    ...stored,
    ...(await signaturesIn(view, await datasetOf(view, 'CERTAIN'), individuals, mapped, new Set(properties))),
  ];
}

/** As `readValues`, but in the order of the objects' keys. */
export async function valuesOf(
  view: View,
  subject: string,
  sources: readonly PropertySource[],
  { after, limit }: { after: readonly [number, string]; limit: number },
): Promise<[property: number, position: string, key: string, asserted: 0 | 1][]> {
  const along = new Set(sources.flatMap(([, id]) => (id === 'self' ? [] : id)));
  const facts = Map.groupBy(await edgesOf(view, [subject], [...along], { limit: -1 }), ([id]) => id);
  const rows = sources
    .flatMap(([property, id, asserted]) =>
      (id === 'self' ? [subject] : (facts.get(id) ?? []).map(([, , key]) => key!)).map(
        (key): [number, string, string, 0 | 1] => [property, key, key, asserted],
      ),
    )
    .filter(([property, key]) => property > after[0] || (property === after[0] && key > after[1]))
    .sort((a, b) => a[0] - b[0] || (a[1] === b[1] ? b[3] - a[3] : a[1] < b[1] ? -1 : 1));
  return rows
    .filter(([property, key], at) => rows[at - 1]?.[0] !== property || rows[at - 1]![1] !== key)
    .slice(0, limit);
}

/** The ids of the mappings that give the fact. */
export async function mappingsBehind(view: View, fact: Fact): Promise<string[]> {
  const [, subject, object] = toStored(0, fact);
  const dataset = await datasetOf(view, 'CERTAIN');
  const block = { head: [subject], body: scan([1], subject, object ?? undefined), individuals: [] };
  const candidates = [...(await view.theory()).mapped.values()].filter(
    ({ name, holds }) => name === nameOf(fact) && (holds === 'class') === (object === null),
  );
  const byMapping = Map.groupBy(
    candidates.flatMap(({ mapped }) => mapped),
    ({ mapping }) => mapping.id,
  );
  const tries = [...byMapping].map(async ([id, facts]) => {
    const rows = await view.fetch(
      readKeys(block, { ...dataset, mapped: { facts: new Map([[1, facts]]), uniqueKeys: {} } }, 1),
    );
    return rows.length > 0 ? [id] : [];
  });
  return (await Promise.all(tries)).flat().sort();
}
