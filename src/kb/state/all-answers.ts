import type { Block } from '../../rewriting/algebra.ts';
import { CompiledQuery, type Position } from '../../sql/answers.ts';
import type { Dataset } from '../../sql/core/emitter.ts';
import type { Read } from '../../sql/core/statement.ts';
import { TooLarge } from '../../store/database.ts';

/** Each page reads the tables again, so pages are as large as the database will send. */
const PAGE = 200_000;

/** The keys of every answer to the blocks. */
export async function* allAnswers(
  blocks: readonly Block[],
  width: number,
  dataset: Dataset,
  fetch: <T>(read: Read<T>) => Promise<T>,
): AsyncGenerator<readonly (readonly string[])[]> {
  if (blocks.length === 0) return;
  const compiled = new CompiledQuery(blocks, width, dataset);
  let after: Position | undefined;
  for (let size = PAGE; ;) {
    try {
      const { rows, positionAt, hasMore } = await fetch({
        statement: compiled.page(size, after),
        decode: ([row]) => compiled.decode(row!, size),
      });
      yield rows;
      if (!hasMore) return;
      after = positionAt(rows.length - 1);
    } catch (error) {
      if (!(error instanceof TooLarge) || size === 1) throw error;
      size = Math.ceil(size / 4);
    }
  }
}
