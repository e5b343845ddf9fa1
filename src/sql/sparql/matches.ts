import type { Block, Formula } from '../../rewriting/algebra.ts';
import { isVariable } from '../../rewriting/flatten.ts';
import { columnsOf } from '../core/emitter.ts';
import { TERMS } from '../core/statement.ts';
import type { Tables } from '../core/tables.ts';
import { keysOf, readsMapped } from '../mapped/unfolder.ts';

/** Each block that starts from a domain repeats its text inside SQLite. */
const MAX_SEED_WEIGHT = 300_000;
const MAX_MAPPED_SEED_WEIGHT = 3000;

/** The only keys that matter in one column. */
export interface Seed {
  readonly column: number;
  readonly keys: string;
}

function mayEquateConstant(formula: Formula): boolean {
  if (formula.kind === 'join') return formula.parts.some(mayEquateConstant);
  if (formula.kind === 'union') return formula.branches.some(mayEquateConstant);
  return formula.kind === 'equal' || (formula.kind === 'scan' && !!formula.universal);
}

/** Whether an answer may have a term that only the query names, which is not in the dictionary. */
const mayInvent = ({ head, body }: Block): boolean => !head.every(isVariable) || mayEquateConstant(body);

/**
 * The one way from SPARQL to the facts: a select of the distinct answers to the blocks, as term keys in the columns
 * c0, c1, …. The column `source` has the index of the list that a block is in.
 */
export function matches(tables: Tables, lists: readonly (readonly Block[])[], width: number, seed?: Seed): string {
  const { emitter, kb } = tables;
  const columns = Array.from({ length: width }, (_, at) => `c${at}`);
  const blocks = lists.flat();
  if (blocks.length === 0) return `SELECT ${columnsOf(columns.map(() => 'NULL'))}, 0 AS source WHERE 0`;

  if (blocks.some(({ body }) => readsMapped(body, emitter.dataset.mapped))) {
    // The seed's text is repeated in each select that a block unfolds to, so it has to be short.
    const wanted =
      seed &&
      blocks.length * tables.weightOf(seed.keys) < MAX_MAPPED_SEED_WEIGHT &&
      tables.store(`SELECT NULL AS key WHERE 0 UNION ALL SELECT * FROM (${seed.keys})`);
    const keys = lists.flatMap((list, source) =>
      list.map((block) => {
        const among = wanted && !mayInvent(block) ? { slot: block.head[seed.column]!, keys: wanted } : undefined;
        // Naming the table here keeps it in the statement.
        return `SELECT *, ${source} AS source FROM (${keysOf(emitter, block, among)})${among ? ` WHERE c${seed!.column} IN ${wanted}` : ''}`;
      }),
    );
    return `SELECT DISTINCT ${[...columns, 'source'].join(', ')} FROM ${tables.stream(tables.unionAll(keys))}`;
  }

  const isSeeded = seed && blocks.length * tables.weightOf(seed.keys) < MAX_SEED_WEIGHT;
  const ids = isSeeded && tables.store(`SELECT id FROM ${TERMS} WHERE kb = ${kb} AND key IN (${seed.keys})`);
  const selects = lists.flatMap((list, source) =>
    list.map((block) => {
      const start = ids && !mayInvent(block) ? { slot: block.head[seed.column]!, table: ids } : undefined;
      return `SELECT ${source} AS source, ${emitter.block(block, start).slice('SELECT '.length)}`;
    }),
  );
  const distinct = `SELECT DISTINCT ${['source', ...columns].join(', ')} FROM ${tables.stream(tables.unionAll(selects))}`;
  const invented = blocks.some(mayInvent) && emitter.parameters.json(emitter.constants);
  const keys = columns.map((column) => {
    const stored = `(SELECT key FROM ${TERMS} WHERE id = ${column})`;
    return invented ? `coalesce(${stored}, ${invented} ->> (-1 - ${column}))` : stored;
  });
  return `SELECT ${columnsOf(keys)}, source FROM ${tables.stream(distinct)}`;
}
