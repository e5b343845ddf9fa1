import { type PredicateId, toStored } from '../../logic/facts.ts';
import { nameOf } from '../../logic/identity.ts';
import type { Fact } from '../../logic/statements.ts';
import { type Block, scan, type Scan } from '../../rewriting/algebra.ts';
import { isVariable, type Slot } from '../../rewriting/flatten.ts';
import { type Dataset, Emitter } from '../../sql/core/emitter.ts';
import { jsonOf, type Read } from '../../sql/core/statement.ts';
import { keysOf } from '../../sql/mapped/unfolder.ts';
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

/** `object` is a term to have, `?o` for any, or `?s` for the subject itself. */
export type MappedScan = [subjects: readonly string[], along: readonly PredicateId[], object?: Slot, limit?: number];

/** The predicate, subject and, if `object` is given, object of the mapped facts about some subjects. */
export function readMapped<T>(dataset: Dataset, ...[subjects, along, object, limit = -1]: MappedScan): Read<T[]> {
  const subject = subjects.length === 1 ? subjects[0]! : '?s';
  const other = object === '?s' ? subject : object;
  const body: Scan = {
    kind: 'scan',
    predicates: new Set(along),
    subject,
    which: '?p',
    ...(other && { object: other }),
  };
  const block = { head: ['?p', subject, ...(other ? [other] : [])], body, individuals: [] };
  return readKeys<T>(block, dataset, limit, isVariable(subject) ? { slot: subject, keys: subjects } : undefined);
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
