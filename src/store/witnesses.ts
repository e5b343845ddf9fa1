import type { StoredFact } from '../logic/facts.ts';
import type { Block } from '../rewriting/algebra.ts';
import { type Dataset, Emitter } from '../sql/core/emitter.ts';
import { jsonOf, type Read, TERMS } from '../sql/core/statement.ts';
import { witnessBlocks } from '../sql/core/witnesses.ts';
import { keysOf, readsMapped } from '../sql/mapped/unfolder.ts';

/** The stored facts of one match, and the keys of further individuals that it depends on. */
export interface Witness {
  readonly facts: readonly StoredFact[];
  readonly individuals: readonly string[];
}

const MAX_SELECTS = 400;

/** Whether `readWitnesses` looks at every way that the blocks can match. */
export const areAllRead = (blocks: readonly Block[]): boolean =>
  !!blocks.values().flatMap(witnessBlocks).drop(MAX_SELECTS).next().done;

export function readWitnesses(blocks: readonly Block[], dataset: Dataset, limit: number): Read<Witness[]> {
  const emitter = new Emitter(dataset);
  const isMapped = blocks.some(({ body }) => readsMapped(body, dataset.mapped));
  const key = (column: number): string =>
    isMapped ? `c${column}` : `(SELECT key FROM ${TERMS} WHERE id = c${column})`;
  const selects = blocks
    .values()
    .flatMap(witnessBlocks)
    .take(MAX_SELECTS)
    .map((block) => {
      const facts = Array.from(
        { length: block.facts },
        (_, at) => `json_array(c${3 * at}, ${key(3 * at + 1)}, ${key(3 * at + 2)})`,
      );
      const individuals = block.head.map((_, at) => key(at)).slice(3 * block.facts);
      return `SELECT json_object('facts', json_array(${facts.join()}), 'individuals', json_array(${individuals.join()})) AS w FROM (${isMapped ? keysOf(emitter, block) : emitter.block(block)})`;
    })
    .toArray();
  const matches = selects.join(' UNION ALL ') || 'SELECT NULL AS w WHERE 0';
  return {
    statement: emitter.parameters.statement(
      `${emitter.prologue}SELECT json_group_array(json(w)) FROM (${matches} LIMIT ${limit})`,
    ),
    decode: jsonOf,
  };
}
